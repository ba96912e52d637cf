//! What the chain itself reads of the data that crosses it.

use super::Operation;
use crate::{Id, Identity, Micheline};
use std::rc::Rc;
use stepwright_kernel::limits::with_stack;

/// The fuel for an operation, a view or a lambda, besides its data. It bounds how many one step can hold in memory.
const CROSSING: u64 = 100;
/// The fuel for one node of data, which is copied, read back and perhaps written out.
const NODE: u64 = 8;
/// The length of the longest Base58 text. Reading one is slow, so up to here each character is paid for.
const BASE58_LENGTH: usize = 150;

/// The fuel for handing this data to a contract.
pub fn cost(data: &Micheline) -> u64 {
    CROSSING + weight(data)
}

pub(super) fn cost_of_operation(operation: &Operation) -> u64 {
    match operation {
        Operation::Transfer { argument: data, .. }
        | Operation::Event { value: data, .. }
        | Operation::Originate { storage: data, .. } => cost(data),
        Operation::Delegate(_) => CROSSING,
    }
}

fn weight(data: &Micheline) -> u64 {
    NODE + match data {
        Micheline::Int(number) => number.cost(),
        Micheline::String(text) => (text.len().min(BASE58_LENGTH) + text.len() / 8) as u64,
        Micheline::Bytes(bytes) => bytes.len() as u64 / 8,
        Micheline::Seq(parts) | Micheline::Prim { args: parts, .. } => with_stack(|| parts.iter().map(weight).sum()),
        Micheline::Opaque(_) => 0,
    }
}

fn address(data: &Micheline) -> Option<Rc<Id>> {
    match data {
        Micheline::String(text) => Id::written(Identity::Address, text),
        Micheline::Bytes(bytes) => Id::binary(Identity::Address, bytes),
        _ => None,
    }
}

/// The first part of a right comb and the others, however it is spelt. One item is itself, and more are their comb.
fn unpair(items: &[Micheline]) -> Option<(&Micheline, &[Micheline])> {
    let parts = match items {
        [Micheline::Seq(parts)] => parts,
        [only] => only.as_prim().filter(|(name, _)| *name == "Pair")?.1,
        _ => items,
    };
    parts.split_first().filter(|(_, rest)| !rest.is_empty())
}

/// Whether it is a ticketer, a value and an amount above 0.
pub(super) fn is_ticket(data: &Micheline) -> bool {
    let parts = match data.as_prim() {
        Some(("Ticket", [ticketer, _, _, amount])) => Some((ticketer, std::slice::from_ref(amount))),
        _ => unpair(std::slice::from_ref(data)).and_then(|(ticketer, rest)| Some((ticketer, unpair(rest)?.1))),
    };
    matches!(parts, Some((by, [Micheline::Int(n)])) if address(by).is_some() && !n.is_negative() && !n.is_zero())
}

/// Each address that stands in the data for a `contract`, with the type that this takes.
pub(super) fn contracts_in(data: &Micheline, ty: &Micheline) -> Vec<(Rc<Id>, Micheline)> {
    use std::slice::from_ref as one;
    let (mut found, mut pending) = (Vec::new(), vec![(one(data), ty)]);
    while let Some((items, ty)) = pending.pop() {
        let constructed = items[0].as_prim().unwrap_or_default();
        match (ty.as_prim().unwrap_or_default(), items, constructed) {
            (("pair", [first, second]), ..) => {
                pending.extend(unpair(items).into_iter().flat_map(|(a, b)| [(b, second), (one(a), first)]))
            }
            (("contract", [takes]), [written], _) => found.extend(address(written).map(|it| (it, takes.clone()))),
            (("option" | "or", [ty, ..]), [_], ("Some" | "Left", [content]))
            | (("or", [_, ty]), [_], ("Right", [content])) => pending.push((one(content), ty)),
            (("list", [ty]), [Micheline::Seq(elements)], _) => pending.extend(elements.iter().map(|it| (one(it), ty))),
            (("map" | "big_map", [_, ty]), [Micheline::Seq(entries)], _) => {
                pending.extend(entries.iter().filter_map(|entry| Some((one(entry.as_prim()?.1.get(1)?), ty))))
            }
            _ => {}
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{parse_michelson, plain_type};

    fn parsed(text: &str) -> Micheline {
        parse_michelson(&text.replace('@', "\"tz1VSUr8wwNhLAzempoch5d6hLRiTh8Cjcjb\"")).unwrap()
    }

    #[test]
    fn contracts_are_found_in_every_spelling_of_a_comb() {
        let ty = plain_type(&parsed("pair address (map nat (or nat (contract int))) (list (option (contract unit)))"));
        for parts in ["Pair @ M L", "Pair @ (Pair M L)", "{ @ ; M ; L }", "Pair @ { M ; L }"] {
            let data = parts.replace('L', "{ None ; Some @ }").replace('M', "{ Elt 1 (Left 2) ; Elt 2 (Right @) }");
            let found = Vec::from_iter(contracts_in(&parsed(&data), &ty).into_iter().map(|(_, ty)| ty.to_string()));
            assert_eq!(found, ["int", "unit"], "{parts}");
        }
    }

    #[test]
    fn a_ticket_has_a_ticketer_and_an_amount() {
        let tickets = ["Pair @ (Pair Unit 1)", "Pair @ (Pair 1 2) 3", "Ticket @ nat 0 1"];
        assert!(tickets.iter().all(|text| is_ticket(&parsed(text))));
        assert!(!["3", "Pair @ 1", "Pair @ Unit 0", "Pair 1 2 3"].iter().any(|text| is_ticket(&parsed(text))));
    }
}
