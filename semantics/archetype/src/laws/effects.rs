//! What evaluating a term may do. Whatever is not known to be harmless counts as harmful.

use crate::statics::marks;
use stepwright_kernel::laws::Term;

/// The builtins that are defined on all their arguments.
const TOTAL: [&str; 15] = [
    "some", "none", "left", "right", "is_some", "is_none", "length", "contains", "min", "max", "abs", "reverse",
    "prepend", "concat", "sub_nat",
];

/// The type without the checker's marks.
pub(super) fn base(term: &Term) -> &str {
    term.type_name().split(marks::SEPARATOR).next().unwrap_or_default()
}

fn operator(term: &Term) -> Option<&str> {
    let between = term.template.strip_prefix("(\u{1} ")?.strip_suffix(" \u{1})")?;
    (term.children.len() == 2).then_some(between)
}

pub(super) fn is_comparison(term: &Term) -> bool {
    matches!(operator(term), Some("=" | "<>" | "<" | "<=" | ">" | ">="))
}

pub(super) fn is_asset(term: &Term) -> bool {
    base(term).starts_with("collection<")
}

pub(super) fn is_literal(term: &Term) -> bool {
    let starts_like_one = term.template.starts_with(|first: char| first.is_ascii_digit() || first == '"');
    let is_address = base(term) == "address"
        && term.template.len() == 36
        && ["tz1", "KT1"].iter().any(|start| term.template.starts_with(start));
    term.is_leaf() && term.local.is_none() && (starts_like_one || is_address || term.is("true") || term.is("false"))
}

/// It may change the storage or the operations. Braces may, through the default of a field.
pub(super) fn writes(term: &Term) -> bool {
    term.parts().any(|part| {
        let is_record = part.template.contains("{ ") && part.ty.is_some() && !is_literal(part);
        let ty = part.type_name();
        is_record
            || ty.ends_with(marks::WRITES)
            || ty.ends_with(marks::COMPUTED)
            || part.template.starts_with("(michelson")
    })
}

/// It cannot fail, and changes nothing.
pub(super) fn pure(term: &Term) -> bool {
    !writes(term) && term.parts().all(is_total)
}

fn is_total(part: &Term) -> bool {
    let is_exact = |term: &Term| ["nat", "int", "rational", "duration", "date", "string"].contains(&base(term));
    let is_builtin = |name: &Term| name.ty.is_none() && TOTAL.contains(&&*name.template);
    match operator(part) {
        _ if part.is_leaf() => !part.template.starts_with("(self_contract"),
        // An address may be converted to a contract here, which fails if there is none.
        _ if part.type_name().contains("contract<") => false,
        Some("+" | "-" | "*") => part.children.iter().all(is_exact),
        Some(other) => is_comparison(part) || ["and", "or", "xor", "<=>", "/%"].contains(&other),
        None if part.is("_._") => !part.children[0].children.first().is_some_and(is_asset),
        None if part.template.starts_with("((") || part.template.starts_with('[') => true,
        None if ["_", "_<_ >", "_(_)", "_(_, _)", "_<_ >(_)"].iter().any(|form| part.is(form)) => {
            is_builtin(&part.children[0])
        }
        None => ["(- _)", "(not _)", "_[_]", "(_ ? _ : _)"].iter().any(|form| part.is(form)),
    }
}

/// It may change what a name stands for.
pub(super) fn may_assign(body: &Term, name: &Term) -> bool {
    let target = |part: &Term| {
        let assigns = operator(part).is_some_and(|sign| sign.ends_with('=') && !is_comparison(part));
        let is_method = part.ty.is_none() && part.template.starts_with("\u{1}.\u{1}(");
        let detaches = ["(detach", "match_detach"].iter().any(|start| part.template.starts_with(start));
        (assigns || is_method || detaches || part.is("(_ ?:= _ : _)")) && part.children[0].mentions(&name.template)
    };
    // An instruction on one asset can reach others, and many make operations.
    let is_shared = is_asset(name) || name.is("operations");
    !is_literal(name) && (is_shared || writes(body) || body.mentions("add_update") || body.parts().any(target))
}
