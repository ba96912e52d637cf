//! Which of the known wrong results a campaign found again, when it was told of none.

use super::bench::Witness;
use super::explanation::Explanation;
use super::group::Group;
use super::judged::Judged;
use super::ledger::Ledger;
use crate::report::text::{count, printable};
use crate::suite::finding::Class;
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Serialize)]
pub(crate) struct Recall {
    /// Each wrong result that reproduces on the implementation, with the groups that no other bug fits.
    bugs: BTreeMap<String, Vec<String>>,
    /// The groups that no finding fits.
    pub new: Vec<String>,
}

impl Recall {
    pub(crate) fn of(ledger: &Ledger, known: &[Explanation]) -> Recall {
        let wrong_results = known.iter().filter(|bug| bug.class == Some(Class::WrongResult));
        let bugs = wrong_results.map(|bug| (bug.cause.clone(), Vec::new())).collect();
        let mut recall = Recall { bugs, new: Vec::new() };
        for Group { name, request, reply, symptom, .. } in ledger.groups.values() {
            let program = Judged::new(request.clone());
            let witness = Witness { program, reply: reply.clone(), symptom: symptom.clone() };
            let causes: BTreeSet<&String> =
                known.iter().filter(|bug| bug.fits(&witness)).map(|bug| &bug.cause).collect();
            match Vec::from_iter(causes)[..] {
                [] => recall.new.push(name.clone()),
                [cause] => recall.bugs.get_mut(cause).into_iter().for_each(|groups| groups.push(name.clone())),
                _ => {}
            }
        }
        recall
    }

    /// For a terminal.
    pub(crate) fn summary(&self) -> String {
        let line = |(bug, groups): (&String, &Vec<String>)| match groups.is_empty() {
            true => format!("missed {bug}\n"),
            false => format!("found  {bug} ({})\n", groups.join(", ")),
        };
        let new = self.new.iter().map(|group| format!("no finding fits {group}\n"));
        let lines: String = self.bugs.iter().map(line).chain(new).collect();
        let found = self.bugs.values().filter(|groups| !groups.is_empty()).count();
        printable(&format!("{lines}found again {found} of {}\n", count(self.bugs.len(), "known wrong result")))
    }
}
