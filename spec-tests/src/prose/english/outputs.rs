//! Reads the claims that something is printed.

use super::effects::{clause_before, is_negated};
use super::literals::{is_constant, unquoted};
use super::scenes::ordinal;
use super::skeleton::Form;
use super::{Reader, errors};
use crate::prose::claims::{Extent, Fact, Mood, Printed};
use crate::prose::passages::announces;

impl Reader<'_> {
    pub(super) fn read_outputs(&mut self) {
        let verb = pattern!(
            r"\b(?:(print(?:s|ed|ing)?|output(?:s|ting)?|display(?:s|ed|ing)?)|(shows?|shown|writes|written|says|",
            r"sees?|reads|logs|logged|told|appears?))\b"
        );
        let (text, mut from, mut last) = (&self.skeleton.text, 0, None);
        if let Some(at) = text.rfind('$').filter(|at| self.left.as_bytes()[*at] == b'$') {
            let lines = self.text.listing.unwrap_or_default();
            let is_told = announces(self.text.words) || verb.is_match(text);
            if !errors::is_a_message(self.text.words, lines) && (is_told || !text.contains(['@', '!'])) {
                let is_part =
                    pattern!(r"\b(first|last|starts?|begins?|ends?|part|among|includ\w+|also)\b[^,]*$").is_match(text);
                let lines = lines.iter().filter(|line| !line.starts_with("$ ") && !line.trim().is_empty());
                let extent = if is_part { Extent::Part } else { Extent::Listed };
                let code = text.find('@').map(|at| self.skeleton.written_at(at)).filter(|it| it.contains('('));
                let code = code.filter(|it| !self.lexicon.quotes(it)).map(str::to_owned);
                let printed = Printed { lines: lines.cloned().collect(), extent, code, ..Printed::default() };
                self.claim(at..at + 1, Fact::Prints(printed), if is_told { Mood::Plain } else { Mood::Aside });
            }
        }
        while let Some(parts) = verb.captures_at(&self.left.clone(), from) {
            let Some(found) = parts.get(0) else { break };
            let clause = clause_before(text, found.start());
            from = found.end();
            let is_a_name = self.lexicon.own.contains(self.skeleton.written_at(found.start()));
            let is_weak = parts.get(2).is_some();
            if is_a_name || is_weak && clause.ends_with("@ ") && found.as_str() == "reads" {
                continue;
            }
            let passive = pattern!(r"([#@]) (?:is|are|gets|will be)(?: (?:not|never|then|also))* $")
                .captures(&text[..found.start()]);
            let passive =
                passive.and_then(|it| it.get(1)).and_then(|it| Some((it.start(), self.printed_atom(it.start())?)));
            let (start, (lines, end), mut mood) = match (passive, self.printed_after(found.end())) {
                (_, Some(listed)) => (found.start(), listed, Mood::Plain),
                (Some((at, line)), _) => (at, (vec![line], found.end()), Mood::Plain),
                _ if !is_weak && let Some(line) = self.printed_words(found.end()) => {
                    let is_clear = self.text.is_comment || line.starts_with(char::is_uppercase);
                    (found.start(), (vec![line], text.len()), if is_clear { Mood::Plain } else { Mood::Loose })
                }
                _ => continue,
            };
            if is_weak
                && !self.text.is_comment
                && !self.is_of_the_run(clause)
                && !pattern!(r"\b(you|player|reader|screen|text|console|line)\b").is_match(clause)
                && !pattern!(r"\b(screen|console|terminal)\b").is_match(text)
            {
                mood = Mood::Loose;
            }
            if pattern!(r"\b(branch|case|arm|option|part)\b").is_match(clause) {
                mood = Mood::Loose;
            }
            let code = clause.find('@').filter(|_| start == found.start());
            let code = code.map(|at| self.skeleton.written_at(found.start() - clause.len() + at));
            let code = code.filter(|it| {
                it.contains([' ', '(']) && (it.contains(' ') && !it.contains('(') || !self.lexicon.quotes(it))
            });
            let extent = if start < found.start() { Extent::Part } else { self.extent(clause, end) };
            let printed = Printed {
                lines,
                extent,
                code: code.map(str::to_owned),
                is_negated: is_negated(clause) && !clause.contains("nothing"),
            };
            last = Some(end);
            self.claim(start..end, Fact::Prints(printed), mood);
        }
        let nothing = pattern!(
            r"\b(nothing (is|gets|will be) (printed|displayed|output|shown)|no output|not (print|display|",
            r"output) anything)\b"
        );
        if let Some(found) = nothing.find(text) {
            let extent = if pattern!(r"^(so |here,? |this \w+ |it \w+ |there is )?$").is_match(&text[..found.start()]) {
                Extent::Whole
            } else {
                Extent::Part
            };
            self.claim(found.range(), Fact::Prints(Printed { extent, ..Printed::default() }), Mood::Plain);
        }
        // "The first prints `1`, and the second `2`."
        let gapped = pattern!(r"^,?(?: and| while)? (the \w+(?: one| line| call)?),? ([#@])");
        while let Some(end) = last
            && let Some(parts) = gapped.captures(&text[end..])
            && let Some(line) = self.printed_atom(end + parts[0].len() - 1)
        {
            last = Some(end + parts[0].len());
            let printed =
                Printed { lines: vec![line], extent: self.extent(&parts[1], text.len()), ..Printed::default() };
            self.claim(end..end + parts[0].len(), Fact::Prints(printed), Mood::Plain);
        }
    }

    /// "The program greets us with "Hello"": what a whole program does with a value is likely to print it.
    pub(super) fn guess_output(&mut self) {
        let acts = pattern!(
            r"(?:^|, |\b(?:so|and) )(?:running (?:this|it)|(?:the|this) (?:program|script|story|example|code|",
            r"snippet)|the (?:player|reader))",
            r"(?: [a-z]+){1,5}:? ([#@])\.?$"
        );
        let at = acts.captures(&self.left).and_then(|parts| parts.get(1)).map(|it| it.start());
        let is_input = pattern!(
            r"\b(takes|uses|starts|begins|reads|counts|needs|accepts|calls|declares|defines|from|by|than|of|until|",
            r"up to|not|never)\b"
        );
        if let Some(at) = at.filter(|at| self.lexicon.prints && !is_input.is_match(clause_before(&self.left, *at)))
            && let Some(line) = self.printed_atom(at).filter(|line| {
                !line.contains(['(', '=']) && (is_constant(self.skeleton.written_at(at)) || line.contains(' '))
            })
        {
            self.claim(at..at + 1, Fact::Prints(Printed { lines: vec![line], ..Printed::default() }), Mood::Guessed);
        }
    }

    /// How much of the output a clause is about.
    fn extent(&self, clause: &str, end: usize) -> Extent {
        let whole = pattern!(
            r"^((here|now|running|run|when|as|written|it|this|that|which|the|its|whole|full|complete|expected|",
            r"above|below|",
            r"following|next|program|script|example|snippet|code|story|will|therefore|just|only|simply|you|player|",
            r"reader|should) ?)*$"
        );
        let goes_on = pattern!(
            r"\b(first|then|before|after|followed|among|last|finally|also|at the (end|start)|each|every|so on|",
            r"etc)\b|\.\.\."
        );
        let nth = pattern!(r"^the (\w+)\b").captures(clause);
        match nth.as_ref().map(|parts| &parts[1]) {
            Some("last" | "final") => Extent::Last,
            Some(word) if let Some(index) = ordinal(word) => Extent::Nth(index),
            _ if goes_on.is_match(&self.skeleton.text[end..]) || self.skeleton.text.starts_with("then") => Extent::Part,
            _ if whole.is_match(clause) && !self.skeleton.text.contains(&format!("then {clause}")) => Extent::Whole,
            _ => Extent::Part,
        }
    }

    /// The text that an atom stands for, unless it is code whose value is printed.
    fn printed_atom(&self, at: usize) -> Option<String> {
        let atom = self.skeleton.atom(at).filter(|_| self.left.as_bytes()[at] != b'_')?;
        let mut words = atom.text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty());
        let is_code = self.lexicon.quotes(&atom.text) && words.all(|it| self.lexicon.names.contains(it))
            || atom.text.contains('(') && self.lexicon.quotes(&atom.text);
        (is_constant(&atom.text)
            || !is_code && (atom.form == Form::Marked || self.skeleton.text[at..].starts_with("@ is ")))
        .then(|| unquoted(&atom.text).to_owned())
    }

    /// The lines that are listed after a verb, and their end.
    fn printed_after(&self, verb: usize) -> Option<(Vec<String>, usize)> {
        let opening = pattern!(
            r"^(?: of (?:this|the \w+)(?: \w+)?)?(?: (?:out|is|are|will|be|the|a|single|lines?|text|numbers?|",
            r"values?|string|\^|",
            r"message|words?|just|only|exactly|first|then|now|here|therefore|simply|you|it|them|as|result|>|=|",
            r"# (?:lines|numbers|values)[:,]))*:? "
        );
        let joint = pattern!(
            r"^(?: (twice)| (#) times)?(?: on (?:#|the \w+|a new|its own|separate|another) lines?| first)?",
            r"(?:,|;|,? (?:and|then|and then|followed by|and finally|finally|and last)| /)? "
        );
        let text = &self.skeleton.text;
        let mut at = verb + opening.find(&text[verb..])?.end();
        if text[at..].starts_with("nothing") {
            return (!text[at..].starts_with("nothing else") && !text[at..].starts_with("nothing but"))
                .then(|| (Vec::new(), at + "nothing".len()));
        }
        let (mut lines, mut end) = (Vec::new(), at);
        while let Some(line) = self.printed_atom(at) {
            let after = &text[at + 1..];
            let is_bare = self.skeleton.atom(at).is_some_and(|atom| atom.form != Form::Marked);
            let ends = pattern!(
                r"^($|[.,;:)]| [#(/-]| (and|then|because|since|as|on|in|to|here|again|twice|followed|first|not|",
                r"rather|instead|for|",
                r"before|after|when|if|at|once|too|which|so|but|while|with|without)\b)"
            );
            let is_a_subject =
                !lines.is_empty() && pattern!(r"^ (is|are|was|has|would|does|never|comes)\b").is_match(after);
            if is_bare && !ends.is_match(after) || is_a_subject || pattern!(r"^ (to|through|or) #").is_match(after) {
                return (is_a_subject || !lines.is_empty() && !self.text.is_comment).then_some((lines, end));
            }
            let padded = format!("{after} ");
            let parts = joint.captures(&padded);
            let repeated = pattern!(r"^ (?:(twice)|(#) times)").captures(after);
            let times = repeated.as_ref().map_or(Some(1), |it| {
                if it.get(1).is_some() { Some(2) } else { self.skeleton.written_at(at + 2).parse().ok() }
            });
            lines.extend(std::iter::repeat_n(line, times.filter(|times| *times <= 100)?));
            end = at + 1 + repeated.map_or(0, |it| it[0].len());
            let Some(parts) = parts else { break };
            at += 1 + parts[0].len();
        }
        (!lines.is_empty()).then_some((lines, end))
    }

    /// Words in no quotes after a verb, unless they describe what is printed.
    fn printed_words(&self, verb: usize) -> Option<String> {
        let gap = pattern!(r"^(:| is:?| >)? ").find(&self.skeleton.text[verb..])?;
        let words = self.skeleton.written_from(verb + gap.end()).trim();
        let describes = pattern!(
            r"^(the|an?|its?|each|every|all|both|them|this|that|these|those|what\w*|how|one|some\w*|any\w*|in|on|",
            r"to|of|by|with|",
            r"and|or|as|if|when|once|twice|only|again|here|out|for|from|at|is|are|no|not|nothing|their|more|\w+ly)\b|`"
        );
        let is_a_name = self.lexicon.names.contains(words.split([' ', '.', ',']).next()?);
        let is_set_off = gap.as_str().contains(':') && !words.contains('`');
        let is_short = words.starts_with(char::is_uppercase) || !words.contains(' ') || self.text.displays;
        let is_count = pattern!(r"^# (lines?|times|values|numbers|to|through)\b")
            .is_match(&self.skeleton.text[verb + gap.end()..]);
        (is_set_off || !describes.is_match(words) && !is_a_name && is_short && !is_count)
            .then(|| words.to_owned())
            .filter(|it| !it.is_empty())
    }
}
