//! Tuples, records, options, unions and enumerations.

use super::Value;
use super::machine::{Control, give, refuse};
use crate::boundary::relabel;
use crate::statics::typed::Composite::{self, Component, OptionalComponent, Relabel, Replace, Tuple, Variant};
use std::rc::Rc;
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn composite<'p>(op: &'p Composite, operands: &[Value]) -> Control<'p>;

    /// A tuple, a record or an asset is made of its parts.
    #[manual("declarations/compositetypes#tuple", "declarations/compositetypes#record")]
    "tuple.make": (Tuple, parts) => give(Value::tuple(parts.iter().cloned()));

    /// A dimension or a field is read by its position.
    #[manual("operators/access#a[b]/tuple", "operators/access#a.b")]
    "tuple.component": (Component(index), [Value::Tuple(parts)]) => give(parts[*index].clone());

    /// To assign a dimension or a field is to make a copy that differs there.
    #[manual("instructions/assignment#a:=b/tuple", "instructions/assignment#a:=b/record", "operators/copy#{with}")]
    "tuple.replace": (Replace(index), [whole, part]) => give(whole.with(*index, part.clone()));

    /// `?.` reads a field of `some` asset value.
    #[manual("expressions/asset#A[k]?.f")]
    "asset.optional-field.some": (OptionalComponent(index), [Value::Some(value)]) =>
        give(value.parts().get(*index).cloned());

    /// `?.` is `none` if there is no asset.
    #[manual("expressions/asset#A[k]?.f")]
    "asset.optional-field.none": (OptionalComponent(_), [Value::None]) => give(Value::None);

    /// A constructor holds its arguments.
    #[manual("declarations/compositetypes#enum")]
    "enum.make": (Variant(tag), arguments) => give(Value::variant(*tag, Value::product(arguments.iter().cloned())));

    /// `some` holds its argument.
    #[manual("expressions/builtins#some")]
    "option.some": (Composite::Some, [content]) => give(Some(content.clone()));

    /// `left` holds its argument.
    #[manual("expressions/builtins#left")]
    "or.left": (Composite::Left, [content]) => give(Value::Left(Rc::new(content.clone())));

    /// `right` holds its argument.
    #[manual("expressions/builtins#right")]
    "or.right": (Composite::Right, [content]) => give(Value::Right(Rc::new(content.clone())));

    /// A parameter becomes the collection that the chain would see as the same data.
    #[manual("declarations/storage#initial-collection/constant-parameter")]
    "asset.initial.given": (Relabel(types), [value]) => relabel(value, &types[0], &types[1]).map_or_else(refuse, give);
}
