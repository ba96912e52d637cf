//! How the examples of a Fate manual are read.

mod fragments;
mod mends;

use crate::syntax::{Call, Form, Maths, Node, Role, escape, parse, spellings};
use serde_json::{Map, Value as Json, json};
use std::ops::Range;
use stepwright_kernel::examples::{
    Aside, Blame, Cause, Examples, Excerpt, Fragment, HOLE, MARK, Mend, Piece, Probe, Scene, Staging, Unread, inserted,
    joined,
};
use stepwright_kernel::{Diagnostic, Program, Span};

const VERSION: &str = "(fate_version 1)\n";
const TYPES: [&str; 11] =
    ["int", "float", "bool", "string", "text", "list", "set", "ptr", "cons", "lambda", "sequence"];
const SEEN: &str = "probed_value";
/// Starts the message of each member of a collection that a probe shows.
const MEMBER: &str = "stepwright-member";

pub(crate) struct Manual;

/// Every node, each before those in it.
fn descendants(nodes: &[Node]) -> Vec<&Node> {
    let mut all: Vec<&Node> = nodes.iter().collect();
    let mut next = 0;
    while let Some(node) = all.get(next) {
        all.extend(node.items().unwrap_or_default());
        next += 1;
    }
    all
}

/// A bare name could be read as a string.
fn computation(subject: &str) -> String {
    let is_name = subject.starts_with(char::is_alphabetic);
    if is_name { format!("(var {subject})") } else { subject.to_owned() }
}

/// The draft with an instruction put in, in each way that may parse.
fn placed(draft: &str, at: usize, code: &str) -> Vec<String> {
    match fragments::instruction_before(draft, at) {
        // One instruction may be all that its place takes.
        Some(last) => vec![format!("{}( {} {code}){}", &draft[..last.start], &draft[last.clone()], &draft[last.end..])],
        None => inserted(draft, at, code),
    }
}

fn has_call(draft: &str, test: impl Fn(&Call) -> bool) -> bool {
    descendants(&parse(0, draft).unwrap_or_default()).into_iter().filter_map(Call::of).any(|call| test(&call))
}

fn is_random(call: &Call) -> bool {
    call.form == Form::Maths(Maths::Random) || call.name.contains("shuffle")
}

impl Examples for Manual {
    fn asides(&self, text: &str) -> Vec<Aside> {
        let mut start = 0;
        let comment = |line: &str| {
            let at = start;
            start += line.len() + 1;
            let opened = line.find(";;")?;
            let says = line[opened..].trim_start_matches(';');
            Some(Aside { bytes: at + opened..at + line.len(), comment: Some(start - 1 - says.len()..start - 1) })
        };
        text.split('\n').filter_map(comment).collect()
    }

    fn is_letter(&self, character: char) -> bool {
        !character.is_whitespace() && !"().;".contains(character)
    }

    fn resembles(&self, code: &str) -> bool {
        code.trim_start().starts_with('(')
    }

    /// `[INT]` is a computation, `{Identifier}` a literal, and `<name>` either.
    fn placeholders(&self, code: &str) -> Vec<(Range<usize>, String)> {
        let mut found: Vec<(Range<usize>, String)> = Vec::new();
        for (start, open) in code.match_indices(['[', '{', '<']) {
            let close = match open {
                "[" => ']',
                "{" => '}',
                _ => '>',
            };
            let Some(length) = code[start..].find([close, '\n']).filter(|it| code[start + it..].starts_with(close))
            else {
                continue;
            };
            let inside = &code[start + 1..start + length];
            let is_placeholder = match open {
                "[" => inside.contains(char::is_uppercase) || !inside.contains(' '),
                "{" => inside.starts_with(char::is_alphabetic),
                _ => {
                    inside.starts_with(char::is_alphabetic)
                        && inside.chars().all(|it| it.is_alphanumeric() || it == '_')
                }
            };
            if is_placeholder && found.last().is_none_or(|(last, _)| last.end <= start) {
                let repeats = usize::from(code[start + length + 1..].starts_with(['+', '*']));
                found.push((start..start + length + 1 + repeats, HOLE.to_owned()));
            }
        }
        found
    }

