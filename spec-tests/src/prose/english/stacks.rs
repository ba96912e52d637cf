//! Reads a comment that draws a stack, as in `# 5 : "a"` or `# [int, nat]`.

use super::literals::{is_literal, items};
use super::skeleton::is_type;
use super::{Lexicon, Text};
use crate::prose::claims::{Claim, Fact, Mood, Value};
use stepwright_kernel::examples::{STACK, TOP};

/// Stands last in a stack of which only the top is drawn.
const REST: &str = "…";

pub(super) fn remark(text: Text, lexicon: &Lexicon) -> Option<Vec<Claim>> {
    (text.is_comment && lexicon.has_stack).then_some(())?;
    let drawn = pattern!(r"=>|->|→|⇒").split(text.words).last()?.trim();
    let label = pattern!(r"^(?i:(the )?stack( is| now)*\s*[:=]?|::)\s*").find(drawn);
    let facts = facts(&drawn[label.map_or(0, |it| it.end())..], label.is_some(), lexicon)?;
    // These are also what authors call the values.
    let is_name = items(drawn, &[':', ',', '[', ']']).iter().any(|it| ["key", "set", "map"].contains(it));
    let mood = if is_name { Mood::Loose } else { Mood::Plain };
    Some(facts.into_iter().map(|fact| Claim { fact, mood, calls: 0 }).collect())
}

/// What a drawing says, if each of its elements is a type or each is a value.
pub(super) fn facts(drawn: &str, is_labelled: bool, lexicon: &Lexicon) -> Option<Vec<Fact>> {
    let inside = drawn.strip_prefix('[').and_then(|it| it.strip_suffix(']')).filter(|it| !it.contains(']'));
    let mut elements = items(inside.unwrap_or(drawn), &[':', ',', ';', '|']);
    let is_whole = elements.pop_if(|last| *last == "[]").is_some() || inside.is_some() || is_labelled;
    let is_whole = elements.pop_if(|last| pattern!(r"^('?[SA]|\.\.\.|…|rest)$").is_match(last)).is_none() && is_whole;
    let value = |subject: &str, value: String| Fact::Value(Value::new(Some(subject.to_owned()), value));
    let ty = |subject: &str, ty: String| Fact::Type { subject: Some(subject.to_owned()), ty };
    let whole = || elements.iter().copied().chain((!is_whole).then_some(REST)).collect::<Vec<_>>().join(" : ");
    match elements[..] {
        [] if is_whole && !drawn.is_empty() => Some(vec![value(STACK, "[]".to_owned())]),
        [] => None,
        [only] if !is_whole && is_literal(only) => None,
        [top, of] if is_literal(top) && is_type(of, lexicon) => Some(vec![value(TOP, top.into()), ty(TOP, of.into())]),
        _ if elements.iter().all(|it| is_type(it, lexicon)) => Some(vec![ty(STACK, whole())]),
        _ if elements.iter().all(|it| is_literal(it)) => {
            let claimed = Value { is_ordered: drawn.contains(':'), ..Value::new(Some(STACK.to_owned()), whole()) };
            Some(vec![Fact::Value(claimed)])
        }
        _ => None,
    }
}
