//! What the prose around an example says of it.

use super::claims::{Confidence, is_about_names};
use super::{Example, Page};

/// The sentences of a stretch of prose, without their markup.
fn sentences(prose: &str) -> Vec<String> {
    let hidden = pattern!(r"(?s)<!--.*?-->|\{/\*.*?\*/\s*\}|(?m:^\s*:::.*$|^\s*</?[A-Za-z][^>\n]*>\s*$)");
    let prose = hidden.replace_all(prose, "");
    let prose = pattern!(r"\[((?:`[^`]*`|[^\]])*)\]\((?:[^()]|\([^()]*\))*\)").replace_all(&prose, "$1");
    let prose = pattern!(r"(`[^`]*`)|(?m:^[ \t>]*(?:[-*+] |\d+[.)] |$))|\*+|\b_+|_+\b").replace_all(&prose, "$1");
    let prose = pattern!(r"([.!?])\s+([A-Z`])").replace_all(&prose, "$1\n\n$2");
    let all = prose.split("\n\n").map(|sentence| sentence.split_whitespace().collect::<Vec<_>>().join(" "));
    all.filter(|sentence| sentence.contains(char::is_alphabetic)).collect()
}

/// The prose on either side of an example.
pub(super) struct Around {
    before: Vec<String>,
    /// Without a last sentence that brings in the next block.
    after: Vec<String>,
}

/// The prose says that an example is rejected.
pub(super) struct Rejection {
    pub confidence: Confidence,
    pub about_names: bool,
}

/// Whether a text says, in so many words, that code does not compile.
pub(super) fn names_a_compile_error(text: &str) -> bool {
    pattern!(
        r"(?i)\b(compil(e|er|ation|e[- ]time)|typ(e|ing)|syntax|static|parse) error\b|\berror \d{3}\b|",
        r"(not|n't|fails? to) (compile|type[- ]?check|parse)\b|(rejected|refused) (by the (compiler|typ)|at compil)|",
        r"\bcompiler (rejects|refuses)|\bill[- ](typed|formed)\b",
    )
    .is_match(text)
}

/// Whether it says so in words that could be about something else.
pub(super) fn names_a_refusal(text: &str) -> bool {
    pattern!(
        r"(?i)\b(rejected|refused|invalid|illegal|forbidden|wrong|incorrect)\b|\b(is|are) an error\b|",
        r"(not|n't) (valid|legal|allowed|permitted|accepted|possible|work)\b|\bcan(not|'t| not) (write|be|do)\b",
    )
    .is_match(text)
}

/// Whether a sentence may be about what would be an error, or about how to avoid one.
pub(super) fn is_hedged(text: &str) -> bool {
    pattern!(
        r"(?i)\b(instead|otherwise|avoids?|avoiding|prevents?|unless|if|when|whenever|without|would|but|whereas|while|",
        r"fix(es|ed)?|correct(ed)?|right|so|no|never|not an?|no longer|used to|rather|use|write|hence|therefore)\b",
    )
    .is_match(&pattern!(r"(?i)`[^`]*`|\b(because|since)\b[^,;]*|cannot write").replace_all(text, ""))
}

impl Around {
    pub fn of(page: &Page, example: &Example) -> Around {
        let mut after = sentences(&page.text[example.after.clone()]);
        after.pop_if(|last| last.ends_with(':'));
        Around { before: sentences(&page.text[example.before.clone()]), after }
    }

    /// The sentence that brings the example in.
    fn lead(&self) -> &str {
        self.before.last().map_or("", String::as_str)
    }

