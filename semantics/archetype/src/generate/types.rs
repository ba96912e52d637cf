//! The declarations of enumerations, states, records and events, and types that share a layout.

use super::grammar::Risk;
use super::holes::written;
use super::patterns::admits;
use super::{Generator, shuffle};
use crate::statics::ty::{Enum, Field, Layout, Named, Record, Type};

impl Generator<'_, '_> {
    pub(super) fn enumeration(&mut self) -> Option<String> {
        let (name, most) = (self.global_name("kind"), if self.dice.chance(60) { 2 } else { 0 });
        let is_union = |ty: &Type| matches!(ty, Type::Enum(it) if it.variants.iter().any(|(_, of)| !of.is_empty()));
        let argument = |g: &mut Self| {
            g.type_for('T').filter(|ty| !ty.holds(&is_union) || g.dares(Risk::Refused, "declaration.enum"))
        };
        let mut variants: Vec<(String, Vec<Type>)> = Vec::new();
        for _ in 0..self.dice.between(2, 4) {
            // Constructors that take the same can share an arm.
            let mut arguments = match variants.last().filter(|_| self.dice.chance(35)) {
                Some((_, arguments)) => arguments.clone(),
                None if most > 0 && self.dice.chance(20) => argument(self).map_or(Vec::new(), |ty| vec![ty; 2]),
                None => self.several([0, most], argument),
            };
            shuffle(self.dice, &mut arguments);
            let constructor = self.usurping_name("C");
            variants.push((self.qualified(constructor), arguments));
        }
        let lines = variants.iter().map(|(name, arguments)| match arguments.iter().map(written).collect::<Vec<_>>() {
            none if none.is_empty() => format!(" | {name}"),
            arguments => format!(" | {name}<{}>", arguments.join(" * ")),
        });
        let text = format!("enum {name} ={}", lines.collect::<String>());
        self.types.push(Type::Enum(Named::new(Enum { name: self.qualified(name), variants })));
        Some(text)
    }

    pub(super) fn states(&mut self) -> Option<String> {
        self.states = self.several([2, 3], |g| Some(g.global_name("S")));
        let initial = self.dice.below(self.states.len() + 1);
        let mark = |index| if index == initial { " initial" } else { "" };
        let lines = self.states.iter().enumerate().map(|(index, state)| format!(" | {state}{}", mark(index)));
        Some(format!("states ={}", lines.collect::<String>()))
    }

    /// A field, and its declaration.
    pub(super) fn new_field(&mut self, ty: Type, in_key: bool, defaults: usize) -> (Field, String) {
        let name = self.global_name(if in_key { "id" } else { "f" });
        let default = self.dice.chance(defaults).then(|| self.initial_value(&ty)).flatten();
        let text = format!("{name} : {ty}{}", default.as_ref().map_or(String::new(), |value| format!(" = {value}")));
        (Field { name, ty, default: default.map(|_| 0), in_key }, text)
    }

    pub(super) fn record(&mut self) -> Option<String> {
        let name = self.global_name("rec");
        // It may have the fields of an earlier record, or the parts of a rational, under other names.
        let model = self.type_for('R').map_or(vec![Type::Int, Type::Nat], |earlier| earlier.components());
        let copies = self.dice.chance(if self.is_about("twins") { 60 } else { 10 });
        let most = if self.dice.chance(15) { 6 } else { 4 };
        let types = if copies { model } else { self.several([1, most], Self::field_type) };
        let (fields, lines): (Vec<_>, Vec<_>) = types.into_iter().map(|ty| self.new_field(ty, false, 20)).unzip();
        let mut text = format!("record {name} {{ {} }}", lines.join("; "));
        if fields.len() > 2 && self.dice.chance(60) {
            text += &format!(" as ({})", self.layout(&fields));
        }
        // Only the checker's record knows its layout: no form depends on it.
        let record = Record { name: self.qualified(name), event: false, fields, layout: Layout::Field };
        self.types.push(Type::Record(Named::new(record)));
        Some(text)
    }

    /// Often a container of what the field before it may hold, so that one field can be put in another.
    fn field_type(&mut self) -> Option<Type> {
        match self.dice.below(12) {
            0..3 => Some(Type::Nat),
            3 => Some(Type::Nat.list()),
            4 if self.is_about("sets") => Some(Type::Set(Type::Nat.into())),
            _ => self.type_for('T'),
        }
    }

    pub(super) fn event(&mut self) -> Option<String> {
        let name = self.global_name("news");
        let fields = self.several([1, 4], |g| {
            Some(Field { ty: g.type_for('T')?, name: g.usurping_name("f"), default: None, in_key: false })
        });
        let lines = Vec::from_iter(fields.iter().map(|field| format!("{} : {}", field.name, field.ty)));
        let text = format!("event {name} {{ {} }}", lines.join("; "));
        self.types.push(Type::Record(Named::new(Record { name, event: true, fields, layout: Layout::Field })));
        Some(text)
    }

    /// Any tree over the fields. Its leaves may have other names than they do.
    fn layout(&mut self, fields: &[Field]) -> String {
        if let [only] = fields {
            return if self.dice.chance(15) { self.unique("part") } else { only.name.clone() };
        }
        let (left, right) = fields.split_at(self.dice.between(1, fields.len() - 1));
        format!("({}, {})", self.layout(left), self.layout(right))
    }

    /// Another type that Michelson lays out as it does this one, unless a record in it has a layout of its own.
    pub(super) fn twin(&mut self, ty: &Type) -> Type {
        let twin = match ty {
            Type::Duration => Type::Int,
            Type::Int => Type::Duration,
            Type::Rational => Type::product([Type::Int, Type::Nat]),
            Type::Option(content) => Type::Option(self.twin(content).into()),
            Type::List(element) => self.twin(element).list(),
            Type::Record(_) => Type::product(ty.components()),
            Type::Enum(declared) if declared.variants.iter().all(|(_, arguments)| arguments.is_empty()) => Type::Int,
            Type::Enum(declared) => {
                let sides = declared.variants.iter().rev().map(|(_, arguments)| Type::product(arguments.clone()));
                sides.reduce(|right, left| Type::Or(left.into(), right.into())).unwrap_or(Type::Unit)
            }
            Type::Tuple(parts) => {
                let record = self.known_types().find(|it| admits('R', it) && it.components() == **parts).cloned();
                record.unwrap_or_else(|| match &parts[..] {
                    [first, Type::Tuple(rest)] => Type::product([first].into_iter().chain(&**rest).cloned()),
                    [first, last] => Type::product([self.twin(first), self.twin(last)]),
                    _ => Type::product([parts[0].clone(), Type::product(parts[1..].iter().cloned())]),
                })
            }
            _ => ty.clone(),
        };
        if admits('T', &twin) { twin } else { ty.clone() }
    }
}
