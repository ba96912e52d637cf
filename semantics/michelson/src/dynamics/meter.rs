//! What a step costs beyond its one unit of fuel, and the limits on what it makes. Rules name these as `metered`.

use super::machine::{Halt, State};
use super::pile::{Kept, Pile};
use crate::Semantics;
use crate::data::{List, Spelling, Type, Value, Writer};
use crate::statics::{Checker, Dialect};
use crate::syntax::{Node, Prim};
use stepwright_kernel::limits::{self, with_stack};
use stepwright_kernel::{Int, Refusal, Span};
use stepwright_tezos::{pack, unpack};

/// An operation on a curve takes about as long as this many steps.
pub(super) const CURVE: u64 = 20_000;
/// Finding a contract takes about as long as this many steps.
pub(super) const LOOKUP: u64 = 200;

/// So does wording why data is ill typed.
const DIAGNOSTIC: u64 = 200;

/// A scalar is only a number of 32 bytes.
pub(super) fn curve(ty: Prim) -> u64 {
    if ty == Prim::bls12_381_fr { 20 } else { CURVE }
}

/// A pass over this many bytes.
#[inline]
pub(super) fn text(length: usize) -> u64 {
    length as u64 / 64
}

/// A pass over two numbers.
#[inline]
pub(super) fn digits(first: &Int, second: &Int) -> u64 {
    if first.to_i64().is_some() && second.to_i64().is_some() { 0 } else { (first.bits() + second.bits()) / 512 }
}

/// Comparing a value, or making one that is not a collection.
#[inline]
pub(super) fn weight(value: &Value) -> u64 {
    match value {
        Value::Int(number) => digits(number, &Int::ZERO),
        _ => heavier(value),
    }
}

fn heavier(value: &Value) -> u64 {
    match value {
        Value::String(string) => text(string.len()),
        Value::Bytes(bytes) => text(bytes.len()),
        Value::Pair(both) => 1 + with_stack(|| weight(&both.0) + weight(&both.1)),
        Value::Some(inner) | Value::Left(inner) | Value::Right(inner) => 1 + with_stack(|| weight(inner)),
        _ => 0,
    }
}

/// Finding a key among so many.
pub(super) fn search(key: &Value, keys: usize) -> u64 {
    (1 + 2 * weight(key)) * u64::from(usize::BITS - keys.leading_zeros()) / 2
}

/// Changing an entry, which copies the path to it.
pub(super) fn change(key: &Value, keys: usize) -> u64 {
    8 + 4 * search(key, keys)
}

impl State {
    #[inline(always)]
    pub(super) fn burning(&mut self, fuel: u64, next: Kept) -> Kept {
        self.fuel.burn(fuel);
        next
    }

    /// Pays before the work, which is not done if that takes all the fuel.
    pub(super) fn paying(&mut self, fuel: u64) -> Option<Kept> {
        self.fuel.burn(fuel);
        (self.fuel.left() == 0).then(|| self.halt(Halt::OutOfFuel))
    }

    /// For work that costs so much, and leaves a value that may have grown on top of the stack.
    #[inline(always)]
    pub(super) fn making(&mut self, fuel: u64, next: Kept) -> Kept {
        self.fuel.burn(fuel);
        self.is_making = true;
        next
    }

    #[inline(always)]
    pub(super) fn made(&mut self, made: &Value) {
        if !matches!(made, Value::Int(number) if number.to_i64().is_some()) {
            self.within_limits(made);
        }
    }

    fn within_limits(&mut self, made: &Value) {
        self.fuel.burn(weight(made));
        let string = |length: usize| (length, limits::STRING_BYTES, "the length of a string");
        let collection = |length: usize| (length, limits::COLLECTION_LENGTH, "the length of a collection");
        let (size, limit, what) = match made {
            Value::Int(number) => {
                (number.bits() as usize, limits::NUMBER_BITS as usize, "the size of a number in bits")
            }
            Value::String(text) => string(text.len()),
            Value::Bytes(bytes) => string(bytes.len()),
            Value::List(list) => collection(list.len()),
            Value::Set(set) => collection(set.len()),
            Value::Map(map) => collection(map.len()),
            _ => return,
        };
        if size > limit {
            self.passing(what, limit);
        }
    }

    fn passing(&mut self, what: &str, limit: usize) -> Kept {
        self.halt(Halt::Refused(Refusal::Error(limits::passed(what, limit))))
    }

    /// Refuses before the work, since the parts may be one long string many times over.
    pub(super) fn joining(&mut self, parts: &List) -> Option<Kept> {
        self.fuel.burn(parts.len() as u64 / 2);
        let length = parts.iter().map(|part| part.octets().len()).sum::<usize>();
        (length > limits::STRING_BYTES).then(|| self.passing("the length of a string", limits::STRING_BYTES))
    }

    /// Only a call can make the machine deeper than its program is.
    #[inline]
    pub(super) fn entering(&mut self, stack: Pile, next: Kept) -> Kept {
        if self.pending.len().max(stack.kept.len()) > limits::COLLECTION_LENGTH {
            return self.passing("the depth of the stack, or of the sequences in progress,", limits::COLLECTION_LENGTH);
        }
        next
    }

    pub(super) fn pack(&mut self, value: &Value) -> Vec<u8> {
        let mut writer = Writer::new(Spelling::Optimized);
        let unknown = || Refusal::Unsupported("packing a lambda with a primitive that has no binary form".to_owned());
        let packed = writer.value(value).and_then(|written| pack(&written).ok_or_else(unknown));
        self.fuel.burn(4 * writer.size);
        packed.unwrap_or_else(|refusal| {
            self.halt(Halt::Refused(refusal));
            Vec::new()
        })
    }

    /// Typing the data is paid for from the fuel.
    pub(super) fn unpack(&mut self, bytes: &[u8], ty: &Type) -> Option<Value> {
        if self.paying(16 + 2 * bytes.len() as u64).is_some() {
            return None;
        }
        let mut checker = Checker::new(Dialect::Current);
        checker.effort = self.fuel.left();
        let read = Semantics::data(&mut checker, &Node::of(&unpack(bytes)?, Span::default()), ty);
        self.paying(self.fuel.left() - checker.effort + if read.is_ok() { 0 } else { DIAGNOSTIC });
        if let Err(refusal @ (Refusal::Unsupported(_) | Refusal::Error(_))) = &read {
            self.halt(Halt::Refused(refusal.clone()));
        }
        read.ok()
    }
}
