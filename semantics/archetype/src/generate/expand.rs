//! Expressions and instructions, from the forms of their sort.

use super::grammar::{EXPRESSION, Form, Piece, Risk};
use super::patterns::{Assignment, admits};
use super::scope::{BODY, Binding, Role, Routine, Site};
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
    /// The form is aimed at, so it goes wherever it can be typed, whatever the compiler makes of it there.
    pub aimed: bool,
    /// The piece that is to be filled with a given form, and the type of that unless it is an instruction.
    pub plant: Option<(usize, &'static Form, Option<Type>)>,
}

impl Generator<'_, '_> {
    pub(super) fn choose(&mut self, sort: &str, fits: impl Fn(&Form) -> bool) -> Option<&'static Form> {
        self.dice.steer(&self.fitting(sort, fits)).copied()
    }

    fn fitting(&self, sort: &str, fits: impl Fn(&Form) -> bool) -> Vec<(usize, &'static str, &'static Form)> {
        let later = &self.forms[self.forms.partition_point(|(_, form)| form.head.word < sort)..];
        let of_sort = &later[..later.partition_point(|(_, form)| form.head.word == sort)];
        of_sort.iter().filter(|(_, form)| fits(form)).map(|(weight, form)| (*weight, "", *form)).collect()
    }

    /// The text of a form of this sort, for these types.
    pub(super) fn expand(&mut self, sort: &str, types: &[Type]) -> Option<String> {
        self.expand_form(sort, types).map(|(_, text)| text)
    }

    fn expand_form(&mut self, sort: &str, types: &[Type]) -> Option<(&'static Form, String)> {
        let mut untried =
            self.fitting(sort, |form| !(form.is_late && self.site.initial.is_some()) && form.may_match(types));
        for _ in 0..ATTEMPTS {
            let form = *self.dice.steer(&untried)?;
            let filling = form.matched(types).map(|types| Filling { types, ..Filling::default() });
            if let Some(text) = filling.and_then(|mut filling| self.fill(form, &mut filling)) {
                return Some((form, text));
            }
            untried.retain(|(.., other)| !std::ptr::eq(*other, form));
        }
        None
    }

    /// A form that cannot be filled in leaves no declaration behind.
    pub(super) fn fill(&mut self, form: &'static Form, filling: &mut Filling) -> Option<String> {
        if self.site.in_writer && form.is_compound() && !self.dares(Risk::Miscompiled, "function.effects") {
            return None;
        }
        let before = (self.globals.len(), self.code.len(), self.library.len());
        let outer = (form.head.word == "do").then(|| (self.instruction.replace(form), self.target.clone()));
        let met = form.premises.iter().try_for_each(|premise| self.premise(premise, filling));
        let text = met.and_then(|()| self.pieces(form, 0, filling));
        if let Some(outer) = outer {
            (self.instruction, self.target) = outer;
        }
        if text.is_some() {
            self.locals.append(&mut filling.declared);
        } else {
            self.globals.truncate(before.0);
            self.code.truncate(before.1);
            self.library.truncate(before.2);
        }
        text
    }

    /// The text of a form from one of its pieces on, up to any `where`.
    fn pieces(&mut self, form: &'static Form, first: usize, filling: &mut Filling) -> Option<String> {
        let mut text = String::new();
        for (index, piece) in form.pieces.iter().enumerate().skip(first) {
            match piece {
                Piece::Text(part) => text += part,
                Piece::Name(letter) => text += &self.name(letter, filling),
                Piece::Hole(hole) => {
                    self.planted = filling.plant.take_if(|(at, ..)| *at == index).map(|(_, form, ty)| (form, ty));
                    let filled = self.hole(hole, filling);
                    self.planted = None;
                    text += &filled?;
                }
                Piece::Where { imported } => {
                    let site = Site { imported: *imported || self.site.imported, depth: 1, nesting: 0, ..BODY };
                    let site = Site { in_fault: self.site.in_fault, depth: usize::from(!self.is_aiming()), ..site };
                    // The names that the form has chosen may be bound here again, and nothing else may take them.
                    let open = std::mem::replace(&mut self.names.open, filling.names.values().cloned().collect());
                    let locals = std::mem::take(&mut self.locals);
                    let declared = self.at(site, |g| g.pieces(form, index + 1, filling).map(|text| g.declare(text)));
                    (self.names.open, self.locals) = (open, locals);
                    return declared.map(|()| text);
                }
            }
        }
        Some(text)
    }

    pub(super) fn name(&mut self, letter: &str, filling: &mut Filling) -> String {
        let name = filling.names.entry(letter.to_owned()).or_insert_with(|| match letter.as_bytes() {
            [b'A'..=b'Z'] => self.unique(&letter.to_lowercase()),
            _ => self.local_name(letter),
        });
        name.clone()
    }

    /// The form that is aimed at, if this is its hole.
    pub(super) fn sprout(&mut self) -> Option<Option<String>> {
        let (form, ty) = self.planted.take()?;
        let filling = form.matched(ty.as_slice()).map(|types| Filling { types, aimed: true, ..Filling::default() });
        let text = filling.and_then(|mut filling| self.at(self.site, |g| g.fill(form, &mut filling)));
        Some(text.map(|text| format!("({text})")))
    }

    /// An expression that has exactly this type wherever it stands, in parentheses.
    pub(super) fn expression(&mut self, ty: &Type) -> Option<String> {
        if let Some(aimed) = self.sprout() {
            return aimed;
        }
        let deeper = Site { depth: self.site.depth.saturating_sub(1), ..self.site };
        let compound = self.site.depth > 0 && self.dice.chance(65);
        let types = std::slice::from_ref(ty);
        let text = self.at(deeper, |g| {
            let formed = g.meddler(ty).or_else(|| compound.then(|| g.expand(EXPRESSION, types)).flatten());
            formed.or_else(|| g.leaf(ty))
        });
        text.map(|text| format!("({text})"))
    }

    /// Now and then, where that is a topic, a call that has an effect as well as a result.
    pub(super) fn meddler(&mut self, ty: &Type) -> Option<String> {
        let often = if self.is_about("tracing") { 40 } else { 12 * usize::from(self.is_about("effects")) };
        let meddles = self.site.in_entry && often > 0 && self.dice.chance(often);
        meddles.then(|| self.expand("meddler", std::slice::from_ref(ty)))?
    }

    /// An instruction that is likely to touch what the one around the call does: often one of the same form.
    pub(super) fn meddling(&mut self) -> Option<String> {
        // What it declares stays in scope.
        let outer = self.site;
        self.site = Site { writes: true, in_writer: true, depth: 0, ..outer };
        let same = self.instruction.filter(|_| self.dice.chance(50));
        let text = same.and_then(|form| self.fill(form, &mut Filling::default()));
        let text = text.or_else(|| self.expand("meddle", &[]));
        self.site = outer;
        text
    }

    fn leaf(&mut self, ty: &Type) -> Option<String> {
        let (named, formed) = (self.dice.chance(75), self.dice.chance(50));
        let form = |g: &mut Self| g.expand("leaf", std::slice::from_ref(ty));
        (named.then(|| self.read_or_part(ty)).flatten())
            .or_else(|| formed.then(|| form(self)).flatten())
            .or_else(|| self.literal(ty))
            .or_else(|| form(self))
    }

    /// A name, or a field or a dimension of one.
    fn read_or_part(&mut self, ty: &Type) -> Option<String> {
        let has_one = |binding: &Binding| match &binding.ty {
            Type::Tuple(parts) => parts.contains(ty),
            Type::Record(record) => record.fields.iter().any(|field| field.ty == *ty),
            _ => false,
        };
        let Some(found) = self.binding(|binding| binding.ty == *ty || has_one(binding)) else {
            // What is aimed at should not be all literals, which the compiler may work out itself.
            return (self.is_aiming() && admits('O', ty)).then(|| self.store(ty))?;
        };
        self.read(|binding| binding.name == found.name)?;
        if found.ty == *ty {
            return Some(found.name);
        }
        let parts = Vec::from_iter(found.parts().filter(|(_, part)| part == ty));
        self.dice.pick(&parts).map(|(part, _)| part.clone())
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
        let (form, mut filling) = (self.choose(EXPRESSION, |form| !form.rules.is_empty())?, Filling::default());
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
        let fault = self.at(Site { in_fault: true, ..self.site }, |g| g.expand_form(sort, &[]));
        self.fault = fault.map(|(form, text)| (form, format!("{text}{separator} ")));
        self.fault_wait = wait.filter(|_| self.fault.is_none());
        self.fault.as_ref().map_or("", |_| FAULT_PLACE).to_owned()
    }
}
