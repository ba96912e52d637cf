//! The typing and scoping judgements, a file for each chapter of the manual.

mod addresses;
mod bools;
mod choices;
mod collections;
mod conditionals;
mod context;
mod declarations;
mod extensions;
mod files;
mod instructions;
mod lambdas;
mod loops;
mod maths;
mod names;
mod notation;
mod notations;
mod separators;
mod sequences;
mod structures;
mod survey;
mod text;
mod traversals;
mod ty;
pub(crate) mod typed;
mod types;
mod updates;
mod variables;
mod written;

pub(crate) use crate::syntax::Kind;
pub(crate) use files::imports;
pub(crate) use survey::Survey;
pub(crate) use ty::{Structure, Type};

use crate::Semantics;
use crate::syntax::Node;
use context::Checker;
use stepwright_kernel::laws::Notes;
use stepwright_kernel::{Derivation, Observer, Program, Refusal, Span, limits};
use typed::Script;

type Judged<T> = Result<T, Refusal>;

/// The number of the file that a program starts from.
const MAIN: u32 = 0;

pub(crate) fn judge(program: &Program, observer: &mut dyn Observer) -> Judged<Script> {
    limits::check_size(program)?;
    let mut cx = Checker::new(program, Derivation::for_observer(observer));
    let main = Semantics::program(&mut cx, MAIN);
    observer.derived(&cx.derivation);
    Ok(Script { main: main?, ..cx.script })
}

/// Judges a program, and tells what was found at each place in it.
pub(crate) fn survey(program: &Program) -> Judged<Survey> {
    limits::check_size(program)?;
    let mut cx = Checker::new(program, Derivation::new(false));
    cx.survey = Some(Survey { notes: Notes::kept(), ..Survey::default() });
    Semantics::program(&mut cx, MAIN).map(|_| cx.survey.unwrap_or_default())
}

/// From the first node to the last, or `otherwise` if there is none.
fn extent(nodes: &[Node], otherwise: Span) -> Span {
    nodes.first().zip(nodes.last()).map_or(otherwise, |(first, last)| first.span.to(last.span))
}
