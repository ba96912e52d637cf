//! Types as they are written.

use super::Type;
use super::ty::Extra;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form written "w" match name if let Some(w) = name.word();
    form written "(ptr T)" match list if let Some(("ptr", [T])) = list.operator();
    form written "(list T)" match list if let Some(("list", [T])) = list.operator();
    form written "(set T)" match list if let Some(("set", [T])) = list.operator();
    form written "(cons T₁ T₂)" match list if let Some(("cons", [T1, T2])) = list.operator();
    form written "(lambda T₁ T₂)" match list if let Some(("lambda", [T1, T2])) = list.operator();
    form written "(sequence T*)" match list if let Some(("sequence" | "seq", T_seq)) = list.operator();
    form written "(w T*)" match list if let Some((w, T_seq)) = list.operator();

    /// The items of a list, each as a type.
    partial primitive written* "items(T)" = T.items().map(<[_]>::to_vec);

    /// The number of types that an extra type must be given. Any other type takes none.
    primitive count "arity(τ)" = if let Type::Extra(extra) = tau { extra.arity } else { 0 };

    /// An extra type, given these types.
    primitive type "τ₀ given τ*" = match tau0 {
        Type::Extra(extra) => {
            Type::Extra(Rc::new(Extra { arity: 0, arguments: tau_seq.to_vec(), ..Extra::clone(extra) }))
        }
        other => other.clone(),
    };

    /// The list is one type, and not a list of types.
    #[context]
    function condition "T is compound" {
        "(w T*) is compound" if r#"w ∈ {"ptr", "list", "set", "cons", "lambda", "sequence", "seq"}"#;
        "(w T*) is compound ⇔ arity(Γ(type w)) > 0";
    }

    /// A written type is well formed, and stands for this type.
    judgement written_type "Γ ⊢ T is τ", gives "τ", at T.span, noted tau.size()?;

    rules written_types for written_type {
        /// `int`, `float`, `bool`, `string` and `text` are types.
        #[manual("types#types", "types#numbers", "types#booleans", "types#texts-and-strings")]
        "types.primitive": "Γ ⊢ w is τ" if "τ = primitive(w)";

        /// `sequence` alone is the type of a sequence with no parameter.
        #[manual("types#pointers"; observed)]
        "types.sequence.bare": r#"Γ ⊢ "sequence" is (sequence (ε))"#;

        /// Any other name is a type from its declaration on.
        #[manual("types#defining-your-own-types")]
        #[otherwise]
        "types.named" {
            "τ = Γ(type w)" else "no type `{w}` is declared before this point";
            "arity(τ) = 0" else "`{w}` must be given types, as in `({w} int)`";
            ---
            "Γ ⊢ w is τ"
        }

        /// A pointer points to one type.
        #[manual("types#pointers")]
        "types.pointer" {
            "Γ ⊢ T is τ";
            ---
            "Γ ⊢ (ptr T) is (ptr τ)"
        }

        /// A list holds members of any one type.
        #[manual("types#collections")]
        "types.list" {
            "Γ ⊢ T is τ";
            ---
            "Γ ⊢ (list T) is (list τ)"
        }

        /// A set holds members of one comparable type.
        #[manual("types#collections", "types#common-type-groupings")]
        "types.set" {
            "Γ ⊢ T is τ";
            "τ is comparable" else "the members of a set must be comparable, and {tau} is not";
            ---
            "Γ ⊢ (set T) is (set τ)"
        }

        /// A pair has a type for each half.
        #[manual("computations-cons#cons", "types#collections")]
        "types.cons" {
            "Γ ⊢ T₁ is τ₁";
            "Γ ⊢ T₂ is τ₂";
            ---
            "Γ ⊢ (cons T₁ T₂) is (cons τ₁ τ₂)"
        }

        /// The type of a lambda gives its result, then a list of its parameters with no separator at its end.
        #[manual("types#lambda-expressions"; observed)]
        "types.lambda" {
            if "T* = items(T₁)";
            "Γ ⊢ T₀ is τ₀";
            for each "T" { "Γ ⊢ T is τ" }
            "¬(T₁ is padded)" else at T1.span, "no space may stand before the `)` of these parameters";
            ---
            "Γ ⊢ (lambda T₀ T₁) is (lambda τ₀ (τ*))"
        }

        /// The type of a sequence gives its parameters in a list.
        #[manual("types#sequences-and-procedures")]
        "types.sequence" {
            if "T* = items(T₀) ∧ ¬(T₀ is compound)";
            for each "T" { "Γ ⊢ T is τ" }
            ---
            "Γ ⊢ (sequence T₀) is (sequence (τ*))"
        }

        /// The type of a sequence may also give its parameters side by side. With none, a separator still follows
        /// the keyword.
        #[manual("types#sequences-and-procedures"; observed)]
        #[otherwise]
        "types.sequence.flat" {
            if "T₀ = (sequence T*)";
            "T* ≠ ε ∨ T₀ is padded" else "write `sequence`, or `(sequence )` with a space";
            for each "T" { "Γ ⊢ T is τ" }
            ---
            "Γ ⊢ T₀ is (sequence (τ*))"
        }

        /// An extra type is given as many types as its declaration says.
        #[manual("extensions#extensions"; observed)]
        "types.extra" {
            if "τ₀ = Γ(type w) ∧ ℓ = arity(τ₀) ∧ ℓ > 0";
            "|T*| = ℓ" else "`{w}` takes {ell} type(s)";
            for each "T" { "Γ ⊢ T is τ" }
            ---
            "Γ ⊢ (w T*) is τ₀ given τ*"
        }

        /// Nothing else is a type.
        #[manual("types#types")]
        #[otherwise]
        "types.unknown": "Γ ⊢ T is _"
            rejected "expected a type: a name, `(ptr T)`, `(list T)`, `(set T)`, `(cons T T)`, `(lambda T (T...))` or \
                `(sequence T...)`";
    }

    /// A parameter or a field has this name and this type.
    judgement typed_name "Γ ⊢ d introduces x : τ", gives "x τ", at d.span;

    rules typed_names for typed_name {
        /// A parameter or a field is a type and a name.
        #[manual("types#structures", "computations-lambda_functions#definition")]
        "types.typed_name" {
            "d = (T x)" else "expected `(TYPE NAME)`";
            "Γ ⊢ T is τ";
            ---
            "Γ ⊢ d introduces x : τ"
        }
    }
}
