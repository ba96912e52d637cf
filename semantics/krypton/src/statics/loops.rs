//! Chapter 5: `While`, `For`, `Leave` and `Continue`.

use super::typed::{Statement, StatementKind as Typed};
use crate::syntax::tree::{Block, Counter, For, StatementKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form statement "While e { s* }" match StatementKind::While(e, Block { node: s_seq, .. });
    form statement "For ι While e? With α? { s* }" | "For ι While e? { s* }" | "For ι With α? { s* }" | "For ι { s* }"
        match StatementKind::For(parts)
        if let For { counter: iota, condition: e_opt, step: alpha_opt, body: Block { node: s_seq, .. } } = &**parts;
    form statement "κ n?;" | "κ;" match StatementKind::Jump(kappa, n_opt);

    /// How a `For` comes by its iteration variable: it declares one, assigns one, or takes one as it is.
    sort start "ι": &'a Counter;
    form start "d" match Counter::Declared(d);
    form start "α" match Counter::Assigned(alpha);
    form start "x" match Counter::Kept(x);

    rules loop_types for statement {
        /// A `While` has a condition, and a body that is one loop deeper.
        #[manual("5_Statements#57-while-statements")]
        "statements.while.type" {
            "Γ ⊢ e is a condition";
            "Γ, loop ⊢ { s* }";
            ---
            "Γ ⊢ While e { s* } ⊣ Γ" builds Typed::Loop(e_tree, None, block_tree).at(span)
        }

        /// A `For` has a `While` part, a `With` part or both, each about its iteration variable. The condition is
        /// `True`, or compares that variable by `<`, `<=`, `>=` or `>`. A variable that the `For` declares ends with
        /// it.
        #[manual("5_Statements#58-for-statements", "Errors#x2-syntax-errors")]
        "statements.for.form" {
            "x = variable(ι)";
            "e? ≠ ε ∨ α? ≠ ε" else at x.span, code "304", "a `For` needs a `While` part or a `With` part";
            "e′ = condition(e?)";
            "e′ bounds x" else at e_p.span, code "303",
                "the condition of this `For` must be `True`, or compare `{x}` by `<`, `<=`, `>=` or `>`";
            "α′ = step(x, α?)";
            "α′ assigns x" else at alpha_p.name.span,
                "the `With` part of this `For` must assign `{x}`, not `{}`", alpha_p.name;
            "Γ ⊢ For ι While e′ With α′ { s* } over x";
            ---
            "Γ ⊢ For ι While e? With α? { s* } ⊣ Γ" builds whole_tree
        }

        /// `Leave n` and `Continue n` need at least `n` loops around them in the same function. Without a number, `n`
        /// is 1.
        #[manual("5_Statements#59-leave-statements", "5_Statements#510-continue-statements", "Errors#x2-syntax-errors")]
        "statements.jump.type" {
            "m = loops(Γ)";
            "m > 0" else code "302", "`{kappa:?}` is not inside a loop";
            "n′ = depth(n?)";
            "n′ ≥ 1" else code "302", "`{kappa:?}` counts loops from 1";
            "n′ ≤ m" else code "302", "this `{kappa:?}` counts more loops than the {m} around it";
            ---
            "Γ ⊢ κ n?; ⊣ Γ" builds Typed::Jump(kappa, n_p.clone()).at(span)
        }
    }

    /// The iteration variable of a `For`.
    function name "variable(ι)" {
        "variable(Var x As T = e) = x";
        "variable(Var x = e) = x";
        "variable(x = e) = x";
        "variable(x) = x";
    }

    /// The iteration variable, if the `For` declares it.
    function name? "own(ι)" {
        "own(Var x As T = e) = x";
        "own(Var x = e) = x";
        "own(x = e) = ε";
        "own(x) = ε";
    }

    /// The `While` part of a `For`. A missing one means `True`.
    #[context]
    function expression "condition(e?)" {
        "condition(e) = e";
        "condition(ε) ≜ True";
    }

    /// The `With` part of a `For` over this variable. A missing one adds 1.
    #[context]
    function assignment "step(x, α?)" {
        "step(x, α) = α";
        "step(x, ε) ≜ x = x + 1";
    }

    /// The condition has one of the forms that a `For` over this variable allows.
    function condition "e bounds x" {
        "True bounds x";
        "(x op e) bounds x" if "op ∈ {<, <=, >=, >}";
        "(e op x) bounds x" if "op ∈ {<, <=, >=, >}";
    }

    /// The assignment is to this variable.
    function condition "α assigns x" { "(x = e) assigns x" }

    /// The number of loops that a `Leave` or a `Continue` counts.
    function integer "depth(n?)" {
        "depth(n) = n";
        "depth(ε) ≜ 1";
    }

    /// A `For` with all its parts, and with this iteration variable, is well typed.
    #[auxiliary]
    judgement whole_for "Γ ⊢ For ι While e With α { s* } over x", yields whole: Statement;

    rules whole_fors for whole_for {
        /// The iteration variable is a `Var` of type `Int`, `Rational` or `Complex`. The body is one loop deeper, and
        /// may only read a variable that the `For` declares.
        #[manual("5_Statements#58-for-statements")]
        "statements.for.type" {
            "Γ ⊢ For ι ⊣ Γ′";
            "Γ′ ⊢ x can be assigned τ";
            "τ ∈ {Int, Rational, Complex}" else at x.span,
                "an iteration variable must be Int, Rational or Complex, not {tau}";
            "Γ′ ⊢ e is a condition";
            "Γ′ ⊢ α";
            "y? = own(ι)";
            "Γ′, loop owning y? ⊢ { s* }";
            ---
            "Γ ⊢ For ι While e With α { s* } over x" builds {
                let rounds = Typed::Loop(e_tree, Some(alpha_tree.into()), block_tree).at(span);
                Typed::For(x_tree, iota_tree.map(Box::new), rounds.into()).at(span)
            }
        }
    }

    /// The start of a `For` is well formed, and what it declares is in Γ′.
    judgement start_of_for "Γ ⊢ For ι ⊣ Γ′", gives "Γ′", yields iota: Option<Statement>, at iota.span();

    rules starts_of_fors for start_of_for {
        /// A `For` starts with a declaration, an assignment, or a name alone.
        #[manual("5_Statements#58-for-statements")]
        "statements.for.start.type" {
            "Γ ⊢ d ⊣ Γ′";
            ---
            "Γ ⊢ For d ⊣ Γ′" builds Some(d_tree.at(span))
        } or {
            "Γ ⊢ α";
            ---
            "Γ ⊢ For α ⊣ Γ" builds Some(alpha_tree)
        } or "Γ ⊢ For x ⊣ Γ" builds None;
    }
}
