//! An Archetype contract on a chain, and its lambdas when they leave it.

use super::layout::left_entries;
use super::{Spelling, decode, encode, encode_counted, michelson_type};
use crate::Semantics;
use crate::dynamics::{self, Configuration, Outcome, Store, Value, World};
use crate::statics::ty::Type;
use crate::statics::typed::{Access, Binder, Blueprint, Checked, Function, Routine, Term};
use crate::tezos::Micheline;
use crate::tezos::chain::{Code, Context, Contract, Lambda, Pause, Run, Started};
use std::any::Any;
use std::rc::Rc;
use stepwright_kernel::{Fuel, Machine, Observer, Refusal, Span, Stop, drive};
use stepwright_michelson::internal::{Dialect, check_data};

/// On a chain, the input describes no contract.
const NO_WORLD: &World = &World::new();

pub(super) struct Deployed {
    pub code: Checked,
    pub store: Store,
}

impl Deployed {
    fn entry(&self, name: &str) -> Option<&Routine> {
        self.code.interface.entries.iter().find(|entry| entry.name == name).map(Rc::as_ref)
    }

    fn view_named(&self, name: &str) -> Option<&Routine> {
        self.code.interface.views.iter().find(|view| view.name == name).map(Rc::as_ref)
    }

    fn start<'p>(
        &'p self,
        code: &'p Binder,
        argument: Value,
        ending: Ending<'p>,
        context: &Context,
    ) -> Box<dyn Run + 'p> {
        let store = self.store.update(self.code.operations, Value::list([]));
        let machine = Configuration::new((&self.code, NO_WORLD), (store, context.into()), (code, argument), 0);
        Box::new(Running { machine: machine.on(context), code: &self.code, ending })
    }
}

impl Contract for Deployed {
    fn entrypoint(&self, name: &str) -> Option<Micheline> {
        Semantics::entry_type(&self.code, name).as_ref().map(michelson_type)
    }

    fn view_types(&self, name: &str) -> Option<(Micheline, Micheline)> {
        self.view_named(name).map(|view| (michelson_type(&takes(view)), michelson_type(&view.result)))
    }

    fn call(&self, entrypoint: &str, argument: &Micheline, context: &Context) -> Started<'_> {
        let entries = &self.code.interface.entries;
        if entries.is_empty() {
            let idle = Idle(Rc::new(Deployed { code: self.code.clone(), store: self.store.clone() }));
            return Ok(received(argument, &Type::Unit)?.map(|_| Box::new(idle) as _));
        }
        let chosen = self.entry(entrypoint).map(|entry| (entry, argument)).or_else(|| routed(entries, argument));
        let Some((entry, argument)) = chosen else { return Ok(None) };
        Ok(received(argument, &takes(entry))?.map(|it| self.start(&entry.code, it, Ending::Commit, context)))
    }

    fn view(&self, name: &str, argument: &Micheline, context: &Context) -> Started<'_> {
        let Some(view) = self.view_named(name) else { return Ok(None) };
        let start = |argument| self.start(&view.code, argument, Ending::Return(&view.result), context);
        Ok(received(argument, &takes(view))?.map(start))
    }

    fn storage(&self) -> Result<Vec<(String, Micheline)>, Refusal> {
        let element = |(slot, _): &(usize, _)| {
            let declared = &self.code.slots[*slot];
            Ok((declared.name.clone(), encode(&self.store[slot], &declared.ty, Spelling::Readable)?))
        };
        self.code.interface.storage.iter().map(element).collect()
    }
}

fn takes(routine: &Routine) -> Type {
    Type::product(routine.arguments.clone())
}

/// The entry that the `Left`s and `Right`s of a whole parameter lead to, and its own argument.
fn routed<'p, 'd>(mut entries: &'p [Rc<Routine>], mut data: &'d Micheline) -> Option<(&'p Routine, &'d Micheline)> {
    while entries.len() > 1 {
        let (left, right) = entries.split_at(left_entries(entries.len()));
        (entries, data) = match data.as_prim()? {
            ("Left", [inner]) => (left, inner),
            ("Right", [inner]) => (right, inner),
            _ => return None,
        };
    }
    Some((entries.first()?, data))
}

/// The value that the chain hands over, or `None` if the chain would find it ill typed.
pub(super) fn received(data: &Micheline, ty: &Type) -> Result<Option<Value>, Refusal> {
    // Only Michelson can say whether the code of a lambda is well typed, and it makes a lambda of that code.
    if !ty.holds_code()
        && let Ok(value) = decode(data, ty)
    {
        return Ok(Some(value));
    }
    match check_data(data, &michelson_type(ty), Dialect::Current) {
        // What is left is such as a rational over 0, or a number past the last constructor of an enumeration.
        Ok(data) => {
            decode(&data, ty).map(Some).map_err(|why| Refusal::Unsupported(format!("{why}, though the chain takes it")))
        }
        Err(Refusal::Rejected(_)) => Ok(None),
        Err(other) => Err(other),
    }
}

/// What comes of code that ends well.
enum Ending<'p> {
    Commit,
    Return(&'p Type),
}

struct Running<'p> {
    machine: Configuration<'p>,
    code: &'p Checked,
    ending: Ending<'p>,
}

