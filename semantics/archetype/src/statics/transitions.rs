//! States, and the transitions between them.

use super::terms::node;
use super::typed::{Flow, Term};
use crate::syntax::tree::Target;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A state that a transition may go to.
    sort target "tgt": &'a Target, separator " ";
    form target "to x when c? with effect s?" match Target { state: x, guard: c_opt, effect: s_opt };

    /// The name is one of the states, which is this value. The variable holds the contract's state.
    judgement state "Γ ⊢ x is the state v of z", gives "v z", at x.span;

    rules states for state {
        /// A section names one of the declared states.
        #[manual("declarations/compositetypes#states")]
        "entry.state" {
            "Γ(state) = stored readonly z" else "the contract declares no states";
            "Γ(x) = constructor j of g" else "`{x}` is not a state";
            "type(g) = the type of z" else "`{x}` is not a state";
            ---
            "Γ ⊢ x is the state constructor j (()) of z"
        }
    }

    /// The name is one of the states, and the contract can be tested for it.
    #[auxiliary]
    judgement in_state "Γ ⊢ the state may be x", yields x: Term;

    /// Whether the contract is in a state.
    #[context]
    function term "z is v" as is_in_state { "z is v ≜ (storage.z = v)" }

    rules state_tests for in_state {
        /// A contract is in a state if its `state` is that constructor.
        #[manual("statemachine#check-state")]
        "entry.state.test" {
            "Γ ⊢ x is the state v of z";
            note cx.notes.note_type(x.span, &cx.slots[z].ty);
            ---
            "Γ ⊢ the state may be x" unfolds is_in_state(z, v)
        }
    }

    /// What follows `from` is well formed.
    judgement origin "Γ ⊢ a transition starts from e", yields e: Term, at e.span;

    /// A state, or several with `or` between them.
    judgement origins "Γ ⊢ e names states", yields e: Term, at e.span;

    rules any_origin for origin {
        /// A transition `from any` may start in every state.
        #[manual("declarations/entrypoint#from"; observed)]
        "entry.from.any": "Γ ⊢ a transition starts from any" unfolds anything();

        /// Any other transition starts from the states that it names.
        #[manual("declarations/entrypoint#from")]
        "entry.from.named" {
            "Γ ⊢ e names states";
            ---
            "Γ ⊢ a transition starts from e" builds e_tree
        }
    }

    rules named_origins for origins {
        /// A transition `from (a or b)` may start in either state.
        #[manual("declarations/entrypoint#from"; observed)]
        "entry.from.either" {
            "Γ ⊢ e₁ names states";
            "Γ ⊢ e₂ names states";
            ---
            "Γ ⊢ e₁ or e₂ names states" builds cx.term(Flow::Or(e2_tree), [e1_tree])
        }

        /// `from` names the state in which a transition may start.
        #[manual("declarations/entrypoint#from")]
        "entry.from.state" {
            "e = x" else "`from` takes a state";
            "Γ ⊢ the state may be x";
            ---
            "Γ ⊢ e names states" builds x_tree
        }
    }

    /// A guard, with what is run if it holds.
    sort guarded_step "ch": (Term, Term), separator " | ";
    form guarded_step "t ⇒ u" = (t, u);

    /// The state that this variable holds changes.
    #[placed]
    form term "z goes to t" make node(Flow::Transition(z), [t], span);

    /// The target is well formed.
    judgement target "Γ ⊢ target tgt", yields tgt: (Term, Term), at tgt.state.span;

    rules targets for target {
        /// A target's guard is a condition. Its effect runs in the old state, and then the state changes.
        #[manual("declarations/entrypoint#to"; observed)]
        "entry.to" {
            "Γ ⊢ x is the state v of z";
            if given "c" { "Γ ⊢ c : bool" }
            if given "s" { "Γ ⊢ s ⊣ _" }
            ---
            "Γ ⊢ target to x when c? with effect s?" unfolds to_state(v, z, c_tree.as_ref(), s_tree.as_ref())
        }
    }

    /// A guard that is left out holds. The effect, if there is one, comes before the change of state.
    #[context]
    function guarded_step "to v of z when t? with effect u?" as to_state {
        "to v of z when ε with effect u? ≜ to v of z when true with effect u?";
        "to v of z when t with effect ε ≜ t ⇒ z goes to v";
        "to v of z when t with effect u ≜ t ⇒ begin u; (z goes to v) end";
    }

    /// The origin and the targets of a transition are well formed.
    #[auxiliary]
    judgement change_of_state "Γ ⊢ from e tgt*", yields change: Term;

    rules changes_of_state for change_of_state {
        /// A transition has the states that it may start from, and one target or more.
        #[manual("declarations/entrypoint#from", "declarations/entrypoint#to")]
        "entry.transition.targets" {
            "Γ ⊢ a transition starts from e";
            for each "tgt" { "Γ ⊢ target tgt" }
            ---
            "Γ ⊢ from e tgt*" unfolds from_state(&e_tree, &tgt_trees)
        }
    }

    /// A transition fails unless it may start, and then takes the first target whose guard holds.
    #[context]
    function term "from t to ch*" as from_state {
        "from t to ch* ≜ begin (require[state is] t otherwise fail with w); (the first that holds of ch*) end"
            if r#"w = spelt("INVALID_STATE")"#;
    }

    /// The first step whose guard holds, and otherwise nothing.
    #[context]
    function term "the first that holds of ch*" {
        "the first that holds of ε ≜ ()";
        "the first that holds of t ⇒ u, ch* ≜ if t then u else the first that holds of ch*";
    }
}
