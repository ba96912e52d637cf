//! What a rejection depends on, and how to judge a contract past it.

use super::ENTRY;
use super::fragments::is_builtin;
use super::outline::{arguments, binders, branches, declarations, declared, instructions};
use crate::syntax::tree::{self, Declaration, Entry, Expr, ExprKind, SectionKind};
use crate::syntax::{is_reserved, parse_any_contract};
use stepwright_kernel::examples::{Blame, Cause, Excerpt, Mend, SHOWN, covers};
use stepwright_kernel::{Diagnostic, Span};

/// An expression of any type.
const ANYTHING: &str = "(fail_expr(\"\"))";

pub(super) fn blame(draft: &str, rejection: &Diagnostic) -> Blame {
    let (before, text) = (&draft[..rejection.span.range().start], &draft[rejection.span.range()]);
    let mut words = text.trim_start_matches(['%', '(']).split(|it: char| !it.is_alphanumeric() && !"_:".contains(it));
    let name = words.next().unwrap_or_default().trim_end_matches(':').to_owned();
    let is_loose = before.contains(&format!("entry {ENTRY}"));
    let is_shown = before.lines().last().is_some_and(|line| line.contains(SHOWN));
    let is_last = draft[rejection.span.range().end..].trim() == "}";
    let check = rejection.check.unwrap_or_default();
    match rejection.rule.map_or("", |rule| rule.id) {
        "name.unknown" => Blame::Unseen(name),
        "import.file" if check == 0 => Blame::Undeclared(text.trim_matches('"').to_owned()),
        "type.named" | "operation.own-entry" => Blame::Undeclared(name),
        "view.own" => Blame::Undeclared(text.split('"').nth(1).map_or(name, str::to_owned)),
        "builtin.unknown" | "sequence.call.unknown" if !is_builtin(&name) && !is_reserved(&name) => Blame::Unseen(name),
        "control.expression" if name == text => Blame::Undeclared(name),
        "entry.state" if check == 0 => Blame::Undeclared("states".to_owned()),
        "operation.origination.type" | "operation.to.contract" if check == 0 => Blame::Undeclared(name),
        "record.type" if check == 1 => Blame::Surroundings,
        "name.fresh" => Blame::Redeclared(name),
        "assignment.place.local" | "assignment.place.none" | "container.place.none" => Blame::Certain,
        "function.returns" | "ticket.linear" | "ticket.stored" => Blame::Whole,
        "function.return.type" if is_loose => Blame::Surroundings,
        "function.call.instruction" if is_loose && is_last => Blame::Draft,
        "literal.list.inferred" | "option.none.type" | "type.first-class" if is_shown => Blame::Surroundings,
        _ => Blame::Typing,
    }
}

pub(super) fn cause(rejection: &Diagnostic) -> Option<Cause> {
    Some(match rejection.rule?.id {
        "name.unknown" | "type.named" => Cause::Undeclared,
        "name.fresh" => Cause::Redeclared,
        "assignment.place.local" | "container.place.local" => Cause::Immutable,
        "conversion.none" | "operator.binary.none" | "operator.unary.none" => Cause::Mismatch,
        _ => return None,
    })
}

pub(super) fn mend(draft: &Excerpt, at: Span, blame: &Blame) -> Option<Mend> {
    let contract = parse_any_contract(draft).ok()?;
    if let Some(parameter) = contract.parameters.iter().find(|it| covers(it.field.ty.span, at)) {
        return Some(Mend::new(parameter.field.ty.span, "unit").obscuring([&parameter.field.name]));
    }
    let all = declarations(draft, &contract);
    let (declaration, bytes) = all.into_iter().find(|(_, bytes)| bytes.contains(&at.range().start))?;
    let inner = match instructions(declaration).into_iter().rfind(|instruction| covers(instruction.span, at)) {
        Some(instruction) if *blame != Blame::Whole => Some(of_instruction(draft, instruction, at, blame)),
        _ => of_heading(declaration, at),
    };
    let changes = |mend: &Mend| draft[mend.bytes.clone()] != *mend.with;
    Some(inner.filter(changes).unwrap_or_else(|| Mend::new(Span::new(0, bytes), "").obscuring(declared(declaration))))
}

