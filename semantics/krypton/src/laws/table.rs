//! The laws of statements, and then those of operators.

use super::conditions::*;
use stepwright_kernel::{Law, laws};

pub(crate) static LAWS: &[Law] = laws! {
    /// A bare `Default` is the default value of the type that is expected.
    #[manual("2_Expressions#26-expressions-with-and-without-type")]
    "default.typed": "Var x As T = Default;" <=> "Var x As T = Default(T);";

    /// A `Var` with no initial value starts from the default value.
    #[manual("3_Variables#33-assigned-value")]
    "variables.default": "Var x As T;" <=> "Var x As T = Default(T);";

    /// An `As` clause that names the type of the initial value says nothing new.
    #[manual("4_Datatypes#44-type-inference")]
    "variables.inferred": "Var x = a;" <=> "Var x As T = a;", with T = type_of(x);

    /// A variable that is never assigned can be a `Var` or a `Let`.
    #[manual("3_Variables#34-var-vs-let")]
    "variables.let": "Let x = a;" <=> "Var x = a;";

    /// A `Block` only limits the scope of its variables.
    #[manual("5_Statements#55-block-statements")]
    "block": "Block { body }" <=> "body";

    /// An empty `Else` part does nothing.
    #[manual("5_Statements#563-else-part")]
    "if.else.empty": "If p { yes }" <=> "If p { yes } Else { }";

    /// `Else If` is an `If` inside an `Else`.
    #[manual("5_Statements#562-else-if-part")]
    "if.else_if": "If p { yes } Else If q { no }" <=> "If p { yes } Else { If q { no } }";

    /// `Else If` with an `Else` is an `If` with an `Else`, inside an `Else`.
    #[manual("5_Statements#562-else-if-part")]
    "if.else_if.else": "If p { yes } Else If q { no } Else { body }"
        <=> "If p { yes } Else { If q { no } Else { body } }";

    /// Negating the condition swaps the branches.
    #[manual("5_Statements#56-if-statements")]
    "if.swap": "If p { yes } Else { no }" <=> "If Not p { no } Else { yes }";

    /// Two nested conditions are one `And`.
    #[manual("2_Expressions#234-short-circuiting")]
    "if.and": "If p { If q { yes } }" <=> "If p And q { yes }";

    /// Only the branch of a constant condition runs.
    #[manual("5_Statements#561-if-part")]
    "if.true": "If True { yes } Else { no }" <=> "Block { yes }";

    /// A `While` leaves when its condition is `False`.
    #[manual("5_Statements#57-while-statements")]
    "while.leave": "While p { body }" <=> "While True { If Not p { Leave; } body }";

    /// A `For` is a `While` that ends each round with its `With` part.
    #[manual("5_Statements#58-for-statements")]
    "for.while": "For Var i = a While p With i = b { body }"
        <=> "Block { Var i = a; While p { body i = b; } }", if never_continues(body);

    /// A missing `With` part adds 1.
    #[manual("5_Statements#58-for-statements")]
    "for.step": "For Var i = a While p { body }" <=> "For Var i = a While p With i = i + 1 { body }";

    /// A missing `While` part is `True`.
    #[manual("5_Statements#58-for-statements")]
    "for.endless": "For Var i = a With i = b { body }" <=> "For Var i = a While True With i = b { body }";

    /// `Leave` without a number leaves one loop.
    #[manual("5_Statements#59-leave-statements")]
    "leave.one": "Leave;" <=> "Leave 1;";

    /// `Continue` without a number goes on with the nearest loop.
    #[manual("5_Statements#510-continue-statements")]
    "continue.one": "Continue;" <=> "Continue 1;";

    /// The sum of two numbers does not depend on their order.
    #[manual("framework/Operators#int")]
    "add.commute": "a + b" <=> "b + a", if numbers(a, b) && independent(a, b);

    /// Sums, and joins of strings, can be grouped either way.
    #[manual("framework/Operators#int")]
    "add.associate": "(a + b) + c" <=> "a + (b + c)", if one_type(a, b, c);

    /// Adding 0 to a number changes nothing.
    #[manual("framework/Operators#int")]
    "add.zero": "a + 0" <=> "a", if number(a);

    /// Subtracting is adding the opposite.
    #[manual("framework/Operators#int")]
    "subtract.negate": "a - b" <=> "a + -b";

    /// Two changes of sign cancel.
    #[manual("framework/Operators#int")]
    "negate.twice": "-(-a)" <=> "a";

    /// A product does not depend on the order of its factors.
    #[manual("framework/Operators#int")]
    "multiply.commute": "a * b" <=> "b * a", if independent(a, b);

    /// Products can be grouped either way.
    #[manual("framework/Operators#int")]
    "multiply.associate": "(a * b) * c" <=> "a * (b * c)";

    /// Multiplying by 1 changes nothing.
    #[manual("framework/Operators#int")]
    "multiply.one": "a * 1" <=> "a";

    /// Doubling is adding to itself.
    #[manual("framework/Operators#int")]
    "multiply.two": "a * 2" <=> "a + a", if pure(a);

    /// A factor distributes over a sum.
    #[manual("framework/Operators#int")]
    "multiply.distribute": "a * (b + c)" <=> "a * b + a * c", if pure(a);

    /// `~` is one less than the opposite.
    #[manual("framework/Operators#int")]
    "complement": "~a" <=> "-a - 1";

    /// `<` is `>` the other way round.
    #[manual("framework/Operators#int")]
    "less.mirror": "a < b" <=> "b > a", if independent(a, b);

    /// `<=` is `>=` the other way round.
    #[manual("framework/Operators#int")]
    "at_most.mirror": "a <= b" <=> "b >= a", if independent(a, b);

    /// `>=` is the negation of `<`.
    #[manual("framework/Operators#int")]
    "at_least.not": "a >= b" <=> "Not a < b";

    /// `<=` is the negation of `>`.
    #[manual("framework/Operators#int")]
    "at_most.not": "a <= b" <=> "Not a > b";

    /// Equality does not depend on the order.
    #[manual("framework/Operators#int")]
    "equal.commute": "a == b" <=> "b == a", if independent(a, b);

    /// `!=` is the negation of `==`.
    #[manual("framework/Operators#int")]
    "unequal.not": "a != b" <=> "Not a == b";

    /// Two negations cancel.
    #[manual("framework/Operators#bool")]
    "not.twice": "Not Not p" <=> "p";

    /// The negation of `And` is `Or` of the negations.
    #[manual("framework/Operators#bool")]
    "and.de_morgan": "Not (p And q)" <=> "Not p Or Not q";

    /// The negation of `Or` is `And` of the negations.
    #[manual("framework/Operators#bool")]
    "or.de_morgan": "Not (p Or q)" <=> "Not p And Not q";

    /// `And` does not depend on the order, if neither side does anything.
    #[manual("framework/Operators#bool")]
    "and.commute": "p And q" <=> "q And p", if pure(p) && pure(q);

    /// `Or` does not depend on the order, if neither side does anything.
    #[manual("framework/Operators#bool")]
    "or.commute": "p Or q" <=> "q Or p", if pure(p) && pure(q);

    /// `And` can be grouped either way.
    #[manual("framework/Operators#bool")]
    "and.associate": "(p And q) And r" <=> "p And (q And r)";

    /// `Or` can be grouped either way.
    #[manual("framework/Operators#bool")]
    "or.associate": "(p Or q) Or r" <=> "p Or (q Or r)";

    /// `And True` changes nothing.
    #[manual("framework/Operators#bool")]
    "and.true": "p And True" <=> "p";

    /// `Or False` changes nothing.
    #[manual("framework/Operators#bool")]
    "or.false": "p Or False" <=> "p";

    /// `Xor` is `!=` on truth values.
    #[manual("framework/Operators#bool")]
    "xor.unequal": "p Xor q" <=> "p != q";
};
