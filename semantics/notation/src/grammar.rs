//! The productions by which the formulas of one part are read: those declared, and those that every sort has.

use crate::heading::{self, Flag, Group, Heading, Holding, Part, Sort};
use crate::lexer::{self, Class, Token};
use crate::term::{CONDITION, CONTEXT, EFFECT, Head, Kind, Shape};
use std::collections::HashMap;

pub const HOLE: &str = "□";
const LITERALS: [(&str, Class); 3] = [("#number", Class::Number), ("#string", Class::String), ("#word", Class::Word)];

pub struct Grammar {
    pub part: Part,
    pub sorts: Vec<Sort>,
    pub symbols: Vec<Symbol>,
    pub groups: Vec<Group>,
    /// The parts whose checker or machine is declared.
    pub contexts: Vec<Part>,
    productions: HashMap<Kind, Vec<Production>>,
}

pub struct Symbol {
    pub heading: heading::Symbol,
    /// `CONDITION` for a judgement.
    pub result: Kind,
    /// In the order in which its templates first have them.
    pub holes: Vec<(String, Kind)>,
    pub literal: Option<Class>,
    /// One for each template.
    pub productions: Vec<Production>,
}

#[derive(Clone)]
pub struct Production {
    pub items: Vec<Item>,
    pub head: Head,
    /// The frame whose template this is, with the hole of a plug in place of `□`.
    pub frame: Option<usize>,
    pub negated: bool,
    pub cost: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Terminal(String),
    /// With the number of the part that it fills.
    Hole(Kind, usize),
    Binders,
}

impl Grammar {
    /// A declaration that cannot be read is left out. It is reported where it stands, by [`Grammar::read`].
    pub fn new(part: Part, headings: &[Heading]) -> Grammar {
        let built_in = |(name, root): (&str, &str)| {
            let roots = root.split_whitespace().map(str::to_owned).collect();
            Sort {
                name: name.into(),
                part: Part::Common,
                roots,
                holding: Holding::Copied,
                separator: ", ".into(),
                matched: None,
            }
        };
        let sorts = [("condition", "φ"), ("effect", ""), ("context", "Γ")].map(built_in).into();
        let (symbols, groups, contexts, productions) = Default::default();
        let mut grammar = Grammar { part, sorts, symbols, groups, contexts, productions };
        for heading in headings {
            match heading {
                Heading::Context(part) => grammar.contexts.push(*part),
                Heading::Sort(sort) if part.sees(sort.part) => grammar.sorts.push(sort.clone()),
                Heading::Group(group) => grammar.groups.push(group.clone()),
                _ => {}
            }
        }
        for heading in headings {
            if let Heading::Symbol(symbol) = heading
                && part.sees(symbol.part)
            {
                grammar.symbols.extend(grammar.read(symbol, grammar.symbols.len()));
            }
        }
        let all = [grammar.declared(), grammar.denied(), grammar.plugged(), grammar.built_in()].concat();
        all.into_iter().for_each(|(kind, production)| grammar.productions.entry(kind).or_default().push(production));
        grammar
    }

    pub fn productions(&self, kind: Kind) -> &[Production] {
        self.productions.get(&kind).map_or(&[], Vec::as_slice)
    }

    pub fn tokens(&self, text: &str) -> Vec<Token> {
        self.tokens_in(self.part, text)
    }

    pub fn tokens_in(&self, part: Part, text: &str) -> Vec<Token> {
        let has = |sort: &Sort, root: &str| part.sees(sort.part) && sort.roots.iter().any(|known| known == root);
        lexer::tokens(text, |root| self.sorts.iter().position(|sort| has(sort, root)))
    }

    pub fn sort_named(&self, name: &str) -> Option<usize> {
        self.sorts.iter().position(|sort| sort.name == name)
    }

    /// The sort of lengths and positions, if the language has one.
    pub fn count(&self) -> Option<Kind> {
        self.sort_named("count").map(Kind::one)
    }

