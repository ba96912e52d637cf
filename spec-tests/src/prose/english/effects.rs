//! Reads the claims that a run fails or succeeds, or that some code is rejected.

use super::{Reader, errors};
use crate::prose::claims::{Fact, Mood};

/// The clause that ends at an offset.
pub(super) fn clause_before(text: &str, at: usize) -> &str {
    let joint = pattern!(r"[,;:(] ?| - |\b(so|and|but|because|since|while|whereas|therefore|thus|hence|then) ");
    &text[joint.find_iter(&text[..at]).last().map_or(0, |it| it.end())..at]
}

pub(super) fn is_negated(clause: &str) -> bool {
    pattern!(r"\b(not|never|no longer|without|no|nothing|neither|nor)( (be|ever|actually|even|any|an?|is))* $")
        .is_match(clause)
}

impl Reader<'_> {
    pub(super) fn read_effects(&mut self) {
        self.read_rejected_code();
        self.read_failures();
        self.read_successes();
        self.read_stray_failure();
        if self.lexicon.prints {
            self.read_outputs();
        }
        let skipped = pattern!(
            r"^(this (line )?)?(is )?((never|not) (reached|runs?|executed|printed|displayed)|skipped|unreachable)\.?$"
        );
        if self.text.subject.is_some() && skipped.is_match(&self.skeleton.text) {
            self.claim(0..self.left.len(), Fact::Unreached, Mood::Plain);
        }
    }

    /// Code in a sentence that is said not to compile, and is not the example's own.
    fn read_rejected_code(&mut self) {
        for (at, _) in self.skeleton.text.match_indices('@') {
            let code = self.skeleton.written_at(at);
            let Some((said, is_plain)) = errors::about_code(self.skeleton.written_from(at)) else { continue };
            let opens = pattern!(r"^((writing|adding|trying|a|the|statement|expression|line|here|now) )*$")
                .is_match(clause_before(&self.skeleton.text, at));
            if code.contains([' ', '(']) && !self.lexicon.quotes(code) && opens && !self.text.is_comment {
                let end = self.left[at..].find([',', ';']).map_or(self.left.len(), |length| at + length);
                let fact = Fact::Rejected { code: code.to_owned(), said };
                self.claim(at..end, fact, if is_plain { Mood::Plain } else { Mood::Loose });
            }
        }
    }

    /// Whether the words before a verb name the example or a call, and not some test in it.
    pub(super) fn is_of_the_run(&self, clause: &str) -> bool {
        let run = pattern!(
            r"(^|!|\b(it|this|that|which|call|entry ?\w*|example|program|script|line|run|declaration|instruction|",
            r"statement|assert\w*|transaction|operation|contract|code|snippet|execution|story|division|above|below|",
            r"one))",
            r"( ?\b(will|would|then|now|also|always|still|therefore|just|simply|does|is|not|never|here|again|",
            r"itself))* ?$"
        );
        let has_call = !self.calls.is_empty() && !pattern!(r"\b(test|check|condition|comparison) $").is_match(clause);
        has_call || run.is_match(clause) && !pattern!(r"^(an?|any|every) |\w (that|which) $").is_match(clause)
    }

    fn read_failures(&mut self) {
        let verb = pattern!(
            r"\b(fail(s|ed|ing|ure)?|abort(s|ed|ing)?|revert(s|ed)?|throws?|panics?|crash(es)?|errors out|",
            r"(stops|halts|ends|dies) with an? (\S+ )?error|run-?time (error|failure)|error (at|",
            r"during) (run ?-?time|execution)|",
            r"rejected|refused|raises?|(error|failure)( message| value)?( is|:)|the error)\b:?"
        );
        let value = pattern!(
            r"^(?:(?: [a-z-]+){0,7}?,? (?:with|reporting|saying)| >|:)?",
            r"(?: (?:the|an?|error|message|value|pair|string|code|failure|default|is|\^))*:? \(?([#@$])"
        );
        let (text, mut from) = (&self.skeleton.text, 0);
        while let Some(found) = verb.find_at(&self.left.clone(), from) {
            from = found.end();
            let (clause, after) = (clause_before(text, found.start()), &text[found.end()..]);
            let atom = value.captures(after).and_then(|parts| parts.get(1)).map(|it| found.end() + it.start());
            let atom = atom.filter(|at| self.left.as_bytes()[*at] != b'_');
            let with = atom.map(|at| self.skeleton.written_at(at).trim().to_owned());
            let is_named = with.as_ref().is_some_and(|it| it.starts_with(['"', '(']) || it.contains('_'));
            let is_weak = pattern!(r"^(rejected|refused|raise|error( message| value)?( is|:)|the error|failure)")
                .is_match(found.as_str());
            let is_of_a_call = !self.calls.is_empty() && found.as_str().starts_with("re");
            let is_at_compile_time = errors::names_a_compile_error(self.text.words)
                && !pattern!(r"run ?-?time|\bnot\b|when (it is )?run").is_match(text);
            let snippet =
                clause.strip_suffix("@ ").map(|it| self.skeleton.written_at(found.start() - clause.len() + it.len()));
            let is_subject =
                with.is_some() || self.is_of_the_run(clause) || snippet.is_some() || found.as_str().contains("error");
            let is_noun = pattern!(r"^(fail|failing|failed|aborting)$").is_match(found.as_str())
                && with.is_none()
                && !pattern!(r"\b(will|would|not|never|to|it|and) $").is_match(&text[..found.start()])
                && !(self.text.is_comment && found.start() == 0);
            if after.starts_with(" to ")
                || after == " with:"
                || is_weak && !is_named && !is_of_a_call
                || is_at_compile_time
                || !is_subject
                || is_noun
            {
                continue;
            }
            let code =
                snippet.filter(|code| code.contains([' ', '(']) && !self.lexicon.quotes(code)).map(str::to_owned);
            let is_general = atom.is_some_and(|at| text[at + 1..].starts_with(" or "))
                || pattern!(r"\b(can|may|might|could|either|any|every|each)\b|\w+ing\b.* $").is_match(clause)
                    && self.calls.is_empty()
                    && !pattern!(r"^(running|executing|evaluating) (it|this|the)|following").is_match(clause)
                    && snippet.is_none()
                || snippet.is_some_and(|it| !it.contains([' ', '(']));
            let fact = match is_negated(clause) {
                true if with.is_some() => continue,
                true => Fact::Succeeds,
                false => Fact::Fails { with, code },
            };
            let is_vague = found.as_str().contains("error")
                && !self.is_of_the_run(clause)
                && !pattern!(r"^(it|this|that|the (last |\w+ )?(line|example|program|script))\b").is_match(clause)
                && !is_named;
            let mood = if is_general {
                Mood::Conditional
            } else if is_vague {
                Mood::Loose
            } else {
                Mood::Plain
            };
            self.claim(found.start()..atom.map_or(found.end(), |at| at + 1), fact, mood);
        }
    }

    /// A message in a sentence about a failure is that failure's, however the two are joined.
    fn read_stray_failure(&mut self) {
        let is_of_a_failure =
            pattern!(r"\b(errors?|fail\w*|abort\w*|revert\w*|exception)\b").is_match(&self.skeleton.text);
        let is_message =
            |at: &usize| pattern!(r#"^\(?"[^"]*"|^[A-Z]+_[A-Z_]+$"#).is_match(self.skeleton.written_at(*at));
        let messages: Vec<usize> = self.left.match_indices(['#', '@']).map(|(at, _)| at).filter(is_message).collect();
        let is_told =
            self.found.iter().any(|(_, fact, _)| matches!(fact, Fact::Fails { with: Some(_), .. } | Fact::Succeeds));
        if let [at] = messages[..]
            && (is_of_a_failure
                || pattern!(r#"^\(?"[A-Z_]{4,}""#).is_match(self.skeleton.written_at(at))
                    && pattern!(
                        r"\b(stops?|halts?|exits?|dies|bails out|gives up|turned away|(that|this|it) \w+( up|",
                        r" out)?) with $"
                    )
                    .is_match(&self.skeleton.text[..at]))
            && !is_told
            && !self.lexicon.prints
            && !errors::names_a_compile_error(self.text.words)
            && pattern!(
                r"(\b(error|message|value|hit|hits|get|gets|see|raises|with|reason|is|namely|triggers)|",
                r"[:(,-])( the| an?)? ?$"
            )
            .is_match(&self.skeleton.text[..at])
        {
            let with = Some(self.skeleton.written_at(at).to_owned());
            self.found.retain(|(_, fact, _)| !matches!(fact, Fact::Fails { .. }));
            self.claim(at..at + 1, Fact::Fails { with, code: None }, Mood::Plain);
        }
    }

    fn read_successes(&mut self) {
        let verb = pattern!(
            r"\b(succeeds?|goes through|runs (fine|successfully|to the end|to completion)|passes|holds|is accepted)\b"
        );
        for found in verb.find_iter(&self.left.clone()) {
            let clause = clause_before(&self.skeleton.text, found.start());
            let is_meant = match found.as_str() {
                "passes" | "holds" => clause.contains("assert"),
                "is accepted" => !self.calls.is_empty(),
                _ => self.is_of_the_run(clause),
            };
            if is_meant {
                let fact = if is_negated(clause) { Fact::Fails { with: None, code: None } } else { Fact::Succeeds };
                self.claim(found.range(), fact, Mood::Plain);
            }
        }
    }
}
