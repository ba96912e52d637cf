//! The side conditions of Fate's laws.

use stepwright_kernel::laws::Term;

pub(super) const COMPARISONS: [&str; 6] = ["(= _ _)", "(< _ _)", "(> _ _)", "(=< _ _)", "(<= _ _)", "(>= _ _)"];

/// It cannot fail, be undefined or draw a random number: it is words, logic, comparisons and exact arithmetic.
pub(super) fn pure(term: &Term) -> bool {
    term.parts().all(|part| {
        let operator = part.template.strip_prefix('(').and_then(|rest| rest.split([' ', ')']).next());
        match operator {
            None => part.is_leaf(),
            Some("+" | "-" | "*") => whole(part),
            Some("=" | "<" | ">" | "=<" | "<=" | ">=") => part.children.iter().all(ordered),
            Some(name) => {
                ["var", "true", "false", "not", "and", "or", "implies", "min", "max", "abs", "if_else"].contains(&name)
            }
        }
    })
}

/// They can be evaluated in either order. No computation sets a variable, so it is enough that one is pure.
pub(super) fn independent(a: &Term, b: &Term) -> bool {
    pure(a) || pure(b)
}

/// It is an `int`. Floats round, and have a zero with a sign.
pub(super) fn whole(a: &Term) -> bool {
    a.type_name() == "int"
}

fn ordered(a: &Term) -> bool {
    ["int", "float", "bool", "string"].contains(&a.type_name())
}

/// It has no `break!`.
pub(super) fn never_breaks(body: &Term) -> bool {
    !body.parts().any(|part| part.template.starts_with("(break"))
}

pub(super) fn zero() -> Option<Term> {
    Some(Term::leaf(0))
}
