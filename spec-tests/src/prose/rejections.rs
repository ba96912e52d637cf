//! Sets the rejections that are found against those that the page claims.

use super::bearing::neighbours;
use super::claims::{Confidence, ErrorClaim, Said};
use super::desk::Desk;
use super::english::errors::{self, Place, Stance};
use super::judge::Study;
use super::mending::{Case, Mended, Rejection, overlap};
use super::{Page, Verdict, listing};
use std::ops::Range;
use stepwright_kernel::examples::{Blame, Cause, END, Excerpt, Shape, lines};
use stepwright_kernel::{Diagnostic, Phase, Refusal, Span};

/// The claims of each example's sentences that it is rejected. One that could be about the example on either side
/// of it is about the one that `is_rejected`.
pub(super) fn in_prose(page: &Page, studies: &[Study], is_rejected: impl Fn(usize) -> bool) -> Vec<Vec<ErrorClaim>> {
    let mut all: Vec<Vec<ErrorClaim>> = studies.iter().map(|_| Vec::new()).collect();
    for (index, sentence) in page.prose.iter().map(|passage| &passage.sentence).enumerate() {
        let message = sentence.listing.as_ref().filter(|lines| errors::is_a_message(&sentence.text, lines));
        let is_filler = |next: &super::example::Passage| {
            pattern!(r"(?i)^(for (example|instance)|(an )?example|like (so|this)|as in|as follows|see)\W*$")
                .is_match(&next.sentence.text)
        };
        let mut said = Vec::new();
        for bearing in neighbours(page, index).into_iter().filter(|bearing| bearing.is_close) {
            let study = &studies[bearing.example];
            let leads = bearing.is_ahead && page.prose.get(index + 1).is_some_and(is_filler);
            let stance = if leads { Stance::Lead } else { bearing.stance };
            let text = message.map_or(sentence.text.clone(), |_| "The code above does not compile.".to_owned());
            let Some(mut statement) = errors::in_sentence(&text, stance, |code| study.lexicon.quotes(code)) else {
                continue;
            };
            if let Some(message) = message {
                statement.said = Said {
                    code: errors::details(&format!("{} {}", sentence.text, message.join(" "))).code,
                    about_names: true,
                    ..Said::default()
                };
            }
            let (lines, at) = (study.lines_of(&statement.place), sentence.at.clone());
            said.push((
                bearing.example,
                ErrorClaim { at, lines, confidence: statement.confidence, said: statement.said },
            ));
        }
        // A firm claim is handed to the other neighbour only if it is as firm of that one.
        let firmest =
            said.first().map_or(Confidence::Possible, |(_, claim)| claim.confidence.max(Confidence::UnlessItFails));
        let chosen = said.iter().position(|(example, claim)| claim.confidence <= firmest && is_rejected(*example));
        if let Some((example, claim)) = said.into_iter().nth(chosen.unwrap_or(0)) {
            all[example].push(claim);
        }
    }
    all
}

/// How a rejection departs from what is said of it, if it does.
pub(super) fn departure(desk: &Desk, said: &Said, why: &Diagnostic, blame: &Blame) -> Option<String> {
    let cause = if why.phase == Phase::Syntax { Some(Cause::Syntax) } else { desk.manual.cause(why) };
    let name = match blame {
        Blame::Undeclared(name) | Blame::Unseen(name) | Blame::Redeclared(name) => Some(name),
        _ => None,
    };
    let is_other_kind = cause.is_some_and(|cause| match &said.causes[..] {
        [] => said.is_of_types && cause == Cause::Syntax,
        causes => !causes.contains(&cause),
    });
    let how = match (&said.rule, &said.code, why.code) {
        (Some(rule), ..) if why.rule.is_none_or(|it| !crate::ids::names(rule, it)) => {
            format!("it is not `{rule}` that rejects it")
        }
        (_, Some(claimed), Some(code)) if claimed != code => format!("it is error {code}, not {claimed}"),
        (_, Some(claimed), None) => format!("this error has no number, so it is not {claimed}"),
        (None, None, _) if is_other_kind => "it is not the kind of error that the page says".to_owned(),
        _ => match name.zip(said.name.as_ref()).filter(|(name, claimed)| name != claimed && !said.causes.is_empty()) {
            Some((name, claimed)) if desk.names(claimed).len() == 1 && claimed != "it" => {
                format!("the name at fault is `{name}`, not `{claimed}`")
            }
            _ => return None,
        },
    };
    Some(format!("{how}: {}", why.message))
}

