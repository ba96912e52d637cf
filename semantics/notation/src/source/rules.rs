//! Rules and equations, as they are written.

use super::{Preface, after, comma, word};
use crate::heading::{self, Turn};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::BTreeSet;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::token::Brace;
use syn::{Attribute, Error, Expr, ExprCall, Ident, LitStr, Result, Token};

pub struct Group {
    pub heading: heading::Group,
    pub name: Ident,
    pub attributes: Vec<Attribute>,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub id: LitStr,
    pub sentence: String,
    pub manual: Vec<LitStr>,
    pub observed: bool,
    pub formerly: Vec<LitStr>,
    pub cases: Vec<Clause>,
}

/// One case of a rule, or one equation.
pub struct Clause {
    pub premises: Vec<Premise>,
    pub conclusion: Formula,
    pub effects: Vec<Formula>,
    /// It is for what no other rule takes, and says so in print.
    pub otherwise: bool,
    pub rejected: Option<Rejection>,
    /// Asks the machine for fuel before anything is computed.
    pub prepaid: Option<ExprCall>,
    pub metered: Option<ExprCall>,
    pub builds: Option<Expr>,
    /// The definition that gives the typed tree, with its arguments.
    pub unfolds: Option<ExprCall>,
    /// Every word of the Rust in it, so that nothing is computed for Rust that does not ask for it.
    pub rust_words: BTreeSet<String>,
}

pub enum Premise {
    /// If it does not hold, the next rule is tried.
    Guard(Formula),
    Holds(Formula, Option<Box<Rejection>>),
    Each {
        over: LitStr,
        optional: bool,
        in_turn: bool,
        body: Vec<Premise>,
    },
    Note(Expr),
}

pub struct Formula {
    pub text: LitStr,
    /// The unprinted arguments.
    pub given: Option<Vec<Expr>>,
    /// A name for the typed tree that it yields.
    pub tree: Option<Ident>,
}

pub struct Rejection {
    pub at: Option<Expr>,
    pub code: Option<LitStr>,
    pub message: LitStr,
    pub arguments: Vec<Expr>,
}

impl Group {
    pub(super) fn read(input: ParseStream, mut preface: Preface) -> Result<Group> {
        let (name, _, judgement): (Ident, Token![for], Ident) = (input.parse()?, input.parse()?, input.parse()?);
        let turn = preface.take("first").map(|_| Turn::First).or(preface.take("last").map(|_| Turn::Last));
        let turn = turn.unwrap_or(Turn::InOrder);
        let heading = heading::Group { judgement: judgement.to_string(), name: name.to_string(), turn };
        let (body, mut rules);
        syn::braced!(body in input);
        rules = Vec::new();
        while !body.is_empty() {
            rules.push(body.parse()?);
        }
        Ok(Group { heading, name, attributes: preface.attributes, rules })
    }
}

impl Parse for Rule {
    fn parse(input: ParseStream) -> Result<Rule> {
        let (mut preface, id): (Preface, LitStr) = (input.parse()?, input.parse()?);
        preface.require_sentence(id.span())?;
        let sections = preface.take("manual").ok_or_else(|| Error::new(id.span(), "a rule needs `#[manual(…)]`"))?;
        let (manual, observed) = sections.parse_args_with(|input: ParseStream| {
            Ok((list(input)?, input.parse::<Option<Token![;]>>()?.is_some() && word(input, "observed")))
        })?;
        let formerly = preface.take("formerly").map_or(Ok(Vec::new()), |ids| ids.parse_args_with(list))?;
        let otherwise = preface.take("otherwise").is_some();
        if let Some(other) = preface.attributes.first() {
            return Err(Error::new_spanned(
                other,
                "a rule has only `#[manual(…)]`, `#[formerly(…)]` and `#[otherwise]`",
            ));
        }
        input.parse::<Option<Token![:]>>()?;
        let mut cases = vec![case(input)?];
        while word(input, "or") {
            cases.push(case(input)?);
        }
        cases.iter_mut().for_each(|case| case.otherwise = otherwise);
        input.parse::<Option<Token![;]>>()?;
        Ok(Rule { id, sentence: preface.sentence, manual, observed, formerly, cases })
    }
}

fn case(input: ParseStream) -> Result<Clause> {
    if !input.peek(Brace) {
        return Clause::read(input, Vec::new());
    }
    let body;
    syn::braced!(body in input);
    let premises = premises(&body)?;
    (0..3).try_for_each(|_| body.parse::<Token![-]>().map(drop).map_err(|_| body.error("expected `---`")))?;
    let clause = Clause::read(&body, premises)?;
    body.parse::<Option<Token![;]>>().map(|_| clause)
}

