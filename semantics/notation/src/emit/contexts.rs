//! Gives `Γ`, `Γ′` and their extensions the meaning that they have on paper.
//!
//! The checker is one mutable value. It is saved before it leaves a context that is named again later, and restored there.

use super::types::ident;
use super::writer::Writer;
use crate::heading::Part;
use crate::term::{CONTEXT, Head, Term};
use quote::quote;
use std::collections::BTreeSet;
use syn::Result;

impl Writer<'_> {
    pub fn knows_context(&self, name: &str) -> bool {
        self.scope.context.as_deref() == Some(name) || self.scope.saved.contains_key(name)
    }

    /// Saves the context, if it will be needed, since it is about to change.
    pub fn keep_context(&mut self) {
        if let Some(name) = self.scope.context.clone().filter(|name| !self.scope.saved.contains_key(name)) {
            let piece = self.number();
            if self.needed.contains(&piece) {
                let saved = ident(&format!("__saved{piece}"));
                self.push(quote!(let #saved = ::stepwright_kernel::notation::Scoped::save(&*cx);));
            }
            self.scope.saved.insert(name, piece);
        }
    }

    pub fn leave_context(&mut self) {
        self.keep_context();
        self.scope.context = None;
    }

    pub fn return_to(&mut self, name: &str) -> Result<()> {
        if self.scope.context.as_deref() == Some(name) {
            return Ok(());
        }
        let Some(&piece) = self.scope.saved.get(name).filter(|_| self.grammar.part == Part::Statics) else {
            return self.error(format!("no premise gives the context `{name}`"));
        };
        self.keep_context();
        self.needed.insert(piece);
        let saved = ident(&format!("__saved{piece}"));
        self.push(quote!(::stepwright_kernel::notation::Scoped::restore(cx, &#saved);));
        self.scope.context = Some(name.to_owned());
        Ok(())
    }

    /// Puts the checker in the context that a term stands for.
    pub fn enter(&mut self, context: &Term) -> Result<()> {
        match &context.head {
            Head::Variable(name) => self.return_to(name),
            _ => self.owned(context).map(drop),
        }
    }

    /// Names the context that the checker has just been put in.
    pub fn name_context(&mut self, pattern: &Term) -> Result<()> {
        self.scope.context = match &pattern.head {
            Head::Wildcard => None,
            Head::Variable(name) if !self.knows_context(name) => Some(name.clone()),
            _ => return self.error("a context that comes out needs a new name, such as `Γ′`, or else `_`"),
        };
        Ok(())
    }

    /// Enters the one context of a condition beforehand, since only some of the condition may be evaluated.
    pub fn enter_for(&mut self, condition: &Term) -> Result<()> {
        let contexts = Vec::from_iter(condition.walk().into_iter().filter(|term| term.kind == CONTEXT));
        let names: Option<BTreeSet<&str>> = contexts.iter().map(|context| context.variable()).collect();
        match names.map(Vec::from_iter).as_deref() {
            Some([]) => Ok(()),
            Some([name]) => self.return_to(name),
            _ => self.error("a condition speaks of one context, by its name: write `Γ′ = …` as a premise before it"),
        }
    }
}
