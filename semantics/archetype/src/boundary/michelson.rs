//! The Michelson in an Archetype program, which the Michelson crate types and runs.

use super::decode::spread;
use super::layout::parameter_type;
use super::{comb, michelson_type, plain_type};
use crate::statics::ty::Type;
use crate::statics::typed::Interface;
use crate::syntax::tree::Quoted;
use crate::tezos::Micheline;
use crate::tezos::chain::{Code, Context, Contract, Lambda, Pause, Run, Started};
use std::any::Any;
use std::cell::OnceCell;
use std::rc::{Rc, Weak};
use stepwright_kernel::{Diagnostic, Fuel, Observer, Program, Refusal, Silent, Span, limits, line_and_column};
use stepwright_michelson::internal::{self as michelson, Dialect, Sequence, Source};

/// Code that turns a stack of some types into one of others. The top comes first.
#[derive(Debug)]
pub(crate) struct Inline {
    pub code: Quoted,
    pub takes: Vec<Type>,
    pub gives: Vec<Type>,
    role: Role,
    typed: OnceCell<Result<Rc<dyn Lambda>, Refusal>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Role {
    Lambda,
    /// What follows `michelson`. In a lambda or a view, `SELF` has no meaning.
    Code {
        has_self: bool,
    },
    /// What the compiler writes for some Archetype, which is at the code's span.
    Unwritten,
}

impl Inline {
    pub fn new(code: Quoted, takes: Vec<Type>, gives: Vec<Type>, role: Role) -> Inline {
        Inline { code, takes, gives, role, typed: OnceCell::new() }
    }

    /// It is the `Lambda` that a reply has for any lambda. An input may have it too, for one that is never executed.
    pub(super) fn is_placeholder(&self) -> bool {
        self.code.tree.as_prim() == Some(("Lambda", &[]))
    }

    /// Each of its stacks as one value.
    pub fn types(&self) -> [Type; 2] {
        [&self.takes, &self.gives].map(|stack| Type::product(stack.clone()))
    }

    /// It takes its stack as one value, and gives the one that it leaves likewise.
    pub fn typed(&self) -> Result<Rc<dyn Lambda>, Refusal> {
        let as_data = || self.as_lambda(self.tree(), &mut Silent).0.map_err(unplaced);
        self.typed.get_or_init(as_data).clone()
    }

    /// Types a lambda that is in no program. Also gives the fuel that this is worth.
    pub(super) fn type_as_data(&self, observer: &mut dyn Observer) -> (Result<(), Refusal>, u64) {
        let (typed, effort) = self.as_lambda(self.tree(), observer);
        self.typed.get_or_init(|| typed.clone().map_err(unplaced));
        (typed.map(drop), effort)
    }

    fn tree(&self) -> Source<'_> {
        Source::Tree(&self.code.tree, self.code.span)
    }

    fn as_lambda(&self, source: Source, observer: &mut dyn Observer) -> (Result<Rc<dyn Lambda>, Refusal>, u64) {
        let [takes, gives] = self.types().each_ref().map(michelson_type);
        michelson::lambda(source, (&takes, &gives), Dialect::Current, observer)
    }

    fn type_in(
        &self,
        program: &Program,
        own: &Interface,
        observer: &mut dyn Observer,
    ) -> Result<Rc<dyn Lambda>, Refusal> {
        let text = Source::Text(program.text(self.code.span), self.code.span);
        let (source, has_self) = match self.role {
            Role::Lambda => return self.as_lambda(text, observer).0,
            Role::Code { has_self } => (text, has_self),
            Role::Unwritten => (self.tree(), true),
        };
        let parameter = (has_self && mentions(&self.code.tree, "SELF")).then(|| parameter_type(&own.entries));
        let stacks = [&self.takes, &self.gives].map(|stack| Vec::from_iter(stack.iter().map(michelson_type)));
        let [takes, gives] = &stacks;
        Ok(Rc::new(Stacked::new(source, (takes, gives), parameter.as_ref(), observer)?))
    }
}

/// Whether a primitive of this name is anywhere in the code.
pub(crate) fn mentions(code: &Micheline, word: &str) -> bool {
    let within = |parts: &[Micheline]| limits::with_stack(|| parts.iter().any(|part| mentions(part, word)));
    match code {
        Micheline::Prim { name, args, .. } => name == word || within(args),
        Micheline::Seq(parts) => within(parts),
        _ => false,
    }
}

/// How many of the top values of a stack the code needs, to be well typed and leave the same types.
pub(crate) fn depth_needed(code: &Micheline, stack: &[Type]) -> Option<usize> {
    // The type of `SELF` is not known yet.
    if mentions(code, "SELF") {
        return Some(stack.len());
    }
    let stack = Vec::from_iter(stack.iter().map(michelson_type));
    let fits = |depth: usize| {
        Stacked::new(Source::Tree(code, Span::default()), (&stack[..depth], &stack[..depth]), None, &mut Silent).is_ok()
    };
    // Code that fits a stack fits any deeper one, and most needs only the top.
    let doubling = std::iter::successors(Some(1), |depth| Some(depth * 2)).take_while(|depth| *depth < stack.len());
    let enough = doubling.chain([stack.len()]).find(|depth| fits(*depth))?;
    Some(Vec::from_iter(0..enough).partition_point(|depth| !fits(*depth)))
}

