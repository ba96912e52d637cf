//! The fuel that an operator burns on big values, and the limits on what it makes.

use super::ending::Outcome;
use super::machine::{Control, Machine};
use super::value::Value;
use crate::Semantics;
use crate::statics::Type;
use crate::syntax::{Collection::*, Form, Kind, Maths, Operator, Walk};
use stepwright_kernel::{Fired, Int, limits};

/// The bytes of a string that one step pays for.
const BYTES_A_STEP: usize = 16;

/// What rules are `metered` by. Each passes on the control that its rule concluded, unless a limit is passed.
impl<'p> Machine<'p> {
    /// Pays for an application before it is made, so that the machine stops short of work that it cannot afford.
    pub fn applying(&mut self, next: Control<'p>) -> Control<'p> {
        if let Control::Apply(operator, operands) = &next {
            if let (Operator::Plain(Form::Cast), [Value::String(text)]) = (operator, &operands[..])
                && is_too_many_digits(text)
                && matches!(self.focus.ty().base(), Type::Int)
            {
                return Control::halt(Outcome::Limit(too_large()));
            }
            match of(*operator, operands, self.fuel.left()) {
                Ok(cost) => self.fuel.burn(cost),
                Err(limit) => return Control::halt(Outcome::Limit(limit)),
            }
        }
        next
    }

    /// For the default value of a type.
    pub fn filling(&mut self, ty: &Type, next: Control<'p>) -> Control<'p> {
        self.fuel.burn(ty.size().map_or(0, |size| size as u64 - 1));
        next
    }

    /// For comparing a value with another.
    pub fn comparing(&mut self, value: &Value, next: Control<'p>) -> Control<'p> {
        self.fuel.burn(weigh(std::slice::from_ref(value), self.fuel.left()).0);
        next
    }

    /// For a result of a traversal, which a set will have to compare.
    pub fn gathering(&mut self, traversal: Operator, result: &Value, next: Control<'p>) -> Control<'p> {
        match traversal {
            Operator::Plain(Form::Walk(walk) | Form::IndexedWalk(walk))
                if let Walk::Map(Kind::Set) | Walk::Merge(Kind::Set) | Walk::SafeMerge(Kind::Set) = walk =>
            {
                self.comparing(result, next)
            }
            _ => next,
        }
    }

    /// For a text that is displayed or reported. It may be shared, and so have cost nothing to make.
    pub fn writing(&mut self, text: &str, next: Control<'p>) -> Control<'p> {
        self.output_bytes += text.len() + 1;
        let limit = match self.displayed.len() + self.failed_assertions.len() {
            _ if self.output_bytes > limits::OUTPUT_BYTES => ("the size of the output in bytes", limits::OUTPUT_BYTES),
            texts if texts > limits::COLLECTION_LENGTH => ("the number of outputs", limits::COLLECTION_LENGTH),
            _ => return next,
        };
        Control::halt(Outcome::Limit(limits::passed(limit.0, limit.1)))
    }

    /// For the context that has just begun.
    pub fn entering(&mut self, parameters: usize, next: Control<'p>) -> Control<'p> {
        if self.context.depth > limits::CALL_DEPTH {
            let limit = limits::passed("the number of calls in progress", limits::CALL_DEPTH);
            return Control::halt(Outcome::Limit(limit));
        }
        self.fuel.burn(parameters as u64 / 4);
        next
    }
}

/// The size of a number is known only roughly before it is made.
#[inline]
pub(super) fn checking_number(mut fired: Fired<Control>) -> Fired<Control> {
    if matches!(&fired.next, Control::Return(Value::Int(number)) if number.bits() > limits::NUMBER_BITS) {
        fired.next = Control::halt(Outcome::Limit(too_large()));
    }
    fired
}

fn too_large() -> String {
    limits::passed("the size of a number in bits", limits::NUMBER_BITS)
}

fn is_too_many_digits(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    text.len() as u64 > limits::NUMBER_BITS / 3 && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The fuel for an application beyond its step, or the limit that it would pass. `budget` bounds the work of asking.
fn of(operator: Operator, operands: &[Value], budget: u64) -> Result<u64, String> {
    let weight_of = |values: &[Value]| weigh(values, budget).0;
    let form = match operator {
        Operator::Plain(form) => form,
        Operator::Display => Form::Text,
        _ => return Ok(0),
    };
    match (form, operands) {
        (Form::Maths(operator), [Value::Int(_), ..]) => arithmetic(operator, operands),
        (Form::Join, [texts, Value::String(between)]) => {
            let bytes: usize = texts.each_member().map(|text| bytes(text) + between.len()).sum();
            Ok(string(bytes)? + texts.length() as u64)
        }
        (Form::Text | Form::Join | Form::Effect, _) => {
            let digits = operands.iter().map(|piece| if let Value::Int(n) = piece { n.cost() } else { 0 });
            Ok(string(operands.iter().map(bytes).sum())? + digits.sum::<u64>())
        }
        (Form::Logic(_) | Form::Prompt(_), _) => Ok(weight_of(operands)),
        (Form::Cast, [Value::String(text)]) => {
            Ok((limits::NUMBER_BITS.min(3 * text.len() as u64) / 512).pow(2) + weight_of(operands))
        }
        (Form::Cast, [Value::Int(n)]) => Ok(n.cost()),
        (Form::Partial, _) => match weigh(operands, budget) {
            (_, depth) if depth > limits::NESTING => Err(limits::passed("the depth of a value", limits::NESTING)),
            (weight, _) => Ok(weight),
        },
        (Form::Collection(Range), [Value::Int(first), Value::Int(last), Value::Int(step)]) => {
            let count =
                (last - first).div_rem_truncated(step).map(|(count, _)| count).filter(|count| !count.is_negative());
            let steps = count.map_or(0, |count| count.to_usize().unwrap_or(usize::MAX));
            // Both ends are members.
            collection(steps.saturating_add(1))?;
            Ok(steps as u64 * (1 + first.cost() + last.cost()))
        }
        (Form::Collection(operator), [others @ .., whole @ Value::Collection(kind, _)]) => {
            let length = whole.length() as u64;
            let added: usize = others.iter().map(Value::length).sum();
            Ok(match operator {
                Push(_) | Add | AddAt => {
                    collection(whole.length() + others.len())?;
                    if *kind == Kind::Set { weight_of(others) } else { 0 }
                }
                AddAll => {
                    collection(whole.length() + added)?;
                    if *kind == Kind::Set { weight_of(others) } else { added as u64 }
                }
                Count | IndexOf | IsMember | Remove if *kind == Kind::Set => weight_of(others),
                Count | IndexOf | IsMember | Remove | RemoveEach => {
                    length.saturating_mul(weight_of(others) + others.len() as u64)
                }
                RemoveAll => weight_of(operands),
                Slice if let [Value::Int(start), Value::Int(end)] = others => {
                    let clamped = |index| Semantics::clamped(index, whole.length()).unwrap_or(0);
                    clamped(end).saturating_sub(clamped(start)) as u64
                }
                Shuffle | Reverse => length,
                _ => 0,
            })
        }
        _ => Ok(0),
    }
}

/// The size of some values beyond a word each, and their depth. It stops counting past `budget`.
fn weigh(values: &[Value], budget: u64) -> (u64, usize) {
    let (mut weight, mut deepest) = (0, 0);
    let mut pending: Vec<(&Value, usize)> = Vec::new();
    let mut roots = values.iter().map(|value| (value, 1));
    while let Some((value, depth)) = pending.pop().or_else(|| roots.next()).filter(|_| weight <= budget) {
        let before = pending.len();
        match value {
            Value::Int(n) => weight += n.bits() / 64,
            Value::String(text) => weight += (text.len() / BYTES_A_STEP) as u64,
            Value::Collection(_, members) => pending.extend(members.iter().map(|part| (part, depth + 1))),
            Value::Tuple(parts) => pending.extend(parts.iter().map(|part| (part, depth + 1))),
            Value::Routine(_, given) => pending.extend(given.iter().map(|part| (part, depth + 1))),
            _ => {}
        }
        weight += (pending.len() - before) as u64;
        deepest = deepest.max(depth);
    }
    (weight, deepest)
}

fn arithmetic(operator: Maths, operands: &[Value]) -> Result<u64, String> {
    let ints = || operands.iter().filter_map(|operand| if let Value::Int(n) = operand { Some(n) } else { None });
    let bits = match (operator, operands) {
        (Maths::Multiply, _) if !ints().any(Int::is_zero) => ints().map(Int::bits).sum(),
        (Maths::Power, [Value::Int(base), Value::Int(exponent)]) if base.bits() > 1 && !exponent.is_negative() => {
            (base.bits() - 1).saturating_mul(exponent.to_usize().unwrap_or(usize::MAX) as u64)
        }
        _ => ints().map(Int::bits).max().unwrap_or(0),
    };
    // Each factor after the first may add one bit less than it has.
    let spare = if operator == Maths::Multiply { operands.len() as u64 - 1 } else { 0 };
    if bits > limits::NUMBER_BITS + spare {
        return Err(too_large());
    }
    let is_quadratic =
        matches!(operator, Maths::Multiply | Maths::Power | Maths::Divide | Maths::Modulo | Maths::Random);
    Ok(bits / 64 * operands.len() as u64 + if is_quadratic { (bits / 512).pow(2) } else { 0 })
}

fn bytes(value: &Value) -> usize {
    match value {
        Value::String(text) => text.len(),
        Value::Int(n) => n.bits() as usize / 3,
        _ => 0,
    }
}

fn string(bytes: usize) -> Result<u64, String> {
    let within = (bytes <= limits::STRING_BYTES).then_some((bytes / BYTES_A_STEP) as u64);
    within.ok_or_else(|| limits::passed("the length of a text in bytes", limits::STRING_BYTES))
}

fn collection(length: usize) -> Result<u64, String> {
    let within = (length <= limits::COLLECTION_LENGTH).then_some(length as u64);
    within.ok_or_else(|| limits::passed("the size of a collection", limits::COLLECTION_LENGTH))
}
