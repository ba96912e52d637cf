//! The configuration, and the choice of the chapter whose rules take the next step.

use super::expressions::ExpressionFrame;
use super::functions::FunctionFrame;
use super::meter::Limit;
use super::statements::StatementFrame;
use super::value::Value;
use super::variables::VariableFrame;
use super::{datatypes, expressions, functions, lexical, library, operators, statements, toplevel, variables};
use crate::statics::typed::{Block, Call, Callee, Expr, Script, Slot, Statement, StatementKind, Term, Unary};
use crate::syntax::tree::{Jump, Operator};
use std::rc::Rc;
use stepwright_kernel::{Fired, Fuel, Machine, Map, Rule, Span, Stack};

/// The variables in scope in the function that is running.
pub(super) type Environment = Map<Slot, Value>;

#[derive(Clone)]
pub(crate) struct Configuration<'s> {
    pub(super) script: &'s Script,
    pub(super) control: Control<'s>,
    /// Each frame with the construct that waits in it.
    pub(super) continuation: Stack<(Frame<'s>, Span)>,
    pub(super) environment: Environment,
    /// What `Output` was given. Nothing else outlives a variable.
    pub(super) output: Stack<Rc<str>>,
    pub(super) output_bytes: usize,
    pub(super) calls: usize,
    pub(super) fuel: Fuel,
    /// The construct that the last step reduced.
    pub(super) place: Span,
}

