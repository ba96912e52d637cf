//! From the protocol's `input.chain` to its `output`. The chain's machine and those of contracts take turns.

use super::input::{self, Action, Input, Step, within};
use super::machine::{
    Call, Configuration, Contracts, Control, Counters, Failure, Ledger, Outcome, Queue, Receipt, Task,
};
use super::{Code, Context, Contract, Directory, Operation, Pause, Run};
use crate::{Id, Identity, Micheline, Semantics, originated_address};
use serde_json::{Value as Json, json};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use stepwright_kernel::notation::Printer;
use stepwright_kernel::{Fuel, Observer, Refusal, Stack, Stop, drive};
use typed_arena::Arena;

/// What a step's `originate` says of the contract.
pub struct Origination {
    pub path: String,
    pub parameters: BTreeMap<String, Micheline>,
    pub storage: Option<Micheline>,
}

/// Makes the contract that a step originates. Its initial values may read the context.
pub type Load<'l> = dyn FnMut(&Origination, &Context, &mut dyn Observer) -> Result<Rc<dyn Contract>, Refusal> + 'l;

/// Runs the `chain` of a request's `input`, with this much fuel for each step, and gives the reply's `output`.
pub fn run(input: &Json, fuel: u64, observer: &mut dyn Observer, load: &mut Load) -> Result<Json, Refusal> {
    let (written, input) = (input, Input::read(input)?);
    let mut ledger = Ledger::default();
    for (account, balance) in &input.accounts {
        let balance = within("`accounts`", input::account(account).and_then(|_| input::mutez(Some(balance))))?;
        ledger.balances.insert(account.clone(), balance);
    }
    let baker = |text: &String| within("`bakers`", input::key_hash(text)).map(|_| text.clone());
    let bakers = input.bakers.as_ref().map(|all| all.iter().map(baker).collect::<Result<BTreeSet<_>, _>>());
    let bakers = bakers.transpose()?;
    let usual = Context::usual(Rc::new(Surroundings::default()));
    let mut replies = Vec::new();
    for (step, number) in input.steps(written)?.iter().zip(1..) {
        let machine = Configuration {
            control: Control::Done,
            frames: Stack::default(),
            before: ledger.clone(),
            ledger,
            receipt: Receipt::default(),
            fuel: Fuel::new(fuel),
            bakers: bakers.as_ref(),
            names: &input.names,
        };
        let mut driver = Driver { machine, number, context: usual.clone(), counters: Rc::default(), observer };
        replies.push(within(format_args!("step {number}"), driver.take(step, load))?);
        ledger = driver.machine.ledger;
    }
    Ok(Json::from_iter([("steps", replies)]))
}

/// Takes one step.
struct Driver<'p, 'o> {
    machine: Configuration<'p>,
    number: usize,
    context: Context,
    /// The ledger's counters, while running code changes them.
    counters: Rc<RefCell<Counters>>,
    observer: &'o mut dyn Observer,
}

/// A contract's machine that has started and not ended.
struct Running<'t> {
    run: Box<dyn Run + 't>,
    task: &'t Task,
    call: Call,
}

impl Driver<'_, '_> {
    fn take(&mut self, step: &Step, load: &mut Load) -> Result<Json, Refusal> {
        self.context = self.context.clone().of_step(&step.context)?;
        self.counters.replace(self.machine.ledger.counters.clone());
        self.machine.control = self.begin(&step.action, load)?;
        // Machines borrow their code, which must stay even if the ledger comes to hold another.
        let tasks = Arena::new();
        let mut waiting = Vec::new();
        loop {
            self.machine.control = match self.drive()? {
                Outcome::Start(task, call) => {
                    let (task, context) = (&*tasks.alloc(task), self.context_of(&call));
                    let (started, argument) = match task {
                        Task::Entry(contract, name, argument) => (contract.call(name, argument, &context), argument),
                        Task::View(contract, name, argument) => (contract.view(name, argument, &context), argument),
                        Task::Lambda(lambda, argument) => (lambda.execute(argument, &context), argument),
                    };
                    match started? {
                        Some(run) => self.resume(Running { run, task, call }, None, &mut waiting)?,
                        None => Control::Misfit(call, argument.clone()),
                    }
                }
                Outcome::Answer(answer) => {
                    let asker = waiting.pop().expect("only code that has asked is answered");
                    self.resume(asker, Some(&answer), &mut waiting)?
                }
                Outcome::Install(code, storage, address) => {
                    Control::Commit(address, code.with_storage(&storage)?, Queue::new(Vec::new()))
                }
                Outcome::Applied => return self.receipt(),
                Outcome::Shown(value) => return Ok(with_value("ok", &value)),
                Outcome::Undone(failure) => return Ok(self.failure(&failure)),
            };
        }
    }

