//! The pairs that can be typed, which `pairs.txt` gives, and those that a run covers.

use super::positions::{Callee, Position, by_letter, operands};
use crate::syntax::tree::{
    Contract, Declaration, EntryKind, Expr, ExprKind, FunctionKind, InitialAssets, Path, SectionKind,
};
use crate::syntax::{imports, parse_contract, parse_expression};
use std::collections::HashMap;
use std::sync::LazyLock;
use stepwright_kernel::specimens::Pair;
use stepwright_kernel::{Program, Rule, Span};

/// The kinds of place: the word for each in `pairs.txt` and in the forms, its name, and whether it has instructions.
pub(super) const PLACES: [(&str, &str, bool); 9] = [
    ("entry", "an entry", true),
    ("section", "a section", false),
    ("function", "a function", true),
    ("view", "a view", true),
    ("lambda", "a lambda", false),
    ("predicate", "a predicate", false),
    ("initial", "an initial value", false),
    ("constant", "a constant or a default", false),
    ("import", "an imported file", true),
];

/// In the order of `PLACES`.
#[derive(Clone, Copy)]
enum Place {
    Entry,
    Section,
    Function,
    View,
    Lambda,
    Predicate,
    Initial,
    Constant,
    Import,
}

/// The methods of assets whose argument is about `the` asset.
const PREDICATES: [&str; 3] = ["select", "remove_if", "sum"];

/// A set of the shapes that types have, one bit for each.
type Shapes = u64;

#[derive(Default)]
pub(super) struct Table {
    /// Those of one rule are together.
    pub pairs: Vec<Pair>,
    /// For each pair, the number of its context. The places come first, and then the positions.
    pub contexts: Vec<usize>,
    pub positions: HashMap<Position<'static>, usize>,
    /// By the address of a rule, and then by context, the number of the pair.
    numbers: HashMap<usize, Vec<Option<usize>>>,
}

pub(super) static TABLE: LazyLock<Table> = LazyLock::new(Table::read);

/// The lines under a heading of the file.
pub(super) fn section(heading: &str) -> impl Iterator<Item = &'static str> {
    let lines = include_str!("pairs.txt").lines().skip_while(move |line| *line != heading).skip(1);
    lines.take_while(|line| !line.starts_with("[[")).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn address(rule: &Rule) -> usize {
    std::ptr::from_ref(rule).addr()
}

/// Each word for some shapes.
fn classes() -> HashMap<&'static str, Shapes> {
    let single = section("[[shapes]]").flat_map(str::split_whitespace);
    let mut classes: HashMap<_, _> = single.zip(0..).map(|(word, bit)| (word, 1 << bit)).collect();
    for (word, members) in section("[[classes]]").filter_map(|line| line.split_once(" = ")) {
        classes.insert(word, members.split(' ').fold(0, |all, member| all | classes[member]));
    }
    classes
}

