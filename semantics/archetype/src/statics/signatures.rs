//! The builtins that are ordinary functions, chosen by the types of their arguments.

use super::composite::evaluated_first;
use super::context::{Checker, Judged, Typed, each};
use super::operators::{compared_at, rational};
use super::ty::{ADDRESS, KEY, KEY_HASH, SIGNATURE, Type};
use super::typed::{Builtin, Chain, Container, Flow, Function, Op, Term};
use super::types::{Purpose, coerce, listed, suited};
use crate::dynamics::Value;
use crate::syntax::tree::Backing;
use crate::tezos::Curve;
use Type::{Bool, Bytes, Int, List, Map, Nat, Rational, Set, Tez, Ticket};
use std::rc::Rc;
use stepwright_kernel::judgements;

/// The builtins that the compiler can compute itself, for an initial value.
const COMPUTED_BY_THE_COMPILER: [&str; 9] =
    ["abs", "ceil", "concat", "floor", "int_to_date", "length", "max", "min", "slice"];

/// The arguments, the result and the operator of a builtin that has only one type.
fn signature(name: &str) -> Option<(Vec<Type>, Type, Op)> {
    use super::typed::Crypto::*;
    use Builtin::*;
    let pairs = || Type::product([Type::Curve(Curve::G1), Type::Curve(Curve::G2)]).list();
    let chest = || Flow::Unsupported("opening a timelock").into();
    Some(match name {
        "blake2b" => (vec![Bytes], Bytes, Blake2b.into()),
        "bytes_to_int" => (vec![Bytes], Int, BytesToInt.into()),
        "bytes_to_nat" => (vec![Bytes], Nat, BytesToNat.into()),
        "ceil" => (vec![Rational], Int, Ceil.into()),
        "check_signature" => (vec![KEY, SIGNATURE, Bytes], Bool, CheckSignature.into()),
        "exp_horner" => (vec![Rational, Nat], Rational, ExpHorner.into()),
        "floor" => (vec![Rational], Int, Floor.into()),
        "get_denominator" => (vec![Rational], Nat, Denominator.into()),
        "get_numerator" => (vec![Rational], Int, Numerator.into()),
        "greedy_and" => (vec![Bool, Bool], Bool, GreedyAnd.into()),
        "greedy_or" => (vec![Bool, Bool], Bool, GreedyOr.into()),
        "int_to_bytes" => (vec![Int], Bytes, IntToBytes.into()),
        "int_to_date" => (vec![Int], Type::Date, IntToDate.into()),
        "int_to_nat" => (vec![Int], Nat.option(), IntToNat.into()),
        "is_implicit_address" => (vec![ADDRESS], Bool, Chain::IsImplicit.into()),
        "keccak" => (vec![Bytes], Bytes, Keccak.into()),
        "key_hash_to_contract" => (vec![KEY_HASH], Type::Unit.contract(), Chain::ImplicitAccount.into()),
        "key_to_address" => (vec![KEY], ADDRESS, KeyToAddress.into()),
        "key_to_key_hash" => (vec![KEY], KEY_HASH, KeyToKeyHash.into()),
        "mutez_to_nat" => (vec![Tez], Nat, MutezToNat.into()),
        "nat_to_bytes" => (vec![Nat], Bytes, NatToBytes.into()),
        "nat_to_string" => (vec![Nat], Type::String, NatToString.into()),
        "open_chest" => (vec![Type::ChestKey, Type::Chest, Nat], Bytes.option(), chest()),
        "pairing_check" => (vec![pairs()], Bool, PairingCheck.into()),
        "set_delegate" => (vec![KEY_HASH.option()], Type::Operation, Chain::Delegation.into()),
        "sha256" => (vec![Bytes], Bytes, Sha256.into()),
        "sha3" => (vec![Bytes], Bytes, Sha3.into()),
        "sha512" => (vec![Bytes], Bytes, Sha512.into()),
        "simplify_rational" => (vec![Rational], Rational, Simplify.into()),
        "sub_mutez" => (vec![Tez, Tez], Tez.option(), SubMutez.into()),
        "sub_nat" => (vec![Nat, Nat], Nat.option(), SubNat.into()),
        "voting_power" => (vec![KEY_HASH], Nat, Chain::VotingPower.into()),
        _ => return None,
    })
}

