//! Functions, views, lambdas and their calls.

use super::context::{Binding, key};
use super::terms::node;
use super::typed::{Binder, Function, Routine, Term};
use crate::syntax::tree::{self, Declaration, Expr, ExprKind, FunctionKind, Name};
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form declaration "function x(q*) : T? {s}" match Declaration::Function(tree::Function {
        kind: FunctionKind::Function, name: x, arguments: q_seq, result: T_opt, body: s, ..
    });
    /// Also with `onchain`, `offchain` or both before it.
    form declaration "view x(q*) : T? {s}" match Declaration::Function(tree::Function {
        kind: FunctionKind::View { .. }, name: x, arguments: q_seq, result: T_opt, body: s, ..
    });
    /// With `offchain`, and without `onchain`.
    #[alias]
    form declaration "offchain view" match Declaration::Function(tree::Function {
        kind: FunctionKind::View { onchain: false, offchain: true }, ..
    });
    /// With `offchain`, and perhaps with `onchain` too.
    #[alias]
    form declaration "some offchain view" match Declaration::Function(tree::Function {
        kind: FunctionKind::View { offchain: true, .. }, ..
    });
    form phrase "return e" match Expr { kind: ExprKind::Return(e), .. };

    /// The code of a function, a view or an entrypoint, with its name, its arguments and its result type.
    sort routine "h": Rc<Routine>, shown &it.name;
    form routine "w(z* : τ*) : τ {t}"
        match it if let Routine { name: w, arguments: tau_seq, result: tau, code } = &**it
            && let Binder { slots: z_seq, body: t } = code,
        make Rc::new(Routine { name: w, arguments: tau_seq, result: tau, code: Binder::new(z_seq, t) });
    #[placed]
    form term "h(t*)" make node(Function::Call(h), t_seq, span);

    /// A function, with its result type if it has one, and what a call of it does.
    form binding "function h : τ? that η*" match Binding::Function(h, tau_opt, eta_seq),
        make Binding::Function(h, tau_opt, eta_seq);
    /// What an entrypoint or a view takes and gives.
    form binding "(τ*) → τ" = Binding::Signature(tau_seq, tau);
    form binding "returns τ?" match Binding::Result(tau_opt), make Binding::Result(tau_opt);

    /// Under this name, which no program can write, Γ has the on-chain view `x`.
    form name "view x" make Name { text: key::view(&x.text), span: x.span };
    /// Under this name, Γ has the result type of the code that is being judged.
    form name "the result" make Name { text: key::RESULT.into(), span: Default::default() };

    /// The first type if there is one, and otherwise the second.
    function type? "τ₁? or else τ₂?" {
        "τ or else _? = τ";
        "ε or else τ? = τ?";
    }

    /// An off-chain view is published in the contract's metadata, so `metadata` is stored.
    #[context]
    function effect "D is published" {
        "some offchain view is published" with "the metadata is kept";
        "_ is published";
    }

    rules function_declarations for declaration {
        /// A function is in scope after its declaration, so none is recursive. Without a result type it is an
        /// instruction.
        #[manual("declarations/function#return", "declarations/function#function-as-instruction")]
        "function.declaration" {
            if given "T" { "Γ ⊢ T is τ, which can be held" }
            "Γ, apart, nested ⊢ x(q* held) : τ? {s} is h that η*";
            "Γ ⊢ x ↦ function h : τ? that η* ⊣ Γ′";
            ---
            "Γ ⊢ declaration function x(q*) : T? {s} ⊣ Γ′" builds None
        }

        /// A view is a function that changes nothing. It is on the chain unless it is marked `offchain` alone. Any
        /// that is marked `offchain` makes the contract store `metadata`.
        #[manual("declarations/view#top")]
        "view.declaration" {
            if "D = view x(q*) : T? {s}";
            if "D ≠ offchain view";
            if given "T" { "Γ ⊢ T is τ, which can be held" }
            "Γ, apart, nested, in view ⊢ x(q* passed) : τ? {s} is h that _*";
            "Γ ⊢ x ↦ taken ⊣ Γ′";
            "h = _(_* : τ′*) : τ″ {_}";
            "D is published";
            ---
            "Γ ⊢ declaration D ⊣ Γ′, view x ↦ (τ′*) → τ″" builds Some(h.clone())
        } or {
            if "D = view x(q*) : T? {s}";
            if given "T" { "Γ ⊢ T is τ, which can be held" }
            "Γ, apart, nested, in view ⊢ x(q* passed) : τ? {s} is _ that _*";
            "Γ ⊢ x ↦ taken ⊣ Γ′";
            "D is published";
            ---
            "Γ ⊢ declaration D ⊣ Γ′" builds None
        }
    }

    /// A function or a view, whose arguments can be used so, is this code and does these things.
    #[auxiliary]
    judgement routine "Γ ⊢ x(q* σ) : τ? {s} is h that η*", gives "h η*";

    rules routines for routine {
        /// The body of a function or a view is an instruction that sees the arguments. None of them has its name.
        #[manual("declarations/function#return")]
        "function.body" {
            for each "q" { "q = (y : _)"; "y ≠ x" else at y.span, "the argument `{y}` has the name of its function" }
            for each "q" in turn { "Γ ⊢ argument q σ is z : τ′ ⊣ Γ₁" }
            "μ = the mark of a body that gives τ?";
            "Γ₁, the result ↦ returns τ?, μ ⊢ s ⊣ _";
            "η* = deeds(Γ₁)";
            if given "τ" { "x returns by s" }
            "t = ⟦s⟧";
            "Γ₁ ⊢ t is linear, and leaves _";
            "τ″ = τ? or else unit";
            ---
            "Γ ⊢ x(q* σ) : τ? {s} is x(z* : τ′*) : τ″ {t} that η*"
        }
    }

    /// An argument that is to be used so is declared as this variable.
    #[auxiliary]
    judgement formal "Γ ⊢ argument q σ is z : τ ⊣ Γ′", gives "z τ Γ′";

    /// The compiler lets a function take a container of operations, though not one alone.
    function purpose "purpose(σ, τ)" {
        "purpose(_, operation) = passed";
        "purpose(σ, _) = σ";
    }

    rules formals for formal {
        /// An argument is a local that cannot be assigned as a whole. That of a view or an entrypoint has a passable
        /// type.
        #[manual("declarations/function#return", "basics/types#properties/passable"; observed)]
        "function.argument" {
            "Γ ⊢ T is τ";
            "τ can be purpose(σ, τ)" given (T.span);
            "Γ ⊢ bound x : τ ⊣ Γ′";
            "Γ′(x) = bound z";
            ---
            "Γ ⊢ argument x : T σ is z : τ ⊣ Γ′"
        }
    }

    /// The body of this code, if it has one, gives a result.
    judgement returning "x returns by s?", at x.span;

    /// There is a `return` somewhere in the instruction.
    primitive condition "s has a return" = has_return(s);

    /// No path reaches the end of the instruction.
    function condition "s always leaves" {
        "return _ always leaves";
        "p<_*>(_*) always leaves ⇔ the last name of p = fail";
        "begin s* end always leaves ⇔ for some s: s always leaves";
        "if _ then s₁ else s₂ always leaves ⇔ s₁ always leaves ∧ s₂ always leaves";
        "match _ with α* end always leaves ⇔ for each α: α = _* -> s ∧ s always leaves";
        "match_detach _ with α* end always leaves ⇔ for each α: α = _* -> s ∧ s always leaves";
    }

    rules results for returning {
        /// Code that has a result has a `return`, and every path through it returns or fails.
        #[manual("declarations/function#return")]
        "function.returns" {
            "s? = s ∧ s has a return" else "`{x}` has a result type, but no `return`";
            "s always leaves" else "`{x}` can reach its end without a `return`";
            ---
            "x returns by s?"
        }
    }

    rules returns for instruction {
        /// `return` is in code that has a result, and gives a value of its type.
        #[manual("declarations/function#return")]
        "function.return.type" {
            "Γ(the result) = returns τ" else "there is no result type here, so nothing to return";
            "Γ ⊢ e : τ";
            ---
            "Γ ⊢ return e ⊣ Γ" builds cx.term(Function::Return, [e_tree])
        }
    }

    rules function_calls for function_call {
        /// A call of a function that has a result is an expression. Its arguments are evaluated from right to
        /// left, as any operands are.
        #[manual("declarations/function#return"; observed)]
        "function.call.type" {
            "Γ(p) = function h : τ? that η* ∧ h = _(_* : τ′*) : _ {_}";
            note cx.note_function(&p.name, eta_seq);
            "τ? = τ" else "`{p}` returns nothing, so it is an instruction";
            "Γ ⊢ p, which η*, can be called";
            "Γ ⊢ the last name of p(e*) takes τ′*";
            ---
            "Γ ⊢ function p(e*) : τ" builds cx.term(Function::Call(h.clone()), e_trees)
        }
    }

    /// A declared function is called as an instruction.
    judgement procedure_call "Γ ⊢ function p(e*)", yields call: Term;

    rules procedure_calls for procedure_call {
        /// A call of a function without a result is an instruction. Its arguments are evaluated from right to left.
        #[manual("declarations/function#function-as-instruction"; observed)]
        "function.call.instruction" {
            "Γ(p) = function h : τ? that η* ∧ h = _(_* : τ′*) : _ {_}";
            note cx.note_function(&p.name, eta_seq);
            "τ? = ε" else "`{p}` returns a value, so it is not an instruction";
            "Γ ⊢ p, which η*, can be called";
            "Γ ⊢ the last name of p(e*) takes τ′*";
            ---
            "Γ ⊢ function p(e*)" builds cx.term(Function::Call(h.clone()), e_trees)
        }
    }

    /// The function of this name, which does these things, can be called here.
    #[auxiliary]
    judgement callable "Γ ⊢ p, which η*, can be called";

    rules callables for callable {
        /// An imported function neither reads nor writes its contract's storage.
        #[manual("declarations/external-contract#functions")]
        "import.function" {
            if "p is imported";
            "writes ∉ η* ∧ reads the storage ∉ η*" else "`{p}` uses its contract's storage, so it cannot be imported";
            "the code needs the chain";
            ---
            "Γ ⊢ p, which η*, can be called"
        }

        /// A call has the effects of the function.
        #[manual("declarations/function#inlining-strategy", "declarations/view#top")]
        "function.effects" {
            if "writes ∈ η*";
            "Γ ⊢ the code may write";
            "for each η: the code η";
            "the code needs the chain";
            ---
            "Γ ⊢ _, which η*, can be called"
        } or {
            "for each η: the code η";
            "the code needs the chain";
            ---
            "Γ ⊢ _, which η*, can be called"
        }
    }

    /// The parts of a tuple, as operands. The last operand is the first to be evaluated, so it evaluates the tuple.
    #[context]
    function term* "the parts of t : τ*" as spread {
        "the parts of t : τ* ≜ ⟨⟨z[j] for each τ′ at j⟩, begin var z = t; z[|τ′*|] end⟩"
            if "τ* = ⟨τ′*, _⟩", "z = fresh(∏(τ*))";
    }

    rules actuals for arguments {
        /// Where several arguments are expected, the parts of one tuple stand for them, whether or not it is
        /// written out.
        #[manual("declarations/function#return"; observed)]
        #[formerly("function.arguments")]
        "function.arguments.spread" {
            if "e* = ⟨(b*)⟩ ∧ |τ*| > 1";
            "Γ ⊢ x(b*) takes τ*";
            ---
            "Γ ⊢ x(e*) takes τ*" builds b_trees
        } or {
            if "e* = ⟨b⟩ ∧ |τ*| > 1";
            "Γ ⊢ b : τ₀";
            "τ₀ = ∏(τ*)" else "`{x}` takes {}, but is given one `{tau0}`", listed(tau_seq);
            ---
            "Γ ⊢ x(e*) takes τ*" unfolds spread(&b_tree, tau_seq)
        }

        /// A call gives each argument, at its type.
        #[manual("declarations/function#return")]
        "function.arguments" {
            "|e*| = |τ*|" else "`{x}` takes {}, but is given {} of them", listed(tau_seq), e_seq.len();
            for each "e, τ" { "Γ ⊢ e : τ" }
            ---
            "Γ ⊢ x(e*) takes τ*" builds e_trees
        }
    }

    /// The type of a lambda's argument, if this is the type of a lambda.
    function type? "the argument of τ?" {
        "the argument of lambda<τ, _> = τ";
        "the argument of _? = ε";
    }

    /// The type of a lambda's result, if this is the type of a lambda.
    function type? "the result of τ?" {
        "the result of lambda<_, τ> = τ";
        "the result of _? = ε";
    }

    rules lambdas for lambda {
        /// A lambda's argument has the type written, or else the one expected of it. Its body sees no other variable.
        #[manual("types#lambda"; observed)]
        "lambda.type" {
            if given "T₁" { "Γ ⊢ T₁ is τ₁" }
            "τ₃ = τ₁? or else the argument of τ₀?" else "give the type of `{x}`";
            if given "T₂" { "Γ ⊢ T₂ is τ₂" }
            "τ₄? = τ₂? or else the result of τ₀?";
            "Γ, apart, in lambda, bound x : τ₃ ⊢ e : τ₅ expecting τ₄?";
            "τ₆ = τ₄? or else τ₅";
            "e : τ₅ converts to τ₆";
            ---
            "Γ ⊢ lambda<T₂?>((x : T₁?) -> e) : lambda<τ₃, τ₆> expecting τ₀?" builds {
                cx.lambdas.push(Binder::new([x_tree], e_tree));
                cx.term(Function::Lambda(cx.lambdas.len() - 1), [])
            }
        }
    }
}

fn has_return(body: &Expr) -> bool {
    matches!(body.kind, ExprKind::Return(_)) || body.kind.children().into_iter().any(has_return)
}

fn listed(types: &[super::ty::Type]) -> String {
    format!("({})", Vec::from_iter(types.iter().map(ToString::to_string)).join(", "))
}
