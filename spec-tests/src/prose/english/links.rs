//! Reads the claims that link a subject to a value or to a type.
//!
//! From each value it walks back over linking words, as in "`x` *will now hold the value* 3", to the subject. So no
//! list of whole phrases is needed, and a word that it does not know leaves the sentence unread.

use super::literals::is_constant;
use super::skeleton::Form;
use super::subjects::Subject;
use super::words::{FILLERS, TRANSITIVE, VERBS, has_a_verb, is_among};
use super::{Reader, stacks};
use crate::prose::claims::{Fact, Moment, Mood, Value};
use std::ops::Range;
use stepwright_kernel::examples::STACK;

/// A subject, and the words that lead from it to a value.
struct Link<'l> {
    subject: Subject,
    start: usize,
    words: &'l str,
    /// The verb before the subject, if there is one.
    verb: &'l str,
    /// The place of the value.
    place: Range<usize>,
    mood: Mood,
}

impl<'r> Reader<'r> {
    pub(super) fn read_links(&mut self) {
        let mut last = None;
        self.read_plurals();
        for found in pattern!(r"[#@^$]|\bempty\b").find_iter(&self.skeleton.text) {
            let at = found.start();
            if self.left.as_bytes()[at] != b'_' && self.read_placed(at).or_else(|| self.read_inferred(at)).is_none() {
                let subject = self.read_link(found.range(), last.clone());
                last = subject.or_else(|| self.read_by_guess(at, last.as_ref())).or(last);
            }
        }
    }

    /// The start of the linking words before an offset.
    fn link_before(&self, at: usize) -> usize {
        let (text, mut start) = (&self.skeleton.text[..at], at);
        let words: Vec<_> = pattern!(r"[\w=>^]+ ?|[^\w] ?").find_iter(text).collect();
        for found in words.into_iter().rev() {
            let (word, before, has_verb) = (found.as_str().trim(), &text[..found.start()], has_a_verb(&text[start..]));
            let is_a_type =
                before.ends_with("the ") && self.lexicon.types.iter().any(|it| it.eq_ignore_ascii_case(word));
            let is_link = ["", "^"].contains(&word)
                || word.ends_with("ly") && !self.is_variable(word)
                || is_a_type && !has_verb
                || is_among(VERBS, word)
                || is_among(FILLERS, word);
            // "The result", "the value" and a variable called `a` are subjects if a verb or a colon follows them.
            let is_noun = is_among("result value type state", word) && !before.ends_with("as a ")
                || self.is_variable(self.skeleton.written_at(found.start()))
                    && !pattern!(r"\b(is|has|as) $").is_match(before);
            let is_a_label = text[start..].starts_with(':') && !pattern!(r"\b(has|with|the) $").is_match(before);
            if !is_link || is_noun && (has_verb || is_a_label) {
                break;
            }
            start = found.start();
        }
        start
    }

    /// Reads the claim that ends in the value at a place, and gives its subject.
    fn read_link(&mut self, place: Range<usize>, last: Option<Subject>) -> Option<Subject> {
        let (before, after) = (&self.skeleton.text[..place.start], &self.skeleton.text[place.end..]);
        if last.is_some() && pattern!(r"(, not|,? (rather than|instead of|and not)|\(not)( an?)? $").is_match(before) {
            self.take(place);
            return None;
        }
        // "From 1 to 2" is two claims with one link.
        let first = pattern!(r"from $").find(before).filter(|_| after.starts_with(" to #") && self.calls.is_empty());
        let second = pattern!(r"from # (up |down )?to $").find(before);
        let sized = pattern!(r"(length|size)( of)? $").find(before);
        let mut link = self.link_to(first.or(second).or(sized).map_or(place.start, |it| it.start()), place, last)?;
        if let (Some(_), Subject::Code(code)) = (sized, &link.subject) {
            link.subject = Subject::Size(code.clone());
        }
        // "Returns `T`: the sum" is a signature.
        let is_open = !is_constant(self.skeleton.written_at(link.place.start));
        if is_open && link.subject.code().is_none() && !self.text.is_comment && after.starts_with(": ") {
            self.take(link.place);
            return None;
        }
        let is_typed =
            pattern!(r"\btyped?\b|\ban? $").is_match(link.words) || matches!(link.subject, Subject::TypeOf(_));
        match self.skeleton.text.as_bytes()[link.place.start] {
            b'^' => self.claim_type(&link, is_typed)?,
            b'@' if is_typed && self.lexicon.names.contains(self.skeleton.written_at(link.place.start)) => {
                self.claim_type(&link, is_typed)?
            }
            b'@' if is_typed && !is_constant(self.skeleton.written_at(link.place.start)) => return None,
            _ => self.claim_value(&link, first.map(|_| Moment::Sometime))?,
        }
        Some(link.subject)
    }

