//! Declarations and assignments.

use crate::laws::conditions::*;
use stepwright_kernel::{Law, laws};

pub(super) static LAWS: &[Law] = laws! {
    /// `?=` is a `match` that assigns the content, or fails with the error.
    #[manual("instructions/localvariable#explicit-error")]
    "local.unwrap.match": "var x ?= o : e"
        <=> "var x = d; match o with | some(u) -> x := u | none -> fail(e) end",
        fresh(u), with d = initial(x), if pure(d);

    /// `?=` is also a `match` that gives the content.
    #[manual("instructions/localvariable#explicit-error")]
    "local.unwrap.expression": "var x ?= o : e"
        <=> "var x = match o with | some(u) -> u | none -> fail_expr(e) end", fresh(u);

    /// The default error of `?=` is `"OPTION_IS_NONE"`.
    #[manual("instructions/localvariable#?=")]
    "local.unwrap.default": "var x ?= o" <=> r#"var x ?= o : "OPTION_IS_NONE""#;

    /// A local that is never assigned can be a `const` or a `var`.
    #[manual("instructions/localvariable#const")]
    "local.const": "const x = a" <=> "var x = a";

    /// A local with a type that is never assigned can be a `const` or a `var`.
    #[manual("instructions/localvariable#const")]
    "local.const.typed": "const x : T = a" <=> "var x : T = a";

    /// An unwrapped local that is never assigned can be a `const` or a `var`.
    #[manual("instructions/localvariable#const")]
    "local.const.unwrap": "const x ?= o" <=> "var x ?= o";

    /// A local unwrapped with an error that is never assigned can be a `const` or a `var`.
    #[manual("instructions/localvariable#const")]
    "local.const.unwrap.error": "const x ?= o : e" <=> "var x ?= o : e";

    /// An annotation with the type of the value says nothing new.
    #[manual("instructions/localvariable#var")]
    "local.typed": "var x = a" <=> "var x : T = a", with T = type_of(x);

    /// A local that holds a literal and is never assigned stands for that literal.
    #[manual("instructions/localvariable#const")]
    "local.inline": "var x = a; body"
        <=> "yes", with yes = substituted(body, x, a), if literal(a) && substitutes(yes, body, x, a);

    /// `detach` on an option unwraps it, and leaves `none`.
    #[manual("instructions/localvariable#detach-as")]
    "local.detach": "detach x as v : e" <=> "const v ?= x : e; x := none";

    /// `?:=` is a `match` that assigns the content, or fails with the error.
    #[manual("instructions/assignment#a?:=b:e")]
    "assignment.unwrap": "x ?:= o : e"
        <=> "match o with | some(u) -> x := u | none -> fail(e) end", fresh(u), if variable(x);

    /// `a += b` is `a := a + b`.
    #[manual("instructions/assignment#a+=b")]
    "assignment.add": "x += a" <=> "x := x + a", if one_place(x, a);

    /// `a -= b` is `a := a - b`.
    #[manual("instructions/assignment#a-=b")]
    "assignment.subtract": "x -= a" <=> "x := x - a", if one_place(x, a);

    /// `a *= b` is `a := a * b`.
    #[manual("instructions/assignment#a*=b")]
    "assignment.multiply": "x *= a" <=> "x := x * a", if one_place(x, a);

    /// `a /= b` is `a := a / b`.
    #[manual("instructions/assignment#a/=b")]
    "assignment.divide": "x /= a" <=> "x := x / a", if one_place(x, a);

    /// `a &= b` is `a := a and b`.
    #[manual("instructions/assignment#a&=b")]
    "assignment.and": "x &= a" <=> "x := x and a", if one_place(x, a);

    /// `a |= b` is `a := a or b`.
    #[manual("instructions/assignment#a|=b")]
    "assignment.or": "x |= a" <=> "x := x or a", if one_place(x, a);

    /// `-=` on a natural fails where `sub_nat` has no result.
    #[manual("instructions/assignment#a-=b")]
    "assignment.subtract.nat": "x -= a" <=> r#"x ?:= sub_nat(x, a) : "NAT_NEG_ASSIGN""#, if one_place(x, a);

    /// Assigning in each branch is assigning the value of an `if`.
    #[manual("instructions/assignment#a:=b")]
    "assignment.if": "if p then x := a else x := b" <=> "x := if p then a else b", if variable(x);
};
