//! A language's sorts, each with its forms.

use super::Notation;
use std::collections::BTreeSet;
use stepwright_kernel::notation::{Declaration, Formula, Part, Role};

/// The parts, each with the heading of its grammar.
pub(crate) const PARTS: [(Part, &str); 3] =
    [(Part::Statics, "In the typing rules"), (Part::Common, "In all rules"), (Part::Dynamics, "In the reductions")];

pub(crate) struct Production {
    pub sort: &'static Declaration,
    pub rows: Vec<Row>,
}

/// One form that has a sentence, or a run of forms that have none.
pub(crate) struct Row {
    /// Each with the part whose metavariables it uses.
    pub templates: Vec<(Formula, Part)>,
    pub sentence: &'static str,
}

/// The sorts of a part. A sort has all its forms, whichever part declares them.
pub(crate) fn productions(notation: &Notation, part: Part) -> Vec<Production> {
    let sorts = notation.with_role(|role| role == Role::Sort).filter(|sort| sort.part == part);
    sorts.map(|sort| Production { sort, rows: rows(notation, sort) }).collect()
}

pub(crate) fn rows(notation: &Notation, sort: &Declaration) -> Vec<Row> {
    let (mut rows, mut seen) = (Vec::<Row>::new(), BTreeSet::new());
    let forms = notation.with_role(|role| role == Role::Form);
    for form in forms.filter(|form| form.name.trim_end_matches(['*', '?']) == sort.name) {
        let fresh = form.templates.iter().filter(|it| seen.insert(it.to_string()) || !form.sentence.is_empty());
        let templates = Vec::from_iter(fresh.map(|template| (*template, form.part)));
        match rows.last_mut() {
            Some(row) if row.sentence.is_empty() && form.sentence.is_empty() => row.templates.extend(templates),
            _ if templates.is_empty() => {}
            _ => rows.push(Row { templates, sentence: form.sentence }),
        }
    }
    rows
}
