//! What a rejection depends on, and how to judge a script past it.

use super::fragments::{bound, declared, extent, statements};
use super::parsed;
use crate::syntax::tree::{Item, Statement, StatementKind};
use stepwright_kernel::examples::{Blame, Cause, Excerpt, Mend, covers};
use stepwright_kernel::{Diagnostic, Span};

pub(super) fn blame(draft: &str, rejection: &Diagnostic) -> Blame {
    let name = draft[rejection.span.range()].split(|it: char| !it.is_alphanumeric() && it != '_').next();
    let name = name.unwrap_or_default().to_owned();
    match rejection.rule.map_or("", |rule| rule.id) {
        "binding.unbound" | "toplevel.hidden" => Blame::Unseen(name),
        "binding.datatype" => Blame::Undeclared(name),
        "variables.fresh" | "binding.unique" => Blame::Redeclared(name),
        "variables.mutable" => Blame::Certain,
        "toplevel.return.type" if !draft.contains("Func") => Blame::Surroundings,
        "statements.jump.type" if !["While", "For", "Func"].iter().any(|word| draft.contains(word)) => {
            Blame::Surroundings
        }
        _ => Blame::Typing,
    }
}

pub(super) fn cause(rejection: &Diagnostic) -> Option<Cause> {
    Some(match (rejection.rule?.id, rejection.code) {
        ("binding.unbound" | "toplevel.hidden" | "binding.datatype", _) => Cause::Undeclared,
        ("variables.fresh" | "binding.unique", _) => Cause::Redeclared,
        (_, Some("601")) => Cause::Immutable,
        ("operators.undefined" | "statements.condition", _) | (_, Some("501" | "502" | "503")) => Cause::Mismatch,
        _ => return None,
    })
}

pub(super) fn mend(draft: &Excerpt, at: Span, blame: &Blame) -> Option<Mend> {
    let script = parsed(draft).ok()?;
    let item = script.node.iter().find(|item| extent(draft, item).contains(&at.range().start))?;
    Some(match statements(item).into_iter().rfind(|statement| covers(statement.span, at)) {
        Some(statement) => of_statement(draft, statement, at, blame),
        None => {
            let mend = Mend::new(Span::new(0, extent(draft, item)), "").obscuring(declared(item));
            let Item::Function(function) = item else { return Some(mend) };
            Mend { head: mend.bytes.start..function.body.span.range().start, ..mend }
        }
    })
}

fn of_statement(draft: &Excerpt, statement: &Statement, at: Span, blame: &Blame) -> Mend {
    let nothing = Mend::new(statement.span, "");
    match &statement.node {
        StatementKind::Declare(_) if matches!(blame, Blame::Redeclared(_)) => nothing,
        StatementKind::Declare(it) => match (&it.annotation, &it.value) {
            (Some(_), Some(value)) if covers(value.span, at) => Mend::new(value.span, "Default"),
            _ => Mend::new(statement.span, format!("{:?} {} = True;", it.binder, it.name)).obscuring([&it.name]),
        },
        StatementKind::Assign(it) if it.name.span == at && matches!(blame, Blame::Unseen(_)) => {
            Mend::declaring(at, &it.name.node, format!("Var {}", it.name))
        }
        StatementKind::While(test, _) => Mend::new(test.span, "True"),
        StatementKind::If(parts, _) => parts
            .iter()
            .find(|(test, _)| covers(test.span, at))
            .map_or(nothing, |(test, _)| Mend::new(test.span, "True")),
        StatementKind::For(each) => {
            let counter = bound(statement).filter(|_| !matches!(blame, Blame::Redeclared(_)));
            let declaration = counter.map(|name| format!("Var {name} = True;")).unwrap_or_default();
            let body = draft.part(each.body.span.range()).between(&format!("Block {{ {declaration} While True "), " }");
            let head = statement.span.range().start..each.body.span.range().start;
            Mend { head, ..Mend::new(statement.span, body).obscuring(counter) }
        }
        _ => nothing,
    }
}
