//! Pieces of Michelson for another language to hold: sequences of instructions, lambdas and data.
//!
//! Values and types come and go as Micheline, in the form that [`stepwright_tezos::chain`] describes.

use super::contract::{Checked, Execution, Goal, on_chain};
use super::{read, within};
use crate::data::{Block, Function, Spelling, Stack, Type, Value};
use crate::statics::{Checker, Dialect};
use crate::syntax::{Node, Prim};
use std::collections::BTreeMap;
use std::rc::Rc;
use stepwright_kernel::{Observer, Refusal, Span};
use stepwright_tezos::Micheline;
use stepwright_tezos::chain::{Context, Lambda, Opaque, Run};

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

/// Judges the code of a lambda, in braces or after `Lambda_rec`. Also gives the fuel that this is worth.
pub fn lambda(
    source: Source,
    (takes, gives): (&Micheline, &Micheline),
    dialect: Dialect,
    observer: &mut dyn Observer,
) -> (Result<Rc<dyn Lambda>, Refusal>, u64) {
    let mut checker = Checker::new(dialect);
    let allowed = checker.effort;
    let judged = source.node().and_then(|code| {
        let ty = Node::apply(Prim::lambda, [takes, gives].map(|ty| Node::of(ty, code.span())), code.span());
        checker.observed(observer, |checker| checker.ty(&ty).and_then(|ty| checker.data(&code, &ty)))
    });
    let lambda = judged.and_then(|value| match value {
        Value::Lambda(lambda) => Ok(lambda as _),
        _ => Err(Refusal::Error("a lambda was read as something else; this is a bug in Stepwright".to_owned())),
    });
    (lambda, allowed - checker.effort)
}

/// What `APPLY` makes of a lambda of this type, and the first half of its argument.
pub fn applied(lambda: Rc<dyn Lambda>, ty: &Micheline, first: &Micheline) -> Result<Rc<dyn Lambda>, Refusal> {
    let ty = Checker::new(Dialect::Current).ty(&Node::of(ty, Span::default()))?;
    let half = ty.parts().1.first().and_then(|takes| takes.parts().1.first());
    let half = half.ok_or_else(|| Refusal::Error(format!("a {} cannot be applied", ty.brief())))?;
    let lambda = read(&Micheline::Opaque(Opaque::Lambda(lambda)), &ty, Dialect::Current)?;
    Ok(Rc::new(Function::Applied(half.clone(), read(first, half, Dialect::Current)?, lambda)))
}

/// The code that `PACK` writes for a lambda of this type, or why there is none.
pub fn packed_code(lambda: Rc<dyn Lambda>, ty: &Micheline) -> Result<Micheline, Refusal> {
    let ty = Checker::new(Dialect::Current).ty(&Node::of(ty, Span::default()))?;
    read(&Micheline::Opaque(Opaque::Lambda(lambda)), &ty, Dialect::Current)?.written(Spelling::Optimized)
}

/// Judges a script that another program holds, where its indentation does not matter.
pub fn script(source: Source, dialect: Dialect, observer: &mut dyn Observer) -> Result<Checked, Refusal> {
    Checked::judge(&source.node()?, dialect, observer)
}

/// What a script declares, with its types as they are written. Nothing in it has been judged.
pub struct Outline {
    /// By name, with `default` among them.
    pub entrypoints: BTreeMap<String, Micheline>,
    /// By name, what each takes and gives.
    pub views: BTreeMap<String, (Micheline, Micheline)>,
    pub storage: Micheline,
}

impl Outline {
    /// `None` unless it has a parameter and a storage.
    pub fn of(script: &Micheline) -> Option<Outline> {
        let script = Some(Node::of(script, Span::default())).filter(Node::is_sequence)?;
        let sections = |name| script.arguments().iter().filter(move |it| it.primitive() == Some(name));
        let type_in = |name| sections(name).next()?.arguments().first();
        let mut branches = vec![type_in(Prim::parameter)?];
        let mut entrypoints = BTreeMap::from([("default".to_owned(), branches[0].written())]);
        while let Some(branch) = branches.pop() {
            entrypoints.extend(branch.label().map(|name| (name.to_owned(), branch.written())));
            branches.extend(branch.arguments().iter().filter(|_| branch.primitive() == Some(Prim::or)));
        }
        let view = |section: &Node| match section.arguments() {
            [name, takes, gives, _] => Some((name.text()?.to_string(), (takes.written(), gives.written()))),
            _ => None,
        };
        let views = sections(Prim::view).map(view).collect::<Option<_>>()?;
        Some(Outline { entrypoints, views, storage: type_in(Prim::storage)?.written() })
    }
}

/// The canonical form of data of a type. Data of another type is rejected.
pub fn check_data(data: &Micheline, ty: &Micheline, dialect: Dialect) -> Result<Micheline, Refusal> {
    let ty = Checker::new(dialect).ty(&Node::of(ty, Span::default()))?;
    read(data, &ty, dialect)?.written(Spelling::Canonical)
}
