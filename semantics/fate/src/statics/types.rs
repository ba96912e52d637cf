//! Types as they are written, where a value fits, and casts.

use super::context::Parameters;
use super::ty::spell;
use super::typed::{Data, Operator, Term};
use super::{Context, Judged, Kind, Reading, Type, computation, each, has_type};
use crate::syntax::{Call, Form, Node};
use std::rc::Rc;
use stepwright_kernel::{Span, judgements};

judgements! {
    fn well_formed(cx: &mut Context, node: &Node) -> Type,
        match (node.word(), node.operator()), at node.span, shown as |ty| format!("is {ty}");

    /// `int`, `float`, `bool`, `string` and `text` are types.
    #[manual("types#types", "types#numbers", "types#booleans", "types#texts-and-strings")]
    "types.primitive": (Some(name), _), if let Some(ty) = Type::primitive(name) => { --- ty }

    /// Any other name is a type from its declaration on.
    #[manual("types#defining-your-own-types")]
    "types.named": (Some(name), _) => {
        require let Some(ty) = cx.declared.types.get(name), else "no type `{name}` is declared before this point";
        --- ty.clone()
    }

    /// A pointer points to one type.
    #[manual("types#pointers")]
    "types.pointer": (_, Some(("ptr", [target]))) => { --- Type::pointer(written(cx, target)?) }

    /// A list holds members of any one type.
    #[manual("types#collections")]
    "types.list": (_, Some(("list", [element]))) => { --- Type::list(written(cx, element)?) }

    /// A set holds members of one comparable type.
    #[manual("types#collections", "types#common-type-groupings")]
    "types.set": (_, Some(("set", [element]))) => {
        let element = written(cx, element)?;
        require element.is_comparable(), else "the members of a set must be comparable, and {element} is not";
        --- Type::Collection(Kind::Set, Rc::new(element))
    }

    /// A pair has a type for each half.
    #[manual("computations-cons#cons", "types#collections")]
    "types.cons": (_, Some(("cons", [first, second]))) => { --- Type::cons(written(cx, first)?, written(cx, second)?) }

    /// The type of a lambda gives its result, then its parameters.
    #[manual("types#lambda-expressions")]
    "types.lambda": (_, Some(("lambda", [result, parameters]))), if let Some(parameters) = parameters.items() => {
        --- Type::Lambda(Rc::new(written(cx, result)?), written_all(cx, parameters)?)
    }

    /// The type of a sequence gives its parameters.
    #[manual("types#sequences-and-procedures")]
    "types.sequence": (_, Some(("sequence", [parameters]))), if let Some(parameters) = parameters.items() => {
        --- Type::Sequence(written_all(cx, parameters)?)
    }

    /// Nothing else is a type.
    #[manual("types#types")]
    "types.unknown": _ => {
        reject "expected a type: a name, `(ptr T)`, `(list T)`, `(set T)`, `(cons T T)`, `(lambda T (T...))` or \
            `(sequence (T...))`"
    }
}

judgements! {
    fn typed_name(cx: &mut Context, node: &Node) -> (Node, Type), match node, at node.span;

    /// A parameter or a field is a type and a name.
    #[manual("types#structures", "computations-lambda_functions#definition")]
    "types.typed_name": _ => {
        require let Some([ty, name]) = node.items(), else "expected `(TYPE NAME)`";
        --- (name.clone(), written(cx, ty)?)
    }
}

judgements! {
    pub(super) fn expect(cx: &mut Context, node: &Node, wanted: &Type) -> Term,
        match node, at node.span, shown as has_type;

    /// An operand has the type that its place asks for, or a subtype of it. Every `string` is a `text`.
    #[manual("types#types", "types#aliasing", "types#texts-and-strings", "notations#value")]
    "types.fit": _ => {
        let term = computation(cx, node, Reading::of(wanted))?;
        require term.ty.fits(wanted), else "expected {wanted}, found {}", term.ty;
        --- term
    }
}

judgements! {
    pub(super) fn arguments(cx: &mut Context, nodes: &[Node], parameters: &[Type], call: Span) -> Vec<Term>,
        match nodes, at call;

    /// A call has one argument for each parameter, of its type.
    #[manual("computations-lambda_functions#evaluation", "instructions#visit-sequence")]
    "types.arguments": _ => {
        require nodes.len() == parameters.len(),
            else "expected {} argument(s), of types ({}), found {}", parameters.len(), spell(parameters), nodes.len();
        --- nodes.iter().zip(parameters).map(|(node, ty)| expect(cx, node, ty)).collect::<Judged<_>>()?
    }
}

judgements! {
    pub(super) fn conversion(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// Numbers and strings are cast to each other, and so are Booleans and strings. A bare word is a string here.
    #[manual("computations#cast", "computations-basics#cast")]
    "types.cast.type": (Form::Cast, [target, value]) => {
        let target = written(cx, target)?;
        let value = computation(cx, value, Reading::String)?;
        require value.ty.casts_to(&target), else "there is no cast from {} to {target}", value.ty;
        --- call.applies(Operator::Data(Data::Cast), [value], target)
    }

    /// `default` has the type that it names.
    #[manual("types#collections"; observed)]
    "types.default.type": (Form::Default, [ty]) => {
        --- call.applies(Operator::Data(Data::Default), [], written(cx, ty)?)
    }

    /// `cast` takes a type and a value, and `default` a type.
    #[manual("computations#cast")]
    "types.malformed": _ => { reject "{}", call.usage() }
}

pub(super) fn written(cx: &mut Context, node: &Node) -> Judged<Type> {
    let ty = well_formed(cx, node)?;
    ty.size()?;
    Ok(ty)
}

pub(super) fn written_all(cx: &mut Context, nodes: &[Node]) -> Judged<Rc<[Type]>> {
    Ok(each(nodes, |node| written(cx, node))?.into())
}

pub(super) fn signature(cx: &mut Context, nodes: &[Node]) -> Judged<Parameters> {
    each(nodes, |node| typed_name(cx, node))
}

pub(super) fn expect_all(cx: &mut Context, nodes: &[Node], wanted: &Type) -> Judged<Vec<Term>> {
    each(nodes, |node| expect(cx, node, wanted))
}
