//! Declaring, reading and setting variables.

use super::context::Parameters;
use super::declarations::identifier;
use super::typed::{Data, Home, Memory, Op, Operator, Term};
use super::{
    Context, Judged, Reading, Type, addresses, computation, each, extent, has_type, instructions, text, types,
};
use crate::dynamics::Value;
use crate::syntax::{Call, Collection, Form, Maths, Node};
use stepwright_kernel::{Span, judgements, limits};

judgements! {
    pub(super) fn variable(cx: &mut Context, call: Call, reading: Reading) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `local` declares a variable of one fixed type, for the rest of its level.
    #[manual("variables#variables", "variables#local-variable")]
    "variables.local.type": (Form::Local, [ty, name]) => {
        let ty = types::written(cx, ty)?;
        --- call.does(Op::Declare(local(cx, name, ty)?))
    }

    /// `global` declares a variable of one fixed type, for the rest of the program.
    #[manual("variables#variables", "variables#global-variable")]
    "variables.global.type": (Form::Global, [ty, name]) => { --- global(cx, call, ty, name, Home::Global)? }

    /// `external` declares a global whose first value comes from outside.
    #[manual("variables#external-variable")]
    "variables.external.type": (Form::External, [ty, name]) => { --- global(cx, call, ty, name, Home::External)? }

    /// `var` stands for a variable, or for the part of it that follows each `.`.
    #[manual("computations#variable-reference", "computations-basics#variable-reference")]
    "variables.var": (Form::Var, [name]), if let Some(word) = name.word() => { --- path(cx, word, name.span)? }

    /// `let` opens a level, and each of its names is a local for the later ones and for the result.
    #[manual("computations#temporary-variables", "computations-basics#temporary-variables")]
    "variables.let.type": (Form::Let, [bindings, result]), if let Some(bindings) = bindings.items() => {
        let (bindings, result) = cx.in_level(|cx| {
            Ok((each(bindings, |node| binding(cx, node))?, computation(cx, result, reading)?))
        })?;
        --- call.yields(result.ty.clone(), Op::Let(bindings, Box::new(result)))
    }

    /// `set!` gives a reference a value of its own type, since the type of a variable never changes.
    #[manual("variables#variables", "instructions#set-value")]
    "variables.set.type": (Form::Set, [target, value @ ..]), if !value.is_empty() => {
        let (target, ty) = addresses::reference(cx, target)?;
        require value.len() == 1 || ty.fits(&Type::Text), else "{}", call.usage();
        let value = text::phrase(cx, value, Reading::of(&ty))?;
        require value.ty.fits(&ty), else at value.span, "expected {ty}, the type of what is set, found {}", value.ty;
        --- call.applies(Operator::Memory(Memory::Set), [target, value], Type::Nothing)
    }

    /// `increment!` and `decrement!` add 1 or -1 to a number, in place.
    #[manual("compiler-names#instructions"; observed)]
    "variables.increment": (Form::Step(by), [target]) => {
        let (target, ty) = addresses::reference(cx, target)?;
        require ty.is_number(), else at target.span, "expected a number, found {ty}";
        let by = if ty.fits(&Type::Int) { Value::Int(by.into()) } else { Value::Float(by.into()) };
        --- call.does(Op::Update(Operator::Maths(Maths::Add), vec![Term::literal(target.span, ty, by), target]))
    }

    /// Each of these forms has the parts that the manual lists.
    #[manual("variables#local-variable", "instructions#set-value")]
    "variables.malformed": _ => { reject "{}", call.usage() }
}

judgements! {
    pub(super) fn local(cx: &mut Context, name: &Node, ty: Type) -> usize, match name, at name.span;

    /// A local may hide a global, but not another local, even one of an outer level.
    #[manual("variables#variables"; observed)]
    "variables.local.fresh": _ => {
        let word = identifier(cx, name)?;
        require cx.locals.get(word).is_none(), else "there is already a local `{word}` here";
        --- cx.declare(word, ty, name.span, Home::Local)
    }
}

