//! The builtins that are ordinary functions, chosen by the types of their arguments.

use super::terms::node;
use super::ty::Type;
use super::typed::{Builtin, Chain, Container, Crypto, Flow, Function, Op};
use super::types::listed;
use crate::dynamics::Value;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// Given arguments of these types, the builtin converts them to those, and its result has the last.
    judgement signature "p(τ₀*) takes τ* and gives τ′", gives "τ* τ′";

    rules signatures for signature {
        /// A builtin that has one type takes arguments that convert to it.
        #[manual(
            "basics/types#conversion", "basics/crypto#hash", "basics/crypto#signature",
            "expressions/builtins#open_chest"
        )]
        "builtin.signature": "m(_) takes bytes and gives bytes" if "m ∈ {blake2b, keccak, sha256, sha3, sha512}"
            or "bytes_to_int(_) takes bytes and gives int"
            or "bytes_to_nat(_) takes bytes and gives nat"
            or "ceil(_) takes rational and gives int"
            or "check_signature(_, _, _) takes key, signature, bytes and gives bool"
            or "exp_horner(_, _) takes rational, nat and gives rational"
            or "floor(_) takes rational and gives int"
            or "get_denominator(_) takes rational and gives nat"
            or "get_numerator(_) takes rational and gives int"
            or "greedy_and(_, _) takes bool, bool and gives bool"
            or "greedy_or(_, _) takes bool, bool and gives bool"
            or "int_to_bytes(_) takes int and gives bytes"
            or "int_to_date(_) takes int and gives date"
            or "int_to_nat(_) takes int and gives option<nat>"
            or "is_implicit_address(_) takes address and gives bool"
            or "key_hash_to_contract(_) takes key_hash and gives contract<unit>"
            or "key_to_address(_) takes key and gives address"
            or "key_to_key_hash(_) takes key and gives key_hash"
            or "mutez_to_nat(_) takes tez and gives nat"
            or "nat_to_bytes(_) takes nat and gives bytes"
            or "nat_to_string(_) takes nat and gives string"
            or "open_chest(_, _, _) takes chest_key, chest, nat and gives option<bytes>"
            or "pairing_check(_) takes list<bls12_381_g1 * bls12_381_g2> and gives bool"
            or "set_delegate(_) takes option<key_hash> and gives operation"
            or "simplify_rational(_) takes rational and gives rational"
            or "sub_mutez(_, _) takes tez, tez and gives option<tez>"
            or "sub_nat(_, _) takes nat, nat and gives option<nat>"
            or "voting_power(_) takes key_hash and gives nat";

        /// `abs` of an integer, a natural or a duration is a natural.
        #[manual("expressions/builtins#abs")]
        "builtin.abs.integer.type": "abs(τ) takes int and gives nat" if "τ ∈ {nat, int, duration}";

        /// `abs` of a rational is a rational.
        #[manual("expressions/builtins#abs")]
        "builtin.abs.rational.type": "abs(rational) takes rational and gives rational";

        /// `min` and `max` take two values of one comparable type, or two numbers, and give that type or the wider.
        #[manual("expressions/builtins#min", "expressions/builtins#max")]
        "builtin.extremum": "m(τ₁, τ₂) takes τ, τ and gives τ" if "m ∈ {min, max}", "τ = common(τ₁, τ₂)";

        /// `is_some` and `is_none` test an option.
        #[manual("expressions/builtins#is_some", "expressions/builtins#is_none")]
        "option.test": "m(option<τ>) takes option<τ> and gives bool" if "m ∈ {is_some, is_none}";

        /// `length` measures a string, bytes, or any container but a big map.
        #[manual("expressions/builtins#length", "basics/container#map")]
        "container.length.type": "length(τ) takes τ and gives nat"
            if "τ ∈ {string, bytes, set<_>, list<_>, map<_, _>, iterable_big_map<_, _>}";

        /// `contains` looks for a comparable element, or a key.
        #[manual("expressions/builtins#contains")]
        "container.contains.type": "contains(set<τ>, _) takes set<τ>, τ and gives bool"
            or "contains(list<τ>, _) takes list<τ>, τ and gives bool" if "τ is comparable"
            or "contains(τ, _) takes τ, τ₁ and gives bool" if "τ = any_map<τ₁, τ₂>";

        /// `add` takes a set and an element; `remove` a set or a map, and an element or a key.
        #[manual("expressions/builtins#add", "expressions/builtins#remove")]
        #[formerly("order.container-first")]
        "container.key.type": "add(set<τ>, _) takes set<τ>, τ and gives set<τ>"
            or "remove(set<τ>, _) takes set<τ>, τ and gives set<τ>"
            or "remove(τ, _) takes τ, τ₁ and gives τ" if "τ = any_map<τ₁, τ₂>";

        /// `put` takes a map, a key and a value.
        #[manual("expressions/builtins#put")]
        "map.put.type": "put(τ, _, _) takes τ, τ₁, τ₂ and gives τ" if "τ = any_map<τ₁, τ₂>";

        /// `update` on a map takes a key and an option of a value.
        #[manual("expressions/builtins#update")]
        "map.update.type": "update(τ, _, _) takes τ, τ₁, option<τ₂> and gives τ" if "τ = any_map<τ₁, τ₂>";

        /// `update` on a set takes a boolean and an element, in that order.
        #[manual("expressions/builtins#update")]
        #[formerly("order.container-first")]
        "set.update.type": "update(set<τ>, _, _) takes set<τ>, bool, τ and gives set<τ>";

        /// `prepend` takes a list and an element.
        #[manual("expressions/builtins#prepend")]
        #[formerly("order.container-first")]
        "list.prepend.type": "prepend(list<τ>, _) takes list<τ>, τ and gives list<τ>";

        /// `reverse` takes a list.
        #[manual("expressions/builtins#reverse")]
        "list.reverse.type": "reverse(list<τ>) takes list<τ> and gives list<τ>";

        /// `head` and `tail` take a list and a count.
        #[manual("expressions/builtins#head", "expressions/builtins#tail")]
        "list.end.type": "m(list<τ>, _) takes list<τ>, nat and gives list<τ>" if "m ∈ {head, tail}";

        /// `nth` takes a list and a position, and gives an option.
        #[manual("expressions/builtins#nth")]
        "list.nth.type": "nth(list<τ>, _) takes list<τ>, nat and gives option<τ>";

        /// `concat` takes two strings, two bytes or two lists.
        #[manual("expressions/builtins#concat")]
        "container.concat.type": "concat(τ, _) takes τ, τ and gives τ" if "τ ∈ {string, bytes, list<_>}";

        /// `concat` with one argument takes a list of strings or of bytes.
        #[manual("expressions/builtins#concat/list-of-values")]
        "builtin.join.type": "concat(list<τ>) takes list<τ> and gives τ" if "τ ∈ {string, bytes}";

        /// `slice` takes a string or bytes, an offset and a length, and gives an option.
        #[manual("expressions/builtins#slice")]
        "container.slice.type": "slice(τ, _, _) takes τ, nat, nat and gives option<τ>" if "τ ∈ {string, bytes}";

        /// `pack` takes a value of a packable type.
        #[manual("expressions/builtins#pack")]
        "builtin.pack.type" {
            "τ can be packed" given (span);
            ---
            "pack(τ) takes τ and gives bytes"
        }

        /// `exec_lambda` takes a lambda and its argument.
        #[manual("expressions/builtins#exec_lambda")]
        "lambda.execute.type": "exec_lambda(lambda<τ₁, τ₂>, _) takes lambda<τ₁, τ₂>, τ₁ and gives τ₂";

        /// `apply_lambda` takes a lambda from a pair, and the pair's first part.
        #[manual("expressions/builtins#apply_lambda")]
        "lambda.apply.type" {
            if "τ₀ = ∏(_*)";
            "τ₀ = τ₁ * τ₂" else "`apply_lambda` takes a lambda from a pair, not from `{tau0}`";
            ---
            "apply_lambda(lambda<τ₀, τ>, _) takes lambda<τ₀, τ>, τ₁ and gives lambda<τ₂, τ>"
        }

        /// `create_ticket` takes a comparable value and an amount.
        #[manual("expressions/builtins#create_ticket")]
        "ticket.create.type" {
            "τ is comparable" else "`{tau}` is not comparable, so it cannot be in a ticket";
            ---
            "create_ticket(τ, _) takes τ, nat and gives option<ticket<τ>>"
        }

        /// `read_ticket` gives the ticketer, the value and the amount.
        #[manual("expressions/builtins#read_ticket")]
        "ticket.read.type": "read_ticket(ticket<τ>) takes ticket<τ> and gives ∏(address, τ, nat)";

        /// `split_ticket` takes a ticket and two amounts.
        #[manual("expressions/builtins#split_ticket")]
        "ticket.split.type":
            "split_ticket(ticket<τ>, _, _) takes ticket<τ>, nat, nat and gives option<ticket<τ> * ticket<τ>>";

        /// `join_tickets` takes two tickets of one type.
        #[manual("expressions/builtins#join_tickets")]
        "ticket.join.type": "join_tickets(ticket<τ>, _) takes ticket<τ>, ticket<τ> and gives option<ticket<τ>>";

        /// `contract_to_address` takes a contract.
        #[manual("expressions/builtins#contract_to_address")]
        "operation.address.type": "contract_to_address(contract<τ>) takes contract<τ> and gives address";

        /// `make_operation` takes an amount, a contract and its argument.
        #[manual("expressions/builtins#make_operation", "instructions/operation#low-level-instruction")]
        "operation.make.type": "make_operation(_, contract<τ>, _) takes tez, contract<τ>, τ and gives operation";

        /// `sapling_verify_update` takes a transaction and a state of one memo size.
        #[manual("expressions/builtins#sapling_verify_update")]
        "builtin.sapling-verify":
            "sapling_verify_update(_, τ) takes sapling_transaction(ℓ), τ and gives option<∏(bytes, int, τ)>"
            if "τ = sapling_state(ℓ)";

        /// A call in an expression must fit a declared function, a constructor, or one of the types of a builtin.
        #[manual("basics/types#conversion")]
        #[otherwise]
        "builtin.unknown": "p(τ*) takes _* and gives _"
            rejected "there is no function `{p}` that takes {}", listed(tau_seq);
    }

    /// For an initial value, the compiler can compute only a few of the builtins.
    #[context]
    function effect "the code uses the builtin p" {
        "the code uses the builtin m" if "m ∈ {abs, ceil, concat, floor, int_to_date, length, max, min, slice}";
        "the code uses the builtin _" with "the code needs the chain";
    }

    /// The builtin that the machine runs, with the type of its first operand. Operands are evaluated from the right.
    #[placed]
    form term "builtin m<τ>(t*)" make node(operator(&m.text, tau, t_seq.len()), t_seq, span);

    /// A builtin on arguments of these types. One that changes a container evaluates that first, unless it only reads a
    /// variable. So do `slice`, `contains` of a set or a map, `exec_lambda`, `apply_lambda`, and `min` and `max` of
    /// rationals, with their first argument. `update` of a set goes from left to right. `make_operation` evaluates the
    /// contract, the amount, and then the argument.
    #[context]
    function term "m(t*) on τ*" as applied {
        "m(t, u₁, u₂) on τ, _, _ ≜ var z = t; var z′ = u₁; builtin m<τ>(z, z′, u₂)"
            if "m = update", "τ = set<_>", "¬(t is inert)", "z = fresh(τ)", "z′ = fresh(bool)";
        "m(t, u*) on τ, _* ≜ var z = t; builtin m<τ>(z, u*)"
            if "m ∈ {add, remove, prepend, put, update}", "¬(t is inert)", "z = fresh(τ)";
        "m(t, u₁, u₂) on τ, _, _ ≜ var z = u₁; builtin m<τ>(t, z, u₂)"
            if "m = update", "τ = set<_>", "¬(u₁ is inert ∧ u₂ is inert)", "z = fresh(bool)";
        "m(t, u*) on τ, _* ≜ var z = t; builtin m<τ>(z, u*)"
            if "m ∈ {slice, exec_lambda, apply_lambda} ∨ (m = contains ∧ ¬(τ = list<_>))
                    ∨ (m ∈ {min, max} ∧ τ = rational)",
                "¬(t is inert) ∨ for some u: ¬(u is inert)",
                "z = fresh(τ)";
        "abs(t) on rational ≜ reduced(builtin abs<rational>(t))" if "initial ∈ Γ";
        "make_operation(t₁, t₂, t₃) on _, _, τ ≜ make_operation(t₁, t₂, t₃ : τ)";
        "m(t*) on τ, _* ≜ builtin m<τ>(t*)";
    }
}

