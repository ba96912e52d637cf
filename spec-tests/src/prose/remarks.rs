//! The comments of an example, the code that each is about, and the trial of their claims.

use super::claims::{Claim, Confidence, Extent, Fact, Mood, Printed, Value};
use super::context::Context;
use super::desk::Desk;
use super::english::{self, Text, errors};
use super::judge::Study;
use super::passages::announces;
use super::reading::Reading;
use super::trials::{Answer, Bench, Question, Spot};
use super::{Example, Verdict};
use std::ops::Range;
use stepwright_kernel::examples::{Place, Scene};

/// A comment, or several lines of them that say one thing. Its places are in the example's code.
pub(super) struct Remark {
    pub bytes: Range<usize>,
    pub text: String,
    /// The lines under an "Output:".
    listing: Option<Vec<String>>,
    /// The instruction that it starts with, if it is code that is commented out. `text` is then what follows that.
    pub disabled: Option<String>,
    /// The code before it on its line.
    pub line: Option<Range<usize>>,
    /// The nearest lines of code above and below, if it stands alone.
    pub above: Option<Range<usize>>,
    pub below: Option<Range<usize>>,
}

/// The code on the line of an offset, without the white space around it.
fn line_at(masked: &str, at: usize) -> Option<Range<usize>> {
    let start = masked[..at].rfind('\n').map_or(0, |it| it + 1);
    let line = masked[start..].split('\n').next().unwrap_or_default();
    let start = start + line.len() - line.trim_start().len();
    (!line.trim().is_empty()).then(|| start..start + line.trim().len())
}

/// The instruction that a comment starts with, and what is said of it.
fn commented_out<'c>(desk: &Desk, comment: &'c str) -> Option<(&'c str, &'c str)> {
    let end = pattern!(r";;|;|//|/\*|\.\.\.|<-|--| (would|is|does|fails|won't|gives)\b|$").find(comment)?;
    let code = comment[..if end.as_str() == ";" { end.end() } else { end.start() }].trim();
    let is_code =
        code.ends_with(';') || code.contains(":=") || pattern!(r"[-+*]= |^(var|const) |^\(\S+! ").is_match(code);
    let rest = comment[code.len()..].trim_start_matches([' ', ';', '/', '*', '.', '<', '-']);
    (is_code && Reading::of(desk, &code.into()).fragment.is_ok()).then_some((code, rest))
}

pub(super) fn remarks(example: &Example, desk: &Desk) -> Vec<Remark> {
    let (code, masked, mut all) = (&example.code, desk.masked(&example.code), Vec::<Remark>::new());
    for aside in example.manual.asides(code) {
        let Some(says) = aside.comment.map(|says| code[says].trim()) else { continue };
        let (before, after) = (masked[..aside.bytes.start].trim_end(), masked[aside.bytes.end..].trim_start());
        let line = line_at(&masked, aside.bytes.start).filter(|line| line.start < aside.bytes.start);
        let line = line.map(|line| line.start..before.len());
        let is_next = |last: &&mut Remark| {
            let between = &code[last.bytes.end..aside.bytes.start];
            line.is_none() && between.trim().is_empty() && between.matches('\n').count() == 1
        };
        let is_cut = |text: &str| {
            pattern!(r"(,|\b(it|the|an?|is|and|would|then|to|of|with|will|that|if|so|but|not))$").is_match(text)
        };
        match all.last_mut().filter(is_next) {
            Some(last) if last.text.ends_with(':') && announces(&last.text) => {
                last.listing.get_or_insert_default().push(says.to_owned());
                last.bytes.end = aside.bytes.end;
            }
            Some(last) if is_cut(&last.text) && !says.is_empty() => {
                (last.text, last.bytes.end) = (format!("{} {says}", last.text), aside.bytes.end);
            }
            _ => {
                let (first, rest) = says
                    .split_once('\n')
                    .filter(|(first, _)| first.trim().ends_with(':') && announces(first.trim()))
                    .unwrap_or((says, ""));
                let listing = (!rest.is_empty()).then(|| rest.lines().map(|line| line.trim().to_owned()).collect());
                let (disabled, first) = commented_out(desk, first)
                    .filter(|_| line.is_none())
                    .map_or((None, first), |(code, rest)| (Some(code.to_owned()), rest));
                all.push(Remark {
                    disabled,
                    text: first
                        .split_whitespace()
                        .filter(|word| *word != "*" || !says.contains('\n'))
                        .collect::<Vec<_>>()
                        .join(" "),
                    listing,
                    above: line_at(&masked, before.len()).filter(|_| line.is_none()),
                    below: line_at(&masked, masked.len() - after.len()).filter(|_| line.is_none()),
                    line,
                    bytes: aside.bytes,
                });
            }
        }
    }
    all
}