impl Run for Running<'_> {
    fn resume(
        &mut self,
        answer: Option<&Micheline>,
        fuel: &mut Fuel,
        observer: &mut dyn Observer,
    ) -> Result<Pause, Refusal> {
        let machine = &mut self.machine;
        if let (Some(answer), Some(Outcome::Asks(question))) = (answer, machine.outcome()) {
            let unfit = || Refusal::Error(format!("an answer of the chain is not of type `{}`", question.answer));
            machine.go_on_with(received(answer, &question.answer)?.ok_or_else(unfit)?);
        }
        *machine.fuel() = *fuel;
        let stop = drive(machine, observer).map_err(|stuck| machine.lacking_storage().unwrap_or(stuck))?;
        *fuel = *machine.fuel();
        let Stop::Finished(outcome) = stop else { return Ok(Pause::OutOfFuel) };
        Ok(match (outcome, &self.ending) {
            (Outcome::Done(_), Ending::Commit) => {
                let operations = machine.store.remove(&self.code.operations).map(|list| list.elements());
                let operations = operations.iter().flatten().filter_map(Value::as_operation).cloned().collect();
                Pause::Committed(
                    Rc::new(Deployed { code: self.code.clone(), store: machine.store.clone() }),
                    operations,
                )
            }
            (Outcome::Done(result), Ending::Return(ty)) => {
                Pause::Returned(encode_counted(&result, ty, Spelling::Crossing(self.code))?.0)
            }
            (Outcome::Asks(question), _) => question.pause.clone(),
            (Outcome::Failed(error), _) => Pause::Failed(error),
            (Outcome::Overflow, _) => Pause::Overflow,
            (Outcome::Refused(refusal), _) => return Err(refusal),
        })
    }
}

/// A contract without entries takes `Unit`, and does nothing.
struct Idle(Rc<Deployed>);

impl Run for Idle {
    fn resume(&mut self, _: Option<&Micheline>, _: &mut Fuel, _: &mut dyn Observer) -> Result<Pause, Refusal> {
        Ok(Pause::Committed(self.0.clone(), Vec::new()))
    }
}

/// A lambda, with the contract that has its code.
pub(super) struct Exported {
    owner: Checked,
    lambda: Value,
    types: [Type; 2],
    /// The `exec_lambda` that runs it.
    execution: Term,
}

impl Exported {
    pub fn new(owner: &Checked, lambda: &Value, types: [Type; 2]) -> Exported {
        let span = lambda.as_own_lambda().map_or(Span::default(), |number| owner.lambdas[number].body.span);
        let operand = Term::new(Access::Literal(Value::Unit).into(), Vec::new(), span);
        let execution = Term::new(Function::Execute.into(), vec![operand; 2], span);
        Exported { owner: owner.clone(), lambda: lambda.clone(), types, execution }
    }
}

impl Lambda for Exported {
    fn execute(&self, argument: &Micheline, context: &Context) -> Started<'_> {
        let [takes, gives] = &self.types;
        Ok(received(argument, takes)?.map(|argument| {
            let operands = [self.lambda.clone(), argument];
            let machine = Configuration::applying((&self.owner, NO_WORLD), context.into(), &self.execution, operands);
            Box::new(Running { machine: machine.on(context), code: &self.owner, ending: Ending::Return(gives) }) as _
        }))
    }

    fn code(&self) -> Option<Micheline> {
        None
    }
}

/// The language that runs a lambda.
pub(crate) fn language_of(lambda: &dyn Lambda) -> &'static str {
    if (lambda as &dyn Any).is::<Exported>() { "Archetype" } else { "Michelson" }
}

/// The code that a `create_contract` of this contract names. The creator's store has the new contract's parameters.
pub(crate) fn code_of(blueprint: &Blueprint, creator: &Checked, store: &Store) -> Rc<dyn Code> {
    match blueprint {
        Blueprint::Michelson(script) => script.clone(),
        Blueprint::Archetype(interface) => {
            let constants = interface.parameters.iter().filter(|parameter| parameter.constant);
            let store = constants.filter_map(|it| Some((it.slot, store.get(&it.slot)?.clone()))).collect();
            Rc::new(Deployed { code: Checked { interface: interface.clone(), ..creator.clone() }, store })
        }
    }
}

/// As code, a contract has only its constant parameters.
impl Code for Deployed {
    fn with_storage(&self, storage: &Micheline) -> Result<Rc<dyn Contract>, Refusal> {
        let slots = Vec::from_iter(self.code.interface.storage.iter().map(|(slot, _)| *slot));
        let whole =
            decode(storage, &Type::product(Vec::from_iter(slots.iter().map(|it| self.code.slots[*it].ty.clone()))))?;
        let parts = if slots.len() == 1 { std::slice::from_ref(&whole) } else { whole.parts() };
        let mut store = self.store.clone();
        store.extend(slots.into_iter().zip(parts.iter().cloned()));
        Ok(Rc::new(Deployed { code: self.code.clone(), store }))
    }
}

impl From<&Context> for dynamics::Context {
    fn from(context: &Context) -> Self {
        let identity = |id: &Rc<_>| Value::Identity(Rc::clone(id));
        let values = [
            identity(&context.sender),
            identity(&context.source),
            identity(&context.self_address),
            Value::Tez(context.amount),
            Value::Tez(context.balance),
            context.now.clone().into(),
            context.level.clone().into(),
            identity(&context.chain_id),
            context.min_block_time.clone().into(),
            context.total_voting_power.clone().into(),
        ];
        dynamics::Context(values.into_iter().enumerate().collect())
    }
}
