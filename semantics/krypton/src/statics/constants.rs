//! Chapter 7: constants.

use super::binding::{datatype, unclaimed};
use super::context::Context;
use super::datatypes::coerce;
use super::lexical::literal;
use crate::syntax::tree::Constant;
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn constant(cx: &mut Context, c: &Constant) -> (), match c, at c.name.span.to(c.value.span);

    /// A constant has a name of its own, and the type of its literal or one that the literal converts to.
    #[manual("7_Constants#7-constants")]
    "constants.declare": Constant { name, annotation, value } => {
        unclaimed(cx, name)?;
        let annotated = cx.optional(annotation, datatype)?;
        let value = literal(cx, &value.node, value.span)?;
        require let Some(datatype) = annotated.or(value.datatype).filter(|datatype| value.converts_to(*datatype)),
            else at value.span, code "501", "a literal of type {} does not fit the type of `{name}`", value.type_name();
        let value = coerce(cx, value, datatype)?;
        ---
        cx.add_constant(&name.node, datatype, value)
    }
}
