//! Choices and prompts.

use super::typed::Op;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    #[first]
    rules among_choices for instruction {
        /// The manual names `for` among choices, and does not describe it.
        #[manual("instructions-player_choices#choice-prompt")]
        "choices.for" {
            if "among choices ∈ Γ";
            "the program is unsupported" given ("the manual does not describe `for` among choices".to_owned());
            ---
            "Γ ⊢ (for _*) ⊣ Γ" builds cx.block(Vec::new())
        }

        /// A choice is an option, or a conditional, a `for_each` or a list of choices.
        #[manual("instructions-player_choices#choice-prompt")]
        "choices.not_a_choice": "Γ ⊢ s ⊣ _" if "among choices ∈ Γ",
            "s ∉ {(option _*), (if _*), (if_else _*), (cond _*), (switch _*), (for_each _*), (␣ _*)}"
            rejected "expected `(option TEXT INSTRUCTION...)`, or a conditional or a `for_each` of options";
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

        /// An option stands among choices. It takes a text, and instructions that are a level.
        #[manual("instructions-player_choices#choice-option")]
        "choices.option.type" {
            "among choices ∈ Γ" else "an option stands only in a `player_choice!`";
            "Γ ⊢ e make a text" as label;
            "Γ, outside choices ⊢ s* form a level" as body;
            ---
            "Γ ⊢ (option e s*) ⊣ Γ" builds cx.term(Op::Option(Rc::new((label_tree, body_tree)), cx.locals_of_choice()))
        }

        /// A prompt takes a reference that can hold its answer, two bounds and a text.
        #[manual("instructions-player_choices#integer-prompt", "instructions-player_choices#command-prompt")]
        "choices.prompt.type" {
            if "τ₀ = answer(ω)";
            "Γ ⊢ e₀ refers to τ";
            "τ₀ <: τ" else at e0_tree.span, "`{}` stores {tau0}, and this is {tau}", cx.spelt(span);
            "Γ ⊢ e₁ : bounds(ω)";
            "Γ ⊢ e₂ : bounds(ω)";
            "Γ ⊢ e* make a text" as text;
            ---
            "Γ ⊢ (ω e₀ e₁ e₂ e*) ⊣ Γ" builds cx.apply(omega, [e0_tree, e1_tree, e2_tree, text_tree])
        }

        /// `player_choice!` takes one choice or more, an option starts with its text, and a prompt starts with a
        /// reference and two bounds.
        #[manual("instructions-player_choices#player-choices")]
        "choices.malformed": "Γ ⊢ (player_choice! d*) ⊣ _" if "d* = ε" rejected "{}", cx.usage(span)
            or "Γ ⊢ (option d*) ⊣ _" if "d* = ε" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω d*) ⊣ _" if "ω ∈ {prompt_integer!, prompt_float!, prompt_string!, prompt_command!}",
            "|d*| < 3" rejected "{}", cx.usage(span);
    }
}
