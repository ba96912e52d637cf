//! Structures and pairs.

use super::typed::{Literal, Op, Term};
use crate::syntax::{Form, Operator, Side};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The type of a field, if the type is a structure that has one of this name.
    partial primitive type "field w of τ", yields w: usize = tau.field(w).map(|(index, ty)| (ty, index));

    rules structures for computation {
        /// `struct:field` has the type of the field that it names.
        #[manual("computations#structure-field-access", "computations#structure-field-value")]
        "structures.field.type" {
            if "x = w";
            "Γ ⊢ e : τ₁";
            "τ₁ leads to τ₂" given (e_tree);
            "τ = field w of τ₂" else at x.span, "{tau2} has no field `{w}`";
            ---
            "Γ ⊢ (struct:field x e) : τ" builds cx.apply(Operator::Field(w_tree), [whole_tree])
        }

        /// `struct:set_fields` has the type of its structure.
        #[manual("types#structures"; observed)]
        "structures.set_fields.type" {
            "Γ ⊢ e is a structure τ";
            for each "d" { "Γ ⊢ d sets a field of τ" }
            ---
            "Γ ⊢ (struct:set_fields e d*) : τ"
                builds cx.call(Form::SetFields, d_trees.into_iter().flatten().chain([e_tree]))
        }

        /// `struct:field` takes a word and a structure, and `struct:set_fields` starts with a structure.
        #[manual("computations#structure-field-access")]
        #[formerly("structures.malformed")]
        "structures.needs_structure": "Γ ⊢ (struct:field d*) : _" if "d* ≠ w e" rejected "{}", cx.usage(span)
            or "Γ ⊢ (struct:set_fields) : _" rejected "{}", cx.usage(span);
    }

    rules structure_instructions for instruction {
        /// `struct:set_fields!` does the same to a reference, in place.
        #[manual("types#structures"; observed)]
        "structures.set_fields.in_place" {
            "Γ ⊢ e is a structure τ";
            for each "d" { "Γ ⊢ d sets a field of τ" }
            "⟦e⟧ has an address"
                else at e.span, "`{}` changes its structure, which must be a reference", cx.spelt(span);
            ---
            "Γ ⊢ (struct:set_fields! e d*) ⊣ Γ" unfolds one_by_one(&e_tree, &d_trees)
        }

        /// `struct:set_fields!` starts with a structure.
        #[manual("types#structures"; observed)]
        #[formerly("structures.malformed", "structures.malformed.instruction")]
        "structures.needs_structure.instruction": "Γ ⊢ (struct:set_fields!) ⊣ _" rejected "{}", cx.usage(span);
    }

    /// The position of a field, and its new value.
    sort change "u": [Term; 2], shown cx.program.text(it[0].span.to(it[1].span));
    form change "field t₁ := t₂" match [t1, t2];

    /// In place, the fields are set in turn, so a later value sees the earlier ones.
    #[context]
    function term "(struct:set_fields! t u*) in turn" as one_by_one {
        "(struct:set_fields! t u*) in turn ≜ (␣ ⟨(struct:set_fields! t₁ t₂ t′) for each u if u = field t₁ := t₂⟩)"
            if "t′ = &t";
    }

    /// The computation is a structure of this type.
    #[auxiliary]
    judgement structure "Γ ⊢ e is a structure τ", gives "τ", yields e: Term, at e.span;

    rules structure_operands for structure {
        /// Only a structure has fields to set.
        #[manual("types#structures"; observed)]
        "structures.operand" {
            "Γ ⊢ e : τ";
            "τ = (structure _ (_*))" else "expected a structure, found {tau}";
            ---
            "Γ ⊢ e is a structure τ" builds e_tree
        }
    }

    /// A field of this structure is given a value.
    judgement new_field "Γ ⊢ d sets a field of τ", yields d: [Term; 2], at d.span;

    rules new_fields for new_field {
        /// A field is given a value of its own type.
        #[manual("types#structures"; observed)]
        "structures.set_fields.field" {
            "d = (x e)" else "expected `(FIELD VALUE)`";
            "x = w ∧ τ′ = field w of τ" else at x.span, "{tau} has no field `{}`", x.word().unwrap_or_default();
            "Γ ⊢ e : τ′";
            ---
            "Γ ⊢ d sets a field of τ" builds [Term::new(x.span, Op::Literal(Literal::Int(w_tree as i32))), e_tree]
        }
    }

    rules pairs for computation {
        /// `cons` pairs values of any two types. A bare word is a string here.
        #[manual("computations-cons#cons", "computations-cons#pairing")]
        "cons.pair.type" {
            "Γ ⊢ e₁ : τ₁ reading strings";
            "Γ ⊢ e₂ : τ₂ reading strings";
            ---
            "Γ ⊢ (cons e₁ e₂) : (cons τ₁ τ₂)" builds cx.call(Form::Cons, [e1_tree, e2_tree])
        }

        /// `car` and `cdr` take a pair, and have the type of its first or second half.
        #[manual("computations-cons#retrieving-the-first-item", "computations-cons#retrieving-the-second-item")]
        "cons.half.type" {
            "Γ ⊢ e : (cons τ _)" else at e_tree.span, "expected a pair, found {found}";
            ---
            "Γ ⊢ (car e) : τ" builds cx.call(Form::Half(Side::Left), [e_tree])
        } or {
            "Γ ⊢ e : (cons _ τ)" else at e_tree.span, "expected a pair, found {found}";
            ---
            "Γ ⊢ (cdr e) : τ" builds cx.call(Form::Half(Side::Right), [e_tree])
        }

        /// `cons` takes two operands, and `car` and `cdr` take one.
        #[manual("computations-cons#cons")]
        #[formerly("cons.malformed")]
        "cons.operand_count": "Γ ⊢ (cons d*) : _" if "|d*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω d*) : _" if "ω ∈ {car, cdr}", "|d*| ≠ 1" rejected "{}", cx.usage(span);
    }
}
