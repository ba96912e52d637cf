//! Where a separator is needed. The manual does not say, so all of this follows the compiler.

use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A separator stands before the node.
    primitive condition "e is spaced" = e.spaced;

    /// The node is a list with a separator before its closing parenthesis.
    primitive condition "e is padded" = e.padded;

    /// The node is the form of a declaration, a conditional, a loop, a choice, a prompt, a visit or a jump, or of
    /// `local`, `var`, `let`, `string`, `text`, `text_effect`, `default`, `cast`, `lambda`, `sequence`, `assert!`,
    /// `ignore_error` or an operator that starts with `struct:`.
    primitive condition "e opens with a keyword" = e.opens_with_keyword();

    /// The node is a list with a separator after its opening parenthesis.
    #[inline]
    function condition "e opens with a separator" {
        "(␣ e e*) opens with a separator ⇔ e is spaced";
        "e opens with a separator ⇔ e is padded";
    }

    /// How many of so many operands need a separator before them. Instructions and the pieces of a text need none
    /// between them.
    function count "apart(ω, ℓ)" {
        "apart(ω, _) = 1" if "ω ∈ {text, if, if_else, cond, switch, while, do_while, for, player_choice!, option, event,
            struct:set_fields, struct:set_fields!, declare_structure_type}";
        "apart(ω, _) = 2" if "ω ∈ {text_effect, add_text_effect, assert!, for_each, ignore_error!}";
        "apart(ω, _) = 3" if "ω ∈ {define_sequence, define_instruction}";
        "apart(ω, _) = 4" if "ω ∈ {prompt_integer!, prompt_float!, prompt_string!, prompt_command!}";
        "apart(_, ℓ) = ℓ";
    }

    /// The operands of a list that lack the separator that they need. One that a rule has put together lacks none.
    function node* "crowded(d)" {
        r#"crowded(("" _*)) = ε"#;
        "crowded((ω e*)) = ⟨e for each e at j if ¬(e is spaced) ∧ j < apart(ω, |e*|)⟩";
        "crowded((w e*)) = ⟨e for each e if ¬(e is spaced)⟩";
    }

    #[first]
    rules crowded_computations for computation {
        /// A separator stands before each operand of a computation.
        #[manual("notations#notations"; observed)]
        "notations.separators": "Γ ⊢ d : _" if "e e* = crowded(d)" rejected "{}", cx.crowded(e);
    }

    #[first]
    rules crowded_instructions for instruction {
        /// A separator stands before each operand of an instruction.
        #[manual("notations#notations"; observed)]
        "notations.separators.instruction": "Γ ⊢ d ⊣ _" if "e e* = crowded(d)" rejected "{}", cx.crowded(e);
    }

    #[first]
    rules crowded_declarations for declaration {
        /// A separator stands before each operand of a declaration, and after the parameters of a sequence even if its
        /// body is empty.
        #[manual("notations#notations"; observed)]
        "notations.separators.declaration": "Γ ⊢ d at top level" if "e e* = crowded(d)" rejected "{}", cx.crowded(e)
            or "Γ ⊢ d at top level" if "d = (ω x (d₁*))", "ω ∈ {define_sequence, define_instruction}", "¬(d is padded)"
            rejected "put a space after the parameters, even if nothing follows them";
    }
}

impl super::Checker<'_> {
    fn crowded(&self, operand: &crate::syntax::Node) -> String {
        format!("put a space before the operand `{:.40}`", self.program.text(operand.span))
    }
}
