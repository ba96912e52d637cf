//! Entrypoints: entries, getters and transitions.

use super::context::key;
use super::typed::{Routine, Term};
use crate::syntax::tree::{Declaration, Entry, EntryKind, Name};
use std::rc::Rc;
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
        Declaration::Entry(Entry {
            kind: EntryKind::Transition { from, targets }, name, arguments, sections, effect, ..
        }) => Some((name.clone(), &arguments[..], Vec::from_iter(sections), from, &targets[..], effect.as_ref())),
        _ => None,
    };

    /// Under this name, which no program can write, Γ has the entrypoint `x`.
    form name "entry x" make Name { text: key::entry(&x.text), span: x.span };

    /// The sections of an entry, a getter or a transition.
    function section* "the sections of D" {
        "the sections of entry _(_*) {sec* effect _?} = sec*";
        "the sections of getter _(_*) : _ {sec* effect _?} = sec*";
        "the sections of transition _(_*) {sec* from _ _* effect _?} = sec*";
    }

    rules entrypoint_declarations for declaration {
        /// An entrypoint takes its name, and the labels of its conditions, for the whole contract. Those after it can
        /// name it through `self`.
        #[manual("declarations/entrypoint#entry", "declarations/entrypoint#require"; observed)]
        "entry.names" {
            if "sec* = the sections of D";
            "Γ ⊢ entrypoint D takes τ*";
            "y* = ⟨y for each sec if y = the label of sec⟩";
            for each "y" in turn { "Γ ⊢ y ↦ taken ⊣ Γ₁" }
            "x = name(D)";
            "Γ₁ ⊢ x ↦ taken ⊣ Γ₂";
            ---
            "Γ ⊢ declaration D ⊣ Γ₂, entry x ↦ (τ*) → unit" builds Some(D_tree)
        }
    }

    /// An entrypoint is well formed, and is called with arguments of these types.
    judgement entrypoint "Γ ⊢ entrypoint D takes τ*", gives "τ*", yields D: Rc<Routine>, at D.name().span;

    rules entrypoints for entrypoint {
        /// An entry has passable arguments. It checks its source, its caller, its state and `no transfer`, runs its
        /// other sections as they are written, and then its effect.
        #[manual(
            "declarations/entrypoint#entry", "declarations/entrypoint#sections", "declarations/entrypoint#effect";
            observed
        )]
        "entry.declaration" {
            "Γ ⊢ (q*) {sec*} takes z* : τ* ⊣ Γ′" as steps;
            if given "s" { "Γ′ ⊢ s ⊣ _" }
            "Γ′ ⊢ x keeps to its tickets" given (steps_tree.iter().chain(&s_tree).cloned().collect());
            ---
            "Γ ⊢ entrypoint entry x(q*) {sec* effect s?} takes τ*"
                unfolds entry(&x.text, z_seq, tau_seq, &steps_tree, s_tree.as_ref())
        }

        /// A transition checks the state after its other sections, and takes the first target whose guard holds. If
        /// none does, the state stays.
        #[manual(
            "declarations/entrypoint#transition", "declarations/entrypoint#from", "statemachine#transitions";
            observed
        )]
        "entry.transition.type" {
            "Γ ⊢ (q*) {sec*} takes z* : τ* ⊣ Γ′" as steps;
            "Γ′ ⊢ from e tgt*" as change;
            if given "s" { "Γ′ ⊢ s ⊣ _" }
            "Γ′ ⊢ x keeps to its tickets"
                given (steps_tree.iter().chain([&change_tree]).chain(&s_tree).cloned().collect());
            ---
            "Γ ⊢ entrypoint transition x(q*) {sec* from e tgt* effect s?} takes τ*"
                unfolds transition(&x.text, z_seq, tau_seq, &steps_tree, &change_tree, s_tree.as_ref())
        }

        /// A getter takes a callback after its arguments, and sends it what it returns with the amount transferred.
        #[manual("declarations/entrypoint#getter")]
        "entry.getter" {
            "Γ ⊢ T is τ′, which can be passed";
            "Γ, nested, the result ↦ returns τ′ ⊢ (q*) {sec*} takes z* : τ* ⊣ Γ′" as steps;
            if given "s" { "Γ′ ⊢ s ⊣ _" }
            "Γ′ ⊢ x keeps to its tickets" given (steps_tree.iter().chain(&s_tree).cloned().collect());
            "x returns by s?";
            ---
            "Γ ⊢ entrypoint getter x(q*) : T {sec* effect s?} takes ∏(τ*), contract<τ′>"
                unfolds getter(&x.text, z_seq, tau_seq, tau_p, &steps_tree, s_tree.as_ref())
        }
    }

    /// An entry runs its sections, and then its effect.
    #[context]
    function routine "entry w(z* : τ*) {t* effect u?}" as entry {
        "entry w(z* : τ*) {t* effect u?} ≜ w(z* : τ*) : unit {t* and then u?}";
    }

    /// A transition is an entry whose last section changes the state.
    #[context]
    function routine "transition w(z* : τ*) {t* then t′ effect u?}" as transition {
        "transition w(z* : τ*) {t* then t′ effect u?} ≜ entry w(z* : τ*) {t*; t′ effect u?}";
    }

    /// A getter is an entry that takes its arguments as one value, and a callback. It sends the callback the result of
    /// the getter's sections and effect.
    #[context]
    function routine "getter w(z* : τ*) : τ {t* effect u?}" as getter {
        "getter w(z* : τ*) : τ {t* effect u?} ≜
            w(z₁, z₂ : ∏(τ*), contract<τ>) : unit {transfer the transferred amount to entry z₂(h(u′*) : τ)}"
            if "h = w(z* : τ*) : τ {t* and then u?}", "z₁ = fresh(∏(τ*))", "z₂ = fresh(contract<τ>)",
                "u′* = z₁ as the arguments τ*";
    }

    /// The arguments of these types that one value stands for.
    #[context]
    function term* "t as the arguments τ*" {
        "t as the arguments _ = t";
        "t as the arguments τ* = ⟨t[j] for each τ at j⟩";
    }

    /// The steps, and then the last if there is one.
    #[context]
    function term "t* and then u?" {
        "t* and then u ≜ begin t*; u end";
        "t* and then ε ≜ begin t* end";
    }

    /// An entrypoint with these arguments and sections has these variables, and its effect is judged in Γ′.
    #[auxiliary]
    judgement heading "Γ ⊢ (q*) {sec*} takes z* : τ* ⊣ Γ′", gives "z* τ* Γ′", yields steps: Vec<Term>;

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
            for each "sec′" in turn { "Γ₂ ⊢ section sec′ ⊣ Γ₃" }
            ---
            "Γ ⊢ (q*) {sec*} takes z* : τ* ⊣ Γ₃" builds sec_p_trees
        }
    }

    /// The sections and the effect of this entrypoint use their tickets as they may.
    #[auxiliary]
    judgement entry_tickets "Γ ⊢ x keeps to its tickets", takes steps: Vec<Term>;

    /// The typed tree of the sections and the effect of this entrypoint.
    primitive term "the code of x", takes code: Term = { let _ = x; code };

    rules tickets_of_entries for entry_tickets {
        /// An entrypoint uses each ticket once at most, and leaves none missing from the storage.
        #[manual("types#ticket"; observed)]
        "ticket.entry" {
            // Traces show the arguments and the constants to the end.
            note cx.reached = u32::MAX;
            "t = the code of x" given (cx.sequence(steps));
            "Γ ⊢ t is linear, and leaves Θ";
            "z* = the storage that Θ took from";
            for each "z" { "Θ leaves z whole" }
            ---
            "Γ ⊢ x keeps to its tickets"
        }
    }
}
