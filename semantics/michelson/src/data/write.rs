//! Writes values and code as Micheline.

use super::{Action, Block, Definition, Function, Instruction, Operands, Operation, Script, Type, Value, identity};
use crate::syntax::{Node, Prim};
use stepwright_kernel::Refusal;
use stepwright_kernel::limits::{self, with_stack};
use stepwright_tezos::Micheline;
use stepwright_tezos::chain::Opaque;

/// A value that shares its parts can be far larger written out than in memory. A node counts one, and so do 16 bytes.
const LARGEST: u64 = 1 << 21;
/// As deep as a type can be.
const DEEPEST: usize = super::LARGEST_TYPE;

/// In each of them a pair has two components, and a timestamp is a number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// As in the protocol's replies and between contracts: addresses and their like in Base58, and lambdas and
    /// operations opaque.
    Canonical,
    /// Likewise, but a lambda is its code, and an operation is as a unit test writes it.
    Readable,
    /// As `PACK` writes it: addresses and their like as bytes.
    Optimized,
}

type Written = Result<Micheline, Refusal>;

pub(crate) struct Writer {
    spelling: Spelling,
    depth: usize,
    /// How much has been written.
    pub size: u64,
}

impl Value {
    pub fn written(&self, spelling: Spelling) -> Written {
        Writer::new(spelling).value(self)
    }
}

impl Writer {
    pub fn new(spelling: Spelling) -> Writer {
        Writer { spelling, depth: 0, size: 0 }
    }

    fn count(&mut self, size: u64) -> Result<(), Refusal> {
        self.size += size;
        if self.size > LARGEST {
            return Err(Refusal::Error(limits::passed("the size of a value that is written out", LARGEST)));
        }
        Ok(())
    }

    fn nested(&mut self, write: impl FnOnce(&mut Writer) -> Written) -> Written {
        if self.depth == DEEPEST {
            return Err(Refusal::Error(limits::passed("the depth of a value that is written out", DEEPEST)));
        }
        self.count(1)?;
        self.depth += 1;
        let written = with_stack(|| write(self));
        self.depth -= 1;
        written
    }

    fn each<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> Result<Vec<Micheline>, Refusal> {
        values.into_iter().map(|value| self.value(value)).collect()
    }

    fn applied<const N: usize>(&mut self, name: &str, values: [&Value; N]) -> Written {
        Ok(Micheline::prim(name, self.each(values)?))
    }

    fn bytes(&mut self, bytes: &[u8]) -> Written {
        self.count(bytes.len() as u64 / 16).map(|()| Micheline::Bytes(bytes.to_vec()))
    }

    pub fn value(&mut self, value: &Value) -> Written {
        self.nested(|this| match value {
            Value::Int(number) => this.count(number.cost()).map(|()| Micheline::Int(number.clone())),
            Value::Mutez(amount) => Ok(Micheline::Int((*amount).into())),
            Value::Unit => this.applied("Unit", []),
            Value::Bool(truth) => this.applied(if *truth { "True" } else { "False" }, []),
            Value::String(text) => this.count(text.len() as u64 / 16).map(|()| Micheline::String(text.to_string())),
            Value::Bytes(bytes) => this.bytes(bytes),
            Value::Encoded(encoded) => match identity(encoded.0).filter(|_| this.spelling != Spelling::Optimized) {
                Some(kind) if let Some(text) = encoded.2.as_deref().cloned().or_else(|| kind.encode(&encoded.1)) => {
                    this.count(base58(encoded.0, &encoded.1)).map(|()| Micheline::String(text))
                }
                _ => this.bytes(&encoded.1),
            },
            Value::Pair(both) => this.applied("Pair", [&both.0, &both.1]),
            Value::None => this.applied("None", []),
            Value::Some(inner) => this.applied("Some", [inner]),
            Value::Left(inner) => this.applied("Left", [inner]),
            Value::Right(inner) => this.applied("Right", [inner]),
            Value::List(list) => this.each(list.iter()).map(Micheline::Seq),
            Value::Set(set) => this.each(set.iter()).map(Micheline::Seq),
            Value::Map(map) => {
                let entries = map.iter().map(|(key, value)| this.applied("Elt", [key, value]));
                entries.collect::<Result<_, _>>().map(Micheline::Seq)
            }
            Value::Lambda(lambda) if this.spelling == Spelling::Canonical => {
                Ok(Micheline::Opaque(Opaque::Lambda(match &**lambda {
                    Function::Foreign(.., foreign) => foreign.clone(),
                    _ => lambda.clone(),
                })))
            }
            Value::Lambda(lambda) => this.function(lambda),
            Value::Ticket(ticket) => {
                let rest = Value::pair(ticket.1.clone(), Value::Int(ticket.2.clone()));
                this.applied("Pair", [&ticket.0, &rest])
            }
            Value::Operation(operation) if this.spelling == Spelling::Canonical => {
                Ok(Micheline::Opaque(Opaque::Operation(operation.sent(this)?)))
            }
            Value::Operation(operation) => this.operation(operation),
        })
    }

