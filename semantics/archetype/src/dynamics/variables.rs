//! Literals, variables and assignment.

use super::Value;
use super::machine::{Configuration, Control, give};
use crate::statics::typed::Access::{self, *};
use crate::statics::typed::Variable::{Local, Stored};
use stepwright_kernel::reductions;

reductions! {
    #[inline(always)]
    pub(super) fn access<'p>(op: &'p Access, operands: &[Value]; m: &mut Configuration<'p>) -> Control<'p>;

    /// A literal is its value.
    #[manual("basics/types#basic-types")]
    "literal.value": (Literal(value), _) => give(value.copied());

    /// A local variable is read from the environment.
    #[manual("instructions/localvariable#var")]
    "local.read": (Read(Local(slot)), _), if let Some(value) = m.locals.get(slot) => give(value.copied());

    /// A storage variable is read from the store.
    #[manual("declarations/storage#variable")]
    "storage.read": (Read(Stored(slot)), _), if let Some(value) = m.store.get(slot) => give(value.copied());

    /// `:=` on a local variable changes the environment.
    #[manual("instructions/assignment#a:=b/local-variable")]
    "assignment.local": (Assign(local @ Local(_)), [value]) => m.set(*local, value.copied());

    /// `:=` on a storage variable changes the store.
    #[manual("declarations/storage#variable")]
    "assignment.storage": (Assign(stored @ Stored(_)), [value]) => m.set(*stored, value.copied());

    /// A declaration binds its name to the value, or its names to the parts.
    #[manual("instructions/localvariable#var", "instructions/localvariable#const")]
    "local.bind": (Bind(slots), [value]) => m.bind(slots, value.copied());

    /// A constant or a default is evaluated where it is used.
    #[manual("declarations/inlined#constant")]
    "storage.inlined": (Constant(value), _) => Control::Eval(value);

    /// `?=` on `some(v)` goes on with `v`.
    #[manual("instructions/localvariable#?=", "instructions/assignment#a?:=b:e")]
    "local.unwrap.some": (Unwrap(_), [Value::Some(content)]) => give((**content).clone());

    /// `?=` on `none` fails with its error, which is evaluated only then.
    #[manual("instructions/localvariable#?=", "instructions/localvariable#explicit-error")]
    "local.unwrap.none": (Unwrap(failure), [Value::None]) => Control::Eval(failure);

    /// Detaching an option gives it, and leaves `none` in its variable.
    #[manual("instructions/localvariable#detach-as")]
    "local.detach.option": (Detach(variable), []), if let Some(option) = m.get(*variable).cloned() => {
        m.set(*variable, Value::None);
        give(option)
    };

    /// Detaching from a map gives the option under the key, and removes the key.
    #[manual("instructions/localvariable#detach-as")]
    "local.detach.entry": (Detach(variable), [key]), if let Some(Value::Map(map)) = m.get(*variable).cloned() => {
        m.set(*variable, map.without(key));
        give(map.get(key).cloned())
    };
}
