//! What the sentences so far have done with a contract.
//!
//! Authors do not say whether a call follows the last one or starts from the deployment. Both readings are kept, until
//! a claim holds of only one.

use super::claims::{Claim, Fact, Moment, Mood};
use super::english::Gist;
use stepwright_kernel::examples::{Call, Scene};

const READINGS: usize = 6;
const LONGEST_HISTORY: usize = 200;

#[derive(Default)]
pub(super) struct Memory {
    /// Each reading of the calls that have been made, the longest first.
    histories: Vec<Vec<Call>>,
    given: Vec<(String, String)>,
    has_people: bool,
    /// Something was done that was not understood.
    is_hazy: bool,
    /// The last sentence deployed the contract.
    is_deployed: bool,
    /// The subject of the last claim.
    pub topic: Option<String>,
}

pub(super) fn written(call: &Call) -> String {
    format!("{}({})", call.name, call.arguments.join(", "))
}

impl Memory {
    pub fn last_call(&self) -> Option<&Call> {
        self.histories.first()?.last()
    }

    /// The readings of the calls that were made before those of a sentence.
    pub fn starts(&self, gist: &Gist) -> Vec<Vec<Call>> {
        let own = &gist.scene.calls;
        let mut all = if gist.starts_afresh { Vec::new() } else { self.histories.clone() };
        // "A second call fails" may be the first that the page names.
        if gist.repeats && own.len() == 1 && !all.iter().flatten().any(|call| call.name == own[0].name) {
            all.insert(0, own.clone());
        }
        if all.is_empty() || !own.is_empty() && (!gist.goes_on || self.histories.is_empty()) {
            all.push(Vec::new());
        }
        all
    }

    pub fn temper(&self, claim: &mut Claim, gist: &Gist) {
        if self.is_hazy && (gist.goes_on || claim.calls == 0) {
            claim.mood = claim.mood.max(Mood::Loose);
        }
        if let Fact::Value(value) = &mut claim.fact
            && self.is_deployed
            && gist.scene.calls.is_empty()
            && [Moment::Unsaid, Moment::Now].contains(&value.moment)
        {
            value.moment = Moment::Start;
        }
    }

    /// A scene for each start, and one in which the calls `since` its sentence's last claim are all there are.
    pub fn scenes(&self, gist: &Gist, claim: &Claim, starts: &[Vec<Call>], since: Option<usize>) -> Vec<Scene> {
        let own = &gist.scene.calls[..claim.calls];
        let is_initial = matches!(&claim.fact, Fact::Value(value) if value.moment == Moment::Start);
        let mut all: Vec<Vec<Call>> = starts.iter().map(|start| [&start[..], own].concat()).collect();
        all.extend(since.filter(|_| !gist.goes_on).map(|since| own[since..].to_vec()));
        if is_initial {
            all = vec![own.to_vec()];
        }
        let given = if gist.scene.given.is_empty() { &self.given } else { &gist.scene.given };
        let scene = |calls: Vec<Call>| {
            let has_people = gist.scene.has_people || self.has_people && calls.len() > own.len();
            Scene { given: given.clone(), calls, has_people, ..gist.scene.clone() }
        };
        all.into_iter().map(scene).collect()
    }

    pub fn remember(&mut self, gist: &Gist, text: &str, mut histories: Vec<Vec<Call>>) {
        let acts = pattern!(r"(?i)\b(call|invok|suppose|deploy)|\w\(|:$").is_match(text);
        let is_supposed =
            !gist.scene.given.is_empty() && !gist.claims.is_empty() && pattern!(r"^(If|Once|When)\b").is_match(text);
        let (acts, claims) = (acts && !is_supposed, !gist.claims.is_empty() && !is_supposed);
        let has_calls = !gist.scene.calls.is_empty() && (acts || claims);
        if gist.starts_afresh && (has_calls || acts && gist.claims.is_empty()) {
            *self = Memory { given: gist.scene.given.clone(), ..Memory::default() };
        }
        if has_calls {
            let is_unclear = |claim: &Claim| claim.mood >= Mood::Loose && !matches!(claim.fact, Fact::Fails { .. });
            self.is_hazy |= gist.claims.iter().any(is_unclear);
            self.has_people |= gist.scene.has_people;
        }
        if has_calls && gist.is_playable {
            // A call with no claim may only have been described.
            histories.extend(self.histories.drain(..).filter(|_| gist.claims.is_empty()));
            histories.dedup();
            histories.truncate(READINGS);
            self.is_hazy |= histories.iter().any(|calls| calls.len() > LONGEST_HISTORY);
            histories.retain(|calls| calls.len() <= LONGEST_HISTORY);
            self.histories = histories;
        }
        self.is_deployed = !has_calls && pattern!(r"(?i)\b(deploy|originat)").is_match(text);
        let values = gist.claims.iter().filter(|claim| matches!(claim.fact, Fact::Value(_)));
        self.topic = values.filter_map(|claim| claim.fact.code()).next_back().map(str::to_owned);
    }
}
