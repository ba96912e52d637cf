//! Chapter 1: the type of each kind of literal.

use super::context::Context;
use super::typed::{Expr, Term, Type};
use crate::syntax::tree::Literal;
use stepwright_kernel::{Refusal, Span, judgements};

pub(super) fn literal(cx: &mut Context, literal: &Literal, span: Span) -> Result<Expr, Refusal> {
    Ok(Expr::new(Term::Literal(literal.clone()), literal_type(cx, literal, span)?, span))
}

judgements! {
    fn literal_type(cx: &mut Context, literal: &Literal, span: Span) -> Type,
        match literal, at span, shown as Type::to_string;

    /// A whole number in base 10, 2 or 16 is an `Int`. Underscores in it mean nothing.
    #[manual("1_LexicalStructure#191-integer-literals", "4_Datatypes#41-datatypes-of-literals")]
    "lexical.integer.type": Literal::Int(_) => { --- Type::Int }

    /// Digits on both sides of a point make a `Rational`.
    #[manual("1_LexicalStructure#192-rational-literals", "4_Datatypes#41-datatypes-of-literals")]
    "lexical.rational.type": Literal::Rational(_) => { --- Type::Rational }

    /// A number with an `i` straight after it is a `Complex`.
    #[manual("1_LexicalStructure#193-imaginary-literals", "4_Datatypes#41-datatypes-of-literals")]
    "lexical.imaginary.type": Literal::Imaginary(_) => { --- Type::Complex }

    /// One character or escape sequence between single quotes is a `Char`.
    #[manual("1_LexicalStructure#17-character-literals", "4_Datatypes#41-datatypes-of-literals")]
    "lexical.char.type": Literal::Char(_) => { --- Type::Char }

    /// Text between double quotes on one line is a `String`.
    #[manual("1_LexicalStructure#16-string-literals", "4_Datatypes#41-datatypes-of-literals")]
    "lexical.string.type": Literal::String(_) => { --- Type::String }

    /// `True` and `False` are of type `Bool`.
    #[manual("2_Expressions#21-literals", "4_Datatypes#41-datatypes-of-literals")]
    "lexical.bool.type": Literal::Bool(_) => { --- Type::Bool }
}
