//! Instructions, and the displays that bring their effects to the output.

use super::{Generator, Production, Variable};
use crate::statics::{Kind, Type};
use serde_json::{Value as Json, json};
use std::rc::Rc;

const PLAIN: &[Production] = &[
    (3, "instructions.display", "( (text {text}) )"),
    (2, "instructions.assert", "(assert! {bool} {text})"),
    (
        1,
        "addresses.allocate",
        "(local (ptr {type Y}) {a}) (allocate! {a}) (set! (at {a}) {Y}) {show a ptr Y} (free! {a})",
    ),
    (1, "types.alias", "(local #gems {a}) (set! {a} (cast #gems {int})) {show a int}"),
];

const NESTING: &[Production] = &[
    (2, "conditionals.if", "(if {bool} {block})"),
    (2, "conditionals.if.else", "(if_else {bool} {block} {block})"),
    (1, "conditionals.cond", "(cond ({bool} {block}) ({bool} {block}))"),
    (1, "conditionals.switch", "(switch {Y} ({Y} {block}) ({Y} {block}) {block})"),
    (1, "loops.while", "(local int {a}) (while (and (< {a} {small}) {bool}) (increment! {a}) {loop})"),
    (1, "loops.do_while", "(local int {a}) (do_while (< {a} {small}) (increment! {a}) {loop})"),
    (1, "loops.for", "(local int {a}) (for (set! {a} {small}) (> {a} 0) (decrement! {a}) {loop}) {show a int}"),
    (2, "loops.for_each", "(for_each (list:sublist 0 3 {collection Y}) {a}{bind a Y} {show a Y} {loop})"),
    (1, "variables.name.local", "(if (true) ( (local int anchor) (decrement! anchor) ( (var anchor) ) ))"),
];

const IN_LOOPS: &[Production] = &[(4, "loops.break", "(if {bool} (break!))")];
const IN_SEQUENCES: &[Production] = &[(2, "sequences.done", "(if {bool} (done!))")];
const CALLS: &[Production] = &[(5, "sequences.visit", "(visit! {call})")];
const JUMPS: &[Production] = &[(3, "sequences.jump", "(if {bool} (jump_to! {call}))")];

const ON_ANY: &[Production] = &[
    (5, "variables.set", "(set! {place} {T})"),
    (1, "addresses.ptr", "(local (ptr {type T}) {a}) (set! {a} (ptr {place})) (set! (at {a}) {T})"),
];

const ON_INTS: &[Production] = &[
    (1, "variables.increment", "(increment! {place})"),
    (1, "variables.increment", "(decrement! {place})"),
    (2, "notations.shorthand", "(set! {place} (+ {place} {int}))"),
];

const ON_POINTERS: &[Production] =
    &[(3, "addresses.allocate", "(allocate! {place})"), (5, "addresses.store", "(set! (at {place}) {int})")];

const ON_STRUCTURES: &[Production] = &[
    (3, "addresses.field", "(set! {place}.x {int})"),
    (3, "addresses.field", "(list:add! {int} {place}.trail)"),
    (3, "structures.set_fields", "(struct:set_fields! {place} (trail {list int}))"),
];

const ON_COLLECTIONS: &[Production] = &[
    (3, "collections.add", "({prefix}:add! {E} {E} {place})"),
    (1, "collections.add_all", "({prefix}:add_all! (list:sublist 0 4 {collection E}) {place})"),
    (1, "collections.remove", "({prefix}:remove! {E} {place})"),
    (1, "collections.remove_each", "({prefix}:remove_each! {E} {place})"),
    (1, "collections.remove_at", "(if (> ({prefix}:size {place}) 1) ({prefix}:remove_at! 1 {place}))"),
    (1, "collections.clear", "({prefix}:clear! {place})"),
    (1, "collections.sublist", "({prefix}:sublist! {index} {index} {place})"),
    (1, "traversals.filter", "({prefix}:filter! {lambda bool E} {place})"),
    (1, "traversals.filter", "({prefix}:indexed_filter! {lambda bool int E} {place})"),
    (1, "updates.partition", "(local {type T} {a}) ({prefix}:partition! {lambda bool E} {place} {a}) {show a T}"),
    (
        2,
        "updates.pop",
        "(local {type E} {a}) (if (> (list:size {place}) 0) ({prefix}:pop_{side}! {place} {a})) {show a E}",
    ),
];

const ON_LISTS: &[Production] = &[
    (2, "collections.add_at", "(list:add_at! {index} {E} {place})"),
    (2, "collections.push", "(list:push_{side}! {E} {place})"),
    (1, "collections.reverse", "(list:reverse! {place})"),
    (2, "addresses.member", "(if (> (list:size {place}) 0) (set! {place}.0 {E}))"),
];

