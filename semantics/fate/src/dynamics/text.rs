//! Making and displaying texts.

use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The integer in decimal.
    primitive string "decimal(i)" = i.to_string().into();

    /// The shortest decimal that reads back as the float, with a point or an exponent.
    primitive string "decimal(z)" = format!("{z:?}").into();

    /// The strings one after another, with the last one between each two.
    primitive string "t* joined by t" = t_seq.join(t).into();

    /// The text of a string, a number or a Boolean.
    #[inline]
    function string "spelling(v)" {
        "spelling(t) = t";
        "spelling(i) = decimal(i)";
        "spelling(z) = decimal(z)";
        r#"spelling(true) = "true""#;
        r#"spelling(false) = "false""#;
    }

    rules spelling for step {
        /// A text spells its strings, numbers and Booleans one after another.
        #[manual("computations#text", "types#texts-and-strings")]
        "text.paragraph": r#"(text v*) ⟶ t* joined by """# if "t* = ⟨spelling(v) for each v⟩";

        /// `join_text` puts its text between each two members.
        #[manual("computations-text#join")]
        "text.join": "(join_text K[all v*] t) ⟶ ⟨spelling(v) for each v⟩ joined by t";

        /// An effect is for the interpreter, and leaves the words of its text as they are.
        #[manual("computations-text#add-text-effect", "text_effects#text-effects")]
        "text.effect": "(text_effect v* t) ⟶ t";

        /// A text among instructions is displayed.
        #[manual("instructions#instructions")]
        "instructions.display": "(display t) ⟶ ()" with "signal display t" metered writing(t);
    }
}