    fn operation(&mut self, operation: &Operation) -> Written {
        let nonce = &Value::Bytes(stepwright_tezos::bytes::nat_to_bytes(&operation.nonce).into());
        match &operation.action {
            Action::Transfer { argument, amount, destination, .. } => {
                self.applied("Transfer_tokens", [argument, amount, destination, nonce])
            }
            Action::Delegate(delegate) => self.applied("Set_delegate", [delegate, nonce]),
            Action::Originate { script, delegate, amount, storage, .. } => {
                let arguments = [vec![self.script(script)?], self.each([delegate, amount, storage, nonce])?];
                Ok(Micheline::prim("Create_contract", arguments.concat()))
            }
            Action::Event { tag, ty, value } => {
                let annots = Vec::from_iter((**tag != "default").then(|| format!("%{tag}")));
                Ok(Micheline::Prim { name: "Emit".to_owned(), args: vec![self.ty(ty)?, self.value(value)?], annots })
            }
            Action::Foreign(foreign) => Ok(Micheline::Opaque(Opaque::Operation(foreign.clone()))),
        }
    }

    fn ty(&mut self, ty: &Type) -> Written {
        self.count(ty.size() as u64).map(|()| ty.spelt(true))
    }

    pub fn function(&mut self, function: &Function) -> Written {
        let bare = |name| Micheline::prim(name, Vec::new());
        match function {
            Function::Plain(definition) => self.block(&definition.2),
            Function::Recursive(definition) => Ok(Micheline::prim("Lambda_rec", vec![self.block(&definition.2)?])),
            Function::Applied(ty, captured, lambda) => {
                let mut code = vec![Micheline::prim("PUSH", vec![self.ty(ty)?, self.value(captured)?]), bare("PAIR")];
                if let Some(Function::Recursive(definition)) = lambda.function() {
                    let (takes, gives, body): &Definition = definition;
                    let arguments = vec![self.ty(takes)?, self.ty(gives)?, self.block(body)?];
                    code.extend([Micheline::prim("LAMBDA_REC", arguments), bare("SWAP"), bare("EXEC")]);
                } else {
                    code.push(self.value(lambda)?);
                }
                Ok(Micheline::Seq(code))
            }
            Function::Foreign(.., lambda) => lambda.code().ok_or_else(|| {
                Refusal::Unsupported("the Michelson code of a lambda that is written in another language".to_owned())
            }),
        }
    }

    fn block(&mut self, block: &Block) -> Written {
        self.nested(|this| {
            block.instructions().iter().map(|it| this.instruction(it)).collect::<Result<_, _>>().map(Micheline::Seq)
        })
    }

    fn instruction(&mut self, Instruction { command, source }: &Instruction) -> Written {
        let last = match &command.operands {
            Operands::Nested(code) => return self.block(code),
            Operands::Constant(value) if command.name == Prim::PUSH => vec![self.value(value)?],
            Operands::Code(code) | Operands::Under(_, code) => vec![self.block(code)?],
            Operands::Lambda(definition) => vec![self.block(&definition.2)?],
            Operands::Branches(first, second) => vec![self.block(first)?, self.block(second)?],
            Operands::Script(script) => vec![self.script(script)?],
            _ => Vec::new(),
        };
        self.ending_in(source, last)
    }

    fn script(&mut self, script: &Script) -> Written {
        let sections = script.sections.iter().map(|(source, code)| {
            let last = code.iter().map(|code| self.block(code)).collect::<Result<_, _>>()?;
            self.ending_in(source, last)
        });
        sections.collect::<Result<_, _>>().map(Micheline::Seq)
    }

    /// The node as it is written, but for its last arguments.
    fn ending_in(&mut self, node: &Node, last: Vec<Micheline>) -> Written {
        self.nested(|this| {
            let text = node.annotations().iter().map(String::len).sum::<usize>();
            this.count(text as u64 / 16 + node.annotations().len() as u64)?;
            let kept = node.arguments()[..node.arguments().len() - last.len()].iter();
            let mut arguments = kept.map(|it| this.ending_in(it, Vec::new())).collect::<Result<Vec<_>, _>>()?;
            arguments.extend(last);
            Ok(node.written_with(arguments))
        })
    }
}

/// Base58 takes about as long as writing this many nodes. A key or a signature is first checked to be on its curve.
fn base58(ty: Prim, bytes: &[u8]) -> u64 {
    match (ty, bytes.len()) {
        (Prim::key, 49) | (Prim::signature, 96) => 1024,
        (Prim::key, 34) => 32,
        _ => 8,
    }
}
