//! Inline Michelson: the stack that its code starts from, and what becomes of the stack that it leaves.

use super::terms::node;
use super::ty::Type;
use super::typed::{Flow, Function, InlineMichelson};
use crate::syntax::tree::{Expr, ExprKind, Name};
use crate::tezos::Micheline;
use std::collections::BTreeSet;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// Michelson code, between braces.
    sort michelson "N": Micheline, shown it;

    form phrase "michelson<T> N [e*]"
        match Expr { kind: ExprKind::Michelson { result: Some(T), code: N, stack: e_seq }, .. };
    form phrase "michelson N" match Expr { kind: ExprKind::Michelson { result: None, code: N, .. }, .. };
    form phrase "lambda_michelson<T*>(N)" match Expr { kind: ExprKind::MichelsonLambda { types: T_seq, code: N }, .. };

    /// The code runs on a stack of these terms, and gives the stack that it leaves as one value. The top comes first.
    #[placed]
    form term "michelson<τ*> N [t*]"
        make node(Function::Michelson(inline(N, tau_seq.clone(), tau_seq)), t_seq, span);

    rules michelson_expressions for expression {
        /// Inline Michelson has the type that it states. Its code is not checked.
        #[manual("expressions/builtins#michelson")]
        "expression.michelson" {
            "Γ ⊢ T is τ";
            for each "e" { "Γ ⊢ e : τ₀" }
            "the code needs the chain";
            ---
            "Γ ⊢ michelson<T> N [e*] : τ"
                builds cx.term(Function::Michelson(inline(N.clone(), tau0_seq.to_vec(), vec![tau.clone()])), e_trees)
        }

        /// A lambda that is written in Michelson has the type that it states. Its code is not checked.
        #[manual("expressions/builtins#lambda_michelson")]
        "expression.michelson-lambda" {
            for each "T" { "Γ ⊢ T is τ" }
            "lambda applied to τ* is τ′";
            ---
            "Γ ⊢ lambda_michelson<T*>(N) : τ′" builds cx.term(
                Function::MichelsonLambda(inline(N.clone(), tau_seq[..1].to_vec(), tau_seq[1..].to_vec())), []
            )
        }
    }

    rules michelson_instructions for instruction {
        /// Inline Michelson without a type is an instruction on the variables in scope. Its code is not checked. In a
        /// function, a loop or a `match`, where the compiler keeps values of its own on the stack, it is not run.
        #[manual("instructions/sequence#michelson")]
        "sequence.michelson" {
            if "nested ∈ Γ";
            ---
            "Γ ⊢ michelson N ⊣ Γ"
                builds cx.term(Flow::Unsupported("a `michelson` instruction in a function, a loop or a `match`"), [])
        } or {
            "z* = the locals of Γ";
            "z′* = the stacked storage of Γ";
            "the code needs the chain";
            ---
            "Γ ⊢ michelson N ⊣ Γ" unfolds on_the_stack(N, z_seq, z_p_seq)
        }
    }

    /// The names that the contract has.
    primitive name* "dom(P)" =
        P.names.iter().map(|(text, _)| Name { text: text.into(), span: Default::default() }).collect();

    /// The variables, from the one that was declared first.
    primitive variable* "z* from the oldest" = BTreeSet::from_iter(z_seq).into_iter().copied().collect();

    /// The variables, from the one that was declared last.
    primitive variable* "z* from the newest" = BTreeSet::from_iter(z_seq).into_iter().rev().copied().collect();

    /// The top of the compiler's stack.
    #[context]
    function variable* "the locals of Γ" {
        "the locals of Γ = ⟨z for each x if Γ(x) = ρ z⟩ from the newest" if "x* = dom(names(Γ))";
    }

    /// What is under the locals is known only if the storage has nothing but variables: no parameter, state or asset.
    #[context]
    function variable* "the stacked storage of Γ" {
        "the stacked storage of Γ = ε"
            if "x* = dom(names(Γ))", "for some x: Γ(x) = stored ρ z ∧ x ∉ {operations, metadata}";
        "the stacked storage of Γ = ε" if "x* = dom(names(Γ))", "for some x: A = the asset called x";
        "the stacked storage of Γ = ⟨z for each x if Γ(x) = variable z initially d⟩ from the oldest"
            if "x* = dom(names(Γ))";
    }

    /// The instruction works on the compiler's own stack, so each variable there gets what is left in its place.
    #[context]
    function term "michelson N on the locals z* and the storage z′*" as on_the_stack {
        "michelson N on the locals z* and the storage z′* ≜ begin (var z₀ = michelson<τ*> N [t*]), u* end"
            if "t* = ⟨z for each z⟩, ⟨storage.z′ for each z′⟩",
                "τ* = ⟨the type of z for each z⟩, ⟨the type of z′ for each z′⟩",
                "z₀ = fresh(∏(τ*))",
                "u* = ⟨t gets part j of |t*| in z₀ for each t at j⟩";
    }

    /// A stack of one value is that value, and a deeper one is a tuple.
    #[context]
    function term "t gets part j of ℓ in z₀" {
        "z gets part _ of 1 in z₀ ≜ z := z₀";
        "z gets part j of _ in z₀ ≜ z := (z₀[j])";
        "storage.z gets part _ of 1 in z₀ ≜ storage.z := z₀";
        "storage.z gets part j of _ in z₀ ≜ storage.z := (z₀[j])";
    }
}

fn inline(code: Micheline, stack: Vec<Type>, results: Vec<Type>) -> Rc<InlineMichelson> {
    Rc::new(InlineMichelson { code, stack, results })
}
