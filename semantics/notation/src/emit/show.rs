//! Code that shows a program's own terms in the declared notation.

use super::patterns::matching;
use super::types::{self, ident, some};
use crate::grammar::{Grammar, HOLE, Item, Symbol};
use crate::heading::{Flag, Part};
use crate::lexer::Class;
use crate::parser::Parser;
use crate::source::{Declared, Showing, Sort};
use crate::term::{CONTEXT, Kind, Shape};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Error, Result};

/// A string: the marked formula, with each of these metavariables shown.
pub fn instance<'n>(
    grammar: &Grammar,
    marked: &str,
    terms: impl Iterator<Item = (&'n str, Kind, TokenStream)>,
) -> TokenStream {
    let terms = terms.map(|(name, kind, held)| {
        let printing = print(grammar, kind, &held);
        quote!((#name, ::stepwright_kernel::notation::Printer::show(|out| #printing)))
    });
    quote!(::stepwright_kernel::notation::Formula(#marked).instance(&[#(#terms),*]))
}

fn print(grammar: &Grammar, kind: Kind, held: &TokenStream) -> TokenStream {
    let (sort, one) = (&grammar.sorts[kind.sort], kind.with(Shape::One));
    let (method, cx) = (ident(&format!("show_{}", sort.name)), (sort.part != Part::Common).then(|| quote!(cx,)));
    match kind.shape {
        _ if kind.sort <= CONTEXT.sort => quote!(out.write(::std::format_args!("{:?}", #held))),
        Shape::One => quote!(crate::Semantics::#method(#cx #held, out)),
        Shape::Maybe => {
            let (present, printing) = (some(quote!(__it)), print(grammar, one, &quote!(__it)));
            quote!(if let #present = #held { #printing } else { out.write("ε") })
        }
        Shape::Many => {
            let (separator, printing) = (&sort.separator, print(grammar, one, &grammar.member(kind, &quote!(__it))));
            quote!(out.each(#held, #separator, |out, __it| #printing))
        }
    }
}

fn parameters(grammar: &Grammar, kind: Kind) -> TokenStream {
    let (part, held) = (grammar.sorts[kind.sort].part, grammar.held_type(kind));
    let context = types::named(&types::context_name(part));
    let cx = (part != Part::Common).then(|| quote!(cx: &#context,));
    quote!(#cx it: #held, out: &mut ::stepwright_kernel::notation::Printer)
}

fn printer(form: &Symbol) -> Ident {
    ident(&format!("show_{:x}", form.heading.key()))
}

fn is_shown(grammar: &Grammar, form: &Symbol) -> bool {
    let sort = &grammar.sorts[form.result.sort];
    let is_plain = form.literal.is_none() && !form.heading.has(Flag::Alias) && !form.heading.has(Flag::Plug);
    matching(form).is_some() && is_plain && form.result.shape == Shape::One && form.heading.part == sort.part
}

/// `show_SORT`: as the sort says, or else by the first of its forms that matches.
pub fn sort(grammar: &Grammar, kind: Kind, sort: &Sort) -> Result<TokenStream> {
    let forms = Vec::from_iter(
        grammar.symbols.iter().filter(|form| form.result == kind && is_shown(grammar, form)).map(printer),
    );
    let cx = (sort.heading.part != Part::Common).then(|| quote!(cx,));
    let body = match &sort.showing {
        Some(Showing::Shown(shown)) => quote!(out.write(#shown)),
        Some(Showing::Printed(printing)) => quote!(#printing),
        None if forms.is_empty() => {
            return Err(Error::new(
                sort.roots.span(),
                "nothing shows this sort: give it a form that matches, or `shown …`",
            ));
        }
        None => quote!(if !(#(Self::#forms(#cx it, out))||*) { out.write("…") }),
    };
    let (name, lifetimes, parameters) =
        (ident(&format!("show_{}", sort.heading.name)), types::lifetimes(), parameters(grammar, kind));
    Ok(quote!(pub(crate) fn #name #lifetimes(#parameters) { #body; }))
}

/// A method that shows a value if it has this form, and says whether it has.
pub fn form(grammar: &Grammar, form: &Symbol, declared: &Declared) -> Option<TokenStream> {
    if !is_shown(grammar, form) {
        return None;
    }
    let is_operator = form.heading.has(Flag::Operator);
    // The last template that leaves out nothing that is there.
    let mut printing = by_template(grammar, &form.heading.templates[0], is_operator);
    for (template, production) in form.heading.templates.iter().zip(&form.productions).skip(1) {
        let holes = form.holes.iter().enumerate();
        let left_out = holes.filter(|(index, (_, kind))| !production.items.contains(&Item::Hole(*kind, *index)));
        let left_out = Vec::from_iter(left_out.map(|(_, (name, _))| types::variable(name)));
        if !left_out.is_empty() {
            let shorter = by_template(grammar, template, is_operator);
            printing = quote!(if #(#left_out.is_none())&&* { #shorter } else { #printing });
        }
    }
    let printing = declared.body.printed.as_ref().map_or(printing, |printed| quote!(#printed));
    let parts = Vec::from_iter(form.holes.iter().map(|(name, _)| types::variable(name)));
    let viewed = form.holes.iter().zip(&parts).filter(|_| declared.body.pattern.is_none()).map(|((_, kind), part)| {
        let held = grammar.hold(*kind, &quote!(#part));
        quote!(let #part = #held;)
    });
    let (name, lifetimes, parameters) = (printer(form), types::lifetimes(), parameters(grammar, form.result));
    let (matcher, found) = (form.heading.matcher(), some(types::tuple(parts.iter().map(|part| quote!(#part)))));
    Some(quote! {
        pub(crate) fn #name #lifetimes(#parameters) -> bool {
            let #found = Self::#matcher(it) else { return false };
            #(#viewed)*
            out.form(#is_operator, |out| { #printing; });
            true
        }
    })
}

/// Code that writes a template, with the terms in its holes.
fn by_template(grammar: &Grammar, template: &str, is_operator: bool) -> TokenStream {
    let template = Parser::new(grammar, template);
    let (mut printing, mut text, mut end) = (TokenStream::new(), String::new(), 0);
    for (index, token) in template.tokens.iter().enumerate() {
        text += &template.text[end..token.bytes.start];
        end = token.bytes.end;
        let part = match token.class {
            Class::Variable(sort) => print(grammar, Kind::written(sort, &token.text), &{
                let local = types::variable(&token.text);
                quote!(#local)
            }),
            _ if token.text == HOLE => quote!(out.hole()),
            _ => {
                text += &token.text;
                continue;
            }
        };
        let (before, is_edge) = (std::mem::take(&mut text), index == 0 || index + 1 == template.tokens.len());
        printing.extend((!before.is_empty()).then(|| quote!(out.write(#before);)));
        printing.extend((is_operator && is_edge).then(|| quote!(out.operand();)));
        printing.extend(quote!(#part;));
    }
    quote!(#printing out.write(#text))
}
