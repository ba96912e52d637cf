//! Serves an implementation over a pair of streams.

use super::messages::{Hello, Reply, Request};
use super::{Implementation, lines};
use crate::memory;
use serde::Serialize;
use serde_json::Value as Json;
use std::io::{self, BufRead, BufWriter, Write};

pub(crate) trait Served {
    fn hello(&self) -> &Hello;
    fn ask(&mut self, request: &Request) -> Reply;
}

impl Served for Implementation {
    fn hello(&self) -> &Hello {
        self.hello()
    }

    fn ask(&mut self, request: &Request) -> Reply {
        self.ask(request)
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Answer {
    Hello(Hello),
    Reply(Reply),
}

/// Answers each line of `input`, whatever it holds, with one line of `output`.
pub(crate) fn serve(served: &mut impl Served, mut input: impl BufRead, output: impl Write) -> io::Result<()> {
    let mut output = BufWriter::with_capacity(1 << 16, output);
    while let Some(line) = lines::read(&mut input)? {
        if lines::is_too_long(&line) && !line.ends_with(b"\n") {
            input.skip_until(b'\n')?;
        }
        let answer = memory::bounded(|| answer(served, &line))
            .unwrap_or_else(|limit| Answer::Reply(Reply::error(&lines::salvage_id(&line), limit.to_string())));
        serde_json::to_writer(&mut output, &answer)?;
        output.write_all(b"\n")?;
        output.flush()?;
    }
    Ok(())
}

fn answer(served: &mut impl Served, line: &[u8]) -> Answer {
    // Most lines are small, sound requests. The others take the longer way, which says what is wrong with them.
    if line.len() < lines::SHORT_BYTES
        && let Ok(request) = serde_json::from_slice(line)
    {
        return Answer::Reply(served.ask(&request));
    }
    let bad = |id: &Json, error: anyhow::Error| Answer::Reply(Reply::error(id, format!("bad request: {error:#}")));
    let mut object = match lines::parse(line) {
        Ok(object) => object,
        Err(error) => return bad(&lines::salvage_id(line), error),
    };
    // Either may be large, so neither is copied. An `id` that can be is of no use to whoever is asked.
    let is_large = object["id"].is_array() || object["id"].is_object();
    let id = if is_large { object["id"].take() } else { object["id"].clone() };
    if object["op"] == "hello" {
        return Answer::Hello(Hello { id, ..served.hello().clone() });
    }
    let input = object.get_mut("input").map(Json::take).filter(|input| !input.is_null());
    match lines::interpret(object) {
        Ok(request) => Answer::Reply(Reply { id, ..served.ask(&Request { input, ..request }) }),
        Err(error) => bad(&id, error),
    }
}
