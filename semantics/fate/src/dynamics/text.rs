//! Making and displaying texts.

use super::machine::{
    Control::{self, Return},
    Machine, NOTHING, undefined,
};
use super::value::Value;
use crate::statics::typed::Text::{self, *};
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn apply<'p>(operator: Text, operands: &[Value]; m: &mut Machine<'p>) -> Control<'p>;

    /// A text spells its strings, numbers and Booleans one after another.
    #[manual("computations#text", "types#texts-and-strings")]
    "text.paragraph": (Paragraph, pieces), if let Some(text) = spell(pieces, "") => Return(text);

    /// The manual gives no spelling to any other value.
    #[manual("computations#text")]
    "text.paragraph.unspellable": (Paragraph, _) =>
        undefined(m, "a text can spell only strings, numbers and Booleans; does an instruction lack its `!`?");

    /// `join_text` puts its text between each two members.
    #[manual("computations-text#join")]
    "text.join": (Join, [Value::Collection(_, texts), Value::String(between)]),
        if let Some(text) = spell(texts.iter(), between) =>
        Return(text);

    /// An effect is for the interpreter, and leaves the words of its text as they are.
    #[manual("computations-text#add-text-effect", "text_effects#text-effects")]
    "text.effect": (Effect, [.., text]) => Return(text.clone());

    /// A text among instructions is displayed.
    #[manual("instructions#instructions")]
    "instructions.display": (Display, [Value::String(text)]) => { m.displayed.push_back(text.clone()); NOTHING };
}

fn spell<'v>(pieces: impl IntoIterator<Item = &'v Value>, between: &str) -> Option<Value> {
    Some(Value::string(pieces.into_iter().map(Value::spelling).collect::<Option<Vec<_>>>()?.join(between)))
}
