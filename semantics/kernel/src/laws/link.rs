//! The check of one link of a chain. It trusts nothing that the search found.

use super::graph::Edit;
use super::law::Instance;
use super::rewrite::variable;
use super::{Law, Step, Term, Theory};
use crate::{Program, Refusal};
use std::collections::BTreeMap;

/// A program on its way along a chain.
#[derive(Clone)]
pub(super) struct Draft<'d> {
    pub theory: &'d dyn Theory,
    /// The program that the chain starts from. It lends its imports and its edition.
    start: &'d Program,
    pub term: Term,
    links: Vec<(&'static str, Term)>,
}

impl<'d> Draft<'d> {
    /// `None` if the term does not print as the program, so that what holds of one need not hold of the other.
    pub fn new(theory: &'d dyn Theory, start: &'d Program, term: Term) -> Option<Draft<'d>> {
        let draft = Draft { theory, start, term, links: Vec::new() };
        (draft.print(&draft.term).ok()? == theory.language().reprint(start).ok()?).then_some(draft)
    }

    pub fn program(&self, term: &Term) -> Program {
        let mut source = String::new();
        term.write(self.theory.sequence_marks(), &mut source);
        Program { source, ..self.start.clone() }
    }

    pub fn print(&self, term: &Term) -> Result<String, Refusal> {
        self.theory.language().reprint(&self.program(term))
    }

    /// The term with its types and locals, if it is accepted and reads back as itself.
    pub fn judge(&self, term: &Term) -> Option<Term> {
        term.annotated(&self.theory.read(&self.program(term)).ok()?)
    }

    pub fn laws(&self) -> Vec<&'static str> {
        self.links.iter().map(|(law, _)| *law).collect()
    }

    pub fn steps(&self) -> Result<Vec<Step>, Refusal> {
        self.links.iter().map(|(law, term)| Ok(Step { law, source: self.print(term)? })).collect()
    }

    /// Nests a sequence in another way.
    pub fn regroup(&mut self, path: &[usize], part: Term) -> Option<()> {
        self.term = self.term.with_part(path, part.annotated(self.term.at(path)?)?);
        Some(())
    }

    /// Makes an edit to the part at `site`, if it is a sound use of its law.
    pub fn edit(&mut self, site: &[usize], edit: &Edit) -> Option<()> {
        let path = [site, &edit.path].concat();
        self.term.at(&path)?.same_tree(&edit.before).then_some(())?;
        let Some(law) = edit.law else { return self.regroup(&path, edit.after.clone()) };
        let next = self.judge(&self.term.with_part(&path, edit.after.clone()))?;
        let is_use = |a, b| instance(self.theory, law, a, b, &path).is_some_and(|it| law.unmet(&it).next().is_none());
        (is_use(&self.term, &next) || is_use(&next, &self.term)).then(|| self.link(law.id, next))
    }

    /// Goes on to a term that differs only in the names of its locals.
    pub fn rename(&mut self, renamed: &Term) -> Option<()> {
        let next = self.judge(renamed)?;
        let mut locals = Locals::default();
        let mut alike = |a: &Term, b: &Term| (a.local.is_some() || a.template == b.template) && locals.pair(a, b);
        self.term.agrees(&next, &mut alike).then(|| self.link(Step::RENAMING, next))
    }

    /// A link that comes back to an earlier program takes back the links since then.
    fn link(&mut self, law: &'static str, next: Term) {
        match self.links.iter().position(|(_, earlier)| earlier.same_text(&next)) {
            Some(earlier) => self.links.truncate(earlier + 1),
            None if self.term.same_text(&next) => {}
            None => self.links.push((law, next.clone())),
        }
        self.term = next;
    }
}

/// What the variables of a law stand for, if two judged programs have its left and its right side at `path`.
///
/// All around that place, and in all that a variable stands for, each part must keep its type and each name its
/// declaration. That is what makes a law's own locals fresh, and rules out capture.
pub(super) fn instance(theory: &dyn Theory, law: &Law, left: &Term, right: &Term, path: &[usize]) -> Option<Instance> {
    let side = |text, program: &Term| {
        let mut instance = Instance::new();
        let is_local = |instance: &Instance, name: &&str| instance.get(*name).is_none_or(|part| part.local.is_some());
        bind(&theory.fragment(text).ok()?, program.at(path)?, &mut instance)?;
        law.fresh.iter().all(|name| is_local(&instance, name)).then_some(instance)
    };
    let (mut ours, theirs) = (side(law.left, left)?, side(law.right, right)?);
    let around = |program: &Term| Some(program.with_part(path, Term::leaf('_').typed(program.at(path)?.ty.as_ref())));
    let mut locals = Locals::default();
    let mut same = |a: &Term, b: &Term| a.agrees(b, &mut |a, b| a.template == b.template && locals.pair(a, b));
    let shared = ours.iter().all(|(name, part)| theirs.get(name).is_none_or(|other| same(part, other)));
    (shared && same(&around(left)?, &around(right)?)).then_some(())?;
    ours.extend(theirs);
    Some(ours)
}

fn bind(pattern: &Term, term: &Term, instance: &mut Instance) -> Option<()> {
    let Some(name) = variable(pattern) else {
        let alike = pattern.template == term.template && pattern.children.len() == term.children.len();
        (alike && term.local.is_none()).then_some(())?;
        return pattern.children.iter().zip(&*term.children).try_for_each(|(part, child)| bind(part, child, instance));
    };
    let first = instance.entry(name.to_owned()).or_insert_with(|| term.clone());
    first.agrees(term, &mut |a, b| (&a.template, &a.ty, a.local) == (&b.template, &b.ty, b.local)).then_some(())
}

/// Pairs the locals of one program with those of another, one to one.
#[derive(Default)]
struct Locals {
    forward: BTreeMap<usize, usize>,
    backward: BTreeMap<usize, usize>,
}

impl Locals {
    /// Whether two nodes have one type, and are both no local or can be the same one.
    fn pair(&mut self, a: &Term, b: &Term) -> bool {
        a.ty == b.ty
            && match (a.local, b.local) {
                (Some(a), Some(b)) => {
                    *self.forward.entry(a).or_insert(b) == b && *self.backward.entry(b).or_insert(a) == a
                }
                (a, b) => a == b,
            }
    }
}
