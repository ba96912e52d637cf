//! Goes through the sentences of a page, finds the example that each is about, and has its claims tried.

use super::bearing::{Bearing, bearings};
use super::claims::{Claim, Extent, Fact, Moment, Mood, Value};
use super::context::Context;
use super::english::errors::Stance;
use super::english::{self, Gist, Text};
use super::judge::Study;
use super::memory::{Memory, written};
use super::passages::Sentence;
use super::trials::{Answer, Bench, Question};
use super::verdict::Checked;
use super::{Outcome, Page, Verdict};
use crate::report::text::excerpt;
use stepwright_kernel::examples::{Call, Scene};

/// A sentence, as read of one example.
struct Heard {
    bearing: Bearing,
    gist: Gist,
    answers: Vec<(Claim, Answer)>,
    /// The readings of all the calls so far, of which the sentence is true.
    histories: Vec<Vec<Call>>,
}

pub(super) struct Hearing<'h> {
    pub page: &'h Page,
    pub studies: &'h [Study<'h>],
    pub contexts: &'h dyn Fn(&Study) -> &'h Context,
}

impl Hearing<'_> {
    pub fn hear(&self, verdicts: &mut [Verdict]) {
        let mut memories: Vec<Memory> = self.studies.iter().map(|_| Memory::default()).collect();
        let (mut mood, mut paragraph, mut guesses) = (Mood::Plain, usize::MAX, Vec::new());
        for (index, passage) in self.page.prose.iter().enumerate() {
            let sentence = &passage.sentence;
            if std::mem::replace(&mut paragraph, sentence.paragraph) != sentence.paragraph {
                mood = Mood::Plain;
            }
            let mut all: Vec<Heard> = Vec::new();
            for bearing in bearings(self.page, index, self.studies) {
                let heard = self.read(index, bearing, mood, &memories[bearing.example]);
                let is_borne_out = heard.is_borne_out();
                all.push(heard);
                if is_borne_out {
                    break;
                }
            }
            let has_answer = |it: &Heard| it.answers.iter().any(|(_, answer)| !matches!(answer, Answer::Moot));
            let chosen = all.iter().position(Heard::is_borne_out).or(all.iter().position(has_answer)).unwrap_or(0);
            if all.is_empty() {
                continue;
            }
            let Heard { bearing, gist, mut answers, histories } = all.remove(chosen);
            // One sentence may set two examples side by side.
            if answers.iter().any(|(_, answer)| matches!(answer, Answer::Holds(_))) {
                for (other, (claim, answer)) in
                    all.into_iter().flat_map(|it| std::iter::repeat(it.bearing).zip(it.answers))
                {
                    let own = answers
                        .iter()
                        .position(|(own, its)| own.fact == claim.fact && matches!(its, Answer::False(..)));
                    if let (Some(own), Answer::Holds(_)) = (own, &answer) {
                        answers.remove(own);
                        verdicts[other.example].weigh(sentence.at.clone(), &claim, answer);
                    }
                }
            }
            mood = mood.max(gist.sets);
            memories[bearing.example].remember(&gist, &sentence.text, histories);
            let (study, verdict) = (&self.studies[bearing.example], &mut verdicts[bearing.example]);
            if study.example.directives.skip.is_some() || study.example.directives.unclaimed {
                continue;
            }
            let mut is_unread =
                gist.has_more && (bearing.is_close || !bearing.is_ahead && study.example.section == passage.section);
            for (mut claim, answer) in answers {
                // A block that has most of the output is meant to be the output.
                if let (Fact::Prints(_), Mood::Aside, Answer::False(..), Some(_)) =
                    (&claim.fact, claim.mood, &answer, &sentence.listing)
                {
                    claim.mood = if study.is_rejected_as_claimed() { Mood::Aside } else { Mood::Plain };
                }
                if claim.mood == Mood::Guessed
                    && matches!(answer, Answer::False(..))
                    && (bearing.is_close || !bearing.is_ahead)
                {
                    guesses.push((bearing.example, sentence, claim, answer));
                    continue;
                }
                let is_about_it = claim.fact.code().map_or(!bearing.is_ahead, |code| study.has_a_name_of(code));
                is_unread |= verdict.weigh(sentence.at.clone(), &claim, answer)
                    && is_about_it
                    && (bearing.is_close || study.example.section == passage.section);
            }
            if is_unread {
                verdict.leave_unread(sentence.at.start, &sentence.text);
            }
        }
        for (example, sentence, claim, answer) in guesses {
            // A step of an explanation comes with its true result, and a number from the code may be any part of it.
            let verdict = &mut verdicts[example];
            let is_told = |it: &Checked| {
                it.outcome == Outcome::Holds
                    && (it.at > sentence.at.start || pattern!("^(the result|it prints)").is_match(&it.claim))
            };
            let is_explained = match &claim.fact {
                Fact::Value(Value { subject: Some(_), value, .. }) => self.studies[example].lexicon.quotes(value),
                Fact::Value(_) | Fact::Prints(_) => verdict.claims.iter().any(is_told),
                _ => true,
            };
            if verdict.weigh(
                sentence.at.clone(),
                &Claim { mood: if is_explained { Mood::Loose } else { Mood::Plain }, ..claim },
                answer,
            ) {
                verdict.leave_unread(sentence.at.start, &sentence.text);
            }
        }
    }

    fn read(&self, index: usize, bearing: Bearing, mood: Mood, memory: &Memory) -> Heard {
        let (study, sentence) = (&self.studies[bearing.example], &self.page.prose[index].sentence);
        let routine = memory.last_call().map(written);
        let words = self.words(sentence, study);
        let text = Text {
            words: &words,
            listing: sentence.listing.as_deref().filter(|_| words == sentence.text),
            routine: routine.as_deref(),
            topic: memory.topic.as_deref(),
            is_sequel: bearing.stance == Stance::Sequel,
            mood,
            ..Text::default()
        };
        let mut gist = english::read(text, &study.lexicon);
        gist.goes_on |= pattern!(r"(^|\n)[ \t]*\d+[.)] [^\n]*$").is_match(
            &self.page.text
                [self.page.text.floor_char_boundary(sentence.at.start.saturating_sub(300))..sentence.at.start],
        );
        let (mut answers, mut starts) = (Vec::new(), memory.starts(&gist));
        for (number, claim) in gist.claims.iter().enumerate() {
            let mut claim = self.tempered(claim.clone(), index, bearing, &gist, study);
            memory.temper(&mut claim, &gist);
            let since = gist.claims[..number].iter().map(|it| it.calls).rfind(|calls| *calls < claim.calls);
            let scenes = memory.scenes(&gist, &claim, &starts, since);
            let all = self.answers(study, &mut claim, &scenes, (bearing.is_ahead, gist.has_outsider));
            let held: Vec<_> = starts
                .iter()
                .zip(&all)
                .filter(|(_, it)| matches!(it, Answer::Holds(_)))
                .map(|(it, _)| it.clone())
                .collect();
            starts = if held.is_empty() || all.len() < starts.len() { starts } else { held };
            answers.push((claim, Answer::best(all)));
        }
        let histories = starts.into_iter().map(|start| [start, gist.scene.calls.clone()].concat()).collect();
        Heard { bearing, gist, answers, histories }
    }

    /// A block that lists a contract's variables goes on from the sentence that brings it in.
    fn words(&self, sentence: &Sentence, study: &Study) -> String {
        let lines = sentence.listing.iter().flatten().filter(|line| !line.trim().is_empty() && !line.starts_with("$ "));
        let said = |line: &String| {
            let parts = pattern!(r"^\s*([\w.]+) *[=:] *(\S.*?)[,;]?\s*$").captures(line)?;
            study.lexicon.names.contains(&parts[1]).then(|| format!("`{}` is `{}`", &parts[1], &parts[2]))
        };
        match lines.map(said).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty() && !study.lexicon.prints) {
            Some(all) => format!("{} {}.", sentence.text, all.join(", ")),
            None => sentence.text.clone(),
        }
    }

    /// A claim is less firm where it may be about the language at large, or about a part of the example.
    fn tempered(&self, mut claim: Claim, index: usize, bearing: Bearing, gist: &Gist, study: &Study) -> Claim {
        let passage = &self.page.prose[index];
        let sentence = &passage.sentence;
        let is_closed = claim.fact.code().is_some_and(|code| !study.has_a_name_of(code));
        let points = pattern!(
            r"(?i)\b(following|below|here|next|this (one|example|program|script|snippet|code))\b|",
            r"^this (\w+ )?(fails|aborts|prints)"
        )
        .is_match(&sentence.text);
        let is_general = bearing.is_ahead && !points && gist.scene.calls.is_empty();
        let is_aside =
            !bearing.is_close && (bearing.is_ahead || !passage.follows || study.example.section != passage.section);
        let mood = match &mut claim.fact {
            _ if is_aside && !is_closed && gist.scene.calls.is_empty() => Mood::Aside,
            Fact::Fails { code: None, .. } if is_general => Mood::Conditional,
            Fact::Succeeds if is_general => Mood::Aside,
            Fact::Value(Value { subject: None, .. }) if is_general && !sentence.text.ends_with(':') => Mood::Loose,
            Fact::Prints(printed) if printed.extent == Extent::Whole && self.prints_again(index) => {
                printed.extent = Extent::Part;
                Mood::Plain
            }
            _ => Mood::Plain,
        };
        // What a rejected example would do is not known.
        let is_static = is_closed || matches!(claim.fact, Fact::Type { subject: Some(_), .. });
        let mood = if study.is_rejected_as_claimed() && !is_static { Mood::Aside } else { mood };
        Claim { mood: claim.mood.max(mood), ..claim }
    }

    /// Whether the paragraph of a sentence tells of the output in more than one place.
    fn prints_again(&self, index: usize) -> bool {
        let paragraph = self.page.prose[index].sentence.paragraph;
        let near =
            self.page.prose[index.saturating_sub(8)..].iter().take(17).filter(|it| it.sentence.paragraph == paragraph);
        let verb = pattern!(r#"(?i)\b(prints|outputs|displays|shows|printed)( out)? [`"\d]"#);
        near.map(|it| verb.find_iter(&it.sentence.text).count()).sum::<usize>() > 1
    }

    /// The answer in each scene.
    fn answers(
        &self,
        study: &Study,
        claim: &mut Claim,
        scenes: &[Scene],
        (is_ahead, has_outsider): (bool, bool),
    ) -> Vec<Answer> {
        let context = (self.contexts)(study);
        let calls = scenes.iter().flat_map(|scene| &scene.calls).map(|call| call.name.clone());
        let mut also: Vec<String> = calls.chain(study.desk.names(claim.fact.code().unwrap_or_default())).collect();
        also.retain(|name| study.lexicon.names.contains(name) && !study.lexicon.own.contains(name));
        let more = (!also.is_empty()).then(|| study.drafts_with(context, &also));
        let bench = Bench { study, context, drafts: more.as_deref().unwrap_or(&study.drafts) };
        let ask = |fact: &Fact, mood, scene: &Scene| {
            bench.answer(Question { fact, mood, spot: None, scene, is_ahead, has_outsider, failing: &[] })
        };
        // Values that the example does not take as its input are either those that it has, or supposed.
        if let ([scene], Some(first)) = (scenes, bench.drafts.first())
            && !scene.given.is_empty()
            && scene.calls.is_empty()
            && study.desk.manual.stage(&first.draft, scene).is_none()
        {
            let plain = Scene { given: Vec::new(), ..scene.clone() };
            if let Fact::Value(Value { subject: Some(subject), .. }) = &mut claim.fact
                && let Some(instance) = substituted(subject, &scene.given)
            {
                *subject = instance;
                return vec![ask(&claim.fact, claim.mood, &plain)];
            }
            let has = |(name, value): &(String, String)| {
                let fact =
                    Fact::Value(Value { moment: Moment::Sometime, ..Value::new(Some(name.clone()), value.clone()) });
                matches!(ask(&fact, Mood::Plain, &plain), Answer::Holds(_))
            };
            claim.mood = match (scene.given.iter().all(has), claim.mood) {
                (true, Mood::Supposed) => Mood::Loose,
                (true, mood) => mood,
                (false, mood) => mood.max(Mood::Conditional),
            };
            return vec![ask(&claim.fact, claim.mood, &plain)];
        }
        let answers = scenes.iter().map(|scene| match ask(&claim.fact, claim.mood, scene) {
            Answer::False(how, trial) if !scene.calls.is_empty() => {
                let calls: Vec<String> = scene.calls.iter().map(written).collect();
                let verb = if matches!(claim.fact, Fact::Value(_)) { "after" } else { "on" };
                Answer::False(format!("{verb} `{}`, {how}", excerpt(&calls.join("`, `"), 200)), trial)
            }
            answer => answer,
        });
        answers.collect()
    }
}

/// An expression with these values for its names, if it has each of them and is more than a name.
fn substituted(expression: &str, given: &[(String, String)]) -> Option<String> {
    let word = pattern!(r"\w+");
    let has =
        |(name, _): &(String, String)| name != expression && word.find_iter(expression).any(|it| it.as_str() == name);
    let value = |found: &regex_lite::Captures| match given.iter().find(|(name, _)| *name == found[0]) {
        Some((_, value)) if value.starts_with('-') && !expression.starts_with('(') => format!("({value})"),
        Some((_, value)) => value.clone(),
        None => found[0].to_owned(),
    };
    given.iter().all(has).then(|| word.replace_all(expression, value).into_owned())
}

impl Heard {
    fn is_borne_out(&self) -> bool {
        let is = |test: fn(&Answer) -> bool| {
            self.answers.iter().any(|(claim, answer)| claim.mood != Mood::Aside && test(answer))
        };
        is(|it| matches!(it, Answer::Holds(_))) && !is(|it| matches!(it, Answer::False(..)))
    }
}
