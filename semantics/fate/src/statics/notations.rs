//! Words, and lists that have no built-in operator.

use super::typed::Literal;
use crate::syntax::{Number, Operator, number, spelt_like};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// Java reads the word as an integer of 32 bits.
    primitive condition "w spells an int" = matches!(number(w), Some(Number::Int(_)));

    /// Java reads the word as an integer or as a float.
    primitive condition "w spells a number" = number(w).is_some();

    /// Java reads the word as a float that is hexadecimal or not finite.
    primitive condition "w spells an exotic float" = number(w) == Some(Number::Exotic);

    #[first]
    rules words for computation {
        /// A word that Java reads as an integer of 32 bits is an `int`.
        #[manual("notations#literals", "types#numbers")]
        "notations.int": "Γ ⊢ w : int" if "w spells an int" builds cx.literal(numeral(w));

        /// Any other word that Java reads as a number is a `float`.
        #[manual("notations#literals", "types#numbers")]
        "notations.float" {
            if "w spells an exotic float";
            "the program is unsupported" given (format!("the float `{w}` is hexadecimal or not finite"));
            ---
            "Γ ⊢ w : float" builds cx.literal(numeral(w))
        } or "Γ ⊢ w : float" if "w spells a number" builds cx.literal(numeral(w));

        /// Where no string is expected, the bare name of a variable stands for that variable.
        #[manual("notations#value", "computations-basics#variable-reference")]
        "notations.shorthand" {
            if "β? = variables ∨ (β? = either ∧ w starts with a variable)";
            "Γ ⊢ w names τ" given (Some(span));
            ---
            "Γ ⊢ w : τ reading β?" builds w_tree
        }

        /// Any other word is a `string`.
        #[manual("notations#literals", "notations#comments", "types#texts-and-strings")]
        #[otherwise]
        "notations.string": "Γ ⊢ w : string" builds cx.string(w);
    }

    #[last]
    rules lists for computation {
        /// Words in parentheses, with a separator after the first parenthesis, are one `string`.
        #[manual("types#texts-and-strings"; observed)]
        "notations.sentence": "Γ ⊢ (␣ e*) : string" if "e* are all words" builds cx.sentence(e_seq);

        /// With a computation among the words, they are a `text`.
        #[manual("types#texts-and-strings"; observed)]
        #[otherwise]
        "notations.group" {
            "Γ ⊢ e* make a text" as text;
            ---
            "Γ ⊢ (␣ e*) : text" builds text_tree
        }

        /// An extra computation takes the operands that its declaration lists.
        #[manual("extensions#extensions")]
        "extensions.computation.use" {
            if "signature(w) = (lambda τ (τ*))";
            "Γ ⊢ e* are arguments for τ*" given (span);
            ---
            "Γ ⊢ (w e*) : τ" builds cx.apply(Operator::Extension, e_trees)
        }

        /// An instruction or a declaration has no value.
        #[manual("index#fate-language", "instructions#instructions")]
        "notations.no_value": "Γ ⊢ (ω _*) : _" if "ω is an instruction ∨ ω declares"
            rejected "`{}` yields no value, and a computation is needed here", cx.spelt(span)
            or "Γ ⊢ (w _*) : _" if "signature(w) = (sequence (_*))"
            rejected "`{w}` yields no value, and a computation is needed here";

        /// The word after a parenthesis must be an operator.
        #[manual("notations#notations")]
        #[otherwise]
        "notations.unknown": "Γ ⊢ (w _*) : _" rejected "there is no operator `{w}`; {}", advice(w);
    }

    form word "w!" match marked if let Some(w) = marked.strip_suffix('!');

    /// The type of the extension that an operator names. An extra instruction may be written with a `!`.
    #[context]
    function type "signature(w)" {
        "signature(w) = Γ(extension w)";
        "signature(w!) = τ" if "τ = Γ(extension w)", "τ = (sequence (_*))";
    }

    /// The word can be declared as a name.
    judgement identifier "x is the name w", gives "w", at x.span;

    /// The node is a word without a space, a parenthesis, a semicolon or a dot.
    primitive condition "x is plain" = x.identifier().is_some();

    rules identifiers for identifier {
        /// A name is a word without a space, a parenthesis, a semicolon or a dot.
        #[manual("notations#identifier")]
        "notations.identifier" {
            "x = w ∧ x is plain" else "a name is one word, without `;`, `.` or parentheses";
            ---
            "x is the name w"
        }
    }
}

fn numeral(word: &str) -> Literal {
    match number(word) {
        Some(Number::Int(int)) => Literal::Int(int),
        Some(Number::Float(float)) => Literal::Float(float),
        _ => Literal::Float(0.0),
    }
}

fn advice(operator: &str) -> String {
    match spelt_like(operator) {
        Some(name) => format!("its present name is `{name}`"),
        None => "for a parenthesis in a text, write `(lp)` and `(rp)`".to_owned(),
    }
}
