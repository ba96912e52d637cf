//! The builtins whose syntax is special: constructors, those with type arguments, and those that take code.

use super::typed::{AssetOp, Binder, Builtin, Composite, Flow, Term};
use crate::dynamics::Value;
use crate::syntax::tree::{Expr, ExprKind};
use crate::tezos::is_global_constant_hash;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    form phrase "none<T?>" | "none"
        match Expr { kind: ExprKind::Call { function, types, arguments }, .. }
        if let (None, "none", [], T_opt) = (&function.module, &*function.name.text, &arguments[..], types.first());
    /// The code that `lambda`, `map` and `fold` take.
    form phrase "(x : T?) -> e" | "x -> e"
        match Expr { kind: ExprKind::Arrow { parameter: x, ty: T_opt, body: e }, .. };

    /// A call of a builtin has this type.
    #[auxiliary]
    judgement builtin "Γ ⊢ builtin e : τ" | "Γ ⊢ builtin e : τ expecting τ₀?", gives "τ", yields e: Term;

    /// The written type is the name of an asset.
    #[context]
    function condition "T names an asset" {
        "p names an asset ⇔ Γ(p) = type g ∧ type(g) = asset<_>";
        "(T %x) names an asset ⇔ T names an asset";
    }

    /// The container that a builtin makes.
    function name "what x makes" {
        "what make_set makes = set";
        "what make_list makes = list";
        "what make_map makes = map";
        "what make_big_map makes = big_map";
    }

    /// The name is a hash `expr…` in Base58, with its checksum.
    primitive condition "x is the hash of a global constant" = is_global_constant_hash(&x.text);

    rules special_builtins for builtin {
        /// `none` has the type that it is given, or the one expected of it.
        #[manual("expressions/builtins#none", "instructions/localvariable#var")]
        "option.none.type" {
            "Γ ⊢ T is τ";
            ---
            "Γ ⊢ builtin none<T> : option<τ>" builds cx.literal(Value::None)
        } or {
            "τ₀? = option<τ>" else "the type of `none` cannot be inferred here: write `none<T>`";
            ---
            "Γ ⊢ builtin none : option<τ> expecting τ₀?" builds cx.literal(Value::None)
        }

        /// `some(v)` is an option of `v`'s own type.
        #[manual("expressions/builtins#some", "types#option")]
        "option.some.type" {
            "Γ ⊢ e : τ";
            ---
            "Γ ⊢ builtin some(e) : option<τ>" builds cx.term(Composite::Some, [e_tree])
        }

        /// `left` is given the right type, and perhaps the left one before it.
        #[manual("expressions/builtins#left")]
        "or.left.type" {
            "Γ ⊢ T₂ is τ₂";
            "Γ ⊢ e : τ₁";
            ---
            "Γ ⊢ builtin left<T₂>(e) : or<τ₁, τ₂>" builds cx.term(Composite::Left, [e_tree])
        } or {
            "Γ ⊢ T₁ is τ₁";
            "Γ ⊢ T₂ is τ₂";
            "Γ ⊢ e : τ₁";
            ---
            "Γ ⊢ builtin left<T₁, T₂>(e) : or<τ₁, τ₂>" builds cx.term(Composite::Left, [e_tree])
        }

        /// `right` is given the left type, and perhaps the right one after it.
        #[manual("expressions/builtins#right")]
        "or.right.type" {
            "Γ ⊢ T₁ is τ₁";
            "Γ ⊢ e : τ₂";
            ---
            "Γ ⊢ builtin right<T₁>(e) : or<τ₁, τ₂>" builds cx.term(Composite::Right, [e_tree])
        } or {
            "Γ ⊢ T₁ is τ₁";
            "Γ ⊢ T₂ is τ₂";
            "Γ ⊢ e : τ₂";
            ---
            "Γ ⊢ builtin right<T₁, T₂>(e) : or<τ₁, τ₂>" builds cx.term(Composite::Right, [e_tree])
        }

        /// `make_set`, `make_list`, `make_map` and `make_big_map` say what type their argument has.
        #[manual(
            "expressions/builtins#make_set", "expressions/builtins#make_list", "expressions/builtins#make_map",
            "expressions/builtins#make_big_map"
        )]
        "container.make" {
            if "y = what x makes";
            for each "T" { "Γ ⊢ T is τ" }
            "y applied to τ* is τ′";
            "Γ ⊢ e : τ′";
            ---
            "Γ ⊢ builtin x<T*>(e) : τ′" builds e_tree
        }

        /// `make_asset` takes a key and a value of the asset.
        #[manual("expressions/builtins#make_asset")]
        "asset.make.type" {
            if "T names an asset";
            "Γ ⊢ T is asset<A>";
            "Γ ⊢ e₁ : asset_key<A>";
            "Γ ⊢ e₂ : asset_value<A>";
            ---
            "Γ ⊢ builtin make_asset<T>(e₁, e₂) : asset<A>" builds cx.on(A, AssetOp::Make, [e1_tree, e2_tree])
        }

        /// `unpack` reads bytes as an option of a packable type.
        #[manual("expressions/builtins#unpack")]
        "builtin.unpack.type" {
            "Γ ⊢ T is τ";
            "τ can be packed" given (span);
            "Γ ⊢ e : bytes";
            "the code needs the chain";
            ---
            "Γ ⊢ builtin unpack<T>(e) : option<τ>" builds cx.term(Builtin::Unpack(tau.clone()), [e_tree])
        }

        /// `fail_expr` fails as `fail` does, in the place of any value.
        #[manual("instructions/divergent#fail"; observed)]
        "divergent.expression" {
            "the code needs the chain";
            "Γ ⊢ e is an error";
            ---
            "Γ ⊢ builtin fail_expr(e) : ⊥" builds e_tree
        }

        /// `lambda` makes a function value.
        #[manual("types#lambda")]
        "lambda.literal" {
            "Γ ⊢ T₂ is τ₂";
            "Γ ⊢ lambda<T₂>((x : T₁?) -> e) : τ expecting τ₀?";
            ---
            "Γ ⊢ builtin lambda<T₂>((x : T₁?) -> e) : τ expecting τ₀?" builds lambda_tree
        } or {
            "Γ ⊢ lambda<ε>((x : T₁?) -> e) : τ expecting τ₀?";
            ---
            "Γ ⊢ builtin lambda((x : T₁?) -> e) : τ expecting τ₀?" builds lambda_tree
        }

        /// `map` and `fold` take a value, and code that sees the variables around it.
        #[manual("expressions/builtins#map", "expressions/builtins#fold")]
        "builtin.inlined" {
            "Γ ⊢ e : τ₀";
            "the code needs the chain";
            "Γ ⊢ m((e : τ₀), x -> b) : τ";
            ---
            "Γ ⊢ builtin m(e, x -> b) : τ" builds e_tree
        }

        /// `sapling_empty_state` takes a literal memo size.
        #[manual("expressions/builtins#sapling_empty_state")]
        "builtin.sapling-empty-state" {
            "e = n ∧ ℓ = n as a count ∧ ℓ < 65536" else "a memo size is a literal below 65536";
            ---
            "Γ ⊢ builtin sapling_empty_state(e) : sapling_state(ℓ)" builds cx.literal(Value::SaplingState)
        }

        /// A global constant has the type that is stated for its hash.
        #[manual("expressions/builtins#global_constant")]
        "builtin.global-constant" {
            "Γ ⊢ T is τ";
            "e = x ∧ x is the hash of a global constant" else "expected a hash `expr…`";
            ---
            "Γ ⊢ builtin global_constant<T>(e) : τ" builds cx.term(Flow::Unsupported("a global constant"), [])
        }

        /// A builtin without a syntax of its own is chosen by the types of its arguments, each inferred on its own.
        #[manual("basics/types#conversion")]
        "builtin.call" {
            for each "T" { "Γ ⊢ T is _" }
            for each "e" { "Γ ⊢ e : τ₀" }
            "the code uses the builtin p";
            "p(τ₀*) takes τ* and gives τ′";
            for each "e, τ₀, τ" { "e : τ₀ converts to τ" }
            ---
            "Γ ⊢ builtin p<T*>(e*) : τ′" unfolds applied(&p.name, &e_trees, tau_seq)
        }
    }

    /// The builtin applies to a value whose type is known and to more arguments, and gives this type.
    #[auxiliary]
    judgement method "Γ ⊢ m(e : τ₀, e*) : τ", gives "τ", takes e: Term, yields e: Term;

    rules with_a_receiver for method {
        /// A builtin that is written as a method has its receiver for its first argument.
        #[manual("basics/container#list"; observed)]
        "builtin.call.method" {
            for each "e₂" { "Γ ⊢ e₂ : τ₂" }
            "the code uses the builtin m";
            "m(τ₁, τ₂*) takes τ₁′, τ₂′* and gives τ";
            "e₁ : τ₁ converts to τ₁′";
            for each "e₂, τ₂, τ₂′" { "e₂ : τ₂ converts to τ₂′" }
            ---
            "Γ ⊢ m(e₁ : τ₁, e₂*) : τ" unfolds applied(
                m, &[vec![e1_tree], e2_trees].concat(), &[std::slice::from_ref(tau1_p), tau2_p_seq].concat()
            )
        }
    }

    /// `map` or `fold` applies to a value of the first type and to this code, and gives the second.
    judgement with_code "Γ ⊢ m((e : τ₀), x -> b) : τ", gives "τ", takes e: Term, yields e: Term;

    rules builtins_with_code for with_code {
        /// `fold` takes a union, and code from its left type to that union. It gives the right type.
        #[manual("expressions/builtins#fold")]
        "builtin.fold.type" {
            "Γ, bound x : τ₁ ⊢ b : or<τ₁, τ₂>";
            ---
            "Γ ⊢ fold((e : or<τ₁, τ₂>), x -> b) : τ₂"
                builds cx.term(Flow::Fold(Binder::new([x_tree], b_tree)), [e_tree])
        }

        /// `map` takes a list, an option or a map, and gives one that holds what the code gives.
        #[manual("expressions/builtins#map")]
        "builtin.map.type" {
            "Γ, bound x : τ₁ ⊢ b : τ";
            ---
            "Γ ⊢ map((e : list<τ₁>), x -> b) : list<τ>"
                builds cx.term(Flow::Map(Binder::new([x_tree], b_tree)), [e_tree])
        } or {
            "Γ, bound x : τ₁ ⊢ b : τ";
            ---
            "Γ ⊢ map((e : option<τ₁>), x -> b) : option<τ>"
                builds cx.term(Flow::Map(Binder::new([x_tree], b_tree)), [e_tree])
        } or {
            "Γ, bound x : τ₁ * τ₂ ⊢ b : τ";
            ---
            "Γ ⊢ map((e : map<τ₁, τ₂>), x -> b) : map<τ₁, τ>"
                builds cx.term(Flow::Map(Binder::new([x_tree], b_tree)), [e_tree])
        }

        /// `fold` takes only a union, and `map` only a list, an option or a plain map.
        #[manual("expressions/builtins#map", "expressions/builtins#fold")]
        #[otherwise]
        "builtin.inlined.none": "Γ ⊢ m((e : τ), x -> b) : _" rejected "`{m}` does not apply to `{tau}`";
    }
}
