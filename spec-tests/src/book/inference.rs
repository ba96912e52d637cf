//! Typesets a rule: its premises over a bar over its conclusion.
//!
//! A rule's text is Rust. It is set as mathematics token by token, leaving out only what speaks of ownership and of
//! passing errors on. The legend in `templates/index.html` lists each change made here.

use minijinja::HtmlEscape;
use std::collections::BTreeMap;
use stepwright_kernel::{Rule, RuleKind};

/// What every language calls the context of its judgements.
const CONTEXT: &str = "cx";
const PRIME: char = '′';
const KEYWORDS: [&str; 13] =
    ["as", "else", "false", "for", "if", "in", "let", "match", "move", "mut", "ref", "return", "true"];
const PAIRS: [&str; 16] =
    ["::", "==", "!=", "<=", ">=", "&&", "||", "=>", "->", "..", "<<", ">>", "+=", "-=", "*=", "|="];

/// The rule as HTML.
pub(super) fn figure(rule: &Rule) -> String {
    let mut names = Names::default();
    let subject = term(&tokens(&names.used(&tokens(&rule.subject()))));
    let above = rule.premises().into_iter().flat_map(|premise| premises(&premise, &mut names));
    let above: String = above.map(|premise| format!("<div>{premise}</div>")).collect();
    let conclusion = names.used(&tokens(&rule.conclusion()));
    let below = match (rule.kind, conclusion.as_str()) {
        (RuleKind::Dynamic, _) => {
            let arrow = format!("<span class=rel>⟶<sub>{}</sub></span>", rule.relation);
            format!("<span>{subject}</span> <span>{arrow} {}</span>", term(&tokens(&conclusion)))
        }
        (RuleKind::Static, "rejected") => judgement(rule.relation, &subject, Some("<b class=bad>rejected</b>")),
        (RuleKind::Static, "()") => judgement(rule.relation, &subject, None),
        (RuleKind::Static, _) => judgement(rule.relation, &subject, Some(&term(&tokens(&conclusion)))),
    };
    let above = match rule.kind {
        RuleKind::Dynamic if above.is_empty() => above,
        _ => format!("<div class=premises role=group aria-label=premises>{above}</div>"),
    };
    format!("<div class=inference>{above}<div class=conclusion role=group aria-label=conclusion>{below}</div></div>")
}

/// One premise as it is written. `(a, b) = (x, y)` is set as two.
fn premises(text: &str, names: &mut Names) -> Vec<String> {
    let written = tokens(text.strip_prefix("let ").unwrap_or(text));
    let Some(equals) = outermost(&written).find(|index| written[*index] == "=") else {
        return vec![premise(None, &tokens(&names.used(&written)))];
    };
    let value = names.used(trimmed(&written[equals + 1..]));
    let pattern = names.bound(trimmed(&written[..equals]));
    let (pattern, value) = (tokens(&pattern), tokens(&value));
    let (patterns, values) = (components(&pattern), components(&value));
    if patterns.len() < 2 || patterns.len() != values.len() {
        return vec![premise(Some(&pattern), &value)];
    }
    patterns.into_iter().zip(values).map(|(pattern, value)| premise(Some(pattern), value)).collect()
}

/// The primes of each variable met so far in a rule. Rust binds a name again where mathematics adds a prime.
#[derive(Default)]
struct Names(BTreeMap<String, usize>);

impl Names {
    /// An expression, with its variables as they were last bound.
    fn used(&mut self, tokens: &[&str]) -> String {
        let primed = |(index, token): (usize, &&str)| match is_variable_at(tokens, index) {
            true => format!("{token}{}", PRIME.to_string().repeat(*self.0.entry((*token).to_owned()).or_default())),
            false => (*token).to_owned(),
        };
        tokens.iter().enumerate().map(primed).collect()
    }

    /// A pattern, with a further prime on each variable that has been met.
    fn bound(&mut self, tokens: &[&str]) -> String {
        for (name, primes) in &mut self.0 {
            *primes += usize::from((0..tokens.len()).any(|at| tokens[at] == name && is_variable_at(tokens, at)));
        }
        self.used(tokens)
    }
}

fn is_variable_at(tokens: &[&str], index: usize) -> bool {
    let last = tokens[..index].iter().rfind(|token| **token != " ");
    is_variable(tokens[index], last.unwrap_or(&""), tokens.get(index + 1).copied())
}

