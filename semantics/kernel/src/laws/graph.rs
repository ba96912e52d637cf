//! The e-graph. It is bounded by nodes and rounds, so its answers do not depend on the speed of the machine.

use super::law::Instance;
use super::rewrite::Rewrite;
use super::term::Path;
use super::{Law, Term, Theory};
use crate::Dice;
use egg::{AstSize, EGraph, Extractor, FlatTerm, Id, Searcher, TreeTerm};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The matches of one rewrite that one round uses.
const MATCHES: usize = 400;
/// An explanation shares its parts, so written out it can be far larger than the e-graph.
const LARGEST_EXPLANATION: usize = 20_000;
const REGROUPING: &str = "regrouping";

/// Not egg's `SymbolLang`: its symbols are never freed, and their order depends on what the process did before.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node {
    pub template: Rc<str>,
    pub children: Vec<Id>,
}

impl egg::Language for Node {
    type Discriminant = Rc<str>;

    fn discriminant(&self) -> Rc<str> {
        self.template.clone()
    }

    fn matches(&self, other: &Node) -> bool {
        self.template == other.template && self.children.len() == other.children.len()
    }

    fn children(&self) -> &[Id] {
        &self.children
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.children
    }
}

/// One use of a law that the e-graph proposes.
#[derive(Clone)]
pub(super) struct Edit {
    pub law: Option<&'static Law>,
    pub path: Path,
    pub before: Term,
    pub after: Term,
}

pub(super) struct Graph<'t> {
    theory: &'t dyn Theory,
    egraph: EGraph<Node, ()>,
    /// The parts that the checker has seen.
    judged: Vec<(Id, Term)>,
    /// The matches that were looked at, each as the address of its rewrite and the classes of its variables.
    seen: BTreeSet<(usize, Vec<Id>)>,
    regroupings: Rc<[Rewrite; 2]>,
    most_nodes: usize,
    /// What follows the name of each local that a law brings in.
    fresh_suffix: String,
}

