//! How the examples of an Archetype manual are read.

mod fragments;
mod mends;
mod outline;
mod probes;
mod staging;

use crate::syntax::tree::{Declaration, ExprKind};
use crate::syntax::{is_reserved, parse_any_contract, parse_expression};
use serde_json::Value as Json;
use stepwright_kernel::examples::{
    Aside, Blame, Cause, Examples, Excerpt, Fragment, Mend, Piece, Place, Probe, Routine, Scene, Staging, Unread,
    joined,
};
use stepwright_kernel::{Diagnostic, Program, Span};

const HEADER: &str = "archetype example";
/// The entrypoint that holds an example's instructions.
const ENTRY: &str = "run_example";
#[rustfmt::skip]
const TYPES: [&str; 30] = [
    "unit", "bool", "nat", "int", "rational", "tez", "string", "bytes", "address", "date", "duration", "key",
    "key_hash", "signature", "chain_id", "operation", "option", "or", "list", "set", "map", "big_map",
    "iterable_big_map", "lambda", "contract", "ticket", "asset_view", "asset_key", "asset_value", "bls12_381_fr",
];
const INSTRUCTIONS: [&str; 5] = ["fail", "fail_some", "do_require", "do_fail_if", "emit"];

pub(crate) struct Manual;

/// The length of the comment that starts a text, with those nested in it.
fn block_comment(text: &[u8], open: &[u8], close: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        let pair = text.get(at..at + 2)?;
        depth += i32::from(pair == open) - i32::from(pair == close);
        at += if pair == open || pair == close { 2 } else { 1 };
        if depth == 0 {
            return Some(at);
        }
    }
}

fn string(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *text.get(at)? != text[0] {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

impl Examples for Manual {
    fn asides(&self, text: &str) -> Vec<Aside> {
        let (mut found, mut at) = (Vec::new(), 0);
        while let rest @ [_, ..] = &text.as_bytes()[at..] {
            // The length of the aside, and of what closes it if it is a comment.
            let (length, closing) = match rest {
                [b'/', b'/', ..] => (Some(rest.iter().take_while(|byte| **byte != b'\n').count()), Some(0)),
                [b'/', b'*', ..] => (block_comment(rest, b"/*", b"*/"), Some(2)),
                [b'(', b'*', ..] => (block_comment(rest, b"(*", b"*)"), Some(2)),
                [b'"' | b'`', ..] => (string(rest), None),
                _ => {
                    at += 1;
                    continue;
                }
            };
            let Some(end) = length.map(|length| at + length) else { break };
            found.push(Aside { bytes: at..end, comment: closing.map(|closing| at + 2..end - closing) });
            at = end;
        }
        found
    }

    fn resembles(&self, code: &str) -> bool {
        const SHARED_WITH_MICHELSON: [&str; 7] = ["or", "option", "list", "set", "map", "big_map", "contract"];
        let first = code.trim_start().split(|it| !self.is_letter(it)).next().unwrap_or_default();
        is_reserved(first) && !SHARED_WITH_MICHELSON.contains(&first)
            || [" := ", " += ", " -= ", "({"].iter().any(|sign| code.contains(sign))
    }

    fn fillers(&self) -> &'static [&'static str] {
        &["_", "_;", "; _", "; _;", "_ : unit", "| _ -> _", "{ _ }"]
    }

    fn read(&self, code: &Excerpt) -> Result<Fragment, Unread> {
        fragments::read(code)
    }

    fn assume(&self, name: &str, ty: &str) -> String {
        format!("{HEADER}({name} : {ty})")
    }

    fn assemble(&self, pieces: &[&Piece]) -> Excerpt {
        let enclosed = |place, open: &str, separator: &str, close| {
            let all = joined(pieces, |it| it == place, separator);
            all.len().checked_sub(separator.len()).map(|end| all.part(0..end).between(open, close)).unwrap_or_default()
        };
        let header = enclosed(Place::Parameter, "(", ", ", ")").between(HEADER, "\n");
        let entry = enclosed(Place::Local, &format!("entry {ENTRY}() {{\n"), ";\n", "\n}\n");
        [header, joined(pieces, |it| it == Place::Global, "\n"), entry].into_iter().collect()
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
        let names: Vec<&str> = match rejection.rule.map_or("", |rule| rule.id) {
            "builtin.unknown" | "sequence.call.unknown" => fragments::builtins().chain(INSTRUCTIONS).collect(),
            "name.unknown" => probes::OF_THE_CHAIN.into_iter().chain(["true", "false", "none", "operations"]).collect(),
            "type.named" => TYPES.into(),
            _ => Vec::new(),
        };
        names.into_iter().map(str::to_owned).collect()
    }

    fn types(&self) -> &'static [&'static str] {
        &TYPES
    }

    fn subject(&self, line: &str) -> Option<String> {
        let only = parse_expression(line).ok()?;
        match &only.kind {
            ExprKind::Declare { names, .. } if names.len() == 1 => Some(line[names[0].span.range()].to_owned()),
            ExprKind::Assign(_, place, _) | ExprKind::AssignSome { place, .. } => Some(line[place.span.range()].into()),
            ExprKind::Method { name, .. } if !fragments::is_expression(&only) => {
                Some(line[..name.span.range().start].trim().trim_end_matches('.').to_owned())
            }
            _ => fragments::is_expression(&only).then(|| line[only.span.range()].to_owned()),
        }
    }

    fn probes(&self, draft: &str, probe: Probe) -> Vec<String> {
        probes::probes(draft, probe)
    }

    fn type_of(&self, draft: &Program, probe: Probe) -> Option<String> {
        probes::type_of(draft, probe)
    }

    fn sizes(&self, subject: &str) -> Vec<String> {
        vec![format!("length({subject})"), format!("{subject}.count()")]
    }

    fn routines(&self, draft: &str) -> Vec<Routine> {
        staging::routines(draft)
    }

    fn stage(&self, draft: &str, scene: &Scene) -> Option<Staging> {
        staging::stage(draft, scene)
    }

    fn inputs(&self, draft: &str, at: usize) -> Vec<Json> {
        probes::inputs(draft, at)
    }

    fn observed(&self, probed: &Program, output: &Json) -> Option<String> {
        probes::observed(probed, output)
    }

    fn is_open(&self, draft: &str) -> bool {
        probes::is_open(draft)
    }

    fn generalise(&self, draft: &str, names: &[&str]) -> Option<String> {
        let mut pieces = fragments::read(&draft.into()).ok()?.pieces;
        let contract = parse_any_contract(draft).ok()?;
        let mut opened = false;
        for (piece, declaration) in pieces[contract.parameters.len()..].iter_mut().zip(&contract.declarations) {
            if let Declaration::Variable(variable) = declaration
                && names.contains(&variable.name.text.as_str())
            {
                let written = |span: Span| &draft[span.range()];
                piece.text = format!("{} : {}", written(variable.name.span), written(variable.ty.span)).into();
                (piece.place, opened) = (Place::Parameter, true);
            }
        }
        opened.then(|| self.assemble(&pieces.iter().collect::<Vec<_>>()).to_string())
    }

    fn reveal(&self, subjects: &[&str]) -> String {
        match subjects {
            [only] => format!("fail({only})"),
            _ => format!("fail(({}))", subjects.join(", ")),
        }
    }
}
