//! The search for moves that make two contracts alike. Both are edited, always towards fewer declarations and only where
//! they differ, so the second half of a chain is found backwards.

mod code;
mod declarations;
mod likeness;

use super::check::{self, Claim};
use super::{Draft, Proposal};
use crate::Archetype;
use crate::laws::tables::moves::RENAME_LOCAL;
use crate::syntax::print_contract;
use code::Reach;
use std::rc::Rc;
use stepwright_kernel::laws::{Approach, same_imports};
use stepwright_kernel::{Program, Step};

/// Each edit that is tried costs the bytes of its contract and the nodes of its typed tree.
const EFFORT: usize = 20_000_000;

const OTHER_INTERFACE: &str = "no law changes the names, the types or the order of the parameters, the storage or the \
    entries, nor a view's name or type, and the two differ in one of those";

/// A contract, and how it came from the one that was given.
#[derive(Clone)]
struct Side {
    draft: Rc<Draft>,
    /// Each law, with the text before it.
    trail: Vec<(&'static str, Rc<str>)>,
}

#[derive(Clone)]
struct Pair {
    sides: [Side; 2],
    effort_left: usize,
}

/// Each approach goes further than the one before it. If one is a whole chain, it is the only one.
pub(in crate::laws) fn approaches(a: &Program, b: &Program) -> Result<Vec<Approach>, &'static str> {
    let [Some(a), Some(b)] = [a, b].map(|program| Draft::read(program.clone())) else { return Ok(Vec::new()) };
    if a.meaning.interface != b.meaning.interface {
        return Err(OTHER_INTERFACE);
    }
    // A file with no storage, entry or view is there to be imported, so none of its declarations is unused.
    if a.meaning.interface.is_empty() {
        return Ok(Vec::new());
    }
    let mut pair =
        Pair { sides: [a, b].map(|draft| Side { draft: draft.into(), trail: Vec::new() }), effort_left: EFFORT };
    let stages: [fn(&mut Pair); 4] = [
        Pair::match_declarations,
        |pair| pair.match_code(Reach::Unshared),
        Pair::dissolve_differing,
        |pair| pair.match_code(Reach::All),
    ];
    let (mut found, mut links) = (Vec::<Approach>::new(), None);
    for stage in stages {
        stage(&mut pair);
        let mut tidied = pair.clone();
        let approach = tidied.tidy().map(|()| tidied.approach());
        pair.effort_left = tidied.effort_left;
        match approach {
            Some(whole @ Approach { gap: None, .. }) => return Ok(vec![whole]),
            Some(approach) if Some(approach.first.len() + approach.last.len()) > links => {
                links = Some(approach.first.len() + approach.last.len());
                found.push(approach);
            }
            _ => {}
        }
    }
    Ok(found)
}

impl Pair {
    /// The draft of one side, and that of the other.
    fn seen_from(&self, side: usize) -> (Rc<Draft>, Rc<Draft>) {
        (self.sides[side].draft.clone(), self.sides[1 - side].draft.clone())
    }

    /// Pays for one look at a side, if there is any effort left.
    fn spend(&mut self, side: usize) -> bool {
        let draft = &self.sides[side].draft;
        self.effort_left = self.effort_left.saturating_sub(draft.program.source.len() + draft.meaning.size);
        self.effort_left > 0
    }

    /// Takes the first proposal that passes its check.
    fn apply(&mut self, side: usize, proposals: impl IntoIterator<Item = Proposal>) -> bool {
        let draft = self.sides[side].draft.clone();
        let mut affordable = proposals.into_iter().take_while(|_| self.spend(side));
        let Some((law, next)) = affordable.find_map(|it| Some((it.law.id, draft.attempt(it).ok()?))) else {
            return false;
        };
        self.sides[side].trail.push((law, print_contract(&draft.tree).into()));
        self.sides[side].draft = next.into();
        true
    }

    fn approach(&self) -> Approach {
        let ([left, right], (ours, theirs)) = (&self.sides, self.seen_from(0));
        let step = |law, source: &str| Step { law, source: source.to_owned() };
        let [our_text, their_text] = [&ours, &theirs].map(|draft| print_contract(&draft.tree));
        let afterwards = left.trail.iter().skip(1).map(|(_, text)| &**text).chain([&*our_text]);
        let mut first = Vec::from_iter(left.trail.iter().zip(afterwards).map(|((law, _), text)| step(law, text)));
        let last = right.trail.iter().rev().map(|(law, text)| step(law, text)).collect();
        let meet = likeness::differ_only_in_locals(&ours, &theirs)
            && same_imports(&Archetype, &ours.program, &theirs.program)
            && check::unmet(&ours, &Claim::Same, &theirs).is_empty();
        first.extend((meet && our_text != their_text).then(|| step(RENAME_LOCAL.id, &their_text)));
        Approach { first, gap: (!meet).then(|| (ours.program.clone(), theirs.program.clone())), last }
    }
}
