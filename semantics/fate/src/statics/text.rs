//! Strings, texts and their effects.

use super::typed::{Op, Operator, Term, Text};
use super::{Context, Judged, Reading, Type, collections, computation, extent, has_type, types};
use crate::dynamics::Value;
use crate::syntax::{Call, Form, Node};
use stepwright_kernel::{Span, judgements};

judgements! {
    pub(super) fn text(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `string` makes one string of its words, even if they are numbers or the names of variables.
    #[manual("computations-basics#string", "notations#value")]
    "text.string": (Form::String, words), if let Some(words) = sentence(words) => {
        --- call.yields(Type::String, Op::Literal(Value::string(words)))
    }

    /// `text` makes one text of its words and computations.
    #[manual("computations#text", "computations-basics#text", "computations-text#text")]
    "text.text": (Form::Text, pieces) => { --- paragraph(cx, pieces, call.node.span)? }

    /// `(newline)` is the text of a line break.
    #[manual("computations-text#new-line")]
    "text.newline": (Form::Newline, []) => { --- call.yields(Type::Text, Op::Literal(Value::string("\n"))) }

    /// `join_text` takes a collection of texts, and the text to put between them.
    #[manual("computations-text#join")]
    "text.join.type": (Form::Join, [texts, between @ ..]), if !between.is_empty() => {
        let (texts, element) = collections::members(cx, texts)?;
        require element.fits(&Type::Text), else at texts.span, "expected a collection of texts, found {}", texts.ty;
        --- call.applies(Operator::Text(Text::Join), [texts, paragraph(cx, between, call.node.span)?], Type::Text)
    }

    /// An effect is declared before it is used, and is given an argument for each of its parameters.
    #[manual("computations-text#add-text-effect", "text_effects#text-effects")]
    "text.effect.type": (Form::Effect, [effect, pieces @ ..]), if let Some((name, arguments)) = effect_use(effect) => {
        require let Some(parameters) = cx.declared.effects.get(name).cloned(),
            else at effect.span, "no text effect `{name}` is declared before this point";
        let arguments = types::arguments(cx, arguments, &parameters, effect.span)?;
        let text = paragraph(cx, pieces, call.node.span)?;
        --- call.applies(Operator::Text(Text::Effect), arguments.into_iter().chain([text]), Type::Text)
    }

    /// Each of these forms has the parts that the manual lists.
    #[manual("computations-text#text")]
    "text.malformed": _ => { reject "{}", call.usage() }
}

judgements! {
    pub(super) fn paragraph(cx: &mut Context, nodes: &[Node], within: Span) -> Term,
        match nodes, at extent(nodes, within), shown as has_type;

    /// Words and computations side by side are a text. Separators become one space, or none beside a `(newline)`.
    #[manual("types#texts-and-strings", "notations#notations")]
    "text.paragraph.type": _ => {
        --- Term::apply(extent(nodes, within), Type::Text, Operator::Text(Text::Paragraph), pieces(cx, nodes)?)
    }
}

/// One computation, or several words and computations as one string or text.
pub(super) fn phrase(cx: &mut Context, nodes: &[Node], reading: Reading) -> Judged<Term> {
    let span = extent(nodes, Span::default());
    match (nodes, sentence(nodes)) {
        ([node], _) => computation(cx, node, reading),
        (_, Some(words)) => Ok(Term::literal(span, Type::String, Value::string(words))),
        (_, None) => paragraph(cx, nodes, span),
    }
}

/// The string that some nodes spell, if all are words.
pub(super) fn sentence(nodes: &[Node]) -> Option<String> {
    Some(nodes.iter().map(Node::word).collect::<Option<Vec<_>>>()?.join(" "))
}

/// The computations of a text, and a literal for each stretch between them.
fn pieces(cx: &mut Context, nodes: &[Node]) -> Judged<Vec<Term>> {
    let is_newline = |node: &Node| Call::of(node).is_some_and(|call| call.form == Form::Newline);
    let literal = |(words, span): (String, Span)| Term::literal(span, Type::String, Value::string(words));
    let mut pieces = Vec::new();
    let mut stretch: Option<(String, Span)> = None;
    for (index, node) in nodes.iter().enumerate() {
        let gap = index > 0 && node.spaced && !is_newline(node) && !is_newline(&nodes[index - 1]);
        if gap || node.word().is_some() {
            let (words, span) = stretch.get_or_insert((String::new(), node.span));
            words.extend(gap.then_some(" ").into_iter().chain(node.word()));
            *span = if node.word().is_some() { span.to(node.span) } else { *span };
        }
        if node.word().is_none() {
            pieces.extend(stretch.take().map(literal));
            pieces.push(computation(cx, node, Reading::String)?);
        }
    }
    pieces.extend(stretch.map(literal));
    Ok(pieces)
}

/// An effect is written `NAME` or `(NAME ARGUMENT...)`.
fn effect_use(node: &Node) -> Option<(&str, &[Node])> {
    match node.items() {
        Some(items) => items.split_first().and_then(|(name, arguments)| Some((name.word()?, arguments))),
        None => Some((node.word()?, &[])),
    }
}
