//! The `.tzt` format: a stack, some code, and what that must make of it.

use super::alone::fresh_address;
use super::expectation::{Ending, Expectation};
use crate::Semantics;
use crate::data::{Block, Stack, Type, Value};
use crate::dynamics::{Configuration, Context, Halt, Viewed, World};
use crate::statics::{Checker, Dialect};
use crate::syntax::{Head, Node, Prim};
use serde_json::{Value as Json, json};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use stepwright_kernel::{Diagnostic, Fuel, Int, Observer, Refusal};
use stepwright_tezos::chain::{self, Directory, Registry};
use stepwright_tezos::{Id, Identity, Micheline};

const REQUIRED: [&str; 3] = ["input", "code", "output"];

/// The sections that set what an instruction gives, each with its type.
const CONTEXT: [(&str, Prim, Prim); 10] = [
    ("sender", Prim::SENDER, Prim::address),
    ("source", Prim::SOURCE, Prim::address),
    ("self", Prim::SELF_ADDRESS, Prim::address),
    ("amount", Prim::AMOUNT, Prim::mutez),
    ("balance", Prim::BALANCE, Prim::mutez),
    ("now", Prim::NOW, Prim::timestamp),
    ("level", Prim::LEVEL, Prim::nat),
    ("chain_id", Prim::CHAIN_ID, Prim::chain_id),
    ("min_block_time", Prim::MIN_BLOCK_TIME, Prim::nat),
    ("total_voting_power", Prim::TOTAL_VOTING_POWER, Prim::nat),
];

/// The sections that are lists, each with how a member is written.
const LISTS: [(&str, &str); 6] = [
    ("input", "Stack_elt TYPE VALUE"),
    ("other_contracts", "Contract ADDRESS TYPE"),
    ("big_maps", "Big_map NUMBER TYPE TYPE ENTRIES"),
    ("storages", "Storage ADDRESS TYPE VALUE"),
    ("views", "Views ADDRESS VIEWS"),
    ("voting_power", "Elt KEY_HASH NUMBER"),
];

/// A unit test that has the sections it needs, each of the right shape.
pub(crate) struct UnitTest {
    sections: BTreeMap<String, Node>,
    expectation: Expectation,
}

pub(super) fn malformed<T>(node: &Node, message: impl Into<String>) -> Result<T, Refusal> {
    Err(Diagnostic::syntax(node.span(), message).into())
}

/// Refuses all but a sequence whose members have this name and number of arguments.
fn check_list(list: &Node, shape: &str) -> Result<(), Refusal> {
    let fits = |member: &&Node| {
        member.word() == shape.split(' ').next() && member.arguments().len() + 1 == shape.split(' ').count()
    };
    match list.arguments().iter().find(|member| !fits(member)) {
        _ if !list.is_sequence() => malformed(list, format!("expected `{{ {shape} ; … }}`")),
        Some(member) => malformed(member, format!("expected `{shape}`")),
        None => Ok(()),
    }
}

impl UnitTest {
    pub fn read(file: &Node) -> Result<UnitTest, Refusal> {
        let names = || {
            REQUIRED
                .into_iter()
                .chain(["parameter"])
                .chain(CONTEXT.map(|it| it.0))
                .chain(LISTS.map(|it| it.0).into_iter().skip(1))
        };
        let mut sections = BTreeMap::new();
        for section in file.arguments() {
            let (Some(name), [argument]) =
                (section.word().filter(|word| names().any(|it| it == *word)), section.arguments())
            else {
                let names = Vec::from_iter(names()).join("`, `");
                return malformed(section, format!("expected one of `{names}`, with one argument"));
            };
            if sections.insert(name.to_owned(), argument.clone()).is_some() {
                return malformed(section, format!("a unit test has only one `{name}`"));
            }
        }
        if let Some(missing) = REQUIRED.iter().find(|name| !sections.contains_key(**name)) {
            return malformed(file, format!("a unit test needs `{missing}`"));
        }
        LISTS
            .iter()
            .try_for_each(|(name, shape)| sections.get(*name).map_or(Ok(()), |list| check_list(list, shape)))?;
        let test = UnitTest { expectation: Expectation::read(&sections["output"])?, sections };
        test.members("views").try_for_each(|views| check_list(&views[1], "View NAME TYPE TYPE CODE"))?;
        Ok(test)
    }

