//! What is declared at the top level of a file: types, sequences, text effects and extensions.

use super::{Structure, Type};
use crate::syntax::Node;
use std::collections::HashSet;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// Something at the top level of a file is well formed. What it declares holds from there on.
    judgement declaration "Γ ⊢ d at top level", at d.span;

    /// A new structure, with the names and the types of its fields.
    form type "(structure w (x* : τ*))" make {
        let fields = x_seq.iter().filter_map(Node::word).map(str::to_owned).collect();
        Type::Structure(Rc::new(Structure { name: w.to_owned(), fields, types: tau_seq }))
    };

    /// No two of the words are the same.
    primitive condition "x* differ" = x_seq.iter().map(Node::word).collect::<HashSet<_>>().len() == x_seq.len();

    /// The type that a new name for a type stands for.
    #[inline]
    function type "τ renamed w" {
        "τ renamed w = (alias w τ)" if "base(τ) ∈ {int, float, bool, string, text}";
        "τ renamed _ = τ";
    }

    rules declarations for declaration {
        /// An alias of a primitive type is a subtype of it. Any other alias is the same type.
        #[manual("types#aliasing")]
        "types.alias" {
            "Γ ⊢ T is τ";
            "Γ ⊢ x is the new type w";
            "declare type x : τ renamed w";
            ---
            "Γ ⊢ (declare_alias_type T x) at top level"
        }

        /// A structure is a new type, whose fields have different names.
        #[manual("types#structures")]
        "structures.declare" {
            "Γ ⊢ x₀ is the new type w";
            for each "d" { "Γ ⊢ d introduces x : τ" }
            for each "x" { "x is the name _" }
            "x* differ" else "two fields of `{w}` have one name";
            "declare type x₀ : (structure w (x* : τ*))";
            ---
            "Γ ⊢ (declare_structure_type x₀ d*) at top level"
        }

        /// A sequence has a name of its own, which the whole program can use, before the definition or after.
        #[manual("sequences#sequences-and-procedures")]
        "sequences.define" {
            "x₀ is the name w";
            "sequence w ∉ Γ" else "the sequence `{w}` is already defined";
            for each "d" { "Γ ⊢ d introduces x : τ" }
            "declare sequence x₀ : (sequence (τ*))";
            "postpone (define_sequence w (x* : τ*) s*)";
            ---
            "Γ ⊢ (define_sequence x₀ (d*) s*) at top level"
        }

        /// No two text effects have the same name, whatever their parameters.
        #[manual("text_effects#text-effects", "text_effects#text-effect")]
        "text.effect.declare" {
            "x is the name w";
            "effect w ∉ Γ" else "the text effect `{w}` is already declared";
            for each "T" { "Γ ⊢ T is τ" }
            "declare effect x : (lambda text (τ*))";
            ---
            "Γ ⊢ (declare_text_effect x T*) at top level"
        }

        /// An extra type is a new type, of which the program knows nothing.
        #[manual("extensions#extensions")]
        "extensions.type" {
            "Γ ⊢ x is the new type w";
            "declare type x : (extra w)";
            ---
            "Γ ⊢ (declare_extra_type x) at top level"
        }

        /// An extra instruction is declared with the types of its parameters.
        #[manual("extensions#extensions")]
        "extensions.instruction" {
            "Γ ⊢ x is a new extension";
            for each "T" { "Γ ⊢ T is τ" }
            "declare extension x : (sequence (τ*))";
            ---
            "Γ ⊢ (declare_extra_instruction x T*) at top level"
        }

        /// An extra computation is declared with the types of its result and its parameters.
        #[manual("extensions#extensions")]
        "extensions.computation" {
            "Γ ⊢ T₀ is τ₀";
            "Γ ⊢ x is a new extension";
            for each "T" { "Γ ⊢ T is τ" }
            "declare extension x : (lambda τ₀ (τ*))";
            ---
            "Γ ⊢ (declare_extra_computation T₀ x T*) at top level"
        }

        /// Only the start of a file gives its version.
        #[manual("files#file-management")]
        "files.version.again": "Γ ⊢ (fate_version _*) at top level"
            rejected "the version is given once, at the start of the file";

        /// A path is one word or more. Any other declaration has a name, after the type of an alias or of a result. A
        /// sequence then has a list of parameters, and an alias or an extra type has nothing more.
        #[manual("notations#disambiguation-and-variadic-operators")]
        "files.malformed": "Γ ⊢ (ω d*) at top level" if "ω ∈ {require, include}", "d* = ε ∨ for some d: d ≠ w"
            rejected "{}", cx.usage(span)
            or "Γ ⊢ (declare_alias_type d*) at top level" if "|d*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (define_sequence d*) at top level" if "d* ≠ x (d₁*) s*" rejected "{}", cx.usage(span)
            or "Γ ⊢ (declare_extra_type d*) at top level" if "|d*| ≠ 1" rejected "{}", cx.usage(span)
            or "Γ ⊢ (declare_extra_computation d*) at top level" if "|d*| < 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω d*) at top level"
            if "ω ∈ {declare_structure_type, declare_text_effect, declare_extra_instruction}", "d* = ε"
            rejected "{}", cx.usage(span);
    }

    /// The word can be declared as a type.
    #[auxiliary]
    judgement new_type "Γ ⊢ x is the new type w", gives "w", at x.span;

    /// The word is not the name of a primitive type.
    #[inline]
    function condition "w names no primitive type" { "w names no primitive type ⇔ ¬(primitive(w) = _)" }

    rules new_types for new_type {
        /// A type is declared once.
        #[manual("types#defining-your-own-types", "files#file-management")]
        "types.fresh" {
            "x is the name w";
            "type w ∉ Γ ∧ w names no primitive type" else "there is already a type `{w}`";
            ---
            "Γ ⊢ x is the new type w"
        }
    }

    /// The word can be declared as an extension.
    #[auxiliary]
    judgement new_extension "Γ ⊢ x is a new extension", at x.span;

    rules new_extensions for new_extension {
        /// An extra instruction or computation is declared once.
        #[manual("extensions#extensions", "files#file-management")]
        "extensions.fresh" {
            "x is the name w";
            "extension w ∉ Γ" else "the extension `{w}` is already declared";
            ---
            "Γ ⊢ x is a new extension"
        }
    }
}
