//! The code of sorts, forms and functions, and every declaration's entry in the book.

use super::types::{self, ident, none, some};
use super::{clauses, judgements, located, methods, show};
use crate::grammar::{Grammar, Symbol};
use crate::heading::{self, Flag, Part, Role};
use crate::lexer::Class;
use crate::marks;
use crate::source::{Context, Declared, Sort};
use crate::term::{CONDITION, CONTEXT, Kind, Shape};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Result};

struct Entry<'d> {
    key: u64,
    role: &'d str,
    name: &'d str,
    sentence: &'d str,
    templates: Vec<String>,
    equations: Vec<TokenStream>,
}

impl Entry<'_> {
    fn register(self, part: Part, span: Span) -> TokenStream {
        let Entry { key, role, name, sentence, templates, equations } = self;
        let (key, role, part, line) = (marks::anchor(key), ident(role), ident(&format!("{part:?}")), super::line(span));
        let notation = quote!(::stepwright_kernel::notation);
        quote!(const _: () = {
            #[::stepwright_kernel::linkme::distributed_slice(crate::NOTATION)]
            #[linkme(crate = ::stepwright_kernel::linkme)]
            static ENTRY: #notation::Declaration = #notation::Declaration {
                key: #key, role: #notation::Role::#role, part: #notation::Part::#part, name: #name, sentence: #sentence,
                templates: &[#(#notation::Formula(#templates)),*], equations: &[#(#equations),*], place: (file!(), #line),
            };
        };)
    }
}

pub fn context(grammar: &Grammar, Context { sentence, symbols, ty }: &Context) -> TokenStream {
    let name = types::context_name(grammar.part);
    let templates = vec![marks::template(grammar, &symbols.value(), None)];
    let entry = Entry {
        key: heading::key(&name),
        role: "Context",
        name: "context",
        sentence,
        templates,
        equations: Vec::new(),
    };
    [types::naming(&name, ty), entry.register(grammar.part, symbols.span())].into_iter().collect()
}

pub fn sort(grammar: &Grammar, sort: &Sort) -> Result<TokenStream> {
    let (name, roots) = (&sort.heading.name, &sort.heading.roots);
    let clash = |other: &&heading::Sort| other.name != *name && other.roots.iter().any(|root| roots.contains(root));
    if let Some(other) = grammar.sorts.iter().find(clash) {
        return Err(Error::new(
            sort.roots.span(),
            format!("the sort `{}` has one of these metavariables too", other.name),
        ));
    }
    let kind = Kind::one(grammar.sort_named(name).unwrap_or_default());
    let showing = show::sort(grammar, kind, sort)?;
    let templates = roots.iter().map(|root| marks::template(grammar, root, None)).collect();
    let entry = Entry {
        key: heading::key(name),
        role: "Sort",
        name,
        sentence: &sort.sentence,
        templates,
        equations: Vec::new(),
    };
    let code = located(methods(showing), sort.roots.span());
    Ok([types::naming(name, &sort.ty), code, entry.register(grammar.part, sort.roots.span())].into_iter().collect())
}

pub fn symbol(grammar: &Grammar, declared: &Declared) -> Result<TokenStream> {
    let (heading, span) = (&declared.heading, declared.span());
    grammar.read(heading, 0).map_err(|why| Error::new(span, why))?;
    let found = grammar.symbols.iter().enumerate().find(|(_, symbol)| symbol.heading.key() == heading.key());
    let (number, symbol) = found.ok_or_else(|| Error::new(span, "this file is not saved, or not under `src`"))?;
    if heading.touches_context() && !grammar.contexts.contains(&heading.part) {
        return Err(Error::new(span, "this touches a checker or a machine, and this part has no `context`"));
    } else if !heading.touches_context() && (symbol.result == CONTEXT || symbol.context(false).is_some()) {
        return Err(Error::new(span, "only the vocabulary, and a function marked `#[context]`, speak of `Γ`"));
    }
    let mut equations = Vec::new();
    let (role, code) = match heading.role {
        Role::Form { .. } => ("Form", form(grammar, symbol, declared)),
        Role::Primitive { partial } => ("Primitive", in_rust(grammar, symbol, declared, partial)),
        Role::Vocabulary { partial } => ("Vocabulary", in_rust(grammar, symbol, declared, partial)),
        Role::Function => ("Function", function(grammar, symbol, declared, &mut equations)),
        Role::Judgement => ("Judgement", judgements::judgement(grammar, (number, symbol), declared)?),
        Role::Relation => ("Relation", judgements::relation(grammar, symbol, declared)),
    };
    let trees = declared.yields.iter().map(|ty| types::naming(&types::tree_name(symbol), ty));
    let taken =
        declared.takes.iter().enumerate().map(|(index, ty)| types::naming(&types::taken_name(symbol, index), ty));
    let templates = heading.templates.iter().map(|template| marks::template(grammar, template, Some(number))).collect();
    let name = heading.name.as_ref().filter(|_| heading.result.is_empty()).unwrap_or(&heading.result);
    let entry = Entry { key: heading.key(), role, name, sentence: &declared.preface.sentence, templates, equations };
    Ok(trees.chain(taken).chain([located(methods(code), span), entry.register(grammar.part, span)]).collect())
}

/// An optimised build makes a `match` of a group's tests once they are inlined. Another would only grow.
fn inlined() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

