//! Puts the body of a function in the place of a call.

use super::code::{Code, Kind, footprint_of};
use super::{Condition, Inlining, Landing, Unmet, locals};
use stepwright_kernel::limits::with_stack;

pub(super) struct Expansion<'e> {
    pub inlining: &'e Inlining,
    pub unmet: &'e mut Unmet,
    /// A function that is called twice is in the tree twice, with each call that it makes.
    pub calls: usize,
}

impl Expansion<'_> {
    fn is_the_call(&self, code: &Code) -> bool {
        code.kind == Kind::Call && code.origin.span == self.inlining.call
    }

    /// The code with the call expanded, and the instructions that must run before it.
    pub fn expand(&mut self, mut code: Code) -> Option<(Vec<Code>, Code)> {
        let origin = code.origin.clone();
        if self.is_the_call(&code) {
            let mut items = self.body(code, &|result| result)?;
            return match self.inlining.landing {
                Landing::Before => items.pop().map(|result| (items, result)),
                Landing::InPlace => Some((Vec::new(), Code::sequence(items, &origin))),
                Landing::Around => None,
            };
        }
        if self.inlining.landing == Landing::Around
            && matches!(&code.operands[..], [only] if self.is_the_call(only))
            && code.kind != Kind::Bind
            && code.parts.is_empty()
        {
            let call = code.operands.pop()?;
            let items = self.body(call, &|result| Code { operands: vec![result], ..code.clone() })?;
            return Some((Vec::new(), Code::sequence(items, &origin)));
        }
        let (mut first, mut evaluated) = (Vec::new(), Vec::new());
        for operand in std::mem::take(&mut code.operands).into_iter().rev() {
            let (lifted, operand) = with_stack(|| self.expand(operand))?;
            if !lifted.is_empty() {
                let (does, passed) = (footprint_of(&lifted), footprint_of(&evaluated));
                self.unmet.require(Condition::InTurn, does.is_disjoint(&passed) && does.fails_like(&passed));
            }
            first.extend(lifted);
            evaluated.push(operand);
        }
        code.operands.extend(evaluated.into_iter().rev());
        for part in std::mem::take(&mut code.parts) {
            let (lifted, part) = with_stack(|| self.expand(part))?;
            let origin = part.origin.clone();
            code.parts.push(if lifted.is_empty() {
                part
            } else {
                Code::sequence(lifted.into_iter().chain([part]), &origin)
            });
        }
        Some((first, code))
    }

    /// Binds the arguments from the right, and then runs the body, which gives each result to `deliver`.
    fn body(&mut self, mut call: Code, deliver: &dyn Fn(Code) -> Code) -> Option<Vec<Code>> {
        self.calls += 1;
        let Code { locals: names, mut parts, .. } = call.parts.pop()?;
        let count = Some(names.len()).filter(|count| *count == call.operands.len())?;
        let bind =
            |(name, value)| Code { locals: vec![name], operands: vec![value], ..Code::new(Kind::Bind, &call.origin) };
        let mut items = Vec::from_iter(names.into_iter().zip(call.operands).rev().map(bind));
        items.extend(delivering(parts.pop()?, deliver)?.items());
        for position in (0..count).filter(|position| self.inlining.in_place.contains(position)) {
            locals::inline(&mut items, count - 1 - position, self.unmet);
        }
        Some(items)
    }
}

/// The body of a function with no `return`, if each comes last once the rest has been moved into the branches.
fn delivering(mut body: Code, deliver: &dyn Fn(Code) -> Code) -> Option<Code> {
    let returns = |code: &Code| code.footprint().returns;
    match body.kind {
        _ if !returns(&body) => Some(body),
        Kind::Return => body.operands.pop().map(deliver),
        Kind::Branch | Kind::Scope => {
            let parts =
                std::mem::take(&mut body.parts).into_iter().map(|part| with_stack(|| delivering(part, deliver)));
            Some(Code { parts: parts.collect::<Option<_>>()?, ..body })
        }
        Kind::Sequence => {
            let rest = body.parts.split_off(body.parts.iter().position(returns)? + 1);
            let last = followed_by(body.parts.pop()?, &rest)?;
            body.parts.push(with_stack(|| delivering(last, deliver))?);
            Some(Code::sequence(body.parts, &body.origin))
        }
        _ => None,
    }
}

/// A choice, with the rest of its sequence in the one branch that goes on to it.
fn followed_by(mut choice: Code, rest: &[Code]) -> Option<Code> {
    if rest.is_empty() {
        return Some(choice);
    }
    let mut open = choice.parts.iter_mut().filter(|branch| !leaves(branch));
    let branch = open.next().filter(|_| choice.kind == Kind::Branch && open.next().is_none())?;
    let branch = if branch.kind == Kind::Scope { &mut branch.parts[0] } else { branch };
    *branch = Code::sequence([branch.clone()].into_iter().chain(rest.to_vec()), &branch.origin);
    Some(choice)
}

/// No path reaches its end.
fn leaves(code: &Code) -> bool {
    with_stack(|| match code.kind {
        Kind::Return | Kind::Fail => true,
        Kind::Sequence | Kind::Scope => code.parts.iter().any(leaves),
        Kind::Branch => code.parts.iter().all(leaves),
        _ => false,
    })
}
