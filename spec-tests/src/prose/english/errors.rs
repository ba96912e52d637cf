//! Reads the claims that code does not compile, with the number, the kind and the name that they give the error.

use super::scenes::ordinal;
use crate::prose::claims::{Confidence, Said};
use stepwright_kernel::examples::Cause;

/// What a sentence says of a rejection.
pub(in crate::prose) struct Statement {
    pub confidence: Confidence,
    pub said: Said,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::prose) enum Place {
    Anywhere,
    /// Counted from 0.
    Line(usize),
    LastLine,
    Code(String),
}

/// Where a sentence stands, as seen from an example.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::prose) enum Stance {
    /// It is the last before the fence.
    Lead,
    /// It is the first after it.
    Sequel,
    Near,
}

fn compile_error() -> &'static regex_lite::Regex {
    pattern!(
        r"(?i)\b(compil(e|er|ation|e[- ]time)|typ(e|ing)|syntax|static|parse|scope|semantic|lexical)[- ](error|",
        r"failure)\b|",
        r"\berror (code |number |no\. )?[`#(E]?\d{3}\b|(not|n't|fails? to|never|refuses? to|",
        r"no longer) (even )?(compiles?|type[- ]?checks?|parse|build)\b|",
        r"(rejected|refused|caught|reported|fails?|error) (by the (compiler|typ|check|pars)|(at|during) (compil|",
        r"type[- ]?check))|",
        r"\b(compiler|checker|typechecker|typer|parser) (will |then |also |therefore )?(rejects?|refuses?|",
        r"complains?|reports? an error|stops|objects|yells?|shouts?|balks?|protests?|chokes?|gives up|is unhappy|",
        r"is not happy|",
        r"(does not|doesn't|won't|will not) (accept|allow|let|like|have))|\bill[- ](typed|formed)\b|",
        r"\btype mismatch\b|\bcompilation fails\b|(not|n't) well[- ]typed",
    )
}

fn refusal() -> &'static regex_lite::Regex {
    pattern!(
        r"(?i)\b(reject(s|ed)|refus(es|ed)|invalid|illegal|forbidden|disallowed)\b|\b(is|are|gives|causes|raises|",
        r"get|produces|reports) an error\b|",
        r"(not|n't) (valid|legal|allowed|permitted|accepted)\b",
    )
}

fn misgiving() -> &'static regex_lite::Regex {
    pattern!(
        r"(?i)\b(wrong|incorrect|mistakes?|broken|bad|buggy|fails?|errors?|pitfall|typo|misspel\w+|complain\w*|",
        r"trap|gotcha|problem|attempts?|tempt\w+|breaks|off limits|no go|compiler|type ?checker|diagnostic)\b|(not|",
        r"n't) (possible|work|do (this|that)|fly|get (past|through)|let you)\b|",
        r"\b(can(not|'t| not)|may not|must not)\b|[❌✗✘🚫]",
    )
}

/// Whether a text says, in so many words, that code does not compile.
pub(in crate::prose) fn names_a_compile_error(text: &str) -> bool {
    compile_error().is_match(text)
}

/// Whether a listing is what a compiler says, and not what a program prints.
pub(in crate::prose) fn is_a_message(lead: &str, lines: &[String]) -> bool {
    let first = lines.iter().find(|line| !line.starts_with("$ ") && !line.trim().is_empty());
    let is_numbered = first.is_some_and(|line| {
        pattern!(r"(?i)^(\S+:\d+\S* )?(compile\S* |type |syntax )?error\W{0,2}E?\d{3}\b").is_match(line)
    });
    is_numbered
        || names_a_compile_error(lead)
        || pattern!(r"(?i)\b(compiler|checker) (says|reports|prints|answers)").is_match(lead)
}

