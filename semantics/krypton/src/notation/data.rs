//! Plain data, and the literals that spell it.

use crate::syntax::quoted;
use crate::syntax::tree::{Decimal, Jump, Literal, Name};
use std::rc::Rc;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// The length of a sequence.
    sort count "j": copy usize, shown it;

    /// An integer of any size.
    sort integer "n m": Int, shown it;
    form integer "#number" match n if n.to_i64() == Some(number), make Int::from(number);

    /// A number in decimal digits, perhaps with a point.
    sort decimal "u": Decimal, shown it;

    /// A Unicode scalar value.
    sort character "c": copy char, shown it.escape_debug();

    /// A sequence of characters.
    sort text "w": Rc<str>, shown it;
    form text "#string" make string.into();

    /// A truth value.
    sort truth "b": copy bool;
    form truth "True" = true;
    form truth "False" = false;

    /// A literal, with its escape sequences replaced.
    sort literal "ℓ": Literal;
    form literal "n" = Literal::Int(n);
    form literal "u" = Literal::Rational(u);
    form literal "u i" = Literal::Imaginary(u), printed out.write(format_args!("{u}i"));
    form literal "'c'" = Literal::Char(c), printed out.write(quoted(&c.to_string(), '\''));
    /// The curly quotes stand for the straight double quotes of a script.
    form literal "“w”" = Literal::String(w), printed out.write(quoted(w, '"'));
    form literal "b" = Literal::Bool(b);

    /// The name of a property.
    sort property "P": Name, shown it;
    form property "#word" match P if &*P.node == word;

    /// A way out of the body of a loop.
    sort jump "κ": copy Jump;
    form jump "Leave" = Jump::Leave;
    form jump "Continue" = Jump::Continue;
}