/// Whether a token is a variable, and not a field, a function or a module.
fn is_variable(token: &str, last: &str, next: Option<&str>) -> bool {
    token.starts_with(char::is_lowercase)
        && !KEYWORDS.contains(&token)
        && !matches!(last, "." | "::")
        && !matches!(next, Some("(" | "!" | ":" | "::"))
}

/// A call that takes the context and can reject is a judgement.
fn premise(pattern: Option<&[&str]>, value: &[&str]) -> String {
    let mut call = value;
    while let [_, "::", rest @ ..] = call {
        call = rest;
    }
    match (call, pattern.map(term)) {
        ([name, "(", CONTEXT, ",", subjects @ .., ")", "?"], result) if outermost(call).count() == 3 => {
            judgement(name, &term(subjects), result.as_deref())
        }
        (_, Some(pattern)) => format!("<span>{pattern} = {}</span>", term(value)),
        (_, None) => format!("<span>{}</span>", term(value)),
    }
}

/// The components of a tuple. Anything else is its own only component.
fn components<'a>(tokens: &'a [&'a str]) -> Vec<&'a [&'a str]> {
    let (["(", inner @ .., ")"], 1) = (tokens, outermost(tokens).count()) else { return vec![tokens] };
    let ends = outermost(inner).filter(|index| inner[*index] == ",").chain([inner.len()]);
    let mut start = 0;
    let parts = ends.map(|end| trimmed(&inner[std::mem::replace(&mut start, end + 1)..end]));
    parts.filter(|part| !part.is_empty()).collect()
}

fn judgement(relation: &str, subject: &str, result: Option<&str>) -> String {
    let result = result.map_or("<b>ok</b>".to_owned(), |result| format!("<span class=rel>⇒</span> {result}"));
    format!("<span>Γ <span class=rel>⊢<sub>{relation}</sub></span> {subject}</span> <span>{result}</span>")
}

/// Splits Rust into words, literals, operators and spaces.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = match first {
            '"' => quoted(text, '"'),
            '\'' if text.chars().nth(1) == Some('\\') || text.chars().nth(2) == Some('\'') => quoted(text, '\''),
            _ if is_word(first) => text.find(|c| !is_word(c)).unwrap_or(text.len()),
            _ if text.starts_with("..=") => 3,
            _ if PAIRS.iter().any(|pair| text.starts_with(pair)) => 2,
            _ => first.len_utf8(),
        };
        let (token, rest) = text.split_at(length);
        tokens.push(token);
        text = rest;
    }
    tokens
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == PRIME
}

/// The length of the literal that `text` starts with.
fn quoted(text: &str, quote: char) -> usize {
    let mut escaped = false;
    let closes = |(_, c): &(usize, char)| {
        let closes = *c == quote && !escaped;
        escaped = *c == '\\' && !escaped;
        closes
    };
    text.char_indices().skip(1).find(closes).map_or(text.len(), |(index, _)| index + 1)
}

fn trimmed<'a>(tokens: &'a [&'a str]) -> &'a [&'a str] {
    let tokens = tokens.strip_prefix(&[" "]).unwrap_or(tokens);
    tokens.strip_suffix(&[" "]).unwrap_or(tokens)
}

/// The indices of the tokens outside all brackets. A bracketed group counts as its closing bracket.
fn outermost(tokens: &[&str]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..tokens.len()).filter(move |index| {
        depth += i32::from(matches!(tokens[*index], "(" | "[" | "{"));
        depth -= i32::from(matches!(tokens[*index], ")" | "]" | "}"));
        depth == 0
    })
}

