//! Instructions and declarations that break one premise, each with the rule that must reject it.
//!
//! There is none where Tonkadur is known to make no check or to crash, such as a `break!` outside a loop.

use super::Generator;
use crate::statics::Type;

/// The rule that rejects it, and a template.
type Fault = (&'static str, &'static str);

/// These can stand wherever an instruction can.
const MISTYPED: &[Fault] = &[
    ("variables.set.type", "(local {type Y} {a}) (set! {a} {list Y})"),
    ("variables.set.type", "(local float {a}) (set! {a} {int})"),
    ("variables.set.type", "(local string {a}) (set! {a} {text})"),
    ("variables.set.type", "(local (set {type Y}) {a}) (set! {a} {list Y})"),
    ("variables.local.fresh", "(local int {a}) (local bool {a})"),
    ("variables.local.fresh", "(for_each {few Y} {a} (local {type Y} {a}))"),
    ("variables.name.unknown", "(if {bool} (local {type Y} {a})) {show a Y}"),
    ("variables.name.unknown", "(for_each {few Y} {a} ( )) {show a Y}"),
    ("variables.name.unknown", "(set! {a} {int}) (local int {a})"),
    ("variables.name.outer", "(local int {a}) (set! {a} (eval (lambda () (var {a}))))"),
    ("variables.increment", "(local bool {a}) (increment! {a})"),
    ("notations.no_value", "(set! anchor (set! anchor {int}))"),
    ("types.fit", "(if {int} ( ))"),
    ("types.fit", "(set! anchor (% {int} {float}))"),
    ("types.fit", "(set! anchor ({kind}:count {bool} {collection int}))"),
    ("types.named", "(local #{a} {b})"),
    ("types.cast.type", "(set! anchor (cast int {bool}))"),
    ("types.cast.type", "( (cast string {text}) )"),
    ("types.arguments", "(set! anchor (eval {lambda int Y Z} {Y}))"),
    ("maths.operands", "(set! anchor (+ {int} {float}))"),
    ("bools.equal.type", "(assert! (= {int} {bool}) {text})"),
    ("bools.order.type", "(assert! (< {list Y} {list Y}) {text})"),
    ("conditionals.agree", "(set! anchor (if_else {bool} {int} {float}))"),
    ("cons.half.type", "(set! anchor (car {list int}))"),
    ("structures.field.type", "(set! anchor (struct:field y {spot}))"),
    ("structures.dot", "(local #spot {a}) (set! {a}.y {int})"),
    ("structures.operand", "( (struct:field x (struct:set_fields {int} (x {int}))) )"),
    ("structures.set_fields.field", "(local #spot {a}) (struct:set_fields! {a} (y {int}))"),
    ("addresses.at.type", "(set! anchor (at {int}))"),
    ("addresses.allocate.type", "(allocate! anchor)"),
    ("addresses.free.type", "(free! anchor)"),
    ("lambdas.operand", "(set! anchor (eval {int}))"),
    ("collections.operand", "(set! anchor (list:size {Y}))"),
    ("collections.prefix", "(set! anchor (list:size {set Y}))"),
    ("collections.prefix", "(set! anchor (set:count {Y} {list Y}))"),
    ("collections.access.type", "(set! anchor (list:access 0 {int}))"),
    ("collections.index", "(local (list int) {a} {list int}) (set! anchor (var {a}.first))"),
    ("collections.sources", "(local (list int) {a}) (list:add_all! {either bool} {a})"),
    ("traversals.lambda", "(set! anchor (list:size (list:indexed_map {lambda Z Y} {list Y})))"),
    ("traversals.filter.type", "(set! anchor (list:size (list:filter {lambda int Y} {list Y})))"),
    ("traversals.fold.type", "(set! anchor (list:foldl {lambda int int} {int} {list Y}))"),
    ("traversals.sort.type", "(set! anchor (list:size (list:sort {lambda bool Y Y} {list Y})))"),
    ("updates.same.type", "(local (set {type Y}) {a}) (list:sublist! 0 1 {a})"),
    ("updates.pop.type", "(local (list bool) {a}) (list:pop_{side}! {a} anchor)"),
    ("updates.remove_all", "(local (list int) {a}) (list:remove_all! {bool} {a})"),
    ("updates.partition.type", "(local (list int) {a}) (list:partition! {lambda bool int} (var {a}) (var anchor))"),
    ("text.piece", "( (text {word} {either Y}) )"),
    ("text.effect.type", "( (text_effect {a} {text}) )"),
    ("text.join.type", "( (join_text {either string} {text}) )"),
    ("sequences.name", "(visit! {a})"),
    ("sequences.call.computed", "(visit! (+ {int} {int}))"),
    ("choices.option.type", "(option ( {text} ) ( ))"),
    ("choices.not_a_choice", "(player_choice! (set! anchor {int}))"),
    ("choices.event.type", "(player_choice! (event ({a}) ( )))"),
    ("choices.for.update", "(player_choice! (for (({a} 0)) (< {a} 2) ((anchor 1)) (option ( {text} ) ( ))))"),
    ("choices.prompt.type", "(prompt_string! (ptr anchor) 0 1 {text})"),
    ("choices.prompt.reference", "(prompt_integer! {small} 0 1 {text})"),
];

