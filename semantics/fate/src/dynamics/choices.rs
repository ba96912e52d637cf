//! Choices and prompts, which the input answers in order.

use super::machine::{Frame, Offer};
use super::value::Value;
use crate::statics::typed::{Op, Term};
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form code "(player_choice! s)" match Term { op: Op::Choice(s), .. };
    /// With the names of the loops between it and its choice.
    form code "(option e s) seeing x*" match Term { op: Op::Option(parts, x_seq), .. } if let (e, s) = &**parts;

    form frame "(player_choice! □)" = Frame::Choose;
    form frame "(option □ s) seeing x*" = Frame::Label(s, x_seq);

    /// An option or an event that is on offer, with the values that some locals had when it was reached.
    sort offer "o": Offer<'p>;
    form offer "(option v₀ s) seeing x* as v*" = Offer { label: v0, body: s, names: x_seq, members: v_seq };

    /// The options that have been offered since the last answer, in order.
    vocabulary offer* "the offers" = cx.offers.iter().cloned().collect();

    /// A JSON string.
    form json "t" view it.as_str().map(Rc::from);
    /// A JSON integer that is not negative.
    form json "j" view it.as_u64().and_then(|index| index.try_into().ok());

    /// The string without the white space at its ends.
    primitive string "trimmed(t)" = t.trim().into();

    /// The option that an answer picks: the one at its index, or the first that has its text.
    #[inline]
    function offer "pick(A, o*)" {
        "pick(j, o*) = o*[j]";
        "pick(t, o*) = o₁" if "o₁, o₂* = ⟨o for each o if o = (option t₁ s) seeing x* as v* ∧ trimmed(t₁) = t⟩";
    }

    /// The answers of the input are used up.
    #[context]
    #[inline]
    function condition "there is no next answer" { "there is no next answer ⇔ ¬(the next answer = _)" }

    rules offering for evaluate {
        /// `player_choice!` first goes through its choices, to gather the options.
        #[manual("instructions-player_choices#choice-prompt")]
        "choices.choice": "(player_choice! s) ⟶ (player_choice! □)[s]";

        /// An option that is reached evaluates its text. An event is an option with `(event …)` in place of a text.
        #[manual("instructions-player_choices#choice-option")]
        "choices.option": "(option e s) seeing x* ⟶ ((option □ s) seeing x*)[e]";
    }

    rules choosing for resume {
        /// It is offered after those before it, and remembers the variables of the loops that made it.
        #[manual("instructions-player_choices#choice-option", "instructions-player_choices#choice-prompt")]
        "choices.option.offer": "(option v₀ s) seeing x* ⟶ ()" if "v* = ⟨σ(ρ(x)) for each x⟩"
            with "signal offer (option v₀ s) seeing x* as v*";

        /// A choice among no options has no meaning.
        #[manual("instructions-player_choices#choice-prompt")]
        "choices.choice.empty": r#"(player_choice! ()) ⟶ undefined: "a choice offers no option""# if "the offers = ε";

        /// With no answer left, the narrative waits.
        #[manual("instructions-player_choices#player-choices")]
        "choices.choice.waiting": "(player_choice! ()) ⟶ waiting: no answer to the choice" if "there is no next answer";

        /// The next answer picks an option, by its index from 0 or by its text, and that option's instructions run.
        #[manual("instructions-player_choices#player-choices", "instructions-player_choices#choice-option")]
        "choices.choice.answer": "(player_choice! ()) ⟶ s"
            if "pick(the next answer, the offers) = (option v₀ s) seeing x* as v*"
            with "signal answered", "for each x, v: σ(ρ(x)) := v";

        /// An answer that picks no option fails.
        #[manual("instructions-player_choices#choice-prompt")]
        #[otherwise]
        "choices.choice.refused": "(player_choice! ()) ⟶ failed: A picks no option" if "A = the next answer";
    }

    /// The number of characters in a string.
    primitive integer "length(t)" = t.chars().count().into();

    /// The parts of a string between its stretches of white space.
    primitive members "the words of t" = t.split_whitespace().map(Value::string).collect();

    rules prompts for step {
        /// The arguments of an event are for the interpreter. It has no text, so only its index picks it.
        #[manual("instructions-player_choices#choice-prompt"; observed)]
        "choices.event": "(event v*) ⟶ ()";

        /// An integer or a float prompt displays its text, and stores an answer that lies between its bounds.
        #[manual("instructions-player_choices#integer-prompt", "instructions-player_choices#float-prompt")]
        "choices.prompt.number": "(ω v₀ v₁ v₂ t) ⟶ store v at v₀"
            if "ω ∈ {prompt_integer!, prompt_float!}", "v = the next answer read as answer(ω)", "v₁ ≤ v ∧ v ≤ v₂"
            with "signal display t", "signal answered";

        /// A string prompt stores an answer whose number of characters lies between its bounds.
        #[manual("instructions-player_choices#string-prompt")]
        "choices.prompt.string": "(prompt_string! v₀ i₁ i₂ t) ⟶ store t′ at v₀"
            if "t′ = the next answer", "i₁ ≤ length(t′) ∧ length(t′) ≤ i₂" with "signal display t", "signal answered";

        /// A command prompt takes such an answer too, and stores the list of its words.
        #[manual("instructions-player_choices#command-prompt")]
        "choices.prompt.command": "(prompt_command! v₀ i₁ i₂ t) ⟶ store list[the words of t′] at v₀"
            if "t′ = the next answer", "i₁ ≤ length(t′) ∧ length(t′) ≤ i₂" with "signal display t", "signal answered";

        /// Any other answer fails.
        #[manual("instructions-player_choices#player-choices")]
        #[otherwise]
        "choices.prompt.refused": "(ω v₀ v₁ v₂ t) ⟶ failed: A does not fit"
            if "ω ∈ {prompt_integer!, prompt_float!, prompt_string!, prompt_command!}", "A = the next answer"
            with "signal display t";

        /// With no answer left, the narrative waits.
        #[manual("instructions-player_choices#player-choices")]
        "choices.prompt.waiting": r#"(ω v₀ v₁ v₂ t) ⟶ waiting: "no answer is left for a prompt""#
            if "ω ∈ {prompt_integer!, prompt_float!, prompt_string!, prompt_command!}", "there is no next answer"
            with "signal display t";
    }
}