    fn fillers(&self) -> &'static [&'static str] {
        &[]
    }

    fn read(&self, code: &Excerpt) -> Result<Fragment, Unread> {
        fragments::read(code).map_err(|_| {
            let draft = code.between(if code.contains("(fate_version") { "" } else { VERSION }, "");
            let refusal = parse(0, &draft).err();
            (draft, refusal.unwrap_or_else(|| stepwright_kernel::Refusal::Error("it does not parse".into())))
        })
    }

    fn assume(&self, name: &str, ty: &str) -> String {
        format!("(external {ty} {name})")
    }

    fn assemble(&self, pieces: &[&Piece]) -> Excerpt {
        joined(pieces, |_| true, "\n").between(VERSION, "")
    }

    fn blame(&self, draft: &str, rejection: &Diagnostic) -> Blame {
        mends::blame(draft, rejection)
    }

    fn cause(&self, rejection: &Diagnostic) -> Option<Cause> {
        mends::cause(rejection)
    }

    fn built_in(&self, rejection: &Diagnostic) -> Vec<String> {
        match rejection.rule.map_or("", |rule| rule.id) {
            "notations.unknown" | "notations.unknown.instruction" => spellings().cloned().collect(),
            "types.named" => TYPES.map(str::to_owned).into(),
            _ => Vec::new(),
        }
    }

    fn types(&self) -> &'static [&'static str] {
        &TYPES
    }

    fn mend(&self, draft: &Excerpt, at: Span, blame: &Blame) -> Option<Mend> {
        mends::mend(&parse(0, draft).ok()?, at, blame)
    }

    fn subject(&self, line: &str) -> Option<String> {
        let [only] = &parse(0, line).ok()?[..] else { return None };
        match Call::of(only)? {
            Call { form: Form::Set | Form::Step(_), operands: [target, ..], .. } => target.word().map(str::to_owned),
            Call { form: Form::Local | Form::Global, operands: [_, name, ..], .. } => name.word().map(str::to_owned),
            Call { role: Role::Computation | Role::Conditional, .. } => Some(line.to_owned()),
            Call { role: Role::Instruction, name, operands: [.., changed], .. } if name.contains(':') => {
                changed.word().map(str::to_owned)
            }
            _ => None,
        }
    }

    fn type_of(&self, draft: &Program, Probe { at, subject, .. }: Probe) -> Option<String> {
        let subject = computation(subject);
        let code = format!("(assert! (true) (let (({SEEN} {subject})) (let ((again (var {SEEN}))) (newline))))");
        placed(&draft.source, at, &code).into_iter().find_map(|source| {
            let (place, mut program) = (source.rfind(SEEN)? as u32, draft.clone());
            program.source = source;
            Some(crate::statics::survey(&program).ok()?.names.remove(&(0, place))?.1)
        })
    }

    fn sizes(&self, subject: &str) -> Vec<String> {
        ["list", "set"].map(|kind| format!("({kind}:size {})", computation(subject))).into()
    }

    fn displays(&self, line: &str) -> bool {
        let is_computation = |node: &Node| Call::of(node).is_some_and(|call| call.role == Role::Computation);
        line.trim_start().starts_with(|it| !"()".contains(it))
            || parse(0, line).unwrap_or_default().iter().any(is_computation)
    }

    fn stage(&self, draft: &str, scene: &Scene) -> Option<Staging> {
        let mut externals = Map::new();
        for (name, value) in &scene.given {
            let declares = |call: &Call| call.form == Form::External && fragments::declared(call.node).contains(name);
            let word = value.trim_matches(['(', ')']);
            externals.insert(name.clone(), serde_json::from_str(word).unwrap_or_else(|_| word.into()));
            has_call(draft, declares).then_some(())?;
        }
        let run = Map::from_iter([("input".to_owned(), json!({"externals": externals, "answers": scene.answers}))]);
        let lacks = |call: &Call| {
            call.form == Form::External && fragments::declared(call.node).iter().any(|it| scene.given(it).is_none())
        };
        let is_playable = scene.calls.is_empty() && !has_call(draft, lacks);
        is_playable.then(|| Staging { runs: vec![run], is_settled: !has_call(draft, is_random) })
    }

    fn probes(&self, draft: &str, Probe { at, subject, value, .. }: Probe) -> Vec<String> {
        let subject = computation(subject);
        let codes = match value {
            None => {
                let members = format!("(for_each {subject} {SEEN} (assert! (false) {MEMBER} (var {SEEN})))");
                vec![
                    format!("(assert! (false) {MARK} {subject})"),
                    format!("( (assert! (false) {MARK} {MEMBER}) {members})"),
                    format!("(assert! (false) {MARK} (let (({SEEN} {subject})) (newline)))"),
                ]
            }
            Some(value) => {
                let quoted = value.strip_prefix('"').and_then(|value| value.strip_suffix('"'));
                let values = match (quoted, value) {
                    // The subject may be a string or a text, and neither can be compared with the other.
                    (Some(words), _) => {
                        let string = format!("(string {})", escape(words));
                        let empty = ["string", "text"].map(|ty| format!("(default {ty})"));
                        if words.is_empty() { empty.into() } else { vec![format!("(text {string})"), string] }
                    }
                    (_, "true" | "false") => vec![format!("({value})")],
                    _ => vec![value.to_owned(), format!("(string {value})")],
                };
                values.iter().map(|value| format!("(assert! (not (= {subject} {value})) {MARK})")).collect()
            }
        };
        codes.iter().flat_map(|code| placed(draft, at, code)).collect()
    }

    fn observed(&self, _: &Program, output: &Json) -> Option<String> {
        let mut failed = output["failed_assertions"].as_array()?.iter().filter_map(Json::as_str);
        let shown = failed.find_map(|message| message.strip_prefix(MARK))?.trim();
        let members: Vec<&str> = failed.map_while(|message| Some(message.strip_prefix(MEMBER)?.trim())).collect();
        Some(if shown == MEMBER { format!("[{}]", members.join(", ")) } else { shown.to_owned() })
    }

    fn is_open(&self, draft: &str) -> bool {
        has_call(draft, |call| matches!(call.form, Form::External | Form::Choice | Form::Prompt(_)) || is_random(call))
    }

    fn reveal(&self, subjects: &[&str]) -> String {
        subjects.iter().map(|subject| format!("( (text {}))", computation(subject))).collect()
    }
}
