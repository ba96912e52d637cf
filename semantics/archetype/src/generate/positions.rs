//! The operand positions of Archetype's constructs.

use crate::syntax::tree::{Expr, ExprKind, Path, UnaryOperator};

/// A construct, the operator or builtin that it is if there are several, and the number of the operand.
pub(super) type Position<'e> = (&'static str, &'e str, usize);

/// What a name that is called stands for.
#[derive(Clone, Copy)]
pub(super) enum Callee {
    Builtin,
    Function,
    Constructor,
}

/// In a table or a form, `F` is a declared function and `C` a constructor.
pub(super) fn by_letter(path: &Path) -> Callee {
    match path.name.text.as_str() {
        "F" => Callee::Function,
        "C" => Callee::Constructor,
        _ => Callee::Builtin,
    }
}

/// The direct subterms, each with its position. Where there may be any number, all after the first share one.
pub(super) fn operands<'e>(
    phrase: &'e Expr,
    callee: &impl Fn(&Path) -> Callee,
) -> impl Iterator<Item = (Position<'e>, &'e Expr)> {
    use ExprKind::*;
    const ALL: usize = usize::MAX;
    let (construct, name, last) = match &phrase.kind {
        Literal(_) | Name(_) | SelfEntry(_) | SelfContract(..) | MichelsonLambda { .. } => ("", "", 0),
        Marker(..) | Labelled(..) | Arrow { .. } => ("", "", 0),
        Tuple(_) => ("tuple", "", 1),
        Brackets(_) => ("brackets", "", 1),
        Sequence(_) => ("sequence", "", 1),
        Braces { .. } => ("braces", "", 0),
        With(..) => ("with", "", 1),
        Unary(UnaryOperator::Negate, _) => ("unary", "-", 0),
        Unary(UnaryOperator::Not, _) => ("unary", "not", 0),
        Binary(operator, ..) => ("binary", operator.symbol(), ALL),
        Chain(..) => ("chain", "", 2),
        Field(..) => ("field", "", 0),
        OptionalField(..) => ("field", "?", 0),
        Index(..) => ("index", "", ALL),
        Call { function, .. } => match callee(function) {
            Callee::Builtin => ("builtin", &*function.name.text, ALL),
            Callee::Function => ("function", "", 1),
            Callee::Constructor => ("constructor", "", 1),
        },
        Method { name, .. } => ("method", &*name.text, ALL),
        SelfCall(..) => ("self", "", 1),
        Michelson { .. } => ("michelson", "", 1),
        Ternary(..) => ("ternary", "", ALL),
        If(..) => ("if", "", ALL),
        Match { .. } => ("match", "", 1),
        Let { .. } => ("let", "", ALL),
        Declare { unwrap, .. } => ("declare", if *unwrap { "?" } else { "" }, ALL),
        Assign(operator, ..) => ("assign", operator.map_or("", |it| it.symbol()), ALL),
        AssignSome { .. } => ("assign", "?", ALL),
        Detach { .. } => ("detach", "", ALL),
        For { .. } => ("for", "", ALL),
        While(..) => ("while", "", ALL),
        Iter { .. } => ("iter", "", ALL),
        Return(_) => ("return", "", 0),
        TransferOperation(_) => ("transfer", "operation", ALL),
        Transfer { .. } => ("transfer", "", ALL),
        TransferCall { .. } => ("transfer", "call", ALL),
        TransferEntry { .. } => ("transfer", "entry", ALL),
    };
    let first = usize::from(matches!(phrase.kind, Iter { from: None, .. }));
    phrase.kind.children().into_iter().enumerate().map(move |(index, operand)| {
        let name = match &phrase.kind {
            Braces { items, .. } => items[index].operator.map_or("", |it| it.symbol()),
            _ => name,
        };
        // In `map(l, x -> e)`, the operand is `e`.
        let operand = if let Arrow { body, .. } = &operand.kind { body } else { operand };
        ((construct, name, last.min(first + index)), operand)
    })
}