fn premises(input: ParseStream) -> Result<Vec<Premise>> {
    let mut all = Vec::new();
    while !input.is_empty() && !input.peek(Token![-]) {
        let is_guard = word(input, "if");
        let optional = is_guard && word(input, "given");
        if optional || (word(input, "for") && word(input, "each")) {
            let (over, in_turn, body);
            (over, in_turn) = (input.parse()?, word(input, "in") && word(input, "turn"));
            syn::braced!(body in input);
            all.push(Premise::Each { over, optional, in_turn, body: premises(&body)? });
            continue;
        }
        all.push(match () {
            () if is_guard => Premise::Guard(input.parse()?),
            () if word(input, "note") => Premise::Note(bookkeeping(input)?),
            () => Premise::Holds(input.parse()?, after(input, "else")?),
        });
        if !input.is_empty() {
            input.parse::<Token![;]>()?;
        }
    }
    Ok(all)
}

impl Clause {
    pub(super) fn read(input: ParseStream, mut premises: Vec<Premise>) -> Result<Clause> {
        let conclusion = input.parse()?;
        if word(input, "if") {
            premises.extend(list(input)?.into_iter().map(Premise::Guard));
        }
        let effects = if word(input, "with") { list(input)? } else { Vec::new() };
        let (rejected, prepaid) = (after(input, "rejected")?, after(input, "prepaid")?);
        let metered = after(input, "metered")?;
        let builds = word(input, "builds").then(|| bookkeeping(input)).transpose()?;
        let unfolds = word(input, "unfolds").then(|| syn::parse2(bookkeeping(input)?.to_token_stream())).transpose()?;
        let mut clause = Clause {
            premises,
            conclusion,
            effects,
            rejected,
            prepaid,
            metered,
            builds,
            unfolds,
            rust_words: BTreeSet::new(),
            otherwise: false,
        };
        let mut rust = TokenStream::new();
        clause.premises.iter().for_each(|premise| premise.rust(&mut rust));
        clause.effects.iter().chain([&clause.conclusion]).for_each(|formula| formula.rust(&mut rust));
        clause.rejected.iter().for_each(|rejection| rejection.rust(&mut rust));
        rust.extend([
            clause.prepaid.to_token_stream(),
            clause.metered.to_token_stream(),
            clause.builds.to_token_stream(),
            clause.unfolds.to_token_stream(),
        ]);
        let text = rust.to_string();
        clause.rust_words = text.split(|c: char| !c.is_alphanumeric() && c != '_').map(str::to_owned).collect();
        Ok(clause)
    }
}

impl Premise {
    fn rust(&self, rust: &mut TokenStream) {
        match self {
            Premise::Guard(formula) | Premise::Holds(formula, None) => formula.rust(rust),
            Premise::Holds(formula, Some(rejection)) => {
                formula.rust(rust);
                rejection.rust(rust);
            }
            Premise::Each { body, .. } => body.iter().for_each(|premise| premise.rust(rust)),
            Premise::Note(note) => note.to_tokens(rust),
        }
    }
}

impl Formula {
    fn rust(&self, rust: &mut TokenStream) {
        self.given.iter().flatten().for_each(|argument| argument.to_tokens(rust));
    }
}

impl Rejection {
    fn rust(&self, rust: &mut TokenStream) {
        self.message.to_tokens(rust);
        self.at.iter().chain(&self.arguments).for_each(|expression| expression.to_tokens(rust));
    }
}

impl Parse for Formula {
    fn parse(input: ParseStream) -> Result<Formula> {
        let (text, mut given) = (input.parse()?, None);
        if word(input, "given") {
            let arguments;
            syn::parenthesized!(arguments in input);
            given = Some(
                Punctuated::<Expr, Token![,]>::parse_terminated_with(&arguments, bookkeeping)?.into_iter().collect(),
            );
        }
        Ok(Formula { text, given, tree: after(input, "as")? })
    }
}

impl Parse for Rejection {
    fn parse(input: ParseStream) -> Result<Rejection> {
        let (at, _, code, _) = (after(input, "at")?, comma(input), after(input, "code")?, comma(input));
        let message = input.parse()?;
        Ok(Rejection { at, code, message, arguments: if comma(input) { list(input)? } else { Vec::new() } })
    }
}

fn list<T: Parse>(input: ParseStream) -> Result<Vec<T>> {
    Ok(Punctuated::<T, Token![,]>::parse_separated_nonempty(input)?.into_iter().collect())
}

/// Rust that is not printed, and so may decide nothing.
fn bookkeeping(input: ParseStream) -> Result<Expr> {
    fn check(tokens: TokenStream) -> Result<()> {
        tokens.into_iter().try_for_each(|token| match &token {
            TokenTree::Group(group) => check(group.stream()),
            _ if ["?", "return"].contains(&token.to_string().as_str()) => {
                Err(Error::new(token.span(), "bookkeeping is not printed, so it cannot fail: write a premise"))
            }
            _ => Ok(()),
        })
    }
    let expression: Expr = input.parse()?;
    check(expression.to_token_stream()).map(|()| expression)
}