pub(super) fn overload(cx: &mut Checker, name: &str, arguments: &[Typed]) -> Judged<Typed> {
    cx.body.effects.needs_chain |= !COMPUTED_BY_THE_COMPILER.contains(&name);
    let types: Vec<Type> = arguments.iter().map(|argument| argument.ty.clone()).collect();
    chosen(cx, name, &types, arguments)
}

/// Applies an operator to arguments that must convert to these types.
fn at(cx: &mut Checker, op: impl Into<Op>, arguments: &[Typed], types: &[&Type]) -> Judged<Term> {
    let operands = each(cx, arguments.iter().zip(types), |cx, (argument, ty)| coerce(cx, argument.clone(), ty))?;
    Ok(cx.term(op, operands))
}

/// Gives a changed copy of the container that is the first argument, and is evaluated first.
fn changed(cx: &mut Checker, op: Container, all: &[Typed], types: &[&Type]) -> Judged<Typed> {
    let rest = each(cx, all[1..].iter().zip(types), |cx, (argument, ty)| coerce(cx, argument.clone(), ty))?;
    let (saves, container) = evaluated_first(cx, all[0].clone())?;
    let copy = cx.term(op, [container].into_iter().chain(rest));
    Ok(cx.sequence(saves.into_iter().chain([copy])).of(all[0].ty.clone()))
}

