//! Prints a tree so that it parses to the same program. A separator just inside a parenthesis is kept wherever it can
//! matter, and otherwise written in one way, so that programs which differ only in layout print alike.

use super::lexer::ESCAPES;
use super::{Call, Form, Node, Role, Shape};
use pretty::{Arena, DocAllocator, DocBuilder};
use stepwright_kernel::limits::with_stack;

const WIDTH: usize = 100;
const INDENT: isize = 3;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Each instruction starts a line, and a text fills its lines.
pub(crate) fn print(file: &[Node]) -> String {
    let lines = file.chunk_by(|before, node| !node.spaced || (is_prose(before) && is_prose(node)));
    let print_line = |nodes: &[Node]| format!("{}\n", row(&Arena::new(), nodes, |_| Brackets::Other).pretty(WIDTH));
    lines.map(print_line).collect()
}

fn is_prose(node: &Node) -> bool {
    node.word().is_some() || Call::of(node).is_some_and(|call| call.role == Role::Computation)
}

/// What the parentheses of a list are, by its place in another.
#[derive(Clone, Copy, PartialEq)]
enum Brackets {
    /// Around parameters, an arm or a label, and never around instructions.
    Punctuation,
    /// The same around the bindings of a `let`, each of which has its own.
    Bindings,
    /// Around the parameter types of a lambda, where a separator at the end is an error.
    Signature,
    Other,
}

/// For the item at `index` of a list, counting its operator.
fn brackets_within(list: &Node, index: usize) -> Brackets {
    let Some(Call { form, operands, .. }) = Call::of(list) else { return Brackets::Other };
    match (form, index) {
        (Form::Lambda, 2) if operands[0].group().is_none() => Brackets::Signature,
        (Form::Lambda | Form::Option | Form::Event, 1) | (Form::Cond, _) => Brackets::Punctuation,
        (Form::DefineSequence | Form::DefineInstruction | Form::DefineComputation, 2) => Brackets::Punctuation,
        (Form::Switch, 2..) if index < operands.len() => Brackets::Punctuation,
        (Form::Let, 1) => Brackets::Bindings,
        _ => Brackets::Other,
    }
}

fn row<'a>(arena: &'a Arena<'a>, nodes: &[Node], brackets: impl Fn(usize) -> Brackets) -> Doc<'a> {
    let gaps = nodes.windows(2).map(|pair| match pair[1].spaced {
        false => arena.nil(),
        true if is_prose(&pair[0]) && is_prose(&pair[1]) => arena.softline(),
        true => arena.line(),
    });
    let items = nodes.iter().enumerate().map(|(index, node)| with_stack(|| item(arena, node, brackets(index))));
    arena.concat(std::iter::once(arena.nil()).chain(gaps).zip(items).map(|(gap, item)| gap.append(item)))
}

fn item<'a>(arena: &'a Arena<'a>, node: &Node, brackets: Brackets) -> Doc<'a> {
    let items = match &node.shape {
        Shape::Word(word) => return arena.text(escape(word)),
        Shape::List(items) => items,
    };
    let is_punctuation = matches!(brackets, Brackets::Punctuation | Brackets::Bindings);
    let opens_wide = items.first().is_some_and(|first| first.spaced && (first.word().is_some() || !is_punctuation));
    let closes_wide = match (node.operator(), Call::of(node).map(|call| call.form)) {
        // Or else it would be an escape.
        (Some(("lp" | "rp" | "sp" | "2;", [])), _) => true,
        _ if brackets == Brackets::Signature => node.padded,
        (Some((_, [])), Some(Form::Sequence)) => node.padded,
        (Some((_, [_, _])), Some(Form::DefineSequence | Form::DefineInstruction)) => node.padded,
        _ if items.is_empty() => node.padded && !is_punctuation,
        _ => opens_wide,
    };
    let within =
        |index| if brackets == Brackets::Bindings { Brackets::Punctuation } else { brackets_within(node, index) };
    let (open, close) = (if opens_wide { "( " } else { "(" }, if closes_wide { arena.line() } else { arena.nil() });
    arena.text(open).append(row(arena, items, within).nest(INDENT)).append(close).append(")").group()
}

pub(crate) fn escape(mut word: &str) -> String {
    let mut escaped = String::new();
    while let Some(first) = word.chars().next() {
        let plain = &word[..first.len_utf8()];
        let (spelling, meaning) =
            ESCAPES.into_iter().find(|(_, meaning)| word.starts_with(meaning)).unwrap_or((plain, plain));
        escaped.push_str(spelling);
        word = &word[meaning.len()..];
    }
    escaped
}
