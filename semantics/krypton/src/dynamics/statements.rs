//! Chapter 5: sequences, branches and loops.

use super::machine::{Configuration, Control, DONE, Signal};
use super::value::Value::Bool;
use crate::statics::typed::{Block, Expr, Flow, Loop, Statement};
use crate::syntax::tree::Jump::{Continue, Leave};
use stepwright_kernel::reductions;

#[derive(Clone)]
pub(super) enum StatementFrame<'s> {
    /// Holds the statements after the one that is running.
    Rest(&'s [Statement]),
    /// Waits for the condition of the first of these parts, and holds the `Else` part.
    Choice(&'s [(Expr, Block)], Option<&'s Block>),
    /// Waits for the condition of a loop.
    Test(&'s Loop),
    /// Waits for the end of one round.
    Round(&'s Loop),
    /// Waits for the `With` part.
    Step(&'s Loop),
}

use StatementFrame::{Choice, Rest, Round, Step, Test};

reductions! {
    pub(super) fn execute<'s>(flow: &'s Flow; m: &mut Configuration<'s>) -> Control<'s>;

    /// `Block` runs its statements in a new scope.
    #[manual("5_Statements#55-block-statements")]
    "statements.block": Flow::Block(body) => m.enter(body);

    /// An `If` evaluates its first condition.
    #[manual("5_Statements#561-if-part")]
    "statements.if": Flow::If(parts, otherwise), if let [(condition, _), ..] = &parts[..] =>
        m.eval(condition, Choice(parts, otherwise.as_ref()));

    /// A `For` gives its variable the first value, if it names one, and then loops.
    #[manual("5_Statements#58-for-statements")]
    "statements.for": Flow::For(start_and_loop) => m.enter(start_and_loop);

    /// A loop evaluates its condition before the first round.
    #[manual("5_Statements#57-while-statements", "5_Statements#58-for-statements")]
    "statements.loop": Flow::Loop(l) => m.eval(&l.condition, Test(l));

    /// `Leave n` makes for the `n`th loop around it.
    #[manual("5_Statements#59-leave-statements")]
    "statements.leave": Flow::Jump(Leave, n) => Control::Resume(Signal::Jump(Leave, *n));

    /// `Continue n` makes for the `n`th loop around it.
    #[manual("5_Statements#510-continue-statements")]
    "statements.continue": Flow::Jump(Continue, n) => Control::Resume(Signal::Jump(Continue, *n));
}

reductions! {
    pub(super) fn resume<'s>(frame: StatementFrame<'s>, signal: Signal; m: &mut Configuration<'s>) -> Control<'s>;

    /// When a statement is done, the next one runs.
    #[manual("5_Statements#5-statements", "8_TopLevelCode#8-top-level-code")]
    "statements.next": (Rest(rest), Signal::Done) => m.run(rest);

    /// `Leave`, `Continue` and `Return` skip the statements after them.
    #[manual("5_Statements#54-return-statements", "5_Statements#59-leave-statements",
             "5_Statements#510-continue-statements")]
    "statements.skip": (Rest(_), signal @ (Signal::Jump(..) | Signal::Return(_))) => Control::Resume(signal);

    /// The first part whose condition is `True` runs, and no later condition is evaluated.
    #[manual("5_Statements#561-if-part", "5_Statements#562-else-if-part")]
    "statements.if.true": (Choice([(_, body), ..], _), Signal::Value(Bool(true))) => m.enter(body);

    /// After a condition that is `False` comes that of the next `Else If`.
    #[manual("5_Statements#562-else-if-part")]
    "statements.if.next": (Choice([_, later @ ..], otherwise), Signal::Value(Bool(false))),
        if let [(condition, _), ..] = later => m.eval(condition, Choice(later, otherwise));

    /// When every condition is `False`, the `Else` part runs.
    #[manual("5_Statements#563-else-part")]
    "statements.if.else": (Choice([_], Some(otherwise)), Signal::Value(Bool(false))) => m.enter(otherwise);

    /// When every condition is `False` and there is no `Else` part, nothing runs.
    #[manual("5_Statements#563-else-part")]
    "statements.if.none": (Choice([_], None), Signal::Value(Bool(false))) => DONE;

    /// While its condition is `True`, a loop runs its body in a new scope.
    #[manual("5_Statements#57-while-statements", "5_Statements#58-for-statements")]
    "statements.loop.true": (Test(l), Signal::Value(Bool(true))) => {
        m.push(Round(l));
        m.enter(&l.body)
    };

    /// A loop ends when its condition is `False`.
    #[manual("5_Statements#57-while-statements", "5_Statements#58-for-statements")]
    "statements.loop.false": (Test(_), Signal::Value(Bool(false))) => DONE;

    /// After a round, a `While` evaluates its condition again.
    #[manual("5_Statements#57-while-statements")]
    "statements.while.again": (Round(l @ Loop { step: None, .. }), Signal::Done) => m.eval(&l.condition, Test(l));

    /// After a round, a `For` runs its `With` part, which by default adds 1.
    #[manual("5_Statements#58-for-statements")]
    "statements.for.step": (Round(l @ Loop { step: Some(step), .. }), Signal::Done) =>
        m.before(Control::Execute(step), Step(l));

    /// After its `With` part, a `For` evaluates the whole of its condition again.
    #[manual("5_Statements#58-for-statements")]
    "statements.for.again": (Step(l), Signal::Done) => m.eval(&l.condition, Test(l));

    /// `Leave` ends the loop that it has reached.
    #[manual("5_Statements#59-leave-statements")]
    "statements.leave.reached": (Round(_), Signal::Jump(Leave, 1)) => DONE;

    /// `Continue` ends the round of the loop that it has reached, so a `For` still runs its `With` part.
    #[manual("5_Statements#510-continue-statements", "5_Statements#58-for-statements")]
    "statements.continue.reached": (Round(l), Signal::Jump(Continue, 1)) => m.before(DONE, Round(l));

    /// A `Leave` or `Continue` ends each loop on the way to its own.
    #[manual("5_Statements#59-leave-statements", "5_Statements#510-continue-statements")]
    "statements.jump.outward": (Round(_), Signal::Jump(jump, n @ 2..)) => Control::Resume(Signal::Jump(jump, n - 1));

    /// `Return` ends every loop around it.
    #[manual("5_Statements#54-return-statements")]
    "statements.return.outward": (Round(_), signal @ Signal::Return(_)) => Control::Resume(signal);
}
