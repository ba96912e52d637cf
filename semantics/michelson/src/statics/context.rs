//! The checker's state, and the judgements that the rest of the crate starts from.

use crate::Semantics;
use crate::data::{Block, Script, Stack, Type, Value, View};
use crate::syntax::{Head, Node, Prim};
use std::collections::BTreeMap;
use std::rc::Rc;
use stepwright_kernel::notation::Scoped;
use stepwright_kernel::{Derivation, Diagnostic, Int, Observer, Refusal, limits};
use stepwright_tezos::chain::Directory;

/// The most work that one judgement may take, in units of fuel. It bounds what macros and literals can cost.
const EFFORT: u64 = 30_000_000;

/// Which protocol's Michelson some code is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// What can be originated today.
    #[default]
    Current,
    /// What is on the chain already: it may use `SUB` on mutez and `TICKET_DEPRECATED`, and annotate freely.
    Legacy,
    /// Likewise, and `TICKET` is the instruction that is now called `TICKET_DEPRECATED`.
    BeforeLima,
}

/// The big maps that a unit test declares, by number, each with its type.
pub(crate) type BigMaps = BTreeMap<Int, (Type, Value)>;

#[derive(Default)]
pub(crate) struct Checker {
    pub derivation: Derivation,
    /// Γ
    pub(super) scope: Scope,
    pub dialect: Dialect,
    /// Without one, a contract that data names is taken to be there.
    pub directory: Option<Rc<dyn Directory>>,
    pub big_maps: BigMaps,
    /// The work that it may still do.
    pub effort: u64,
}

#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub place: Place,
    pub stack: Stack,
}

#[derive(Clone, Default)]
pub(crate) enum Place {
    /// The code of a script, with its parameter as that is written and as a type.
    Code(Node, Type),
    View,
    /// Data that a request gives.
    Request,
    #[default]
    Lambda,
}

impl Scoped for Checker {
    type Saved = Scope;

    fn save(&self) -> Scope {
        self.scope.clone()
    }

    fn restore(&mut self, saved: &Scope) {
        self.scope = saved.clone();
    }
}

impl Checker {
    pub fn new(dialect: Dialect) -> Checker {
        Checker { dialect, effort: EFFORT, ..Checker::default() }
    }

    /// The work that it has done, in units of fuel.
    pub fn spent(&self) -> u64 {
        EFFORT - self.effort
    }

    /// Shows the observer the derivation of what is judged, whether or not that holds.
    pub fn observed<T>(&mut self, observer: &mut dyn Observer, judge: impl FnOnce(&mut Checker) -> T) -> T {
        self.derivation = Derivation::for_observer(observer);
        let judged = judge(self);
        observer.derived(&self.derivation);
        judged
    }

    pub fn script(&mut self, sections: &Node) -> Result<Rc<Script>, Refusal> {
        Semantics::script(self, without_constants(sections)?).map(|(_, script)| script)
    }

    /// Types a sequence, or one instruction. `SELF` has a meaning in it if a parameter is given.
    pub fn code(&mut self, code: &Node, stack: &Stack, own: Option<(Node, Type)>) -> Result<(Block, Stack), Refusal> {
        self.scope.place = own.map_or(Place::Lambda, |(written, ty)| Place::Code(written, ty));
        let typed = Semantics::instruction(self, without_constants(&code.braced())?, stack)?;
        let (left, tree) = typed.ok_or_else(|| self.derivation.stuck("instruction"))?;
        Ok((tree.block(), left))
    }

    /// A view as a unit test declares it, whatever the name before its arguments.
    pub fn view(&mut self, written: &Node, storage: &Type) -> Result<View, Refusal> {
        let parts = without_constants(written)?.arguments();
        if !matches!(parts, [name, _, _, _] if name.text().is_some()) {
            return Err(Diagnostic::syntax(written.span(), "expected `View \"NAME\" TYPE TYPE { … }`").into());
        }
        self.scope.place = Place::View;
        Semantics::view(self, &Node::new(Head::Prim(Prim::view), parts.to_vec(), written.span()), storage)
    }

    pub fn ty(&mut self, written: &Node) -> Result<Type, Refusal> {
        Semantics::denotes(self, without_constants(written)?)
    }

    pub fn parameter(&mut self, written: &Node) -> Result<Type, Refusal> {
        Semantics::parameter(self, without_constants(written)?)
    }

    pub fn data(&mut self, written: &Node, ty: &Type) -> Result<Value, Refusal> {
        Semantics::data(self, without_constants(written)?, ty)
    }

    /// Data that a request gives, which has a few more spellings.
    pub fn requested(&mut self, written: &Node, ty: &Type) -> Result<Value, Refusal> {
        self.scope.place = Place::Request;
        self.data(written, ty)
    }

    pub(super) fn spend(&mut self, effort: u64) {
        self.effort = self.effort.saturating_sub(effort);
    }

    /// Every instruction, type and datum asks this, so the limit on work is checked here too.
    pub(super) fn is_legacy(&self) -> Result<bool, Refusal> {
        if self.effort == 0 {
            return Err(Refusal::Error(limits::passed("the work of typing, in units of fuel,", EFFORT)));
        }
        Ok(self.dialect != Dialect::Current)
    }

    /// An instruction with a number may go that deep into the stack.
    pub(super) fn spend_on_instruction(&mut self, instruction: &Node) {
        let depth = instruction.arguments().first().and_then(Node::count).unwrap_or(0);
        self.spend(16 + depth.min(2048) as u64)
    }

    /// Reading a key or a point checks that it is on its curve.
    pub(super) fn spend_on_data(&mut self, ty: &Type) {
        self.spend(match ty.parts().0 {
            Prim::bls12_381_g1 | Prim::bls12_381_g2 => 10_000,
            Prim::key | Prim::signature => 2_000,
            Prim::address | Prim::contract | Prim::key_hash | Prim::chain_id => 50,
            _ => 8,
        })
    }
}

fn without_constants(node: &Node) -> Result<&Node, Refusal> {
    match node.find(&|part| part.primitive() == Some(Prim::constant)) {
        Some(constant) => Err(Refusal::Unsupported(format!("global constants, such as `{}`", constant.brief()))),
        None => Ok(node),
    }
}
