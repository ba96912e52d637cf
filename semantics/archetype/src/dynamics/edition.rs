//! Where a run of edition 1.2 differs: the values that it fails with, and its tickets.

use crate::statics::ty::Facet;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The contract that is running was judged in edition 1.2.
    vocabulary condition "the edition is 1.2" = cx.contract.older;

    /// Some field of the asset is a partition.
    primitive condition "A has a partition" =
        A.fields.iter().any(|field| matches!(field.relation(), Some((Facet::Partition, _))));

    #[first]
    rules older_edition for step {
        /// In edition 1.2, adding a key that no asset has to an aggregate fails with `"NotFound"`.
        #[manual("core/instructions#older-names"; observed)]
        "edition.error.not-found":
            r#"require A.ψ admits k blaming w ⟶ failed with "NotFound""#
            if "the edition is 1.2", "type(ψ) = aggregate<B>", "k ∉ σ(B)"
            or r#"A[k].ψ.link(k′) blaming w ⟶ failed with "NotFound""#
            if "the edition is 1.2", "type(ψ) = aggregate<B>", "k′ ∉ σ(B)";

        /// In edition 1.2, a key that is taken fails with `"KeyExists"` and the name of the collection.
        #[manual("core/instructions#older-names"; observed)]
        "edition.error.key-exists":
            r#"require k ∉ A ⟶ failed with ("KeyExists", name(A))"# if "the edition is 1.2", "k ∈ σ(A)"
            or r#"A.insert(v) ⟶ failed with ("KeyExists", name(A))"#
            if "the edition is 1.2", "(the key of v : A) ∈ σ(A)"
            or r#"require A.ψ admits k blaming w ⟶ failed with ("KeyExists", w)"#
            if "the edition is 1.2", "type(ψ) = partition<B>", "k ∈ σ(B)"
            or r#"A[k].ψ.link(v) blaming w ⟶ failed with ("KeyExists", w)"#
            if "the edition is 1.2", "type(ψ) = partition<B>", "(the key of v : B) ∈ σ(B)";

        /// In edition 1.2, reading or changing an asset that is not there fails with `"AssetNotFound"` and the name of
        /// the collection.
        #[manual("core/instructions#older-names"; observed)]
        "edition.error.asset-not-found":
            r#"A.at(k) ⟶ failed with ("AssetNotFound", name(A))"# if "the edition is 1.2", "k ∉ σ(A)"
            or r#"require k ∈ A ⟶ failed with ("AssetNotFound", name(A))"# if "the edition is 1.2", "k ∉ σ(A)"
            or r#"A[k].ψ := v ⟶ failed with ("AssetNotFound", name(A))"# if "the edition is 1.2", "k ∉ σ(A)"
            or r#"A[k].ψ.link(v) blaming w ⟶ failed with ("AssetNotFound", name(A))"#
            if "the edition is 1.2", "k ∉ σ(A)"
            or r#"A[k].ψ.unlink(k′) ⟶ failed with ("AssetNotFound", name(A))"# if "the edition is 1.2", "k ∉ σ(A)"
            or r#"rows<A>([k*]) blaming w ⟶ failed with ("AssetNotFound", w)"#
            if "the edition is 1.2", "¬(A is kept as keys)", "for some k: k ∉ σ(A)";

        /// In edition 1.2, `remove` fails with `"AssetNotFound"` if the key is not there and the asset has a partition.
        #[manual("core/instructions#older-names"; observed)]
        "edition.remove.absent": r#"A.remove(k) ⟶ failed with ("AssetNotFound", name(A))"#
            if "the edition is 1.2", "k ∉ σ(A)", "A has a partition";

        /// In edition 1.2, a zero divisor fails with `"DivByZero"`.
        #[manual("core/instructions#older-names"; observed)]
        "edition.error.div-by-zero":
            r#"n op 0 ⟶ failed with "DivByZero""# if "the edition is 1.2", "op ∈ {div, %, /}"
            or r#"q / (0 / i) ⟶ failed with "DivByZero""# if "the edition is 1.2"
            or r#"(n utz) op v ⟶ failed with "DivByZero""#
            if "the edition is 1.2", "op ∈ {div, %, /}", "v ∈ {0, 0 utz}";

        /// In edition 1.2, `-=` that would make a natural negative fails with `"NatAssign"`.
        #[manual("core/instructions#older-names"; observed)]
        "edition.error.nat-assign":
            r#"n₁ decreased by n₂ ⟶ failed with "NatAssign""# if "the edition is 1.2", "n₁ < n₂";

        /// In edition 1.2, a difference of amounts that would be negative fails with `"INVALID_NEGATIVE_TEZ"`.
        #[manual("core/instructions#older-names"; observed)]
        "edition.error.negative-tez":
            r#"(n₁ utz) - (n₂ utz) ⟶ failed with "INVALID_NEGATIVE_TEZ""# if "the edition is 1.2", "n₁ < n₂";

        /// In edition 1.2, `create_ticket` gives the ticket itself, even for an amount of 0.
        #[manual("core/instructions#older-names"; observed)]
        "edition.ticket.create":
            "create_ticket(v, n) ⟶ (z, v, n)" if "the edition is 1.2", "z = context(self_address)";
    }
}
