//! The side conditions of Archetype's laws, and the parts that only one side of a law has.

pub(super) use super::effects::pure;
use super::effects::{base, is_asset, is_literal, may_assign, writes};
use stepwright_kernel::laws::Term;

/// They can be evaluated in either order: one is pure, and the other changes nothing.
pub(super) fn independent(a: &Term, b: &Term) -> bool {
    unaffected(a, b) || unaffected(b, a)
}

/// The first is pure, and the second changes nothing that it could read.
fn unaffected(a: &Term, b: &Term) -> bool {
    pure(a) && !writes(b)
}

/// The first is pure, and neither of the others changes what it reads.
pub(super) fn repeatable(a: &Term, b: &Term, c: &Term) -> bool {
    unaffected(a, b) && unaffected(a, c)
}

pub(super) fn changes_nothing(a: &Term) -> bool {
    !writes(a)
}

/// It is pure and reads no asset, so an update does not change it.
pub(super) fn apart(a: &Term) -> bool {
    pure(a) && !a.parts().any(is_asset)
}

/// It is pure, and has the same value after each round of the loop.
pub(super) fn invariant(bound: &Term, body: &Term) -> bool {
    pure(bound) && bound.parts().all(|part| !part.is_leaf() || !may_assign(body, part))
}

/// It is a variable or a part of one, and no field of an asset.
pub(super) fn variable(place: &Term) -> bool {
    !place.parts().any(is_asset)
}

/// The place is the same one before and after `value` is evaluated.
pub(super) fn one_place(place: &Term, value: &Term) -> bool {
    let mut keys = place.parts().filter(|part| part.is("_[_]")).map(|index| &index.children[1]);
    variable(place) || (keys.all(pure) && !writes(value))
}

/// The place is the same one each time that it is evaluated.
pub(super) fn steady(place: &Term) -> bool {
    one_place(place, place)
}

pub(super) fn one_place_for_two(place: &Term, a: &Term, b: &Term) -> bool {
    one_place(place, &Term::node("_ _", [a.clone(), b.clone()]))
}

pub(super) fn boolean(a: &Term) -> bool {
    base(a) == "bool"
}

/// The opposite of a BLS scalar is taken in its field, even where the scalar then counts as an integer.
pub(super) fn not_scalar(a: &Term) -> bool {
    a.ty.is_some() && base(a) != "bls12_381_fr"
}

pub(super) fn not_text(a: &Term) -> bool {
    a.ty.is_some() && base(a) != "string"
}

/// Each is an integer or a string. An amount can overflow, and the storage shows how far a rational is reduced.
pub(super) fn exact(a: &Term, b: &Term, c: &Term) -> bool {
    [a, b, c].iter().all(|term| ["nat", "int", "string"].contains(&base(term)))
}

pub(super) fn literal(a: &Term) -> bool {
    is_literal(a)
}

/// In edition 1.2, `clear` on a field also removes the references.
pub(super) fn view_of(assets: &Term, collection: &Term) -> bool {
    base(assets).starts_with("asset_view<") && within(assets, collection)
}

/// It is no field, which may hold the key of an asset that is gone: a predicate fails on that.
pub(super) fn collection(a: &Term) -> bool {
    is_asset(a)
}

/// The assets are of this collection.
pub(super) fn within(assets: &Term, collection: &Term) -> bool {
    collection_of(assets).is_some_and(|name| name.same_text(collection))
}

/// The string is the name, in quotes.
pub(super) fn spells(string: &Term, name: &Term) -> bool {
    quoted(name).is_some_and(|quoted| quoted.same_text(string))
}

/// The string is the name of an entrypoint: the name after a `%`, in quotes.
pub(super) fn labels(string: &Term, name: &Term) -> bool {
    label(name).is_some_and(|label| label.same_text(string))
}

/// `a` is `b` with `the` for `v`, and each `the` in it stands for the same thing.
pub(super) fn says_the(a: &Term, b: &Term, v: &Term) -> bool {
    with_the(b, v).is_some_and(|expected| expected.same_text(a))
}

/// `result` is `body` with `value` for each `name`, and each part keeps its type.
pub(super) fn substitutes(result: &Term, body: &Term, name: &Term, value: &Term) -> bool {
    let types = |term: &Term| {
        let inner = term.parts().filter(|part| !part.is_leaf() && !part.is_sequence());
        inner.map(|part| part.ty.clone()).collect::<Vec<_>>()
    };
    substituted(body, name, value).is_some_and(|expected| expected.same_text(result) && types(body) == types(result))
}

/// `None` if the name also stands for something else there, as a label or another local.
pub(super) fn substituted(body: &Term, name: &Term, value: &Term) -> Option<Term> {
    let is_name = |part: &Term| part.is_leaf() && part.template == name.template;
    let is_unambiguous = body.parts().filter(|part| is_name(part)).all(|part| part.local == name.local);
    is_unambiguous.then(|| body.replacing(&|part| is_name(part).then(|| value.clone())))
}

pub(super) fn with_the(b: &Term, v: &Term) -> Option<Term> {
    let is_clear = !b.mentions("the") && !b.parts().any(|part| binds_the(part) && part.mentions(&v.template));
    substituted(b, v, &Term::leaf("the").typed(v.ty.as_ref())).filter(|_| is_clear)
}

pub(super) fn without_the(a: &Term, v: &Term) -> Option<Term> {
    substituted(a, &Term::leaf("the"), v)
}

/// A `? :` on an option does, and so may a method of assets.
fn binds_the(part: &Term) -> bool {
    (part.is("(_ ? _ : _)") && !boolean(&part.children[0])) || part.template.starts_with("\u{1}.\u{1}(")
}

pub(super) fn quoted(name: &Term) -> Option<Term> {
    name.is_leaf().then(|| Term::leaf(format!("\"{}\"", name.template.trim_start_matches('%'))))
}

pub(super) fn label(name: &Term) -> Option<Term> {
    name.is_leaf().then(|| Term::leaf(format!("\"%{}\"", name.template.trim_start_matches('%'))))
}

pub(super) fn collection_of(assets: &Term) -> Option<Term> {
    Some(Term::leaf(base(assets).split_once('<')?.1.strip_suffix('>')?))
}

pub(super) fn type_of(a: &Term) -> Option<Term> {
    let ty = Some(base(a)).filter(|ty| !ty.is_empty())?;
    Some(Term::leaf(if ty.contains(" * ") && !ty.ends_with('>') { format!("({ty})") } else { ty.to_owned() }))
}

/// A value for a variable to start from, if its type has a literal.
pub(super) fn initial(x: &Term) -> Option<Term> {
    let literals =
        [("nat", "0"), ("int", "0i"), ("bool", "false"), ("string", "\"\""), ("tez", "0tz"), ("address", "caller")];
    literals.iter().find(|(ty, _)| *ty == base(x)).map(|(ty, text)| Term::leaf(text).typed(Some(ty)))
}

/// It clashes with a label that is there already, and then the checker refuses the step.
pub(super) fn new_label() -> Option<Term> {
    Some(Term::leaf("checked"))
}
