//! Words, and lists that have no built-in operator.

use super::context::{Checker, Namespace};
use super::typed::Literal;
use crate::syntax::{Number, number, spelt_like};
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
            if "β? = variables";
            "Γ ⊢ w names τ" given (Some(span));
            ---
            "Γ ⊢ w : τ reading β?" builds w_tree
        }

        /// Where any type will do, as in a lambda's body or a value of `let`, a word is a variable if there is one.
        #[manual("notations#value", "computations-lambda_functions#definition", "computations#temporary-variables")]
        #[formerly("notations.shorthand")]
        "notations.either" {
            if "w starts with a variable";
            "Γ ⊢ w names τ" given (Some(span));
            ---
            "Γ ⊢ w : τ reading either" builds w_tree
        }

        /// A word with a dot that starts with a variable must be a path into it, even where it is a `string`.
        #[manual("notations#value"; observed)]
        #[otherwise]
        "notations.string.path" {
            if "w = w₁.w₂ ∧ (local root(w) ∈ Γ ∨ global root(w) ∈ Γ)";
            "Γ ⊢ w names _" given (Some(span));
            ---
            "Γ ⊢ w : string" builds cx.string(w)
        }

        /// Any other word is a `string`.
        #[manual("notations#literals", "notations#comments", "types#texts-and-strings")]
        #[otherwise]
        "notations.string": "Γ ⊢ w : string" builds cx.string(w);
    }

    rules transparent for computation {
        /// `ignore_error` and `ignore_warning` take a word and a computation, in which they change nothing.
        #[manual("computations#computations"; observed)]
        "notations.ignore_error" {
            "d* = w e" else "{}", cx.usage(span);
            "Γ ⊢ e : τ reading β?";
            ---
            "Γ ⊢ (ignore_error d*) : τ reading β?" builds e_tree
        }
    }

    #[last]
    rules lists for computation {
        /// One word or more in parentheses, with a separator after the first parenthesis, are a `string`.
        #[manual("types#texts-and-strings"; observed)]
        #[formerly("notations.group")]
        "notations.sentence" {
            "e* ≠ ε ∧ e* are all words" else "as a value, `( ... )` holds only words; for a text, write `(text ...)`";
            ---
            "Γ ⊢ (␣ e*) : string" builds cx.sentence(e_seq)
        }

        /// An instruction or a declaration has no value.
        #[manual("index#fate-language", "instructions#instructions")]
        "notations.no_value": "Γ ⊢ (ω _*) : _" if "ω is an instruction ∨ ω declares"
            rejected "`{}` yields no value, and a computation is needed here", cx.spelt(span)
            or "Γ ⊢ (w! _*) : _" if "instruction w ∈ Γ ∨ extra instruction w ∈ Γ"
            rejected "`{w}!` yields no value, and a computation is needed here";

        /// The word after a parenthesis must be an operator.
        #[manual("notations#notations")]
        #[otherwise]
        "notations.unknown": "Γ ⊢ (w _*) : _" rejected "there is no operator `{w}`; {}", cx.advice(w);
    }

    #[last]
    rules other_instructions for instruction {
        /// A word that follows a parenthesis and ends in `!` must be the name of an instruction.
        #[manual("notations#notations")]
        #[formerly("notations.unknown")]
        #[otherwise]
        "notations.unknown.instruction": "Γ ⊢ (w _*) ⊣ _" rejected "there is no operator `{w}`; {}", cx.advice(w);
    }

    form word "w!" match marked if let Some(w) = marked.strip_suffix('!');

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

impl Checker<'_> {
    fn advice(&self, operator: &str) -> String {
        let is_added = |namespace| self.look_up(namespace, operator).is_some();
        match spelt_like(operator) {
            Some(name) => format!("its present name is `{name}`"),
            None if is_added(Namespace::Instruction) || is_added(Namespace::ExtraInstruction) => {
                format!("the instruction is written `{operator}!`")
            }
            None => "for a parenthesis in a text, write `(lp)` and `(rp)`".to_owned(),
        }
    }
}