    fn begin(&mut self, action: &Action, load: &mut Load) -> Result<Control, Refusal> {
        let caller = self.context.sender.clone();
        let operation = match action {
            Action::View(view) => {
                let (to, argument) = (input::address(&view.to)?, input::data(view.arg.as_ref())?);
                return Ok(Control::Look(caller, to, view.name.clone(), argument.into()));
            }
            Action::Call(call) => Operation::Transfer {
                destination: match call.entry.as_deref() {
                    None | Some("" | "default") => input::address(&call.to)?,
                    Some(entry) => input::account(&call.to)?.at(entry),
                },
                amount: input::mutez(call.amount.as_deref())?,
                argument: input::data(call.arg.as_ref())?,
            },
            Action::Originate(written) => self.origination(written, load)?,
        };
        Ok(Control::Sign(caller, operation.into()))
    }

    fn origination(&mut self, written: &input::Originate, load: &mut Load) -> Result<Operation, Refusal> {
        let address = Some(input::account(&written.address)?).filter(|it| it.text.starts_with("KT1"));
        let address = input::expected("the address of a contract", &written.address, address)?;
        let amount = input::mutez(written.amount.as_deref())?;
        let delegate = written.delegate.as_deref().map(input::key_hash).transpose()?;
        let parameter = |(name, value): (&String, &Json)| {
            within(format_args!("parameter `{name}`"), input::data(Some(value))).map(|value| (name.clone(), value))
        };
        let origination = Origination {
            path: written.path.clone(),
            parameters: written.parameters.iter().map(parameter).collect::<Result<_, _>>()?,
            storage: written.storage.as_ref().map(|storage| input::data(Some(storage))).transpose()?,
        };
        self.announce(|machine| format!("deployment of {}", machine.name(&address.text)));
        let call = Call { sender: self.context.sender.clone(), receiver: address.clone(), amount };
        let code = Rc::new(Loaded(load(&origination, &self.context_of(&call), self.observer)?));
        let storage = origination.storage.unwrap_or(Micheline::Seq(origination.parameters.into_values().collect()));
        Ok(Operation::Originate { address, code, delegate, amount, storage })
    }

    fn announce(&mut self, label: impl FnOnce(&Configuration) -> String) {
        if self.observer.watches_steps() {
            self.observer.announced(&format!("step {}: {}", self.number, label(&self.machine)));
        }
    }

    /// Applies the chain's own rules for as long as they apply.
    fn drive(&mut self) -> Result<Outcome, Refusal> {
        self.machine.ledger.counters = self.counters.borrow().clone();
        loop {
            if self.machine.fuel.left() == 0 {
                // Undoing a step takes one more, which is free.
                self.machine.fuel = Fuel::new(1);
                if !matches!(self.machine.control, Control::Abort(_)) {
                    self.machine.control = Control::Abort(Failure::OutOfFuel);
                }
            }
            self.announce(|_| "the chain".to_owned());
            if let Stop::Finished(outcome) = drive(&mut self.machine, self.observer)? {
                return Ok(outcome);
            }
        }
    }

    fn context_of(&self, Call { sender, receiver, amount }: &Call) -> Context {
        Context {
            sender: sender.clone(),
            self_address: receiver.clone(),
            amount: *amount,
            balance: self.machine.ledger.balance(&receiver.text),
            directory: Rc::new(Surroundings {
                contracts: self.machine.ledger.contracts.clone(),
                counters: self.counters.clone(),
            }),
            ..self.context.clone()
        }
    }

