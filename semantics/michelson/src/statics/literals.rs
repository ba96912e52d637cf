//! Data: which literals have which types, and the values that they spell.

use crate::data::{Action, Block, Function, Value, curve, identity};
use crate::syntax::{Head, Node, Prim};
use std::any::Any;
use std::rc::Rc;
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;
use stepwright_tezos::chain::Opaque;
use stepwright_tezos::{Identity, parse_timestamp, read_timestamp};

semantics! {
    in statics;

    /// Data, as it is written.
    sort datum "d": Node, shown it, separator " ; ", matched it.parts();
    form datum "n" match (Head::Int(n), _);
    form datum "w" match (Head::String(w), _);
    form datum "y" match (Head::Bytes(y), _);
    form datum "Unit" match (Head::Prim(Prim::Unit), []);
    form datum "b" match (Head::Prim(name @ (Prim::True | Prim::False)), []) if let b = (*name == Prim::True);
    form datum "Pair d*" match (Head::Prim(Prim::Pair), d_seq);
    form datum "None" match (Head::Prim(Prim::None), []);
    form datum "Some d" match (Head::Prim(Prim::Some), [d]);
    form datum "Left d" match (Head::Prim(Prim::Left), [d]);
    form datum "Right d" match (Head::Prim(Prim::Right), [d]);
    form datum "{ d* }" match (Head::Seq, d_seq);
    form datum "Elt d₁ d₂" match (Head::Prim(Prim::Elt), [d1, d2]);
    form datum "c" match (Head::Seq, _) if let c = it;
    form datum "Lambda_rec c" match (Head::Prim(Prim::Lambda_rec), [c]) if c.is_sequence();
    form datum "Ticket d₁ t d₂ d₃" match (Head::Prim(Prim::Ticket), [d1, t, d2, d3]);

    /// The annotations of data.
    primitive annotations "annotations(d)" = d.annotations().to_vec();

    /// The data is of this type, and is this value.
    judgement data "Γ ⊢ d :: τ ⇒ v", gives "v", at d.span();

    /// The data is this value of this type, but for its own annotations. It does not hold where it has no rule.
    partial judgement literal "Γ ⊢ d at τ spells v", gives "v", at d.span();

    rules well_typed for data {
        /// Data has no annotations.
        #[manual("michelson#constants", "michelson#full-grammar")]
        "data.written" {
            note cx.spend_on_data(tau);
            "legacy ∨ annotations(d) is empty" else "unexpected annotation: data has none";
            "Γ ⊢ d at τ spells v" else "{} is not a value of type {}", d.brief(), tau.brief();
            ---
            "Γ ⊢ d :: τ ⇒ v"
        }
    }

    /// Each character is a line feed, or is in ASCII from the space to the tilde.
    primitive condition "w is printable" = w.bytes().all(|byte| matches!(byte, b'\n' | b' '..=b'~'));

    /// The seconds since 1970 that a text stands for: a time in RFC 3339, or a number.
    partial primitive integer "seconds(w)" = read_timestamp(w);

    /// The binary form of a text in Base58Check that is an address, a key, a key hash, a signature or a chain id, as
    /// κ says. An address may end in `%` and an entrypoint other than "default".
    partial primitive bytes "base58(κ, w)" =
        identity(kappa).filter(|kind| !kind.names_default(w)).and_then(|kind| kind.decode(w)).map(Rc::new);

    /// The usual spelling of bytes that are the binary form of an address, a key, a key hash, a signature, a chain id,
    /// a scalar or a point, as κ says.
    partial primitive bytes "binary(κ, y)" = binary(kappa, y).map(Rc::new);

    /// The seconds since 1970 of a date, or of a time without a zone, in UTC.
    partial primitive integer "date(w)" = parse_timestamp(w).map(Int::from);

    /// The binary form of an address in Base58Check that ends in `%default`.
    partial primitive bytes "default(w)" =
        Identity::Address.decode(w).filter(|_| w.ends_with("%default")).map(Rc::new);

    rules atoms for literal {
        /// `Unit`, `True` and `False` are the values of `unit` and `bool`.
        #[manual("types#unit", "types#bool")]
        "data.constant": "Γ ⊢ Unit at unit spells Unit" or "Γ ⊢ b at bool spells b";

        /// Any integer is an `int`. A `nat` is not negative, and a `mutez` also fits in 63 bits.
        #[manual("types#int", "types#nat", "types#mutez")]
        "data.number": "Γ ⊢ n at int spells n"
            or "Γ ⊢ n at nat spells n" if "n ≥ 0"
            or "Γ ⊢ n at mutez spells Mutez n" if "n is an amount";

        /// A timestamp is a number of seconds, or a text that stands for one.
        #[manual("types#timestamp", "michelson#differences-with-the-formal-notation")]
        "data.timestamp": "Γ ⊢ n at timestamp spells n" or "Γ ⊢ w at timestamp spells n" if "n = seconds(w)";

        /// A string has only printable ASCII and line feeds.
        #[manual("types#string", "michelson#constants")]
        "data.string": "Γ ⊢ w at string spells w" if "w is printable";

        /// Any bytes are of type `bytes`.
        #[manual("types#bytes", "michelson#constants")]
        "data.bytes": "Γ ⊢ y at bytes spells y";

        /// An address, a key, a key hash, a signature and a chain id may be written in Base58.
        #[manual("michelson#differences-with-the-formal-notation", "michelson#calling-entrypoints-from-michelson")]
        "data.readable": "Γ ⊢ w at κ spells κ(y) as w" if "y = base58(κ, w)";

        /// An address, a key, a key hash, a signature, a chain id, a scalar and a point may be written as bytes.
        #[manual("michelson#differences-with-the-formal-notation")]
        "data.optimized": "Γ ⊢ y at κ spells κ(y′)" if "y′ = binary(κ, y)";

        /// A request may also leave the time or the zone out of a timestamp, and end an address in `%default`.
        #[manual("michelson#json-syntax"; observed)]
        "data.requested": "Γ ⊢ w at timestamp spells n" if "place(Γ) = a request", "n = date(w)"
            or "Γ ⊢ w at address spells address(y)" if "place(Γ) = a request", "y = default(w)";

        /// A scalar may be written as an integer, which wraps around.
        #[manual("types#bls12_381_fr")]
        "data.scalar": "Γ ⊢ n at bls12_381_fr spells bls12_381_fr(scalar(n))";

        /// The empty Sapling state is `{}`. Transactions, chests and their keys are not implemented.
        #[manual("types#sapling_state", "types#sapling_transaction_deprecated")]
        "data.sapling": "Γ ⊢ {} at sapling_state _ spells {}"
            or "Γ ⊢ y at τ spells unsupported(τ)" if "τ ∈ {sapling_transaction _, chest, chest_key}";
    }

    /// The right comb `Pair v₁ (Pair v₂ (… vₙ))`.
    partial primitive value "comb(v*)" = v_seq.iter().rev().cloned().reduce(|rest, first| Value::pair(first, rest));

    /// The list of these values.
    primitive list "list(v*)" = v_seq.iter().cloned().collect();

    /// The set of these values.
    primitive set "set(v*)" = Rc::new(v_seq.iter().cloned().collect());

    /// The map from each key to the value in the same position.
    primitive map "map(k*, v*)" = Rc::new(k_seq.iter().cloned().zip(v_seq.iter().cloned()).collect());

    /// Each value is less than the next.
    primitive condition "k* is ascending" = k_seq.is_sorted_by(|first, second| first < second);

    /// The first map, with each key of the second bound to v where that has `Some v`, and removed where it has `None`.
    primitive map "M patched by M′" = Rc::new(M_p.iter().fold((**M).clone(), |map, (key, change)| match change {
        Value::Some(value) => map.update(key.clone(), (**value).clone()),
        _ => map.without(key),
    }));

    rules compounds for literal {
        /// A right comb may be written flat, after `Pair` or in braces.
        #[manual("types#pair")]
        "data.pair" {
            if "τ* = uncomb(|d*|, τ′)";
            for each "d, τ" { "Γ ⊢ d :: τ ⇒ v" }
            ---
            "Γ ⊢ Pair d* at τ′ spells comb(v*)"
        } or {
            if "τ* = uncomb(|d*|, τ′)";
            for each "d, τ" { "Γ ⊢ d :: τ ⇒ v" }
            ---
            "Γ ⊢ { d* } at τ′ spells comb(v*)"
        }

        /// An option is `None`, or `Some` and a value.
        #[manual("types#option")]
        "data.option": "Γ ⊢ None at option _ spells None" or {
            "Γ ⊢ d :: τ ⇒ v";
            ---
            "Γ ⊢ Some d at option τ spells Some v"
        }

        /// A union is `Left` and a value of its first type, or `Right` and one of its second.
        #[manual("types#or")]
        "data.or" {
            "Γ ⊢ d :: τ ⇒ v";
            ---
            "Γ ⊢ Left d at or τ _ spells Left v"
        } or {
            "Γ ⊢ d :: τ ⇒ v";
            ---
            "Γ ⊢ Right d at or _ τ spells Right v"
        }

        /// A list is its elements, in braces.
        #[manual("types#list")]
        "data.list" {
            for each "d" { "Γ ⊢ d :: τ ⇒ v" }
            ---
            "Γ ⊢ { d* } at list τ spells list(v*)"
        }

        /// A set is its elements in ascending order, each once.
        #[manual("types#set")]
        "data.set" {
            for each "d" { "Γ ⊢ d :: τ ⇒ k" }
            "k* is ascending" else "the keys of a (set {}) are not in strictly ascending order", tau.brief();
            ---
            "Γ ⊢ { d* } at set τ spells set(k*)"
        }

        /// A map, or a big map, is its entries in ascending order of their keys, each key once.
        #[manual("types#map", "types#big_map")]
        "data.map" {
            if "τ ∈ {map _ _, big_map _ _}";
            "τ₁ = keys(τ) ∧ τ₂ = values(τ)";
            for each "d" {
                "d = Elt d₁ d₂ ∧ annotations(d) is empty"
                    else at d.span(), "{} is not `Elt`, a key and a value", d.brief();
                "Γ ⊢ d₁ :: τ₁ ⇒ k";
                "Γ ⊢ d₂ :: τ₂ ⇒ v";
            }
            "k* is ascending" else "the keys of a {} are not in strictly ascending order", tau.brief();
            ---
            "Γ ⊢ { d* } at τ spells map(k*, v*)"
        }

        /// In a unit test, a big map may be the number of one that is declared, perhaps paired with changes to it.
        #[manual("michelson#syntax-of-extra-big-maps-specifications")]
        "data.big_map": "Γ ⊢ n at τ spells v" if "v = stored(n, τ)" or {
            if "stored(n, big_map τ₁ τ₂) = M";
            "Γ ⊢ d :: map τ₁ (option τ₂) ⇒ M′";
            ---
            "Γ ⊢ Pair ⟨n, d⟩ at big_map τ₁ τ₂ spells M patched by M′"
        }

        /// A contract is the address of an account or an entrypoint that takes its type.
        #[manual("types#contract")]
        "data.contract" {
            "Γ ⊢ d :: address ⇒ address(y)";
            "y is an account that takes τ ∨ y is a contract that takes τ"
                else "there is no contract at {} that takes {}", d.brief(), tau.brief();
            ---
            "Γ ⊢ d at contract τ spells address(y)"
        }

        /// A ticket has a ticketer, contents and a positive amount. It may also be written as the comb of those.
        #[manual("types#ticket", "tickets#semantics")]
        "data.ticket" {
            "Γ ⊢ d₁ :: address ⇒ v₁";
            "t denotes τ′";
            "Γ ⊢ d₂ :: τ ⇒ v₂";
            "Γ ⊢ d₃ :: nat ⇒ n";
            "τ′ = τ ∧ n > 0" else "this is not a ticket of {} with a positive amount", tau.brief();
            ---
            "Γ ⊢ Ticket d₁ t d₂ d₃ at ticket τ spells Ticket v₁ v₂ n"
        } or {
            "Γ ⊢ d :: pair address (pair τ nat) ⇒ Pair v₁ (Pair v₂ n)";
            "n > 0" else "the amount of a ticket must be positive";
            ---
            "Γ ⊢ d at ticket τ spells Ticket v₁ v₂ n"
        }
    }

    /// The lambda with this code and these types.
    primitive value "{ c : τ₁ → τ₂ }", takes c: Block =
        Function::Plain(Rc::new((tau1.clone(), tau2.clone(), c_tree))).into();

    /// The recursive lambda with this code and these types.
    primitive value "Lambda_rec { c : τ₁ → τ₂ }", takes c: Block =
        Function::Recursive(Rc::new((tau1.clone(), tau2.clone(), c_tree))).into();

    /// The value itself, if the data stands for a lambda or an operation that another contract has made.
    partial primitive value "received(d, τ)" = match (d.parts().0, tau.parts()) {
        (Head::Opaque(Opaque::Lambda(lambda)), (Prim::lambda, [takes, gives])) => {
            let own = (lambda.clone() as Rc<dyn Any>).downcast().map(Value::Lambda);
            Some(own.unwrap_or_else(|_| Function::Foreign(takes.clone(), gives.clone(), lambda.clone()).into()))
        }
        (Head::Opaque(Opaque::Operation(made)), (Prim::operation, _)) => {
            Some(Action::Foreign(made.clone()).numbered(Int::ZERO))
        }
        _ => None,
    };

    #[first]
    rules functions for literal {
        /// A lambda is code that turns its argument into its result. One that another contract has made, in any
        /// language, arrives as it is.
        #[manual("types#lambda")]
        "data.lambda" {
            "Γ in a lambda ⊢ c turns τ₁ : [] into τ₂";
            ---
            "Γ ⊢ c at lambda τ₁ τ₂ spells { c : τ₁ → τ₂ }"
        } or "Γ ⊢ d at τ spells v" if "v = received(d, τ)";

        /// The code of a recursive lambda finds the lambda itself under its argument.
        #[manual("types#lambda", "michelson#example-contract-with-recursive-lambda")]
        "data.lambda.recursive" {
            "Γ in a lambda ⊢ c turns τ₁ : lambda τ₁ τ₂ : [] into τ₂";
            ---
            "Γ ⊢ Lambda_rec c at lambda τ₁ τ₂ spells Lambda_rec { c : τ₁ → τ₂ }"
        }
    }
}

fn binary(ty: Prim, bytes: &[u8]) -> Option<Vec<u8>> {
    match identity(ty) {
        Some(kind) => Some(kind.canonical(bytes)).filter(|bytes| kind.encode(bytes).is_some()),
        None => curve(ty)?.normalise(bytes),
    }
}
