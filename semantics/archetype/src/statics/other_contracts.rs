//! Expressions that name an entrypoint or call a view, of this contract or of another.

use super::terms::node;
use super::typed::Chain;
use crate::syntax::tree::{Expr, ExprKind};
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form phrase "self.x" match Expr { kind: ExprKind::SelfEntry(x), .. };
    form phrase "self.x(e*)" match Expr { kind: ExprKind::SelfCall(x, e_seq), .. };
    form phrase "self_contract.x<T>" match Expr { kind: ExprKind::SelfContract(Some(x), T), .. };
    form phrase "self_contract<T>" match Expr { kind: ExprKind::SelfContract(None, T), .. };

    #[placed]
    form term "self.w" make node(Chain::SelfEntrypoint(w.into()), [], span);
    #[placed]
    form term "get_entrypoint<τ>(w, t)" make node(Chain::Entrypoint(w.into(), tau.into()), [t], span);
    /// The address is evaluated before the argument.
    #[placed]
    form term "call_view<τ₂>(t, w, u : τ₁)" make node(Chain::CallView(w.into(), Rc::new([tau1, tau2])), [u, t], span);

    /// This contract has an entrypoint of this name, with arguments of these types.
    judgement own_entry "Γ ⊢ self.x takes τ*", gives "τ*", at x.span;

    rules own_entries for own_entry {
        /// An entrypoint is named through `self` only after its declaration.
        #[manual("instructions/operation#call-current-contract"; observed)]
        "operation.own-entry" {
            "Γ(entry x) = (τ*) → _" else "no entrypoint `{x}` is declared before this";
            ---
            "Γ ⊢ self.x takes τ*"
        }
    }

    // `m(b).x(e*)` is no method if `m` is an import.
    #[first]
    rules entrypoints_and_views for expression {
        /// `self.e` is the contract value of an entrypoint.
        #[manual("declarations/entrypoint#getter")]
        "operation.self.type" {
            "Γ ⊢ self.x takes τ*";
            ---
            "Γ ⊢ self.x : contract<∏(τ*)>" builds cx.term(Chain::SelfEntrypoint(x.text.as_str().into()), [])
        }

        /// `self_contract.e<T>` is the contract value of an entrypoint of that type, wherever it is declared.
        /// `self_contract<T>` is that of the default entrypoint.
        #[manual("types#contract"; observed)]
        "operation.self-contract" {
            "Γ ⊢ T is τ";
            ---
            "Γ ⊢ self_contract.x<T> : contract<τ>" unfolds own_contract(&x.text, tau)
        } or {
            "Γ ⊢ T is τ";
            ---
            "Γ ⊢ self_contract<T> : contract<τ>" unfolds own_contract("default", tau)
        }

        /// `self.v(x, y)` calls an on-chain view of this contract, and gives an option.
        #[manual("expressions/builtins#call_view")]
        "view.own" {
            "Γ(view x) = (τ*) → τ" else "there is no on-chain view `{x}`";
            "Γ ⊢ x(e*) takes τ*";
            ---
            "Γ ⊢ self.x(e*) : option<τ>" unfolds own_view(&x.text, &e_trees, tau_seq, tau)
        }

        /// `contract(address).view(argument)` calls a view of an imported contract.
        #[manual("declarations/external-contract#view")]
        "expression.imported-view" {
            if "Γ(m::) = contract P";
            "P(view x) = (τ*) → τ" else at x.span, "there is no view `{x}`";
            "Γ ⊢ b : address";
            "Γ ⊢ x(e*) takes ∏(τ*)";
            ---
            "Γ ⊢ m<_*>(b).x(e*) : option<τ>" unfolds view_at(&b_tree, &x.text, &e_trees, tau_seq, tau)
        }
    }

    /// `self_contract` looks for an entrypoint at the contract's own address. The compiler writes `SELF`, so without
    /// that entrypoint its Michelson is ill typed.
    #[context]
    function term "self_contract.w<τ>" as own_contract {
        "self_contract.w<τ> ≜ get_entrypoint<τ>(w, the own address) ?: (michelson mich [])"
            if "mich = {SELF w} to contract<τ>";
    }

    /// A view of this contract is called as one of any other is.
    #[context]
    function term "self.w(t* : τ*) : τ" as own_view { "self.w(t* : τ*) : τ ≜ (at the own address).w(t* : τ*) : τ" }

    /// A view takes its arguments as one value.
    #[context]
    function term "(at u).w(t* : τ*) : τ" as view_at {
        "(at u).w(t* : τ*) : τ ≜ call_view<τ>(u, w, t* as one value : ∏(τ*))";
    }

    /// It is the name of a builtin that looks at another contract, or makes an event or an origination.
    function condition "p is about the chain" as is_about_the_chain {
        "p is about the chain" if "p ∈ {address_to_contract, get_entrypoint, require_entrypoint, call_view}";
        "p is about the chain" if "p ∈ {create_contract, make_event, make_sandbox_exec_operation}";
    }

    /// The expression is a literal with this text.
    judgement label "e is the label w", gives "w", at e.span;

    rules literal_labels for label {
        /// The name of an entrypoint, a view or an event is a string literal.
        #[manual("expressions/builtins#get_entrypoint", "expressions/builtins#call_view")]
        "operation.label" {
            "e = “w”" else "expected a string literal";
            ---
            "e is the label w"
        }
    }

    /// The text without any `%` at its start.
    primitive text "w without %" = w.trim_start_matches('%').to_owned();

    /// The name of an entrypoint, or the tag of an event.
    function text "annotation(w)" as annotation {
        r#"annotation(w) = "default""# if r#"w without % = """#;
        "annotation(w) = w without %";
    }

    /// `address_to_contract` is `get_entrypoint` for the default entrypoint.
    #[context]
    function term "address_to_contract<τ>(t)" as address_to_contract {
        r#"address_to_contract<τ>(t) ≜ get_entrypoint<τ>("default", t)"#;
    }

    /// `require_entrypoint` is `get_entrypoint`, with an error for `none`.
    #[context]
    function term "require_entrypoint<τ>(w, t, u)" as require_entrypoint {
        "require_entrypoint<τ>(w, t, u) ≜ get_entrypoint<τ>(w, t) ?: u";
    }

    rules chain_builtins for chain_builtin {
        /// `address_to_contract` looks for an address's default entrypoint, of a passable type.
        #[manual("expressions/builtins#address_to_contract")]
        "operation.default-entrypoint" {
            "τ can be passed" given (span);
            "Γ ⊢ e : address";
            "the code needs the chain";
            ---
            "Γ ⊢ chain address_to_contract<τ>(e) : option<contract<τ>>" unfolds address_to_contract(tau, &e_tree)
        }

        /// `get_entrypoint` looks for an entrypoint by a literal name and a passable type.
        #[manual("expressions/builtins#get_entrypoint")]
        "operation.get-entrypoint" {
            "τ can be passed" given (span);
            "e₁ is the label w";
            "w′ = annotation(w)";
            "Γ ⊢ e₂ : address";
            "the code needs the chain";
            ---
            "Γ ⊢ chain get_entrypoint<τ>(e₁, e₂) : option<contract<τ>>"
                builds cx.term(Chain::Entrypoint(w_p.into(), tau.clone().into()), [e2_tree])
        }

        /// `require_entrypoint` looks for an entrypoint as `get_entrypoint` does, and fails with its error if there is
        /// none.
        #[manual("expressions/builtins#get_entrypoint"; observed)]
        "operation.require-entrypoint" {
            "τ can be passed" given (span);
            "e₁ is the label w";
            "w′ = annotation(w)";
            "Γ ⊢ e₂ : address";
            "Γ ⊢ e₃ is an error";
            "the code needs the chain";
            ---
            "Γ ⊢ chain require_entrypoint<τ>(e₁, e₂, e₃) : contract<τ>"
                unfolds require_entrypoint(tau, w_p, &e2_tree, &e3_tree)
        }

        /// `call_view` takes an address, a literal name and an argument, and gives an option of the type stated.
        #[manual("expressions/builtins#call_view")]
        "view.call.type" {
            "Γ ⊢ e₁ : address";
            "e₂ is the label w";
            "Γ ⊢ e₃ : τ′";
            "the code needs the chain";
            ---
            "Γ ⊢ chain call_view<τ>(e₁, e₂, e₃) : option<τ>"
                builds cx.term(Chain::CallView(w.into(), Rc::new([tau_p.clone(), tau.clone()])), [e3_tree, e1_tree])
        }

        /// `make_event` takes a literal tag and a packable value.
        #[manual("expressions/builtins#make_event")]
        "operation.event.type" {
            "τ can be packed" given (span);
            "e₁ is the label w";
            "w′ = annotation(w)";
            "Γ ⊢ e₂ : τ";
            "the code needs the chain";
            ---
            "Γ ⊢ chain make_event<τ>(e₁, e₂) : operation"
                builds cx.term(Chain::Event(w_p.into(), tau.clone().into()), [e2_tree])
        }

        /// `make_sandbox_exec_operation` takes a lambda from tickets to operations, the tickets and an amount.
        #[manual("expressions/builtins#make_sandbox_exec_operation")]
        "operation.sandbox" {
            "Γ ⊢ make_sandbox_exec_operation(e*) takes the arguments of the sandbox";
            "the code needs the chain";
            ---
            "Γ ⊢ chain make_sandbox_exec_operation<_*>(e*) : operation"
                builds cx.term(super::operations::SANDBOX, e_trees)
        }
    }

    #[last]
    rules other_chain_builtins for chain_builtin {
        /// A builtin that looks at the chain or makes an operation takes no arguments but its own.
        #[manual("expressions/builtins#create_contract")]
        #[otherwise]
        "operation.arguments": "Γ ⊢ chain p<_*>(e*) : _" rejected "`{p}` does not take {} arguments", e_seq.len();
    }
}
