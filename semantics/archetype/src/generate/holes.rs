//! The holes of a form that are filled by code, and not by another form.

use super::expand::Filling;
use super::grammar::{EXPRESSION, Phrase};
use super::names::LIBRARY;
use super::scope::{Binding, Role, Site, module_of};
use super::{Generator, shuffle};
use crate::statics::ty::{Enum, Type};

impl Generator<'_, '_> {
    pub(super) fn hole(&mut self, hole: &Phrase, filling: &mut Filling) -> Option<String> {
        let types = hole.arguments.iter().filter(|argument| argument.is_type());
        let types: Vec<Type> = types.map(|ty| self.resolve(ty, &mut filling.types)).collect::<Option<_>>()?;
        let role = match hole.word {
            "var" => Role::Mutable,
            "counter" => Role::Steady,
            "const" | "bind" => Role::Fixed,
            "type" => return types.first().map(written),
            // A type that shares this one's layout, for which `V` then stands.
            "twin" => {
                let twin = self.twin(types.first()?);
                return filling.types.insert('V', twin.clone()).is_none().then(|| written(&twin));
            }
            "the" => {
                filling.binders.push(Binding::new("the", types.first()?.clone(), Role::Fixed));
                return Some(String::new());
            }
            // These see the names bound before them. The body of a lambda is `closed`, and sees no others.
            word @ ("in" | "block" | "closed" | "effect") => {
                let binders = std::mem::take(&mut filling.binders);
                let opens_lambda = word == "closed" && self.site.lambda.is_none();
                let site = Site {
                    has_the: self.site.has_the || binders.iter().any(|binder| binder.name == "the"),
                    lambda: if word == "closed" { Some(self.locals.len()) } else { self.site.lambda },
                    depth: self.site.depth.max(usize::from(opens_lambda && !self.is_aiming())),
                    writes: self.site.writes || word == "effect",
                    ..self.site
                };
                return self.at(site, |g| {
                    g.locals.extend(binders);
                    if let Some(ty) = types.first() {
                        g.expression(ty)
                    } else {
                        g.sprout().unwrap_or_else(|| Some(g.nested_block()))
                    }
                });
            }
            word => return self.code(word, &types, filling),
        };
        let letter = &hole.arguments.first()?.head;
        if hole.word == "bind" && !filling.names.contains_key(letter) {
            filling.names.insert(letter.clone(), self.binder_name(letter));
        }
        let binding = Binding::new(self.name(letter, filling), types.first()?.clone(), role);
        let name = binding.name.clone();
        if matches!(hole.word, "var" | "const") { &mut filling.declared } else { &mut filling.binders }.push(binding);
        Some(name)
    }

    fn code(&mut self, word: &str, types: &[Type], filling: &Filling) -> Option<String> {
        match (word, types) {
            ("initial", [ty]) => self.at(Site { initial: Some(self.globals.len()), ..self.site }, |g| {
                g.sprout().unwrap_or_else(|| g.expected_literal(ty))
            }),
            ("predicate", [ty]) => {
                self.at(Site { in_predicate: true, has_the: true, ..self.site }, |g| g.expression(ty))
            }
            ("addend", [_]) => {
                let locals = std::mem::take(&mut self.locals);
                let text = self.at(Site { in_entry: false, ..self.site }, |g| g.code("predicate", types, filling));
                self.locals = locals;
                text
            }
            _ if self.planted.is_some() => self.sprout()?,
            ("local", [ty]) => self.local(ty),
            ("serial", []) => Some(self.unique("")),
            ("meddling", []) => self.meddling(),
            (EXPRESSION, [ty]) => self.expression(ty),
            ("given", [ty]) => self.given(ty),
            ("apart", [ty]) => self.apart(|g| g.expression(ty)),
            ("steady", [ty]) => self.steady(ty),
            ("literal", [ty]) => self.literal(ty).map(|literal| format!("({literal})")),
            ("expected", [ty]) => self.expected_literal(ty),
            // A name whose value the compiler cannot know.
            ("read", [ty]) => self.read(|b| b.ty == *ty && b.role != Role::Inlined).or_else(|| self.store(ty)),
            ("index", [Type::Asset(_, asset)]) => self.code("member", &[asset.key_type()], filling),
            ("member", [ty]) => self.meddler(ty).or_else(|| self.key(ty)),
            ("showcase", []) => self.showcase(),
            ("arguments", []) => self.each_given(&filling.callee.as_ref()?.arguments).map(|all| all.join(", ")),
            ("state", []) => self.dice.pick(&self.states).cloned(),
            ("made", [ty]) => self.made(ty),
            ("arms", [Type::Enum(declared), result @ ..]) => self.arms(declared, result.first()),
            ("about", [asset, ty]) => self.about(asset, ty),
            ("criterion", [Type::Asset(_, asset)]) => self.criterion(asset),
            ("changes" | "assignments" | "additions", [Type::Asset(_, asset)]) => self.changes(asset, word),
            (sort, _) => self.expand(sort, types).map(|text| format!("({text})")),
        }
    }

