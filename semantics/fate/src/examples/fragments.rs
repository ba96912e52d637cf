//! Tells instructions from computations and types, and cuts them into pieces.

use super::descendants;
use crate::statics::Type;
use crate::syntax::{Call, Form, Node, Role, parse};
use std::ops::Range;
use stepwright_kernel::Refusal;
use stepwright_kernel::examples::{Excerpt, Fragment, Piece, Place, SHOWN, Shape};

pub(super) fn read(code: &Excerpt) -> Result<Fragment, Refusal> {
    let nodes = parse(0, code)?;
    let all = |test: fn(&Node) -> bool| !nodes.is_empty() && nodes.iter().all(test);
    let is_program = nodes.first().and_then(Call::of).is_some_and(|call| call.form == Form::Version);
    let shape = match () {
        _ if is_program => Shape::Program,
        _ if all(|node| node.items().is_some() && is_type(node)) => Shape::Type,
        _ if all(is_computation) => Shape::Expression,
        _ if all(is_global) => Shape::Declarations,
        _ => Shape::Instructions,
    };
    let is_text = |node: &Node| node.word().is_some() || is_computation(node);
    let runs = nodes[usize::from(is_program)..].chunk_by(|a, b| shape != Shape::Expression && is_text(a) && is_text(b));
    let piece = |(number, run): (usize, &[Node])| {
        let text = code.part(run[0].span.to(run[run.len() - 1].span).range());
        let text = match shape {
            Shape::Type => text.between("(local ", &format!(" {SHOWN}{number})")),
            // Not every value can be displayed.
            Shape::Expression => text.between(&format!("(let (({SHOWN}{number} "), ")) (newline))"),
            _ => text,
        };
        let place = if is_global(&run[0]) { Place::Global } else { Place::Local };
        Piece { place, declares: declared(&run[0]), text }
    };
    let runs: Vec<&[Node]> = if shape == Shape::Type { nodes.chunks(1).collect() } else { runs.collect() };
    let binds = descendants(&nodes).into_iter().flat_map(bound).collect();
    Ok(Fragment { shape, pieces: runs.into_iter().enumerate().map(piece).collect(), binds })
}

fn is_global(node: &Node) -> bool {
    Call::of(node).is_some_and(|call| call.role == Role::Declaration)
}

/// `ptr`, `set`, `cons`, `lambda` and `sequence` are operators too.
fn is_type(node: &Node) -> bool {
    let mut first = node;
    loop {
        first = match first.operator() {
            Some(("list" | "set", [_])) => return true,
            Some(("sequence" | "seq", [name])) if name.word().is_some() => name,
            Some(("sequence" | "seq", _)) => return true,
            Some(("ptr", [inner]) | ("cons" | "lambda", [inner, _])) => inner,
            _ => return first.word().and_then(Type::primitive).is_some(),
        };
    }
}

/// A conditional is one if it holds no instruction.
fn is_computation(node: &Node) -> bool {
    let roles = || descendants(std::slice::from_ref(node)).into_iter().filter_map(Call::of).map(|call| call.role);
    match Call::of(node).map(|call| call.role) {
        Some(Role::Conditional) => roles().all(|role| role != Role::Instruction),
        role => role == Some(Role::Computation),
    }
}

fn words<'n>(nodes: impl IntoIterator<Item = &'n Node>) -> Vec<String> {
    nodes.into_iter().filter_map(Node::word).map(str::to_owned).collect()
}

/// The names that a node declares for what follows it.
pub(super) fn declared(node: &Node) -> Vec<String> {
    let (mut names, mut pending) = (Vec::new(), vec![node]);
    while let Some(node) = pending.pop() {
        pending.extend(node.group().unwrap_or_default());
        let Some(call) = Call::of(node) else { continue };
        names.extend(words(match call.form {
            Form::Local | Form::Global | Form::External | Form::DeclareAlias | Form::ExtraComputation => {
                call.operands.get(1)
            }
            Form::Version | Form::Require | Form::Include | Form::RequireExtension => None,
            _ => call.operands.first().filter(|_| call.role == Role::Declaration),
        }));
    }
    names
}

/// The names that a node declares, for what follows it or for what is in it.
fn bound(node: &Node) -> Vec<String> {
    let column =
        |list: &Node, index| words(list.items().unwrap_or_default().iter().filter_map(|it| it.items()?.get(index)));
    let Some(call) = Call::of(node) else { return Vec::new() };
    let inner = match (call.form, call.operands) {
        (Form::DefineSequence | Form::DefineInstruction | Form::DefineComputation, [_, parameters, ..])
        | (Form::Lambda, [parameters, ..]) => column(parameters, 1),
        (Form::Let, [bindings, ..]) => column(bindings, 0),
        (Form::ForEach, [_, name, ..]) => words([name]),
        _ => Vec::new(),
    };
    [declared(node), inner].concat()
}

/// The instruction that ends at an offset.
pub(super) fn instruction_before(draft: &str, at: usize) -> Option<Range<usize>> {
    let nodes = parse(0, draft).ok()?;
    let mut calls = descendants(&nodes).into_iter().filter_map(Call::of);
    let last = calls.find(|call| call.role == Role::Instruction && call.node.span.range().end == at)?;
    Some(last.node.span.range())
}
