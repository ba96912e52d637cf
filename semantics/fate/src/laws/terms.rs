//! A file as a term, with what the checker found in it.

use crate::statics::Survey;
use crate::syntax::{Call, Form, Node, Shape, escape, number};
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
        Some(items) => Term::node("( _)", [with_stack(|| instructions(survey, items))]),
        None => part(survey, node),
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
    let form = call.map(|call| call.form);
    let term = match node.operator() {
        Some((name, operands)) => {
            let is_instruction = survey.notes.on(node.span, Term::leaf("")).ty.is_none();
            let operand = |(index, operand): (usize, &Node)| match (form, operand.items()) {
                _ if operand.opens_with_keyword() => branch(survey, operand),
                (Some(Form::Option | Form::Event), Some(label)) if index == 0 => list(survey, label),
                (Some(Form::Switch), _) if index == 0 || index + 1 == operands.len() => branch(survey, operand),
                (Some(Form::Cond | Form::Switch), Some([test, body @ ..])) if is_instruction && is_plain(body, 1) => {
                    let test = std::slice::from_ref(test);
                    with_body(survey, opening(test), test, each(survey, test), body)
                }
                (Some(Form::Cond | Form::Switch), Some(arm)) => list(survey, arm),
                _ => branch(survey, operand),
            };
            let parts = |nodes: &[Node]| with_stack(|| nodes.iter().enumerate().map(operand).collect::<Vec<_>>());
            match call.and_then(|call| body_starts(survey, call)).filter(|start| is_plain(operands, *start)) {
                Some(start) => {
                    let (head, body) = operands.split_at(start);
                    with_body(survey, &format!("{} ", escape(name)), head, parts(head), body)
                }
                // The type `(sequence )` needs its separator.
                None if form == Some(Form::Sequence) && operands.is_empty() => Term::leaf(format!("({name} )")),
                None => Term::new(&format!("({}{}{})", escape(name), gap(operands), holes(operands)), parts(operands)),
            }
        }
        None => list(survey, items),
    };
    let term = survey.notes.on(node.span, term);
    let term = match form {
        Some(Form::Var) => term.clone().typed(term.children.first().and_then(|name| name.ty.as_ref())),
        // It takes the spaces beside it out of a text, which no other computation of its value does.
        Some(Form::Newline) => term.typed(Some("newline")),
        _ => term,
    };
    // A copy is not the variable that it has the value of, so no law may turn the one into the other.
    if survey.temporaries.contains(&node.span) { Term::node("_", [term]) } else { term }
}

fn list(survey: &Survey, items: &[Node]) -> Term {
    Term::new(&format!("({}{})", opening(items), holes(items)), each(survey, items))
}

/// Outside a list of instructions, a separator after a parenthesis matters only before a word.
fn opening(items: &[Node]) -> &'static str {
    if items.first().and_then(Node::word).is_some() { gap(items) } else { "" }
}

fn gap(nodes: &[Node]) -> &'static str {
    if nodes.first().is_some_and(|first| first.spaced) { " " } else { "" }
}

/// Whether there are this many nodes, and a separator stands before each of those and before the next.
fn is_plain(nodes: &[Node], least: usize) -> bool {
    nodes.len() >= least && nodes.iter().take(least + 1).all(|node| node.spaced)
}

fn with_body(survey: &Survey, opening: &str, head: &[Node], parts: Vec<Term>, body: &[Node]) -> Term {
    let template = format!("({opening}{} {})", holes(head), Term::HOLE);
    with_stack(|| Term::new(&template, parts.into_iter().chain([instructions(survey, body)])))
}

/// A list is taken for instructions only where the checker did so.
fn branch(survey: &Survey, node: &Node) -> Term {
    if survey.lists.contains(&node.span) { instruction(survey, node) } else { part(survey, node) }
}

/// The number of operands before the instructions that end a form.
fn body_starts(survey: &Survey, call: Call) -> Option<usize> {
    let is_alone = |node: &Node| survey.texts.get(&node.span).is_none_or(|length| *length == 1);
    match call.form {
        Form::If | Form::While | Form::DoWhile | Form::Option | Form::Event => Some(1),
        Form::ForEach | Form::DefineSequence | Form::DefineInstruction => Some(2),
        // Its second instruction may be a text of many words.
        Form::For if call.operands.get(2).is_none_or(is_alone) => Some(3),
        _ => None,
    }
}

/// A word, which may name a variable and then parts of it.
fn name(survey: &Survey, node: &Node, word: &str) -> Term {
    if word.contains('.') && survey.literals.contains(&node.span) && number(word).is_none() {
        return Term::leaf(escape(word)).typed(Some("string"));
    }
    let is_variable = survey.names.contains_key(&(node.span.file, node.span.start));
    let (variable, path) = word.split_at(word.find('.').filter(|_| is_variable).unwrap_or(word.len()));
    let leaf = survey.notes.on(node.span, Term::leaf(escape(variable)));
    if path.is_empty() {
        leaf
    } else {
        Term::new(&format!("{}{}", Term::HOLE, escape(path)), [leaf]).typed(survey.paths.get(&node.span))
    }
}
