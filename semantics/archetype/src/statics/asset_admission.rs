//! How an asset is added: its keys are checked before the rest of it is evaluated, which decides the first of two
//! failures, and its aggregates and partitions are filled once it is in.

use super::ty::{Asset, Field, Named};
use super::typed::Term;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

#[derive(Clone)]
pub(crate) enum Destination {
    Collection(Named<Asset>),
    Field(Named<Asset>, Field, Named<Asset>),
    Mixed(Field, Rc<Destination>),
    Either(Term, Rc<Destination>, Rc<Destination>),
}

semantics! {
    in statics;

    /// Code in two stages, between which other code may run.
    sort staged "χ": (Term, Term);
    form staged "first t then u" = (t, u);

    /// The first stage.
    function term "before(χ)" { "before(first t then _) = t" }

    /// The second stage.
    function term "after(χ)" { "after(first _ then u) = u" }

    /// Where something is added.
    sort destination "κ": Destination;
    form destination "A" = Destination::Collection(A);
    /// An aggregate or a partition, with the asset in whose name a key that is taken is reported.
    form destination "A.Φ blaming B" = Destination::Field(A, Phi, B);
    /// One field, where an instruction adds to an aggregate and to a partition. All have one error, which has the name
    /// that `κ` blames.
    form destination "Φ failing with κ" = Destination::Mixed(Phi, kappa);
    form destination "if t then κ₁ else κ₂" = Destination::Either(t, kappa1, kappa2);

    /// Fails unless the key can be added there.
    #[context]
    function term "check t for κ" {
        "check t for A ≜ require t ∉ A";
        "check t for A.Φ blaming B ≜ require A.Φ admits t blaming B";
        "check t for Φ failing with κ ≜ if B.contains(t) then () else the joint failure of κ"
            if "type(Φ) = aggregate<B>";
        "check t for Φ failing with κ ≜ if B.contains(t) then the joint failure of κ else ()"
            if "type(Φ) = partition<B>";
        "check t for if u then κ₁ else κ₂ ≜ if u then check t for κ₁ else check t for κ₂";
    }

    /// The name that an asset is declared with.
    primitive text "the title of A" = A.name.clone();

    /// An instruction that adds to an aggregate and to a partition does not say which of them refused a key.
    #[context]
    function term "the joint failure of κ" {
        "the joint failure of A.Φ blaming B ≜ fail with w, the title of B"
            if r#"w = spelt("KEY_EXISTS_OR_NOT_FOUND")"#;
        "the joint failure of if u then κ₁ else κ₂ ≜ if u then the joint failure of κ₁ else the joint failure of κ₂";
    }

    /// The first aggregate of some fields, if they have a partition too.
    function field "the aggregate that leads Φ*" {
        "the aggregate that leads Φ* = Φ′"
            if "⟨Φ for each Φ if type(Φ) = aggregate<_>⟩ = ⟨Φ′, _*⟩", "for some Φ: type(Φ) = partition<_>";
    }

    /// Where a field of an asset that is written out adds. Only the fields that list something count.
    #[context]
    function destination "Φ of (t*) : A" {
        "Φ of (t*) : A = Φ failing with A.Φ′ blaming target(Φ′)"
            if "Φ₀* = fields(A)", "Φ′ = the aggregate that leads ⟨Φ₀ for each t, Φ₀ if t = [_, _*]⟩";
        "Φ of (_*) : A = A.Φ blaming target(Φ)";
    }

    /// The same terms, from the last to the first.
    primitive term* "reversed(t*)" = t_seq.iter().rev().cloned().collect();

    /// The key of an asset that is written out between braces.
    #[context]
    function term "identifier(t : A)" {
        "identifier((t*) : A) = u" if "Φ* = fields(A)", "⟨t for each t, Φ if Φ is in the key⟩ = ⟨u⟩";
        "identifier((t*) : A) = (⟨t for each t, Φ if Φ is in the key⟩)" if "Φ* = fields(A)";
    }

    /// The checks of what is to be added, and then what is left of it to evaluate. An asset that is written out has its
    /// key evaluated and checked, and then what it lists for each aggregate and partition. Other assets are not checked
    /// beforehand. The keys for an aggregate are all evaluated, and then checked.
    #[context]
    function staged "admit(t : τ, κ)" {
        "admit((t*) : asset<A>, κ) ≜ first begin reversed(t₁*); check identifier((u*) : A) for κ; t₂* end then (u*)"
            if "Φ* = fields(A)",
                "χ* = ⟨admit(A.Φ = t, of t*) for each t, Φ⟩",
                "t₁* = ⟨before(χ) for each χ, Φ if Φ is in the key⟩",
                "t₂* = ⟨before(χ) for each χ, Φ if Φ refers to assets⟩",
                "u* = ⟨after(χ) for each χ⟩";
        "admit([t*] : list<asset<A>>, κ) ≜ first begin ⟨before(χ) for each χ⟩ end then [⟨after(χ) for each χ⟩]"
            if "χ* = ⟨admit(t : asset<A>, κ) for each t⟩";
        "admit(t : τ, _) ≜ first () then t" if "τ ∈ {asset<_>, list<asset<_>>}";
        "admit(t : list<τ>, κ) ≜ first var z = t; for z′ in z do check z′ for κ done then z"
            if "z = fresh(list<τ>)", "z′ = fresh(τ)";
        "admit(t : τ, κ) ≜ first var z = t; check z for κ then z" if "z = fresh(τ)";
    }

    /// The checks of one field of an asset that is written out, and then what is left of it to evaluate.
    #[context]
    function staged "admit(A.Φ = t, of u*)" {
        "admit(A.Φ = t, of _*) ≜ first var z = t then z" if "Φ is in the key", "z = fresh(type(Φ))";
        "admit(A.Φ = t, of u*) ≜ admit(t : written(type(Φ)), Φ of (u*) : A)" if "Φ refers to assets";
        "admit(A.Φ = t, of _*) ≜ first () then t";
    }

    /// Adds an asset with no check beforehand. What is written out for its aggregates and partitions is evaluated once
    /// it is in.
    #[context]
    function term "A.add_admitted(t)" {
        "A.add_admitted(t) ≜ A.insert(t)" if "¬(A refers to assets)";
        "A.add_admitted((t*)) ≜ var z = (u*); A.insert(z); u′*"
            if "z = fresh(asset<A>)",
                "Φ* = fields(A)",
                "u* = ⟨unlinked(Φ = t) for each t, Φ⟩",
                "u′* = ⟨A[key<A>(z)].Φ.link_all(t) blaming B for each t, Φ if B = target(Φ)⟩";
        "A.add_admitted(t) ≜ var z = t; A.insert(z); links(z : A)" if "z = fresh(asset<A>)";
    }

    /// Puts an asset in the place of any that has its key, and then links what it lists. If it is written out, and
    /// lists something for an aggregate and for a partition, all those keys are checked before any is linked.
    #[context]
    function term "A.put_admitted(t)" {
        "A.put_admitted(t) ≜ A.replace(t)" if "¬(A refers to assets)";
        "A.put_admitted((t*)) ≜ var z = (t*); A.replace(z); begin u* end; links(z : A)"
            if "Φ* = fields(A)",
                "_ = the aggregate that leads ⟨Φ for each t, Φ if t = [_, _*]⟩",
                "z = fresh(asset<A>)",
                "u* = ⟨check all of z[j] : written(type(Φ)) for (Φ of (t*) : A) for each Φ at j if Φ refers to assets⟩";
        "A.put_admitted(t) ≜ var z = t; A.replace(z); links(z : A)" if "z = fresh(asset<A>)";
    }

    /// Checks each key of a list of keys or of assets.
    #[context]
    function term "check all of t : τ for κ" {
        "check all of t : list<asset<B>> for κ ≜ for z in t do check key<B>(z) for κ done" if "z = fresh(asset<B>)";
        "check all of t : list<τ> for κ ≜ for z in t do check z for κ done" if "z = fresh(τ)";
    }

    /// The value of a field, before anything is linked to its asset.
    #[context]
    function term "unlinked(Φ = t)" {
        "unlinked(Φ = t) ≜ []" if "Φ refers to assets";
        "unlinked(Φ = t) ≜ t";
    }

    /// Links what a whole asset lists for each of its aggregates and partitions.
    #[context]
    function term* "links(z : A)" {
        "links(z : A) ≜ ⟨A[key<A>(z)].Φ.link_all(z[j]) blaming B for each Φ at j if B = target(Φ)⟩"
            if "Φ* = fields(A)";
    }

    /// Links each member of a list. A partition refers to assets that are written out before their other fields are
    /// evaluated.
    #[context]
    function term "A[t].Φ.link_all(u) blaming B" {
        "A[t].Φ.link_all([u*]) blaming B ≜
            A[t].Φ := add_all(A[t].Φ, [u′*]); for z in [u*] do A[t].Φ.link(z) blaming B done"
            if "type(Φ) = partition<A′>", "u′* = ⟨identifier(u : A′) for each u⟩", "z = fresh(asset<A′>)";
        "A[t].Φ.link_all(u) blaming B ≜ for z in u do A[t].Φ.link(z) blaming B done"
            if "written(type(Φ)) = list<τ>", "z = fresh(τ)";
    }
}
