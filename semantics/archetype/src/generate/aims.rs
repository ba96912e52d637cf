//! Contracts that aim at pairs. Each entry puts a form that fires the rule in a hole that has the position or the place.

use super::expand::Filling;
use super::grammar::{EXPRESSION, Form, Phrase, Piece, Risk, TOPICS};
use super::pairs::{PLACES, TABLE};
use super::patterns::{Pattern, admits};
use super::positions::{by_letter, operands};
use super::scope::{ENTRY, Role, Site};
use super::{Generator, shuffle};
use crate::statics::ty::Type;
use crate::syntax::parse_expression;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

/// The pairs of one turn. They are next to each other, so that a rule that is miscompiled spoils few contracts.
const AIMS: usize = 12;
/// A prime above the number of turns in a round, by which each turn is far from the last.
const STRIDE: u64 = 1_000_003;
/// How many ways are tried for one pair.
const ATTEMPTS: usize = 10;

/// The holes that ask for a sort of their own, each with the type that it has.
const SORTS: [(&str, &str); 9] = [
    ("small", "nat"),
    ("positive", "nat"),
    ("divisor", "int"),
    ("bound", "int"),
    ("likely", "bool"),
    ("error", "T"),
    ("neighbour", "address"),
    ("assets", "asset_view<A>"),
    ("about", "bool"),
];
/// The holes that take an expression of the type that they name.
const TYPED: &str = "expression given apart steady literal read member in closed initial predicate addend";

/// A form, and how much it is to be preferred: the lowest most.
type Ranked = (&'static Form, u8);
/// The rank of what the compiler is known to get wrong.
const RISKY: u8 = 2;

/// One hole of a form.
struct Slot {
    form: Ranked,
    piece: usize,
    /// `None` if it takes instructions.
    takes: Option<&'static Pattern>,
}

/// A form that fires a rule, and a hole that it may fit.
struct Way {
    filler: &'static Form,
    slot: &'static Slot,
    /// It fits only by a conversion.
    widened: bool,
    /// The lowest is tried first.
    rank: (bool, bool, u8),
}

struct Index {
    /// By the id of the rule that they fire on their outermost phrase.
    fillers: HashMap<&'static str, Vec<Ranked>>,
    /// By the number of the context.
    slots: HashMap<usize, Vec<Slot>>,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let mut index = Index { fillers: HashMap::new(), slots: HashMap::new() };
    for topic in TOPICS.iter().filter(|topic| topic.weight > 0 || ["core", "aims"].contains(&topic.name)) {
        for form in &topic.forms {
            let ranked = (form, if form.risk > Risk::None { RISKY } else { u8::from(topic.name != "aims") });
            let is_phrase = [EXPRESSION, "leaf", "do"].contains(&form.head.word);
            if let Some(rule) = form.rules.first().filter(|_| is_phrase) {
                index.fillers.entry(rule).or_default().push(ranked);
            }
            // One that is written to be sure of its rule may never reach some of its holes.
            // What is summed can read no local.
            let is_open = is_phrase && (form.rules.is_empty() || topic.name != "aims" && form.rules != ["asset.sum"]);
            for (context, piece) in if is_open { positions_in(form) } else { place_in(form) } {
                if let Piece::Hole(hole) = &form.pieces[piece]
                    && let Some(takes) = taken_by(hole)
                {
                    index.slots.entry(context).or_default().push(Slot { form: ranked, piece, takes });
                }
            }
        }
    }
    index
});

