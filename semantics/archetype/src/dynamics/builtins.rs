//! The builtins on numbers, options, serialised data and tickets.

use super::Rational;
use super::Value::{self, Bool, Bytes, Int, List, Rational as Ratio, Tez};
use super::machine::{Configuration, Control, Frame, fail, give, refuse};
use crate::boundary::{self, Spelling::Binary};
use crate::statics::typed::Builtin::{self, *};
use crate::statics::typed::{ContextKey, Term};
use crate::tezos::{self, bytes};
use stepwright_kernel::{self as kernel, Refusal, limits, reductions};

reductions! {
    pub(super) fn builtin<'p>(
        op: &'p Builtin, operands: &[Value]; term: &'p Term, m: &mut Configuration<'p>
    ) -> Control<'p>;

    /// `abs` drops the sign of an integer.
    #[manual("expressions/builtins#abs")]
    "builtin.abs.integer": (Abs, [Int(n)]) => m.grown(n.abs());

    /// `abs` drops the sign of a rational's numerator.
    #[manual("expressions/builtins#abs")]
    "builtin.abs.rational": (Abs, [Ratio(r)]) => m.grown(r.abs());

    /// `min` is the first argument if that is the smaller, and otherwise the second.
    #[manual("expressions/builtins#min")]
    "builtin.min": (Min, [a, b]) => m.costing(a.weight(), if a.compare(b).is_lt() { a } else { b }.clone());

    /// `max` is the first argument if that is the greater, and otherwise the second.
    #[manual("expressions/builtins#max")]
    "builtin.max": (Max, [a, b]) => m.costing(a.weight(), if a.compare(b).is_gt() { a } else { b }.clone());

    /// `floor` rounds down.
    #[manual("expressions/builtins#floor")]
    "builtin.floor": (Floor, [Ratio(r)]) => m.costing(r.cost(), r.floor());

    /// `ceil` rounds up.
    #[manual("expressions/builtins#ceil")]
    "builtin.ceil": (Ceil, [Ratio(r)]) => m.costing(r.cost(), -&r.negated().floor());

    /// `get_numerator` is the numerator as it is stored.
    #[manual("expressions/builtins#get_numerator")]
    "builtin.numerator": (Numerator, [Ratio(r)]) => give(r.numerator.clone());

    /// `get_denominator` is the denominator as it is stored.
    #[manual("expressions/builtins#get_denominator")]
    "builtin.denominator": (Denominator, [Ratio(r)]) => give(r.denominator.clone());

    /// `simplify_rational` gives the lowest terms.
    #[manual("expressions/builtins#simplify_rational")]
    "builtin.simplify": (Simplify, [Ratio(r)]) => m.simplified(r);

    /// `exp_horner(x, n)` starts from `1 + x / n`.
    #[manual("expressions/builtins#exp_horner")]
    "builtin.exp-horner": (ExpHorner, [Ratio(x), Int(n)]), if let Some(share) = x.over(&n.clone().into()) =>
        m.horner(term, x, n, &share);

    /// `exp_horner(x, 0)` fails with `"DIV_BY_ZERO"`.
    #[manual("expressions/builtins#exp_horner")]
    "builtin.exp-horner.zero": (ExpHorner, _) => fail(&["DIV_BY_ZERO"]);

    /// `sub_nat` is `some` difference, or `none` if that is negative.
    #[manual("expressions/builtins#sub_nat")]
    "builtin.sub-nat": (SubNat, [Int(a), Int(b)]) => m.costing(a.cost(), (a >= b).then(|| a - b));

    /// `sub_mutez` is `some` difference, or `none` if that is negative.
    #[manual("expressions/builtins#sub_mutez")]
    "builtin.sub-mutez": (SubMutez, [Tez(a), Tez(b)]) => give((a >= b).then(|| Tez(a - b)));

    /// `int_to_nat` is `some` natural, or `none` for a negative integer.
    #[manual("expressions/builtins#int_to_nat")]
    "builtin.int-to-nat": (IntToNat, [Int(n)]) => give((!n.is_negative()).then(|| n.clone()));

    /// `int_to_date` counts seconds from 1970.
    #[manual("expressions/builtins#int_to_date")]
    "builtin.int-to-date": (IntToDate, [seconds]) => give(seconds.clone());

    /// `mutez_to_nat` counts millionths of a tez.
    #[manual("expressions/builtins#mutez_to_nat")]
    "builtin.mutez-to-nat": (MutezToNat, [Tez(mutez)]) => give(kernel::Int::from(*mutez));

    /// `nat_to_string` gives the decimal digits.
    #[manual("expressions/builtins#nat_to_string")]
    "builtin.nat-to-string": (NatToString, [Int(n)]) => m.costing(n.cost() * 4, n.to_string());

    /// `nat_to_bytes` is big-endian, in as few bytes as it can be.
    #[manual("expressions/builtins#nat_to_bytes")]
    "builtin.nat-to-bytes": (NatToBytes, [Int(n)]) => m.grown(bytes::nat_to_bytes(n));

    /// `int_to_bytes` is big-endian two's complement, in as few bytes as it can be.
    #[manual("expressions/builtins#int_to_bytes")]
    "builtin.int-to-bytes": (IntToBytes, [Int(n)]) => m.grown(bytes::int_to_bytes(n));

    /// `bytes_to_nat` reads big-endian bytes.
    #[manual("expressions/builtins#bytes_to_nat")]
    "builtin.bytes-to-nat": (BytesToNat, [Bytes(b)]) => m.grown(bytes::bytes_to_nat(b));

    /// `bytes_to_int` reads big-endian bytes in two's complement.
    #[manual("expressions/builtins#int_to_bytes"; observed)]
    "builtin.bytes-to-int": (BytesToInt, [Bytes(b)]) => m.grown(bytes::bytes_to_int(b));

    /// `is_some` is true of `some`.
    #[manual("expressions/builtins#is_some")]
    "option.is-some": (IsSome, [option]) => give(matches!(option, Value::Some(_)));

    /// `is_none` is true of `none`.
    #[manual("expressions/builtins#is_none")]
    "option.is-none": (IsNone, [option]) => give(matches!(option, Value::None));

    /// `greedy_and` is the conjunction of its arguments, which are both evaluated.
    #[manual("expressions/builtins#greedy_and")]
    "logic.greedy-and": (GreedyAnd, [Bool(a), Bool(b)]) => give(a & b);

    /// `greedy_or` is the disjunction of its arguments, which are both evaluated.
    #[manual("expressions/builtins#greedy_or")]
    "logic.greedy-or": (GreedyOr, [Bool(a), Bool(b)]) => give(a | b);

    /// `concat` of one list joins its strings or bytes in order.
    #[manual("expressions/builtins#concat/list-of-values", "instructions/containers#L.concat/list-of-values")]
    "builtin.join": (Join(empty), [List(parts)]) => m.joined(empty, parts);

    /// `pack` gives the bytes that Michelson does, for the value as the compiler lays it out.
    #[manual("expressions/builtins#pack")]
    "builtin.pack": (Pack(ty), [value]) =>
        m.encoded((value, ty, Binary), |m, data| m.grown(tezos::pack(&data).unwrap_or_default()));

    /// `unpack` is `some` value if the bytes are one of that type, and otherwise `none`.
    #[manual("expressions/builtins#unpack")]
    "builtin.unpack": (Unpack(ty), [packed @ Bytes(bytes)]) =>
        boundary::unpack(bytes, ty).map_or_else(refuse, |value| m.costing(packed.weight() * 32, value));

    /// `create_ticket` makes a ticket of this contract, or `none` for an amount of 0.
    #[manual("expressions/builtins#create_ticket")]
    "ticket.create": (CreateTicket, [content, Int(amount)]) =>
        give(ticket(m.context.get(ContextKey::SelfAddress), content, amount.clone()));

    /// `read_ticket` gives a ticket's ticketer, value and amount.
    #[manual("expressions/builtins#read_ticket")]
    "ticket.read": (ReadTicket, [ticket]) => give(ticket.clone());

    /// `split_ticket` makes two tickets of amounts that add up to the ticket's, or `none` if one of them is 0.
    #[manual("expressions/builtins#split_ticket")]
    "ticket.split": (SplitTicket, [whole, Int(a), Int(b)]),
        if let [by, content, Int(amount)] = whole.parts(), if a + b == *amount =>
        give(ticket(by, content, a.clone()).zip(ticket(by, content, b.clone())).map(|(a, b)| Value::tuple([a, b])));

    /// `join_tickets` adds the amounts of two tickets with one ticketer and one value.
    #[manual("expressions/builtins#join_tickets")]
    "ticket.join": (JoinTickets, [a, b]),
        if let ([by, content, Int(x)], [same @ .., Int(y)]) = (a.parts(), b.parts()), if a.parts()[..2] == *same =>
        m.costing(a.weight(), ticket(by, content, x + y));

    /// `split_ticket` into the wrong total, and `join_tickets` of unlike tickets, give `none`. The tickets are lost.
    #[manual("expressions/builtins#split_ticket", "expressions/builtins#join_tickets")]
    "ticket.mismatch": (SplitTicket | JoinTickets, _) => give(Value::None);
}

