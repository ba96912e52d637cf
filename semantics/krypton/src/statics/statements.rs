//! Chapter 5: statements.

use super::context::Context;
use super::datatypes::coerce;
use super::expressions::expression;
use super::functions::{call, returned};
use super::typed::{Block, Expr, Flow, Loop, Statement, StatementKind, Transfer, Type, Write};
use super::variables::{assignable, assignment, block, declaration};
use crate::syntax::tree::{
    self, Assignment, Counter, ExprKind, For, Literal, Name, Operator, StatementKind as Written,
};
use stepwright_kernel::{Int, Refusal, Span, judgements};

pub(super) fn statement(cx: &mut Context, s: &tree::Statement) -> Result<Statement, Refusal> {
    Ok(Statement { node: statement_kind(cx, s)?, span: s.span })
}

judgements! {
    fn statement_kind(cx: &mut Context, s: &tree::Statement) -> StatementKind, match &s.node, at s.span;

    /// A call is a statement, whether or not its function returns a value.
    #[manual("5_Statements#51-function-call-statements")]
    "statements.call.type": Written::Call(c) => { --- StatementKind::Function(Transfer::Call(call(cx, c, s.span)?)) }

    /// A declaration is a statement.
    #[manual("5_Statements#52-variable-declaration-statements", "3_Variables#3-variables")]
    "statements.declare.type": Written::Declare(d) => { --- StatementKind::Variable(declaration(cx, d, s.span)?) }

    /// An assignment is a statement.
    #[manual("5_Statements#53-variable-assignment-statements")]
    "statements.assign.type": Written::Assign(a) => { --- StatementKind::Variable(assignment(cx, a)?) }

    /// A `Return` must suit the body that it ends.
    #[manual("5_Statements#54-return-statements")]
    "statements.return.type": Written::Return(value) => {
        let value = returned(cx, value, s.span)?;
        ---
        StatementKind::Function(Transfer::Return(value))
    }

    /// `Block` opens a scope.
    #[manual("5_Statements#55-block-statements")]
    "statements.block.type": Written::Block(body) => { --- StatementKind::Flow(Flow::Block(block(cx, body)?)) }

    /// Each part of an `If` has a scope, and each but the `Else` has a condition.
    #[manual("5_Statements#56-if-statements")]
    "statements.if.type": Written::If(parts, otherwise) => {
        let parts = cx.each(parts, |cx, (test, body)| Ok((condition(cx, test)?, block(cx, body)?)))?;
        let otherwise = cx.optional(otherwise, block)?;
        ---
        StatementKind::Flow(Flow::If(parts, otherwise))
    }

    /// A `While` has a condition, and a body that is one loop deeper.
    #[manual("5_Statements#57-while-statements")]
    "statements.while.type": Written::While(test, body) => {
        let condition = condition(cx, test)?;
        let body = cx.in_loop(|cx| block(cx, body))?;
        ---
        StatementKind::Flow(Flow::Loop(Loop { condition, body, step: None }.into()))
    }

    /// A `For` has a `While` part, a `With` part or both, each about its iteration variable. A variable that it
    /// declares ends with it.
    #[manual("5_Statements#58-for-statements", "Errors#x2-syntax-errors")]
    "statements.for.form": Written::For(f) => {
        let name = f.counter.name();
        require f.condition.is_some() || f.step.is_some(),
            else at name.span, code "304", "a `For` needs a `While` part or a `With` part";
        let test = while_part(f);
        require bounds(&test, name), else at test.span, code "303",
            "the condition of this `For` must be `True`, or compare `{name}` by `<`, `<=`, `>=` or `>`";
        let step = with_part(f);
        require step.name == *name,
            else at step.name.span, "the `With` part of this `For` must assign `{name}`, not `{}`", step.name;
        ---
        StatementKind::Flow(Flow::For(cx.in_scope(|cx| for_loop(cx, f, &test, &step, s.span))?))
    }

    /// `Leave n` and `Continue n` need at least `n` loops around them in the same function. Without a number, `n` is 1.
    #[manual("5_Statements#59-leave-statements", "5_Statements#510-continue-statements", "Errors#x2-syntax-errors")]
    "statements.jump.type": Written::Jump(jump, count) => {
        require cx.loops > 0, else code "302", "`{jump:?}` is not inside a loop";
        let n = count.as_ref().map_or(1, |count| count.to_usize().unwrap_or(usize::MAX));
        require n >= 1, else code "302", "`{jump:?}` counts loops from 1";
        require n <= cx.loops, else code "302", "this `{jump:?}` counts more loops than the {} around it", cx.loops;
        ---
        StatementKind::Flow(Flow::Jump(*jump, n))
    }
}

