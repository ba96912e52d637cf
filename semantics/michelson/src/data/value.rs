//! Values. Each fits in two words, and is cloned in O(1).

use super::{Action, Definition, List, Operation, Type};
use crate::Semantics;
use crate::syntax::{Head, Prim};
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;
use stepwright_kernel::limits::with_stack;
use stepwright_kernel::{Int, Map, Set};
use stepwright_tezos::{Curve, Id, Identity, Micheline, chain};

pub(crate) type Text = Rc<String>;
pub(crate) type Bytes = Rc<Vec<u8>>;

/// A value does not record its type: a `nat` and a `timestamp` are integers, a `contract` is its address, and a
/// `big_map` is a map.
#[derive(Clone)]
pub(crate) enum Value {
    Int(Int),
    Mutez(i64),
    Unit,
    Bool(bool),
    String(Text),
    Bytes(Bytes),
    /// An address, a key, a key hash, a signature, a chain id, a scalar or a point: its type, its binary form, and
    /// the text that a signature was written as.
    Encoded(Rc<(Prim, Bytes, Option<Text>)>),
    Pair(Rc<(Value, Value)>),
    None,
    Some(Rc<Value>),
    Left(Rc<Value>),
    Right(Rc<Value>),
    List(List),
    Set(Rc<Set<Value>>),
    Map(Rc<Map<Value, Value>>),
    Lambda(Rc<Function>),
    /// The ticketer, the contents and the amount.
    Ticket(Rc<(Value, Value, Int)>),
    Operation(Rc<Operation>),
}

#[derive(Clone)]
pub(crate) enum Function {
    Plain(Rc<Definition>),
    Recursive(Rc<Definition>),
    /// A lambda on pairs, last, with the first half of its argument and the type of that.
    Applied(Type, Value, Value),
    /// One of another language, with the types that it takes and gives. `EXEC` hands it back to its owner.
    Foreign(Type, Type, Rc<dyn chain::Lambda>),
}

impl Value {
    pub fn pair(first: Value, second: Value) -> Value {
        Value::Pair(Rc::new((first, second)))
    }

    pub fn encoded(ty: Prim, bytes: impl Into<Bytes>) -> Value {
        Value::Encoded(Rc::new((ty, bytes.into(), None)))
    }

    /// The binary form of a signature does not say which of its texts it came from.
    pub fn spelt(ty: Prim, bytes: impl Into<Bytes>, text: impl Into<Text>) -> Value {
        Value::Encoded(Rc::new((ty, bytes.into(), (ty == Prim::signature).then(|| text.into()))))
    }

    #[inline]
    pub fn function(&self) -> Option<&Function> {
        if let Value::Lambda(lambda) = self { Some(lambda) } else { None }
    }

    /// The contents of a string or of bytes, and otherwise nothing.
    pub fn octets(&self) -> &[u8] {
        match self {
            Value::String(text) => text.as_bytes(),
            Value::Bytes(bytes) => bytes,
            _ => &[],
        }
    }

    /// The binary form of an address or the like, and otherwise nothing.
    pub fn binary(&self) -> &[u8] {
        if let Value::Encoded(encoded) = self { &encoded.1 } else { &[] }
    }

    /// An address or the like, with its Base58 text.
    pub fn id(&self) -> Option<Rc<Id>> {
        let Value::Encoded(encoded) = self else { return None };
        let kind = identity(encoded.0)?;
        encoded.2.as_ref().map_or_else(|| Id::binary(kind, &encoded.1), |text| Id::written(kind, text))
    }
}

impl Function {
    /// The type of its argument.
    pub fn takes(&self) -> Option<&Type> {
        match self {
            Function::Plain(definition) | Function::Recursive(definition) => Some(&definition.0),
            Function::Applied(.., lambda) => with_stack(|| lambda.function()?.takes()?.parts().1.get(1)),
            Function::Foreign(takes, ..) => Some(takes),
        }
    }
}

impl From<Function> for Value {
    fn from(function: Function) -> Value {
        Value::Lambda(Rc::new(function))
    }
}

impl Drop for Function {
    /// Nothing else nests values deeper than their type.
    fn drop(&mut self) {
        if let Function::Applied(_, captured, lambda) = self {
            with_stack(|| (*captured, *lambda) = (Value::Unit, Value::Unit));
        }
    }
}

pub(crate) fn identity(ty: Prim) -> Option<Identity> {
    match ty {
        Prim::address => Some(Identity::Address),
        Prim::key => Some(Identity::Key),
        Prim::key_hash => Some(Identity::KeyHash),
        Prim::signature => Some(Identity::Signature),
        Prim::chain_id => Some(Identity::ChainId),
        _ => None,
    }
}

