//! Booleans and comparisons.

use super::ty::listed;
use super::typed::{Literal, Term};
use crate::syntax::{Form, Logic};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// `=` takes values of the two types together. It compares a list with a set, member by member.
    function condition "τ₁ ≈ τ₂" {
        "(K₁ τ₁) ≈ (K₂ τ₂) ⇔ τ₁ ≈ τ₂";
        "(cons τ₁ τ₂) ≈ (cons τ₃ τ₄) ⇔ τ₁ ≈ τ₃ ∧ τ₂ ≈ τ₄";
        "τ₁ ≈ τ₂ ⇔ τ₁ ⊔ τ₂ = _";
    }

    rules logic for computation {
        /// `(true)` and `(false)` are the Booleans.
        #[manual("types#booleans")]
        "bools.constant": "Γ ⊢ (true) : bool" builds cx.literal(Literal::Bool(true))
            or "Γ ⊢ (false) : bool" builds cx.literal(Literal::Bool(false));

        /// `and` and `or` take two Booleans or more, and `implies` takes two.
        #[manual("computations-bools#booleans", "computations#bool-operators", "computations-basics#bool-operators")]
        "bools.connective.type" {
            if "(ω ∈ {and, or} ∧ |e*| ≥ 2) ∨ (ω = implies ∧ |e*| = 2)";
            for each "e" { "Γ ⊢ e : bool" }
            ---
            "Γ ⊢ (ω e*) : bool" builds cx.apply(omega, e_trees)
        }

        /// `not` takes one Boolean, and `one_in` takes one or more.
        #[manual("computations-bools#negation", "computations-bools#exclusivity")]
        "bools.operands" {
            "Γ ⊢ e : bool";
            ---
            "Γ ⊢ (not e) : bool" builds cx.call(Form::Logic(Logic::Not), [e_tree])
        } or {
            if "|e*| ≥ 1";
            for each "e" { "Γ ⊢ e : bool" }
            ---
            "Γ ⊢ (one_in e*) : bool" builds cx.call(Form::Logic(Logic::OneIn), e_trees)
        }

        /// `=` takes two values or more of one type, where a list and a set count as one type.
        #[manual("computations-bools#equality", "computations#comparison-operators"; observed)]
        "bools.equal.type" {
            if "|e*| ≥ 2";
            "Γ ⊢ e* side by side : τ*";
            "for each τ: τ ≈ τ*[0]" else "`=` compares values of one type; found {}", listed(tau_seq);
            ---
            "Γ ⊢ (= e*) : bool" builds cx.call(Form::Logic(Logic::Equal), e_trees)
        }

        /// An ordering takes two values of one comparable type.
        #[manual("computations-basics#comparison-operators", "types#common-type-groupings")]
        "bools.order.type" {
            if "ω ∈ {<, =<, >, >=} ∧ |e*| = 2";
            "Γ ⊢ e* side by side : τ*";
            "⨆(τ*) is comparable"
                else "`{}` compares values of one comparable type; found {}", cx.spelt(span), listed(tau_seq);
            ---
            "Γ ⊢ (ω e*) : bool" builds cx.apply(omega, e_trees)
        }

        /// `true` and `false` take no operand, `not` one, and `one_in` one or more. `implies` and the orderings take
        /// two, and `and`, `or` and `=` two or more.
        #[manual("computations-bools#booleans")]
        "bools.malformed": "Γ ⊢ (ω e*) : _" if "ω ∈ {true, false}", "|e*| ≠ 0" rejected "{}", cx.usage(span)
            or "Γ ⊢ (not e*) : _" if "|e*| ≠ 1" rejected "{}", cx.usage(span)
            or "Γ ⊢ (one_in e*) : _" if "|e*| < 1" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {implies, <, =<, >, >=}", "|e*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω e*) : _" if "ω ∈ {and, or, =}", "|e*| < 2" rejected "{}", cx.usage(span);
    }

    /// The operands of a comparison have these types.
    #[auxiliary]
    judgement peers "Γ ⊢ e* side by side : τ*", gives "τ*", yields e_seq: Vec<Term>;

    /// The node is a word that is no number.
    #[inline]
    function condition "e is bare" { "w is bare ⇔ ¬(w spells a number)" }

    /// How a bare word is read beside operands of these types.
    #[inline]
    function reading? "words beside τ*" {
        "words beside ε = either";
        "words beside τ _* = words(τ)";
    }

    /// The first types in order, with the second put in among them at these positions.
    primitive type* "τ₁* with τ₂* at j*" = interleaved(tau1_seq.to_vec(), tau2_seq.to_vec(), j_seq);

    rules comparing for peers {
        /// In a comparison, the first operand that is not a bare word decides whether those are strings or variables.
        #[manual("computations-bools#equality", "notations#value"; observed)]
        "bools.peers" {
            "e₁* = ⟨e for each e if ¬(e is bare)⟩";
            "e₂* = ⟨e for each e if e is bare⟩";
            for each "e₁" { "Γ ⊢ e₁ : τ₁ reading either" }
            for each "e₂" { "Γ ⊢ e₂ : τ₂ reading words beside τ₁*" }
            "j* = ⟨j for each e at j if e is bare⟩";
            ---
            "Γ ⊢ e* side by side : τ₁* with τ₂* at j*" builds interleaved(e1_trees, e2_trees, j_seq)
        }
    }
}

/// The positions are in ascending order.
fn interleaved<T>(others: Vec<T>, placed: Vec<T>, positions: &[usize]) -> Vec<T> {
    let (mut all, mut others) = (Vec::new(), others.into_iter());
    for (member, position) in placed.into_iter().zip(positions) {
        all.extend(others.by_ref().take(position - all.len()));
        all.push(member);
    }
    all.extend(others);
    all
}
