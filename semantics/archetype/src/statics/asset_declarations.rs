//! Asset declarations and their initial collections.

use super::context::Checker;
use super::ty::{Asset, Facet, Field, Named, Type};
use super::typed::{Access, AssetOp, Composite, Container, Op, Term, Variable};
use crate::syntax::tree::{self, Declaration, InitialAssets};
use std::collections::BTreeSet;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form declaration "asset x identified by y* sorted by m* {q*}"
        match Declaration::Asset(tree::Asset { name: x, identified_by: y_seq, sorted_by: m_seq, fields: q_seq, .. });
    form declaration "asset … initialized by {e*}"
        match Declaration::Asset(tree::Asset { initial: Some(InitialAssets::Literals(e_seq)), .. });
    form declaration "asset … initialized with x"
        match Declaration::Asset(tree::Asset { initial: Some(InitialAssets::Parameter(x)), .. });

    /// The names of the fields that identify an asset.
    function name* "the key of D" {
        "the key of asset _ identified by ε sorted by _* {x : _; _*} = x";
        "the key of asset _ identified by y* sorted by _* {_*} = y*";
    }

    /// No position is smaller than the one before it.
    primitive condition "j* ascend" = j_seq.is_sorted();

    /// The field with this name, type and default. It is in the key if its name is among these.
    primitive field "field(f : τ, d?) with the key y*" =
        Field { name: f.text.clone(), ty: tau.clone(), default: d_opt, in_key: y_seq.contains(f) };

    /// A new asset, equal to no other, with the name and the kind of map that are declared, and these fields. The
    /// variable holds its collection.
    partial primitive asset "a new asset D of Φ* in z" = match D {
        Declaration::Asset(tree::Asset { name, backing, .. }) => {
            let (name, fields) = (name.text.clone(), Phi_seq.to_vec());
            Some(Named::new(Asset { name, slot: z, backing: *backing, always_a_set: false, fields }))
        }
        _ => None,
    };

    /// The declaration is well formed, and makes this type.
    judgement asset_made "Γ ⊢ D makes the asset τ", gives "τ", at D.name().span;

    rules asset_declarations for asset_made {
        /// An asset has fields, and is identified by the first or by those named, in their order. `sorted by` names no
        /// key, and changes nothing. An asset that is a big map holds no other.
        #[manual(
            "declarations/storage#asset-key", "declarations/storage#big-map", "declarations/storage#iterable-big-map",
            "declarations/storage#michelson-representation"; observed
        )]
        "asset.declaration" {
            if "D = asset x identified by _* sorted by m* {q*}";
            "|q*| > 0" else "asset `{x}` needs a field";
            "y* = the key of D";
            for each "y" { "D has the field y at j" }
            for each "m" { "D has the field m at _" }
            "y* are distinct" else "a field is twice in the key of `{x}`";
            "j* ascend" else "the key of `{x}` must list its fields in their order";
            "for each m: m ∉ y*" else "`{x}` cannot be sorted by its key";
            for each "q" {
                "q = f : _";
                "Γ ⊢ field q : τ with default d?";
                "Φ = field(f : τ, d?) with the key y*";
                "Γ ⊢ q can be the field Φ of an asset";
            }
            "D = asset … with states x′?";
            if given "x′" { "Γ ⊢ the states x′ are kept in Φ′" }
            "Φ₁* = Φ* followed by Φ′?";
            "B = a new asset D of Φ₁* in fresh(x : never)";
            "B is stored as A";
            note cx.slots[A.slot].ty = Type::Asset(Facet::Collection, A.clone());
            "A is an ordinary map ∨ ¬(asset<A> holds a big map)" else "`{x}` is a big map, so it cannot hold another";
            ---
            "Γ ⊢ D makes the asset asset<A>"
        }
    }

    /// The collection of the first asset is laid out as that of the second.
    #[auxiliary]
    judgement asset_layout "B is stored as A", gives "A";

    rules asset_layouts for asset_layout {
        /// A collection is stored in the kind of map that it is declared with.
        #[manual("declarations/storage#michelson-representation")]
        "asset.declaration.layout": "A is stored as A";
    }

    /// The declaration has a field of this name at this position.
    judgement named_field "D has the field f at j", gives "j", at f.span;

    rules named_fields for named_field {
        /// `identified by` and `sorted by` name fields of the asset.
        #[manual("declarations/storage#asset-key")]
        "asset.declaration.named-field" {
            "⟨j′ for each q at j′ if q = f : _⟩ = ⟨j, _*⟩" else "`{x}` has no field `{f}`";
            ---
            "asset x identified by _* sorted by _* {q*} has the field f at j"
        }
    }

    /// The type and the default of a field suit its role in an asset.
    judgement asset_field "Γ ⊢ q can be the field Φ of an asset", at q.ty.span;

    /// The expression has no other inside it, as `[]` has none.
    primitive condition "e is a leaf" = e.height == 0;

    /// The name that an asset is declared with.
    primitive name "the name of A" = tree::Name { text: A.name.clone(), span: Default::default() };

    rules asset_fields for asset_field {
        /// A field of an asset's key is comparable, and has no default.
        #[manual("declarations/storage#asset-key"; observed)]
        "asset.declaration.key" {
            if "Φ is in the key";
            "type(Φ) is comparable" else "`{}` is not comparable, so it cannot be a key", Phi.ty;
            "¬(Φ has a default)" else "a key has no default value";
            ---
            "Γ ⊢ q can be the field Φ of an asset"
        }

        /// An aggregate or a partition refers to assets of this contract that have none themselves. Its default, if it
        /// has one, is empty.
        #[manual("asset#relations", "asset#partition", "asset#aggregate"; observed)]
        "asset.declaration.relation" {
            if "B = target(Φ)";
            "¬(B refers to assets)" else "`{}` has an aggregate or a partition, so it cannot be in one", B.name;
            "Γ(the name of B) = type g ∧ type(g) = asset<B>" else "`{}` is stored by another contract", B.name;
            if given "e" { "e is a leaf" else "the default value of an aggregate or a partition must be `[]`" }
            "Φ is declared";
            ---
            "Γ ⊢ (f : T = e?) can be the field Φ of an asset"
        }

        /// A field of an asset that is no key, aggregate or partition is storable.
        #[manual("declarations/storage#asset")]
        "asset.declaration.field" {
            "type(Φ) can be stored" given (span);
            ---
            "Γ ⊢ q can be the field Φ of an asset"
        }
    }

    /// A partition takes charge of its assets, and an aggregate does not.
    #[context]
    function effect "Φ is declared" {
        "Φ is declared" if "type(Φ) = partition<B>" with "B is put in some partition";
        "Φ is declared";
    }

    /// The operands of the outermost operator, from left to right. Those of an asset between braces are its fields.
    primitive term* "operands(t)" = t.operands.to_vec();

    /// The term is a literal, or the name of a constant, a variable or a parameter.
    primitive condition "t is atomic" = matches!(t.op, Op::Access(_));

    /// The outermost operator is `-`, the conversion to a rational, `some`, `left` or `right`, or makes a tuple, a
    /// record, a list, a set or a map of its operands.
    primitive condition "t is a constructor" = t.builds_data();

    /// A literal, in which a constant or a parameter may stand for a part.
    function condition "t is plain" {
        "t is plain" if "t is atomic ∨ t is a constant of the deployment";
        "t is plain ⇔ t is a constructor ∧ (for each u: u is plain)" if "u* = operands(t)";
    }

    /// What an initial asset gives for the fields of its key.
    function term* "key_fields(t : A)" {
        "key_fields(t : A) = ⟨u for each u at j if Φ*[j] is in the key⟩" if "u* = operands(t)", "Φ* = fields(A)";
    }

    /// The value of a literal, of a constant that names one, or of a tuple of those.
    partial primitive value "the written value of t" = written_value(t);

    /// The key of an initial asset, if its text tells.
    function value "written_key(t : A)" {
        "written_key(t : A) = (⟨the written value of u for each u⟩)" if "u* = key_fields(t : A)", "|u*| > 0";
    }

    /// No value is there twice.
    primitive condition "v* are distinct" = BTreeSet::from_iter(v_seq).len() == v_seq.len();

    /// The declaration gives the collection of its asset a first value.
    judgement initial_assets "Γ ⊢ D starts A", yields D: Term, at D.name().span;

    rules initial_collections for initial_assets {
        /// A collection that no partition holds may start with assets that are known before deployment, whose keys are
        /// literal and distinct.
        #[manual("declarations/storage#initial-collection/inlined"; observed)]
        "asset.initial.literals" {
            "¬(A is in some partition)" else "`{}` is in a partition, so it starts empty", A.name;
            "Γ′ = Γ, apart, initial";
            for each "e" { "Γ′ ⊢ e : asset<A>"; "t = ⟦e⟧" }
            "needs the chain ∉ deeds(Γ′)" else "the initial assets of `{}` must be known before deployment", A.name;
            "for each t: (u* = key_fields(t : A) ∧ (for each u: u is plain))" else "an initial key must be a literal";
            "⟨k for each t if k = written_key(t : A)⟩ are distinct"
                else "two initial assets of `{}` have the same key", A.name;
            ---
            "Γ ⊢ asset … initialized by {e*} starts A"
                builds cx.on(A, AssetOp::Initial, [cx.term(Container::List, e_trees)])
        }

        /// A collection may start as a constant parameter, or a constant, that is laid out as its container is.
        #[manual("declarations/storage#initial-collection/constant-parameter")]
        "asset.initial.parameter" {
            if "Γ(x) = stored readonly z ∧ x ≠ state";
            "τ = the type of z";
            "τ and asset_container<A> are one Michelson type"
                else at x.span, "`{tau}` is not laid out as `asset_container<{}>`", A.name;
            ---
            "Γ ⊢ asset … initialized with x starts A"
                builds relabelled(cx, cx.term(Access::Read(Variable::Stored(z)), []), tau, A)
        } or {
            if "Γ(x) = constant d";
            "Γ ⊢ value d : τ";
            "τ and asset_container<A> are one Michelson type"
                else at x.span, "`{tau}` is not laid out as `asset_container<{}>`", A.name;
            ---
            "Γ ⊢ asset … initialized with x starts A" builds relabelled(cx, d_tree, tau, A)
        } or "Γ ⊢ asset … initialized with x starts A" rejected at x.span, "`{x}` is not a constant parameter";

        /// A collection starts empty unless it says otherwise.
        #[manual("declarations/storage#initial-collection")]
        "asset.initial.empty": "Γ ⊢ D starts A" builds cx.on(A, AssetOp::Initial, [cx.term(Container::List, [])]);
    }
}

fn relabelled(cx: &Checker, given: Term, ty: &Type, asset: &Named<Asset>) -> Term {
    cx.term(Composite::Relabel(Rc::new([ty.clone(), Type::Asset(Facet::Container, asset.clone())])), [given])
}

fn written_value(term: &Term) -> Option<crate::dynamics::Value> {
    match term.op {
        Op::Composite(Composite::Tuple) => {
            term.operands.iter().map(written_value).collect::<Option<Vec<_>>>().map(crate::dynamics::Value::tuple)
        }
        _ => super::conversions::literal_value(term).cloned(),
    }
}
