//! Chapter 9: what a name is bound to.

use crate::syntax::tree::Name;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// In an expression, the name has this binding.
    judgement meaning "Γ ⊢ x is bound to δ", gives "δ", at x.span, noted cx.note_name(x, delta);

    rules meanings for meaning {
        /// A variable in scope comes first, even where only a function of that name would make sense.
        #[manual("9_IdentifierBinding#91-in-an-expression", "1_LexicalStructure#11-case")]
        "binding.variable": "Γ ⊢ x is bound to δ" if "δ = Γ(x)";

        /// Otherwise a name is that of a function or a constant, built in or declared.
        #[manual("9_IdentifierBinding#91-in-an-expression", "2_Expressions#222-constants")]
        "binding.global": "Γ ⊢ x is bound to δ" if "δ = global(x)";

        /// A function cannot see the variables of the top level.
        #[manual("8_TopLevelCode#81-scope")]
        "toplevel.hidden": "Γ ⊢ x is bound to δ" if "x is hidden in Γ"
            rejected "`{x}` is a variable of the top level, which a function cannot see: pass it as an argument";

        /// A name must be bound to something. The specification leaves `Input` and `RandomRational` in doubt.
        #[manual("9_IdentifierBinding#91-in-an-expression", "3_Variables#35-scope")]
        #[otherwise]
        "binding.unbound": "Γ ⊢ x is bound to unspecified(x)" if "x ∈ {Input, RandomRational}"
            or "Γ ⊢ x is bound to δ" rejected "no variable, constant or function named `{x}` is in scope";
    }

    /// The function or the constant of this name, if there is one.
    #[context]
    function binding "global(x)" {
        "global(x) = declared(x)";
        "global(x) = library(x)";
    }

    /// No function or constant has the name yet.
    judgement unclaimed "x is unclaimed", at x.span;

    rules claims for unclaimed {
        /// No two functions or constants share a name, whether they are built in or declared.
        #[manual("6_Functions#61-declaration-syntax", "7_Constants#7-constants")]
        "binding.unique" {
            if "δ = global(x)";
            ---
            "x is unclaimed" rejected "`{x}` is also the name of {delta}"
        } or "x is unclaimed";
    }

    /// The name of a type, as it is written.
    sort type_name "T": &'a Name, shown it;
    form type_name "#word" match T if &*T.node == word;

    /// After `As` or in `Default(T)`, the name stands for this type.
    judgement datatype "T names τ", gives "τ", at T.span;

    rules datatypes for datatype {
        /// A type is named by one of the built-in types, whatever else has that name. `Real` is `Rational`.
        #[manual("9_IdentifierBinding#92-in-a-type-specifier", "3_Variables#32-as-clause")]
        "binding.datatype" {
            "τ = type(T)" else "`{T}` is not a type: the types are Int, Rational, Complex, Char, String and Bool";
            ---
            "T names τ"
        }
    }
}
