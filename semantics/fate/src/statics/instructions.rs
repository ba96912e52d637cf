//! Instructions side by side, and the texts among them.

use super::notations::{extension, use_extension};
use super::typed::{Flow, Op, Operator, Term, Text};
use super::{Context, Judged, Type, built_in, extent, has_type, text, types};
use crate::syntax::{Call, Form, Node, Role};
use stepwright_kernel::{Refusal, Span, judgements, limits};

judgements! {
    /// Judges one instruction that has no chapter of its own, or one text.
    fn instruction(cx: &mut Context, nodes: &[Node]) -> Term,
        match Call::of(&nodes[0]), at extent(nodes, nodes[0].span), shown as has_type;

    /// A list of instructions opens no level: what it declares is still in scope after it.
    #[manual("instructions#instruction-list", "variables#variables")]
    "instructions.list.type": None, if let Some(items) = nodes[0].group() => { --- block(cx, items, nodes[0].span)? }

    /// A choice is an option, or a conditional, a `for_each` or a list of choices.
    #[manual("instructions-player_choices#choice-prompt")]
    "choices.not_a_choice": _, if cx.setting.offering.is_some() => {
        reject "expected `(option TEXT INSTRUCTION...)`, or a conditional or a `for_each` of options"
    }

    /// Types, sequences, effects and extensions are declared, and files are loaded, only at the top level of a file.
    #[manual("index#fate-language", "files#file-management"; observed)]
    "files.top_level": Some(Call { role: Role::Declaration, name, .. }) => {
        reject "`{name}` stands only at the top level of a file"
    }

    /// An extra instruction takes the operands that its declaration lists.
    #[manual("extensions#extensions")]
    "extensions.instruction.use": None,
        if let Some(call) = extension(cx, &nodes[0]).filter(|call| call.0 == Type::Nothing) => {
        --- use_extension(cx, &nodes[0], call)?
    }

    /// Words and computations that stand together among instructions are one text, to be displayed.
    #[manual("instructions#instructions", "sequences#sequences-and-procedures")]
    "instructions.display.type": _ => {
        let text = text::paragraph(cx, nodes, nodes[0].span)?;
        --- Term::apply(text.span, Type::Nothing, Operator::Text(Text::Display), [text])
    }
}

judgements! {
    pub(super) fn basic(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `assert!` takes a Boolean and a text.
    #[manual("instructions#assert")]
    "instructions.assert.type": (Form::Assert, [test, message @ ..]) => {
        let test = types::expect(cx, test, &Type::Bool)?;
        --- call.does(Op::Assert(Box::new((test, text::paragraph(cx, message, call.node.span)?))))
    }

    /// `end!` can stand wherever an instruction can.
    #[manual("instructions#end")]
    "instructions.end.type": (Form::End, []) => { --- call.applies(Operator::Flow(Flow::End), [], Type::Nothing) }

    /// `assert!` needs a Boolean, and `end!` takes nothing.
    #[manual("instructions#instructions")]
    "instructions.malformed": _ => { reject "{}", call.usage() }
}

pub(super) fn block(cx: &mut Context, nodes: &[Node], within: Span) -> Judged<Term> {
    Ok(match <[Term; 1]>::try_from(in_turn(cx, nodes)?) {
        Ok([only]) => only,
        Err(terms) => Term::instruction(extent(nodes, within), Op::Block(terms)),
    })
}

/// Judges instructions in order, and leaves out those that do nothing when run, such as `global`.
pub(super) fn in_turn(cx: &mut Context, mut nodes: &[Node]) -> Judged<Vec<Term>> {
    let mut terms = Vec::new();
    while let Some(first) = nodes.first() {
        let length =
            if starts_text(cx, first) { nodes.iter().take_while(|node| continues_text(cx, node)).count() } else { 1 };
        let (run, rest) = nodes.split_at(length);
        nodes = rest;
        cx.note_instruction(run);
        let term = match Call::of(first) {
            Some(Call { form: Form::For, .. }) if cx.setting.offering.is_some() => {
                return Err(Refusal::Unsupported("the manual does not describe `for` among choices".to_owned()));
            }
            Some(call) if is_built_in(cx, call) => built_in(cx, call)?,
            _ => instruction(cx, run)?,
        };
        if !matches!(&term.op, Op::Block(inner) if inner.is_empty()) {
            terms.push(term);
        }
    }
    Ok(terms)
}

fn is_built_in(cx: &Context, call: Call) -> bool {
    let is_choice = matches!(call.form, Form::Option | Form::If | Form::ForEach);
    call.role == Role::Conditional || (call.role == Role::Instruction && (is_choice || cx.setting.offering.is_none()))
}

fn starts_text(cx: &Context, node: &Node) -> bool {
    match Call::of(node) {
        Some(call) => call.role == Role::Computation,
        None => node.group().is_none() && extension(cx, node).is_none_or(|(result, ..)| result != Type::Nothing),
    }
}

/// A list or a conditional goes on with a text if it holds no instruction, and has a value whatever happens.
fn continues_text(cx: &Context, node: &Node) -> bool {
    let all = |nodes: &[Node]| limits::with_stack(|| nodes.iter().all(|node| continues_text(cx, node)));
    let arm = |arm: &Node| matches!(arm.items(), Some([_, value @ ..]) if !value.is_empty() && all(value));
    let is_true = |node: &Node| Call::of(node).is_some_and(|call| call.form == Form::Truth(true));
    match Call::of(node).map(|call| (call.form, call.operands)) {
        Some((Form::IfElse, [_, branches @ ..])) => all(branches),
        Some((Form::Switch, [_, arms @ .., default])) => arms.iter().all(arm) && all(std::slice::from_ref(default)),
        Some((Form::Cond, arms @ [.., last])) => {
            arms.iter().all(arm) && last.items().is_some_and(|items| is_true(&items[0]))
        }
        _ => node.group().map_or_else(|| starts_text(cx, node), |items| !items.is_empty() && all(items)),
    }
}
