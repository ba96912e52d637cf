//! The state of writing one rule's or equation's code: a flat list of statements, each of which may fail.

use super::types::{self, ident};
use crate::grammar::Grammar;
use crate::lexer;
use crate::term::{CONTEXT, Head, Kind, Term};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use std::collections::{BTreeMap, BTreeSet};
use syn::{Error, Lifetime, Result};

pub struct Writer<'g> {
    pub grammar: &'g Grammar,
    pub code: TokenStream,
    pub scope: Scope,
    /// What to do where the premise in hand does not hold. It does not come back.
    pub fail: TokenStream,
    /// How often `fail` has been written.
    pub failures: usize,
    /// The formula in hand.
    pub span: Span,
    /// The vocabulary may be used.
    pub has_context: bool,
    /// The metavariables that the conclusion uses once, and so need not clone.
    pub movable: BTreeSet<String>,
    pub unprinted: super::values::Unprinted,
    pub rust_words: &'g BTreeSet<String>,
    /// The numbers of the pieces of code that something later turned out to use. Each clause is written twice: once to
    /// learn these, and once with only these.
    pub needed: BTreeSet<usize>,
    count: usize,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub variables: BTreeMap<String, Bound>,
    /// The typed trees, by their names in Rust, each with the piece of code that it needs.
    pub trees: BTreeMap<String, Option<usize>>,
    /// The name of the `Γ` that the checker is in. `None` for an extension that has no name.
    pub context: Option<String>,
    /// The other `Γ`s, each with the piece of code that saves it.
    pub saved: BTreeMap<String, usize>,
}

#[derive(Clone)]
pub struct Bound {
    pub kind: Kind,
    /// The local that owns its value, if nothing else borrows from that.
    pub owner: Option<TokenStream>,
    pub piece: Option<usize>,
}

impl<'g> Writer<'g> {
    pub fn new(grammar: &'g Grammar, rust_words: &'g BTreeSet<String>, needed: BTreeSet<usize>) -> Writer<'g> {
        let scope = Scope { context: Some("Γ".into()), ..Scope::default() };
        let (code, fail, movable, span) = (TokenStream::new(), TokenStream::new(), BTreeSet::new(), Span::call_site());
        Writer {
            grammar,
            code,
            scope,
            fail,
            failures: 0,
            span,
            has_context: true,
            movable,
            unprinted: Default::default(),
            rust_words,
            needed,
            count: 0,
        }
    }

    pub fn error<T>(&self, message: impl std::fmt::Display) -> Result<T> {
        Err(Error::new(self.span, message))
    }

    pub fn push(&mut self, statements: TokenStream) {
        self.code.extend(statements);
    }

    pub fn number(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    pub fn fresh(&mut self) -> Ident {
        ident(&format!("__{}", self.number()))
    }

    pub fn label(&mut self) -> Lifetime {
        Lifetime::new(&format!("'l{}", self.number()), Span::call_site())
    }

    /// Evaluates an expression here, once.
    pub fn local(&mut self, value: TokenStream) -> TokenStream {
        let name = self.fresh();
        self.push(quote!(let #name = #value;));
        name.into_token_stream()
    }

    pub fn or_fail(&mut self, pattern: TokenStream, value: TokenStream) {
        let fail = self.failing();
        self.push(quote!(let #pattern = (#value) else { #fail };));
    }

    pub fn failing(&mut self) -> TokenStream {
        self.failures += 1;
        self.fail.clone()
    }

    /// Writes an inner block, and gives its code and the scope at its end.
    pub fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<(TokenStream, Scope)> {
        let outer =
            (std::mem::take(&mut self.code), self.scope.clone(), self.fail.clone(), std::mem::take(&mut self.movable));
        write(self)?;
        (self.fail, self.movable) = (outer.2, outer.3);
        Ok((std::mem::replace(&mut self.code, outer.0), std::mem::replace(&mut self.scope, outer.1)))
    }

    pub fn bind(&mut self, name: &str, kind: Kind, held: TokenStream, owner: Option<TokenStream>) {
        let local = types::variable(name);
        self.push(quote!(let #local = #held;));
        self.scope.variables.insert(name.to_owned(), Bound { kind, owner, piece: None });
    }

    pub fn lookup(&mut self, name: &str) -> Result<Bound> {
        let Some(bound) = self.scope.variables.get(name).cloned() else {
            return self.error(format!("`{name}` has no value here: no pattern or earlier premise gives it one"));
        };
        self.needed.extend(bound.piece);
        Ok(bound)
    }

    /// Whether a piece of code that defines this Rust name is to be written.
    pub fn wants(&mut self, piece: usize, rust_name: &str) -> bool {
        self.needed.extend(self.rust_words.contains(rust_name).then_some(piece));
        self.needed.contains(&piece)
    }

    pub fn bind_tree(&mut self, variable: &str, tree: TokenStream) {
        let name = lexer::tree_name(variable);
        let local = ident(&name);
        self.push(quote!(let #local = #tree;));
        self.scope.trees.insert(name, None);
    }

    /// Whether a term can be evaluated: it has no wildcard, and no metavariable that is still to be found.
    pub fn is_closed(&self, term: &Term) -> bool {
        match &term.head {
            Head::Wildcard => false,
            Head::Variable(name) if term.kind == CONTEXT => self.knows_context(name),
            Head::Variable(name) => self.scope.variables.contains_key(name),
            _ if term.binders().is_some() => true,
            _ => term.parts.iter().all(|part| self.is_closed(part)),
        }
    }
}
