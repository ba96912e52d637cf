//! Cuts a formula or a template into words and signs.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    /// A metavariable of this sort.
    Variable(usize),
    /// `_`, `_*` or `_?`
    Wildcard,
    Word,
    Number,
    String,
    /// One character. `:=` is two signs.
    Sign,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub class: Class,
    pub text: String,
    pub bytes: Range<usize>,
}

const PRIMES: [char; 3] = ['′', '″', '‴'];
const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
const GREEK: &str = "αalpha βbeta γgamma δdelta ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau \
    υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΠPi ΣSigma ΦPhi ΩOmega ℓell ⊕op";

/// `sort_of` tells the sort of a metavariable's letters.
pub fn tokens(text: &str, sort_of: impl Fn(&str) -> Option<usize>) -> Vec<Token> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let (mut class, mut length) = match first {
            '"' => (Class::String, rest[1..].find('"').map_or(rest.len(), |end| end + 2)),
            '0'..='9' => (Class::Number, run(|c| c.is_ascii_digit())),
            _ if first.is_alphabetic() || first == '_' => {
                (Class::Word, run(|c| c.is_alphanumeric() || c == '_' || PRIMES.contains(&c)))
            }
            _ => (Class::Sign, first.len_utf8()),
        };
        let root = rest[..length].trim_end_matches(PRIMES).trim_end_matches(SUBSCRIPTS);
        if let Some(found) = if root == "_" { Some(Class::Wildcard) } else { sort_of(root).map(Class::Variable) } {
            class = found;
            length += usize::from(rest[length..].starts_with(['*', '?']));
        }
        if !first.is_whitespace() {
            tokens.push(Token { class, text: rest[..length].to_owned(), bytes: start..start + length });
        }
        start += length;
    }
    tokens
}

/// What Rust calls a metavariable: `τ₁′*` is `tau1_p_seq`.
pub fn rust_name(variable: &str) -> String {
    let spelt = |c: char| match c {
        '*' => "_seq".to_owned(),
        '?' => "_opt".to_owned(),
        _ if let Some(count) = PRIMES.iter().position(|prime| *prime == c) => format!("_{}", "p".repeat(count + 1)),
        _ if let Some(digit) = SUBSCRIPTS.iter().position(|subscript| *subscript == c) => digit.to_string(),
        _ => GREEK
            .split_whitespace()
            .find_map(|letter| letter.strip_prefix(c).filter(|_| !c.is_ascii()))
            .map_or(c.into(), str::to_owned),
    };
    variable.chars().map(spelt).collect()
}

/// What Rust calls the typed tree of a metavariable: `e_tree` for `e` and `e?`, and `e_trees` for `e*`.
pub fn tree_name(variable: &str) -> String {
    let plural = if variable.ends_with('*') { "s" } else { "" };
    format!("{}_tree{plural}", rust_name(variable.trim_end_matches(['*', '?'])))
}
