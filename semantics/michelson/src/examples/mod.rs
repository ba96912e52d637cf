//! How the examples of a Michelson manual are read: whole scripts, types, and instructions on an empty stack.

mod probes;
mod staging;

use crate::Michelson;
use crate::syntax::{Head, Node, Prim, parse_script, parse_sections};
use serde_json::Value as Json;
use stepwright_kernel::examples::{
    Aside, Blame, Cause, END, Examples, Excerpt, Fragment, Mend, Piece, Place, Probe, Routine, STACK, STORAGE, Scene,
    Shape, Staging, TOP, Unread, joined,
};
use stepwright_kernel::{Diagnostic, Language, Program, Refusal, Silent, Span};

/// Instructions may leave any stack, so the script around them ends by failing, unless they fail themselves.
const OPENING: &str = "parameter unit ; storage unit ; code { DROP ; ";

#[rustfmt::skip]
const TYPES: [&str; 31] = [
    "unit", "never", "bool", "int", "nat", "mutez", "timestamp", "string", "bytes", "address", "key", "key_hash",
    "signature", "chain_id", "operation", "option", "or", "pair", "list", "set", "map", "big_map", "lambda", "contract",
    "ticket", "bls12_381_fr", "bls12_381_g1", "bls12_381_g2", "sapling_state", "chest", "chest_key",
];

pub(crate) struct Manual;

fn first_word(code: &str) -> &str {
    let code = code.trim_start_matches(|it: char| it.is_whitespace() || "{(".contains(it));
    code.split(|it: char| !it.is_ascii_alphanumeric() && it != '_').next().unwrap_or_default()
}

/// On one line, code has no indentation to get wrong.
fn on_one_line(code: &Excerpt) -> Excerpt {
    let mut line = code.clone();
    code.match_indices(['\n', '\r', '\t']).for_each(|(at, _)| line.replace(at..at + 1, &" ".into()));
    line
}

fn rejection(source: &str) -> Option<Diagnostic> {
    match Michelson.check(&Program::new(source), &mut Silent) {
        Err(Refusal::Rejected(why)) => Some(*why),
        _ => None,
    }
}

fn unchecked(code: &Excerpt, what: &str) -> Unread {
    (code.clone(), Refusal::Unsupported(format!("it is {what}")))
}

impl Examples for Manual {
    fn asides(&self, text: &str) -> Vec<Aside> {
        let (mut found, mut at) = (Vec::new(), 0);
        while let Some(start) = text[at..].find(['#', '"', '/']).map(|offset| at + offset) {
            let rest = &text[start..];
            let mut escaped = false;
            let closes = |it: char| {
                let is_quote = it == '"' && !escaped;
                escaped = it == '\\' && !escaped;
                is_quote
            };
            let (length, says) = match rest.as_bytes() {
                [b'#', ..] => (rest.find('\n').or(Some(rest.len())), Some((1, 0))),
                [b'/', b'*', ..] => (rest[2..].find("*/").map(|length| length + 4), Some((2, 2))),
                [b'"', ..] => (rest[1..].find(closes).map(|length| length + 2), None),
                _ => (None, None),
            };
            at = start + length.unwrap_or(1);
            let comment = says.map(|(opening, closing)| start + opening..at.saturating_sub(closing));
            found.extend(length.map(|_| Aside { bytes: start..at, comment }));
        }
        found
    }

    fn resembles(&self, code: &str) -> bool {
        Prim::named(first_word(code)).is_some()
    }