judgements! {
    fn global(cx: &mut Context, call: Call, ty: &Node, name: &Node, home: Home) -> Term, match name, at call.node.span;

    /// A global is declared once, and outside every sequence.
    #[manual("variables#variables", "files#file-management")]
    "variables.global.fresh": _ => {
        require !cx.setting.in_sequence, else "`{}` cannot stand in a sequence; use `local`, or move it out", call.name;
        let (ty, word) = (types::written(cx, ty)?, identifier(cx, name)?);
        require !cx.globals.contains_key(word), else at name.span, "there is already a global `{word}`";
        cx.declare(word, ty, name.span, home);
        --- call.does(Op::Block(Vec::new()))
    }
}

judgements! {
    fn binding(cx: &mut Context, node: &Node) -> (usize, Term), match node, at node.span;

    /// A name of a `let` has the type of its value.
    #[manual("computations#temporary-variables")]
    "variables.let.binding": _ => {
        require let Some([name, value]) = node.items(), else "expected `(NAME VALUE)`";
        let value = computation(cx, value, Reading::Either)?;
        --- (local(cx, name, value.ty.clone())?, value)
    }
}

judgements! {
    fn name(cx: &mut Context, word: &str, span: Span) -> Term, match cx.variable(word), at span, shown as has_type;

    /// A name stands for the local in scope, which hides any global.
    #[manual("variables#variables")]
    "variables.name.local": Some(variable), if cx.locals.get(word).is_some() => {
        --- Term { span, ty: cx.type_of(variable), op: Op::Read(variable) }
    }

    /// Where no local has the name, it stands for the global.
    #[manual("variables#variables")]
    "variables.name.global": Some(variable) => { --- Term { span, ty: cx.type_of(variable), op: Op::Read(variable) } }

    /// A sequence or a lambda sees no local from outside it.
    #[manual("variables#variables")]
    "variables.name.outer": None, if cx.is_unseen_local(word) => {
        reject "`{word}` is a local of another context; pass it as an argument, or make it global"
    }

    /// A variable is known only after its declaration, and a local only within its level.
    #[manual("variables#variables")]
    "variables.name.unknown": None => { reject "no variable `{word}` is in scope here" }
}

judgements! {
    fn part(cx: &mut Context, whole: Term, key: &str) -> Term,
        match whole.ty.element().cloned(), at whole.span, shown as has_type;

    /// After a collection, `.` and a number stand for the member at that index.
    #[manual("computations-collections#access-constant-index")]
    "collections.index": Some(element) => {
        require let Ok(index) = key.parse::<i32>(), else "the index `{key}` of {} is not an integer", whole.ty;
        let index = Term::literal(whole.span, Type::Int, Value::Int(index.into()));
        --- Term::apply(whole.span, element, Operator::Collection(Collection::Access), [index, whole])
    }

    /// After a structure, `.` and a name stand for that field.
    #[manual("computations#structure-field-access", "computations-basics#structure-field-access")]
    "structures.dot": None => {
        require let Some((index, ty)) = whole.ty.field(key), else "{} has no field `{key}`", whole.ty;
        --- Term::apply(whole.span, ty, Operator::Data(Data::Field(index)), [whole])
    }
}

judgements! {
    pub(super) fn level(cx: &mut Context, nodes: &[Node], within: Span) -> Term, match nodes, at extent(nodes, within);

    /// A branch or the body of a loop is a level: it sees the locals around it, and its own end with it.
    #[manual("variables#variables", "instructions-conditionals#conditionals", "instructions-loops#loops")]
    "variables.level": _ => { --- cx.in_level(|cx| instructions::block(cx, nodes, within))? }
}

/// A name and the parts that follow it. A `.` looks through pointers.
pub(super) fn path(cx: &mut Context, word: &str, span: Span) -> Judged<Term> {
    limits::check_nesting(word.matches('.').count(), cx.program.file(span.file).1, span)?;
    let mut keys = word.split('.');
    let variable = name(cx, keys.next().unwrap_or(word), span)?;
    if let Op::Read(index) = variable.op {
        cx.note_variable(span, index);
    }
    keys.try_fold(variable, |whole, key| part(cx, whole.followed(), key))
}

pub(super) fn parameters(cx: &mut Context, parameters: &Parameters) -> Judged<Vec<usize>> {
    parameters.iter().map(|(name, ty)| local(cx, name, ty.clone())).collect()
}
