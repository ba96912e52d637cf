//! The names that every script starts with.

use super::context::Meaning;
use super::typed::{Callee, Term};
use crate::syntax::tree::{Decimal, Literal};
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A function of the library. The reductions say what it does.
    form binding "built-in Func(τ*) As τ₀?" | "built-in Func(τ*)"
        make Meaning::Function(tau_seq.into(), tau0_opt, Callee::Library);
    /// A constant of the library, to 18 decimals.
    form binding "Const As τ = n.m" make {
        let scale = 10_i64.pow(18).into();
        let literal = Literal::Rational(Decimal { digits: &(&n * &scale) + &m, scale });
        Meaning::Constant(tau, Term::Literal(literal).typed(tau, Span::default()).into())
    };

    /// The functions and the constants of the library.
    function binding "library(x)" {
        "library(Output) ≜ built-in Func(String)";
        "library(Sqrt) ≜ built-in Func(Rational) As Rational";
        "library(PI) ≜ Const As Rational = 3.141592653589793238";
        "library(E) ≜ Const As Rational = 2.718281828459045235";
        "library(TAU) ≜ Const As Rational = 6.283185307179586476";
        "library(PHI) ≜ Const As Rational = 1.618033988749894848";
    }

    /// The type that has this name.
    function type "type(T)" {
        "type(Int) = Int";
        "type(Rational) = Rational";
        "type(Real) = Rational";
        "type(Complex) = Complex";
        "type(Char) = Char";
        "type(String) = String";
        "type(Bool) = Bool";
    }

    /// The type of a property, if the type before the dot has it.
    function type "type(τ.P)" as property_type {
        "type(String.Length) = Int";
        "type(Rational.Numerator) = Rational";
        "type(Rational.Denominator) = Rational";
        "type(Complex.Real) = Rational";
        "type(Complex.Imaginary) = Rational";
    }
}
