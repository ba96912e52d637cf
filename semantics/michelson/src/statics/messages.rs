//! Why no rule types an instruction.

use crate::data::Stack;
use crate::syntax::{Head, Node};
use std::collections::BTreeSet;
use std::sync::LazyLock;
use stepwright_kernel::RuleKind;

/// The instruction and the stack in each typing rule's conclusion.
static FORMS: LazyLock<Vec<(String, String)>> = LazyLock::new(|| {
    let form = |conclusion: String| {
        let (form, rest) = conclusion.strip_prefix("Γ ⊢ ")?.split_once(" :: ")?;
        Some((form.to_owned(), rest.split_once(" ⇒ ")?.0.to_owned()))
    };
    let typing = crate::RULES.iter().filter(|rule| rule.kind == RuleKind::Static);
    typing.flat_map(|rule| rule.cases).filter_map(|case| form(case.conclusion.to_string())).collect()
});

/// Says what the instruction's rules would have taken.
pub(super) fn mismatch(instruction: &Node, stack: &Stack) -> String {
    let shown = instruction.brief();
    let Head::Prim(name) = instruction.parts().0 else { return format!("{shown} is not an instruction") };
    let forms = FORMS.iter().map(|(form, stack)| (form.as_str(), stack.as_str()));
    let forms = forms.filter(|(form, _)| form.split(' ').next() == Some(name.name()));
    let (fitting, others): (Vec<_>, Vec<_>) = forms.partition(|(form, _)| is_written_as(instruction, form));
    let listed = |mut all: Vec<&str>| {
        let mut seen = BTreeSet::new();
        all.retain(|it| seen.insert(*it));
        format!("`{}`", all.join("` or `"))
    };
    match (&fitting[..], &others[..]) {
        ([], []) => format!("{shown} is not an instruction"),
        ([], _) => format!("{shown} is not an instruction: write {}", listed(others.iter().map(|it| it.0).collect())),
        _ => format!(
            "{name} cannot take {}: it takes {}",
            stack.brief(3),
            listed(fitting.iter().map(|it| it.1).collect())
        ),
    }
}

/// Whether its arguments are of the kinds that the form's metavariables stand for.
fn is_written_as(instruction: &Node, form: &str) -> bool {
    let holes = Vec::from_iter(form.split(' ').skip(1).filter(|hole| !hole.starts_with('%')));
    let fills = |(hole, argument): (&&str, &Node)| match hole.chars().next() {
        Some('c' | 'p') => argument.is_sequence(),
        Some('j') => argument.count().is_some(),
        Some('w') => argument.text().is_some(),
        _ => true,
    };
    holes.len() == instruction.arguments().len() && holes.iter().zip(instruction.arguments()).all(fills)
}
