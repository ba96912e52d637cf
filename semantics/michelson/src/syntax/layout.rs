//! Micheline's rules of indentation and parentheses.

use super::Node;
use stepwright_kernel::limits::with_stack;
use stepwright_kernel::{Diagnostic, Refusal};

pub(super) fn check(script: &Node, text: &str) -> Result<(), Refusal> {
    let starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let tails = text.bytes().enumerate().filter(|(_, byte)| byte & 0xc0 == 0x80).map(|(at, _)| at).collect();
    let page = Page { text, starts, tails };
    if page.opens_with(script, '{') { page.node(script) } else { page.members(script) }
}

struct Page<'a> {
    text: &'a str,
    /// Where each line starts.
    starts: Vec<usize>,
    /// The bytes that continue a character, and so take no column.
    tails: Vec<usize>,
}

impl Page<'_> {
    fn line(&self, offset: u32) -> usize {
        self.starts.partition_point(|start| *start <= offset as usize) - 1
    }

    fn column(&self, offset: u32) -> usize {
        let characters = |offset: usize| offset - self.tails.partition_point(|tail| *tail < offset);
        characters(offset as usize) - characters(self.starts[self.line(offset)])
    }

    fn opens_with(&self, node: &Node, sign: char) -> bool {
        self.text[node.span().range()].starts_with(sign)
    }

    fn node(&self, node: &Node) -> Result<(), Refusal> {
        let (left, right) = (self.column(node.span().start), self.column(node.span().end));
        match node.arguments().first() {
            _ if node.is_sequence() && right <= left => fault(node, "this `}` is to the left of its `{`"),
            Some(first) if self.column(first.span().start) <= left => {
                fault(first, "this must be indented to the right of what it is part of")
            }
            _ => with_stack(|| self.members(node)),
        }
    }

    fn members(&self, node: &Node) -> Result<(), Refusal> {
        let Some(first) = node.arguments().first().map(Node::span) else { return Ok(()) };
        let (column, mut line) = (self.column(first.start), self.line(first.start));
        for member in node.arguments() {
            let span = member.span();
            if node.is_sequence() && self.opens_with(member, '(') {
                return fault(member, "a member of a sequence takes no parentheses");
            } else if self.line(span.end) != line && self.column(span.start) != column {
                return fault(
                    member,
                    &format!("this must start in column {}, as the first beside it does", column + 1),
                );
            }
            line = self.line(span.start);
            self.node(member)?;
        }
        Ok(())
    }
}

fn fault(node: &Node, why: &str) -> Result<(), Refusal> {
    Err(Diagnostic::syntax(node.span(), format!("misaligned expression: {why}")).into())
}
