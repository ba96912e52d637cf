//! Asset declarations, and the parts of the code on assets that depend on their fields.

use super::grammar::Risk;
use super::holes::written;
use super::patterns::admits;
use super::scope::{Binding, Role, Site};
use super::{Generator, shuffle};
use crate::dynamics::Value;
use crate::statics::ty::{ADDRESS, Asset, Facet, Field, Named, Type};
use crate::syntax::tree::Backing;
use std::collections::BTreeSet;

impl Generator<'_, '_> {
    /// One asset, or two of which the second refers to the first.
    pub(super) fn assets(&mut self, parameters: &mut Vec<String>) -> String {
        let facets: Vec<Facet> = [("aggregates", Facet::Aggregate), ("partitions", Facet::Partition)]
            .into_iter()
            .filter_map(|(topic, facet)| self.is_about(topic).then_some(facet))
            .collect();
        let (target, mut text) = self.asset(&[]);
        let mut keys = Vec::new();
        let is_map = target.backing == Backing::Map && self.has_quality(&target, "valued");
        if facets.is_empty() && self.is_about("parameters") && is_map && !self.brief.older && self.dice.chance(70) {
            let name = self.global_name("p");
            let value = written(&Type::product(target.value_fields().map(|field| field.ty.clone())));
            parameters.push(format!("const {name} : map<{}, {value}>", target.key_type()));
            text += &format!(" initialized by {name}");
        } else if !facets.contains(&Facet::Partition) {
            text += &self.initial_assets(&target, &[], &mut keys);
        }
        if !facets.is_empty() {
            let mut relations: Vec<Type> = facets.iter().map(|facet| Type::Asset(*facet, target.clone())).collect();
            if relations.len() == 1 && self.dice.chance(25) {
                relations.push(relations[0].clone());
            }
            let (holder, declaration) = self.asset(&relations);
            text += &format!("\n{declaration}{}", self.initial_assets(&holder, &keys, &mut Vec::new()));
        }
        text
    }

    fn asset(&mut self, relations: &[Type]) -> (Named<Asset>, String) {
        let name = self.global_name(if relations.is_empty() { "item" } else { "holder" });
        let backings = [(6, "", (Backing::Map, "")), (2, "", (Backing::BigMap, " to big_map"))];
        let iterable = (if self.brief.older { 0 } else { 2 }, "", (Backing::IterableBigMap, " to iterable_big_map"));
        // Most of what is aimed at cannot be done with a big map.
        let backings = if self.is_aiming() { vec![backings[0]] } else { [&backings[..], &[iterable]].concat() };
        let (backing, to) = self.dice.steer(&backings).copied().unwrap_or(backings[0].2);
        let key_count = if self.dice.chance(22) { self.dice.between(4, 6) / 2 } else { 1 };
        let mut fields = self.several([key_count; 2], |g| {
            let usual = g.dice.pick(&[Type::Nat, Type::Nat, Type::String, Type::Int, ADDRESS])?.clone();
            let unusual = [Type::Bytes, Type::Bool, Type::Date, Type::Tez, Type::Duration];
            let ty = g.dice.pick(&unusual).filter(|_| g.dice.chance(12)).cloned().unwrap_or(usual);
            let ty = g.dice.chance(8).then(|| g.type_for('K')).flatten().unwrap_or(ty);
            Some(g.new_field(ty, true, 0))
        });
        let fewest = usize::from(relations.is_empty() && self.dice.chance(93));
        fields.extend(self.several([fewest, 3 - relations.len()], |g| {
            let ty = match g.dice.below(10) {
                0 => Type::Set(g.type_for('K')?.into()),
                1 => Type::Map(Backing::Map, g.type_for('K')?.into(), g.type_for('O')?.into()),
                2..7 => g.type_for('O')?,
                _ => g.type_for('T')?,
            };
            let defaults = if g.may_be_initial(&ty) { 40 } else { 0 };
            Some(g.new_field(ty, false, defaults))
        }));
        for relation in relations {
            let (field, text) = self.new_field(relation.clone(), false, 0);
            fields.push((Field { default: Some(0), ..field }, text + " = []"));
        }
        // The fields of the key need not come first, nor together.
        let moved = self.dice.chance(if key_count == 1 { 25 } else { 50 });
        if moved {
            shuffle(self.dice, &mut fields);
        }
        let identifiers = fields.iter().filter(|(field, _)| field.in_key).map(|(field, _)| field.name.as_str());
        let identified = format!(" identified by {}", Vec::from_iter(identifiers).join(" "));
        let (fields, lines): (Vec<Field>, Vec<String>) = fields.into_iter().unzip();
        let identified = if moved || key_count > 1 || self.dice.chance(30) { &identified } else { "" };
        let text = format!("asset {name}{identified}{to} {{ {} }}", lines.join("; "));
        self.assets.push(Named::new(Asset { name, slot: 0, backing, always_a_set: false, fields }));
        (self.assets[self.assets.len() - 1].clone(), text)
    }

    /// A record in an asset's default or initial value crashes the compiler.
    fn may_be_initial(&mut self, ty: &Type) -> bool {
        !ty.holds(&|part| matches!(part, Type::Record(_))) || self.dares(Risk::Refused, "asset.initial.literals")
    }

