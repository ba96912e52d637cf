//! Sequences, conditionals, loops and failures.

use super::Value::{self, Bool, Int, List};
use super::machine::{Configuration, Control, Frame, Outcome, done, give, halt, unsupported};
use crate::boundary::Spelling::Readable;
use crate::statics::term::Flow::{self, *};
use crate::statics::term::{Binder, Guard as Check, Term, Variable};
use crate::statics::ty::Type;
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

    /// On `false` it takes its second, which does nothing if it is not written.
    #[manual("instructions/control#if", "expressions/controls#if-then-else")]
    "control.if.false": (If(_, otherwise), [Bool(false)]) => Eval(otherwise);

    /// `while` on `true` runs its body, and then itself again. Only fuel bounds it.
    #[manual("instructions/control#while")]
    "control.while.true": (While(body), [Bool(true)]) => m.eval(body, Frame::Rest(std::slice::from_ref(term)));

    /// On `false` it ends.
    #[manual("instructions/control#while")]
    "control.while.false": (While(_), [Bool(false)]) => done();

    /// `true and b` and `false or b` are `b`.
    #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b")]
    "logic.second": (And(second), [Bool(true)]) | (Or(second), [Bool(false)]) => Eval(second);

    /// `false and b` and `true or b` do not evaluate `b`.
    #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b")]
    "logic.shortcut": (And(_) | Or(_), [Bool(first)]) => give(*first);

    /// `none` takes its arm.
    #[manual("instructions/control#option", "expressions/controls#a?b:c/option")]
    "control.match.none": (Match(arms), [Value::None]) => Eval(&arms[0].body);

    /// `some(v)` takes its arm, with `v`.
    #[manual("instructions/control#option", "expressions/controls#a?b:c/option")]
    "control.match.some": (Match(arms), [Value::Some(content)]) => m.enter(&arms[1], (**content).clone());

    /// `left(v)` takes its arm, with `v`.
    #[manual("instructions/control#or")]
    "control.match.left": (Match(arms), [Value::Left(content)]) => m.enter(&arms[0], (**content).clone());

    /// `right(v)` takes its arm, with `v`.
    #[manual("instructions/control#or")]
    "control.match.right": (Match(arms), [Value::Right(content)]) => m.enter(&arms[1], (**content).clone());

    /// A list that has a head takes the `::` arm, with the head and the tail.
    #[manual("instructions/control#list")]
    "control.match.cons": (Match(arms), [List(list)]), if let Some(head) = list.front() =>
        m.enter(&arms[1], Value::tuple([head.clone(), list.skip(1).into()]));

    /// The empty list takes the `[]` arm.
    #[manual("instructions/control#list")]
    "control.match.empty": (Match(arms), [List(_)]) => Eval(&arms[0].body);

    /// A state or a constructor takes its arm, with its arguments.
    #[manual("instructions/control#states", "instructions/control#enumeration")]
    "control.match.variant": (Match(arms), [Value::Variant(variant)]) => m.enter(&arms[variant.0], variant.1.clone());

    /// `for` goes through a list from its head, and through assets in the order of their keys or of their view.
    #[manual("instructions/control#list", "instructions/control#asset")]
    "control.for.list": (For(body), [list @ List(_)]) => m.each(body, list);

    /// It goes through a set in ascending order.
    #[manual("instructions/control#set")]
    "control.for.set": (For(body), [set @ Value::Set(_)]) => m.each(body, set);

    /// It goes through an iterable big map in the map's own order.
    #[manual("types#iterable_big_map"; observed)]
    "control.for.iterable": (For(body), [map @ Value::Map(table)]), if table.has_own_order() => m.each(body, map);

    /// It goes through a map in the ascending order of the keys.
    #[manual("instructions/control#map")]
    "control.for.map": (For(body), [map @ Value::Map(_)]) => m.each(body, map);

    /// `iter` does nothing if its first bound is above its second.
    #[manual("instructions/control#iter")]
    "control.iter.empty": (Iter(_), [Int(from), Int(to)]), if from > to => done();

    /// Otherwise it starts at the first. The bounds are evaluated once.
    #[manual("instructions/control#iter")]
    "control.iter.first": (Iter(body), [Int(from), Int(to)]) => m.count(body, from.clone(), to.clone());

    /// `fold` runs its code on a `left`, and goes on with the result.
    #[manual("expressions/builtins#fold")]
    "builtin.fold.left": (Fold(code), [Value::Left(content)]) => {
        m.frames.push(Frame::Only(term));
        m.enter(code, (**content).clone())
    };

    /// It ends with the content of a `right`.
    #[manual("expressions/builtins#fold")]
    "builtin.fold.right": (Fold(_), [Value::Right(content)]) => give((**content).clone());

    /// `map` of `none` or of an empty container is that.
    #[manual("expressions/builtins#map/option")]
    "builtin.map.empty": (Map(_), [empty]), if empty.elements().is_empty() => give(empty.clone());

    /// Otherwise it runs its code on each element; for a map, on the pair of key and value.
    #[manual("expressions/builtins#map")]
    "builtin.map.start": (Map(code), [container]) => m.gather(term, code, container);

    /// The results of a list make a list.
    #[manual("expressions/builtins#map/list")]
    "builtin.map.list": (Map(_), [List(_), results]) => give(results.clone());

    /// The result of an option makes an option.
    #[manual("expressions/builtins#map/option")]
    "builtin.map.option": (Map(_), [Value::Some(_), List(results)]) => give(results.front().cloned());

    /// The results of a map go under its keys.
    #[manual("expressions/builtins#map/map")]
    "builtin.map.map": (Map(_), [Value::Map(table), List(results)]) =>
        give(kernel::Map::<Value, Value>::from_iter(table.iter().map(|(key, _)| key.clone()).zip(results.iter().cloned())));

    /// `fail` ends the call with its value. The storage and the operations of the call are dropped.
    #[manual("instructions/divergent#fail")]
    "divergent.fail": (Fail(ty), [error]) => m.fail_with(error, ty);

    /// `fail_some` on `some(e)` fails with `e`.
    #[manual("instructions/divergent#fail_some")]
    "divergent.fail-some.some": (FailSome(ty), [Value::Some(error)]) => m.fail_with(error, ty);

    /// On `none` it does nothing.
    #[manual("instructions/divergent#fail_some")]
    "divergent.fail-some.none": (FailSome(_), [Value::None]) => done();

    /// `do_require` fails on `false`.
    #[manual("instructions/divergent#do_require")]
    "divergent.require": (Guard(Check::DoRequire, failure), [Bool(false)]) => Eval(failure);

    /// `do_fail_if` fails on `true`.
    #[manual("instructions/divergent#do_fail_if")]
    "divergent.fail-if": (Guard(Check::DoFailIf, failure), [Bool(true)]) => Eval(failure);

    /// Otherwise neither does anything, and the error is not evaluated.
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

    /// So does a failing condition that is true.
    #[manual("declarations/entrypoint#fail-if")]
    "entry.fail-if": (Guard(Check::FailIf, failure), [Bool(true)]) => Eval(failure);

    /// Otherwise the call goes on to the next section.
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
    pub(super) fn next_round<'p>(frame: Frame<'p>; m: &mut Configuration<'p>) -> Control<'p>;

    /// The last instruction of a sequence takes its place.
    #[manual("instructions/sequence#top")]
    "sequence.last": Frame::Rest([last]) => Eval(last);

    /// Any other runs before the rest.
    #[manual("instructions/sequence#top")]
    "sequence.next": Frame::Rest([next, rest @ ..]) => m.eval(next, Frame::Rest(rest));

    /// `for` ends after its last element. What the body does to the container does not change the loop.
    #[manual("instructions/control#for")]
    "control.for.done": Frame::Each(_, left), if left.is_empty() => done();

    /// Until then it binds the next one, and runs its body.
    #[manual("instructions/control#for")]
    "control.for.next": Frame::Each(body, left) => m.next_element(body, left);

    /// `iter` ends after the round for its second bound.
    #[manual("instructions/control#iter")]
    "control.iter.done": Frame::Count(_, bounds), if bounds[0] == bounds[1] => done();

    /// Until then it goes up by one.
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
