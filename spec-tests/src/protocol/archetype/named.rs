//! Shows the storage of a compiled contract by the names of its Archetype variables.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use stepwright_kernel::{Fuel, Observer, Refusal};
use stepwright_tezos::Micheline;
use stepwright_tezos::chain::{Code, Context, Contract, Operation, Pause, Run, Started};

/// The names for each script that compiled code can originate. A lambda can carry one to any contract of a chain.
pub(super) type Offspring = Rc<RefCell<Vec<(Micheline, Vec<String>)>>>;

/// Each name with its component of a right comb. `halves` takes a pair apart.
pub(super) fn split<T>(names: &[String], comb: T, halves: impl Fn(T) -> Option<[T; 2]>) -> Option<Vec<(String, T)>> {
    let Some((last, firsts)) = names.split_last() else { return Some(Vec::new()) };
    let (mut parts, mut rest) = (Vec::new(), comb);
    for name in firsts {
        let [first, others] = halves(rest)?;
        parts.push((name.clone(), first));
        rest = others;
    }
    parts.push((last.clone(), rest));
    Some(parts)
}

pub(super) fn unnamed() -> Refusal {
    Refusal::Error("cannot tell which part of the storage is which variable".to_owned())
}

/// A contract, or its code or its machine, that does as the one inside does.
pub(super) struct Named<T> {
    pub inner: T,
    /// `None` for a contract that was written in Michelson.
    pub names: Option<Rc<[String]>>,
    pub offspring: Offspring,
}

impl<T> Named<T> {
    fn around<U>(&self, inner: U) -> Named<U> {
        Named { inner, names: self.names.clone(), offspring: self.offspring.clone() }
    }

    fn running<'p>(&self, started: Started<'p>) -> Started<'p> {
        Ok(started?.map(|run| Box::new(self.around(run)) as Box<dyn Run>))
    }

    /// Has the contracts that these operations originate named too. An operation that is listed twice stays one.
    fn passed_on(&self, operations: Vec<Rc<Operation>>) -> Vec<Rc<Operation>> {
        let mut copies = HashMap::new();
        let copy = |operation: &Rc<Operation>| {
            let Operation::Originate { address, code, delegate, amount, storage } = &**operation else {
                return operation.clone();
            };
            let named = || {
                let (script, offspring) = (code.script(), self.offspring.clone());
                let known = self.offspring.borrow();
                let names = known.iter().find(|(it, _)| Some(it) == script.as_ref()).map(|(_, names)| names[..].into());
                let code = Rc::new(Named { inner: code.clone(), names, offspring });
                let (address, delegate, storage) = (address.clone(), delegate.clone(), storage.clone());
                Rc::new(Operation::Originate { address, code, delegate, amount: *amount, storage })
            };
            copies.entry(Rc::as_ptr(operation)).or_insert_with(named).clone()
        };
        operations.iter().map(copy).collect()
    }
}

impl Code for Named<Rc<dyn Code>> {
    fn with_storage(&self, storage: &Micheline) -> Result<Rc<dyn Contract>, Refusal> {
        Ok(Rc::new(self.around(self.inner.with_storage(storage)?)))
    }
}

impl Contract for Named<Rc<dyn Contract>> {
    fn entrypoint(&self, name: &str) -> Option<Micheline> {
        self.inner.entrypoint(name)
    }

    fn view_types(&self, name: &str) -> Option<(Micheline, Micheline)> {
        self.inner.view_types(name)
    }

    fn call(&self, entrypoint: &str, argument: &Micheline, context: &Context) -> Started<'_> {
        self.running(self.inner.call(entrypoint, argument, context))
    }

    fn view(&self, name: &str, argument: &Micheline, context: &Context) -> Started<'_> {
        self.inner.view(name, argument, context)
    }

    fn storage(&self) -> Result<Vec<(String, Micheline)>, Refusal> {
        let mut storage = self.inner.storage()?;
        let Some(names) = &self.names else { return Ok(storage) };
        let halves = |pair| match pair {
            Micheline::Prim { args, .. } => args.try_into().ok(),
            _ => None,
        };
        storage.pop().and_then(|(_, whole)| split(names, whole, halves)).ok_or_else(unnamed)
    }
}

impl Run for Named<Box<dyn Run + '_>> {
    fn resume(
        &mut self,
        answer: Option<&Micheline>,
        fuel: &mut Fuel,
        observer: &mut dyn Observer,
    ) -> Result<Pause, Refusal> {
        Ok(match self.inner.resume(answer, fuel, observer)? {
            Pause::Committed(contract, operations) => {
                Pause::Committed(Rc::new(self.around(contract)), self.passed_on(operations))
            }
            other => other,
        })
    }
}