    fn nested_block(&mut self) -> String {
        if self.is_aiming() {
            return format!("({})", self.expand("step", &[]).unwrap_or_default());
        }
        let site = Site { nesting: self.site.nesting.saturating_sub(1), ..self.site };
        format!("({})", self.at(site, |g| g.block([1, 2], |_| None)))
    }

    fn each_given(&mut self, types: &[Type]) -> Option<Vec<String>> {
        types.iter().map(|ty| self.given(ty)).collect()
    }

    /// A record, an event, an asset or a variant, from its parts.
    pub(super) fn made(&mut self, ty: &Type) -> Option<String> {
        if let Type::Enum(declared) = ty {
            let (name, arguments) = self.dice.pick(&declared.variants)?;
            return Some(applied(name, &self.each_given(arguments)?));
        }
        let mut items = Vec::new();
        for field in ty.fields()? {
            if items.is_empty() || field.default.is_none() || self.dice.chance(60) {
                items.push(format!("{} = {}", field.name, self.field_value(field)?));
            }
        }
        // Labels may come in any order.
        if self.dice.chance(40) {
            shuffle(self.dice, &mut items);
        }
        Some(format!("{}{{ {} }}", module_of(ty), items.join("; ")))
    }

    /// The arms of a `match`, which are expressions of the result's type, or else instructions.
    fn arms(&mut self, declared: &Enum, result: Option<&Type>) -> Option<String> {
        let mut variants = declared.variants.clone();
        shuffle(self.dice, &mut variants);
        if variants.len() > 1 && self.dice.chance(30) {
            variants.truncate(self.dice.between(1, variants.len() - 1));
            variants.insert(0, ("_".to_owned(), Vec::new()));
        }
        let mut arms = String::new();
        while let Some((name, arguments)) = variants.pop() {
            arms += &self.at(self.site, |g| {
                let bound = Vec::from_iter(arguments.into_iter().map(|ty| (g.binder_name("x"), ty)));
                let mut patterns = pattern(&name, &Vec::from_iter(bound.iter().map(|(name, _)| name.clone())));
                variants.retain(|(other, arguments)| {
                    let shares = other != "_" && g.dice.chance(50);
                    let names = shares.then(|| g.rebound(&bound, arguments)).flatten();
                    names.map(|names| patterns += &pattern(other, &names)).is_none()
                });
                g.locals.extend(bound.into_iter().map(|(name, ty)| Binding::new(name, ty, Role::Fixed)));
                let body = if let Some(ty) = result { g.expression(ty)? } else { g.nested_block() };
                Some(format!("{patterns}-> {body} "))
            })?;
        }
        Some(arms)
    }

    /// The same names in an order in which they have these types, if there is one.
    fn rebound(&mut self, bound: &[(String, Type)], types: &[Type]) -> Option<Vec<String>> {
        let mut bound = bound.to_vec();
        if !self.dice.avoids("control.pattern.alternative") {
            shuffle(self.dice, &mut bound);
        }
        bound.iter().map(|(_, ty)| ty).eq(types).then(|| bound.into_iter().map(|(name, _)| name).collect())
    }
}

/// A pattern names a constructor without its import.
fn pattern(constructor: &str, names: &[String]) -> String {
    format!("| {} ", applied(constructor.trim_start_matches(LIBRARY), names))
}

/// A type as it may stand anywhere.
pub(super) fn written(ty: &Type) -> String {
    if matches!(ty, Type::Tuple(_)) { format!("({ty})") } else { ty.to_string() }
}

/// A constructor, with its arguments if it has any.
pub(super) fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}
