//! Bugs that are already on record, and how to tell that a disagreement may be one of them.

use super::bench::Witness;
use super::blame::Blame;
use super::group::Group;
use super::judged::Judged;
use super::symptom::{Outcome, Symptom, comparison, diagnose};
use crate::ids;
use crate::protocol::Implementation;
use crate::protocol::messages::Verdict;
use crate::suite::Suite;
use crate::suite::finding::{Disagreement as Kind, Finding, Trigger};
use anyhow::Result;
use std::path::PathBuf;
use stepwright_kernel::Language;

/// A finding that reproduces, or a group that this campaign has found.
#[derive(Clone)]
pub(crate) struct Explanation {
    /// The finding's id, or the group's name.
    pub name: String,
    pub is_finding: bool,
    /// Each of these rules, or one under it, must fire.
    pub rules: Vec<String>,
    /// So must one of these, if there are any.
    pub any: Vec<String>,
    /// The firings of those that do not yet set the bug off.
    harmless: u64,
    /// The source must contain each of these.
    text: Vec<String>,
    /// Whether it takes a program that the oracle rejects.
    needs_fault: bool,
    symptom: Symptom,
    /// A part of the implementation's message, which then stands for the symptom's detail.
    message: Option<String>,
    /// If there are any, an error or a rejection must contain one, whatever its kind.
    messages: Vec<String>,
    /// The other kinds of disagreement that the bug causes.
    also: Vec<Kind>,
}

impl Explanation {
    pub(super) fn of_group(group: &Group) -> Explanation {
        Explanation {
            name: group.name.clone(),
            is_finding: false,
            rules: group.rules.iter().take(1).cloned().collect(),
            any: Vec::new(),
            harmless: 0,
            text: Vec::new(),
            needs_fault: false,
            symptom: group.symptom.clone(),
            message: None,
            messages: Vec::new(),
            also: Vec::new(),
        }
    }

    /// Replays a finding's case. `None` if it does not reproduce, or if it would explain every wrong result.
    fn of_finding(finding: &Finding, implementation: &mut Implementation, blame: &Blame) -> Option<Explanation> {
        let instead = finding.record.instead.as_ref()?;
        let program = Judged::new(finding.case.as_ref()?.trial().ok()?.request);
        let reply = implementation.ask(&program.question());
        finding.check_reproduced(&reply, &comparison(&program, &reply)).ok()?;
        let Outcome::Disagrees(symptom) = diagnose(&program, &reply) else { return None };
        let Trigger { rules, any, times, text, messages, also } = finding.record.trigger.clone();
        let rules = rules.unwrap_or_else(|| {
            let rule = finding.record.rule.as_deref();
            // Nothing else narrows a wrong result, so a rule that most programs fire would explain them all.
            let is_broad = symptom.kind == Kind::Output && text.is_empty() && any.is_empty();
            let rarer = rule.filter(|_| is_broad).and_then(|rule| blame.narrowing(rule, &program));
            rule.into_iter().chain(rarer).map(str::to_owned).collect()
        });
        let has_trigger = [&rules, &any, &text].iter().any(|part| !part.is_empty());
        let says_when = has_trigger || (symptom.kind != Kind::Output && also.is_empty());
        let own = Some(reply.messages()).filter(|own| !own.is_empty());
        let messages = messages.map_or(Vec::new(), |parts| parts.into_iter().chain(own).collect());
        let (name, message) = (finding.id.clone(), instead.message.clone());
        let (is_finding, needs_fault) = (true, program.reply.verdict == Verdict::Rejected);
        says_when.then_some(Explanation {
            name,
            is_finding,
            rules,
            any,
            harmless: times.map_or(0, |times| times.get() - 1),
            text,
            needs_fault,
            symptom,
            message,
            messages,
            also,
        })
    }

    /// Whether the program has all that sets the bug off, and disagrees in the bug's way.
    pub(super) fn fits(&self, Witness { program, reply, symptom }: &Witness) -> bool {
        // A stored campaign may name the rule that rejects by an id that it no longer has.
        let is_renamed = matches!(symptom.kind, Kind::Accepts | Kind::Code)
            && symptom.kind == self.symptom.kind
            && program.rejecter.is_some_and(|rule| ids::names(&self.symptom.detail, rule));
        let same_way = match (symptom.kind, &self.message) {
            (kind, _) if kind != self.symptom.kind && !self.also.contains(&kind) => false,
            (Kind::Error | Kind::Crash | Kind::Rejects, _) if !self.messages.is_empty() => {
                self.messages.iter().any(|part| reply.messages().contains(part))
            }
            (Kind::Accepts, _) if self.also.contains(&Kind::Accepts) => {
                let rejects = |prefix: &String| program.rejecter.is_some_and(|rule| ids::covers(prefix, rule));
                *symptom == self.symptom || is_renamed || self.rules.iter().chain(&self.any).any(rejects)
            }
            (kind, _) if self.also.contains(&kind) => true,
            // A wrong value can surface anywhere, unless it is one that the program never reads back.
            (Kind::Output, _) => !(self.is_finding && self.symptom.is_dead_end()) || *symptom == self.symptom,
            (_, Some(part)) => reply.messages().contains(part),
            (_, None) => symptom.detail == self.symptom.detail || is_renamed,
        };
        let has_fault = program.reply.verdict == Verdict::Rejected;
        same_way && (has_fault || !self.needs_fault) && self.uses(program).all(|uses| uses > 0)
    }

    /// How many times a program has each part of the trigger.
    pub(super) fn uses(&self, program: &Judged) -> impl Iterator<Item = u64> {
        let firings = |prefix: &String| program.firings_under(prefix);
        let contracts = program.request.files.values().filter(|_| program.request.has_chain());
        let sources = Vec::from_iter(contracts.chain([&program.request.source]));
        let mentions = move |text: &String| sources.iter().map(|it| it.matches(text).count() as u64).sum();
        let alternatives = self.any.iter().map(firings).reduce(|sum, times| sum + times);
        let alternatives = alternatives.map(|times| times.saturating_sub(self.harmless));
        self.rules.iter().map(firings).chain(alternatives).chain(self.text.iter().map(mentions))
    }
}

/// The findings, built in or under `paths`, that reproduce on an implementation.
pub(crate) fn known(
    language: &'static dyn Language,
    implementation: &mut Implementation,
    paths: &[PathBuf],
) -> Result<Vec<Explanation>> {
    let mut suite = Suite::from_paths(paths)?;
    suite.recall_findings()?;
    let hello = implementation.hello().clone();
    suite.findings.retain(|finding| finding.language.name() == language.name() && finding.concerns(&hello));
    suite.findings.sort_by(|one, other| one.id.cmp(&other.id));
    let blame = Blame::new(language);
    Ok(suite.findings.iter().filter_map(|finding| Explanation::of_finding(finding, implementation, &blame)).collect())
}

/// For each bug, the rules of which a generator should keep away from one.
pub(crate) fn avoided(known: &[Explanation]) -> Vec<Vec<String>> {
    // A missing check is met only by programs that break it, and its rule is harmless in all others.
    let bugs = known.iter().filter(|bug| !bug.needs_fault);
    bugs.map(|bug| bug.rules.clone()).filter(|rules| !rules.is_empty()).collect()
}
