//! Types as they are written, where a value fits, and casts.

use super::ty::spell;
use super::typed::Term;
use crate::syntax::{Form, Node, Operator};
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form written "w" match name if let Some(w) = name.word();
    form written "(ptr T)" match list if let Some(("ptr", [T])) = list.operator();
    form written "(list T)" match list if let Some(("list", [T])) = list.operator();
    form written "(set T)" match list if let Some(("set", [T])) = list.operator();
    form written "(cons T₁ T₂)" match list if let Some(("cons", [T1, T2])) = list.operator();
    form written "(lambda T (T*))"
        match list if let Some(("lambda", [T, parameters])) = list.operator() && let Some(T_seq) = parameters.items();
    form written "(sequence (T*))"
        match list if let Some(("sequence", [parameters])) = list.operator() && let Some(T_seq) = parameters.items();

    /// A written type is well formed, and stands for this type.
    judgement written_type "Γ ⊢ T is τ", gives "τ", at T.span, noted tau.size()?;

    rules written_types for written_type {
        /// `int`, `float`, `bool`, `string` and `text` are types.
        #[manual("types#types", "types#numbers", "types#booleans", "types#texts-and-strings")]
        "types.primitive": "Γ ⊢ w is τ" if "τ = primitive(w)";

        /// Any other name is a type from its declaration on.
        #[manual("types#defining-your-own-types")]
        #[otherwise]
        "types.named" {
            "τ = Γ(type w)" else "no type `{w}` is declared before this point";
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

        /// The type of a lambda gives its result, then its parameters.
        #[manual("types#lambda-expressions")]
        "types.lambda" {
            "Γ ⊢ T₀ is τ₀";
            for each "T" { "Γ ⊢ T is τ" }
            ---
            "Γ ⊢ (lambda T₀ (T*)) is (lambda τ₀ (τ*))"
        }

        /// The type of a sequence gives its parameters.
        #[manual("types#sequences-and-procedures")]
        "types.sequence" {
            for each "T" { "Γ ⊢ T is τ" }
            ---
            "Γ ⊢ (sequence (T*)) is (sequence (τ*))"
        }

        /// Nothing else is a type.
        #[manual("types#types")]
        #[otherwise]
        "types.unknown": "Γ ⊢ T is _"
            rejected "expected a type: a name, `(ptr T)`, `(list T)`, `(set T)`, `(cons T T)`, `(lambda T (T...))` or \
                `(sequence (T...))`";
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

    rules fitting for check {
        /// An operand has the type that its place asks for, or a subtype of it. Every `string` is a `text`.
        #[manual("types#types", "types#aliasing", "types#texts-and-strings", "notations#value")]
        "types.fit" {
            "Γ ⊢ e : τ′ reading words(τ)";
            "τ′ <: τ" else "expected {tau}, found {tau_p}";
            ---
            "Γ ⊢ e : τ" builds e_tree
        }
    }

    /// The computations can be passed for parameters of these types.
    #[auxiliary]
    judgement arguments "Γ ⊢ e* are arguments for τ*", takes call: Span, yields e_seq: Vec<Term>, at call;

    rules passing for arguments {
        /// A call has one argument for each parameter, of its type.
        #[manual("computations-lambda_functions#evaluation", "instructions#visit-sequence")]
        "types.arguments" {
            "|e*| = |τ*|"
                else "expected {} argument(s), of types ({}), found {}", tau_seq.len(), spell(tau_seq), e_seq.len();
            for each "e, τ" { "Γ ⊢ e : τ" }
            ---
            "Γ ⊢ e* are arguments for τ*" builds e_trees
        }
    }

    /// There is a cast from the first type to the second.
    #[inline]
    function condition "τ₁ casts to τ₂" {
        "τ₁ casts to τ₂" if "τ₁ ∈ {int, float, string}", "τ₂ ∈ {int, float, string}";
        "τ₁ casts to τ₂" if "τ₁ ∈ {bool, string}", "τ₂ ∈ {bool, string}";
    }

    form node "(default T)" match list @ Node { built_in: Some(Operator::Plain(Form::Default)), .. }
        if let Some((_, [T])) = list.operator();

    rules conversions for computation {
        /// Numbers and strings are cast to each other, and so are Booleans and strings. A bare word is a string here.
        #[manual("computations#cast", "computations-basics#cast")]
        "types.cast.type" {
            "Γ ⊢ T is τ";
            "Γ ⊢ e : τ′ reading strings";
            "base(τ′) casts to base(τ)" else "there is no cast from {tau_p} to {tau}";
            ---
            "Γ ⊢ (cast T e) : τ" builds cx.call(Form::Cast, [e_tree])
        }

        /// `default` has the type that it names.
        #[manual("types#collections"; observed)]
        "types.default.type" {
            "Γ ⊢ T is τ";
            ---
            "Γ ⊢ (default T) : τ" builds cx.call(Form::Default, [])
        }

        /// `cast` takes a type and a value, and `default` a type.
        #[manual("computations#cast")]
        "types.malformed": "Γ ⊢ (cast d*) : _" if "|d*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (default d*) : _" if "|d*| ≠ 1" rejected "{}", cx.usage(span);
    }
}
