//! Reads each premise, and writes the code that establishes it.

use super::clauses::ClauseWriter;
use super::types::{self, none, some};
use super::values::Unprinted;
use super::{located, show};
use crate::grammar::Symbol;
use crate::heading::{Flag, Role};
use crate::marks;
use crate::parser::Parser;
use crate::source::{Formula, Premise, Rejection};
use crate::term::{CONDITION, CONTEXT, EFFECT, Head, Term};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::BTreeMap;
use std::rc::Rc;
use syn::Result;

impl<'g> ClauseWriter<'g> {
    /// Gives the printed premise. A note has none.
    pub fn premise(&mut self, premise: &Premise) -> Result<Option<String>> {
        match premise {
            Premise::Guard(formula) if self.is_committed => Err(syn::Error::new(
                formula.text.span(),
                "an `if` chooses the rule, so it comes before the other premises",
            )),
            Premise::Guard(formula) => self.simple(formula, None).map(Some),
            Premise::Holds(formula, rejection) => self.simple(formula, rejection.as_deref()).map(Some),
            Premise::Each { over, optional, in_turn, body } => self.block(over, (*optional, *in_turn), body).map(Some),
            Premise::Note(note) => {
                self.code.push(quote!(#note;));
                Ok(None)
            }
        }
    }

    /// Writes code for a formula, at the formula's own place.
    pub fn writing<T>(&mut self, formula: &Formula, write: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.code.span = formula.text.span();
        self.code.unprinted =
            Unprinted { given: formula.given.clone(), tree: formula.tree.as_ref().map(ToString::to_string) };
        let before = std::mem::take(&mut self.code.code);
        let written = write(self)?;
        let own = std::mem::replace(&mut self.code.code, before);
        self.code.push(located(own, formula.text.span()));
        Ok(written)
    }

    pub fn simple(&mut self, formula: &Formula, rejection: Option<&Rejection>) -> Result<String> {
        self.writing(formula, |this| {
            let mut parser = Parser::new(this.code.grammar, &formula.text.value());
            let term = this.read_premise(&mut parser)?;
            let printed = marks::formula(this.code.grammar, &parser, &[&term]);
            let (context, fail) = (this.code.scope.context.clone(), this.code.fail.clone());
            this.establish(&term, &printed, rejection)?;
            if this.code.unprinted.given.is_some() || this.code.unprinted.tree.is_some() {
                return this.code.error("nothing here takes what is `given`, or yields a tree for `as`");
            }
            this.code.fail = fail;
            context.filter(|_| this.code.scope.context.is_none()).map(|name| this.code.return_to(&name)).transpose()?;
            Ok(printed)
        })
    }

    fn establish(&mut self, term: &Term, printed: &str, rejection: Option<&Rejection>) -> Result<()> {
        let judgement = self.judgement_of(term);
        let names_context = term.head == Head::Equal && term.parts[0].kind == CONTEXT;
        if !self.is_committed && (judgement.is_some() || rejection.is_some()) {
            return self.code.error("only a typing rule has judgements and `else`, and only after its `if`s");
        } else if !self.is_committed && names_context && self.judgement.heading.role == Role::Judgement {
            return self.code.error("an `if` cannot extend the context");
        }
        let is_partial = judgement.is_some_and(|symbol| symbol.heading.has(Flag::Partial));
        let call = judgement.map(|symbol| self.code.call(symbol, term)).transpose()?;
        let call = call.map(|call| self.code.local(call));
        if let Some(rejection) = rejection.filter(|_| is_partial) {
            self.reject_with(rejection, printed, Some(term))?;
        }
        let outputs = judgement.zip(call).map(|(symbol, call)| self.derive(symbol, term, call)).transpose()?;
        if let Some(rejection) = rejection.filter(|_| !is_partial) {
            self.reject_with(rejection, printed, Some(term))?;
        }
        let (failures, known) = (self.code.failures, self.code.scope.variables.len());
        match judgement.zip(outputs) {
            Some((symbol, outputs)) => {
                let mut outputs = symbol.outputs().into_iter().zip(outputs);
                outputs.try_for_each(|(hole, owner)| self.code.match_owned(&term.parts[hole], owner))?;
            }
            None if names_context => self.code.require(term)?,
            None if term.kind == EFFECT => self.code.enter_for(term).and_then(|()| self.code.owned(term)).map(drop)?,
            None => self.code.enter_for(term).and_then(|()| self.code.require(term))?,
        }
        let (can_fail, finds) = (self.code.failures > failures, self.code.scope.variables.len() > known);
        match rejection {
            Some(_) if !can_fail && !is_partial => {
                self.code.error("this premise cannot fail, so its `else` is never used")
            }
            None if self.is_committed && can_fail && !finds && term.kind == CONDITION => {
                self.code.error("this premise can fail: give it an `else`, or make it an `if`")
            }
            _ => Ok(()),
        }
    }

    fn judgement_of(&self, term: &Term) -> Option<&'g Symbol> {
        let Head::Apply(symbol) = term.head else { return None };
        Some(&self.code.grammar.symbols[symbol]).filter(|symbol| symbol.heading.role == Role::Judgement)
    }

    /// Takes apart what a judgement answered, and gives the locals that own its outputs.
    fn derive(&mut self, symbol: &Symbol, term: &Term, answer: TokenStream) -> Result<Vec<TokenStream>> {
        let outputs = Vec::from_iter(symbol.outputs().iter().map(|_| self.code.fresh().into_token_stream()));
        let tree = symbol.heading.yields.as_ref().map(|_| self.code.fresh().into_token_stream());
        let whole = types::tuple(outputs.iter().cloned().chain(tree.clone()));
        match symbol.heading.has(Flag::Partial) {
            true => self.code.or_fail(some(whole), answer),
            false => self.code.push(quote!(let #whole = #answer;)),
        }
        if let Some(first) = outputs.first().filter(|_| self.code.rust_words.contains("found")) {
            self.code.push(quote!(let found = &#first;));
        }
        tree.map(|tree| self.code.yielded(symbol, term, tree)).transpose()?;
        symbol.context(true).map(|hole| self.code.name_context(&term.parts[hole])).transpose()?;
        Ok(outputs)
    }

    /// Of two judgements with one template, the one that is meant takes all that is known, and gives the rest.
    fn read_premise(&self, parser: &mut Parser) -> Result<Rc<Term>> {
        let (whole, mut judgements) = (parser.whole(), Vec::new());
        for symbol in self.code.grammar.symbols.iter().filter(|symbol| symbol.heading.role == Role::Judgement) {
            symbol
                .productions
                .iter()
                .for_each(|production| parser.produce(production, CONDITION, whole, &mut judgements));
        }
        let misfit = |term: &Rc<Term>| {
            let symbol = self.judgement_of(term)?;
            let is_open = symbol.parameters().into_iter().any(|hole| !self.code.is_closed(&term.parts[hole]));
            Some((is_open, symbol.heading.gives.len()))
        };
        let fitting = judgements.iter().map(misfit).min();
        judgements.retain(|term| Some(misfit(term)) == fitting);
        let others = [CONDITION, EFFECT].into_iter().filter_map(|kind| parser.term(kind, whole));
        let readings = judgements.into_iter().chain(others).collect();
        self.chosen(parser, readings, "a judgement, a condition or an effect")
    }

    pub fn chosen(&self, parser: &mut Parser, readings: Vec<Rc<Term>>, expected: &str) -> Result<Rc<Term>> {
        match parser.best(readings, parser.whole()) {
            Some(ref term) if let Some(doubt) = &term.doubt => self.code.error(doubt),
            Some(term) => Ok(term),
            None => self.code.error(parser.failure(expected)),
        }
    }

    /// From here on, to fail is to reject the program. A premise is shown with the terms that it has so far.
    pub fn reject_with(&mut self, rejection: &Rejection, printed: &str, premise: Option<&Term>) -> Result<()> {
        let Rejection { at, code, message, arguments } = rejection;
        let (check, mut terms) = (self.checks.len(), BTreeMap::new());
        self.checks.push(printed.to_owned());
        for name in premise.iter().flat_map(|term| term.walk()).filter_map(Term::variable) {
            terms.extend(self.code.lookup(name).ok().map(|bound| (name, bound.kind)));
        }
        let instance = show::instance(
            self.code.grammar,
            printed,
            terms.into_iter().map(|(name, kind)| (name, kind, types::variable(name).into_token_stream())),
        );
        let plain = marks::plain(printed);
        let (plain, instance) = if premise.is_some() { (some(plain), some(instance)) } else { (none(), none()) };
        let (at, code) = (
            at.as_ref().map_or(quote!(span), ToTokens::to_token_stream),
            code.as_ref().map(|code| quote!(.with_code(#code))),
        );
        let (rejecting, context) = (self.code.fresh(), types::named(&types::context_name(self.code.grammar.part)));
        self.code.push(quote! {
            let #rejecting = |cx: &#context| ::stepwright_kernel::Refusal::from(
                ::stepwright_kernel::Diagnostic::from_rule(__rule, #plain, #at, ::std::format!(#message #(, #arguments)*))
                    #code.failing(#check, #instance)
            );
        });
        self.code.fail =
            quote!(return ::core::result::Result::Err(::stepwright_kernel::notation::rarely(|| #rejecting(cx))));
        Ok(())
    }
}
