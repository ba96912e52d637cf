//! The side conditions of Krypton's laws.

use stepwright_kernel::laws::Term;

pub(super) fn is_comparison(term: &Term) -> bool {
    ["<", "<=", ">=", ">", "==", "!="].iter().any(|operator| term.is(&format!("(_ {operator} _)")))
}

/// It ends, cannot fail and outputs nothing: it has no call, division, power or shift.
pub(super) fn pure(term: &Term) -> bool {
    const SAFE: [&str; 9] = ["+", "-", "*", "&", "|", "^", "And", "Or", "Xor"];
    term.parts().all(|part| match part.is_leaf() {
        true => !part.template.ends_with("()"),
        false => {
            is_comparison(part)
                || ["(- _)", "(~ _)", "(Not _)", "(_)._", "Default(_)"].iter().any(|form| part.is(form))
                || SAFE.iter().any(|operator| part.is(&format!("(_ {operator} _)")))
        }
    })
}

/// They can be evaluated in either order. No expression assigns a variable, so it is enough that one is pure.
pub(super) fn independent(a: &Term, b: &Term) -> bool {
    pure(a) || pure(b)
}

/// None is a `String`, on which `+` joins.
pub(super) fn numbers(a: &Term, b: &Term) -> bool {
    [a, b].iter().all(|term| ["Int", "Rational", "Complex"].contains(&term.type_name()))
}

/// All three are of one type, so that each `+` is the same operation.
pub(super) fn one_type(a: &Term, b: &Term, c: &Term) -> bool {
    a.ty.is_some() && a.ty == b.ty && b.ty == c.ty
}

pub(super) fn number(a: &Term) -> bool {
    numbers(a, a)
}

/// It has no `Continue`, which would skip a step written at its end.
pub(super) fn never_continues(body: &Term) -> bool {
    !body.parts().any(|part| part.template.starts_with("Continue") && part.template.ends_with(';'))
}

pub(super) fn type_of(x: &Term) -> Option<Term> {
    x.ty.as_ref().map(Term::leaf)
}
