//! The `output` of a unit test, and whether a run meets it.

use super::unit_test::malformed;
use crate::data::{Spelling, Type, Value};
use crate::dynamics::Halt;
use crate::statics::Checker;
use crate::syntax::{Head, Node, Prim};
use std::fmt;
use stepwright_kernel::Refusal;
use stepwright_kernel::limits::with_stack;
use stepwright_kernel::notation::Printer;
use stepwright_tezos::{Identity, Micheline, read_timestamp};

/// What became of a test's code.
pub(super) enum Ending {
    /// With its top first.
    Left(Vec<(Type, Value)>),
    Halted(Halt),
    Static(String),
}

/// An `output` of one of the shapes that there are.
pub(super) struct Expectation(Node);

fn is_wildcard(node: &Node) -> bool {
    node.word() == Some("_")
}

/// Whether it is `_` alone, which stands for anything.
fn is_anything(node: &Node) -> bool {
    is_wildcard(node) && node.arguments().is_empty()
}

/// Its arguments, if it has this name or a wildcard for one.
fn applying<'a>(node: &'a Node, name: &str) -> Option<&'a [Node]> {
    (is_wildcard(node) || node.word() == Some(name)).then(|| node.arguments())
}

impl Expectation {
    pub fn read(output: &Node) -> Result<Expectation, Refusal> {
        let is_element = |it: &&Node| is_anything(it) || applying(it, "Stack_elt").is_some_and(|it| it.len() == 2);
        match (output.word(), output.arguments()) {
            (_, members)
                if output.is_sequence()
                    && let Some(member) = members.iter().find(|it| !is_element(it)) =>
            {
                malformed(member, "expected `Stack_elt TYPE VALUE`, or `_`")
            }
            (Some("Failed" | "StaticError"), [_])
            | (Some("Overflow" | "MutezUnderflow" | "Gas_exhaustion"), [])
            | (Some("_"), [] | [_]) => Ok(Expectation(output.clone())),
            _ if output.is_sequence() => Ok(Expectation(output.clone())),
            _ => malformed(
                output,
                "expected a stack, `(Failed VALUE)`, `(StaticError _)`, `Overflow`, `MutezUnderflow`, \
                 `Gas_exhaustion` or `_`",
            ),
        }
    }

    pub fn is_static(&self) -> bool {
        self.0.word() == Some("StaticError")
    }

    pub fn is_met_by(&self, ending: &Ending, checker: Checker) -> Result<bool, Refusal> {
        let output = &self.0;
        let expects_exhaustion = output.word() == Some("Gas_exhaustion");
        let mut matcher = Matcher { checker, has_wildcards: output.find(&is_wildcard).is_some() };
        Ok(match ending {
            Ending::Halted(Halt::OutOfFuel) => expects_exhaustion,
            Ending::Left(_) | Ending::Halted(_) if expects_exhaustion => {
                return Err(Refusal::Unsupported(
                    "gas: the code ends within its fuel, but may not on the chain".to_owned(),
                ));
            }
            _ if is_anything(output) => true,
            // The description of a static error is unspecified.
            Ending::Static(_) => applying(output, "StaticError").is_some(),
            Ending::Halted(Halt::Failed(value, ty)) if let Some([expected]) = applying(output, "Failed") => {
                matcher.value(expected, ty, value)?
            }
            Ending::Halted(Halt::Overflow) => output.word() == Some("Overflow"),
            Ending::Halted(Halt::Underflow) => output.word() == Some("MutezUnderflow"),
            Ending::Left(stack) if output.is_sequence() && output.arguments().len() == stack.len() => {
                let mut each = output.arguments().iter().zip(stack);
                each.try_fold(true, |all, (expected, (ty, value))| match expected.arguments() {
                    [written, expected] if all && is_written_as(written, &ty.written()) => {
                        matcher.value(expected, ty, value)
                    }
                    parts => Ok(all && parts.is_empty()),
                })?
            }
            _ => false,
        })
    }
}

