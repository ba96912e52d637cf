//! Equivalent variants of a program, for the fuzzer.

use super::graph::Graph;
use super::link::Draft;
use super::rename::fresh_suffix;
use super::rewrite::Rewrite;
use super::{Term, Theory, Variant, Varied};
use crate::{Dice, Order, Program};

const VARIANTS: usize = 3;
/// A variant is finished once it is this many laws away, or this many parts have been tried.
const LINKS: usize = 4;
const PARTS_TRIED: usize = 8;
const LARGEST_PART: usize = 60;
const NODES_IN_A_GRAPH: usize = 600;
const ROUNDS: usize = 2;
/// The places in one part where a variant departs from the smallest form.
const CHANGES: usize = 3;

/// Up to three different programs that are equivalent to this one. There is none if it is not accepted.
pub fn variants(theory: &dyn Theory, source: &str, seed: u64) -> Vec<Variant> {
    variants_of(theory, &Program::new(source), seed, VARIANTS).into_iter().map(Variant::from).collect()
}

/// Up to `count` of them, for a program of any edition that may import.
pub fn variants_of(theory: &dyn Theory, program: &Program, seed: u64, count: usize) -> Vec<Varied> {
    let order = Order { seed, ..Order::default() };
    let start = theory.read(program).ok().and_then(|term| Draft::new(theory, program, term));
    let (Some(start), Ok(rewrites)) = (start, Rewrite::all(theory)) else { return Vec::new() };
    let mut dice = Dice::new(&order);
    let mut found: Vec<Varied> = Vec::new();
    for _ in 0..count {
        let mut draft = start.clone();
        for tried in 0..PARTS_TRIED {
            if draft.laws().len() < LINKS {
                // A law that applies everywhere would crowd out the others, so it waits until they have had their turn.
                let growth = if draft.laws().is_empty() && tried >= PARTS_TRIED / 2 { 50 } else { 4 };
                vary_a_part(&mut draft, &rewrites, growth, &mut dice);
            }
        }
        if let Ok(source) = draft.print(&draft.term)
            && !draft.term.same_text(&start.term)
            && found.iter().all(|earlier| earlier.program.source != source)
        {
            found.push(Varied { program: Program { source, ..program.clone() }, laws: draft.laws() });
        }
    }
    found
}

/// `growth` is the chance, in percent, of using each rewrite that only grows a part.
fn vary_a_part(draft: &mut Draft, rewrites: &[Rewrite], growth: usize, dice: &mut Dice) -> Option<()> {
    let largest = dice.between(LARGEST_PART / 4, LARGEST_PART);
    let sites = draft.term.find(&|part: &Term| !part.is_leaf() && part.fits(largest));
    let site = dice.pick(&sites)?;
    let chosen = rewrites.iter().filter(|rewrite| dice.chance(if rewrite.only_grows() { growth } else { 50 }));
    let chosen: Vec<&Rewrite> = chosen.collect();
    let mut graph = Graph::new(draft.theory, NODES_IN_A_GRAPH, fresh_suffix(&[&draft.term]));
    let part = graph.add_judged(draft.term.at(site)?);
    (0..dice.between(1, ROUNDS)).all(|_| graph.round(&chosen, &[]));
    let other = graph.add_random(part, CHANGES, dice);
    for edit in graph.explain(part, other)? {
        // An edit that is refused is left out, and so are those that build on it.
        if draft.laws().len() < 2 * LINKS {
            draft.edit(site, &edit);
        }
    }
    Some(())
}
