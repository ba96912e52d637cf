//! Chapter 9: what a name is bound to.

use super::context::{Context, Meaning};
use super::library;
use super::typed::Type;
use crate::syntax::tree::Name;
use stepwright_kernel::judgements;

judgements! {
    pub(super) fn meaning(cx: &mut Context, name: &Name) -> Meaning,
        match &*name.node, at name.span, shown as Meaning::to_string;

    /// A variable in scope comes first, even where only a function of that name would make sense.
    #[manual("9_IdentifierBinding#91-in-an-expression", "1_LexicalStructure#11-case")]
    "binding.variable": word, if let Some(&local) = cx.locals.get(word) => {
        --- Meaning::Variable(cx.note_variable(name, local))
    }

    /// Otherwise a name is that of a function or a constant, built in or declared.
    #[manual("9_IdentifierBinding#91-in-an-expression", "2_Expressions#222-constants")]
    "binding.global": word, if let Some(global) = cx.globals.get(word).cloned() => { --- global }

    /// A function cannot see the variables of the top level.
    #[manual("8_TopLevelCode#81-scope")]
    "toplevel.hidden": word, if cx.top_level.contains(word) => {
        reject "`{name}` is a variable of the top level, which a function cannot see: pass it as an argument"
    }

    /// A name must be bound to something.
    #[manual("9_IdentifierBinding#91-in-an-expression", "3_Variables#35-scope")]
    "binding.unbound": word => {
        library::is_not_in_doubt(word)?;
        reject "no variable, constant or function named `{name}` is in scope"
    }
}

judgements! {
    pub(super) fn datatype(cx: &mut Context, name: &Name) -> Type,
        match &*name.node, at name.span, shown as Type::to_string;

    /// A type is named by one of the built-in types, whatever else has that name. `Real` is `Rational`.
    #[manual("9_IdentifierBinding#92-in-a-type-specifier", "3_Variables#32-as-clause")]
    "binding.datatype": word => {
        require let Some(datatype) = library::datatype(word),
            else "`{name}` is not a type: the types are Int, Rational, Complex, Char, String and Bool";
        ---
        datatype
    }
}

judgements! {
    pub(super) fn unclaimed(cx: &mut Context, name: &Name) -> (), match &*name.node, at name.span;

    /// No two functions or constants share a name, whether they are built in or declared.
    #[manual("6_Functions#61-declaration-syntax", "7_Constants#7-constants")]
    "binding.unique": word => {
        require !cx.globals.contains_key(word), else "`{name}` is also the name of {}", cx.globals[word];
        ---
        ()
    }
}
