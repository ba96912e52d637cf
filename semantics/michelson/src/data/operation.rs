//! Operations, and what the chain is handed for them.

use super::{Script, Text, Type, Value, Writer};
use std::cell::OnceCell;
use std::rc::Rc;
use stepwright_kernel::{Int, Refusal};
use stepwright_tezos::chain;

pub(crate) struct Operation {
    pub nonce: Int,
    pub action: Action,
    /// The chain tells operations apart by their `Rc`, so there is one for each nonce.
    sent: OnceCell<Rc<chain::Operation>>,
}

/// A delegate is an option of a key hash.
pub(crate) enum Action {
    Transfer {
        argument: Value,
        amount: Value,
        destination: Value,
    },
    Delegate(Value),
    Originate {
        script: Rc<Script>,
        delegate: Value,
        amount: Value,
        storage: Value,
        address: Value,
    },
    Event {
        tag: Text,
        ty: Type,
        value: Value,
    },
    /// One that a lambda of another language has made.
    Foreign(Rc<chain::Operation>),
}

impl Action {
    pub fn numbered(self, nonce: Int) -> Value {
        Value::Operation(Rc::new(Operation { nonce, action: self, sent: OnceCell::new() }))
    }
}

impl Operation {
    pub fn sent(&self, writer: &mut Writer) -> Result<Rc<chain::Operation>, Refusal> {
        if let Some(sent) = self.sent.get() {
            return Ok(sent.clone());
        }
        let id = |value: &Value| value.id().expect("typing has found it to be an address or a key hash");
        let delegate_of = |option: &Value| if let Value::Some(baker) = option { Some(id(baker)) } else { None };
        let mutez = |amount: &Value| if let Value::Mutez(amount) = amount { *amount } else { 0 };
        let sent = match &self.action {
            Action::Transfer { argument, amount, destination } => chain::Operation::Transfer {
                destination: id(destination),
                amount: mutez(amount),
                argument: writer.value(argument)?,
            },
            Action::Delegate(delegate) => chain::Operation::Delegate(delegate_of(delegate)),
            Action::Originate { script, delegate, amount, storage, address } => chain::Operation::Originate {
                address: id(address),
                code: Rc::new(crate::boundary::Checked(script.clone())),
                delegate: delegate_of(delegate),
                amount: mutez(amount),
                storage: writer.value(storage)?,
            },
            Action::Event { tag, value, .. } => {
                chain::Operation::Event { tag: tag.to_string(), value: writer.value(value)? }
            }
            Action::Foreign(foreign) => return Ok(foreign.clone()),
        };
        Ok(self.sent.get_or_init(|| Rc::new(sent)).clone())
    }
}