impl Study<'_> {
    /// The code at some bytes of the example, or the whole instruction that starts or ends there.
    fn spot(&self, line: Range<usize>, trailing: bool) -> Spot {
        let code = self.example.code.origin(line.clone());
        let text = self.desk.without_comments(&self.example.code[line]);
        let subject = self.desk.manual.subject(text.trim());
        let pieces =
            self.reading.fragment.iter().flat_map(|fragment| &fragment.pieces).filter(|it| it.place == Place::Local);
        let mut extents = pieces.map(|piece| (piece.text.origin(0..piece.text.len()), piece));
        let is_its = |extent: &Range<usize>| {
            extent.start < code.start && (code.end.saturating_sub(1)..=code.end).contains(&extent.end)
                || !trailing && extent.start == code.start && extent.end > code.end
        };
        match extents.find(|(extent, _)| is_its(extent)).filter(|_| !self.lexicon.has_stack) {
            Some((extent, piece)) if subject.is_none() || self.desk.manual.subject(&piece.text).is_some() => {
                Spot { code: extent, trailing, subject: self.desk.manual.subject(&piece.text) }
            }
            _ => Spot { code, trailing, subject },
        }
    }

    /// A comment on a line of its own is about the code above it, or about the code right under it.
    fn spots(&self, remark: &Remark) -> Vec<Spot> {
        let is_under = |line: &Range<usize>| {
            self.example.code[remark.bytes.end..line.start.max(remark.bytes.end)].matches('\n').count() <= 1
        };
        let below = remark.below.clone().filter(|line| is_under(line) && !self.lexicon.has_stack);
        let own = remark.line.clone().map(|line| self.spot(line, true));
        own.into_iter()
            .chain(remark.above.clone().into_iter().chain(below).map(|line| self.spot(line, false)))
            .collect()
    }

    pub fn hear_remarks(&self, context: &Context, verdict: &mut Verdict) {
        let (bench, mut failing, mut labels) = (Bench { study: self, context, drafts: &self.drafts }, Vec::new(), 0);
        let counts = |remark: &Remark, number: usize| remark.text.trim_matches(['(', ')', '.']) == number.to_string();
        for remark in self.remarks.iter().filter(|_| !self.example.directives.unclaimed) {
            let at = self.example.code.origin(remark.bytes.clone());
            let mut errors = self.errors.iter().zip(self.drafts.iter().flat_map(|it| &it.confirmed));
            // A bare number may only count the steps of the example.
            let is_a_label = counts(remark, labels + 1) && self.remarks.iter().any(|it| counts(it, 2));
            labels += usize::from(is_a_label);
            let is_unread = match &remark.disabled {
                Some(code) => hear_disabled(&bench, code, remark, verdict),
                None if errors.any(|(claim, rejections)| claim.at == at && !rejections.is_empty()) => false,
                None => self.hear_remark(&bench, remark, is_a_label, &mut failing, verdict),
            };
            if is_unread {
                verdict
                    .leave_unread(at.start, if remark.disabled.is_some() { &self.page.text[at] } else { &remark.text });
            }
        }
    }

    /// Tells whether some of it was not understood. `failing` gathers the lines that are said to fail.
    fn hear_remark(
        &self,
        bench: &Bench,
        remark: &Remark,
        is_a_label: bool,
        failing: &mut Vec<Range<usize>>,
        verdict: &mut Verdict,
    ) -> bool {
        let (at, spots) = (self.example.code.origin(remark.bytes.clone()), self.spots(remark));
        let line = remark.line.clone().map_or("", |line| &self.example.code[line]);
        let displays = spots.first().is_some_and(|spot| self.desk.manual.displays(&self.page.text[spot.code.clone()]));
        let (subject, listing) = (spots.iter().find_map(|spot| spot.subject.as_deref()), remark.listing.as_deref());
        let text = Text { words: &remark.text, listing, is_comment: true, subject, displays, ..Text::default() };
        let mut gist = english::read(text, &self.lexicon);
        if gist.claims.is_empty() && displays && errors::in_comment(&remark.text).is_none() {
            gist.claims.push(echo(&remark.text));
        }
        let (scene, mut is_unread) = (Scene::default(), gist.has_more);
        let around =
            if gist.scene.calls.is_empty() && gist.scene.given.is_empty() { Mood::Plain } else { Mood::Conditional };
        for mut claim in gist.claims {
            claim.mood = claim.mood.max(if is_a_label { Mood::Aside } else { around });
            let question = Question { is_ahead: remark.above.is_none(), failing, ..Question::new(&claim, &scene) };
            // At the top it is about all of the example, and so is what is printed at the bottom.
            let is_an_effect = matches!(claim.fact, Fact::Prints(_) | Fact::Fails { .. });
            let is_outermost = remark.above.is_none() || remark.below.is_none() && is_an_effect;
            let whole = (remark.line.is_none() && claim.mood != Mood::Aside && is_outermost).then_some(None);
            let answer = Answer::best(
                spots.iter().map(Some).chain(whole).map(|spot| bench.answer(Question { spot, ..question })),
            );
            let is_answered = matches!(answer, Answer::Holds(_) | Answer::False(..));
            match &claim.fact {
                Fact::Fails { .. } if is_answered => failing.extend(spots.first().map(|spot| spot.code.clone())),
                // A remark is answered only if it has most of the words that are printed.
                Fact::Prints(_) if is_answered => {
                    (claim.mood, is_unread) = (if claim.mood == Mood::Aside { Mood::Plain } else { claim.mood }, false);
                }
                Fact::Value(value)
                    if value.subject.is_none() && matches!(answer, Answer::Moot) && line.contains(&value.value) =>
                {
                    continue;
                }
                // A value that is written on the line itself needs no telling, so a guess there is at something else.
                Fact::Value(value) if claim.mood == Mood::Guessed && !line.is_empty() => {
                    let is_written =
                        english::is_constant(line.rsplit('=').next().unwrap_or(line).trim_matches([';', ' ']));
                    let is_quoted = value.subject.is_some() && self.lexicon.quotes(&value.value);
                    claim.mood = if is_written || is_quoted { Mood::Loose } else { Mood::Plain };
                }
                _ => {}
            }
            if let Fact::Value(Value { subject: own @ None, .. }) | Fact::Type { subject: own @ None, .. } =
                &mut claim.fact
            {
                *own = subject.map(str::to_owned);
            }
            is_unread |= verdict.weigh(at.clone(), &claim, answer);
        }
        is_unread
    }

    /// The claims of `expect` directives, which are addressed to the checker and so are never mere remarks.
    pub fn hear_expectations(&self, context: &Context, verdict: &mut Verdict) {
        for at in &self.example.directives.expect {
            let words = self.page.text[at.clone()].split_whitespace().collect::<Vec<_>>().join(" ");
            for claim in english::expectations(&words, &self.lexicon) {
                let (claim, scene) = (Claim { mood: Mood::Plain, ..claim }, Scene::default());
                let question = Question::new(&claim, &scene);
                let answer = match (Bench { study: self, context, drafts: &self.drafts }).answer(question) {
                    Answer::Moot => Answer::False(
                        format!("`{}` has no value at the end of the example", claim.fact.code().unwrap_or("it")),
                        None,
                    ),
                    answer => answer,
                };
                verdict.weigh(at.clone(), &claim, answer);
            }
        }
    }
}

