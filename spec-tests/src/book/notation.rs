//! A language's grammar, judgements and functions, as its pages show them.

use super::inference::{self, Setter};
use super::links;
use super::site::prose;
use crate::notation::grammar::{self, PARTS, Production, Row};
use crate::notation::{self, Notation, is_function, is_judgement, legend, role_name};
use serde_json::{Value as Json, json};
use stepwright_kernel::notation::{Declaration, Part, Role};

pub(super) fn legend() -> Json {
    let entry = |(example, meaning): &(&'static str, &str)| json!({"example": legend::pieces(example).into_iter().map(inference::unlinked).collect::<String>(), "meaning": meaning});
    let section = |(heading, entries): &(&str, &[_])| json!({"heading": heading, "entries": entries.iter().map(entry).collect::<Json>()});
    json!({"introduction": legend::INTRODUCTION, "sections": legend::SECTIONS.iter().map(section).collect::<Json>()})
}

pub(super) fn grammar(setter: Setter) -> Json {
    let row = |Row { templates, sentence }: &Row| {
        let forms: Json = templates.iter().map(|(template, part)| setter.formula(*template, *part)).collect();
        json!({"forms": forms, "sentence": sentence})
    };
    let production = |Production { sort, rows }: &Production| {
        json!({
            "key": sort.key,
            "name": sort.name.replace('_', " "),
            "letters": sort.templates.iter().map(|letter| setter.formula(*letter, sort.part)).collect::<Json>(),
            "sentence": sort.sentence,
            "rows": rows.iter().map(row).collect::<Json>(),
        })
    };
    let part = |(part, heading): &(Part, &str)| json!({"heading": heading, "sorts": grammar::productions(setter.notation, *part).iter().map(production).collect::<Json>()});
    PARTS.iter().map(part).collect()
}

pub(super) fn with_role(setter: Setter, test: impl Fn(Role) -> bool) -> Json {
    setter.notation.with_role(test).map(|it| describe(setter, it)).collect()
}

/// The functions that a chapter defines or, without one, those that the chapters share.
pub(super) fn functions(setter: Setter, chapter: Option<&str>) -> Json {
    let all = setter.notation.with_role(|role| matches!(role, Role::Function | Role::Primitive));
    all.filter(|it| setter.notation.home(it) == chapter).map(|it| describe(setter, it)).collect()
}

fn describe(setter: Setter, it: &Declaration) -> Json {
    let rules = setter.notation.rules_of(it);
    json!({
        "key": it.key,
        "role": role_name(it.role),
        "templates": setter.templates(it),
        "sentence": it.sentence,
        "equations": setter.equations(it),
        "rules": rules.iter().map(|rule| links::rule(setter.notation.language, rule)).collect::<Json>(),
    })
}

/// The judgements and functions, for `assets/search.js`.
pub(super) fn index(notation: &Notation) -> Json {
    let setter = Setter { notation, root: "" };
    let entry = |it: &Declaration| {
        let written = |formulas: Vec<_>| Vec::from_iter(formulas.iter().map(ToString::to_string)).join("\n");
        json!({
            "href": links::declaration(notation, it),
            "role": role_name(it.role),
            "name": written(it.templates.to_vec()),
            "templates": setter.templates(it),
            "sentence": prose(it.sentence),
            "figure": setter.equations(it),
            "formulas": written(it.equations.iter().flat_map(notation::formulas).collect()),
        })
    };
    notation.with_role(|role| is_function(role) || is_judgement(role)).map(entry).collect()
}
