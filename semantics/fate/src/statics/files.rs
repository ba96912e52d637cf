//! Files, and the order in which a program is judged: its declarations, then all else.

use super::context::Part;
use super::typed::{Op, Term};
use super::{Context, Judged, declarations, extent, instructions, sequences, text};
use crate::syntax::{Call, Form, Node, Role, parse};
use stepwright_kernel::{Refusal, Span, judgements, limits};

judgements! {
    fn file(cx: &mut Context, nodes: &[Node], start: Span) -> (), match nodes, at start;

    /// A file starts with `(fate_version 1)`.
    #[manual("files#file-management", "index#fate-language")]
    "files.version": _ => {
        require let Some(Call { form: Form::Version, operands, .. }) = nodes.first().and_then(Call::of),
            else "a file must start with `(fate_version 1)`";
        require matches!(operands, [version] if version.word() == Some("1")), else "the only version of Fate is 1";
        top_level(cx, &nodes[1..])?;
        --- ()
    }
}

judgements! {
    pub(super) fn inclusion(cx: &mut Context, call: Call) -> (), match (call.form, target(cx, call)), at call.node.span;

    /// The file is looked for beside the one that names it, then by the name as written.
    #[manual("files#file-management")]
    "files.missing": (_, None) => { reject "there is no file `{}`", path(call).unwrap_or_default() }

    /// A file cannot load itself, even through others.
    #[manual("files#file-management")]
    "files.cycle": (_, Some(file)), if cx.files.loading.contains(&file) => {
        reject "these files load each other: {}", cycle(cx, file)
    }

    /// `require` does nothing if its file is already loaded.
    #[manual("files#file-management")]
    "files.require.again": (Form::Require, Some(file)), if cx.files.loaded.contains(&file) => { --- () }

    /// Otherwise it loads the file in its place.
    #[manual("files#file-management")]
    "files.require": (Form::Require, Some(file)) => { --- load(cx, file)? }

    /// `include` loads its file in its place, each time.
    #[manual("files#file-management")]
    "files.include": (_, Some(file)) => { --- load(cx, file)? }
}

/// Judges the whole program, and yields its top level.
pub(super) fn script(cx: &mut Context) -> Judged<Term> {
    load(cx, 0)?;
    let mut main = Vec::new();
    for (declared, part) in std::mem::take(&mut cx.parts) {
        cx.declared = declared;
        match part {
            Part::Instructions(nodes) => main.extend(instructions::in_turn(cx, &nodes)?),
            Part::Sequence { routine, parameters, body, span } => {
                sequences::body(cx, routine, &parameters, &body, span)?
            }
        }
    }
    Ok(Term::instruction(Span::default(), Op::Block(main)))
}

fn load(cx: &mut Context, index: u32) -> Judged<()> {
    let text = cx.program.file(index).1;
    cx.files.bytes += text.len();
    if cx.files.bytes > limits::SOURCE_BYTES {
        let what = "the size of a program in bytes, with each inclusion written out,";
        return Err(Refusal::Error(limits::passed(what, limits::SOURCE_BYTES)));
    }
    if cx.files.loading.len() > limits::NESTING {
        return Err(Refusal::Error(limits::passed("the depth of files that load each other", limits::NESTING)));
    }
    let nodes = parse(index, text)?;
    cx.files.loaded.insert(index);
    cx.files.loading.push(index);
    file(cx, &nodes, extent(&nodes[..nodes.len().min(1)], Span::new(index, 0..0)))?;
    cx.files.loading.pop();
    Ok(())
}

/// Judges the declarations of a file, and sets its instructions aside.
fn top_level(cx: &mut Context, nodes: &[Node]) -> Judged<()> {
    fn declaration(node: &Node) -> Option<Call<'_>> {
        Call::of(node).filter(|call| call.role == Role::Declaration)
    }
    for run in nodes.chunk_by(|a, b| declaration(a).is_none() && declaration(b).is_none()) {
        match declaration(&run[0]) {
            Some(call) if path(call).is_some() => inclusion(cx, call)?,
            Some(call) => declarations::declaration(cx, call)?,
            None => cx.defer(Part::Instructions(run.to_vec())),
        }
    }
    Ok(())
}

fn path(call: Call) -> Option<String> {
    let loads = matches!(call.form, Form::Require | Form::Include);
    loads.then(|| text::sentence(call.operands)).flatten().filter(|path| !path.is_empty())
}

fn target(cx: &Context, call: Call) -> Option<u32> {
    cx.program.resolve_import(call.node.span.file, &path(call)?)
}

fn cycle(cx: &Context, file: u32) -> String {
    let files = cx.files.loading.iter().skip_while(|loading| **loading != file).chain([&file]);
    files.map(|file| cx.program.file(*file).0).collect::<Vec<_>>().join(" -> ")
}

/// The files that a source text loads, as it writes them.
pub(crate) fn imports(source: &str) -> Vec<String> {
    parse(0, source).unwrap_or_default().iter().filter_map(Call::of).filter_map(path).collect()
}
