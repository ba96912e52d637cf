//! A small part of Michelson, for inline code. Its stack holds data in binary spelling, so it knows no types.

use super::Value;
use super::machine::{Configuration, Control, Frame, Outcome, done, halt, refuse, unsupported};
use crate::boundary::{self, Spelling};
use crate::statics::ty::Type;
use crate::statics::typed::{InlineMichelson, Term};
use crate::tezos::{self, Micheline};
use Micheline::{Bytes, Int, Seq};
use std::rc::Rc;
use stepwright_kernel::{self as kernel, Fired, Vector, limits, reductions};

#[derive(Clone)]
pub(crate) struct State {
    code: Vector<Micheline>,
    /// The top comes first.
    stack: Vector<Micheline>,
    results: Vec<Type>,
}

impl<'p> Configuration<'p> {
    pub(super) fn run_michelson(
        &mut self,
        term: &'p Term,
        inline: &Rc<InlineMichelson>,
        operands: &[Value],
    ) -> Control<'p> {
        // With no types on the stack, an amount or a date could not be told from an integer.
        if !inline.stack.iter().all(Type::is_plain_data) {
            return unsupported("inline Michelson on anything but integers, strings, bytes and what is made of them");
        }
        let stack = operands.iter().zip(&inline.stack).map(|(value, ty)| boundary::encode(value, ty, Spelling::Binary));
        match stack.collect() {
            Ok(stack) => self
                .go_on(term, State { code: Vector::unit(inline.code.clone()), stack, results: inline.results.clone() }),
            Err(refusal) => refuse(refusal),
        }
    }

    fn go_on(&mut self, term: &'p Term, state: State) -> Control<'p> {
        self.frames.push(Frame::Michelson(term, Box::new(state)));
        done()
    }
}

pub(super) fn step<'p>(term: &'p Term, mut state: State, m: &mut Configuration<'p>) -> Option<Fired<Control<'p>>> {
    let next = state.code.pop_front();
    instruction(next.as_ref(), state, term, m)
}

reductions! {
    fn instruction<'p>(
        next: Option<&Micheline>; state: State, term: &'p Term, m: &mut Configuration<'p>
    ) -> Control<'p>;

    /// When Michelson code is done, what it leaves on the stack is its result.
    #[manual("expressions/builtins#michelson")]
    "michelson.finish": None, if let Some(result) = state.result() => m.grown(result);

    /// A Michelson block runs its instructions in order.
    #[manual("expressions/builtins#michelson")]
    "michelson.block": Some(Seq(block)) =>
        m.go_on(term, State { code: Vector::from(block.clone()) + state.code, ..state });

    /// `IF` takes a boolean off the stack, and runs one of its blocks.
    #[manual("instructions/sequence#michelson")]
    "michelson.if": Some(next),
        if let Some(("IF", [then, otherwise])) = next.as_prim(), if let Some(taken) = state.truth() =>
        m.go_on(term, state.entering(if taken { then } else { otherwise }, 1));

    /// `FAILWITH` fails with the top of the stack.
    #[manual("instructions/sequence#michelson")]
    "michelson.fail": Some(next),
        if let (Some(("FAILWITH", [])), Some(error)) = (next.as_prim(), state.stack.front()) =>
        halt(Outcome::Failed(error.clone()));

    /// A Michelson instruction on data replaces its operands on the stack by its results.
    #[manual("expressions/builtins#michelson", "expressions/builtins#lambda_michelson")]
    "michelson.data": Some(next),
        if let Some((taken, results)) = on_data(next, &Vec::from_iter(state.stack.iter().take(2))) =>
    {
        m.fuel.burn(results.iter().map(size).sum::<usize>() as u64);
        m.go_on(term, State { stack: Vector::from(results) + state.stack.skip(taken), ..state })
    };

    /// Michelson beyond the few instructions that the oracle knows, or that leaves the wrong stack, is unsupported.
    #[manual("expressions/builtins#michelson")]
    "michelson.unsupported": next => unsupported(&next.map_or("Michelson that leaves such a stack".to_owned(), |next| {
        format!("the Michelson instruction `{}` on this stack", next.as_prim().map_or("", |(name, _)| name))
    }));
}

impl State {
    fn result(&self) -> Option<Value> {
        let values = self.stack.iter().zip(&self.results).map(|(data, ty)| boundary::decode(data, ty).ok());
        values.collect::<Option<Vec<_>>>().filter(|_| self.stack.len() == self.results.len()).map(Value::product)
    }

    /// Goes into a block, with this many values taken off the stack.
    fn entering(self, block: &Micheline, taken: usize) -> State {
        State { code: Vector::unit(block.clone()) + self.code, stack: self.stack.skip(taken), ..self }
    }