/// So can these, which have the wrong operands or separators for their form.
const MALFORMED: &[Fault] = &[
    ("notations.separators", "(set! anchor (+ (abs {int})(abs {int})))"),
    ("notations.separators.instruction", "(if(not {bool}) ( ))"),
    ("notations.identifier", "(local int ({a}))"),
    ("notations.sentence", "(local string {a}) (set! {a} ( {word} (abs {int}) ))"),
    ("notations.unknown", "(set! anchor ({a} {int}))"),
    ("notations.unknown.instruction", "({a}! {int})"),
    ("notations.ignore_error", "(set! anchor (ignore_error {word}))"),
    ("instructions.ignore_error", "(ignore_error! {word})"),
    ("instructions.list.type", "((set! anchor {int}))"),
    ("instructions.assert.needs_condition", "(assert!)"),
    ("instructions.end.no_operand", "(end! {int})"),
    ("variables.operand_count", "(set! anchor {int} {int})"),
    ("variables.operand_count", "(set! anchor)"),
    ("variables.local.needs_type_and_name", "(local {type Y})"),
    ("variables.var.needs_name", "(set! anchor (var (abs {int})))"),
    ("variables.let.binding", "(set! anchor (let (({a})) {int}))"),
    ("variables.let.needs_bindings_and_result", "(set! anchor (let (({a} {int}))))"),
    ("types.operand_count", "(set! anchor (cast int))"),
    ("types.unknown", "(local (list) {a})"),
    ("types.lambda", "(local (lambda int ({type Y} )) {a})"),
    ("types.sequence.flat", "(local (sequence) {a})"),
    ("maths.operand_count", "(set! anchor (/ {int} {int} {int}))"),
    ("maths.operand_count", "(set! anchor (clamp {int} {int}))"),
    ("bools.operand_count", "(assert! (and {bool}) {text})"),
    ("cons.operand_count", "(set! anchor (car (cons {int} {Y} {Z})))"),
    ("structures.needs_structure", "(set! anchor (struct:field x))"),
    ("structures.needs_structure.instruction", "(struct:set_fields!)"),
    ("addresses.one_operand", "(set! anchor (at (ptr anchor) (ptr anchor)))"),
    ("addresses.one_operand.instruction", "(free!)"),
    ("lambdas.needs_lambda", "(set! anchor (eval))"),
    ("lambdas.needs_parameters_and_body", "(set! anchor (eval (lambda (({type Y} {a}))) {Y}))"),
    ("collections.operand_count", "(set! anchor (list:size (list:range {small} {small})))"),
    ("traversals.operand_count", "(set! anchor (list:size (list:filter {list Y})))"),
    ("updates.needs_destination", "(local (list {type Y}) {a}) (list:pop_{side}! {a})"),
    ("conditionals.needs_branches", "(switch {int} (end!))"),
    ("conditionals.needs_values", "(set! anchor (if_else {bool} {int}))"),
    ("conditionals.arm", "(cond {word})"),
    ("conditionals.arm.value", "(set! anchor (cond ({bool})))"),
    ("conditionals.branch", "(cond ({bool} (set! anchor {int}) (set! anchor {int})))"),
    ("conditionals.if.type", "(player_choice! (if {bool}) (option ( {text} ) ( )))"),
    ("conditionals.switch.type", "(player_choice! (switch {int} (1 (option ( {word} ) ( )))(option ( {word} ) ( ))))"),
    ("loops.needs_heading", "(for_each {few Y})"),
    ("loops.break.no_operand", "(while {bool} (break! {small}))"),
    ("text.operand_count", "( (join_text {list text}) )"),
    ("text.paragraph.type", "(assert! {bool})"),
    ("text.string.only_words", "( (string {word} (abs {int})) )"),
    ("text.effect.needs_name", "( (text_effect (tint) {text}) )"),
    ("sequences.call.needs_sequence", "(visit!)"),
    ("sequences.done.no_operand", "(done! {int})"),
    ("sequences.value.needs_name", "(local sequence {a} (sequence ))"),
    ("choices.needs_choice", "(player_choice! )"),
    ("choices.needs_label", "(player_choice! (event {word} ( )))"),
    ("choices.label", "(player_choice! (option {word} ( )))"),
    ("choices.for", "(player_choice! (for (({a} 0)) (< {a} 2) (({a} (+ {a} 1)))))"),
    ("choices.prompt.needs_bounds", "(prompt_integer! (ptr anchor) {small})"),
    ("files.top_level", "(if {bool} (global {type Y} {a}))"),
];

