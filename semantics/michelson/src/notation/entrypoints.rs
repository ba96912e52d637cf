//! Entrypoints: the labelled branches of a parameter's type.

use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// The name in the type's field annotation.
    partial primitive text "field(t)" = t.label().map(|name| name.to_owned().into());

    /// The entrypoint that a branch is. A name of more than 31 characters makes none.
    #[inline]
    function text "label(t)" {
        "label(t) = w" if "w = field(t)", "|w| ≤ 31";
    }

    /// The type of the branch with this label, in a nest of `or` that is written t and denotes τ.
    function type "branch(w, t, τ)" {
        "branch(w, t, τ) = τ" if "label(t) = w";
        "branch(w, or t₁ _, or τ₁ _) = τ" if "τ = branch(w, t₁, τ₁)";
        "branch(w, or _ t₂, or _ τ₂) = τ" if "τ = branch(w, t₂, τ₂)";
    }

    /// What an entrypoint takes, if the parameter is written t and denotes τ. Unless a branch is labelled "default",
    /// that entrypoint takes the whole parameter.
    function type "takes(w, t, τ)" as entrypoint {
        "takes(w, t, τ) = τ′" if "τ′ = branch(w, t, τ)";
        r#"takes("default", _, τ) = τ"#;
    }

    /// A user's account has only the default entrypoint, which takes `unit` or any ticket.
    function condition "y is an account that takes τ" {
        r#"y is an account that takes τ ⇔ y is implicit ∧ entrypoint(y) = "default" ∧ τ ∈ {unit, ticket _}"#;
    }
}
