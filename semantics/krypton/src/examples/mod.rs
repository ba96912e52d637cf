//! How the examples of a Krypton manual are read.

mod fragments;
mod mends;

use crate::syntax::tree::{Item, Script, StatementKind};
use crate::syntax::{asides, parse};
use serde_json::Value as Json;
use std::ops::Range;
use stepwright_kernel::examples::{
    Aside, Blame, Cause, Examples, Excerpt, Fragment, HOLE, MARK, Mend, Piece, Probe, Unread, inserted, joined,
};
use stepwright_kernel::{Diagnostic, Language, Program, Refusal, Silent, Span};

const OPENINGS: [&str; 12] =
    ["Var", "Let", "Const", "Func", "If", "Else", "While", "For", "Block", "Return", "Leave", "Continue"];
const PLACEHOLDERS: [&str; 5] = ["instr", "stmt", "statement", "body", "code"];
const TYPES: [&str; 7] = ["Int", "Rational", "Complex", "Char", "String", "Bool", "Real"];
const LIBRARY: [&str; 9] = ["Output", "Sqrt", "PI", "E", "TAU", "PHI", "True", "False", "Default"];
const SEEN: &str = "probed_value";

pub(crate) struct Manual;

fn parsed(source: &str) -> Result<Script, Refusal> {
    parse(&Program::new(source))
}

impl Examples for Manual {
    fn asides(&self, text: &str) -> Vec<Aside> {
        let aside = |(bytes, is_comment): (Range<usize>, bool)| {
            let whole = &text[bytes.clone()];
            let opened = whole.strip_prefix("...").unwrap_or(whole.trim_start_matches('>'));
            let start = bytes.end - opened.len();
            Aside { comment: is_comment.then(|| start..start + opened.trim_end_matches('<').len()), bytes }
        };
        asides(text).map(aside).collect()
    }

    fn resembles(&self, code: &str) -> bool {
        let first = code.split(|it| !self.is_letter(it)).find(|word| !word.is_empty());
        first.is_some_and(|word| OPENINGS.contains(&word)) || code.lines().any(|line| line.trim_end().ends_with(';'))
    }

    /// A name such as `stmt1`, where it stands as a statement.
    fn placeholders(&self, code: &str) -> Vec<(Range<usize>, String)> {
        let mut found = Vec::new();
        let mut start = 0;
        for run in code.split_inclusive([';', '{', '}', '\n']) {
            let word = run.trim_end_matches([';', '}']).trim();
            let stands_alone = code[..start].trim_end().ends_with([';', '{', '}']) || code[..start].trim().is_empty();
            let lower = word.to_lowercase();
            let ending = PLACEHOLDERS.iter().find_map(|stem| lower.strip_prefix(stem));
            let is_placeholder = ending.is_some_and(|it| it.len() <= 8 && it.chars().all(|it| self.is_letter(it)));
            if is_placeholder && (stands_alone || !found.is_empty()) && !code.contains(&format!("Var {word}")) {
                let at = start + run.len() - run.trim_start().len();
                let end = if run.ends_with(';') { start + run.len() } else { at + word.len() };
                found.push((at..end, format!("{HOLE}();")));
            }
            start += run.len();
        }
        found
    }

    fn fillers(&self) -> &'static [&'static str] {
        &["_", "_;", "{ _(); }"]
    }

    fn read(&self, code: &Excerpt) -> Result<Fragment, Unread> {
        fragments::read(code)
    }

    fn assume(&self, name: &str, ty: &str) -> String {
        format!("Var {name} As {ty};")
    }

    fn assemble(&self, pieces: &[&Piece]) -> Excerpt {
        joined(pieces, |_| true, "\n")
    }

    fn blame(&self, draft: &str, rejection: &Diagnostic) -> Blame {
        mends::blame(draft, rejection)
    }

    fn mend(&self, draft: &Excerpt, at: Span, blame: &Blame) -> Option<Mend> {
        mends::mend(draft, at, blame)
    }

    fn cause(&self, rejection: &Diagnostic) -> Option<Cause> {
        mends::cause(rejection)
    }

    fn built_in(&self, rejection: &Diagnostic) -> Vec<String> {
        let is_type = rejection.rule.is_some_and(|rule| rule.id == "binding.datatype");
        if is_type { &TYPES[..] } else { &LIBRARY[..] }.iter().map(|name| (*name).to_owned()).collect()
    }

    fn types(&self) -> &'static [&'static str] {
        &TYPES
    }

    fn subject(&self, line: &str) -> Option<String> {
        let Ok(script) = parsed(line) else { return fragments::is_expression(line).then(|| line.to_owned()) };
        let [Item::Statement(only)] = &script.node[..] else { return None };
        match &only.node {
            StatementKind::Declare(declared) => Some(declared.name.to_string()),
            StatementKind::Assign(assigned) => Some(assigned.name.to_string()),
            StatementKind::Call(call) if &*call.callee.node == "Output" => {
                Some(line[call.arguments.first()?.span.range()].to_owned())
            }
            StatementKind::Call(_) => Some(line.trim().trim_end_matches(';').to_owned()),
            _ => None,
        }
    }

    /// Only values of one type can be assigned to each other.
    fn type_of(&self, draft: &Program, Probe { at, subject, .. }: Probe) -> Option<String> {
        let fits = |ty: &&str| {
            let code = format!("Block {{ Var {SEEN} = {subject}; Var {SEEN}2 As {ty} = {SEEN}; {SEEN} = {SEEN}2; }}");
            let is_accepted = |source| crate::Krypton.check(&Program::new(source), &mut Silent).is_ok();
            inserted(&draft.source, at, &code).into_iter().any(is_accepted)
        };
        TYPES.into_iter().find(fits).map(str::to_owned)
    }

    fn sizes(&self, subject: &str) -> Vec<String> {
        vec![format!("({subject}).Length")]
    }

    fn displays(&self, line: &str) -> bool {
        line.split(|it| !self.is_letter(it)).any(|word| word == "Output")
    }

    fn probes(&self, draft: &str, Probe { at, subject, value, .. }: Probe) -> Vec<String> {
        let mark = format!("Output(\"{MARK}\");");
        let codes = match value {
            None => vec![format!("Block {{ Let {SEEN} = {subject}; {mark} Output({SEEN}); }}")],
            Some(value) => {
                let value =
                    [("true", "True"), ("false", "False")].iter().find(|it| it.0 == value).map_or(value, |it| it.1);
                vec![format!("If ({subject}) == ({value}) {{ {mark} Output(\"\"); }}")]
            }
        };
        codes.iter().flat_map(|code| inserted(draft, at, code)).collect()
    }

    fn observed(&self, _: &Program, output: &Json) -> Option<String> {
        let text = output["text"].as_array()?;
        Some(text.iter().skip_while(|line| *line != MARK).nth(1)?.as_str()?.to_owned())
    }

    fn reveal(&self, subjects: &[&str]) -> String {
        subjects.iter().map(|subject| format!("Output({subject});")).collect()
    }
}
