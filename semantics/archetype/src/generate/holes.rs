//! The holes of a form that are filled by code, and not by another form.

use super::Generator;
use super::expand::Filling;
use super::grammar::{EXPRESSION, Phrase};
use super::scope::{Binding, Role, Site};
use crate::statics::ty::{Enum, Type};

impl Generator<'_> {
    pub(super) fn hole(&mut self, hole: &Phrase, filling: &mut Filling) -> Option<String> {
        let types = hole.arguments.iter().filter(|argument| argument.is_type());
        let types: Vec<Type> = types.map(|ty| self.resolve(ty, &mut filling.types)).collect::<Option<_>>()?;
        let role = match hole.word {
            "var" => Role::Mutable,
            "counter" => Role::Steady,
            "const" | "bind" => Role::Fixed,
            "type" => return types.first().map(written),
            "the" => {
                filling.binders.push(Binding::new("the", types.first()?.clone(), Role::Fixed));
                return Some(String::new());
            }
            // These see the names bound before them. The body of a lambda is `closed`, and sees no others.
            word @ ("in" | "block" | "closed") => {
                let binders = std::mem::take(&mut filling.binders);
                let site = Site {
                    has_the: self.site.has_the || binders.iter().any(|binder| binder.name == "the"),
                    lambda: if word == "closed" { Some(self.locals.len()) } else { self.site.lambda },
                    depth: self.site.depth.max(usize::from(word == "closed" && self.site.lambda.is_none())),
                    ..self.site
                };
                return self.at(site, |g| {
                    g.locals.extend(binders);
                    if let Some(ty) = types.first() { g.expression(ty) } else { Some(g.nested_block()) }
                });
            }
            word => return self.code(word, &types, filling),
        };
        let binding = Binding::new(self.name(&hole.arguments.first()?.head, filling), types.first()?.clone(), role);
        let name = binding.name.clone();
        if matches!(hole.word, "var" | "const") { &mut filling.declared } else { &mut filling.binders }.push(binding);
        Some(name)
    }

    fn code(&mut self, word: &str, types: &[Type], filling: &Filling) -> Option<String> {
        match (word, types) {
            (EXPRESSION, [ty]) => self.expression(ty),
            ("given", [ty]) => self.given(ty),
            ("apart", [ty]) => self.apart(|g| g.expression(ty)),
            ("steady", [ty]) => self.steady(ty),
            ("literal", [ty]) => self.literal(ty).map(|literal| format!("({literal})")),
            ("expected", [ty]) => self.expected_literal(ty),
            // A name whose value the compiler cannot know.
            ("read", [ty]) => self.read(|b| b.ty == *ty && b.role != Role::Inlined).or_else(|| self.store(ty)),
            ("index", [Type::Asset(_, asset)]) => self.key(&asset.key_type()),
            ("member", [ty]) => self.key(ty),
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
        let turn = if self.dice.chance(25) { self.dice.below(items.len()) } else { 0 };
        items.rotate_left(turn);
        Some(format!("{{ {} }}", items.join("; ")))
    }

    /// The arms of a `match`, which are expressions of the result's type, or else instructions.
    fn arms(&mut self, declared: &Enum, result: Option<&Type>) -> Option<String> {
        let mut variants = declared.variants.clone();
        let turn = self.dice.below(variants.len());
        variants.rotate_left(turn);
        if variants.len() > 1 && self.dice.chance(30) {
            variants.truncate(self.dice.between(1, variants.len() - 1));
            variants.push(("_".to_owned(), Vec::new()));
        }
        let arms = variants.into_iter().map(|(name, arguments)| {
            self.at(self.site, |g| {
                let names: Vec<String> = arguments.iter().map(|_| g.fresh("x")).collect();
                g.locals.extend(names.iter().zip(arguments).map(|(name, ty)| Binding::new(name, ty, Role::Fixed)));
                let body = if let Some(ty) = result { g.expression(ty)? } else { g.nested_block() };
                Some(format!("| {} -> {body} ", applied(&name, &names)))
            })
        });
        arms.collect()
    }
}

/// A type as it may stand anywhere.
pub(super) fn written(ty: &Type) -> String {
    if matches!(ty, Type::Tuple(_)) { format!("({ty})") } else { ty.to_string() }
}

/// A constructor, with its arguments if it has any.
pub(super) fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}
