//! Prints a tree so that it parses to the same tree.

use super::lexer::ESCAPES;
use super::{Call, Node, Role, Shape};
use pretty::{Arena, DocAllocator, DocBuilder};
use stepwright_kernel::limits::with_stack;

const WIDTH: usize = 100;
const INDENT: isize = 3;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Each instruction starts a line, and a text fills its lines.
pub(crate) fn print(file: &[Node]) -> String {
    let lines = file.chunk_by(|before, node| !node.spaced || (is_prose(before) && is_prose(node)));
    let print_line = |nodes: &[Node]| format!("{}\n", row(&Arena::new(), nodes).pretty(WIDTH));
    lines.map(print_line).collect()
}

fn is_prose(node: &Node) -> bool {
    node.word().is_some() || Call::of(node).is_some_and(|call| call.role == Role::Computation)
}

fn row<'a>(arena: &'a Arena<'a>, nodes: &[Node]) -> Doc<'a> {
    let gaps = nodes.windows(2).map(|pair| match pair[1].spaced {
        false => arena.nil(),
        true if is_prose(&pair[0]) && is_prose(&pair[1]) => arena.softline(),
        true => arena.line(),
    });
    let gaps = std::iter::once(arena.nil()).chain(gaps);
    arena.concat(gaps.zip(nodes).map(|(gap, node)| gap.append(with_stack(|| item(arena, node)))))
}

fn item<'a>(arena: &'a Arena<'a>, node: &Node) -> Doc<'a> {
    match &node.shape {
        Shape::Word(word) => arena.text(escape(word)),
        Shape::List(items) => {
            let open = arena.text(if items.first().is_some_and(|first| first.spaced) { "( " } else { "(" });
            let like_an_escape = matches!(node.operator(), Some(("lp" | "rp" | "sp" | "2;", [])));
            let close = if node.padded || like_an_escape { arena.line() } else { arena.nil() };
            open.append(row(arena, items).nest(INDENT)).append(close).append(")").group()
        }
    }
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
