//! `match`, and its patterns.

use super::ty::Type;
use super::typed::{Binder, Flow, Slot, Term};
use crate::syntax::tree::{Arm, Expr, ExprKind, Pattern};
use stepwright_kernel::notation::semantics;

type Constructor = (String, Vec<Type>);

semantics! {
    in statics;

    form phrase "match e with α* end"
        match Expr { kind: ExprKind::Match { detach: false, subject: e, arms: alpha_seq }, .. };
    form phrase "match_detach e with α* end"
        match Expr { kind: ExprKind::Match { detach: true, subject: e, arms: alpha_seq }, .. };

    /// An arm of a `match`.
    sort arm "α": &'a Arm, separator " | ";
    form arm "π* -> b" match Arm { patterns: pi_seq, body: b };

    /// A constructor, with the names that it binds. `_`, `[]` and `::` are constructors here.
    sort pattern "π": &'a Pattern, separator " | ";
    form pattern "w(x*)" match Pattern { constructor, binders: x_seq } if let w = &constructor.text;

    /// A constructor, with the types of its arguments.
    sort constructor "K": Constructor;
    form constructor "w(τ*)" = (w, tau_seq);

    /// The constructors that are declared.
    primitive constructor* "the constructors of E" = E.variants.clone();

    /// Among all the patterns in these arms, the position of the first that is `_` or has this constructor, if any.
    partial primitive count "the pattern of α* for w" = covering(alpha_seq, w).map(|(position, _)| position);

    /// Of all the patterns in these arms, this one is the first that is `_` or has this constructor.
    primitive condition "π is the first in α* to cover w" =
        covering(alpha_seq, w).is_some_and(|(_, first)| std::ptr::eq(first, pi));

    /// No name is there twice.
    primitive condition "x* are distinct" = super::context::repeated(x_seq).is_none();

    rules match_expressions for expression {
        /// The arms of a `match` expression have one type, or are numbers and have the widest.
        #[manual("expressions/controls#match-with")]
        "control.match.expression" {
            "Γ ⊢ e : τ₀";
            "τ₀ has the constructors K*";
            for each "α" { "Γ ⊢ α of α* over K* has the body b ⊣ Γ′"; "Γ′ ⊢ b : τ" as body }
            "α* cover K*" as cover;
            "τ′ = ⨆(τ*)";
            for each "α, τ at j" { "α = _* -> b"; "b : τ converts to τ′" given (body_trees[j].clone()) }
            ---
            "Γ ⊢ match e with α* end : τ′" builds cx.term(arms(&cover_tree, alpha_trees, b_trees), [e_tree])
        }
    }

    rules match_instructions for instruction {
        /// `match` takes a value of an enumerated type. `match_detach` takes the option that it detaches.
        #[manual("instructions/control#match-with")]
        "control.match.type" {
            "Γ ⊢ e : τ";
            "τ has the constructors K*";
            for each "α" { "Γ ⊢ α of α* over K* has the body s ⊣ Γ′"; "Γ′ ⊢ s ⊣ _" }
            "α* cover K*" as cover;
            ---
            "Γ ⊢ match e with α* end ⊣ Γ" builds cx.term(arms(&cover_tree, alpha_trees, s_trees), [e_tree])
        } or {
            "Γ ⊢ detach e : τ";
            "τ has the constructors K*";
            for each "α" { "Γ ⊢ α of α* over K* has the body s ⊣ Γ′"; "Γ′ ⊢ s ⊣ _" }
            "α* cover K*" as cover;
            ---
            "Γ ⊢ match_detach e with α* end ⊣ Γ" builds cx.term(arms(&cover_tree, alpha_trees, s_trees), [e_tree])
        }
    }

    /// A value of this type is made by one of these constructors.
    judgement constructors "τ has the constructors K*", gives "K*";

    rules enumerated_types for constructors {
        /// The constructors of an option are `none` and `some`.
        #[manual("instructions/control#option")]
        "control.match.option": r#"option<τ> has the constructors "none"(), "some"(τ)"#;

        /// The constructors of a union are `left` and `right`.
        #[manual("instructions/control#or")]
        "control.match.or": r#"or<τ₁, τ₂> has the constructors "left"(τ₁), "right"(τ₂)"#;

        /// The constructors of a list are `[]`, and `::` with a head and a tail.
        #[manual("instructions/control#list")]
        "control.match.list": r#"list<τ> has the constructors "[]"(), "::"(τ, list<τ>)"#;

        /// The constructors of the state, or of an enumeration, are those declared.
        #[manual("instructions/control#states", "instructions/control#enumeration")]
        "control.match.enum": "E has the constructors K*" if "K* = the constructors of E";

        /// `match` takes only an option, a union, a list, the state or an enumeration.
        #[manual("instructions/control#match-with")]
        #[otherwise]
        "control.match.subject": "τ has the constructors _*"
            rejected "`{tau}` is not an option, a union, a list or an enumeration";
    }

    /// The patterns of one arm of a `match` are well formed, and Γ′ is the context of its body.
    #[auxiliary]
    judgement arm "Γ ⊢ α of α* over K* has the body b ⊣ Γ′", gives "b Γ′", yields alpha: Vec<Vec<Slot>>;

    rules one_arm for arm {
        /// The body of an arm sees the names that its patterns bind.
        #[manual("instructions/control#match-with")]
        "control.match.arm" {
            "π* = ⟨π₁, π′*⟩";
            "π₁ in α* over K* binds x* : τ*";
            "μ = the mark of an arm over K* that binds |x*|";
            "Γ₁ = Γ, μ";
            for each "x, τ" in turn { "Γ₂ = Γ₁, bound x : τ" }
            for each "π′" { "Γ₂ ⊢ π′ in α* over K* also binds x*" }
            ---
            "Γ ⊢ π* -> b of α* over K* has the body b ⊣ Γ₂" builds [vec![x_trees], pi_p_trees].concat()
        }
    }

    /// A pattern of these arms binds these names, which the first pattern of its arm has put in Γ.
    judgement alternative "Γ ⊢ π in α* over K* also binds x*", yields pi: Vec<Slot>, at pi.constructor.span;

    rules alternatives for alternative {
        /// Patterns that share an arm bind the same names, in any order, and each name at one type.
        #[manual("instructions/control#match-with"; observed)]
        "control.pattern.alternative" {
            "π in α* over K* binds y* : τ*";
            "|y*| = |x*| ∧ (for each y: y ∈ x*)" else "patterns that share an arm must bind the same names";
            for each "y, τ" {
                "Γ(y) = bound z";
                "the type of z = τ" else at y.span, "`{y}` has another type in the first pattern of this arm";
            }
            ---
            "Γ ⊢ π in α* over K* also binds x*" builds z_seq.to_vec()
        }
    }

    /// A pattern of these arms is well formed, and binds these names at these types.
    judgement pattern "π in α* over K* binds x* : τ*", gives "x* τ*", at pi.constructor.span;

    rules patterns for pattern {
        /// `_` covers every constructor that is left, of which there must be one.
        #[manual("instructions/control#match-with")]
        "control.pattern.wildcard" {
            if r#"π = "_"(x*)"#;
            "x* = ε" else "`_` binds no name";
            "for some K: K = w(_*) ∧ π is the first in α* to cover w" else "this arm is never taken";
            ---
            "π in α* over K* binds ε : ε"
        }

        /// A constructor is covered once. It binds a constant for each argument, one for them all, or one for each part
        /// of a tuple.
        #[manual("instructions/control#match-with")]
        "control.pattern.constructor" {
            if "π = w(x*)";
            "⟨K for each K if K = w(_*)⟩ = ⟨w(τ₀*), _*⟩" else "`{w}` is not a constructor of this type";
            "π is the first in α* to cover w" else "this arm is never taken";
            "τ* = τ₀* spread over x*" else "`{w}` does not have {} arguments", x_seq.len();
            "x* are distinct" else "a name is bound twice in this pattern";
            ---
            "π in α* over K* binds x* : τ*"
        }
    }

    /// The types of some names for a constructor's arguments.
    function type* "τ* spread over x*" {
        "τ* spread over x* = τ*" if "|τ*| = |x*|";
        "∏(τ*) spread over x* = τ*" if "|τ*| = |x*|";
        "τ* spread over _ = ∏(τ*)" if "|τ*| ≥ 2";
    }

    /// Some arm is taken, whatever the constructor.
    judgement exhaustive "α* cover K*", yields cover: Vec<usize>;

    rules exhaustiveness for exhaustive {
        /// A `match` covers every constructor.
        #[manual("instructions/control#match-with")]
        "control.match.exhaustive" {
            for each "K" {
                "K = w(_*)";
                "j = the pattern of α* for w" else "partial match: nothing covers `{}`", uncovered(alpha_seq, K_seq);
            }
            ---
            "α* cover K*" builds j_seq.to_vec()
        }
    }
}

fn covering<'a>(arms: &'a [Arm], constructor: &str) -> Option<(usize, &'a Pattern)> {
    let mut patterns = arms.iter().flat_map(|arm| &arm.patterns).enumerate();
    patterns.find(|(_, pattern)| ["_", constructor].contains(&pattern.constructor.text.as_str()))
}

fn uncovered(arms: &[Arm], constructors: &[Constructor]) -> String {
    let names = constructors.iter().map(|(name, _)| name.as_str());
    Vec::from_iter(names.filter(|name| covering(arms, name).is_none())).join("`, `")
}

/// The typed tree has an arm for each constructor.
fn arms(cover: &[usize], slots: Vec<Vec<Vec<Slot>>>, bodies: Vec<Term>) -> Flow {
    let patterns = slots.iter().zip(&bodies).flat_map(|(arm, body)| arm.iter().map(move |slots| (slots, body)));
    let binders = Vec::from_iter(patterns.map(|(slots, body)| Binder::new(slots.clone(), body.clone())));
    Flow::Match(cover.iter().map(|pattern| binders[*pattern].clone()).collect())
}
