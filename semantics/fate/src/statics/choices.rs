//! Choices and prompts.

use super::context::Setting;
use super::typed::{Op, Operator, Term};
use super::variables::level;
use super::{Context, Type, addresses, has_type, text, types};
use crate::syntax::{Call, Form, Prompt};
use std::slice::from_ref;
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn choice(cx: &mut Context, call: Call) -> Term,
        match (call.form, call.operands), at call.node.span, shown as has_type;

    /// `player_choice!` takes choices.
    #[manual("instructions-player_choices#choice-prompt")]
    "choices.choice.type": (Form::Choice, choices @ [_, ..]) => {
        let among = Setting { offering: Some(cx.script.variables.len()), ..cx.setting };
        --- call.does(Op::Choice(Box::new(cx.in_setting(among, |cx| level(cx, choices, call.node.span))?)))
    }

    /// An option stands among choices. It takes a text, and instructions that are a level.
    #[manual("instructions-player_choices#choice-option")]
    "choices.option.type": (Form::Option, [label, body @ ..]) => {
        require let Some(first) = cx.setting.offering, else "an option stands only in a `player_choice!`";
        let label = text::paragraph(cx, from_ref(label), label.span)?;
        let body = cx.in_setting(Setting { offering: None, ..cx.setting }, |cx| level(cx, body, call.node.span))?;
        let members = cx.locals.iter().map(|(_, local)| *local).filter(|local| *local >= first).collect();
        --- call.does(Op::Option(Box::new((label, body)), members))
    }

    /// A prompt takes a reference that can hold its answer, two bounds and a text.
    #[manual("instructions-player_choices#integer-prompt", "instructions-player_choices#command-prompt")]
    "choices.prompt.type": (Form::Prompt(prompt), [target, _, _, message @ ..]) => {
        let (answer, bound) = asks_for(prompt);
        let (target, ty) = addresses::reference(cx, target)?;
        require answer.fits(&ty), else at target.span, "`{}` stores {answer}, and this is {ty}", call.name;
        let bounds = types::expect_all(cx, &call.operands[1..3], &bound)?;
        let operands = [target].into_iter().chain(bounds).chain([text::paragraph(cx, message, call.node.span)?]);
        --- call.applies(Operator::Prompt(prompt), operands, Type::Nothing)
    }

    /// Each of these forms has the parts that the manual lists.
    #[manual("instructions-player_choices#player-choices")]
    "choices.malformed": _ => { reject "{}", call.usage() }
}

/// The types of the answer and of its bounds.
fn asks_for(prompt: Prompt) -> (Type, Type) {
    match prompt {
        Prompt::Integer => (Type::Int, Type::Int),
        Prompt::Float => (Type::Float, Type::Float),
        Prompt::String => (Type::String, Type::Int),
        Prompt::Command => (Type::list(Type::String), Type::Int),
    }
}
