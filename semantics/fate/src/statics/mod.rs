//! The typing and scoping judgements, a file for each chapter of the manual.

mod addresses;
mod bools;
mod choices;
mod collections;
mod conditionals;
mod context;
mod declarations;
mod files;
mod instructions;
mod lambdas;
mod loops;
mod maths;
mod notations;
mod sequences;
mod structures;
mod survey;
mod text;
mod traversals;
mod ty;
pub(crate) mod typed;
mod types;
mod updates;
mod variables;

pub(crate) use files::imports;
pub(crate) use survey::Survey;
pub(crate) use ty::{Kind, Structure, Type};

use crate::syntax::{Call, Form, Node, Role};
use context::Context;
use stepwright_kernel::laws::Notes;
use stepwright_kernel::{Derivation, Observer, Program, Refusal, Span, limits};
use typed::{Operator, Script, Term};

type Judged<T> = Result<T, Refusal>;

pub(crate) fn judge(program: &Program, observer: &mut dyn Observer) -> Judged<Script> {
    limits::check_size(program)?;
    let mut cx = Context::new(program, Derivation::new(observer.wants_conclusions()));
    let main = files::script(&mut cx);
    observer.derived(&cx.derivation);
    Ok(Script { main: main?, ..cx.script })
}

/// Judges a program, and tells what was found at each place in it.
pub(crate) fn survey(program: &Program) -> Judged<Survey> {
    limits::check_size(program)?;
    let mut cx = Context::new(program, Derivation::new(false));
    cx.survey = Some(Survey { notes: Notes::kept(), ..Survey::default() });
    files::script(&mut cx).map(|_| cx.survey.unwrap_or_default())
}

/// What a bare word that is no number stands for.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    String,
    Variable,
    /// A variable if there is one of that name.
    Either,
}

impl Reading {
    fn of(wanted: &Type) -> Reading {
        if wanted.fits(&Type::Text) { Reading::String } else { Reading::Variable }
    }
}

/// Hands a computation to the judgement of its chapter.
fn computation(cx: &mut Context, node: &Node, reading: Reading) -> Judged<Term> {
    let term = match Call::of(node) {
        Some(call) if call.role == Role::Conditional => conditionals::selection(cx, call, reading),
        Some(call) if call.role == Role::Computation => match call.form {
            Form::Var | Form::Let => variables::variable(cx, call, reading),
            Form::At | Form::Ptr => addresses::address(cx, call),
            Form::Cast | Form::Default => types::conversion(cx, call),
            Form::Cons | Form::Half(_) => structures::pair(cx, call),
            Form::Field | Form::SetFields => structures::structure(cx, call),
            Form::Truth(_) | Form::Connective(_) | Form::Logic(_) => bools::logic(cx, call),
            Form::Maths(operator) => maths::arithmetic(cx, call, operator),
            Form::Lambda | Form::Eval | Form::Partial => lambdas::lambda(cx, call),
            Form::Collection(_) | Form::Walk(_) | Form::IndexedWalk(_) => on_collections(cx, call),
            Form::Sequence => sequences::sequence(cx, call),
            _ => text::text(cx, call),
        },
        _ => notations::notation(cx, node, reading),
    }?;
    term.ty.size()?;
    cx.note_computation(node, &term);
    Ok(term)
}

fn on_collections(cx: &mut Context, call: Call) -> Judged<Term> {
    match call.form {
        Form::Collection(operator) => collections::collection(cx, call, operator),
        _ => traversals::traversal(cx, call),
    }
}

/// Hands a built-in instruction to the judgement of its chapter.
fn built_in(cx: &mut Context, call: Call) -> Judged<Term> {
    match call.form {
        Form::Local | Form::Global | Form::External | Form::Set | Form::Step(_) => {
            variables::variable(cx, call, Reading::Either)
        }
        Form::Allocate | Form::Free => addresses::address(cx, call),
        Form::SetFields => structures::structure(cx, call),
        Form::Collection(_) | Form::Walk(_) | Form::IndexedWalk(_) => updates::update(cx, call),
        Form::If | Form::IfElse | Form::Cond | Form::Switch => conditionals::conditional(cx, call),
        Form::While | Form::DoWhile | Form::For | Form::ForEach | Form::Break => loops::repetition(cx, call),
        Form::Choice | Form::Option | Form::Prompt(_) => choices::choice(cx, call),
        Form::Visit | Form::Jump | Form::Done => sequences::sequence(cx, call),
        _ => instructions::basic(cx, call),
    }
}

/// Judges each of some nodes in turn.
fn each<'n, T>(nodes: &'n [Node], judge: impl FnMut(&'n Node) -> Judged<T>) -> Judged<Vec<T>> {
    nodes.iter().map(judge).collect()
}

/// From the first node to the last, or `otherwise` if there is none.
fn extent(nodes: &[Node], otherwise: Span) -> Span {
    nodes.first().zip(nodes.last()).map_or(otherwise, |(first, last)| first.span.to(last.span))
}

/// How a derivation shows a term.
fn has_type(term: &Term) -> String {
    format!(": {}", term.ty)
}

impl Call<'_> {
    fn yields(self, ty: Type, op: typed::Op) -> Term {
        Term { span: self.node.span, ty, op }
    }

    fn does(self, op: typed::Op) -> Term {
        Term::instruction(self.node.span, op)
    }

    fn applies(self, operator: Operator, operands: impl IntoIterator<Item = Term>, ty: Type) -> Term {
        Term::apply(self.node.span, ty, operator, operands)
    }
}
