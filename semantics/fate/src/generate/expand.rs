//! Templates: Fate text with holes in braces.
//!
//! A hole is usually a type in prefix form, such as `{lambda bool int E}`, and stands for a computation of that type.
//! `T` is the type that the template is for and `E` its members; `Y` and `Z` are simple types, drawn for each use. So is
//! the kind of each `collection`, whose prefix is `{kind}`; each `either` is a list or a set by a draw of its own.
//! The other holes are listed in `hole`.

use super::{Generator, Production, Variable};
use crate::statics::{Kind, Type};
use std::rc::Rc;

const FEW: &[Production] = &[
    (1, "collections.add", "({kind}:add {E} {E} (default {type collection E}))"),
    (1, "traversals.filter", "({kind}:indexed_filter (lambda ((int {a}) ({type E} {b})) (< {a} 3)) {collection E})"),
];

/// What the holes of one use of a template share.
struct Holes<'t> {
    target: &'t Type,
    y: Type,
    z: Type,
    kind: Kind,
    stem: String,
    place: &'t str,
}

impl Generator<'_> {
    pub(super) fn expand(&mut self, template: &str, target: &Type) -> String {
        self.expand_at(template, target, "")
    }

    /// `place` is a reference of type `target`.
    pub(super) fn expand_at(&mut self, template: &str, target: &Type, place: &str) -> String {
        let kind = self.kind_for(target.element().unwrap_or(&Type::Int));
        let holes = Holes { target, y: self.simple_type(), z: self.simple_type(), kind, stem: self.fresh(""), place };
        let in_scope = self.variables.clone();
        let mut text = String::new();
        for (index, piece) in template.split(['{', '}']).enumerate() {
            text += &if index % 2 == 0 {
                piece.to_owned()
            } else {
                self.hole(&piece.split(' ').collect::<Vec<_>>(), &holes)
            };
        }
        self.variables = in_scope;
        text
    }

    fn hole(&mut self, words: &[&str], holes: &Holes) -> String {
        let name = |letter: &str| format!("{letter}{}", holes.stem);
        match words {
            [letter @ ("a" | "b")] => name(letter),
            // From here to the end of the template, that name is a variable that computations may use.
            ["bind", letter, ty @ ..] => {
                let ty = self.read_type(&mut ty.iter(), holes);
                self.variables.push(Variable { name: name(letter), ty, global: false });
                String::new()
            }
            // From here on nothing reads the place, which compiled code would do in the middle of its update.
            ["unread"] => {
                self.variables.retain(|variable| variable.name != holes.place);
                String::new()
            }
            ["show", letter, ty @ ..] => {
                let ty = self.read_type(&mut ty.iter(), holes);
                self.show(&format!("(var {})", name(letter)), &ty)
            }
            ["type", ty @ ..] => self.read_type(&mut ty.iter(), holes).to_string(),
            ["filled", ty @ ..] => {
                let ty = self.read_type(&mut ty.iter(), holes);
                self.expand("({prefix}:add {E} {T})", &ty)
            }
            // A short collection, so that neither a list nor the work of nested loops can keep doubling.
            ["few", ty @ ..] => {
                let ty = Type::list(self.read_type(&mut ty.iter(), holes));
                let template = self.choose(&[FEW]).unwrap_or("(default {type T})");
                self.expand(template, &ty)
            }
            ["prefix"] => prefix(if let Type::Collection(kind, _) = holes.target { *kind } else { Kind::List }).into(),
            ["kind"] => prefix(holes.kind).into(),
            ["place"] => holes.place.to_owned(),
            ["side"] => self.one_of(&["left", "right"]).to_owned(),
            ["small"] => self.dice.below(4).to_string(),
            ["positive"] => self.dice.between(1, 4).to_string(),
            ["index"] => self.one_of(&["-1", "0", "0", "1", "1", "2", "3", "9"]).to_owned(),
            ["word"] => self.word().to_owned(),
            ["block"] => self.block(),
            ["loop"] => self.loop_body(),
            ["call"] => self.call(),
            ty => {
                let ty = self.read_type(&mut ty.iter(), holes);
                self.computation(&ty)
            }
        }
    }

    fn read_type(&mut self, words: &mut std::slice::Iter<&str>, holes: &Holes) -> Type {
        match words.next().copied().unwrap_or_default() {
            "T" => holes.target.clone(),
            "E" => holes.target.element().unwrap_or(holes.target).clone(),
            "Y" => holes.y.clone(),
            "Z" => holes.z.clone(),
            "spot" => self.structure.clone(),
            "list" => Type::list(self.read_type(words, holes)),
            "ptr" => Type::pointer(self.read_type(words, holes)),
            "cons" => Type::cons(self.read_type(words, holes), self.read_type(words, holes)),
            "set" => Type::Collection(Kind::Set, Rc::new(self.read_type(words, holes))),
            "collection" => Type::Collection(holes.kind, Rc::new(self.read_type(words, holes))),
            "either" => {
                let element = self.read_type(words, holes);
                Type::Collection(self.kind_for(&element), Rc::new(element))
            }
            "lambda" => {
                let result = Rc::new(self.read_type(words, holes));
                Type::Lambda(
                    result,
                    std::iter::from_fn(|| (words.len() > 0).then(|| self.read_type(words, holes))).collect(),
                )
            }
            name => Type::primitive(name).unwrap_or(Type::Nothing),
        }
    }

    fn kind_for(&mut self, element: &Type) -> Kind {
        if element.is_comparable() { self.kind() } else { Kind::List }
    }

    pub(super) fn word(&mut self) -> &'static str {
        self.one_of(&["ash", "elm", "oak", "Oak", "oaken", "yew", "érable"])
    }
}

pub(super) fn prefix(kind: Kind) -> &'static str {
    if kind == Kind::Set { "set" } else { "list" }
}
