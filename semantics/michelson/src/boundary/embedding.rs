//! Pieces of Michelson for another language to hold: sequences of instructions, lambdas and data.
//!
//! Values and types come and go as Micheline, in the form that [`stepwright_tezos::chain`] describes.

use super::contract::{Execution, Goal, on_chain};
use super::{read, within};
use crate::data::{Block, Spelling, Stack, Type, Value};
use crate::statics::{Checker, Dialect};
use crate::syntax::{Node, Prim};
use std::rc::Rc;
use stepwright_kernel::{Observer, Refusal, Span};
use stepwright_tezos::Micheline;
use stepwright_tezos::chain::{Context, Lambda, Run};

/// Michelson to be judged, with the place that diagnostics and traces give for it.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// A text that starts where the span does.
    Text(&'a str, Span),
    /// A tree, all of which is at the span. The default span is nowhere.
    Tree(&'a Micheline, Span),
}

impl Source<'_> {
    pub(super) fn node(self) -> Result<Node, Refusal> {
        match self {
            Source::Text(text, origin) => Node::parse(text, origin),
            Source::Tree(tree, span) => Ok(Node::of(tree, span)),
        }
    }
}

/// Instructions that have been typed on a stack. Every stack here has its top first.
#[derive(Clone)]
pub struct Sequence {
    code: Block,
    takes: Stack,
    leaves: Stack,
}

impl Sequence {
    /// `SELF` has a meaning in it only if the type of a `parameter` is given, with its entrypoints.
    pub fn new(
        source: Source,
        stack: &[Micheline],
        parameter: Option<&Micheline>,
        dialect: Dialect,
        observer: &mut dyn Observer,
    ) -> Result<Sequence, Refusal> {
        let code = source.node()?;
        Checker::new(dialect).observed(observer, |checker| {
            let types = stack.iter().map(|ty| checker.ty(&Node::of(ty, code.span()))).collect::<Result<Vec<_>, _>>()?;
            let own = parameter.map(|ty| Node::of(ty, code.span()));
            let own = own.map(|written| checker.parameter(&written).map(|ty| (written, ty))).transpose()?;
            let takes = Stack::Empty.under_all(&types);
            let (code, leaves) = checker.code(&code, &takes, own)?;
            Ok(Sequence { code, takes, leaves })
        })
    }

    /// The types that it leaves, unless it always fails.
    pub fn leaves(&self) -> Option<Vec<Micheline>> {
        (self.leaves != Stack::Failed).then(|| self.leaves.types().map(Type::written).collect())
    }

    /// The run ends in `Pause::Returned`, with the stack as a sequence.
    pub fn start(&self, stack: &[Micheline], context: &Context) -> Result<Box<dyn Run>, Refusal> {
        if stack.len() != self.takes.types().count() {
            return Err(Refusal::Error(format!(
                "{} values are given for the stack {}",
                stack.len(),
                self.takes.brief(8)
            )));
        }
        let values = stack.iter().zip(self.takes.types()).map(|(value, ty)| read(value, ty, Dialect::Current));
        let mut values = within("the stack", values.collect::<Result<Vec<_>, _>>())?;
        values.reverse();
        Ok(Box::new(Execution::new(&self.code.clone().spliced(), values, context, on_chain(context), Goal::Stack)))
    }
}

/// Judges the code of a lambda, in braces or after `Lambda_rec`.
pub fn lambda(
    source: Source,
    (takes, gives): (&Micheline, &Micheline),
    dialect: Dialect,
    observer: &mut dyn Observer,
) -> Result<Rc<dyn Lambda>, Refusal> {
    let code = source.node()?;
    let ty = Node::apply(Prim::lambda, [takes, gives].map(|ty| Node::of(ty, code.span())), code.span());
    match Checker::new(dialect).observed(observer, |checker| checker.ty(&ty).and_then(|ty| checker.data(&code, &ty)))? {
        Value::Lambda(lambda) => Ok(lambda),
        _ => Err(Refusal::Error("a lambda was read as something else; this is a bug in Stepwright".to_owned())),
    }
}

/// The canonical form of data of a type. Data of another type is rejected.
pub fn check_data(data: &Micheline, ty: &Micheline, dialect: Dialect) -> Result<Micheline, Refusal> {
    let ty = Checker::new(dialect).ty(&Node::of(ty, Span::default()))?;
    read(data, &ty, dialect)?.written(Spelling::Canonical)
}
