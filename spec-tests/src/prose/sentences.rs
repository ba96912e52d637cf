//! What the prose around an example says of its context, and of the example before it.

use super::{Example, Page};
use std::ops::Range;

/// The prose on either side of an example.
pub(super) struct Around<'p> {
    before: Vec<&'p str>,
    /// Without a last sentence that brings in the next block.
    after: Vec<&'p str>,
}

impl<'p> Around<'p> {
    pub fn of(page: &'p Page, example: &Example) -> Around<'p> {
        let within = |bytes: &Range<usize>| -> Vec<&'p str> {
            let all = page.prose[page.prose.partition_point(|it| it.sentence.at.start < bytes.start)..].iter();
            all.take_while(|it| it.sentence.at.start < bytes.end).map(|it| it.sentence.text.as_str()).collect()
        };
        let mut after = within(&example.after);
        after.pop_if(|last| last.ends_with(':'));
        Around { before: within(&example.before), after }
    }

    /// The sentence that brings the example in.
    pub fn lead(&self) -> &str {
        self.before.last().unwrap_or(&"")
    }

    /// Whether the example is said to do what the one before it does.
    pub fn claims_equivalence(&self, previous: &Around) -> bool {
        let is_loose = |text: &str| {
            pattern!(
                r"(?i)\b(not|quasi|roughly|almost|nearly|more or less|except|unlike|apart from|but|if|when|",
                r"unless)\b|n't"
            )
            .is_match(&pattern!("`[^`]*`").replace_all(text, ""))
        };
        let forward = pattern!(
            r"(?i)(^|[^`] )(is|are|'s)( \w+)? (equivalent to|the same as|(syntactic )?sugar for|short(hand)? for)",
            r"( (the )?(following|code|\w+ing)[^`]*| this[^`]*)?:?$|\bequivalently[:,]?$|",
            r"^(this|it|which|that) (does|means) the same (thing )?as:?$|",
            r"\b(following|below|this)\b[^`]* equivalent to (the \w* ?)?(one |code |example )?(above|previous)",
        );
        let pair = pattern!(r"(?i)\b(two|both)\b.* are equivalent\b");
        let lead = self.lead();
        let is_joint = pattern!(r"(?i)^(and|or)?\W*$").is_match(lead) && self.before.len() <= 1;
        let after = self.after.first().unwrap_or(&"");
        forward.is_match(lead) && !is_loose(lead)
            || is_joint && pair.is_match(previous.lead()) && !is_loose(previous.lead())
            || pair.is_match(after) && !is_loose(after) && !pattern!("following|below|`").is_match(after)
    }

    /// Whether the prose sets a scene that the code does not.
    pub fn supposes(&self) -> bool {
        self.before.iter().rev().take(2).any(|text| {
            pattern!(
                r"(?i)\b(suppos|assum|given)|\b(if|when|with|after|once) [^,]*`\w+` (is|=|holds|has|equal|set|",
                r"at|contains)"
            )
            .is_match(text)
        })
    }

    /// The names that the prose gives a type, as in "suppose `n` is typed `nat`".
    pub fn typed_names(&self) -> Vec<(String, String)> {
        let typed = pattern!(r"`(\w+)` (?:is |be )?(?:an? (?:`?\w+`? ){1,2})?(?:typed|of type|has type) `([^`]+)`");
        typed.captures_iter(self.lead()).map(|parts| (parts[1].to_owned(), parts[2].to_owned())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn before(sentence: &str) -> Around<'_> {
        Around { before: vec![sentence], after: Vec::new() }
    }

    #[test]
    fn an_equivalence_is_claimed_only_of_the_example_before() {
        let claims = |prose| before(prose).claims_equivalence(&before(""));
        for claim in ["It is equivalent to:", "is equivalent to", "The loop is thus the same as the following:"] {
            assert!(claims(claim), "{claim}");
        }
        for other in ["`a % b` is equivalent to:", "It is roughly equivalent to:", "It is equivalent to the `+` sign."]
        {
            assert!(!claims(other), "{other}");
        }
    }
}
