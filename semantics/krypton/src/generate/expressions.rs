//! A random expression of a given type.

use super::{Callable, Generator, Role};
use crate::notation::Type::{self, Bool, Char, Complex, Int, Rational};
use Form::*;

/// A way to make an expression.
#[derive(Clone, Copy)]
enum Form {
    /// An operator on two operands that meet in this type.
    Infix(&'static str, Type),
    /// An operator between any operand of this type and one of these, which keep it from failing or growing too fast.
    Tame(Type, &'static str, &'static [&'static str]),
    /// An operand of this type between two pieces of text.
    Around(&'static str, Type, &'static str),
    /// The same around the square of an operand, which is not negative.
    Square(&'static str, &'static str),
    /// One of these, as it stands.
    Exactly(&'static [&'static str]),
}

/// Each form with its weight and the rule that it aims at.
type Forms = &'static [(usize, &'static str, Form)];

const WHOLE_DIVISORS: &[&str] = &["1", "2", "3", "7", "-1", "-2", "-5", "256", "4294967296", "'a'"];
const DIVISORS: &[&str] = &["1", "2", "3", "-4", "0.5", "-0.3", "1.25", "PI"];
const SHIFTS: &[&str] = &["0", "1", "2", "5", "31", "32", "63", "64"];
const EDGES: &[&str] =
    &["255", "2147483647", "4294967296", "9007199254740993", "9223372036854775807", "0x10000000000000000"];

const INTS: Forms = &[
    (8, "operators.int.add", Infix("+", Int)),
    (8, "operators.int.subtract", Infix("-", Int)),
    (6, "operators.int.multiply", Infix("*", Int)),
    (4, "operators.int.div", Tame(Int, "Div", WHOLE_DIVISORS)),
    (4, "operators.int.mod", Tame(Int, "Mod", WHOLE_DIVISORS)),
    (3, "operators.int.bit_and", Infix("&", Int)),
    (3, "operators.int.bit_xor", Infix("^", Int)),
    (3, "operators.int.bit_or", Infix("|", Int)),
    (3, "operators.int.shift_left", Tame(Int, "<-", SHIFTS)),
    (3, "operators.int.shift_right", Tame(Int, "->", SHIFTS)),
    (4, "operators.int.negate", Around("-", Int, "")),
    (2, "operators.int.complement", Around("~", Int, "")),
    (2, "library.length", Around("", Type::String, ".Length")),
];

const RATIONALS: Forms = &[
    (6, "operators.rational.add", Infix("+", Rational)),
    (6, "operators.rational.subtract", Infix("-", Rational)),
    (5, "operators.rational.multiply", Infix("*", Rational)),
    (4, "operators.rational.divide", Tame(Rational, "/", DIVISORS)),
    (3, "operators.rational.divide", Tame(Int, "/", DIVISORS)),
    (3, "operators.rational.mod", Tame(Rational, "Mod", DIVISORS)),
    (3, "operators.rational.negate", Around("-", Rational, "")),
    (2, "operators.rational.power.whole", Tame(Rational, "**", &["0", "1", "2", "3"])),
    (1, "operators.rational.power.whole", Exactly(&["2 ** -3", "-1.5 ** -1", "2 ** 3 ** 2", "-2 ** 64"])),
    (1, "operators.rational.power.root", Square("", " ** 0.5")),
    (1, "operators.rational.power.inexact", Exactly(&["2 ** 0.5", "10 ** -0.25", "E ** PI"])),
    (1, "library.sqrt.exact", Square("Sqrt(", ")")),
    (1, "library.sqrt.inexact", Exactly(&["Sqrt(2)", "Sqrt(0.1)", "Sqrt(TAU)", "Sqrt(PHI)"])),
    (2, "library.numerator", Around("", Rational, ".Numerator")),
    (2, "library.denominator", Around("", Rational, ".Denominator")),
    (2, "library.real", Around("", Complex, ".Real")),
    (2, "library.imaginary", Around("", Complex, ".Imaginary")),
];

