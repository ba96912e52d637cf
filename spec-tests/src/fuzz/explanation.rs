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
use crate::suite::finding::{Class, Disagreement as Kind, Finding, Trigger};
use crate::suite::shape::Shape;
use anyhow::{Result, ensure};
use std::path::PathBuf;
use std::sync::Arc;
use stepwright_kernel::{Language, Span};

/// A finding that reproduces, or a group that this campaign has found.
#[derive(Clone)]
pub(crate) struct Explanation {
    /// The finding's id, or the group's name.
    pub name: String,
    pub is_finding: bool,
    /// The name that it is counted under, which for a symptom is its finding's.
    pub cause: String,
    pub class: Option<Class>,
    /// Each of these rules, or one under it, must fire.
    pub rules: Vec<String>,
    /// So must one of these, if there are any.
    pub any: Vec<String>,
    /// The firings of those that do not yet set the bug off.
    harmless: u64,
    /// The source must contain each of these.
    text: Vec<String>,
    /// It must have one of these, if there are any.
    pub shapes: Arc<[Shape]>,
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
            cause: group.name.clone(),
            class: None,
            rules: group.rules.iter().take(1 + usize::from(group.joint)).cloned().collect(),
            any: Vec::new(),
            harmless: 0,
            text: Vec::new(),
            shapes: Arc::default(),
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
        let Trigger { rules, any, times, text, shapes, messages, also } = finding.record.trigger.clone();
        let rules = rules.unwrap_or_else(|| {
            let rule = finding.record.rule.as_deref();
            // Nothing else narrows a wrong result, so a rule that most programs fire would explain them all.
            let is_broad = symptom.kind == Kind::Output && text.is_empty() && any.is_empty() && shapes.is_empty();
            let rarer = rule.filter(|_| is_broad).and_then(|rule| blame.narrowing(rule, &program));
            rule.into_iter().chain(rarer).map(str::to_owned).collect()
        });
        let has_trigger = [&rules, &any, &text].iter().any(|part| !part.is_empty()) || !shapes.is_empty();
        let says_when = has_trigger || (symptom.kind != Kind::Output && also.is_empty());
        let own = Some(reply.messages()).filter(|own| !own.is_empty());
        let messages = messages.map_or(Vec::new(), |parts| parts.into_iter().chain(own).collect());
        let (name, message) = (finding.id.clone(), instead.message.clone());
        let (is_finding, needs_fault) = (true, program.reply.verdict == Verdict::Rejected);
        says_when.then_some(Explanation {
            name,
            is_finding,
            cause: finding.cause().clone(),
            class: finding.record.class,
            rules,
            any,
            harmless: times.map_or(0, |times| times.get() - 1),
            text,
            shapes: shapes.into(),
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
        let mentions = |text: &String| mentions(program, text);
        let alternatives = self.any.iter().map(firings).reduce(|sum, times| sum + times);
        let alternatives = alternatives.map(|times| times.saturating_sub(self.harmless));
        // The search for shapes costs most, so it is made last, and only if the count is wanted.
        let shapes = Some(&self.shapes).filter(|shapes| !shapes.is_empty());
        let places = shapes.into_iter().map(|shapes| places(shapes, program).len() as u64);
        self.rules.iter().map(firings).chain(alternatives).chain(self.text.iter().map(mentions)).chain(places)
    }
}

impl Trigger {
    /// Where a program with the trigger's texts has one of its shapes, in order. It need not have been run.
    pub(crate) fn places(&self, program: &Judged) -> Vec<Span> {
        let has_texts = self.text.iter().all(|text| mentions(program, text) > 0);
        if has_texts { places(&self.shapes, program) } else { Vec::new() }
    }
}

fn mentions(Judged { request, .. }: &Judged, text: &str) -> u64 {
    let contracts = request.files.values().filter(|_| request.has_chain());
    contracts.chain([&request.source]).map(|source| source.matches(text).count() as u64).sum()
}

fn places(shapes: &[Shape], program: &Judged) -> Vec<Span> {
    let possible = shapes.iter().filter(|shape| shape.is_possible(&|prefix| program.firings_under(prefix) > 0));
    let mut places: Vec<Span> = possible.flat_map(|shape| shape.places(program.typing())).collect();
    places.sort_by_key(|span| (span.file, span.start, span.end));
    places.dedup();
    places
}

/// A shape that the finding's own case lacks is a slip. Finding it takes the oracle, so loading does not look.
fn check_shapes(Finding { id, record, case, .. }: &Finding) -> Result<()> {
    let trial = case.as_ref().filter(|_| !record.trigger.shapes.is_empty()).and_then(|case| case.trial().ok());
    let is_found = trial.is_none_or(|trial| !record.trigger.places(&Judged::new(trial.request)).is_empty());
    ensure!(is_found, "{id}: the case's program has no shape of its `[trigger]`");
    Ok(())
}

/// The findings, built in or under `paths`, that reproduce on an implementation.
pub(crate) fn known(
    language: &'static dyn Language,
    implementation: &mut Implementation,
    paths: &[PathBuf],
) -> Result<Vec<Explanation>> {
    let mut suite = anyhow::Context::context(Suite::from_paths(paths), "--findings")?;
    suite.recall_findings()?;
    let hello = implementation.hello().clone();
    suite.findings.retain(|finding| finding.language.name() == language.name() && finding.concerns(&hello));
    suite.findings.sort_by(|one, other| one.id.cmp(&other.id));
    suite.findings.iter().try_for_each(check_shapes)?;
    let blame = Blame::new(language);
    Ok(suite.findings.iter().filter_map(|finding| Explanation::of_finding(finding, implementation, &blame)).collect())
}

/// Whether a finding explains a disagreement. Its case is replayed only if the program has its rules and its texts.
pub(crate) fn explains(finding: &Finding, witness: &Witness, implementation: &mut Implementation) -> bool {
    let (Trigger { rules, any, text, also, .. }, program) = (&finding.record.trigger, &witness.program);
    let fires = |prefix: &String| program.firings_under(prefix) > 0;
    let is_written =
        |text: &String| program.request.files.values().chain([&program.request.source]).any(|it| it.contains(text));
    let gives_a_result = finding.record.instead.as_ref().is_some_and(|instead| !instead.run.is_empty());
    let is_possible = (gives_a_result == (witness.symptom.kind == Kind::Output)
        || also.contains(&witness.symptom.kind))
        && rules.as_deref().unwrap_or(finding.record.rule.as_slice()).iter().all(fires)
        && (any.is_empty() || any.iter().any(fires))
        && text.iter().all(is_written);
    let replayed = || Explanation::of_finding(finding, implementation, &Blame::new(finding.language));
    is_possible.then(replayed).flatten().is_some_and(|bug| bug.fits(witness))
}

/// For each bug, the rules of which a generator should keep away from one.
pub(crate) fn avoided(known: &[Explanation]) -> Vec<Vec<String>> {
    // A missing check is met only by programs that break it, and its rule is harmless in all others.
    let bugs = known.iter().filter(|bug| !bug.needs_fault);
    bugs.map(|bug| bug.rules.clone()).filter(|rules| !rules.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::messages::Request;
    use crate::suite::finding::Record;

    fn bugs() -> Vec<(Finding, Judged)> {
        let findings = Suite::built_in(&[]).unwrap().findings.into_iter().filter(|it| it.record.class.is_some());
        let with_program = |finding: Finding| {
            let program = Judged::new(finding.case.as_ref().unwrap().trial().unwrap().request);
            (finding, program)
        };
        findings.map(with_program).collect()
    }

    #[test]
    fn every_case_has_its_own_shape() {
        let slips = bugs().into_iter().filter_map(|(finding, _)| Some(check_shapes(&finding).err()?.to_string()));
        assert_eq!(slips.collect::<Vec<_>>(), [""; 0]);
    }

    /// Edition 1.2 fails by rules of its own, which a trigger must name too.
    #[test]
    fn a_trigger_holds_in_each_edition_that_has_its_case() {
        let mut tried = 0;
        for (finding, program) in bugs().into_iter().filter(|(it, _)| it.record.versions.contains(&"1.2.14".into())) {
            let older = Judged::new(Request { edition: Some("1.2".to_owned()), ..program.request });
            let Record { rule, trigger: Trigger { rules, any, .. }, .. } = &finding.record;
            let fires = |rule: &String| older.firings_under(rule) > 0;
            if older.reply.verdict == Verdict::Accepted {
                let has_rules = rules.as_deref().unwrap_or(rule.as_slice()).iter().all(fires);
                assert!(has_rules && (any.is_empty() || any.iter().any(fires)), "{}", finding.id);
                tried += 1;
            }
        }
        assert!(tried >= 20, "{tried}");
    }

    #[test]
    fn no_wrong_result_of_archetype_has_the_trigger_of_another() {
        let mut bugs = bugs();
        bugs.retain(|(it, _)| it.language.name() == "archetype" && it.record.class == Some(Class::WrongResult));
        let pairs = bugs.iter().flat_map(|(one, _)| bugs.iter().map(move |(other, program)| (one, other, program)));
        let hidden = pairs.filter(|(one, other, program)| {
            let Record { rule, trigger, .. } = &one.record;
            let rules = trigger.rules.clone().unwrap_or(Vec::from_iter(rule.clone()));
            let fires = |rule: &String| program.firings_under(rule) > 0;
            let has_rules = rules.iter().all(fires) && (trigger.any.is_empty() || trigger.any.iter().any(fires));
            // A wrong result explains a crash only if its trigger says so.
            let is_error = |it: &Finding| it.record.instead.as_ref().is_some_and(|it| it.message.is_some());
            let may_explain = is_error(one) || !is_error(other) || trigger.also.contains(&Kind::Error);
            one.cause() != other.cause() && may_explain && has_rules && !trigger.places(program).is_empty()
        });
        assert_eq!(Vec::from_iter(hidden.map(|(one, other, _)| format!("{} hides {}", one.id, other.id))), [""; 0]);
    }

    #[test]
    fn every_bug_that_a_valid_contract_can_hit_has_a_workaround() {
        let lacking = bugs().into_iter().filter(|(finding, program)| {
            let is_valid = finding.language.name() == "archetype" && program.reply.verdict == Verdict::Accepted;
            is_valid && finding.record.workaround.is_none()
        });
        assert_eq!(Vec::from_iter(lacking.map(|(finding, _)| finding.id)), [""; 0]);
    }
}
