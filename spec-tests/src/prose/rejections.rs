//! Sets the rejections that are found against those that the page claims.

use super::claims::{self, Confidence, ErrorClaim, is_about_names};
use super::desk::Desk;
use super::judge::Study;
use super::mending::{Case, Mended, Rejection, overlap};
use super::sentences::Around;
use super::{Example, Verdict, listing};
use std::ops::Range;
use stepwright_kernel::{Refusal, Span};

/// The claims that an example is rejected: a directive's, or else its comments', or else the prose's.
pub(super) fn error_claims(example: &Example, desk: &Desk, around: &Around) -> Vec<ErrorClaim> {
    if let Some((at, rule)) = example.directives.rejected.clone() {
        return vec![ErrorClaim { at, lines: None, confidence: Confidence::Firm, about_names: true, rule }];
    }
    let (code, masked) = (&example.code, desk.masked(&example.code));
    let line_at = |at: usize| {
        let start = masked[..at].rfind('\n').map_or(0, |it| it + 1);
        start..masked[at..].find('\n').map_or(masked.len(), |length| at + length)
    };
    let mut all = Vec::new();
    for aside in example.manual.asides(code) {
        let Some(says) = aside.comment.map(|says| &code[says]) else { continue };
        let Some(confidence) = claims::error(says) else { continue };
        let mut lines = line_at(aside.bytes.start);
        // A comment on a line of its own may be about the line on either side.
        if masked[lines.clone()].trim().is_empty() {
            let next = masked.len() - masked[aside.bytes.end..].trim_start().len();
            lines = line_at(masked[..lines.start].trim_end().len()).start..line_at(next).end;
        }
        let (at, lines) = (code.origin(aside.bytes), Some(code.origin(lines)));
        all.push(ErrorClaim { at, lines, confidence, about_names: is_about_names(says), rule: None });
    }
    if let Some(said) = around.rejection().filter(|_| all.is_empty()) {
        let at = example.first_line();
        all.push(ErrorClaim {
            at,
            lines: None,
            confidence: said.confidence,
            about_names: said.about_names,
            rule: None,
        });
    }
    all.retain(|_| !example.directives.accepted);
    all
}

impl Study<'_> {
    /// Code that does not parse is wrong, unless it is said to be, or is not meant as code.
    pub fn unread(&self, verdict: &mut Verdict) {
        let Err((draft, refusal)) = &self.reading.fragment else { return };
        let Refusal::Rejected(why) = refusal else { return verdict.doubt(refusal.to_string()) };
        let mut why = (**why).clone();
        // A parser stops at the token after one that is missing.
        let near =
            draft.origin(draft[..why.span.range().start].trim_end().len().saturating_sub(1)..why.span.range().end);
        why.span = Span::new(0, draft.origin(why.span.range()));
        let rejection = Rejection { why, draft: draft.to_string() };
        let masked = self.desk.masked(&self.example.code);
        let resembles = self.desk.manual.resembles(&masked);
        let claim = self.errors.iter().find(|claim| claim.lines.as_ref().is_none_or(|lines| overlap(lines, &near)));
        let (name, message) = (self.desk.language.name(), &rejection.why.message);
        match (claim, listing::kind(&masked)) {
            (_, Some(kind)) => verdict.doubt(format!("it reads as {kind}, not as code")),
            _ if !self.example.closed => verdict.doubt(format!("its block is never closed, and {message}")),
            _ if self.reading.breaks_at_gap => verdict.doubt(format!("part of it is left out, where {message}")),
            (Some(claim), _) => self.confirm(claim, &rejection, verdict),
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

    pub fn confirm(&self, claim: &ErrorClaim, rejection: &Rejection, verdict: &mut Verdict) {
        let (why, mut rejection) =
            (&rejection.why, Rejection { why: rejection.why.clone(), draft: rejection.draft.clone() });
        match &claim.rule {
            Some(rule) if why.rule.is_none_or(|it| !crate::ids::names(rule, it)) => {
                rejection.why.message = format!("it is not `{rule}` that rejects it: {}", why.message);
                self.condemn(rejection, verdict);
            }
            _ if claim.confidence == Confidence::Possible => {
                verdict.doubt(format!("it is rejected, which the page may intend: {}", why.message));
            }
            _ => {
                verdict.held.push(format!("rejected as the page says: {}", why.message));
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
            names.iter().any(|name| name.contains("fail"))
                || output.is_some_and(|it| it.to_string().contains("\"failed"))
        };
        let mut pieces =
            case.fragment.pieces.iter().filter(|it| lines.contains(&it.text.origin(0..it.text.len()).start));
        let redeclares = pieces.any(|piece| piece.declares.iter().any(|name| case.context.declares(name)));
        match claim.confidence {
            Confidence::Likely | Confidence::Possible => {}
            _ if is_unclear => verdict.doubt("the error that it claims is not found in the part that can be checked"),
            Confidence::UnlessItFails if fails() => {}
            _ if redeclares && claim.about_names && claim.rule.is_none() => {
                verdict.doubt("the error that it claims may be that an earlier example declares the same name");
            }
            _ => {
                verdict.trials.push(self.desk.request(&mended.draft, None));
                let what = if claim.lines.is_some() { "line" } else { "example" };
                verdict.refute(claim.at.clone(), format!("this {what} is said to be an error, but it is accepted"));
            }
        }
    }
}
