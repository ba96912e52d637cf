//! Scripts and lambdas as the chain knows them.

use super::{Source, read, within};
use crate::Semantics;
use crate::data::{Command, Function, Operands, Script, Spelling, Type, Value, View, Writer};
use crate::dynamics::{Configuration, Halt, Question, World};
use crate::statics::{Checker, Dialect};
use crate::syntax::{self, Node, Prim};
use std::rc::Rc;
use stepwright_kernel::{Fuel, Observer, Refusal, Span};
use stepwright_tezos::Micheline;
use stepwright_tezos::chain::{Code, Context, Contract, Lambda, Opaque, Pause, Run, Started, ViewCall};

/// A well-typed script.
#[derive(Clone)]
pub struct Checked(pub(crate) Rc<Script>);

impl Checked {
    /// Judges a script. A text is that of a whole file.
    pub fn new(source: Source, dialect: Dialect, observer: &mut dyn Observer) -> Result<Checked, Refusal> {
        let sections = match source {
            Source::Text(text, origin) => syntax::parse_script(text, origin.file)?,
            Source::Tree(..) => source.node()?,
        };
        Checked::judge(&sections, dialect, observer)
    }

    pub(crate) fn judge(sections: &Node, dialect: Dialect, observer: &mut dyn Observer) -> Result<Checked, Refusal> {
        Checker::new(dialect).observed(observer, |checker| checker.script(sections)).map(Checked)
    }

    /// The type of its parameter, as it is written.
    pub fn parameter_type(&self) -> Micheline {
        self.0.parameter.0.written()
    }

    /// The type of its storage, as it is written.
    pub fn storage_type(&self) -> Micheline {
        self.0.storage.0.written()
    }

    /// The name of each entrypoint, `default` among them, with the plain type that it takes.
    pub fn entrypoints(&self) -> Vec<(String, Micheline)> {
        let typed = |name: String| self.0.entrypoint(&name).map(|takes| (name, takes.written()));
        self.0.entrypoints().into_iter().filter_map(typed).collect()
    }

    /// The name of each view, with the plain types that it takes and gives.
    pub fn views(&self) -> Vec<(String, Micheline, Micheline)> {
        self.0.views.iter().map(|view| (view.name.to_string(), view.takes.written(), view.gives.written())).collect()
    }
}

impl Script {
    pub(super) fn entrypoints(&self) -> Vec<String> {
        let mut names = Vec::from_iter(Semantics::labels(&self.parameter.0).iter().flatten().map(|it| it.to_string()));
        if !names.iter().any(|name| name == "default") {
            names.push("default".to_owned());
        }
        names
    }

    pub(super) fn entrypoint(&self, name: &str) -> Option<Type> {
        Semantics::entrypoint(&name.to_owned().into(), &self.parameter.0, &self.parameter.1)
    }

    pub(super) fn view(&self, name: &str) -> Option<&View> {
        self.views.iter().find(|view| *view.name == name)
    }
}

impl Code for Checked {
    fn with_storage(&self, storage: &Micheline) -> Result<Rc<dyn Contract>, Refusal> {
        let storage = within("the storage", read(storage, &self.0.storage.1, self.0.dialect))?;
        Ok(Rc::new(Deployed { script: self.0.clone(), storage }))
    }

    fn script(&self) -> Option<Micheline> {
        Some(Micheline::Seq(self.0.sections.iter().map(|(section, _)| section.written()).collect()))
    }
}

/// A script with its storage.
#[derive(Clone)]
pub(super) struct Deployed {
    pub script: Rc<Script>,
    pub storage: Value,
}

impl Deployed {
    pub fn calling(&self, entrypoint: &str, argument: Value, context: &Context, world: World) -> Execution {
        let operands = Operands::Call(entrypoint.to_owned().into(), self.script.clone());
        let (call, stack) = (Command { name: Prim::parameter, operands }, vec![self.storage.clone(), argument]);
        Execution::new(&call, stack, context, world, Goal::Commit(self.script.clone()))
    }

    pub fn viewing(&self, view: &View, argument: Value, context: &Context, world: World) -> Execution {
        let stack = vec![Value::pair(argument, self.storage.clone())];
        Execution::new(&view.code.clone().spliced(), stack, context, world, Goal::Value)
    }
}

impl Contract for Deployed {
    fn entrypoint(&self, name: &str) -> Option<Micheline> {
        self.script.entrypoint(name).as_ref().map(Type::written)
    }

    fn view_types(&self, name: &str) -> Option<(Micheline, Micheline)> {
        self.script.view(name).map(|view| (view.takes.written(), view.gives.written()))
    }

    fn call(&self, entrypoint: &str, argument: &Micheline, context: &Context) -> Started<'_> {
        let Some(takes) = self.script.entrypoint(entrypoint) else { return Ok(None) };
        started(argument, &takes, self.script.dialect, |it| self.calling(entrypoint, it, context, on_chain(context)))
    }

    fn view(&self, name: &str, argument: &Micheline, context: &Context) -> Started<'_> {
        let Some(view) = self.script.view(name) else { return Ok(None) };
        started(argument, &view.takes, self.script.dialect, |it| self.viewing(view, it, context, on_chain(context)))
    }

    fn storage(&self) -> Result<Vec<(String, Micheline)>, Refusal> {
        Ok(vec![("storage".to_owned(), self.storage.written(Spelling::Canonical)?)])
    }
}

