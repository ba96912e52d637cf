//! Choices and prompts.

use super::context::Mark;
use super::typed::{Op, Term};
use crate::syntax::Form;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    #[first]
    rules among_choices for instruction {
        /// Among choices, `for` declares its counters, has a Boolean, gives counters their next values, and goes
        /// through one choice or more in each round.
        #[manual("instructions-player_choices#user-choice-for"; observed)]
        "choices.for" {
            if "among choices ∈ Γ";
            "d* = (d₁*) c (d₂*) s* ∧ s* ≠ ε"
                else "among choices, `for` is written `(for ((NAME VALUE)...) BOOL ((NAME VALUE)...) CHOICE...)`";
            "Γ₁ = Γ, new level";
            for each "d₁" in turn { "Γ₁ ⊢ d₁ starts a counter ⊣ Γ₂" }
            "Γ₂ ⊢ c : bool";
            for each "d₂" { "Γ₂ ⊢ d₂ moves a counter" }
            "Γ₂ ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (for d*) ⊣ Γ"
                builds cx.term(Op::For(Rc::new([cx.block(d1_trees), c_tree, cx.block(d2_trees), body_tree])))
        }

        /// A choice is an option or an event, or a conditional, a `for_each` or a list of choices.
        #[manual("instructions-player_choices#choice-prompt")]
        "choices.not_a_choice": "Γ ⊢ s ⊣ _" if "among choices ∈ Γ",
            "s ∉ {(option _*), (event _*), (if _*), (if_else _*), (cond _*), (switch _*), (for_each _*), (␣ _*)}"
            rejected "expected `(option (TEXT) INSTRUCTION...)`, an event, or a conditional or a loop of those";
    }

    /// The local of this name was declared by a `for` among choices.
    form mark "counting w" make Mark::Counting(w.into());

    /// A `for` among choices declares one of its counters.
    judgement counter "Γ ⊢ d starts a counter ⊣ Γ′", gives "Γ′", yields d: Term, at d.span;

    rules counters for counter {
        /// A counter is declared as a name of `let` is.
        #[manual("instructions-player_choices#user-choice-for"; observed)]
        "choices.for.counter" {
            "Γ ⊢ d binds ⊣ Γ′";
            "d = (x e) ∧ x = w";
            ---
            "Γ ⊢ d starts a counter ⊣ Γ′, counting w"
                builds cx.term(Op::Declare(Rc::new(d_tree.0), Some(Rc::new(d_tree.1))))
        }
    }

    /// A `for` among choices gives a counter its next value.
    judgement next_count "Γ ⊢ d moves a counter", yields d: Term, at d.span;

    rules next_counts for next_count {
        /// Only a counter of a `for` among choices can be given a value there.
        #[manual("instructions-player_choices#user-choice-for"; observed)]
        "choices.for.update" {
            "d = (x e) ∧ x = w ∧ counting w ∈ Γ" else "expected `(NAME VALUE)`, with a name that such a `for` declares";
            "s = (set! x e)";
            "Γ, outside choices ⊢ s ⊣ _";
            ---
            "Γ ⊢ d moves a counter" builds s_tree
        }
    }

    /// The list is the label of an option.
    #[auxiliary]
    judgement label "Γ ⊢ d is a label", yields d: Term, at d.span;

    rules labels for label {
        /// The form of a keyword, such as `(text …)` or `(var …)`, is a label as it stands.
        #[manual("instructions-player_choices#choice-option")]
        "choices.label.computation" {
            if "e opens with a keyword";
            "Γ ⊢ e make a text" as text;
            ---
            "Γ ⊢ e is a label" builds text_tree
        }

        /// The parentheses of any other label are punctuation, even if the first word is the name of an operator.
        #[manual("instructions-player_choices#choice-option"; observed)]
        #[otherwise]
        "choices.label" {
            "d = (e*)" else "the text of an option stands in parentheses";
            "Γ ⊢ e* make a text" as text;
            ---
            "Γ ⊢ d is a label" builds text_tree
        }
    }

    /// The type of the bounds of a prompt. Those of a string or a command are on its length.
    #[inline]
    function type "bounds(ω)" {
        "bounds(prompt_float!) = float";
        "bounds(_) = int";
    }

    rules choices for instruction {
        /// `player_choice!` takes choices.
        #[manual("instructions-player_choices#choice-prompt")]
        "choices.choice.type" {
            if "s* ≠ ε";
            "Γ, among choices ⊢ s* form a level" as choices;
            ---
            "Γ ⊢ (player_choice! s*) ⊣ Γ" builds cx.term(Op::Choice(Rc::new(choices_tree)))
        }

        /// An option stands among choices. It takes a label, and instructions that are a level.
        #[manual("instructions-player_choices#choice-option")]
        "choices.option.type" {
            "among choices ∈ Γ" else "an option stands only in a `player_choice!`";
            "Γ ⊢ e is a label" as label;
            "Γ, outside choices ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (option e s*) ⊣ Γ" builds cx.term(Op::Option(Rc::new((label_tree, body_tree)), cx.locals_of_choice()))
        }

        /// An event stands among choices. It is declared, and is given an argument for each of its parameters.
        #[manual("instructions-player_choices#choice-prompt"; observed)]
        "choices.event.type" {
            if "d = (x e*) ∧ x = w";
            "among choices ∈ Γ" else "an event stands only in a `player_choice!`";
            "Γ(event w) = (sequence (τ*))" else at x.span, "no event `{w}` is declared before this point";
            "Γ ⊢ e* are arguments for τ*" given (d.span);
            "Γ, outside choices ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (event d s*) ⊣ Γ"
                builds cx.term(Op::Option(Rc::new((cx.call(Form::Event, e_trees), body_tree)), cx.locals_of_choice()))
        }

        /// A prompt takes the place for its answer, two bounds and a text.
        #[manual("instructions-player_choices#integer-prompt", "instructions-player_choices#command-prompt")]
        "choices.prompt.type" {
            if "τ₀ = answer(ω)";
            "Γ ⊢ e₀ : τ₁";
            "e₀ : τ₁ has room for τ";
            "τ₀ <: τ" else at e0.span, "`{}` stores {tau0}, and this place holds {tau}", cx.spelt(span);
            "Γ ⊢ e₁ : bounds(ω)";
            "Γ ⊢ e₂ : bounds(ω)";
            "Γ ⊢ e* make a text" as text;
            ---
            "Γ ⊢ (ω e₀ e₁ e₂ e*) ⊣ Γ" builds cx.apply(omega, [e0_tree, e1_tree, e2_tree, text_tree])
        }

        /// `player_choice!` takes one choice or more.
        #[manual("instructions-player_choices#choice-prompt")]
        #[formerly("choices.malformed")]
        "choices.needs_choice": "Γ ⊢ (player_choice!) ⊣ _" rejected "{}", cx.usage(span);

        /// An option starts with its label, and an event with a list of its name and its arguments.
        #[manual("instructions-player_choices#choice-option")]
        #[formerly("choices.malformed")]
        "choices.needs_label": "Γ ⊢ (option) ⊣ _" rejected "{}", cx.usage(span)
            or "Γ ⊢ (event d*) ⊣ _" if "¬(d* = (x e*) s* ∧ x = w)" rejected "{}", cx.usage(span);

        /// A prompt starts with a place and two bounds.
        #[manual("instructions-player_choices#player-choices")]
        #[formerly("choices.malformed")]
        "choices.prompt.needs_bounds": "Γ ⊢ (ω d*) ⊣ _"
            if "ω ∈ {prompt_integer!, prompt_float!, prompt_string!, prompt_command!}", "|d*| < 3"
            rejected "{}", cx.usage(span);
    }

    /// A first operand of the first type tells a prompt where to put a value of the second.
    #[auxiliary]
    judgement room "e : τ₁ has room for τ₂", gives "τ₂", takes e: Term, yields e: Term, at e.span;

    rules rooms for room {
        /// The answer goes where a pointer points.
        #[manual("instructions-player_choices#integer-prompt"; observed)]
        "choices.prompt.pointer": "e : (ptr τ) has room for τ" builds e_tree;

        /// A first operand that is no pointer must be a reference, and takes the answer itself.
        #[manual("instructions-player_choices#integer-prompt", "instructions-player_choices#string-prompt")]
        #[otherwise]
        "choices.prompt.reference" {
            "⟦e⟧ has an address" else "expected a pointer or a reference";
            ---
            "e : τ has room for τ" unfolds address_of(&e_tree)
        }
    }
}
