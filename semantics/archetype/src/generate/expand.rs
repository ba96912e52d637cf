//! Expressions and instructions, from the forms of their sort.

use super::grammar::{EXPRESSION, Form, Piece, Risk};
use super::patterns::Assignment;
use super::scope::{Binding, Role, Routine, Site};
use super::{FAULT_PLACE, Generator};
use crate::statics::ty::Type;
use std::collections::BTreeMap;

/// How many forms are tried for one hole.
const ATTEMPTS: usize = 6;

/// What has been settled while one form is filled in.
#[derive(Default)]
pub(super) struct Filling {
    pub types: Assignment,
    pub names: BTreeMap<String, String>,
    /// The routine that a premise chose.
    pub callee: Option<Routine>,
    /// In scope in the next `in`, `block` or `closed`.
    pub binders: Vec<Binding>,
    /// In scope after the form.
    pub declared: Vec<Binding>,
}

impl Generator<'_> {
    pub(super) fn choose(&mut self, fits: impl Fn(&Form) -> bool) -> Option<&'static Form> {
        let fitting = self.forms.iter().filter(|(_, form)| fits(form)).map(|(weight, form)| (*weight, "", *form));
        self.dice.steer(&fitting.collect::<Vec<_>>()).copied()
    }

    /// The text of a form of this sort, for these types.
    pub(super) fn expand(&mut self, sort: &str, types: &[Type]) -> Option<String> {
        self.expand_form(sort, types).map(|(_, text)| text)
    }

    fn expand_form(&mut self, sort: &str, types: &[Type]) -> Option<(&'static Form, String)> {
        let matched = |form: &Form| {
            let mut assignment = Assignment::new();
            let mut pairs = form.head.arguments.iter().zip(types);
            pairs.all(|(pattern, ty)| pattern.unify(ty, &mut assignment)).then_some(assignment)
        };
        let mut failed: Vec<&Form> = Vec::new();
        while failed.len() < ATTEMPTS {
            let untried = |form: &Form| failed.iter().all(|other| !std::ptr::eq(*other, form));
            let form = self.choose(|form| form.head.word == sort && untried(form) && matched(form).is_some())?;
            match self.fill(form, &mut Filling { types: matched(form)?, ..Filling::default() }) {
                Some(text) => return Some((form, text)),
                None => failed.push(form),
            }
        }
        None
    }

    /// A form that cannot be filled in leaves no declaration behind.
    fn fill(&mut self, form: &Form, filling: &mut Filling) -> Option<String> {
        if self.site.in_writer && form.is_compound() && !self.dares(Risk::Miscompiled, "function.effects") {
            return None;
        }
        let globals = self.globals.len();
        let text = form.premises.iter().try_for_each(|premise| self.premise(premise, filling)).and_then(|()| {
            let pieces = form.pieces.iter().map(|piece| match piece {
                Piece::Text(text) => Some((*text).to_owned()),
                Piece::Name(letter) => Some(self.name(letter, filling)),
                Piece::Hole(hole) => self.hole(hole, filling),
            });
            pieces.collect()
        });
        match text {
            Some(_) => self.locals.append(&mut filling.declared),
            None => self.globals.truncate(globals),
        }
        text
    }

    pub(super) fn name(&mut self, letter: &str, filling: &mut Filling) -> String {
        filling.names.entry(letter.to_owned()).or_insert_with(|| self.fresh(letter)).clone()
    }

    /// An expression that has exactly this type wherever it stands, in parentheses.
    pub(super) fn expression(&mut self, ty: &Type) -> Option<String> {
        let deeper = Site { depth: self.site.depth.saturating_sub(1), ..self.site };
        let compound = self.site.depth > 0 && self.dice.chance(65);
        let types = std::slice::from_ref(ty);
        let text = self.at(deeper, |g| compound.then(|| g.expand(EXPRESSION, types)).flatten().or_else(|| g.leaf(ty)));
        text.map(|text| format!("({text})"))
    }

    fn leaf(&mut self, ty: &Type) -> Option<String> {
        let (named, formed) = (self.dice.chance(75), self.dice.chance(50));
        let form = |g: &mut Self| g.expand("leaf", std::slice::from_ref(ty));
        (named.then(|| self.read(|binding| binding.ty == *ty)).flatten())
            .or_else(|| formed.then(|| form(self)).flatten())
            .or_else(|| self.literal(ty))
            .or_else(|| form(self))
    }

    /// One whose size does not depend on what has run so far, for the second operand of what multiplies sizes.
    pub(super) fn steady(&mut self, ty: &Type) -> Option<String> {
        let named = self.dice.chance(60);
        let name = self.read(|b| named && b.ty == *ty && matches!(b.role, Role::Steady | Role::Inlined));
        name.or_else(|| self.literal(ty).map(|literal| format!("({literal})")))
    }

    /// One that converts to this type, for a place that expects it.
    pub(super) fn given(&mut self, ty: &Type) -> Option<String> {
        self.expand("given", std::slice::from_ref(ty)).map(|text| format!("({text})"))
    }

    /// Stores the value of any form of expression, so that each is met whatever types the contract has.
    pub(super) fn showcase(&mut self) -> Option<String> {
        let is_specific = |form: &Form| form.head.word == EXPRESSION && !form.rules.is_empty();
        let (form, mut filling) = (self.choose(is_specific)?, Filling::default());
        let result = form.head.arguments.first()?;
        if form.premises.is_empty() {
            self.resolve(result, &mut filling.types)?;
        }
        let value = self.at(Site { depth: 1, ..self.site }, |g| g.fill(form, &mut filling))?;
        Some(format!("{} := ({value})", self.keeper(&result.instance(&filling.types)?)?))
    }

    /// Instructions in a scope of their own, and then what `last` makes.
    pub(super) fn block(&mut self, count: [usize; 2], last: impl FnOnce(&mut Self) -> Option<String>) -> String {
        self.at(self.site, |g| {
            let first = g.locals.len();
            let mut lines = g.several(count, |g| Some(g.fault_if_due() + &g.expand("do", &[])?));
            let last = last(g);
            // What nothing reads goes to the storage, so that a wrong step shows.
            for local in g.locals[first..].to_vec().iter().filter(|local| !local.read) {
                let keeper = g.site.writes.then(|| g.keeper(&local.ty)).flatten();
                lines.extend(keeper.map(|keeper| format!("{keeper} := {}", local.name)));
            }
            lines.extend(last);
            if lines.is_empty() { "()".to_owned() } else { lines.join("; ") }
        })
    }

    fn fault_if_due(&mut self) -> String {
        self.fault_wait = self.fault_wait.map(|wait| wait.saturating_sub(1));
        if self.fault_wait == Some(0) { self.place_fault("fault", ";") } else { String::new() }
    }

    /// Makes the fault from a form of this sort, and gives the mark of its place.
    pub(super) fn place_fault(&mut self, sort: &str, separator: &str) -> String {
        let wait = self.fault_wait.take();
        self.fault = self.expand_form(sort, &[]).map(|(form, text)| (form, format!("{text}{separator} ")));
        self.fault_wait = wait.filter(|_| self.fault.is_none());
        self.fault.as_ref().map_or("", |_| FAULT_PLACE).to_owned()
    }
}
