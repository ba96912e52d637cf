//! Integers, rationals, amounts, bytes and BLS values as plain data.

use super::{Rational, Value};
use crate::boundary::sketch;
use crate::tezos::{Curve, bytes, fr_from_int, fr_to_int};
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The difference of two integers.
    #[inline(always)]
    primitive integer "n₁ − n₂" = n1 - n2;

    /// The opposite of an integer.
    primitive integer "−n" = -n;

    /// The product of two integers.
    #[inline(always)]
    primitive integer "n₁ × n₂" = n1 * n2;

    /// The quotient of Euclidean division, which is rounded down if the divisor is positive. It is undefined for 0.
    #[inline(always)]
    partial primitive integer "quotient(n₁, n₂)" = n1.div_rem_euclid(n2).map(|(quotient, _)| quotient);

    /// The remainder of Euclidean division, which is never negative. It is undefined for 0.
    #[inline(always)]
    partial primitive integer "remainder(n₁, n₂)" = n1.div_rem_euclid(n2).map(|(_, remainder)| remainder);

    /// An integer without its sign.
    primitive integer "|n|" = n.abs();

    /// The smaller of two integers.
    primitive integer "min(n₁, n₂)" = n1.min(n2).clone();

    /// The greater of two integers.
    primitive integer "max(n₁, n₂)" = n1.max(n2).clone();

    /// A rational, as the compiler keeps it: a numerator and a positive denominator, which need not be in lowest terms.
    sort rational "q": Rational, shown sketch(&it.clone().into());
    form rational "n / i" = Rational { numerator: n, denominator: i };
    form value "q" = Value::Rational(q);

    /// The ratio of two integers, with the sign in the numerator. It is undefined for a zero divisor.
    function rational "n ÷ i" {
        "n ÷ i = n / i" if "i > 0";
        "n ÷ i = (−n) / (−i)" if "i < 0";
    }

    /// An amount of tez, in millionths.
    form value "n utz" view if let Value::Tez(mutez) = it { Some(Int::from(*mutez)) } else { None },
        make Value::Tez(n.to_i64().unwrap_or(i64::MAX));

    /// A sequence of bytes.
    sort bytes "b": [u8], shown sketch(&it.to_vec().into());
    /// Also a chest, its key, or a Sapling transaction.
    form value "b" = Value::Bytes(b);

    /// The number of bytes.
    primitive count "|b|" = b.len();

    /// The natural that the bytes spell, with the highest byte first.
    primitive integer "nat(b)" = bytes::bytes_to_nat(b);

    /// A scalar of the curve BLS12-381, or a point of its group G1 or G2.
    sort point "ξ": (Curve, Vec<u8>), shown sketch(&Value::curve(it.0, it.1.clone()));
    form value "ξ" = Value::Curve(xi);
    /// A scalar, by the least natural that stands for it.
    form point "n fr" view (it.0 == Curve::Fr).then(|| fr_to_int(&it.1));

    /// The sum in their group.
    partial primitive point "ξ₁ + ξ₂" = xi1.0.add(&xi1.1, &xi2.1).map(|sum| (xi1.0, sum));

    /// The inverse in its group.
    partial primitive point "−ξ" = xi.0.negate(&xi.1).map(|opposite| (xi.0, opposite));

    /// The multiple in its group.
    partial primitive point "n × ξ" = xi.0.multiply(&xi.1, &fr_from_int(n)).map(|product| (xi.0, product));
}
