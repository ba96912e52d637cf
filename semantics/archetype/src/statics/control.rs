//! Conditionals and loops.

use super::terms::node;
use super::typed::{Binder, Flow, Term};
use crate::syntax::tree::{Expr, ExprKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form phrase "if c then e₁ else e₂?" match Expr { kind: ExprKind::If(c, e1, e2_opt), .. };
    form phrase "c ? e₁ : e₂" match Expr { kind: ExprKind::Ternary(c, e1, e2), .. };
    form phrase "let x : T? = e₁ in e₂"
        match Expr { kind: ExprKind::Let { name: x, ty: T_opt, value: e1, body: e2, otherwise: None }, .. };
    form phrase "let some x = c in e₁ otherwise e₂"
        match Expr { kind: ExprKind::Let { name: x, value: c, body: e1, otherwise: Some(e2), .. }, .. };
    form phrase "while c do s done" match Expr { kind: ExprKind::While(c, s), .. };
    form phrase "iter x from e₁? to e₂ do s done"
        match Expr { kind: ExprKind::Iter { name: x, from: e1_opt, to: e2, body: s }, .. };
    form phrase "for x* in e do s done" match Expr { kind: ExprKind::For { names: x_seq, collection: e, body: s }, .. };

    rules choices for expression {
        /// The branches of an `if` expression have one type, or are numbers and have the wider.
        #[manual("expressions/controls#if-then-else")]
        "control.if.expression" {
            "Γ ⊢ c : bool";
            "Γ ⊢ e₁ : τ₁";
            "Γ ⊢ e₂ : τ₂";
            "τ = τ₁ ⊔ τ₂";
            "e₁ : τ₁ converts to τ";
            "e₂ : τ₂ converts to τ";
            ---
            "Γ ⊢ if c then e₁ else e₂ : τ" builds cx.term(Flow::If(e1_tree, e2_tree), [c_tree])
        }

        /// `let` names a constant in one expression.
        #[manual("expressions/declaration#top")]
        "control.let" {
            if given "T" { "Γ ⊢ T is τ₀" }
            "Γ ⊢ e₁ as τ₀? : τ₁";
            "Γ ⊢ const x : τ₁ ⊣ Γ′";
            "Γ′ ⊢ e₂ : τ₂";
            ---
            "Γ ⊢ let x : T? = e₁ in e₂ : τ₂"
                unfolds let_in(x_tree, &e1_tree, &e2_tree)
        }

        /// `let some x = o in a otherwise b` is `o ? a : b`, with `x` for `the`.
        #[manual("expressions/declaration#top"; observed)]
        "control.let-some" {
            "Γ ⊢ c : τ₀";
            "Γ ⊢ (c : τ₀) ? e₁ : e₂ has type τ, with x for the content";
            ---
            "Γ ⊢ let some x = c in e₁ otherwise e₂ : τ" builds c_tree
        }

        /// `a ? b : c` tests a boolean or an option.
        #[manual("expressions/controls#a?b:c")]
        "control.ternary" {
            "Γ ⊢ c : τ₀";
            "Γ ⊢ (c : τ₀) ? e₁ : e₂ has type τ, with the for the content";
            ---
            "Γ ⊢ (c ? e₁ : e₂) : τ" builds c_tree
        }
    }

    /// A choice on something of this type has that one.
    #[auxiliary]
    judgement ternary "Γ ⊢ (c : τ₀) ? e₁ : e₂ has type τ, with x for the content", gives "τ",
        takes c: Term, yields c: Term;

    /// `let` declares its name, and goes on with its body.
    #[context]
    function term "let z = t in u" as let_in { "let z = t in u ≜ var z = t; u" }

    /// A choice on a boolean is an `if`.
    #[context]
    function term "(t : bool) ? u₁ : u₂" as on_boolean { "(t : bool) ? u₁ : u₂ ≜ if t then u₁ else u₂" }

    /// A choice on an option is a `match`, in which `z` is `the`, or the name that `let some` gives.
    #[context]
    function term "(t : option of z) ? u₁ : u₂" as on_option {
        "(t : option of z) ? u₁ : u₂ ≜ match t with some(z) -> u₁ | none -> u₂ end";
    }

    /// A type, unless it says nothing.
    function type? "known(τ)" {
        "known(⊥) = ε";
        "known(τ) = τ";
    }

    rules ternaries for ternary {
        /// On a boolean, `a ? b : c` is an `if`, whose second branch is judged with the type of the first in mind.
        #[manual("expressions/controls#a?b:c/bool"; observed)]
        "control.ternary.bool" {
            "Γ ⊢ e₁ : τ₁";
            "Γ ⊢ e₂ : τ₂ expecting known(τ₁)";
            "τ = τ₁ ⊔ τ₂";
            "e₁ : τ₁ converts to τ";
            "e₂ : τ₂ converts to τ";
            ---
            "Γ ⊢ (c : bool) ? e₁ : e₂ has type τ, with the for the content"
                unfolds on_boolean(&c_tree, &e1_tree, &e2_tree)
        }

        /// On an option, `a ? b : c` is a `match` in which `b` has the content as `the`.
        #[manual("expressions/controls#a?b:c/option")]
        "control.ternary.option" {
            "Γ, bound x : τ₀ ⊢ e₁ : τ₁";
            "Γ ⊢ e₂ : τ₂ expecting known(τ₁)";
            "τ = τ₁ ⊔ τ₂";
            "e₁ : τ₁ converts to τ";
            "e₂ : τ₂ converts to τ";
            ---
            "Γ ⊢ (c : option<τ₀>) ? e₁ : e₂ has type τ, with x for the content"
                unfolds on_option(&c_tree, x_tree, &e1_tree, &e2_tree)
        }

        /// `a ? b : c` cannot test what is neither a boolean nor an option.
        #[manual("expressions/controls#a?b:c")]
        #[otherwise]
        "control.ternary.none": "Γ ⊢ (c : τ₀) ? e₁ : e₂ has type _, with x for the content"
            rejected at c_tree.span, "expected a boolean or an option, found `{tau0}`";
    }

    rules control for instruction {
        /// `if` takes a condition and one or two branches, each a scope. An `else` belongs to the nearest `if`.
        #[manual("instructions/control#if")]
        "control.if.type" {
            "Γ ⊢ c : bool";
            "Γ ⊢ s₁ ⊣ _";
            if given "s₂" { "Γ ⊢ s₂ ⊣ _" }
            ---
            "Γ ⊢ if c then s₁ else s₂? ⊣ Γ"
                builds cx.term(Flow::If(s1_tree, s2_tree.unwrap_or_else(|| cx.nothing())), [c_tree])
        }

        /// `while` takes a boolean condition, and a body that is a scope.
        #[manual("instructions/control#while")]
        "control.while.type" {
            "Γ ⊢ c : bool";
            "Γ ⊢ s ⊣ _";
            ---
            "Γ ⊢ while c do s done ⊣ Γ" builds cx.term(Flow::While(s_tree), [c_tree])
        }

        /// `iter` takes integer bounds, the first of which is 1 if it is left out, and declares an integer constant.
        #[manual("instructions/control#iter")]
        "control.iter.type" {
            if given "e₁" { "Γ ⊢ e₁ : int" }
            "Γ ⊢ e₂ : int";
            "Γ, nested ⊢ bound x : int ⊣ Γ′";
            "Γ′ ⊢ s ⊣ _";
            ---
            "Γ ⊢ iter x from e₁? to e₂ do s done ⊣ Γ" unfolds counting(x_tree, e1_tree.as_ref(), &e2_tree, &s_tree)
        }

        /// `for` declares a constant for the element, or two for the key and value of a map.
        #[manual("instructions/control#for")]
        "control.for.type" {
            "Γ ⊢ e : τ₀";
            "e : τ₀ is iterated by τ*";
            "|x*| = |τ*|" else "this loop binds {}", ["one name", "a pair `(key, value)`"][tau_seq.len() - 1];
            "μ = the mark of a loop over τ₀";
            "Γ₁ = Γ, μ";
            for each "x, τ" in turn { "Γ₁ ⊢ bound x : τ ⊣ Γ₂" }
            "Γ₂ ⊢ s ⊣ _";
            ---
            "Γ ⊢ for x* in e do s done ⊣ Γ" builds cx.term(Flow::For(Binder::new(x_trees, s_tree)), [e_tree])
        }
    }

    /// An `iter` that has both its bounds.
    #[placed]
    form term "iter z in t₁ … t₂ do u done" make node(Flow::Iter(Binder::new([z], u)), [t1, t2], span);

    /// Without `from`, `iter` starts at 1.
    #[context]
    function term "iter z from t₁? to t₂ do u done" | "iter z to t₂ do u done" as counting {
        "iter z from t₁ to t₂ do u done ≜ iter z in t₁ … t₂ do u done";
        "iter z to t₂ do u done ≜ iter z in 1 … t₂ do u done";
    }

    /// `for` goes through the list of the keys of some assets, as it is when the loop begins.
    #[context]
    function term "elements(t : assets<A>)" as iterated_keys { "elements(t : assets<A>) ≜ keys<A>(t)" }

    /// `for` can go through this, and its names have these types.
    judgement iterated "e : τ is iterated by τ*", gives "τ*", takes e: Term, yields e: Term, at e_tree.span;

    rules iteration for iterated {
        /// `for` over a set or a list binds its elements.
        #[manual("instructions/control#set", "instructions/control#list")]
        "control.for.elements": "e : set<τ> is iterated by τ" builds e_tree
            or "e : list<τ> is iterated by τ" builds e_tree;

        /// `for` over a map or an iterable big map binds its keys and values.
        #[manual("instructions/control#map")]
        "control.for.entries": "e : map<τ₁, τ₂> is iterated by τ₁, τ₂" builds e_tree
            or "e : iterable_big_map<τ₁, τ₂> is iterated by τ₁, τ₂" builds e_tree;

        /// `for` over assets binds their keys. A collection that is a big map cannot be iterated.
        #[manual("instructions/control#asset", "asset#iteration")]
        "control.for.assets" {
            if "τ = assets<A>";
            "τ ≠ collection<A> ∨ ¬(A is a big map)" else "`{}` is a big map, so it cannot be iterated", A.name;
            ---
            "e : τ is iterated by asset_key<A>" unfolds iterated_keys(&e_tree, A)
        }

        /// `for` goes only through a set, a list, a map, an iterable big map or assets.
        #[manual("instructions/control#for", "types#big_map")]
        #[otherwise]
        "control.for.none": "e : τ is iterated by _*" rejected "`{tau}` cannot be iterated";
    }
}
