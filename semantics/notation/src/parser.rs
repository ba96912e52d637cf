//! Reads a formula by a grammar. Every stretch of it is tried at every sort that is asked for, once.

use crate::grammar::{Grammar, Item, Production};
use crate::heading::Flag;
use crate::lexer::{Class, Token};
use crate::term::{Binders, CONDITION, Head, Kind, Shape, Term};
use std::collections::HashMap;
use std::rc::Rc;

/// From one token up to another.
type Stretch = (usize, usize);
type Reading = Option<Rc<Term>>;

pub struct Parser<'g> {
    grammar: &'g Grammar,
    pub text: String,
    pub tokens: Vec<Token>,
    /// The brackets that are open before each token.
    depths: Vec<i32>,
    known: HashMap<(Kind, bool, Stretch), Reading>,
}

/// What the items of a production have taken so far.
#[derive(Clone, Default)]
struct Taken {
    parts: Vec<(usize, Rc<Term>)>,
    terminals: Vec<usize>,
    binders: Binders,
}

impl<'g> Parser<'g> {
    pub fn new(grammar: &'g Grammar, text: &str) -> Parser<'g> {
        let text = Vec::from_iter(text.split_whitespace()).join(" ");
        let (tokens, mut depths) = (grammar.tokens(&text), vec![0]);
        for token in &tokens {
            let among = |signs: &str| i32::from(token.class == Class::Sign && signs.contains(&token.text));
            depths.push(depths[depths.len() - 1] + among("([{⟨") - among(")]}⟩"));
        }
        Parser { grammar, text, tokens, depths, known: HashMap::new() }
    }

    pub fn whole(&self) -> Stretch {
        (0, self.tokens.len())
    }

    fn is(&self, index: usize, text: &str) -> bool {
        self.tokens.get(index).is_some_and(|token| token.text == text)
    }

    fn is_balanced(&self, (from, to): Stretch) -> bool {
        self.depths[from] == self.depths[to] && self.depths[from..to].iter().all(|depth| *depth >= self.depths[from])
    }

    pub fn quoted(&self, (from, to): Stretch) -> &str {
        if from == to { "" } else { &self.text[self.tokens[from].bytes.start..self.tokens[to - 1].bytes.end] }
    }

    pub fn term(&mut self, kind: Kind, stretch: Stretch) -> Reading {
        self.remembered(kind, kind.shape != Shape::One, stretch)
    }

    /// With `listed`, a sequence or an option may also be written by its members.
    fn remembered(&mut self, kind: Kind, listed: bool, stretch: Stretch) -> Reading {
        if let Some(known) = self.known.get(&(kind, listed, stretch)) {
            return known.clone();
        }
        // A reading that would go through itself is none.
        self.known.insert((kind, listed, stretch), None);
        let readings = match self.is_balanced(stretch) {
            true if listed => self.listings(kind, stretch),
            true => self.readings(kind, stretch),
            false => Vec::new(),
        };
        let best = self.best(readings, stretch);
        self.known.insert((kind, listed, stretch), best.clone());
        best
    }

    pub fn best(&self, mut readings: Vec<Rc<Term>>, stretch: Stretch) -> Reading {
        readings.sort_by_key(|reading| reading.cost);
        let (best, others) = readings.split_first()?;
        let Some(rival) = others.iter().find(|other| other.cost == best.cost && !other.means_the_same_as(best)) else {
            return Some(best.clone());
        };
        let (text, ways) = (self.quoted(stretch), [best, rival].map(|reading| self.outline(reading)));
        let doubt = format!("`{text}` can be read in two ways:\n  {}\n  {}", ways[0], ways[1]);
        Some(Rc::new(Term { doubt: Some(doubt.into()), ..(**best).clone() }))
    }

    fn outline(&self, term: &Term) -> String {
        let parts = Vec::from_iter(term.parts.iter().map(|part| self.outline(part))).join(", ");
        let kind = self.grammar.describe(term.kind);
        match &term.head {
            Head::Variable(text) | Head::Literal(_, text) => format!("{kind} {text}"),
            Head::Apply(symbol) => {
                format!("{kind} \"{}\" of [{parts}]", self.grammar.symbols[*symbol].heading.templates[0])
            }
            head => format!("{head:?} of [{parts}]"),
        }
    }

    fn readings(&mut self, kind: Kind, (from, to): Stretch) -> Vec<Rc<Term>> {
        let mut readings = Vec::new();
        if from == to {
            return readings;
        } else if to == from + 1 {
            readings.extend(self.leaves(kind, from).into_iter().map(Rc::new));
        } else if self.is(from, "(") && self.is(to - 1, ")") && kind.shape == Shape::One {
            readings.extend(self.term(kind, (from + 1, to - 1)));
        }
        for production in self.grammar.productions(kind) {
            self.produce(production, kind, (from, to), &mut readings);
        }
        readings
    }

    fn leaves(&self, kind: Kind, index: usize) -> Vec<Term> {
        let Token { class, text, .. } = &self.tokens[index];
        let leaf = |head, cost| Term::new(kind, head, Vec::new(), cost);
        match class {
            Class::Variable(sort) if Kind::written(*sort, text) == kind => vec![leaf(Head::Variable(text.clone()), 0)],
            Class::Wildcard if Kind::written(kind.sort, text) == kind => vec![leaf(Head::Wildcard, 1)],
            Class::Sign | Class::Variable(_) | Class::Wildcard => Vec::new(),
            _ if text == "ε" => Vec::new(),
            _ => {
                let forms = self.grammar.symbols.iter().enumerate();
                let reading = forms.filter(|(_, form)| form.result == kind && form.literal == Some(*class));
                // A word that some form has is that form, before it is a name.
                let cost = if *class == Class::Word { 2 } else { 0 };
                let literal =
                    |form| Term { tokens: vec![(index, form)], ..leaf(Head::Literal(form, text.clone()), cost) };
                reading.map(|(form, _)| literal(form)).collect()
            }
        }
    }

    fn listings(&mut self, kind: Kind, (from, to): Stretch) -> Vec<Rc<Term>> {
        let made = |head, parts, cost| Rc::new(Term::new(kind, head, parts, cost));
        let (empty, single) = match kind.shape {
            Shape::Maybe => (Head::Absent, Head::Present),
            _ => (Head::Sequence, Head::Sequence),
        };
        if from == to || (to == from + 1 && self.is(from, "ε")) {
            return vec![made(empty, Vec::new(), u32::from(from == to))];
        }
        let mut readings = Vec::from_iter(self.remembered(kind, false, (from, to)));
        if let Some(member) = self.term(kind.with(Shape::One), (from, to)) {
            let cost = 1 + self.nesting(&member);
            readings.push(made(single, vec![member], cost));
        }
        if kind.shape == Shape::Maybe {
            return readings;
        } else if self.is(from, "⟨") && self.is(to - 1, "⟩") {
            readings.extend(self.term(kind, (from + 1, to - 1)));
        }
        let separator = self.grammar.sorts[kind.sort].separator.trim();
        for middle in from + 1..to {
            let is_separated = self.is(middle, ",") || self.is(middle, separator);
            let next = middle + usize::from(is_separated);
            if next == to || !(is_separated || separator.is_empty()) {
                continue;
            }
            let firsts =
                [self.term(kind.with(Shape::One), (from, middle)), self.remembered(kind, false, (from, middle))];
            for first in firsts.into_iter().flatten() {
                let Some(rest) = self.term(kind, (next, to)) else { continue };
                let (doubt, rest) =
                    (rest.doubt.clone(), if rest.head == Head::Sequence { rest.parts.clone() } else { vec![rest] });
                let cost = 1 + self.nesting(&first);
                let all = Term::new(kind, Head::Sequence, [vec![first], rest].concat(), cost);
                readings.push(Rc::new(Term { doubt: all.doubt.clone().or(doubt), ..all }));
            }
        }
        readings
    }

    /// The cost of a loose form that ends in a sequence, as a member of another. It keeps `a; b; c` flat.
    fn nesting(&self, member: &Term) -> u32 {
        let Head::Apply(symbol) = member.head else { return 0 };
        let ends_in_a_sequence = member.parts.last().is_some_and(|last| last.kind == member.kind.with(Shape::Many));
        u32::from(ends_in_a_sequence && self.grammar.symbols[symbol].heading.has(Flag::Loose))
    }

    /// Adds each reading of the stretch by this production.
    pub fn produce(&mut self, production: &Production, kind: Kind, stretch: Stretch, readings: &mut Vec<Rc<Term>>) {
        let mut rest = self.tokens[stretch.0..stretch.1].iter();
        let is_there = |item: &Item| !matches!(item, Item::Terminal(text) if !rest.any(|token| token.text == *text));
        if production.items.iter().all(is_there) {
            let mut ways = Vec::new();
            self.take(&production.items, stretch, Taken::default(), &mut ways);
            readings.extend(ways.into_iter().filter_map(|taken| self.build(production, kind, taken)).map(Rc::new));
        }
    }

    fn take(&mut self, items: &[Item], (from, to): Stretch, mut taken: Taken, ways: &mut Vec<Taken>) {
        let Some((item, rest)) = items.split_first() else { return ways.extend((from == to).then_some(taken)) };
        if let Item::Terminal(text) = item {
            if from < to && self.is(from, text) {
                taken.terminals.push(from);
                self.take(rest, (from + 1, to), taken, ways);
            }
            return;
        }
        for end in if rest.is_empty() { to } else { from }..=to {
            if matches!(rest.first(), Some(Item::Terminal(next)) if end == to || !self.is(end, next)) {
                continue;
            }
            let mut taken = taken.clone();
            match item {
                Item::Hole(kind, index) if let Some(part) = self.term(*kind, (from, end)) => {
                    taken.parts.push((*index, part))
                }
                Item::Binders if let Some(binders) = self.binders((from, end)) => taken.binders = binders,
                _ => continue,
            }
            self.take(rest, (end, to), taken, ways);
        }
    }

    pub fn binders(&self, (from, to): Stretch) -> Option<Binders> {
        let variable = |token: &Token| match token.class {
            Class::Variable(sort) if !token.text.ends_with(['*', '?']) => Some((token.text.clone(), sort)),
            _ => None,
        };
        let (members, position) = match &self.tokens[from..to] {
            [members @ .., at, position] if at.text == "at" => (members, Some(variable(position)?)),
            members => (members, None),
        };
        let members =
            members.split(|token| token.text == ",").map(|one| variable(one.first().filter(|_| one.len() == 1)?));
        let is_a_count = position.as_ref().is_none_or(|(_, sort)| self.grammar.count() == Some(Kind::one(*sort)));
        Some(Binders { members: members.collect::<Option<_>>()?, position }).filter(|_| is_a_count)
    }

    fn build(&self, production: &Production, kind: Kind, Taken { parts, terminals, binders }: Taken) -> Option<Term> {
        let applied = |number: usize, kind, cost| {
            let part =
                |(index, (_, kind)): (usize, &(String, Kind))| match parts.iter().find(|(hole, _)| *hole == index) {
                    Some((_, part)) => part.clone(),
                    None => Rc::new(Term::new(*kind, Head::Omitted, Vec::new(), 0)),
                };
            let filled = self.grammar.symbols[number].holes.iter().enumerate().map(part).collect();
            let tokens = terminals.iter().map(|token| (*token, number)).collect();
            Term { tokens, ..Term::new(kind, Head::Apply(number), filled, cost) }
        };
        let head = match (&production.head, production.frame) {
            (Head::Apply(number), None) if production.negated => {
                return Some(Term::new(kind, Head::Not, vec![Rc::new(applied(*number, kind, 0))], production.cost));
            }
            (Head::Apply(number), None) => {
                let term = applied(*number, kind, production.cost + self.strain(*number, production, &parts));
                // The members of a chain are no conversion, or `(a; b)` could as well be a tuple.
                let is_listed = term.parts.last().is_some_and(|last| last.head == Head::Sequence && last.cost > 0);
                let cost = term.cost - if is_listed { self.nesting(&term) } else { 0 };
                return Some(Term { cost, ..term });
            }
            (plug, Some(number)) => {
                let form = &self.grammar.symbols[number];
                let (_, inner) = parts.iter().find(|(hole, _)| *hole == form.holes.len())?;
                let parts = vec![Rc::new(applied(number, form.result, 0)), inner.clone()];
                return Some(Term::new(kind, plug.clone(), parts, production.cost));
            }
            (Head::Comprehension(_), _) => Head::Comprehension(binders),
            (Head::ForEach(_), _) => Head::ForEach(binders),
            (Head::ForSome(_), _) => Head::ForSome(binders),
            (head, _) => head.clone(),
        };
        let parts = Vec::from_iter(parts.into_iter().map(|(_, part)| part));
        // `¬` binds tightly, `∧` and `∨` group to the right, and a quantifier reaches as far as it can.
        let preference = match (&head, &parts[0].head) {
            (Head::Not, Head::And | Head::Or) | (Head::And, Head::And) | (Head::Or, Head::Or) => 1,
            (Head::And | Head::Or, Head::ForEach(_) | Head::ForSome(_)) => 1,
            _ => 0,
        };
        let term = Term::new(kind, head, parts, production.cost + preference);
        Some(if production.negated { Term::new(CONDITION, Head::Not, vec![Rc::new(term)], 0) } else { term })
    }

    /// The cost of a loose form at an open edge of this one.
    fn strain(&self, symbol: usize, production: &Production, parts: &[(usize, Rc<Term>)]) -> u32 {
        let is_loose = |symbol: usize| self.grammar.symbols[symbol].heading.has(Flag::Loose);
        let holds_loose = |edge: Option<&Item>| {
            let Some(Item::Hole(_, index)) = edge.filter(|_| production.items.len() > 1) else { return false };
            parts.iter().any(|(hole, part)| hole == index && matches!(part.head, Head::Apply(inner) if is_loose(inner)))
        };
        u32::from(holds_loose(production.items.first()) || (!is_loose(symbol) && holds_loose(production.items.last())))
    }

    /// Says how far the formula can be read, for one that cannot be read whole.
    pub fn failure(&mut self, expected: &str) -> String {
        let (mut from, mut pieces) = (0, String::new());
        while from < self.tokens.len() {
            let longest = (from + 1..=self.tokens.len()).rev().find_map(|to| {
                let readings = self.grammar.kinds().filter_map(|kind| self.remembered(kind, false, (from, to)));
                Some((to, readings.min_by_key(|reading| reading.cost)?.kind))
            });
            let (to, kind) = longest
                .map_or((from + 1, String::new()), |(to, kind)| (to, format!(" is {}", self.grammar.describe(kind))));
            pieces += &format!("\n  `{}`{kind}", self.quoted((from, to)));
            from = to;
        }
        format!("no declared notation reads this as {expected}. Its longest readable pieces are:{pieces}")
    }
}