    pub fn rejection(&self) -> Option<Rejection> {
        let mentions = |text: &&str| names_a_compile_error(text) || names_a_refusal(text);
        let said = |text: &str, confidence| Rejection { confidence, about_names: is_about_names(text) };
        let lead = Some(self.lead()).filter(mentions).map(|lead| {
            let points = pattern!(r"(?i)\b(following|below|this|these|next|here)\b").is_match(lead);
            let calls_it_invalid = pattern!(
                r"(?i)\b(following|below|this)( (example|code|program|script|snippet|instructions?|statements?|",
                r"declarations?|lines?|one))? (is|are) (rejected|illegal|invalid|not (valid|legal|allowed))\b"
            );
            let is_plain = names_a_compile_error(lead) && (points && !lead.ends_with('.') || lead.ends_with(':'))
                || names_a_compile_error(lead) && pattern!(r"(?i)\b(following|below)\b").is_match(lead)
                || calls_it_invalid.is_match(lead) && !pattern!(r"(?i)run|call|execut").is_match(lead);
            let is_announced =
                pattern!(r"(?i)\b(invalid|illegal)\b|cannot write").is_match(lead) && lead.ends_with(':');
            said(
                lead,
                match () {
                    _ if is_hedged(lead) => Confidence::Possible,
                    _ if is_plain => Confidence::Firm,
                    _ if is_announced || names_a_compile_error(lead) => Confidence::Likely,
                    _ => Confidence::Possible,
                },
            )
        });
        let is_filler =
            pattern!(r"(?i)^(for (example|instance)|(an )?example|like (so|this)|as in|as follows|see)\W*$");
        let earlier = self.before.iter().rev().nth(1).map(String::as_str).filter(|_| is_filler.is_match(self.lead()));
        let earlier = earlier.filter(mentions).map(|text| match names_a_compile_error(text) && !is_hedged(text) {
            true => said(text, Confidence::Likely),
            false => said(text, Confidence::Possible),
        });
        let points_back = pattern!(r"(?i)^(this|that|it|the (above|first|second|third|last)|here)\b|\babove\b");
        let after = self.after.first().map(String::as_str).filter(|it| points_back.is_match(it)).filter(mentions);
        let after = after.map(|text| match names_a_compile_error(text) && !is_hedged(text) {
            true if text.contains("above") => said(text, Confidence::Firm),
            true if !text.starts_with("It is") => said(text, Confidence::Likely),
            _ => said(text, Confidence::Possible),
        });
        lead.or(earlier).or(after)
    }

    /// Whether the example is said to do what the one before it does.
    pub fn claims_equivalence(&self, previous: &Around) -> bool {
        let is_loose = |text: &str| {
            pattern!(r"(?i)\b(not|quasi|roughly|almost|nearly|more or less|except|unlike|apart from|but|if|when|unless)\b|n't")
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
        let after = self.after.first().map_or("", String::as_str);
        forward.is_match(lead) && !is_loose(lead)
            || is_joint && pair.is_match(previous.lead()) && !is_loose(previous.lead())
            || pair.is_match(after) && !is_loose(after) && !pattern!("following|below|`").is_match(after)
    }

    /// Whether the prose sets a scene that the code does not.
    pub fn supposes(&self) -> bool {
        self.before
            .iter()
            .rev()
            .take(2)
            .any(|text| pattern!(r"(?i)\b(suppos|assum|given|if\b|when\b|after\b)").is_match(text))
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

    fn before(prose: &str) -> Around {
        Around { before: sentences(prose), after: Vec::new() }
    }

    #[test]
    fn only_a_plain_statement_is_a_firm_claim_of_an_error() {
        let confidence = |prose| before(prose).rejection().map(|it| it.confidence);
        for firm in ["The next lines *do not compile*:", "This is rejected by the compiler, because no cast exists:"] {
            assert_eq!(confidence(firm), Some(Confidence::Firm), "{firm}");
        }
        assert_eq!(confidence("Mixing them is a type error. For example:"), Some(Confidence::Likely));
        assert_eq!(confidence("To avoid a compilation error, cast it:"), Some(Confidence::Possible));
        assert_eq!(confidence("Mixing them is a type error. Here both are numbers:"), None);
    }

    #[test]
    fn an_equivalence_is_claimed_only_of_the_example_before() {
        let claims = |prose| before(prose).claims_equivalence(&before(""));
        for claim in ["It is equivalent to:", "is equivalent to", "The [loop](a(b)) is thus the same as the following:"]
        {
            assert!(claims(claim), "{claim}");
        }
        for other in ["`a % b` is equivalent to:", "It is roughly equivalent to:", "It is equivalent to the `+` sign."]
        {
            assert!(!claims(other), "{other}");
        }
    }
}