    fn fillers(&self) -> &'static [&'static str] {
        &[]
    }

    fn read(&self, code: &Excerpt) -> Result<Fragment, Unread> {
        let names = |names: &[&str]| names.iter().map(|name| (*name).to_owned()).collect();
        let first = first_word(code);
        if ["::", "=>", "->", "'"].iter().any(|sign| code.split('"').step_by(2).any(|part| part.contains(sign))) {
            return Err(unchecked(code, "a rule of an instruction, not code"));
        }
        let tree = parse_sections(code, 0).map_err(|refusal| (code.clone(), refusal))?;
        let has = |section: &Prim| tree.arguments().iter().any(|it| it.primitive() == Some(*section));
        let sections = [Prim::parameter, Prim::storage, Prim::code];
        if sections.iter().all(has) {
            parse_script(code, 0).map_err(|refusal| (code.clone(), refusal))?;
            return Ok(Fragment { shape: Shape::Program, pieces: Vec::new(), binds: names(&[STORAGE, STACK, TOP]) });
        }
        let is_instruction = |node: &Node| match node.parts().0 {
            Head::Seq | Head::Macro(_) => true,
            Head::Word(_) => true,
            _ => node.word().is_some_and(|word| !word.contains(char::is_lowercase)),
        };
        let line = on_one_line(&code.part(0..code.trim_end().trim_end_matches(';').len()));
        let (shape, text) = match tree.arguments() {
            _ if sections.iter().any(has) || first == "view" => return Err(unchecked(code, "not a whole script")),
            [_] if TYPES.contains(&first) && line.trim_start().starts_with('(') => {
                (Shape::Type, line.between("NIL ", ""))
            }
            [_] if TYPES.contains(&first) => (Shape::Type, line.between("NIL (", ")")),
            [first, ..] if is_instruction(first) => (Shape::Instructions, line),
            _ => return Err(unchecked(code, "data, whose type the page does not give")),
        };
        let pieces = vec![Piece { place: Place::Local, declares: Vec::new(), text }];
        Ok(Fragment { shape, pieces, binds: names(&[STACK, TOP]) })
    }

    fn assume(&self, _name: &str, _ty: &str) -> String {
        String::new()
    }

    fn assemble(&self, pieces: &[&Piece]) -> Excerpt {
        let code = joined(pieces, |_| true, "");
        let ended = code.between(OPENING, &format!(" ; PUSH string \"{END}\" ; FAILWITH }}"));
        let always_fails = rejection(&ended).is_some_and(|why| !ended.is_quoted(why.span.range()));
        if always_fails { code.between(OPENING, " }") } else { ended }
    }

    fn blame(&self, draft: &str, rejection: &Diagnostic) -> Blame {
        let (rule, word) = (rejection.rule.map_or("", |rule| rule.id), first_word(&draft[rejection.span.range()]));
        let is_unknown = parse_sections(word, 0)
            .is_ok_and(|tree| matches!(tree.arguments(), [only] if matches!(only.parts().0, Head::Word(_))));
        let is_short =
            rule == "stack.depth.type" || probes::stack_in(rejection).is_some_and(|stack| stack.len() < operands(word));
        match () {
            _ if is_unknown => Blame::Undeclared(word.to_owned()),
            _ if is_short && draft.starts_with(OPENING) => Blame::Surroundings,
            _ => Blame::Whole,
        }
    }

    fn cause(&self, _: &Diagnostic) -> Option<Cause> {
        None
    }

    fn built_in(&self, _: &Diagnostic) -> Vec<String> {
        Prim::ALL.iter().map(|it| it.name().to_owned()).collect()
    }

    fn types(&self) -> &'static [&'static str] {
        &TYPES
    }

    /// No instruction can be typed without the stack that those before it leave.
    fn mend(&self, _: &Excerpt, _: Span, _: &Blame) -> Option<Mend> {
        None
    }

    fn subject(&self, _line: &str) -> Option<String> {
        Some(TOP.to_owned())
    }

    fn probes(&self, draft: &str, probe: Probe) -> Vec<String> {
        probes::probe(draft, probe).into_iter().collect()
    }

    fn type_of(&self, draft: &Program, probe: Probe) -> Option<String> {
        probes::type_of(&draft.source, probe)
    }

    fn sizes(&self, _subject: &str) -> Vec<String> {
        Vec::new()
    }

    fn inputs(&self, draft: &str, _at: usize) -> Vec<Json> {
        let keys = staging::stage(draft, &Scene::default()).into_iter().flat_map(|staging| staging.runs);
        keys.filter_map(|keys| Some(Michelson.read_scenario(&Program::new(draft), &keys).ok()?.input)).collect()
    }

    fn routines(&self, draft: &str) -> Vec<Routine> {
        if draft.starts_with(OPENING) { Vec::new() } else { staging::routines(draft) }
    }

    fn stage(&self, draft: &str, scene: &Scene) -> Option<Staging> {
        staging::stage(draft, scene)
    }

    fn observed(&self, probed: &Program, output: &Json) -> Option<String> {
        probes::observed(&probed.source, output)
    }

    fn is_open(&self, draft: &str) -> bool {
        staging::reads_the_chain(draft, &Scene::default())
    }

    fn reveal(&self, _subjects: &[&str]) -> String {
        String::new()
    }
}

/// The most values that an instruction takes from the stack.
fn operands(instruction: &str) -> usize {
    const ONE: &str = "DROP DUP DIP CAST RENAME IF LOOP LOOP_LEFT FAILWITH NEVER UNPAIR CAR CDR SOME IF_NONE LEFT \
        RIGHT IF_LEFT IF_CONS SIZE ITER MAP ABS NEG ISNAT INT NAT BYTES NOT EQ NEQ LT GT LE GE PACK UNPACK BLAKE2B \
        SHA256 SHA512 SHA3 KECCAK HASH_KEY ADDRESS CONTRACT IMPLICIT_ACCOUNT SET_DELEGATE EMIT READ_TICKET \
        JOIN_TICKETS";
    const THREE: &str = "UPDATE GET_AND_UPDATE SLICE CHECK_SIGNATURE TRANSFER_TOKENS CREATE_CONTRACT OPEN_CHEST";
    let is_among = |names: &str| names.split_whitespace().any(|name| name == instruction);
    2 + usize::from(is_among(THREE)) - usize::from(is_among(ONE))
}
