//! Literals.

use super::context::{Checker, Judged, Typed, each};
use super::expressions::{check, infer};
use super::ty::{ADDRESS, Facet, SCALAR, Type};
use super::typed::{Container, Term};
use crate::dynamics::{Rational, Value};
use crate::syntax::power_of_ten;
use crate::syntax::tree::{Expr, Literal};
use crate::tezos::{Curve, Identity, fr_from_int};
use stepwright_kernel::{Int, Span, judgements};

judgements! {
    pub(super) fn literal(cx: &mut Checker, written: &Literal, span: Span) -> Typed,
        match written, at span, shown as Typed::shown;

    /// `Unit` and `()` are the one value of type `unit`.
    #[manual("types#unit")]
    "literal.unit": Literal::Unit | Literal::Nothing => { --- of(cx, Value::Unit, Type::Unit) }

    /// `true` and `false` are booleans.
    #[manual("types#bool")]
    "literal.bool": Literal::Bool(b) => { --- of(cx, *b, Type::Bool) }

    /// Digits alone are a natural, of any size.
    #[manual("types#nat")]
    "literal.nat": Literal::Nat(n) => { --- of(cx, n.clone(), Type::Nat) }

    /// Digits with `i` after them are an integer, of any size.
    #[manual("types#int")]
    "literal.int": Literal::Int(n) => { --- of(cx, n.clone(), Type::Int) }

    /// A decimal or a percentage is a rational in lowest terms.
    #[manual("types#rational")]
    "literal.rational": Literal::Decimal(digits, places) => {
        --- of(cx, Rational::new(digits.clone(), power_of_ten(*places)).simplified(), Type::Rational)
    }

    /// An amount is a number of mutez.
    #[manual("types#tez")]
    "literal.tez": Literal::Tez(mutez) => { --- of(cx, Value::Tez(*mutez), Type::Tez) }

    /// A duration is a number of seconds.
    #[manual("types#duration")]
    "literal.duration": Literal::Duration(seconds) => { --- of(cx, seconds.clone(), Type::Duration) }

    /// A date is a number of seconds since 1970.
    #[manual("types#date")]
    "literal.date": Literal::Date(seconds) => { --- of(cx, Int::from(*seconds), Type::Date) }

    /// A string holds printable ASCII and new lines.
    #[manual("types#string")]
    "literal.string": Literal::String(text) => {
        let stray = text.chars().find(|c| !matches!(c, ' '..='~' | '\n'));
        require stray.is_none(),
            else "a string holds only printable ASCII: {}", stepwright_kernel::stray_character(stray.unwrap_or(' '));
        ---
        of(cx, text.as_str(), Type::String)
    }

    /// Bytes are written in hexadecimal.
    #[manual("types#bytes")]
    "literal.bytes": Literal::Bytes(bytes) => { --- of(cx, bytes.clone(), Type::Bytes) }

    /// An address is Base58 with a checksum.
    #[manual("types#address")]
    "literal.address": Literal::Address(text) => {
        require let Some(address) = Value::identity(Identity::Address, text), else "the checksum of `{text}` is wrong";
        ---
        of(cx, address, ADDRESS)
    }

    /// A BLS scalar is written as an integer, which is taken modulo the order of the field.
    #[manual("types#bls12_381_fr", "basics/crypto#elliptic-curves")]
    "literal.scalar": Literal::Scalar(n) => { --- of(cx, Value::curve(Curve::Fr, fr_from_int(n)), SCALAR) }

    /// A BLS scalar or point is written as its bytes, followed by `fr`, `g1` or `g2`.
    #[manual("types#bls12_381_fr", "types#bls12_381_g1", "types#bls12_381_g2")]
    "literal.curve": Literal::Curve(curve, bytes) => {
        require let Some(bytes) = curve.normalise(bytes), else "these bytes are not a `{}`", Type::Curve(*curve);
        ---
        of(cx, Value::curve(*curve, bytes), Type::Curve(*curve))
    }
}

fn of(cx: &Checker, value: impl Into<Value>, ty: Type) -> Typed {
    cx.literal(value).of(ty).folded_if(true)
}

judgements! {
    pub(super) fn brackets(cx: &mut Checker, elements: &[Expr], hint: Option<&Type>, span: Span) -> Typed,
        match hint, at span, shown as Typed::shown;

    /// Where a list is expected, brackets hold its elements.
    #[manual("types#list")]
    "literal.list": Some(ty @ Type::List(element)) => {
        --- filled(cx, Container::List, elements, element)?.of(ty.clone())
    }

    /// Where a set is expected, brackets hold its elements.
    #[manual("types#set")]
    "literal.set": Some(ty @ Type::Set(element)) => {
        --- filled(cx, Container::Set, elements, element)?.of(ty.clone())
    }

    /// Where a map of any kind is expected, brackets hold pairs of a key and a value.
    #[manual("types#map", "types#big_map", "types#iterable_big_map")]
    "literal.map": Some(ty @ Type::Map(backing, key, value)) => {
        let entry = Type::product([(**key).clone(), (**value).clone()]);
        ---
        filled(cx, Container::Map(*backing), elements, &entry)?.of(ty.clone())
    }

    /// Where a view is expected, `[]` is the empty one.
    #[manual("types#asset_view")]
    "literal.view": Some(ty @ Type::Asset(Facet::View, _)), if elements.is_empty() => {
        --- cx.term(Container::List, []).of(ty.clone())
    }

    /// Where an asset container is expected, `[]` is the empty one.
    #[manual("types#asset_container"; observed)]
    "asset.container.empty": Some(ty @ Type::Asset(Facet::Container, asset)), if elements.is_empty() => {
        --- cx.on(asset, super::typed::AssetOp::Initial, [cx.term(Container::List, [])]).of(ty.clone())
    }

    /// Where no container is expected, brackets are a list of their first element's type, so `[]` needs an annotation.
    #[manual("instructions/localvariable#var")]
    "literal.list.inferred": _ => {
        require let Some((first, rest)) = elements.split_first(),
            else "the type of `[]` cannot be inferred here: give it";
        let first = infer(cx, first)?;
        let rest = each(cx, rest, |cx, element| check(cx, element, &first.ty))?;
        ---
        cx.term(Container::List, [first.term].into_iter().chain(rest)).of(first.ty.list())
    }
}

fn filled(cx: &mut Checker, container: Container, elements: &[Expr], ty: &Type) -> Judged<Term> {
    let elements = each(cx, elements, |cx, element| check(cx, element, ty))?;
    Ok(cx.term(container, elements))
}
