//! The fields of records and assets.

use super::ty::Field;
use super::typed::Term;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A declared field of a record or an asset.
    sort field "Φ": Field, shown &it.name;

    /// The name that a field is declared with.
    primitive text "name(Φ)" = Phi.name.clone();

    /// The type that a field is declared with.
    primitive type "type(Φ)" = Phi.ty.clone();

    /// The field is declared with `= value`.
    primitive condition "Φ has a default" = Phi.default.is_some();

    /// The asset is `identified by` this field, perhaps with others.
    primitive condition "Φ is in the key" = Phi.in_key;

    /// The fields of a record or an event, as they are declared.
    primitive field* "fields(R)" = R.fields.clone();

    /// The fields of an asset, those of its key too, as they are declared.
    primitive field* "fields(A)" = A.fields.clone();

    /// The fields of a value of this type, in the order of the tuple that holds them.
    function field* "the fields of τ" {
        "the fields of R = fields(R)";
        "the fields of asset<A> = fields(A)";
        "the fields of asset_value<A> = ⟨Φ for each Φ if ¬(Φ is in the key)⟩" if "Φ* = fields(A)";
        "the fields of _ = ε";
    }

    /// The type of what is written for a field of this type.
    function type "written(τ)" {
        "written(aggregate<A>) = list<asset_key<A>>";
        "written(partition<A>) = list<asset<A>>";
        "written(τ) = τ";
    }

    /// The position of the field that has this name, if one has.
    partial primitive count "the position of f in Φ*" = Phi_seq.iter().position(|field| field.name == f.text);

    /// It is declared with `event`, not `record`.
    primitive condition "R is an event" = R.event;

    /// A value of the first type has a field of this name and type, at this position.
    judgement field_of "τ has the field f : τ′ at j", gives "τ′ j", at f.span;

    rules labels for field_of {
        /// A label is one of the fields. An asset's value does not have those of its key, and an event's cannot be
        /// read.
        #[manual("operators/access#a.b", "types#asset_value")]
        "record.label" {
            "¬(τ = R ∧ R is an event)" else "the fields of an event cannot be read";
            "Φ* = the fields of τ";
            "j = the position of f in Φ*" else "`{tau}` has no field `{f}`";
            ---
            "τ has the field f : type(Φ*[j]) at j"
        }
    }

    /// The labels of those items that have one.
    primitive name* "the labels of ι*" = iota_seq.iter().filter_map(|item| item.name.clone()).collect();

    /// The first item that has the field's name for its label, if one has.
    partial primitive item "the item of ι* for Φ" =
        iota_seq.iter().find(|item| item.name.as_ref().is_some_and(|label| label.text == Phi.name));

    /// What some labelled items give for a field.
    function phrase? "the value in ι* for Φ" {
        "the value in ι* for Φ = e" if "ι = the item of ι* for Φ", "ι = (f = e)";
        "the value in _* for _ = ε";
    }

    /// What stands between the braces of a record or an asset gives a value to each of its fields.
    judgement field_values "Γ ⊢ ι* fill the fields Φ* of τ", yields values: Vec<Term>;

    rules braces for field_values {
        /// Braces without labels give the values of all the fields, in order. Empty braces give none.
        #[manual("instructions/asset#A.add")]
        "record.positional" {
            if "the labels of ι* = ε";
            "|ι*| = |Φ*|" else "`{tau}` has {} fields, but {} are given", Phi_seq.len(), iota_seq.len();
            for each "ι, Φ" { "ι = e"; "Γ ⊢ e fills Φ" }
            ---
            "Γ ⊢ ι* fill the fields Φ* of τ" builds Phi_trees
        }

        /// Braces with labels give each field once, in any order, or leave it to its default.
        #[manual("declarations/compositetypes#default-value", "declarations/storage#default-field-value")]
        "record.labelled" {
            "f* = the labels of ι*";
            "|f*| = |ι*|" else "label every field, or none";
            "f* are distinct" else "a field is given twice";
            for each "f" { "j = the position of f in Φ*" else "`{tau}` has no field `{f}`" }
            for each "Φ" { "Γ ⊢ the value in ι* for Φ fills Φ" }
            ---
            "Γ ⊢ ι* fill the fields Φ* of τ" builds Phi_trees
        }
    }

    /// The value after `=` in the field's declaration, if it has one.
    partial primitive definition "the default of Φ" = Phi.default;

    /// The expression is a value for the field. If there is none, the field has a default.
    judgement field_value "Γ ⊢ e? fills Φ", yields Phi: Term;

    rules one_field for field_value {
        /// In an initial collection, a partition is given as keys, and nothing checks that they refer to assets.
        #[manual("declarations/storage#initial-collection/inlined"; observed)]
        "record.given.initial" {
            if "initial ∈ Γ ∧ type(Φ) = partition<A>";
            "Γ ⊢ e : list<asset_key<A>>";
            ---
            "Γ ⊢ e fills Φ" builds e_tree
        }

        /// A field's value has its type. An aggregate takes a list of keys, and a partition a list of assets.
        #[manual("types#record", "types#aggregate", "types#partition")]
        "record.given" {
            "Γ ⊢ e : written(type(Φ))";
            ---
            "Γ ⊢ e fills Φ" builds e_tree
        }

        /// A field that is left out has a default.
        #[manual("declarations/compositetypes#default-value", "declarations/storage#default-field-value")]
        "record.default" {
            "d = the default of Φ" else "field `{}` has no default, so it needs a value", Phi.name;
            "Γ ⊢ value d : τ";
            ---
            "Γ ⊢ ε fills Φ" builds d_tree
        }
    }
}
