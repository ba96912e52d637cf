//! The Rust types of sorts, and the borrows and clones between them.
//!
//! A metavariable *holds* its value, as a reference or a copy. What is computed or stored is *owned*.

use crate::grammar::{Grammar, Symbol};
use crate::heading::{self, Holding, Part};
use crate::lexer;
use crate::term::{CONDITION, CONTEXT, EFFECT, Kind, Shape};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// `'a` is for what a call borrows. A language may use `'p` and `'t` for what lasts longer.
pub fn lifetimes() -> TokenStream {
    quote!(<'a, 'p: 'a, 't: 'a>)
}

pub fn named(name: &str) -> TokenStream {
    let key = heading::key(name);
    quote!(<crate::Semantics as crate::Named<'a, 'p, 't, #key>>::Is)
}

pub fn naming(name: &str, ty: &syn::Type) -> TokenStream {
    let (key, lifetimes) = (heading::key(name), lifetimes());
    quote!(impl #lifetimes crate::Named<'a, 'p, 't, #key> for crate::Semantics { type Is = #ty; })
}

pub fn context_name(part: Part) -> String {
    format!("context of {part:?}")
}

pub fn tree_name(symbol: &Symbol) -> String {
    format!("tree of {}", symbol.heading.key())
}

pub fn taken_name(symbol: &Symbol, index: usize) -> String {
    format!("parameter {index} of {}", symbol.heading.key())
}

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub fn variable(name: &str) -> Ident {
    ident(&lexer::rust_name(name))
}

/// One thing alone, and otherwise a tuple.
pub fn tuple(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    match <[_; 1]>::try_from(Vec::from_iter(parts)) {
        Ok([only]) => only,
        Err(parts) => quote!((#(#parts),*)),
    }
}

impl Grammar {
    pub fn holding(&self, kind: Kind) -> &Holding {
        &self.sorts[kind.sort].holding
    }

    pub fn is_shared(&self, kind: Kind) -> bool {
        matches!(self.holding(kind), Holding::Shared(_))
    }

    fn is_borrowed(&self, kind: Kind) -> bool {
        matches!(self.holding(kind), Holding::Borrowed | Holding::Unsized)
    }

    fn base(&self, kind: Kind) -> TokenStream {
        match kind.with(Shape::One) {
            CONDITION => quote!(bool),
            EFFECT | CONTEXT => quote!(()),
            _ => named(&self.sorts[kind.sort].name),
        }
    }

    pub fn held_type(&self, kind: Kind) -> TokenStream {
        let (base, one) = (self.base(kind), kind.with(Shape::One));
        match (kind.shape, self.holding(kind)) {
            (Shape::Maybe, _) => option(self.held_type(one)),
            (_, Holding::Shared(_)) | (Shape::One, Holding::Copied) => self.owned_type(kind),
            (Shape::One, _) => quote!(&'a #base),
            (Shape::Many, _) => {
                let member = self.owned_type(one);
                quote!(&'a [#member])
            }
        }
    }

    pub fn owned_type(&self, kind: Kind) -> TokenStream {
        let (base, one) = (self.base(kind), kind.with(Shape::One));
        match (kind.shape, self.holding(kind)) {
            (Shape::Maybe, _) => option(self.owned_type(one)),
            (shape, Holding::Shared(lifetime)) => {
                let lifetime = Lifetime::new(lifetime, Span::call_site());
                if shape == Shape::One { quote!(&#lifetime #base) } else { quote!(&#lifetime [#base]) }
            }
            (Shape::Many, _) => {
                let member = self.owned_type(one);
                quote!(::std::vec::Vec<#member>)
            }
            (Shape::One, Holding::Unsized) => quote!(<#base as ::std::borrow::ToOwned>::Owned),
            (Shape::One, _) => base,
        }
    }

    /// Holds what a Rust pattern has bound, through any `Box` or `Rc`.
    pub fn coerce(&self, kind: Kind, bound: &TokenStream) -> TokenStream {
        let base = without_lifetimes(self.base(kind));
        match (kind.shape, self.holding(kind)) {
            (Shape::Maybe, _) => mapped(bound, self.coerce(kind.with(Shape::One), &quote!(__it))),
            (Shape::Many, _) => quote!(&#bound[..]),
            (Shape::One, Holding::Copied) => quote!(*::core::borrow::Borrow::<#base>::borrow(&#bound)),
            (Shape::One, _) => quote!({ let __it: &#base = #bound; __it }),
        }
    }

    /// Holds the owned value in a local.
    pub fn hold(&self, kind: Kind, owner: &TokenStream) -> TokenStream {
        match kind.shape {
            Shape::Many if !self.is_shared(kind) => quote!(&#owner[..]),
            _ if self.is_borrowed(kind) => self.coerce(kind, &quote!(&#owner)),
            _ => owner.clone(),
        }
    }

    /// Holds a member of a sequence, from a reference to it.
    pub fn member(&self, kind: Kind, reference: &TokenStream) -> TokenStream {
        match self.holding(kind) {
            Holding::Copied => quote!(*#reference),
            Holding::Unsized => quote!(&**#reference),
            _ => reference.clone(),
        }
    }

    pub fn own(&self, kind: Kind, held: &TokenStream) -> TokenStream {
        match (kind.shape, self.holding(kind)) {
            (_, Holding::Shared(_)) | (Shape::One | Shape::Maybe, Holding::Copied) => held.clone(),
            (Shape::Maybe, _) => mapped(held, self.own(kind.with(Shape::One), &quote!(__it))),
            (Shape::One, Holding::Borrowed) => quote!(::core::clone::Clone::clone(#held)),
            _ => quote!(::std::borrow::ToOwned::to_owned(#held)),
        }
    }

    /// `cx`, if the symbol touches it, and then a parameter for each hole that is passed.
    pub fn parameters(&self, symbol: &Symbol, name: impl Fn(usize) -> Ident) -> Vec<TokenStream> {
        let context = named(&context_name(symbol.heading.part));
        let parameter = |hole: usize| {
            let (name, ty) = (name(hole), self.held_type(symbol.holes[hole].1));
            quote!(#name: #ty)
        };
        let cx = symbol.heading.touches_context().then(|| quote!(cx: &mut #context));
        cx.into_iter().chain(symbol.parameters().into_iter().map(parameter)).collect()
    }
}

impl Symbol {
    /// Whether it answers in a `Result`: it touches a checker, which may find a limit passed.
    pub fn can_refuse(&self) -> bool {
        self.heading.part == Part::Statics && self.heading.touches_context()
    }

    /// What a function returns, given what it would if it could not refuse.
    pub fn returning(&self, plain: TokenStream) -> TokenStream {
        if self.can_refuse() { quote!(::core::result::Result<#plain, ::stepwright_kernel::Refusal>) } else { plain }
    }
}

pub fn option(ty: TokenStream) -> TokenStream {
    quote!(::core::option::Option<#ty>)
}

pub fn some(value: impl quote::ToTokens) -> TokenStream {
    quote!(::core::option::Option::Some(#value))
}

/// Spelt in full, since a language may have a `None` of its own in scope.
pub fn none() -> TokenStream {
    quote!(::core::option::Option::None)
}

/// As `?` does, but the compiler is told that a refusal is rare, and keeps its code out of the way.
pub fn unless_refused(answer: TokenStream) -> TokenStream {
    quote!((match #answer {
        ::core::result::Result::Ok(__answer) => __answer,
        ::core::result::Result::Err(__refusal) => {
            ::core::hint::cold_path();
            return ::core::result::Result::Err(__refusal);
        }
    }))
}

fn mapped(optional: &TokenStream, with_it: TokenStream) -> TokenStream {
    let (pattern, result, none) = (some(quote!(__it)), some(with_it), none());
    quote!((match #optional { #pattern => #result, #none => #none }))
}

/// Inside a body, the lifetimes of a type are left to be inferred.
fn without_lifetimes(ty: TokenStream) -> TokenStream {
    let text = ty.to_string().replace("'a", "'_").replace("'p", "'_").replace("'t", "'_");
    text.parse().unwrap_or(ty)
}
