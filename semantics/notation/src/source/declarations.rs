//! Contexts, sorts, forms, functions and judgements, as they are written.

use super::{Clause, Preface, after, comma, word};
use crate::heading::{self, Flag, Holding, Matching, Part, Role, Symbol};
use proc_macro2::Span;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Expr, Ident, LitStr, Pat, Result, Token, Type, TypeReference};

const FLAGS: [(&str, Flag); 7] = [
    ("alias", Flag::Alias),
    ("auxiliary", Flag::Auxiliary),
    ("context", Flag::Context),
    ("loose", Flag::Loose),
    ("operator", Flag::Operator),
    ("placed", Flag::Placed),
    ("plug", Flag::Plug),
];

pub struct Context {
    pub sentence: String,
    pub symbols: LitStr,
    pub ty: Type,
}

pub struct Sort {
    pub heading: heading::Sort,
    pub sentence: String,
    pub roots: LitStr,
    pub ty: Type,
    pub showing: Option<Showing>,
}

pub enum Showing {
    /// As this value displays.
    Shown(Expr),
    /// By code that writes to `out`.
    Printed(Expr),
}

pub struct Declared {
    pub heading: Symbol,
    pub preface: Preface,
    pub templates: Vec<LitStr>,
    pub yields: Option<Type>,
    pub takes: Vec<Type>,
    pub body: Body,
}

/// The parts that a role does not have stay empty.
#[derive(Default)]
pub struct Body {
    pub pattern: Option<(Pat, Option<Expr>)>,
    /// The pattern, read as an expression, also builds the form.
    pub mirrored: Option<Expr>,
    pub view: Option<Expr>,
    /// What builds a form, or computes a primitive or a word of the vocabulary.
    pub code: Option<Expr>,
    pub printed: Option<Expr>,
    pub equations: Vec<Clause>,
    pub at: Option<Expr>,
    pub noted: Option<Expr>,
}

impl Context {
    pub(super) fn read(input: ParseStream, preface: Preface) -> Result<Context> {
        let (symbols, _, ty, _): (LitStr, Token![:], _, Token![;]) =
            (input.parse()?, input.parse()?, input.parse()?, input.parse()?);
        preface.require_sentence(symbols.span())?;
        Ok(Context { sentence: preface.sentence, symbols, ty })
    }
}

impl Sort {
    pub(super) fn read(input: ParseStream, preface: Preface, part: Part) -> Result<Sort> {
        let (name, roots, _): (_, LitStr, Token![:]) = (Ident::parse_any(input)?, input.parse()?, input.parse()?);
        preface.require_sentence(name.span())?;
        let (holding, ty) = match (word(input, "copy"), input.parse()?) {
            (true, ty) => (Holding::Copied, ty),
            (_, Type::Reference(TypeReference { lifetime: Some(lifetime), elem, .. })) => {
                (Holding::Shared(lifetime.to_string()), *elem)
            }
            (_, ty @ Type::Slice(_)) => (Holding::Unsized, ty),
            (_, Type::Path(to)) if to.path.is_ident("str") => (Holding::Unsized, to.into()),
            (_, ty) => (Holding::Borrowed, ty),
        };
        let letters = roots.value().split_whitespace().map(str::to_owned).collect();
        let heading = heading::Sort {
            name: name.to_string(),
            part,
            roots: letters,
            holding,
            separator: ", ".into(),
            matched: None,
        };
        let mut sort = Sort { heading, sentence: preface.sentence, roots, ty, showing: None };
        while comma(input) {
            match () {
                () if word(input, "separator") => sort.heading.separator = input.parse::<LitStr>()?.value(),
                () if word(input, "matched") => {
                    sort.heading.matched = Some(input.parse::<Expr>()?.to_token_stream().to_string())
                }
                () if word(input, "shown") => sort.showing = Some(Showing::Shown(input.parse()?)),
                () if word(input, "printed") => sort.showing = Some(Showing::Printed(input.parse()?)),
                () => return Err(input.error("expected `separator`, `matched`, `shown` or `printed`")),
            }
        }
        input.parse::<Token![;]>().map(|_| sort)
    }
}

impl Declared {
    pub fn span(&self) -> Span {
        self.templates[0].span()
    }

