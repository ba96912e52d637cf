//! What is checked of an addition before the rest of it is evaluated, which decides the first of two failures.
//!
//! Each function gives the steps that check, and what is added with the parts that they evaluated in temporaries.

use super::composite::literal_type;
use super::context::Checker;
use super::ty::{Asset, Facet, Named, Type};
use super::typed::{AssetOp, Composite, Container, Op, Term};

/// Makes the step that checks a key.
type Test<'t> = &'t dyn Fn(&Checker, Term) -> Term;

/// The key of an asset literal must be `vacant`. Then what it lists for each aggregate and partition is checked.
pub(super) fn literal(cx: &mut Checker, asset: &Named<Asset>, literal: Term, vacant: Test) -> (Term, Term) {
    if !is_written_out(&literal) {
        return (cx.nothing(), literal);
    }
    let (mut steps, mut parts) = (Vec::new(), literal.operands.clone());
    for (part, field) in parts.iter_mut().zip(&asset.fields).rev().filter(|(_, field)| field.in_key) {
        let save;
        (save, *part) = cx.temporary(part.clone().of(field.ty.clone()));
        steps.push(save);
    }
    steps.push(vacant(cx, key_of(cx, asset, &parts)));
    for (index, (part, field)) in parts.iter_mut().zip(&asset.fields).filter(|(_, field)| !field.in_key).enumerate() {
        if let Some((_, target)) = field.relation() {
            let check;
            (check, *part) = list(cx, &field.ty, part.clone(), &|cx, key| admission(cx, asset, index, key, target));
            steps.push(check);
        }
    }
    (cx.sequence(steps), Term::new(literal.op.clone(), parts, literal.span))
}

/// A key for an aggregate, or an asset for a partition, which is a field of this type.
pub(super) fn one(cx: &mut Checker, ty: &Type, added: Term, admit: Test) -> (Term, Term) {
    match ty {
        Type::Asset(Facet::Partition, target) => literal(cx, target, added, admit),
        _ => {
            let (save, key) = cx.temporary(added.of(literal_type(ty).element().unwrap_or(Type::Never)));
            (cx.sequence([save, admit(cx, key.clone())]), key)
        }
    }
}

/// The keys for an aggregate are all evaluated, and then checked. The assets for a partition are checked in turn.
pub(super) fn list(cx: &mut Checker, ty: &Type, listed: Term, admit: Test) -> (Term, Term) {
    match (ty, &listed.op) {
        (Type::Asset(Facet::Aggregate, target), _) => {
            let (save, keys) = cx.temporary(listed.of(literal_type(ty)));
            let checks = cx.for_each(keys.clone(), target.key_type(), admit);
            (cx.sequence([save, checks]), keys)
        }
        (_, Op::Container(Container::List)) => {
            let (checks, assets): (Vec<_>, Vec<_>) =
                listed.operands.iter().map(|added| one(cx, ty, added.clone(), admit)).unzip();
            (cx.sequence(checks), Term::new(listed.op.clone(), assets, listed.span))
        }
        _ => (cx.nothing(), listed),
    }
}

/// The keys of the assets that are written out for a partition, once `list` has evaluated them.
pub(super) fn keys(cx: &Checker, ty: &Type, listed: &Term) -> Option<Term> {
    let (Type::Asset(Facet::Partition, target), Op::Container(Container::List)) = (ty, &listed.op) else { return None };
    let keys =
        listed.operands.iter().map(|literal| is_written_out(literal).then(|| key_of(cx, target, &literal.operands)));
    Some(cx.term(Container::List, keys.collect::<Option<Vec<_>>>()?))
}

pub(super) fn is_written_out(literal: &Term) -> bool {
    matches!(literal.op, Op::Composite(Composite::Tuple))
}

fn key_of(cx: &Checker, asset: &Asset, parts: &[Term]) -> Term {
    let key: Vec<_> = parts.iter().zip(&asset.fields).filter(|(_, f)| f.in_key).map(|(part, _)| part.clone()).collect();
    if let [only] = &key[..] { only.clone() } else { cx.term(Composite::Tuple, key) }
}

/// Checks a key for a field of `holder`. One that is taken is reported in the name of `blamed`.
pub(super) fn admission(cx: &Checker, holder: &Named<Asset>, field: usize, key: Term, blamed: &Asset) -> Term {
    cx.on(holder, AssetOp::Admit(field, blamed.name.as_str().into()), [key])
}