    /// The arguments of each member of a list.
    fn members(&self, list: &str) -> impl Iterator<Item = &[Node]> {
        self.sections.get(list).into_iter().flat_map(Node::arguments).map(Node::arguments)
    }

    /// Shows the observer how it is typed. A static error is no fault of the test, which may expect one.
    pub fn check(&self, observer: &mut dyn Observer) -> Result<(), Refusal> {
        match self.prepare(observer) {
            Ok(_) | Err(Refusal::Rejected(_)) => Ok(()),
            Err(refusal) => Err(refusal),
        }
    }

    /// The protocol's `output`.
    pub fn run(&self, fuel: u64, observer: &mut dyn Observer) -> Result<Json, Refusal> {
        let ending = match self.prepare(observer) {
            Ok((machine, leaves)) => finish(machine, leaves, Fuel::new(fuel), observer)?,
            Err(Refusal::Rejected(why)) => Ending::Static(why.message),
            Err(refusal) => return Err(refusal),
        };
        let status = if matches!(ending, Ending::Halted(Halt::OutOfFuel)) { "out_of_fuel" } else { "failed" };
        Ok(match self.expectation.is_met_by(&ending, self.checker())? {
            true => json!({"status": "ok"}),
            false => {
                let expected = self.sections["output"].brief();
                json!({"status": status, "message": format!("expected {expected}, but {ending}")})
            }
        })
    }

    /// A checker that knows the big maps, unless one of them is ill typed.
    fn checker(&self) -> Checker {
        let mut checker = Checker::new(if self.expectation.is_static() { Dialect::Current } else { Dialect::Legacy });
        _ = self.declare_big_maps(&mut checker);
        checker
    }

    fn declare_big_maps(&self, checker: &mut Checker) -> Result<(), Refusal> {
        checker.big_maps.clear();
        for member in self.members("big_maps") {
            let Head::Int(number) = member[0].parts().0 else { return malformed(&member[0], "expected a number") };
            let ty =
                checker.ty(&Node::apply(Prim::big_map, [member[1].clone(), member[2].clone()], member[1].span()))?;
            let entries = checker.data(&member[3], &ty)?;
            if checker.big_maps.insert(number.clone(), (ty, entries)).is_some() {
                return malformed(&member[0], "two big maps have this number");
            }
        }
        Ok(())
    }

    /// The machine at its start, and the type of the stack that it will leave.
    fn prepare(&self, observer: &mut dyn Observer) -> Result<(Configuration, Stack), Refusal> {
        self.checker().observed(observer, |checker| {
            self.declare_big_maps(checker)?;
            let voting_powers = self.voting_powers(checker)?;
            let context = self.context(checker, &voting_powers)?;
            let written = self.sections.get("parameter").cloned();
            let written = written.unwrap_or_else(|| Node::apply(Prim::unit, [], Default::default()));
            let own = (written.clone(), checker.parameter(&written)?);
            let directory: Rc<dyn Directory> = Rc::new(self.contracts(checker, &context, &own)?);
            checker.directory = Some(directory.clone());
            let (mut types, mut stack) = (Vec::new(), Vec::new());
            for member in self.members("input") {
                let ty = checker.ty(&member[0])?;
                stack.push(checker.data(&member[1], &ty)?);
                types.push(ty);
            }
            stack.reverse();
            let viewed = self.viewed(checker, &context)?;
            let (code, leaves): (Block, _) =
                checker.code(&self.sections["code"], &Stack::Empty.under_all(&types), Some(own))?;
            let voting_powers = voting_powers.into_iter().collect();
            let world = World { directory, viewed, voting_powers };
            Ok((Configuration::new(&code.spliced(), stack, context, world.into()), leaves))
        })
    }

    fn voting_powers(&self, checker: &mut Checker) -> Result<Vec<(Value, Value)>, Refusal> {
        let mut read = |node, ty| checker.data(node, &Type::atom(ty));
        self.members("voting_power").map(|it| Ok((read(&it[0], Prim::key_hash)?, read(&it[1], Prim::nat)?))).collect()
    }

