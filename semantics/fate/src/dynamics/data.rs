//! Casts, default values, structures and pairs.

use super::machine::{
    Control::{self, Return},
    Machine, failed,
};
use super::value::Value::{self, *};
use crate::statics::Type;
use crate::statics::typed::Data::{self, *};
use crate::syntax::{Number, number};
use num_traits::{FromPrimitive, ToPrimitive};
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn apply<'p>(operator: Data, operands: &[Value]; m: &mut Machine<'p>) -> Control<'p>;

    /// A cast to `string` spells its value.
    #[manual("computations#cast")]
    "types.cast.to_string": (Cast, [value]), if to(m, Type::String), if let Some(text) = value.spelling() =>
        Return(String(text));

    /// A float that is cast to `int` loses its fraction.
    #[manual("computations#cast"; observed)]
    "types.cast.to_int": (Cast, [Float(x)]),
        if to(m, Type::Int), if let Some(n) = num_bigint::BigInt::from_f64(x.trunc()) =>
        Return(Int(n.into()));

    /// An integer that is cast to `float` becomes the nearest one.
    #[manual("computations#cast")]
    "types.cast.to_float": (Cast, [Int(n)]), if to(m, Type::Float) =>
        super::maths::finite(m, n.to_big().to_f64().unwrap_or(f64::INFINITY));

    /// A string that spells a number, `true` or `false` is cast to that value.
    #[manual("computations#cast")]
    "types.cast.from_string": (Cast, [String(text)]), if let Some(value) = read(text, m.focus.ty.base()) =>
        Return(value);

    /// The cast of any other string fails.
    #[manual("computations#cast")]
    "types.cast.unreadable": (Cast, [String(text)]) =>
        failed(m, format!("`{text:.40}` cannot be cast to {}", m.focus.ty));

    /// A cast to the type that a value has leaves it as it is.
    #[manual("computations#cast")]
    "types.cast.same": (Cast, [value]) => Return(value.clone());

    /// The default is zero, false or empty, part by part. A default pointer, lambda or sequence leads nowhere.
    #[manual("types#collections"; observed)]
    "types.default": (Default, []) => Return(m.default_of(&m.focus.ty));

    /// `cons` makes a pair.
    #[manual("computations-cons#pairing")]
    "cons.pair": (Cons, [first, second]) => Return(Value::pair(first.clone(), second.clone()));

    /// `car` is the first half of a pair, and `cdr` the second.
    #[manual("computations-cons#retrieving-the-first-item", "computations-cons#retrieving-the-second-item")]
    "cons.half": (Half(side), [Tuple(halves)]) => Return(halves[side as usize].clone());

    /// A field has the value that its structure holds for it.
    #[manual("computations#structure-field-access", "computations#structure-field-value")]
    "structures.field": (Field(index), [Tuple(fields)]) => Return(fields[index].clone());

    /// `struct:set_fields` makes a copy with these fields changed. Of two values for one field, the later stays.
    #[manual("types#structures"; observed)]
    "structures.set_fields": (SetFields, [changes @ .., whole]) => Return(changed(whole.clone(), changes));
}

fn to(m: &Machine, target: Type) -> bool {
    *m.focus.ty.base() == target
}

fn read(text: &str, ty: &Type) -> Option<Value> {
    match ty {
        Type::Bool => text.parse().ok().map(Bool),
        Type::Int => stepwright_kernel::Int::parse(text).map(Int),
        _ => match number(text)? {
            Number::Int(n) => Some(Float(n.into())),
            Number::Float(x) => Some(Float(x)),
            Number::Exotic => None,
        },
    }
}

fn changed(mut whole: Value, changes: &[Value]) -> Value {
    for change in changes.chunks(2) {
        if let [Int(index), value] = change
            && let Some(field) = index.to_usize().and_then(|index| whole.part_mut(index))
        {
            *field = value.clone();
        }
    }
    whole
}