    /// The link that ends at an offset, if its words say that a subject is the value at a place.
    fn link_to(&self, end: usize, place: Range<usize>, last: Option<Subject>) -> Option<Link<'r>> {
        let (text, first): (&'r str, _) = (&self.skeleton.text, self.link_before(end));
        let (words, is_comment, follows) = (&text[first..end], self.text.is_comment, last.is_some());
        // In the comment "7 / 2 = 3.5", the last value is also that of the line.
        if is_comment && words.trim() == "=" && text[1..].starts_with(" = ") && is_constant(self.skeleton.written_at(0))
        {
            let is_all = pattern!(r"^[#@]( = [#@])+\.?$").is_match(text) && place.end + 2 > text.len();
            let mood = if is_all && self.text.subject.is_some() { Mood::Plain } else { Mood::Loose };
            return Some(Link { subject: Subject::Result, start: 0, words, verb: "", place, mood });
        }
        let (subject, start, mood) = self.subject_before(first, words, last)?;
        let before = &text[..start];
        let verb = pattern!(r"(the )?(\w+) (the )?(\w+ of |variable |field |contract |new )?$").captures(before);
        let verb = verb.filter(|it| it.get(1).is_none()).and_then(|it| it.get(2)).map(|it| it.as_str());
        let verb = verb.filter(|verb| is_among(TRANSITIVE, verb)).unwrap_or("");
        let opens = start == 0 || pattern!(r"[,;:] $").is_match(before);
        let is_elided = start == first || pattern!(r"^(and|but|so) ").is_match(&text[start..]);
        // "`a` is 1 and `b` 2", or "`a` is 1 after this and 2 after that".
        let is_gapped = follows
            && if is_elided {
                text[place.end..].starts_with(" after")
            } else {
                pattern!(r"(,|\band) $").is_match(before)
            };
        // "We get a `total` of 3."
        let gets =
            pattern!(r"\b(gets?|obtain|gives?|giving|yields|leaves|leaving|has|have|with|and)( us| you)? an? (\w+ )?$");
        let is_linked = has_a_verb(words)
            || !verb.is_empty()
            || is_gapped
            || words.trim() == "of" && gets.is_match(before)
            || (opens || mood == Mood::Guessed) && words.contains(':')
            || opens && (words.trim() == "-" || is_comment && words.trim() == "now")
            || is_comment
                && first == 0
                && pattern!(r"^((now|still|an?|type|just|also|again|always|about) |: )*$").is_match(words);
        is_linked.then_some(Link { subject, start, words, verb, place, mood })
    }

    fn claim_type(&mut self, link: &Link, is_typed: bool) -> Option<()> {
        let atom = self.skeleton.atom(link.place.start)?;
        let ending = pattern!(
            r"^($|[.,;:)]| [#(-]| (and|because|since|as|so|but|here|now|too|with|whose|rather|instead|not|even|value|",
            r"equal|holding|variable|again|that|which)\b)",
        );
        let ends = ending.is_match(&self.skeleton.text[link.place.end..]);
        let is_english = is_among("set map key contract list text or option unit sequence operation", &atom.text);
        if pattern!("not|never").is_match(link.words) || atom.form == Form::Bare && is_english && !(ends && is_typed) {
            return None;
        }
        let fact = Fact::Type { subject: link.subject.code(), ty: atom.text.clone() };
        self.claim(link.start..link.place.end, fact, if ends { link.mood } else { link.mood.max(Mood::Loose) });
        Some(())
    }

    fn claim_value(&mut self, link: &Link, moment: Option<Moment>) -> Option<()> {
        let (words, subject) = (format!("{} {}", link.verb, link.words), link.subject.code());
        let (mut value, end, mood) = self.value_at(link.place.clone(), &words)?;
        value.is_size |= matches!(link.subject, Subject::Size(_));
        let mut mood = mood.max(link.mood).max(self.mood_of_code(link, &value)?);
        let drawn = stacks::facts(&value.value.replace(';', ","), !words.contains("contain"), self.lexicon);
        if let Some(facts) = drawn.filter(|_| subject.as_deref() == Some(STACK)) {
            facts.into_iter().for_each(|fact| self.claim(link.start..end, fact, mood));
            return Some(());
        }
        value.moment = moment.unwrap_or_else(|| self.moment(link.start..end, &words));
        value.is_negated = pattern!(r"\b(not|never|no longer)\b").is_match(&words);
        value.is_rough |= pattern!(r"\b(about|roughly|approximately)\b").is_match(&words);
        value.may_be_part = pattern!(r"contain|\b(has|have)\b|(starts?|begins?|ends?) with").is_match(&words)
            || words.contains("hold") && value.is_ordered;
        let after = &self.skeleton.text[end..];
        let is_past = pattern!(r"\bwas\b").is_match(&words) || [Moment::Start, Moment::Passing].contains(&value.moment);
        // A guess is not pressed if the sentence goes on to do something with the value.
        let ending = pattern!(
            r"^($|[.;]|:$| here| back| as \w+ result| \(|,? (because|since|as|not|rather|instead|of course)\b)"
        );
        if self.text.is_comment && is_past || mood == Mood::Guessed && !ending.is_match(after) {
            mood = mood.max(Mood::Loose);
        }
        let is_numbered =
            self.text.is_comment && link.place.start == 0 && value.value.len() == 1 && !self.text.displays;
        if words.contains("never") || is_numbered && pattern!(r"^[:.)] \w").is_match(after) {
            mood = mood.max(Mood::Aside);
        }
        self.claim(link.start..end, Fact::Value(Value { subject, ..value }), mood);
        Some(())
    }

