//! Instructions and declarations that break one typing premise, each with the rule that must reject it.

use super::{Generator, Production};

/// These can stand wherever an instruction can.
const ANYWHERE: &[Production] = &[
    (3, "variables.set.type", "(local {type Y} {a}) (set! {a} {list Y})"),
    (2, "variables.set.type", "(local float {a}) (set! {a} {int})"),
    (1, "variables.set.type", "(local #gems {a}) (set! {a} {int})"),
    (1, "variables.set.type", "(local string {a}) (set! {a} {text})"),
    (2, "variables.local.fresh", "(local int {a}) (local {type Y} {a})"),
    (2, "variables.local.fresh", "(local int {a}) (if {bool} (local int {a}))"),
    (2, "variables.name.unknown", "(if {bool} (local {type Y} {a})) {show a Y}"),
    (1, "variables.name.unknown", "(for_each {collection Y} {a}) {show a Y}"),
    (1, "variables.name.unknown", "(set! {a} {int}) (local int {a})"),
    (2, "variables.name.outer", "(local int {a}) (set! {a} (eval (lambda () (var {a}))))"),
    (1, "variables.increment", "(local bool {a}) (increment! {a})"),
    (1, "notations.no_value", "(set! anchor (set! anchor {int}))"),
    (1, "types.fit", "(if {int} ())"),
    (1, "types.fit", "(set! anchor (% {int} {float}))"),
    (1, "types.fit", "(set! anchor (list:count {bool} {collection int}))"),
    (1, "types.named", "(local #{a} {b})"),
    (1, "types.set", "(local (set (list {type Y})) {a})"),
    (1, "types.cast.type", "(set! anchor (cast int {bool}))"),
    (2, "types.arguments", "(set! anchor (eval {lambda int Y Z} {Y}))"),
    (2, "maths.operands", "(set! anchor (+ {int} {float}))"),
    (1, "maths.malformed", "(set! anchor (/ {int} {int} {int}))"),
    (1, "bools.equal.type", "(assert! (= {int} {bool}) {text})"),
    (1, "bools.order.type", "(assert! (< {list Y} {list Y}) {text})"),
    (1, "bools.malformed", "(assert! (and {bool}) {text})"),
    (2, "conditionals.agree", "( (text (if_else {bool} {int} {float})) )"),
    (1, "cons.half.type", "(set! anchor (car {list int}))"),
    (1, "structures.field.type", "(set! anchor (struct:field y {spot}))"),
    (1, "structures.dot", "(local #spot {a}) (set! {a}.y {int})"),
    (1, "structures.set_fields.field", "(local #spot {a}) (struct:set_fields! {a} (y {int}))"),
    (1, "addresses.reference", "(set! (+ {int} 1) {int})"),
    (1, "addresses.at.type", "(set! anchor (at {int}))"),
    (1, "addresses.allocate.type", "(allocate! anchor)"),
    (1, "addresses.free.type", "(free! {int})"),
    (1, "lambdas.operand", "(set! anchor (eval {int}))"),
    (1, "collections.operand", "(set! anchor (list:size {Y}))"),
    (1, "collections.add_at.type", "(local (set {type Y}) {a}) (list:add_at! 0 {Y} {a})"),
    (1, "collections.all.type", "(local (list int) {a}) (list:add_all! {collection bool} {a})"),
    (1, "traversals.lambda", "(set! anchor (list:size (list:indexed_map {lambda Z Y} {collection Y})))"),
    (1, "traversals.filter.type", "(set! anchor (list:size (list:filter {lambda int Y} {collection Y})))"),
    (1, "traversals.fold.type", "(set! anchor (list:foldl {lambda int bool Y} {int} {collection Y}))"),
    (1, "traversals.sort.type", "(set! anchor (list:size (list:sort {lambda bool Y Y} {list Y})))"),
    (1, "traversals.results", "(set! anchor (set:size (set:map {lambda text Y} {collection Y})))"),
    (1, "updates.reference", "(list:add! {int} (list:range 0 {small} 1))"),
    (1, "updates.pop.type", "(local (list bool) {a}) (list:pop_{side}! {a} anchor)"),
    (1, "text.effect.type", "( (add_text_effect (blur) {text}) )"),
    (1, "text.join.type", "( (join_text {collection int} {text}) )"),
    (1, "sequences.name", "(visit! {a})"),
    (1, "choices.option.type", "(option {text})"),
    (1, "choices.prompt.type", "(prompt_string! anchor 0 1 {text})"),
];

const AT_TOP_LEVEL: &[Production] = &[
    (2, "variables.global.fresh", "(define_sequence {a} () (global {type Y} {b}))"),
    (1, "variables.global.fresh", "(global {type Y} anchor)"),
    (2, "variables.name.outer", "(local {type Y} {a}) (define_sequence {b} () {show a Y})"),
    (1, "types.arguments", "(visit! {a} {Y}) (define_sequence {a} ())"),
    (1, "types.fresh", "(declare_alias_type {type Y} #gems)"),
    (1, "structures.declare", "(declare_structure_type #{a} (int x) ({type Y} x))"),
    (1, "sequences.define", "(define_sequence {a} ()) (define_sequence {a} ())"),
    (1, "text.effect.declare", "(declare_text_effect tint)"),
    (1, "loops.break.type", "(if {bool} (break!))"),
];

impl Generator<'_> {
    /// Picks a fault and its place, and yields the rule that it breaks.
    pub(super) fn plan_fault(&mut self) -> &'static str {
        let faults = ANYWHERE.iter().chain(AT_TOP_LEVEL).map(|fault| (fault.0, fault.1, fault));
        let fault = self.dice.steer(&faults.collect::<Vec<_>>()).copied().unwrap_or(&ANYWHERE[0]);
        // A fault that is still waiting at the end of the program is written there.
        let before = if AT_TOP_LEVEL.contains(fault) { usize::MAX } else { self.dice.below(12) };
        self.fault = Some((before, fault.2));
        fault.1
    }
}
