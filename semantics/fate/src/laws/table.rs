//! The laws of instructions, and then those of computations.

use super::conditions::*;
use stepwright_kernel::{Law, laws};

pub(crate) static LAWS: &[Law] = laws! {
    /// Where no string is expected, a variable can be written without `var`.
    #[manual("computations-basics#variable-reference")]
    "var.shorthand": "(var x)" <=> "x";

    /// `set!` can be written without its `!`.
    #[manual("instructions#set-value")]
    "set.bang": "(set x a)" <=> "(set! x a)";

    /// `increment!` adds 1.
    #[manual("instructions#set-value")]
    "increment": "(increment! x)" <=> "(set! x (+ x 1))", if pure(x);

    /// `decrement!` takes 1 away.
    #[manual("instructions#set-value")]
    "decrement": "(decrement! x)" <=> "(set! x (- x 1))", if pure(x);

    /// A list of instructions is those instructions.
    #[manual("instructions#instruction-list")]
    "list": "( body)" <=> "body";

    /// `if` is a `cond` with one branch.
    #[manual("instructions-conditionals#cond")]
    "if.cond": "(if p yes)" <=> "(cond (p yes))";

    /// `if_else` is a `cond` whose second condition always holds.
    #[manual("instructions-conditionals#cond")]
    "if_else.cond": "(if_else p yes no)" <=> "(cond (p yes) ((true) no))";

    /// Negating the condition swaps the branches.
    #[manual("instructions-conditionals#if-else")]
    "if_else.swap": "(if_else p yes no)" <=> "(if_else (not p) no yes)";

    /// A `switch` with one case compares its subject with it.
    #[manual("instructions-conditionals#switch")]
    "switch.if_else": "(switch a (b yes) no)" <=> "(if_else (= a b) yes no)";

    /// Two nested conditions are one `and`, which starts with its last operand.
    #[manual("instructions-conditionals#if")]
    "if.and": "(if p (if q yes))" <=> "(if (and q p) yes)", if pure(q);

    /// A branch that is always taken only opens a level.
    #[manual("instructions-conditionals#if")]
    "if.true": "(if (true) body)" <=> "body";

    /// `while` is a `do_while` that is entered only if its condition holds.
    #[manual("instructions-loops#while")]
    "while.do_while": "(while p body)" <=> "(if p (do_while p body))";

    /// `while` breaks out when its condition is false.
    #[manual("instructions-loops#break")]
    "while.break": "(while p body)" <=> "(while (true) (if (not p) (break!)) body)";

    /// `do_while` runs its body once, and then is a `while`.
    #[manual("instructions-loops#do-while")]
    "do_while.unroll": "(do_while p body)" <=> "body (while p body)", if never_breaks(body);

    /// `for` is a `while` that ends each turn with the second instruction.
    #[manual("instructions-loops#for")]
    "for.while": "(for s p t body)" <=> "(if (true) s (while p body t))";

    /// `clamp` is a `max` of a `min`.
    #[manual("computations-maths#clamp")]
    "clamp": "(clamp a b c)" <=> "(max a (min b c))";

    /// A sum does not depend on the order of its operands.
    #[manual("computations-maths#addition")]
    "add.commute": "(+ a b)" <=> "(+ b a)", if independent(a, b);

    /// Sums of integers can be grouped either way.
    #[manual("computations-maths#addition")]
    "add.associate": "(+ (+ a b) c)" <=> "(+ a (+ b c))", if whole(a);

    /// A sum of three integers is two sums.
    #[manual("computations-maths#addition")]
    "add.three": "(+ a b c)" <=> "(+ (+ a b) c)", if whole(a);

    /// Adding 0 changes nothing.
    #[manual("computations-maths#addition")]
    "add.zero": "(+ a 0)" <=> "a";

    /// Each later operand of `-` is taken from the first.
    #[manual("computations-maths#substraction")]
    "subtract.three": "(- a b c)" <=> "(- a (+ b c))", if whole(a);

    /// A product does not depend on the order of its operands.
    #[manual("computations-maths#multiplication")]
    "multiply.commute": "(* a b)" <=> "(* b a)", if independent(a, b);

    /// Products of integers can be grouped either way.
    #[manual("computations-maths#multiplication")]
    "multiply.associate": "(* (* a b) c)" <=> "(* a (* b c))", if whole(a);

    /// Multiplying by 1 changes nothing.
    #[manual("computations-maths#multiplication")]
    "multiply.one": "(* a 1)" <=> "a";

    /// A factor distributes over a sum of integers.
    #[manual("computations-maths#multiplication")]
    "multiply.distribute": "(* a (+ b c))" <=> "(+ (* a b) (* a c))", if whole(a) && pure(a);

    /// `%` is what division leaves over.
    #[manual("computations-maths#modulo")]
    "modulo": "(% a b)" <=> "(- a (* b (/ a b)))", if pure(a) && pure(b);

    /// The lower of two numbers is found by comparing them.
    #[manual("computations-maths#minimum")]
    "min.if_else": "(min a b)" <=> "(if_else (> a b) b a)", if pure(a) && pure(b);

    /// The higher of two numbers is found by comparing them.
    #[manual("computations-maths#maximum")]
    "max.if_else": "(max a b)" <=> "(if_else (> a b) a b)", if pure(a) && pure(b);

    /// `abs` is the higher of an integer and its opposite.
    #[manual("computations-maths#absolute")]
    "abs.max": "(abs a)" <=> "(max a (- 0 a))", if pure(a);

    /// Two negations cancel.
    #[manual("computations-bools#negation")]
    "not.twice": "(not (not p))" <=> "p";

    /// The negation of `and` is `or` of the negations.
    #[manual("computations-bools#conjunction")]
    "and.de_morgan": "(not (and p q))" <=> "(or (not p) (not q))";

    /// The negation of `or` is `and` of the negations.
    #[manual("computations-bools#disjunction")]
    "or.de_morgan": "(not (or p q))" <=> "(and (not p) (not q))";

    /// `and` does not depend on the order, if neither side does anything.
    #[manual("computations-bools#conjunction")]
    "and.commute": "(and p q)" <=> "(and q p)", if pure(p) && pure(q);

    /// `or` does not depend on the order, if neither side does anything.
    #[manual("computations-bools#disjunction")]
    "or.commute": "(or p q)" <=> "(or q p)", if pure(p) && pure(q);

    /// `and` of three is two `and`s.
    #[manual("computations-bools#conjunction")]
    "and.three": "(and p q r)" <=> "(and p (and q r))";

    /// `or` of three is two `or`s.
    #[manual("computations-bools#disjunction")]
    "or.three": "(or p q r)" <=> "(or p (or q r))";

    /// `and` can be grouped either way.
    #[manual("computations-bools#conjunction")]
    "and.associate": "(and (and p q) r)" <=> "(and p (and q r))";

    /// `or` can be grouped either way.
    #[manual("computations-bools#disjunction")]
    "or.associate": "(or (or p q) r)" <=> "(or p (or q r))";

    /// An implication holds if its premise does not, or its conclusion does. The two are evaluated in other orders.
    #[manual("computations-bools#implication")]
    "implies": "(implies p q)" <=> "(or (not p) q)", if pure(p) && pure(q);

    /// Just one of two holds when they differ.
    #[manual("computations-bools#exclusivity")]
    "one_in.two": "(one_in p q)" <=> "(not (= p q))";

    /// Equality does not depend on the order.
    #[manual("computations-bools#equality")]
    "equal.commute": "(= a b)" <=> "(= b a)", if independent(a, b);

    /// `<` is `>` the other way round.
    #[manual("computations-bools#strictly-less-than")]
    "less.mirror": "(< a b)" <=> "(> b a)", if independent(a, b);

    /// `=<` is the negation of `>`.
    #[manual("computations-bools#less-than")]
    "at_most.not": "(=< a b)" <=> "(not (> a b))";

    /// `<=` is another name for `=<`.
    #[manual("computations-bools#less-than")]
    "at_most.spelling": "(<= a b)" <=> "(=< a b)";

    /// `>=` is the negation of `<`.
    #[manual("computations-bools#more-than")]
    "at_least.not": "(>= a b)" <=> "(not (< a b))";

    /// `car` takes back the first half of a pair.
    #[manual("computations-cons#retrieving-the-first-item")]
    "cons.car": "(car (cons a b))" <=> "a", with b = zero(), if pure(b);

    /// `cdr` takes back the second half of a pair.
    #[manual("computations-cons#retrieving-the-second-item")]
    "cons.cdr": "(cdr (cons a b))" <=> "b", with a = zero(), if pure(a);
};
