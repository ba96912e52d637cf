//! Inline Michelson: the stack that its code starts from, and what becomes of the stack that it leaves.
//!
//! These rules only say which types the code must go between. Michelson's own rules then type it, as the chain does
//! when it originates the contract: see [`type_all`](crate::boundary::michelson::type_all).

use super::context::Checker;
use super::terms::node;
use super::ty::Type;
use super::typed::{Flow, Function};
use crate::boundary::michelson::{Embedded, Inline, Role, depth_needed, mentions};
use crate::syntax::tree::{Expr, ExprKind, Name, Quoted};
use crate::tezos::Micheline;
use std::collections::BTreeSet;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// Michelson code, between braces.
    sort michelson "N": Quoted, shown it;

    form phrase "michelson<T> N [e*]"
        match Expr { kind: ExprKind::Michelson { result: Some(T), code: N, stack: e_seq }, .. };
    form phrase "michelson N" match Expr { kind: ExprKind::Michelson { result: None, code: N, .. }, .. };
    form phrase "lambda_michelson<T*>(N)" match Expr { kind: ExprKind::MichelsonLambda { types: T_seq, code: N }, .. };

    /// Code that Michelson's own rules are to type. The compiler does not, so a contract is accepted whatever they say;
    /// but it can be deployed only if all such code that it uses is well typed.
    sort embedded "mich": Rc<Inline>, shown &it.code;

    /// The code is to turn a stack of the first types into one of the second. The top comes first.
    vocabulary embedded "N from [τ*] to [τ′*]" = {
        let has_self = cx.body.lambda.is_none() && !cx.body.in_view;
        cx.embed(N.clone(), (tau_seq, tau_p_seq), Role::Code { has_self })
    };

    /// The code is to be that of a lambda from the first type to the second.
    vocabulary embedded "N as a lambda from τ₁ to τ₂" =
        cx.embed(N.clone(), (&[tau1.clone()], &[tau2.clone()]), Role::Lambda);

    /// That one instruction, with the name of an entrypoint, is to give this type.
    vocabulary embedded "{SELF w} to τ" = {
        let own = Micheline::Prim { name: "SELF".into(), args: Vec::new(), annots: vec![format!("%{w}")] };
        let code = Quoted { tree: Micheline::Seq(vec![own]), span: cx.here() };
        cx.embed(code, (&[], &[tau.clone()]), Role::Unwritten)
    };

    /// The word is somewhere in the code.
    primitive condition "N mentions x" = mentions(&N.tree, &x.text);

    /// The code runs on a stack of these terms, and gives the stack that it leaves as one value. The top comes first.
    #[placed]
    form term "michelson mich [t*]" make node(Function::Michelson(mich), t_seq, span);

    rules michelson_expressions for expression {
        /// Inline Michelson has the type that it states. Its code finds its operands on the stack, and nothing else.
        #[manual("expressions/builtins#michelson")]
        "expression.michelson" {
            "Γ ⊢ T is τ";
            for each "e" { "Γ ⊢ e : τ₀" }
            "mich = N from [τ₀*] to [τ]";
            "the code needs the chain";
            ---
            "Γ ⊢ michelson<T> N [e*] : τ" builds cx.term(Function::Michelson(mich.clone()), e_trees)
        }

        /// A lambda that is written in Michelson has the type that it states.
        #[manual("expressions/builtins#lambda_michelson")]
        "expression.michelson-lambda" {
            for each "T" { "Γ ⊢ T is τ" }
            "lambda applied to τ* is τ′";
            "τ′ = lambda<τ₁, τ₂>";
            "mich = N as a lambda from τ₁ to τ₂";
            ---
            "Γ ⊢ lambda_michelson<T*>(N) : τ′" builds cx.term(Function::MichelsonLambda(mich.clone()), [])
        }
    }

    rules michelson_instructions for instruction {
        /// Inline Michelson without a type is an instruction on the compiler's own stack, which has the variables in
        /// scope. It is not run if it may need a value that only the compiler knows to be there.
        #[manual("instructions/sequence#michelson"; observed)]
        "sequence.michelson" {
            if "t* = what N works on";
            "the code needs the chain";
            ---
            "Γ ⊢ michelson N ⊣ Γ" unfolds on_the_stack(N, t_seq)
        } or {
            "the code needs the chain";
            ---
            "Γ ⊢ michelson _ ⊣ Γ" builds cx.term(
                Flow::Unsupported("a `michelson` instruction that does not fit the variables on top of the stack"), []
            )
        }
    }

    /// How many of the top values of a stack of these types the code needs, to be well typed and leave the same types.
    /// It is undefined if no number will do. Code with `SELF` gets them all.
    partial primitive count "the depth of N in τ*" = depth_needed(&N.tree, tau_seq);

    /// So many of the first terms.
    primitive term* "the top ℓ of t*" = t_seq[..ell].to_vec();

    /// The terms down to the one at this position.
    primitive term* "t* down to position j" = t_seq[..=j].to_vec();

    /// The code gets as much of the stack as it needs. Where all of the stack is known, code that fits no part of it is
    /// ill typed.
    #[context]
    function term* "what N works on" {
        "what N works on = the top ℓ of t*" if "t* = the stack of Γ as far as tickets allow",
            "ℓ = the depth of N in ⟨the stacked type of t for each t⟩";
        "what N works on = t*"
            if "nested ∉ Γ", "t* = the stack of Γ", "for each t: ¬(t may be gone)";
    }

    /// The compiler takes a local off its stack once its ticket is used, so nothing under that has a known place.
    #[context]
    function condition "t may be gone" { "z may be gone" if "the type of z holds a ticket" }

    /// The stack, down to the first local that holds a ticket.
    #[context]
    function term* "the stack of Γ as far as tickets allow" {
        "the stack of Γ as far as tickets allow = t* down to position j₀"
            if "t* = the stack of Γ", "⟨j for each t at j if t may be gone⟩ = j₀, _*";
        "the stack of Γ as far as tickets allow = the stack of Γ";
    }

    /// What is known of the compiler's stack, from the top: the locals, the storage, and the operations.
    #[context]
    function term* "the stack of Γ" {
        "the stack of Γ = ⟨z for each z if covering z ∉ Γ⟩" if "nested ∈ Γ", "z* = the locals of Γ";
        "the stack of Γ = ⟨z for each z⟩, (), storage.(the operations)"
            if "z* = the locals of Γ", "the stacked storage of Γ = ε";
        "the stack of Γ = ⟨z for each z⟩, ⟨storage.z′ for each z′⟩, storage.(the operations)"
            if "z* = the locals of Γ", "z′* = the stacked storage of Γ";
    }

    /// The type of a variable on the stack. An empty storage is `()` there.
    #[context]
    function type "the stacked type of t" {
        "the stacked type of z = the type of z";
        "the stacked type of storage.z = the type of z";
        "the stacked type of _ = unit";
    }

    /// The names that the contract has.
    primitive name* "dom(P)" =
        P.names.iter().map(|(text, _)| Name { text: text.into(), span: Default::default() }).collect();

    /// The variables, from the one that was declared first.
    primitive variable* "z* from the oldest" = BTreeSet::from_iter(z_seq).into_iter().copied().collect();

    /// The variables, from the one that was declared last.
    primitive variable* "z* from the newest" = BTreeSet::from_iter(z_seq).into_iter().rev().copied().collect();

    /// The variable that was declared just after this one.
    primitive variable "next(z)" = z + 1;

    /// The variable that was declared just before this one.
    partial primitive variable "previous(z)" = z.checked_sub(1);

    /// The locals are on the stack with the newest on top, but for each two that come from one pair.
    #[context]
    function variable* "the locals of Γ" {
        "the locals of Γ = ⟨swapped(z′) for each z′⟩"
            if "x* = dom(names(Γ))", "z′* = ⟨z for each x if Γ(x) = ρ z⟩ from the newest";
    }

    /// The other of two locals that come from one pair. Any other local is itself.
    #[context]
    function variable "swapped(z)" {
        "swapped(z) = next(z)" if "stacking z first ∈ Γ";
        "swapped(z) = z′" if "z′ = previous(z)", "stacking z′ first ∈ Γ";
        "swapped(z) = z";
    }

    /// The parameters that are not constant, what is declared, and the metadata if it is kept.
    #[context]
    function variable* "the stacked storage of Γ" {
        "the stacked storage of Γ = z*, z′*, z″*" if "x* = dom(names(Γ))",
            "z* = ⟨z for each x if Γ(x) = stored var z ∧ x ∉ {operations, metadata}⟩ from the oldest",
            "Σ(the declared storage) = variables z′*", "z″* = the stacked metadata of Γ";
    }

    /// The variable `metadata`, if the code so far has made it a part of the storage.
    #[context]
    function variable* "the stacked metadata of Γ" {
        "the stacked metadata of Γ = z" if "Σ(storing the metadata) = yes", "Γ(metadata) = stored _ z";
        "the stacked metadata of Γ = ε";
    }

    /// The compiler goes through a list, a set or a map with Michelson's own loop, and needs counters for the rest.
    function mark "the mark of a loop over τ" {
        "the mark of a loop over τ = stacking 1" if "τ ∈ {list<_>, set<_>}";
        "the mark of a loop over map<_, _> = stacking 2";
        "the mark of a loop over _ = nested";
    }

    /// The compiler takes apart an option, a union or a list, but keeps the value of an enumeration.
    function mark "the mark of an arm over K* that binds ℓ" {
        "the mark of an arm over w(_*), _* that binds ℓ = stacking ℓ" if r#"w ∈ {"none", "left", "[]"}"#;
        "the mark of an arm over _* that binds _ = nested";
    }

    /// The compiler keeps the place of a function's result above its arguments.
    function mark "the mark of a body that gives τ?" {
        "the mark of a body that gives ε = stacking 0";
        "the mark of a body that gives _? = nested";
    }

    /// Each variable gets what the code leaves in its place.
    #[context]
    function term "michelson N on t*" as on_the_stack {
        "michelson N on t* ≜ begin (var z₀ = michelson mich [t*]), u* end"
            if "τ* = ⟨the stacked type of t for each t⟩", "mich = N from [τ*] to [τ*]", "z₀ = fresh(∏(τ*))",
                "u* = ⟨t gets (part j of |t*| in z₀) for each t at j⟩";
    }

    /// A stack of one value is that value, and a deeper one is a tuple.
    #[context]
    function term "part j of ℓ in z" {
        "part _ of 1 in z ≜ z";
        "part j of _ in z ≜ z[j]";
    }

    /// An assignment to what is on the stack.
    #[context]
    function term "t gets u" {
        "z gets u ≜ z := u";
        "storage.z gets u ≜ storage.z := u";
        "_ gets _ ≜ ()";
    }
}

impl Checker<'_> {
    fn embed(&mut self, code: Quoted, (takes, gives): (&[Type], &[Type]), role: Role) -> Rc<Inline> {
        let inline = Rc::new(Inline::new(code, takes.to_vec(), gives.to_vec(), role));
        self.michelson.push(Embedded::Inline(inline.clone()));
        inline
    }
}
