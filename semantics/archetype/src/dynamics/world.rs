//! What a call sees of the chain, and what it sends to it.

use super::Store;
use crate::tezos::Micheline;
use std::collections::BTreeMap;

/// The value of each [`ContextKey`](crate::statics::typed::ContextKey), in that order.
#[derive(Clone, Debug)]
pub(crate) struct Context(pub Store);

/// The other contracts, by address.
pub(crate) type World = BTreeMap<String, Foreign>;

/// Types are in the normal form of [`plain_type`](crate::boundary::plain_type).
#[derive(Debug, Default)]
pub(crate) struct Foreign {
    pub entrypoints: BTreeMap<String, Micheline>,
    /// The type and the result of each view.
    pub views: BTreeMap<String, (Micheline, Micheline)>,
}

#[derive(Debug)]
pub(crate) enum Operation {
    /// The destination is an address, perhaps with `%` and an entrypoint.
    Transfer {
        destination: String,
        amount: i64,
        argument: Micheline,
    },
    Event {
        tag: String,
        value: Micheline,
    },
    Delegate(Option<String>),
    Originate {
        delegate: Option<String>,
        amount: i64,
        storage: Micheline,
    },
}
