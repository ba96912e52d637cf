//! The context of a call, other contracts, and operations.

use super::Operation;
use super::Value::{self, Identity as Id, Tez};
use super::crypto::{ENCODING_FUEL, account};
use super::machine::{Configuration, Control, Frame, give, refuse};
use crate::boundary::{self, Spelling::Readable, michelson_type, same_layout};
use crate::statics::ty::Type;
use crate::statics::typed::Chain::{self, *};
use crate::statics::typed::{ContextKey, Op, Routine, Term};
use crate::tezos::{Identity, Micheline, originated_address};
use std::mem::replace;
use std::rc::Rc;
use stepwright_kernel::{Int, reductions};

reductions! {
    pub(super) fn chain<'p>(
        op: &'p Chain, operands: &[Value]; term: &'p Term, m: &mut Configuration<'p>
    ) -> Control<'p>;

    /// A constant of the context has the value that the call was given, all through it.
    #[manual(
        "expressions/constants#caller", "expressions/constants#source", "expressions/constants#self_address",
        "expressions/constants#transferred", "expressions/constants#balance", "expressions/constants#now",
        "expressions/constants#level", "expressions/constants#self_chain_id", "expressions/constants#min_block_time",
        "expressions/constants#total_voting_power"
    )]
    "context.read": (Context(key), _) => give(m.context.get(*key).clone());

    /// The world has no delegates, so no key has voting power.
    #[manual("expressions/builtins#voting_power")]
    "context.voting-power": (VotingPower, _) => give(Int::ZERO);

    /// `is_implicit_address` is true of an address that starts with `tz`.
    #[manual("expressions/builtins#is_implicit_address")]
    "operation.is-implicit": (IsImplicit, [Id(address)]) => give(address.text.starts_with("tz"));

    /// A key hash is the default entrypoint of its account.
    #[manual("expressions/builtins#key_hash_to_contract")]
    "operation.account": (ImplicitAccount, [Id(hash)]), if let Some(account) = account(&hash.bytes) =>
        m.costing(ENCODING_FUEL, account);

    /// The address of a contract value names its entrypoint too.
    #[manual("expressions/builtins#contract_to_address"; observed)]
    "operation.address": (ContractAddress, [contract]) => give(contract.clone());

    /// An entrypoint is found if the address has one of that name and type. An account has `default`, of type `unit`.
    #[manual("expressions/builtins#get_entrypoint", "expressions/builtins#address_to_contract")]
    "operation.entrypoint.found": (Entrypoint(name, ty), [Id(address)]),
        if let Some(contract) = m.entrypoint(&address.text, name, ty) =>
        m.costing(ENCODING_FUEL, Some(contract));

    /// Looking for an entrypoint gives `none` if the address has none of that name and type.
    #[manual("expressions/builtins#get_entrypoint", "instructions/operation#call-another-contract")]
    "operation.entrypoint.missing": (Entrypoint(..), _) => give(Value::None);

    /// `self.e` is that entrypoint at the contract's own address.
    #[manual("instructions/operation#call-current-contract")]
    "operation.self": (SelfEntrypoint(name), _), if let Some(contract) = at_entrypoint(m.own_address(), name) =>
        m.costing(ENCODING_FUEL, contract);

    /// A view of this contract runs on the storage as the call found it, with the contract as its caller. If the view
    /// fails, so does the call.
    #[manual("expressions/builtins#call_view", "declarations/view#top"; observed)]
    "view.call.own": (CallView(name, types), [argument, Id(address)]),
        if let Some(view) = m.own_view(without_entrypoint(&address.text), name, types) =>
        m.run_view(term, view, argument, &types[0]);

    /// A view of another contract gives the result that the world describes, if that has the type stated.
    #[manual("expressions/builtins#call_view", "declarations/external-contract#view")]
    "view.call.other": (CallView(name, types), [_, Id(address)]),
        if let Some(result) = m.foreign_view(without_entrypoint(&address.text), name, &types[1]) =>
        boundary::decode(result, &types[1]).map_or_else(refuse, |result| give(Some(result)));

    /// `call_view` gives `none` if the address has no view of that name and type.
    #[manual("expressions/builtins#call_view")]
    "view.call.missing": (CallView(..), _) => give(Value::None);

    /// A transaction has a destination, an amount and an argument, evaluated in that order. Whether the balance covers
    /// it is for the chain to say.
    #[manual("expressions/builtins#make_operation", "instructions/operation#transfer"; observed)]
    "operation.make": (Transaction(ty), [argument, Tez(amount), Id(contract)]) =>
        m.encoded((argument, ty, Readable), |_, argument| {
            give(Operation::Transfer { destination: contract.text.clone(), amount: *amount, argument })
        });

    /// An event has a tag and a value.
    #[manual("expressions/builtins#make_event", "instructions/operation#emit")]
    "operation.event": (Event(tag, ty), [value]) =>
        m.encoded((value, ty, Readable), |_, value| give(Operation::Event { tag: tag.to_string(), value }));

    /// `set_delegate` names a delegate, or withdraws it.
    #[manual("expressions/builtins#set_delegate")]
    "operation.delegation": (Delegation, [delegate]) => give(Operation::Delegate(key_hash(delegate)));

    /// `create_contract` gives an origination, and a fresh address.
    #[manual("expressions/builtins#create_contract")]
    "operation.origination": (Origination(ty), [delegate, Tez(amount), storage]) =>
        m.encoded((storage, ty, Readable), |m, storage| {
            let operation = Operation::Originate { delegate: key_hash(delegate), amount: *amount, storage };
            give(Value::tuple([operation.into(), m.fresh_address()]))
        });

    /// `transfer` and `emit` put their operation after those made so far.
    #[manual("instructions/operation#low-level-instruction", "expressions/variables#operations")]
    "operation.append": (Emit, [operation]), if let Some(Value::List(made)) = m.store.get(&m.contract.operations) => {
        let mut made = (**made).clone();
        made.push_back(operation.clone());
        { super::machine::assign(&mut m.store, m.contract.operations, made.into()); super::machine::done() }
    };
}

