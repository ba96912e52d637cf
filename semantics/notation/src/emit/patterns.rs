//! Code that takes a value apart.

use super::types::{self, none, some};
use super::values::literal;
use super::writer::Writer;
use crate::grammar::Symbol;
use crate::heading::{Matching, Role};
use crate::term::{Head, Shape, Term};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

impl Writer<'_> {
    /// Whether the term's outermost form can take a value apart.
    pub fn is_pattern(&self, term: &Term) -> bool {
        match &term.head {
            Head::Apply(symbol) | Head::Literal(symbol, _) => matching(&self.grammar.symbols[*symbol]).is_some(),
            Head::Wildcard | Head::Omitted | Head::Sequence | Head::Absent | Head::Present => true,
            _ => false,
        }
    }

    /// Matches a value that a local owns.
    pub fn match_owned(&mut self, pattern: &Term, owner: TokenStream) -> Result<()> {
        let held = self.grammar.hold(pattern.kind, &owner);
        match pattern.variable().filter(|_| !self.is_closed(pattern)) {
            Some(name) => self.bind(name, pattern.kind, held, Some(owner)),
            None => self.match_held(pattern, held)?,
        }
        Ok(())
    }

    pub fn match_held(&mut self, pattern: &Term, held: TokenStream) -> Result<()> {
        match (&pattern.head, &pattern.parts[..]) {
            (Head::Wildcard | Head::Omitted, _) => {}
            (Head::Variable(name), _) if !self.is_closed(pattern) => self.bind(name, pattern.kind, held, None),
            (Head::Absent, _) => self.or_fail(none(), held),
            (Head::Present, [inner]) => {
                let content = self.fresh();
                self.or_fail(some(&content), held);
                self.match_held(inner, quote!(#content))?;
            }
            (Head::Sequence, _) => self.match_sequence(pattern, held)?,
            (Head::Literal(form, text), _) if self.is_pattern(pattern) => {
                let form = &self.grammar.symbols[*form];
                let (matcher, literal) = (form.heading.matcher(), literal(form, text));
                self.or_fail(some(quote!(())), quote!(crate::Semantics::#matcher(#held, #literal)));
            }
            (Head::Apply(form), _) if self.is_pattern(pattern) => {
                self.match_form(&self.grammar.symbols[*form], pattern, held)?
            }
            (Head::Apply(symbol), _) if !self.is_closed(pattern) => {
                let name = &self.grammar.symbols[*symbol].heading.templates[0];
                return self.error(format!("`{name}` is no pattern, so all that is in it must have a value already"));
            }
            _ => {
                let expected = self.held(pattern)?;
                self.or_fail(quote!(true), quote!((#held) == (#expected)));
            }
        }
        Ok(())
    }

    fn match_form(&mut self, form: &Symbol, pattern: &Term, held: TokenStream) -> Result<()> {
        let (matcher, parts) = (form.heading.matcher(), Vec::from_iter(pattern.parts.iter().map(|_| self.fresh())));
        self.or_fail(
            some(types::tuple(parts.iter().map(|part| quote!(#part)))),
            quote!(crate::Semantics::#matcher(#held)),
        );
        pattern.parts.iter().zip(parts).try_for_each(|(pattern, part)| match matching(form) {
            Some(Matching::View) => self.match_owned(pattern, quote!(#part)),
            _ => self.match_held(pattern, quote!(#part)),
        })
    }

    fn match_sequence(&mut self, pattern: &Term, held: TokenStream) -> Result<()> {
        let is_many = |part: &Term| part.kind.shape == Shape::Many;
        if pattern.parts.iter().filter(|part| is_many(part)).count() > 1 {
            return self.error("a pattern has at most one sequence among the members of another");
        }
        let parts = Vec::from_iter(pattern.parts.iter().map(|part| (part, self.fresh())));
        let slice = parts.iter().map(|(part, local)| if is_many(part) { quote!(#local @ ..) } else { quote!(#local) });
        self.or_fail(quote!([#(#slice),*]), held);
        parts.iter().try_for_each(|(part, local)| {
            let held = if is_many(part) { quote!(#local) } else { self.grammar.member(part.kind, &quote!(#local)) };
            self.match_held(part, held)
        })
    }
}

pub fn matching(symbol: &Symbol) -> Option<Matching> {
    if let Role::Form { matching, .. } = symbol.heading.role { matching } else { None }
}
