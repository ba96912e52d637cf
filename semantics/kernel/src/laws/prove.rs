//! The search for a chain of laws. It narrows in on each difference, so a long program costs no more than a short one.

use super::graph::{Edit, Graph};
use super::link::Draft;
use super::rename::{fresh_suffix, renamings};
use super::rewrite::Rewrite;
use super::{Approach, Step, Term, Theory};
use crate::limits::with_stack;
use crate::{Language, Program, Refusal};

/// The size of the largest part that is put in an e-graph.
const LARGEST_PART: usize = 400;
/// The nodes allowed in one e-graph. Most chains are short, so each way of naming the locals gets a cheap try first.
const EFFORTS: [usize; 3] = [250, 1_000, 4_000];
/// The e-graphs of that size that one try may fill in vain.
const FAILURES: usize = 4;
const ROUNDS: usize = 12;
/// How often one difference is tried again, without a link that did not pass its check.
const RETRIES: usize = 8;

/// A chain, or why there is none.
type Found = Result<Vec<Step>, &'static str>;

/// Looks for a chain from one accepted program to another.
pub(super) fn prove(theory: &dyn Theory, a: &Program, b: &Program) -> Result<Found, Refusal> {
    let language = theory.language();
    let edition = |program: &Program| program.edition.clone().or(language.editions().first().map(|it| it.to_string()));
    if edition(a) != edition(b) {
        return Ok(Err("the laws do not relate programs of different editions"));
    }
    let mut approaches = match theory.approaches(a, b) {
        Ok(approaches) => approaches,
        Err(why) => return Ok(Err(why)),
    };
    if approaches.is_empty() {
        approaches.push(Approach { first: Vec::new(), gap: Some((a.clone(), b.clone())), last: Vec::new() });
    }
    let mut found = Ok(Vec::new());
    for (tried, Approach { first, gap, last }) in approaches.into_iter().enumerate() {
        // The largest e-graphs take most of the time of a search that fails, so only the first gap gets them.
        let efforts = &EFFORTS[..EFFORTS.len() - usize::from(tried > 0)];
        found = gap.map_or(Ok(Ok(Vec::new())), |(a, b)| by_patterns(theory, &a, &b, efforts))?;
        if let Ok(between) = found {
            return Ok(Ok([first, between, last].concat()));
        }
    }
    Ok(found)
}

fn by_patterns(theory: &dyn Theory, a: &Program, b: &Program, efforts: &[usize]) -> Result<Found, Refusal> {
    if !same_imports(theory.language(), a, b) {
        return Ok(Err("no chain of laws was found, for the two differ in what they import"));
    }
    let (left, right) = (theory.read(a)?, theory.read(b)?);
    let (Some(start), Some(goal)) = (Draft::new(theory, a, left), Draft::new(theory, b, right)) else {
        return Ok(Err("the laws cannot take one of the programs apart"));
    };
    let rewrites = Rewrite::all(theory)?;
    let rewrites: Vec<&Rewrite> = rewrites.iter().filter(|rewrite| !rewrite.only_grows()).collect();
    let targets: Vec<Term> = renamings(&start.term, &goal.term).iter().filter_map(|it| goal.judge(it)).collect();
    for (nodes, target) in efforts.iter().flat_map(|&nodes| targets.iter().map(move |target| (nodes, target))) {
        let suffix = fresh_suffix(&[&start.term, target]);
        let mut search = Search { rewrites: &rewrites, nodes, nodes_left: FAILURES * nodes, suffix };
        if let Some(mut draft) = search.reach(&start, &[], target)
            && draft.rename(&goal.term).is_some()
        {
            return draft.steps().map(Ok);
        }
    }
    Ok(Err("no chain of laws was found"))
}

/// Whether the files that two programs import, however indirectly, have the same texts.
pub fn same_imports(language: &dyn Language, a: &Program, b: &Program) -> bool {
    let imported = |program: &Program| {
        let (mut files, mut found, mut next) = (vec![0], Vec::new(), 0);
        while let Some(&importer) = files.get(next) {
            for written in language.imports(program.file(importer).1) {
                let file = program.resolve_import(importer, &written);
                found.push(file.map(|file| program.file(file).1.to_owned()));
                files.extend(file.filter(|file| !files.contains(file)));
            }
            next += 1;
        }
        found
    };
    imported(a) == imported(b)
}

