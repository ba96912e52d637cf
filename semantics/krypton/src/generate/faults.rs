//! Code that breaks exactly one premise, for a script that is otherwise well typed.

use super::{Generator, TYPES};
use crate::Semantics;
use crate::notation::Type;
use stepwright_kernel::Dice;

/// Each fault with its weight and the rule that must reject it. In a fault, `$x` and `$y` are new names, `$T` is a
/// type, `$right` and `$wrong` are expressions that do and do not convert to it, `$int` and `$text` are expressions of
/// those types, and `$past` is one more than the number of loops around the fault.
const FAULTS: &[(usize, &str, &str)] = &[
    (3, "variables.declare.annotated", "Var $x As $T = $wrong;"),
    (1, "variables.declare.annotated", "Let $x As $T = $wrong;"),
    (1, "variables.declare.inferred", "Var $x = Default;"),
    (1, "variables.declare.valueless", "Let $x As $T;"),
    (1, "variables.fresh", "Var $x = $right; Let $x = $wrong;"),
    (1, "variables.fresh", "Let $x = $right; Block { Var $x As $T; }"),
    (1, "variables.fresh", "For Var $x = 0 While $x < 1 { Var $x = $int; }"),
    (1, "variables.fresh", "Func $y($x As $T) { Var $x = $x; }"),
    (3, "variables.assign.type", "Var $x As $T; $x = $wrong;"),
    (1, "variables.assign.type", "For Var $x = 0 While $x < 1 With $x = $x + 0.5 { }"),
    (2, "variables.mutable", "Let $x As $T = $right; $x = $right;"),
    (1, "variables.mutable", "Let $x = 0; For $x While $x < 0 { }"),
    (1, "variables.mutable", "For Var $x = 0 While $x < 1 { $x = $int; }"),
    (1, "variables.mutable", "Const $x = 1; $x = $int;"),
    (1, "binding.unbound", "Block { Var $x = $right; } Output($x);"),
    (1, "binding.unbound", "For Var $x = 0 While $x < 0 { } Output($x);"),
    (1, "binding.unbound", "Output($x); Var $x = $right;"),
    (1, "binding.datatype", "Var $x As $y;"),
    (1, "binding.unique", "Func $x() { } Func $x($y As $T) { }"),
    (1, "binding.unique", "Const $x = 1; Func $x() { }"),
    (1, "binding.unique", "Const PI = 3.0;"),
    (1, "constants.declare", "Const $x As Int = 0.5;"),
    (1, "toplevel.hidden", "Var $x = $right; Func $y() { Output($x); }"),
    (1, "toplevel.return.type", "Return $right;"),
    (1, "expressions.call.type", "Var $x = Output($right);"),
    (1, "expressions.property.type", "Output($int.Numerator);"),
    (1, "expressions.property.type", "Output($text.Real);"),
    (1, "operators.ambiguous", "Output(Default * Default);"),
    (1, "operators.undefined", "Output($text < $text);"),
    (1, "operators.undefined", "Output($int And True);"),
    (1, "operators.undefined", "Output($int Div 2.0);"),
    (1, "operators.undefined", "Output($int < 1i);"),
    (1, "statements.condition", "If $int { }"),
    (1, "statements.condition", "While $text { Leave; }"),
    (1, "statements.for.form", "For Var $x = $int { Leave; }"),
    (1, "statements.for.form", "For Var $x = 0 While $x != 2 { }"),
    (1, "statements.for.form", "Var $y = 0; For Var $x = 0 With $y = 1 { Leave; }"),
    (1, "statements.for.type", "For Var $x = $text With $x = $x { Leave; }"),
    (1, "statements.jump.type", "Leave $past;"),
    (1, "statements.jump.type", "Continue $past;"),
    (1, "functions.uncalled", "Var $x = Sqrt;"),
    (1, "functions.call.type", "Var $x = $right; $x();"),
    (1, "functions.call.type", "Output($right, $right);"),
    (2, "functions.argument.type", "Func $y($x As $T) { } $y($wrong);"),
    (1, "functions.return.value.type", "Func $y($x As String) As $T { Return $x; }"),
    (1, "functions.return.value.type", "Func $y() As $T { Return; }"),
    (1, "functions.return.nothing.type", "Func $y($x As $T) { Return $x; }"),
];

pub(super) struct Fault {
    template: &'static str,
    /// The statements to draft before it.
    wait: usize,
    /// Its text, once it has been placed.
    pub placed: Option<String>,
}

impl Fault {
    pub fn choose(dice: &mut Dice) -> Fault {
        // If every rule is to be avoided, one is broken all the same.
        let template = dice.steer(FAULTS).unwrap_or(&FAULTS[0].2);
        Fault { template, wait: dice.below(20), placed: None }
    }

    #[cfg(test)]
    pub fn rule(&self) -> Option<&'static str> {
        FAULTS.iter().find(|(_, _, template)| *template == self.template).map(|(_, rule, _)| *rule)
    }
}

impl Generator<'_> {
    /// The text of the fault if this is its place, and otherwise nothing.
    pub(super) fn fault_if_due(&mut self, last_chance: bool) -> String {
        let Some(fault) = self.fault.as_mut().filter(|fault| fault.placed.is_none()) else { return String::new() };
        fault.wait = fault.wait.saturating_sub(1);
        let template = fault.template;
        let needs_top_level = ["Func", "Const", "Return"].iter().any(|word| template.contains(word));
        if !last_chance && (fault.wait > 0 || needs_top_level && self.blocks > 0) {
            return String::new();
        }
        let text = self.filled(template);
        self.fault = Some(Fault { template, wait: 0, placed: Some(text.clone()) });
        text
    }

    fn filled(&mut self, template: &str) -> String {
        let datatype = self.one_of(&[Type::Int, Type::Rational, Type::Complex, Type::Char, Type::Bool]);
        let other =
            self.one_of(&TYPES.into_iter().filter(|other| !Semantics::converts(*other, datatype)).collect::<Vec<_>>());
        let holes = [
            ("$x", self.fresh("x")),
            ("$y", self.fresh("y")),
            ("$T", datatype.to_string()),
            ("$right", self.expression(datatype, 1)),
            ("$wrong", self.expression(other, 1)),
            ("$int", self.expression(Type::Int, 1)),
            ("$text", self.expression(Type::String, 1)),
            ("$past", (self.loops + 1).to_string()),
        ];
        holes.iter().fold(template.to_owned(), |text, (hole, filling)| text.replace(hole, filling))
    }
}