/// The type of a hole that any phrase of that type can fill, or `None` inside if it takes instructions.
fn taken_by(hole: &'static Phrase) -> Option<Option<&'static Pattern>> {
    static PATTERNS: LazyLock<Vec<Option<Pattern>>> = LazyLock::new(|| SORTS.map(|(_, ty)| Pattern::read(ty)).into());
    match SORTS.iter().position(|(sort, _)| *sort == hole.word) {
        Some(index) => PATTERNS[index].as_ref().map(Some),
        None if ["block", "effect"].contains(&hole.word) => Some(None),
        None => hole.arguments.first().filter(|_| TYPED.split(' ').any(|word| word == hole.word)).map(Some),
    }
}

/// A form of the sort `within-view`, say, has its last hole in a view. That may also be what a `return` takes.
fn place_in(form: &Form) -> Vec<(usize, usize)> {
    let place = PLACES.iter().position(|(word, ..)| form.head.word.strip_prefix("within-") == Some(word));
    let last = form.pieces.iter().rposition(|piece| matches!(piece, Piece::Hole(hole) if hole.word != "type"));
    let Some((place, last)) = place.zip(last) else { return Vec::new() };
    let returns = matches!(form.pieces[last - 1], Piece::Text(text) if text.ends_with("return "));
    let position = TABLE.positions.get(&("return", "", 0)).filter(|_| returns && PLACES[place].0 == "function");
    position.into_iter().chain([&place]).map(|context| (*context, last)).collect()
}

/// The contexts that the holes of a form have, found by parsing it with a name in each.
fn positions_in(form: &Form) -> Vec<(usize, usize)> {
    let words = form.pieces.iter().enumerate().map_while(|(index, piece)| match piece {
        Piece::Text(text) | Piece::Name(text) => Some((*text).to_owned()),
        Piece::Hole(hole) if hole.word == "the" => Some(String::new()),
        Piece::Hole(hole) if hole.word == "arms" => Some("| _ -> ()".to_owned()),
        Piece::Hole(_) => Some(format!("hole{index}")),
        Piece::Where { .. } => None,
    });
    let Ok(parsed) = parse_expression(&words.collect::<String>()) else { return Vec::new() };
    let positions: &HashMap<_, usize> = &TABLE.positions;
    let holes = parsed.parts().flat_map(|phrase| operands(phrase, &by_letter)).filter_map(|(position, operand)| {
        Some((*positions.get(&position)?, operand.as_name()?.text.strip_prefix("hole")?.parse().ok()?))
    });
    holes.collect()
}

/// Whether the one may be the other, by their outermost constructors.
fn may_meet(gives: &Pattern, takes: &Pattern) -> bool {
    let admitted = |open: &Pattern, other: &Pattern| match (open.variable(), other.basic()) {
        (Some(letter), Some(ty)) => admits(letter, &ty),
        (Some('R' | 'E' | 'O'), None) => other.variable().is_some_and(|it| !"REO".contains(it)),
        (Some('K' | 'L' | 'Q'), None) => ["*", "option", "or"].contains(&&*other.head) || other.variable().is_some(),
        (Some('T' | 'U' | 'V'), None) => !["lambda", "contract", "asset_view"].contains(&&*other.head),
        (letter, None) => letter.is_some(),
        (None, Some(_)) => false,
    };
    let both_open = gives.variable().and(takes.variable()).is_some();
    let (one, other) = (admitted(gives, takes), admitted(takes, gives));
    gives.head == takes.head || if both_open { one && other } else { one || other }
}

/// Whether a number of the one type converts to the other.
fn widens(gives: &Pattern, takes: &Pattern) -> bool {
    matches!((&*gives.head, &*takes.head), ("nat", "int") | ("nat" | "int", "rational") | ("duration", "int"))
}

/// The numbers of the pairs that a turn aims at.
pub(super) fn pairs_of(turn: u64) -> Range<usize> {
    let turns = TABLE.pairs.len().div_ceil(AIMS) as u64;
    let first = (turn % turns * STRIDE % turns) as usize * AIMS;
    first..TABLE.pairs.len().min(first + AIMS)
}

impl Generator<'_, '_> {
    pub(super) fn aim(&mut self, turn: u64) {
        for (pair, context) in pairs_of(turn).map(|number| (&TABLE.pairs[number], &TABLE.contexts[number])) {
            self.at(Site { depth: 0, nesting: 0, ..ENTRY }, |g| {
                let (name, (_, arguments)) = (g.unique("e"), g.arguments([0, 1], Role::Steady));
                if let Some(body) = g.instruction_for(pair.rule.id, *context) {
                    g.declare(format!("entry {name}{arguments} {{ {}{body} }}", g.preamble));
                }
            });
        }
        if self.code.is_empty() {
            let entry = self.entry();
            self.declare(entry);
        }
    }

    fn instruction_for(&mut self, rule: &str, context: usize) -> Option<String> {
        let mut ways = self.ways(rule, context)?;
        shuffle(self.dice, &mut ways);
        ways.sort_by_key(|way| way.rank);
        let mut tries = ways.iter().flat_map(|way| [way; 2]).cycle().take(ATTEMPTS);
        tries.find_map(|way| self.at(self.site, |g| g.planted_in(way)))
    }

    fn ways(&self, rule: &str, context: usize) -> Option<Vec<Way>> {
        let is_open = |(form, _): &Ranked| form.weight(self.dice, Risk::Refused).is_some();
        let mut ways = Vec::new();
        for filler in INDEX.fillers.get(rule)?.iter().filter(|it| is_open(it)) {
            for slot in INDEX.slots.get(&context)?.iter().filter(|slot| is_open(&slot.form)) {
                let widened = match (filler.0.head.arguments.first(), slot.takes) {
                    (None, None) => false,
                    (Some(gives), Some(takes)) if may_meet(gives, takes) => false,
                    (Some(gives), Some(takes)) if widens(gives, takes) => true,
                    _ => continue,
                };
                let rank = (filler.1.max(slot.form.1) == RISKY, widened, filler.1 + slot.form.1);
                ways.push(Way { filler: filler.0, slot, widened, rank });
            }
        }
        Some(ways)
    }

    fn planted_in(&mut self, &Way { filler, slot, widened, .. }: &Way) -> Option<String> {
        self.preamble.clear();
        let (outer, mut filling) = (slot.form.0, Filling { aimed: true, ..Filling::default() });
        let ty = match (filler.head.arguments.first(), slot.takes) {
            (Some(gives), Some(takes)) => {
                let site = Site { imported: outer.head.word == "within-import", ..self.site };
                // The type comes from whichever of the two says more about it.
                let says =
                    |it: &Pattern| it.variable().map_or(3, |letter| "XPTUV".find(letter).map_or(2, |at| at.min(1)));
                let (source, pattern) = match says(gives).cmp(&says(takes)) {
                    std::cmp::Ordering::Equal if !widened && self.dice.chance(50) => (outer, takes),
                    std::cmp::Ordering::Less => (outer, takes),
                    _ => (filler, gives),
                };
                let ty = self.at(site, |g| g.instance_in(source, pattern))?;
                (widened || takes.unify(&ty, &mut filling.types)).then_some(Some(ty))?
            }
            _ => None,
        };
        filling.plant = Some((slot.piece, filler, ty));
        let text = self.fill(outer, &mut filling)?;
        let Some(result) = outer.head.arguments.first() else { return Some(text) };
        let keeper = result.instance(&filling.types).filter(|ty| admits('T', ty)).and_then(|ty| self.keeper(&ty));
        Some(format!("{} ({text})", keeper.map_or_else(|| format!("const {} =", self.unique("c")), |it| it + " :=")))
    }

    /// A variable that the entry declares first. Elsewhere, any local that is in scope.
    pub(super) fn local(&mut self, ty: &Type) -> Option<String> {
        if !self.site.in_entry || self.site.lambda.is_some() {
            return self.read(|binding| binding.ty == *ty && binding.role == Role::Fixed);
        }
        let locals = std::mem::take(&mut self.locals);
        let (name, value) = (self.unique("v"), self.expression(ty));
        self.locals = locals;
        self.preamble += &format!("var {name} = {}; ", value?);
        Some(name)
    }

    /// A type that a pattern of a form can stand for, given the fields and the assets that the form needs.
    fn instance_in(&mut self, form: &Form, pattern: &Pattern) -> Option<Type> {
        let mut filling = Filling { aimed: true, ..Filling::default() };
        let mut choosing = form.premises.iter().filter(|premise| ["asset", "field"].contains(&premise.word));
        choosing.try_for_each(|premise| self.premise(premise, &mut filling))?;
        self.resolve(pattern, &mut filling.types)
    }
}
