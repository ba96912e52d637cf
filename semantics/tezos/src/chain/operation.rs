//! What a contract asks the chain to do.

use super::Code;
use crate::{Id, Micheline};
use serde_json::{Value as Json, json};
use std::rc::Rc;

/// An operation is held in an `Rc`, which is its identity: a copy of the `Rc` is the same operation, and the chain
/// refuses to apply it twice. Amounts are in mutez, and a delegate is a key hash.
#[derive(Debug)]
pub enum Operation {
    /// The destination is an address, perhaps with `%` and an entrypoint.
    Transfer {
        destination: Rc<Id>,
        amount: i64,
        argument: Micheline,
    },
    Event {
        tag: String,
        value: Micheline,
    },
    Delegate(Option<Rc<Id>>),
    Originate {
        address: Rc<Id>,
        code: Rc<dyn Code>,
        delegate: Option<Rc<Id>>,
        amount: i64,
        storage: Micheline,
    },
}

impl Operation {
    /// As the protocol lists it for a contract that runs alone.
    pub fn to_json(&self) -> Json {
        stepwright_kernel::memory::poll();
        let text = |delegate: &Option<Rc<Id>>| delegate.as_ref().map(|it| it.text.clone());
        // `json!` would copy the data once more.
        let (mut json, data) = match self {
            Operation::Transfer { destination, amount, argument } => {
                let (to, entry, amount) = (destination.account(), destination.entrypoint(), amount.to_string());
                (json!({"kind": "transfer", "to": to, "entry": entry, "amount": amount}), ("arg", argument))
            }
            Operation::Event { tag, value } => (json!({"kind": "event", "tag": tag}), ("value", value)),
            Operation::Delegate(to) => return json!({"kind": "delegate", "to": text(to)}),
            Operation::Originate { delegate, amount, storage, .. } => {
                let (delegate, amount) = (text(delegate), amount.to_string());
                (json!({"kind": "originate", "delegate": delegate, "amount": amount}), ("storage", storage))
            }
        };
        json[data.0] = data.1.to_json();
        json
    }
}