/// Code that is commented out may be said not to compile. Tells whether that was not understood.
fn hear_disabled(bench: &Bench, code: &str, remark: &Remark, verdict: &mut Verdict) -> bool {
    let mood = match errors::in_comment(&remark.text) {
        _ if errors::names_a_compile_error(&remark.text) => Mood::Plain,
        Some(Confidence::UnlessItFails) => Mood::Loose,
        _ => return false,
    };
    let claim =
        Claim { fact: Fact::Rejected { code: code.to_owned(), said: errors::details(&remark.text) }, mood, calls: 0 };
    let answer = bench.answer(Question::new(&claim, &Scene::default()));
    verdict.weigh(bench.study.example.code.origin(remark.bytes.clone()), &claim, answer)
}

/// A comment on a line that prints may be just what it prints.
fn echo(comment: &str) -> Claim {
    let arrow = pattern!(r"^(=>|->|→|⇒|>) ?").find(comment);
    let words = &comment[arrow.map_or(0, |it| it.end())..];
    let is_data = pattern!(r"^-?[\d.]+(,? (then )?-?[\d.]+)+(,? ?\.\.\.)?$").is_match(words);
    let extent = if words.ends_with("...") { Extent::Part } else { Extent::Whole };
    let lines = vec![words.trim_end_matches("...").trim_end_matches([',', ' ']).to_owned()];
    let mood = if arrow.is_some() || is_data { Mood::Plain } else { Mood::Aside };
    Claim { fact: Fact::Prints(Printed { lines, extent, ..Printed::default() }), mood, calls: 0 }
}