fn term(tokens: &[&str]) -> String {
    let (mut html, mut rest) = (String::new(), trimmed(tokens));
    // The token before, spaces apart.
    let mut last = "";
    while let [token, after @ ..] = rest {
        let after_operand = last.ends_with(|c| is_word(c) || ")]}\"'?".contains(c))
            && (!KEYWORDS.contains(&last) || matches!(last, "true" | "false"));
        // A binary operator is spaced, and a prefix one is not.
        let is_prefix = after.first() != Some(&" ");
        let (set, length) = match rest {
            ["?", ..] => (String::new(), 1),
            [".", "clone" | "as_ref" | "as_deref", "(", ")", ..] => (String::new(), 4),
            ["&", "mut", " ", ..] => (String::new(), 3),
            ["&" | "&&" | "*", ..] if is_prefix => (String::new(), 1),
            ["Box" | "Rc" | "Arc", "::", "new", "(", ..] if let Some(close) = outermost(&rest[3..]).next() => {
                (term(&rest[4..3 + close]), 4 + close)
            }
            ["(", "*", "*", name, ")", ..] if !after_operand => (term(&[name]), 5),
            ["vec", "!", ..] => (String::new(), 2),
            ["super" | "crate", "::", ..] => (String::new(), 2),
            [path, "::", ..] if path.starts_with(is_word) => (format!("<small>{path}::</small>"), 2),
            ["!", ..] if !after_operand => ("¬".to_owned(), 1),
            ["||", ..] if after_operand => ("∨".to_owned(), 1),
            _ => (symbol(token, last, after.first().copied()), 1),
        };
        html += &set;
        last = if *token == " " { last } else { rest[length - 1] };
        rest = &rest[length..];
    }
    html
}

fn symbol(token: &str, last: &str, next: Option<&str>) -> String {
    let sign = match token {
        CONTEXT => "Γ",
        "==" => "=",
        "!=" => "<span class=sign>≠</span>",
        "<=" => "≤",
        ">=" => "≥",
        "&&" => "∧",
        "(" if last.ends_with(is_word) && next != Some(")") => "(<wbr>",
        "." if last == ")" => "<wbr>.",
        _ if KEYWORDS.contains(&token) => return format!("<b>{token}</b>"),
        _ if token.len() > 1 && token.starts_with(['"', '\'']) => return format!("<code>{}</code>", HtmlEscape(token)),
        _ if token.starts_with(char::is_uppercase) => return format!("<span class=con>{token}</span>"),
        _ if is_variable(token, last, next) => return format!("<var>{token}</var>"),
        _ => return HtmlEscape(token).to_string(),
    };
    sign.to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A premise as it reads, without its tags.
    fn read(premise: &str) -> String {
        let html = premises(premise, &mut Names::default()).join(" ;; ");
        html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect()
    }

    #[test]
    fn a_call_of_a_judgement_gets_a_turnstile_only_if_it_is_the_whole_premise() {
        assert_eq!(read("(a, b) = infer(cx, &e.left, f(x))?"), "Γ ⊢infer e.left, f(x) ⇒ (a, b)");
        assert_eq!(read("infer(cx, e)?"), "Γ ⊢infer e ok");
        assert_eq!(read("t = infer(cx, e)?.join(cx, f)?"), "t = infer(Γ, e).join(Γ, f)");
        assert_eq!(read("t = helper(cx, e)"), "t = helper(Γ, e)");
    }

    #[test]
    fn a_tuple_of_premises_is_split_and_a_name_bound_again_is_primed() {
        assert_eq!(
            read("(a, (b, c)) = (f(a, 1), super::types::infer(cx, e)?,)"),
            "a′ = f(a, 1) ;; Γ ⊢infer e ⇒ (b, c)"
        );
        assert_eq!(read("(a, b) = (b, a)"), "a′ = b ;; b′ = a");
        assert_eq!(read("(a, b) = (x, y).swap(z)"), "(a, b) = (x, y).swap(z)");
    }

    #[test]
    fn a_prime_stays_with_later_uses_and_keeps_off_fields_and_functions() {
        let mut names = Names::default();
        premises("ty = written(ty)", &mut names);
        assert_eq!(names.used(&tokens("ty(ty, e.ty, S { ty: ty })")), "ty(ty′, e.ty, S { ty: ty′ })");
    }

    #[test]
    fn ownership_is_left_out_and_operators_keep_their_meaning() {
        assert_eq!(read("let Some(x) = f(&mut m, Box::new(g(*n)), vec![y.clone()])"), "Some(x) = f(m, g(n), [y])");
        assert_eq!(read("a & b != c * d && !e || matches!(f, _)"), "a &amp; b ≠ c * d ∧ ¬e ∨ matches!(f, _)");
        assert_eq!(read("a.or_else(|| !b) >= c << 2"), "a.or_else(|| ¬b) ≥ c &lt;&lt; 2");
    }

    #[test]
    fn a_literal_stays_as_it_is_written() {
        assert_eq!(read(r#"s == "<b>\"cx? &x""#), r"s = &quot;&lt;b&gt;\&quot;cx? &amp;x&quot;");
        assert_eq!(read("c == '?'"), "c = &#x27;?&#x27;");
    }
}
