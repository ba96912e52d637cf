//! Finds what a claim is about, from the words before its link.

use super::Reader;
use super::words::is_among;
use crate::prose::claims::Mood;
use stepwright_kernel::examples::{STACK, STORAGE, TOP};

#[derive(Clone)]
pub(super) enum Subject {
    Code(String),
    Size(String),
    TypeOf(String),
    /// What the example, its line or its call results in.
    Result,
}

impl Subject {
    pub fn code(&self) -> Option<String> {
        match self {
            Subject::Code(code) | Subject::Size(code) | Subject::TypeOf(code) => Some(code.clone()),
            Subject::Result => None,
        }
    }
}

/// The words up to a link.
struct Head<'h> {
    /// The last word or atom, and all that is before it.
    word: &'h str,
    before: &'h str,
    link: &'h str,
    /// The link is one of a result, such as "gives".
    gives: bool,
    /// How sure a guess at the subject is.
    guess: Mood,
    /// The subject of the claim before.
    last: Option<Subject>,
}

fn firm_if(is_sure: bool) -> Mood {
    if is_sure { Mood::Plain } else { Mood::Loose }
}

impl Reader<'_> {
    pub(super) fn is_variable(&self, word: &str) -> bool {
        self.lexicon.own.contains(word) || self.lexicon.names.contains(word) && !self.lexicon.routines.is_empty()
    }

    /// The subject that ends at an offset, with its start and how sure it is.
    pub(super) fn subject_before(
        &self,
        end: usize,
        link: &str,
        last: Option<Subject>,
    ) -> Option<(Subject, usize, Mood)> {
        let words = self.skeleton.text[..end].trim_end();
        let tail = pattern!(
            r"([@#!])(?:'s value| (?:variable|field|constant|expression|call|counter|list|string|map|view|getter)|",
            r" \([^()]*\)|,? which|, [a-z ]+,|,)?$|\b(top)(?: (?:element|value|item))?(?: of the stack)?$|(\w+)$",
        );
        let results = pattern!(
            r"evaluat|giv|yield|return|produc|result|comput|reduc|comes|works out|obtain|get|pushes|picks|",
            r"ends? up|left with",
        );
        let gives = results.is_match(link) || self.lexicon.has_stack && pattern!("stores|leaves").is_match(link);
        // With other code or other values than the example's, a sentence is about something else.
        let mut atoms = self.left[..end].match_indices(['@', '#']).map(|(at, _)| self.skeleton.written_at(at));
        let guess = if atoms.all(|atom| self.lexicon.quotes(atom)) { Mood::Guessed } else { Mood::Loose };
        // A name between commas is a subject, and one before a comma ends another clause.
        let parts =
            tail.captures(words).filter(|it| it[0].len() != 2 || !it[0].ends_with(',') || words.ends_with(", @,"));
        let found = parts.and_then(|parts| parts.iter().skip(1).flatten().next());
        let (word, start) = found.map_or(("", end), |it| (it.as_str(), it.start()));
        let head = Head { word, before: &words[..start.min(words.len())], link, gives, guess, last };
        let (subject, mood) = if found.is_some() { self.named(head, start)? } else { self.unnamed(head)? };
        Some((subject, start, mood))
    }

    /// The link starts the text or a clause.
    fn unnamed(&self, Head { before, link, gives, guess, last, .. }: Head) -> Option<(Subject, Mood)> {
        let goes_on = self.text.is_sequel && pattern!(r"^(has|evaluates|returns|gives|yields)\b").is_match(link);
        let is_history = pattern!(r"^(default|old|original|was|at|to|up)\b").is_match(link);
        let mood = match (before, self.text.is_comment) {
            _ if before.ends_with(',')
                && let Some(last) = last =>
            {
                return Some((last, Mood::Plain));
            }
            ("", true) if is_history => Mood::Aside,
            ("", is_comment) if is_comment || link.contains("result") || goes_on => Mood::Plain,
            (_, true) if before.ends_with([',', ';']) => Mood::Loose,
            _ => gives.then_some(guess)?,
        };
        Some((Subject::Result, mood))
    }

    fn named(&self, head: Head, start: usize) -> Option<(Subject, Mood)> {
        let (written, result) = (self.skeleton.written_at(start), |mood| Some((Subject::Result, mood)));
        let is_called = head.word == "!" || !self.calls.is_empty() && self.left.as_bytes()[start] == b'_';
        let is_an_operator = !written.contains([' ', '(', '[', '.'])
            && self.lexicon.quotes(written)
            && (!self.is_variable(written) || self.lexicon.code.contains(&format!("{written}(")));
        let code = match head.word {
            _ if is_called => return result(Mood::Plain).filter(|_| head.gives || head.link.contains('>')),
            "#" if head.link.trim() == "="
                && let Some(last) = head.last =>
            {
                return Some((last, Mood::Plain));
            }
            "#" if pattern!(r"^\d+$").is_match(written) && !head.link.contains("type") => {
                return result(head.guess).filter(|_| head.gives);
            }
            // "`length` returns 3" is about the example's own use of it.
            "@" if head.gives && is_an_operator => return result(head.guess),
            "@" | "#" => written,
            TOP | STACK | STORAGE if self.lexicon.has_stack => head.word,
            _ if self.is_variable(written) => written,
            "state" if self.lexicon.names.contains("state") => "state",
            "contract" | "machine" if head.link.contains("state") => "state",
            "it" | "and" | "but" | "so" | "which" | "that" | "this" => return Some(self.by_pronoun(head)),
            _ => return self.by_noun(head),
        };
        // "Adding 1 to `n` gives 3" is not about `n`.
        self.qualified(code, head.before).or(result(head.guess).filter(|_| head.gives))
    }

    /// The last code that is written before a subject.
    fn antecedent(&self, before: &str) -> Option<&str> {
        before.rfind('@').map(|at| self.skeleton.written_at(at))
    }

    /// "It is 3", and "…, and is 3".
    fn by_pronoun(&self, Head { word, before, link, gives, guess, last }: Head) -> (Subject, Mood) {
        let (mentions, is_pronoun) = (before.matches('@').count(), is_among("it this that", word));
        let is_of_a_result = gives || self.text.is_comment || link.contains("type");
        let is_an_answer = before.is_empty() && link.trim() == "is" && self.skeleton.text.len() < 24;
        match (last, self.antecedent(before).filter(|it| self.is_variable(it)), self.text.topic) {
            _ if gives && !self.calls.is_empty() => (Subject::Result, Mood::Plain),
            (Some(last), ..) if !gives || link.contains("has") => (last, firm_if(is_among("it and", word))),
            (_, Some(name), _) if !gives => (Subject::Code(name.to_owned()), firm_if(mentions == 1 && word == "it")),
            (.., Some(topic)) if !gives && word == "it" => {
                let is_sure = !self.calls.is_empty() || mentions == 0 && link.contains("now");
                (Subject::Code(topic.to_owned()), firm_if(is_sure))
            }
            _ if is_pronoun && is_of_a_result && mentions == 0 => (Subject::Result, Mood::Plain),
            _ if gives || is_an_answer => (Subject::Result, guess),
            _ => (Subject::Result, Mood::Loose),
        }
    }

    /// "The result is 3", "its length is 3", "the sum is 3".
    fn by_noun(&self, Head { word, before, link, gives, guess, last }: Head) -> Option<(Subject, Mood)> {
        let is_its = pattern!(r"\b(its|whose) (final |new |last )?$").is_match(before);
        let is_the = pattern!(
            r"(^|[,;:] |\b(so|and|here|then|now) )((the|this|its) )?((final|whole|last|following|returned|return) )?$"
        )
        .is_match(before);
        let is_a_result = is_among("result answer value expression", word);
        let is_the_example =
            is_among("computation example snippet code program above following below we you call view getter", word);
        let signs: &[&str] = match word {
            "remainder" => &["%", "Mod"],
            "quotient" | "average" => &["/", "div", "Div"],
            "product" => &["*"],
            "difference" => &["-"],
            "sum" | "total" => &["+"],
            _ => &[],
        };
        let is_a_setting =
            pattern!(r"^(max|min|limit|default|step|range|note|see|line|version|index|case|example|bound|cap|todo)");
        let mood = match word {
            "length" | "size" if is_its => {
                return Some((Subject::Size(self.antecedent(before)?.to_owned()), Mood::Plain));
            }
            "type" | "value" if is_its => {
                let mood = firm_if(last.is_some() || before.matches('@').count() <= 1);
                let named = self.antecedent(before).map(|code| Subject::Code(code.to_owned()));
                return Some((last.or(named).unwrap_or(Subject::Result), mood));
            }
            _ if is_a_result || is_the_example && gives => match is_the {
                true if word != "call" || !self.calls.is_empty() => Mood::Plain,
                _ if is_the || gives => guess,
                _ => Mood::Loose,
            },
            _ if signs.iter().any(|sign| self.lexicon.code.contains(sign)) => guess,
            _ if pattern!(r"\b(resulting|final|new) $").is_match(before) => guess,
            _ if gives && pattern!(r"^\w+ing ").is_match(&self.skeleton.text) => guess,
            _ if gives || !signs.is_empty() => Mood::Loose,
            _ if self.text.subject.is_some() && link.starts_with([':', '>']) && !is_a_setting.is_match(word) => guess,
            _ => return None,
        };
        Some((Subject::Result, mood))
    }

    /// What the words before some code make of it: "the length of `l`", "the `x` of `p`", "adding 1 to `n`".
    fn qualified(&self, code: &str, before: &str) -> Option<(Subject, Mood)> {
        let titles = pattern!(
            r"\b((the|a|an|local|storage|new|final|initial|stored|resulting|variable|constant|field|expression|call|",
            r"string|list|literal) )*$",
        );
        let before = titles.find(before).map_or(before, |it| &before[..it.start()]);
        let is_an_object = pattern!(
            r"\b(of|in|into|to|from|by|with|on|at|for|than|plus|minus|times|over|between|after|each|every) $|",
            r"[-+*/<~#@^] $|\b(of|between|\w+ing) [#@] (and|or) $",
        );
        let is_one_of_several = pattern!(r"\b(\w+ing|inner|outer|first|second|other|original|old) $");
        let is_itself = pattern!(
            r"\b(evaluating|calling|reading|leaving|making|setting|giving|bringing|meaning|computing|running|taking|",
            r"raising|(left|ends?|up|finish\w*|us|you) with) $",
        );
        let field = pattern!(r"(?:^|[ ,])(@|\w+)(?: field)? of $").captures(before).and_then(|parts| parts.get(1));
        let code = code.to_owned();
        let subject = match field.map(|it| (it.as_str(), self.skeleton.written_at(it.start()))) {
            Some(("length" | "size", _)) => Subject::Size(code),
            Some(("type", _)) => Subject::TypeOf(code),
            Some(("value" | "values" | "content" | "contents" | "result", _)) => Subject::Code(code),
            Some((_, field)) if self.lexicon.names.contains(field) => Subject::Code(format!("{code}.{field}")),
            _ if is_itself.is_match(before) => Subject::Code(code),
            _ if is_an_object.is_match(before) => return None,
            _ => return Some((Subject::Code(code), firm_if(!is_one_of_several.is_match(before)))),
        };
        Some((subject, Mood::Plain))
    }
}
