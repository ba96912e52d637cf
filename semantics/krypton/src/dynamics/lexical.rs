//! Chapter 1: the value of each kind of literal.

use super::complex::Complex;
use super::machine::{Configuration, Control, give};
use super::rational::Rational;
use crate::syntax::tree::{Decimal, Literal};
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn literal<'s>(literal: &Literal; m: &mut Configuration<'s>) -> Control<'s>;

    /// An integer literal is its number, however large.
    #[manual("1_LexicalStructure#191-integer-literals", "2_Expressions#21-literals")]
    "lexical.integer": Literal::Int(number) => give(number.clone());

    /// A rational literal is exactly the fraction that its decimals spell.
    #[manual("1_LexicalStructure#192-rational-literals", "2_Expressions#21-literals")]
    "lexical.rational": Literal::Rational(decimal) => m.result(exactly(decimal));

    /// An imaginary literal is a complex number with no real part.
    #[manual("1_LexicalStructure#193-imaginary-literals", "2_Expressions#21-literals")]
    "lexical.imaginary": Literal::Imaginary(decimal) =>
        m.result(Complex { real: Rational::ZERO, imaginary: exactly(decimal) });

    /// A character literal is its character, or the one that its escape sequence stands for.
    #[manual("1_LexicalStructure#17-character-literals", "1_LexicalStructure#18-escape-sequences",
             "framework/Char#character-type")]
    "lexical.char": Literal::Char(character) => give(*character);

    /// A string literal is its text, with each escape sequence replaced.
    #[manual("1_LexicalStructure#16-string-literals", "1_LexicalStructure#18-escape-sequences")]
    "lexical.string": Literal::String(text) => give(text.clone());

    /// `True` and `False` are themselves.
    #[manual("2_Expressions#21-literals")]
    "lexical.bool": Literal::Bool(truth) => give(*truth);
}

fn exactly(decimal: &Decimal) -> Rational {
    Rational::new(decimal.digits.clone(), decimal.scale.clone())
}
