//! Writes the code that runs and the entries that print.
//!
//! All code is methods of the crate's `Semantics`, which any file can call, and it names Rust types through the crate's
//! `Named`. So a file imports only what its own Rust mentions.

mod blocks;
mod clauses;
mod conditions;
mod contexts;
mod declarations;
mod judgements;
mod patterns;
mod premises;
mod rules;
mod show;
mod types;
mod values;
mod writer;

use crate::grammar::Grammar;
use crate::heading::Heading;
use crate::source::{Chapter, Item};
use proc_macro2::{Span, TokenStream};
use quote::quote;

pub fn chapter(chapter: &Chapter, headings: &[Heading]) -> TokenStream {
    let grammar = &Grammar::new(chapter.part, headings);
    let item = |item: &Item| match item {
        Item::Context(context) => Ok(declarations::context(grammar, context)),
        Item::Sort(sort) => declarations::sort(grammar, sort),
        Item::Symbol(declared) => declarations::symbol(grammar, declared),
        Item::Group(group) => rules::group(grammar, group),
    };
    chapter.items.iter().map(|written| item(written).unwrap_or_else(syn::Error::into_compile_error)).collect()
}

fn methods(methods: TokenStream) -> TokenStream {
    quote! {
        #[allow(unused, non_snake_case, irrefutable_let_patterns, private_interfaces, clippy::all)]
        impl crate::Semantics { #methods }
    }
}

/// `line!()` would give the line of the whole macro.
fn line(span: Span) -> u32 {
    if proc_macro::is_available() { span.unwrap().line() as u32 } else { 0 }
}

/// Makes the compiler report generated code at the formula that it comes from.
fn located(tokens: TokenStream, at: Span) -> TokenStream {
    let generated = format!("{:?}", Span::call_site());
    tokens.into_iter().map(|token| relocated(token, at, &generated)).collect()
}

fn relocated(mut token: proc_macro2::TokenTree, at: Span, generated: &str) -> proc_macro2::TokenTree {
    // Spans cannot be compared, but their debug forms can.
    let span = if format!("{:?}", token.span()) == generated { token.span().located_at(at) } else { token.span() };
    if let proc_macro2::TokenTree::Group(group) = &token {
        let inner = group.stream().into_iter().map(|token| relocated(token, at, generated));
        token = proc_macro2::Group::new(group.delimiter(), inner.collect()).into();
    }
    token.set_span(span);
    token
}