    fn context(&self, checker: &mut Checker, voting_powers: &[(Value, Value)]) -> Result<Context, Refusal> {
        let mut usual = chain::Context::usual(Rc::new(Contracts::default()));
        let caller = Id::written(Identity::Address, "tz1KqTpEZ7Yob7QbPE4Hy4Wo8fHG8LhKxZSx").expect("it is an address");
        (usual.sender, usual.source, usual.balance) = (caller.clone(), caller, 0);
        (usual.now, usual.level, usual.min_block_time) = (Int::ZERO, Int::ZERO, Int::ONE);
        for (_, power) in voting_powers {
            if let Value::Int(power) = power {
                usual.total_voting_power = &usual.total_voting_power + power;
            }
        }
        let mut context = Context::from(&usual);
        for (name, instruction, ty) in CONTEXT {
            if let Some(written) = self.sections.get(name) {
                context.set(instruction, checker.data(written, &Type::atom(ty))?);
            }
        }
        Ok(context)
    }

    /// The contract under test is among them if the test says its address or its parameter.
    fn contracts(&self, checker: &mut Checker, context: &Context, own: &(Node, Type)) -> Result<Contracts, Refusal> {
        let account = |address: &Value| address.id().map(|id| id.account().to_owned()).unwrap_or_default();
        let mut contracts = Contracts::default();
        for member in self.members("other_contracts") {
            let address = account(&checker.data(&member[0], &Type::atom(Prim::address))?);
            if contracts.parameters.insert(address, (member[1].clone(), checker.parameter(&member[1])?)).is_some() {
                return malformed(&member[0], "two contracts have this address");
            }
        }
        let is_declared = ["self", "parameter"].iter().any(|name| self.sections.contains_key(*name));
        if let Some(address) = context.get(Prim::SELF_ADDRESS).filter(|_| is_declared) {
            contracts.parameters.entry(account(address)).or_insert_with(|| own.clone());
        }
        Ok(contracts)
    }

    fn viewed(&self, checker: &mut Checker, context: &Context) -> Result<BTreeMap<Vec<u8>, Viewed>, Refusal> {
        let address = &Type::atom(Prim::address);
        let mut storages = BTreeMap::new();
        for member in self.members("storages") {
            let (account, ty) = (checker.data(&member[0], address)?, checker.ty(&member[1])?);
            if storages.insert(account.binary().to_vec(), (checker.data(&member[2], &ty)?, ty)).is_some() {
                return malformed(&member[0], "two storages have this address");
            }
        }
        let mut viewed = BTreeMap::new();
        for member in self.members("views") {
            let account = checker.data(&member[0], address)?;
            let Some((storage, ty)) = storages.remove(account.binary()) else {
                return malformed(&member[0], "each address in `views` is there once, and is also in `storages`");
            };
            let views =
                member[1].arguments().iter().map(|view| checker.view(view, &ty)).collect::<Result<Vec<_>, _>>()?;
            if BTreeSet::from_iter(views.iter().map(|view| &view.name)).len() < views.len() {
                return malformed(&member[1], "two views have the same name");
            }
            let is_own = context.get(Prim::SELF_ADDRESS) == Some(&account);
            let balance = context.get(Prim::BALANCE).filter(|_| is_own).cloned().unwrap_or(Value::Mutez(0));
            viewed.insert(account.binary().to_vec(), Viewed { storage, balance, views });
        }
        Ok(viewed)
    }
}

fn finish(
    mut machine: Configuration,
    leaves: Stack,
    mut fuel: Fuel,
    observer: &mut dyn Observer,
) -> Result<Ending, Refusal> {
    loop {
        match machine.run(&mut fuel, observer)? {
            None => return Ok(Ending::Left(leaves.types().cloned().zip(machine.stack.into_iter().rev()).collect())),
            // There are no views but those that the test declares.
            Some(Halt::Asking(_)) => machine.stack.push(Value::None),
            Some(halt) => return Ok(Ending::Halted(halt)),
        }
    }
}

#[derive(Default)]
struct Contracts {
    parameters: BTreeMap<String, (Node, Type)>,
    originations: Cell<u32>,
    registry: RefCell<Registry>,
}

impl Directory for Contracts {
    fn takes(&self, account: &str, entrypoint: &str, ty: &Micheline) -> bool {
        let takes =
            |(written, whole): &(Node, Type)| Semantics::entrypoint(&entrypoint.to_owned().into(), written, whole);
        self.parameters.get(account).and_then(takes).is_some_and(|takes| takes.written() == *ty)
    }

    fn fresh_address(&self) -> Rc<Id> {
        fresh_address(&self.originations)
    }

    fn address_index(&self, account: &str, register: bool) -> Option<usize> {
        self.registry.borrow_mut().index(account, register)
    }
}
