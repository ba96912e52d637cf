//! A shape: a pattern over typing derivations, by which a trigger says how the parts of a program stand to each other.

mod phrase;
mod typing;

pub(crate) use typing::Typing;

use crate::ids;
use anyhow::{Result, bail, ensure};
use phrase::{Effort, Filling, Phrase, tokens};
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};
use std::cell::Cell;
use stepwright_kernel::{Language, Rule, RuleKind, Span};

/// The tokens and judgements that the search for one shape may look at. It then gives the places found so far.
const EFFORT: usize = 5_000_000;

/// One judgement, and what must be under, over and beside it.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Shape {
    /// Its rule has one of these ids, or is under one that ends in a dot.
    #[serde(deserialize_with = "one_or_more")]
    rule: Vec<String>,
    /// Its source is one of these, if there are any.
    #[serde(default, deserialize_with = "one_or_more")]
    source: Vec<Phrase>,
    /// So is its conclusion.
    #[serde(default, deserialize_with = "one_or_more")]
    concludes: Vec<Phrase>,
    /// It lies in this operand of the source of the shape that it is a part of.
    #[serde(rename = "in")]
    operand: Option<String>,
    #[serde(default, deserialize_with = "one_or_more")]
    has: Vec<Shape>,
    #[serde(default, deserialize_with = "one_or_more")]
    inside: Vec<Shape>,
    #[serde(default, deserialize_with = "one_or_more")]
    elsewhere: Vec<Shape>,
    #[serde(default, deserialize_with = "one_or_more")]
    lacks: Vec<Shape>,
    #[serde(default, deserialize_with = "one_or_more")]
    outside: Vec<Shape>,
    #[serde(default, deserialize_with = "one_or_more")]
    nowhere: Vec<Shape>,
}

/// Where one judgement is, seen from another.
#[derive(Clone, Copy)]
enum Relation {
    Under,
    Over,
    Other,
}

fn one_or_more<'de, D: Deserializer<'de>, T: DeserializeOwned>(written: D) -> Result<Vec<T>, D::Error> {
    let items = match toml::Value::deserialize(written)? {
        toml::Value::Array(items) => items,
        item => vec![item],
    };
    items.into_iter().map(|item| item.try_into().map_err(D::Error::custom)).collect()
}

impl Shape {
    fn required(&self) -> impl Iterator<Item = (Relation, &Shape)> {
        related([&self.has, &self.inside, &self.elsewhere])
    }

    fn forbidden(&self) -> impl Iterator<Item = (Relation, &Shape)> {
        related([&self.lacks, &self.outside, &self.nowhere])
    }

    /// Refuses what could never be found. `whole` is the shape that this one is a part of.
    pub(super) fn validate(&self, language: &dyn Language, whole: Option<&Shape>) -> Result<()> {
        ensure!(!self.rule.is_empty(), "a shape needs a `rule`");
        let typing_rules = || language.rules().iter().filter(|rule| rule.kind == RuleKind::Static);
        if let Some(unknown) = self.rule.iter().find(|id| !typing_rules().any(|rule| stands_for(id, rule))) {
            bail!(
                "a shape names `{unknown}`, which is neither a typing rule nor a prefix of one with a dot at its end"
            );
        }
        if let Some(name) = &self.operand {
            let sources = whole.map_or(&[][..], |whole| &whole.source);
            let is_there = !sources.is_empty() && sources.iter().all(|source| source.has_operand(name));
            ensure!(is_there, "`in = \"{name}\"` needs `${name}...` in each `source` of the shape around it");
        }
        self.required().chain(self.forbidden()).try_for_each(|(_, part)| part.validate(language, Some(self)))
    }

    /// Whether a program could have the shape, to go by the prefixes under which it `fires` a rule.
    pub(crate) fn is_possible(&self, fires: &dyn Fn(&str) -> bool) -> bool {
        self.rule.iter().any(|prefix| fires(prefix)) && self.required().all(|(_, part)| part.is_possible(fires))
    }

    /// The source of each judgement that has the shape.
    pub(crate) fn places(&self, typing: &Typing) -> Vec<Span> {
        let search = Search { typing, effort: Effort(Cell::new(EFFORT)) };
        let mut nodes = search.candidates(self, 0..typing.nodes.len());
        // A search that ran out may have overlooked what the shape forbids.
        nodes.retain(|node| !search.ways(self, *node, Vec::new()).is_empty() && search.effort.spend(0));
        nodes.into_iter().map(|node| typing.nodes[node].span).collect()
    }
}

fn stands_for(id: &str, rule: &Rule) -> bool {
    if id.ends_with('.') { ids::covers(id, rule) } else { ids::names(id, rule) }
}

fn related(parts: [&Vec<Shape>; 3]) -> impl Iterator<Item = (Relation, &Shape)> {
    let lists = [Relation::Under, Relation::Over, Relation::Other].into_iter().zip(parts);
    lists.flat_map(|(relation, parts)| parts.iter().map(move |part| (relation, part)))
}

