//! Cuts in declarations, with what must go with them in the code and in the input.

use super::code::{NOTHING, substitute};
use super::data::{comb, uncomb};
use super::{Knife, Subject, names, roots, settle, walk};
use crate::boundary::{decode, show};
use crate::statics::ty::{BASIC, Type};
use crate::syntax::tree::{Backing, Declaration, EntryKind, Expr, ExprKind, Field, InitialAssets, Name};
use crate::syntax::{parse_expression, parse_type, print_contract, print_type};
use crate::tezos::Micheline;
use serde_json::Value as Json;

fn is_call_of(call: &Json, name: &Name) -> bool {
    call["entry"] == *name.text || call["view"] == *name.text
}

/// Drops at once every declaration that nothing names, and then those that only they named.
pub(super) fn drop_unused(knife: &mut Knife, subject: &mut Subject) -> bool {
    let cut = knife.is_next();
    while cut && let Some(index) = unused(subject) {
        subject.contract.declarations.remove(index);
    }
    cut
}

fn unused(subject: &Subject) -> Option<usize> {
    let text = print_contract(&subject.contract) + &subject.input.to_string();
    let uses = |name: &Name| text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|w| *w == name.text).count();
    let declarations = &subject.contract.declarations;
    let entries = declarations.iter().filter(|declaration| matches!(declaration, Declaration::Entry(_))).count();
    declarations.iter().rposition(|declaration| match declaration {
        Declaration::Import { .. } => false,
        Declaration::Entry(_) if entries == 1 => false,
        Declaration::Enum { name, variants } | Declaration::States { keyword: name, variants } => {
            uses(name) == 1 && variants.iter().all(|variant| uses(&variant.name) == 1)
        }
        Declaration::Record(record) => uses(&record.name) == 1 && record.fields.iter().all(|f| uses(&f.name) == 1),
        other => uses(other.name()) == 1,
    })
}

/// Drops a declaration or a parameter, with the calls of it and the instructions that name it.
pub(super) fn drop_declaration(knife: &mut Knife, subject: &mut Subject) -> bool {
    let contract = &mut subject.contract;
    let name = if let Some(from_last) = knife.among(contract.declarations.len()) {
        contract.declarations.remove(contract.declarations.len() - 1 - from_last).name().clone()
    } else if let Some(index) = knife.among(contract.parameters.len()) {
        contract.parameters.remove(index).field.name
    } else {
        return knife.take(&mut contract.metadata);
    };
    subject.calls().into_iter().for_each(|calls| calls.retain(|call| !is_call_of(call, &name)));
    subject.input.get_mut("parameters").and_then(Json::as_object_mut).and_then(|given| given.remove(&name.text));
    let mut is_use = |e: &mut Expr| match &e.kind {
        ExprKind::Call { function, .. } => function.name == name,
        _ => names(e, &name.text),
    };
    subject.each_expression(|expression| {
        if matches!(expression.kind, ExprKind::Assign(..) | ExprKind::AssignSome { .. })
            && walk(expression, &mut is_use)
        {
            expression.kind = NOTHING;
        }
    });
    subject.each_expression(|expression| {
        if let ExprKind::Sequence(all) = &mut expression.kind {
            all.retain_mut(|one| one.kind != NOTHING && !walk(one, &mut is_use));
            settle(expression);
        }
    });
    true
}

/// Leaves out what is optional in a declaration, or one of its lists.
pub(super) fn drop_part(knife: &mut Knife, subject: &mut Subject) -> bool {
    let defaults = |knife: &mut Knife, fields: &mut [Field]| fields.iter_mut().any(|f| knife.take(&mut f.value));
    subject.contract.parameters.iter_mut().any(|parameter| knife.take(&mut parameter.field.value))
        || subject.contract.declarations.iter_mut().any(|declaration| match declaration {
            Declaration::Enum { variants, .. } | Declaration::States { variants, .. } => {
                knife.drop_one(variants)
                    || variants.iter_mut().any(|it| knife.drop_one(&mut it.arguments) || knife.take(&mut it.invariants))
            }
            Declaration::Record(record) => knife.take(&mut record.layout) || defaults(knife, &mut record.fields),
            Declaration::Asset(asset) => {
                knife.take(&mut asset.initial)
                    || match &mut asset.initial {
                        Some(InitialAssets::Literals(all)) => knife.drop_run(all),
                        _ => false,
                    }
                    || knife.replace(&mut asset.backing, vec![Backing::Map])
                    || knife.drop_one(&mut asset.identified_by)
                    || knife.drop_one(&mut asset.sorted_by)
                    || defaults(knife, &mut asset.fields)
                    || knife.drop_one(&mut asset.verification)
                    || knife.take(&mut asset.states)
            }
            Declaration::Function(function) => knife.take(&mut function.specification),
            Declaration::Entry(entry) => {
                knife.drop_run(&mut entry.sections)
                    || entry.sections.iter_mut().any(|section| knife.take(&mut section.error))
                    || knife.take(&mut entry.specification)
                    || knife.take(&mut entry.effect)
                    || match &mut entry.kind {
                        EntryKind::Transition { targets, .. } => {
                            knife.drop_one(targets)
                                || targets.iter_mut().any(|to| knife.take(&mut to.guard) || knife.take(&mut to.effect))
                        }
                        _ => false,
                    }
            }
            _ => false,
        })
}

