//! Typing and scoping judgements, a file for each chapter of the manual.

mod asset_admission;
mod asset_declarations;
mod asset_instructions;
mod asset_queries;
mod asset_relations;
mod asset_terms;
mod asset_updates;
mod assignment;
mod builtins;
mod composite;
mod context;
mod contract;
mod control;
mod conversions;
mod definitions;
mod edition;
mod edition_assets;
mod edition_builtins;
mod edition_sections;
mod edition_verification;
mod entries;
mod expressions;
mod fields;
mod folding;
mod functions;
mod imports;
mod instructions;
mod literals;
mod locals;
pub(crate) mod marks;
mod matches;
mod method_instructions;
mod michelson;
mod notation;
mod operations;
mod operators;
mod origination;
mod other_contracts;
mod places;
mod properties;
mod sections;
mod signatures;
mod storage;
mod terms;
mod ticket_flow;
mod tickets;
mod transitions;
pub(crate) mod ty;
mod type_declarations;
pub(crate) mod typed;
mod types;

use crate::boundary::michelson::{Fault, type_all};
use context::Checker;
use definitions::{Status, Subject};
pub(crate) use edition::parse;
use stepwright_kernel::laws::Notes;
use stepwright_kernel::{Derivation, Observer, Program, Refusal, Silent, limits};
use ty::Type;
use typed::{Checked, SlotInfo};

/// Parses and judges a contract, and shows the derivation to the observer.
pub(crate) fn check(program: &Program, observer: &mut dyn Observer) -> Result<Checked, Refusal> {
    check_file(program, 0, observer)
}

/// Likewise for any one of the program's files.
pub(crate) fn check_file(program: &Program, file: u32, observer: &mut dyn Observer) -> Result<Checked, Refusal> {
    let judged = judge(program, file, observer, Notes::default());
    judged.map(|(checked, _)| checked).map_err(|why| edition::advised(program, file, why))
}

/// Judges a contract, and tells what was found at each place in it.
pub(crate) fn survey(program: &Program) -> Result<(Checked, Notes), Refusal> {
    judge(program, 0, &mut Silent, Notes::kept())
}

fn judge(program: &Program, file: u32, observer: &mut dyn Observer, notes: Notes) -> Result<(Checked, Notes), Refusal> {
    limits::check_size(program)?;
    let tree = edition::parse_file(program, file)?;
    let older_names = tree.older;
    let operations = SlotInfo { name: "operations".into(), ty: Type::Operation.list(), scope: Default::default() };
    let mut cx = Checker {
        program,
        derivation: Derivation::for_observer(observer),
        notes,
        older_names,
        slots: vec![operations],
        lambdas: Vec::new(),
        records: [(Subject::File(file), Status::Started((tree.name.clone(), None).into()))].into(),
        scope: Default::default(),
        open: Vec::new(),
        reached: 0,
        body: Default::default(),
        tickets: (0, false),
        taken: Default::default(),
        ledger: vec![Default::default()],
        pairs: Vec::new(),
        michelson: Vec::new(),
    };
    let place = tree.name.span;
    let module = crate::Semantics::contract(&mut cx, &contract::Source::Archetype(tree.into()), place);
    observer.derived(&cx.derivation);
    let interface = module?.interface.clone();
    let interface_of = |other| match cx.records.get(&Subject::File(other)) {
        Some(Status::Contract(imported)) => &*imported.interface,
        _ => &*interface,
    };
    let faults = type_all(std::mem::take(&mut cx.michelson), program, interface_of, observer);
    let (slots, lambdas) = (std::mem::take(&mut cx.slots).into(), std::mem::take(&mut cx.lambdas).into());
    let notes = std::mem::take(&mut cx.notes);
    // With the checker goes all that the contract does not use, which the compiler leaves out too.
    drop(cx);
    let ill_typed = faults.into_iter().find_map(Fault::if_still_used);
    Ok((Checked { interface, slots, operations: context::OPERATIONS, lambdas, older: older_names, ill_typed }, notes))
}
