//! Instructions, and the displays that bring their effects to the output.

use super::{Generator, Production, Variable};
use crate::statics::{Kind, Type};
use std::rc::Rc;

const PLAIN: &[Production] = &[
    (3, "instructions.display", "( (text {text}) )"),
    (2, "instructions.assert", "(assert! {bool} {text})"),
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
    (1, "loops.for", "(for (local int {a} 0) (< {a} {small}) (increment! {a}) {show a int} {loop})"),
    (2, "loops.for_each", "(for_each {few Y} {a}{bind a Y} {show a Y} {loop})"),
];

const IN_LOOPS: &[Production] = &[(4, "loops.break", "(if {bool} (break!))")];
const IN_SEQUENCES: &[Production] = &[(2, "sequences.done", "(if {bool} (done!))")];
const CALLS: &[Production] = &[(5, "sequences.visit", "(visit! {call})")];
const JUMPS: &[Production] = &[(8, "sequences.jump", "(if {bool} (jump_to! {call}))")];

const ON_ANY: &[Production] = &[
    (5, "variables.set", "(set! {place} {T})"),
    (1, "addresses.ptr", "(local (ptr {type T}) {a}) (set! {a} (ptr {place})) (set! (at {a}) {T})"),
];

const ON_INTS: &[Production] = &[
    (1, "variables.increment", "(increment! {place})"),
    (1, "variables.increment", "(decrement! {place})"),
    (2, "variables.read", "(set! {place} (+ {place} {int}))"),
];

const ON_POINTERS: &[Production] = &[(8, "addresses.store", "(set! (at {place}) {int})")];

const ON_STRUCTURES: &[Production] = &[
    (3, "addresses.field", "(set! {place}.x {int})"),
    (3, "addresses.field", "(list:add! {unread}{int} {place}.trail)"),
    (3, "structures.set_fields", "(struct:set_fields! {place} (trail {list int}))"),
];

const ON_COLLECTIONS: &[Production] = &[
    (3, "collections.add", "({prefix}:add! {unread}{E} {E} {place})"),
    (1, "collections.add_all", "({prefix}:add_all! {unread}{few E} {place})"),
    (1, "collections.clear", "({prefix}:clear! {place})"),
    (1, "traversals.filter", "({prefix}:filter! {unread}{lambda bool E} {place})"),
    (1, "traversals.filter", "({prefix}:indexed_filter! {unread}{lambda bool int E} {place})"),
    (
        2,
        "updates.pop",
        "(local {type E} {a}) (if (> ({prefix}:size {place}) 0) ({prefix}:pop_{side}! {place} (var {a}))) {show a E}",
    ),
];

const ON_SETS: &[Production] = &[(2, "collections.remove", "(set:remove! {unread}{E} {place})")];

const ON_LISTS: &[Production] = &[
    (2, "collections.add_at", "(list:add_at! {index} {unread}{E} {place})"),
    (2, "collections.push", "(list:push_{side}! {unread}{E} {place})"),
    (1, "collections.reverse", "(list:reverse! {place})"),
    (2, "addresses.member", "(if (> (list:size {place}) 0) (set! {place}.0 {E}))"),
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
                let template = self.choose(&allowed).unwrap_or("( )");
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

    /// An earlier sequence and its arguments.
    pub(super) fn call(&mut self) -> String {
        let (name, types) = self.one_of(&self.sequences.clone());
        types.iter().fold(name, |call, ty| call + " " + &self.computation(ty))
    }

    /// Only a local holds a lambda, so that no lambda sees one.
    pub(super) fn declaration(&mut self, global: bool) -> String {
        let holds_lambda = !global && self.dice.chance(10);
        let ty = if holds_lambda { Type::Lambda(Rc::new(Type::Int), [Type::Int].into()) } else { self.data_type() };
        let value = self.computation(&ty);
        let name = self.declare(&ty, global);
        let keyword = if global { "global" } else { "local" };
        // A pair or a lambda is never left unset, even by shrinking.
        match matches!(ty, Type::Cons(_) | Type::Lambda(..)) || self.dice.chance(50) {
            true => format!("({keyword} {ty} {name} {value})"),
            false => format!("({keyword} {ty} {name}) (set! {name} {value})"),
        }
    }

    fn change(&mut self) -> String {
        let variable = self.one_of(&self.variables.clone());
        let tables: &[&[Production]] = match &variable.ty {
            // Tonkadur can lose a lambda that is made in a loop and kept for its next turn.
            Type::Lambda(..) => &[],
            Type::Int => &[ON_ANY, ON_INTS],
            Type::Pointer(_) => &[ON_ANY, ON_POINTERS],
            Type::Structure(_) => &[ON_ANY, ON_STRUCTURES],
            Type::Collection(Kind::List, _) => &[ON_ANY, ON_COLLECTIONS, ON_LISTS],
            Type::Collection(Kind::Set, _) => &[ON_ANY, ON_COLLECTIONS, ON_SETS],
            _ => &[ON_ANY],
        };
        let template = self.choose(tables).unwrap_or("( )");
        self.expand_at(template, &variable.ty, &variable.name) + " " + &self.reveal(&variable)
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
                ("struct:field tag", &spot.types[0]),
                ("struct:field trail", &spot.types[1]),
                ("struct:field x", &spot.types[2]),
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
