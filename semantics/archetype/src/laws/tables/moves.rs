//! The laws that move code or names about. No pattern can state them: `laws::moves` applies and checks each.

use crate::laws::moves::Condition::*;
use stepwright_kernel::Law;

macro_rules! moves {
    ($(
        $(#[doc = $doc:literal])+
        #[manual($section:literal)]
        $name:ident = $id:literal: $left:literal <=> $right:literal, if $($condition:ident)&&+;
    )+) => {
        $(pub(in crate::laws) static $name: Law = Law {
            id: $id,
            manual: $section,
            left: $left,
            right: $right,
            doc: &[$($doc),+],
            // These are conditions on whole programs, so they hold of no instance of a pattern.
            conditions: &[$(($condition.text(), |_| None)),+],
            fresh: &[],
            supplies: &[],
        };)+

        pub(in crate::laws) static LAWS: &[&Law] = &[$(&$name),+];
    };
}

moves! {
    /// Locals and arguments can have any names, and so can the contract.
    #[manual("declarations/identifier#top")]
    RENAME_LOCAL = "rename": "var x = a; … x …" <=> "var y = a; … y …", if SameMeaning;

    /// A function can have any name.
    #[manual("declarations/function#return")]
    RENAME_FUNCTION = "rename.function": "function f(…) { … } … f(…) …" <=> "function g(…) { … } … g(…) …",
        if SameMeaning;

    /// A constant can have any name.
    #[manual("declarations/inlined#constant")]
    RENAME_CONSTANT = "rename.constant": "constant x : T = a … x …" <=> "constant y : T = a … y …", if SameMeaning;

    /// A record or an enumeration can have any name.
    #[manual("declarations/compositetypes#record")]
    RENAME_TYPE = "rename.type": "record T { … } … T …" <=> "record U { … } … U …", if SameMeaning;

    /// A field can have any name.
    #[manual("declarations/compositetypes#record")]
    RENAME_FIELD = "rename.field": "record T { f : U } … a.f …" <=> "record T { g : U } … a.g …", if SameMeaning;

    /// A constructor or a state can have any name.
    #[manual("declarations/compositetypes#enum")]
    RENAME_CONSTRUCTOR = "rename.constructor": "enum T = | C … C …" <=> "enum T = | D … D …", if SameMeaning;

    /// A condition with an error of its own can have any label.
    #[manual("declarations/entrypoint#require")]
    RENAME_LABEL = "rename.label": "require { l : p otherwise e }" <=> "require { m : p otherwise e }", if SameMeaning;

    /// A local stands for its value.
    #[manual("instructions/localvariable#const")]
    EXTRACT_LOCAL = "local.extract": "const x = a; … x …" <=> "… a …",
        if NeverAssigned && Undisturbed && Reached && InTurn && Once && SameMeaning;

    /// A constant stands for its value.
    #[manual("declarations/inlined#constant")]
    EXTRACT_CONSTANT = "constant.extract": "constant x : T = a … x …" <=> "… a …", if SameMeaning;

    /// A call stands for what the function returns. Its instructions, and a local for each argument that is not put
    /// in place, come first.
    #[manual("declarations/function#inlining-strategy")]
    EXTRACT_FUNCTION = "function.extract": "function f(x : T) : U { s; return … x … } … f(a) …" <=> "s; … (… a …) …",
        if NeverAssigned && Undisturbed && Reached && InTurn && Once && SameMeaning;

    /// A call of a function without a result stands for its body, after a local for each argument that is not put in
    /// place.
    #[manual("declarations/function#function-as-instruction")]
    EXTRACT_INSTRUCTIONS = "function.extract.instruction": "function f(x : T) { … x … } … f(a)" <=> "… a …",
        if NeverAssigned && Undisturbed && Reached && InTurn && Once && SameMeaning;

    /// A constant, a type, a function or an import that nothing uses can be added or left out.
    #[manual("declarations/inlined#constant")]
    UNUSED = "declaration.unused": "D …" <=> "…", if SameInterface && SameMeaning;

    /// Declarations can come in any order that keeps that of the storage and that of the entries.
    #[manual("declarations/storage#michelson-representation")]
    ORDER = "declaration.order": "… D … E …" <=> "… E … D …", if SameInterface && SameMeaning;

    /// A constant, a type or a function can be declared in an imported file.
    #[manual("declarations/external-contract#composite-types")]
    IMPORT = "declaration.import": "constant x : T = a … x …" <=> r#"import "m.arl" … m::x …"#, if SameMeaning;

    /// Independent instructions can come in either order.
    #[manual("instructions/sequence#top")]
    SWAP = "sequence.swap": "s; t" <=> "t; s", if Disjoint && OneFailure && NoReturn && SameMeaning;

    /// `add_update` is an `update` if the asset is there, and otherwise an `add` of its defaults, as changed.
    #[manual("instructions/asset#A.add_update")]
    ADD_UPDATE = "asset.add-update": "A.add_update(k, c)"
        <=> "if A.contains(k) then A.update(k, c) else A.add({ key = k; … })",
        if QuietKey && Plain && Uncaptured;

    /// Braces can give their fields by position or by name, and can spell out a default.
    #[manual("declarations/compositetypes#default-value")]
    LABELS = "record.labels": "{ a; b }" <=> "{ f = a; g = b }", if SameMeaning;

    /// An expression that reads no variable and nothing of the chain stands for its value.
    #[manual("basics/types#basic-types")]
    COMPUTE = "expression.compute": "a" <=> "v", if SameValue;
}
