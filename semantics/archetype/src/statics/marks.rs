//! What the judgements note for the laws: the type and the binding at each place, and what a type alone does not tell.

use super::context::{Checker, Deed};
use super::conversions::literal_value;
use super::ty::Type;
use super::typed::{Access, Op, Slot, Term, Variable};
use crate::Semantics;
use crate::syntax::tree::{Expr, ExprKind, Name};

/// Stands between a type and its mark.
pub(crate) const SEPARATOR: char = '!';
/// In place of a type, for the name of a declared function.
pub(crate) const FUNCTION: &str = "!function";
pub(crate) const WRITES: &str = "!writes";
/// A constant that is no literal. Its code runs wherever it is used.
pub(crate) const COMPUTED: &str = "!computed";
/// A rational that the compiler works out itself, and so reduces.
const FOLDED: &str = "!folded";

impl Checker<'_> {
    pub(super) fn note_expression(&mut self, e: &Expr, ty: &Type, term: &Term) {
        self.reached = e.span.end;
        term.ty.get_or_init(|| ty.clone());
        if let (ExprKind::Name(path), Op::Access(Access::Read(Variable::Local(slot)))) = (&e.kind, &term.op) {
            self.note_local(&path.name, *slot);
        }
        // It follows a whole chain of constants, so it is worked out only if the note is kept.
        let mark = || match (&e.kind, &term.op) {
            (ExprKind::Name(_), Op::Access(Access::Constant(_))) if literal_value(term).is_none() => COMPUTED,
            _ if *ty == Type::Rational && Semantics::is_folded(term) => FOLDED,
            _ => "",
        };
        self.notes.note_type(e.span, &std::fmt::from_fn(|out| write!(out, "{ty}{}", mark())));
    }

    /// `the` has no declaration in the text, and cannot be renamed.
    pub(super) fn note_local(&mut self, name: &Name, slot: Slot) {
        if name.text != "the" {
            self.notes.note_local(name.span, slot, &self.slots[slot].ty);
        }
    }

    pub(super) fn note_function(&mut self, name: &Name, deeds: &[Deed]) {
        self.notes.note_type(
            name.span,
            &format_args!("{FUNCTION}{}", if deeds.contains(&Deed::Writes) { WRITES } else { "" }),
        );
    }
}
