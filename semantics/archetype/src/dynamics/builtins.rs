//! The builtins on numbers, booleans, options and strings.

use super::Value;
use super::machine::Frame;
use crate::statics::typed::{Builtin, Op};
use crate::tezos::bytes;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form redex "abs(v)" match (Op::Builtin(Builtin::Abs), [v]);
    form redex "min(v₁, v₂)" match (Op::Builtin(Builtin::Min), [v1, v2]);
    form redex "max(v₁, v₂)" match (Op::Builtin(Builtin::Max), [v1, v2]);
    form redex "floor(v)" match (Op::Builtin(Builtin::Floor), [v]);
    form redex "ceil(v)" match (Op::Builtin(Builtin::Ceil), [v]);
    form redex "get_numerator(v)" match (Op::Builtin(Builtin::Numerator), [v]);
    form redex "get_denominator(v)" match (Op::Builtin(Builtin::Denominator), [v]);
    form redex "simplify_rational(v)" match (Op::Builtin(Builtin::Simplify), [v]);
    form redex "exp_horner(v₁, v₂)" match (Op::Builtin(Builtin::ExpHorner), [v1, v2]);
    form redex "sub_nat(v₁, v₂)" match (Op::Builtin(Builtin::SubNat), [v1, v2]);
    form redex "sub_mutez(v₁, v₂)" match (Op::Builtin(Builtin::SubMutez), [v1, v2]);
    form redex "int_to_nat(v)" match (Op::Builtin(Builtin::IntToNat), [v]);
    form redex "int_to_date(v)" match (Op::Builtin(Builtin::IntToDate), [v]);
    form redex "mutez_to_nat(v)" match (Op::Builtin(Builtin::MutezToNat), [v]);
    form redex "nat_to_string(v)" match (Op::Builtin(Builtin::NatToString), [v]);
    form redex "nat_to_bytes(v)" match (Op::Builtin(Builtin::NatToBytes), [v]);
    form redex "int_to_bytes(v)" match (Op::Builtin(Builtin::IntToBytes), [v]);
    form redex "bytes_to_nat(v)" match (Op::Builtin(Builtin::BytesToNat), [v]);
    form redex "bytes_to_int(v)" match (Op::Builtin(Builtin::BytesToInt), [v]);
    form redex "is_some(v)" match (Op::Builtin(Builtin::IsSome), [v]);
    form redex "is_none(v)" match (Op::Builtin(Builtin::IsNone), [v]);
    form redex "greedy_and(v₁, v₂)" match (Op::Builtin(Builtin::GreedyAnd), [v1, v2]);
    form redex "greedy_or(v₁, v₂)" match (Op::Builtin(Builtin::GreedyOr), [v1, v2]);
    form redex "concat(v : list<string>)" match (Op::Builtin(Builtin::Join(Value::String(_))), [v]);
    form redex "concat(v : list<bytes>)" match (Op::Builtin(Builtin::Join(Value::Bytes(_))), [v]);

    /// `exp_horner` of `q`, whose round for `n` gives the value in the hole.
    #[placed]
    form frame "horner(q, n, □)" match Frame::Horner(_, state) if let (q, n) = &**state,
        make Frame::Horner(span, Box::new((q, n)));

    /// The greatest common divisor.
    primitive integer "gcd(n₁, n₂)" = n1.gcd(n2);

    /// The decimal digits.
    primitive text "decimal(n)" = n.to_string();

    /// The fewest bytes that spell a natural, with the highest first. For 0 there are none.
    primitive bytes "unsigned(n)" = bytes::nat_to_bytes(n);

    /// The fewest bytes that spell an integer in two's complement, with the highest first. For 0 there are none.
    primitive bytes "signed(n)" = bytes::int_to_bytes(n);

    /// The integer that the bytes spell in two's complement, with the highest first.
    primitive integer "int(b)" = bytes::bytes_to_int(b);

    /// The strings of a list, one after another.
    primitive text "the strings of L" = String::from_utf8_lossy(&joined(L.iter())).into_owned();

    /// The sequences of bytes of a list, one after another.
    primitive bytes "the bytes of L" = joined(L.iter());

    /// The same number, with no factor common to its numerator and its denominator.
    function rational "q in lowest terms" as lowest_terms {
        "(n / i) in lowest terms = quotient(n, n′) / quotient(i, n′)" if "n′ = gcd(n, i)";
    }

    /// The product of two rationals, which is not reduced.
    function rational "q₁ × q₂" { "(n₁ / i₁) × (n₂ / i₂) = (n₁ × n₂) / (i₁ × i₂)" }

    /// One more than a rational's share among a positive number. It is not reduced.
    function rational "1 + q / n" { "1 + (n / i) / n′ = ((i × n′) + n) / (i × n′)" }

    rules builtins for step {
        /// `abs` drops the sign of an integer.
        #[manual("expressions/builtins#abs")]
        "builtin.abs.integer": "abs(n) ⟶ |n|" metered growing();

        /// `abs` drops the sign of a rational's numerator.
        #[manual("expressions/builtins#abs")]
        "builtin.abs.rational": "abs(n / i) ⟶ |n| / i" metered growing();

        /// `min` is the first argument if that is the smaller, and otherwise the second.
        #[manual("expressions/builtins#min")]
        "builtin.min": "min(v₁, v₂) ⟶ v₁" if "compare(v₁, v₂) < 0" metered burning(v1.weight())
            or "min(v₁, v₂) ⟶ v₂" if "compare(v₁, v₂) ≥ 0" metered burning(v1.weight());

        /// `max` is the first argument if that is the greater, and otherwise the second.
        #[manual("expressions/builtins#max")]
        "builtin.max": "max(v₁, v₂) ⟶ v₁" if "compare(v₁, v₂) > 0" metered burning(v1.weight())
            or "max(v₁, v₂) ⟶ v₂" if "compare(v₁, v₂) ≤ 0" metered burning(v1.weight());

        /// `floor` rounds down.
        #[manual("expressions/builtins#floor")]
        "builtin.floor": "floor(n / i) ⟶ quotient(n, i)" metered burning(n.cost() + i.cost());

        /// `ceil` rounds up.
        #[manual("expressions/builtins#ceil")]
        "builtin.ceil": "ceil(n / i) ⟶ −quotient(−n, i)" metered burning(n.cost() + i.cost());

        /// `get_numerator` is the numerator as it is stored.
        #[manual("expressions/builtins#get_numerator")]
        "builtin.numerator": "get_numerator(n / i) ⟶ n";

        /// `get_denominator` is the denominator as it is stored.
        #[manual("expressions/builtins#get_denominator")]
        "builtin.denominator": "get_denominator(n / i) ⟶ i";

        /// `simplify_rational` gives the lowest terms.
        #[manual("expressions/builtins#simplify_rational")]
        "builtin.simplify": "simplify_rational(q) ⟶ q in lowest terms" prepaid paying(super::meter::euclid(q));

        /// `exp_horner(x, n)` starts from `1 + x / n`.
        #[manual("expressions/builtins#exp_horner")]
        "builtin.exp-horner": "exp_horner(q, n) ⟶ horner(q, n, 1 + q / n)" if "n > 0" metered growing();

        /// `exp_horner(x, 0)` fails with `"DIV_BY_ZERO"`.
        #[manual("expressions/builtins#exp_horner")]
        "builtin.exp-horner.zero": r#"exp_horner(q, 0) ⟶ failed with "DIV_BY_ZERO""#;

        /// `sub_nat` is `some` difference, or `none` if that is negative.
        #[manual("expressions/builtins#sub_nat")]
        "builtin.sub-nat": "sub_nat(n₁, n₂) ⟶ some(n₁ − n₂)" if "n₁ ≥ n₂" metered burning(n1.cost())
            or "sub_nat(n₁, n₂) ⟶ none" if "n₁ < n₂" metered burning(n1.cost());

        /// `sub_mutez` is `some` difference, or `none` if that is negative.
        #[manual("expressions/builtins#sub_mutez")]
        "builtin.sub-mutez": "sub_mutez(n₁ utz, n₂ utz) ⟶ some((n₁ − n₂) utz)" if "n₁ ≥ n₂"
            or "sub_mutez(n₁ utz, n₂ utz) ⟶ none" if "n₁ < n₂";

        /// `int_to_nat` is `some` natural, or `none` for a negative integer.
        #[manual("expressions/builtins#int_to_nat")]
        "builtin.int-to-nat": "int_to_nat(n) ⟶ some(n)" if "n ≥ 0" or "int_to_nat(n) ⟶ none" if "n < 0";

        /// `int_to_date` counts seconds from 1970.
        #[manual("expressions/builtins#int_to_date")]
        "builtin.int-to-date": "int_to_date(n) ⟶ n";

        /// `mutez_to_nat` counts millionths of a tez.
        #[manual("expressions/builtins#mutez_to_nat")]
        "builtin.mutez-to-nat": "mutez_to_nat(n utz) ⟶ n";

        /// `nat_to_string` gives the decimal digits.
        #[manual("expressions/builtins#nat_to_string")]
        "builtin.nat-to-string": "nat_to_string(n) ⟶ decimal(n)" metered burning(n.cost() * 4);

        /// `nat_to_bytes` is big-endian, in as few bytes as it can be.
        #[manual("expressions/builtins#nat_to_bytes")]
        "builtin.nat-to-bytes": "nat_to_bytes(n) ⟶ unsigned(n)" metered growing();

        /// `int_to_bytes` is big-endian two's complement, in as few bytes as it can be.
        #[manual("expressions/builtins#int_to_bytes")]
        "builtin.int-to-bytes": "int_to_bytes(n) ⟶ signed(n)" metered growing();

        /// `bytes_to_nat` reads big-endian bytes.
        #[manual("expressions/builtins#bytes_to_nat")]
        "builtin.bytes-to-nat": "bytes_to_nat(b) ⟶ nat(b)" metered growing();

        /// `bytes_to_int` reads big-endian bytes in two's complement.
        #[manual("expressions/builtins#int_to_bytes"; observed)]
        "builtin.bytes-to-int": "bytes_to_int(b) ⟶ int(b)" metered growing();

        /// `is_some` is true of `some`.
        #[manual("expressions/builtins#is_some")]
        "option.is-some": "is_some(some(v)) ⟶ true" or "is_some(none) ⟶ false";

        /// `is_none` is true of `none`.
        #[manual("expressions/builtins#is_none")]
        "option.is-none": "is_none(none) ⟶ true" or "is_none(some(v)) ⟶ false";

        /// `greedy_and` is the conjunction of its arguments, which are both evaluated.
        #[manual("expressions/builtins#greedy_and")]
        "logic.greedy-and": "greedy_and(true, v) ⟶ v" or "greedy_and(false, v) ⟶ false";

        /// `greedy_or` is the disjunction of its arguments, which are both evaluated.
        #[manual("expressions/builtins#greedy_or")]
        "logic.greedy-or": "greedy_or(true, v) ⟶ true" or "greedy_or(false, v) ⟶ v";

        /// `concat` of one list joins its strings or bytes in order.
        #[manual("expressions/builtins#concat/list-of-values", "instructions/containers#L.concat/list-of-values")]
        "builtin.join": "concat(L : list<string>) ⟶ the strings of L" prepaid joining(L) metered growing()
            or "concat(L : list<bytes>) ⟶ the bytes of L" prepaid joining(L) metered growing();
    }

    rules horner for resume {
        /// Each round of `exp_horner` takes `r` to `1 + x * r / k`, with `k` one less than before.
        #[manual("expressions/builtins#exp_horner")]
        "builtin.exp-horner.round": "horner(q, n, q′) ⟶ horner(q, n − 1, 1 + (q × q′) / (n − 1))" if "n > 1"
            metered growing();

        /// `exp_horner` ends after its round for 1.
        #[manual("expressions/builtins#exp_horner")]
        "builtin.exp-horner.done": "horner(q, 1, q′) ⟶ q′";
    }
}

fn joined<'v>(parts: impl Iterator<Item = &'v Value>) -> Vec<u8> {
    Vec::from_iter(parts.map(Value::octets)).concat()
}