    /// Every sort in every shape.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        let shapes = |sort| [Shape::One, Shape::Many, Shape::Maybe].map(|shape| Kind { sort, shape });
        [CONDITION, EFFECT, CONTEXT].into_iter().chain((CONTEXT.sort + 1..self.sorts.len()).flat_map(shapes))
    }

    pub fn describe(&self, kind: Kind) -> String {
        let mark = match kind.shape {
            Shape::One => "",
            Shape::Many => "*",
            Shape::Maybe => "?",
        };
        format!("{}{mark}", self.sorts[kind.sort].name)
    }

    /// Reads the templates of the symbol that has this number.
    pub fn read(&self, heading: &heading::Symbol, number: usize) -> Result<Symbol, String> {
        let result = match heading.result.trim_end_matches(['*', '?']) {
            "" => CONDITION,
            name => {
                Kind::written(self.sort_named(name).ok_or(format!("no sort `{name}` is seen here"))?, &heading.result)
            }
        };
        let literal = LITERALS.iter().find(|(template, _)| *template == heading.templates[0]).map(|(_, class)| *class);
        let (mut holes, mut productions) = (Vec::<(String, Kind)>::new(), Vec::new());
        for template in heading.templates.iter().filter(|_| literal.is_none()) {
            let mut items = Vec::new();
            for Token { class, text, .. } in self.tokens_in(heading.part, template) {
                let Class::Variable(sort) = class else {
                    items.push(Item::Terminal(text));
                    continue;
                };
                let hole = (text.clone(), Kind::written(sort, &text));
                holes.extend((!holes.contains(&hole)).then(|| hole.clone()));
                let item = Item::Hole(hole.1, holes.iter().position(|known| *known == hole).unwrap_or_default());
                if items.contains(&item) {
                    return Err(format!("`{text}` is a hole twice: give one a subscript"));
                }
                items.push(item);
            }
            let cost = u32::from(matches!(items[..], [Item::Hole(..)]));
            productions.push(Production { items, head: Head::Apply(number), frame: None, negated: false, cost });
        }
        for (index, (name, kind)) in holes.iter().enumerate().filter(|(_, (_, kind))| kind.shape != Shape::Maybe) {
            if productions.iter().any(|production| !production.items.contains(&Item::Hole(*kind, index))) {
                return Err(format!("only an optional hole can be left out of a template, and `{name}` is not one"));
            }
        }
        if let Some(name) = heading.gives.iter().find(|name| holes.iter().all(|(hole, _)| hole != *name)) {
            return Err(format!("it gives `{name}`, which is not one of its holes"));
        }
        if heading.has(Flag::Plug) && holes.len() != 2 {
            return Err("a plug has two holes: a frame, and what goes in it".into());
        }
        Ok(Symbol { heading: heading.clone(), result, holes, literal, productions })
    }

    fn declared(&self) -> Vec<(Kind, Production)> {
        let terms = self.symbols.iter().filter(|symbol| !symbol.heading.result.is_empty());
        terms
            .flat_map(|symbol| symbol.productions.iter().map(|production| (symbol.result, production.clone())))
            .collect()
    }

    /// Each condition that is declared with `∈`, with `∉` instead. The built-in one would misread a set.
    fn denied(&self) -> Vec<(Kind, Production)> {
        let deny = |(kind, mut production): (Kind, Production)| {
            *production.items.iter_mut().find(|item| **item == Item::Terminal("∈".into()))? =
                Item::Terminal("∉".into());
            (kind == CONDITION).then_some((kind, Production { negated: true, cost: 1, ..production }))
        };
        self.declared().into_iter().filter_map(deny).collect()
    }

    /// For each plug `F[t]`, each frame with `t` in its hole.
    fn plugged(&self) -> Vec<(Kind, Production)> {
        let mut all = Vec::new();
        for (number, plug) in self.symbols.iter().enumerate().filter(|(_, plug)| plug.heading.has(Flag::Plug)) {
            for (frame, form) in self.symbols.iter().enumerate().filter(|(_, form)| form.result == plug.holes[0].1) {
                for production in &form.productions {
                    let mut items = production.items.clone();
                    let Some(hole) = items.iter_mut().find(|item| **item == Item::Terminal(HOLE.into())) else {
                        continue;
                    };
                    *hole = Item::Hole(plug.holes[1].1, form.holes.len());
                    let (head, frame) = (Head::Apply(number), Some(frame));
                    all.push((plug.result, Production { items, head, frame, negated: false, cost: 1 }));
                }
            }
        }
        all
    }

    fn built_in(&self) -> Vec<(Kind, Production)> {
        let mut all = Vec::new();
        // In these templates, `#` is the next of the kinds, and `@` stands for binders.
        let mut add = |result: Kind, head: Head, template: &str, kinds: &[Kind]| {
            let mut kinds = kinds.iter().enumerate();
            let item = |word: &str| match word {
                "#" if let Some((index, kind)) = kinds.next() => Item::Hole(*kind, index),
                "@" => Item::Binders,
                _ => Item::Terminal(word.to_owned()),
            };
            let (items, negated) = (template.split(' ').map(item).collect(), template.contains(['≠', '∉']));
            all.push((result, Production { items, head, frame: None, negated, cost: 1 }));
        };
        let binders = Default::default;
        add(CONDITION, Head::Not, "¬ #", &[CONDITION]);
        add(CONDITION, Head::And, "# ∧ #", &[CONDITION; 2]);
        add(CONDITION, Head::Or, "# ∨ #", &[CONDITION; 2]);
        add(CONDITION, Head::ForEach(binders()), "for each @ : #", &[CONDITION]);
        add(CONDITION, Head::ForSome(binders()), "for some @ : #", &[CONDITION]);
        add(EFFECT, Head::ForEach(binders()), "for each @ : #", &[EFFECT]);
        add(CONDITION, Head::Equal, "# = #", &[CONTEXT; 2]);
        for kind in self.kinds().filter(|kind| kind.sort > CONTEXT.sort) {
            ["# = #", "# ≠ #"].iter().for_each(|template| add(CONDITION, Head::Equal, template, &[kind; 2]));
            let (Shape::One, many) = (kind.shape, kind.with(Shape::Many)) else { continue };
            for sign in ["∈", "∉"] {
                add(CONDITION, Head::Member, &format!("# {sign} #"), &[kind, many]);
                add(CONDITION, Head::Among, &format!("# {sign} {{ # }}"), &[kind, many]);
            }
            for (sign, rust) in [("<", "<"), ("≤", "<="), (">", ">"), ("≥", ">=")] {
                add(CONDITION, Head::Compare(rust), &format!("# {sign} #"), &[kind; 2]);
            }
            add(many, Head::Comprehension(binders()), "⟨ # for each @ ⟩", &[kind]);
            add(many, Head::Comprehension(binders()), "⟨ # for each @ if # ⟩", &[kind, CONDITION]);
            if let Some(count) = self.count() {
                add(count, Head::Length, "| # |", &[many]);
                add(kind, Head::Nth, "# [ # ]", &[many, count]);
            }
        }
        all
    }
}

impl Symbol {
    pub fn gives(&self, hole: usize) -> bool {
        self.heading.gives.contains(&self.holes[hole].0)
    }

    /// The holes that Rust is passed a value for.
    pub fn parameters(&self) -> Vec<usize> {
        let passed = |hole: &usize| !self.gives(*hole) && self.holes[*hole].1 != CONTEXT;
        // The vocabulary's plug pushes its frame before what goes in it is evaluated.
        let is_pushed = self.heading.has(Flag::Plug) && self.heading.touches_context();
        (0..if is_pushed { 1 } else { self.holes.len() }).filter(passed).collect()
    }

    /// The holes that Rust gets a value back for.
    pub fn outputs(&self) -> Vec<usize> {
        (0..self.holes.len()).filter(|hole| self.gives(*hole) && self.holes[*hole].1 != CONTEXT).collect()
    }

    pub fn context(&self, given: bool) -> Option<usize> {
        (0..self.holes.len()).find(|hole| self.holes[*hole].1 == CONTEXT && self.gives(*hole) == given)
    }

    /// The hole that Rust calls this.
    pub fn hole_called(&self, name: &str) -> Option<usize> {
        self.holes.iter().position(|(hole, _)| lexer::rust_name(hole) == name)
    }
}
