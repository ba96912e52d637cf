//! Literals.

use super::ty::Type;
use super::typed::{AssetOp, Container};
use crate::dynamics::{Rational, Value};
use crate::syntax::power_of_ten;
use crate::syntax::tree::{Backing, Expr, ExprKind, Literal};
use crate::tezos::{Curve, Identity, fr_from_int};
use stepwright_kernel::notation::semantics;
use stepwright_kernel::{Int, stray_character};

semantics! {
    in statics;

    /// Also written `()`.
    form phrase "Unit" match Expr { kind: ExprKind::Literal(Literal::Unit | Literal::Nothing), .. };
    form phrase "true" match Expr { kind: ExprKind::Literal(Literal::Bool(true)), .. };
    form phrase "false" match Expr { kind: ExprKind::Literal(Literal::Bool(false)), .. };
    /// Digits alone.
    form phrase "n" match Expr { kind: ExprKind::Literal(Literal::Nat(n)), .. };
    /// Digits and the letter, as in `3i`.
    form phrase r#"n"i""# match Expr { kind: ExprKind::Literal(Literal::Int(n)), .. };
    /// `1.25` and `125%` are both `125 with 2 decimals`.
    form phrase "n with j decimals"
        match Expr { kind: ExprKind::Literal(Literal::Decimal(n, places)), .. } if let j = *places as usize;
    /// An amount in `tz`, `mtz` or `utz`.
    form phrase r#"n"utz""#
        view if let ExprKind::Literal(Literal::Tez(n)) = it.kind { Some(Int::from(n)) } else { None };
    /// A duration in weeks, days, hours, minutes and seconds.
    form phrase r#"n"s""# match Expr { kind: ExprKind::Literal(Literal::Duration(n)), .. };
    /// A date in ISO 8601.
    form phrase "n seconds after 1970"
        view if let ExprKind::Literal(Literal::Date(n)) = it.kind { Some(Int::from(n)) } else { None };
    /// A text between quotes.
    form phrase "“w”" match Expr { kind: ExprKind::Literal(Literal::String(w)), .. };
    /// Pairs of hexadecimal digits.
    form phrase r#""0x"v"# view match &it.kind {
        ExprKind::Literal(Literal::Bytes(bytes)) => Some(Value::from(bytes.clone())),
        _ => None,
    };
    /// A word that starts as an address does, with `tz1` or `KT1` and their like.
    form phrase "address w" match Expr { kind: ExprKind::Literal(Literal::Address(w)), .. };
    form phrase r#"n"fr""# match Expr { kind: ExprKind::Literal(Literal::Scalar(n)), .. };
    /// The suffix is `fr` for `bls12_381_fr`, and likewise `g1` and `g2`.
    form phrase r#""0x"v with the suffix of τ"# view match &it.kind {
        ExprKind::Literal(Literal::Curve(curve, bytes)) => Some((Value::from(bytes.clone()), Type::Curve(*curve))),
        _ => None,
    };

    /// The same number, if it can be a length or a position.
    partial primitive count "n as a count" = n.to_usize();

    /// The rational that is the integer over this power of ten, in lowest terms.
    primitive value "n / 10^j" = Rational::new(n.clone(), power_of_ten(j as u32)).simplified().into();

    /// Each character is a new line, or is in ASCII from the space to `~`.
    primitive condition "w is printable" = unprintable(w).is_none();

    /// The value of this type that a string spells in Base58, or that bytes spell in binary, if they spell one.
    partial primitive value "the τ that v spells" = match (tau, v) {
        (Type::Identity(kind), Value::String(text)) => Value::identity(*kind, text),
        (Type::Identity(Identity::ChainId), Value::Bytes(bytes)) => Value::binary_identity(Identity::ChainId, bytes),
        (Type::Curve(curve), Value::Bytes(bytes)) => curve.normalise(bytes).map(|bytes| Value::curve(*curve, bytes)),
        _ => None,
    };

    rules literals for expression {
        /// `Unit` and `()` are the one value of type `unit`.
        #[manual("types#unit")]
        "literal.unit": "Γ ⊢ Unit : unit" builds cx.literal(Value::Unit);

        /// `true` and `false` are booleans.
        #[manual("types#bool")]
        "literal.bool": "Γ ⊢ true : bool" builds cx.literal(true) or "Γ ⊢ false : bool" builds cx.literal(false);

        /// Digits alone are a natural, of any size.
        #[manual("types#nat")]
        "literal.nat": "Γ ⊢ n : nat" builds cx.literal(n.clone());

        /// Digits with `i` after them are an integer, of any size.
        #[manual("types#int")]
        "literal.int": r#"Γ ⊢ n"i" : int"# builds cx.literal(n.clone());

        /// A decimal or a percentage is a rational in lowest terms.
        #[manual("types#rational")]
        "literal.rational" {
            "v = n / 10^j";
            ---
            "Γ ⊢ n with j decimals : rational" builds cx.literal(v.clone())
        }

        /// An amount is a number of mutez.
        #[manual("types#tez")]
        "literal.tez": r#"Γ ⊢ n"utz" : tez"# builds cx.literal(Value::Tez(n.to_i64().unwrap_or_default()));

        /// A duration is a number of seconds.
        #[manual("types#duration")]
        "literal.duration": r#"Γ ⊢ n"s" : duration"# builds cx.literal(n.clone());

        /// A date is a number of seconds since 1970.
        #[manual("types#date")]
        "literal.date": "Γ ⊢ n seconds after 1970 : date" builds cx.literal(n.clone());

        /// A string holds printable ASCII and new lines.
        #[manual("types#string")]
        "literal.string" {
            "w is printable"
                else "a string holds only printable ASCII: {}", stray_character(unprintable(w).unwrap_or(' '));
            ---
            "Γ ⊢ “w” : string" builds cx.literal(w)
        }

        /// Bytes are written in hexadecimal.
        #[manual("types#bytes")]
        "literal.bytes": r#"Γ ⊢ "0x"v : bytes"# builds cx.literal(v.clone());

        /// An address is Base58 with a checksum.
        #[manual("types#address")]
        "literal.address" {
            "v = the address that w spells" else "the checksum of `{w}` is wrong";
            ---
            "Γ ⊢ address w : address" builds cx.literal(v.clone())
        }

        /// A BLS scalar is written as an integer, which is taken modulo the order of the field.
        #[manual("types#bls12_381_fr", "basics/crypto#elliptic-curves")]
        "literal.scalar": r#"Γ ⊢ n"fr" : bls12_381_fr"# builds cx.literal(Value::curve(Curve::Fr, fr_from_int(n)));

        /// A BLS scalar or point is written as its bytes, followed by `fr`, `g1` or `g2`.
        #[manual("types#bls12_381_fr", "types#bls12_381_g1", "types#bls12_381_g2")]
        "literal.curve" {
            "v′ = the τ that v spells" else "these bytes are not a `{tau}`";
            ---
            r#"Γ ⊢ "0x"v with the suffix of τ : τ"# builds cx.literal(v_p.clone())
        }
    }

    rules brackets for expression {
        /// Where a list is expected, brackets hold its elements.
        #[manual("types#list")]
        "literal.list" {
            for each "e" { "Γ ⊢ e : τ" }
            ---
            "Γ ⊢ [e*] : list<τ> expecting list<τ>" builds cx.term(Container::List, e_trees)
        }

        /// Where a set is expected, brackets hold its elements.
        #[manual("types#set")]
        "literal.set" {
            for each "e" { "Γ ⊢ e : τ" }
            ---
            "Γ ⊢ [e*] : set<τ> expecting set<τ>" builds cx.term(Container::Set, e_trees)
        }

        /// Where a map of any kind is expected, brackets hold pairs of a key and a value.
        #[manual("types#map", "types#big_map", "types#iterable_big_map")]
        "literal.map" {
            if "τ = any_map<τ₁, τ₂>";
            for each "e" { "Γ ⊢ e : τ₁ * τ₂" }
            ---
            "Γ ⊢ [e*] : τ expecting τ" builds cx.term(Container::Map(backing(tau)), e_trees)
        }

        /// Where a view is expected, `[]` is the empty one.
        #[manual("types#asset_view")]
        "literal.view": "Γ ⊢ [] : asset_view<A> expecting asset_view<A>" builds cx.term(Container::List, []);

        /// Where an asset container is expected, `[]` is the empty one.
        #[manual("types#asset_container"; observed)]
        "asset.container.empty": "Γ ⊢ [] : asset_container<A> expecting asset_container<A>"
            builds cx.on(A, AssetOp::Initial, [cx.term(Container::List, [])]);

        /// Where no container is expected, brackets are a list of their first element's type, so `[]` needs an
        /// annotation.
        #[manual("instructions/localvariable#var")]
        "literal.list.inferred" {
            "e* = ⟨e₁, e₂*⟩" else "the type of `[]` cannot be inferred here: give it";
            "Γ ⊢ e₁ : τ";
            for each "e₂" { "Γ ⊢ e₂ : τ" }
            ---
            "Γ ⊢ [e*] : list<τ>" builds cx.term(Container::List, [e1_tree].into_iter().chain(e2_trees))
        }
    }
}

fn unprintable(text: &str) -> Option<char> {
    text.chars().find(|c| !matches!(c, ' '..='~' | '\n'))
}

fn backing(map: &Type) -> Backing {
    if let Type::Map(backing, ..) = map { *backing } else { Backing::Map }
}
