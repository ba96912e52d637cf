//! The notation that typing rules and reductions share: types, values and plain data.

mod types;
mod values;

use crate::statics::ty::{Asset, Named};
use crate::syntax::tree::Operator;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// A length, or a position counted from 0.
    sort count "j ℓ": copy usize, shown it;
    form count "#number" match j if j == number as usize, make number as usize;

    /// An integer of any size.
    sort integer "i n": Int, shown it;
    form integer "#number" match n if n.to_i64() == Some(number), make Int::from(number);

    /// The sum of two integers.
    #[inline(always)]
    primitive integer "n₁ + n₂" = n1 + n2;

    /// A sequence of characters.
    sort text "w": str, shown it;
    form text "#string" match w if w == string, make string.to_owned();

    /// The number of bytes in a text.
    primitive count "|w|" = w.len();

    /// A binary operator.
    sort operator "op": copy Operator, shown it.symbol();
    form operator "or" = Operator::Or;
    form operator "xor" = Operator::Xor;
    form operator "and" = Operator::And;
    form operator "=" = Operator::Equal;
    form operator "<>" = Operator::NotEqual;
    form operator "<<|" = Operator::ShiftLeft;
    form operator "|>>" = Operator::ShiftRight;
    form operator "<=>" = Operator::Compare;
    form operator "<" = Operator::Less;
    form operator "<=" = Operator::LessOrEqual;
    form operator ">" = Operator::Greater;
    form operator ">=" = Operator::GreaterOrEqual;
    form operator "+" = Operator::Add;
    form operator "-" = Operator::Subtract;
    form operator "*" = Operator::Multiply;
    form operator "/" = Operator::Divide;
    form operator "div" = Operator::Quotient;
    form operator "%" = Operator::Remainder;
    form operator "/%" = Operator::DivMod;

    /// A declared asset.
    sort asset "A B": Named<Asset>, shown &it.name;
}
