//! Conditional expressions and builtins.

use crate::laws::conditions::*;
use stepwright_kernel::{Law, laws};

pub(super) static LAWS: &[Law] = laws! {
    /// `? :` on a boolean is an `if`.
    #[manual("expressions/controls#a?b:c/bool")]
    "ternary.bool": "p ? a : b" <=> "if p then a else b";

    /// `? :` on an option is a `match`, with `the` for the content.
    #[manual("expressions/controls#a?b:c/option")]
    "ternary.option": "o ? a : c"
        <=> "match o with | some(u) -> b | none -> c end",
        fresh(u), with a = with_the(b, u), with b = without_the(a, u), if says_the(a, b, u);

    /// Choosing between `true` and `false` gives the condition.
    #[manual("expressions/controls#if-then-else")]
    "ternary.truth": "if p then true else false" <=> "p";

    /// `is_some` is true of `some`, and false of `none`.
    #[manual("expressions/builtins#is_some")]
    "builtin.is-some": "is_some(o)" <=> "o ? true : false";

    /// `is_none` is false of `some`, and true of `none`.
    #[manual("expressions/builtins#is_none")]
    "builtin.is-none": "is_none(o)" <=> "o ? false : true";

    /// `is_none` is the negation of `is_some`.
    #[manual("expressions/builtins#is_none")]
    "builtin.is-none.not": "is_none(o)" <=> "not is_some(o)";

    /// `concat` on strings is `+`.
    #[manual("expressions/builtins#concat/string")]
    "builtin.concat": "concat(a, b)" <=> "a + b";

    /// `map` on an option changes its content, if it has one.
    #[manual("expressions/builtins#map/option")]
    "builtin.map": "map(o, v -> b)"
        <=> "match o with | some(v) -> some((b)) | none -> none<T> end", with T = type_of(b);

    /// `none` can be given the type that its place gives it.
    #[manual("expressions/builtins#none")]
    "builtin.none": "none<T>" <=> "none";

    /// `left` can be given the type of its argument.
    #[manual("expressions/builtins#left")]
    "builtin.left": "left<T>(a)" <=> "left<U, T>(a)", with U = type_of(a);

    /// `right` can be given the type of its argument.
    #[manual("expressions/builtins#right")]
    "builtin.right": "right<T>(a)" <=> "right<T, U>(a)", with U = type_of(a);
};
