//! Puts the value of a local in the place of each of its uses.

use super::code::{Code, Kind, Local};
use super::footprint::Footprint;
use super::{Condition, Unmet};
use std::collections::HashMap;
use stepwright_kernel::limits::with_stack;

/// A walk through the scope of a local, in the order of evaluation.
struct Substitution<'s> {
    local: Local,
    value: &'s Code,
    does: Footprint,
    /// What may have been done since the declaration.
    between: Footprint,
    uses: usize,
    unmet: &'s mut Unmet,
}

/// Takes out the item of a sequence that declares one local.
pub(super) fn inline(items: &mut Vec<Code>, declaration: usize, unmet: &mut Unmet) {
    let Code { locals, operands, .. } = items.remove(declaration);
    let (local, value) = (locals[0], &operands[0]);
    let mut walk =
        Substitution { local, value, does: value.footprint(), between: Footprint::default(), uses: 0, unmet };
    items[declaration..].iter_mut().for_each(|item| walk.visit(item, true));
    walk.unmet.require(Condition::Reached, walk.uses > 0 || walk.does.is_pure());
}

impl Substitution<'_> {
    /// The code is `certain` if it runs exactly once, unless something fails or returns before it.
    fn visit(&mut self, code: &mut Code, certain: bool) {
        if !code.nodes().any(|node| node.locals.contains(&self.local)) {
            return self.between.add(code.footprint());
        }
        if code.kind == Kind::Read {
            *code = self.value.clone();
            return self.used(certain);
        }
        self.unmet.require(Condition::NeverAssigned, !code.locals.contains(&self.local));
        code.operands.iter_mut().rev().for_each(|operand| with_stack(|| self.visit(operand, certain)));
        if code.kind == Kind::Loop {
            self.between.add(code.footprint());
        }
        let certain = certain && matches!(code.kind, Kind::Sequence | Kind::Scope);
        let (before, mut other_branches) = (self.between.clone(), Footprint::default());
        for part in &mut code.parts {
            with_stack(|| self.visit(part, certain));
            if code.kind == Kind::Branch {
                other_branches.add(std::mem::replace(&mut self.between, before.clone()));
            }
        }
        self.between.add(other_branches);
        self.between.add(code.own_footprint());
    }

    fn used(&mut self, certain: bool) {
        let Substitution { does, between, unmet, .. } = self;
        unmet.require(Condition::Undisturbed, !between.disturbs(does));
        if self.uses > 0 {
            unmet.require(Condition::Once, does.writes.is_empty());
        } else if !does.is_pure() {
            unmet.require(Condition::Reached, certain && !between.returns);
            unmet.require(Condition::InTurn, between.disturbs(does) || does.is_disjoint(between));
            unmet.require(Condition::InTurn, does.fails_like(between));
        }
        self.uses += 1;
    }
}

/// The checker gives an operand a temporary only if it is not plain data, to evaluate it first. Where that order
/// cannot matter, this takes the temporary out of canonical code.
pub(super) fn without_temporaries(code: Code) -> Code {
    let mut mentions = HashMap::<usize, usize>::new();
    code.nodes().flat_map(|node| &node.locals).for_each(|local| *mentions.entry(local.number).or_default() += 1);
    let is_temporary = |bind: &Code| {
        bind.kind == Kind::Bind
            && matches!(bind.locals[..], [only] if only.declared.is_none() && mentions[&only.number] == 2)
    };
    code.mapped(&mut |mut code| {
        if code.kind != Kind::Sequence || !is_temporary(&code.parts[code.parts.len() - 2]) {
            return code;
        }
        let start = code.parts.len() - 2;
        let (mut last, mut unmet) = (code.parts[start..].to_vec(), Unmet::default());
        inline(&mut last, 0, &mut unmet);
        if unmet.0.is_empty() {
            code.parts.splice(start.., last);
        }
        Code::sequence(code.parts, &code.origin)
    })
}
