//! Sequences, failures, control, containers and operations.

use crate::laws::conditions::*;
use stepwright_kernel::{Law, laws};

pub(super) static LAWS: &[Law] = laws! {
    /// `begin … end` only groups the instructions that start a sequence.
    #[manual("instructions/sequence#top")]
    "sequence.group.first": "begin s; t end; body" <=> "s; t; body";

    /// `begin … end` only groups the instructions that end a sequence.
    #[manual("instructions/sequence#top")]
    "sequence.group.last": "body; begin s; t end" <=> "body; s; t";

    /// `()` after an instruction does nothing.
    #[manual("instructions/sequence#top")]
    "sequence.nothing.last": "body; ()" <=> "body";

    /// `()` before an instruction does nothing.
    #[manual("instructions/sequence#top")]
    "sequence.nothing.first": "(); body" <=> "body";

    /// `do_require` fails if its condition does not hold.
    #[manual("instructions/divergent#do_require")]
    "divergent.require": "do_require(p, e)" <=> "if not p then fail(e)";

    /// `do_fail_if` fails if its condition holds.
    #[manual("instructions/divergent#do_fail_if")]
    "divergent.fail-if": "do_fail_if(p, e)" <=> "if p then fail(e)";

    /// `fail_some` fails with the content of an option, if it has one.
    #[manual("instructions/divergent#fail_some")]
    "divergent.fail-some": "fail_some(o)" <=> "match o with | some(u) -> fail(u) | none -> () end", fresh(u);

    /// A missing `else` does nothing.
    #[manual("instructions/control#if")]
    "control.if.no-else": "if p then yes" <=> "if p then yes else ()";

    /// Negating the condition swaps the branches.
    #[manual("instructions/control#if")]
    "control.if.swap": "if p then yes else no" <=> "if not p then no else yes";

    /// Two nested conditions are one `and`.
    #[manual("instructions/control#if")]
    "control.if.and": "if p then (if q then yes)" <=> "if p and q then yes";

    /// A true condition takes the first branch.
    #[manual("instructions/control#if")]
    "control.if.true": "if true then yes else no" <=> "yes";

    /// A false condition takes the second branch.
    #[manual("instructions/control#if")]
    "control.if.false": "if false then yes else no" <=> "no";

    /// The arms for an option can come in either order.
    #[manual("instructions/control#option")]
    "control.match.option": "match o with | some(v) -> yes | none -> no end"
        <=> "match o with | none -> no | some(v) -> yes end";

    /// The arms for a union can come in either order.
    #[manual("instructions/control#or")]
    "control.match.or": "match a with | left(v) -> yes | right(w) -> no end"
        <=> "match a with | right(w) -> no | left(v) -> yes end";

    /// The arms for a list can come in either order.
    #[manual("instructions/control#list")]
    "control.match.list": "match L with | v :: w -> yes | [] -> no end"
        <=> "match L with | [] -> no | v :: w -> yes end";

    /// A `match` that does not use the content only tests the option.
    #[manual("instructions/control#option")]
    "control.match.test": "match o with | some(u) -> yes | none -> no end"
        <=> "if is_some(o) then yes else no", fresh(u);

    /// `iter` counts from 1 unless it says otherwise.
    #[manual("instructions/control#iter")]
    "control.iter.from": "iter i to b do body done" <=> "iter i from 1 to b do body done";

    /// `iter` is a `while` up to a bound that is evaluated once, before the first value.
    #[manual("instructions/control#iter")]
    "control.iter.while": "iter i from a to b do body done"
        <=> "const u : int = b; var i : int = a; while i <= u do body; i += 1 done", fresh(u);

    /// A bound that cannot change can be evaluated in each round.
    #[manual("instructions/control#iter")]
    "control.iter.while.invariant": "iter i from a to b do body done"
        <=> "var i : int = a; while i <= b do body; i += 1 done", if invariant(b, body) && independent(a, b);

    /// `iter` with one bound that cannot change is a `while` from `1i`.
    #[manual("instructions/control#iter")]
    "control.iter.while.one": "iter i to b do body done"
        <=> "var i = 1i; while i <= b do body; i += 1 done", if invariant(b, body);

    /// `for` evaluates its collection once.
    #[manual("instructions/control#for")]
    "control.for.once": "for v in L do body done" <=> "const u = L; for v in u do body done", fresh(u);

    /// A container's instruction with no argument assigns the result of its builtin.
    #[manual("instructions/containers#L.reverse")]
    "container.builtin.none": "x.f()" <=> "x := f(x)", if steady(x);

    /// A container's instruction with one argument assigns the result of its builtin.
    #[manual("instructions/containers#S.add")]
    "container.builtin.one": "x.f(a)" <=> "x := f(x, a)", if one_place(x, a);

    /// A container's instruction with two arguments assigns the result of its builtin.
    #[manual("instructions/containers#M.put")]
    "container.builtin.two": "x.f(a, b)" <=> "x := f(x, a, b)", if one_place_for_two(x, a, b);

    /// `reverse` prepends each element to an empty list.
    #[manual("instructions/containers#L.reverse")]
    "container.reverse": "x.reverse()"
        <=> "var u : T = []; for v in x do u.prepend(v) done; x := u", fresh(u, v), with T = type_of(x), if steady(x);

    /// `concat` prepends the elements of the first list to the second, from the last.
    #[manual("instructions/containers#L.concat/list")]
    "container.concat": "x.concat(L)"
        <=> "var u : T = L; for v in reverse(x) do u.prepend(v) done; x := u",
        fresh(u, v), with T = type_of(x), if variable(x);

    /// `transfer` appends to `operations`.
    #[manual("instructions/operation#low-level-instruction")]
    "operation.append": "transfer a" <=> "operations := reverse(prepend(reverse(operations), a))";

    /// `transfer … call` finds the entrypoint, and makes an operation for it.
    #[manual("instructions/operation#low-level-instruction")]
    "operation.call": "transfer a to c call f<T>(b)"
        <=> r#"const u ?= get_entrypoint<T>(l, c) : ("ENTRY_NOT_FOUND", n); transfer (make_operation(a, u, b))"#,
        fresh(u), with l = label(f), with n = quoted(f),
        if labels(l, f) && spells(n, f);
};
