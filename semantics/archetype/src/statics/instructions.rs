//! Sequences, calls that stand as instructions, failures, and the names of edition 1.2.

use super::typed::{Flow, Guard, Term};
use crate::syntax::tree::{Expr, ExprKind, Literal, Path};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// Two instructions or more, with `;` between them. `begin` and `end` may be left out.
    form phrase "begin s* end" match Expr { kind: ExprKind::Sequence(s_seq), .. };
    /// It is written `()`.
    #[alias]
    form phrase "nothing" match Expr { kind: ExprKind::Literal(Literal::Nothing), .. };

    rules sequences for instruction {
        /// Each instruction of a sequence sees what those before it declare. `begin … end` groups, but is no scope.
        #[manual("instructions/sequence#top")]
        "sequence.type" {
            for each "s" in turn { "Γ ⊢ s ⊣ Γ′" }
            ---
            "Γ ⊢ begin s* end ⊣ Γ′" builds cx.sequence(s_trees)
        }

        /// `()` does nothing.
        #[manual("instructions/sequence#top")]
        "sequence.nothing": "Γ ⊢ nothing ⊣ Γ" builds cx.nothing();

        /// A call that stands as an instruction is of a declared function, or of a built-in instruction.
        #[manual("declarations/function#function-as-instruction")]
        "sequence.call" {
            if "Γ(p) = function";
            "Γ ⊢ function p(e*)";
            ---
            "Γ ⊢ p<_*>(e*) ⊣ Γ" builds call_tree
        } or {
            if "p = x";
            "Γ ⊢ x is now y";
            "Γ ⊢ instruction y<T*>(e*)" given (p);
            ---
            "Γ ⊢ p<T*>(e*) ⊣ Γ" builds call_tree
        } or {
            "Γ ⊢ instruction p<T*>(e*)" given (p);
            ---
            "Γ ⊢ p<T*>(e*) ⊣ Γ" builds call_tree
        }
    }

    /// A built-in instruction is well formed.
    judgement built_in_instruction "Γ ⊢ instruction p<T*>(e*)", takes written: &'a Path, yields call: Term;

    rules divergent for built_in_instruction {
        /// `fail` takes a value of any packable type.
        #[manual("instructions/divergent#fail")]
        "divergent.fail.type" {
            "Γ ⊢ e is an error";
            ---
            "Γ ⊢ instruction fail<_*>(e)" builds e_tree
        }

        /// `fail_some` takes an option of a packable type.
        #[manual("instructions/divergent#fail_some")]
        "divergent.fail-some.type" {
            "Γ ⊢ e : τ₀";
            "τ₀ = option<τ>" else "`fail_some` takes an option, not `{tau0}`";
            "τ can be packed" given (e_tree.span);
            ---
            "Γ ⊢ instruction fail_some<_*>(e)" builds cx.term(Flow::FailSome(tau.clone()), [e_tree])
        }

        /// `do_require` and `do_fail_if` take a condition and an error.
        #[manual("instructions/divergent#do_require", "instructions/divergent#do_fail_if")]
        "divergent.guard.type" {
            "Γ ⊢ c : bool";
            "Γ ⊢ e is an error";
            ---
            "Γ ⊢ instruction do_require<_*>(c, e)" builds cx.term(Flow::Guard(Guard::DoRequire, e_tree), [c_tree])
        } or {
            "Γ ⊢ c : bool";
            "Γ ⊢ e is an error";
            ---
            "Γ ⊢ instruction do_fail_if<_*>(c, e)" builds cx.term(Flow::Guard(Guard::DoFailIf, e_tree), [c_tree])
        }
    }

    #[last]
    rules other_calls for built_in_instruction {
        /// A call is no instruction if it names neither a declared function nor a built-in instruction.
        #[manual("declarations/function#function-as-instruction")]
        #[otherwise]
        "sequence.call.unknown": "Γ ⊢ instruction _<_*>(_*)"
            rejected "there is no instruction `{written}` with these arguments";
    }

    rules errors for failure {
        /// An error is a value of any packable type.
        #[manual("instructions/divergent#fail")]
        "divergent.error" {
            "Γ ⊢ e : τ";
            "τ can be packed" given (e_tree.span);
            ---
            "Γ ⊢ e is an error" builds cx.term(Flow::Fail(tau.clone()), [e_tree])
        }
    }

    /// The error that is written is well formed. If none is, these words are the error.
    #[auxiliary]
    judgement error_or_default "Γ ⊢ b? is an error, by default w*", yields b_opt: Term;

    /// A failure with one string, or with a pair of them.
    #[context]
    function term "fail with w*" as fail_with {
        "fail with w ≜ fail<string>(w)";
        "fail with w₁, w₂ ≜ fail<∏(string, string)>(v)" if "v = (w₁, w₂)";
    }

    rules errors_by_default for error_or_default {
        /// A section or a `?=` fails with its own error if it has one, and otherwise with the usual one for its kind.
        #[manual("declarations/entrypoint#sections", "instructions/localvariable#explicit-error")]
        "divergent.error.default" {
            "Γ ⊢ b is an error";
            ---
            "Γ ⊢ b is an error, by default _*" builds b_tree
        } or "Γ ⊢ ε is an error, by default w*" unfolds fail_with(w_seq);
    }

    rules writes for writing {
        /// A view changes no storage and makes no operation.
        #[manual("declarations/view#top")]
        "view.read-only" {
            "¬(in view ∈ Γ)" else "a view cannot change the storage or make an operation";
            "the code writes";
            ---
            "Γ ⊢ the code may write"
        }
    }

    /// What a name of edition 1.2 has become.
    function text "the successor of x" {
        r#"the successor of dorequire = "do_require""#;
        r#"the successor of dofailif = "do_fail_if""#;
        r#"the successor of addupdate = "add_update""#;
        r#"the successor of removeif = "remove_if""#;
        r#"the successor of removeall = "remove_all""#;
    }

    /// The text between back quotes, as a message has it.
    primitive text "quoted(w)" = format!("`{w}`");

    rules current_names for current_name {
        /// Five instructions had other names in edition 1.2. Any other name is the same in both editions.
        #[manual("core/instructions#older-names")]
        "edition.current-name" {
            if "w = the successor of x";
            "Γ ⊢ x is older than quoted(w)";
            "y = name w" given (x.span);
            ---
            "Γ ⊢ x is now y"
        } or "Γ ⊢ x is now x";
    }

    rules older_names for older_name {
        /// The older name of an instruction is accepted in edition 1.2 alone.
        #[manual("core/instructions#older-names")]
        "edition.older-name" {
            "older edition ∈ Γ" else "`{x}` is written so in edition 1.2; in this one, use {w}";
            ---
            "Γ ⊢ x is older than w"
        }
    }

    #[last]
    rules no_instruction for instruction {
        /// An expression is not an instruction.
        #[manual("instructions/sequence#top")]
        #[otherwise]
        "control.expression": "Γ ⊢ e ⊣ _" rejected "this is an expression, where an instruction is needed";
    }
}
