//! The operators. Their operands are evaluated from right to left, except for `and` and `or` on booleans.

use crate::laws::conditions::*;
use stepwright_kernel::{Law, laws};

pub(super) static LAWS: &[Law] = laws! {
    /// `div` is the first half of `/%`.
    #[manual("operators/arithmetic#a-div-b")]
    "arithmetic.quotient": "a div b"
        <=> r#"match a /% b with | some(u, v) -> u | none -> fail_expr("DIV_BY_ZERO") end"#, fresh(u, v);

    /// `%` is the second half of `/%`.
    #[manual("operators/arithmetic#a%b")]
    "arithmetic.remainder": "a % b"
        <=> r#"match a /% b with | some(u, v) -> v | none -> fail_expr("DIV_BY_ZERO") end"#, fresh(u, v);

    /// A sum does not depend on the order of its operands.
    #[manual("operators/arithmetic#a+b")]
    "arithmetic.add.commute": "a + b" <=> "b + a", if not_text(a) && independent(a, b);

    /// Sums of integers, and joins of strings, can be grouped either way.
    #[manual("operators/arithmetic#a+b")]
    "arithmetic.add.associate": "(a + b) + c" <=> "a + (b + c)", if exact(a, b, c);

    /// Adding 0 changes nothing.
    #[manual("operators/arithmetic#a+b")]
    "arithmetic.add.zero": "a + 0" <=> "a";

    /// Subtracting is adding the opposite.
    #[manual("operators/arithmetic#a-b")]
    "arithmetic.subtract": "a - b" <=> "a + (-b)", if not_scalar(b);

    /// Two changes of sign cancel.
    #[manual("operators/arithmetic#-a")]
    "arithmetic.negate.twice": "-(-a)" <=> "a";

    /// A product does not depend on the order of its operands.
    #[manual("operators/arithmetic#a*b")]
    "arithmetic.multiply.commute": "a * b" <=> "b * a", if independent(a, b);

    /// Products of integers can be grouped either way.
    #[manual("operators/arithmetic#a*b")]
    "arithmetic.multiply.associate": "(a * b) * c" <=> "a * (b * c)", if exact(a, b, c);

    /// Multiplying by 1 changes nothing.
    #[manual("operators/arithmetic#a*b")]
    "arithmetic.multiply.one": "1 * a" <=> "a";

    /// Doubling an integer is adding it to itself.
    #[manual("operators/arithmetic#a*b")]
    "arithmetic.multiply.two": "2 * a" <=> "a + a", if exact(a, a, a) && pure(a);

    /// A factor distributes over a sum of integers.
    #[manual("operators/arithmetic#a*b")]
    "arithmetic.distribute": "a * (b + c)" <=> "a * b + a * c", if exact(a, b, c) && repeatable(a, b, c);

    /// `<>` is the negation of `=`.
    #[manual("operators/arithmetic#a<>b")]
    "comparison.unequal": "a <> b" <=> "not (a = b)";

    /// Equality does not depend on the order.
    #[manual("operators/arithmetic#a=b")]
    "comparison.equal.commute": "a = b" <=> "b = a", if independent(a, b);

    /// `<` is `>` the other way round.
    #[manual("operators/arithmetic#a<b")]
    "comparison.less.mirror": "a < b" <=> "b > a", if independent(a, b);

    /// `<=` is `>=` the other way round.
    #[manual("operators/arithmetic#a<=b")]
    "comparison.at-most.mirror": "a <= b" <=> "b >= a", if independent(a, b);

    /// `>=` is the negation of `<`.
    #[manual("operators/arithmetic#a>=b")]
    "comparison.at-least": "a >= b" <=> "not (a < b)";

    /// `<=` is the negation of `>`.
    #[manual("operators/arithmetic#a<=b")]
    "comparison.at-most": "a <= b" <=> "not (a > b)";

    /// `a < b < c` is two comparisons.
    #[manual("operators/arithmetic#a<b<c")]
    "comparison.chain.lt-lt": "a < b < c" <=> "a < b and b < c";

    /// `a < b <= c` is two comparisons.
    #[manual("operators/arithmetic#a<b<c")]
    "comparison.chain.lt-le": "a < b <= c" <=> "a < b and b <= c";

    /// `a <= b < c` is two comparisons.
    #[manual("operators/arithmetic#a<b<c")]
    "comparison.chain.le-lt": "a <= b < c" <=> "a <= b and b < c";

    /// `a <= b <= c` is two comparisons.
    #[manual("operators/arithmetic#a<b<c")]
    "comparison.chain.le-le": "a <= b <= c" <=> "a <= b and b <= c";

    /// `a > b > c` is two comparisons.
    #[manual("operators/arithmetic#a<b<c")]
    "comparison.chain.gt-gt": "a > b > c" <=> "a > b and b > c";

    /// `a > b >= c` is two comparisons.
    #[manual("operators/arithmetic#a<b<c")]
    "comparison.chain.gt-ge": "a > b >= c" <=> "a > b and b >= c";

    /// `a >= b > c` is two comparisons.
    #[manual("operators/arithmetic#a<b<c")]
    "comparison.chain.ge-gt": "a >= b > c" <=> "a >= b and b > c";

    /// `a >= b >= c` is two comparisons.
    #[manual("operators/arithmetic#a<b<c")]
    "comparison.chain.ge-ge": "a >= b >= c" <=> "a >= b and b >= c";

    /// Two negations cancel.
    #[manual("operators/arithmetic#not-a")]
    "logic.not.twice": "not (not p)" <=> "p";

    /// The negation of `and` is `or` of the negations.
    #[manual("operators/arithmetic#a-and-b")]
    "logic.and.de-morgan": "not (p and q)" <=> "(not p) or (not q)", if boolean(p);

    /// The negation of `or` is `and` of the negations.
    #[manual("operators/arithmetic#a-or-b")]
    "logic.or.de-morgan": "not (p or q)" <=> "(not p) and (not q)", if boolean(p);

    /// `and` does not depend on the order, if neither side can fail or change anything.
    #[manual("operators/arithmetic#a-and-b")]
    "logic.and.commute": "p and q" <=> "q and p", if pure(p) && pure(q);

    /// `or` does not depend on the order, if neither side can fail or change anything.
    #[manual("operators/arithmetic#a-or-b")]
    "logic.or.commute": "p or q" <=> "q or p", if pure(p) && pure(q);

    /// `and` can be grouped either way.
    #[manual("operators/arithmetic#a-and-b")]
    "logic.and.associate": "(p and q) and r" <=> "p and (q and r)";

    /// `or` can be grouped either way.
    #[manual("operators/arithmetic#a-or-b")]
    "logic.or.associate": "(p or q) or r" <=> "p or (q or r)";

    /// `and true` changes nothing.
    #[manual("operators/arithmetic#a-and-b")]
    "logic.and.true": "p and true" <=> "p";

    /// `or false` changes nothing.
    #[manual("operators/arithmetic#a-or-b")]
    "logic.or.false": "p or false" <=> "p";

    /// `xor` is `<>` on booleans.
    #[manual("operators/arithmetic#a-xor-b")]
    "logic.xor": "p xor q" <=> "p <> q";
};
