//! Answers requests, one on each line, with a language's reply and the rules that fired.
//!
//! `scripts/compare-release` builds this against a release too, so it uses only the released public API.

use serde_json::{Value as Json, json};
use std::io::{self, BufRead, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use stepwright_kernel::{Coverage, Language, Phase, Program, Refusal, limits, line_and_column};

/// As deep as the stack on which `stepwright` calls a language.
const STACK_BYTES: usize = 64 << 20;

/// With `--rules`, it prints the ids of the language's rules instead.
pub fn main(language: &'static dyn Language) -> io::Result<()> {
    if std::env::args().any(|argument| argument == "--rules") {
        return language.rules().iter().try_for_each(|rule| writeln!(io::stdout(), "{}", rule.id));
    }
    // A panic's message goes into its reply.
    std::panic::set_hook(Box::new(|_| {}));
    let server = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || serve(language))?;
    server.join().map_err(|_| io::Error::other("the probe panicked"))?
}

fn serve(language: &dyn Language) -> io::Result<()> {
    for line in io::stdin().lock().lines() {
        let mut reply = serde_json::to_vec(&answer(language, &serde_json::from_str(&line?)?))?;
        reply.push(b'\n');
        io::stdout().write_all(&reply)?;
    }
    Ok(())
}

fn answer(language: &dyn Language, request: &Json) -> Json {
    let (program, mut coverage) = (program(request), Coverage::default());
    let mut reply = match catch_unwind(AssertUnwindSafe(|| judge(language, request, &program, &mut coverage))) {
        Ok(Ok(None)) => json!({"verdict": "accepted"}),
        Ok(Ok(Some(output))) => json!({"verdict": "accepted", "output": output}),
        Ok(Err(refusal)) => refused(&program, refusal),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            json!({"verdict": "crashed", "message": text})
        }
    };
    reply["fired"] = json!(coverage.ids());
    reply
}

fn program(request: &Json) -> Program {
    let text = |value: &Json| value.as_str().map(str::to_owned);
    let files = request["files"].as_object().into_iter().flatten();
    let mut program = Program::new(text(&request["source"]).unwrap_or_default());
    (program.path, program.edition) = (text(&request["path"]), text(&request["edition"]));
    program.files = files.map(|(name, file)| (name.clone(), text(file).unwrap_or_default())).collect();
    program
}

fn judge(
    language: &dyn Language,
    request: &Json,
    program: &Program,
    coverage: &mut Coverage,
) -> Result<Option<Json>, Refusal> {
    limits::check_size(program)?;
    if let Some(edition) = program.edition.as_deref().filter(|edition| !language.editions().contains(edition)) {
        return Err(Refusal::Error(format!("unknown edition `{edition}`")));
    }
    if request["op"] == "check" {
        return language.check(program, coverage).map(|()| None);
    }
    let fuel = request["fuel"].as_u64().unwrap_or(limits::DEFAULT_FUEL);
    match &request["input"] {
        Json::Null => language.run(program, &json!({}), fuel, coverage).map(Some),
        input @ Json::Object(_) => language.run(program, input, fuel, coverage).map(Some),
        _ => Err(Refusal::Error("`input` must be an object".to_owned())),
    }
}

fn refused(program: &Program, refusal: Refusal) -> Json {
    let why = match refusal {
        Refusal::Rejected(why) => why,
        Refusal::Unsupported(message) => return json!({"verdict": "unsupported", "message": message}),
        Refusal::Error(message) => return json!({"verdict": "error", "message": message}),
    };
    let (file, text) = program.file(why.span.file);
    let (line, column) = line_and_column(text, why.span.start as usize);
    let length = program.text(why.span).chars().count();
    let diagnostic = json!({
        "message": why.message,
        "place": {"file": (why.span.file != 0).then_some(file), "line": line, "column": column, "length": length},
        "phase": if why.phase == Phase::Syntax { "syntax" } else { "static" },
        "code": why.code,
        "rule": why.rule.map(|rule| rule.id),
    });
    json!({"verdict": "rejected", "diagnostic": diagnostic})
}