#[derive(Clone)]
pub(super) enum Control<'s> {
    Start,
    Evaluate(&'s Expr),
    Execute(&'s Statement),
    /// A call whose arguments have their values.
    Invoke(&'s Call, Vec<Value>),
    /// Something has finished, and the newest frame goes on from there.
    Resume(Signal),
    Halt(Outcome),
}

/// How an expression or a statement finished.
#[derive(Clone)]
pub(super) enum Signal {
    Value(Value),
    Done,
    /// A `Leave` or `Continue`, with the loops that it has yet to reach.
    Jump(Jump, usize),
    Return(Option<Value>),
}

/// What is left to do, by the chapter that does it.
#[derive(Clone)]
pub(super) enum Frame<'s> {
    Expression(ExpressionFrame<'s>),
    /// Waits for the operand.
    Unary(Unary),
    /// Has the left operand, and waits for the right.
    Binary(Operator, Value),
    Variable(VariableFrame),
    Statement(StatementFrame<'s>),
    Function(FunctionFrame<'s>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Ended,
    Failed(&'static str),
    /// A step would cost more fuel than is left.
    OutOfFuel,
    PastLimit(Limit),
}

pub(super) const DONE: Control = Control::Resume(Signal::Done);

/// Hands a value that needs no checking to the newest frame.
#[inline]
pub(super) fn give<'s>(value: impl Into<Value>) -> Control<'s> {
    Control::Resume(Signal::Value(value.into()))
}

pub(super) fn fail<'s>(why: &'static str) -> Control<'s> {
    Control::Halt(Outcome::Failed(why))
}

impl<'s> Configuration<'s> {
    pub(crate) fn new(script: &'s Script, fuel: u64) -> Configuration<'s> {
        Configuration {
            script,
            control: Control::Start,
            continuation: Stack::default(),
            environment: Environment::new(),
            output: Stack::default(),
            output_bytes: 0,
            calls: 0,
            fuel: Fuel::new(fuel),
            place: Span::default(),
        }
    }

    /// The output so far, oldest first.
    pub(crate) fn text(&self) -> Vec<&str> {
        let mut text: Vec<&str> = self.output.iter().map(|line| &**line).collect();
        text.reverse();
        text
    }

    pub(crate) fn place(&self) -> Span {
        self.place
    }

    /// Goes on with `first`, and then with `frame`.
    #[inline]
    pub(super) fn before(&mut self, first: Control<'s>, frame: impl Into<Frame<'s>>) -> Control<'s> {
        self.push(frame);
        first
    }

    #[inline]
    pub(super) fn push(&mut self, frame: impl Into<Frame<'s>>) {
        self.continuation.push((frame.into(), self.place));
    }

    /// Evaluates an expression for a frame.
    #[inline]
    pub(super) fn eval(&mut self, expression: &'s Expr, frame: impl Into<Frame<'s>>) -> Control<'s> {
        self.before(Control::Evaluate(expression), frame)
    }

    /// Runs a block in a scope of its own.
    pub(super) fn enter(&mut self, block: &'s Block) -> Control<'s> {
        if let Some(first) = block.first {
            self.push(VariableFrame::Scope(first));
        }
        self.run(&block.statements)
    }

    pub(super) fn run(&mut self, statements: &'s [Statement]) -> Control<'s> {
        match statements {
            [] => DONE,
            [last] => Control::Execute(last),
            [first, rest @ ..] => self.before(Control::Execute(first), StatementFrame::Rest(rest)),
        }
    }

    fn evaluate(&mut self, expression: &'s Expr) -> Option<Fired<Control<'s>>> {
        self.place = expression.span;
        match &expression.term {
            Term::Literal(literal) => lexical::literal(literal, self),
            Term::Default => datatypes::default(expression.datatype?),
            Term::Variable(slot) => variables::read(slot, self),
            term => expressions::evaluate(term, self),
        }
    }

    fn execute(&mut self, statement: &'s Statement) -> Option<Fired<Control<'s>>> {
        self.place = statement.span;
        match &statement.node {
            StatementKind::Variable(write) => variables::execute(write, self),
            StatementKind::Flow(flow) => statements::execute(flow, self),
            StatementKind::Function(transfer) => functions::execute(transfer, self),
        }
    }

    fn resume(&mut self, signal: Signal) -> Option<Fired<Control<'s>>> {
        let Some((frame, place)) = self.continuation.pop() else { return toplevel::finish(signal) };
        self.place = place;
        match (frame, signal) {
            (Frame::Variable(frame), signal) => variables::resume(frame, signal, self),
            (Frame::Statement(frame), signal) => statements::resume(frame, signal, self),
            (Frame::Function(frame), signal) => functions::resume(frame, signal, self),
            (Frame::Expression(frame), Signal::Value(value)) => expressions::resume(frame, value, self),
            (Frame::Binary(operator, left), Signal::Value(right)) => {
                self.charge_both(&left, &right);
                operators::binary(operator, left, right, self)
            }
            (Frame::Unary(unary), Signal::Value(value)) => {
                self.charge(&value);
                match unary {
                    Unary::Operator(operator) => operators::unary(operator, value),
                    Unary::Conversion(target) => datatypes::convert(value, target, self),
                    Unary::Property(property) => library::property(value, property),
                }
            }
            _ => None,
        }
    }
}

impl Machine for Configuration<'_> {
    type Outcome = Outcome;

    fn step(&mut self) -> Option<&'static Rule> {
        let fired = match std::mem::replace(&mut self.control, DONE) {
            Control::Start => toplevel::start(self.script, self),
            Control::Evaluate(expression) => self.evaluate(expression),
            Control::Execute(statement) => self.execute(statement),
            Control::Invoke(call, arguments) => match call.callee {
                Callee::Declared(index) => functions::invoke(&self.script.functions[index], arguments, self),
                Callee::Builtin(builtin) => library::invoke(builtin, &arguments, self),
            },
            Control::Resume(signal) => self.resume(signal),
            Control::Halt(_) => None,
        }?;
        self.control = fired.next;
        Some(fired.rule)
    }

    #[inline]
    fn outcome(&self) -> Option<Outcome> {
        if let Control::Halt(outcome) = self.control { Some(outcome) } else { None }
    }

    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

macro_rules! frames_from {
    ($($source:ty => $variant:ident,)*) => {$(
        impl<'s> From<$source> for Frame<'s> {
            #[inline]
            fn from(frame: $source) -> Frame<'s> {
                Frame::$variant(frame)
            }
        }
    )*};
}

frames_from! {
    ExpressionFrame<'s> => Expression,
    VariableFrame => Variable,
    StatementFrame<'s> => Statement,
    FunctionFrame<'s> => Function,
}
