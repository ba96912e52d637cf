//! What each instruction and computation does.

use super::code::{Computation, Instruction, Line, Operator, Prompt, Story};
use super::memory::Memory;
use super::operators::{as_float, cast, operate, read};
use super::player::{Input, Player, Question};
use super::value::{Address, Value};
use super::{Stop, fail, keep_within};
use crate::report::text::excerpt;
use num_bigint::{BigInt, Sign};
use std::convert::Infallible;
use std::rc::Rc;
use std::time::{Duration, Instant};
use stepwright_kernel::{Int, Refusal, limits};

/// Computing values of this weight counts as one more instruction.
const WEIGHT_PER_INSTRUCTION: u64 = 64;

pub(super) struct Machine<'a> {
    story: &'a Story,
    input: &'a Input,
    memory: Memory,
    pub player: Player<'a>,
    program_counter: usize,
    last_choice_index: Int,
    random: fastrand::Rng,
    /// The weight that may still be computed.
    budget: u64,
}

impl<'a> Machine<'a> {
    pub(super) fn new(story: &'a Story, input: &'a Input, instructions: u64) -> Machine<'a> {
        Machine {
            story,
            input,
            memory: Memory::default(),
            player: Player::new(input),
            program_counter: 0,
            last_choice_index: Int::from(-1),
            random: fastrand::Rng::with_seed(input.seed()),
            budget: instructions.saturating_mul(WEIGHT_PER_INSTRUCTION),
        }
    }

    pub(super) fn play(&mut self, time: Duration) -> Result<Infallible, Stop> {
        let began = Instant::now();
        self.story.structure_types.iter().try_for_each(|structure| self.memory.declare(structure))?;
        for variable in &self.story.variables {
            if let Some(value) = self.input.first_value(variable, self.story)? {
                self.memory.set(&[variable.name.as_str().into()], value)?;
            }
        }
        while began.elapsed() < time {
            let line = self.program_counter;
            let Line(instruction) = self.story.code.get(line).ok_or(Stop::End)?;
            let instruction = instruction.as_ref().map_err(|error| {
                let why = excerpt(&error.to_string(), 120);
                Stop::Refused(Refusal::Error(format!("bad Wyrd: instruction {line}: {why}")))
            })?;
            self.spend(WEIGHT_PER_INSTRUCTION)?;
            self.program_counter += 1;
            self.execute(instruction).map_err(|stop| match stop {
                Stop::Failed(why) => Stop::Failed(format!("{why} (Wyrd instruction {line})")),
                other => other,
            })?;
        }
        Err(Stop::OutOfFuel)
    }

    fn spend(&mut self, weight: u64) -> Result<(), Stop> {
        self.budget = self.budget.checked_sub(weight).ok_or(Stop::OutOfFuel)?;
        Ok(())
    }

    fn execute(&mut self, instruction: &Instruction) -> Result<(), Stop> {
        match instruction {
            Instruction::AddEventOption { parameters } => {
                self.compute_for_the_interpreter(parameters)?;
                self.player.offer(None)
            }
            Instruction::AddTextOption { value } => {
                let label = self.text(value)?;
                self.player.offer(Some(label))
            }
            Instruction::Assert { condition, message } => {
                if self.compute(condition)?.into_bool()? {
                    return Ok(());
                }
                let message = self.text(message)?;
                self.player.report(&message)
            }
            Instruction::Display { value } => {
                let text = self.text(value)?;
                self.player.display(&text)
            }
            Instruction::End {} => Err(Stop::End),
            Instruction::Initialize { ty, target } => {
                let (target, default) = (self.address(target)?, self.memory.default_of(ty));
                self.spend(default.weight() as u64)?;
                self.memory.set(&target, default)
            }
            Instruction::PromptCommand(prompt) => self.prompt(Question::Command, prompt),
            Instruction::PromptFloat(prompt) => self.prompt(Question::Float, prompt),
            Instruction::PromptInteger(prompt) => self.prompt(Question::Integer, prompt),
            Instruction::PromptString(prompt) => self.prompt(Question::String, prompt),
            Instruction::Remove { target } => self.address(target).map(|target| self.memory.remove(&target)),
            Instruction::ResolveChoice {} => self.player.choose().map(|index| self.last_choice_index = index.into()),
            Instruction::SetPc { value } => match self.compute(value)? {
                Value::Int(line) if !line.is_negative() => {
                    self.program_counter = line.to_usize().unwrap_or(usize::MAX);
                    Ok(())
                }
                other => other.is_no("the number of an instruction"),
            },
            Instruction::SetRandom { min, max, target } => {
                let (min, max) = (self.compute(min)?.into_int()?, self.compute(max)?.into_int()?);
                let (target, drawn) = (self.address(target)?, self.draw(&min, &max)?);
                self.memory.set(&target, Value::Int(drawn))
            }
            Instruction::SetValue { target, value } => {
                let (target, value) = (self.address(target)?, self.compute(value)?);
                self.memory.set(&target, value)
            }
            Instruction::Extra { name } => Err(extra("instruction", name)),
        }
    }

    fn prompt(&mut self, question: Question, Prompt { min, max, target, message }: &Prompt) -> Result<(), Stop> {
        let (min, max, target) = (self.compute(min)?, self.compute(max)?, self.address(target)?);
        let message = self.text(message)?;
        self.player.display(&message)?;
        let answer = self.player.answer(question, &min, &max)?;
        self.memory.set(&target, answer)
    }

    fn draw(&mut self, min: &Int, max: &Int) -> Result<Int, Stop> {
        if min > max {
            return fail("the first bound of a random number is above the second");
        }
        let count = &(max - min) + &Int::ONE;
        // 64 spare bits make the bias of the remainder negligible.
        let digits = (0..count.bits() / 32 + 3).map(|_| self.random.u32(..)).collect();
        Ok(min + &Int::from(BigInt::new(Sign::Plus, digits) % &*count.to_big()))
    }

    fn compute(&mut self, computation: &Computation) -> Result<Value, Stop> {
        let value = limits::with_stack(|| self.evaluate(computation))?;
        self.spend(value.weight() as u64)?;
        Ok(value)
    }

    fn evaluate(&mut self, computation: &Computation) -> Result<Value, Stop> {
        Ok(match computation {
            Computation::AddTextEffect { parameters, values } => {
                self.compute_for_the_interpreter(parameters)?;
                self.join(values)?
            }
            Computation::Address { value_or_target } => match self.compute(value_or_target)? {
                Value::Text(name) => Value::Pointer(vec![name]),
                other => Value::Pointer(other.into_address()?),
            },
            Computation::Cast { from, to, value } => cast(self.compute(value)?, from, to)?,
            Computation::Constant { ty, value } => read(value, ty).ok_or_else(|| {
                Stop::Refused(Refusal::Error(format!("bad Wyrd: `{}` is no constant of type {ty}", excerpt(value, 40))))
            })?,
            Computation::GetAllocableAddress {} => Value::Pointer(self.memory.allocable_address()),
            Computation::IfElse { condition, if_true, if_false } => {
                let branch = if self.compute(condition)?.into_bool()? { if_true } else { if_false };
                self.compute(branch)?
            }
            Computation::LastChoiceIndex {} => Value::Int(self.last_choice_index.clone()),
            Computation::Newline {} => Value::text("\n"),
            Computation::Operation { operator, x, y } => match (operator, self.compute(x)?, y) {
                (Operator::And, decided @ Value::Bool(false), _) => decided,
                (_, x, Some(y)) => operate(*operator, &x, &self.compute(y)?)?,
                (_, x, None) => operate(*operator, &x, &Value::Bool(false))?,
            },
            Computation::RelativeAddress { target, extra } => {
                let mut address = self.address(target)?;
                if address.is_empty() {
                    return fail("the pointer to nowhere has no parts");
                }
                address.push(self.text(extra)?);
                keep_within("the length of a Wyrd address", address.len(), limits::NESTING)?;
                Value::Pointer(address)
            }
            Computation::Size { target } => match self.address(target).and_then(|target| self.memory.get(&target))? {
                Value::Dictionary(members) => Value::Int(members.len().into()),
                other => other.is_no("a list")?,
            },
            Computation::Text { values } => self.join(values)?,
            Computation::ValueOf { target, ty } => {
                let value = self.address(target).and_then(|target| self.memory.get(&target))?;
                // In an external list, JSON's `2` may stand for a float.
                as_float(value).filter(|_| *ty == "float").map_or_else(|| value.clone(), Value::Float)
            }
            Computation::Extra { name } => return Err(extra("computation", name)),
        })
    }

    /// The parameters of an effect or an event are no part of the output, but computing them can fail.
    fn compute_for_the_interpreter(&mut self, parameters: &[Computation]) -> Result<(), Stop> {
        parameters.iter().try_for_each(|parameter| self.compute(parameter).map(drop))
    }

    fn address(&mut self, computation: &Computation) -> Result<Address, Stop> {
        self.compute(computation)?.into_address()
    }

    fn text(&mut self, computation: &Computation) -> Result<Rc<str>, Stop> {
        self.compute(computation)?.into_text()
    }

    fn join(&mut self, parts: &[Computation]) -> Result<Value, Stop> {
        let mut joined = String::new();
        for part in parts {
            match part.written_float() {
                Some(spelling) => joined += spelling,
                None => joined += &self.text(part)?,
            }
            keep_within("the length of a text in bytes", joined.len(), limits::STRING_BYTES)?;
        }
        Ok(Value::Text(joined.into()))
    }
}

fn extra(kind: &str, name: &str) -> Stop {
    Stop::Refused(Refusal::Unsupported(format!("only the story's own interpreter knows the extra {kind} `{name}`")))
}
