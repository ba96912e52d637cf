//! Assets.

use crate::laws::conditions::*;
use stepwright_kernel::{Law, laws};

pub(super) static LAWS: &[Law] = laws! {
    /// Writing to a field with `:=` is an `update`.
    #[manual("instructions/asset#A.update")]
    "asset.update.assign": "A[k].f := a" <=> "A.update(k, { f := a })";

    /// Writing to a field with `+=` is an `update`.
    #[manual("instructions/asset#A.update")]
    "asset.update.add": "A[k].f += a" <=> "A.update(k, { f += a })";

    /// Writing to a field with `-=` is an `update`.
    #[manual("instructions/asset#A.update")]
    "asset.update.subtract": "A[k].f -= a" <=> "A.update(k, { f -= a })";

    /// Writing to a field with `*=` is an `update`.
    #[manual("instructions/asset#A.update")]
    "asset.update.multiply": "A[k].f *= a" <=> "A.update(k, { f *= a })";

    /// Writing to a field with `/=` is an `update`.
    #[manual("instructions/asset#A.update")]
    "asset.update.divide": "A[k].f /= a" <=> "A.update(k, { f /= a })";

    /// Writing to a field with `&=` is an `update`.
    #[manual("instructions/asset#A.update")]
    "asset.update.and": "A[k].f &= a" <=> "A.update(k, { f &= a })";

    /// Writing to a field with `|=` is an `update`.
    #[manual("instructions/asset#A.update")]
    "asset.update.or": "A[k].f |= a" <=> "A.update(k, { f |= a })";

    /// An `update` that adds to one field and assigns another is the two changes in turn.
    #[manual("instructions/asset#A.update")]
    "asset.update.two": "A.update(k, { f += a; g := b })"
        <=> "A[k].f += a; A[k].g := b", if apart(k) && changes_nothing(a) && apart(b);

    /// `update_all` updates each asset in turn.
    #[manual("instructions/asset#A.update_all")]
    "asset.update-all": "V.update_all(c)"
        <=> "for u in V do A.update(u, c) done", fresh(u), with A = collection_of(V), if within(V, A);

    /// `clear` removes each asset of a view in turn.
    #[manual("instructions/asset#A.clear")]
    "asset.clear": "V.clear()"
        <=> "for u in V do A.remove(u) done", fresh(u), with A = collection_of(V), if view_of(V, A);

    /// `remove_all` on a collection is `remove_if` with a predicate that always holds.
    #[manual("instructions/asset#A.remove_all")]
    "asset.remove-all": "V.remove_all()" <=> "V.remove_if(true)", if collection(V);

    /// `remove_if` on a collection clears what `select` finds.
    #[manual("instructions/asset#A.remove_if")]
    "asset.remove-if": "V.remove_if(p)" <=> "V.select(p).clear()", if collection(V);

    /// Reading a field fails if the asset is not there.
    #[manual("expressions/asset#A[k].f")]
    "asset.field": "A[k].f"
        <=> r#"match A[k] with | some(u) -> u.f | none -> fail_expr(("ASSET_NOT_FOUND", n)) end"#,
        fresh(u), with n = quoted(A), if spells(n, A);

    /// `?.` is a `match` that gives an option of the field.
    #[manual("expressions/asset#A[k]?.f")]
    "asset.optional-field": "A[k]?.f" <=> "match A[k] with | some(u) -> some(u.f) | none -> none<T> end", fresh(u);

    /// `?.` is also a `? :` that gives an option of the field.
    #[manual("expressions/asset#A[k]?.f")]
    "asset.optional-field.ternary": "A[k]?.f" <=> "A[k] ? some(the.f) : none";

    /// An asset is there if its key gives a value.
    #[manual("expressions/asset#A.contains")]
    "asset.contains": "A.contains(k)" <=> "is_some(A[k])";

    /// `sum` adds up a field over all the assets.
    #[manual("expressions/asset#A.sum")]
    "asset.sum": "var x = A.sum(the.f)" <=> "var x = 0; for u in A do x += A[u].f done", fresh(u);
};
