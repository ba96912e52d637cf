//! Walks over the expressions of a declaration.

use super::{Declaration, Entry, EntryKind, Expr, Field, InitialAssets, Section, SectionKind, Target};

/// Visits an expression and all that is in it, in source order, until a visit gives true.
pub(crate) fn walk(root: &mut Expr, visit: &mut impl FnMut(&mut Expr) -> bool) -> bool {
    let mut pending = vec![root];
    while let Some(expression) = pending.pop() {
        if visit(expression) {
            return true;
        }
        pending.extend(expression.kind.children_mut().into_iter().rev());
    }
    false
}

/// Defines a function from a declaration to the expressions that it holds directly, borrowed as it is.
macro_rules! roots {
    ($(#[$doc:meta])* $name:ident, $iter:ident $(, $mutable:tt)?) => {
        $(#[$doc])*
        pub(crate) fn $name(declaration: &$($mutable)? Declaration) -> Vec<&$($mutable)? Expr> {
            use {Declaration as D, SectionKind::*};
            fn values(fields: &$($mutable)? [Field]) -> Vec<&$($mutable)? Expr> {
                fields.$iter().flat_map(|Field { value, .. }| value).collect()
            }
            match declaration {
                D::Import { .. } | D::Enum { .. } | D::States { .. } | D::Verification(_) => Vec::new(),
                D::Constant(field) | D::Variable(field) => field.value.$iter().collect(),
                D::Record(record) => values(&$($mutable)? record.fields),
                D::Asset(asset) => {
                    let mut all = values(&$($mutable)? asset.fields);
                    if let Some(InitialAssets::Literals(initial)) = &$($mutable)? asset.initial {
                        all.extend(initial);
                    }
                    all
                }
                D::Function(function) => vec![&$($mutable)? function.body],
                D::Entry(Entry { sections, kind, effect, .. }) => {
                    let mut all = Vec::new();
                    for Section { kind, error, .. } in sections {
                        match kind {
                            SourcedBy(e) | CalledBy(e) | Constant(e) | Require(e) | FailIf(e) => all.push(e),
                            Function(function) => all.extend($name(function)),
                            _ => {}
                        }
                        all.extend(error);
                    }
                    if let EntryKind::Transition { from, targets } = kind {
                        all.push(from);
                        for Target { guard, effect, .. } in targets {
                            all.extend(guard.$iter().chain(effect));
                        }
                    }
                    all.into_iter().chain(effect).collect()
                }
            }
        }
    };
}

roots!(
    /// The expressions that a declaration holds directly.
    roots, iter_mut, mut
);
roots!(
    /// The same, to be read.
    outermost, iter
);

impl Declaration {
    /// Every expression and instruction in it, in source order.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        outermost(self).into_iter().flat_map(Expr::parts)
    }
}