const AT_TOP_LEVEL: &[Fault] = &[
    ("variables.global.again", "(global bool anchor)"),
    ("variables.global.needs_type_and_name", "(external int {a} {small})"),
    ("variables.name.outer", "(local {type Y} {a}) (define_sequence {b} () {show a Y})"),
    ("notations.separators.declaration", "(define_sequence {a} ()(end!))"),
    ("types.fresh", "(declare_alias_type float #gems)"),
    ("types.typed_name", "(define_sequence {a} ({type Y}) ( ))"),
    ("types.extra", "(declare_extra_type #{a} 2 true) (global (#{a} {type Y}) {b})"),
    ("structures.declare", "(declare_structure_type #{a} (int x) (bool x))"),
    ("sequences.arguments", "(visit! {a} {Y}) (define_sequence {a} () ( ))"),
    ("sequences.needs_parameters", "(define_sequence {a})"),
    ("choices.event.declare", "(declare_event_type knock bool)"),
    ("extensions.require", "(require_extension )"),
    ("extensions.computation", "(declare_extra_computation {type Y})"),
    ("extensions.type.described", "(declare_extra_type #{a} {word} {word})"),
    ("files.missing", "(require {a}.fate)"),
    ("files.needs_path", "(include )"),
    ("files.needs_name", "(declare_alias_type {type Y})"),
    ("files.version.again", "(fate_version 1)"),
];

const BEFORE_THE_VERSION: Fault = ("files.version", "(global {type Y} {a})");

pub(super) fn all() -> impl Iterator<Item = &'static Fault> {
    MISTYPED.iter().chain(MALFORMED).chain(AT_TOP_LEVEL).chain([&BEFORE_THE_VERSION])
}

impl Generator<'_> {
    /// Picks a fault and its place, and yields the rule that it breaks. Each rule is as likely as any other.
    pub(super) fn plan_fault(&mut self) -> &'static str {
        let weighed = |fault: &'static Fault| (12 / all().filter(|other| other.0 == fault.0).count(), fault.0, fault);
        let fault = self.dice.steer(&all().map(weighed).collect::<Vec<_>>()).copied().unwrap_or(&MISTYPED[0]);
        // A fault that is still waiting at the end of the program is written there.
        let before = if AT_TOP_LEVEL.contains(fault) { usize::MAX } else { self.dice.below(12) };
        self.fault = Some((before, fault.1));
        fault.0
    }

    pub(super) fn fault_before_the_version(&mut self) -> String {
        let fault = self.fault.take_if(|(_, template)| *template == BEFORE_THE_VERSION.1);
        fault.map(|(_, template)| self.expand(template, &Type::Nothing)).unwrap_or_default()
    }
}
