//! Premises that hold for each member of a sequence, or of an option.

use super::clauses::ClauseWriter;
use super::located;
use super::types::{self, ident, none, some};
use super::writer::{Bound, Scope};
use crate::parser::Parser;
use crate::source::Premise;
use crate::term::{Binders, Kind, Shape};
use crate::{lexer, marks};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{LitStr, Result};

impl ClauseWriter<'_> {
    /// `for each` or `if given`. What its premises find is gathered into sequences or options.
    pub fn block(&mut self, over: &LitStr, (optional, in_turn): (bool, bool), body: &[Premise]) -> Result<String> {
        self.code.span = over.span();
        let parser = Parser::new(self.code.grammar, &over.value());
        let Some(binders) = parser.binders(parser.whole()).filter(|binders| !optional || binders.position.is_none())
        else {
            return self.code.error("expected metavariables, as in \"e, τ\" or \"e at i\"");
        };
        let (index, start) = (self.code.fresh(), self.code.scope.context.clone().unwrap_or_default());
        let (counted, opening) = if optional {
            (quote!(), self.presence(&binders)?)
        } else {
            let length = self.code.common_length(&binders)?;
            (quote!(let __rounds = #length;), quote!(for #index in 0..__rounds))
        };
        self.code.keep_context();
        let outer = (std::mem::take(&mut self.code.code), self.code.scope.clone());
        self.open_block(&binders, (!optional).then(|| quote!(#index)));
        if in_turn {
            self.code.scope.saved.remove(&start);
        }
        let opened = self.code.scope.clone();
        let premises =
            body.iter().filter_map(|premise| self.premise(premise).transpose()).collect::<Result<Vec<_>>>()?;
        if !in_turn && !optional {
            self.code.return_to(&start)?;
        }
        let inner = std::mem::replace(&mut self.code.scope, outer.1);
        self.code.scope.context = inner.context.clone();
        let [before, within, after] =
            self.gather(&opened, &inner, if optional { Shape::Maybe } else { Shape::Many })?;
        let body = std::mem::replace(&mut self.code.code, outer.0);
        self.code.push(located(quote!(#counted #before #opening { #body #within } #after), over.span()));
        let (names, premises) = (
            marks::template(self.code.grammar, &over.value(), None),
            if let [only] = &premises[..] { only.clone() } else { format!("({})", premises.join(", ")) },
        );
        Ok(match (optional, in_turn) {
            (true, _) => format!("if {names} is given: {premises}"),
            (_, true) => format!("for each {names} in turn: {premises}"),
            _ => format!("for each {names}: {premises}"),
        })
    }

    fn presence(&mut self, binders: &Binders) -> Result<TokenStream> {
        binders.members.iter().try_for_each(|(name, _)| self.code.lookup(&format!("{name}?")).map(drop))?;
        let (contents, optionals): (Vec<_>, Vec<_>) = binders
            .members
            .iter()
            .map(|(name, _)| (some(types::variable(name)), types::variable(&format!("{name}?"))))
            .unzip();
        Ok(quote!(if let (#(#contents,)*) = (#(#optionals,)*)))
    }

    /// Brings the members into scope, each with its typed tree if the whole has one.
    fn open_block(&mut self, binders: &Binders, index: Option<TokenStream>) {
        index.iter().for_each(|index| self.code.bind_members(binders, index));
        for (name, sort) in &binders.members {
            self.code.scope.variables.insert(name.clone(), Bound { kind: Kind::one(*sort), owner: None, piece: None });
            let (one, whole) = (
                lexer::tree_name(name),
                lexer::tree_name(&format!("{name}{}", if index.is_some() { "*" } else { "?" })),
            );
            let Some(gathering) = self.code.scope.trees.get(&whole).copied() else { continue };
            let (piece, local, whole) = (self.code.number(), ident(&one), ident(&whole));
            if self.code.wants(piece, &one) {
                self.code.needed.extend(gathering);
                let tree = index.as_ref().map_or(
                    quote!(#whole.clone().expect("an option has a tree")),
                    |index| quote!(#whole[#index].clone()),
                );
                self.code.push(quote!(let #local = #tree;));
            }
            self.code.scope.trees.insert(one, Some(piece));
        }
    }

    /// The code before a block, at its end and after it that gathers what it found.
    fn gather(&mut self, opened: &Scope, inner: &Scope, shape: Shape) -> Result<[TokenStream; 3]> {
        let (grammar, mark) = (self.code.grammar, if shape == Shape::Many { '*' } else { '?' });
        let mut code: [TokenStream; 3] = Default::default();
        let mut add = |all: &TokenStream, one: TokenStream, after: TokenStream| {
            let (empty, present) = (none(), some(&one));
            code[0].extend(if shape == Shape::Many {
                quote!(let mut #all = ::std::vec::Vec::with_capacity(__rounds);)
            } else {
                quote!(let mut #all = #empty;)
            });
            code[1].extend(if shape == Shape::Many { quote!(#all.push(#one);) } else { quote!(#all = #present;) });
            code[2].extend(after);
        };
        for (name, bound) in inner.variables.iter().filter(|(name, _)| !opened.variables.contains_key(*name)) {
            let (kind, whole) = (bound.kind.with(shape), format!("{name}{mark}"));
            if bound.kind.shape != Shape::One || (shape == Shape::Many && grammar.is_shared(kind)) {
                continue;
            } else if self.code.scope.variables.contains_key(&whole) {
                return self.code.error(format!(
                    "`{name}` is found here, but `{whole}` already has a value: name it among those gone through"
                ));
            }
            let (piece, all, local) =
                (self.code.number(), self.code.fresh().into_token_stream(), types::variable(&whole));
            if self.code.wants(piece, &local.to_string()) {
                let held = grammar.hold(kind, &all);
                add(
                    &all,
                    grammar.own(bound.kind, &types::variable(name).into_token_stream()),
                    quote!(let #local = #held;),
                );
            }
            self.code.scope.variables.insert(whole, Bound { kind, owner: Some(all), piece: Some(piece) });
        }
        for (name, gathering) in inner.trees.iter().filter(|(name, piece)| opened.trees.get(*name) != Some(piece)) {
            let whole = if shape == Shape::Many && !name.ends_with('s') { format!("{name}s") } else { name.clone() };
            let (piece, all, local) = (self.code.number(), self.code.fresh().into_token_stream(), ident(&whole));
            if self.code.wants(piece, &whole) {
                self.code.needed.extend(*gathering);
                add(&all, ident(name).into_token_stream(), quote!(let #local = #all;));
            }
            self.code.scope.trees.insert(whole, Some(piece));
        }
        Ok(code)
    }
}
