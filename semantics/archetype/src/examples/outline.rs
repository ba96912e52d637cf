//! Where the declarations and instructions of a contract are, and the names that they bring.

use crate::syntax::is_reserved;
use crate::syntax::tree::{Contract, Declaration, EntryKind, Expr, ExprKind, Field, Name, SectionKind};
use std::ops::Range;

/// Each declaration with its text, in a source whose comments are blanked.
pub(super) fn declarations<'c>(source: &str, contract: &'c Contract) -> Vec<(&'c Declaration, Range<usize>)> {
    let start = |declaration: &Declaration| {
        let mut before = &source[..declaration.name().span.range().start];
        match declaration {
            Declaration::States { .. } => return before.len(),
            Declaration::Import { .. } => return before.rfind("import").unwrap_or(0),
            _ => before = before.trim_end().trim_end_matches(|it: char| it.is_ascii_lowercase()),
        }
        for marker in ["offchain", "onchain"] {
            before = before.trim_end().strip_suffix(marker).unwrap_or(before);
        }
        before.len()
    };
    let starts: Vec<usize> = contract.declarations.iter().map(start).chain([source.len()]).collect();
    let extents = starts.windows(2).map(|pair| pair[0]..source[..pair[1]].trim_end().len().max(pair[0]));
    contract.declarations.iter().zip(extents).collect()
}

/// The names that a declaration brings into the whole contract.
pub(super) fn declared(declaration: &Declaration) -> Vec<String> {
    let name = &declaration.name().text;
    let fields = |fields: &[Field]| fields.iter().map(|field| field.name.to_string()).collect();
    let (own, parts): (&str, Vec<String>) = match declaration {
        Declaration::Import { alias: Some(alias), .. } => (&alias.text, Vec::new()),
        Declaration::Import { .. } => {
            (name.rsplit('/').next().and_then(|file| file.split('.').next()).unwrap_or(name), Vec::new())
        }
        Declaration::Enum { variants, .. } | Declaration::States { variants, .. } => {
            (if name == "states" { "state" } else { name }, variants.iter().map(|it| it.name.to_string()).collect())
        }
        Declaration::Record(record) => (name, fields(&record.fields)),
        Declaration::Asset(asset) => (name, fields(&asset.fields)),
        // Its keyword must not pass for a use of it.
        Declaration::Entry(_) if is_reserved(name) => return Vec::new(),
        _ => (name, Vec::new()),
    };
    std::iter::once(own.to_owned()).chain(parts).collect()
}

pub(super) fn arguments(declaration: &Declaration) -> &[Field] {
    match declaration {
        Declaration::Function(function) => &function.arguments,
        Declaration::Entry(entry) => &entry.arguments,
        _ => &[],
    }
}

fn bodies(declaration: &Declaration) -> Vec<&Expr> {
    match declaration {
        Declaration::Function(function) => vec![&function.body],
        Declaration::Entry(entry) => match &entry.kind {
            EntryKind::Transition { targets, .. } => {
                targets.iter().flat_map(|target| &target.effect).chain(&entry.effect).collect()
            }
            _ => entry.effect.iter().collect(),
        },
        _ => Vec::new(),
    }
}

/// The instructions that are directly in one, or the branches of an expression.
pub(super) fn branches(instruction: &Expr) -> Vec<&Expr> {
    use ExprKind::*;
    match &instruction.kind {
        Sequence(all) => all.iter().collect(),
        If(_, first, second) | Let { body: first, otherwise: second, .. } => {
            std::iter::once(&**first).chain(second.as_deref()).collect()
        }
        Match { arms, .. } => arms.iter().map(|arm| &arm.body).collect(),
        For { body, .. } | While(_, body) | Iter { body, .. } => vec![body],
        _ => Vec::new(),
    }
}

/// Each node, before those that `children` finds in it.
pub(super) fn closure<'e>(mut all: Vec<&'e Expr>, children: impl Fn(&'e Expr) -> Vec<&'e Expr>) -> Vec<&'e Expr> {
    let mut next = 0;
    while let Some(node) = all.get(next) {
        all.extend(children(node));
        next += 1;
    }
    all
}

/// All the instructions of a declaration, each before those in it.
pub(super) fn instructions(declaration: &Declaration) -> Vec<&Expr> {
    closure(bodies(declaration), branches)
}

/// The names that one node binds.
pub(super) fn binders(node: &Expr) -> Vec<&Name> {
    use ExprKind::*;
    match &node.kind {
        Declare { names, .. } | For { names, .. } => names.iter().collect(),
        Detach { name, .. } | Iter { name, .. } | Let { name, .. } | Arrow { parameter: name, .. } => vec![name],
        Match { arms, .. } => arms.iter().flat_map(|arm| &arm.patterns).flat_map(|it| &it.binders).collect(),
        _ => Vec::new(),
    }
}

pub(super) fn bound_in(roots: Vec<&Expr>) -> Vec<String> {
    closure(roots, |node| node.kind.children()).into_iter().flat_map(binders).map(Name::to_string).collect()
}

/// Every name that a declaration has, in any scope.
pub(super) fn bound(declaration: &Declaration) -> Vec<String> {
    let mut names = [declared(declaration), bound_in(bodies(declaration))].concat();
    names.extend(arguments(declaration).iter().map(|argument| argument.name.to_string()));
    if let Declaration::Entry(entry) = declaration {
        let constants = entry.sections.iter().filter(|section| matches!(section.kind, SectionKind::Constant(_)));
        names.extend(constants.map(|section| section.name.to_string()));
    }
    names
}
