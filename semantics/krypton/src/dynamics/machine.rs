//! The configuration, and the choice of the rules that take the next step.

use super::meter::Limit;
use super::value::Value;
use crate::Semantics;
use crate::notation::Type;
use crate::statics::typed::{Block, Call, Callee, Else, Expr, Script, Slot, Statement, StatementKind, Term};
use crate::syntax::tree::{Jump, Name, Operator};
use std::rc::Rc;
use stepwright_kernel::{Fired, Fuel, Int, Machine, Map, Rule, Span, Stack};

/// The variables in scope in the function that is running.
pub(crate) type Environment = Map<Slot, Value>;

/// A condition, a `With` part and a body.
pub(crate) type Loop<'p> = (&'p Expr, Option<&'p Statement>, &'p Block);

#[derive(Clone)]
pub(crate) struct Configuration<'p> {
    pub(super) script: &'p Script,
    pub(super) control: Control<'p>,
    /// Each frame with the construct that waits in it.
    pub(super) continuation: Stack<(Frame<'p>, Span)>,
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
pub(crate) enum Control<'p> {
    Start(&'p Script),
    Evaluate(&'p Expr),
    Execute(&'p Statement),
    Invoke(&'p Call, Stack<Value>),
    Resume(Signal),
    Halt(Outcome),
}

#[derive(Clone)]
pub(crate) enum Signal {
    Value(Value),
    Done,
    Jump(Jump, Int),
    Return(Option<Value>),
}

/// Each has its form in the chapter that pushes it.
#[derive(Clone)]
pub(crate) enum Frame<'p> {
    Unary(Operator),
    Left(Operator, &'p Expr),
    Right(Value, Operator),
    Conversion(Type),
    Property(Name),
    Argument(&'p Call, Stack<Value>),
    Declare(Slot),
    Assign(Slot),
    Scope(Slot),
    Rest(&'p [Statement]),
    Choice(&'p Block, &'p [Else]),
    Test(Loop<'p>),
    Round(Loop<'p>),
    Step(Loop<'p>),
    Discard,
    Returning,
    Caller(&'p Call, Environment),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Ended,
    Failed(&'static str),
    /// A step would cost more fuel than is left.
    OutOfFuel,
    PastLimit(Limit),
}

type Stepped<'p> = Option<Fired<Control<'p>>>;

impl<'p> Configuration<'p> {
    pub(crate) fn new(script: &'p Script, fuel: u64) -> Configuration<'p> {
        Configuration {
            script,
            control: Control::Start(script),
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

    pub(super) fn forget_from(&mut self, first: Slot) {
        while let Some(&(last, _)) = self.environment.get_max().filter(|(last, _)| *last >= first) {
            self.environment.remove(&last);
        }
    }
}

/// A relation's own method would try its groups one after another. Going straight to the right one is only quicker.
impl<'p> Configuration<'p> {
    fn evaluate(&mut self, expression: &'p Expr) -> Stepped<'p> {
        self.place = expression.span;
        match expression.term {
            Term::Literal(_) => Semantics::literals(self, expression),
            Term::Default => Semantics::defaults(self, expression),
            Term::Variable(_) => Semantics::reads(self, expression),
            _ => Semantics::operands(self, expression),
        }
    }

    fn execute(&mut self, statement: &'p Statement) -> Stepped<'p> {
        self.place = statement.span;
        match statement.node {
            StatementKind::Declare(..) | StatementKind::Assign(..) => Semantics::writes(self, statement),
            StatementKind::Block(_) | StatementKind::If(..) => Semantics::branches(self, statement),
            StatementKind::Loop(..) | StatementKind::For(..) | StatementKind::Jump(..) => {
                Semantics::loops(self, statement)
            }
            StatementKind::Call(_) | StatementKind::Return(_) => Semantics::transfers(self, statement),
        }
    }

    fn resume(&mut self, signal: &Signal) -> Stepped<'p> {
        let Some((frame, place)) = self.continuation.pop() else { return Semantics::finish(self, signal) };
        self.place = place;
        self.charge_operands(&frame, signal);
        let redex = (&frame, signal);
        match frame {
            Frame::Left(..) | Frame::Argument(..) => Semantics::next_operands(self, redex),
            Frame::Right(Value::Int(_), _) => Semantics::on_integers(self, redex),
            Frame::Right(Value::Rational(_), _) => Semantics::on_rationals(self, redex),
            Frame::Right(Value::Complex(_), _) => Semantics::on_complexes(self, redex),
            Frame::Right(..) => Semantics::on_others(self, redex),
            Frame::Unary(_) => Semantics::on_one_operand(self, redex),
            Frame::Conversion(_) => Semantics::conversions(self, redex),
            Frame::Property(_) => Semantics::properties(self, redex),
            Frame::Declare(_) | Frame::Assign(_) | Frame::Scope(_) => Semantics::updates(self, redex),
            Frame::Rest(_) | Frame::Choice(..) => Semantics::next_statements(self, redex),
            Frame::Test(_) | Frame::Round(_) | Frame::Step(_) => Semantics::rounds(self, redex),
            Frame::Discard | Frame::Returning | Frame::Caller(..) => Semantics::returns(self, redex),
        }
    }
}

impl Machine for Configuration<'_> {
    type Outcome = Outcome;

    fn step(&mut self) -> Option<&'static Rule> {
        let fired = match std::mem::replace(&mut self.control, Control::Resume(Signal::Done)) {
            Control::Start(script) => Semantics::start(self, script),
            Control::Evaluate(expression) => self.evaluate(expression),
            Control::Execute(statement) => self.execute(statement),
            Control::Invoke(call, arguments) => match call.callee {
                Callee::Declared(_) => Semantics::declared_functions(self, call, &arguments),
                Callee::Library => Semantics::library_functions(self, call, &arguments),
            },
            Control::Resume(signal) => self.resume(&signal),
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
