//! Tells a statement from a condition and a supposition, and whether what was not understood looks like a claim.

use super::Reader;
use super::effects::clause_before;
use super::errors::{is_a_message, names_a_compile_error};
use super::skeleton::Form;
use super::words::is_among;
use crate::prose::claims::{Fact, Mood};
use crate::prose::passages::announces;
use std::ops::Range;

/// Words that add nothing to a scene once its calls and its values are read.
const SCENERY: &str = "you we i one it its this that these the a an is are has have been and then with by from to of \
    as in run runs ran running executed executes execute executing evaluated called calls call calling made make \
    first second again once now finally all both them program script code example snippet story loop loops block \
    line lines last above ends ended end exits finishes finished completes completed terminates done over stops \
    returns player reader user caller owner admin anyone someone anybody else other than who not stranger another \
    different address account entry entrypoint contract fresh freshly newly deployed deployment originated \
    origination initial state storage stack right just sent attached transferred try compile order sequence turn \
    same afterwards followed default value went well everything goes works correctly only";

fn is_explained(phrase: &str) -> bool {
    let mut words = pattern!(r"[a-z]+|[#@^]").find_iter(phrase).skip(1);
    words.all(|word| is_among(SCENERY, word.as_str()))
}

/// Whether a text speaks of what is not so here: another language, a reader's guess, a changed example.
fn is_imagined(text: &str) -> bool {
    let elsewhere = pattern!(
        r"\b(in|like) (python|javascript|js|java|c|rust|ocaml|haskell|ruby|lisp|scheme|solidity|pascal|math\w*|school|",
        r"(most|many|some|other|such|those) (\w+ )?languages)\b|\b(python|javascript|java|other languages|",
        r"calculator)\b|",
        r"\b(might|may|would|could|to) (\w+ )?(expect|think|assume|guess|suppose|imagine|hope)\b|\b(tempting|",
        r"naive\w*|used to)\b|",
        r"\b(not (#|the case)|think|thinks|believe|say|says|claims?) that\b|\b(some|people|many) (say|think)\b|",
        r"\b(wants?|goal|aim)\b|^to (make|get|set)\b|",
        r"\b(earlier|older|previous|future|old) (version|release|edition)s?\b|\bin an? (\w+ )?(language|world)\b|\?$"
    );
    let unreal = pattern!(r"\b(if|had|were|without|otherwise|instead|with|using|unless|\w+ing)\b");
    let text = pattern!(r"\b(unlike|contrary to|as in|just like|as you (might|may|would) \w+)[^,]*(,|$)")
        .replace_all(text, "");
    elsewhere.is_match(&text)
        || pattern!(r"\b(would|could|might)\b").is_match(&text) && unreal.is_match(&text.replace("running", ""))
        || pattern!(r"\bif [^,]*\b(were|had)\b|^(had|were) ").is_match(&text)
}

/// Whether a text has the reader change the example.
fn alters(text: &str) -> bool {
    pattern!(
        r"(^|[,;:] |\b(you|we|now|try|and|then|by|after) )(chang|replac|remov|swapp?|delet|dropp?|omitt?|edit|",
        r"uncomment|comment|",
        r"rewrit|substitut|flipp?|switch|revers|us|writ)(e|ing)? (it|the|that|this|out|an?|[@#^])|^(suppose|",
        r"imagine|assume|say|what if|try|otherwise)\b|",
        r"\bwithout (the|an?|it|that|this|[@#^])|[@#^] instead\b[^,]*,|\bin place of\b|\b(exercise|in that case|",
        r"otherwise)\b"
    )
    .is_match(&text.replace("without an error", ""))
}

