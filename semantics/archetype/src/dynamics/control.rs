//! Sequences, conditionals, loops and failures.

use super::Value::{self, Bool, Int, List};
use super::machine::{Configuration, Control, Frame, Outcome, done, give, halt, unsupported};
use crate::boundary::Spelling::Readable;
use crate::statics::ty::Type;
use crate::statics::typed::Flow::{self, *};
use crate::statics::typed::{Binder, Guard as Check, Term, Variable};
use Control::Eval;
use stepwright_kernel::{self as kernel, Vector, reductions};

reductions! {
    #[inline(always)]
    pub(super) fn flow<'p>(op: &'p Flow, operands: &[Value]; term: &'p Term, m: &mut Configuration<'p>) -> Control<'p>;

    /// A sequence starts with its first instruction.
    #[manual("instructions/sequence#top")]
    "sequence.first": (Sequence(all), _), if let [first, rest @ ..] = &all[..] => m.eval(first, Frame::Rest(rest));

    /// `if` on `true` takes its first branch.
    #[manual("instructions/control#if", "expressions/controls#if-then-else")]
    "control.if.true": (If(then, _), [Bool(true)]) => Eval(then);

    /// `if` on `false` takes its second branch, which does nothing if it is not written.
    #[manual("instructions/control#if", "expressions/controls#if-then-else")]
    "control.if.false": (If(_, otherwise), [Bool(false)]) => Eval(otherwise);

    /// `while` on `true` runs its body, and then itself again. Only fuel bounds it.
    #[manual("instructions/control#while")]
    "control.while.true": (While(body), [Bool(true)]) => m.eval(body, Frame::Rest(std::slice::from_ref(term)));

    /// `while` on `false` ends.
    #[manual("instructions/control#while")]
    "control.while.false": (While(_), [Bool(false)]) => done();

    /// `true and b` and `false or b` are `b`.
    #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b")]
    "logic.second": (And(second), [Bool(true)]) | (Or(second), [Bool(false)]) => Eval(second);

    /// `false and b` and `true or b` do not evaluate `b`.
    #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b")]
    "logic.shortcut": (And(_) | Or(_), [Bool(first)]) => give(*first);

    /// `match` on `none` takes the arm that covers it.
    #[manual("instructions/control#option", "expressions/controls#a?b:c/option")]
    "control.match.none": (Match(arms), [Value::None]) => Eval(&arms[0].body);

    /// `match` on `some(v)` takes the arm that covers it, with `v`.
    #[manual("instructions/control#option", "expressions/controls#a?b:c/option")]
    "control.match.some": (Match(arms), [Value::Some(content)]) => m.enter(&arms[1], (**content).clone());

    /// `match` on `left(v)` takes the arm that covers it, with `v`.
    #[manual("instructions/control#or")]
    "control.match.left": (Match(arms), [Value::Left(content)]) => m.enter(&arms[0], (**content).clone());

    /// `match` on `right(v)` takes the arm that covers it, with `v`.
    #[manual("instructions/control#or")]
    "control.match.right": (Match(arms), [Value::Right(content)]) => m.enter(&arms[1], (**content).clone());

    /// `match` on a list that has a head takes the `::` arm, with the head and the tail.
    #[manual("instructions/control#list")]
    "control.match.cons": (Match(arms), [List(list)]), if let Some(head) = list.front() =>
        m.enter(&arms[1], Value::tuple([head.clone(), list.skip(1).into()]));

    /// `match` on the empty list takes the `[]` arm.
    #[manual("instructions/control#list")]
    "control.match.empty": (Match(arms), [List(_)]) => Eval(&arms[0].body);

    /// `match` on a state or a constructor takes the arm that covers it, with its arguments.
    #[manual("instructions/control#states", "instructions/control#enumeration")]
    "control.match.variant": (Match(arms), [Value::Variant(variant)]) => m.enter(&arms[variant.0], variant.1.clone());

    /// `for` goes through a list from its head, and through assets in the order of their keys or of their view.
    #[manual("instructions/control#list", "instructions/control#asset")]
    "control.for.list": (For(body), [list @ List(_)]) => m.each(body, list);

    /// `for` goes through a set in ascending order.
    #[manual("instructions/control#set")]
    "control.for.set": (For(body), [set @ Value::Set(_)]) => m.each(body, set);

    /// `for` goes through an iterable big map in the map's own order.
    #[manual("types#iterable_big_map"; observed)]
    "control.for.iterable": (For(body), [map @ Value::Map(table)]), if table.has_own_order() => m.each(body, map);

    /// `for` goes through a map in the ascending order of the keys.
    #[manual("instructions/control#map")]
    "control.for.map": (For(body), [map @ Value::Map(_)]) => m.each(body, map);

    /// `iter` does nothing if its first bound is above its second.
    #[manual("instructions/control#iter")]
    "control.iter.empty": (Iter(_), [Int(from), Int(to)]), if from > to => done();

    /// `iter` evaluates its bounds once, and starts at the first, which is 1 if it is not written.
    #[manual("instructions/control#iter")]
    "control.iter.first": (Iter(body), [Int(from), Int(to)]) => m.count(body, from.clone(), to.clone());

    /// `fold` runs its code on a `left`, and goes on with the result.
    #[manual("expressions/builtins#fold")]
    "builtin.fold.left": (Fold(code), [Value::Left(content)]) => {
        m.frames.push(Frame::Only(term));
        m.enter(code, (**content).clone())
    };

    /// `fold` ends with the content of a `right`.
    #[manual("expressions/builtins#fold")]
    "builtin.fold.right": (Fold(_), [Value::Right(content)]) => give((**content).clone());

    /// `map` of `none` or of an empty container is that.
    #[manual("expressions/builtins#map/option")]
    "builtin.map.empty": (Map(_), [empty]), if empty.elements().is_empty() => give(empty.clone());

    /// `map` runs its code on each element; for a map, on the pair of key and value.
    #[manual("expressions/builtins#map")]
    "builtin.map.start": (Map(code), [container]) => m.gather(term, code, container);

    /// `map` of a list is the list of the results.
    #[manual("expressions/builtins#map/list")]
    "builtin.map.list": (Map(_), [List(_), results]) => give(results.clone());

    /// `map` of `some` value is `some` result.
    #[manual("expressions/builtins#map/option")]
    "builtin.map.option": (Map(_), [Value::Some(_), List(results)]) => give(results.front().cloned());

    /// `map` of a map has the results under the same keys.
    #[manual("expressions/builtins#map/map")]
    "builtin.map.map": (Map(_), [Value::Map(table), List(results)]) => {
        let keys = table.iter().map(|(key, _)| key.clone());
        give(keys.zip(results.iter().cloned()).collect::<kernel::Map<Value, Value>>())
    };

    /// `fail` ends the call with its value. The storage and the operations of the call are dropped.
    #[manual("instructions/divergent#fail")]
    "divergent.fail": (Fail(ty), [error]) => m.fail_with(error, ty);

    /// `fail_some` on `some(e)` fails with `e`.
    #[manual("instructions/divergent#fail_some")]
    "divergent.fail-some.some": (FailSome(ty), [Value::Some(error)]) => m.fail_with(error, ty);

    /// `fail_some` on `none` does nothing.
    #[manual("instructions/divergent#fail_some")]
    "divergent.fail-some.none": (FailSome(_), [Value::None]) => done();

    /// `do_require` fails on `false`.
    #[manual("instructions/divergent#do_require")]
    "divergent.require": (Guard(Check::DoRequire, failure), [Bool(false)]) => Eval(failure);

    /// `do_fail_if` fails on `true`.
    #[manual("instructions/divergent#do_fail_if")]
    "divergent.fail-if": (Guard(Check::DoFailIf, failure), [Bool(true)]) => Eval(failure);

    /// `do_require` on `true` and `do_fail_if` on `false` do nothing, and do not evaluate their error.
    #[manual("instructions/divergent#do_require", "instructions/divergent#do_fail_if")]
    "divergent.pass": (Guard(Check::DoRequire | Check::DoFailIf, _), _) => done();

    /// `no transfer` fails if an amount is transferred, by default with `"NO_TRANSFER"`.
    #[manual("declarations/entrypoint#no-transfer")]
    "entry.no-transfer": (Guard(Check::NoTransfer, failure), [Bool(false)]) => Eval(failure);

    /// `sourced by` fails for any other source, by default with `"INVALID_SOURCE"`.
    #[manual("declarations/entrypoint#sourced-by")]
    "entry.sourced-by": (Guard(Check::SourcedBy, failure), [Bool(false)]) => Eval(failure);

    /// `called by` fails for any other caller, by default with `"INVALID_CALLER"`.
    #[manual("declarations/entrypoint#called-by")]
    "entry.called-by": (Guard(Check::CalledBy, failure), [Bool(false)]) => Eval(failure);

    /// `state is` and `from` fail in any other state, by default with `"INVALID_STATE"`.
    #[manual("declarations/entrypoint#state-is", "declarations/entrypoint#from")]
    "entry.state-is": (Guard(Check::StateIs, failure), [Bool(false)]) => Eval(failure);

    /// A requirement that is false fails, by default with `"INVALID_CONDITION"` and its label.
    #[manual("declarations/entrypoint#require")]
    "entry.require": (Guard(Check::Require, failure), [Bool(false)]) => Eval(failure);

    /// A failing condition that is true fails, by default with `"INVALID_CONDITION"` and its label.
    #[manual("declarations/entrypoint#fail-if")]
    "entry.fail-if": (Guard(Check::FailIf, failure), [Bool(true)]) => Eval(failure);

    /// After a section whose check passes, the call goes on to the next.
    #[manual("declarations/entrypoint#sections")]
    "entry.pass": (Guard(..), _) => done();

    /// A transition ends by setting the state.
    #[manual("declarations/entrypoint#to", "statemachine#transitions")]
    "entry.transition": (Transition(slot), [state]) => m.set(Variable::Stored(*slot), state.clone());

    /// What is typed but beyond the oracle stops the run here, with no verdict on the program.
    #[manual(
        "instructions/sequence#michelson", "expressions/builtins#open_chest", "expressions/builtins#global_constant",
        "expressions/builtins#sapling_verify_update", "instructions/operation#sandbox_exec"
    )]
    "builtin.unsupported": (Unsupported(what), _) => unsupported(what);
}

