//! Splits source text into tokens.

use crate::tezos::michelson_block_length;
use logos::{FilterResult, Lexer, Logos};
use stepwright_kernel::{Diagnostic, Span, noting_pasted, stray_character};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub(super) enum Kind {
    #[token("/*", |lexer| comment(lexer, "/*", "*/"))]
    #[token("(*", |lexer| comment(lexer, "(*", "*)"))]
    Comment,
    /// A word that [`is_reserved`].
    Keyword,
    #[regex("[A-Za-z][A-Za-z0-9_]*")]
    Word,
    #[regex("%[A-Za-z_][A-Za-z0-9_]*")]
    Escaped,
    /// The compiler reads `:name` and `%1` as Michelson annotations, which fit nowhere in the grammar.
    #[regex(":[A-Za-z][A-Za-z0-9_]*")]
    #[regex("%[0-9][A-Za-z0-9_]*")]
    Annotation,
    #[regex("@?(tz[1-4]|KT1)[0-9A-Za-z]{33}", priority = 100)]
    Address,
    #[regex("([0-9]+|[0-9]{1,3}(_[0-9]{3})+)i?")]
    Integer,
    #[regex(r"[0-9]+\.[0-9]+")]
    #[regex(r"[0-9]+(\.[0-9]+)?%")]
    Decimal,
    #[regex(r"([0-9]+(\.[0-9]+)?|[0-9]{1,3}(_[0-9]{3})+)[mu]?tz")]
    Tez,
    #[regex("([0-9]+[wdhms])+")]
    Duration,
    #[regex(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}(:[0-9]{2})?(Z|[+-][0-9]{2}:[0-9]{2})?)?")]
    Date,
    #[regex("0x[0-9A-Fa-f]*(fr|g1|g2)?")]
    Bytes,
    #[regex("-?[0-9]+fr")]
    Scalar,
    #[regex(r#""([^"\\]|\\[\x00-\x7f])*""#)]
    String,
    #[regex("`[^`]*`")]
    BackQuoted,
    #[regex(r"\?:=|\?=|\?\.|\?is|::|[-:+*/&|<>]=|<=>|<>|<<\||\|>>|->|/%|[-+*/%=<>?:;,.|_(){}\[\]]")]
    Symbol,
    /// The `{ … }` of inline Michelson.
    Michelson,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'s> {
    pub kind: Kind,
    pub text: &'s str,
    pub span: Span,
}

/// Skips a comment, and those nested in it.
fn comment(lexer: &mut Lexer<Kind>, open: &str, close: &str) -> FilterResult<(), ()> {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        match rest.get(at..at + 2) {
            None => return FilterResult::Error(()),
            Some(pair) if pair == open.as_bytes() => (depth, at) = (depth + 1, at + 2),
            Some(pair) if pair == close.as_bytes() => (depth, at) = (depth - 1, at + 2),
            Some(_) => at += 1,
        }
    }
    lexer.bump(at);
    FilterResult::Skip
}

/// The tokens of a file, the last of them `End`.
pub(super) fn tokens(source: &str, file: u32) -> Result<Vec<Token<'_>>, Diagnostic> {
    let mut lexer = Kind::lexer(source);
    lexer.bump(if source.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 });
    let mut tokens = Vec::with_capacity(source.len().min(1 << 16) / 3);
    let mut michelson_follows = false;
    while let Some(kind) = lexer.next() {
        let start = lexer.span().start;
        let mut kind = kind.map_err(|()| unreadable(source, start, file))?;
        if kind == Kind::Word && is_reserved(lexer.slice()) {
            kind = Kind::Keyword;
        } else if michelson_follows && lexer.slice() == "{" {
            let unclosed = || Diagnostic::syntax(Span::new(file, start..start + 1), "this Michelson is never closed");
            lexer.bump(michelson_block_length(&source[start..]).ok_or_else(unclosed)? - 1);
            (kind, michelson_follows) = (Kind::Michelson, false);
        }
        michelson_follows |= matches!(lexer.slice(), "michelson" | "lambda_michelson");
        tokens.push(Token { kind, text: lexer.slice(), span: Span::new(file, lexer.span()) });
    }
    let end = source.trim_end().len();
    tokens.push(Token { kind: Kind::End, text: "", span: Span::new(file, end..end) });
    if source.len() > 1 << 16 {
        tokens.shrink_to_fit();
    }
    Ok(tokens)
}

fn unreadable(source: &str, start: usize, file: u32) -> Diagnostic {
    let first = source[start..].chars().next().unwrap_or(' ');
    let message = match first {
        '"' | '`' => noting_pasted("this string is never closed", &source[start..]),
        '/' | '(' => "this comment is never closed".to_owned(),
        _ => stray_character(first),
    };
    Diagnostic::syntax(Span::new(file, start..start + first.len_utf8()), message)
}

/// The files that a source names in `import` and `create_contract`.
pub(crate) fn imports(source: &str) -> Vec<String> {
    let tokens = tokens(source, 0).unwrap_or_default();
    let named = tokens.windows(3).filter_map(|run| match [run[0].text, run[1].text] {
        ["import", _] if run[1].kind == Kind::String => Some(run[1]),
        [_, "from"] | ["create_contract", "("] if run[2].kind == Kind::String => Some(run[2]),
        _ => None,
    });
    named.map(|token| token.text.trim_matches('"').to_owned()).collect()
}

/// Whether a word needs `%` before it to be an identifier. The list is compiler 1.5.3's, not the manual's.
#[rustfmt::skip]
pub(crate) fn is_reserved(word: &str) -> bool {
    // In the lexer's automaton, these would cost a jump for each letter of every word.
    matches!(
        word,
        "Unit" | "address_to_contract" | "aggregate" | "and" | "any" | "archetype" | "as" | "asset"
        | "asset_container" | "asset_key" | "asset_value" | "asset_view" | "begin" | "big_map" | "by" | "call"
        | "call_view" | "called" | "const" | "constant" | "contract" | "detach" | "div" | "do" | "do_fail_if"
        | "do_require" | "done" | "effect" | "else" | "emit" | "end" | "entry" | "enum" | "event" | "fail"
        | "fail_expr" | "fail_some" | "false" | "fold" | "for" | "from" | "function" | "get_entrypoint"
        | "getter" | "global_constant" | "identified" | "if" | "import" | "in" | "initial" | "initialized"
        | "is" | "iter" | "iterable_big_map" | "lambda" | "lambda_michelson" | "left" | "let" | "list"
        | "make_asset" | "make_big_map" | "make_event" | "make_list" | "make_map" | "make_set" | "map" | "match"
        | "match_detach" | "michelson" | "namespace" | "none" | "not" | "offchain" | "onchain" | "option" | "or"
        | "otherwise" | "partition" | "record" | "require" | "require_entrypoint" | "return" | "right"
        | "sapling_state" | "sapling_transaction" | "self" | "self_contract" | "set" | "some" | "sorted"
        | "sourced" | "states" | "then" | "ticket" | "to" | "transfer" | "transition" | "true" | "type"
        | "unpack" | "var" | "variable" | "view" | "when" | "while" | "with" | "xor"
    )
}

/// Whether a word reads as an identifier with no `%` before it.
pub(super) fn is_plain_name(word: &str) -> bool {
    let mut lexer = Kind::lexer(word);
    lexer.next() == Some(Ok(Kind::Word)) && lexer.remainder().is_empty() && !is_reserved(word)
}
