//! The expressions that look at assets.

use super::terms::node;
use super::typed::{Access, AssetOp, Container, Op, Slot};
use crate::dynamics::Rational;
use crate::syntax::tree::{Expr, ExprKind, Name};
use stepwright_kernel::Int;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules queries_of_assets for query {
        /// Inside a predicate or a sum, no query is made of assets.
        #[manual("expressions/asset#A.select"; observed)]
        "asset.query.nested": "Γ ⊢ (e : assets<A>).m(e*) : _" if "in predicate ∈ Γ"
            rejected at m.span, "a predicate cannot call `{m}` on assets";

        /// `contains` takes a key, and tells whether the assets have it.
        #[manual("expressions/asset#A.contains")]
        "asset.contains" {
            if "τ = assets<A>";
            "Γ ⊢ b : asset_key<A>";
            ---
            "Γ ⊢ (e : τ).contains(b) : bool" unfolds asset_contains(&e_tree, tau, &b_tree)
        }

        /// `to_container` gives a whole collection as a value that can be passed on.
        #[manual("expressions/asset#A.to_container", "types#asset_container")]
        "asset.to-container": "Γ ⊢ (e : collection<A>).to_container() : asset_container<A>"
            builds e_tree;

        /// A big map cannot be gone through, so its only queries are `contains` and `to_container`.
        #[manual("declarations/storage#big-map", "types#big_map")]
        "asset.query.big-map": "Γ ⊢ (e : collection<A>).m(e*) : _" if "A is a big map"
            rejected at m.span, "`{}` is a big map, so it has no `{m}`", A.name;

        /// `count` is the number of assets, as a natural.
        #[manual("expressions/asset#A.count")]
        "asset.count": "Γ ⊢ (e : assets<A>).count() : nat" unfolds asset_count(&e_tree);

        /// `nth` is an option of the key at a position.
        #[manual("expressions/asset#A.nth")]
        "asset.nth" {
            "Γ ⊢ b : nat";
            ---
            "Γ ⊢ (e : assets<A>).nth(b) : option<asset_key<A>>" unfolds asset_nth(&e_tree, A, &b_tree)
        }

        /// `head` and `tail` are views of the first and the last keys.
        #[manual("expressions/asset#A.head", "expressions/asset#A.tail")]
        "asset.end" {
            "Γ ⊢ b : nat";
            ---
            "Γ ⊢ (e : assets<A>).head(b) : asset_view<A>" unfolds asset_head(&e_tree, A, &b_tree)
        } or {
            "Γ ⊢ b : nat";
            ---
            "Γ ⊢ (e : assets<A>).tail(b) : asset_view<A>" unfolds asset_tail(&e_tree, A, &b_tree)
        }

        /// `select` takes a predicate on `the`, and is a view.
        #[manual("expressions/asset#A.select", "types#asset_view")]
        "asset.select.type" {
            if "τ = assets<A>";
            "Γ ⊢ b is about one A ⊣ Γ′";
            "Γ′ ⊢ b : bool";
            "B = blamed(e : τ)";
            ---
            "Γ ⊢ (e : τ).select(b) : asset_view<A>"
                unfolds asset_select(&e_tree, A, the_tree, &b_tree, B)
        }

        /// `sort` takes fields, and is a view.
        #[manual("expressions/asset#A.sort")]
        "asset.sort.type" {
            if "τ = assets<A>";
            for each "b" { "b sorts A by ν" }
            "B = blamed(e : τ)";
            ---
            "Γ ⊢ (e : τ).sort(b*) : asset_view<A>" unfolds asset_sort(&e_tree, A, nu_seq, B)
        }

        /// `sum` adds up a number or an amount over the assets, starting from zero.
        #[manual("expressions/asset#A.sum", "asset#iteration")]
        "asset.sum" {
            if "τ₀ = assets<A>";
            "Γ, in sum ⊢ b is about one A ⊣ Γ′";
            "Γ′ ⊢ b : τ";
            "τ ∈ {nat, int, rational, tez}" else "`{tau}` cannot be summed";
            "B = blamed(e : τ₀)";
            ---
            "Γ ⊢ (e : τ₀).sum(b) : τ" unfolds asset_sum(&e_tree, A, the_tree, &b_tree, tau, B)
        }

        /// Assets have no query but those of their API.
        #[manual("asset#api")]
        #[otherwise]
        "asset.query.unknown": "Γ ⊢ (e : assets<A>).m(e*) : _"
            rejected at m.span, "assets have no query `{m}` with these arguments";
    }

    #[placed]
    form term "length(t)" make node(Container::Length, [t], span);
    #[placed]
    form term "nth(t, u)" make node(Container::Nth, [t, u], span);
    #[placed]
    form term "head(t, u)" make node(Container::Head, [t, u], span);
    #[placed]
    form term "tail(t, u)" make node(Container::Tail, [t, u], span);
    /// The keys of the rows, in the order of the criteria.
    #[placed]
    form term "sort<A>(t, by ν*)" make node(Op::Asset(A, AssetOp::Sort(nu_seq)), [t], span);

    /// The assets are evaluated before the key that is looked for.
    #[context]
    function term "(t : τ).contains(u)" as asset_contains {
        "(t : τ).contains(u) ≜ t.contains(u)" if "t is inert ∨ u is inert";
        "(t : τ).contains(u) ≜ var z = t; z.contains(u)" if "z = fresh(τ)";
    }

    /// `count` is the length of the map, the set or the list that the assets are kept in.
    #[context]
    function term "t.count()" as asset_count { "t.count() ≜ length(t)" }

    /// `nth` of assets is that of the list of their keys.
    #[context]
    function term "(t : assets<A>).nth(u)" as asset_nth { "(t : assets<A>).nth(u) ≜ nth(keys<A>(t), u)" }

    /// `head` of assets is that of the list of their keys.
    #[context]
    function term "(t : assets<A>).head(u)" as asset_head { "(t : assets<A>).head(u) ≜ head(keys<A>(t), u)" }

    /// `tail` of assets is that of the list of their keys.
    #[context]
    function term "(t : assets<A>).tail(u)" as asset_tail { "(t : assets<A>).tail(u) ≜ tail(keys<A>(t), u)" }

    /// `select` reads all the assets before its predicate is tried on any.
    #[context]
    function term "(t : assets<A>).select(z -> u) blaming B" as asset_select {
        "(t : assets<A>).select(z -> u) blaming B ≜ select<A>(rows<A>(keys<A>(t)) blaming B, z -> u)";
    }

    /// `sort` reads the assets, and then orders them.
    #[context]
    function term "(t : assets<A>).sort(ν*) blaming B" as asset_sort {
        "(t : assets<A>).sort(ν*) blaming B ≜ sort<A>(rows<A>(keys<A>(t)) blaming B, by ν*)";
    }

    /// `sum` reads the assets, and then adds up in their order.
    #[context]
    function term "(t : assets<A>).sum(z -> u : τ) blaming B" as asset_sum {
        "(t : assets<A>).sum(z -> u : τ) blaming B ≜
            var z′ = zero(τ); for z in rows<A>(keys<A>(t)) blaming B do z′ := (z′ + u) done; z′"
            if "z′ = fresh(τ)";
    }

    #[placed]
    form term "0.0" make node(Access::Literal(Rational::from(Int::ZERO).into()), [], span);

    /// Where a sum starts.
    #[context]
    function term "zero(τ)" {
        "zero(τ) = 0" if "τ ∈ {nat, int}";
        "zero(rational) = 0.0";
        "zero(tez) = 0tz";
    }

    /// The name `f` of each `….f` in the expression that is not inside another, in the order of the text.
    primitive name* "the fields read by e" = fields_read(e);

    /// The asset in whose name a query reports a key that refers to nothing: for an aggregate or a partition, the one
    /// that has the field.
    #[context]
    function asset "blamed(e : τ)" {
        "blamed(e : τ) = B"
            if "τ ∈ {aggregate<_>, partition<_>}",
                "f* = the fields read by e",
                "⟨A for each f if Γ(f) = field of g ∧ type(g) = asset<A>⟩ = ⟨_*, B⟩";
        "blamed(e : assets<A>) = A";
    }

    /// Γ′ is the context of an expression that is about one asset.
    #[auxiliary]
    judgement about_one "Γ ⊢ e is about one A ⊣ Γ′", gives "Γ′", yields the: Slot;

    /// The name of a field, as an identifier.
    primitive name "the name of Φ" = Name { text: Phi.name.clone(), span: Default::default() };

    rules predicates for about_one {
        /// In a predicate or a sum, the asset is `the`, and its fields are in scope.
        #[manual("expressions/asset#A.select", "expressions/asset#A.sum")]
        "asset.query.the" {
            "Γ₁ = Γ, in predicate, bound the : asset<A>";
            "Γ₁(the) = bound z";
            note cx.slots[z].scope = stepwright_kernel::Span { end: u32::MAX, ..e.span };
            "Φ* = fields(A)";
            for each "Φ at j" in turn { "Γ₂ = Γ₁, the name of Φ ↦ field j in z" }
            ---
            "Γ ⊢ e is about one A ⊣ Γ₂" builds z
        }
    }

    /// What `sort` orders by: the field at a position of the whole asset, and a direction.
    sort criterion "ν": copy (usize, bool);
    form criterion "asc j" match (j, false), make (j, false);
    form criterion "desc j" match (j, true), make (j, true);

    form phrase "asc(e)" match call if let Some(e) = argument_of(call, "asc");
    form phrase "desc(e)" match call if let Some(e) = argument_of(call, "desc");

    /// The criterion that an expression names.
    function criterion "criterion(e, A)" {
        "criterion(asc(f), A) = asc (the position of f in fields(A))";
        "criterion(desc(f), A) = desc (the position of f in fields(A))";
        "criterion(f, A) = asc (the position of f in fields(A))";
    }

    /// The position of the field that a criterion is about.
    function count "position(ν)" {
        "position(asc j) = j";
        "position(desc j) = j";
    }

    /// The expression is a criterion of `sort`.
    judgement sorting "e sorts A by ν", gives "ν", at e.span;

    rules criteria for sorting {
        /// A criterion of `sort` is a comparable field, alone or in `asc` or `desc`.
        #[manual("expressions/asset#A.sort")]
        "asset.sort.criterion" {
            "ν = criterion(e, A)" else "expected a field of `{}`", A.name;
            "τ = type(fields(A)[position(ν)])";
            "τ is comparable" else "`{tau}` is not comparable";
            ---
            "e sorts A by ν"
        }
    }
}

fn fields_read(e: &Expr) -> Vec<Name> {
    match &e.kind {
        ExprKind::Field(_, field) => vec![field.clone()],
        other => stepwright_kernel::limits::with_stack(|| other.children().into_iter().flat_map(fields_read).collect()),
    }
}

fn argument_of<'e>(call: &'e Expr, name: &str) -> Option<&'e Expr> {
    match &call.kind {
        ExprKind::Call { function, arguments, .. } if function.name.text == name && arguments.len() == 1 => {
            arguments.first()
        }
        _ => None,
    }
}