judgements! {
    fn condition(cx: &mut Context, test: &tree::Expr) -> Expr, match test, at test.span;

    /// A condition is a `Bool`.
    #[manual("5_Statements#561-if-part", "5_Statements#562-else-if-part", "5_Statements#57-while-statements")]
    "statements.condition": test => {
        let test = expression(cx, test)?;
        require test.converts_to(Type::Bool), else "a condition must be of type Bool, not {}", test.type_name();
        ---
        coerce(cx, test, Type::Bool)?
    }
}

judgements! {
    fn for_loop(cx: &mut Context, f: &For, test: &tree::Expr, step: &Assignment, span: Span) -> Block, match f, at span;

    /// The iteration variable is a `Var` of type `Int`, `Rational` or `Complex`. The body is one loop deeper.
    #[manual("5_Statements#58-for-statements")]
    "statements.for.type": For { counter, body, .. } => {
        let start = first_value(cx, counter)?;
        let datatype = assignable(cx, counter.name())?.datatype;
        require matches!(datatype, Type::Int | Type::Rational | Type::Complex),
            else at counter.name().span, "an iteration variable must be Int, Rational or Complex, not {datatype}";
        let condition = condition(cx, test)?;
        let step = Some(written_at(assignment(cx, step)?, step.name.span.to(step.value.span)));
        let body = cx.in_loop(|cx| block(cx, body))?;
        ---
        started(start, Loop { condition, body, step }, span)
    }
}

/// A missing `While` part means `True`.
fn while_part(f: &For) -> tree::Expr {
    let span = f.counter.name().span;
    f.condition.clone().unwrap_or(tree::Expr { node: ExprKind::Literal(Literal::Bool(true)), span })
}

/// A missing `With` part adds 1.
fn with_part(f: &For) -> Assignment {
    f.step.clone().unwrap_or_else(|| {
        let name = f.counter.name().clone();
        let here = |node| tree::Expr { node, span: name.span };
        let (counter, one) = (here(ExprKind::Name(name.clone())), here(ExprKind::Literal(Literal::Int(Int::ONE))));
        Assignment { value: here(ExprKind::Binary(Operator::Add, counter.into(), one.into())), name }
    })
}

/// Whether a condition has one of the forms that a `For` over `counter` allows.
fn bounds(test: &tree::Expr, counter: &Name) -> bool {
    let is_counter = |side: &tree::Expr| matches!(&side.node, ExprKind::Name(name) if name == counter);
    match &test.node {
        ExprKind::Binary(operator, left, right) => operator.is_ordering() && (is_counter(left) || is_counter(right)),
        other => *other == ExprKind::Literal(Literal::Bool(true)),
    }
}

fn first_value(cx: &mut Context, counter: &Counter) -> Result<Option<Statement>, Refusal> {
    let name = counter.name().span;
    Ok(match counter {
        Counter::Declared(d) => {
            let span = d.value.as_ref().map_or(name, |value| name.to(value.span));
            Some(written_at(declaration(cx, d, span)?, span))
        }
        Counter::Assigned(a) => Some(written_at(assignment(cx, a)?, name.to(a.value.span))),
        Counter::Kept(_) => None,
    })
}

fn written_at(write: Write, span: Span) -> Statement {
    Statement { node: StatementKind::Variable(write), span }
}

fn started(start: Option<Statement>, rounds: Loop, span: Span) -> Block {
    let rounds = Statement { node: StatementKind::Flow(Flow::Loop(rounds.into())), span };
    start.into_iter().chain([rounds]).collect::<Vec<_>>().into()
}
