//! Entrypoints: entries, getters and transitions.

use super::context::key;
use super::terms::node;
use super::typed::{Flow, Term};
use crate::syntax::tree::{Declaration, Entry, EntryKind, Name, Target};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form declaration "entry x(q*) {sec* effect s?}" view match it {
        Declaration::Entry(entry @ Entry { kind: EntryKind::Entry, .. }) =>
            Some((entry.name.clone(), &entry.arguments[..], Vec::from_iter(&entry.sections), entry.effect.as_ref())),
        _ => None,
    };
    form declaration "getter x(q*) : T {sec* effect s?}" view match it {
        Declaration::Entry(entry @ Entry { kind: EntryKind::Getter { result }, name, arguments, .. }) =>
            Some((name.clone(), &arguments[..], result, Vec::from_iter(&entry.sections), entry.effect.as_ref())),
        _ => None,
    };
    form declaration "transition x(q*) {sec* from e tgt* effect s?}" view match it {
        Declaration::Entry(Entry { kind: EntryKind::Transition { from, targets }, name, arguments, sections, effect }) =>
            Some((name.clone(), &arguments[..], Vec::from_iter(sections), from, &targets[..], effect.as_ref())),
        _ => None,
    };

    /// A state that a transition may go to.
    sort target "tgt": &'a Target, separator " ";
    form target "to x when c? with effect s?" match Target { state: x, guard: c_opt, effect: s_opt };

    /// Under this name, which no program can write, Γ has the entrypoint `x`.
    form name "entry x" make Name { text: key::entry(&x.text), span: x.span };

    /// The sections of an entry, a getter or a transition.
    function section* "the sections of D" {
        "the sections of entry _(_*) {sec* effect _?} = sec*";
        "the sections of getter _(_*) : _ {sec* effect _?} = sec*";
        "the sections of transition _(_*) {sec* from _ _* effect _?} = sec*";
    }

    /// It declares an entry, a getter or a transition.
    #[inline]
    function condition "D is an entrypoint" { "D is an entrypoint ⇔ the sections of D = _*" }

    rules entrypoint_declarations for declaration {
        /// An entrypoint takes its name, and the labels of its conditions, for the whole contract. Those after it can
        /// name it through `self`.
        #[manual("declarations/entrypoint#entry", "declarations/entrypoint#require"; observed)]
        "entry.names" {
            if "sec* = the sections of D";
            "Γ ⊢ entrypoint D is h";
            "y* = ⟨y for each sec if y = the label of sec⟩";
            for each "y" in turn { "Γ ⊢ y ↦ taken ⊣ Γ₁" }
            "x = name(D) ∧ h = _(_* : τ*) : _ {_}";
            "Γ₁ ⊢ x ↦ taken ⊣ Γ₂";
            ---
            "Γ ⊢ declaration D ⊣ Γ₂, entry x ↦ (τ*) → unit" builds Some(h.clone())
        }
    }

    /// An entrypoint is well formed, and is this code.
    judgement entrypoint "Γ ⊢ entrypoint D is h", gives "h", at D.name().span;

    rules entrypoints for entrypoint {
        /// An entry has passable arguments. It checks its source, its caller, its state and `no transfer`, runs its other
        /// sections as they are written, and then its effect.
        #[manual(
            "declarations/entrypoint#entry", "declarations/entrypoint#sections", "declarations/entrypoint#effect";
            observed
        )]
        "entry.declaration" {
            "Γ ⊢ (q*) sec* take z* : τ* and run t* ⊣ Γ′";
            "Γ′ ⊢ t* then s? is u";
            ---
            "Γ ⊢ entrypoint entry x(q*) {sec* effect s?} is x(z* : τ*) : unit {u}"
        }

        /// A transition checks the state after its other sections, and takes the first target whose guard holds. If none
        /// does, the state stays.
        #[manual(
            "declarations/entrypoint#transition", "declarations/entrypoint#from", "statemachine#transitions";
            observed
        )]
        "entry.transition.type" {
            "Γ ⊢ (q*) sec* take z* : τ* and run t* ⊣ Γ′";
            "Γ′ ⊢ a transition starts from e";
            for each "tgt" { "Γ′ ⊢ tgt runs u₂ if u₁" }
            "Γ′ ⊢ t*, (from ⟦e⟧ when u₁* run u₂*) then s? is u";
            ---
            "Γ ⊢ entrypoint transition x(q*) {sec* from e tgt* effect s?} is x(z* : τ*) : unit {u}"
        }

        /// A getter takes a callback after its arguments, and sends it what it returns with the amount transferred.
        #[manual("declarations/entrypoint#getter")]
        "entry.getter" {
            "Γ ⊢ T is τ′, which can be passed";
            "Γ, the result ↦ returns τ′ ⊢ (q*) sec* take z* : τ* and run t* ⊣ Γ′";
            "Γ′ ⊢ t* then s? is u";
            "x returns by s?";
            ---
            "Γ ⊢ entrypoint getter x(q*) : T {sec* effect s?} is the getter x(z* : τ*) : τ′ {u}"
        }
    }

    /// An entrypoint with these arguments and sections has these variables, and starts with these steps.
    #[auxiliary]
    judgement heading "Γ ⊢ (q*) sec* take z* : τ* and run t* ⊣ Γ′", gives "z* τ* t* Γ′";

    /// The section is checked before all others, wherever it is written.
    function condition "sec comes first" {
        "sec comes first ⇔ sec ∈ {sourced by _ otherwise _?, called by _ otherwise _?, state is _ otherwise _?}";
    }

    rules headings for heading {
        /// `no transfer` is written first, but is checked after the source, the caller and the state. Each section sees
        /// the arguments, and the constants of those before it.
        #[manual("declarations/entrypoint#sections"; observed)]
        "entry.sections" {
            "Γ₁ = Γ, apart";
            for each "q" in turn { "Γ₁ ⊢ argument q passed is z : τ ⊣ Γ₂" }
            "sec′* = ⟨sec for each sec if sec comes first⟩, ⟨sec for each sec if ¬(sec comes first)⟩";
            for each "sec′" in turn { "Γ₂ ⊢ section sec′ ⊣ Γ₃"; "t = ⟦sec′⟧" }
            ---
            "Γ ⊢ (q*) sec* take z* : τ* and run t* ⊣ Γ₃"
        }
    }

    /// An entrypoint with these first steps and this effect has that body.
    #[auxiliary]
    judgement entry_body "Γ ⊢ t* then s? is u", gives "u";

    /// The steps, and then the last if there is one.
    #[context]
    function term "t* and then u?" {
        "t* and then u ≜ begin t*; u end";
        "t* and then ε ≜ begin t* end";
    }

    rules entry_bodies for entry_body {
        /// The effect of an entrypoint runs after its sections. The whole uses each ticket once at most, and leaves none
        /// missing from the storage.
        #[manual("declarations/entrypoint#effect", "types#ticket"; observed)]
        "entry.effect" {
            if given "s" { "Γ ⊢ s ⊣ _"; "u′ = ⟦s⟧" }
            note cx.reached = u32::MAX;
            "u = t* and then u′?";
            "Γ ⊢ u is linear, and leaves Θ";
            "z* = the storage that Θ took from";
            for each "z" { "Θ leaves z whole" }
            ---
            "Γ ⊢ t* then s? is u"
        }
    }

    /// A getter is an entry that takes its arguments as one value, and a callback.
    #[context]
    function routine "the getter h" {
        "the getter h ≜ w(z₁, z₂ : ∏(τ*), contract<τ>) : unit {transfer the transferred amount to entry z₂(h(u*) : τ)}"
            if "h = w(_* : τ*) : τ {_}", "z₁ = fresh(∏(τ*))", "z₂ = fresh(contract<τ>)", "u* = z₁ as the arguments τ*";
    }

    /// The arguments of these types that one value stands for.
    #[context]
    function term* "t as the arguments τ*" {
        "t as the arguments _ = t";
        "t as the arguments τ* = ⟨t[j] for each τ at j⟩";
    }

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

    /// The target is well formed. If it is reached and the second term holds, the first is run.
    judgement target "Γ ⊢ tgt runs u₂ if u₁", gives "u₂ u₁", at tgt.state.span;

    /// The state that this variable holds changes.
    #[placed]
    form term "z goes to t" make node(Flow::Transition(z), [t], span);

    /// A guard that is left out holds.
    #[context]
    function term "when t?" {
        "when t ≜ t";
        "when ε ≜ true";
    }

    /// The effect, if there is one, and then the change of state.
    #[context]
    function term "with effect u?, z goes to v" {
        "with effect u, z goes to v ≜ begin u, z goes to v end";
        "with effect ε, z goes to v ≜ z goes to v";
    }

    rules targets for target {
        /// A target's guard is a condition. Its effect runs in the old state, and then the state changes.
        #[manual("declarations/entrypoint#to"; observed)]
        "entry.to" {
            "Γ ⊢ x is the state v of z";
            if given "c" { "Γ ⊢ c : bool"; "t = ⟦c⟧" }
            if given "s" { "Γ ⊢ s ⊣ _"; "u = ⟦s⟧" }
            ---
            "Γ ⊢ to x when c? with effect s? runs (with effect u?, z goes to v) if (when t?)"
        }
    }

    /// A transition fails unless it may start, and then runs the first target whose guard holds.
    #[context]
    function term "from t when u₁* run u₂*" {
        r#"from t when u₁* run u₂* ≜
            begin require[state is] t otherwise fail<string>("INVALID_STATE"), (the first of u₂* whose u₁* holds) end"#;
    }

    /// The first of some terms whose guard holds, and otherwise nothing.
    #[context]
    function term "the first of u* whose t* holds" {
        "the first of ε whose ε holds ≜ ()";
        "the first of u, u* whose t, t* holds ≜ if t then u else (the first of u* whose t* holds)";
    }
}
