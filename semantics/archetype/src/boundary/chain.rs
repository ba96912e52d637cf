//! Runs a chain whose contracts are the files of a request, in Archetype or in Michelson.

use super::contract::Deployed;
use super::input::within;
use super::run::deploy;
use crate::statics::{self, typed::Checked};
use crate::tezos::Micheline;
use crate::tezos::chain::{self, Code, Context, Contract, Origination};
use serde_json::Value as Json;
use std::collections::btree_map::{BTreeMap, Entry};
use std::rc::Rc;
use stepwright_kernel::{Observer, Program, Refusal, Span, limits};
use stepwright_michelson::internal::{self as michelson, Dialect, Source};

/// A file that has been accepted.
enum Accepted {
    Archetype(Checked),
    Michelson(michelson::Checked),
}

pub(crate) fn run(program: &Program, input: &Json, fuel: u64, observer: &mut dyn Observer) -> Result<Json, Refusal> {
    let mut accepted = BTreeMap::new();
    let mut load = |origination: &Origination, context: &Context, observer: &mut dyn Observer| {
        let file = file_at(program, &origination.path)?;
        let code = match accepted.entry(file) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) if is_michelson(&origination.path) => {
                let text = Source::Text(program.file(file).1, Span::new(file, 0..0));
                place.insert(Accepted::Michelson(michelson::Checked::new(text, Dialect::Current, observer)?))
            }
            Entry::Vacant(place) => place.insert(Accepted::Archetype(statics::check_file(program, file, observer)?)),
        };
        let misplaced = |message: &str| Err(Refusal::Error(format!("`{}` {message}", origination.path)));
        match (code, &origination.storage) {
            (Accepted::Archetype(code), None) => {
                let fuel = fuel.max(limits::DEFAULT_FUEL);
                let store = deploy(code, &origination.parameters, &context.into(), fuel, observer)?;
                Ok(Rc::new(Deployed { code: code.clone(), store }) as Rc<dyn Contract>)
            }
            (Accepted::Archetype(_), Some(_)) => misplaced("is Archetype: give its `parameters`, and not its storage"),
            (Accepted::Michelson(_), _) if !origination.parameters.is_empty() => {
                misplaced("is Michelson: give its storage, and no `parameters`")
            }
            (Accepted::Michelson(code), storage) => {
                let contract = code.with_storage(storage.as_ref().unwrap_or(&Micheline::prim("Unit", vec![])));
                within(format_args!("`{}`", origination.path), contract)
            }
        }
    };
    chain::run(input, fuel, observer, &mut load)
}

pub(crate) fn file_at(program: &Program, path: &str) -> Result<u32, Refusal> {
    program.resolve_import(0, path).ok_or_else(|| Refusal::Error(format!("there is no file `{path}` in `files`")))
}

pub(crate) fn is_michelson(path: &str) -> bool {
    path.to_lowercase().ends_with(".tz")
}