/// The number, the kinds and the name that a text gives to an error.
pub(in crate::prose) fn details(text: &str) -> Said {
    let code =
        pattern!(r"(?i)\b(?:error|code)(?: code| number| no\.| is)?:? ?[`#(\[]?E?(\d{3})\b|\bE(\d{3})\b|\((\d{3})\)")
            .captures(text);
    let kinds = [
        (Cause::Syntax, pattern!(r"(?i)\b(syntax|parse) error|(not|n't) parse|missing (semicolon|`;`|parenthes)")),
        (
            Cause::Mismatch,
            pattern!(
                r"(?i)\bmismatch|wrong type|incompatible|types? (do not|don't|does not|doesn't) match|",
                r"different types|(not|n't) (be )?convert"
            ),
        ),
        (
            Cause::Undeclared,
            pattern!(
                r"(?i)\b(undeclared|undefined|unbound|unknown (name|variable|identifier|function))|(not|n't|never|",
                r"no longer) (been |yet )?(declared|defined|visible|in scope|exists?)\b( (with|as|for|on|",
                r"between) )?|out of scope"
            ),
        ),
        (
            Cause::Redeclared,
            pattern!(
                r"(?i)already (been )?(declared|defined|exists|in scope|taken|used)|\bre-?declar|declared (twice|",
                r"again)|same name|\bshadow|duplicate"
            ),
        ),
        (
            Cause::Immutable,
            pattern!(
                r"(?i)\b(immutable|read-only)|\bis (a )?(`?const`?|constant|`?Let`?)(\W|$)|(not|",
                r"n't) (be )?(re-?assign|modif|change|mutate)|\b(re-?assign\w*|assign\w* to|modify\w*) (of )?(an? |",
                r"the )?`?(const|Let\b)"
            ),
        ),
    ];
    let is_said = |words: &regex_lite::Regex| {
        words.find(text).is_some_and(|it| {
            !it.as_str().ends_with(' ') || it.as_str().contains("const") || it.as_str().contains("Let")
        })
    };
    let name = pattern!(
        r"`?(\w+)`? (?:is|was|has) (?:not |never |no longer |already )+(?:been )?(?:declared|defined|visible|",
        r"in scope)|`(\w+)` is (?:a constant|immutable|undeclared|undefined|unknown|out of scope)|",
        r"(?i:unknown|undeclared|undefined) (?:name|variable|identifier|function):? `(\w+)`"
    );
    let group = |parts: regex_lite::Captures| parts.iter().skip(1).flatten().next().map(|it| it.as_str().to_owned());
    let mut causes: Vec<Cause> =
        kinds.into_iter().filter(|(_, words)| is_said(words)).map(|(cause, _)| cause).collect();
    // "A variable cannot change its type" has the words of one kind, and means another.
    let is_of_types =
        pattern!(r"(?i)\btypes?\b[^ ]|\btypes? [^e]|conver|operator|\b(int|nat|string|bool|float)\b").is_match(text);
    causes.extend((is_of_types && !causes.is_empty()).then_some(Cause::Mismatch));
    Said {
        code: code.and_then(group),
        causes,
        name: name.captures(text).and_then(group),
        is_of_types: pattern!(r"(?i)\btyp(e|ing) error|ill[- ]typed").is_match(text),
        about_names: pattern!(
            r"(?i)declar|defined|unknown|unbound|scope|exist|visible|\bsees?\b|access|again|twice|already|",
            r"same name|shadow"
        )
        .is_match(text),
        about_syntax: pattern!(
            r"(?i)syntax|pars|semicolon|`;`|parenthes|brace|keyword|reserved|missing|forg[eo]t|literal|quot|",
            r"no such|there is no|has no"
        )
        .is_match(text),
        rule: pattern!(r"(?i)\brule `([a-z_-]+(?:\.[a-z_-]+)+)`").captures(text).and_then(group),
    }
}