    /// Its aggregates take some of `referred`, and its own keys are added to `keys`.
    fn initial_assets(&mut self, asset: &Named<Asset>, referred: &[Value], keys: &mut Vec<Value>) -> String {
        // An initial key must be a literal, which no constructor is.
        let has_no_literal = asset.key_type().holds(&|part| matches!(part, Type::Enum(_)));
        let empty =
            has_no_literal || self.dice.chance(10) || !self.may_be_initial(&Type::Asset(Facet::Whole, asset.clone()));
        let count = if empty {
            [0, 0]
        } else if self.is_aiming() {
            [2, 3]
        } else {
            [3, 7]
        };
        let literals = self.several(count, |g| {
            let values = asset.fields.iter().map(|field| match field.relation() {
                Some(_) => {
                    Some(Value::list(referred.iter().filter(|_| g.dice.chance(50)).cloned().collect::<BTreeSet<_>>()))
                }
                None => g.value(&field.ty, if field.in_key { 5 } else { 15 }),
            });
            let values: Vec<Value> = values.collect::<Option<_>>()?;
            let key =
                Value::product(asset.fields.iter().zip(&values).filter(|(f, _)| f.in_key).map(|(_, v)| v.clone()));
            let literal = g.spelt(&Value::tuple(values), &Type::Asset(Facet::Whole, asset.clone()), true)?;
            let shares = |other: &Value| key.parts().iter().any(|part| other.parts().contains(part));
            let taken =
                keys.contains(&key) || keys.iter().any(shares) && !g.dares(Risk::Refused, "asset.initial.literals");
            (!taken).then(|| keys.push(key)).map(|()| literal)
        });
        if literals.is_empty() { String::new() } else { format!(" initialized by {{ {} }}", literals.join("; ")) }
    }

    pub(super) fn has_quality(&self, asset: &Named<Asset>, quality: &str) -> bool {
        let holds = |holder: &Asset, facet| holder.fields.iter().any(|f| f.relation().is_some_and(|r| r.0 == facet));
        let partition = Type::Asset(Facet::Partition, asset.clone());
        match quality {
            "walkable" => asset.backing != Backing::BigMap,
            "free" => self.assets.iter().flat_map(|holder| &holder.fields).all(|field| field.ty != partition),
            "owner" => holds(asset, Facet::Partition),
            "ownerless" => !holds(asset, Facet::Partition),
            "plain" => !holds(asset, Facet::Partition) && !holds(asset, Facet::Aggregate),
            "valued" => asset.value_fields().next().is_some(),
            "iterable" => asset.backing == Backing::IterableBigMap,
            "ordered" => asset.backing != Backing::IterableBigMap,
            // Its first field is in its key.
            "headed" => asset.fields[0].in_key,
            "addressed" => asset.key_type() == ADDRESS,
            _ => unreachable!("a built-in form asks for an asset that is `{quality}`"),
        }
    }

    /// What a literal gives a field.
    pub(super) fn field_value(&mut self, field: &Field) -> Option<String> {
        match field.relation() {
            Some(_) => self.expand("listed", std::slice::from_ref(&field.ty)),
            None if field.in_key => self.key(&field.ty),
            None => self.given(&field.ty),
        }
    }

    /// An expression about `the` asset.
    pub(super) fn about(&mut self, asset: &Type, ty: &Type) -> Option<String> {
        let depth = usize::from(!self.is_aiming());
        let site = Site { has_the: true, in_predicate: true, depth, writes: false, ..self.site };
        let fields: Vec<&Field> = asset.fields()?.into_iter().filter(|field| admits('T', &field.ty)).collect();
        let (focus, bare) = (*self.dice.pick(&fields).filter(|_| !self.site.has_the)?, self.dice.chance(20));
        let name = |field: &Field| if bare { field.name.clone() } else { format!("the.{}", field.name) };
        self.at(site, |g| {
            g.locals.extend(fields.iter().map(|field| Binding::new(name(field), field.ty.clone(), Role::Fixed)));
            let test = (*ty == Type::Bool).then(|| g.expand("test", std::slice::from_ref(&focus.ty))).flatten();
            test.map(|test| format!("({} {})", name(focus), &test)).or_else(|| g.expression(ty))
        })
    }

    pub(super) fn criterion(&mut self, asset: &Asset) -> Option<String> {
        let by_key = !matches!(asset.key_type(), Type::Tuple(_)) || self.dares(Risk::Refused, "asset.sort");
        let fields: Vec<&Field> = asset.fields.iter().filter(|f| admits('O', &f.ty) && (by_key || !f.in_key)).collect();
        let name = &self.dice.pick(&fields)?.name;
        self.dice.pick(&[name.clone(), format!("asc({name})"), format!("desc({name})")]).cloned()
    }

    /// Makes a new value for an asset's field, where the compiler takes any `the` for the asset that is changed.
    pub(super) fn apart(&mut self, make: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        let has_the = self.site.has_the || !self.dares(Risk::Refused, "asset.changes");
        self.at(Site { has_the, ..self.site }, make)
    }

    /// The braces of an update. `assignments` only assign; `additions`, for `add_update`, assign each field that has no
    /// default.
    pub(super) fn changes(&mut self, asset: &Asset, kind: &str) -> Option<String> {
        let fields: Vec<&Field> = asset.value_fields().collect();
        let certain = self.dice.below(fields.len());
        let mut items = Vec::new();
        for (index, field) in fields.into_iter().enumerate() {
            let needed = kind == "additions" && field.default.is_none();
            let kept = kind == "additions" && !self.dares(Risk::Miscompiled, "asset.add-update");
            if needed || kept || index == certain || self.dice.chance(35) {
                let sort = if needed || kind == "assignments" { "assignment" } else { "change" };
                let change = self.apart(|g| g.expand(sort, std::slice::from_ref(&field.ty)));
                items.extend(if needed { Some(change?) } else { change }.map(|text| format!("{} {text}", field.name)));
            }
        }
        shuffle(self.dice, &mut items);
        (!items.is_empty()).then(|| format!("{{ {} }}", items.join("; ")))
    }
}