/// Drops an argument, and the matching part of each call. The code gets the value that the last call gave it.
pub(super) fn drop_argument(knife: &mut Knife, subject: &mut Subject) -> bool {
    let chosen = subject.contract.declarations.iter_mut().enumerate().find_map(|(position, declaration)| {
        let (name, arguments, callback) = match declaration {
            Declaration::Function(function) => (&function.name, &mut function.arguments, false),
            Declaration::Entry(e) => (&e.name, &mut e.arguments, matches!(e.kind, EntryKind::Getter { .. })),
            _ => return None,
        };
        let (count, index) = (arguments.len(), knife.among(arguments.len())?);
        Some((position, name.clone(), arguments.remove(index), (index, count), callback))
    });
    let Some((position, name, argument, (index, count), callback)) = chosen else { return false };
    let mut value = None;
    for call in subject.calls().into_iter().flatten().filter(|call| is_call_of(call, &name)) {
        // A getter's arguments are paired among themselves, and then with its callback.
        let Some(mut outer) = uncomb(&call["arg"], 1 + usize::from(callback)) else { continue };
        let Some(mut parts) = uncomb(&outer[0], count) else { continue };
        value = written(&parts.remove(index), &argument);
        outer[0] = comb(parts);
        call["arg"] = comb(outer);
        if count == 1 && !callback {
            call.as_object_mut().and_then(|keys| keys.remove("arg"));
        }
    }
    subject.each_expression(|expression| {
        let (called, arguments) = match &mut expression.kind {
            ExprKind::Call { function, arguments, .. } => (&function.name, arguments),
            ExprKind::SelfCall(called, arguments) => (&*called, arguments),
            _ => return,
        };
        if *called == name && arguments.len() == count {
            value = Some(arguments.remove(index));
        }
    });
    if let Some(value) = value {
        let code = roots(&mut subject.contract.declarations[position]);
        code.into_iter().for_each(|code| substitute(code, &argument.name, &value));
    }
    true
}

/// The literal for an argument of a basic type.
fn written(data: &Json, argument: &Field) -> Option<Expr> {
    let (_, ty) = BASIC.iter().find(|(name, _)| *name == print_type(&argument.ty))?;
    let text = show(&decode(&Micheline::from_json(data).ok()?, ty).ok()?, ty);
    parse_expression(&if *ty == Type::Int { text + "i" } else { text }).ok()
}

/// Drops a field of a record or an asset, and its value in each literal.
pub(super) fn drop_field(knife: &mut Knife, subject: &mut Subject) -> bool {
    let chosen = subject.contract.declarations.iter_mut().find_map(|declaration| {
        let fields = match declaration {
            Declaration::Record(record) => &mut record.fields,
            Declaration::Asset(asset) => &mut asset.fields,
            _ => return None,
        };
        // Literals without labels do not say whose they are, so there is a cut that changes them and one that does not.
        let (count, choice) = (fields.len(), knife.among(2 * fields.len())?);
        Some((fields.remove(choice / 2).name, choice / 2, (choice % 2 == 0).then_some(count)))
    });
    let Some((name, index, count)) = chosen else { return false };
    subject.each_expression(|expression| {
        if let ExprKind::Braces { items, .. } | ExprKind::With(_, items) = &mut expression.kind {
            if Some(items.len()) == count && items[index].name.is_none() {
                items.remove(index);
            }
            items.retain(|item| item.name.as_ref() != Some(&name));
        }
    });
    true
}

/// Stores an operand in the place of the value that it is part of, in a variable of another type: `s := f(x)` becomes
/// `s := x`. The types are unknown, so the common ones are tried.
pub(super) fn store_operand(knife: &mut Knife, subject: &mut Subject) -> bool {
    const PLAIN: [(&str, &str); 9] = [
        ("nat", "0"),
        ("int", "0"),
        ("bool", "false"),
        ("string", "\"\""),
        ("bytes", "0x"),
        ("rational", "0"),
        ("tez", "0tz"),
        ("duration", "0s"),
        ("date", "1970-01-01"),
    ];
    let mut chosen = None;
    subject.any_expression(|expression| {
        let ExprKind::Assign(_, place, value) = &expression.kind else { return false };
        let (Some(name), operands) = (place.as_name(), value.kind.children()) else { return false };
        let Some(choice) = knife.among(operands.len() * PLAIN.len()) else { return false };
        chosen = Some((name.clone(), PLAIN[choice % PLAIN.len()]));
        expression.kind = ExprKind::Assign(None, place.clone(), Box::new(operands[choice / PLAIN.len()].clone()));
        true
    });
    let Some((name, (ty, value))) = chosen else { return false };
    for declaration in &mut subject.contract.declarations {
        if let (Declaration::Variable(variable), Ok(ty)) = (declaration, parse_type(ty))
            && variable.name == name
        {
            (variable.ty, variable.value) = (ty, parse_expression(value).ok());
        }
    }
    true
}
