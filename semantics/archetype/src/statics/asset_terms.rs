//! The few operations on assets that the machine has. Every instruction and query is defined in terms of these.

use super::context::Checker;
use super::terms::node;
use super::ty::{Asset, Field, Named};
use super::typed::{Access, AssetOp, Binder, Composite, Container, Op, Term, Variable};
use crate::syntax::tree::Backing;
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The collection in the storage.
    #[placed]
    form term "A" make node(Access::Read(Variable::Stored(A.slot)), [], span);
    #[placed]
    form term "make_asset<A>(t₁, t₂)" make on(A, AssetOp::Make, [t1, t2], span);
    /// The key of a whole asset.
    #[placed]
    form term "key<A>(t)" make on(A, AssetOp::KeyOf, [t], span);
    /// The list of the keys of a collection, an aggregate, a partition or a view.
    #[placed]
    form term "keys<A>(t)" make on(A, AssetOp::Keys, [t], span);
    /// The list of the whole assets under some keys. A failure has the name of the asset that is blamed.
    #[placed]
    form term "rows<A>(t) blaming B" make on(A, AssetOp::Rows(B.name.as_str().into()), [t], span);
    /// The keys of the rows that the predicate is true of.
    #[placed]
    form term "select<A>(t, z -> u)" make on(A, AssetOp::Select(Binder::new([z], u)), [t], span);

    /// A field of `A.at(t)`, which is the value under the key.
    #[placed]
    form term "A[t].Φ" make node(Composite::Component(A.position(&Phi)), [on(A, AssetOp::Lookup, [t], span)], span);
    #[placed]
    form term "A[t₁].Φ := t₂" make on(A.clone(), AssetOp::Write(A.position(&Phi)), [t1, t2], span);
    #[placed]
    form term "require t ∈ A" make on(A, AssetOp::Find, [t], span);
    #[placed]
    form term "require t ∉ A" make on(A, AssetOp::Vacant, [t], span);
    /// Adds an asset with a new key. Its aggregates and partitions start empty.
    #[placed]
    form term "A.insert(t)" make on(A, AssetOp::Add, [t], span);
    /// Puts an asset in the place of any that has its key. Its aggregates and partitions start empty.
    #[placed]
    form term "A.replace(t)" make on(A, AssetOp::Put, [t], span);
    #[placed]
    form term "A.remove(t)" make on(A, AssetOp::Remove, [t], span);

    /// Adds a key to an aggregate, or an asset to a partition.
    #[placed]
    form term "A[t₁].Φ.link(t₂) blaming B"
        make on(A.clone(), AssetOp::Link(A.position(&Phi), B.name.as_str().into()), [t1, t2], span);
    /// Fails if `link` would fail for this key.
    #[placed]
    form term "require A.Φ admits t blaming B"
        make on(A.clone(), AssetOp::Admit(A.position(&Phi), B.name.as_str().into()), [t], span);
    /// Removes a key from an aggregate, or an asset from a partition.
    #[placed]
    form term "A[t₁].Φ.unlink(t₂)" make on(A.clone(), AssetOp::Unlink(A.position(&Phi)), [t1, t2], span);

    /// The empty set.
    #[placed]
    form term "∅" make node(Container::Set, [], span);
    /// A set or a map with more elements or entries.
    #[placed]
    form term "add_all(t, u)" make node(Container::AddAll, [t, u], span);
    /// A set or a map without these elements or keys.
    #[placed]
    form term "remove_all(t, u)" make node(Container::RemoveAll, [t, u], span);

    /// The asset is declared `to iterable_big_map`.
    primitive condition "A is an iterable big map" = A.backing == Backing::IterableBigMap;

    /// The field that has this name.
    function field "the field f of τ" {
        "the field f of τ = Φ′" if "Φ* = the fields of τ", "⟨Φ for each Φ if name(Φ) = f⟩ = ⟨Φ′, _*⟩";
    }

    /// The assets that a field refers to, if it is an aggregate or a partition.
    function asset "target(Φ)" {
        "target(Φ) = A" if "type(Φ) = aggregate<A>";
        "target(Φ) = A" if "type(Φ) = partition<A>";
    }

    /// The field is an aggregate or a partition.
    function condition "Φ refers to assets" { "Φ refers to assets ⇔ type(Φ) ∈ {aggregate<_>, partition<_>}" }

    /// Some field of the asset is an aggregate or a partition.
    function condition "A refers to assets" {
        "A refers to assets ⇔ for some Φ: Φ refers to assets" if "Φ* = fields(A)";
    }
}

fn on<const N: usize>(asset: Named<Asset>, op: AssetOp, operands: [Term; N], span: Span) -> Term {
    node(Op::Asset(asset, op), operands, span)
}

impl Asset {
    /// The position of a field in an asset's value.
    fn position(&self, field: &Field) -> usize {
        self.value_fields().take_while(|other| other.name != field.name).count()
    }
}

impl Checker<'_> {
    /// An operator on an asset collection.
    pub fn on(&self, asset: &Named<Asset>, op: AssetOp, operands: impl IntoIterator<Item = Term>) -> Term {
        self.term(Op::Asset(asset.clone(), op), operands)
    }
}
