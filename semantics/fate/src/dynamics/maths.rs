//! Operators on numbers.

use super::value::Value;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The sum of integers or of floats, added from the left.
    primitive value "sum(v*)" = from_the_left(v_seq, |a, b| a + b, |a, b| a + b);

    /// The first of some integers or floats, less each of the others in turn.
    primitive value "difference(v*)" = from_the_left(v_seq, |a, b| a - b, |a, b| a - b);

    /// The product of integers or of floats, multiplied from the left.
    primitive value "product(v*)" = from_the_left(v_seq, |a, b| a * b, |a, b| a * b);

    /// The quotient, rounded towards zero. There is none by zero.
    partial primitive integer "i₁ quot i₂" = i1.div_rem_truncated(i2).map(|(quotient, _)| quotient);

    /// What that quotient leaves, which has the sign of the dividend.
    partial primitive integer "i₁ rem i₂" = i1.div_rem_truncated(i2).map(|(_, remainder)| remainder);

    /// The quotient of two floats.
    primitive float "z₁ ÷ z₂" = z1 / z2;

    /// The integer to a power that is not negative.
    primitive integer "i₁ ^ i₂" = power(i1, i2);

    /// The float to a power.
    primitive float "z₁ ^ z₂" = z1.powf(z2);

    /// The integer without its sign.
    primitive integer "|i|" = i.abs();

    /// The float without its sign.
    primitive float "|z|" = z.abs();

    /// The first of the lowest values.
    partial primitive value "min(v*)" = v_seq.iter().min().cloned();

    /// The last of the highest values.
    partial primitive value "max(v*)" = v_seq.iter().max().cloned();

    /// The float is a number, and not infinite.
    primitive condition "z is finite" = z.is_finite();

    /// The manual knows no infinity, and no float that is not a number.
    #[inline]
    function control "finite(v)" {
        r#"finite(z) = undefined: "the result is not a finite float""# if "¬(z is finite)";
        "finite(v) = v";
    }

    /// The next seeded integer between these two, both included.
    vocabulary integer "random(i₁, i₂)" = cx.draw_between(i1, i2);

    rules maths for step {
        /// `+` is the sum of its operands.
        #[manual("computations-maths#addition")]
        "maths.add": "(+ v*) ⟶ finite(sum(v*))";

        /// `-` takes each later operand from the first.
        #[manual("computations-maths#substraction")]
        "maths.subtract": "(- v*) ⟶ finite(difference(v*))";

        /// `*` is the product of its operands.
        #[manual("computations-maths#multiplication")]
        "maths.multiply": "(* v*) ⟶ finite(product(v*))";

        /// Division of integers drops the fraction, so it rounds towards zero.
        #[manual("computations-maths#division")]
        "maths.divide.int": "(/ i₁ i₂) ⟶ i₁ quot i₂" if "i₂ ≠ 0";

        /// Division of floats keeps the fraction.
        #[manual("computations-maths#division")]
        "maths.divide.float": "(/ z₁ z₂) ⟶ finite(z₁ ÷ z₂)" if "z₂ ≠ 0.0";

        /// `%` is the remainder of that division of integers, so it has the sign of the dividend.
        #[manual("computations-maths#modulo")]
        "maths.modulo": "(% i₁ i₂) ⟶ i₁ rem i₂" if "i₂ ≠ 0";

        /// Division by zero fails.
        #[manual("computations-maths#division", "computations-maths#modulo")]
        "maths.divide.zero": r#"(ω v₁ v₂) ⟶ failed: "division by zero""# if "ω ∈ {/, %}", "v₂ ∈ {0, 0.0}";

        /// `^` raises an integer to a power that is not negative.
        #[manual("computations-maths#exponent")]
        "maths.power.int": "(^ i₁ i₂) ⟶ i₁ ^ i₂" if "i₂ ≥ 0";

        /// `^` raises a float to any power.
        #[manual("computations-maths#exponent")]
        "maths.power.float": "(^ z₁ z₂) ⟶ finite(z₁ ^ z₂)";

        /// A negative power of an integer has no meaning as an integer.
        #[manual("computations-maths#exponent")]
        "maths.power.negative": r#"(^ i₁ i₂) ⟶ undefined: "an integer is raised to a negative power""# if "i₂ < 0";

        /// `min` is the lowest of its operands.
        #[manual("computations-maths#minimum")]
        "maths.min": "(min v*) ⟶ min(v*)";

        /// `max` is the highest of its operands.
        #[manual("computations-maths#maximum")]
        "maths.max": "(max v*) ⟶ max(v*)";

        /// `clamp` is the higher of its first operand and the lower of the other two.
        #[manual("computations-maths#clamp")]
        "maths.clamp": "(clamp v₁ v₂ v₃) ⟶ max(v₁, min(v₂, v₃))";

        /// `abs` drops the sign of an integer.
        #[manual("computations-maths#absolute")]
        "maths.abs.int": "(abs i) ⟶ |i|";

        /// `abs` drops the sign of a float.
        #[manual("computations-maths#absolute")]
        "maths.abs.float": "(abs z) ⟶ |z|";

        /// `rand` is an integer between its bounds, both included, that depends only on the seed.
        #[manual("computations#random-number", "computations-basics#random-number")]
        "maths.random": "(rand i₁ i₂) ⟶ random(i₁, i₂)" if "i₁ ≤ i₂";

        /// There is no integer to draw when the first bound is the higher.
        #[manual("computations#random-number")]
        "maths.random.empty": r#"(rand i₁ i₂) ⟶ undefined: "the first bound of `rand` is above the second""#
            if "i₁ > i₂";
    }
}

fn from_the_left(all: &[Value], on_ints: fn(&Int, &Int) -> Int, on_floats: fn(f64, f64) -> f64) -> Value {
    all[1..].iter().fold(all[0].clone(), |total, next| match (&total, next) {
        (Value::Int(a), Value::Int(b)) => Value::Int(on_ints(a, b)),
        (Value::Float(a), Value::Float(b)) => Value::Float(on_floats(*a, *b)),
        _ => Value::Nothing,
    })
}

fn power(base: &Int, exponent: &Int) -> Int {
    // Only -1, 0 and 1 get past the limit on size with a vast exponent, of which only the parity then matters.
    let small = exponent.to_i64().and_then(|exponent| u32::try_from(exponent).ok());
    base.to_big().pow(small.unwrap_or_else(|| 2 + u32::from(exponent.to_big().bit(0)))).into()
}
