//! Structures and pairs.

use super::typed::{Data, Operator, Term};
use super::{Context, Judged, Reading, Type, computation, each, has_type, types};
use crate::dynamics::Value;
use crate::syntax::{Call, Form, Node, Role};
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn structure(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `struct:field` has the type of the field that it names.
    #[manual("computations#structure-field-access", "computations#structure-field-value")]
    "structures.field.type": (Form::Field, [field, whole]), if let Some(name) = field.word() => {
        let whole = computation(cx, whole, Reading::Variable)?.followed();
        require let Some((index, ty)) = whole.ty.field(name), else at field.span, "{} has no field `{name}`", whole.ty;
        --- call.applies(Operator::Data(Data::Field(index)), [whole], ty)
    }

    /// `struct:set_fields` has the type of its structure.
    #[manual("types#structures"; observed)]
    "structures.set_fields.type": (Form::SetFields, [whole, fields @ ..]), if call.role == Role::Computation => {
        --- with_fields(cx, call, whole, fields)?
    }

    /// `struct:set_fields!` does the same to a reference, in place.
    #[manual("types#structures"; observed)]
    "structures.set_fields.in_place": (Form::SetFields, [whole, fields @ ..]) => {
        require let Some(update) = with_fields(cx, call, whole, fields)?.in_place(None),
            else at whole.span, "`{}` changes its structure, which must be a reference", call.name;
        --- update
    }

    /// Each of these forms names a structure and its fields.
    #[manual("computations#structure-field-access")]
    "structures.malformed": _ => { reject "{}", call.usage() }
}

judgements! {
    fn new_field(cx: &mut Context, whole: &Type, node: &Node) -> [Term; 2], match node, at node.span;

    /// A field is given a value of its own type.
    #[manual("types#structures"; observed)]
    "structures.set_fields.field": _ => {
        require let Some([field, value]) = node.items(), else "expected `(FIELD VALUE)`";
        let name = field.word().unwrap_or_default();
        require let Some((index, ty)) = whole.field(name), else at field.span, "{whole} has no field `{name}`";
        --- [Term::literal(field.span, Type::Int, Value::Int(index.into())), types::expect(cx, value, &ty)?]
    }
}

judgements! {
    pub(super) fn pair(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `cons` pairs values of any two types. A bare word is a string here.
    #[manual("computations-cons#cons", "computations-cons#pairing")]
    "cons.pair.type": (Form::Cons, [first, second]) => {
        let halves = [computation(cx, first, Reading::String)?, computation(cx, second, Reading::String)?];
        let ty = Type::cons(halves[0].ty.clone(), halves[1].ty.clone());
        --- call.applies(Operator::Data(Data::Cons), halves, ty)
    }

    /// `car` and `cdr` take a pair, and have the type of its first or second half.
    #[manual("computations-cons#retrieving-the-first-item", "computations-cons#retrieving-the-second-item")]
    "cons.half.type": (Form::Half(side), [pair]) => {
        let pair = computation(cx, pair, Reading::Variable)?;
        require let Type::Cons(halves) = pair.ty.clone(), else at pair.span, "expected a pair, found {}", pair.ty;
        --- call.applies(Operator::Data(Data::Half(side)), [pair], halves[side as usize].clone())
    }

    /// `cons` takes two operands, and `car` and `cdr` take one.
    #[manual("computations-cons#cons")]
    "cons.malformed": _ => { reject "{}", call.usage() }
}

judgements! {
    fn record(cx: &mut Context, node: &Node) -> Term, match node, at node.span, shown as has_type;

    /// Only a structure has fields to set.
    #[manual("types#structures"; observed)]
    "structures.operand": _ => {
        let whole = computation(cx, node, Reading::Variable)?;
        require matches!(whole.ty, Type::Structure(_)), else "expected a structure, found {}", whole.ty;
        --- whole
    }
}

fn with_fields(cx: &mut Context, call: Call, whole: &Node, fields: &[Node]) -> Judged<Term> {
    let whole = record(cx, whole)?;
    let (fields, ty) = (each(fields, |field| new_field(cx, &whole.ty, field))?, whole.ty.clone());
    Ok(call.applies(Operator::Data(Data::SetFields), fields.into_iter().flatten().chain([whole]), ty))
}
