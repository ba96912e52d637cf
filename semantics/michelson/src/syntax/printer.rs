//! Prints a file in a layout that Micheline allows.

use super::{Head, Node};
use pretty::RcDoc;

const WIDTH: usize = 100;
/// What is nested deeper stays on one line, so that the margins cannot outgrow the text.
const DEEPEST: usize = 24;

pub(crate) fn print(sections: &Node) -> String {
    let lines = sections.arguments().iter().map(|section| document(section, 0).pretty(WIDTH).to_string());
    if sections.arguments().is_empty() { "{}\n".to_owned() } else { Vec::from_iter(lines).join(" ;\n") + "\n" }
}

fn document(node: &Node, depth: usize) -> RcDoc<'static> {
    match node.parts() {
        (_, arguments) if arguments.is_empty() || depth == DEEPEST => RcDoc::text(node.to_string()),
        (Head::Seq, items) => {
            let items = items.iter().map(|item| document(item, depth + 1));
            RcDoc::text("{ ").append(aligned(items, " ;")).append(" }")
        }
        (head, arguments) => {
            let argument = |node: &Node| match document(node, depth + 1) {
                inner if node.is_application() => RcDoc::text("(").append(inner).append(")"),
                inner => inner,
            };
            let annotations = String::from_iter(node.annotations().iter().map(|annotation| format!(" {annotation}")));
            RcDoc::text(format!("{head}{annotations} ")).append(aligned(arguments.iter().map(argument), ""))
        }
    }
}

/// All on one line, or each on its own in one column.
fn aligned(members: impl Iterator<Item = RcDoc<'static>>, separator: &'static str) -> RcDoc<'static> {
    // Joined in halves, since dropping a document recurses once for each level.
    fn join(members: &[RcDoc<'static>], separator: &'static str) -> RcDoc<'static> {
        match members.split_at(members.len() / 2) {
            ([], [only]) => only.clone(),
            (first, second) => {
                join(first, separator).append(separator).append(RcDoc::line()).append(join(second, separator))
            }
        }
    }
    let joined = join(&Vec::from_iter(members), separator).group();
    RcDoc::column(move |column| {
        let joined = joined.clone();
        RcDoc::nesting(move |margin| joined.clone().nest(column as isize - margin as isize))
    })
}
