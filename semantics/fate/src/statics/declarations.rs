//! What is declared at the top level of a file: types, sequences, text effects and extensions.

use super::context::Part;
use super::types::{signature, written, written_all};
use super::{Context, Structure, Type};
use crate::syntax::{Call, Form, Node};
use std::collections::HashSet;
use std::rc::Rc;
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn declaration(cx: &mut Context, call: Call) -> (), match (call.form, call.operands), at call.node.span;

    /// An alias of a primitive type is a subtype of it. Any other alias is the same type.
    #[manual("types#aliasing")]
    "types.alias": (Form::DeclareAlias, [ty, name]) => {
        let ty = written(cx, ty)?;
        let name = type_name(cx, name)?;
        let alias = if ty.is_primitive() { Type::Subtype(name.into(), Rc::new(ty)) } else { ty };
        --- drop(cx.declared.types.insert(name.to_owned(), alias))
    }

    /// A structure is a new type, whose fields have different names.
    #[manual("types#structures")]
    "structures.declare": (Form::DeclareStructure, [name, fields @ ..]) => {
        let name = type_name(cx, name)?.to_owned();
        let (names, types) = signature(cx, fields)?.into_iter().unzip::<_, _, Vec<_>, _>();
        let fields = names.iter().map(|name| identifier(cx, name).map(str::to_owned)).collect::<Result<Vec<_>, _>>()?;
        require fields.iter().collect::<HashSet<_>>().len() == fields.len(),
            else "two fields of `{name}` have one name";
        --- drop(cx.declared.types.insert(name.clone(), Type::Structure(Rc::new(Structure { name, fields, types }))))
    }

    /// A sequence has a name of its own, which the whole program can use, before the definition or after.
    #[manual("sequences#sequences-and-procedures")]
    "sequences.define": (Form::DefineSequence, [name, parameters, body @ ..]),
        if let Some(parameters) = parameters.items() => {
        let name = identifier(cx, name)?;
        require !cx.sequences.contains_key(name), else "the sequence `{name}` is already defined";
        let parameters = signature(cx, parameters)?;
        let routine = cx.reserve(name);
        cx.sequences.insert(name.to_owned(), (routine, parameters.iter().map(|(_, ty)| ty.clone()).collect()));
        --- cx.defer(Part::Sequence { routine, parameters, body: body.to_vec(), span: call.node.span })
    }

    /// No two text effects have the same name, whatever their parameters.
    #[manual("text_effects#text-effects", "text_effects#text-effect")]
    "text.effect.declare": (Form::DeclareEffect, [name, parameters @ ..]) => {
        let name = identifier(cx, name)?;
        require !cx.declared.effects.contains_key(name), else "the text effect `{name}` is already declared";
        let parameters = written_all(cx, parameters)?;
        --- drop(cx.declared.effects.insert(name.to_owned(), parameters))
    }

    /// An extra type is a new type, of which the program knows nothing.
    #[manual("extensions#extensions")]
    "extensions.type": (Form::ExtraType, [name]) => {
        let name = type_name(cx, name)?;
        --- drop(cx.declared.types.insert(name.to_owned(), Type::Extra(name.into())))
    }

    /// An extra instruction is declared with the types of its parameters.
    #[manual("extensions#extensions")]
    "extensions.instruction": (Form::ExtraInstruction, [name, parameters @ ..]) => {
        --- extension(cx, name, Type::Nothing, parameters)?
    }

    /// An extra computation is declared with the types of its result and its parameters.
    #[manual("extensions#extensions")]
    "extensions.computation": (Form::ExtraComputation, [result, name, parameters @ ..]) => {
        let result = written(cx, result)?;
        --- extension(cx, name, result, parameters)?
    }

    /// Only the start of a file gives its version.
    #[manual("files#file-management")]
    "files.version.again": (Form::Version, _) => { reject "the version is given once, at the start of the file" }

    /// A declaration has the parts that the manual lists.
    #[manual("notations#disambiguation-and-variadic-operators")]
    "files.malformed": _ => { reject "{}", call.usage() }
}

judgements! {
    pub(super) fn identifier<'n>(cx: &mut Context, node: &'n Node) -> &'n str, match node, at node.span;

    /// A name is a word without a space, a parenthesis, `;` or `.`.
    #[manual("notations#identifier")]
    "notations.identifier": _ => {
        require let Some(name) = node.identifier(), else "a name is one word, without `;`, `.` or parentheses";
        --- name
    }
}

judgements! {
    fn type_name<'n>(cx: &mut Context, node: &'n Node) -> &'n str, match node, at node.span;

    /// A type is declared once.
    #[manual("types#defining-your-own-types", "files#file-management")]
    "types.fresh": _ => {
        let name = identifier(cx, node)?;
        require Type::primitive(name).is_none() && !cx.declared.types.contains_key(name),
            else "there is already a type `{name}`";
        --- name
    }
}

judgements! {
    fn extension(cx: &mut Context, name: &Node, result: Type, parameters: &[Node]) -> (), match name, at name.span;

    /// An extra instruction or computation is declared once.
    #[manual("extensions#extensions", "files#file-management")]
    "extensions.fresh": _ => {
        let name = identifier(cx, name)?;
        require !cx.declared.extensions.contains_key(name), else "the extension `{name}` is already declared";
        let parameters = written_all(cx, parameters)?;
        --- drop(cx.declared.extensions.insert(name.to_owned(), (result, parameters)))
    }
}
