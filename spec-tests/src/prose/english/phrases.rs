//! Reads the claims of a value that are not a subject, a link and the value, in that order.

use super::Reader;
use super::effects::clause_before;
use super::literals::is_constant;
use super::subjects::Subject;
use crate::prose::claims::{Fact, Moment, Mood, Value};
use stepwright_kernel::examples::{STORAGE, TOP};

impl Reader<'_> {
    fn written(&self, at: usize) -> String {
        self.skeleton.written_at(at).to_owned()
    }

    /// "`a` and `b` are 1 and 2", or "are both 1".
    pub(super) fn read_plurals(&mut self) {
        let plural = pattern!(
            r"(?:^|[,:;] |(?:so|here|now|both|then|that|end|afterwards) )((?:(?:@|\w+), )*(?:@|\w+),? and (?:@|\w+)) ",
            r"(?:(?:now|then|both|all|still|will) )*(?:are|hold|equal|be|become|end up as|evaluate to|have type)",
            r"(?: (?:now|both|all|still|equal to))* ((?:[#^], )*(?:[#^],? and )?[#^])",
        );
        let members = |list: regex_lite::Match| -> Vec<usize> {
            let all = pattern!(r"[#@^]|\w+").find_iter(list.as_str()).filter(|it| it.as_str() != "and");
            all.map(|it| list.start() + it.start()).collect()
        };
        for parts in plural.captures_iter(&self.left.clone()) {
            let (Some(subjects), Some(values)) = (parts.get(1), parts.get(2)) else { continue };
            let (mut names, places, whole) = (members(subjects), members(values), subjects.start()..values.end());
            names.retain(|at| self.skeleton.atom(*at).is_some() || self.is_variable(self.skeleton.written_at(*at)));
            if names.len() < 2 || ![1, names.len()].contains(&places.len()) {
                continue;
            }
            let moment = self.moment(whole.clone(), "");
            for (name, place) in names.iter().zip(places.iter().cycle()) {
                let (subject, value) = (Some(self.written(*name)), self.written(*place));
                let fact = match self.skeleton.text.as_bytes()[*place] {
                    b'^' => Fact::Type { subject, ty: value },
                    _ => Fact::Value(Value { moment, ..Value::new(subject, value) }),
                };
                self.claim(whole.clone(), fact, Mood::Plain);
            }
        }
    }

    /// "It stores 3 in `x`", "leaves 3 on the stack", or "returns the storage 3".
    pub(super) fn read_placed(&mut self, at: usize) -> Option<()> {
        let (before, rest) = self.skeleton.text.split_at(at);
        let place = pattern!(
            r"^[#@]( (?:is|gets|ends up|remains|sits)(?: (?:now|then|left|stored|assigned|bound|written))*)? ",
            r"(?:(on top(?: of the stack)?|(?:on|onto|at the top of) the stack)|",
            r"(?:in|into|to|as)(?: the)?(?: new)?(?: variable)? (@|\w+))",
        );
        let puts = pattern!(
            r"\b(stor(es?|ing)|put(s|ting)?|assigns|leav(es?|ing)|left with|binds|writes|saves|ends? (up )?with|have|",
            r"is|get|push(es)?)( (the|value|just|only|a|single|\^))* $",
        );
        let stores = pattern!(r"\b(returns|gives|yields|produces|results in|ends with) (the|a)( new)? storage( of)? $");
        let (subject, length) = match place.captures(rest) {
            _ if !is_constant(self.skeleton.written_at(at)) => return None,
            _ if self.lexicon.has_stack && stores.is_match(before) => (STORAGE, 1),
            Some(parts) if parts.get(1).is_some() || puts.is_match(before) => {
                let name = parts.get(3).map(|it| self.skeleton.written_at(at + it.start()));
                let is_known = |name: &str| self.is_variable(name.split(['.', '[']).next().unwrap_or(name));
                name.map_or(self.lexicon.has_stack, is_known).then_some((name.unwrap_or(TOP), parts[0].len()))?
            }
            _ => return None,
        };
        let is_final = pattern!(r"leav|left|end").is_match(clause_before(&self.skeleton.text, at));
        let moment = if is_final { Moment::End } else { Moment::Sometime };
        let value = Value { moment, ..Value::new(Some(subject.to_owned()), self.written(at)) };
        self.claim(at..at + length, Fact::Value(value), Mood::Plain);
        Some(())
    }

    /// "The compiler infers `int` for `x`".
    pub(super) fn read_inferred(&mut self, at: usize) -> Option<()> {
        let (before, rest) = self.skeleton.text.split_at(at);
        pattern!(r"\b(infers|picks|chooses)( the type)? $").find(before)?;
        let parts = pattern!(r"^\^ (?:for|as the type of) (@|it\b)").captures(rest)?;
        let named = if &parts[1] == "@" { Some(at + parts[0].len() - 1) } else { before.rfind('@') };
        let fact = Fact::Type { subject: named.map(|it| self.written(it)), ty: self.written(at) };
        self.claim(at..at + parts[0].len(), fact, Mood::Plain);
        Some(())
    }

    /// A variable and a value in one clause, joined by a verb that is not known: "`n` settles at 3".
    pub(super) fn read_by_guess(&mut self, at: usize, last: Option<&Subject>) -> Option<Subject> {
        let clause = pattern!(
            r"(?:^|[,;:] |\b(?:so|and|here|then|now|that|but|finally) )(@|it)",
            r"((?: [a-z]+){1,4} (?:at|as|to)| (?:is|holds|receives|gets)(?: [a-z]+){1,3}) #$",
        );
        let relates = pattern!(
            r"\b(by|than|from|of|in|into|over|under|above|below|between|per|and|or|not|never|no|if|when|until|each|",
            r"every|for|with|on|least|most|close|near|relative|similar|equivalent|index|position|line|error|",
            r"(add|subtract|divid|multipl|compar|pass|limit|cap|bound|shift|rais|append)\w*)\b",
        );
        let parts = clause.captures(&self.left[..=at]).filter(|parts| !relates.is_match(&parts[2]))?;
        let start = parts.get(1)?.start();
        let name = if &parts[1] == "@" { self.written(start) } else { last?.code()? };
        let (value, end, mood) = self.value_at(at..at + 1, &parts[2]).filter(|_| self.is_variable(&name))?;
        let value = Value { subject: Some(name.clone()), moment: Moment::Sometime, ..value };
        self.claim(start..end, Fact::Value(value), mood.max(Mood::Guessed));
        Some(Subject::Code(name))
    }
}
