//! What the targets share. A finding is a panic, a hang, or a property here that does not hold.

use serde_json::Value as Json;
use stepwright_kernel::{Language, Program, Refusal, Silent};

/// Enough for a short program, and little enough that an endless loop costs no more than one.
pub const FUEL: u64 = 2_000;

/// Checks, runs and reprints a program. The text after a NUL, if any, is the JSON of its input.
pub fn exercise(language: &dyn Language, bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (source, input) = text.split_once('\0').unwrap_or((&text, "{}"));
    let program = Program::new(source);
    language.imports(source);
    let checked = language.check(&program, &mut Silent);
    if let Err(Refusal::Rejected(why)) = &checked {
        assert!(source.get(why.span.range()).is_some(), "the place {:?} is not in the source", why.span);
    }
    if checked.is_ok() {
        run(language, &program, &serde_json::from_str(input).unwrap_or_default());
    }
    let Ok(printed) = language.reprint(&program) else { return assert!(checked.is_err(), "accepted, but not parsed") };
    let printed = Program::new(printed);
    match language.reprint(&printed) {
        Ok(again) => assert_eq!(again, printed.source, "printing twice changes the text"),
        // The printer's own brackets can take a program past the limit on nesting.
        Err(Refusal::Error(_)) => return,
        Err(refusal) => panic!("what was printed does not parse ({refusal}):\n{}", printed.source),
    }
    let rechecked = language.check(&printed, &mut Silent);
    assert_eq!(rechecked.is_ok(), checked.is_ok(), "printing changes the verdict:\n{}", printed.source);
}

/// Runs a program that is known to be well formed, and shows its output. `None` if the run is refused.
pub fn run(language: &dyn Language, program: &Program, input: &Json) -> Option<Json> {
    match language.run(program, input, FUEL, &mut Silent) {
        Ok(output) => {
            language.show_output(program, input, &output);
            Some(output)
        }
        Err(refusal) => {
            assert!(!refusal.to_string().contains("bug in Stepwright"), "{refusal}");
            None
        }
    }
}
