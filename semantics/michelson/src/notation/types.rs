//! Types, and the attributes that say where each may be used.

use crate::data::Type;
use crate::syntax::{Head, Node, Prim};
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// A type. Annotations are no part of it, and every pair has two components.
    sort type "τ": Type, shown it, matched it.parts();
    form type "κ" match (kappa, []), make Type::atom(kappa);
    form type "option τ" match (Prim::option, [tau]), make Type::of(Prim::option, [tau]);
    form type "or τ₁ τ₂" match (Prim::or, [tau1, tau2]), make Type::of(Prim::or, [tau1, tau2]);
    form type "pair τ₁ τ₂" match (Prim::pair, [tau1, tau2]), make Type::of(Prim::pair, [tau1, tau2]);
    form type "list τ" match (Prim::list, [tau]), make Type::of(Prim::list, [tau]);
    form type "set τ" match (Prim::set, [tau]), make Type::of(Prim::set, [tau]);
    form type "map τ₁ τ₂" match (Prim::map, [tau1, tau2]), make Type::of(Prim::map, [tau1, tau2]);
    form type "big_map τ₁ τ₂" match (Prim::big_map, [tau1, tau2]), make Type::of(Prim::big_map, [tau1, tau2]);
    form type "lambda τ₁ τ₂" match (Prim::lambda, [tau1, tau2]), make Type::of(Prim::lambda, [tau1, tau2]);
    form type "contract τ" match (Prim::contract, [tau]), make Type::of(Prim::contract, [tau]);
    form type "ticket τ" match (Prim::ticket, [tau]), make Type::of(Prim::ticket, [tau]);
    form type "sapling_state j" view it.memo(Prim::sapling_state), make Type::sapling(Prim::sapling_state, j);
    form type "sapling_transaction j" view it.memo(Prim::sapling_transaction),
        make Type::sapling(Prim::sapling_transaction, j);

    /// A type as it is written, with its annotations.
    sort written_type "t": Node, shown it, separator " ", matched it.parts();
    form written_type "κ" match (Head::Prim(kappa), []);
    form written_type "option t" match (Head::Prim(Prim::option), [t]);
    form written_type "or t₁ t₂" match (Head::Prim(Prim::or), [t1, t2]);
    form written_type "pair t*" match (Head::Prim(Prim::pair), t_seq);
    form written_type "list t" match (Head::Prim(Prim::list), [t]);
    form written_type "set t" match (Head::Prim(Prim::set), [t]);
    form written_type "map t₁ t₂" match (Head::Prim(Prim::map), [t1, t2]);
    form written_type "big_map t₁ t₂" match (Head::Prim(Prim::big_map), [t1, t2]);
    form written_type "lambda t₁ t₂" match (Head::Prim(Prim::lambda), [t1, t2]);
    form written_type "contract t" match (Head::Prim(Prim::contract), [t]);
    form written_type "ticket t" match (Head::Prim(Prim::ticket), [t]);
    form written_type "sapling_state j" match (Head::Prim(Prim::sapling_state), [n]) if let Some(j) = n.count();
    form written_type "sapling_transaction j" match (Head::Prim(Prim::sapling_transaction), [n]) if let Some(j) = n.count();

    /// None of these occurs in the type, outside the arguments of `lambda` and `contract`.
    primitive condition "τ has none of {κ*}" = !kappa_seq.iter().any(|name| tau.has(*name));

    /// Values of the type are ordered, so they can be keys.
    function condition "τ is comparable" {
        "τ is comparable ⇔ τ has none of {list, set, map, big_map, lambda, contract, operation, ticket, chest,
            chest_key, bls12_381_fr, bls12_381_g1, bls12_381_g2, sapling_state, sapling_transaction}";
    }

    /// Values of the type can be sent to a contract.
    function condition "τ is passable" {
        "τ is passable ⇔ τ has none of {operation}";
    }

    /// Values of the type can be kept in a contract's storage.
    function condition "τ is storable" {
        "τ is storable ⇔ τ has none of {operation, contract}";
    }

    /// Values of the type can be kept in a big map.
    function condition "τ is a big map value" {
        "τ is a big map value ⇔ τ has none of {operation, contract, big_map, sapling_state}";
    }

    /// Values of the type can be turned into bytes, and can be the argument or the result of a view.
    function condition "τ is packable" {
        "τ is packable ⇔ τ has none of {operation, ticket, big_map, sapling_state}";
    }

    /// Values of the type can be written in code, and read without asking the chain.
    function condition "τ is pushable" {
        "τ is pushable ⇔ τ is packable ∧ τ has none of {contract}";
    }

    /// Values of the type can be copied.
    function condition "τ is duplicable" {
        "τ is duplicable ⇔ τ has none of {ticket}";
    }
}
