//! Sequences, and the instructions that enter and leave them.

use super::context::Parameters;
use super::typed::{Flow, Op, Operator, Term};
use super::{Context, Reading, Type, computation, has_type, instructions, types, variables};
use crate::dynamics::Value;
use crate::syntax::{Call, Form, Node};
use stepwright_kernel::{Span, judgements};

judgements! {
    pub(super) fn sequence(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `sequence` is the sequence of that name, as a value.
    #[manual("computations#sequence-procedure", "computations-basics#sequence-procedure")]
    "sequences.value": (Form::Sequence, [name]), if let Some(word) = name.word() => { --- named(cx, word, name.span)? }

    /// `visit!` and `jump_to!` take a sequence, by its name or as a value, and its arguments.
    #[manual("instructions#visit-sequence", "instructions#jump-to-sequence")]
    "sequences.call.type": (form @ (Form::Visit | Form::Jump), [callee, arguments @ ..]) => {
        let callee = match callee.word() {
            Some(word) if cx.sequences.contains_key(word) || !cx.names_variable(word) => named(cx, word, callee.span)?,
            _ => computation(cx, callee, Reading::Variable)?,
        };
        require let Type::Sequence(parameters) = &callee.ty,
            else at callee.span, "expected a sequence, found {}", callee.ty;
        let arguments = types::arguments(cx, arguments, parameters, call.node.span)?;
        let flow = if form == Form::Visit { Flow::Visit } else { Flow::Jump };
        --- call.applies(Operator::Flow(flow), [callee].into_iter().chain(arguments), Type::Nothing)
    }

    /// `done!` can stand wherever an instruction can.
    #[manual("instructions#done")]
    "sequences.done.type": (Form::Done, []) => { --- call.applies(Operator::Flow(Flow::Done), [], Type::Nothing) }

    /// Each of these forms has the parts that the manual lists.
    #[manual("sequences#sequences-and-procedures")]
    "sequences.malformed": _ => { reject "{}", call.usage() }
}

judgements! {
    fn named(cx: &mut Context, name: &str, span: Span) -> Term, match name, at span, shown as has_type;

    /// A sequence that is used is defined somewhere in the program.
    #[manual("sequences#sequences-and-procedures")]
    "sequences.name": _ => {
        require let Some((routine, parameters)) = cx.sequences.get(name), else "no sequence `{name}` is defined";
        --- Term { span, ty: Type::Sequence(parameters.clone()), op: Op::Literal(Value::routine(*routine)) }
    }
}

judgements! {
    pub(super) fn body(cx: &mut Context, routine: usize, parameters: &Parameters, nodes: &[Node], span: Span) -> (),
        match nodes, at span;

    /// The body of a sequence is a context of its own: it sees its parameters and the globals, and no other local.
    #[manual("variables#variables", "sequences#sequences-and-procedures")]
    "sequences.body": _ => {
        let (names, body) = cx.in_context(|cx| {
            Ok((variables::parameters(cx, parameters)?, instructions::block(cx, nodes, span)?))
        })?;
        --- cx.define(routine, names, body)
    }
}
