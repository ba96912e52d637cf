//! What can be written to, and what it is to write there.

use super::context::Checker;
use super::ty::{Asset, Field, Named};
use super::typed::{Access, AssetOp, Composite, Op, Slot, Term, Variable};
use stepwright_kernel::notation::semantics;

/// A variable, a field of an asset, or a part of either.
#[derive(Clone)]
pub(crate) struct Place {
    /// Reads it, once the key is in its temporary.
    pub read: Term,
    /// The key of its asset, with that temporary.
    key: Option<(Term, Slot)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Writing {
    Whole,
    Part,
    InPlace,
}

semantics! {
    in statics;

    /// Something that can be written to.
    sort place "Y": Place, shown cx.program.text(it.read.span);
    form place "local z" match place if let Some(Variable::Local(z)) = place.variable();
    form place "stored z" match place if let Some(Variable::Stored(z)) = place.variable();
    /// A field of the asset under the key `t`. The key is evaluated once, into a variable that no name refers to.
    form place "A[t as z].Φ" view it.asset_field();
    /// A part of a tuple or a record.
    form place "Y[j]" view it.part();
    /// What the place holds.
    form term "Y" make Y.read;

    /// To assign a part is to assign a changed copy of the whole. To assign a field of an asset is to update the asset.
    #[context]
    function term "Y := t" as assign {
        "local z := t ≜ z := t";
        "stored z := t ≜ storage.z := t";
        "A[u as z].Φ := t ≜ begin var z = u; require z ∈ A end; A[z].Φ := t";
        "Y[j] := t ≜ Y := {Y with j = t}";
    }

    /// How a place is written to.
    sort writing "ψ": copy Writing;
    form writing "whole" = Writing::Whole;
    form writing "in part" = Writing::Part;
    /// By `detach`.
    form writing "in place" = Writing::InPlace;

    /// How a tuple or a record is written to, when a part of it is.
    function writing "around(ψ)" {
        "around(whole) = in part";
        "around(ψ) = ψ";
    }

    /// The variable of the storage that a name stands for, if code may change it.
    #[context]
    function variable "the writable p" {
        "the writable p = z" if "Γ(p) = variable z initially _";
        "the writable p = z" if "Γ(p) = stored var z";
    }

    /// The expression is a place of this type, which can be written to in this way.
    judgement place "Γ ⊢ e : τ can be written ψ", gives "τ", yields e: Place, at e.span,
        noted cx.note_expression(e, tau, &tree.read);

    rules places for place {
        /// A `var` can be assigned. A `const` cannot, in whole or in part, though a container in one can be changed. Of
        /// an argument or a bound name, only a part can be assigned.
        #[manual("instructions/localvariable#const", "instructions/assignment#a:=b/local-variable")]
        "assignment.place.local" {
            if "Γ(p) = ρ z";
            "ρ ≠ const ∨ ψ = in place" else "`{p}` is a constant, so it cannot be assigned";
            "ρ ≠ bound ∨ ψ ≠ whole" else "`{p}` is an argument or a bound name, so it cannot be assigned";
            ---
            "Γ ⊢ p : the type of z can be written ψ"
                builds Place::new(cx, cx.term(Access::Read(Variable::Local(z)), []))
        }

        /// A storage variable, a parameter, `metadata` and `operations` can be assigned. No other name can: not a
        /// constant, and not `state`.
        #[manual("declarations/storage#variable", "expressions/constants#state", "declarations/inlined#constant")]
        "assignment.place.stored" {
            if "e = p";
            "Γ ⊢ e : τ";
            "the writable p = _" else "`{p}` is read-only";
            "Γ ⊢ the code may write";
            ---
            "Γ ⊢ e : τ can be written _" builds Place::new(cx, e_tree)
        }

        /// `A[k].f` is a place for any field but the key, an aggregate or a partition. To write to it is to update `A`.
        #[manual("instructions/asset#A.update")]
        "assignment.place.asset" {
            if "A = the asset called x";
            "Γ ⊢ b : asset_key<A>";
            "asset_value<A> has the field f : τ at j";
            "τ is first class" else "`{f}` refers to assets: change it with `update`, `add` or `remove`";
            "Γ ⊢ the code may write";
            ---
            "Γ ⊢ x[b].f : τ can be written _"
                builds Place::new(cx, cx.term(Composite::Component(j), [cx.on(A, AssetOp::Lookup, [b_tree])]))
        }

        /// A field of a record in a place is a place.
        #[manual("instructions/assignment#a:=b/record")]
        "assignment.place.field" {
            "Γ ⊢ e : τ₀ can be written around(ψ)";
            "τ₀ = R" else "`{tau0}` is not a record";
            "R has the field f : τ at j";
            ---
            "Γ ⊢ e.f : τ can be written ψ"
                builds Place { read: cx.term(Composite::Component(j), [e_tree.read]), ..e_tree }
        }

        /// A dimension of a tuple in a place is a place. An entry of a map is not.
        #[manual("instructions/assignment#a:=b/tuple")]
        "assignment.place.component" {
            "Γ ⊢ e : τ₀ can be written around(ψ)";
            "Γ ⊢ (e : τ₀)[b] : τ" given (e_tree.read.clone()) as part;
            "τ₀ = ∏(_*)" else "`{tau0}` is not a tuple";
            ---
            "Γ ⊢ e[b] : τ can be written ψ" builds Place { read: part_tree, ..e_tree }
        }

        /// Only a variable, a field or a dimension can be assigned.
        #[manual("instructions/assignment#a:=b")]
        #[otherwise]
        "assignment.place.none": "Γ ⊢ e : _ can be written _" rejected "this is not a variable, or a part of one";
    }

    /// A place that `detach` can take from has this type.
    #[auxiliary]
    judgement detachable "Γ ⊢ e is detachable, of type τ", gives "τ", yields e: Option<Variable>, at e.span;

    rules detachable_places for detachable {
        /// `detach` changes its variable in place, so that may be a constant or an argument.
        #[manual("instructions/localvariable#detach-as")]
        "assignment.place.detached" {
            "Γ ⊢ e : τ can be written in place";
            ---
            "Γ ⊢ e is detachable, of type τ" builds e_tree.variable()
        }
    }
}

impl Place {
    /// The place that a term reads.
    pub fn new(cx: &mut Checker, term: Term) -> Place {
        let Place { read, key } = match &term.op {
            Op::Composite(Composite::Component(_)) => {
                stepwright_kernel::limits::with_stack(|| Place::new(cx, term.operands[0].clone()))
            }
            Op::Asset(asset, AssetOp::Lookup) => {
                let slot = cx.slot("", asset.key_type());
                let read = cx.term(Access::Read(Variable::Local(slot)), []);
                Place { read, key: Some((term.operands[0].clone(), slot)) }
            }
            _ => return Place { read: term, key: None },
        };
        Place { read: Term::new(term.op.clone(), vec![read], term.span), key }
    }

    fn variable(&self) -> Option<Variable> {
        if let Op::Access(Access::Read(variable)) = self.read.op { Some(variable) } else { None }
    }

    fn part(&self) -> Option<(Place, usize)> {
        let Op::Composite(Composite::Component(position)) = self.read.op else { return None };
        Some((Place { read: self.read.operands[0].clone(), key: self.key.clone() }, position))
    }

    fn asset_field(&self) -> Option<(Named<Asset>, Term, Slot, Field)> {
        let (Place { read, key }, position) = self.part()?;
        let (Op::Asset(asset, AssetOp::Lookup), Some((key, slot))) = (&read.op, key) else { return None };
        Some((asset.clone(), key, slot, asset.value_fields().nth(position)?.clone()))
    }
}