impl Table {
    fn read() -> Table {
        let (mut table, classes) = (Table::default(), classes());
        let instruction = classes["instruction"];
        let place = |(_, name, has_instructions)| (name, if has_instructions { Shapes::MAX } else { !instruction });
        let mut contexts: Vec<(&'static str, Shapes)> = PLACES.map(place).into();
        let shapes_of = |operand: &Expr| {
            let words = operand.as_name()?.text.split('_');
            words.map(|word| classes.get(word)).try_fold(0, |all, shapes| Some(all | shapes?))
        };
        for line in section("[[positions]]") {
            let parsed = parse_expression(line).unwrap_or_else(|why| panic!("`{line}` in the table of pairs: {why}"));
            // The table lasts as long as the program does.
            let typed = operands(Box::leak(Box::new(parsed)), &by_letter);
            let typed = Vec::from_iter(typed.filter_map(|(at, operand)| Some((at, operand.span, shapes_of(operand)?))));
            for (position, span, shapes) in &typed {
                let number = *table.positions.entry(*position).or_insert_with(|| {
                    let mut name = line.to_owned();
                    for (_, other, _) in typed.iter().rev() {
                        name.replace_range(other.range(), if other == span { "□" } else { "_" });
                    }
                    contexts.push((name.leak(), 0));
                    contexts.len() - 1
                });
                contexts[number].1 |= shapes;
            }
        }
        for (head, ids) in section("[[rules]]").filter_map(|line| line.split_once(": ")) {
            let (barred, words): (Vec<_>, Vec<_>) = head.split(' ').partition(|word| word.starts_with('-'));
            let gives = words.iter().fold(0, |all, word| all | classes[word]);
            // The body of a lambda is a position as well as a place.
            let is_barred = |number: usize, name: &str| {
                let word =
                    PLACES.get(number).map(|(word, ..)| *word).or(name.starts_with("lambda").then_some("lambda"));
                barred.iter().any(|barred| Some(&barred[1..]) == word)
            };
            for rule in ids.split(' ').filter_map(|id| crate::RULES.iter().find(|rule| rule.id == id)) {
                let numbers = contexts.iter().enumerate().map(|(number, &(context, takes))| {
                    (takes & gives != 0 && !is_barred(number, context)).then(|| {
                        table.pairs.push(Pair { rule, context, is_place: number < PLACES.len() });
                        table.contexts.push(number);
                        table.pairs.len() - 1
                    })
                });
                let numbers = numbers.collect();
                table.numbers.insert(address(rule), numbers);
            }
        }
        table
    }
}

pub(super) fn covered(program: &Program, steps: &[(&'static Rule, Span)]) -> Vec<usize> {
    let counted = steps.iter().filter_map(|(rule, span)| Some((key(*span), &**TABLE.numbers.get(&address(rule))?)));
    let mut steps = Vec::from_iter(counted);
    steps.sort_unstable_by_key(|(span, pairs)| (*span, pairs.as_ptr()));
    steps.dedup_by_key(|(span, pairs)| (*span, pairs.as_ptr()));
    let mut covered = Vec::new();
    let importers = program.files.values().chain([&program.source]).filter(|_| !program.files.is_empty());
    let imported = Vec::from_iter(importers.flat_map(|text| imports(text)));
    for steps in steps.chunk_by(|(one, _), (other, _)| one.0 == other.0) {
        let (file, (name, text)) = (steps[0].0.0, program.file(steps[0].0.0));
        if let Ok(contract) = parse_contract(text, file) {
            let is_imported = imported.iter().any(|path| path == name);
            Walk { contract: &contract, steps, is_imported, covered: &mut covered }.declarations();
        }
    }
    covered
}

fn key(span: Span) -> (u32, u32, u32) {
    (span.file, span.start, span.end)
}

/// A phrase at which a rule fired, with the pairs of that rule by their contexts.
type Step = ((u32, u32, u32), &'static [Option<usize>]);

struct Walk<'w> {
    contract: &'w Contract,
    steps: &'w [Step],
    is_imported: bool,
    covered: &'w mut Vec<usize>,
}

impl Walk<'_> {
    fn declarations(&mut self) {
        for declaration in &self.contract.declarations {
            let mut all =
                |place, roots: &mut dyn Iterator<Item = &Expr>| roots.for_each(|it| self.phrase(it, None, place));
            match declaration {
                Declaration::Variable(it) => all(Place::Initial, &mut it.value.iter()),
                Declaration::Constant(it) => all(Place::Constant, &mut it.value.iter()),
                Declaration::Record(it) => all(Place::Constant, &mut it.fields.iter().flat_map(|field| &field.value)),
                Declaration::Asset(it) => {
                    let initial = if let Some(InitialAssets::Literals(all)) = &it.initial { &all[..] } else { &[] };
                    all(Place::Constant, &mut it.fields.iter().flat_map(|field| &field.value));
                    all(Place::Initial, &mut initial.iter());
                }
                Declaration::Function(it) => {
                    let place = if it.kind == FunctionKind::Function { Place::Function } else { Place::View };
                    all(place, &mut std::iter::once(&it.body));
                }
                Declaration::Entry(entry) => {
                    use SectionKind::*;
                    for section in &entry.sections {
                        if let SourcedBy(e) | CalledBy(e) | Constant(e) | Require(e) | FailIf(e) = &section.kind {
                            all(Place::Section, &mut std::iter::once(e).chain(&section.error));
                        }
                    }
                    if let EntryKind::Transition { targets, .. } = &entry.kind {
                        all(Place::Section, &mut targets.iter().flat_map(|target| &target.guard));
                        all(Place::Entry, &mut targets.iter().flat_map(|target| &target.effect));
                    }
                    all(Place::Entry, &mut entry.effect.iter());
                }
                _ => {}
            }
        }
    }

    fn phrase(&mut self, phrase: &Expr, position: Option<Position>, place: Place) {
        let here = key(phrase.span);
        let later = &self.steps[self.steps.partition_point(|(span, _)| *span < here)..];
        let positions: &HashMap<Position, usize> = &TABLE.positions;
        for (_, pairs) in later.iter().take_while(|(span, _)| *span == here) {
            let position = position.and_then(|position| positions.get(&position)).copied();
            let contexts = [position, Some(place as usize), self.is_imported.then_some(Place::Import as usize)];
            self.covered.extend(contexts.into_iter().filter_map(|context| pairs[context?]));
        }
        let contract = self.contract;
        for (position, operand) in operands(phrase, &|path| callee(contract, path)) {
            let place = match &phrase.kind {
                ExprKind::Call { function, .. } if function.name.text == "lambda" => Place::Lambda,
                ExprKind::Method { name, .. } if position.2 > 0 && PREDICATES.contains(&&*name.text) => {
                    Place::Predicate
                }
                _ => place,
            };
            self.phrase(operand, Some(position), place);
        }
    }
}

/// What is imported, and so not declared here, counts as no callee of either kind.
fn callee(contract: &Contract, path: &Path) -> Callee {
    let declared = contract.declarations.iter().find_map(|declaration| match declaration {
        Declaration::Function(function) => (function.name == path.name).then_some(Callee::Function),
        Declaration::Enum { variants, .. } => {
            variants.iter().any(|it| it.name == path.name).then_some(Callee::Constructor)
        }
        _ => None,
    });
    declared.filter(|_| path.module.is_none()).unwrap_or(Callee::Builtin)
}