const COMPLEXES: Forms = &[
    (10, "operators.complex.add", Infix("+", Complex)),
    (6, "operators.complex.subtract", Infix("-", Complex)),
    (5, "operators.complex.multiply", Infix("*", Complex)),
    (4, "operators.complex.divide", Tame(Complex, "/", &["2", "1i", "(1 + 1i)", "(0.5 - 2i)"])),
    (3, "operators.complex.negate", Around("-", Complex, "")),
    (2, "operators.complex.power.whole", Tame(Complex, "**", &["0", "1", "2", "3"])),
    (1, "operators.complex.power.whole", Exactly(&["1i ** -1", "(1 - 2i) ** -2"])),
    (1, "operators.complex.power.zero", Exactly(&["0i ** 2", "0 ** (1 + 1i)"])),
    (1, "operators.complex.power.inexact", Exactly(&["1i ** 1i", "2 ** 1i", "(1 + 1i) ** 0.5"])),
];

const STRINGS: Forms = &[(1, "operators.string.concatenate", Infix("+", Type::String))];

const BOOLS: Forms = &[
    (5, "expressions.and", Infix("And", Bool)),
    (5, "expressions.or", Infix("Or", Bool)),
    (3, "operators.bool.xor", Infix("Xor", Bool)),
    (4, "operators.bool.not", Around("Not ", Bool, "")),
    (1, "operators.bool.equal", Infix("==", Bool)),
    (1, "operators.bool.unequal", Infix("!=", Bool)),
    (3, "operators.int.less", Infix("<", Int)),
    (3, "operators.int.at_most", Infix("<=", Int)),
    (3, "operators.int.at_least", Infix(">=", Int)),
    (3, "operators.int.greater", Infix(">", Int)),
    (3, "operators.int.equal", Infix("==", Int)),
    (3, "operators.int.unequal", Infix("!=", Int)),
    (2, "operators.rational.less", Infix("<", Rational)),
    (2, "operators.rational.at_most", Infix("<=", Rational)),
    (2, "operators.rational.at_least", Infix(">=", Rational)),
    (2, "operators.rational.greater", Infix(">", Rational)),
    (1, "operators.rational.equal", Infix("==", Rational)),
    (1, "operators.rational.unequal", Infix("!=", Rational)),
    (1, "operators.complex.equal", Infix("==", Complex)),
    (1, "operators.complex.unequal", Infix("!=", Complex)),
    (1, "operators.string.equal", Infix("==", Type::String)),
    (1, "operators.string.unequal", Infix("!=", Type::String)),
];

/// Operations that fail, or might.
const FAILURES: Forms = &[
    (1, "operators.int.by_zero", Tame(Int, "Div", &["0"])),
    (1, "operators.int.by_zero", Infix("Mod", Int)),
    (1, "operators.int.shift_negative", Tame(Int, "->", &["-1"])),
    (1, "operators.rational.by_zero", Infix("/", Rational)),
    (1, "operators.rational.by_zero", Tame(Rational, "Mod", &["0", "0.0"])),
    (1, "operators.rational.power.of_zero", Exactly(&["0 ** -1", "0.0 ** -0.5"])),
    (1, "operators.rational.power.of_negative", Exactly(&["-4 ** 0.5"])),
    (1, "operators.complex.by_zero", Tame(Complex, "/", &["0", "0i"])),
    (1, "operators.complex.power.of_zero", Exactly(&["0 ** 1i", "0i ** -2"])),
    (1, "library.sqrt.negative", Around("Sqrt(-1 - ", Type::String, ".Length)")),
];

