//! Code that goes on only if a condition holds.

use super::writer::Writer;
use crate::term::{CONTEXT, Head, Term};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

impl Writer<'_> {
    /// What its equations find stays in scope.
    pub fn require(&mut self, condition: &Term) -> Result<()> {
        let holds = match (&condition.head, &condition.parts[..]) {
            (Head::And, [first, second]) => return self.require(first).and_then(|()| self.require(second)),
            (Head::Equal, [left, right]) => return self.equate(left, right),
            (Head::ForEach(binders), [body]) => return self.each(binders, |writer, _| writer.require(body)),
            (Head::ForSome(binders), [body]) => self.attempt(|writer, found| {
                writer.each(binders, |writer, next| {
                    writer.fail = next;
                    writer.require(body).map(|()| writer.push(quote!(#found;)))
                })?;
                writer.or_fail(quote!(true), quote!(false));
                Ok(())
            })?,
            (Head::Not, [inner]) => self.truth(inner).map(|holds| quote!(!#holds))?,
            (Head::Or, [first, second]) => {
                let (first, second) = (self.truth(first)?, self.truth(second)?);
                quote!(#first || #second)
            }
            (Head::Among, [value, patterns]) if patterns.head == Head::Sequence && !patterns.parts.is_empty() => {
                let held = self.held(value)?;
                let each = patterns
                    .parts
                    .iter()
                    .map(|pattern| self.attempt(|writer, _| writer.match_held(pattern, held.clone())));
                let each = each.collect::<Result<Vec<_>>>()?;
                quote!(#(#each)||*)
            }
            (Head::Among, _) => return self.error("between braces stand patterns: for a sequence, write `x ∈ x*`"),
            (Head::Member, [value, sequence]) => {
                let (member, value, sequence) =
                    (self.grammar.member(value.kind, &quote!(__it)), self.held(value)?, self.held(sequence)?);
                quote!((#sequence).iter().any(|__it| (#member) == (#value)))
            }
            (Head::Compare(sign), [left, right]) => {
                let (left, sign, right) = (self.held(left)?, sign.parse::<TokenStream>()?, self.held(right)?);
                quote!((#left) #sign (#right))
            }
            (Head::Apply(symbol), _) => self.apply(&self.grammar.symbols[*symbol], condition)?,
            (Head::Variable(_), _) => self.held(condition)?,
            _ => return self.error("this is not a condition"),
        };
        self.or_fail(quote!(true), holds);
        Ok(())
    }

    /// An expression for whether the condition holds. It does not if a function in it is undefined.
    pub fn truth(&mut self, condition: &Term) -> Result<TokenStream> {
        self.attempt(|writer, _| writer.require(condition))
    }

    /// An expression for whether some code gets to its end. The code is told how to succeed early.
    fn attempt(&mut self, write: impl FnOnce(&mut Self, TokenStream) -> Result<()>) -> Result<TokenStream> {
        let label = self.label();
        let (code, _) = self.nested(|writer| {
            writer.fail = quote!(break #label false);
            write(writer, quote!(break #label true))
        })?;
        Ok(quote!((#label: { #code true })))
    }

    /// One side is computed, and the other matched against it.
    fn equate(&mut self, left: &Term, right: &Term) -> Result<()> {
        if left.kind == CONTEXT {
            return self.enter(right).map(|()| self.keep_context()).and_then(|()| self.name_context(left));
        }
        let right_is_pattern =
            self.is_closed(left) && (!self.is_closed(right) || (self.is_pattern(right) && !self.is_pattern(left)));
        let (pattern, value) = if right_is_pattern { (right, left) } else { (left, right) };
        if let Head::Variable(_) | Head::Nth = value.head {
            // What is found borrows from these, so they can no longer be moved.
            for name in value.walk().into_iter().filter_map(Term::variable) {
                self.scope.variables.entry(name.to_owned()).and_modify(|bound| bound.owner = None);
            }
            return self.held(value).and_then(|held| self.match_held(pattern, held));
        }
        self.owned(value).and_then(|owner| self.match_owned(pattern, owner))
    }
}