impl Lambda for Function {
    fn execute(&self, argument: &Micheline, context: &Context) -> Started<'_> {
        let Some(takes) = self.takes() else { return Ok(None) };
        let exec = Command { name: Prim::EXEC, operands: Operands::Bare };
        started(argument, takes, Dialect::Current, |argument| {
            Execution::new(&exec, vec![self.clone().into(), argument], context, on_chain(context), Goal::Value)
        })
    }

    fn code(&self) -> Option<Micheline> {
        Writer::new(Spelling::Optimized).function(self).ok()
    }
}

pub(super) fn on_chain(context: &Context) -> World {
    World::of(context.directory.clone())
}

fn started(
    argument: &Micheline,
    ty: &Type,
    dialect: Dialect,
    start: impl FnOnce(Value) -> Execution,
) -> Started<'static> {
    match read(argument, ty, dialect) {
        Ok(argument) => Ok(Some(Box::new(start(argument)))),
        Err(Refusal::Rejected(_)) => Ok(None),
        Err(refusal) => Err(refusal),
    }
}

/// What the stack is when a run ends.
pub(super) enum Goal {
    /// The operations and the storage of this script.
    Commit(Rc<Script>),
    Value,
    Stack,
}

pub(super) struct Execution {
    machine: Configuration,
    goal: Goal,
    /// The type of the answer that it is waiting for.
    awaited: Option<Type>,
    /// The size of the data in its last pause.
    pub written: u64,
}

impl Execution {
    pub fn new(command: &Command, stack: Vec<Value>, context: &Context, world: World, goal: Goal) -> Execution {
        Execution {
            machine: Configuration::new(command, stack, context.into(), world.into()),
            goal,
            awaited: None,
            written: 0,
        }
    }

    /// The storage that an entrypoint has left.
    pub fn storage(&self) -> Option<&Value> {
        if let [Value::Pair(both)] = &self.machine.stack[..] { Some(&both.1) } else { None }
    }

    fn ended(&self, writer: &mut Writer) -> Result<Pause, Refusal> {
        let fault = || Refusal::Error("the run left a stack of another type; this is a bug in Stepwright".to_owned());
        match (&self.goal, &self.machine.stack[..]) {
            (Goal::Commit(script), [Value::Pair(both)]) => {
                let Micheline::Seq(written) = writer.value(&both.0)? else { return Err(fault()) };
                let operation =
                    |it| if let Micheline::Opaque(Opaque::Operation(it)) = it { Ok(it) } else { Err(fault()) };
                let operations = written.into_iter().map(operation).collect::<Result<_, _>>()?;
                Ok(Pause::Committed(Rc::new(Deployed { script: script.clone(), storage: both.1.clone() }), operations))
            }
            (Goal::Value, [result]) => writer.value(result).map(Pause::Returned),
            (Goal::Stack, stack) => {
                let values = stack.iter().rev().map(|value| writer.value(value)).collect::<Result<_, _>>()?;
                Ok(Pause::Returned(Micheline::Seq(values)))
            }
            _ => Err(fault()),
        }
    }

    fn asking(&mut self, question: Question, writer: &mut Writer) -> Result<Pause, Refusal> {
        match question {
            Question::Execute { lambda, argument, gives } => {
                self.awaited = Some(gives);
                Ok(Pause::Executes(lambda, writer.value(&argument)?))
            }
            Question::View { address, signature, argument } => {
                let (name, takes, gives) = &*signature;
                self.awaited = Some(Type::of(Prim::option, [gives.clone()]));
                Ok(Pause::Views(Rc::new(ViewCall {
                    address: address.id().expect("typing has found it to be an address"),
                    name: name.to_string(),
                    argument: writer.value(&argument)?,
                    takes: takes.written(),
                    gives: gives.written(),
                })))
            }
        }
    }
}

impl Run for Execution {
    fn resume(
        &mut self,
        answer: Option<&Micheline>,
        fuel: &mut Fuel,
        observer: &mut dyn Observer,
    ) -> Result<Pause, Refusal> {
        if let Some((answer, ty)) = answer.zip(self.awaited.take()) {
            let mut checker = Checker::new(Dialect::Current);
            let answer = checker.requested(&Node::of(answer, Span::default()), &ty);
            self.machine.stack.push(within("the result of a view or a lambda", answer)?);
            fuel.burn(checker.spent());
        }
        let mut writer = Writer::new(Spelling::Canonical);
        let pause = match self.machine.run(fuel, observer)? {
            None => self.ended(&mut writer),
            Some(Halt::Failed(value, _)) => writer.value(&value).map(Pause::Failed),
            Some(Halt::Overflow | Halt::Underflow) => Ok(Pause::Overflow),
            Some(Halt::OutOfFuel) => Ok(Pause::OutOfFuel),
            Some(Halt::Refused(refusal)) => Err(refusal),
            Some(Halt::Asking(question)) => self.asking(question, &mut writer),
        };
        // What is written here is read again by whoever gets it.
        fuel.burn(8 * writer.size);
        self.written = writer.size;
        pause
    }
}
