//! Chapter 8: the start and the end of a script.

use super::machine::{Configuration, Control, Outcome, Signal};
use crate::statics::typed::Script;
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn start<'s>(script: &'s Script; m: &mut Configuration<'s>) -> Control<'s>;

    /// A script runs its top-level statements in the order they are written.
    #[manual("8_TopLevelCode#8-top-level-code")]
    "toplevel.start": script => m.run(&script.body.statements);
}

reductions! {
    pub(super) fn finish<'s>(signal: Signal) -> Control<'s>;

    /// A script ends after its last statement.
    #[manual("8_TopLevelCode#8-top-level-code")]
    "toplevel.end": Signal::Done => Control::Halt(Outcome::Ended);

    /// A `Return` outside every function ends the script.
    #[manual("8_TopLevelCode#82-return", "5_Statements#54-return-statements")]
    "toplevel.return": Signal::Return(None) => Control::Halt(Outcome::Ended);
}