impl Generator<'_> {
    /// An expression of exactly this type, which can be an operand as it stands.
    pub(super) fn expression(&mut self, datatype: Type, depth: usize) -> String {
        if depth == 0 || self.dice.chance(20) {
            return self.leaf(datatype);
        }
        if self.dice.chance(20)
            && let Some(call) = self.call(|returns| returns == Some(datatype), depth - 1)
        {
            return call;
        }
        let forms = match datatype {
            Int => INTS,
            Rational => RATIONALS,
            Complex => COMPLEXES,
            Type::String => STRINGS,
            Bool => BOOLS,
            Char | Type::Untyped => &[],
        };
        self.operation(forms, depth - 1).unwrap_or_else(|| self.leaf(datatype))
    }

    /// An expression for a place that expects this type.
    pub(super) fn convertible(&mut self, target: Type, depth: usize) -> String {
        let datatype = match self.dice.below(100) {
            0..3 => return "Default".to_owned(),
            3..40 => self.narrower(target),
            _ => target,
        };
        self.expression(datatype, depth)
    }

    pub(super) fn failure(&mut self) -> Option<String> {
        self.operation(FAILURES, 1)
    }

    fn operation(&mut self, forms: Forms, depth: usize) -> Option<String> {
        let text = match *self.dice.steer(forms)? {
            Infix(operator, domain) => {
                let exact = self.expression(domain, depth);
                // Equal operands are what tells `<` from `<=`.
                let other = if self.dice.chance(8) { exact.clone() } else { self.convertible(domain, depth) };
                let (left, right) = if self.dice.chance(50) { (exact, other) } else { (other, exact) };
                format!("{left} {operator} {right}")
            }
            Tame(domain, operator, rights) => {
                format!("{} {operator} {}", self.expression(domain, depth), self.one_of(rights))
            }
            Around(before, operand, after) => format!("{before}{}{after}", self.expression(operand, depth)),
            Square(before, after) => format!("{before}({} ** 2){after}", self.leaf(Rational)),
            Exactly(texts) => self.one_of(texts).to_owned(),
        };
        Some(format!("({text})"))
    }

    fn leaf(&mut self, datatype: Type) -> String {
        let steady = self.steady;
        let named = self.named(|named| named.datatype == datatype && (!steady || named.role == Role::Steady));
        match (self.dice.below(100), named) {
            (0..65, Some(named)) => named.name,
            (96.., _) => format!("Default({datatype})"),
            _ => self.literal(datatype),
        }
    }

    pub(super) fn literal(&mut self, datatype: Type) -> String {
        let literals: &[&str] = match datatype {
            Int if self.dice.chance(85) => return self.dice.below(10).to_string(),
            Int => EDGES,
            Rational => &["0.0", "1.0", "0.5", "0.1", "0.25", "2.5", "3.0", "12.75", "0.0000001", "1000000000000.5"],
            Complex => &["0i", "1i", "2i", "3i", "0.5i", "1.2i"],
            Char => &["'a'", "'Z'", "'0'", "' '", r"'\n'", r"'\0'", r"'\''", r"'\\'", "'é'"],
            Type::String => &[r#""""#, r#""a""#, r#""word""#, r#"" ""#, r#""\"\t\\""#, r#""...""#, r#""naïve""#],
            Bool => &["True", "False"],
            Type::Untyped => &["Default"],
        };
        self.one_of(literals).to_owned()
    }

    /// A call to an earlier function. There is none in a function's loops, where the work would multiply.
    pub(super) fn call(&mut self, fits: impl Fn(Option<Type>) -> bool, depth: usize) -> Option<String> {
        if self.function.is_some() && self.loops > 0 {
            return None;
        }
        let fitting: Vec<&Callable> = self.functions.iter().filter(|function| fits(function.returns)).collect();
        let callable = (*self.dice.pick(&fitting)?).clone();
        let recursions = self.dice.below(3).to_string();
        Some(self.call_with(&callable, &recursions, depth))
    }

    pub(super) fn call_with(&mut self, callable: &Callable, recursions: &str, depth: usize) -> String {
        let others = callable.parameters.iter().map(|datatype| self.convertible(*datatype, depth));
        let arguments: Vec<String> =
            callable.recursive.then(|| recursions.to_owned()).into_iter().chain(others).collect();
        format!("{}({})", callable.name, arguments.join(", "))
    }
}
