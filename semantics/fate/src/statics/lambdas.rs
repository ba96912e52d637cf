//! Lambdas, their evaluation and their partial application.

use super::typed::Term;
use crate::syntax::Form;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules lambdas for computation {
        /// The body of a lambda is a context of its own: it sees its parameters and the globals, and no other local.
        #[manual("computations-lambda_functions#definition", "computations-lambda_functions#lambda-functions")]
        "lambdas.define" {
            for each "d" { "Γ ⊢ d introduces x : τ" }
            "Γ₁ = Γ, in routine";
            for each "x, τ" in turn { "Γ₁ ⊢ local x : τ ⊣ Γ₂" }
            "Γ₂ ⊢ e : τ₀ reading either";
            ---
            "Γ ⊢ (lambda (d*) e) : (lambda τ₀ (τ*))" builds cx.lambda(x_trees, e_tree)
        }

        /// `eval` gives a lambda all its arguments, and has the type of its result.
        #[manual("computations-lambda_functions#evaluation")]
        "lambdas.eval.type" {
            "Γ ⊢ e₀ is a (lambda τ₀ (τ*))";
            "Γ ⊢ e* are arguments for τ*" given (span);
            ---
            "Γ ⊢ (eval e₀ e*) : τ₀" builds cx.call(Form::Eval, [e0_tree].into_iter().chain(e_trees))
        }

        /// `partial` gives a lambda its first arguments, and is a lambda of the others.
        #[manual("computations-lambda_functions#partial-evaluation")]
        "lambdas.partial.type" {
            "Γ ⊢ e₀ is a (lambda τ₀ (τ*))";
            "τ₁* = ⟨τ for each τ at j if j < |e*|⟩";
            "τ₂* = ⟨τ for each τ at j if j ≥ |e*|⟩";
            "Γ ⊢ e* are arguments for τ₁*" given (span);
            ---
            "Γ ⊢ (partial e₀ e*) : (lambda τ₀ (τ₂*))"
                builds cx.call(Form::Partial, [e0_tree].into_iter().chain(e_trees))
        }

        /// `lambda` takes a list of parameters and a body.
        #[manual("computations-lambda_functions#definition")]
        #[formerly("lambdas.malformed")]
        "lambdas.needs_parameters_and_body": "Γ ⊢ (lambda d*) : _" if "d* ≠ (d₁*) e" rejected "{}", cx.usage(span);

        /// `eval` and `partial` start with a lambda.
        #[manual("computations-lambda_functions#lambda-functions")]
        #[formerly("lambdas.malformed")]
        "lambdas.needs_lambda": "Γ ⊢ (ω) : _" if "ω ∈ {eval, partial}" rejected "{}", cx.usage(span);
    }

    /// The computation is a lambda, with this result and these parameters.
    #[auxiliary]
    judgement function "Γ ⊢ e is a (lambda τ₀ (τ*))", gives "τ₀ τ*", yields e: Term, at e.span;

    rules functions for function {
        /// Only a lambda can be given arguments.
        #[manual("computations-lambda_functions#evaluation", "types#lambda-expressions")]
        "lambdas.operand" {
            "Γ ⊢ e : (lambda τ₀ (τ*))" else "expected a lambda, found {found}";
            ---
            "Γ ⊢ e is a (lambda τ₀ (τ*))" builds e_tree
        }
    }
}
