//! Chapter 8: a whole script.

use super::constants::constant;
use super::context::Context;
use super::functions::{definition, signature};
use super::statements::statement;
use super::typed::Script;
use crate::syntax::tree::{self, Item};
use std::mem::take;
use stepwright_kernel::judgements;

/// The items of one kind, in the order of the source.
macro_rules! only {
    ($kind:path, $items:expr) => {
        $items.iter().filter_map(|item| if let $kind(inner) = item { Some(inner) } else { None })
    };
}

judgements! {
    pub(super) fn script(cx: &mut Context, written: &tree::Script) -> Script, match &written.node, at written.span;

    /// Constants and functions are known everywhere, even before their declarations. The statements between them are
    /// one sequence, in one scope.
    #[manual("8_TopLevelCode#8-top-level-code", "8_TopLevelCode#81-scope", "9_IdentifierBinding#9-identifier-binding")]
    "toplevel.script": items => {
        cx.each(only!(Item::Constant, items), constant)?;
        let signatures = cx.each(only!(Item::Function, items).enumerate(), |cx, (index, f)| signature(cx, f, index))?;
        let body = cx.each(only!(Item::Statement, items), statement)?;
        cx.top_level = cx.locals.iter().map(|(name, _)| name.into()).collect();
        let functions = cx.each(only!(Item::Function, items).zip(&signatures), |cx, (f, s)| definition(cx, f, s))?;
        ---
        Script { body: body.into(), functions, constants: take(&mut cx.constants), variables: take(&mut cx.variables) }
    }
}
