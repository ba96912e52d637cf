//! Choices and prompts, which the input answers in order.

use super::input::decode;
use super::machine::{Control, Frame, Machine, NOTHING, Outcome, failed, undefined};
use super::updates::store;
use super::value::Value;
use crate::statics::typed::{Op, Term};
use crate::statics::{Kind, Type};
use crate::syntax::Prompt;
use serde_json::Value as Json;
use std::rc::Rc;
use stepwright_kernel::reductions;

/// An option, with the members that the `for_each` loops around it had reached.
#[derive(Clone)]
pub(super) struct Offer<'p> {
    label: Rc<str>,
    body: &'p Term,
    members: Vec<(usize, Value)>,
}

reductions! {
    pub(super) fn eval<'p>(op: &'p Op; m: &mut Machine<'p>) -> Control<'p>;

    /// `player_choice!` first goes through its choices, to gather the options.
    #[manual("instructions-player_choices#choice-prompt")]
    "choices.choice": Op::Choice(choices) => m.eval(choices, Frame::Choose);

    /// An option that is reached evaluates its text.
    #[manual("instructions-player_choices#choice-option")]
    "choices.option": Op::Option(parts, members) => m.eval(&parts.0, Frame::Label(&parts.1, members));
}

reductions! {
    pub(super) fn resume<'p>(frame: Frame<'p>, value: Value; m: &mut Machine<'p>) -> Control<'p>;

    /// It is offered after those before it, and remembers the member of each `for_each` that made it.
    #[manual("instructions-player_choices#choice-option", "instructions-player_choices#choice-prompt")]
    "choices.option.offer": (Frame::Label(body, locals), Value::String(label)) => offer(m, label, body, locals);

    /// A choice among no options has no meaning.
    #[manual("instructions-player_choices#choice-prompt")]
    "choices.choice.empty": (Frame::Choose, _), if m.offers.is_empty() => undefined(m, "a choice offers no option");

    /// With no answer left, the narrative waits.
    #[manual("instructions-player_choices#player-choices")]
    "choices.choice.waiting": (Frame::Choose, _), if answer(m).is_none() =>
        waiting(m, format!("a choice among {}", options(m)));

    /// The next answer picks an option, by its index from 0 or by its text, and that option's instructions run.
    #[manual("instructions-player_choices#player-choices", "instructions-player_choices#choice-option")]
    "choices.choice.answer": (Frame::Choose, _), if let Some(offer) = picked(m) => take(m, offer);

    /// An answer that picks no option fails.
    #[manual("instructions-player_choices#choice-prompt")]
    "choices.choice.refused": (Frame::Choose, _), if let Some(answer) = answer(m) =>
        failed(m, format!("the answer {answer} is none of {}", options(m)));
}

reductions! {
    pub(super) fn prompt<'p>(prompt: Prompt, operands: &[Value]; m: &mut Machine<'p>) -> Control<'p>;

    /// An integer or a float prompt displays its text, and stores an answer that lies between its bounds.
    #[manual("instructions-player_choices#integer-prompt", "instructions-player_choices#float-prompt")]
    "choices.prompt.number": (Prompt::Integer | Prompt::Float, [target, min, max, text]),
        if let Some(n) = number(m, prompt), if (min..=max).contains(&&n) => accept(display(m, text), target, n);

    /// A string prompt stores an answer whose number of characters lies between its bounds.
    #[manual("instructions-player_choices#string-prompt")]
    "choices.prompt.string": (Prompt::String, [target, min, max, text]), if let Some(line) = line(m, min, max) =>
        accept(display(m, text), target, Value::string(line));

    /// A command prompt takes such an answer too, and stores the list of its words.
    #[manual("instructions-player_choices#command-prompt")]
    "choices.prompt.command": (Prompt::Command, [target, min, max, text]), if let Some(line) = line(m, min, max) =>
        accept(display(m, text), target, words(line));

    /// Any other answer fails.
    #[manual("instructions-player_choices#player-choices")]
    "choices.prompt.refused": (_, [.., text]), if let Some(answer) = answer(m) =>
        failed(display(m, text), format!("the answer {answer} is not of this prompt's type, or not within its bounds"));

    /// With no answer left, the narrative waits.
    #[manual("instructions-player_choices#player-choices")]
    "choices.prompt.waiting": (_, [.., text]) => waiting(display(m, text), "a prompt".to_owned());
}

fn answer<'p>(m: &Machine<'p>) -> Option<&'p Json> {
    m.input.answers.get(m.answered)
}

fn waiting<'p>(m: &Machine, what: String) -> Control<'p> {
    Control::Halt(Outcome::Waiting(format!("no answer is left for {what} ({})", m.place(m.focus.span))))
}

fn offer<'p>(m: &mut Machine<'p>, label: Rc<str>, body: &'p Term, locals: &[usize]) -> Control<'p> {
    let members = locals.iter().filter_map(|local| Some((*local, m.value_of(*local)?))).collect();
    m.offers.push_back(Offer { label, body, members });
    NOTHING
}

fn options(m: &Machine) -> String {
    let numbered = m.offers.iter().enumerate().map(|(index, offer)| format!("{index}: {:?}", offer.label.trim()));
    numbered.collect::<Vec<_>>().join(", ")
}

fn picked<'p>(m: &Machine<'p>) -> Option<Offer<'p>> {
    match answer(m)? {
        Json::String(label) => m.offers.iter().find(|offer| offer.label.trim() == label).cloned(),
        index => m.offers.get(index.as_u64()?.try_into().ok()?).cloned(),
    }
}

fn take<'p>(m: &mut Machine<'p>, offer: Offer<'p>) -> Control<'p> {
    m.answered += 1;
    m.offers.clear();
    offer.members.into_iter().fold(m, |m, (local, member)| m.bind(local, member)).goto(offer.body)
}

fn number(m: &Machine, prompt: Prompt) -> Option<Value> {
    decode(answer(m)?, if prompt == Prompt::Integer { &Type::Int } else { &Type::Float })
}

fn line<'p>(m: &Machine<'p>, min: &Value, max: &Value) -> Option<&'p str> {
    answer(m)?.as_str().filter(|line| (min..=max).contains(&&Value::Int(line.chars().count().into())))
}

fn words(line: &str) -> Value {
    Value::ordered(Kind::List, line.split_whitespace().map(Value::string).collect())
}

fn display<'m, 'p>(m: &'m mut Machine<'p>, text: &Value) -> &'m mut Machine<'p> {
    m.displayed.extend(text.spelling());
    m
}

fn accept<'p>(m: &mut Machine, target: &Value, answer: Value) -> Control<'p> {
    m.answered += 1;
    store(target.clone(), &answer)
}
