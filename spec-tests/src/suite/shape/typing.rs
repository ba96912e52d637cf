//! A program's typing derivations, laid out to be searched.

use super::phrase::tokens;
use crate::protocol::messages::{Op, Request};
use crate::protocol::oracle;
use std::collections::BTreeMap;
use std::ops::Range;
use stepwright_kernel::{Derivation, Observer, Program, Rule, Span};

pub(crate) struct Typing {
    pub(super) program: Program,
    /// In pre-order. A chain has a tree for each contract.
    pub(super) nodes: Vec<Node>,
    /// The nodes of each rule, in order. It is keyed by the rule's address.
    uses: BTreeMap<usize, (&'static Rule, Vec<usize>)>,
}

pub(super) struct Node {
    pub span: Span,
    pub conclusion: String,
    /// The node that this one is a premise of.
    parent: Option<usize>,
    /// Its premises, and theirs, are the nodes from the next to this one.
    pub end: usize,
}

impl Typing {
    pub(crate) fn of(request: &Request) -> Typing {
        let mut typing = Typing { program: request.program(), nodes: Vec::new(), uses: BTreeMap::new() };
        // The contracts of a chain are judged only as it runs.
        let op = if request.has_chain() { request.op } else { Op::Check };
        oracle::answer(&Request { op, ..request.clone() }, &mut typing);
        typing
    }

    /// The source of a typing rule's last use. A lone name or literal says little, so the code around it is given.
    pub(crate) fn construct_of(&self, rule: &str) -> Option<&str> {
        let source = |node: usize| self.program.text(self.nodes[node].span);
        let last = self.nodes_of(|it| it.id == rule, 0..self.nodes.len()).pop()?;
        let says_something = |text: &&str| tokens(text, 0).len() > 1 && text.contains(char::is_alphanumeric);
        self.and_above(last).map(source).find(says_something)
    }

    fn and_above(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |node| self.nodes[*node].parent)
    }

    /// The nodes in a range whose rule is wanted.
    pub(super) fn nodes_of(&self, is_wanted: impl Fn(&Rule) -> bool, range: Range<usize>) -> Vec<usize> {
        let lists = self.uses.values().filter_map(|(rule, nodes)| {
            let [from, to] = [range.start, range.end].map(|bound| nodes.partition_point(|node| *node < bound));
            (from < to && is_wanted(rule)).then(|| &nodes[from..to])
        });
        lists.flatten().copied().collect()
    }

    /// The whole tree that a node is in.
    pub(super) fn tree_of(&self, node: usize) -> Range<usize> {
        let root = self.and_above(node).last().unwrap_or(node);
        root..self.nodes[root].end
    }
}

impl Observer for Typing {
    fn watches_steps(&self) -> bool {
        false
    }

    fn wants_conclusions(&self) -> bool {
        true
    }

    fn derived(&mut self, derivation: &Derivation) {
        let end = self.nodes.len() + derivation.judgements().len();
        let mut open: Vec<usize> = Vec::new();
        for judgement in derivation.judgements() {
            let (node, rule) = (self.nodes.len(), judgement.rule);
            open.drain(judgement.depth.min(open.len())..).for_each(|closed| self.nodes[closed].end = node);
            let conclusion = judgement.conclusion.clone().unwrap_or_default();
            self.nodes.push(Node { span: judgement.span, conclusion, parent: open.last().copied(), end });
            self.uses.entry(std::ptr::from_ref(rule).addr()).or_insert((rule, Vec::new())).1.push(node);
            open.push(node);
        }
    }
}
