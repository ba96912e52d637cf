//! One use of the macro, as it is written. Its formulas are still strings.

mod declarations;
mod rules;

pub use declarations::{Context, Declared, Showing, Sort};
pub use rules::{Clause, Formula, Group, Premise, Rejection, Rule};

use crate::heading::{Heading, Part};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, ExprLit, Ident, Lit, Result, Token};

pub struct Chapter {
    pub part: Part,
    pub items: Vec<Item>,
}

pub enum Item {
    Context(Box<Context>),
    Sort(Box<Sort>),
    Symbol(Box<Declared>),
    Group(Group),
}

impl Chapter {
    pub fn headings(&self) -> impl Iterator<Item = Heading> {
        self.items.iter().map(|item| match item {
            Item::Context(_) => Heading::Context(self.part),
            Item::Sort(sort) => Heading::Sort(sort.heading.clone()),
            Item::Symbol(declared) => Heading::Symbol(declared.heading.clone()),
            Item::Group(group) => Heading::Group(group.heading.clone()),
        })
    }
}

impl Parse for Chapter {
    fn parse(input: ParseStream) -> Result<Chapter> {
        input.parse::<Token![in]>()?;
        let parts = [("common", Part::Common), ("statics", Part::Statics), ("dynamics", Part::Dynamics)];
        let Some((_, part)) = parts.into_iter().find(|(name, _)| word(input, name)) else {
            return Err(input.error("expected `common`, `statics` or `dynamics`"));
        };
        input.parse::<Token![;]>()?;
        let mut items = Vec::new();
        while !input.is_empty() {
            let preface = input.parse()?;
            items.push(match () {
                () if word(input, "context") => Item::Context(Context::read(input, preface)?.into()),
                () if word(input, "sort") => Item::Sort(Sort::read(input, preface, part)?.into()),
                () if word(input, "rules") => Item::Group(Group::read(input, preface)?),
                () => Item::Symbol(Declared::read(input, preface, part)?.into()),
            });
        }
        Ok(Chapter { part, items })
    }
}

/// The doc comment and the attributes before an item.
pub struct Preface {
    pub sentence: String,
    pub attributes: Vec<Attribute>,
}

impl Parse for Preface {
    fn parse(input: ParseStream) -> Result<Preface> {
        let (docs, attributes): (Vec<_>, _) =
            input.call(Attribute::parse_outer)?.into_iter().partition(|attribute| attribute.path().is_ident("doc"));
        let lines = docs.iter().filter_map(|doc| match &doc.meta.require_name_value().ok()?.value {
            Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) => Some(line.value().trim().to_owned()),
            _ => None,
        });
        Ok(Preface { sentence: Vec::from_iter(lines).join(" "), attributes })
    }
}

impl Preface {
    fn take(&mut self, name: &str) -> Option<Attribute> {
        let position = self.attributes.iter().position(|attribute| attribute.path().is_ident(name))?;
        Some(self.attributes.remove(position))
    }

    fn require_sentence(&self, at: proc_macro2::Span) -> Result<()> {
        if self.sentence.is_empty() {
            Err(syn::Error::new(at, "the book needs a sentence: write `/// …`"))
        } else {
            Ok(())
        }
    }
}

/// Takes this word, if it is next.
fn word(input: ParseStream, expected: &str) -> bool {
    input.cursor().ident().is_some_and(|(next, _)| next == expected) && input.call(Ident::parse_any).is_ok()
}

/// What follows this word, if it is next.
fn after<T: Parse>(input: ParseStream, expected: &str) -> Result<Option<T>> {
    word(input, expected).then(|| input.parse()).transpose()
}

fn comma(input: ParseStream) -> bool {
    input.peek(Token![,]) && input.parse::<Token![,]>().is_ok()
}
