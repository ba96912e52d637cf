//! Declaring and setting variables, and their levels.

use super::ty::listed;
use super::typed::{Literal, Op, Term, Variable};
use super::types::hint;
use crate::syntax::Form;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules variable_instructions for instruction {
        /// `local` declares a variable of one fixed type, for the rest of its level.
        #[manual("variables#variables", "variables#local-variable")]
        "variables.local.type" {
            "Γ ⊢ T is τ";
            "Γ ⊢ local x : τ ⊣ Γ′";
            ---
            "Γ ⊢ (local T x) ⊣ Γ′" builds cx.term(Op::Declare(Rc::new(x_tree), None))
        }

        /// A local may be given a first value, which does not see it.
        #[manual("variables#local-variable"; observed)]
        "variables.local.value.type" {
            "Γ ⊢ T is τ";
            "Γ ⊢ e : τ";
            "Γ ⊢ local x : τ ⊣ Γ′";
            ---
            "Γ ⊢ (local T x e) ⊣ Γ′" builds cx.term(Op::Declare(Rc::new(x_tree), Some(Rc::new(e_tree))))
        }

        /// `set!` gives a reference a value that fits its type, since the type of a variable never changes.
        #[manual("variables#variables", "instructions#set-value")]
        #[formerly("text.phrase")]
        "variables.set.type" {
            "Γ ⊢ e₁ refers to τ";
            "Γ ⊢ e₂ : τ′ reading words(τ)";
            "τ′ fits τ" else at e2.span, "expected {tau}, the type of what is set, found {tau_p}{}", hint(tau, tau_p);
            ---
            "Γ ⊢ (set! e₁ e₂) ⊣ Γ" unfolds assignment(&e1_tree, &e2_tree, tau)
        }

        /// `increment!` and `decrement!` add 1 or -1 to each of some integers, in place.
        #[manual("compiler-names#instructions"; observed)]
        "variables.increment" {
            if "ω ∈ {increment!, decrement!} ∧ e* ≠ ε";
            for each "e" { "Γ ⊢ e refers to τ" }
            "for each τ: τ <: int" else "`{}` takes ints; found {}", cx.spelt(span), listed(tau_seq);
            ---
            "Γ ⊢ (ω e*) ⊣ Γ" unfolds stepped(omega, &e_trees)
        }

        /// `local` takes a type and a name, and one value at most.
        #[manual("variables#local-variable")]
        #[formerly("variables.malformed")]
        "variables.local.needs_type_and_name": "Γ ⊢ (local d*) ⊣ _" if "|d*| ∉ {2, 3}" rejected "{}", cx.usage(span);

        /// `set!` takes a reference and exactly one value. `increment!` and `decrement!` take one reference or more.
        #[manual("instructions#set-value")]
        #[formerly("variables.malformed", "variables.set.type")]
        "variables.operand_count": "Γ ⊢ (set! d*) ⊣ _" if "|d*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω) ⊣ _" if "ω ∈ {increment!, decrement!}" rejected "{}", cx.usage(span);
    }

    /// The value of an assignment is first made one of the type that is set.
    #[context]
    function term "(set! t₁ t₂) at τ" as assignment { "(set! t₁ t₂) at τ ≜ (set! t₁ (t₂ as τ))" }

    #[placed]
    form term "1" make Term::new(span, Op::Literal(Literal::Int(1)));
    #[placed]
    form term "-1" make Term::new(span, Op::Literal(Literal::Int(-1)));

    /// An increment or a decrement is an addition in place, to each address in turn.
    #[context]
    function term "(ω t*) by ones" as stepped {
        "(increment! t*) by ones ≜ (␣ ⟨(+! 1 t) for each t⟩)";
        "(decrement! t*) by ones ≜ (␣ ⟨(+! -1 t) for each t⟩)";
    }

    rules global_declarations for declaration {
        /// `global` declares a variable of one fixed type, for the rest of the program.
        #[manual("variables#variables", "variables#global-variable")]
        "variables.global.type" {
            "Γ ⊢ global x : T is declared";
            ---
            "Γ ⊢ (global T x) at top level"
        }

        /// A global may be given a value, which waits with the instructions and does not see it.
        #[manual("variables#global-variable"; observed)]
        "variables.global.value.type" {
            "x is the name w";
            "postpone (global w e)";
            "Γ ⊢ global x : T is declared";
            ---
            "Γ ⊢ (global T x e) at top level"
        }

        /// `external` declares a global whose first value comes from outside.
        #[manual("variables#external-variable")]
        "variables.external.type" {
            "Γ ⊢ external x : T is declared";
            ---
            "Γ ⊢ (external T x) at top level"
        }

        /// `global` and `external` take a type and a name, and only `global` can take a value.
        #[manual("variables#global-variable", "variables#external-variable")]
        #[formerly("variables.malformed")]
        "variables.global.needs_type_and_name":
            "Γ ⊢ (global d*) at top level" if "|d*| ∉ {2, 3}" rejected "{}", cx.usage(span)
            or "Γ ⊢ (external d*) at top level" if "|d*| ≠ 2" rejected "{}", cx.usage(span);
    }

    rules global_values for postponed {
        /// A global is set to its value when the top level reaches its declaration. The value sees the locals there.
        #[manual("variables#global-variable"; observed)]
        "variables.global.value" {
            "τ = Γ(any global w)";
            "Γ ⊢ e : τ";
            ---
            "Γ ⊢ (global w e) at last ⊣ Γ" builds {
                let global = cx.term(Op::Address(Rc::new(cx.script.variables[w_tree].clone())));
                vec![cx.call(Form::Set, [global, e_tree])]
            }
        }
    }

    rules variable_computations for computation {
        /// `var` stands for a variable, or for the part of it that follows a dot.
        #[manual("computations#variable-reference", "computations-basics#variable-reference")]
        "variables.var" {
            if "x = w";
            "Γ ⊢ w names τ" given (Some(x.span));
            ---
            "Γ ⊢ (var x) : τ" builds w_tree
        }

        /// `let` opens a level, and each of its names is a local for the later ones and for the result.
        #[manual("computations#temporary-variables", "computations-basics#temporary-variables")]
        "variables.let.type" {
            "Γ₁ = Γ, new level";
            for each "d" in turn { "Γ₁ ⊢ d binds ⊣ Γ′" }
            "Γ′ ⊢ e : τ reading β?";
            ---
            "Γ ⊢ (let (d*) e) : τ reading β?" builds cx.term(Op::Let(d_trees.into(), Rc::new(e_tree)))
        }

        /// `var` takes one word.
        #[manual("computations#variable-reference")]
        #[formerly("variables.malformed", "variables.malformed.value")]
        "variables.var.needs_name": "Γ ⊢ (var d*) : _" if "d* ≠ w" rejected "{}", cx.usage(span);

        /// `let` takes a list of bindings and a result.
        #[manual("computations#temporary-variables")]
        #[formerly("variables.malformed", "variables.malformed.value")]
        "variables.let.needs_bindings_and_result":
            "Γ ⊢ (let d*) : _" if "d* ≠ (d₁*) e" rejected "{}", cx.usage(span);
    }

    /// A local is declared.
    #[auxiliary]
    judgement local "Γ ⊢ local x : τ ⊣ Γ′", gives "Γ′", yields x: Variable, at x.span;

    rules locals for local {
        /// A local may hide a parameter, or a local of an outer level.
        #[manual("variables#variables"; observed)]
        #[formerly("variables.local.fresh")]
        "variables.hiding.local":
            "Γ ⊢ local x : τ ⊣ Γ, local x : τ" if "x = w", "local w ∈ Γ", "level w ∉ Γ" builds x_tree;

        /// A local may hide a global.
        #[manual("variables#variables")]
        #[formerly("variables.local.fresh")]
        "variables.hiding.global":
            "Γ ⊢ local x : τ ⊣ Γ, local x : τ" if "x = w", "global w ∈ Γ", "local w ∉ Γ" builds x_tree;

        /// A name is declared only once in a level.
        #[manual("variables#variables"; observed)]
        #[otherwise]
        "variables.local.fresh" {
            "x is the name w";
            "level w ∉ Γ" else "there is already a local `{w}` in this level";
            ---
            "Γ ⊢ local x : τ ⊣ Γ, local x : τ" builds x_tree
        }
    }

    /// A global or an external is declared.
    #[auxiliary]
    judgement global "Γ ⊢ N x : T is declared";

    rules globals for global {
        /// To declare a global again, with the type that it has, does nothing.
        #[manual("variables#variables", "files#file-management"; observed)]
        #[formerly("variables.global.fresh")]
        "variables.global.again" {
            if "x = w ∧ τ₀ = Γ(global w)";
            "Γ ⊢ T is τ";
            "τ = τ₀" else at x.span, "there is already a global `{w}`, of type {tau0}";
            ---
            "Γ ⊢ N x : T is declared"
        }

        /// A global with a new name is a new variable.
        #[manual("variables#variables", "files#file-management")]
        #[otherwise]
        "variables.global.fresh" {
            "Γ ⊢ T is τ";
            "x is the name _";
            "declare N x : τ";
            ---
            "Γ ⊢ N x : T is declared"
        }
    }

    /// One binding of a `let` declares its name.
    judgement binding "Γ ⊢ d binds ⊣ Γ′", gives "Γ′", yields d: (Variable, Term), at d.span;

    rules bindings for binding {
        /// A name of a `let` has the type of its value.
        #[manual("computations#temporary-variables")]
        "variables.let.binding" {
            "d = (x e)" else "expected `(NAME VALUE)`";
            "Γ ⊢ e : τ reading either";
            "Γ ⊢ local x : τ ⊣ Γ′";
            ---
            "Γ ⊢ d binds ⊣ Γ′" builds (x_tree, e_tree)
        }
    }

    /// The instructions are well formed, and what they declare ends with them.
    #[auxiliary]
    judgement level "Γ ⊢ s* form a level", yields s_seq: Term, at super::extent(s_seq, cx.derivation.here());

    rules levels for level {
        /// A branch or the body of a loop is a level: it sees the locals around it, and its own end with it.
        #[manual("variables#variables", "instructions-conditionals#conditionals", "instructions-loops#loops")]
        "variables.level" {
            "Γ, new level ⊢ s* in turn ⊣ _";
            ---
            "Γ ⊢ s* form a level" builds cx.block(s_trees)
        }
    }
}