fn of_heading(declaration: &Declaration, at: Span) -> Option<Mend> {
    if let Some(argument) = arguments(declaration).iter().find(|argument| covers(argument.ty.span, at)) {
        return Some(Mend::new(argument.ty.span, "unit").obscuring([&argument.name]));
    }
    let Declaration::Entry(Entry { sections, .. }) = declaration else { return None };
    sections.iter().find_map(|section| {
        let replaced = |part: &Expr, with| covers(part.span, at).then(|| Mend::new(part.span, with));
        let in_error = section.error.as_ref().and_then(|error| replaced(error, "\"\""));
        in_error.or(match &section.kind {
            SectionKind::SourcedBy(who) | SectionKind::CalledBy(who) => replaced(who, "caller"),
            SectionKind::Require(test) | SectionKind::FailIf(test) => replaced(test, "true"),
            SectionKind::Constant(value) => replaced(value, "some(Unit)").map(|mend| mend.obscuring([&section.name])),
            SectionKind::StateIs(state) => {
                let whole = section.name.span.to(section.error.as_ref().map_or(state.span, |error| error.span));
                covers(whole, at).then(|| Mend::new(whole, ""))
            }
            SectionKind::AcceptTransfer | SectionKind::NoTransfer | SectionKind::Function(_) => None,
        })
    })
}

fn of_instruction(draft: &Excerpt, instruction: &Expr, at: Span, blame: &Blame) -> Mend {
    use ExprKind::*;
    let names = if matches!(blame, Blame::Redeclared(_)) { Vec::new() } else { binders(instruction) };
    let unknowns = |keyword: &str, names: &[&tree::Name]| -> String {
        names.iter().map(|name| format!("{keyword} {} = Unit; ", &draft[name.span.range()])).collect()
    };
    let whole = |with: Excerpt| Mend::new(instruction.span, with).obscuring(&names);
    match &instruction.kind {
        _ if *blame == Blame::Draft => {
            whole(draft.part(instruction.span.range()).between(&format!("const {SHOWN}0 = "), ""))
        }
        Declare { ty: Some(_), value, unwrap: false, .. } if covers(value.span, at) && draft.is_quoted(at.range()) => {
            Mend::new(value.span, ANYTHING)
        }
        Declare { constant: false, .. } => whole(format!("begin {}() end", unknowns("var", &names)).into()),
        Declare { .. } | Detach { .. } => whole(format!("begin {}() end", unknowns("const", &names)).into()),
        Assign(None, target, _) if target.span == at && matches!(blame, Blame::Unseen(_)) => {
            let (name, end) = (&draft[at.range()], at.range().end + draft[at.range().end..].find('=').unwrap_or(0));
            Mend::declaring(Span::new(0, at.range().start..end), name.trim_start_matches('%'), format!("var {name} "))
        }
        If(test, ..) | While(test, _) if covers(test.span, at) => Mend::new(test.span, "true"),
        Iter { from: Some(bound), .. } | Iter { to: bound, .. } if covers(bound.span, at) => Mend::new(bound.span, "1"),
        Return(value) if covers(value.span, at) && draft.is_quoted(at.range()) => Mend::new(value.span, ANYTHING),
        // Each branch is still judged, in a scope of its own.
        For { .. } | Match { .. } | Let { .. } | Iter { .. } => {
            let mut from = instruction.span.start;
            let branch = |body: &Expr| {
                let own = names.iter().copied().filter(|name| (from..body.span.start).contains(&name.span.start));
                let opening = format!("if true then begin {}", unknowns("const", &own.collect::<Vec<_>>()));
                from = body.span.end;
                draft.part(body.span.range()).between(&opening, " end; ")
            };
            let bodies = branches(instruction);
            let head = instruction.span.range().start..bodies[0].span.range().start;
            Mend { head, ..whole(bodies.into_iter().map(branch).collect::<Excerpt>().between("begin ", "() end")) }
        }
        _ => whole("()".into()),
    }
}
