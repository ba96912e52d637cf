//! What a rejection depends on, and how to judge a script past it.

use super::fragments::declared;
use crate::syntax::{Call, Form, Node, parse, spelt_like};
use stepwright_kernel::examples::{Blame, Cause, Mend, covers};
use stepwright_kernel::{Diagnostic, Span};

pub(super) fn blame(draft: &str, rejection: &Diagnostic) -> Blame {
    let mut words = draft[rejection.span.range()].split(|it: char| it.is_whitespace() || "()".contains(it));
    let mut next_word = || words.find(|word| !word.is_empty()).unwrap_or_default().to_owned();
    let name = next_word();
    let variable = name.split('.').next().unwrap_or_default().to_owned();
    let has = |forms: &[Form]| {
        let nodes = parse(0, draft).unwrap_or_default();
        super::descendants(&nodes).into_iter().filter_map(Call::of).any(|call| forms.contains(&call.form))
    };
    match rejection.rule.map_or("", |rule| rule.id) {
        "notations.unknown" | "notations.unknown.instruction" if spelt_like(&name).is_some() => Blame::Certain,
        "notations.unknown" | "notations.unknown.instruction" | "sequences.name" => Blame::Undeclared(name),
        "files.missing" => Blame::Undeclared(next_word()),
        "variables.name.unknown" | "variables.name.outer" => Blame::Unseen(variable),
        "types.named" | "text.effect.type" if rejection.check == Some(0) => Blame::Undeclared(name),
        "choices.event.type" if rejection.check == Some(1) => Blame::Undeclared(name),
        "variables.local.fresh" | "variables.global.again" => Blame::Redeclared(name),
        "loops.break.type" if !has(&[Form::While, Form::DoWhile, Form::For, Form::ForEach, Form::DefineSequence]) => {
            Blame::Surroundings
        }
        "choices.option.type" | "choices.event.type" if !has(&[Form::Choice]) => Blame::Surroundings,
        _ => Blame::Typing,
    }
}

pub(super) fn cause(rejection: &Diagnostic) -> Option<Cause> {
    Some(match rejection.rule?.id {
        "variables.name.unknown" | "variables.name.outer" | "sequences.name" => Cause::Undeclared,
        "variables.local.fresh" | "variables.global.again" => Cause::Redeclared,
        "variables.set.type" | "types.fit" | "maths.operands" | "maths.integers" | "bools.operands" => Cause::Mismatch,
        _ => return None,
    })
}

/// Takes out the innermost instruction or condition that is at fault.
pub(super) fn mend(nodes: &[Node], at: Span, blame: &Blame) -> Option<Mend> {
    let at_fault = |nodes: &'_ [Node]| nodes.iter().position(|node| covers(node.span, at));
    let mut node = &nodes[at_fault(nodes)?];
    loop {
        let (test, inner) = parts(node, at);
        if let Some(test) = test.filter(|test| covers(test.span, at)) {
            return Some(Mend::new(test.span, "(true)"));
        }
        match at_fault(inner) {
            Some(index) => node = &inner[index],
            None => break,
        }
    }
    let lost = if matches!(blame, Blame::Redeclared(_)) { Vec::new() } else { declared(node) };
    Some(Mend::new(node.span, "( )").obscuring(lost))
}

/// The condition of a node, and the instructions in it that may be at fault.
fn parts(node: &Node, at: Span) -> (Option<&Node>, &[Node]) {
    let Some(call) = Call::of(node) else { return (None, node.group().unwrap_or_default()) };
    match (call.form, call.operands) {
        (Form::If | Form::IfElse | Form::While | Form::DoWhile, [test, body @ ..]) => (Some(test), body),
        (Form::For, all @ [_, test, ..]) => (Some(test), all),
        (Form::DefineSequence | Form::DefineInstruction | Form::ForEach, [_, _, body @ ..])
        | (Form::Option | Form::Event, [_, body @ ..]) => (None, body),
        (Form::Choice, choices) => {
            let is_option =
                |choice: &&Node| Call::of(choice).is_some_and(|call| matches!(call.form, Form::Option | Form::Event));
            choices.iter().filter(is_option).find(|it| covers(it.span, at)).map_or((None, &[]), |it| parts(it, at))
        }
        (Form::Cond, arms) => match arms.iter().find(|arm| covers(arm.span, at)).and_then(Node::items) {
            Some([test, body @ ..]) => (Some(test), body),
            _ => (None, &[]),
        },
        _ => (None, &[]),
    }
}
