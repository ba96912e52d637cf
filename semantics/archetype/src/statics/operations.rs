//! Transfers and events.

use super::terms::node;
use super::typed::{Access, Chain, ContextKey, Flow, Term};
use crate::syntax::tree::{Expr, ExprKind};
use stepwright_kernel::notation::semantics;

pub(super) const SANDBOX: Flow = Flow::Unsupported("a call of the sandbox contract");

semantics! {
    in statics;

    form phrase "transfer e" match Expr { kind: ExprKind::TransferOperation(e), .. };
    form phrase "transfer e₁ to e₂" match Expr { kind: ExprKind::Transfer { amount: e1, to: e2 }, .. };
    form phrase "transfer e₁ to e₂ call x<T>(e₃)"
        match Expr { kind: ExprKind::TransferCall { amount: e1, to: e2, entry: x, ty: T, argument: e3 }, .. };
    form phrase "transfer e₁ to entry e₂" match Expr { kind: ExprKind::TransferEntry { amount: e1, call: e2 }, .. };

    /// Appends an operation to `operations`.
    #[placed]
    form term "transfer t" make node(Chain::Emit, [t], span);
    /// The amount, the contract and its argument. The contract is evaluated first, and the argument last.
    #[placed]
    form term "make_operation(t₁, t₂, t₃ : τ)" make node(Chain::Transaction(tau), [t3, t1, t2], span);
    #[placed]
    form term "make_event<τ>(w, t)" make node(Chain::Event(w.into(), tau.into()), [t], span);
    /// The content of an option. If there is none, the second term fails.
    #[placed]
    form term "t ?: u" make node(Access::Unwrap(u), [t], span);
    #[placed]
    form term "the caller" make node(Chain::Context(ContextKey::Caller), [], span);
    #[placed]
    form term "the source" make node(Chain::Context(ContextKey::Source), [], span);
    #[placed]
    form term "the transferred amount" make node(Chain::Context(ContextKey::Transferred), [], span);
    #[placed]
    form term "the own address" make node(Chain::Context(ContextKey::SelfAddress), [], span);

    rules transfers for instruction {
        /// `transfer a to c` sends an amount to an address's default entrypoint, of type `unit`.
        #[manual("instructions/operation#transfer", "instructions/operation#transfer-balance")]
        "operation.transfer" {
            "Γ ⊢ e₁ : tez";
            "Γ ⊢ e₂ : address";
            "Γ ⊢ the code may write";
            ---
            "Γ ⊢ transfer e₁ to e₂ ⊣ Γ" unfolds transfer_to_an_account(&e1_tree, &e2_tree)
        }

        /// `transfer a to c call e<T>(x)` calls that entrypoint, and fails if the address has none of that name and
        /// type.
        #[manual("instructions/operation#call-another-contract")]
        "operation.transfer.call" {
            "Γ ⊢ e₁ : tez";
            "Γ ⊢ e₂ : address";
            "Γ ⊢ T is τ, which can be passed";
            "Γ ⊢ e₃ : τ";
            "Γ ⊢ the code may write";
            ---
            "Γ ⊢ transfer e₁ to e₂ call x<T>(e₃) ⊣ Γ"
                unfolds transfer_with_a_call(&e1_tree, &e2_tree, &x.text, tau, &e3_tree)
        }

        /// `transfer a to entry` calls an entrypoint whose type is known.
        #[manual("instructions/operation#call-current-contract")]
        "operation.transfer.entry" {
            "Γ ⊢ e₁ : tez";
            "Γ ⊢ e₂ calls an entrypoint";
            "Γ ⊢ the code may write";
            ---
            "Γ ⊢ transfer e₁ to entry e₂ ⊣ Γ" unfolds transfer_to_an_entry(&e1_tree, &e2_tree)
        }

        /// `transfer op` appends an operation that was made before.
        #[manual("instructions/operation#low-level-instruction"; observed)]
        "operation.transfer.made" {
            "Γ ⊢ e : operation";
            "Γ ⊢ the code may write";
            ---
            "Γ ⊢ transfer e ⊣ Γ" builds cx.term(Chain::Emit, [e_tree])
        }
    }

    /// A contract, with an argument for it and the type of that.
    sort entry_call "cl": (Term, Term, super::ty::Type);
    form entry_call "t(u : τ)" = (t, u, tau);

    /// A transfer to a contract makes an operation, and appends it.
    #[context]
    function term "transfer t to entry cl" as transfer_to_an_entry {
        "transfer t₁ to entry t₂(t₃ : τ) ≜ transfer make_operation(t₁, t₂, t₃ : τ)";
    }

    /// A transfer to an address is one to its default entrypoint.
    #[context]
    function term "transfer t₁ to t₂" as transfer_to_an_account {
        "transfer t₁ to t₂ ≜ transfer t₁ to entry (the account t₂)(() : unit)";
    }

    /// A transfer with `call` is one to the entrypoint of that name and type.
    #[context]
    function term "transfer t₁ to t₂ call w<τ>(t₃)" as transfer_with_a_call {
        "transfer t₁ to t₂ call w<τ>(t₃) ≜ transfer t₁ to entry (the entrypoint w<τ> of t₂)(t₃ : τ)";
    }

    /// An address as a `contract<unit>`.
    #[context]
    function term "the account t" as account {
        r#"the account t ≜ get_entrypoint<unit>("default", t) ?: (fail with w)"#
            if r#"w = spelt("ENTRY_NOT_FOUND")"#;
    }

    /// The entrypoint of this name and type, which the address must have.
    #[context]
    function term "the entrypoint w<τ> of t" {
        "the entrypoint w<τ> of t ≜ get_entrypoint<τ>(w, t) ?: (fail with w′, w)"
            if r#"w′ = spelt("ENTRY_NOT_FOUND")"#;
    }

    /// What follows `to entry` is well formed.
    judgement destination "Γ ⊢ e calls an entrypoint", yields e: (Term, Term, super::ty::Type), at e.span;

    /// An expression that the checker makes.
    sort made_phrase "expr": Expr;
    form made_phrase "the expression e" match e;

    /// The name, as an expression that stands where it does.
    primitive made_phrase "p alone" = Expr::new(ExprKind::Name(p.clone()), p.name.span);

    rules destinations for destination {
        /// `self.e(x, y)` is an entrypoint of this contract that is declared earlier, with its arguments.
        #[manual("instructions/operation#call-current-contract")]
        "operation.to.self" {
            "Γ ⊢ self.x takes τ*";
            "Γ ⊢ x(e*) takes τ*";
            ---
            "Γ ⊢ self.x(e*) calls an entrypoint" unfolds own_call(&x.text, &e_trees, tau_seq)
        }

        /// `contract(address).e(x)` is an entrypoint of an imported contract, with its arguments as one value.
        #[manual("declarations/external-contract#entrypoint", "declarations/external-contract#michelson")]
        "operation.to.imported" {
            if "Γ(m::) = contract P";
            "P(entry x) = (τ*) → _" else at x.span, "there is no entrypoint `{x}`";
            "Γ ⊢ b : address";
            "e* = e" else "`{x}` takes its arguments as one value";
            "Γ ⊢ e : τ′, laid out as ∏(τ*)";
            ---
            "Γ ⊢ m<_*>(b).x(e*) calls an entrypoint" unfolds imported_call(&b_tree, &x.text, tau_seq, &e_tree, tau_p)
        }

        /// After `to entry`, `c(x)` is a variable that holds a contract, with its argument.
        #[manual("declarations/entrypoint#getter", "types#contract")]
        "operation.to.contract" {
            "e = p<_*>(e*)" else "expected a call of an entrypoint";
            "p alone = the expression b";
            "Γ ⊢ b : τ₀";
            "τ₀ = contract<τ>" else "`{p}` is a `{tau0}`, not a contract";
            "Γ ⊢ the last name of p(e*) takes τ";
            ---
            "Γ ⊢ e calls an entrypoint" builds (b_tree, e_trees[0].clone(), tau.clone())
        }
    }

    /// An entrypoint of this contract takes its arguments as one value.
    #[context]
    function entry_call "entry self.w(u* : τ*)" as own_call {
        "entry self.w(u* : τ*) ≜ (self.w)(u* as one value : ∏(τ*))";
    }

    /// An entrypoint of an imported contract is looked for at the address, by its name and the types that it takes.
    #[context]
    function entry_call "entry (at t).w<τ*>(u : τ)" as imported_call {
        "entry (at t).w<τ*>(u : τ) ≜ (the entrypoint w<∏(τ*)> of t)(u : τ)";
    }

    /// Several arguments go over the chain as one value.
    #[context]
    function term "t* as one value" {
        "ε as one value ≜ ()";
        "t as one value ≜ t";
        "t* as one value ≜ (t*)";
    }

    /// The expression gives another contract a value of this type, which the chain cannot tell from that one.
    #[auxiliary]
    judgement laid_out "Γ ⊢ e : τ, laid out as τ₀", gives "τ", yields e: Term;

    /// What has the first type is sent as the last, where the second is expected.
    #[auxiliary]
    judgement sent_as "e : τ₁ is sent for τ₀ as τ", gives "τ", takes e: Term, yields e: Term;

    /// The two types are the same in Michelson.
    primitive condition "τ₁ and τ₂ are one Michelson type" = crate::boundary::same_layout(tau1, tau2);

    rules layouts for laid_out {
        /// A value for another contract is judged with the type that this contract takes in mind.
        #[manual("declarations/external-contract#entrypoint"; observed)]
        "operation.value" {
            "Γ ⊢ e : τ₁ expecting τ₀";
            "e : τ₁ is sent for τ₀ as τ";
            ---
            "Γ ⊢ e : τ, laid out as τ₀" builds e_tree
        }
    }

    rules sendings for sent_as {
        /// A value for another contract has any type with the layout that is expected, or converts to the type
        /// expected.
        #[manual("declarations/external-contract#entrypoint"; observed)]
        "operation.value.layout": "e : τ₁ is sent for τ₀ as τ₁" if "τ₁ and τ₀ are one Michelson type" builds e_tree or {
            "e : τ₁ converts to τ₀";
            ---
            "e : τ₁ is sent for τ₀ as τ₀" builds e_tree
        }
    }

    rules operation_instructions for built_in_instruction {
        /// `emit` and `sandbox_exec` make operations.
        #[manual("instructions/operation#emit")]
        "operation.instruction" {
            if "x ∈ {emit, sandbox_exec}";
            "Γ ⊢ x<T*>(e*) makes an operation";
            ---
            "Γ ⊢ instruction x<T*>(e*)" builds call_tree
        }
    }

    /// `emit` or `sandbox_exec` is well formed.
    #[auxiliary]
    judgement emitted "Γ ⊢ x<T*>(e*) makes an operation", yields call: Term;

    /// The name that a record or an event is declared with.
    primitive text "name(R)" = R.name.clone();

    rules emissions for emitted {
        /// `emit` takes a declared event and a value of it, and tags the operation with the event's name.
        #[manual("instructions/operation#emit", "declarations/compositetypes#event")]
        "operation.emit" {
            "Γ ⊢ T is τ";
            "τ = R ∧ R is an event" else "`{tau}` is not an event";
            "Γ ⊢ e : τ";
            "Γ ⊢ the code may write";
            ---
            "Γ ⊢ emit<T>(e) makes an operation" unfolds emit(tau, &e_tree)
        }

        /// `sandbox_exec` appends the operation that `make_sandbox_exec_operation` makes.
        #[manual("instructions/operation#sandbox_exec")]
        "operation.sandbox-exec" {
            "Γ ⊢ x(e*) takes the arguments of the sandbox";
            "Γ ⊢ the code may write";
            ---
            "Γ ⊢ x<_*>(e*) makes an operation" unfolds sandbox_exec(&e_trees)
        }
    }

    /// `emit` makes an event with the name of its type, and appends it.
    #[context]
    function term "emit<τ>(t)" as emit { "emit<R>(t) ≜ transfer make_event<R>(name(R), t)" }

    /// The oracle does not run this.
    #[placed]
    form term "make_sandbox_exec_operation(t*)" make node(SANDBOX, t_seq, span);

    /// `sandbox_exec` makes an operation, and appends it.
    #[context]
    function term "sandbox_exec(t*)" as sandbox_exec { "sandbox_exec(t*) ≜ transfer make_sandbox_exec_operation(t*)" }

    /// The sandbox takes a lambda from tickets to operations, the tickets and an amount.
    function type* "the arguments of the sandbox" {
        "the arguments of the sandbox = lambda<τ, list<operation>>, τ, tez"
            if "τ = list<ticket<∏(nat, option<bytes>)>>";
    }
}
