//! Every program of the grammar in `small.txt`, in order. Counting those of each size gives any one from its number.

use crate::syntax::{parse_contract, print_contract};
use serde_json::json;
use std::sync::LazyLock;
use stepwright_kernel::Program;
use stepwright_kernel::specimens::{SmallPrograms, Specimen};

/// The greatest size. Larger programs are too many to be reached.
const LARGEST: usize = 9;
/// The arguments with which each program's entry is called.
const CALLS: [(&str, &str); 3] = [("0", "False"), ("1", "True"), ("3", "True")];

pub(super) static SPACE: LazyLock<Space> = LazyLock::new(|| Space::read(include_str!("small.txt")));

pub(super) struct Space {
    pub programs: SmallPrograms,
    /// What stands before the instruction, and after it.
    frame: (&'static str, &'static str),
    /// The first sort is that of instructions.
    sorts: Vec<Vec<Production>>,
    /// By sort and then by size, how many phrases there are.
    counts: Vec<[u64; LARGEST + 1]>,
}

struct Production {
    /// One more than there are holes.
    texts: Vec<&'static str>,
    /// The sort of each.
    holes: Vec<usize>,
}

impl Space {
    fn read(grammar: &'static str) -> Space {
        let lines = Vec::from_iter(grammar.lines().filter_map(|line| line.split_once(" ::= ")));
        let mut names = Vec::from_iter(lines.iter().map(|(sort, _)| *sort));
        names.dedup();
        let production = |text: &'static str| {
            let sort = |hole| names.iter().position(|name| *name == hole).expect("a hole names a sort");
            let holes = text.split('`').skip(1).step_by(2).map(sort).collect();
            Production { texts: text.split('`').step_by(2).collect(), holes }
        };
        let of_sort = |name| lines.iter().filter(move |(sort, _)| sort == name).flat_map(|(_, all)| all.split("  ¦  "));
        let sorts = Vec::from_iter(names.iter().map(|name| of_sort(name).map(production).collect()));
        let contract = &grammar[grammar.find("archetype small").unwrap_or(0)..];
        let mut space = Space {
            programs: SmallPrograms { grammar, by_size: Vec::new() },
            frame: contract.split_once("`do`").expect("the contract has a hole"),
            counts: vec![[0; LARGEST + 1]; sorts.len()],
            sorts,
        };
        for (size, sort) in (1..=LARGEST).flat_map(|size| (0..names.len()).map(move |sort| (size, sort))) {
            space.counts[sort][size] = space.sorts[sort].iter().map(|it| space.ways(&it.holes, size - 1)).sum();
        }
        space.programs.by_size = space.counts[0][1..].to_vec();
        space
    }

    /// In how many ways some holes can be filled with phrases of this size in all.
    fn ways(&self, holes: &[usize], size: usize) -> u64 {
        match holes.split_first() {
            None => u64::from(size == 0),
            Some((first, rest)) => (1..=size).map(|own| self.counts[*first][own] * self.ways(rest, size - own)).sum(),
        }
    }

    pub fn program(&self, mut number: u64) -> Option<Specimen> {
        let size = among(1..=LARGEST, &mut number, |size| self.counts[0][*size])?;
        let draft = [self.frame.0, &self.phrase(0, size, number)?, self.frame.1].concat();
        let source = parse_contract(&draft, 0).map_or(draft.clone(), |tree| print_contract(&tree));
        let call = |(a, b)| json!({"entry": "run", "arg": {"prim": "Pair", "args": [{"int": a}, {"prim": b}]}});
        Some(Specimen { program: Program::new(source), input: json!({"calls": CALLS.map(call)}) })
    }

    fn phrase(&self, sort: usize, size: usize, mut number: u64) -> Option<String> {
        let Production { texts, holes } = among(&self.sorts[sort], &mut number, |it| self.ways(&it.holes, size - 1))?;
        // A phrase is larger than those inside it, so its size sets its own name apart from theirs.
        let named = |text: &str| text.replace('$', &format!("x{size}"));
        let (mut text, mut left) = (named(texts[0]), size - 1);
        for (index, &hole) in holes.iter().enumerate() {
            let rest = |own: usize| self.ways(&holes[index + 1..], left - own);
            let own = among(1..=left, &mut number, |own| self.counts[hole][*own] * rest(*own))?;
            text += &format!("({}){}", self.phrase(hole, own, number / rest(own))?, named(texts[index + 1]));
            (number, left) = (number % rest(own), left - own);
        }
        Some(text)
    }
}

/// The group that has the thing of this number, which becomes its number within the group.
fn among<T>(groups: impl IntoIterator<Item = T>, number: &mut u64, count: impl Fn(&T) -> u64) -> Option<T> {
    groups.into_iter().find(|group| number.checked_sub(count(group)).map(|rest| *number = rest).is_none())
}
