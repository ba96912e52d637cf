//! The method of a judgement or a relation, which tries its groups of rules from every file.

use super::show;
use super::types::{self, ident, none, some};
use crate::grammar::{Grammar, Item, Symbol};
use crate::heading::{Flag, Role};
use crate::source::Declared;
use crate::term::CONTEXT;
use crate::{lexer, marks};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Error, Result};

/// The unprinted parameters, with their types.
pub fn taken(symbol: &Symbol) -> Vec<(Ident, TokenStream)> {
    let parameter = |(index, name): (usize, &String)| {
        let name = symbol.hole_called(name).map_or(name.clone(), |hole| lexer::tree_name(&symbol.holes[hole].0));
        (ident(&name), types::named(&types::taken_name(symbol, index)))
    };
    symbol.heading.takes.iter().enumerate().map(parameter).collect()
}

/// What it gives, and then its typed tree.
fn concluded_type(grammar: &Grammar, symbol: &Symbol) -> TokenStream {
    let outputs = symbol.outputs().into_iter().map(|hole| grammar.owned_type(symbol.holes[hole].1));
    types::tuple(outputs.chain(symbol.heading.yields.as_ref().map(|_| types::named(&types::tree_name(symbol)))))
}

pub fn returned(grammar: &Grammar, symbol: &Symbol) -> TokenStream {
    let whole = concluded_type(grammar, symbol);
    match symbol.heading.role {
        Role::Judgement => symbol.returning(whole),
        _ => types::option(quote!(::stepwright_kernel::Fired<#whole>)),
    }
}

fn groups(grammar: &Grammar, symbol: &Symbol) -> Vec<Ident> {
    let mut groups =
        Vec::from_iter(grammar.groups.iter().filter(|group| symbol.heading.name.as_ref() == Some(&group.judgement)));
    groups.sort_by_key(|group| group.turn);
    groups.iter().map(|group| ident(&group.name)).collect()
}

fn hole(symbol: &Symbol, index: usize) -> Ident {
    types::variable(&symbol.holes[index].0)
}

pub fn relation(grammar: &Grammar, symbol: &Symbol, declared: &Declared) -> TokenStream {
    let (parameters, returned) = (grammar.parameters(symbol, |index| hole(symbol, index)), returned(grammar, symbol));
    let inputs = Vec::from_iter(symbol.parameters().into_iter().map(|index| hole(symbol, index)));
    let (name, lifetimes, attributes) = (symbol.heading.method(), types::lifetimes(), &declared.preface.attributes);
    let (fired, none) = (some(quote!(__fired)), none());
    let tries = groups(grammar, symbol)
        .into_iter()
        .map(|group| quote!(if let #fired = Self::#group(cx, #(#inputs),*) { return #fired; }));
    quote!(#(#attributes)* pub(crate) fn #name #lifetimes(#(#parameters),*) -> #returned { #(#tries)* #none })
}

pub fn judgement(grammar: &Grammar, (number, symbol): (usize, &Symbol), declared: &Declared) -> Result<TokenStream> {
    if symbol.heading.part != crate::heading::Part::Statics {
        return Err(Error::new(declared.span(), "a judgement belongs `in statics`"));
    }
    let (parameters, returned) = (grammar.parameters(symbol, |index| hole(symbol, index)), returned(grammar, symbol));
    let inputs = Vec::from_iter(symbol.parameters().into_iter().map(|index| hole(symbol, index)));
    let outputs = Vec::from_iter(symbol.outputs().into_iter().map(|index| hole(symbol, index).into_token_stream()));
    let whole = types::tuple(outputs.into_iter().chain(symbol.heading.yields.as_ref().map(|_| quote!(tree))));
    let (slots, slot_types): (Vec<_>, Vec<_>) = taken(symbol).into_iter().unzip();
    let (name, lifetimes, body) = (symbol.heading.method(), types::lifetimes(), &declared.body);
    let (ok, err, judged) =
        (quote!(::core::result::Result::Ok), quote!(::core::result::Result::Err), some(quote!(__judged)));
    let tries = groups(grammar, symbol).into_iter().map(|group| {
        let tried = types::unless_refused(quote!(Self::#group(cx, #(#inputs,)* span #(, &mut #slots)*)));
        quote!(if let #judged = #tried { return __judged; })
    });
    let at = body.at.as_ref().map_or(quote!(cx.derivation.here()), ToTokens::to_token_stream);
    let noted = body.noted.as_ref().map(|noted| quote!(if let #ok(#whole) = &__judged { #noted; }));
    let (sought, concluded) = (instance(grammar, number, false), instance(grammar, number, true));
    let blame = (!symbol.heading.has(Flag::Auxiliary)).then(|| {
        quote! {
            if let #err(::stepwright_kernel::Refusal::Rejected(__why)) = &mut __judged && __why.instance.is_none() {
                __why.instance = ::core::option::Option::Some(::stepwright_kernel::notation::rarely(|| __sought(cx)));
            }
        }
    });
    let stuck = quote!(#err(cx.derivation.stuck(stringify!(#name))));
    let (context, taken) = (types::named(&types::context_name(grammar.part)), slots.iter().map(some));
    let (mut answered, mut stuck, mut unruled, mut answer) = (returned.clone(), stuck, quote!(), quote!(__judged));
    if symbol.heading.has(Flag::Partial) {
        let none = none();
        answered = symbol.returning(types::option(concluded_type(grammar, symbol)));
        stuck = quote!(#err(::stepwright_kernel::Refusal::Error(::std::string::String::new())));
        unruled = quote!(if cx.derivation.next_node() == __node { return #ok(#none); });
        answer = quote!(__judged.map(::core::option::Option::Some));
    }
    Ok(quote! {
        pub(crate) fn #name #lifetimes(#(#parameters),* #(, #slots: #slot_types)*) -> #answered {
            let span: ::stepwright_kernel::Span = #at;
            let __node = cx.derivation.next_node();
            #(let mut #slots = #taken;)*
            let mut __judged: #returned = ::stepwright_kernel::limits::with_stack(|| { #(#tries)* #stuck });
            #unruled
            let __sought = |cx: &#context| #sought;
            if cx.derivation.is_detailed() {
                ::stepwright_kernel::notation::rarely(|| {
                    let __shown = if let #ok(#whole) = &__judged { #concluded } else { __sought(cx) };
                    cx.derivation.state(__node, __shown);
                });
            }
            #blame
            cx.derivation.leave(__node, __judged.is_ok());
            #noted
            #answer
        }
    })
}

/// The judgement with its terms in it, by the first template that leaves out nothing that is there.
fn instance(grammar: &Grammar, number: usize, with_outputs: bool) -> TokenStream {
    let symbol = &grammar.symbols[number];
    let held = |index: usize| {
        let (local, kind) = (hole(symbol, index), symbol.holes[index].1);
        if symbol.gives(index) { grammar.hold(kind, &quote!((*#local))) } else { quote!(#local) }
    };
    let is_known = |index: &usize| symbol.holes[*index].1 != CONTEXT && (with_outputs || !symbol.gives(*index));
    let known = Vec::from_iter((0..symbol.holes.len()).filter(is_known));
    let by_template = symbol.heading.templates.iter().zip(&symbol.productions).map(|(template, production)| {
        let is_there = |index: &usize| production.items.contains(&Item::Hole(symbol.holes[*index].1, *index));
        let (there, left_out): (Vec<usize>, Vec<usize>) = known.iter().copied().partition(is_there);
        let terms = there.into_iter().map(|index| (symbol.holes[index].0.as_str(), symbol.holes[index].1, held(index)));
        let (absent, shown) =
            (left_out.into_iter().map(held), show::instance(grammar, &marks::template(grammar, template, None), terms));
        quote!(if true #(&& (#absent).is_none())* { #shown } else)
    });
    quote!(#(#by_template)* { ::std::string::String::new() })
}
