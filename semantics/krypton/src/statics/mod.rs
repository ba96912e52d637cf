//! The typing and scoping judgements, a file for each chapter of the specification.

mod binding;
mod constants;
mod context;
mod datatypes;
mod expressions;
mod functions;
mod lexical;
mod library;
mod loops;
mod notation;
mod operators;
mod statements;
mod toplevel;
pub(crate) mod typed;
mod variables;

use crate::Semantics;
use crate::syntax::tree;
use context::Checker;
use stepwright_kernel::laws::Notes;
use stepwright_kernel::{Derivation, Observer, Refusal};

/// Judges a script, and shows the observer the derivation whether or not it holds.
pub(crate) fn judge(script: &tree::Script, observer: &mut dyn Observer) -> Result<typed::Script, Refusal> {
    let mut cx = Checker::new(Derivation::for_observer(observer), Notes::default());
    let judged = Semantics::script(&mut cx, &Vec::from_iter(&script.node));
    observer.derived(&cx.derivation);
    judged
}

/// Judges a script, and tells what was found at each place in it.
pub(crate) fn survey(script: &tree::Script) -> Result<Notes, Refusal> {
    let mut cx = Checker::new(Derivation::new(false), Notes::kept());
    Semantics::script(&mut cx, &Vec::from_iter(&script.node)).map(|_| cx.notes)
}