struct Search<'a> {
    typing: &'a Typing,
    effort: Effort,
}

impl<'a> Search<'a> {
    fn candidates(&self, shape: &Shape, range: std::ops::Range<usize>) -> Vec<usize> {
        let nodes = self.typing.nodes_of(|rule| shape.rule.iter().any(|id| stands_for(id, rule)), range);
        if self.effort.spend(nodes.len() + 1) { nodes } else { Vec::new() }
    }

    /// Each way to go on from a filling in which a judgement has a shape.
    fn ways(&self, shape: &'a Shape, node: usize, filling: Filling<'a>) -> Vec<Filling<'a>> {
        let judgement = &self.typing.nodes[node];
        let (span, program) = (judgement.span, &self.typing.program);
        let mut ways = self.read(&shape.source, program.text(span), span.start as usize, vec![filling]);
        ways = self.read(&shape.concludes, &judgement.conclusion, 0, ways);
        for (relation, part) in shape.required() {
            ways = ways.iter().flat_map(|way| self.ways_of_part(relation, part, node, way)).collect();
            ways.dedup();
        }
        for (relation, part) in shape.forbidden() {
            ways.retain(|way| self.ways_of_part(relation, part, node, way).is_empty());
        }
        ways
    }

    fn read(&self, phrases: &'a [Phrase], text: &'a str, offset: usize, ways: Vec<Filling<'a>>) -> Vec<Filling<'a>> {
        if phrases.is_empty() || ways.is_empty() {
            return ways;
        }
        let tokens = if self.effort.spend(text.len() / 4) { tokens(text, offset) } else { Vec::new() };
        let pairs = ways.iter().flat_map(|way| phrases.iter().map(move |phrase| (way, phrase)));
        pairs.flat_map(|(way, phrase)| phrase.fill(&tokens, way, &self.effort)).collect()
    }

    fn ways_of_part(&self, relation: Relation, part: &'a Shape, node: usize, way: &Filling<'a>) -> Vec<Filling<'a>> {
        let nodes = &self.typing.nodes;
        let mut others = match relation {
            Relation::Under => self.candidates(part, node + 1..nodes[node].end),
            Relation::Over | Relation::Other => self.candidates(part, self.typing.tree_of(node)),
        };
        others.retain(|other| match relation {
            Relation::Over => *other < node && node < nodes[*other].end,
            _ => *other != node,
        });
        if let Some(operand) = way.iter().find(|filled| Some(filled.name) == part.operand.as_deref()) {
            others.retain(|other| {
                let span = nodes[*other].span;
                let is_within = operand.bytes.start <= span.start as usize && span.end as usize <= operand.bytes.end;
                is_within && span.file == nodes[node].span.file
            });
        }
        others.into_iter().flat_map(|other| self.ways(part, other, way.clone())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::messages::Request;

    const CONTRACT: &str = "archetype example
        variable m : map<nat, nat> = []
        variable n : nat = 0
        function next() : nat { n += 1; return n }
        function one() : nat { return 1 }
        entry exec() { m.put(next(), 2); m.put(3, next()); if n = 0 then m.put(4, one()) }";

    fn places(shape: &str) -> Vec<&'static str> {
        let shape: Shape = toml::from_str(shape).unwrap();
        shape.validate(&stepwright_archetype::Archetype, None).unwrap();
        let places = shape.places(&Typing::of(&Request::check("archetype", CONTRACT)));
        places.into_iter().map(|span| &CONTRACT[span.range()]).collect()
    }

    #[test]
    fn a_part_is_sought_in_one_operand() {
        let put = "rule = 'container.instruction'\nsource = '$_.put($key..., $value...)'\n";
        let call = |key, operand| format!("{put}{key} = {{ rule = 'function.call.type', in = '{operand}' }}");
        assert_eq!(places(&call("has", "key")), ["m.put(next(), 2)"]);
        assert_eq!(places(&call("has", "value")), ["m.put(3, next())", "m.put(4, one())"]);
        assert_eq!(places(&call("lacks", "value")), ["m.put(next(), 2)"]);
    }

    #[test]
    fn a_name_ties_a_call_to_its_function() {
        let body = "{ rule = 'function.body', source = '$f', has = { rule = 'assignment.compound' } }";
        let calls = |key| places(&format!("rule = 'expression.call'\nsource = '$f()'\n{key} = {body}"));
        assert_eq!((calls("elsewhere"), calls("nowhere")), (vec!["next()", "next()"], vec!["one()"]));
    }

    #[test]
    fn what_is_around_a_judgement_and_its_conclusion_tell_it_apart() {
        let puts = |key| places(&format!("rule = 'container.instruction'\n{key} = {{ rule = 'control.if.type' }}"));
        assert_eq!((puts("inside"), puts("outside").len()), (vec!["m.put(4, one())"], 2));
        assert_eq!(places("rule = 'name.storage'\nconcludes = '... : map<...>'"), ["m", "m", "m"]);
    }
}
