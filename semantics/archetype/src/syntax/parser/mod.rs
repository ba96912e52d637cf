//! A recursive-descent parser. The manual gives no grammar, so this one is the compiler's, as observed.

mod declarations;
mod edition;
mod expressions;
mod instructions;
mod simple;
mod types;
mod verification;

use super::lexer::{Kind, Token, tokens};
use super::tree::{Contract, Expr, ExprKind, Name, Naming, Path, Type};
use stepwright_kernel::{Diagnostic, Refusal, Span, limits, memory};

type Parsed<T> = Result<T, Refusal>;

pub(crate) fn parse_contract(source: &str, file: u32) -> Parsed<Contract> {
    parse_contract_in(false, source, file)
}

/// Parses a contract in edition 1.2, if `older`, and otherwise in edition 1.5.
pub(crate) fn parse_contract_in(older: bool, source: &str, file: u32) -> Parsed<Contract> {
    let mut parser = Parser::new(source, file)?;
    if older {
        (parser.older, parser.tokens) = (true, super::edition::older_tokens(parser.tokens));
    }
    parser.contract()
}

/// Parses a contract whose edition is not known.
pub(crate) fn parse_any_contract(source: &str) -> Parsed<Contract> {
    parse_contract(source, 0).or_else(|refusal| parse_contract_in(true, source, 0).map_err(|_| refusal))
}

/// Parses a text that is one expression, or a sequence of instructions.
pub(crate) fn parse_expression(source: &str) -> Parsed<Expr> {
    whole(source, Parser::block)
}

pub(crate) fn parse_type(source: &str) -> Parsed<Type> {
    whole(source, Parser::ty)
}

fn whole<'s, T>(source: &'s str, parse: fn(&mut Parser<'s>) -> Parsed<T>) -> Parsed<T> {
    let mut parser = Parser::new(source, 0)?;
    let parsed = parse(&mut parser)?;
    if parser.peek().kind == Kind::End { Ok(parsed) } else { parser.expected("the end") }
}

/// Gives back the room that a long sequence did not come to need.
fn fitted<T>(mut items: Vec<T>) -> Vec<T> {
    if items.len() > 1000 {
        items.shrink_to_fit();
    }
    items
}

fn words(phrase: &str) -> impl Iterator<Item = &str> {
    phrase.split_ascii_whitespace()
}

struct Parser<'s> {
    source: &'s str,
    tokens: Vec<Token<'s>>,
    next: usize,
    depth: usize,
    /// The edition is 1.2.
    older: bool,
    in_formula: bool,
    /// Of the piece of verification syntax that is being read.
    naming: Naming,
}

impl<'s> Parser<'s> {
    fn new(source: &'s str, file: u32) -> Parsed<Parser<'s>> {
        let (tokens, naming) = (tokens(source, file)?, Naming::default());
        Ok(Parser { source, tokens, next: 0, depth: 0, older: false, in_formula: false, naming })
    }

    fn ahead(&self, distance: usize) -> Token<'s> {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> Token<'s> {
        self.tokens[self.next]
    }

    fn advance(&mut self) -> Token<'s> {
        let token = self.peek();
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        token
    }

    #[inline(always)]
    fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    /// Whether the next tokens are these words or symbols, given with spaces between them.
    #[inline(always)]
    fn at_phrase(&self, phrase: &str) -> bool {
        self.may_be_at(phrase) && self.at_words(phrase)
    }

    /// Most phrases that are tried are not there, and their first byte shows it.
    #[inline(always)]
    fn may_be_at(&self, phrase: &str) -> bool {
        phrase.as_bytes().first() == self.peek().text.as_bytes().first()
    }

    fn at_words(&self, phrase: &str) -> bool {
        words(phrase).enumerate().all(|(distance, word)| self.ahead(distance).text == word)
    }

    #[inline(always)]
    fn eat(&mut self, phrase: &str) -> bool {
        self.may_be_at(phrase) && self.eat_words(phrase)
    }

    fn eat_words(&mut self, phrase: &str) -> bool {
        // Most phrases are one word.
        if self.at(phrase) {
            self.next += 1;
            return true;
        }
        let found = self.at_words(phrase);
        self.next += if found { words(phrase).count() } else { 0 };
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    fn expected<T>(&self, what: &str) -> Parsed<T> {
        let token = self.peek();
        let shown: String = token.text.chars().take(40).collect();
        self.error(match token.kind {
            Kind::End => format!("expected {what}, found the end of the text"),
            Kind::Annotation => format!("`{shown}` reads as an annotation: put a space after the `{}`", &shown[..1]),
            Kind::Keyword => format!("expected {what}, found the keyword `{shown}`"),
            _ => format!("expected {what}, found `{shown}`"),
        })
    }

    fn error<T>(&self, message: impl Into<String>) -> Parsed<T> {
        Err(Diagnostic::syntax(self.peek().span, message).into())
    }

    /// From `start` to the end of the last token read.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.next.saturating_sub(1)].span)
    }

    fn node(&self, start: Span, kind: ExprKind) -> Parsed<Expr> {
        let node = Expr::new(kind, self.since(start));
        limits::check_nesting(node.height as usize, self.source, self.peek().span)?;
        Ok(node)
    }

    /// Guards one level of the parser's own recursion.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        limits::check_nesting(self.depth, self.source, self.peek().span)?;
        let parsed = limits::with_stack(|| parse(self));
        self.depth -= 1;
        parsed
    }

    /// What `parse` reads after `phrase`, if the phrase is there.
    fn after<T>(&mut self, phrase: &str, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.eat(phrase).then(|| parse(self)).transpose()
    }

    fn between<T>(&mut self, open: &str, parse: impl FnOnce(&mut Self) -> Parsed<T>, close: &str) -> Parsed<T> {
        self.expect(open)?;
        let parsed = parse(self)?;
        self.expect(close)?;
        Ok(parsed)
    }

    /// One item or more.
    fn separated<T>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(fitted(items))
    }

    /// Any number of items between brackets, with no separator after the last.
    fn list<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.between(open, |p| if p.at(close) { Ok(Vec::new()) } else { p.separated(separator, item) }, close)
    }

    /// As [`list`](Parser::list), but the last item may have a separator too.
    fn open_list<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.at(close) && !self.eat(separator) {
                return self.expected(&format!("`{separator}` or `{close}`"));
            }
        }
        Ok(fitted(items))
    }

    /// As [`open_list`](Parser::open_list), with one item at least.
    fn filled_list<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.expect(open)?;
        let mut items = vec![item(self)?];
        while self.eat(separator) && !self.at(close) {
            items.push(item(self)?);
        }
        self.expect(close).map(|()| items)
    }

    fn at_name(&self) -> bool {
        let token = self.peek();
        matches!(token.kind, Kind::Escaped | Kind::Word)
    }

    /// The next token as a name, even if it is a keyword.
    fn word(&mut self) -> Name {
        memory::poll();
        let token = self.advance();
        Name { text: token.text.trim_start_matches('%').to_owned(), span: token.span }
    }

    fn name(&mut self) -> Parsed<Name> {
        if self.at_name() { Ok(self.word()) } else { self.expected("a name") }
    }

    fn path(&mut self) -> Parsed<Path> {
        let first = if self.at("::") { Name { text: String::new(), span: self.peek().span } } else { self.name()? };
        Ok(match self.after("::", Self::name)? {
            Some(name) => Path { module: Some(first.into()), name },
            None => Path { module: None, name: first },
        })
    }
}
