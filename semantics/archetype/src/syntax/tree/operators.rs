//! The operators, and how tightly they bind.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOperator {
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    Xor,
    And,
    Equal,
    NotEqual,
    ShiftLeft,
    ShiftRight,
    Compare,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    DivMod,
}

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Assignment,
    Ternary,
    Or,
    And,
    Equality,
    /// Also the last operand of `a ? b : c`.
    Shift,
    Compare,
    Order,
    Sum,
    /// Also the operand of unary `-`.
    Product,
    /// The operand of `not`.
    Not,
}

impl Operator {
    pub const ALL: [(Operator, &str, Level); 19] = [
        (Operator::Or, "or", Level::Or),
        (Operator::Xor, "xor", Level::Or),
        (Operator::And, "and", Level::And),
        (Operator::Equal, "=", Level::Equality),
        (Operator::NotEqual, "<>", Level::Equality),
        (Operator::ShiftLeft, "<<|", Level::Shift),
        (Operator::ShiftRight, "|>>", Level::Shift),
        (Operator::Compare, "<=>", Level::Compare),
        (Operator::Less, "<", Level::Order),
        (Operator::LessOrEqual, "<=", Level::Order),
        (Operator::Greater, ">", Level::Order),
        (Operator::GreaterOrEqual, ">=", Level::Order),
        (Operator::Add, "+", Level::Sum),
        (Operator::Subtract, "-", Level::Sum),
        (Operator::Multiply, "*", Level::Product),
        (Operator::Divide, "/", Level::Product),
        (Operator::Quotient, "div", Level::Product),
        (Operator::Remainder, "%", Level::Product),
        (Operator::DivMod, "/%", Level::Product),
    ];

    pub const ASSIGNMENTS: [(Option<Operator>, &str); 7] = [
        (None, ":="),
        (Some(Operator::Add), "+="),
        (Some(Operator::Subtract), "-="),
        (Some(Operator::Multiply), "*="),
        (Some(Operator::Divide), "/="),
        (Some(Operator::And), "&="),
        (Some(Operator::Or), "|="),
    ];

    pub fn symbol(self) -> &'static str {
        Operator::ALL[self as usize].1
    }

    pub fn level(self) -> Level {
        Operator::ALL[self as usize].2
    }
}

impl Level {
    /// The level of a right operand.
    pub fn tighter(self) -> Level {
        use Level::*;
        [Ternary, Or, And, Equality, Shift, Compare, Order, Sum, Product, Not, Not][self as usize]
    }
}