impl Study<'_> {
    /// The bytes of the page that a sentence points to. Lines may be counted with or without comments and blank ones.
    fn lines_of(&self, place: &Place) -> Option<Range<usize>> {
        let extent = |line: Excerpt| line.origin(0..line.len());
        let of_code: Vec<_> = lines(&self.reading.code).collect();
        match place {
            Place::Anywhere => None,
            Place::LastLine => of_code.into_iter().rfind(|line| line.contains(char::is_alphanumeric)).map(extent),
            Place::Line(index) => {
                let start = self.example.code.split_inclusive('\n').take(*index).map(str::len).sum::<usize>();
                let (counted, written) =
                    (of_code.into_iter().nth(*index).map(extent), self.example.code.origin(start..start + 1));
                let line = self.example.code.get(start..)?.split('\n').next()?;
                Some(written.start..counted.map_or(written.start + line.len(), |it| it.end))
            }
            Place::Code(code) => {
                let code: String = code.trim_end_matches(';').split_whitespace().collect();
                let mut all = of_code
                    .into_iter()
                    .filter(|line| line.split_whitespace().collect::<String>().contains(&code))
                    .map(extent);
                all.next().map(|first| first.start..all.next_back().map_or(first.end, |last| last.end))
            }
        }
    }

    /// The claims that it is rejected: a directive's, or else its comments' and the prose's.
    pub fn error_claims(&self, mut prose: Vec<ErrorClaim>) -> Vec<ErrorClaim> {
        let (directives, code) = (&self.example.directives, &self.example.code);
        if let Some((at, rule)) = directives.rejected.clone() {
            return vec![ErrorClaim {
                at,
                lines: None,
                confidence: Confidence::Firm,
                said: Said { rule, about_names: true, ..Said::default() },
            }];
        }
        let mut all = Vec::new();
        for (index, remark) in self.remarks.iter().enumerate() {
            let Some(confidence) = errors::in_comment(&remark.text).filter(|_| remark.disabled.is_none()) else {
                continue;
            };
            // One on a line of its own may be about the line above, or about all that is under it up to the next.
            let heads = |it: &&super::remarks::Remark| {
                it.line.is_none()
                    && it.above != remark.above
                    && (errors::is_approval(&it.text) || errors::in_comment(&it.text).is_some())
            };
            let end = self.remarks[index + 1..].iter().find(heads).map_or(code.len(), |next| next.bytes.start);
            let start = remark.above.as_ref().map_or(remark.bytes.start, |line| line.start);
            let lines = remark.line.clone().map_or(start..end, |line| line.start..remark.bytes.end);
            let mut said = errors::details(&remark.text);
            // `fail(404) // error 404` is about the run.
            let is_own = said
                .code
                .take_if(|number| {
                    self.desk.masked(&code[lines.clone()]).contains(&format!("({number})"))
                        && code[lines.clone()].contains("fail")
                })
                .is_some();
            let confidence = if is_own { Confidence::UnlessItFails } else { confidence };
            all.push(ErrorClaim {
                at: code.origin(remark.bytes.clone()),
                lines: Some(code.origin(lines)),
                confidence,
                said,
            });
        }
        let firm = all
            .iter()
            .filter(|claim| claim.confidence <= Confidence::UnlessItFails)
            .filter_map(|claim| claim.lines.clone());
        let marked = firm.reduce(|first, last| first.start..last.end);
        let firmest = prose.iter().map(|claim| claim.confidence).min().unwrap_or(Confidence::Firm);
        let is_approved = self
            .remarks
            .first()
            .is_some_and(|it| it.line.is_none() && it.above.is_none() && errors::is_approval(&it.text))
            || errors::approves(self.around.lead());
        let is_first = self
            .position
            .example
            .checked_sub(1)
            .is_none_or(|it| self.page.examples[it].section != self.example.section);
        let is_silent = prose.is_empty() && all.is_empty() && !is_approved && is_first;
        prose.retain(|claim| !is_approved || claim.confidence <= Confidence::UnlessItFails);
        prose.retain(|claim| {
            claim.confidence <= Confidence::UnlessItFails || marked.is_none() && claim.confidence == firmest
        });
        prose.iter_mut().filter(|claim| claim.lines.is_none()).for_each(|claim| claim.lines = marked.clone());
        all.extend(prose);
        let mut whole = |at, confidence| all.push(ErrorClaim { at, lines: None, confidence, said: Said::default() });
        if self.example.is_meant_to_fail {
            whole(self.example.first_line(), Confidence::Firm);
        } else if is_silent && errors::in_heading(&self.page.text[self.example.heading.clone()]) {
            whole(self.example.heading.clone(), Confidence::Possible);
        }
        all.retain(|_| !directives.accepted);
        all
    }

    /// Code that does not parse is wrong, unless it is said to be, or is not meant as code.
    pub fn unread(&self, verdict: &mut Verdict) {
        let Err((draft, refusal)) = &self.reading.fragment else { return };
        let Refusal::Rejected(why) = refusal else { return verdict.doubt(refusal.to_string()) };
        let mut why = (**why).clone();
        // A parser stops at the token after one that is missing.
        let near =
            draft.origin(draft[..why.span.range().start].trim_end().len().saturating_sub(1)..why.span.range().end);
        why.span = Span::new(0, draft.origin(why.span.range()));
        let rejection = Rejection { why, draft: draft.to_string(), blame: Blame::Certain };
        let masked = self.desk.masked(&self.example.code);
        let resembles = self.desk.manual.resembles(&masked);
        let is_there = |claim: &&ErrorClaim| {
            let is_general =
                claim.confidence >= Confidence::Likely && !self.is_announced(claim) && !claim.said.about_syntax;
            !is_general && claim.lines.as_ref().is_none_or(|lines| overlap(lines, &near))
        };
        let (there, elsewhere): (Vec<_>, Vec<_>) = self.errors.iter().partition(is_there);
        let (name, message) = (self.desk.language.name(), &rejection.why.message);
        match listing::kind(&masked).filter(|kind| !kind.eq_ignore_ascii_case(name)) {
            Some(kind) => verdict.doubt(format!("it reads as {kind}, not as code")),
            _ if !self.example.closed => verdict.doubt(format!("its block is never closed, and {message}")),
            _ if self.reading.breaks_at_gap => verdict.doubt(format!("part of it is left out, where {message}")),
            _ if !there.is_empty() => {
                there.iter().for_each(|claim| self.confirm(claim, std::slice::from_ref(&rejection), verdict));
                for claim in elsewhere.iter().filter(|claim| claim.confidence <= Confidence::UnlessItFails) {
                    verdict.leave_unchecked(claim.at.start, described(claim), "the example does not parse");
                }
            }
            _ if !resembles && (!self.example.marked || listing::is_prose(&masked)) => {
                verdict.doubt(format!("it does not read as {name}: {message}"));
            }
            _ => self.condemn(rejection, verdict),
        }
    }

    pub fn condemn(&self, rejection: Rejection, verdict: &mut Verdict) {
        verdict.trials.push(self.desk.request(&rejection.draft, None));
        verdict.fault.get_or_insert(rejection.why);
    }

    /// There is at least one rejection where the claim says. It is enough that one is as the claim describes it.
    pub fn confirm(&self, claim: &ErrorClaim, rejections: &[Rejection], verdict: &mut Verdict) {
        let departs = |it: &Rejection| departure(&self.desk, &claim.said, &it.why, &it.blame);
        let rejection = rejections.iter().find(|it| departs(it).is_none()).unwrap_or(&rejections[0]);
        let (why, names_its_kind) =
            (&rejection.why, !claim.said.causes.is_empty() && self.desk.manual.cause(&rejection.why).is_some());
        match departs(rejection) {
            Some(how) => {
                let mut rejection = rejection.clone();
                if claim.confidence != Confidence::Possible {
                    verdict.note_false(claim.at.start, described(claim), &how);
                    rejection.why.message = how;
                }
                self.condemn(rejection, verdict);
            }
            None if claim.confidence == Confidence::Possible && !names_its_kind => {
                verdict.doubt(format!("it is rejected, which the page may intend: {}", why.message));
            }
            None => {
                verdict.hold(claim.at.start, described(claim), format!("rejected as the page says: {}", why.message));
                verdict.trials.push(self.desk.request(&rejection.draft, None));
            }
        }
    }

    /// The page says that something is an error, and no rejection was found there.
    pub fn unconfirmed(&self, claim: &ErrorClaim, case: Case, mended: &Mended, verdict: &mut Verdict) {
        let lines: Range<usize> = claim.lines.clone().unwrap_or(self.example.bytes.clone());
        let names = self.desk.names(&self.page.text[lines.clone()]);
        let is_unclear = !mended.is_accepted
            || claim.lines.is_none() && !mended.doubts.is_empty()
            || mended.doubts.iter().any(|(at, _)| overlap(at, &lines))
            || names.iter().any(|name| mended.obscure.contains(name));
        let fails = || {
            let output = self.desk.input(&mended.draft).and_then(|input| self.desk.run(&mended.draft, &input).ok());
            let endings = output.iter().flat_map(|it| it["calls"].as_array().into_iter().flatten().chain([it]));
            let has_failed = |it: &serde_json::Value| {
                it["status"] == "failed" && it["value"]["string"] != END || it["failed_assertions"].get(0).is_some()
            };
            names.iter().any(|name| name.contains("fail")) || endings.into_iter().any(has_failed)
        };
        let mut pieces =
            case.fragment.pieces.iter().filter(|it| lines.contains(&it.text.origin(0..it.text.len()).start));
        let redeclares = pieces.any(|piece| piece.declares.iter().any(|name| case.declares_earlier(name)));
        let unchecked = |verdict: &mut Verdict, why| verdict.leave_unchecked(claim.at.start, described(claim), why);
        // A statement without its `;` was read as an expression.
        if let (Some(Shape::Expression), Err(Refusal::Rejected(why))) =
            (self.shape(), self.desk.check(&self.reading.code))
            && why.code.is_some()
            && (claim.said.code.is_some() || claim.said.about_syntax)
        {
            let mut why = *why;
            why.span = Span::new(0, self.reading.code.origin(why.span.range()));
            return self.confirm(
                claim,
                &[Rejection { why, draft: self.reading.code.to_string(), blame: Blame::Certain }],
                verdict,
            );
        }
        let is_called = !self.lexicon.routines.is_empty() && self.shape() != Some(Shape::Instructions);
        match claim.confidence {
            Confidence::Possible => {}
            Confidence::Likely | Confidence::UnlessItFails if mended.is_accepted && fails() => {}
            Confidence::Likely if is_unclear || verdict.has_held_an_error() || !self.is_announced(claim) => {}
            Confidence::Likely => verdict.leave_unread(claim.at.start, &self.page.text[claim.at.clone()]),
            _ if is_unclear => unchecked(verdict, "the error is not found in the part that can be checked"),
            Confidence::UnlessItFails if is_called => unchecked(verdict, "it compiles, and may fail on some call"),
            _ if redeclares && claim.said.about_names && claim.said.rule.is_none() => {
                unchecked(verdict, "the error may be that an earlier example declares the same name");
            }
            _ => {
                verdict.trials.push(self.desk.request(&mended.draft, None));
                let is_a_line =
                    claim.lines.as_ref().is_some_and(|lines| !self.page.text[lines.clone()].trim().contains('\n'));
                let how = format!(
                    "this {} is said to be an error, but it is accepted",
                    if is_a_line { "line" } else { "example" }
                );
                verdict.note_false(claim.at.start, described(claim), &how);
                verdict.refute(claim.at.clone(), how);
            }
        }
    }

    /// Whether a claim is in a comment, or in the sentence that brings the example in.
    fn is_announced(&self, claim: &ErrorClaim) -> bool {
        self.example.bytes.contains(&claim.at.start)
            || self.page.text[claim.at.clone()].trim_end_matches('*').ends_with(':')
    }
}

fn described(claim: &ErrorClaim) -> String {
    match (&claim.said.code, &claim.said.rule) {
        (Some(code), _) => format!("it is rejected with error {code}"),
        (_, Some(rule)) => format!("it is rejected by `{rule}`"),
        _ => "it is rejected".to_owned(),
    }
}
