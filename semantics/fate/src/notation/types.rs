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
    /// A declared structure, with the types of its fields. Two are the same if their fields have the same names and
    /// types.
    form type "(structure w (τ*))" match Type::Structure(it) if let (w, tau_seq) = (&it.name, &it.types);
    /// A declared subtype of a primitive type.
    form type "(alias w τ)" = Type::Subtype(w, tau);
    /// A type that only the interpreter knows.
    form type "(extra w)" match Type::Extra(it) if let w = &it.name;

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

    /// A value of the first type is one of the second, as it stands.
    function condition "τ₁ <: τ₂" as is_subtype {
        "τ <: τ";
        "(alias _ τ₁) <: τ₂ ⇔ τ₁ <: τ₂";
        "(K τ₁) <: (K τ₂) ⇔ τ₁ <: τ₂";
        "(cons τ₁ τ₂) <: (cons τ₃ τ₄) ⇔ τ₁ <: τ₃ ∧ τ₂ <: τ₄";
    }

    /// A value of the first type can be given where one of the second is expected.
    #[inline]
    function condition "τ₁ fits τ₂" {
        "(set τ₁) fits (list τ₂) ⇔ τ₁ <: τ₂";
        "τ₁ fits τ₂ ⇔ τ₁ <: τ₂";
    }

    /// The first type, with as few aliases taken off it as will let the second fit.
    function type "τ₁ ⊔ τ₂" {
        "τ₁ ⊔ τ₂ = τ₁" if "τ₂ fits τ₁";
        "(alias _ τ₁) ⊔ τ₂ = τ₁ ⊔ τ₂";
        "(K τ₁) ⊔ (K τ₂) = (K τ)" if "τ = τ₁ ⊔ τ₂", "τ₂ <: τ";
    }

    /// The type of the first, widened so that all the others fit.
    function type "⨆(τ*)" {
        "⨆(τ) = τ";
        "⨆(τ*, τ) = ⨆(τ*) ⊔ τ";
    }

    /// The type is one of numbers.
    #[inline]
    function condition "τ is numeric" { "τ is numeric ⇔ base(τ) ∈ {int, float}" }

    /// The type is an extra one that is declared with `true`.
    primitive condition "τ is declared comparable" = matches!(tau, Type::Extra(it) if it.is_comparable);

    /// Values of the type have an order, so a set can hold them.
    #[inline]
    function condition "τ is comparable" as is_comparable {
        "τ is comparable" if "τ is declared comparable";
        "τ is comparable ⇔ base(τ) ∈ {int, float, bool, string, (ptr _), (lambda _ (_*)), (sequence (_*))}";
    }
}
