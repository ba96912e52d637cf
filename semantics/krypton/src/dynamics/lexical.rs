//! Chapter 1: the value of each kind of literal.

use super::numbers::Rational;
use crate::statics::typed::Term;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form term "ℓ" match Term::Literal(ell);

    /// Exactly the number that the digits spell.
    primitive rational "fraction(u)" = Rational::new(u.digits.clone(), u.scale.clone());

    rules literals for evaluate {
        /// An integer literal is its number, however large.
        #[manual("1_LexicalStructure#191-integer-literals", "2_Expressions#21-literals")]
        "lexical.integer": "n ⟶ Int(n)";

        /// A rational literal is exactly the fraction that its decimals spell.
        #[manual("1_LexicalStructure#192-rational-literals", "2_Expressions#21-literals")]
        "lexical.rational": "u ⟶ Rational(fraction(u))" metered making();

        /// An imaginary literal is a complex number with no real part.
        #[manual("1_LexicalStructure#193-imaginary-literals", "2_Expressions#21-literals")]
        "lexical.imaginary": "u i ⟶ Complex(0 + fraction(u) i)" metered making();

        /// A character literal is its character, or the one that its escape sequence stands for.
        #[manual("1_LexicalStructure#17-character-literals", "1_LexicalStructure#18-escape-sequences",
                 "framework/Char#character-type")]
        "lexical.char": "'c' ⟶ Char(c)";

        /// A string literal is the text between its straight double quotes, with each escape sequence replaced.
        #[manual("1_LexicalStructure#16-string-literals", "1_LexicalStructure#18-escape-sequences")]
        "lexical.string": "“w” ⟶ String(w)";

        /// `True` and `False` are themselves.
        #[manual("2_Expressions#21-literals")]
        "lexical.bool": "True ⟶ True" or "False ⟶ False";
    }
}
