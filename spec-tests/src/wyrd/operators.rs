//! Operations, casts and constants.

use super::code::Operator::{self, *};
use super::value::Value;
use super::{Stop, fail, keep_within};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};
use stepwright_kernel::{Int, limits};

pub(super) fn operate(operator: Operator, x: &Value, y: &Value) -> Result<Value, Stop> {
    Ok(match (operator, x, y) {
        (Not, Value::Bool(x), _) => Value::Bool(!x),
        (And, Value::Bool(x), Value::Bool(y)) => Value::Bool(*x && *y),
        (Equals, ..) => Value::Bool(equal(x, y)),
        (LessThan, Value::Bool(x), Value::Bool(y)) => Value::Bool(x < y),
        (LessThan, Value::Int(x), Value::Int(y)) => Value::Bool(x < y),
        (LessThan, Value::Text(x), Value::Text(y)) => Value::Bool(x < y),
        (LessThan, Value::Pointer(x), Value::Pointer(y)) => Value::Bool(x.concat() < y.concat()),
        (Divide | Modulo, _, _) if as_float(y) == Some(0.0) => return fail("division by zero"),
        (Plus, Value::Int(x), Value::Int(y)) => bounded(x + y)?,
        (Minus, Value::Int(x), Value::Int(y)) => bounded(x - y)?,
        (Times, Value::Int(x), Value::Int(y)) => bounded(x * y)?,
        (Power, Value::Int(x), Value::Int(y)) => power(x, y)?,
        (Divide | Modulo, Value::Int(x), Value::Int(y)) if let Some((quotient, rest)) = x.div_rem_truncated(y) => {
            Value::Int(if operator == Divide { quotient } else { rest })
        }
        // The kinds are mixed after `prompt_float`, which the compiler lets store only into an `int`.
        _ => match (operator, as_float(x).zip(as_float(y))) {
            (LessThan, Some((x, y))) => Value::Bool(x < y),
            (Plus, Some((x, y))) => Value::Float(x + y),
            (Minus, Some((x, y))) => Value::Float(x - y),
            (Times, Some((x, y))) => Value::Float(x * y),
            (Divide, Some((x, y))) => Value::Float(x / y),
            (Power, Some((x, y))) => Value::Float(x.powf(y)),
            _ if operator == Not => return x.is_no("a Boolean"),
            _ => return fail(format!("{operator:?} cannot take {} and {}", x.describe(), y.describe())),
        },
    })
}

/// An external list of floats may hold integers, since the story does not give its member type.
fn equal(x: &Value, y: &Value) -> bool {
    match (x, y) {
        (Value::Int(_), Value::Float(_)) | (Value::Float(_), Value::Int(_)) => as_float(x) == as_float(y),
        (Value::Dictionary(x), Value::Dictionary(y)) => {
            x.keys().eq(y.keys()) && x.values().zip(y.values()).all(|(x, y)| equal(x, y))
        }
        _ => x == y,
    }
}

pub(super) fn as_float(value: &Value) -> Option<f64> {
    match value {
        Value::Int(int) => int.to_i64().map_or_else(|| int.to_big().to_f64(), |small| small.to_f64()),
        Value::Float(float) => Some(*float),
        _ => None,
    }
}

fn check_bits(bits: u64) -> Result<(), Stop> {
    keep_within("the size of a number in bits", bits.try_into().unwrap_or(usize::MAX), limits::NUMBER_BITS as usize)
}

fn bounded(int: Int) -> Result<Value, Stop> {
    check_bits(int.bits()).map(|()| Value::Int(int))
}

fn power(base: &Int, exponent: &Int) -> Result<Value, Stop> {
    if exponent.is_negative() {
        return fail("an integer is raised to a negative power");
    }
    // A vast exponent passes the limit unless the base is -1, 0 or 1, and then only its parity matters.
    let small = exponent.to_big().to_u32();
    check_bits(base.abs().bits().saturating_sub(1).saturating_mul(small.unwrap_or(u32::MAX).into()))?;
    bounded(base.to_big().pow(small.unwrap_or_else(|| 2 + u32::from(exponent.to_big().bit(0)))).into())
}

/// Converts by what the value is. `from` only tells a text from a string.
pub(super) fn cast(value: Value, from: &str, to: &str) -> Result<Value, Stop> {
    let converted = match (&value, to) {
        _ if from == to => return Ok(value),
        (Value::Text(text), _) if from == "text" => read(&text.replace('\n', ""), to),
        (Value::Text(text), _) => read(text, to),
        (Value::Bool(truth), "string" | "text") => Some(Value::text(&truth.to_string())),
        (Value::Int(int), "string" | "text") => Some(Value::text(&int.to_string())),
        (Value::Float(float), "string" | "text") => Some(Value::text(&format!("{float:?}"))),
        (Value::Bool(_), "bool") | (Value::Int(_), "int") => return Ok(value),
        (Value::Int(int), "bool") => Some(Value::Bool(!int.is_zero())),
        (Value::Float(float), "int") => BigInt::from_f64(float.floor()).map(|int| Value::Int(int.into())),
        (_, "float") => as_float(&value).map(Value::Float),
        _ => None,
    };
    converted.map_or_else(|| fail(format!("{} cannot be cast to {to}", value.describe())), Ok)
}

/// The value of a type that some characters spell.
pub(super) fn read(spelling: &str, ty: &str) -> Option<Value> {
    match ty {
        "string" | "text" => Some(Value::text(spelling)),
        "bool" => spelling.to_ascii_lowercase().parse().ok().map(Value::Bool),
        "int" => Int::parse(spelling).map(Value::Int),
        "float" => java_float(spelling).map(Value::Float),
        _ => None,
    }
}

/// Constants are spelt as in the source, where Java reads them: `3.`, `5d`, `1e3`, `0x1.8p1`, `NaN`.
fn java_float(spelling: &str) -> Option<f64> {
    let magnitude = spelling.strip_prefix(['-', '+']).unwrap_or(spelling);
    let digits = magnitude.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(magnitude);
    let float = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        _ if magnitude == "NaN" => f64::NAN,
        _ if magnitude == "Infinity" => f64::INFINITY,
        Some(hexadecimal) => hexadecimal_float(hexadecimal)?,
        None if digits.starts_with(|first: char| first.is_ascii_digit() || first == '.') => digits.parse().ok()?,
        None => return None,
    };
    Some(if spelling.starts_with('-') { -float } else { float })
}

fn hexadecimal_float(spelling: &str) -> Option<f64> {
    let (mantissa, exponent) = spelling.split_once(['p', 'P'])?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> =
        whole.chars().chain(fraction.chars()).map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let mantissa = digits.into_iter().map(f64::from).reduce(|sum, digit| sum * 16.0 + digit)?;
    Some(mantissa * (f64::from(exponent.parse::<i32>().ok()?) - 4.0 * fraction.len() as f64).exp2())
}