impl Reader<'_> {
    /// The main clause around a place, and whether it is set against what stands before it.
    fn main_clause(&self, at: usize) -> (Range<usize>, bool) {
        let text = &self.skeleton.text;
        let joints = pattern!(r";|\b(but|whereas|yet)\b|, while\b| - |\((if|it|in|with|had)\b");
        let joints: Vec<_> = joints.find_iter(text).map(|it| it.start()).collect();
        let start = joints.iter().rfind(|joint| **joint <= at).copied().unwrap_or(0);
        let end = joints.iter().find(|joint| **joint > at).copied().unwrap_or(text.len());
        let turns = pattern!(r"\b(here|actually|in fact|really|as written|as it (is|stands))\b|^(but|whereas|yet)\b");
        (start..end, turns.is_match(&text[start..end]))
    }

    /// The mood of the words around a claim. `None` if they make it no claim: a condition, or a supposition.
    pub(super) fn mood_at(&self, claim: &Range<usize>, fact: &Fact) -> Option<Mood> {
        let (text, (clause, turns)) = (&self.skeleton.text, self.main_clause(claim.end - 1));
        let start = claim.start.max(clause.start);
        // "It stops when `i` passes 10, so `i` is 12": the condition is not one of the claim.
        let conclusion =
            pattern!(r", (so|hence|therefore|which (means|is why|makes|leaves))\b").find_iter(&text[..start]).last();
        let is_own = !pattern!(r"^(if|when|suppose|had|were|with)\b|\b(would|could)\b").is_match(text) && !alters(text);
        let scope = conclusion.filter(|_| is_own).map_or(0, |it| it.start()).max(if turns { clause.start } else { 0 });
        // A reason or an afterthought does not bear on the claim before it.
        let reason =
            pattern!(r"\b(because|since|unlike|not [#@]|rather than|even (if|when|though))\b|, (as|which|so)\b|: ")
                .find(&text[claim.end.min(clause.end)..clause.end]);
        let end = reason.map_or(clause.end, |it| claim.end + it.start());
        let opening = pattern!(
            r"\b(if|when|whenever|unless|until|whether|while|as long as|as soon as|provided|in case|that|checks?|",
            r"tests?|requires?|ensures?|asserts?) [^,:]*$"
        );
        let condition = opening.find(&text[clause.start..start]).map(|it| &self.left[clause.start + it.start()..start]);
        let is_a_condition = condition.is_some_and(|words| match words.split(' ').next() {
            Some("that") => {
                pattern!(r"\b(check|test|require|ensure|assert|verif|demand|sure|guarantee)\w* that [^,:]*$")
                    .is_match(&text[..start])
            }
            Some("while") if text[clause.start..].starts_with(", while") => false,
            _ => !words.contains("__") && !pattern!(r"\b(run|runs|ends|finishes|then)\b").is_match(words),
        });
        let is_rejection = matches!(fact, Fact::Rejected { .. });
        let is_here = pattern!(r"\b(here|actually|in fact|as written)\b").is_match(&text[clause.clone()])
            && !text[clause.clone()].contains("would");
        if is_a_condition
            || is_imagined(&text[scope..end]) && !is_rejection
            || self.text.mood == Mood::Imagined && !is_here
        {
            return None;
        }
        let (words, left) = (&text[scope..end], &self.left[scope..end]);
        let phrases = |heads: &regex_lite::Regex| {
            heads.find_iter(left).any(|head| {
                let phrase = &left[head.start()..];
                let phrase = &phrase[..phrase.find([',', ';', ':']).unwrap_or(phrase.len())];
                let own = (scope + head.start() < start).then(|| start - scope - head.start());
                !is_explained(&phrase[..own.unwrap_or(phrase.len()).min(phrase.len())])
            })
        };
        let (has_scene, has_routines) = (!self.calls.is_empty(), !self.lexicon.routines.is_empty());
        let foreign =
            pattern!(r"(?:^|, )(?:with|for|given|using|on)(?: \w+){0,3} ([#@^])|\b(?:for|given)(?: \w+){0,3} (#)");
        let foreign = foreign
            .captures(left)
            .and_then(|it| it.get(1).or(it.get(2)))
            .map(|it| self.skeleton.written_at(scope + it.start()));
        let own = &text[scope.max(start - clause_before(text, start).len())..end];
        // What "`f(2)` would give" is what it gives.
        let is_instance = fact.code().is_some_and(|code| code.contains([' ', '(']));
        let own = if is_instance { &pattern!(r"\b(would|such as|e\.g)\b").replace_all(own, "") } else { own };
        let mood = match () {
            _ if alters(&text[scope..claim.start.max(scope)])
                || phrases(pattern!(
                    r"\b(if|when|whenever|unless|provided|assuming|as long as|as soon as|in case|except)\b"
                )) =>
            {
                Mood::Conditional
            }
            _ if foreign.is_some_and(|it| !self.lexicon.quotes(it)) || !self.has_whole_calls() => Mood::Conditional,
            _ if matches!(fact, Fact::Fails { .. })
                && !has_scene
                && phrases(pattern!(r"\b(for|on (an?|#|empty|none|negative|missing))\b")) =>
            {
                Mood::Conditional
            }
            _ if !has_scene
                && pattern!(r"^for (an?|any|other|\w+s)\b").is_match(left.trim_start_matches([';', ' '])) =>
            {
                Mood::Conditional
            }
            _ if has_routines
                && (phrases(pattern!(r"\b(after|once|before|until|with|on|from|given|while|starting)\b"))
                    || has_scene && self.left[scope..start].contains('#')) =>
            {
                Mood::Loose
            }
            _ if pattern!(
                r"\b(would|could|might|may|can|usually|typically|sometimes|often|normally|probably|perhaps|",
                r"by default|in general|e\.g|such as|either|exact (value|result|quotient|answer)|",
                r"mathematical\w*)\b"
            )
            .is_match(own)
                && !is_rejection
                || words.contains("by default") =>
            {
                Mood::Loose
            }
            _ if !self.text.is_comment && pattern!(r"\b(each|every)\b").is_match(&own.replace("each on", "")) => {
                Mood::Loose
            }
            _ if foreign.is_some() && !matches!(fact, Fact::Value(value) if value.subject.is_some()) => Mood::Loose,
            _ if !self.gist.scene.given.is_empty()
                && !has_routines
                && pattern!(r"\b(if|when|once|for)\b").is_match(words) =>
            {
                Mood::Supposed
            }
            _ => Mood::Plain,
        };
        Some(if is_here { mood } else { mood.max(self.text.mood) })
    }

    /// A supposition goes on through its paragraph, and a condition through the list that it brings in.
    pub(super) fn mood_left(&self) -> Mood {
        let text = &self.skeleton.text;
        let is_condition = pattern!(r"\b(if|when|unless|with|for|given)\b[^,]*:$")
            .find(&self.left)
            .is_some_and(|it| !is_explained(it.as_str()));
        match () {
            _ if is_imagined(text) && text.ends_with(':') => Mood::Imagined,
            _ if alters(text) && self.gist.scene.calls.is_empty() && self.gist.scene.given.is_empty()
                || is_condition =>
            {
                Mood::Conditional
            }
            _ if is_imagined(text) && self.gist.claims.is_empty() && pattern!(r"\b(if|had|were)\b").is_match(text) => {
                Mood::Loose
            }
            _ => Mood::Plain,
        }
    }

    /// Whether the part that was not understood says what some value, output or ending is.
    pub(super) fn looks_like_a_claim(&self) -> bool {
        let text = &self.skeleton.text;
        let is_a_step = alters(text) && !pattern!(r"\b(and|then|to (get|see))\b").is_match(text);
        if is_imagined(text) || self.text.mood == Mood::Imagined || is_a_step {
            return false;
        }
        let left = pattern!(r"\b(if|when|whenever|unless|until|whether|because|since|like|such as|between)\b[^,;]*")
            .replace_all(&self.left, |it: &regex_lite::Captures| " ".repeat(it[0].len()));
        // The reason for a claim that was read is no claim of its own.
        let reason = pattern!(r"^[^_]*(, so|:) [^,]*_").find(&left).map_or(0, |it| it.end());
        let left = " ".repeat(reason) + &left[reason..];
        let is_own = |at: usize| {
            self.skeleton
                .written_at(at)
                .split(|it: char| !it.is_alphanumeric() && it != '_')
                .any(|it| self.lexicon.own.contains(it))
        };
        let names = pattern!(r"[@!]|\b[a-z]\w+").find_iter(text).any(|it| is_own(it.start()));
        let points = self.text.is_comment
            || self.text.is_sequel
            || names
            || !self.calls.is_empty()
            || pattern!(
                r"\b(here|above|below|following|result|output|answer|afterwards|we get|you get|the stack|",
                r"storage)\b|^(this|it|that|so|now|running)\b"
            )
            .is_match(text);
        let is_new = |at: usize| {
            if self.skeleton.written_at(at) == "[]" && !names {
                return false;
            }
            let is_count = pattern!(r"^# (?:[a-z]+s|of|or|more|less)\b|^#-").is_match(&left[at..])
                && !pattern!(r"^# (is|as|times)\b").is_match(&left[at..]);
            let is_place = pattern!(
                r"\b(line|step|section|chapter|version|error|code|edition|index|position|by|than|not|of|most|least) $"
            )
            .is_match(&left[..at]);
            let is_marked = self.skeleton.atom(at).is_some_and(|atom| atom.form == Form::Marked);
            let ends = pattern!(r"^#($|[.,;:)]| (and|in|on|at|for|here|now|times)\b)").is_match(&left[at..]);
            let is_result =
                pattern!(r"\b(is|be|gives|yields|returns|get|becomes|holds|leaves|equals|produces|=|to|as) $")
                    .is_match(&left[..at]);
            let is_spelt = self.skeleton.atom(at).is_some_and(|atom| atom.form == Form::Spelt);
            (is_marked || ends && !is_count && (!is_spelt || is_result || left[..at].ends_with("at ")))
                && (is_marked || !is_place)
                && (is_result || !self.lexicon.quotes(self.skeleton.written_at(at)))
        };
        let is_an_error = names_a_compile_error(self.text.words);
        let is_typing = |at: usize| {
            names
                && !self.lexicon.quotes(self.skeleton.written_at(at))
                && pattern!(r"\b(infer\w*|typed?)\b").is_match(&left)
        };
        let has_value = !is_an_error
            && (left.match_indices('#').any(|(at, _)| is_new(at))
                || left.match_indices('^').any(|(at, _)| is_typing(at)));
        let describes = pattern!(
            r"(@|\w+) (is|are|stays|remains|ends up|becomes)( now| still| left| then)? (unchanged|untouched|",
            r"the same|doubled|halved|",
            r"negative|positive|even|odd|sorted|reversed|(greater|less|larger|smaller|bigger|longer|shorter) than)\b"
        );
        let has_description =
            describes.captures(&left).and_then(|parts| parts.get(1)).is_some_and(|it| is_own(it.start()));
        let has_size = pattern!(r"\bhas # (characters|elements|items|entries|members)\b").is_match(&self.left);
        let acts = pattern!(
            r"(^|, |so )(this|it|that|the (above|following|program|script|example|loop|snippet|",
            r"code))( \w+)? (prints|outputs|displays)\b|\bthe output (is|will)\b"
        );
        let is_listed = left.contains('$')
            && announces(self.text.words)
            && !is_a_message(self.text.words, self.text.listing.unwrap_or_default());
        points && (has_value || has_size)
            || has_description
            || is_listed
            || self.lexicon.prints && !self.text.is_comment && acts.is_match(&left)
    }
}