/// A template, and answers that fit it, as JSON.
type Interaction = (&'static str, &'static [&'static str]);

/// Each stands at the top level, so that it runs once and takes the answer written for it.
const INTERACTIONS: &[(usize, &str, Interaction)] = &[
    (3, "choices.choice.answer", (CHOICE, &["0", "1"])),
    (2, "choices.option.offer", (CHOICE_OF_MEMBERS, &["0", "1", "2"])),
    (1, "choices.prompt.number", ("(local int {a}) (prompt_integer! {a} -1 5 {text}) {show a int}", &["-1", "2", "5"])),
    (
        1,
        "choices.prompt.number",
        ("(local float {a}) (prompt_float! {a} 0.0 1.5 {text}) {show a float}", &["0.0", "1.5"]),
    ),
    (
        1,
        "choices.prompt.string",
        ("(local string {a}) (prompt_string! {a} 1 3 {text}) {show a string}", &["\"a\"", "\"a b\""]),
    ),
    (1, "choices.prompt.command", (COMMAND, &["\"go\"", "\"take the key\""])),
];

const CHOICE: &str =
    "(player_choice! (option {text} {block}) (if {bool} (option {text} {block})) (option {text} {block}))";
const CHOICE_OF_MEMBERS: &str =
    "(player_choice! (for_each (list:range 4 6 1) {a} (option {text} {show a int} {block})))";
const COMMAND: &str = "(local (list string) {a}) (prompt_command! {a} 0 12 {text}) {show a list string}";

/// Last instructions that stop the narrative. They come after all else is displayed, so that nothing is lost.
const ENDINGS: &[Production] = &[
    (4, "instructions.end", "(end!) ( Never. )"),
    (2, "sequences.done", "(done!) ( Never. )"),
    (2, "maths.divide.zero", "( (text (/ {int} 0)) )"),
    (2, "collections.access.out_of_range", "( (text (list:access -1 {list int})) )"),
    (1, "addresses.member.out_of_range", "(local (list int) {a}) (set! {a}.0 {int})"),
    (1, "collections.pop.empty", "( (text (car (list:pop_{side} (default (list int))))) )"),
    (1, "types.cast.unreadable", "( (text (cast int {word})) )"),
    (1, "choices.choice.waiting", "(player_choice! (option {text}))"),
    (1, "choices.prompt.waiting", "(prompt_integer! anchor 0 1 {text})"),
    (1, "choices.choice.refused", "(player_choice! (option {text})) ;; answer 1"),
    (1, "choices.prompt.refused", "(prompt_integer! anchor 0 1 {text}) ;; answer 2"),
    (1, "variables.external.missing", "(external int {a})"),
    (1, "variables.external.mistyped", "(external bool stranger)"),
    (1, "choices.choice.empty", "(player_choice! (if (false) (option {text})))"),
    (1, "variables.lifetime", "( (text (at (eval (lambda ((int {a})) (ptr {a})) {int}))) )"),
    (1, "addresses.freed", "(local (ptr int) {a}) (allocate! {a}) (free! {a}) {show a ptr int}"),
    (1, "addresses.release.foreign", "(free! (ptr anchor))"),
    (1, "addresses.part.unreachable", "(local (ptr #spot) {a}) (set! {a}.x {int})"),
    (1, "addresses.store.set_member", "(local (set int) {a}) (set:add! {int} {a}) (set! {a}.0 {int})"),
    (
        1,
        "addresses.stale",
        "(local (list int) {a}) (local (ptr int) {b}) (list:add! 1 {a}) \
            (set! {b} (ptr {a}.0)) (clear! {a}) {show b ptr int}",
    ),
    (1, "bools.order.unspecified", "(local int {a}) ( (text (< (ptr {a}) (ptr anchor))) )"),
    (1, "maths.power.negative", "( (text (^ {int} -1)) )"),
    (1, "maths.random.empty", "( (text (rand 1 0)) )"),
    (1, "collections.range.step", "( (text (list:size (list:range 0 1 0))) )"),
    (1, "collections.remove_at.out_of_range", "( (text (list:size (list:remove_at -1 {list Y}))) )"),
    (1, "text.paragraph.unspellable", "( (text {list Y}) )"),
    (1, "lambdas.unset", "( (text (eval (default (lambda int ())))) )"),
    (1, "sequences.unset", "(visit! (default (sequence ())))"),
];

impl Generator<'_> {
    pub(super) fn instruction(&mut self) -> String {
        match &mut self.fault {
            Some((0, fault)) => {
                let fault = *fault;
                self.fault = None;
                return self.expand(fault, &Type::Nothing);
            }
            Some((before, _)) => *before -= 1,
            None => {}
        }
        match self.dice.below(10) {
            0..2 => self.declaration(false),
            2..6 => self.change(),
            _ => {
                let calls = !self.sequences.is_empty();
                let tables = [
                    (true, PLAIN),
                    (self.levels > 0, NESTING),
                    (self.in_loop, IN_LOOPS),
                    (self.in_sequence, IN_SEQUENCES),
                    (calls, CALLS),
                    (calls && self.in_sequence, JUMPS),
                ];
                let allowed: Vec<_> =
                    tables.into_iter().filter_map(|(allowed, table)| allowed.then_some(table)).collect();
                let template = self.choose(&allowed).unwrap_or("()");
                self.expand(template, &Type::Nothing)
            }
        }
    }

    /// A list of instructions in a level of its own, which shows its locals before they end.
    pub(super) fn block(&mut self) -> String {
        let (in_scope, levels) = (self.variables.len(), self.levels);
        self.levels = levels.saturating_sub(1);
        let mut instructions = self.some(1, 2, Self::instruction);
        instructions.extend(self.variables.split_off(in_scope).iter().map(|local| self.reveal(local)));
        self.levels = levels;
        format!("( {} )", instructions.join(" "))
    }

    pub(super) fn loop_body(&mut self) -> String {
        let outer = std::mem::replace(&mut self.in_loop, true);
        let body = self.block();
        self.in_loop = outer;
        body
    }

    /// An earlier sequence, by name or as a value, and its arguments.
    pub(super) fn call(&mut self) -> String {
        let (name, types) = self.one_of(&self.sequences.clone());
        let callee = if self.dice.chance(25) { format!("(sequence {name})") } else { name };
        types.iter().fold(callee, |call, ty| call + " " + &self.computation(ty))
    }

    /// Only a local holds a lambda, so that no lambda sees one.
    pub(super) fn declaration(&mut self, global: bool) -> String {
        let holds_lambda = !global && self.dice.chance(10);
        let ty = if holds_lambda { Type::Lambda(Rc::new(Type::Int), [Type::Int].into()) } else { self.data_type() };
        let value = self.computation(&ty);
        let name = self.declare(&ty, global);
        format!("({} {ty} {name}) (set! {name} {value})", if global { "global" } else { "local" })
    }

    fn change(&mut self) -> String {
        let variable = self.one_of(&self.variables.clone());
        let tables: &[&[Production]] = match &variable.ty {
            Type::Int => &[ON_ANY, ON_INTS],
            Type::Pointer(_) => &[ON_ANY, ON_POINTERS],
            Type::Structure(_) => &[ON_ANY, ON_STRUCTURES],
            Type::Collection(Kind::List, _) => &[ON_ANY, ON_COLLECTIONS, ON_LISTS],
            Type::Collection(Kind::Set, _) => &[ON_ANY, ON_COLLECTIONS],
            _ => &[ON_ANY],
        };
        let template = self.choose(tables).unwrap_or("()");
        self.expand_at(template, &variable.ty, &variable.name) + " " + &self.reveal(&variable)
    }

    pub(super) fn interaction(&mut self) -> String {
        let Some((template, answers)) = self.dice.steer(INTERACTIONS) else { return String::new() };
        let answer = self.one_of(answers);
        self.answers.extend(answer.parse::<Json>());
        self.expand(template, &Type::Nothing)
    }

    pub(super) fn ending(&mut self) -> String {
        let template = self.choose(&[ENDINGS]).unwrap_or_default();
        self.answers.extend(template.split_once(";; answer").and_then(|(_, answer)| answer.parse::<Json>().ok()));
        if template.contains("stranger") {
            self.externals.insert("stranger".to_owned(), json!(0));
        }
        self.expand(template, &Type::Nothing)
    }

    pub(super) fn reveal(&mut self, variable: &Variable) -> String {
        self.show(&format!("(var {})", variable.name), &variable.ty)
    }

    /// Instructions that display all of a value. Each text is in a list, which parts it from its neighbours.
    pub(super) fn show(&mut self, value: &str, ty: &Type) -> String {
        let mut parts = |parts: &[(&str, &Type)]| {
            let shown = parts.iter().map(|(operator, ty)| self.show(&format!("({operator} {value})"), ty));
            shown.collect::<Vec<_>>().join(" ")
        };
        match ty {
            Type::Float => format!("( (< {value} 0.0) (cast int (abs (* {value} 16.0))) )"),
            Type::Pointer(target) => parts(&[("at", target)]),
            Type::Cons(halves) => parts(&[("car", &halves[0]), ("cdr", &halves[1])]),
            Type::Structure(spot) => parts(&[
                ("struct:field x", &spot.types[0]),
                ("struct:field tag", &spot.types[1]),
                ("struct:field trail", &spot.types[2]),
            ]),
            Type::Lambda(result, _) => self.show(&format!("(eval {value} 2)"), result),
            Type::Collection(_, element) => {
                let member = self.fresh("m");
                format!("(for_each {value} {member} {})", self.show(&format!("(var {member})"), element))
            }
            _ => format!("( {value} )"),
        }
    }
}
