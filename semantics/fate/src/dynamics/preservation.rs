//! Types a configuration, to test that steps preserve types.

use super::input::Input;
use super::machine::{Control, Frame, Machine};
use super::value::Value;
use crate::statics::typed::Script;
use crate::statics::{Kind, Type, judge};
use stepwright_kernel::{Machine as _, Program, Silent};

/// Runs a program, and panics at the first step that leaves a cell or an operand with a value of another type.
pub(crate) fn check(program: &Program, input: &serde_json::Value) {
    let (script, input) = (judge(program, &mut Silent).unwrap(), Input::read(input).unwrap());
    let mut m = Machine::new(program, &script, &input, u64::MAX);
    while m.outcome().is_none() {
        let rule = m.step().expect("stuck").id;
        let mut typed: Vec<_> =
            m.store.cells.iter().map(|(cell, value)| (value, &script.variables[cell.variable].ty)).collect();
        // Between the steps of an update or a traversal, a value is not that of any term. A term that a
        // definition put inside another has no type on record.
        if let (Control::Return(value), Some((_, Frame::Operands(..) | Frame::Caller(_)))) =
            (&m.control, m.continuation.last())
            && (matches!(value, Value::Nothing) || *m.focus.ty() != Type::Nothing)
        {
            typed.push((value, m.focus.ty()));
        }
        for (value, ty) in typed {
            assert!(has_type(&script, value, ty), "after {rule}, {value:?} is not {ty}\n{}", program.source);
        }
    }
}

fn has_type(script: &Script, value: &Value, ty: &Type) -> bool {
    let all = |values: &[Value], types: &[Type]| {
        values.len() == types.len() && values.iter().zip(types).all(|(value, ty)| has_type(script, value, ty))
    };
    let takes = |routine: usize, given: &[Value], wanted: &[Type]| {
        let types: Vec<Type> = script.routines[routine].parameters.iter().map(|p| p.ty.clone()).collect();
        types.split_at_checked(given.len()).is_some_and(|(first, rest)| all(given, first) && rest == wanted)
    };
    match (value, &ty.base()) {
        (Value::Nothing, Type::Nothing) | (Value::Int(_), Type::Int) | (Value::Bool(_), Type::Bool) => true,
        (Value::Float(x), Type::Float) => x.is_finite(),
        (Value::String(_), Type::String | Type::Text | Type::Extra(_)) => true,
        (Value::Null, Type::Pointer(_) | Type::Lambda(..) | Type::Sequence(_)) => true,
        (Value::Pointer(pointer), Type::Pointer(target)) => {
            let whole = &script.variables[pointer.cell.variable].ty;
            let part = pointer.path.iter().try_fold(whole, |ty, index| match ty {
                Type::Structure(structure) => structure.types.get(*index),
                Type::Cons(halves) => halves.get(*index),
                _ => ty.element(),
            });
            part == Some(target)
        }
        (Value::Collection(kind, members), Type::Collection(wanted, element)) => {
            let in_order = *kind == Kind::List || members.iter().is_sorted_by(|a, b| a < b);
            kind == wanted && in_order && members.iter().all(|member| has_type(script, member, element))
        }
        (Value::Tuple(halves), Type::Cons(types)) => all(halves, &types[..]),
        (Value::Tuple(fields), Type::Structure(structure)) => all(fields, &structure.types),
        (Value::Routine(routine, given), Type::Lambda(result, parameters)) => {
            takes(*routine, given, parameters) && script.routines[*routine].body.ty() == &**result
        }
        (Value::Routine(routine, given), Type::Sequence(parameters)) => takes(*routine, given, parameters),
        _ => false,
    }
}
