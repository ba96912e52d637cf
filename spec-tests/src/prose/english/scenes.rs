//! Reads what a text does with an example: the values that it gives, the calls that it makes, the options it picks.

use super::Reader;
use super::literals::{is_constant, items, unquoted};
use std::ops::Range;
use stepwright_kernel::examples::{Call, STORAGE};

/// More calls than this are not made for one "N times".
const MOST_REPEATS: usize = 100;
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

/// Counts from 0.
pub(super) fn ordinal(word: &str) -> Option<usize> {
    ORDINALS.iter().position(|it| *it == word)
}

impl Reader<'_> {
    pub(super) fn read_scene(&mut self) {
        let text = &self.skeleton.text;
        self.read_answers();
        if !self.lexicon.routines.is_empty() {
            self.read_calls();
        }
        self.read_givens();
        let (scene, gist) = (self.gist.scene.clone(), &mut self.gist);
        gist.starts_afresh = !scene.given.is_empty()
            || pattern!(r"\b(fresh\w*|newly|initial st\w+|(right|just|straight) after (deploy|origin)\w*)")
                .is_match(text);
        gist.repeats = pattern!(r"\b(again|second|another|further|subsequent|repeat\w*|# more)\b").is_match(text);
        gist.goes_on = gist.repeats
            || pattern!(
                r"^(then|next|now|finally|after that|afterwards|from there)\b|\b(third|follow\w* (it|that))\b|",
                r"\bthen call"
            )
            .is_match(text);
        gist.has_outsider = pattern!(
            r"\b(else|stranger|other|another (\w+ )?(address|account|user)|non-?\w+|not the|unauthori\w+|",
            r"different|bob)\b"
        )
        .is_match(text);
        gist.scene.has_people = pattern!(
            r"\b(owner|admin\w*|any(one|body)|some(one|body)|stranger|alice|bob|carol|caller|sender|users?|who|else|",
            r"different|other|voters?|accounts?|address\w*)\b"
        )
        .is_match(text);
    }

    fn read_answers(&mut self) {
        let picks = pattern!(
            r"\b(?:pick|choos|chos|select|answer|enter|typ)(?:e|s|es|ed|ing)?(?: the)?(?: option| choice)? ",
            r"(?:([#@])|(\w+) (?:option|choice|one))"
        );
        for parts in picks.captures_iter(&self.skeleton.text).filter(|_| self.lexicon.prints) {
            let answer = match parts.get(1).map(|it| unquoted(self.skeleton.written_at(it.start()))) {
                // Options are counted from 0 or from 1.
                Some(number) if number.parse::<i64>().is_ok() && !pattern!("^(enter|typ)").is_match(&parts[0]) => None,
                Some(words) => Some(words.parse::<i64>().map_or(words.into(), Into::into)),
                None => ordinal(&parts[2]).map(Into::into),
            };
            if let (Some(answer), Some(whole)) = (answer, parts.get(0)) {
                self.gist.scene.answers.push(answer);
                self.take(whole.range());
            }
        }
    }

    fn read_givens(&mut self) {
        let given = pattern!(
            r"(?:\b(with|given|for|from|on|when|if|where|once|suppose|assuming|start(?:s|ing)? (?:from|with|at))|",
            r"_,? (?:and|on|with)|_,) (?:an? |the )?(?:initial |starting |current |external |old )?(?:parameter |",
            r"variable )??",
            r"(@|\w+)(?: value)?(?: (?:of|is|=|set to|equal to|at|being|starts at|starting at|holding|holds|",
            r"already))* (#)"
        );
        let mut from = 0;
        while let Some(parts) = given.captures_at(&self.left.clone(), from) {
            let (Some(whole), Some(name), Some(value)) = (parts.get(0), parts.get(2), parts.get(3)) else { break };
            let name = self.skeleton.written_at(name.start());
            let (lower, value) = (name.to_lowercase(), self.skeleton.written_at(value.start()).to_owned());
            let before = &self.skeleton.text[..whole.start()];
            let is_a_result =
                pattern!(r"\b(ends?|up|finish\w*|left|leav\w+ \w+|returns?|halts?|stops?|exits?) $").is_match(before);
            let is_chained = parts.get(1).is_some()
                || !pattern!(r" (is|holds) ").is_match(whole.as_str())
                || whole.as_str().starts_with("_ and") && !self.gist.scene.given.is_empty() && !before.contains(',');
            let follows_given = parts.get(1).is_some() || self.lexicon.has_stack || !self.gist.scene.given.is_empty();
            from = whole.end() - 1;
            match &*lower {
                _ if is_a_result || !is_chained || !follows_given => continue,
                "parameter" | "argument" | "input" if self.lexicon.has_stack => {
                    self.calls.insert(0, whole.start());
                    let call = Call { name: "default".to_owned(), arguments: vec![value], ..Call::default() };
                    self.gist.scene.calls.retain(|call| call.name != "default" || !call.arguments.is_empty());
                    self.gist.scene.calls.insert(0, call);
                    self.calls.truncate(self.gist.scene.calls.len());
                }
                STORAGE if self.lexicon.has_stack => self.gist.scene.given.push((lower, value)),
                _ if self.lexicon.names.contains(name) || parts[2] == *"@" && pattern!(r"^\w+$").is_match(name) => {
                    self.gist.scene.given.push((name.to_owned(), value))
                }
                _ => continue,
            }
            self.take(whole.range());
        }
    }

    fn read_calls(&mut self) {
        let mention = pattern!(
            r"(?:(#) (?:more |successive |consecutive )?(?:calls?|invocations?) (?:to|of) )?(!)|",
            r"(?:(#) (?:more |such )?)?\b(?:call(?:s|ed|ing)?|invok(?:es?|ed|ing)|run(?:ning)?|passing)\b",
            r"(?: it| this| the (?:entry ?\w*|contract|script))?",
        );
        let (text, mut last) = (&self.skeleton.text, None::<Call>);
        for parts in mention.captures_iter(text) {
            let Some(whole) = parts.get(0) else { continue };
            let (before, after) = (&text[..whole.start()], &text[whole.end()..]);
            let mut call = match parts.get(2) {
                Some(atom) => written_call(self.skeleton.written_at(atom.start())),
                None if pattern!(r"^[,:]?( (to|of|the|entry\w*|view|getter))* \(?!").is_match(after) => continue,
                None => {
                    let is_anew = parts.get(3).is_some()
                        || self.calls.is_empty()
                            && pattern!(r"^(with|sending)( only| just)? #[^,]*, the (same )?$").is_match(before)
                        || pattern!(r"\b(second|third|another|further|next) $").is_match(before)
                        || pattern!(r"^ (again|twice|# (more )?times?|with [#@]|with (the )?(value|argument) #|#)")
                            .is_match(after);
                    let is_first =
                        self.calls.is_empty() && self.text.routine.is_none() && self.lexicon.routines.len() == 1;
                    let is_passive = last.as_ref().is_some_and(|_| before.ends_with("is ") || before.ends_with("! "));
                    if is_passive
                        || !is_anew && !is_first
                        || pattern!(r"\b(each|every|any|no|before \w+) $").is_match(before)
                    {
                        continue;
                    }
                    let only = (self.lexicon.routines.len() == 1 || self.lexicon.has_stack)
                        .then(|| &*self.lexicon.routines[0].name);
                    let earlier = self.text.routine.filter(|_| !self.lexicon.has_stack || after.contains("again"));
                    let Some(call) = last.clone().or(earlier.or(only).map(written_call)) else { continue };
                    call
                }
            };
            let mut times =
                parts.get(1).or(parts.get(3)).and_then(|it| self.skeleton.written_at(it.start()).parse().ok());
            let end = self.read_details(&mut call, &mut times, whole.end());
            self.read_sender(&mut call, whole.start());
            let lacks = call.arguments.is_empty()
                && self.lexicon.routine(&call.name).is_some_and(|it| !it.arguments.is_empty());
            if let Some(earlier) = self.text.routine.map(written_call).filter(|it| lacks && it.name == call.name)
                && pattern!(r"\b(again|second|another|same)\b").is_match(text)
            {
                call.arguments = earlier.arguments;
            }
            self.take(whole.start()..end);
            for _ in 0..times.unwrap_or(1usize).min(MOST_REPEATS) {
                self.gist.scene.calls.push(call.clone());
                self.calls.push(whole.start());
            }
            last = Some(call);
        }
    }

    /// Reads the arguments and the number of times that follow a call, and gives their end.
    fn read_details(&mut self, call: &mut Call, times: &mut Option<usize>, mut end: usize) -> usize {
        let detail = pattern!(
            r"^(?: (?:entry ?\w*|is|was|has|been|called|invoked|again|once|calls?))*(?: (twice)| (#) (?:more )?times?|",
            r"(?: with| on| and passing)?(?: the| an?)?(?: arguments?| values?| parameters?| amount)?(?: of)? ",
            r"((?:@ (?:= |set to |equal to )?)?#(?:(?:,| and|, and) (?:@ (?:= |set to )?)?#)*))"
        );
        let wanted = self.lexicon.routine(&call.name).map_or(0, |routine| routine.arguments.len());
        let mut has_arguments = false;
        while let Some(parts) = detail.captures(&self.skeleton.text[end..]) {
            if let Some(list) = parts.get(3) {
                let places = list.as_str().match_indices('#').map(|(at, _)| end + list.start() + at);
                let values: Vec<_> = places.map(|at| self.skeleton.written_at(at).to_owned()).collect();
                let is_own = call.arguments.is_empty() || !self.skeleton.text[..end].ends_with('!');
                if wanted == 0 || has_arguments || !is_own || values.len() != wanted && !self.lexicon.has_stack {
                    break;
                }
                (call.arguments, has_arguments) = (values, true);
            } else {
                *times = parts.get(2).map_or(Some(2), |it| self.skeleton.written_at(end + it.start()).parse().ok());
            }
            end += parts[0].len();
        }
        end
    }

    /// The amount and the caller's address, from the words between the calls on either side.
    fn read_sender(&mut self, call: &mut Call, at: usize) {
        let text = &self.skeleton.text;
        let start = if self.calls.is_empty() { 0 } else { at };
        let end = text[at + 1..].find(['!', ';']).map_or(text.len(), |length| at + 1 + length);
        let sent = pattern!(
            r"\b(?:with|sending|transferring|paying|attaching|amount of|from|by|as)(?: the caller| only|",
            r" just)? (#)( tez)?"
        );
        for parts in sent.captures_iter(&text[start..end]) {
            let (Some(whole), Some(value)) = (parts.get(0), parts.get(1)) else { continue };
            let written = unquoted(self.skeleton.written_at(start + value.start()));
            let is_argument = call.arguments.iter().any(|it| it == written);
            match () {
                _ if is_argument || text[..start + whole.start()].ends_with("fails ") => continue,
                _ if parts.get(2).is_some() => call.amount = Some(format!("{written}tz")),
                _ if written.ends_with("tz") && !whole.as_str().starts_with(['f', 'b']) => {
                    call.amount = Some(written.to_owned())
                }
                _ if pattern!(r"^(tz\d|KT1)\w{33}$").is_match(written) => call.caller = Some(written.to_owned()),
                _ => continue,
            }
            self.take(start + whole.start()..start + whole.end());
        }
    }

    /// How many calls have been made when a claim holds: those before it, and those of an "after …" behind it.
    pub(super) fn calls_before(&self, claim: &Range<usize>, next: usize) -> usize {
        let behind = &self.skeleton.text[claim.end..next];
        let phrase =
            pattern!(r"^[^,;]*?\b(after|once|when|if|for|on|following|by)\b.*?(;|, (and|but|so|while|whereas)\b|$)");
        let end = claim.end + phrase.find(behind).map_or(0, |found| found.end());
        self.calls.iter().filter(|at| **at < end).count()
    }

    /// Whether each call has all its arguments, as values.
    pub(super) fn has_whole_calls(&self) -> bool {
        self.gist.scene.calls.iter().all(|call| {
            let wanted = self.lexicon.routine(&call.name).map_or(0, |routine| routine.arguments.len());
            let is_value = |it: &String| is_constant(it) || it.starts_with(char::is_uppercase);
            (wanted == 0 || !call.arguments.is_empty()) && call.arguments.iter().all(is_value)
        })
    }
}

/// `name(1, 2)`, or Michelson's `name 1`.
fn written_call(code: &str) -> Call {
    let code = code.trim_start_matches('%').trim_end_matches(';');
    let (name, rest) = code.split_at(code.find(['(', ' ']).unwrap_or(code.len()));
    let arguments = match rest.strip_prefix('(').and_then(|it| it.strip_suffix(')')) {
        Some(inside) => items(inside, &[',']),
        None => items(rest, &[]),
    };
    Call { name: name.to_owned(), arguments: arguments.into_iter().map(str::to_owned).collect(), ..Call::default() }
}
