//! Random programs that are well typed by construction and end, and their shrinking.
//!
//! A program is grown from templates (see `expand`). It ends because each loop has a counter of its own, a sequence
//! calls only earlier ones, and no lambda can reach itself. It has only forms that Tonkadur takes too, and none that
//! it is known to get wrong (see `hazards`).

mod computations;
mod expand;
mod faults;
mod hazards;
mod instructions;
mod interactions;
#[cfg(test)]
mod properties;
mod shrink;

pub(crate) use hazards::Hazards;
pub(crate) use shrink::shrink;

use crate::statics::{Kind, Structure, Type};
use crate::syntax::{parse, print};
use serde_json::{Map, Value as Json, json};
use std::rc::Rc;
use stepwright_kernel::{Dice, Order, Refusal, Sample};

/// A weight, a rule that it can fire, and a template.
type Production = (usize, &'static str, &'static str);

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    global: bool,
}

struct Generator<'o> {
    dice: Dice<'o>,
    variables: Vec<Variable>,
    sequences: Vec<(String, Vec<Type>)>,
    structure: Type,
    names: usize,
    /// How much deeper computations and instructions may nest.
    room: usize,
    levels: usize,
    in_loop: bool,
    in_sequence: bool,
    answers: Vec<Json>,
    externals: Map<String, Json>,
    /// An ill-typed instruction, and the number of instructions to write before it.
    fault: Option<(usize, &'static str)>,
}

const PRELUDE: &str = "(fate_version 1)
    (declare_structure_type #spot (int x) (string tag) ((list int) trail))
    (declare_alias_type int #gems)
    (declare_text_effect tint int)
    (declare_event_type knock int)
    (global int anchor)";

pub(crate) fn generate(order: &Order) -> Result<Sample, Refusal> {
    Ok(generate_with_fault(order)?.0)
}

/// Also yields the rule that must reject the program, if it is to be ill typed.
fn generate_with_fault(order: &Order) -> Result<(Sample, Option<&'static str>), Refusal> {
    let mut generator = Generator::new(order);
    let broken = order.ill_typed.then(|| generator.plan_fault());
    let source = print(&parse(0, &generator.program())?);
    let seed = generator.dice.below(1000);
    Ok((
        Sample {
            source,
            input: json!({ "externals": generator.externals, "answers": generator.answers, "seed": seed }),
        },
        broken,
    ))
}

impl<'o> Generator<'o> {
    fn new(order: &'o Order) -> Generator<'o> {
        let fields = ["tag", "trail", "x"].map(str::to_owned).into();
        let types = vec![Type::String, Type::list(Type::Int), Type::Int];
        Generator {
            dice: Dice::new(order),
            variables: vec![Variable { name: "anchor".to_owned(), ty: Type::Int, global: true }],
            sequences: Vec::new(),
            structure: Type::Structure(Rc::new(Structure { name: "#spot".to_owned(), fields, types })),
            names: 0,
            room: 2,
            levels: 2,
            in_loop: false,
            in_sequence: false,
            answers: Vec::new(),
            externals: Map::new(),
            fault: None,
        }
    }

    fn program(&mut self) -> String {
        let mut parts = vec![self.fault_before_the_version(), PRELUDE.to_owned()];
        if self.dice.chance(30) {
            parts.push(self.external());
        }
        parts.extend(self.some(1, 3, |g| g.declaration(true)));
        parts.extend(self.some(0, 2, Self::sequence));
        parts.extend(self.some(3, 7, |g| if g.dice.chance(10) { g.interaction() } else { g.instruction() }));
        if !self.sequences.is_empty() {
            parts.push(format!("(visit! {})", self.call()));
        }
        parts.extend(self.variables.clone().iter().map(|variable| self.reveal(variable)));
        match self.fault.take() {
            Some((_, fault)) => parts.push(self.expand(fault, &Type::Nothing)),
            None => parts.extend(self.ending()),
        }
        parts.join("\n")
    }

    fn external(&mut self) -> String {
        let (ty, value) = match self.dice.below(3) {
            0 => (Type::Int, json!(self.dice.below(9))),
            1 => (Type::String, json!(self.word())),
            // In ascending order, since compiled code cannot tell that it is given a set.
            _ => (Type::Collection(Kind::Set, Rc::new(Type::Int)), json!([-1, self.dice.below(5), 5])),
        };
        let name = self.fresh("given");
        self.externals.insert(name.clone(), value);
        self.variables.push(Variable { name: name.clone(), ty: ty.clone(), global: true });
        format!("(external {ty} {name})")
    }

    fn sequence(&mut self) -> String {
        let (name, types) = (self.fresh("scene"), self.some(0, 2, Self::data_type));
        self.in_sequence = true;
        let (parameters, body) = self.in_context(&types, |g| {
            let parameters: Vec<Variable> = g.variables.iter().filter(|variable| !variable.global).cloned().collect();
            parameters.iter().map(|parameter| g.reveal(parameter)).collect::<Vec<_>>().join(" ") + " " + &g.block()
        });
        self.in_sequence = false;
        self.sequences.push((name.clone(), types));
        format!("(define_sequence {name} ({parameters}) ( In {name}. ) {body})")
    }

    /// Yields parameters of these types, and a body that sees only them and the globals.
    fn in_context(&mut self, types: &[Type], body: impl FnOnce(&mut Self) -> String) -> (String, String) {
        let outer = self.variables.clone();
        self.variables.retain(|variable| variable.global);
        let parameters: Vec<String> = types.iter().map(|ty| format!("({ty} {})", self.declare(ty, false))).collect();
        let body = body(self);
        self.variables = outer;
        (parameters.join(" "), body)
    }

    fn declare(&mut self, ty: &Type, global: bool) -> String {
        let name = self.fresh(if global { "g" } else { "v" });
        self.variables.push(Variable { name: name.clone(), ty: ty.clone(), global });
        name
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn some<T>(&mut self, least: usize, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.dice.between(least, most)).map(|_| make(self)).collect()
    }

    fn one_of<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.dice.below(choices.len())].clone()
    }

    /// A template from these tables, unless all are to be avoided.
    fn choose(&mut self, tables: &[&[Production]]) -> Option<&'static str> {
        self.dice.steer(&tables.concat()).copied()
    }

    fn simple_type(&mut self) -> Type {
        self.one_of(&[Type::Int, Type::Int, Type::Int, Type::String, Type::String, Type::Bool, Type::Float])
    }

    fn kind(&mut self) -> Kind {
        self.one_of(&[Kind::List, Kind::List, Kind::Set])
    }

    /// A type whose values hold no lambda.
    fn data_type(&mut self) -> Type {
        match self.dice.below(14) {
            0..5 => self.simple_type(),
            5..10 => Type::Collection(self.kind(), Rc::new(self.simple_type())),
            10 => Type::list(Type::list(Type::Int)),
            11 => Type::cons(self.simple_type(), self.simple_type()),
            12 => Type::pointer(Type::Int),
            _ => self.structure.clone(),
        }
    }
}
