//! Tells a contract from declarations, instructions, an expression or a type, and cuts it into pieces.

use super::outline::{binders, bound, bound_in, branches, closure, declarations, declared};
use super::{ENTRY, HEADER};
use crate::syntax::tree::{Contract, Expr, ExprKind, Literal, Name};
use crate::syntax::{parse_any_contract, parse_expression};
use stepwright_kernel::examples::{Excerpt, Fragment, HOLE, Piece, Place, SHOWN, Shape, Unread, lines};
use stepwright_kernel::{Refusal, Span};

const DECLARATIONS: [&str; 15] = [
    "import",
    "constant",
    "variable",
    "enum",
    "states",
    "record",
    "event",
    "asset",
    "function",
    "view",
    "onchain",
    "offchain",
    "entry",
    "getter",
    "transition",
];
const SECTIONS: [&str; 9] = [
    "accept transfer",
    "no transfer",
    "sourced by",
    "called by",
    "state is",
    "constant {",
    "require",
    "fail if",
    "effect",
];
const TYPES: [&str; 12] = [
    "option",
    "or",
    "list",
    "set",
    "map",
    "big_map",
    "iterable_big_map",
    "contract",
    "ticket",
    "asset_view",
    "asset_key",
    "asset_value",
];
const CHANGING_METHODS: [&str; 15] = [
    "add",
    "put",
    "update",
    "update_all",
    "add_update",
    "addupdate",
    "remove",
    "remove_if",
    "removeif",
    "remove_all",
    "removeall",
    "clear",
    "prepend",
    "reverse",
    "concat",
];

fn opens_with(code: &str, phrases: &[&str]) -> bool {
    let rest = |phrase: &&str| code.trim_start().strip_prefix(phrase);
    phrases.iter().filter_map(rest).any(|rest| !rest.starts_with(|it: char| it.is_alphanumeric() || it == '_'))
}

pub(super) fn read(code: &Excerpt) -> Result<Fragment, Unread> {
    let header = format!("{HEADER}\n");
    if opens_with(code, &["archetype"]) {
        return contract(code.clone(), Shape::Program);
    }
    if opens_with(code, &SECTIONS) {
        return contract(code.between(&format!("{header}entry {ENTRY}() {{\n"), "\n}"), Shape::Declarations);
    }
    if opens_with(code, &DECLARATIONS) || code.trim().is_empty() {
        return contract(code.between(&header, ""), Shape::Declarations).or_else(|unread| mixed(code, unread));
    }
    if opens_with(code, &TYPES)
        && let Ok(ty) =
            contract(code.between(&format!("{header}function {SHOWN}0({SHOWN}1 : "), ") { () }"), Shape::Type)
    {
        return Ok(ty);
    }
    instructions(code)
}

fn contract(source: Excerpt, shape: Shape) -> Result<Fragment, Unread> {
    match parse_any_contract(&source) {
        Ok(contract) => Ok(cut(&source, &contract, shape)),
        Err(refusal) => Err((source, refusal)),
    }
}

fn cut(source: &Excerpt, contract: &Contract, shape: Shape) -> Fragment {
    let mut pieces = Vec::new();
    for parameter in contract.parameters.iter().map(|parameter| &parameter.field) {
        // The span of a type leaves out the parentheses around it.
        let text = source.part(parameter.ty.span.range());
        let text = [source.part(parameter.name.span.range()), text.between(" : ", "")].into_iter().collect();
        pieces.push(Piece { place: Place::Parameter, declares: vec![parameter.name.to_string()], text });
    }
    let mut binds: Vec<String> = pieces.iter().flat_map(|piece| piece.declares.clone()).collect();
    for (declaration, bytes) in declarations(source, contract) {
        pieces.push(Piece { place: Place::Global, declares: declared(declaration), text: source.part(bytes) });
        binds.extend(bound(declaration));
    }
    Fragment { shape, pieces, binds }
}

/// Declarations, and then instructions that use them.
fn mixed(code: &Excerpt, unread: Unread) -> Result<Fragment, Unread> {
    let Refusal::Rejected(why) = &unread.1 else { return Err(unread) };
    let split = why.span.range().start.saturating_sub(HEADER.len() + 1).min(code.len());
    if !code[..split].trim_end_matches([' ', '\t']).ends_with('\n') {
        return Err(unread);
    }
    let first = contract(code.part(0..split).between(&format!("{HEADER}\n"), ""), Shape::Declarations)?;
    let Ok(rest) = instructions(&code.part(split..code.len())) else { return Err(unread) };
    let (pieces, binds) = ([first.pieces, rest.pieces].concat(), [first.binds, rest.binds].concat());
    Ok(Fragment { shape: Shape::Instructions, pieces, binds })
}

