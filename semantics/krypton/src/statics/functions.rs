//! Chapter 6: declaring a function, calling it and returning from it.

use super::typed::{self, Call, Expr, Slot};
use crate::syntax::tree::{Block, Function, Name};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The declaration of a function.
    sort function "F": copy &'a Function, separator " ";
    form function "Func f(p*) As T₀? { s* }" | "Func f(p*) { s* }"
        match Function { name: f, parameters: p_seq, returns: T0_opt, body: Block { node: s_seq, .. } };

    /// A parameter.
    sort parameter "p": &'a (Name, Name);
    form parameter "x As T" match (x, T);

    /// The head of the function is well formed, and the function is declared.
    judgement signature "F is declared", at F.name.span;

    rules signatures for signature {
        /// A function has a name of its own, a type for each parameter, and perhaps a return type.
        #[manual("6_Functions#61-declaration-syntax", "6_Functions#63-the-return-type")]
        "functions.declare" {
            "f is unclaimed";
            for each "p" { "p = x As T"; "T names τ" }
            if given "T₀" { "T₀ names τ₀" }
            "declare Func f(τ*) As τ₀?";
            ---
            "Func f(p*) As T₀? { s* } is declared"
        }
    }

    /// The body of the function is well formed. Γ is the context at the end of the top level.
    judgement definition "Γ ⊢ F", yields F: typed::Function, at F.name.span.to(F.body.span);

    rules definitions for definition {
        /// The body of a function is a new scope, in which the only variables at first are the parameters.
        #[manual("6_Functions#65-scope", "8_TopLevelCode#81-scope")]
        "functions.body" {
            "declared(f) = Func(τ*) As τ₀?";
            "Γ₁ = Γ inside Func As τ₀?";
            for each "p, τ" in turn { "Γ₁ ⊢ p of type τ ⊣ Γ₂" }
            "Γ₂ ⊢ { s* }";
            ---
            "Γ ⊢ Func f(p*) As T₀? { s* }" builds typed::Function { parameters: p_trees, body: block_tree }
        }
    }

    /// The parameter, whose type this is, is added to the scope.
    #[auxiliary]
    judgement parameter "Γ ⊢ p of type τ ⊣ Γ′", gives "Γ′", yields p: Slot, at p.0.span;

    rules parameters for parameter {
        /// A parameter is a variable, and can be assigned.
        #[manual("6_Functions#62-parameters")]
        "functions.parameter" {
            "Γ ⊢ new Var x As τ ⊣ Γ′";
            ---
            "Γ ⊢ x As T of type τ ⊣ Γ′" builds x_tree
        }
    }

    /// The call is well formed, and gives a value of this type if its function has a return type.
    judgement call "Γ ⊢ f(e*) returns τ?", gives "τ?", yields call: Call;

    rules call_types for call {
        /// What is called must be bound to a function, and be given one argument for each parameter.
        #[manual("2_Expressions#24-function-call-expressions", "9_IdentifierBinding#91-in-an-expression")]
        "functions.call.type" {
            "Γ ⊢ f is bound to δ";
            "δ = Func(τ*) As τ₀?" else at f.span, "`{f}` is {delta}, so it cannot be called";
            "|e*| = |τ*|" else "`{f}` takes {}, but is given {}", arguments(tau_seq.len()), e_seq.len();
            for each "e, τ" { "Γ ⊢ e is passed as τ" }
            ---
            "Γ ⊢ f(e*) returns τ₀?"
                builds Call { name: f.node.clone(), callee: delta.callee(), arguments: e_trees, returns: tau0_opt }
        }
    }

    /// The expression can be the argument for a parameter of this type.
    judgement argument "Γ ⊢ e is passed as τ", yields e: Expr, at e.span;

    rules argument_types for argument {
        /// An argument must convert to the type of its parameter.
        #[manual("6_Functions#62-parameters", "Errors#x3-semantical-errors")]
        "functions.argument.type" {
            "Γ ⊢ e : τ′";
            "e : τ′ converts to τ" else code "502",
                "the parameter is of type {tau}, but this argument is of type {tau_p}";
            ---
            "Γ ⊢ e is passed as τ" builds e_tree
        }
    }

    /// A `Return` with this value, or with none, can end this body.
    judgement returned "Γ ⊢ Return e? suits π", yields e_opt: Option<Expr>;

    rules return_types for returned {
        /// In a function with a return type, the optional value `e?` of a `Return` must be given, as some `e`, and
        /// must convert to that type.
        #[manual("6_Functions#64-the-return-statement", "5_Statements#54-return-statements",
                 "Errors#x3-semantical-errors")]
        "functions.return.value.type" {
            "e? = e" else "this function returns {tau}, so `Return` needs a value";
            "Γ ⊢ e : τ′";
            "e : τ′ converts to τ" else at e.bare_span(), code "503",
                "this function returns {tau}, but this value is of type {tau_p}";
            ---
            "Γ ⊢ Return e? suits Func As τ" builds Some(e_tree)
        }

        /// In a function without a return type, `Return` has no value.
        #[manual("6_Functions#64-the-return-statement", "5_Statements#54-return-statements")]
        "functions.return.nothing.type" {
            "e? = ε" else "this function has no return type, so `Return` takes no value";
            ---
            "Γ ⊢ Return e? suits Func" builds None
        }

        /// At the top level, `Return` has no value.
        #[manual("8_TopLevelCode#82-return")]
        "toplevel.return.type" {
            "e? = ε" else "a `Return` outside a function takes no value";
            ---
            "Γ ⊢ Return e? suits the top level" builds None
        }
    }
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}
