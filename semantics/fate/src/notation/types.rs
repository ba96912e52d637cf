//! Types, and how they relate.

use crate::statics::Type;
use stepwright_kernel::notation::semantics;

semantics! {
    in common;

    /// A type.
    sort type "τ": Type, separator " ", shown it;
    form type "int" = Type::Int;
    form type "float" = Type::Float;
    form type "bool" = Type::Bool;
    form type "string" = Type::String;
    form type "text" = Type::Text;
    form type "(ptr τ)" = Type::Pointer(tau);
    form type "(K τ)" = Type::Collection(K, tau);
    form type "(cons τ₁ τ₂)" match Type::Cons(halves) if let [tau1, tau2] = &**halves, make Type::cons(tau1, tau2);
    form type "(lambda τ (τ*))" = Type::Lambda(tau, tau_seq);
    form type "(sequence (τ*))" = Type::Sequence(tau_seq);
    /// A declared structure, with the types of its fields. Two are the same if they have one name.
    form type "(structure w (τ*))" match Type::Structure(it) if let (w, tau_seq) = (&it.name, &it.types);
    /// A declared subtype of a primitive type.
    form type "(alias w τ)" = Type::Subtype(w, tau);
    /// A type that only the interpreter knows.
    form type "(extra w)" = Type::Extra(w);

    /// The types that need no declaration.
    function type "primitive(w)" as primitive_named {
        r#"primitive("int") = int"#;
        r#"primitive("float") = float"#;
        r#"primitive("bool") = bool"#;
        r#"primitive("string") = string"#;
        r#"primitive("text") = text"#;
    }

    /// The type under any aliases.
    function type "base(τ)" as base {
        "base((alias _ τ)) = base(τ)";
        "base(τ) = τ";
    }

    /// The nearest other type that a value of this one can be used as.
    #[inline]
    function type "parent(τ)" {
        "parent((alias _ τ)) = τ";
        "parent(string) = text";
    }

    /// A value of the first type can be used as one of the second.
    function condition "τ₁ <: τ₂" as fits {
        "τ <: τ";
        "τ₁ <: τ₂ ⇔ parent(τ₁) <: τ₂";
    }

    /// The nearest type that both can be used as.
    function type "τ₁ ⊔ τ₂" {
        "τ₁ ⊔ τ₂ = τ₁" if "τ₂ <: τ₁";
        "τ₁ ⊔ τ₂ = parent(τ₁) ⊔ τ₂";
    }

    /// The nearest type that all can be used as.
    function type "⨆(τ*)" {
        "⨆(τ) = τ";
        "⨆(τ*, τ) = ⨆(τ*) ⊔ τ";
    }

    /// The type is one of numbers.
    #[inline]
    function condition "τ is numeric" { "τ is numeric ⇔ base(τ) ∈ {int, float}" }

    /// Values of the type have an order, so a set can hold them.
    #[inline]
    function condition "τ is comparable" as is_comparable {
        "τ is comparable ⇔ base(τ) ∈ {int, float, bool, string, (ptr _), (lambda _ (_*)), (sequence (_*))}";
    }
}
