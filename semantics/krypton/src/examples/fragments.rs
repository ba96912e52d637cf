//! Tells statements from declarations and expressions, and cuts them into pieces.

use super::parsed;
use crate::syntax::tree::{Block, Counter, Item, Name, Script, Statement, StatementKind};
use std::ops::Range;
use stepwright_kernel::examples::{Excerpt, Fragment, Piece, Place, SHOWN, Shape, Unread, lines};

pub(super) fn read(code: &Excerpt) -> Result<Fragment, Unread> {
    let refusal = match parsed(code) {
        Ok(script) => return Ok(cut(code, &script)),
        Err(refusal) => refusal,
    };
    let all = if is_expression(code) { vec![code.part(0..code.trim_end().len())] } else { lines(code).collect() };
    if !all.iter().all(|line| is_expression(line)) {
        return Err((code.clone(), refusal));
    }
    let piece = |(number, line): (usize, &Excerpt)| {
        // A call that stands alone may have no result.
        let is_call = parsed(&line.between("", ";")).is_ok();
        let text = line.between(&if is_call { String::new() } else { format!("Let {SHOWN}{number} = ") }, ";");
        Piece { place: Place::Local, declares: Vec::new(), text }
    };
    Ok(Fragment { shape: Shape::Expression, pieces: all.iter().enumerate().map(piece).collect(), binds: Vec::new() })
}

pub(super) fn is_expression(code: &str) -> bool {
    !code.contains(';') && parsed(&format!("Let it = {code};")).is_ok()
}

fn cut(code: &Excerpt, script: &Script) -> Fragment {
    let piece = |item: &Item| {
        let place = if matches!(item, Item::Statement(_)) { Place::Local } else { Place::Global };
        Piece {
            place,
            declares: declared(item).into_iter().map(Name::to_string).collect(),
            text: code.part(extent(code, item)),
        }
    };
    let pieces: Vec<_> = script.node.iter().map(piece).collect();
    let mut binds: Vec<_> = pieces.iter().flat_map(|piece| piece.declares.clone()).collect();
    for item in &script.node {
        if let Item::Function(function) = item {
            binds.extend(function.parameters.iter().map(|(name, _)| name.to_string()));
        }
        binds.extend(statements(item).into_iter().filter_map(bound).map(Name::to_string));
    }
    let runs = pieces.is_empty() || pieces.iter().any(|piece| piece.place == Place::Local);
    Fragment { shape: if runs { Shape::Instructions } else { Shape::Declarations }, pieces, binds }
}

pub(super) fn declared(item: &Item) -> Option<&Name> {
    match item {
        Item::Function(function) => Some(&function.name),
        Item::Constant(constant) => Some(&constant.name),
        Item::Statement(statement) => bound(statement).filter(|_| matches!(statement.node, StatementKind::Declare(_))),
    }
}

pub(super) fn bound(statement: &Statement) -> Option<&Name> {
    match &statement.node {
        StatementKind::Declare(declaration) => Some(&declaration.name),
        StatementKind::For(each) if matches!(each.counter, Counter::Declared(_)) => Some(each.counter.name()),
        _ => None,
    }
}

pub(super) fn extent(source: &str, item: &Item) -> Range<usize> {
    let keyword = |word, name: &Name| source[..name.span.range().start].rfind(word).unwrap_or(0);
    match item {
        Item::Statement(statement) => statement.span.range(),
        Item::Function(function) => keyword("Func", &function.name)..function.body.span.range().end,
        Item::Constant(constant) => {
            let end = constant.value.span.range().end;
            keyword("Const", &constant.name)..source[end..].find(';').map_or(end, |length| end + length + 1)
        }
    }
}

/// All the statements of an item, each before those in it.
pub(super) fn statements(item: &Item) -> Vec<&Statement> {
    let mut all: Vec<&Statement> = match item {
        Item::Statement(statement) => vec![statement],
        Item::Function(function) => function.body.node.iter().collect(),
        Item::Constant(_) => Vec::new(),
    };
    let mut next = 0;
    while let Some(statement) = all.get(next) {
        let blocks: Vec<&Block> = match &statement.node {
            StatementKind::Block(body) | StatementKind::While(_, body) => vec![body],
            StatementKind::If(parts, otherwise) => parts.iter().map(|(_, body)| body).chain(otherwise).collect(),
            StatementKind::For(each) => vec![&each.body],
            _ => Vec::new(),
        };
        all.extend(blocks.into_iter().flat_map(|block| &block.node));
        next += 1;
    }
    all
}
