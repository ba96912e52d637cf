//! Imports of Archetype and Michelson contracts.

use super::context::{Binding, Checker, Effects, Judged, Module, Progress};
use super::contract::{contract, declare};
use crate::boundary::michelson_signature;
use crate::syntax::parse_contract;
use crate::syntax::tree::{Declaration, Name};
use crate::tezos::{Micheline, parse_michelson};
use std::mem::take;
use std::rc::Rc;
use stepwright_kernel::{Span, judgements, limits};

/// Brings the contract that a declaration imports, if it does, into scope.
pub(super) fn declared(cx: &mut Checker, declaration: &Declaration) -> Judged<()> {
    match declaration {
        Declaration::Import { alias, path } => named(cx, alias.as_ref(), path),
        _ => Ok(()),
    }
}

judgements! {
    fn named(cx: &mut Checker, alias: Option<&Name>, path: &Name) -> (), match (), at path.span;

    /// An Archetype contract is imported under its own name, and a Michelson one under the name before `from`.
    /// Nothing else may have that name.
    #[manual("declarations/external-contract#composite-types", "declarations/external-contract#michelson"; observed)]
    "import.name": () => {
        require alias.is_none() || is_michelson(path), else "only a `.tz` file is imported with `from`";
        require alias.is_some() || path.text.to_lowercase().ends_with(".arl"),
            else "expected a `.arl` file, or `import name from` and a `.tz` file";
        let name = alias.cloned().unwrap_or_else(|| Name { text: stem(&path.text).into(), span: path.span });
        declare(cx, &name, Binding::Reserved)?;
        let module = file(cx, path)?;
        ---
        drop(cx.module.imports.insert(name.text, module))
    }
}

judgements! {
    pub(super) fn file(cx: &mut Checker, path: &Name) -> Rc<Module>, match (), at path.span;

    /// A path is relative to the importing file, and no file imports itself, even through others.
    #[manual("declarations/external-contract#composite-types")]
    "import.file": () => {
        require let Some(file) = cx.program.resolve_import(path.span.file, &path.text),
            else "there is no file `{path}`";
        let progress = cx.files.insert(file, Progress::Started);
        require !matches!(progress, Some(Progress::Started)),
            else "import cycle: `{path}` is already being imported";
        let module = if let Some(Progress::Done(done)) = progress { done } else { Rc::new(read(cx, file, path)?) };
        cx.files.insert(file, Progress::Done(module.clone()));
        ---
        module
    }
}

judgements! {
    fn read(cx: &mut Checker, file: u32, path: &Name) -> Module,
        match (is_michelson(path), cx.program.file(file).1), at path.span;

    /// A Michelson contract gives the types of its entrypoints, its views and its storage.
    #[manual("declarations/external-contract#michelson")]
    "import.michelson": (true, text) => {
        let script = michelson_script(text, file)?;
        require let Some(signature) = michelson_signature(&script), else "`{path}` is not a Michelson contract";
        ---
        Module {
            entries: signature.entries,
            views: signature.views,
            michelson_storage: Some(signature.storage),
            ..Module::default()
        }
    }

    /// An Archetype contract is named as its file is, and is well formed itself.
    #[manual("declarations/external-contract#composite-types")]
    "import.archetype": (false, text) => {
        let tree = parse_contract(text, file)?;
        require tree.name.text == stem(&path.text),
            else "`{path}` must start with `archetype {}`", stem(&path.text);
        let importer = (take(&mut cx.module), take(&mut cx.scope), cx.body.clone());
        cx.mark(super::context::Mark::Apart);
        let module = contract(cx, &tree)?;
        (cx.module, cx.scope, cx.body) = importer;
        ---
        module
    }
}

fn michelson_script(text: &str, file: u32) -> Judged<Micheline> {
    let script = text.trim_start_matches('\u{FEFF}');
    parse_michelson(script).map_err(|(offset, message)| {
        let at = text.len() - script.len() + offset;
        limits::unreadable(Span::new(file, at..at), message)
    })
}

judgements! {
    pub(super) fn value(cx: &mut Checker, index: usize, effects: Effects) -> (), match (), at cx.here();

    /// An imported constant or default reads no parameter and no storage of its contract.
    #[manual("declarations/external-contract#composite-types"; observed)]
    "import.value": () => {
        require !effects.reads_storage,
            else "`{}` depends on its contract's storage, so it cannot be imported", cx.definitions[index].name;
        ---
        ()
    }
}

pub(super) fn is_michelson(path: &Name) -> bool {
    path.text.to_lowercase().ends_with(".tz")
}

fn stem(path: &str) -> &str {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
