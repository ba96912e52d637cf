//! A group of rules: one method that tries them in order, and their entries in the rule book.

use super::types::{self, ident, none};
use super::{clauses, judgements, methods};
use crate::grammar::{Grammar, Symbol};
use crate::heading::Role;
use crate::source::{Group, Rule};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Result};

pub fn group(grammar: &Grammar, group: &Group) -> Result<TokenStream> {
    let Group { heading, name, attributes, rules } = group;
    let is_named =
        |symbol: &&Symbol| symbol.heading.result.is_empty() && symbol.heading.name.as_ref() == Some(&heading.judgement);
    let Some(symbol) = grammar.symbols.iter().find(is_named) else {
        return Err(Error::new(name.span(), format!("no judgement or relation `{}` is seen here", heading.judgement)));
    };
    // Each rule reports its own fault, so that one build shows them all.
    let each = rules.iter().map(|written| rule(grammar, symbol, written).unwrap_or_else(Error::into_compile_error));
    let (ids, lifetimes) = (rules.iter().map(|rule| &rule.id), types::lifetimes());
    let (mut parameters, mut nothing) = (grammar.parameters(symbol, clauses::input), none());
    let returned = if symbol.heading.role == Role::Judgement {
        let slots = judgements::taken(symbol).into_iter().zip((0..).map(clauses::taken));
        let slots = slots.map(|((_, ty), name)| quote!(#name: &mut ::core::option::Option<#ty>));
        parameters.extend([quote!(span: ::stepwright_kernel::Span)].into_iter().chain(slots));
        nothing = quote!(::core::result::Result::Ok(#nothing));
        symbol.returning(types::option(judgements::returned(grammar, symbol)))
    } else {
        judgements::returned(grammar, symbol)
    };
    let line = super::line(name.span());
    Ok(methods(quote! {
        #(#attributes)*
        pub(crate) fn #name #lifetimes(#(#parameters),*) -> #returned {
            const PLACE: (&str, u32, &[&str]) = (file!(), #line, &[#(#ids),*]);
            #(#each)*
            #nothing
        }
    }))
}

fn rule(grammar: &Grammar, symbol: &Symbol, rule: &Rule) -> Result<TokenStream> {
    let Rule { id, sentence, manual, observed, formerly, cases } = rule;
    let (entry, mut checks) = (ident("RULE"), Vec::new());
    let cases = cases.iter().map(|case| clauses::write(grammar, symbol, case, Some(&entry), &mut checks));
    let cases = cases.collect::<Result<Vec<_>>>()?;
    let (code, printed, subject) =
        (cases.iter().map(|case| &case.code), cases.iter().map(|case| &case.printed), &cases[0].subject);
    let kind = ident(if symbol.heading.role == Role::Judgement { "Static" } else { "Dynamic" });
    let relation = &symbol.heading.name;
    Ok(quote!({
        #[::stepwright_kernel::linkme::distributed_slice(crate::RULES)]
        #[linkme(crate = ::stepwright_kernel::linkme)]
        static #entry: ::stepwright_kernel::Rule = ::stepwright_kernel::Rule::stated(
            (#id, ::stepwright_kernel::RuleKind::#kind, #relation),
            (&[#sentence], &[#(#manual),*], #observed),
            &[#(#formerly),*],
            (#subject, &[#(#printed),*], &[#(::stepwright_kernel::notation::Formula(#checks)),*]),
            PLACE,
        );
        #(#code)*
    }))
}
