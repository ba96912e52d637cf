//! What a form needs of the contract and of its place.

use super::Generator;
use super::expand::Filling;
use super::grammar::{Phrase, Risk};
use super::patterns::{Pattern, admits};
use crate::statics::ty::{Facet, Type};

impl Generator<'_> {
    /// `None` if it cannot be met.
    pub(super) fn premise(&mut self, premise: &Phrase, filling: &mut Filling) -> Option<()> {
        let site = self.site;
        let plain_code = site.lambda.is_none() && !site.in_predicate;
        let (name, chosen) = match (premise.word, &premise.arguments[..]) {
            ("writes", []) => return (site.writes && plain_code).then_some(()),
            ("chain", []) => return site.lambda.is_none().then_some(()),
            ("entry", []) => return (site.in_entry && plain_code).then_some(()),
            ("nests", []) => return (site.nesting > 0).then_some(()),
            ("without-the", []) => return (!site.has_the).then_some(()),
            // Neither type converts to the other.
            ("unlike", [a, b]) => {
                let (a, b) = (self.resolve(a, &mut filling.types)?, self.resolve(b, &mut filling.types)?);
                return (family(&a) != family(&b)).then_some(());
            }
            ("asset", [variable, qualities @ ..]) => {
                let fitting = self.assets.iter().filter(|a| qualities.iter().all(|q| self.has_quality(a, &q.head)));
                let fitting = fitting.map(|asset| Type::Asset(Facet::Whole, asset.clone()));
                let fitting: Vec<_> = fitting.filter_map(|ty| variable.matched(&ty, &filling.types)).collect();
                filling.types = self.dice.pick(&fitting).filter(|_| plain_code)?.clone();
                return Some(());
            }
            ("field", [name, owner, ty]) => (name, self.field(owner, ty, filling)?),
            ("variable", [name, ty]) => (name, self.variable(ty, &mut filling.types)?),
            ("place", [name, ty]) => (name, self.place(ty, filling)?),
            // A key that can be written twice, since it has no effect.
            ("keyed", [name, asset]) => {
                let key = self.key_type(asset, filling)?;
                (name, self.key(&key)?)
            }
            (kind @ ("reader" | "writer" | "procedure" | "view" | "entrypoint"), [name, result]) => {
                let nested_effect = !site.in_entry && matches!(kind, "writer" | "procedure");
                let allowed = plain_code && (!nested_effect || self.dares(Risk::Refused, "function.effects"));
                let fitting = self.routines.iter().enumerate().filter(|(_, routine)| {
                    allowed && routine.kind == kind && result.matched(&routine.result, &filling.types).is_some()
                });
                let fitting: Vec<_> = fitting.map(|(i, routine)| (if routine.called { 1 } else { 4 }, "", i)).collect();
                let routine = &mut self.routines[*self.dice.steer(&fitting)?];
                routine.called = true;
                result.unify(&routine.result, &mut filling.types);
                (name, filling.callee.insert(routine.clone()).name.clone())
            }
            (word, _) => unreachable!("a built-in form has the unknown premise `{word}`"),
        };
        filling.names.insert(name.head.clone(), chosen);
        Some(())
    }

    pub(super) fn key_type(&mut self, asset: &Pattern, filling: &mut Filling) -> Option<Type> {
        if let Type::Asset(_, asset) = self.resolve(asset, &mut filling.types)? { Some(asset.key_type()) } else { None }
    }

    /// A field of a record, or one outside an asset's key.
    fn field(&mut self, owner: &Pattern, ty: &Pattern, filling: &mut Filling) -> Option<String> {
        let assets = self.assets.iter().map(|asset| Type::Asset(Facet::Whole, asset.clone()));
        let mut fitting = Vec::new();
        for declared in self.types.iter().cloned().chain(assets) {
            let Some(types) = owner.matched(&declared, &filling.types) else { continue };
            let fields = declared.fields().into_iter().flatten().filter(|field| !field.in_key);
            fitting.extend(fields.filter_map(|field| Some((field.name.clone(), ty.matched(&field.ty, &types)?))));
        }
        let name;
        (name, filling.types) = self.dice.pick(&fitting)?.clone();
        Some(name)
    }

    /// A variable, or a field or a dimension of one.
    fn place(&mut self, pattern: &Pattern, filling: &mut Filling) -> Option<String> {
        let writes = self.site.writes;
        let whole = self.binding(|b| b.is_assignable(writes) && admits('T', &b.ty) && !b.ty.components().is_empty());
        let parts = whole.iter().flat_map(|whole| {
            whole.ty.components().into_iter().enumerate().filter_map(|(index, ty)| {
                let part = whole.ty.fields().map_or(format!("[{index}]"), |fields| format!(".{}", fields[index].name));
                Some((whole.name.clone() + &part, pattern.matched(&ty, &filling.types)?))
            })
        });
        match self.dice.pick(&parts.collect::<Vec<_>>()).filter(|_| self.dice.chance(50)) {
            Some((place, types)) => {
                filling.types = types.clone();
                Some(place.clone())
            }
            None => self.variable(pattern, &mut filling.types),
        }
    }
}

/// Types of different families never stand for each other, even as literals.
fn family(ty: &Type) -> Option<std::mem::Discriminant<Type>> {
    match ty {
        Type::Nat | Type::Int | Type::Rational | Type::Duration | Type::Curve(_) => None,
        Type::Identity(_) | Type::Bytes => family(&Type::String),
        other => Some(std::mem::discriminant(other)),
    }
}
