//! Computations of a given type.
//!
//! They keep away from what the manual leaves open, such as the rounding of a negative quotient or the spelling of a
//! float, so that a disagreement with an implementation means something. A name is always in `var` and a word in
//! `string`, since what a bare word is depends on its place.

use super::expand::prefix;
use super::{Generator, Production};
use crate::statics::{Kind, Type};

/// A conditional passes through a pair, as in most other places it crashes Tonkadur.
const ANY: &[Production] = &[
    (2, "conditionals.if", "(car (cons (if_else {bool} {T} {T}) 0))"),
    (1, "conditionals.cond.last", "(car (cons (cond ({bool} {T}) ({bool} {T})) 0))"),
    (1, "conditionals.switch", "(car (cons (switch {int} ({small} {T}) ({int} {T}) {T}) 0))"),
    (1, "variables.let", "(let (({a} {Y}){bind a Y} ({b} {Z}){bind b Z}) {T})"),
    (1, "cons.half", "(car (cons {T} {Y}))"),
    (1, "cons.half", "(cdr (cons {Y} {T}))"),
    (1, "lambdas.eval", "(eval {lambda T Y} {Y})"),
    (1, "lambdas.partial", "(eval (partial {lambda T Y Z} {Y}) {Z})"),
];

const SIMPLE: &[Production] = &[
    (1, "cons.half", "(car {cons T Y})"),
    (2, "collections.access", "({kind}:access 0 {filled collection T})"),
    (1, "traversals.fold", "({kind}:fold_{side} {lambda T T Y} {T} {collection Y})"),
    (1, "types.cast.same", "(cast {type T} {T})"),
];

const NUMBERS: &[Production] = &[
    (3, "maths.add", "(+ {T} {T})"),
    (1, "maths.add", "(+ {T} {T} {T})"),
    (2, "maths.subtract", "(- {T} {T})"),
    (1, "maths.subtract", "(- {T} {T} {T})"),
    (1, "maths.min", "(min {T} {T} {T})"),
    (1, "maths.max", "(max {T} {T})"),
    (1, "maths.clamp", "(clamp {T} {T} {T})"),
    (1, "maths.abs", "(abs {T})"),
];

const INTS: &[Production] = &[
    (2, "conditionals.if", "(+ (if_else {bool} {int} {int}) {int})"),
    (2, "maths.multiply", "(* (clamp -999 {int} 999) {index})"),
    (1, "maths.divide.int", "(/ (abs {int}) {positive})"),
    (1, "maths.modulo", "(% (abs {int}) {positive})"),
    (1, "maths.power.int", "(^ {index} {small})"),
    (1, "maths.random", "(let (({a} {int})) (rand {a} {a}))"),
    (1, "types.cast.to_int", "(cast int {float})"),
    (1, "types.cast.from_string", "(cast int (cast string {int}))"),
    (1, "collections.size", "({kind}:size {collection Y})"),
    (1, "collections.count", "({kind}:count {Y} {collection Y})"),
    (1, "collections.shuffle", "(list:count {Y} (list:shuffle {filled list Y}))"),
    (1, "structures.field", "(struct:field x {spot})"),
    (1, "addresses.at", "(at {ptr int})"),
];

const FLOATS: &[Production] = &[
    (1, "maths.multiply", "(* (clamp -99.0 {float} 99.0) -1.5)"),
    (1, "maths.divide.float", "(/ {float} 4.0)"),
    (1, "maths.power.float", "(^ (clamp -9.0 {float} 9.0) 2.0)"),
    (1, "types.cast.to_float", "(cast float (clamp -999 {int} 999))"),
];

const BOOLS: &[Production] = &[
    (2, "bools.and", "(and {bool} {bool} {bool})"),
    (2, "bools.or", "(or {bool} {bool})"),
    (1, "bools.implies", "(implies {bool} {bool})"),
    (1, "bools.not", "(not {bool})"),
    (1, "bools.one_in", "(one_in {bool} {bool} {bool})"),
    (3, "bools.equal", "(= {Y} {Y})"),
    (1, "bools.equal", "(= {Y} {Y} {Y})"),
    (1, "bools.equal", "(= {collection Y} {collection Y})"),
    (2, "bools.less", "(< {Y} {Y})"),
    (2, "bools.at_most", "(=< {Y} {Y})"),
    (2, "bools.greater", "(> {Y} {Y})"),
    (1, "collections.is_member", "({kind}:is_member {Y} {collection Y})"),
    (1, "collections.is_empty", "({kind}:is_empty {collection Y})"),
    (1, "types.cast.from_string", "(cast bool (cast string {bool}))"),
];

const STRINGS: &[Production] =
    &[(2, "types.cast.to_string", "(cast string {int})"), (1, "structures.field", "(struct:field tag {spot})")];

const TEXTS: &[Production] = &[
    (6, "text.paragraph", "(text {word} {int}, {string}{bool})"),
    (2, "text.paragraph", "(text {text}(newline){text})"),
    (3, "text.join", "(join_text {list text} (text /))"),
    (3, "text.effect", "(text_effect (tint {int}) {text} (var anchor))"),
];

