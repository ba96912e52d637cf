//! What is declared at the top level of a file: types, sequences, text effects and events.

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
        let mut named: Vec<_> = x_seq.iter().filter_map(Node::word).map(str::to_owned).zip(tau_seq).collect();
        named.sort_by(|one, other| one.0.cmp(&other.0));
        let (fields, types) = named.into_iter().unzip();
        Type::Structure(Rc::new(Structure { name: w.to_owned(), fields, types }))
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
            "x is the name w";
            "Γ ⊢ x names the type τ renamed w";
            ---
            "Γ ⊢ (declare_alias_type T x) at top level"
        }

        /// The fields of a structure have different names.
        #[manual("types#structures")]
        "structures.declare" {
            "x₀ is the name w";
            for each "d" { "Γ ⊢ d introduces x : τ" }
            for each "x" { "x is the name _" }
            "x* differ" else "two fields of `{w}` have one name";
            "Γ ⊢ x₀ names the type (structure w (x* : τ*))";
            ---
            "Γ ⊢ (declare_structure_type x₀ d*) at top level"
        }

        /// The whole program can use a sequence, before its definition or after. A later one of its name replaces it.
        #[manual("sequences#sequences-and-procedures"; observed)]
        "sequences.define" {
            "x₀ is the name w";
            for each "d" { "Γ ⊢ d introduces x : τ" }
            "declare sequence x₀ : (sequence (τ*))";
            "postpone (define sequence w (x* : τ*) s*)";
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

        /// An input event is declared with the types of its parameters.
        #[manual("instructions-player_choices#choice-prompt"; observed)]
        "choices.event.declare" {
            "x is the name w";
            for each "T" { "Γ ⊢ T is τ" }
            "event w ∉ Γ ∨ Γ(event w) = (sequence (τ*))" else "the event `{w}` already has other parameters";
            "declare event x : (sequence (τ*))";
            ---
            "Γ ⊢ (declare_event x T*) at top level"
        }

        /// Only the start of a file gives its version.
        #[manual("files#file-management")]
        "files.version.again": "Γ ⊢ (fate_version _*) at top level"
            rejected "the version is given once, at the start of the file";

        /// An alias has a type and a name, and the other declarations start with a name.
        #[manual("notations#disambiguation-and-variadic-operators")]
        #[formerly("files.malformed")]
        "files.needs_name": "Γ ⊢ (declare_alias_type d*) at top level" if "|d*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω) at top level"
            if "ω ∈ {declare_structure_type, declare_text_effect, declare_event, declare_extra_instruction}"
            rejected "{}", cx.usage(span);

        /// A definition has a name and a list of parameters. That of a computation then has one value.
        #[manual("sequences#sequences-and-procedures")]
        #[formerly("files.malformed")]
        "sequences.needs_parameters": "Γ ⊢ (ω d*) at top level"
            if "ω ∈ {define_sequence, define_instruction}", "d* ≠ x (d₁*) s*" rejected "{}", cx.usage(span)
            or "Γ ⊢ (define_computation d*) at top level" if "d* ≠ x (d₁*) e" rejected "{}", cx.usage(span);
    }

    /// The word is declared as a name for the type.
    #[auxiliary]
    judgement new_type "Γ ⊢ x names the type τ", at x.span;

    /// The word is not the name of a primitive type.
    #[inline]
    function condition "w names no primitive type" { "w names no primitive type ⇔ ¬(primitive(w) = _)" }

    rules new_types for new_type {
        /// A name is given to one type, though it may be given to it again.
        #[manual("types#defining-your-own-types", "files#file-management"; observed)]
        "types.fresh" {
            "x = w";
            "w names no primitive type ∧ (type w ∉ Γ ∨ Γ(type w) = τ)" else "`{w}` is already another type";
            "declare type x : τ";
            ---
            "Γ ⊢ x names the type τ"
        }
    }
}
