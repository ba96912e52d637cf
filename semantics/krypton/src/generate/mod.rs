//! Random scripts that are well typed by construction and end, and their shrinking.
//!
//! A script is drafted as text with every operation in parentheses, then parsed and printed. It ends because each loop
//! counts to a small bound on a variable that nothing else assigns, and a function calls only earlier functions, or
//! itself once with a smaller depth.

mod expressions;
mod faults;
#[cfg(test)]
mod properties;
mod shrink;
mod statements;

pub(crate) use shrink::shrink;

use crate::notation::Type;
use crate::{Semantics, syntax};
use faults::Fault;
use serde_json::json;
use stepwright_kernel::{Dice, Order, Program, Refusal, Sample};

const TYPES: [Type; 6] = [Type::Int, Type::Rational, Type::Complex, Type::Char, Type::String, Type::Bool];

pub(crate) fn generate(order: &Order) -> Result<Sample, Refusal> {
    let draft = Generator::new(order).script();
    Ok(Sample { source: syntax::print(&syntax::parse(&Program::new(draft))?), input: json!({}) })
}

struct Generator<'o> {
    dice: Dice<'o>,
    /// The constants and variables in scope.
    names: Vec<Named>,
    functions: Vec<Callable>,
    /// The return type, inside a function.
    function: Option<Option<Type>>,
    blocks: usize,
    loops: usize,
    /// Whether to keep to operands whose size does not depend on what has run so far.
    steady: bool,
    names_made: usize,
    fault: Option<Fault>,
}

#[derive(Clone)]
struct Named {
    name: String,
    datatype: Type,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// A constant or a counter: it stays small, and no random statement assigns it.
    Steady,
    Fixed,
    Mutable,
}

#[derive(Clone)]
struct Callable {
    name: String,
    /// Whether the parameters come after one more, for the depth of recursion.
    recursive: bool,
    parameters: Vec<Type>,
    returns: Option<Type>,
}

impl<'o> Generator<'o> {
    fn new(order: &'o Order) -> Generator<'o> {
        let mut dice = Dice::new(order);
        let fault = order.ill_typed.then(|| Fault::choose(&mut dice));
        let (names, functions) = (Vec::new(), Vec::new());
        Generator { dice, names, functions, function: None, blocks: 0, loops: 0, steady: false, names_made: 0, fault }
    }

    fn script(&mut self) -> String {
        let mut declarations: Vec<String> = (0..self.dice.below(3)).map(|_| self.constant()).collect();
        declarations.extend((0..self.dice.below(3)).map(|_| self.function()));
        let first = self.names.len();
        let mut items: Vec<String> = (0..self.dice.between(1, 3)).map(|_| self.declaration()).collect();
        items.extend((0..self.dice.between(2, 6)).map(|_| self.statement()));
        // Each function is called at least once.
        for callable in self.functions.clone() {
            items.push(callable.shown(&self.call_with(&callable, "2", 1)));
        }
        items.push(self.fault_if_due(true) + &self.close_scope(first));
        // A declaration may stand anywhere, even after its uses.
        for declaration in declarations {
            items.insert(self.dice.below(items.len() + 1), declaration);
        }
        items.join("\n")
    }

    fn constant(&mut self) -> String {
        let (name, datatype) = (self.fresh("C"), self.any_type());
        let annotated = self.dice.chance(40);
        let written = if annotated { self.narrower(datatype) } else { datatype };
        let literal = match (written, self.dice.below(4)) {
            (Type::Int | Type::Rational | Type::Complex, 0) => format!("-{}", self.literal(written)),
            (Type::Complex, 1) => format!("{} {}", self.one_of(&["1 +", "0.5 -", "-2 +"]), self.literal(written)),
            _ => self.literal(written),
        };
        self.bring(&name, datatype, Role::Steady);
        format!("Const {name}{} = {literal};", annotation(annotated.then_some(datatype)))
    }

    fn function(&mut self) -> String {
        let callable = Callable {
            name: self.fresh("F"),
            recursive: self.dice.chance(25),
            parameters: (0..self.dice.below(4)).map(|_| self.any_type()).collect(),
            returns: self.dice.chance(70).then(|| self.any_type()),
        };
        let first = self.names.len();
        (self.function, self.blocks) = (Some(callable.returns), 1);
        let depth = callable.recursive.then(|| self.parameter(Type::Int, Role::Steady));
        let others = callable.parameters.iter().map(|datatype| self.parameter(*datatype, Role::Mutable));
        let parameters: Vec<_> = depth.iter().cloned().chain(others).map(|(_, declared)| declared).collect();

        // It names itself first, so the output shows the order of calls.
        let mut body = format!("Output(\"{}\");", callable.name);
        if let Some((depth, _)) = depth {
            let again = self.steadily(|g| g.call_with(&callable, &format!("{depth} - 1"), 1));
            body += &format!("If {depth} > 0 {{ {} }}", callable.shown(&again));
        }
        body.extend((0..self.dice.between(1, 3)).map(|_| self.statement()));
        let forgets = callable.returns.is_none() || self.rarely("functions.end.valueless");
        let last = if forgets { String::new() } else { self.return_statement() };
        body += &(self.close_scope(first) + &last);

        (self.function, self.blocks) = (None, 0);
        let returns = annotation(callable.returns);
        let text = format!("Func {}({}){returns} {{ {body} }}", callable.name, parameters.join(", "));
        if !self.dice.avoids("functions.call") {
            self.functions.push(callable);
        }
        text
    }

    /// Its name, and its declaration.
    fn parameter(&mut self, datatype: Type, role: Role) -> (String, String) {
        let name = self.fresh("p");
        self.bring(&name, datatype, role);
        (name.clone(), name + &annotation(Some(datatype)))
    }

    /// Ends the scope of the names from this one on, and outputs its variables so that a wrong step shows.
    fn close_scope(&mut self, first: usize) -> String {
        self.names.drain(first..).map(|named| format!("Output({});", named.name)).collect()
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names_made += 1;
        format!("{stem}{}", self.names_made)
    }

    fn bring(&mut self, name: &str, datatype: Type, role: Role) {
        self.names.push(Named { name: name.to_owned(), datatype, role });
    }

    fn named(&mut self, fits: impl Fn(&Named) -> bool) -> Option<Named> {
        let fitting: Vec<&Named> = self.names.iter().filter(|named| fits(named)).collect();
        self.dice.pick(&fitting).map(|named| (*named).clone())
    }

    fn any_type(&mut self) -> Type {
        use Type::*;
        self.one_of(&[Int, Int, Int, Rational, Rational, Complex, Complex, Char, String, Bool, Bool])
    }

    /// A type that converts to this one.
    fn narrower(&mut self, target: Type) -> Type {
        self.one_of(&TYPES.into_iter().filter(|datatype| Semantics::converts(*datatype, target)).collect::<Vec<_>>())
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.dice.below(choices.len())]
    }

    /// Whether to aim at a rule that ends the run.
    fn rarely(&mut self, rule: &str) -> bool {
        !self.dice.avoids(rule) && self.dice.chance(if self.dice.wants(rule) { 25 } else { 2 })
    }

    fn steadily<T>(&mut self, draft: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.steady, true);
        let drafted = draft(self);
        self.steady = before;
        drafted
    }
}

impl Callable {
    /// A statement that makes this call, and outputs any result.
    fn shown(&self, call: &str) -> String {
        if self.returns.is_some() { format!("Output({call});") } else { format!("{call};") }
    }
}

fn annotation(datatype: Option<Type>) -> String {
    datatype.map_or(String::new(), |datatype| format!(" As {datatype}"))
}