fn form(grammar: &Grammar, form: &Symbol, declared: &Declared) -> TokenStream {
    let (body, lifetimes, inlined) = (&declared.body, types::lifetimes(), inlined());
    let holes = Vec::from_iter(form.holes.iter().map(|(name, kind)| (types::variable(name), *kind)));
    let literal = form.literal.map(|class| match class {
        Class::Number => quote!(number: i64),
        Class::String => quote!(string: &'static str),
        _ => quote!(word: &'static str),
    });
    let (matcher, held) = (form.heading.matcher(), grammar.held_type(form.result));
    let taking_apart = match (&body.pattern, &body.view) {
        (Some((pattern, guard)), _) => {
            let parts = some(types::tuple(holes.iter().map(|(name, kind)| grammar.coerce(*kind, &quote!(#name)))));
            let matched =
                grammar.sorts[form.result.sort].matched.as_deref().filter(|_| form.result.shape == Shape::One);
            let (matched, none) = (matched.and_then(|text| text.parse().ok()).unwrap_or(quote!(it)), none());
            let guard = guard.as_ref().map(|guard| quote!(if #guard));
            Some((
                holes.iter().map(|(_, kind)| grammar.held_type(*kind)).collect(),
                quote!(match #matched { #pattern #guard => #parts, _ => #none }),
            ))
        }
        (None, view) => view
            .as_ref()
            .map(|view| (Vec::from_iter(holes.iter().map(|(_, kind)| grammar.owned_type(*kind))), quote!(#view))),
    };
    let taking_apart = taking_apart.map(|(parts, code)| {
        let parts = types::option(types::tuple(parts));
        quote!(#inlined pub(crate) fn #matcher #lifetimes(it: #held, #literal) -> #parts { #code })
    });
    // The fields of a mirrored pattern may be boxed or counted.
    let converted = holes.iter().filter(|_| body.code.is_none()).map(|(name, kind)| match kind.shape {
        Shape::Maybe => quote!(let #name = #name.map(::core::convert::Into::into);),
        _ => quote!(let #name = ::core::convert::Into::into(#name);),
    });
    let parameters =
        holes.iter().map(|(name, kind)| (name, grammar.owned_type(*kind))).map(|(name, ty)| quote!(#name: #ty));
    let (maker, owned) = (form.heading.method(), grammar.owned_type(form.result));
    let span = form.heading.has(Flag::Placed).then(|| quote!(span: ::stepwright_kernel::Span));
    let making = body.code.as_ref().or(body.mirrored.as_ref()).map(|code| {
        quote!(#inlined pub(crate) fn #maker #lifetimes(#(#parameters,)* #literal #span) -> #owned { #(#converted)* #code })
    });
    [taking_apart, making, show::form(grammar, form, declared)].into_iter().flatten().collect()
}

/// A primitive, or a word of the vocabulary. Only the second has `cx`.
fn in_rust(grammar: &Grammar, symbol: &Symbol, declared: &Declared, partial: bool) -> TokenStream {
    let mut parameters = grammar.parameters(symbol, |hole| types::variable(&symbol.holes[hole].0));
    let mut result = grammar.owned_type(symbol.result);
    if symbol.heading.has(Flag::Plug) {
        let (frame, ty) = (types::variable(&symbol.holes[0].0), grammar.owned_type(symbol.holes[0].1));
        (parameters[1], result) = (quote!(#frame: #ty), quote!(()));
    }
    parameters.extend(judgements::taken(symbol).into_iter().map(|(name, ty)| quote!(#name: #ty)));
    let tree = symbol.heading.yields.as_ref().map(|_| types::named(&types::tree_name(symbol)));
    let (code, is_unit) =
        (&declared.body.code, symbol.result.sort != CONDITION.sort && symbol.result.sort <= CONTEXT.sort);
    // What has no value of its own answers with the tree alone.
    let code = match (&tree, is_unit, partial) {
        (Some(_), true, false) => quote!(((), #code)),
        (Some(_), true, true) => quote!(::core::option::Option::map(#code, |tree| ((), tree))),
        _ => quote!(#code),
    };
    let result = types::tuple([result].into_iter().chain(tree));
    let returned = symbol.returning(if partial { types::option(result) } else { result });
    let code = if symbol.can_refuse() { quote!(::core::result::Result::Ok(#code)) } else { code };
    let (name, lifetimes, attributes) = (symbol.heading.method(), types::lifetimes(), &declared.preface.attributes);
    let inline = attributes.is_empty().then(|| quote!(#[inline]));
    quote!(#inline #(#attributes)* pub(crate) fn #name #lifetimes(#(#parameters),*) -> #returned { #code })
}

fn function(grammar: &Grammar, symbol: &Symbol, declared: &Declared, printed: &mut Vec<TokenStream>) -> TokenStream {
    let mut code = TokenStream::new();
    for equation in &declared.body.equations {
        match clauses::write(grammar, symbol, equation, None, &mut Vec::new()) {
            Ok(written) => {
                code.extend(written.code);
                printed.push(written.printed);
            }
            Err(error) => code.extend(error.into_compile_error()),
        }
    }
    let result = grammar.owned_type(symbol.result);
    let (result, undefined) =
        if symbol.result == CONDITION { (result, quote!(false)) } else { (types::option(result), none()) };
    let undefined = if symbol.can_refuse() { quote!(::core::result::Result::Ok(#undefined)) } else { undefined };
    let (name, lifetimes, attributes) = (symbol.heading.method(), types::lifetimes(), &declared.preface.attributes);
    let (parameters, returned) = (grammar.parameters(symbol, clauses::input), symbol.returning(result));
    // A function that is inlined does not recurse. Any other may, as deep as a type or a sequence goes.
    let code = match attributes.iter().any(|attribute| attribute.path().is_ident("inline")) {
        true => quote!(#code #undefined),
        false => quote!(::stepwright_kernel::limits::with_stack(move || -> #returned { #code #undefined })),
    };
    quote!(#(#attributes)* pub(crate) fn #name #lifetimes(#(#parameters),*) -> #returned { #code })
}
