//! What takes an answer, and the ways in which a narrative stops short. Both stand at the top level, so that each runs
//! once and takes the answer written for it.

use super::{Generator, Production};
use crate::statics::Type;
use serde_json::{Value as Json, json};

/// A template, and answers that fit it, as JSON.
type Interaction = (&'static str, &'static [&'static str]);

const INTERACTIONS: &[(usize, &str, Interaction)] = &[
    (3, "choices.choice.answer", (CHOICE, &["0", "1", "\"Go on\""])),
    (2, "choices.option.offer", (CHOICE_OF_MEMBERS, &["0", "1", "2"])),
    (1, "choices.option.offer", (CHOICE_OF_COUNTS, &["0", "1"])),
    (1, "choices.event", (CHOICE_OF_EVENT, &["0", "1"])),
    (1, "choices.prompt.number", (INTEGER, &["-1", "2", "5"])),
    (1, "choices.prompt.string", (STRING, &["\"a\"", "\"a b\""])),
    (1, "choices.prompt.command", (COMMAND, &["\"go\"", "\"take the key\""])),
];

const CHOICE: &str =
    "(player_choice! (option ( {text} ) {block}) (if {bool} (option ( {text} ) {block})) (option ( Go on ) {block}))";
const CHOICE_OF_MEMBERS: &str =
    "(player_choice! (for_each (list:range 4 6 1) {a} (option ( {text} ) {show a int} {block})))";
const CHOICE_OF_COUNTS: &str =
    "(player_choice! (for (({a} {small})) (< {a} 5) (({a} (+ {a} 1))) (option ( {text} ) {show a int} {block})))";
const CHOICE_OF_EVENT: &str = "(player_choice! (option ( {text} ) {block}) (event (knock {small}) {block}))";
const INTEGER: &str = "(local int {a}) (prompt_integer! (ptr {a}) -1 5 {text}) {show a int}";
const STRING: &str = "(local string {a}) (prompt_string! (ptr {a}) 1 3 {text}) {show a string}";
const COMMAND: &str = "(local (list string) {a}) (prompt_command! (ptr {a}) 0 12 {text}) {show a list string}";

/// Last instructions that stop the narrative. They come after all else is displayed, so that nothing is lost.
const ENDINGS: &[Production] = &[
    (4, "instructions.end", "(end!) ( Never. )"),
    (2, "maths.divide.zero", "( (text (/ {int} 0)) )"),
    (2, "collections.access.out_of_range", "( (text (list:access -1 {list int})) )"),
    (1, "types.cast.unreadable", "( (text (cast int (string {word}))) )"),
    (1, "choices.choice.waiting", "(player_choice! (option ( {text} ) {block}))"),
    (1, "choices.prompt.waiting", "(prompt_integer! (ptr anchor) 0 1 {text})"),
    (1, "choices.choice.refused", "(player_choice! (option ( {text} ) {block})) ;; answer 1"),
    (1, "choices.prompt.refused", "(prompt_integer! (ptr anchor) 0 1 {text}) ;; answer 2"),
    (1, "variables.external.missing", "(external int {a}) {show a int}"),
    (1, "variables.external.mistyped", "(external bool stranger) ( (var stranger) )"),
];

/// Endings that have no meaning. They are rare, as any outcome conforms.
pub(super) const UNDEFINED: &[Production] = &[
    (1, "choices.choice.empty", "(player_choice! (if (false) (option ( {text} ) {block})))"),
    (1, "variables.lifetime", "( (text (at (eval (lambda ((int {a})) (ptr {a})) {int}))) )"),
    (1, "addresses.null", "(local (ptr int) {a}) {show a ptr int}"),
    (1, "addresses.part.unreachable", "(local (ptr #spot) {a}) (set! {a}.x {int})"),
    (1, "addresses.member.out_of_range", "(local (list int) {a}) (set! {a}.0 {int})"),
    (1, "addresses.store.set_member", "(local (set int) {a}) (set:add! {int} {a}) (set! {a}.0 {int})"),
    (
        1,
        "addresses.stale",
        "(local (list int) {a}) (list:add! 1 {a}) (local (ptr int) {b} (ptr {a}.0)) (clear! {a}) {show b ptr int}",
    ),
    (1, "bools.order.unspecified", "(local int {a}) ( (text (< (ptr {a}) (ptr anchor))) )"),
    (1, "maths.power.negative", "( (text (^ {int} -1)) )"),
    (1, "maths.random.empty", "( (text (rand 1 0)) )"),
    (1, "collections.range.step", "( (text (list:size (list:range 0 1 0))) )"),
    (1, "lambdas.unset", "(local (lambda int ()) {a}) ( (text (eval {a})) )"),
];

impl Generator<'_> {
    pub(super) fn interaction(&mut self) -> String {
        let Some((template, answers)) = self.dice.steer(INTERACTIONS) else { return String::new() };
        let answer = self.one_of(answers);
        self.answers.extend(answer.parse::<Json>());
        self.expand(template, &Type::Nothing)
    }

    pub(super) fn ending(&mut self) -> Option<String> {
        let template = match self.dice.below(100) {
            0 => self.choose(&[UNDEFINED])?,
            1..12 => self.choose(&[ENDINGS])?,
            _ => return None,
        };
        self.answers.extend(template.split_once(";; answer").and_then(|(_, answer)| answer.parse::<Json>().ok()));
        if template.contains("stranger") {
            self.externals.insert("stranger".to_owned(), json!(0));
        }
        Some(self.expand(template, &Type::Nothing))
    }
}
