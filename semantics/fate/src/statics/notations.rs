//! Words, and lists that have no built-in operator.

use super::typed::{Operator, Term};
use super::{Context, Judged, Reading, Type, has_type, text, types, variables};
use crate::dynamics::Value;
use crate::syntax::{Call, Node, Number, Shape, number, spelt_like};
use stepwright_kernel::{Refusal, judgements};

judgements! {
    pub(super) fn notation(cx: &mut Context, node: &Node, reading: Reading) -> Term,
        match &node.shape, at node.span, shown as has_type;

    /// A word that Java reads as an integer of 32 bits is an `int`.
    #[manual("notations#literals", "types#numbers")]
    "notations.int": Shape::Word(word), if let Some(Number::Int(n)) = number(word) => {
        --- Term::literal(node.span, Type::Int, Value::Int(n.into()))
    }

    /// Any other word that Java reads as a number is a `float`.
    #[manual("notations#literals", "types#numbers")]
    "notations.float": Shape::Word(word), if number(word).is_some() => {
        --- Term::literal(node.span, Type::Float, Value::Float(finite(word)?))
    }

    /// Where no string is expected, the bare name of a variable stands for that variable.
    #[manual("notations#value", "computations-basics#variable-reference")]
    "notations.shorthand": Shape::Word(word), if is_shorthand(cx, word, reading) => {
        --- variables::path(cx, word, node.span)?
    }

    /// Any other word is a `string`.
    #[manual("notations#literals", "notations#comments", "types#texts-and-strings")]
    "notations.string": Shape::Word(word) => { --- Term::literal(node.span, Type::String, Value::String(word.clone())) }

    /// Words in parentheses, with a separator after the first parenthesis, are one `string`.
    #[manual("types#texts-and-strings"; observed)]
    "notations.sentence": _, if let Some(words) = node.group().and_then(text::sentence) => {
        --- Term::literal(node.span, Type::String, Value::string(words))
    }

    /// With a computation among the words, they are a `text`.
    #[manual("types#texts-and-strings"; observed)]
    "notations.group": _, if let Some(pieces) = node.group() => { --- text::paragraph(cx, pieces, node.span)? }

    /// An extra computation takes the operands that its declaration lists.
    #[manual("extensions#extensions")]
    "extensions.computation.use": _, if let Some(call) = extension(cx, node).filter(|call| call.0 != Type::Nothing) => {
        --- use_extension(cx, node, call)?
    }

    /// An instruction or a declaration has no value.
    #[manual("index#fate-language", "instructions#instructions")]
    "notations.no_value": _, if Call::of(node).is_some() || extension(cx, node).is_some() => {
        reject "`{}` yields no value, and a computation is needed here", operator(node)
    }

    /// The word after a parenthesis must be an operator.
    #[manual("notations#notations")]
    "notations.unknown": Shape::List(_) => { reject "there is no operator `{}`; {}", operator(node), advice(node) }
}

/// The result, the parameters and the operands of an extra instruction or computation.
type Extension<'n> = (Type, std::rc::Rc<[Type]>, &'n [Node]);

pub(super) fn extension<'n>(cx: &Context, node: &'n Node) -> Option<Extension<'n>> {
    let (name, operands) = node.operator()?;
    let declared = |name: &str| cx.declared.extensions.get(name).cloned();
    let instruction = || declared(name.strip_suffix('!')?).filter(|(result, _)| *result == Type::Nothing);
    let (result, parameters) = declared(name).or_else(instruction)?;
    Some((result, parameters, operands))
}

pub(super) fn use_extension(cx: &mut Context, node: &Node, (result, parameters, operands): Extension) -> Judged<Term> {
    Ok(Term::apply(node.span, result, Operator::Extension, types::arguments(cx, operands, &parameters, node.span)?))
}

fn is_shorthand(cx: &Context, word: &str, reading: Reading) -> bool {
    reading == Reading::Variable || (reading == Reading::Either && cx.names_variable(word))
}

fn finite(word: &str) -> Judged<f64> {
    match number(word) {
        Some(Number::Float(float)) => Ok(float),
        _ => Err(Refusal::Unsupported(format!("the float `{word}` is hexadecimal or not finite"))),
    }
}

fn operator(node: &Node) -> &str {
    node.operator().map_or("", |(name, _)| name)
}

fn advice(node: &Node) -> String {
    match spelt_like(operator(node)) {
        Some(name) => format!("its present name is `{name}`"),
        None => "for a parenthesis in a text, write `(lp)` and `(rp)`".to_owned(),
    }
}
