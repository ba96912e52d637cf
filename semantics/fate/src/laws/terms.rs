//! A file as a term, with what the checker found in it.

use crate::statics::Survey;
use crate::syntax::{Call, Form, Node, Shape, escape};
use stepwright_kernel::laws::Term;
use stepwright_kernel::limits::with_stack;

/// A bare word of an included file can name a local of this one, so what such words are bound to is the file's type.
pub(super) fn file(survey: &Survey, nodes: &[Node]) -> Term {
    let included = survey.names.iter().filter(|((file, _), _)| *file != 0);
    Term::node("_", [instructions(survey, nodes)]).typed(Some(format!("{:?}", Vec::from_iter(included))))
}

/// A text that is displayed is one instruction, however many words and computations it has.
pub(super) fn instructions(survey: &Survey, mut nodes: &[Node]) -> Term {
    let mut items = Vec::new();
    while let Some(first) = nodes.first() {
        let length = survey.texts.get(&first.span).copied().unwrap_or(1).min(nodes.len());
        let (text, rest) = nodes.split_at(length);
        let item = if length == 1 { instruction(survey, first) } else { Term::new(&holes(text), each(survey, text)) };
        // Instructions that touch must still do so, and no law is about such a pair.
        match items.pop_if(|_| !first.spaced) {
            Some(before) => items.push(Term::node("__", [before, item])),
            None => items.push(item),
        }
        nodes = rest;
    }
    Term::sequence(&items)
}

fn instruction(survey: &Survey, node: &Node) -> Term {
    match node.group() {
        Some(items @ [_, ..]) => Term::node("( _)", [with_stack(|| instructions(survey, items))]),
        _ => part(survey, node),
    }
}

fn each(survey: &Survey, nodes: &[Node]) -> Vec<Term> {
    with_stack(|| nodes.iter().map(|node| part(survey, node)).collect())
}

fn holes(nodes: &[Node]) -> String {
    let hole =
        |(index, node): (usize, &Node)| format!("{}{}", if index > 0 && node.spaced { " " } else { "" }, Term::HOLE);
    nodes.iter().enumerate().map(hole).collect()
}

fn part(survey: &Survey, node: &Node) -> Term {
    let items = match &node.shape {
        Shape::Word(word) => return name(survey, node, word),
        Shape::List(items) => items,
    };
    let call = Call::of(node);
    let term = match node.operator() {
        Some((name, operands))
            if let Some(start) = call.and_then(body_starts)
                && is_plain(operands, start) =>
        {
            with_body(survey, &format!("{} ", escape(name)), &operands[..start], &operands[start..])
        }
        Some((name, operands)) => {
            let is_instruction = survey.notes.on(node.span, Term::leaf("")).ty.is_none();
            let operand = |(index, operand): (usize, &Node)| match (call.map(|call| call.form), operand.items()) {
                (Some(Form::Switch), _) if index == 0 || index + 1 == operands.len() => branch(survey, operand),
                (Some(Form::Cond | Form::Switch), Some(arm))
                    if is_instruction && is_plain(&arm[arm.len().min(1)..], 1) =>
                {
                    with_body(survey, gap(arm), &arm[..1], &arm[1..])
                }
                (Some(Form::Cond | Form::Switch), Some(arm)) => list(survey, arm),
                _ => branch(survey, operand),
            };
            let parts: Vec<Term> = with_stack(|| operands.iter().enumerate().map(operand).collect());
            Term::new(&format!("({}{}{})", escape(name), gap(operands), holes(operands)), parts)
        }
        None => list(survey, items),
    };
    let term = survey.notes.on(node.span, term);
    match call.map(|call| call.form) {
        Some(Form::Var) => term.clone().typed(term.children.first().and_then(|name| name.ty.as_ref())),
        // It takes the spaces beside it out of a text, which no other computation of its value does.
        Some(Form::Newline) => term.typed(Some("newline")),
        _ => term,
    }
}

fn list(survey: &Survey, items: &[Node]) -> Term {
    Term::new(&format!("({}{})", gap(items), holes(items)), each(survey, items))
}

fn gap(nodes: &[Node]) -> &'static str {
    if nodes.first().is_some_and(|first| first.spaced) { " " } else { "" }
}

/// Whether there are this many nodes, and a separator stands before each of those and before the next.
fn is_plain(nodes: &[Node], least: usize) -> bool {
    nodes.len() >= least && nodes.iter().take(least + 1).all(|node| node.spaced)
}

fn with_body(survey: &Survey, opening: &str, head: &[Node], body: &[Node]) -> Term {
    let template = format!("({opening}{} {})", holes(head), Term::HOLE);
    with_stack(|| Term::new(&template, head.iter().map(|it| branch(survey, it)).chain([instructions(survey, body)])))
}

/// A list is taken for instructions only where the checker did so.
fn branch(survey: &Survey, node: &Node) -> Term {
    if survey.lists.contains(&node.span) { instruction(survey, node) } else { part(survey, node) }
}

/// The number of operands before the instructions that end a form.
fn body_starts(call: Call) -> Option<usize> {
    match call.form {
        Form::If | Form::While | Form::DoWhile | Form::Option => Some(1),
        Form::ForEach | Form::DefineSequence => Some(2),
        Form::For => Some(3),
        _ => None,
    }
}

/// A word, which may name a variable and then parts of it.
fn name(survey: &Survey, node: &Node, word: &str) -> Term {
    let is_variable = survey.names.contains_key(&(node.span.file, node.span.start));
    let (variable, path) = word.split_at(word.find('.').filter(|_| is_variable).unwrap_or(word.len()));
    let leaf = survey.notes.on(node.span, Term::leaf(escape(variable)));
    if path.is_empty() {
        leaf
    } else {
        Term::new(&format!("{}{}", Term::HOLE, escape(path)), [leaf]).typed(survey.paths.get(&node.span))
    }
}
