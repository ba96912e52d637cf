//! Casts, default values, structures and pairs.

use super::value::Value;
use crate::syntax::{Form, Number, Operator, number};
use num_traits::{FromPrimitive, ToPrimitive};
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form redex "(cast τ v)" match (Operator::Plain(Form::Cast), [v]) if let tau = it.term.ty();
    form redex "(default τ)" match (Operator::Plain(Form::Default), []) if let tau = it.term.ty();

    /// The highest integer that is not above the float.
    partial primitive integer "⌊z⌋" = num_bigint::BigInt::from_f64(z.floor()).map(Int::from);

    /// The float that is nearest to the integer, which may be infinite.
    primitive float "nearest(i)" = i.to_big().to_f64().unwrap_or(f64::INFINITY);

    /// The integer that the string spells in decimal, if it spells one.
    partial primitive integer "the integer in t" = Int::parse(t);

    /// The finite number that Java reads the string as, unless it is hexadecimal.
    partial primitive float "the float in t" = number(t).and_then(|read| match read {
        Number::Int(int) => Some(int.into()),
        Number::Float(float) => Some(float),
        Number::Exotic => None,
    });

    /// The string with its ASCII letters in lower case.
    primitive string "lower case(t)" = t.to_ascii_lowercase().into();

    /// The value of this type that a string spells.
    #[inline]
    function value "read(t, τ)" {
        "read(t, bool) = true" if r#"lower case(t) = "true""#;
        "read(t, bool) = false" if r#"lower case(t) = "false""#;
        "read(t, int) = the integer in t";
        "read(t, float) = the float in t";
    }

    /// The first values, where each position among the second is given the value after it, in turn.
    primitive value* "v₁* changed by v₂*" = changed(v1_seq.to_vec(), v2_seq);

    rules data for step {
        /// A cast to `string` spells its value.
        #[manual("computations#cast")]
        "types.cast.to_string": "(cast τ v) ⟶ spelling(v)" if "base(τ) = string";

        /// A float that is cast to `int` is rounded down.
        #[manual("computations#cast"; observed)]
        "types.cast.to_int": "(cast τ z) ⟶ ⌊z⌋" if "base(τ) = int";

        /// An integer that is cast to `float` becomes the nearest one.
        #[manual("computations#cast")]
        "types.cast.to_float": "(cast τ i) ⟶ finite(nearest(i))" if "base(τ) = float";

        /// A string that spells a number, or `true` or `false` in any case, is cast to that value.
        #[manual("computations#cast"; observed)]
        "types.cast.from_string": "(cast τ t) ⟶ v" if "v = read(t, base(τ))";

        /// The cast of any other string to one of those types fails.
        #[manual("computations#cast")]
        #[otherwise]
        "types.cast.unreadable": "(cast τ t) ⟶ failed: t spells no τ" if "base(τ) ∈ {int, float, bool}";

        /// A set that is cast to a list keeps its members, in their order.
        #[manual("computations#cast"; observed)]
        "types.cast.to_list": "(cast τ set[Q]) ⟶ list[Q]" if "τ = (list _)";

        /// A cast to the type that a value has leaves it as it is.
        #[manual("computations#cast")]
        #[otherwise]
        "types.cast.same": "(cast τ v) ⟶ v";

        /// The default is zero, false or empty, part by part. A default pointer, lambda or sequence leads nowhere.
        #[manual("types#collections"; observed)]
        "types.default": "(default τ) ⟶ initial(τ)" metered filling(tau);

        /// `cons` makes a pair.
        #[manual("computations-cons#pairing")]
        "cons.pair": "(cons v₁ v₂) ⟶ (v₁ . v₂)";

        /// `car` is the first half of a pair, and `cdr` the second.
        #[manual("computations-cons#retrieving-the-first-item", "computations-cons#retrieving-the-second-item")]
        "cons.half": "(car (v₁ . v₂)) ⟶ v₁" or "(cdr (v₁ . v₂)) ⟶ v₂";

        /// A field has the value that its structure holds for it.
        #[manual("computations#structure-field-access", "computations#structure-field-value")]
        "structures.field": "(struct:field j (structure v*)) ⟶ v*[j]";

        /// `struct:set_fields` makes a copy with these fields changed. Of two values for one field, the later stays.
        #[manual("types#structures"; observed)]
        "structures.set_fields": "(struct:set_fields v₂* (structure v₁*)) ⟶ (structure ⟨v₁* changed by v₂*⟩)";
    }
}

fn changed(mut fields: Vec<Value>, changes: &[Value]) -> Vec<Value> {
    for change in changes.chunks(2) {
        if let [Value::Int(index), value] = change
            && let Some(field) = index.to_usize().and_then(|index| fields.get_mut(index))
        {
            *field = value.clone();
        }
    }
    fields
}
