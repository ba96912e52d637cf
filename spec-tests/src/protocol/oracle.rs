//! The oracle: the languages' own semantics, answering requests in this process.

use super::messages::{Diagnostic, Hello, Op, PROTOCOL, Phase, Reply, Request, Verdict};
use crate::{languages, memory, threads};
use serde_json::{Value as Json, json};
use std::panic::{AssertUnwindSafe, catch_unwind};
use stepwright_kernel::{self as kernel, Language, Observer, Program, Refusal, Rule, limits};

pub(crate) fn hello() -> Hello {
    Hello {
        id: Json::Null,
        protocol: PROTOCOL,
        name: env!("CARGO_PKG_NAME").to_owned(),
        version: env!("CARGO_PKG_VERSION").to_owned(),
        languages: languages::names().into_iter().map(str::to_owned).collect(),
    }
}

pub(crate) fn answer(request: &Request, observer: &mut dyn Observer) -> Reply {
    answer_with_cause(request, observer).0
}

/// The rule that rejected a program, and which of its `checks` failed.
#[derive(Clone, Copy)]
pub(crate) struct Cause {
    pub rule: &'static Rule,
    pub check: Option<usize>,
}

pub(crate) fn answer_with_cause(request: &Request, observer: &mut dyn Observer) -> (Reply, Option<Cause>) {
    let program = request.program();
    match guarded(|| judge(request, &program, observer)) {
        Ok(output) => (Reply { output, ..Reply::new(&request.id, Verdict::Accepted) }, None),
        Err(refusal) => {
            let cause = match &refusal {
                Refusal::Rejected(why) => why.rule.map(|rule| Cause { rule, check: why.check }),
                _ => None,
            };
            (refused(&request.id, &program, refusal), cause)
        }
    }
}

/// Calls into a language, on a deep stack and within the limit on memory, and makes an error of a panic.
pub(crate) fn guarded<T>(call: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    threads::on_big_stack(|| catch_unwind(AssertUnwindSafe(|| memory::bounded(call)?))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Refusal::Error(format!(
            "the oracle panicked ({}); this is a bug in Stepwright",
            text.unwrap_or("no message")
        )))
    })
}

/// Refuses a program that no rule should see: one too large, or of an unknown edition.
pub(crate) fn admit(language: &dyn Language, program: &Program) -> Result<(), Refusal> {
    limits::check_size(program)?;
    let Some(edition) = program.edition.as_deref().filter(|edition| !language.editions().contains(edition)) else {
        return Ok(());
    };
    let known = match language.editions() {
        [] => "no editions".to_owned(),
        editions => format!("the editions {}", editions.join(", ")),
    };
    Err(Refusal::Error(format!("unknown edition `{edition}`: {} has {known}", language.name())))
}

fn judge(request: &Request, program: &Program, observer: &mut dyn Observer) -> Result<Option<Json>, Refusal> {
    let language = languages::answering(request).map_err(|error| Refusal::Error(error.to_string()))?;
    admit(language, program)?;
    let fuel = request.fuel.unwrap_or(limits::DEFAULT_FUEL);
    match (request.op, &request.input) {
        (Op::Check, _) => language.check(program, observer).map(|()| None),
        (Op::Run, None | Some(Json::Null)) => language.run(program, &json!({}), fuel, observer).map(Some),
        (Op::Run, Some(input @ Json::Object(_))) => language.run(program, input, fuel, observer).map(Some),
        (Op::Run, Some(_)) => Err(Refusal::Error("`input` must be an object".to_owned())),
    }
}

/// A language's refusal, as the protocol says it.
pub(crate) fn refused(id: &Json, program: &Program, refusal: Refusal) -> Reply {
    match refusal {
        Refusal::Rejected(why) => {
            Reply { diagnostics: vec![locate(program, *why)], ..Reply::new(id, Verdict::Rejected) }
        }
        Refusal::Unsupported(message) => Reply { message: Some(message), ..Reply::new(id, Verdict::Unsupported) },
        Refusal::Error(message) => Reply::error(id, message),
    }
}

fn locate(program: &Program, why: kernel::Diagnostic) -> Diagnostic {
    let (file, text) = program.file(why.span.file);
    let (line, column) = kernel::line_and_column(text, why.span.start as usize);
    Diagnostic {
        message: why.message,
        file: (why.span.file != 0).then(|| file.to_owned()),
        line: Some(line),
        column: Some(column),
        length: Some(program.text(why.span).chars().count()),
        phase: Some(match why.phase {
            kernel::Phase::Syntax => Phase::Syntax,
            kernel::Phase::Static => Phase::Static,
        }),
        code: why.code.map(str::to_owned),
        rule: why.rule.map(|rule| rule.id.to_owned()),
        premise: why.instance.or(why.premise.map(str::to_owned)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_an_error_that_keeps_its_message() {
        let answer: Result<(), Refusal> = guarded(|| panic!("slot {} is empty", 3));
        assert!(matches!(answer, Err(Refusal::Error(message)) if message.contains("slot 3 is empty")));
    }
}
