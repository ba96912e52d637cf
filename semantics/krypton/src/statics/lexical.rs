//! Chapter 1: the type of each kind of literal.

use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The literal has this type.
    judgement literal "⊢ ℓ : τ", gives "τ";

    rules literal_types for literal {
        /// A whole number in base 10, 2 or 16 is an `Int`. Underscores in it mean nothing.
        #[manual("1_LexicalStructure#191-integer-literals", "4_Datatypes#41-datatypes-of-literals")]
        "lexical.integer.type": "⊢ n : Int";

        /// Digits on both sides of a point make a `Rational`.
        #[manual("1_LexicalStructure#192-rational-literals", "4_Datatypes#41-datatypes-of-literals")]
        "lexical.rational.type": "⊢ u : Rational";

        /// A number with an `i` straight after it is a `Complex`.
        #[manual("1_LexicalStructure#193-imaginary-literals", "4_Datatypes#41-datatypes-of-literals")]
        "lexical.imaginary.type": "⊢ u i : Complex";

        /// One character or escape sequence between single quotes is a `Char`.
        #[manual("1_LexicalStructure#17-character-literals", "4_Datatypes#41-datatypes-of-literals")]
        "lexical.char.type": "⊢ 'c' : Char";

        /// Text between double quotes on one line is a `String`.
        #[manual("1_LexicalStructure#16-string-literals", "4_Datatypes#41-datatypes-of-literals")]
        "lexical.string.type": "⊢ “w” : String";

        /// `True` and `False` are of type `Bool`.
        #[manual("2_Expressions#21-literals", "4_Datatypes#41-datatypes-of-literals")]
        "lexical.bool.type": "⊢ True : Bool" or "⊢ False : Bool";
    }
}
