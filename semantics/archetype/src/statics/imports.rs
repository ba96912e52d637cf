//! Imports of Archetype and Michelson contracts.

use super::context::{Binding, Checker, Judged, Module, key};
use super::contract::Source;
use super::definitions::Subject;
use super::ty::Type;
use crate::boundary::michelson::{Embedded, Script};
use crate::boundary::michelson_signature;
use crate::syntax::parse_contract_in;
use crate::syntax::tree::{Declaration, Name, Quoted};
use crate::tezos::parse_michelson;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;
use stepwright_kernel::{Scopes, Span, limits};

semantics! {
    in statics;

    /// The path is a string. Without a name, `from` is left out too.
    form declaration "import x? from y" match Declaration::Import { alias: x_opt, path: y };

    /// Under this name, which no program can write, Γ has the contract that is imported as `x`.
    form name "x::" make Name { text: key::import(&x.text), span: x.span };
    /// Under this name, Γ has the contract's own types, constants and storage. `::x` is looked up there.
    form name "::" make Name { text: key::import(""), span: Span::default() };
    form binding "contract P" = Binding::Contract(P);

    /// A contract that declares nothing.
    form contract "∅" make Rc::default();

    /// A contract that has the names of the context, and nothing else.
    vocabulary contract "names(Γ)" = Rc::new(Module { names: cx.scope.clone(), ..Module::default() });

    /// The context that has the names of the contract, the contract itself under `::`, and no mark.
    vocabulary context "the context of P" = cx.enter(P);

    /// What a name stands for in a contract, if it has the name.
    partial primitive binding "P(x)" = P.names.get(&x.text).cloned();

    /// The path ends so, in small letters or in capitals.
    primitive condition "y ends with w" = y.text.to_lowercase().ends_with(w);

    /// The same contract, with this for its own name.
    primitive contract "P named x" = Rc::new(Module { name: x.text.clone(), ..(**P).clone() });

    /// The contract's own name, as if it were written where the path is.
    primitive name "the name of P at y" = Name { text: P.name.clone(), span: y.span };

    /// The name, if there is one, and otherwise that of the contract.
    function name "x?, or else that of P at y" {
        "x, or else that of _ at _ = x";
        "ε, or else that of P at y = the name of P at y";
    }

    rules imports for declaration {
        /// An Archetype contract is imported under its own name, and a Michelson one under the name before `from`.
        /// Nothing else may have that name.
        #[manual(
            "declarations/external-contract#composite-types", "declarations/external-contract#michelson"; observed
        )]
        "import.name" {
            r#"x? = ε ∨ y ends with ".tz""# else "only a `.tz` file is imported with `from`";
            r#"x? ≠ ε ∨ y ends with ".arl""# else "expected a `.arl` file, or `import name from` and a `.tz` file";
            "Γ ⊢ file y is P";
            "m = x?, or else that of P at y";
            "Γ ⊢ m ↦ taken ⊣ Γ′";
            ---
            "Γ ⊢ declaration import x? from y ⊣ Γ′, m:: ↦ contract P" builds None
        }
    }

    /// The file that a path names, from the file in which the path is written, if there is one.
    partial vocabulary subject "file(y)" = cx.program.resolve_import(y.span.file, &y.text).map(Subject::File);

    /// The text of the file, parsed as Michelson if the path ends with `.tz`, and otherwise as Archetype. A syntax
    /// error there rejects the program.
    vocabulary source "parse(y)" = {
        let file = cx.program.resolve_import(y.span.file, &y.text).unwrap_or_default();
        match (y.text.to_lowercase().ends_with(".tz"), cx.program.file(file).1) {
            (true, text) => Source::Michelson(michelson_script(text, file)?),
            (false, text) => Source::Archetype(Rc::new(parse_contract_in(cx.older_names, text, file)?)),
        }
    };

    /// The file at this path holds this contract.
    judgement file "Γ ⊢ file y is P", gives "P", at y.span;

    rules files for file {
        /// A path is relative to the importing file, and no file imports itself, even through others.
        #[manual("declarations/external-contract#composite-types")]
        "import.file" {
            if "Σ(file(y)) = contract P";
            ---
            "Γ ⊢ file y is P"
        } or {
            "θ = file(y)" else "there is no file `{y}`";
            "¬(Σ(θ) = started _)" else "import cycle: `{y}` is already being imported";
            "Σ(θ) := started y";
            "Γ ⊢ the text of y is P";
            "Σ(θ) := contract P";
            ---
            "Γ ⊢ file y is P"
        }
    }

    /// A file that has not been read before holds this contract.
    #[auxiliary]
    judgement file_text "Γ ⊢ the text of y is P", gives "P", at y.span;

    /// The contract with the entrypoints, views and storage type of a Michelson script, if this is one. Its code is
    /// left for Michelson to type.
    partial vocabulary contract "the interface of C" = match C {
        Source::Michelson(script) => michelson_interface(cx, script),
        Source::Archetype(_) => None,
    };

    rules texts for file_text {
        /// A Michelson contract gives the types of its entrypoints, its views and its storage.
        #[manual("declarations/external-contract#michelson")]
        "import.michelson" {
            if r#"y ends with ".tz""#;
            "P = the interface of parse(y)" else "`{y}` is not a Michelson contract";
            ---
            "Γ ⊢ the text of y is P"
        }

        /// An Archetype contract is well formed itself, and has the name after `archetype`, not that of its file.
        #[manual("declarations/external-contract#composite-types"; observed)]
        "import.archetype" {
            "C = parse(y)";
            "C = archetype x(_*) _? _*";
            "the context of ∅ ⊢ C is P" given (x.span);
            ---
            "Γ ⊢ the text of y is P named x"
        }
    }

    /// The value of this name, which does these things, can be used by the code that is being judged.
    #[auxiliary]
    judgement usable "x, which η*, can be used here";

    /// The name is declared in another file than the code that is being judged.
    primitive condition "x is foreign", takes here: Span = x.span.file != here.file;

    rules imported_values for usable {
        /// An imported constant or default reads no parameter and no storage of its contract.
        #[manual("declarations/external-contract#composite-types"; observed)]
        "import.value" {
            if "x is foreign" given (span);
            "reads the storage ∉ η*" else "`{x}` depends on its contract's storage, so it cannot be imported";
            ---
            "x, which η*, can be used here"
        }

        /// A contract can use each of its own values.
        #[manual("declarations/inlined#constant")]
        "contract.value.own": "_, which _*, can be used here";
    }
}

fn michelson_script(text: &str, file: u32) -> Judged<Quoted> {
    let script = text.trim_start_matches('\u{FEFF}');
    let start = text.len() - script.len();
    let tree = parse_michelson(script)
        .map_err(|(offset, message)| limits::unreadable(Span::new(file, start + offset..start + offset), message))?;
    Ok(Quoted { tree, span: Span::new(file, start..text.len()) })
}

fn michelson_interface(cx: &mut Checker, script: &Quoted) -> Option<Rc<Module>> {
    let (signature, mut names) = (michelson_signature(&script.tree)?, Scopes::default());
    for (name, takes) in signature.entries {
        names.declare(&key::entry(&name), Binding::Signature(takes, Type::Unit));
    }
    for (name, (takes, gives)) in signature.views {
        names.declare(&key::view(&name), Binding::Signature(takes, gives));
    }
    let script = Rc::new(Script::at(script.span));
    cx.michelson.push(Embedded::Script(script.clone()));
    Some(Rc::new(Module {
        names,
        michelson_storage: Some(signature.storage),
        script: Some(script),
        ..Module::default()
    }))
}