    fn truth(&self) -> Option<bool> {
        let (name @ ("True" | "False"), []) = self.stack.front()?.as_prim()? else { return None };
        Some(name == "True")
    }
}

fn size(data: &Micheline) -> usize {
    match data {
        Int(n) => 1 + n.cost() as usize,
        Micheline::String(text) => 1 + text.len() / 8,
        Bytes(bytes) => 1 + bytes.len() / 8,
        Seq(parts) | Micheline::Prim { args: parts, .. } => 1 + parts.iter().map(size).sum::<usize>(),
    }
}

/// How many values an instruction takes, and what it gives.
fn on_data(instruction: &Micheline, stack: &[&Micheline]) -> Option<(usize, Vec<Micheline>)> {
    // Without a bound, `DUP; PAIR` again and again would double the data each time.
    if stack.iter().map(|data| size(data)).sum::<usize>() > limits::NESTING {
        return None;
    }
    let (name, arguments) = instruction.as_prim()?;
    let truth = |b: bool| Micheline::prim(if b { "True" } else { "False" }, vec![]);
    let count = |n: usize| Int(n.into());
    let one = |taken: usize, result: Micheline| Some((taken, vec![result]));
    match (name, arguments, stack) {
        ("PUSH", [ty, data @ (Int(_) | Micheline::String(_) | Bytes(_))], _)
            if ["nat", "int", "string", "bytes"].contains(&ty.as_prim()?.0) =>
        {
            one(0, data.clone())
        }
        ("PUSH", [ty, data], _) if ty.as_prim()?.0 == "bool" => one(0, data.clone()),
        ("UNIT", [], _) => one(0, Micheline::prim("Unit", vec![])),
        ("DROP", [], [_, ..]) => Some((1, vec![])),
        ("DUP", [], [a, ..]) => one(0, (*a).clone()),
        ("SWAP", [], [a, b]) => Some((2, vec![(*b).clone(), (*a).clone()])),
        ("PAIR", [], [a, b]) => one(2, Micheline::prim("Pair", vec![(*a).clone(), (*b).clone()])),
        ("SOME", [], [a, ..]) => one(1, Micheline::prim("Some", vec![(*a).clone()])),
        ("UNPAIR" | "CAR" | "CDR", [], [pair, ..]) => {
            let ("Pair", parts @ [_, _]) = pair.as_prim()? else { return None };
            Some((1, parts[usize::from(name == "CDR")..=usize::from(name != "CAR")].to_vec()))
        }
        ("ADD", [], [Int(a), Int(b)]) => one(2, Int(a + b)),
        ("SUB", [], [Int(a), Int(b)]) => one(2, Int(a - b)),
        ("MUL", [], [Int(a), Int(b)]) => one(2, Int(a * b)),
        ("NEG", [], [Int(a), ..]) => one(1, Int(-a)),
        ("ABS", [], [Int(a), ..]) => one(1, Int(a.abs())),
        ("INT", [], [Int(a), ..]) => one(1, Int(a.clone())),
        ("COMPARE", [], [Int(a), Int(b)]) => one(2, Int(kernel::Int::from(a.cmp(b) as i32))),
        ("EQ" | "NEQ", [], [Int(a), ..]) => one(1, truth(a.is_zero() == (name == "EQ"))),
        ("LT" | "GE", [], [Int(a), ..]) => one(1, truth(a.is_negative() == (name == "LT"))),
        ("GT" | "LE", [], [Int(a), ..]) => one(1, truth((-a).is_negative() == (name == "GT"))),
        ("SIZE", [], [Micheline::String(text), ..]) => one(1, count(text.len())),
        ("SIZE", [], [Bytes(bytes), ..]) => one(1, count(bytes.len())),
        ("SIZE", [], [Seq(elements), ..]) => one(1, count(elements.len())),
        ("CONCAT", [], [Micheline::String(a), Micheline::String(b)]) => one(2, Micheline::String(format!("{a}{b}"))),
        ("CONCAT", [], [Bytes(a), Bytes(b)]) => one(2, Bytes([&a[..], b].concat())),
        ("PACK", [], [data, ..]) => one(1, Bytes(tezos::pack(data)?)),
        ("BLAKE2B", [], [Bytes(bytes), ..]) => one(1, Bytes(tezos::blake2b(bytes))),
        ("SHA256", [], [Bytes(bytes), ..]) => one(1, Bytes(tezos::sha256(bytes))),
        ("SHA3", [], [Bytes(bytes), ..]) => one(1, Bytes(tezos::sha3(bytes))),
        _ => None,
    }
}
