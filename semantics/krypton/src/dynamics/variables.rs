//! Chapter 3: the life of a variable.

use super::machine::{Configuration, Control, DONE, Signal, give};
use super::value::Value;
use crate::statics::typed::{Slot, Write};
use stepwright_kernel::reductions;

#[derive(Clone)]
pub(super) enum VariableFrame {
    Declare(Slot),
    Assign(Slot),
    /// Waits for the end of the scope whose first variable this is.
    Scope(Slot),
}

use VariableFrame::{Assign, Declare, Scope};

reductions! {
    pub(super) fn read<'s>(slot: &Slot; m: &Configuration<'s>) -> Control<'s>;

    /// A variable gives the value that it holds now.
    #[manual("2_Expressions#221-variables", "3_Variables#3-variables")]
    "variables.read": slot, if let Some(value) = m.environment.get(slot) => give(value.clone());
}

reductions! {
    pub(super) fn execute<'s>(write: &'s Write; m: &mut Configuration<'s>) -> Control<'s>;

    /// A declaration evaluates its initial value, each time that it is reached.
    #[manual("3_Variables#33-assigned-value", "5_Statements#52-variable-declaration-statements")]
    "variables.declare": Write::Declare(slot, value) => m.eval(value, Declare(*slot));

    /// An assignment evaluates the new value.
    #[manual("5_Statements#53-variable-assignment-statements")]
    "variables.assign": Write::Assign(slot, value) => m.eval(value, Assign(*slot));
}

reductions! {
    pub(super) fn resume<'s>(frame: VariableFrame, signal: Signal; m: &mut Configuration<'s>) -> Control<'s>;

    /// The new variable holds its initial value.
    #[manual("3_Variables#3-variables", "3_Variables#33-assigned-value")]
    "variables.declare.bind": (Declare(slot), Signal::Value(value)) => m.set(slot, value);

    /// The new value replaces the old, in that variable alone.
    #[manual("3_Variables#34-var-vs-let")]
    "variables.assign.update": (Assign(slot), Signal::Value(value)) => m.set(slot, value);

    /// The variables of a scope end with it, however it is left.
    #[manual("3_Variables#35-scope")]
    "variables.scope.close": (Scope(first), signal) => {
        m.forget_from(first);
        Control::Resume(signal)
    };
}

impl<'s> Configuration<'s> {
    fn set(&mut self, slot: Slot, value: Value) -> Control<'s> {
        self.environment.insert(slot, value);
        DONE
    }

    fn forget_from(&mut self, first: Slot) {
        while let Some(&(last, _)) = self.environment.get_max().filter(|(last, _)| *last >= first) {
            self.environment.remove(&last);
        }
    }
}