fn instructions(code: &Excerpt) -> Result<Fragment, Unread> {
    let shown = |(number, text): (usize, Excerpt)| Piece {
        place: Place::Local,
        declares: Vec::new(),
        text: text.between(&format!("const {SHOWN}{number} = "), ""),
    };
    // A line that starts with `-` or `(` could go on from the one before, but would then be indented.
    let margins = code.lines().filter(|line| !line.trim().is_empty()).map(|line| line.len() - line.trim_start().len());
    let margins: Vec<usize> = margins.collect();
    let is_column = margins.len() > 1
        && margins.iter().all(|margin| *margin == margins[0])
        && !code.lines().any(|line| line.trim_end().ends_with(';'));
    let tree = match parse_expression(code) {
        whole
            if (whole.is_err() || is_column)
                && lines(code).all(|line| parse_expression(&line).is_ok_and(|it| is_expression(&it))) =>
        {
            let pieces = lines(code).enumerate().map(shown).collect();
            return Ok(Fragment { shape: Shape::Expression, pieces, binds: Vec::new() });
        }
        Ok(tree) => tree,
        Err(mut refusal) => {
            let opening = format!("{HEADER}\nentry {ENTRY}() {{\n");
            if let Refusal::Rejected(why) = &mut refusal {
                why.span = Span::new(0, why.span.range().start + opening.len()..why.span.range().end + opening.len());
            }
            return Err((code.between(&opening, "\n}"), refusal));
        }
    };
    let piece = |node: &Expr| {
        let is_declaration = matches!(node.kind, ExprKind::Declare { .. } | ExprKind::Detach { .. });
        let declares = binders(node).into_iter().filter(|_| is_declaration).map(Name::to_string).collect();
        Piece { place: Place::Local, declares, text: code.part(node.span.range()) }
    };
    let (shape, pieces) = match &tree.kind {
        ExprKind::Sequence(all) => (Shape::Instructions, all.iter().map(piece).collect()),
        // Only the declaration of the function tells whether this is an instruction.
        ExprKind::Call { function, .. } if is_expression(&tree) && !is_builtin(&function.name.text) => {
            (Shape::Expression, vec![piece(&tree)])
        }
        _ if is_expression(&tree) => (Shape::Expression, vec![shown((0, piece(&tree).text))]),
        _ => (Shape::Instructions, vec![piece(&tree)]),
    };
    Ok(Fragment { shape, pieces, binds: bound_in(vec![&tree]) })
}

/// The builtins that the manual has.
pub(super) fn builtins() -> impl Iterator<Item = &'static str> {
    let sections = include_str!("../../manual.txt").lines().filter_map(|it| it.strip_prefix("expressions/builtins#"));
    sections.filter_map(|section| section.split(|it: char| !it.is_alphanumeric() && it != '_').next())
}

pub(super) fn is_builtin(name: &str) -> bool {
    builtins().any(|it| it == name)
}

/// Whether each branch that does not fail gives a value.
pub(super) fn is_expression(node: &Expr) -> bool {
    use ExprKind::*;
    let fails = |node: &&Expr| matches!(&node.kind, Call { function, .. } if function.name.text == "fail");
    let gives_value = |leaf: &Expr| match &leaf.kind {
        Name(path) => !["instr", "intr", HOLE].iter().any(|stem| path.name.text.starts_with(stem)),
        Call { function, .. } if std::ptr::eq(leaf, node) => {
            !["fail_some", "do_", "dorequire", "dofailif", "emit"].iter().any(|it| function.name.text.starts_with(it))
        }
        Call { function, .. } => is_builtin(&function.name.text),
        Method { name, .. } => !CHANGING_METHODS.contains(&name.text.as_str()),
        Literal(literal) => *literal != self::Literal::Nothing,
        If(_, _, otherwise) => otherwise.is_some(),
        Michelson { result, .. } => result.is_some(),
        Sequence(_) | Declare { .. } | Assign(..) | AssignSome { .. } | Detach { .. } | Return(_) => false,
        For { .. } | While(..) | Iter { .. } => false,
        TransferOperation(_) | Transfer { .. } | TransferCall { .. } | TransferEntry { .. } => false,
        _ => true,
    };
    let all = closure(vec![node], branches);
    all.iter().any(|it| branches(it).is_empty() && !fails(it))
        && all.into_iter().filter(|it| !fails(it)).all(gives_value)
}