pub(crate) fn curve(ty: Prim) -> Option<Curve> {
    match ty {
        Prim::bls12_381_fr => Some(Curve::Fr),
        Prim::bls12_381_g1 => Some(Curve::G1),
        Prim::bls12_381_g2 => Some(Curve::G2),
        _ => None,
    }
}

/// The order of `COMPARE`. It is only for two values of one comparable type, as the keys of a map are.
impl Ord for Value {
    fn cmp(&self, other: &Value) -> Ordering {
        Semantics::compare(self, other).map_or(Ordering::Less, |sign| sign.cmp(&Int::ZERO))
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Value) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

/// Every step of a trace shows values, so a longer string is cut and a longer number is only measured.
const LETTERS: usize = 200;

/// For a trace. It is written piece by piece, so that a writer that is full stops it. The alternate form has
/// parentheses where an argument would need them.
#[allow(clippy::recursive_format_impl, reason = "the inner form is not the alternate one")]
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        use Value::{Left, Operation, Pair, Right, Ticket};
        if f.alternate() && matches!(self, Pair(_) | Value::Some(_) | Left(_) | Right(_) | Ticket(_) | Operation(_)) {
            return write!(f, "({self})");
        }
        match self {
            Value::Int(number) if number.bits() > 3 * LETTERS as u64 => {
                write!(f, "(a number of {} bits)", number.bits())
            }
            Value::Int(number) => number.fmt(f),
            Value::Mutez(amount) => amount.fmt(f),
            Value::Unit => f.write_str("Unit"),
            Value::Bool(truth) => f.write_str(if *truth { "True" } else { "False" }),
            Value::String(text) => Micheline::String(text.chars().take(LETTERS).collect()).fmt(f),
            Value::Bytes(bytes) => Head::Bytes(bytes.clone()).fmt(f),
            Value::Encoded(_) if let Some(id) = self.id() => Micheline::String(id.text.clone()).fmt(f),
            Value::Encoded(encoded) => Head::Bytes(encoded.1.clone()).fmt(f),
            Pair(both) => write!(f, "Pair {:#} {:#}", both.0, both.1),
            Value::None => f.write_str("None"),
            Value::Some(inner) => write!(f, "Some {inner:#}"),
            Left(inner) => write!(f, "Left {inner:#}"),
            Right(inner) => write!(f, "Right {inner:#}"),
            Value::List(list) => braced(f, list.iter(), |f, it| write!(f, "{it}")),
            Value::Set(set) => braced(f, set.iter(), |f, it| write!(f, "{it}")),
            Value::Map(map) => braced(f, map.iter(), |f, (key, value)| write!(f, "Elt {key:#} {value:#}")),
            Value::Lambda(lambda) => match &**lambda {
                Function::Plain(definition) => write!(f, "{{ {} }}", definition.2),
                Function::Recursive(definition) => write!(f, "Lambda_rec {{ {} }}", definition.2),
                Function::Applied(ty, captured, rest) => write!(f, "{{ PUSH {ty:#} {captured:#} ; PAIR ; {rest} }}"),
                Function::Foreign(..) => f.write_str("(a lambda of another language)"),
            },
            Ticket(ticket) => write!(f, "Ticket {} {:#} {}", ticket.0, ticket.1, Value::Int(ticket.2.clone())),
            Operation(operation) => match &operation.action {
                Action::Transfer { argument, amount, destination, .. } => {
                    write!(f, "Transfer_tokens {argument:#} {amount} {destination}")
                }
                Action::Delegate(delegate) => write!(f, "Set_delegate {delegate:#}"),
                Action::Originate { delegate, amount, storage, .. } => {
                    write!(f, "Create_contract {{ … }} {delegate:#} {amount} {storage:#}")
                }
                Action::Event { tag, value, .. } => write!(f, "Emit %{tag} {value:#}"),
                Action::Foreign(_) => f.write_str("an operation made elsewhere"),
            },
        }
    }
}

fn braced<T>(
    f: &mut fmt::Formatter,
    members: impl Iterator<Item = T>,
    show: impl Fn(&mut fmt::Formatter, T) -> fmt::Result,
) -> fmt::Result {
    let mut is_empty = true;
    for member in members {
        f.write_str(if std::mem::take(&mut is_empty) { "{ " } else { " ; " })?;
        show(f, member)?;
    }
    f.write_str(if is_empty { "{}" } else { " }" })
}