/// What the typed tree calls a builtin.
fn operator(name: &str, first: Type, operands: usize) -> Op {
    match name {
        "abs" => Builtin::Abs.into(),
        "add" => Container::Add.into(),
        "apply_lambda" => Function::Apply.into(),
        "blake2b" => Crypto::Blake2b.into(),
        "bytes_to_int" => Builtin::BytesToInt.into(),
        "bytes_to_nat" => Builtin::BytesToNat.into(),
        "ceil" => Builtin::Ceil.into(),
        "check_signature" => Crypto::CheckSignature.into(),
        "concat" if operands == 2 => Container::Concat.into(),
        "concat" if first == Type::Bytes.list() => Builtin::Join(Value::from(Vec::<u8>::new())).into(),
        "concat" => Builtin::Join(Value::from("")).into(),
        "contains" => Container::Contains.into(),
        "contract_to_address" => Chain::ContractAddress.into(),
        "create_ticket" => Builtin::CreateTicket.into(),
        "exec_lambda" => Function::Execute.into(),
        "exp_horner" => Builtin::ExpHorner.into(),
        "floor" => Builtin::Floor.into(),
        "get_denominator" => Builtin::Denominator.into(),
        "get_numerator" => Builtin::Numerator.into(),
        "greedy_and" => Builtin::GreedyAnd.into(),
        "greedy_or" => Builtin::GreedyOr.into(),
        "head" => Container::Head.into(),
        "int_to_bytes" => Builtin::IntToBytes.into(),
        "int_to_date" => Builtin::IntToDate.into(),
        "int_to_nat" => Builtin::IntToNat.into(),
        "is_implicit_address" => Chain::IsImplicit.into(),
        "is_none" => Builtin::IsNone.into(),
        "is_some" => Builtin::IsSome.into(),
        "join_tickets" => Builtin::JoinTickets.into(),
        "keccak" => Crypto::Keccak.into(),
        "key_hash_to_contract" => Chain::ImplicitAccount.into(),
        "key_to_address" => Crypto::KeyToAddress.into(),
        "key_to_key_hash" => Crypto::KeyToKeyHash.into(),
        "length" => Container::Length.into(),
        "max" => Builtin::Max.into(),
        "min" => Builtin::Min.into(),
        "mutez_to_nat" => Builtin::MutezToNat.into(),
        "nat_to_bytes" => Builtin::NatToBytes.into(),
        "nat_to_string" => Builtin::NatToString.into(),
        "nth" => Container::Nth.into(),
        "open_chest" => Flow::Unsupported("opening a timelock").into(),
        "pack" => Builtin::Pack(first).into(),
        "pairing_check" => Crypto::PairingCheck.into(),
        "prepend" => Container::Prepend.into(),
        "put" => Container::Put.into(),
        "read_ticket" => Builtin::ReadTicket.into(),
        "remove" => Container::Remove.into(),
        "reverse" => Container::Reverse.into(),
        "sapling_verify_update" => Flow::Unsupported("a Sapling proof").into(),
        "set_delegate" => Chain::Delegation.into(),
        "sha256" => Crypto::Sha256.into(),
        "sha3" => Crypto::Sha3.into(),
        "sha512" => Crypto::Sha512.into(),
        "simplify_rational" => Builtin::Simplify.into(),
        "slice" => Container::Slice.into(),
        "split_ticket" => Builtin::SplitTicket.into(),
        "sub_mutez" => Builtin::SubMutez.into(),
        "sub_nat" => Builtin::SubNat.into(),
        "tail" => Container::Tail.into(),
        "update" => Container::Update.into(),
        "voting_power" => Chain::VotingPower.into(),
        _ => unreachable!("`{name}` has a signature, and so is a builtin"),
    }
}
