//! Tuples, records and enumerations: making them, and reading their parts.

use super::terms::node;
use super::typed::{Access, AssetOp, Composite, Container, Op, Term};
use crate::syntax::tree::{Expr, ExprKind, Path};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form phrase "{e with ι*}" match Expr { kind: ExprKind::With(e, iota_seq), .. };
    form phrase "e ?.f" match Expr { kind: ExprKind::OptionalField(e, f), .. };
    #[alias]
    form path "x?::y" make Path { module: x_opt.map(Box::new), name: y };
    /// An option of what a map or an asset collection has under a key.
    #[placed]
    form term "t[u]" make node(Container::Get, [t, u], span);

    rules composites for expression {
        /// A tuple has the product of its parts' types. Each part may convert to the type expected of it.
        #[manual("declarations/compositetypes#tuple", "basics/composite#tuple")]
        "tuple.type" {
            if "|e*| = |τ*|";
            for each "e, τ" { "Γ ⊢ e : τ" }
            ---
            "Γ ⊢ (e*) : ∏(τ*) expecting ∏(τ*)" builds cx.term(Composite::Tuple, e_trees)
        } or {
            for each "e" { "Γ ⊢ e : τ" }
            ---
            "Γ ⊢ (e*) : ∏(τ*)" builds cx.term(Composite::Tuple, e_trees)
        }

        /// Braces make the record or asset that has their first label, or else the one that is expected.
        #[manual("types#record", "instructions/asset#A.add")]
        "record.type" {
            "for each ι: ¬(ι = f op= e)" else "a literal gives its fields with `=`";
            "τ = what x?::{ι*} makes, expecting τ₀?" else "the type of these braces cannot be inferred here";
            "Φ* = the fields of τ";
            "Γ ⊢ ι* fill the fields Φ* of τ";
            ---
            "Γ ⊢ x?::{ι*} : τ expecting τ₀?" builds cx.term(Composite::Tuple, values_tree)
        }

        /// `{ r with f = v }` is a copy of a record with other values for some fields, evaluated in the order declared.
        #[manual("operators/copy#{with}")]
        #[formerly("order.container-first")]
        "record.copy" {
            "Γ ⊢ e : τ";
            "τ = R" else "only a record can be copied, and this is a `{tau}`";
            "the labels of ι* are distinct" else "a field is given twice";
            for each "ι" { "ι = (f = b)"; "τ has the field f : τ′ at j"; "Γ ⊢ b : τ′" }
            ---
            "Γ ⊢ {e with ι*} : τ" unfolds copied(&e_tree, tau, j_seq, &b_trees)
        }

        /// `A[k].f` reads a field of an asset, which must be in the collection.
        #[manual("expressions/asset#A[k].f")]
        "asset.field.type" {
            if "A = the asset called x";
            "Γ ⊢ e : asset_key<A>";
            "asset_value<A> has the field f : τ at j";
            "the code reads the storage";
            "the code needs the chain";
            ---
            "Γ ⊢ x[e].f : τ" unfolds stored_field(j, A, &e_tree)
        }

        /// `r.f` reads a field of a record or of an asset value.
        #[manual("operators/access#a.b")]
        "record.field.type" {
            "Γ ⊢ e : τ₀";
            "τ₀ has the field f : τ at j";
            ---
            "Γ ⊢ e.f : τ" builds cx.term(Composite::Component(j), [e_tree])
        }

        /// `A[k]?.f` is an option of the field.
        #[manual("expressions/asset#A[k]?.f")]
        "asset.optional-field.type" {
            "Γ ⊢ e : τ₀";
            "τ₀ = option<asset_value<A>>" else "`?.` needs an option of an asset value";
            "asset_value<A> has the field f : τ at j";
            ---
            "Γ ⊢ e ?.f : option<τ>" builds cx.term(Composite::OptionalComponent(j), [e_tree])
        }

        /// What `a[b]` means depends on the type of `a`.
        #[manual("operators/access#a[b]")]
        "container.index" {
            "Γ ⊢ e : τ₀";
            "Γ ⊢ (e : τ₀)[b] : τ";
            ---
            "Γ ⊢ e[b] : τ" builds e_tree
        }
    }

    /// The value under a key, which must be in the collection.
    #[placed]
    form term "A.at(t)" make node(Op::Asset(A, AssetOp::Lookup), [t], span);

    /// `A[k].f` reads the field from the asset's value, and not from the option that `A[k]` alone is.
    #[context]
    function term "field j of A[t]" as stored_field { "field j of A[t] ≜ (A.at(t))[j]" }

    /// The type of some braces, if it can be told.
    #[context]
    function type "what x?::{ι*} makes, expecting τ₀?" {
        "what x?::{f = _, _*} makes, expecting _? = type(g)" if "Γ(x?::f) = field of g";
        "what _?::{_*} makes, expecting R = R";
        "what _?::{_*} makes, expecting asset<A> = asset<A>";
    }

    /// It is made of nothing but literals, variables, and what builds or reads tuples, options, unions and containers.
    /// So it has no effect, and does not fail.
    primitive condition "t is inert" = is_inert(t);

    /// The positions, from the least.
    primitive count* "j* in order" = in_order_of(j_seq, j_seq);

    /// The terms, from the one that goes with the least position.
    primitive term* "u* in the order of j*" = in_order_of(u_seq, j_seq);

    /// A copy evaluates the record first, and then the new values in the order of the fields.
    #[context]
    function term "{(t : τ) with j* = u*}" as copied {
        "{(t : τ) with j* = u*} ≜ t with j′* set to u′*"
            if "t is inert", "j′* = j* in order", "u′* = u* in the order of j*";
        "{(t : τ) with j* = u*} ≜ var z = t; {(z : τ) with j* = u*}" if "z = fresh(τ)";
    }

    /// Several fields are replaced one by one. Operands are evaluated from the right, so the first value comes first.
    #[context]
    function term "t with j* set to u*" {
        "t with ε set to ε ≜ t";
        "t with j, j* set to u, u* ≜ {(t with j* set to u*) with j = u}";
    }

    /// What has the first type can be indexed so, and gives the second.
    judgement index "Γ ⊢ (e : τ₀)[b] : τ", gives "τ", takes e: Term, yields e: Term;

    rules indexing for index {
        /// A tuple is indexed by a literal natural, from 0.
        #[manual("operators/access#a[b]/tuple")]
        "tuple.component.type" {
            "b = n" else at b.span, "a tuple is indexed by a literal number";
            "j = n as a count ∧ j < |τ*|"
                else at b.span, "`{}` has no dimension {n}", super::ty::Type::product(tau_seq.to_vec());
            ---
            "Γ ⊢ (e : ∏(τ*))[b] : τ*[j]" builds cx.term(Composite::Component(j), [e_tree])
        }

        /// A map is indexed by a key, and gives an option of the value. A value that holds a ticket can only be
        /// detached.
        #[manual("operators/access#a[b]/map")]
        #[formerly("order.container-first")]
        "map.get.type" {
            if "τ = any_map<τ₁, τ₂>";
            "¬(τ₂ holds a ticket)" else "this would copy a ticket: use `detach`";
            "Γ ⊢ b : τ₁";
            ---
            "Γ ⊢ (e : τ)[b] : option<τ₂>" unfolds looked_up(&e_tree, tau, &b_tree)
        }

        /// An asset collection is indexed by a key, and gives an option of the asset's value.
        #[manual("expressions/asset#A[k]", "types#asset_value")]
        "asset.get.type" {
            "Γ ⊢ b : asset_key<A>";
            ---
            "Γ ⊢ (e : collection<A>)[b] : option<asset_value<A>>" builds cx.term(Container::Get, [e_tree, b_tree])
        }

        /// Only a tuple, a map or an asset collection is indexed.
        #[manual("operators/access#a[b]")]
        #[otherwise]
        "container.index.none": "Γ ⊢ (e : τ)[b] : _" rejected "`{tau}` cannot be indexed";
    }

    /// A map is evaluated before its key.
    #[context]
    function term "(t : τ)[u]" as looked_up {
        "(t : τ)[u] ≜ t[u]" if "t is inert";
        "(t : τ)[u] ≜ var z = t; z[u]" if "z = fresh(τ)";
    }

    /// The constructor at this position of the enumeration, which is written so, takes these arguments.
    judgement variant "Γ ⊢ p(e*) makes constructor j of E", yields made: Term;

    /// The types that the constructor at this position is declared with.
    primitive type* "the arguments of constructor j of E" = E.variants[j].1.clone();

    /// The name without that of its contract.
    primitive name "the last name of p" = p.name.clone();

    rules variants for variant {
        /// A constructor takes its arguments one by one, or as one tuple.
        #[manual("declarations/compositetypes#enum", "basics/composite#enum")]
        "enum.type" {
            if "τ* = the arguments of constructor j of E ∧ |τ*| > 1";
            "x = the last name of p";
            "Γ ⊢ x(e) takes ∏(τ*)" as all;
            ---
            "Γ ⊢ p(e) makes constructor j of E" builds cx.term(Composite::Variant(j), all_tree)
        } or {
            "τ* = the arguments of constructor j of E";
            "x = the last name of p";
            "Γ ⊢ x(e*) takes τ*" as all;
            ---
            "Γ ⊢ p(e*) makes constructor j of E" builds cx.term(Composite::Variant(j), all_tree)
        }
    }
}

fn is_inert(term: &Term) -> bool {
    let inert = matches!(term.op, Op::Access(Access::Read(_) | Access::Literal(_)))
        || matches!(term.op, Op::Composite(_) | Op::Container(_));
    inert && term.operands.iter().all(is_inert)
}

fn in_order_of<T: Clone>(things: &[T], positions: &[usize]) -> Vec<T> {
    std::collections::BTreeMap::from_iter(positions.iter().zip(things)).into_values().cloned().collect()
}
