//! Guesses at which locals of two programs correspond. A wrong guess only costs a proof.

use super::Term;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// With more pairs of locals than this, they are only paired in the order of the source.
const MOST_PAIRS: usize = 250_000;

struct Local {
    id: usize,
    name: Rc<str>,
    ty: Option<Rc<str>>,
    /// The template of the node that declares it.
    declared_by: Rc<str>,
    uses: usize,
}

/// How likely it is that two locals correspond.
type Score<'s> = &'s dyn Fn(&Local, &Local) -> u8;

/// The second term as it is, and then with its locals named after those of the first in each likely way.
pub(super) fn renamings(model: &Term, term: &Term) -> Vec<Term> {
    let (theirs, ours) = (locals(model), locals(term));
    let alike = |a: &Local, b: &Local| 2 * u8::from(a.declared_by == b.declared_by) + u8::from(a.uses == b.uses);
    let by_name = |a: &Local, b: &Local| 4 * u8::from(a.name == b.name) + alike(a, b);
    let scores: [Score; 3] = [&by_name, &alike, &|_, _| 0];
    let mut pairings: Vec<BTreeMap<usize, Rc<str>>> = Vec::new();
    if theirs.len() == ours.len() {
        pairings.push(ours.iter().zip(&theirs).map(|(our, their)| (our.id, their.name.clone())).collect());
    }
    if theirs.len() * ours.len() <= MOST_PAIRS {
        pairings.extend(scores.map(|score| pair_up(&ours, &theirs, score)));
    }
    let suffix = fresh_suffix(&[model, term]);
    let mut found = vec![term.clone()];
    for names in pairings {
        let taken: BTreeSet<&Rc<str>> = names.values().collect();
        let renamed = term.replacing(&|part| match names.get(&part.local?) {
            Some(name) => Some(Term::leaf(name)),
            None => taken.contains(&part.template).then(|| Term::leaf(format!("{}{suffix}", part.template))),
        });
        if !found.iter().any(|earlier| earlier.same_text(&renamed)) {
            found.push(renamed);
        }
    }
    found
}

/// Pairs locals of one type, the best scores first and then in the order of the source.
fn pair_up(ours: &[Local], theirs: &[Local], score: Score) -> BTreeMap<usize, Rc<str>> {
    let all = ours.iter().flat_map(|our| theirs.iter().map(move |their| (our, their)));
    let mut pairs: Vec<_> = all.filter(|(our, their)| our.ty == their.ty).collect();
    pairs.sort_by_cached_key(|(our, their)| std::cmp::Reverse(score(our, their)));
    let (mut names, mut taken) = (BTreeMap::new(), BTreeSet::new());
    for (our, their) in pairs {
        if !names.contains_key(&our.id) && taken.insert(their.id) {
            names.insert(our.id, their.name.clone());
        }
    }
    names
}

fn locals(term: &Term) -> Vec<Local> {
    let (mut found, mut positions) = (Vec::<Local>::new(), BTreeMap::new());
    for (parent, child) in term.parts().flat_map(|parent| parent.children.iter().map(move |child| (parent, child))) {
        let Some(id) = child.local else { continue };
        let position = *positions.entry(id).or_insert_with(|| {
            let (name, declared_by) = (child.template.clone(), parent.template.clone());
            found.push(Local { id, name, ty: child.ty.clone(), declared_by, uses: 0 });
            found.len() - 1
        });
        found[position].uses += 1;
    }
    found
}

/// An ending that no word of these terms has.
pub(super) fn fresh_suffix(terms: &[&Term]) -> String {
    let words: BTreeSet<&str> = terms.iter().flat_map(|term| term.parts()).map(|part| &*part.template).collect();
    let is_new = |suffix: &String| !words.iter().any(|word| word.contains(suffix));
    (1..).map(|number| format!("_{number}")).find(is_new).unwrap_or_default()
}
