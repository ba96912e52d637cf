//! The keys of a case that describes a chain. It names its accounts and contracts, and spells no address.

mod cast;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::{describe, write};

use super::chain::{file_at, is_michelson};
use super::michelson_signature;
use super::scenario::{self, Declared, Read};
use crate::statics::ty::Type;
use crate::tezos::parse_michelson;
use crate::{Semantics, statics};
use std::collections::BTreeMap;
use stepwright_kernel::{Program, Silent};

/// The keys of a context that a step may give. The others come from the chain.
const CONTEXT_KEYS: [&str; 7] =
    ["caller", "source", "now", "level", "chain_id", "min_block_time", "total_voting_power"];

/// The one key of a Michelson contract's storage.
const WHOLE: &str = "storage";

/// The types by which the values of a contract are read and shown.
struct Face {
    parameters: Declared,
    storage: Declared,
    entries: BTreeMap<String, Vec<Type>>,
    views: BTreeMap<String, (Vec<Type>, Type)>,
    is_michelson: bool,
}

impl Face {
    /// `None` for a file that is no Michelson script, which running it will say.
    fn of(program: &Program, path: &str) -> Read<Option<Face>> {
        let file = file_at(program, path)?;
        if is_michelson(path) {
            return Ok(Face::of_script(program.file(file).1));
        }
        let contract = statics::check_file(program, file, &mut Silent)?;
        let whole = Semantics::entry_type(&contract, "default").map(|ty| ("default".to_owned(), spread(vec![ty])));
        let entries = contract.interface.entries.iter().map(|entry| (entry.name.clone(), entry.arguments.clone()));
        let views = contract.interface.views.iter();
        Ok(Some(Face {
            parameters: scenario::parameters(&contract),
            storage: scenario::stored(&contract),
            entries: whole.into_iter().chain(entries).collect(),
            views: views.map(|view| (view.name.clone(), (view.arguments.clone(), view.result.clone()))).collect(),
            is_michelson: false,
        }))
    }

    fn of_script(text: &str) -> Option<Face> {
        let signature = michelson_signature(&parse_michelson(text).ok()?)?;
        Some(Face {
            parameters: Vec::new(),
            storage: vec![(WHOLE.to_owned(), signature.storage)],
            entries: signature.entries.into_iter().map(|(name, takes)| (name, spread(takes))).collect(),
            views: signature.views.into_iter().map(|(name, (takes, gives))| (name, (spread(takes), gives))).collect(),
            is_michelson: true,
        })
    }

    /// The types of the arguments of a view or an entrypoint.
    fn takes(&self, is_view: bool, name: &str) -> Option<&[Type]> {
        if is_view {
            self.views.get(name).map(|(takes, _)| &takes[..])
        } else {
            self.entries.get(name).map(Vec::as_slice)
        }
    }
}

/// One argument that is a tuple is written as several, and `Unit` as none.
fn spread(arguments: Vec<Type>) -> Vec<Type> {
    match &arguments[..] {
        [Type::Tuple(parts)] => parts.to_vec(),
        [Type::Unit] => Vec::new(),
        _ => arguments,
    }
}

/// What a step calls the contract of a file, unless it says otherwise.
fn stem(path: &str) -> &str {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
