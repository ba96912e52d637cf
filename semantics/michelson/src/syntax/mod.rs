//! Michelson's concrete syntax: Micheline, with the names of primitives and macros resolved.

mod layout;
mod macros;
mod primitive;
mod printer;
mod tree;

pub(crate) use macros::{Macro, Shape, Side};
pub(crate) use primitive::Prim;
pub(crate) use printer::print;
pub(crate) use tree::{Head, Node};

use stepwright_kernel::{Program, Refusal, Span, limits};

/// Reads a file as the sequence of its sections, which may stand in braces.
pub(crate) fn parse_sections(text: &str, file: u32) -> Result<Node, Refusal> {
    let whole = Node::parse(text, Span::new(file, 0..0))?;
    Ok(match whole.parts() {
        (Head::Seq, [only]) if only.is_sequence() => only.clone(),
        _ => whole.braced(),
    })
}

/// Reads a script, which must also be laid out as Micheline requires.
pub(crate) fn parse_script(text: &str, file: u32) -> Result<Node, Refusal> {
    let script = parse_sections(text, file)?;
    layout::check(&script, text)?;
    Ok(script)
}

pub(crate) fn is_unit_test(program: &Program) -> bool {
    let extension = program.path.as_deref().and_then(|path| path.rsplit_once('.'));
    extension.is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("tzt"))
}

pub(crate) fn parse(program: &Program) -> Result<Node, Refusal> {
    limits::check_size(program)?;
    if is_unit_test(program) { parse_sections(&program.source, 0) } else { parse_script(&program.source, 0) }
}