/// A sequence of instructions as a lambda, from its stack as one value to the stack that it leaves.
struct Stacked {
    code: Sequence,
    depth: usize,
}

impl Stacked {
    fn new(
        source: Source,
        (takes, gives): (&[Micheline], &[Micheline]),
        parameter: Option<&Micheline>,
        observer: &mut dyn Observer,
    ) -> Result<Stacked, Refusal> {
        let code = Sequence::new(source, takes, parameter, Dialect::Current, observer)?;
        match code.leaves().filter(|leaves| !leaves.iter().map(plain_type).eq(gives.iter().cloned())) {
            None => Ok(Stacked { code, depth: takes.len() }),
            Some(leaves) => {
                let (Source::Text(_, span) | Source::Tree(_, span)) = source;
                let message = format!("the code leaves {} where {} is needed", shown(&leaves), shown(gives));
                Err(Diagnostic::syntax(span, message).into())
            }
        }
    }
}

fn shown(stack: &[Micheline]) -> String {
    let text = Vec::from_iter(stack.iter().map(Micheline::to_string)).join(" : ");
    let end = text.floor_char_boundary(200);
    format!("[{}{}]", &text[..end], if end < text.len() { "…" } else { "" })
}

impl Lambda for Stacked {
    fn execute(&self, argument: &Micheline, context: &Context) -> Started<'_> {
        let Some(stack) = spread(argument, self.depth) else { return Ok(None) };
        Ok(Some(Box::new(Combing(self.code.start(&stack, context)?))))
    }

    fn code(&self) -> Option<Micheline> {
        None
    }
}

/// Gives the stack that a run leaves as one value.
struct Combing(Box<dyn Run>);

impl Run for Combing {
    fn resume(
        &mut self,
        answer: Option<&Micheline>,
        fuel: &mut Fuel,
        observer: &mut dyn Observer,
    ) -> Result<Pause, Refusal> {
        let mut pause = self.0.resume(answer, fuel, observer)?;
        if let Pause::Returned(Micheline::Seq(stack)) = &mut pause {
            return Ok(Pause::Returned(comb(std::mem::take(stack))));
        }
        Ok(pause)
    }
}

/// A whole script: a `.tz` file, or what `create_contract` has after `michelson`.
pub(crate) struct Script {
    span: Span,
    typed: OnceCell<Result<michelson::Checked, Refusal>>,
}

impl Script {
    pub fn at(span: Span) -> Script {
        Script { span, typed: OnceCell::new() }
    }
}

impl Code for Script {
    fn with_storage(&self, storage: &Micheline) -> Result<Rc<dyn Contract>, Refusal> {
        self.typed.get().expect("it was typed with its program").clone()?.with_storage(storage)
    }
}

pub(crate) enum Embedded {
    Inline(Rc<Inline>),
    Script(Rc<Script>),
}

/// Why some Michelson is ill typed, for as long as a contract holds that Michelson.
pub(crate) struct Fault(Weak<dyn Any>, String);

impl Fault {
    pub fn if_still_used(self) -> Option<Rc<str>> {
        (self.0.strong_count() > 0).then(|| self.1.into())
    }
}

/// Types the Michelson of a program that has been accepted, given the interface of the contract in each file.
pub(crate) fn type_all<'i>(
    all: Vec<Embedded>,
    program: &Program,
    interface_of: impl Fn(u32) -> &'i Interface,
    observer: &mut dyn Observer,
) -> Vec<Fault> {
    let fault_in = |embedded| {
        let (held, fault): (Rc<dyn Any>, _) = match embedded {
            Embedded::Inline(inline) => {
                let typed = inline.type_in(program, interface_of(inline.code.span.file), observer);
                (inline.clone(), inline.typed.get_or_init(|| placed(typed, program)).clone().err())
            }
            Embedded::Script(script) => {
                let typed =
                    michelson::script(Source::Text(program.text(script.span), script.span), Dialect::Current, observer);
                (script.clone(), script.typed.get_or_init(|| placed(typed, program)).clone().err())
            }
        };
        // What is only unsupported stops the run that reaches it.
        if let Refusal::Error(message) = fault? { Some(Fault(Rc::downgrade(&held), message)) } else { None }
    };
    all.into_iter().filter_map(fault_in).collect()
}

/// The compiler does not type Michelson, so a fault in it is no rejection of the program.
fn placed<T>(typed: Result<T, Refusal>, program: &Program) -> Result<T, Refusal> {
    typed.map_err(|refusal| {
        let Refusal::Rejected(fault) = refusal else { return refusal };
        let (name, text) = program.file(fault.span.file);
        let (line, column) = line_and_column(text, fault.span.range().start);
        let place =
            if name.is_empty() { format!("line {line}, column {column}") } else { format!("{name}:{line}:{column}") };
        let rule = fault.rule.map_or(String::new(), |rule| format!(" (Michelson's rule `{}`)", rule.id));
        Refusal::Error(format!("ill-typed Michelson at {place}: {}{rule}", fault.message))
    })
}

fn unplaced(refusal: Refusal) -> Refusal {
    match refusal {
        Refusal::Rejected(fault) => Refusal::Error(format!("ill-typed Michelson in a lambda: {}", fault.message)),
        other => other,
    }
}