    /// A value that is no literal may be a constructor, the words of a text, or an expression that is said in passing.
    fn mood_of_code(&self, link: &Link, value: &Value) -> Option<Mood> {
        let written = &value.value;
        let is_bare = self.skeleton.atom(link.place.start).is_some_and(|it| it.form == Form::Bare);
        let is_text = pattern!(r"^[\w' ,.!?-]+$").is_match(written) && !self.lexicon.own.contains(written);
        let is_constructor = pattern!(r"^[A-Z]\w*(\(.*\))?$|^[\[{]|^some\(").is_match(written);
        match () {
            _ if is_constant(written) || value.is_size => Some(Mood::Plain),
            _ if link.subject.code().is_none() && (is_bare || written.len() == 1) => None,
            _ if is_constructor => Some(Mood::Plain),
            _ if !has_a_verb(link.words) && link.verb.is_empty() => None,
            _ => Some(if is_text { Mood::Plain } else { Mood::Aside }),
        }
    }

    /// The value at a place with its unit or the rest of its list, its end, and what the words after it make of it.
    pub(super) fn value_at(&self, place: Range<usize>, link: &str) -> Option<(Value, usize, Mood)> {
        let (text, at, mut end) = (&self.skeleton.text, place.start, place.end);
        let Some(atom) = self.skeleton.atom(at) else {
            let ending = pattern!(r"^($|[.,;:)]| (and|again|now|because|since|so|after|at|list|string|set|map)\b)");
            let empty = Value { is_size: true, ..Value::new(None, "0".to_owned()) };
            return ending.is_match(&text[end..]).then_some((empty, end, Mood::Plain));
        };
        let mut value = Value::new(None, atom.text.trim().to_owned());
        if let Some(list) = pattern!(r"^(#((, #)*,? and #|(, #)+))($|[.;,)]| in\b| \()").captures(&text[at..]) {
            let members = list[1].match_indices('#').map(|(offset, _)| self.skeleton.written_at(at + offset));
            (value.value, value.is_ordered) = (format!("[{}]", members.collect::<Vec<_>>().join("; ")), false);
            let is_collection = pattern!(r"\b(hold|contain|has)|\^").is_match(link) && !link.contains("values");
            return is_collection.then_some((value, at + list[1].len(), Mood::Plain));
        }
        let units = pattern!(
            r"^ ?(?:(tez|xtz|tz)|(mutez)|(elements?|items?|entries|entry|members?|characters?|chars?|letters?|assets?|",
            r"keys?)( long)?)\b|^(\.\.\.)",
        );
        if let Some(unit) = units.captures(&text[end..]) {
            let has = |group| unit.get(group).is_some();
            value.value.extend(has(1).then_some("tz").or((has(2) && !self.lexicon.has_stack).then_some("utz")));
            (value.is_size, value.is_rough, end) = (has(3), has(5), end + unit[0].len());
        }
        let qualifies = pattern!(
            r"^,? (or|times|more|less|fewer|greater|higher|lower|larger|smaller|bigger|plus|minus|per|percent|divided|",
            r"multiplied|squared|modulo|mod|apart|short|away|at (most|least)|out of|to the|in (binary|hex\w*|base))\b|",
            r"^%|^ [+*/<~] |^-\w|^'s|^ [#@]|^ to #.+#|^ (is|are|was|has)\b",
        );
        let ending = pattern!(
            r"^($|[.,;:)]| [(=>-]| (and|because|since|as|so|but|here|now|again|too|after\w*|at|by|rather|instead|not|",
            r"which|while|whereas|when|once|if|unless|in|on|before|until|inside|outside|during|throughout|exactly|",
            r"respectively|then|thanks|due|even|though|although|regardless|either|with|without|to|from|for|anyway|",
            r"still|initially|already|left|this|both)\b)",
        );
        let is_stated = pattern!(r"\b(is|holds|equals|at|to)\b").is_match(link) && !link.starts_with(" is a");
        let mood = match () {
            _ if qualifies.is_match(&text[end..]) => return None,
            _ if ending.is_match(&text[end..]) => Mood::Plain,
            _ if atom.form == Form::Spelt && atom.text == "1" => return None,
            _ if atom.form == Form::Marked || is_stated => Mood::Loose,
            _ => Mood::Aside,
        };
        Some((value, end, mood))
    }
}
