//! What a form needs of the contract and of its place.

use super::expand::Filling;
use super::grammar::{Phrase, Risk};
use super::names::LIBRARY;
use super::patterns::{Pattern, admits};
use super::{Generator, Purpose};
use crate::statics::ty::{Facet, Type};

impl Generator<'_, '_> {
    /// `None` if it cannot be met.
    pub(super) fn premise(&mut self, premise: &Phrase, filling: &mut Filling) -> Option<()> {
        let site = self.site;
        let plain_code = site.sees_storage() && !site.in_predicate;
        let (name, chosen) = match (premise.word, &premise.arguments[..]) {
            ("writes", []) => return (site.writes && plain_code).then_some(()),
            ("chain", []) => return (site.sees_chain() || filling.aimed).then_some(()),
            ("runs", []) => return site.initial.is_none().then_some(()),
            ("entry", []) => return (site.in_entry && plain_code || filling.aimed).then_some(()),
            ("entry-itself", []) => return site.in_entry.then_some(()),
            ("nests", []) => return (site.nesting > 0 || self.is_aiming()).then_some(()),
            ("without-the", []) => return (!site.has_the || filling.aimed).then_some(()),
            ("library", []) => return (!self.library.is_empty() && plain_code).then_some(()),
            ("may-import", []) => return self.brief.may_import.then_some(()),
            // On a chain a contract calls only those after it, so that no step goes round for ever.
            ("before-second", []) => return (!matches!(self.brief.purpose, Purpose::Serving(_))).then_some(()),
            ("before-third", []) => return (self.brief.purpose != Purpose::Serving(1)).then_some(()),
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
            ("stored", [name, ty]) => (name, self.stored(ty, &mut filling.types)?),
            ("place", [name, ty]) => (name, self.place(ty, filling)?),
            // A key that can be written twice, since it has no effect.
            ("keyed", [name, asset]) => {
                let key = self.key_type(asset, filling)?;
                (name, self.key(&key)?)
            }
            (kind @ ("reader" | "writer" | "procedure" | "view" | "entrypoint"), [name, result]) => {
                let nested_effect = !site.in_entry && matches!(kind, "writer" | "procedure");
                // The compiler cannot import a function that calls another.
                let in_library = site.imported && site.sees_chain() && self.dares(Risk::Refused, "import.function");
                let allowed =
                    (plain_code || in_library) && (!nested_effect || self.dares(Risk::Refused, "function.effects"));
                let fitting = self.routines.iter().enumerate().filter(|(_, routine)| {
                    allowed
                        && routine.kind == kind
                        && (!site.imported || routine.name.starts_with(LIBRARY))
                        && result.matched(&routine.result, &filling.types).is_some()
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
        let assets = self.assets.iter().filter(|_| self.site.sees_storage());
        let assets = assets.map(|asset| Type::Asset(Facet::Whole, asset.clone()));
        let mut fitting = Vec::new();
        for declared in self.known_types().cloned().chain(assets) {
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
        let parts = whole.iter().flat_map(|whole| whole.parts());
        let parts = parts.filter_map(|(part, ty)| Some((part, pattern.matched(&ty, &filling.types)?)));
        match self.dice.pick(&parts.collect::<Vec<_>>()).filter(|_| self.dice.chance(50)) {
            Some((place, types)) => {
                filling.types = types.clone();
                self.target = whole.as_ref().map(|whole| whole.name.clone());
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
