//! Serves an implementation over a pair of streams.

use super::messages::{Hello, Reply, Request};
use super::{Implementation, lines};
use serde::Serialize;
use std::io::{self, BufRead, Write};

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
pub(crate) fn serve(served: &mut impl Served, mut input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    while let Some(line) = lines::read(&mut input)? {
        if lines::is_too_long(&line) && !line.ends_with(b"\n") {
            input.skip_until(b'\n')?;
        }
        let mut text = Vec::with_capacity(4096);
        serde_json::to_writer(&mut text, &answer(served, &line))?;
        text.push(b'\n');
        output.write_all(&text)?;
        output.flush()?;
    }
    Ok(())
}

fn answer(served: &mut impl Served, line: &[u8]) -> Answer {
    // Most lines are small, sound requests. The others take the longer way, which says what is wrong with them.
    if line.len() < 1 << 20
        && let Ok(request) = serde_json::from_slice(line)
    {
        return Answer::Reply(served.ask(&request));
    }
    let bad = |id: &serde_json::Value, error: anyhow::Error| {
        Answer::Reply(Reply::error(id, format!("bad request: {error:#}")))
    };
    let object = match lines::parse(line) {
        Ok(object) => object,
        Err(error) => return bad(&lines::salvage_id(line), error),
    };
    let id = object["id"].clone();
    if object["op"] == "hello" {
        return Answer::Hello(Hello { id, ..served.hello().clone() });
    }
    match lines::interpret(object) {
        Ok(request) => Answer::Reply(served.ask(&request)),
        Err(error) => bad(&id, error),
    }
}
