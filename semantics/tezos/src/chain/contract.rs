//! All that the chain knows of a contract, whatever its language.
//!
//! Values cross as [`Micheline`] in the protocol's canonical form, in which each lambda and each operation is an
//! [`Opaque`] leaf. Only what a request gives may have another spelling, or a lambda as its code. Types are in the form
//! that [`plain_type`](crate::plain_type) gives.
//!
//! No contract calls the chain. Its machine pauses with a question, and the chain resumes it with the answer, so views
//! and lambdas nest to any depth without recursion.

use super::Operation;
use crate::{Id, Micheline};
use std::any::Any;
use std::fmt;
use std::rc::Rc;
use stepwright_kernel::{Fuel, Int, Map, Observer, Refusal};

/// Code with its storage. It never changes: a call gives another, and so a step is undone by keeping the old one.
pub trait Contract {
    /// The type that an entrypoint takes. Unless one has that name, `default` takes the whole parameter.
    fn entrypoint(&self, name: &str) -> Option<Micheline>;

    /// The types that a view takes and gives.
    fn view_types(&self, name: &str) -> Option<(Micheline, Micheline)>;

    /// Starts an entrypoint that it has. The run ends in [`Pause::Committed`].
    fn call(&self, entrypoint: &str, argument: &Micheline, context: &Context) -> Started<'_>;

    /// Starts a view that it has. The run ends in [`Pause::Returned`].
    fn view(&self, name: &str, argument: &Micheline, context: &Context) -> Started<'_>;

    /// The storage, by the keys that the protocol gives it.
    fn storage(&self) -> Result<Vec<(String, Micheline)>, Refusal>;
}

/// What a contract originates. It is judged only if the operation is applied.
pub trait Code {
    fn with_storage(&self, storage: &Micheline) -> Result<Rc<dyn Contract>, Refusal>;

    /// Its Michelson script as that was written, if it has one.
    fn script(&self) -> Option<Micheline> {
        None
    }
}

/// A lambda outside the contract that made it. Its own language may take it back, through [`Any`].
pub trait Lambda: Any {
    /// Starts it, in the context of the contract that executes it. The run ends in [`Pause::Returned`].
    fn execute(&self, argument: &Micheline, context: &Context) -> Started<'_>;

    /// Its Michelson code as `PACK` writes it, if it has any.
    fn code(&self) -> Option<Micheline>;
}

/// A machine that has taken no step yet, or `None` if the argument is not a value of the type that it takes.
pub type Started<'p> = Result<Option<Box<dyn Run + 'p>>, Refusal>;

/// The machine of an entrypoint, a view or a lambda.
pub trait Run {
    /// Drives it until it ends or asks, on the step's fuel. It is given an answer exactly if it last asked.
    fn resume(
        &mut self,
        answer: Option<&Micheline>,
        fuel: &mut Fuel,
        observer: &mut dyn Observer,
    ) -> Result<Pause, Refusal>;
}

/// Why a machine has stopped.
#[derive(Clone)]
pub enum Pause {
    /// An entrypoint is done, and leaves the contract with its new storage, and these operations.
    Committed(Rc<dyn Contract>, Vec<Rc<Operation>>),
    /// A view or a lambda is done.
    Returned(Micheline),
    Failed(Micheline),
    Overflow,
    OutOfFuel,
    /// It asks for a view, perhaps its own. The answer is `Some` result, or `None`.
    Views(Rc<ViewCall>),
    /// It asks for the result of a lambda that it cannot run itself, on this argument.
    Executes(Rc<dyn Lambda>, Micheline),
}

#[derive(Debug)]
pub struct ViewCall {
    /// An entrypoint on it is ignored.
    pub address: Rc<Id>,
    pub name: String,
    pub argument: Micheline,
    /// The types that the caller states.
    pub takes: Micheline,
    pub gives: Micheline,
}

/// What running code sees of the chain. Amounts are in mutez.
#[derive(Clone)]
pub struct Context {
    pub sender: Rc<Id>,
    pub source: Rc<Id>,
    pub self_address: Rc<Id>,
    pub amount: i64,
    pub balance: i64,
    pub now: Int,
    pub level: Int,
    pub chain_id: Rc<Id>,
    pub min_block_time: Int,
    pub total_voting_power: Int,
    pub directory: Rc<dyn Directory>,
}

/// What running code learns without pausing.
pub trait Directory {
    /// Whether an address, written without `%`, has an entrypoint of this name and type. That goes for implicit
    /// accounts, and for the running contract, too.
    fn takes(&self, account: &str, entrypoint: &str, ty: &Micheline) -> bool;

    /// The address of a contract that is still to be originated: another one each time.
    fn fresh_address(&self) -> Rc<Id>;

    /// The number that the chain's registry gives an address, which is written without `%`. With `register`, one that
    /// has none gets the next. A directory without a [`Registry`] gives none.
    fn address_index(&self, _account: &str, _register: bool) -> Option<usize> {
        None
    }
}

/// The addresses that `INDEX_ADDRESS` has numbered. It starts with the account whose hash is all zeros.
#[derive(Clone)]
pub struct Registry(Map<String, usize>);

impl Default for Registry {
    fn default() -> Registry {
        Registry(Map::unit("tz1Ke2h7sDdakHJQh8WX4Z372du1KChsksyU".to_owned(), 0))
    }
}

impl Registry {
    /// What [`Directory::address_index`] gives.
    pub fn index(&mut self, account: &str, register: bool) -> Option<usize> {
        if register && !self.0.contains_key(account) {
            self.0.insert(account.to_owned(), self.0.len());
        }
        self.0.get(account).copied()
    }
}

/// A value that data cannot spell. It is equal to itself alone.
#[derive(Clone)]
pub enum Opaque {
    Lambda(Rc<dyn Lambda>),
    /// Only the argument or the result of a lambda has one.
    Operation(Rc<Operation>),
}

impl Opaque {
    /// The primitive that stands for it in JSON and in text.
    pub fn name(&self) -> &'static str {
        match self {
            Opaque::Lambda(_) => "Lambda",
            Opaque::Operation(_) => "Operation",
        }
    }
}

impl PartialEq for Opaque {
    fn eq(&self, other: &Opaque) -> bool {
        match (self, other) {
            (Opaque::Lambda(a), Opaque::Lambda(b)) => Rc::ptr_eq(a, b),
            (Opaque::Operation(a), Opaque::Operation(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Eq for Opaque {}

impl fmt::Debug for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for dyn Lambda {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Lambda")
    }
}

impl fmt::Debug for dyn Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Code")
    }
}