struct Matcher {
    checker: Checker,
    has_wildcards: bool,
}

impl Matcher {
    /// An output is read at its type, and so may have any spelling. One with wildcards or operations cannot be read,
    /// and is compared with the readable spelling.
    fn value(&mut self, expected: &Node, ty: &Type, value: &Value) -> Result<bool, Refusal> {
        if is_anything(expected) {
            return Ok(true);
        }
        let is_plain = !ty.has(Prim::operation) && expected.find(&is_wildcard).is_none();
        let is_optimized = expected.find(&|it| matches!(it.parts().0, Head::Bytes(_))).is_some();
        if !is_plain || (self.has_wildcards && is_optimized) {
            return Ok(is_written_as(expected, &value.written(Spelling::Readable)?));
        }
        match self.checker.data(expected, ty) {
            Ok(expected) => Ok(expected.written(Spelling::Optimized)? == value.written(Spelling::Optimized)?),
            Err(Refusal::Rejected(_)) => Ok(false),
            Err(refusal) => Err(refusal),
        }
    }
}

/// Whether a pattern matches a value or a type, which has two components in each pair and numbers for timestamps.
fn is_written_as(pattern: &Node, found: &Micheline) -> bool {
    with_stack(|| match (pattern.parts(), found) {
        _ if is_anything(pattern) => true,
        ((Head::Int(expected), _), Micheline::Int(number)) => expected == number,
        ((Head::String(expected), _), Micheline::Int(seconds)) => read_timestamp(expected).as_ref() == Some(seconds),
        ((Head::String(expected), _), Micheline::String(text)) => {
            let signature = |text| Identity::Signature.decode(text);
            **expected == *text || signature(expected).is_some_and(|it| Some(it) == signature(text))
        }
        ((Head::Bytes(expected), _), Micheline::Bytes(bytes)) => **expected == *bytes,
        ((Head::Seq, patterns), Micheline::Seq(items)) => are_written_as(patterns, items, ""),
        (_, Micheline::Prim { name, args, annots }) if let Some(patterns) = applying(pattern, name) => {
            (name != "Emit" || pattern.annotations() == annots) && are_written_as(patterns, args, name)
        }
        _ => false,
    })
}

/// Under `Pair` and `pair`, either side may write a right comb flat.
fn are_written_as(patterns: &[Node], found: &[Micheline], name: &str) -> bool {
    let is_comb = name.eq_ignore_ascii_case("pair");
    match (patterns, found) {
        ([first, rest @ ..], [head, tail]) if is_comb && rest.len() > 1 => {
            let inner = tail.as_prim().filter(|(inner, _)| *inner == name);
            is_written_as(first, head) && inner.is_some_and(|(_, tail)| with_stack(|| are_written_as(rest, tail, name)))
        }
        ([first, last], [head, rest @ ..]) if is_comb && rest.len() > 1 => {
            is_written_as(first, head) && is_written_as(last, &Micheline::prim(name, rest.to_vec()))
        }
        _ => patterns.len() == found.len() && patterns.iter().zip(found).all(|(it, found)| is_written_as(it, found)),
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Printer::show(|out| match self {
            Ending::Left(stack) if stack.is_empty() => out.write("the code leaves {}"),
            Ending::Left(stack) => {
                out.write("the code leaves { ");
                out.each(stack, " ; ", |out, (ty, value)| out.write(format_args!("Stack_elt {ty:#} {value:#}")));
                out.write(" }");
            }
            Ending::Halted(Halt::Failed(value, _)) => out.write(format_args!("the code fails with {value}")),
            Ending::Halted(Halt::Overflow) => out.write("the code overflows"),
            Ending::Halted(Halt::Underflow) => out.write("an amount underflows"),
            Ending::Halted(_) => out.write("the fuel runs out"),
            Ending::Static(why) => out.write(format_args!("there is a static error: {why}")),
        }))
    }
}
