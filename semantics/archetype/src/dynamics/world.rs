//! What a call sees of the chain, when the contract runs alone.

use super::Store;
use crate::tezos::Micheline;
use std::collections::BTreeMap;

/// The value of each [`ContextKey`](crate::statics::typed::ContextKey), in that order.
#[derive(Clone, Debug)]
pub(crate) struct Context(pub Store);

/// The other contracts, by address.
pub(crate) type World = BTreeMap<String, Foreign>;

/// Types are in the normal form of [`plain_type`](crate::boundary::plain_type).
#[derive(Clone, Debug, Default)]
pub(crate) struct Foreign {
    pub entrypoints: BTreeMap<String, Micheline>,
    /// The type and the result of each view.
    pub views: BTreeMap<String, (Micheline, Micheline)>,
}