const COLLECTIONS: &[Production] = &[
    (6, "collections.add", "({prefix}:add {E} {E} {T})"),
    (2, "collections.add_all", "({prefix}:add_all {few E} {T})"),
    (1, "traversals.filter", "({prefix}:filter {lambda bool E} {T})"),
    (1, "traversals.filter", "({prefix}:indexed_filter {lambda bool int E} {T})"),
    (1, "traversals.merge", "({prefix}:merge {lambda E Y Z} {either Y} {either Z})"),
    (1, "traversals.merge", "({prefix}:indexed_merge {lambda E int Y Z} {either Y} {either Z})"),
    // Tonkadur checks both defaults against the first collection, so the two have members of one type.
    (1, "traversals.safe_merge", "({prefix}:safe_merge {lambda E Y Y} {either Y} {Y} {either Y} {Y})"),
    (1, "traversals.safe_merge", "({prefix}:indexed_safe_merge {lambda E int Y int Y} {list Y} {Y} {list Y} {Y})"),
];

const SETS: &[Production] = &[(2, "collections.remove", "(set:remove {E} {T})")];

const LISTS: &[Production] = &[
    (2, "collections.add_at", "(list:add_at {index} {E} {T})"),
    (2, "collections.push", "(list:push_{side} {E} {T})"),
    (1, "collections.reverse", "(list:reverse {T})"),
    (2, "traversals.gather", "(list:map {lambda E Y} {list Y})"),
    (1, "traversals.gather", "(list:indexed_map {lambda E int Y} {list Y})"),
];

const INT_LISTS: &[Production] = &[
    (4, "collections.range", "(list:range {index} {small} {positive})"),
    (1, "collections.range", "(list:range {small} {index} -{positive})"),
    (1, "traversals.gather", "(set:map {lambda int Y} {set Y})"),
    (1, "structures.field", "(struct:field trail {spot})"),
];

const STRUCTURES: &[Production] =
    &[(6, "structures.set_fields", "(struct:set_fields {spot} (tag {string}) (x {int}))")];

impl Generator<'_> {
    pub(super) fn computation(&mut self, ty: &Type) -> String {
        let tables: &[&[Production]] = match ty {
            Type::Int => &[ANY, SIMPLE, NUMBERS, INTS],
            Type::Float => &[ANY, SIMPLE, NUMBERS, FLOATS],
            Type::Bool => &[ANY, SIMPLE, BOOLS],
            Type::String => &[ANY, SIMPLE, STRINGS],
            Type::Text => &[ANY, TEXTS],
            Type::Collection(Kind::List, element) if **element == Type::Int => &[ANY, COLLECTIONS, LISTS, INT_LISTS],
            Type::Collection(Kind::List, _) => &[ANY, COLLECTIONS, LISTS],
            Type::Collection(Kind::Set, _) => &[ANY, COLLECTIONS, SETS],
            Type::Structure(_) => &[ANY, STRUCTURES],
            _ => &[],
        };
        let template = if self.room > 0 && self.dice.chance(25 + 20 * self.room) { self.choose(tables) } else { None };
        let Some(template) = template else { return self.leaf(ty) };
        self.room -= 1;
        let text = self.expand(template, ty);
        self.room += 1;
        text
    }

    fn leaf(&mut self, ty: &Type) -> String {
        let names: Vec<&str> = self.variables.iter().filter(|v| v.ty == *ty).map(|v| v.name.as_str()).collect();
        if !names.is_empty() && self.dice.chance(60) {
            // The later of two draws favours the newest names, such as a lambda's parameters.
            return format!("(var {})", names[self.dice.below(names.len()).max(self.dice.below(names.len()))]);
        }
        match ty {
            Type::Int if self.dice.chance(3) => self.one_of(&["2147483647", "-2147483648", "65536"]).to_owned(),
            Type::Int => self.one_of(&["0", "1", "1", "2", "3", "5", "-1", "-4", "10"]).to_owned(),
            Type::Float => self.one_of(&["0.0", "0.5", "1.0", "-1.0", "2.25", "-7.75"]).to_owned(),
            Type::Bool => self.one_of(&["(true)", "(false)"]).to_owned(),
            Type::String => format!("(string {})", self.word()),
            Type::Text => format!("(text {})", self.word()),
            Type::Pointer(_) => "(ptr anchor)".to_owned(),
            Type::Cons(halves) => format!("(cons {} {})", self.leaf(&halves[0]), self.leaf(&halves[1])),
            Type::Collection(kind, element) if self.dice.chance(85) => {
                let members = self.some(1, 4, |g| g.leaf(element)).join(" ");
                format!("({}:add {members} (default {ty}))", prefix(*kind))
            }
            Type::Lambda(result, types) => {
                let (parameters, body) = self.in_context(types, |g| g.computation(result));
                format!("(lambda ({parameters}) {body})")
            }
            _ => format!("(default {ty})"),
        }
    }
}