    pub(super) fn read(input: ParseStream, mut preface: Preface, part: Part) -> Result<Declared> {
        let partial = word(input, "partial");
        let role = match () {
            () if word(input, "primitive") => Role::Primitive { partial },
            () if word(input, "vocabulary") => Role::Vocabulary { partial },
            () if word(input, "judgement") => Role::Judgement,
            () if partial => return Err(input.error("only a `primitive`, `vocabulary` or `judgement` is `partial`")),
            () if word(input, "form") => Role::Form { matching: None, makes: false },
            () if word(input, "function") => Role::Function,
            () if word(input, "relation") => Role::Relation,
            () => {
                let items = "context, sort, form, primitive, vocabulary, function, judgement, relation, rules";
                return Err(input.error(format!("expected one of: {items}")));
            }
        };
        let first = Ident::parse_any(input)?.to_string();
        let star = input.parse::<Option<Token![*]>>()?.map(|_| "*");
        let shape = star.or(input.parse::<Option<Token![?]>>()?.map(|_| "?")).unwrap_or_default();
        let mut templates: Vec<LitStr> = vec![input.parse()?];
        while input.parse::<Option<Token![|]>>()?.is_some() {
            templates.push(input.parse()?);
        }
        let (result, name) = match role {
            Role::Judgement | Role::Relation => (String::new(), Some(first)),
            _ => (first + shape, after::<Ident>(input, "as")?.map(|name| name.to_string())),
        };
        let flags = FLAGS.into_iter().filter_map(|(name, flag)| preface.take(name).map(|_| flag));
        let flags = flags.chain((partial && role == Role::Judgement).then_some(Flag::Partial)).collect();
        let (texts, gives, takes) = (templates.iter().map(LitStr::value).collect(), Vec::new(), Vec::new());
        let heading = Symbol { role, part, result, name, templates: texts, gives, yields: None, takes, flags };
        let mut declared =
            Declared { heading, preface, templates, yields: None, takes: Vec::new(), body: Body::default() };
        if !matches!(role, Role::Form { .. }) {
            declared.preface.require_sentence(declared.span())?;
        }
        match role {
            Role::Form { .. } => declared.form(input)?,
            Role::Function => return declared.equations(input).map(|()| declared),
            Role::Judgement | Role::Relation => declared.options(input)?,
            Role::Primitive { .. } | Role::Vocabulary { .. } => {
                declared.options(input)?;
                input.parse::<Token![=]>()?;
                declared.body.code = Some(input.parse()?);
            }
        }
        input.parse::<Token![;]>().map(|_| declared)
    }

    fn form(&mut self, input: ParseStream) -> Result<()> {
        let body = &mut self.body;
        loop {
            match () {
                () if input.parse::<Option<Token![=]>>()?.is_some() => {
                    body.mirrored = Some(input.fork().parse()?);
                    body.pattern = Some((Pat::parse_multi(input)?, None));
                }
                () if word(input, "match") => body.pattern = Some((Pat::parse_multi(input)?, after(input, "if")?)),
                () if word(input, "view") => body.view = Some(input.parse()?),
                () if word(input, "make") => body.code = Some(input.parse()?),
                () if word(input, "printed") => body.printed = Some(input.parse()?),
                () => return Err(input.error("expected `=`, `match`, `view`, `make` or `printed`")),
            }
            if !comma(input) {
                break;
            }
        }
        let matching = body.pattern.as_ref().map(|_| Matching::Pattern).or(body.view.as_ref().map(|_| Matching::View));
        self.heading.role = Role::Form { matching, makes: body.code.is_some() || body.mirrored.is_some() };
        Ok(())
    }

    fn equations(&mut self, input: ParseStream) -> Result<()> {
        let equations;
        syn::braced!(equations in input);
        while !equations.is_empty() {
            self.body.equations.push(Clause::read(&equations, Vec::new())?);
            equations.parse::<Option<Token![;]>>()?;
        }
        Ok(())
    }

    fn options(&mut self, input: ParseStream) -> Result<()> {
        let named_type = || -> Result<(String, Type)> {
            let (name, _, ty): (Ident, Token![:], _) = (input.parse()?, input.parse()?, input.parse()?);
            Ok((name.to_string(), ty))
        };
        while comma(input) {
            match () {
                () if word(input, "gives") => {
                    self.heading.gives =
                        input.parse::<LitStr>()?.value().split_whitespace().map(str::to_owned).collect();
                }
                () if word(input, "yields") => (self.heading.yields, self.yields) = Some(named_type()?).unzip(),
                () if word(input, "takes") => {
                    let (name, ty) = named_type()?;
                    self.heading.takes.push(name);
                    self.takes.push(ty);
                }
                () if word(input, "at") => self.body.at = Some(input.parse()?),
                () if word(input, "noted") => self.body.noted = Some(input.parse()?),
                () => return Err(input.error("expected `gives`, `yields`, `takes`, `at` or `noted`")),
            }
        }
        Ok(())
    }
}