reductions! {
    #[inline(always)]
    pub(super) fn rest_of_sequence<'p>(rest: &'p [Term]; m: &mut Configuration<'p>) -> Control<'p>;

    /// The last instruction of a sequence takes its place.
    #[manual("instructions/sequence#top")]
    "sequence.last": [last] => Eval(last);

    /// An instruction of a sequence runs before those after it.
    #[manual("instructions/sequence#top")]
    "sequence.next": [next, rest @ ..] => m.eval(next, Frame::Rest(rest));
}

reductions! {
    pub(super) fn next_round<'p>(frame: Frame<'p>; m: &mut Configuration<'p>) -> Control<'p>;

    /// `for` ends after its last element. What the body does to the container does not change the loop.
    #[manual("instructions/control#for")]
    "control.for.done": Frame::Each(_, left), if left.is_empty() => done();

    /// `for` binds the next element, and runs its body.
    #[manual("instructions/control#for")]
    "control.for.next": Frame::Each(body, left) => m.next_element(body, left);

    /// `iter` ends after the round for its second bound.
    #[manual("instructions/control#iter")]
    "control.iter.done": Frame::Count(_, bounds), if bounds[0] == bounds[1] => done();

    /// `iter` goes up by one for its next round.
    #[manual("instructions/control#iter")]
    "control.iter.next": Frame::Count(body, bounds) => m.count(body, &bounds[0] + &kernel::Int::ONE, bounds[1].clone());
}

impl<'p> Configuration<'p> {
    fn each(&mut self, body: &'p Binder, container: &Value) -> Control<'p> {
        let elements = self.paid_elements(container);
        self.frames.push(Frame::Each(body, Box::new(elements)));
        done()
    }

    fn next_element(&mut self, body: &'p Binder, mut left: Box<Vector<Value>>) -> Control<'p> {
        let element = left.pop_front().unwrap_or(Value::Unit);
        self.frames.push(Frame::Each(body, left));
        self.enter(body, element)
    }

    fn count(&mut self, body: &'p Binder, index: kernel::Int, bound: kernel::Int) -> Control<'p> {
        self.fuel.burn(index.bits() / 512);
        self.frames.push(Frame::Count(body, Box::new([index.clone(), bound])));
        self.enter(body, Int(index))
    }

    fn fail_with(&mut self, error: &Value, ty: &Type) -> Control<'p> {
        self.encoded((error, ty, Readable), |_, error| halt(Outcome::Failed(error)))
    }
}
