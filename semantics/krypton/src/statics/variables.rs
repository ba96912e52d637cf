//! Chapter 3: declaring and assigning variables, and their scopes.

use super::typed::{self, Block, Slot, StatementKind, Term};
use crate::syntax::tree::{Assignment, Declaration};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The declaration of a variable. With a `;` it is a statement, and without one it can start a `For`.
    sort declaration "d": &'a Declaration;
    form declaration "β x As T = e" match Declaration { binder: beta, name: x, annotation: Some(T), value: Some(e) };
    form declaration "β x = e" match Declaration { binder: beta, name: x, annotation: None, value: Some(e) };
    form declaration "β x As T" match Declaration { binder: beta, name: x, annotation: Some(T), value: None };
    form declaration "β x" match Declaration { binder: beta, name: x, annotation: None, value: None };

    /// The declaration is well formed, and Γ′ has its variable.
    judgement declaration "Γ ⊢ d ⊣ Γ′", gives "Γ′", yields d: StatementKind;

    rules declarations for declaration {
        /// With an `As` clause, the initial value must convert to the type that it names.
        #[manual("3_Variables#32-as-clause", "3_Variables#33-assigned-value", "Errors#x3-semantical-errors")]
        "variables.declare.annotated" {
            "T names τ";
            "Γ ⊢ e : τ′";
            "e : τ′ converts to τ" else at e.bare_span(), code "501",
                "`{x}` is declared as {tau}, but this value is of type {tau_p}";
            "Γ ⊢ new β x As τ ⊣ Γ′";
            ---
            "Γ ⊢ β x As T = e ⊣ Γ′" builds StatementKind::Declare(x_tree, e_tree)
        }

        /// Without an `As` clause, the variable takes the type of its initial value, which must have one.
        #[manual("3_Variables#32-as-clause", "4_Datatypes#44-type-inference")]
        "variables.declare.inferred" {
            "Γ ⊢ e : τ";
            "τ ≠ untyped" else at e.span,
                "`Default` has no type to give `{x}`: add an `As` clause, or write `Default(T)`";
            "Γ ⊢ new β x As τ ⊣ Γ′";
            ---
            "Γ ⊢ β x = e ⊣ Γ′" builds StatementKind::Declare(x_tree, e_tree)
        }

        /// A `Var` with no initial value starts from the default value of its type.
        #[manual("3_Variables#33-assigned-value", "4_Datatypes#42-default-values")]
        "variables.declare.default" {
            "T names τ";
            "Γ ⊢ new Var x As τ ⊣ Γ′";
            ---
            "Γ ⊢ Var x As T ⊣ Γ′" unfolds defaulted(x_tree, tau)
        }

        /// A `Let` must be given its value where it is declared.
        #[manual("3_Variables#33-assigned-value", "3_Variables#34-var-vs-let", "Errors#x2-syntax-errors")]
        "variables.declare.valueless":
            "Γ ⊢ Let x As T ⊣ Γ′" rejected code "204", "`{x}` is declared with `Let`, so it needs a value here"
            or "Γ ⊢ Let x ⊣ Γ′" rejected code "204", "`{x}` is declared with `Let`, so it needs a value here";
    }

    /// One declared variable. No two are the same, even if they have one name.
    sort variable "z": copy Slot, shown &cx.variables[it].name;

    /// A declaration as it is run.
    sort initialisation "D": StatementKind;
    #[placed]
    form initialisation "Var z = Default(τ)"
        match StatementKind::Declare(z, typed::Expr { term: Term::Default, datatype: tau, .. }),
        make StatementKind::Declare(z, Term::Default.typed(tau, span));

    /// A declaration without a value is one with the default value.
    #[context]
    function initialisation "Var z As τ" as defaulted { "Var z As τ ≜ Var z = Default(τ)" }

    /// A variable is added to the scope.
    #[auxiliary]
    judgement new_variable "Γ ⊢ new β x As τ ⊣ Γ′", gives "Γ′", yields x: Slot, at x.span;

    rules new_variables for new_variable {
        /// A new variable may not have the name of one that is in scope: there is no shadowing.
        #[manual("3_Variables#31-identifier", "3_Variables#35-scope", "1_LexicalStructure#14-identifiers",
                 "1_LexicalStructure#15-reserved-keywords")]
        "variables.fresh" {
            "x ∉ Γ" else "a variable named `{x}` is already in scope";
            ---
            "Γ ⊢ new β x As τ ⊣ Γ, β x As τ" builds x_tree
        }
    }

    /// No variable of this name is in scope.
    #[context]
    function condition "x ∉ Γ" { "x ∉ Γ ⇔ ¬(Γ(x) = _)" }

    /// An assignment. With a `;` it is a statement, and without one it is a part of a `For`.
    sort assignment "α": Assignment;
    form assignment "x = e" = Assignment { name: x, value: e };

    /// The assignment is well formed.
    judgement assignment "Γ ⊢ α", yields alpha: typed::Statement, at alpha.name.span.to(alpha.value.span);

    rules assignments for assignment {
        /// The new value of a variable must convert to the variable's type.
        #[manual("3_Variables#34-var-vs-let", "5_Statements#53-variable-assignment-statements")]
        "variables.assign.type" {
            "Γ ⊢ x can be assigned τ";
            "Γ ⊢ e : τ′";
            "e : τ′ converts to τ" else at e.bare_span(), code "501",
                "`{x}` is of type {tau}, but this value is of type {tau_p}";
            ---
            "Γ ⊢ x = e" builds StatementKind::Assign(x_tree, e_tree).at(span)
        }
    }

    /// The name can be assigned a value of this type.
    judgement assignable "Γ ⊢ x can be assigned τ", gives "τ", yields x: Slot, at x.span;

    rules mutability for assignable {
        /// Only a variable can be assigned, and only if it was declared neither with `Let` nor by a `For` whose body
        /// this is.
        #[manual("3_Variables#34-var-vs-let", "5_Statements#58-for-statements", "7_Constants#7-constants",
                 "Errors#x3-semantical-errors")]
        "variables.mutable" {
            "Γ ⊢ x is bound to δ";
            "δ = β As τ" else "`{x}` is {delta}, so it cannot be assigned";
            "β = Var" else code "601", "`{x}` is declared with `Let`, so it cannot be assigned again";
            "¬(a loop of Γ owns x)" else "`{x}` is declared by a `For`, so only its `With` part can assign it";
            ---
            "Γ ⊢ x can be assigned τ" builds delta.slot()
        }
    }

    /// The block is well formed. What it declares ends with it.
    judgement block "Γ ⊢ { s* }", yields block: Block;

    rules scopes for block {
        /// A block is a scope. It sees the variables of the scopes around it; its own are seen from their declaration
        /// to its end.
        #[manual("3_Variables#35-scope")]
        "variables.scope" {
            for each "s" in turn { "Γ ⊢ s ⊣ Γ′" }
            ---
            "Γ ⊢ { s* }" builds s_trees.into()
        }
    }
}
