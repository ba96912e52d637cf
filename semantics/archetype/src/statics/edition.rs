//! Which edition a program is in, and what to say of one that is in the wrong one.

use crate::syntax::parse_contract_in;
use crate::syntax::tree::Contract;
use stepwright_kernel::laws::Notes;
use stepwright_kernel::{Phase, Program, Refusal, Silent};

/// Parses a contract in its edition.
pub(crate) fn parse(program: &Program) -> Result<Contract, Refusal> {
    parse_file(program, 0)
}

pub(super) fn parse_file(program: &Program, file: u32) -> Result<Contract, Refusal> {
    let older = match program.edition.as_deref() {
        None | Some("1.5") => false,
        Some("1.2") => true,
        Some(other) => return Err(Refusal::Error(format!("unknown edition `{other}`: expected `1.5` or `1.2`"))),
    };
    parse_contract_in(older, program.file(file).1, file)
}

/// A rejection in edition 1.5 names `--edition 1.2` if that accepts the program, or reads past its syntax error.
pub(super) fn advised(program: &Program, file: u32, refusal: Refusal) -> Refusal {
    let Refusal::Rejected(mut diagnostic) = refusal else { return refusal };
    if program.edition.as_deref() != Some("1.2") && diagnostic.span.file == file {
        let mut older = program.clone();
        older.edition = Some("1.2".into());
        let helps = match diagnostic.phase {
            Phase::Syntax => match parse_file(&older, file) {
                Err(Refusal::Rejected(other)) => other.span.start > diagnostic.span.end,
                parsed => parsed.is_ok(),
            },
            Phase::Static => super::judge(&older, file, &mut Silent, Notes::default()).is_ok(),
        };
        if helps {
            diagnostic.message += " (`--edition 1.2` allows this)";
        }
    }
    Refusal::Rejected(diagnostic)
}
