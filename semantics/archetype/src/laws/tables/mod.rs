//! The laws, by chapter of the manual.

mod assets;
mod entries;
mod expressions;
mod instructions;
mod locals;
pub(super) mod moves;
mod operators;

use stepwright_kernel::Law;

pub(crate) fn all() -> Vec<&'static Law> {
    [&patterns()[..], moves::LAWS].concat()
}

/// The laws that are matched by their two sides.
pub(super) fn patterns() -> Vec<&'static Law> {
    let tables = [locals::LAWS, instructions::LAWS, assets::LAWS, entries::LAWS, expressions::LAWS, operators::LAWS];
    tables.into_iter().flatten().collect()
}