struct Search<'s> {
    rewrites: &'s [&'s Rewrite],
    nodes: usize,
    nodes_left: usize,
    suffix: String,
}

impl Search<'_> {
    /// Rewrites the part at `path` to `target`: child by child if it can, and otherwise as a whole.
    fn reach<'d>(&mut self, draft: &Draft<'d>, path: &[usize], target: &Term) -> Option<Draft<'d>> {
        if draft.term.at(path)?.same_text(target) {
            return Some(draft.clone());
        }
        with_stack(|| self.by_parts(draft.clone(), path, target)).or_else(|| self.as_a_whole(draft, path, target))
    }

    fn by_parts<'d>(&mut self, mut draft: Draft<'d>, path: &[usize], target: &Term) -> Option<Draft<'d>> {
        let (part, mut target) = (draft.term.at(path)?.clone(), target.clone());
        if part.is_sequence() && target.is_sequence() {
            let (ours, theirs) = (part.items(), target.items());
            let halves = |items: &[Term], at| Term::sequence(&[&items[..at], &items[at..]].map(Term::sequence));
            let (our_cut, their_cut) = cut(&ours, &theirs)?;
            draft.regroup(path, halves(&ours, our_cut))?;
            target = halves(&theirs, their_cut);
        } else if part.template != target.template || part.children.len() != target.children.len() || part.is_leaf() {
            return None;
        }
        let mut children = target.children.iter().enumerate();
        children.try_fold(draft, |draft, (index, child)| self.reach(&draft, &[path, &[index]].concat(), child))
    }

    fn as_a_whole<'d>(&mut self, draft: &Draft<'d>, path: &[usize], target: &Term) -> Option<Draft<'d>> {
        let part = draft.term.at(path).filter(|part| part.fits(LARGEST_PART) && target.fits(LARGEST_PART))?;
        (self.nodes_left > 0 && !(part.is_leaf() && target.is_leaf() && part.ty.is_some())).then_some(())?;
        let mut refused = Vec::new();
        while refused.len() <= RETRIES {
            let mut attempt = draft.clone();
            match self
                .propose(draft.theory, part, target, &refused)?
                .into_iter()
                .find(|edit| attempt.edit(path, edit).is_none())
            {
                Some(unsound) => refused.push(unsound),
                None => return Some(attempt),
            }
        }
        None
    }

    fn propose(&mut self, theory: &dyn Theory, from: &Term, to: &Term, refused: &[Edit]) -> Option<Vec<Edit>> {
        let mut graph = Graph::new(theory, self.nodes_left.min(self.nodes), self.suffix.clone());
        let (from, to) = (graph.add_judged(from), graph.add_judged(to));
        let mut rounds = 0..ROUNDS;
        while !graph.equal(from, to) && rounds.next().is_some() && graph.round(self.rewrites, refused) {}
        let edits = graph.equal(from, to).then(|| graph.explain(from, to)).flatten();
        // Work that succeeds at once is free, so that a program can have any number of small differences.
        if edits.is_none() || !refused.is_empty() {
            self.nodes_left = self.nodes_left.saturating_sub(graph.nodes());
        }
        edits
    }
}

/// Where to cut two sequences in two, so that the halves are likely to correspond. No half is empty.
fn cut(ours: &[Term], theirs: &[Term]) -> Option<(usize, usize)> {
    let room = ours.len().min(theirs.len()).checked_sub(1).filter(|room| *room > 0)?;
    let alike = |pair: &(&Term, &Term)| pair.0.same_text(pair.1);
    let prefix = ours.iter().zip(theirs).take(room).take_while(alike).count();
    let suffix = ours.iter().rev().zip(theirs.iter().rev()).take(room).take_while(alike).count();
    let near = |items: &[Term]| 1..items.len().min(16);
    let mut pairs = near(ours).flat_map(|our| near(theirs).map(move |their| (our, their)));
    match (prefix, suffix) {
        (0, 0) => pairs
            .find(|(our, their)| ours[*our].same_text(&theirs[*their]))
            .or((ours.len() == theirs.len()).then_some((ours.len() / 2, theirs.len() / 2))),
        (0, _) => Some((ours.len() - suffix, theirs.len() - suffix)),
        _ => Some((prefix, prefix)),
    }
}
