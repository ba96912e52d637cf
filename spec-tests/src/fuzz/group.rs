//! The disagreements that seem to have one cause, and the smallest of them.

use super::bench::Witness;
use super::second_opinion::Opinion;
use super::symptom::{Symptom, comparison};
use crate::protocol::messages::{Reply, Request};
use crate::suite::compare::Comparison;
use crate::suite::finding::Disagreement as Kind;
use serde::{Deserialize, Serialize};

/// How many of a program's most distinctive rules are named.
const RULES: usize = 3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Group {
    /// The kind, the rule blamed and a digest of what else sets the group apart. It names the group's files.
    pub name: String,
    /// The finding that explains it, if it is not new.
    pub finding: Option<String>,
    #[serde(flatten)]
    pub symptom: Symptom,
    /// The most distinctive rules that the program fires. The first is blamed.
    pub rules: Vec<String>,
    /// The second is blamed with it.
    #[serde(default)]
    pub joint: bool,
    /// The part of the program that is most likely at fault, as it is written.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub construct: Option<String>,
    /// The smallest program. Its `id` is that of the generated one that it came from.
    pub request: Request,
    /// The implementation's reply.
    pub reply: Reply,
    /// How that departs from the oracle's, for people.
    pub difference: String,
    /// Whether the implementation gave that answer when it was asked again.
    pub steady: bool,
    /// Shrinking ran out of effort or time, so the program may be long and the blame wrong.
    #[serde(default)]
    pub cut_short: bool,
    /// Present if it was found in a variant.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pair: Option<Pair>,
    /// Present if Stepwright's own Michelson ran the Archetype compiler's output.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pytezos: Option<Opinion>,
}

/// Two programs that the laws make equivalent, and that the implementation tells apart.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Pair {
    pub right: String,
    pub wrong: String,
    /// What either imports.
    #[serde(default, skip_serializing_if = "std::collections::BTreeMap::is_empty")]
    pub files: std::collections::BTreeMap<String, String>,
    pub input: Option<serde_json::Value>,
    /// The laws that lead from the one that it gets right to the other.
    pub laws: Vec<String>,
}

impl Group {
    pub(super) fn new(
        witness: &Witness,
        (rules, joint): (&[&str], bool),
        finding: Option<String>,
        steady: bool,
    ) -> Group {
        let Witness { program, reply, symptom } = witness;
        let difference = match comparison(program, reply) {
            Comparison::Differs(text) | Comparison::Error(text) | Comparison::Skipped(text) => text,
            Comparison::Conforms => String::new(),
        };
        let rules: Vec<String> = rules.iter().take(RULES).map(|rule| (*rule).to_owned()).collect();
        let name = name(symptom, &rules[..rules.len().min(1 + usize::from(joint))], finding.as_deref());
        let (request, reply) = (program.question(), reply.clone());
        Group {
            name,
            finding,
            symptom: symptom.clone(),
            rules,
            joint,
            construct: None,
            request,
            reply,
            difference,
            steady,
            cut_short: false,
            pair: None,
            pytezos: None,
        }
    }

    /// Whether it is new, and understood well enough to explain later disagreements.
    pub(super) fn is_lesson(&self) -> bool {
        self.finding.is_none() && (!self.cut_short || self.symptom.kind != Kind::Output)
    }

    /// The folder that its files go in.
    pub(crate) fn shelf(&self) -> &'static str {
        match (&self.finding, self.symptom.kind) {
            (_, Kind::Stepwright) => "stepwright",
            (Some(_), _) => "known",
            (None, _) => "new",
        }
    }

    /// Of two examples the lesser is kept. The order is total, so a merge does not depend on the order of its parts.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        let Request { source, input, id, .. } = &self.request;
        let input = input.as_ref().map(ToString::to_string).unwrap_or_default();
        (!self.steady, source.len() + input.len(), source.clone(), input, id.to_string().len(), id.to_string())
    }
}

fn name(symptom: &Symptom, blamed: &[String], finding: Option<&str>) -> String {
    // One wrong step shows in many parts of an output, so the part does not set a group apart.
    let detail = if symptom.kind == Kind::Output { "" } else { &symptom.detail };
    let rule = blamed.first().map_or("any", String::as_str);
    let second = blamed.get(1).map_or("", String::as_str);
    let digest = super::digest(&format!("{}\n{rule}\n{detail}{second}", finding.unwrap_or_default())) >> 40;
    let rule = rule.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    format!("{}-{rule}-{digest:06x}", crate::protocol::messages::word(symptom.kind))
}
