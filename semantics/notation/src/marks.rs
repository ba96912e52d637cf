//! The printed form of a formula: the text as written, with marks that the kernel's `Formula` reads back.

use crate::grammar::Grammar;
use crate::heading::Role;
use crate::lexer::Class;
use crate::parser::Parser;
use crate::term::Term;

pub fn anchor(key: u64) -> String {
    format!("n-{key:x}")
}

/// A formula, of which these terms were read.
pub fn formula(grammar: &Grammar, parser: &Parser, terms: &[&Term]) -> String {
    let owners = Vec::from_iter(terms.iter().flat_map(|term| term.walk()).flat_map(|term| &term.tokens));
    marked(grammar, parser, |token| owners.iter().find(|(owned, _)| *owned == token).map(|(_, symbol)| *symbol))
}

/// A template of this symbol, or else a list of metavariables.
pub fn template(grammar: &Grammar, text: &str, symbol: Option<usize>) -> String {
    let mut parser = Parser::new(grammar, text);
    parser.tokens =
        grammar.tokens_in(symbol.map_or(grammar.part, |symbol| grammar.symbols[symbol].heading.part), &parser.text);
    marked(grammar, &parser, |token| symbol.filter(|_| !matches!(parser.tokens[token].class, Class::Variable(_))))
}

fn marked(grammar: &Grammar, parser: &Parser, owner: impl Fn(usize) -> Option<usize>) -> String {
    let (mut text, mut end, mut last) = (String::new(), 0, String::new());
    for (index, token) in parser.tokens.iter().enumerate() {
        let mark = match (token.class, owner(index).map(|symbol| &grammar.symbols[symbol].heading)) {
            (Class::Variable(_), None) => "\u{1}".to_owned(),
            (_, None) => String::new(),
            (_, Some(heading)) if matches!(heading.role, Role::Form { .. }) => "\u{2}".to_owned(),
            (_, Some(heading)) => format!("\u{3}{}\u{4}", anchor(heading.key())),
        };
        let gap = &parser.text[end..token.bytes.start];
        let goes_on = mark == last && mark != "\u{1}";
        let (close, open) = (if goes_on || last.is_empty() { "" } else { "\u{5}" }, if goes_on { "" } else { &mark });
        text += &format!("{close}{gap}{open}{}", token.text);
        (end, last) = (token.bytes.end, mark);
    }
    text + if last.is_empty() { "" } else { "\u{5}" }
}

/// A marked formula without its marks.
pub fn plain(marked: &str) -> String {
    let unnamed = marked.split('\u{3}').map(|run| run.split_once('\u{4}').map_or(run, |(_, text)| text));
    unnamed.collect::<String>().replace(char::is_control, "")
}
