//! The fields of records and assets.

use super::bridge::{typed, untyped};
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
    function type "written(τ)" as literal_type {
        "written(aggregate<A>) = list<asset_key<A>>";
        "written(partition<A>) = list<asset<A>>";
        "written(τ) = τ";
    }

    /// The first item that has the field's name for its label, if one has.
    partial primitive item "the item of ι* for Φ" = super::composite::given(iota_seq, Phi);

    /// A value of the first type has a field of this name and type, at this position.
    judgement field_of "τ has the field f : τ′ at j", gives "τ′ j", at f.span,
        bridged super::composite::field_of(cx, tau, f).map(|(j, ty)| (ty, j));

    /// The expression is a value for the field. If there is none, the field has a default.
    judgement field_value "Γ ⊢ e? fills Φ", yields Phi: Term, bridged super::composite::field_value(cx, Phi, e_opt);

    /// What has the first type can be indexed so, and gives the second.
    judgement index "Γ ⊢ (e : τ₀)[b] : τ", gives "τ", takes e: Term, yields e: Term,
        bridged super::composite::index(cx, typed((tau0.clone(), e_tree.take().unwrap())), b).map(untyped);

    /// The operator applies to operands of these types, and gives that one.
    judgement binary "(e₁ : τ₁) op (e₂ : τ₂) : τ", gives "τ", takes e1: Term, takes e2: Term, yields e1: Term,
        bridged super::operators::binary(
            cx, op, typed((tau1.clone(), e1_tree.take().unwrap())), typed((tau2.clone(), e2_tree.take().unwrap()))
        ).map(untyped);

    /// The builtin of this name applies to a value of the first type and to these arguments, and gives the second.
    judgement method "Γ ⊢ m(e : τ₀, e*) : τ", gives "τ", takes e: Term, yields e: Term,
        bridged super::builtins::method(cx, typed((tau0.clone(), e_tree.take().unwrap())), m, e_seq).map(untyped);
}