    /// Lets a contract's machine run until it pauses, and gives what the chain's goes on with.
    fn resume<'t>(
        &mut self,
        mut running: Running<'t>,
        answer: Option<&Micheline>,
        waiting: &mut Vec<Running<'t>>,
    ) -> Result<Control, Refusal> {
        let call = running.call.clone();
        self.announce(|machine| label(machine, &call, running.task, answer));
        let control = match running.run.resume(answer, &mut self.machine.fuel, self.observer)? {
            Pause::Committed(contract, operations) => Control::Commit(call.receiver, contract, Queue::new(operations)),
            Pause::Returned(result) => Control::Value(result.into()),
            Pause::Failed(error) => Control::Abort(Failure::Failed(error.into())),
            Pause::Overflow => Control::Abort(Failure::Overflow),
            Pause::OutOfFuel => Control::Abort(Failure::OutOfFuel),
            Pause::Views(view) => Control::Ask(call, view),
            Pause::Executes(lambda, argument) => Control::Execute(call, lambda, argument.into()),
        };
        if matches!(control, Control::Ask(..) | Control::Execute(..)) {
            waiting.push(running);
        }
        Ok(control)
    }

    fn receipt(&self) -> Result<Json, Refusal> {
        let Configuration { receipt, ledger, .. } = &self.machine;
        let mut operations = Vec::from_iter(receipt.applied.iter().map(|(sender, operation)| {
            let mut json = operation.to_json();
            json["from"] = sender.text.as_str().into();
            if let Operation::Originate { address, .. } = &**operation {
                json["address"] = address.text.as_str().into();
            }
            json
        }));
        operations.reverse();
        let storage = |address: &String| {
            let parts = ledger.contracts[address].storage()?;
            Ok((address.clone(), Json::from_iter(parts.into_iter().map(|(name, value)| (name, value.to_json())))))
        };
        let storage = receipt.stored.iter().map(storage).collect::<Result<Json, Refusal>>()?;
        let balances = receipt.paid.iter().map(|it| (it.clone(), ledger.balance(it).to_string())).collect();
        let keys =
            [("status", "ok".into()), ("operations", operations.into()), ("storage", storage), ("balances", balances)];
        Ok(Json::from_iter::<[(_, Json); 4]>(keys))
    }

    fn failure(&self, failure: &Failure) -> Json {
        match failure {
            Failure::Failed(error) => with_value("failed", error),
            Failure::Overflow => json!({"status": "overflow"}),
            Failure::OutOfFuel => json!({"status": "out_of_fuel"}),
            Failure::Refused(reason) => {
                let message = Printer::show(|out| Semantics::show_reason(&self.machine, reason, out));
                json!({"status": "refused", "message": message})
            }
        }
    }
}

fn with_value(status: &str, value: &Micheline) -> Json {
    Json::from_iter([("status", status.into()), ("value", value.to_json())])
}

fn label(machine: &Configuration, call: &Call, task: &Task, answer: Option<&Micheline>) -> String {
    let contract = machine.name(&call.receiver.text);
    let (code, argument) = match task {
        Task::Entry(_, name, argument) => (format!("{contract}.{name}"), argument),
        Task::View(_, name, argument) => (format!("view {contract}.{name}"), argument),
        Task::Lambda(_, argument) => (format!("{contract} executes Lambda"), argument),
    };
    match answer {
        None => format!("{code}({})", machine.brief(argument)),
        Some(answer) => format!("{code} goes on with {}", machine.brief(answer)),
    }
}

/// A step's own contract, which was made before the step began.
struct Loaded(Rc<dyn Contract>);

impl Code for Loaded {
    fn with_storage(&self, _: &Micheline) -> Result<Rc<dyn Contract>, Refusal> {
        Ok(self.0.clone())
    }
}

/// The contracts as running code finds them. None changes until that code has ended.
#[derive(Default)]
struct Surroundings {
    contracts: Contracts,
    counters: Rc<RefCell<Counters>>,
}

impl Directory for Surroundings {
    fn takes(&self, account: &str, entrypoint: &str, ty: &Micheline) -> bool {
        Semantics::takes(account, ty, entrypoint, &self.contracts)
    }

    fn fresh_address(&self) -> Rc<Id> {
        let drawn = &mut self.counters.borrow_mut().drawn;
        loop {
            let address = Id::binary(Identity::Address, &originated_address(*drawn));
            *drawn = drawn.wrapping_add(1);
            if let Some(vacant) = address.filter(|it| !self.contracts.contains_key(&it.text)) {
                return vacant;
            }
        }
    }

    fn address_index(&self, account: &str, register: bool) -> Option<usize> {
        self.counters.borrow_mut().indices.index(account, register)
    }
}
