//! The notation of values, and the plain operations on them that several chapters use.

use super::members::Members;
use super::value::{Pointer, Value};
use crate::statics::Kind;
use std::rc::Rc;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A value. It does not carry its type. Two are equal part by part, even a list and a set.
    sort value "v": Value, separator " ", shown cx.sketch(it);
    /// What an instruction gives.
    form value "()" = Value::Nothing;
    form value "true" = Value::Bool(true);
    form value "false" = Value::Bool(false);
    /// The Boolean that says whether a condition holds.
    form value "whether φ" make Value::Bool(phi);
    form value "i" = Value::Int(i);
    form value "z" = Value::Float(z);
    form value "t" = Value::String(t);
    form value "p" = Value::Pointer(p);
    /// The default pointer, lambda or sequence.
    form value "null" = Value::Null;
    /// A list or a set. The members of a set are in ascending order.
    form value "K[Q]" = Value::Collection(K, Q);
    /// A pair.
    form value "(v₁ . v₂)" match Value::Tuple(halves) if let [v1, v2] = &halves[..], make Value::pair(v1, v2);
    /// The fields of a structure, in the order of their names.
    form value "(structure v*)" = Value::Tuple(v_seq);
    /// A sequence, or a lambda with the arguments that `partial` has given it.
    form value "(f given v*)" = Value::Routine(f, v_seq);

    /// An integer of any size.
    sort integer "i": Int, shown it;
    form integer "#number" match i if i.to_i64() == Some(number), make Int::from(number);
    form integer "-1" make Int::from(-1);
    /// An integer that can be a length or a position.
    form integer "j" view it.to_usize(), make Int::from(j);

    /// A float of 64 bits.
    sort float "z": copy f64, shown format_args!("{it:?}");
    form float "0.0" = 0.0;

    /// A string, or a text without its effects.
    sort string "t": Rc<str>, shown format_args!("{it:?}");
    form string "#string" match t if &**t == string, make string.into();

    /// The address of a variable of some context, or of a part of its value.
    sort pointer "p": Pointer, shown cx.sketch(&Value::Pointer(Rc::new(it.clone())));

    /// A sequence or a lambda of the program.
    sort routine "f": copy usize, shown &cx.script.routines[it].name;

    /// The members of a collection, in order.
    sort members "Q": Members, shown cx.sketch(&Value::Collection(Kind::List, it.clone()));
    form members "ε" match members if members.len() == 0, make Members::new();
    /// These values, as members.
    form members "all v*" view Some(it.iter().cloned().collect()), make v_seq.into_iter().collect();
    form members "v Q"
        view it.get(0).map(|first| (first.clone(), it.edited(|rest| drop(rest.remove(0))))),
        make { let mut all = Q; all.insert(0, v); all };
    form members "Q v"
        view it.len().checked_sub(1).map(|last| { let mut rest = it.clone(); let v = rest.remove(last); (rest, v) }),
        make { let mut all = Q; all.push(v); all };

    /// The number of members.
    primitive count "|Q|" = Q.len();

    /// The member at a position, if there is one.
    partial primitive value "Q[j]" = Q.get(j).cloned();

    /// The members with one more, which has this position.
    primitive members "Q with v inserted at j" = Q.edited(|all| all.insert(j, v.clone()));

    /// The members, and then the values.
    primitive members "Q followed by v*" = Q.edited(|all| v_seq.iter().for_each(|v| all.push(v.clone())));

    /// Ascending members, with each of the values that they lack in its place.
    primitive members "Q ∪ v*" = Q.clone().union(v_seq.iter().cloned());

    /// A collection with more members.
    #[inline]
    function value "K[Q] plus v*" {
        "list[Q] plus v* = list[Q followed by v*]";
        "set[Q] plus v* = set[Q ∪ v*]";
    }
}
