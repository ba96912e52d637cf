//! A random statement.

use super::{Generator, Named, Role};
use crate::notation::Type;

/// The deepest that blocks are nested.
const BLOCKS: usize = 3;

impl Generator<'_> {
    pub(super) fn statement(&mut self) -> String {
        type Draft = fn(&mut Generator) -> Option<String>;
        let (opens, jumps) = (usize::from(self.blocks < BLOCKS), usize::from(self.loops > 0));
        let forms: [(usize, &str, Draft); 12] = [
            (16, "variables.declare", |g| Some(g.declaration())),
            (22, "variables.assign", |g| g.assignment()),
            (16, "library.output", |g| Some(g.output())),
            (8, "statements.call", |g| Some(g.call(|_| true, 2)? + ";")),
            (3 * opens, "statements.block", |g| Some(format!("Block {}", g.block("")))),
            (10 * opens, "statements.if", |g| Some(g.conditional())),
            (6 * opens, "statements.while.again", |g| Some(g.while_loop())),
            (10 * opens, "statements.for", |g| Some(g.for_loop())),
            (8 * jumps, "statements.leave", |g| Some(g.jump("Leave"))),
            (8 * jumps, "statements.continue", |g| Some(g.jump("Continue"))),
            (6, "statements.return", |g| g.early_return()),
            (1, "operators.", |g| Some(format!("Output({});", g.failure()?))),
        ];
        let fault = self.fault_if_due(false);
        let drafted = self.dice.steer(&forms).and_then(|draft| draft(self));
        fault + &drafted.unwrap_or_else(|| self.output())
    }

    pub(super) fn declaration(&mut self) -> String {
        let (name, datatype) = (self.fresh("v"), self.any_type());
        let (binder, role) = if self.dice.chance(70) { ("Var", Role::Mutable) } else { ("Let", Role::Fixed) };
        let rest = match self.dice.below(10) {
            0 if role == Role::Mutable => format!("As {datatype}"),
            0..4 => format!("As {datatype} = {}", self.convertible(datatype, 2)),
            _ => format!("= {}", self.expression(datatype, 2)),
        };
        self.bring(&name, datatype, role);
        format!("{binder} {name} {rest};")
    }

    /// In a loop, a value feeds back into itself only in ways that make it grow slowly.
    fn assignment(&mut self) -> Option<String> {
        let Named { name, datatype, .. } = self.named(|named| named.role == Role::Mutable)?;
        let operator = match datatype {
            Type::Bool | Type::Char => None,
            _ if self.loops == 0 => None,
            Type::Int if self.dice.chance(50) => {
                return Some(format!("{name} = ({name} + {}) Mod 1009;", self.expression(datatype, 2)));
            }
            Type::String => Some("+"),
            _ => Some(self.one_of(&["+", "+", "-", "*"])),
        };
        Some(match operator {
            Some(operator) => format!("{name} = {name} {operator} {};", self.steadily(|g| g.convertible(datatype, 1))),
            None => format!("{name} = {};", self.convertible(datatype, 2)),
        })
    }

    fn output(&mut self) -> String {
        let datatype = self.any_type();
        format!("Output({});", self.expression(datatype, 3))
    }

    /// A block that starts with `opening`.
    fn block(&mut self, opening: &str) -> String {
        let first = self.names.len();
        self.blocks += 1;
        let body: String = (0..self.dice.between(1, 3)).map(|_| self.statement()).collect();
        self.blocks -= 1;
        format!("{{ {opening} {body} {} }}", self.close_scope(first))
    }

    fn conditional(&mut self) -> String {
        let count = self.one_of(&[1, 1, 1, 2, 3]);
        let mut parts: Vec<String> =
            (0..count).map(|_| format!("If {} {}", self.convertible(Type::Bool, 2), self.block(""))).collect();
        parts.extend(self.dice.chance(50).then(|| self.block("")));
        parts.join(" Else ")
    }

    fn loop_body(&mut self, opening: &str) -> String {
        self.loops += 1;
        let body = self.block(opening);
        self.loops -= 1;
        body
    }

    /// It counts before anything else in a round, so no `Continue` skips the count.
    fn while_loop(&mut self) -> String {
        let (k, rounds) = (self.fresh("k"), self.dice.below(4));
        self.bring(&k, Type::Int, Role::Steady);
        let also =
            if self.dice.chance(25) { format!(" And {}", self.expression(Type::Bool, 1)) } else { String::new() };
        format!("Var {k} = 0; While {k} < {rounds}{also} {}", self.loop_body(&format!("{k} = {k} + 1;")))
    }

    fn for_loop(&mut self) -> String {
        let (k, n) = (self.fresh("k"), self.dice.below(4));
        let (datatype, start, parts, opening) = match self.dice.below(9) {
            0 | 1 => (Type::Int, "0", format!("While {k} < {n}"), String::new()),
            2 => (Type::Int, "1", format!("While {n} >= {k}"), String::new()),
            3 => (Type::Int, "3", format!("While {k} > {n} With {k} = {k} - 1"), String::new()),
            4 => (Type::Int, "-2", format!("While {k} <= {n}.5 With {k} = {k} + 2"), String::new()),
            5 => (Type::Rational, "0.5", format!("While {k} <= {n} With {k} = {k} * 2"), String::new()),
            6 => (Type::Int, "0", "While True".to_owned(), format!("If {k} == {n} {{ Leave; }}")),
            7 => (Type::Rational, "1.0", format!("With {k} = {k} + 0.75"), format!("If {k} > {n} {{ Leave; }}")),
            _ => (Type::Complex, "1i", "While True".to_owned(), format!("If {k}.Real >= {n} {{ Leave; }}")),
        };
        let (head, outlives) = match self.dice.below(6) {
            0 => (format!("Var {k} = {start}; For {k}"), true),
            1 => (format!("Var {k} As {datatype}; For {k} = {start}"), true),
            2 => (format!("For Var {k} As {datatype} = {start}"), false),
            _ => (format!("For Var {k} = {start}"), false),
        };
        self.bring(&k, datatype, Role::Steady);
        let body = self.loop_body(&format!("{opening} Output({k});"));
        if !outlives {
            self.names.pop();
        }
        format!("{head} {parts} {body}")
    }

    fn jump(&mut self, word: &str) -> String {
        let count = if self.dice.chance(70) { self.dice.between(1, self.loops).to_string() } else { String::new() };
        self.perhaps(&format!("{word} {count};"))
    }

    fn early_return(&mut self) -> Option<String> {
        let statement = (self.function.is_some() || self.dice.chance(25)).then(|| self.return_statement())?;
        Some(self.perhaps(&statement))
    }

    pub(super) fn return_statement(&mut self) -> String {
        format!("Return {};", self.function.flatten().map(|datatype| self.convertible(datatype, 2)).unwrap_or_default())
    }

    fn perhaps(&mut self, statement: &str) -> String {
        format!("If {} {{ {statement} }}", self.expression(Type::Bool, 1))
    }
}