judgements! {
    fn chosen(cx: &mut Checker, name: &str, types: &[Type], all: &[Typed]) -> Typed, match (name, types), at cx.here();

    /// A builtin that has one type takes arguments that convert to it.
    #[manual(
        "basics/types#conversion", "basics/crypto#hash", "basics/crypto#signature", "expressions/builtins#open_chest"
    )]
    "builtin.signature": _, if let Some((takes, gives, op)) = signature(name).filter(|s| s.0.len() == all.len()) => {
        --- at(cx, op, all, &Vec::from_iter(&takes))?.of(gives)
    }

    /// `abs` of an integer, a natural or a duration is a natural.
    #[manual("expressions/builtins#abs")]
    "builtin.abs.integer.type": ("abs", [Nat | Int | Type::Duration]) => {
        --- at(cx, Builtin::Abs, all, &[&Int])?.of(Nat)
    }

    /// `abs` of a rational is a rational.
    #[manual("expressions/builtins#abs")]
    "builtin.abs.rational.type": ("abs", [Rational]) => {
        let abs = at(cx, Builtin::Abs, all, &[&Rational])?;
        ---
        rational(cx, abs, false)
    }

    /// `min` and `max` take two values of one comparable type, or two numbers, and give that type or the wider.
    #[manual("expressions/builtins#min", "expressions/builtins#max")]
    "builtin.extremum": ("min" | "max", [a, b]), if let Some(ty) = compared_at(a, b, false) => {
        --- at(cx, if name == "min" { Builtin::Min } else { Builtin::Max }, all, &[&ty, &ty])?.of(ty)
    }

    /// `is_some` and `is_none` test an option.
    #[manual("expressions/builtins#is_some", "expressions/builtins#is_none")]
    "option.test": ("is_some" | "is_none", [option @ Type::Option(_)]) => {
        --- at(cx, if name == "is_some" { Builtin::IsSome } else { Builtin::IsNone }, all, &[option])?.of(Bool)
    }

    /// `length` measures a string, bytes, or any container but a big map.
    #[manual("expressions/builtins#length", "basics/container#map")]
    "container.length.type": ("length", [ty @ (Type::String | Bytes | Set(_) | List(_) | Map(..))]),
        if !matches!(ty, Map(Backing::BigMap, ..)) =>
    {
        --- at(cx, Container::Length, all, &[ty])?.of(Nat)
    }

    /// `contains` looks for a comparable element, or a key.
    #[manual("expressions/builtins#contains")]
    "container.contains.type": ("contains", [ty @ (Set(key) | List(key) | Map(_, key, _)), _]),
        if key.is_comparable() =>
    {
        --- at(cx, Container::Contains, all, &[ty, key])?.of(Bool)
    }

    /// `add` takes a set and an element; `remove` a set or a map, and an element or a key.
    #[manual("expressions/builtins#add", "expressions/builtins#remove")]
    "container.key.type": ("add" | "remove", [Set(key), _]) | ("remove", [Map(_, key, _), _]) => {
        --- changed(cx, if name == "add" { Container::Add } else { Container::Remove }, all, &[key])?
    }

    /// `put` takes a map, a key and a value.
    #[manual("expressions/builtins#put")]
    "map.put.type": ("put", [ty @ Map(_, key, value), _, _]) => {
        --- at(cx, Container::Put, all, &[ty, key, value])?.of(ty.clone())
    }

    /// `update` on a map takes a key and an option of a value.
    #[manual("expressions/builtins#update")]
    "map.update.type": ("update", [ty @ Map(_, key, value), _, _]) => {
        --- at(cx, Container::Update, all, &[ty, key, &Type::Option(value.clone())])?.of(ty.clone())
    }

    /// `update` on a set takes a boolean and an element, in that order.
    #[manual("expressions/builtins#update")]
    "set.update.type": ("update", [Set(element), _, _]) => {
        --- changed(cx, Container::Update, all, &[&Bool, element])?
    }

    /// `prepend` takes a list and an element.
    #[manual("expressions/builtins#prepend")]
    "list.prepend.type": ("prepend", [List(element), _]) => { --- changed(cx, Container::Prepend, all, &[element])? }

    /// `reverse` takes a list.
    #[manual("expressions/builtins#reverse")]
    "list.reverse.type": ("reverse", [ty @ List(_)]) => { --- at(cx, Container::Reverse, all, &[ty])?.of(ty.clone()) }

    /// `head` and `tail` take a list and a count.
    #[manual("expressions/builtins#head", "expressions/builtins#tail")]
    "list.end.type": ("head" | "tail", [ty @ List(_), _]) => {
        --- at(cx, if name == "head" { Container::Head } else { Container::Tail }, all, &[ty, &Nat])?.of(ty.clone())
    }

    /// `nth` takes a list and a position, and gives an option.
    #[manual("expressions/builtins#nth")]
    "list.nth.type": ("nth", [ty @ List(element), _]) => {
        --- at(cx, Container::Nth, all, &[ty, &Nat])?.of(Type::Option(element.clone()))
    }

    /// `concat` takes two strings, two bytes or two lists.
    #[manual("expressions/builtins#concat")]
    "container.concat.type": ("concat", [ty @ (Type::String | Bytes | List(_)), _]) => {
        --- at(cx, Container::Concat, all, &[ty, ty])?.of(ty.clone())
    }

    /// `concat` with one argument takes a list of strings or of bytes.
    #[manual("expressions/builtins#concat/list-of-values")]
    "builtin.join.type": ("concat", [ty @ List(part)]), if matches!(**part, Type::String | Bytes) => {
        let empty = if **part == Bytes { Value::from(Vec::<u8>::new()) } else { Value::from("") };
        ---
        at(cx, Builtin::Join(empty), all, &[ty])?.of((**part).clone())
    }

    /// `slice` takes a string or bytes, an offset and a length, and gives an option.
    #[manual("expressions/builtins#slice")]
    "container.slice.type": ("slice", [ty @ (Type::String | Bytes), _, _]) => {
        --- at(cx, Container::Slice, all, &[ty, &Nat, &Nat])?.of(ty.clone().option())
    }

    /// `pack` takes a value of a packable type.
    #[manual("expressions/builtins#pack")]
    "builtin.pack.type": ("pack", [ty]) => {
        suited(cx, ty, Purpose::Packing, cx.here())?;
        ---
        at(cx, Builtin::Pack(ty.clone()), all, &[ty])?.of(Bytes)
    }

    /// `exec_lambda` takes a lambda and its argument.
    #[manual("expressions/builtins#exec_lambda")]
    "lambda.execute.type": ("exec_lambda", [ty @ Type::Lambda(from, to), _]) => {
        --- at(cx, Function::Execute, all, &[ty, from])?.of((**to).clone())
    }

    /// `apply_lambda` takes a lambda from a pair, and the pair's first part.
    #[manual("expressions/builtins#apply_lambda")]
    "lambda.apply.type": ("apply_lambda", [ty @ Type::Lambda(from, to), _]), if let Type::Tuple(pair) = &**from => {
        require let [first, second] = &**pair, else "`apply_lambda` takes a lambda from a pair, not from `{from}`";
        ---
        at(cx, Function::Apply, all, &[ty, first])?.of(Type::Lambda(Rc::new(second.clone()), to.clone()))
    }

    /// `create_ticket` takes a comparable value and an amount.
    #[manual("expressions/builtins#create_ticket")]
    "ticket.create.type": ("create_ticket", [content, _]) => {
        require content.is_comparable(), else "`{content}` is not comparable, so it cannot be in a ticket";
        ---
        at(cx, Builtin::CreateTicket, all, &[content, &Nat])?.of(Ticket(Rc::new(content.clone())).option())
    }

    /// `read_ticket` gives the ticketer, the value and the amount.
    #[manual("expressions/builtins#read_ticket")]
    "ticket.read.type": ("read_ticket", [ty @ Ticket(content)]) => {
        --- at(cx, Builtin::ReadTicket, all, &[ty])?.of(Type::product([ADDRESS, (**content).clone(), Nat]))
    }

    /// `split_ticket` takes a ticket and two amounts.
    #[manual("expressions/builtins#split_ticket")]
    "ticket.split.type": ("split_ticket", [ty @ Ticket(_), _, _]) => {
        --- at(cx, Builtin::SplitTicket, all, &[ty, &Nat, &Nat])?.of(Type::product([ty.clone(), ty.clone()]).option())
    }

    /// `join_tickets` takes two tickets of one type.
    #[manual("expressions/builtins#join_tickets")]
    "ticket.join.type": ("join_tickets", [ty @ Ticket(_), _]) => {
        --- at(cx, Builtin::JoinTickets, all, &[ty, ty])?.of(ty.clone().option())
    }

    /// `contract_to_address` takes a contract.
    #[manual("expressions/builtins#contract_to_address")]
    "operation.address.type": ("contract_to_address", [ty @ Type::Contract(_)]) => {
        --- at(cx, Chain::ContractAddress, all, &[ty])?.of(ADDRESS)
    }

    /// `make_operation` takes an amount, a contract and its argument.
    #[manual("expressions/builtins#make_operation", "instructions/operation#low-level-instruction")]
    "operation.make.type": ("make_operation", [_, Type::Contract(argument), _]) => {
        let amount = coerce(cx, all[0].clone(), &Tez)?;
        let argument = coerce(cx, all[2].clone(), argument)?.of((**argument).clone());
        ---
        super::operations::transaction(cx, amount, all[1].term.clone(), argument).of(Type::Operation)
    }

    /// `sapling_verify_update` takes a transaction and a state of one memo size.
    #[manual("expressions/builtins#sapling_verify_update")]
    "builtin.sapling-verify": ("sapling_verify_update", [_, state @ Type::SaplingState(size)]) => {
        let update = at(cx, Flow::Unsupported("a Sapling proof"), all, &[&Type::SaplingTransaction(*size), state])?;
        ---
        update.of(Type::product([Bytes, Int, state.clone()]).option())
    }

    /// A call in an expression must fit a declared function, a constructor, or one of the types of a builtin.
    #[manual("basics/types#conversion")]
    "builtin.unknown": _ => { reject "there is no function `{name}` that takes {}", listed(types) }
}