fn key_hash(option: &Value) -> Option<String> {
    if let Value::Some(hash) = option
        && let Id(hash) = &**hash
    {
        Some(hash.text.clone())
    } else {
        None
    }
}

fn at_entrypoint(address: &str, name: &str) -> Option<Value> {
    Value::identity(Identity::Address, &format!("{address}%{name}"))
}

impl<'p> Configuration<'p> {
    fn own_address(&self) -> &str {
        if let Id(address) = self.context.get(ContextKey::SelfAddress) { &address.text } else { "" }
    }

    /// As Michelson's `CONTRACT`: an address may name an entrypoint itself, if the instruction names none.
    fn entrypoint(&self, address: &str, name: &str, ty: &Type) -> Option<Value> {
        let (address, name) = match address.split_once('%') {
            Some(named) => (name == "default").then_some(named)?,
            None => (address, name),
        };
        let takes = match self.world.get(address) {
            _ if address == self.own_address() => michelson_type(&self.own_entrypoint(name)?),
            Some(contract) => contract.entrypoints.get(name)?.clone(),
            None if address.starts_with("tz") && name == "default" => {
                michelson_type(if let Type::Ticket(_) = ty { ty } else { &Type::Unit })
            }
            None => return None,
        };
        at_entrypoint(address, name).filter(|_| takes == michelson_type(ty))
    }

    /// The default entrypoint takes the whole parameter, in which the entries are paired off in a balanced tree.
    fn own_entrypoint(&self, name: &str) -> Option<Type> {
        let entries = &self.contract.interface.entries;
        let takes = |entry: &Rc<Routine>| Type::product(entry.arguments.clone());
        entries.iter().find(|entry| entry.name == name).map(takes).or_else(|| {
            let mut level = Vec::from_iter(entries.iter().filter(|_| name == "default").map(takes));
            while level.len() > 1 {
                let either = |two: &[Type]| two.iter().cloned().reduce(|a, b| Type::Or(Rc::new(a), Rc::new(b)));
                level = level.chunks(2).filter_map(either).collect();
            }
            level.pop()
        })
    }

    fn own_view(&self, address: &str, name: &str, [takes, gives]: &[Type; 2]) -> Option<&'p Routine> {
        let view = self.contract.interface.views.iter().find(|view| view.name == name)?;
        let fits = same_layout(takes, &Type::product(view.arguments.clone())) && same_layout(gives, &view.result);
        (fits && address == self.own_address()).then_some(view)
    }

    fn foreign_view(&self, address: &str, name: &str, gives: &Type) -> Option<&'p Micheline> {
        let (ty, result) = self.world.get(address)?.views.get(name)?;
        (*ty == michelson_type(gives)).then_some(result)
    }

    fn run_view(&mut self, term: &'p Term, view: &'p Routine, argument: &Value, takes: &Type) -> Control<'p> {
        let argument = match boundary::relabel(argument, takes, &Type::product(view.arguments.clone())) {
            Ok(argument) => argument,
            Err(refusal) => return refuse(refusal),
        };
        let context = Rc::new(self.context.for_own_view());
        let caller = (replace(&mut self.store, self.committed.clone()), replace(&mut self.context, context));
        self.frames.push(Frame::Viewer(term, Box::new(caller)));
        self.call(term, &view.code, argument)
    }

    /// The result of the contract's own view, at the type that this call of it states.
    pub(super) fn viewed(&self, call: &Term, result: Value) -> Control<'p> {
        let Op::Chain(CallView(name, types)) = &call.op else { return give(Some(result)) };
        let declared = self.own_view(self.own_address(), name, types).map_or(&types[1], |view| &view.result);
        boundary::relabel(&result, declared, &types[1]).map_or_else(refuse, |result| give(Some(result)))
    }

    fn fresh_address(&mut self) -> Value {
        self.originations += 1;
        self.fuel.burn(ENCODING_FUEL);
        Value::binary_identity(Identity::Address, &originated_address(self.originations - 1)).unwrap_or(Value::Unit)
    }
}

/// An address without the entrypoint that it may name.
fn without_entrypoint(address: &str) -> &str {
    address.split_once('%').map_or(address, |(account, _)| account)
}
