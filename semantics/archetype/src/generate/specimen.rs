//! From a draft to a program with its input.

use super::names::{LIBRARY, respelt};
use super::{Brief, FAULT_PLACE, Generator, Purpose, chain, edition, random_input};
use crate::boundary::run::run;
use crate::statics::{self, typed::Checked};
use crate::syntax::{parse_contract_in, print_contract};
use serde_json::Value as Json;
use stepwright_kernel::specimens::{Setting, Specimen};
use stepwright_kernel::{Dice, Order, Program, Refusal, Silent};

/// Every loop is bounded, but one that doubles a list can still take long. No call may need more steps than this.
pub(super) const FUEL: u64 = 100_000;
/// Of a hundred programs that may have several files, so many are chains.
const CHAINS: usize = 8;
/// An initial value can fail, as a division by zero does. The contract is then drafted again, so many times at most.
const DRAFTS: usize = 8;

/// The rest of the imported file, which describes the contracts that the input puts around this one.
const SERVICES: &str = "view price(count : nat) : nat { return count } entry pay(count : nat) { () }";

pub(super) fn make(order: &Order, setting: &Setting) -> Result<Specimen, Refusal> {
    let mut dice = Dice::new(order);
    let mut made = attempt(&mut dice, order, setting);
    for draft in 1..DRAFTS {
        // The table of pairs counts a few that no contract can have, so the later drafts aim at none.
        let turn = setting.turn.filter(|_| draft < DRAFTS / 2);
        made = made.or_else(|_| attempt(&mut dice, order, &Setting { turn, ..setting.clone() }));
    }
    made
}

/// It is an error if an initial value fails. It is never rejected, unless it aims at a pair that cannot be typed.
pub(super) fn attempt(dice: &mut Dice, order: &Order, setting: &Setting) -> Result<Specimen, Refusal> {
    let older = setting.edition.as_deref() == Some(edition::OLDER);
    let several = !setting.one_file && !order.ill_typed;
    let brief = Brief { older, may_import: several && !older, ill_typed: order.ill_typed, purpose: Purpose::Alone };
    let purpose = match setting.turn.filter(|_| !older && !order.ill_typed) {
        Some(turn) => Purpose::Aiming(turn),
        None if several && dice.chance(CHAINS) => return chain::make(dice, brief),
        None => Purpose::Alone,
    };
    let (mut specimen, contract) = Generator::new(dice, Brief { purpose, ..brief }).specimen()?;
    if !order.ill_typed {
        match run(&contract, &specimen.input, FUEL, &mut Silent) {
            Ok(output) => keep_those_that_end(&mut specimen.input["calls"], &output["calls"]),
            Err(Refusal::Unsupported(_)) => keep_those_that_are_supported(&contract, &mut specimen.input)?,
            // Unless the deployment fails, this is a fault of the oracle, and is left for the caller to meet.
            Err(_) => deploy(&contract, &specimen.input)?,
        }
    }
    Ok(specimen)
}

fn deploy(contract: &Checked, input: &Json) -> Result<(), Refusal> {
    let mut input = input.clone();
    input["calls"] = Json::Array(Vec::new());
    run(contract, &input, FUEL, &mut Silent).map(drop)
}

/// A call that runs out of fuel changes nothing, so the others do the same without it.
pub(super) fn keep_those_that_end(calls: &mut Json, results: &Json) {
    let mut ended = (0..).map(|index| results[index]["status"] != "out_of_fuel");
    calls.as_array_mut().into_iter().for_each(|calls| calls.retain(|_| ended.next() == Some(true)));
}

/// One call that the oracle cannot run would leave all the others uncompared.
fn keep_those_that_are_supported(contract: &Checked, input: &mut Json) -> Result<(), Refusal> {
    deploy(contract, input)?;
    let (mut trial, mut kept) = (input.clone(), Vec::new());
    for call in input["calls"].as_array().into_iter().flatten() {
        trial["calls"] = kept.iter().chain([call]).cloned().collect();
        let output = run(contract, &trial, FUEL, &mut Silent);
        if output.is_ok_and(|output| output["calls"][kept.len()]["status"] != "out_of_fuel") {
            kept.push(call.clone());
        }
    }
    input["calls"] = kept.into();
    Ok(())
}

impl Generator<'_, '_> {
    /// The contract with its input, and as the checker accepts it without any fault.
    pub(super) fn specimen(&mut self) -> Result<(Specimen, Checked), Refusal> {
        let draft = self.contract();
        let judged = |draft: &str| {
            let program = self.program(draft)?;
            statics::check(&program, &mut Silent).map(|contract| (program, contract))
        };
        // The checker says whether a name may hide another. That can change what the code does, but not that it ends.
        let hiding = &self.names.hiding;
        let hidden = (!hiding.is_empty() && !self.brief.ill_typed)
            .then(|| respelt(&draft, |word| hiding.iter().find(|(own, _)| own == word).map(|(_, other)| &**other)));
        let (mut program, contract) = match hidden.and_then(|hidden| judged(&hidden).ok()) {
            Some(accepted) => accepted,
            None => judged(&draft.replace(FAULT_PLACE, ""))?,
        };
        let input = random_input(&contract, &program.source, self.dice)?;
        if let Some((_, fault)) = &self.fault {
            program = self.program(&draft.replace(FAULT_PLACE, fault))?;
        }
        Ok((Specimen { program, input }, contract))
    }

    fn program(&self, draft: &str) -> Result<Program, Refusal> {
        let older = self.brief.older;
        let tidy = |draft: &str| parse_contract_in(older, draft, 0).map(|tree| print_contract(&tree));
        let mut program = Program::new(if older { tidy(&edition::in_older_words(draft))? } else { tidy(draft)? });
        program.edition = older.then(|| edition::OLDER.to_owned());
        if !self.library.is_empty() {
            let declarations = self.library.join("\n").replace(LIBRARY, "");
            let text = tidy(&format!("archetype library\n{declarations}\n{SERVICES}"))?;
            program.files.insert("library.arl".to_owned(), text);
            program.path = Some("sample.arl".to_owned());
        }
        Ok(program)
    }
}