reductions! {
    pub(super) fn horner<'p>(
        state: (Rational, kernel::Int), so_far: Value; term: &'p Term, m: &mut Configuration<'p>
    ) -> Control<'p>;

    /// Each round of `exp_horner` takes `r` to `1 + x * r / k`, with `k` one less than before.
    #[manual("expressions/builtins#exp_horner")]
    "builtin.exp-horner.round": ((x, n), Ratio(r)),
        if let Some(share) = x.times(&r).over(&(&n - &kernel::Int::ONE).into()) =>
        m.horner(term, &x, &(&n - &kernel::Int::ONE), &share);

    /// `exp_horner` ends after its round for 1.
    #[manual("expressions/builtins#exp_horner")]
    "builtin.exp-horner.done": (_, result) => give(result);
}

fn ticket(ticketer: &Value, content: &Value, amount: kernel::Int) -> Option<Value> {
    (!amount.is_zero()).then(|| Value::tuple([ticketer.clone(), content.clone(), Int(amount)]))
}

impl<'p> Configuration<'p> {
    /// Euclid's algorithm takes quadratic time, so the fuel goes first, and what it cannot pay for is not computed.
    fn simplified(&mut self, r: &Rational) -> Control<'p> {
        self.fuel.burn(r.cost() + r.numerator.bits() * r.denominator.bits() / 512);
        give(if self.fuel.left() > 0 { r.simplified() } else { r.clone() })
    }

    fn horner(&mut self, term: &'p Term, x: &Rational, divisor: &kernel::Int, share: &Rational) -> Control<'p> {
        self.frames.push(Frame::Horner(term, Box::new((x.clone(), divisor.clone()))));
        self.grown(Rational::from(kernel::Int::ONE).plus(share))
    }

    fn joined(&mut self, empty: &Value, parts: &kernel::Vector<Value>) -> Control<'p> {
        fn content(part: &Value) -> &[u8] {
            match part {
                Value::String(text) => text.as_bytes(),
                Bytes(bytes) => bytes,
                _ => &[],
            }
        }
        self.fuel.burn(super::fuel::pass(parts.len()));
        if parts.iter().map(|part| content(part).len()).sum::<usize>() > limits::STRING_BYTES {
            return refuse(Refusal::Error(limits::passed("the length of a string", limits::STRING_BYTES)));
        }
        let joined = parts.iter().map(content).collect::<Vec<_>>().concat();
        if let Bytes(_) = empty { self.grown(joined) } else { self.grown(String::from_utf8_lossy(&joined).as_ref()) }
    }
}
