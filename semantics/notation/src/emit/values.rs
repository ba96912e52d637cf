//! Code that computes a term.

use super::types::{self, ident, none, some};
use super::writer::Writer;
use crate::grammar::Symbol;
use crate::heading::{Flag, Part, Role};
use crate::lexer::{self, Class};
use crate::term::{Binders, CONDITION, CONTEXT, EFFECT, Head, Kind, Shape, Term};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::{Expr, Result};

/// What a formula says, in Rust, of the one symbol in it that takes or yields a typed tree.
#[derive(Default)]
pub struct Unprinted {
    pub given: Option<Vec<Expr>>,
    pub tree: Option<String>,
}

impl Writer<'_> {
    /// An expression that holds the term's value, and can be repeated.
    pub fn held(&mut self, term: &Term) -> Result<TokenStream> {
        match (&term.head, &term.parts[..]) {
            (Head::Variable(name), _) => self.lookup(name).map(|_| types::variable(name).into_token_stream()),
            (Head::Absent | Head::Omitted, _) => Ok(none()),
            (Head::Present, [inner]) => self.held(inner).map(some),
            (Head::Nth, [sequence, position]) => {
                let (sequence, position, member) = (self.held(sequence)?, self.held(position)?, self.fresh());
                self.or_fail(some(&member), quote!((#sequence).get(#position)));
                Ok(self.local(self.grammar.member(term.kind, &quote!(#member))))
            }
            _ => {
                let owner = self.owned(term)?;
                Ok(self.local(self.grammar.hold(term.kind, &owner)))
            }
        }
    }

    /// A local that owns the term's value.
    pub fn owned(&mut self, term: &Term) -> Result<TokenStream> {
        let value = match (&term.head, &term.parts[..]) {
            (Head::Variable(_), _) if term.kind == CONTEXT => self.enter(term).map(|()| quote!(()))?,
            (Head::Variable(name), _)
                if let Some(owner) = self.lookup(name)?.owner
                    && self.movable.contains(name) =>
            {
                owner
            }
            (Head::Variable(_) | Head::Nth, _) => self.held(term).map(|held| self.grammar.own(term.kind, &held))?,
            (Head::Wildcard, _) => return self.error("`_` stands only in a pattern"),
            (Head::Absent | Head::Omitted, _) => none(),
            (Head::Present, [inner]) => some(self.owned(inner)?),
            (Head::Literal(form, text), _) => {
                let form = &self.grammar.symbols[*form];
                let (method, literal) = (self.maker(form)?, literal(form, text));
                quote!(crate::Semantics::#method(#literal))
            }
            (Head::Apply(symbol), _) if term.kind != CONDITION => {
                return self.apply(&self.grammar.symbols[*symbol], term);
            }
            (Head::Sequence, _) => self.sequence(term)?,
            (Head::Length, [sequence]) => self.held(sequence).map(|held| quote!((#held).len()))?,
            (Head::Comprehension(binders), _) => self.comprehension(binders, term)?,
            (Head::ForEach(binders), [effect]) if term.kind == EFFECT => {
                self.each(binders, |writer, _| writer.owned(effect).map(drop)).map(|()| quote!(()))?
            }
            _ => self.truth(term)?,
        };
        Ok(self.local(value))
    }

    fn maker(&self, form: &Symbol) -> Result<proc_macro2::Ident> {
        if let Role::Form { makes: false, .. } = form.heading.role {
            return self
                .error(format!("`{}` is declared only as a pattern: it has no `make`", form.heading.templates[0]));
        }
        Ok(form.heading.method())
    }

    pub fn apply(&mut self, symbol: &Symbol, term: &Term) -> Result<TokenStream> {
        let call = self.call(symbol, term)?;
        let result = self.fresh();
        let tree = symbol.heading.yields.as_ref().map(|_| self.fresh());
        let whole = types::tuple([quote!(#result)].into_iter().chain(tree.iter().map(ToTokens::to_token_stream)));
        match symbol.heading.role {
            Role::Primitive { partial: true } | Role::Vocabulary { partial: true } => self.or_fail(some(whole), call),
            Role::Function if symbol.result != CONDITION => self.or_fail(some(whole), call),
            _ => self.push(quote!(let #whole = #call;)),
        }
        tree.map(|tree| self.yielded(symbol, term, quote!(#tree))).transpose()?;
        let is_pushed = symbol.heading.has(Flag::Plug) && symbol.heading.touches_context();
        if is_pushed { self.owned(&term.parts[1]) } else { Ok(quote!(#result)) }
    }

    /// Evaluates the arguments, and gives the call.
    pub fn call(&mut self, symbol: &Symbol, term: &Term) -> Result<TokenStream> {
        let heading = &symbol.heading;
        if (heading.touches_context() || heading.has(Flag::Placed)) && !self.has_context {
            let name = &heading.templates[0];
            return self.error(format!("`{name}` touches the checker or the machine: mark this function `#[context]`"));
        }
        let is_stored = matches!(heading.role, Role::Form { .. }) || heading.has(Flag::Plug);
        let mut arguments = Vec::from_iter(heading.touches_context().then(|| quote!(cx)));
        for part in symbol.parameters().into_iter().map(|hole| &term.parts[hole]) {
            arguments.push(if is_stored { self.owned(part)? } else { self.held(part)? });
        }
        symbol.context(false).map(|hole| self.enter(&term.parts[hole])).transpose()?;
        arguments.extend(self.taken(symbol, term)?);
        let here = if self.grammar.part == Part::Dynamics { quote!(cx.here) } else { quote!(cx.derivation.here()) };
        arguments.extend(heading.has(Flag::Placed).then_some(here));
        if symbol.result == CONTEXT || symbol.context(true).is_some() {
            self.leave_context();
        }
        let method = self.maker(symbol)?;
        let call = quote!(crate::Semantics::#method(#(#arguments),*));
        Ok(if symbol.can_refuse() { types::unless_refused(call) } else { call })
    }

    /// The unprinted arguments: those given, or else the typed trees of the metavariables in the holes of those names.
    fn taken(&mut self, symbol: &Symbol, term: &Term) -> Result<Vec<TokenStream>> {
        let takes = &symbol.heading.takes;
        if let Some(given) = self.unprinted.given.take_if(|_| !takes.is_empty()) {
            return Ok(given.iter().map(|argument| self.local(quote!(#argument))).collect());
        }
        let mut tree = |name: &String| {
            let variable = symbol.hole_called(name).and_then(|hole| subject(&term.parts[hole]));
            let tree = variable.map(lexer::tree_name).filter(|tree| self.scope.trees.contains_key(tree));
            let Some(tree) = tree else {
                return self
                    .error(format!("no earlier premise yields the `{name}` that this takes: write `given (…)`"));
            };
            self.needed.extend(self.scope.trees[&tree]);
            let (tree, is_replaced) = (ident(&tree), symbol.heading.yields.as_ref() == Some(name));
            Ok(if is_replaced && self.unprinted.tree.is_none() { quote!(#tree) } else { quote!(#tree.clone()) })
        };
        takes.iter().map(&mut tree).collect()
    }

    /// Names a typed tree as the formula asks, or else after the metavariable that it is the tree of.
    pub fn yielded(&mut self, symbol: &Symbol, term: &Term, tree: TokenStream) -> Result<()> {
        let hole = symbol.heading.yields.as_ref().and_then(|name| symbol.hole_called(name));
        let unnamed = hole.map_or(symbol.heading.yields.as_deref(), |hole| subject(&term.parts[hole]));
        if let Some(name) = self.unprinted.tree.take().as_deref().or(unnamed) {
            self.bind_tree(name, tree);
        }
        Ok(())
    }

    fn sequence(&mut self, term: &Term) -> Result<TokenStream> {
        if self.grammar.is_shared(term.kind) {
            return match &term.parts[..] {
                [] => Ok(quote!(&[][..])),
                [only] => self.held(only).map(|only| quote!(::core::slice::from_ref(#only))),
                _ => self.error("a sequence of parts of the program can be taken apart, but not put together"),
            };
        }
        let (all, parts) = (self.fresh(), term.parts.len());
        self.push(quote!(let mut #all = ::std::vec::Vec::with_capacity(#parts);));
        for part in &term.parts {
            let owned = self.owned(part)?;
            self.push(if part.kind.shape == Shape::Many {
                quote!(#all.extend(#owned);)
            } else {
                quote!(#all.push(#owned);)
            });
        }
        Ok(quote!(#all))
    }

    fn comprehension(&mut self, binders: &Binders, term: &Term) -> Result<TokenStream> {
        let all = self.fresh();
        self.push(quote!(let mut #all = ::std::vec::Vec::new();));
        self.each(binders, |writer, next| {
            if let Some(condition) = term.parts.get(1) {
                let fail = std::mem::replace(&mut writer.fail, next);
                writer.require(condition)?;
                writer.fail = fail;
            }
            writer.owned(&term.parts[0]).map(|member| writer.push(quote!(#all.push(#member);)))
        })?;
        Ok(quote!(#all))
    }

    /// A loop over sequences of one length. Its body is told how to go on to the next members.
    pub fn each(&mut self, binders: &Binders, body: impl FnOnce(&mut Self, TokenStream) -> Result<()>) -> Result<()> {
        let (length, index, label) = (self.common_length(binders)?, self.fresh(), self.label());
        let (code, _) = self.nested(|writer| {
            writer.bind_members(binders, &quote!(#index));
            body(writer, quote!(continue #label))
        })?;
        self.push(quote!(#label: for #index in 0..#length { #code }));
        Ok(())
    }

    pub fn common_length(&mut self, binders: &Binders) -> Result<TokenStream> {
        let mut lengths = Vec::new();
        for sequence in binders.members.iter().map(|(name, _)| format!("{name}*")) {
            let local = self.lookup(&sequence).map(|_| types::variable(&sequence))?;
            lengths.push(quote!(#local.len()));
        }
        let first = &lengths[0];
        lengths[1..].iter().for_each(|other| self.or_fail(quote!(true), quote!(#first == #other)));
        Ok(first.clone())
    }

    pub fn bind_members(&mut self, binders: &Binders, index: &TokenStream) {
        for (name, sort) in &binders.members {
            let (kind, sequence) = (Kind::one(*sort), types::variable(&format!("{name}*")));
            self.bind(name, kind, self.grammar.member(kind, &quote!(&#sequence[#index])), None);
        }
        if let Some((name, sort)) = &binders.position {
            self.bind(name, Kind::one(*sort), index.clone(), None);
        }
    }
}

fn subject(part: &Term) -> Option<&str> {
    if part.head == Head::Present { part.parts[0].variable() } else { part.variable() }
}

pub fn literal(form: &Symbol, text: &str) -> Literal {
    match form.literal {
        Some(Class::Number) if let Ok(number) = text.parse() => Literal::i64_unsuffixed(number),
        _ => Literal::string(text.trim_matches('"')),
    }
}