fn without_code(text: &str) -> String {
    pattern!(r#"`[^`]*`|"[^"]*""#)
        .replace_all(text, |it: &regex_lite::Captures| {
            if it[0].len() == 5 && it[0][1..4].parse::<u32>().is_ok() { it[0].to_owned() } else { "@".to_owned() }
        })
        .to_lowercase()
}

fn is_hedged(clause: &str) -> bool {
    let clause = pattern!(
        r"\b(if|when) (you|we) (try to |try |)(compile|build|check|run|do|try) (it|this|that)\b|when compiled|",
        r"(no longer|never) (compiles|type)"
    )
    .replace_all(clause, "");
    pattern!(
        r"\b(instead|otherwise|avoid\w*|prevent\w*|unless|if|when|whenever|without|would|could|might|may|no|",
        r"never|not an?|used to|rather than|neither)\b"
    )
    .is_match(&clause)
}

/// Whether a comment says that its line is rejected.
pub(in crate::prose) fn in_comment(comment: &str) -> Option<Confidence> {
    let text = without_code(comment);
    let text = text.trim_start_matches(|it: char| !it.is_alphanumeric() && it != '@').trim_end();
    let is_of_a_run = pattern!(r"\brun|fails with|zero|overflow|\bcall|^error:? @$").is_match(text);
    if let Some(found) = compile_error().find(text) {
        let start = pattern!(r"[,;:.] | - |\bso ").find_iter(&text[..found.start()]).last().map_or(0, |it| it.end());
        let end = pattern!(r"[,;:(]| because| since| - ")
            .find(&text[found.end()..])
            .map_or(text.len(), |it| found.end() + it.start());
        let is_conditional = pattern!(r"\b(if|unless|without|otherwise|uncomment\w*)\b").is_match(&text[..start]);
        let is_sound = is_approval(comment) || is_hedged(&text[start..end]) || is_conditional;
        return Some(if is_sound { Confidence::Possible } else { Confidence::Firm });
    }
    let is_bare = pattern!(
        r"^(this (line )?is )?(an? )?(error|rejected|illegal|not allowed|forbidden|refused)(\s*$|\s*[-:,!(.—]|",
        r" here| because| since)"
    )
    .is_match(text);
    let is_warning = pattern!(
        r"^(invalid|wrong|bad|incorrect|broken|oops|nope|no[:!]|not ok|(don't|do not|never) do|(this )?(fails|",
        r"(does not|doesn't|won't) work)|can(not|'t))\b"
    );
    match () {
        _ if is_bare && !is_of_a_run => Some(Confidence::UnlessItFails),
        _ if text.contains("fails with") || pattern!(r"run-? ?time").is_match(text) => None,
        _ if is_bare || is_warning.is_match(text) || comment.contains(['❌', '✗', '✘', '🚫']) => {
            Some(Confidence::Likely)
        }
        _ if !is_approval(comment) && (refusal().is_match(text) || !details(comment).causes.is_empty()) => {
            Some(Confidence::Possible)
        }
        _ => None,
    }
}

/// Whether the sentence that brings an example in says that it is right.
pub(in crate::prose) fn approves(lead: &str) -> bool {
    let last = lead.rsplit([',', ';']).next().unwrap_or(lead);
    pattern!(
        r"(?i)\b(is|are) (perfectly |also |still )?(legal|valid|fine|correct|allowed|accepted|ok|okay|",
        r"well[- ]typed)\b|\b(compiles|works|type-?checks)\W*$"
    )
    .is_match(last)
        && !is_hedged(&last.to_lowercase())
}

/// Whether a heading may stand over examples of errors.
pub(in crate::prose) fn in_heading(heading: &str) -> bool {
    [compile_error(), refusal(), misgiving()].iter().any(|words| words.is_match(heading))
}

/// Whether a comment says that its line is right.
pub(in crate::prose) fn is_approval(comment: &str) -> bool {
    pattern!(
        r"(?i)^\W*(this is |also |still )?(ok|okay|fine|good|correct|valid|legal|allowed|accepted|compiles|",
        r"works|do this|better|right:|instead)\b|[✅✓✔]"
    )
    .is_match(comment)
}

/// What is said of the code span that starts a text, if that is that it is rejected, and whether nothing qualifies it.
pub(super) fn about_code(text: &str) -> Option<(Said, bool)> {
    let rest =
        pattern!(r"^`[^`]*`(,? (however|on the other hand|though),)? ").find(text).map(|it| &text[it.end()..])?;
    let clause = &rest[..pattern!(r"[,;:]| because| since").find(rest).map_or(rest.len(), |it| it.start())];
    let found = compile_error().find(clause).or(refusal().find(clause))?;
    let link = pattern!(
        r"(?i)^((is|be|would|will|does|do|gives?|causes?|raises?|reports?|produces?|an?|also|simply|therefore|wo|",
        r"fails with|rejected with) ?)*$"
    );
    let is_plain = pattern!(r"(?i)^( with)?( error)?[ `\d]*\W*$").is_match(&clause[found.end()..]);
    link.is_match(&clause[..found.start()]).then(|| (details(rest), is_plain))
}

/// What a sentence says of an example near it. `quotes` tells whether that has some code.
pub(in crate::prose) fn in_sentence(
    sentence: &str,
    stance: Stance,
    quotes: impl Fn(&str) -> bool,
) -> Option<Statement> {
    let text = without_code(sentence);
    let is_of_a_run = pattern!(
        r"\brun-? ?time|\bcall(s|ed|ing|er)?\b.*\b(rejected|refused|fails)|fails with|(rejected|",
        r"refused) with (the \w+ )?@|\btransaction"
    )
    .is_match(&text);
    let strong = compile_error().find(&text);
    let named = strong.or(refusal().find(&text).filter(|_| !is_of_a_run));
    let is_lead = stance == Stance::Lead;
    let is_remedy = pattern!(
        r"\bto (avoid|fix|prevent|get (a)?round)\b|\bthe (fix|remedy|cure|solution)\b|\b(fixed|corrected)\b|",
        r"\b(correct|right) (version|way|form)\b|\binstead:$|\b(so|and|then) (use|write|declare)\b|\b(but|",
        r"whereas) this (one |version )?(is|does|works|compiles)( fine| accepted)?:$"
    );
    let said = details(sentence);
    let is_praise = strong.is_none()
        && pattern!(r"\b(compiler|checker) (\w+ )?(accepts|infers|is happy|knows|converts|picks|works out|allows)")
            .is_match(&text);
    if is_lead && is_remedy.is_match(&text) || is_praise {
        return None;
    }
    let Some(found) = named else {
        let is_near =
            stance != Stance::Near && !is_of_a_run && (misgiving().is_match(&text) || !said.causes.is_empty());
        let warns = pattern!(
            r"^\W*((don't|do not|never) do (this|that)|wrong|bad|incorrect|(this|it|",
            r"the following)( \w+)? (fails|(does not|doesn't|won't) work|is wrong))\b"
        )
        .is_match(&text);
        let confidence = if warns { Confidence::Likely } else { Confidence::Possible };
        return is_near.then_some(Statement { confidence, said, place: Place::Anywhere });
    };
    let joint = pattern!(r"[,;:(] ?| [-—–] |\b(so|and|but|because|since|therefore|hence|which is why|that is why) ");
    let start = joint.find_iter(&text[..found.start()]).last().map_or(0, |it| it.end());
    let end = joint.find_at(&text, found.end()).map_or(text.len(), |it| it.start());
    let (before, clause, behind) = (&text[..start], &text[start..end], &text[end..]);
    let mut spans = pattern!(r"`([^`]*)`").captures_iter(sentence);
    let subject = spans.find(|it| {
        it[1].contains([' ', '(']) && it.get(0).is_some_and(|it| about_code(&sentence[it.start()..]).is_some())
    });
    let line = pattern!(r"\b(?:the (\w+) line|line (\d+))\b").captures(clause);
    let place = match (subject, line.as_ref().map(|it| it.get(1).or(it.get(2)).map_or("", |it| it.as_str()))) {
        (Some(code), _) if quotes(&code[1]) => Place::Code(code[1].to_owned()),
        (Some(_), _) => return None,
        (_, Some("last" | "final")) => Place::LastLine,
        (_, Some(word)) => ordinal(word)
            .or(word.parse::<usize>().ok().and_then(|it| it.checked_sub(1)))
            .map_or(Place::Anywhere, Place::Line),
        _ => Place::Anywhere,
    };
    let is_named = place != Place::Anywhere
        || pattern!(
            r"\b(following|below|above)\b|\b(this|that|these|the)( (first|second|third|last|next|previous|",
            r"whole))? (example|code|program|script|snippet|",
            r"lines?|fragment|version|contract|story|attempt)\b|\b(this|the (second|third|last)) (one|assignment|",
            r"declaration|statement|instruction|call)\b"
        )
        .is_match(clause);
    let points = pattern!(
        r"^((here|now|then|however|unfortunately|also|again) )*((this|that|it|these|which) |(you|we)('ll|",
        r" will)? (get|see)|the (compiler|type ?checker|checker|typer)|",
        r"compil(ing|ation)|the result is|(the )?(assignment|declaration|call|addition|comparison) (to @ |",
        r"of @ )?(is|does))|\b(rejects?|refuses?|accepts?) (this|it|that)\b|^(is|does|fails|will|won't) |",
        r"^\W*(compile|type|syntax|error|invalid|illegal|rejected)"
    )
    .is_match(clause)
        && !pattern!(r"^it is .*\b(to|for)\b|\b(rejects|refuses) (an?|any|every|to)\b").is_match(clause);
    let is_supposed = pattern!(
        r"\b(if|when|unless|without|otherwise|had|were|suppose|try)\b|^(chang|remov|replac|delet|drop|swap|",
        r"omit|leav|forget)"
    )
    .is_match(&pattern!(r"\b(if|when) (you|we) (try to )?(compile|try) (it|this)|^try this").replace(before, ""));
    let turns = is_lead
        && pattern!(r"^(, |; | )?(so|but|whereas|while|hence|therefore|use|write)\b|\b(use|write|instead)\b")
            .is_match(behind)
        && !is_named;
    let is_announced = is_lead && text.ends_with(':');
    let confidence = match () {
        _ if is_hedged(clause) && (!is_named || is_hedged(&text[start..found.end()])) || is_supposed || turns => {
            Confidence::Possible
        }
        _ if is_named
            || points && stance != Stance::Near
            || is_announced && (strong.is_some() || pattern!(r"an error|illegal").is_match(found.as_str())) =>
        {
            if strong.is_some() { Confidence::Firm } else { Confidence::UnlessItFails }
        }
        _ if stance == Stance::Near && !points => Confidence::Possible,
        _ => Confidence::Likely,
    };
    Some(Statement { confidence, said, place })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_statement_is_a_firm_claim_of_an_error() {
        let lead = |text| in_sentence(text, Stance::Lead, |_| false).map(|it| it.confidence);
        for firm in ["The next lines do not compile:", "`n` is a constant, so this is rejected by the compiler:"] {
            assert_eq!(lead(firm), Some(Confidence::Firm), "{firm}");
        }
        assert_eq!(lead("Without the cast this would be a type error:"), Some(Confidence::Possible));
        assert_eq!(lead("To avoid a compilation error, cast it:"), None);
        assert_eq!(lead("Here both are numbers:"), None);
    }

    #[test]
    fn a_remark_about_errors_is_not_always_a_claim() {
        assert_eq!(in_comment(" compilation error: there is no cast "), Some(Confidence::Firm));
        assert_eq!(in_comment("Don't do this: it won't compile"), Some(Confidence::Firm));
        assert_eq!(in_comment("<- error"), Some(Confidence::UnlessItFails));
        assert_eq!(in_comment("no compilation error"), Some(Confidence::Possible));
        assert_eq!(in_comment("error message for the caller"), None);
    }
}
