//! The operators, from those that bind most tightly.

use crate::syntax::tree::Operator;
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// A unary or a binary operator.
    sort operator "op": copy Operator, shown it;
    form operator "~" = Operator::Complement;
    form operator "**" = Operator::Power;
    form operator "*" = Operator::Multiply;
    form operator "/" = Operator::Divide;
    form operator "Div" = Operator::Div;
    form operator "Mod" = Operator::Mod;
    form operator "+" = Operator::Add;
    /// Before one operand, or between two.
    form operator "-" match Operator::Negate | Operator::Subtract;
    form operator "&" = Operator::BitAnd;
    form operator "^" = Operator::BitXor;
    form operator "|" = Operator::BitOr;
    form operator "->" = Operator::ShiftRight;
    form operator "<-" = Operator::ShiftLeft;
    form operator "<" = Operator::Less;
    form operator "<=" = Operator::AtMost;
    form operator ">=" = Operator::AtLeast;
    form operator ">" = Operator::Greater;
    form operator "==" = Operator::Equal;
    form operator "!=" = Operator::Unequal;
    form operator "Not" = Operator::Not;
    form operator "And" = Operator::And;
    form operator "Xor" = Operator::Xor;
    form operator "Or" = Operator::Or;
}