impl<'t> Graph<'t> {
    pub fn new(theory: &'t dyn Theory, most_nodes: usize, fresh_suffix: String) -> Graph<'t> {
        Graph {
            theory,
            egraph: EGraph::new(()).with_explanations_enabled(),
            judged: Vec::new(),
            seen: BTreeSet::new(),
            regroupings: Rewrite::regroupings().into(),
            most_nodes,
            fresh_suffix,
        }
    }

    pub fn nodes(&self) -> usize {
        self.egraph.nodes().len()
    }

    pub fn equal(&self, a: Id, b: Id) -> bool {
        self.egraph.find(a) == self.egraph.find(b)
    }

    /// Adds a part of a judged program.
    pub fn add_judged(&mut self, term: &Term) -> Id {
        let children = term.children.iter().map(|child| self.add_judged(child)).collect();
        let id = self.egraph.add_uncanonical(Node { template: term.template.clone(), children });
        self.judged.push((id, term.clone()));
        id
    }

    fn add(&mut self, term: &Term) -> Id {
        let children = term.children.iter().map(|child| self.add(child)).collect();
        self.egraph.add_uncanonical(Node { template: term.template.clone(), children })
    }

    fn class(&self, term: &Term) -> Option<Id> {
        let children = term.children.iter().map(|child| self.class(child)).collect::<Option<_>>()?;
        self.egraph.lookup(Node { template: term.template.clone(), children })
    }

    /// Applies each rewrite wherever it matches, but for the edits that were refused. False if nothing came of it.
    pub fn round(&mut self, rewrites: &[&Rewrite], refused: &[Edit]) -> bool {
        let regroupings = self.regroupings.clone();
        let regroup = |graph: &mut Graph| while graph.apply(&regroupings.each_ref(), &[]) {};
        self.egraph.rebuild();
        regroup(self);
        let changed = self.apply(rewrites, refused);
        regroup(self);
        changed
    }

    fn apply(&mut self, rewrites: &[&Rewrite], refused: &[Edit]) -> bool {
        let mut changed = false;
        for (law, from, to) in self.new_matches(rewrites) {
            let is_refused = |edit: &Edit| {
                let joins =
                    |a, b| self.class(&edit.before) == self.class(a) && self.class(&edit.after) == self.class(b);
                edit.law.map(|law| law.id) == law.map(|law| law.id) && (joins(&from, &to) || joins(&to, &from))
            };
            if self.nodes() >= self.most_nodes {
                break;
            }
            if self.class(&to).is_none_or(|to| Some(to) != self.class(&from)) && !refused.iter().any(is_refused) {
                let (from, to) = (self.add(&from), self.add(&to));
                changed |= self.egraph.union_trusted(from, to, law.map_or(REGROUPING, |law| law.id));
            }
        }
        self.egraph.rebuild();
        changed
    }

    fn new_matches(&mut self, rewrites: &[&Rewrite]) -> Vec<(Option<&'static Law>, Term, Term)> {
        let mut matches = Vec::new();
        for rewrite in rewrites.iter().filter(|_| self.egraph.nodes().len() < self.most_nodes) {
            for subst in rewrite.searcher.search_with_limit(&self.egraph, MATCHES).into_iter().flat_map(|it| it.substs)
            {
                let classes: Vec<Id> = rewrite.variables.iter().map(|(_, var)| subst[*var]).collect();
                if self.seen.insert((std::ptr::from_ref(*rewrite).addr(), classes.clone())) {
                    matches.push((rewrite, classes));
                }
            }
        }
        let mut smallest = None;
        let sides = matches.into_iter().filter_map(|(rewrite, classes)| {
            let smallest = smallest.get_or_insert_with(|| Smallest::new(self));
            let parts = rewrite.variables.iter().zip(classes).map(|((name, _), id)| (name.clone(), smallest.of(id)));
            rewrite.sides(parts.collect::<Instance>(), &self.fresh_suffix).map(|(from, to)| (rewrite.law, from, to))
        });
        sides.collect()
    }

    /// Adds a random member of a class, which departs from the smallest one in at most `changes` places.
    pub fn add_random(&mut self, class: Id, mut changes: usize, dice: &mut Dice) -> Id {
        let term = Smallest::new(self).departure(class, &mut changes, dice);
        self.add(&term)
    }

    /// The edits that lead from one term to another of its class.
    pub fn explain(&mut self, from: Id, to: Id) -> Option<Vec<Edit>> {
        self.egraph.rebuild();
        let mut explanation = self.egraph.explain_id_equivalence(from, to);
        fits(&explanation.explanation_trees, &mut { LARGEST_EXPLANATION })?;
        let laws = self.theory.language().laws();
        let mut chain: Vec<(Term, Option<(Path, &str)>)> = Vec::new();
        for flat in explanation.make_flat_explanation() {
            let term = unflatten(flat);
            match chain.iter().position(|(earlier, _)| earlier.same_tree(&term)) {
                Some(earlier) => chain.truncate(earlier + 1),
                None => chain.push((term, rewritten(flat))),
            }
        }
        let edit = |pair: &[(Term, Option<(Path, &str)>)]| {
            let (path, id) = pair[1].1.clone()?;
            let (before, after) = (pair[0].0.at(&path)?.clone(), pair[1].0.at(&path)?.clone());
            Some(Edit { law: laws.iter().copied().find(|law| law.id == id), path, before, after })
        };
        chain.windows(2).map(edit).collect()
    }
}

fn fits(explanation: &[Rc<TreeTerm<Node>>], room: &mut usize) -> Option<()> {
    *room = room.checked_sub(explanation.len())?;
    explanation.iter().flat_map(|term| &term.child_proofs).try_for_each(|proof| fits(proof, room))
}

fn unflatten(flat: &FlatTerm<Node>) -> Term {
    Term::new(&flat.node.template, flat.children.iter().map(unflatten))
}

/// Where a term of an explanation differs from the one before it, and by which law.
fn rewritten(flat: &FlatTerm<Node>) -> Option<(Path, &'static str)> {
    let inside = |(index, child)| rewritten(child).map(|(path, law)| ([vec![index], path].concat(), law));
    let here = flat.forward_rule.or(flat.backward_rule).map(|law| (Path::new(), law.as_str()));
    here.or_else(|| flat.children.iter().enumerate().find_map(inside))
}

/// The smallest term of each class, with the types that the checker found or else the likely ones.
struct Smallest<'g> {
    graph: &'g Graph<'g>,
    extractor: Extractor<'g, AstSize, Node, ()>,
    judged: BTreeMap<Id, &'g Term>,
    made: BTreeMap<Id, Term>,
}

impl<'g> Smallest<'g> {
    fn new(graph: &'g Graph<'g>) -> Smallest<'g> {
        let typed = graph.judged.iter().filter(|(_, term)| term.ty.is_some());
        let judged = typed.map(|(id, term)| (graph.egraph.find(*id), term)).collect();
        Smallest { graph, extractor: Extractor::new(&graph.egraph, AstSize), judged, made: BTreeMap::new() }
    }

    fn of(&mut self, class: Id) -> Term {
        let class = self.graph.egraph.find(class);
        if let Some(term) = self.made.get(&class) {
            return term.clone();
        }
        let node = self.extractor.find_best_node(class).clone();
        let mut term = Term::new(&node.template, node.children.iter().map(|child| self.of(*child)));
        term.ty = match self.judged.get(&class) {
            Some(judged) => judged.ty.clone(),
            None => self.graph.theory.likely_type(&term).map(Rc::from).or_else(|| shared_type(&term.children)),
        };
        self.made.insert(class, term.clone());
        term
    }

    fn departure(&mut self, class: Id, changes: &mut usize, dice: &mut Dice) -> Term {
        let nodes = &self.graph.egraph[class].nodes;
        let Some(node) = dice.pick(nodes).filter(|_| *changes > 0) else { return self.of(class) };
        *changes -= usize::from(node != self.extractor.find_best_node(class));
        Term::new(&node.template, node.children.iter().map(|child| self.departure(*child, changes, dice)))
    }
}

fn shared_type(terms: &[Term]) -> Option<Rc<str>> {
    terms.first()?.ty.clone().filter(|_| terms.iter().all(|term| term.ty == terms[0].ty))
}
