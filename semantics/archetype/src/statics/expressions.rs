//! Names, calls and methods as expressions.

use super::context::Checker;
use super::typed::{Access, Chain, Composite, ContextKey, Term, Variable};
use crate::syntax::tree::{Expr, ExprKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The name has that of an imported contract before it.
    primitive condition "p is imported" = p.module.as_ref().is_some_and(|module| !module.text.is_empty());

    /// The local that is read through a binding, if one is.
    function variable "the local of δ" {
        "the local of ρ z = z";
        "the local of field j in z = z";
    }

    /// The asset of this contract that has this name, if one has.
    #[context]
    function asset "the asset called x" {
        "the asset called x = A" if "Γ(x) = type g", "type(g) = asset<A>";
    }

    /// The type of each constant that reads the chain.
    function type "context(x)" {
        "context(x) = address" if "x ∈ {caller, source, self_address}";
        "context(x) = tez" if "x ∈ {transferred, balance}";
        "context(x) = nat" if "x ∈ {level, min_block_time, total_voting_power}";
        "context(now) = date";
        "context(self_chain_id) = chain_id";
    }

    rules names_as_values for expression {
        /// A lambda's body names no variable, and no local constant, from outside it.
        /// Nor does the argument of `sum` read a local that is declared outside it.
        #[manual("types#lambda"; observed)]
        "name.captured": "Γ ⊢ p : _" if "in lambda ∈ Γ", "z = the local of Γ(p)", "beyond z ∈ Γ"
            rejected "a lambda cannot capture `{p}`: pass it as an argument"
            or "Γ ⊢ p : _" if "in lambda ∈ Γ", "Γ(p) ∈ {stored ρ z, variable z initially d}"
            rejected "a lambda cannot capture `{p}`: pass it as an argument"
            or "Γ ⊢ p : _" if "in sum ∈ Γ", "z = the local of Γ(p)", "beyond z ∈ Γ"
            rejected "what is summed cannot read the local `{p}`";

        /// A local variable has the type it was declared with.
        #[manual("instructions/localvariable#var")]
        "name.local": "Γ ⊢ p : the type of z" if "Γ(p) = ρ z" builds read(cx, Variable::Local(z));

        /// A parameter, `state`, `metadata` or `operations` is read from the store. A view has no `operations`.
        #[manual(
            "declarations/contract#variable", "expressions/constants#state", "statemachine#state-constant",
            "expressions/variables#operations"
        )]
        "name.stored" {
            if "Γ(x) = stored ρ z";
            "¬(z = the operations ∧ in view ∈ Γ)" else "a view has no `operations`";
            "the code reads the storage";
            "the code names the stored x";
            ---
            "Γ ⊢ x : the type of z" builds read(cx, Variable::Stored(z))
        }

        /// In an initial value or a constant, a storage variable stands for its own initial value.
        #[manual("declarations/storage#variable"; observed)]
        "name.storage.initial" {
            if "initial ∈ Γ";
            if "Γ(p) = variable z initially d ∧ ¬(p is imported)";
            "Γ ⊢ value d : τ";
            ---
            "Γ ⊢ p : τ" builds d_tree
        }

        /// In code, a storage variable has its declared type and is read from the storage.
        #[manual("declarations/storage#variable")]
        "name.storage" {
            if "Γ(p) = variable z initially d ∧ ¬(p is imported)";
            "the code reads the storage";
            ---
            "Γ ⊢ p : the type of z" builds read(cx, Variable::Stored(z))
        }

        /// A constant stands for its value, even in a lambda if that value reads no parameter and nothing of the chain.
        #[manual("declarations/inlined#constant")]
        "name.constant" {
            if "Γ(p) = constant d";
            "Γ ⊢ value d : τ";
            "¬(in lambda ∈ Γ) ∨ Σ(d) = _ : _ = _ that ε" else "a lambda cannot capture `{p}`: pass it as an argument";
            ---
            "Γ ⊢ p : τ" builds d_tree
        }

        /// A constructor alone is applied to nothing.
        #[manual("declarations/compositetypes#enum")]
        "name.constructor" {
            if "Γ(p) = constructor j of g";
            "E = type(g)";
            "Γ ⊢ p() makes constructor j of E";
            ---
            "Γ ⊢ p : E" builds made_tree
        }

        /// An asset's name stands for its collection.
        #[manual("asset#api")]
        "name.asset" {
            if "A = the asset called x";
            "the code reads the storage";
            "the code needs the chain";
            ---
            "Γ ⊢ x : collection<A>" builds read(cx, Variable::Stored(A.slot))
        }

        /// In a predicate, a sum or an update, a field's name stands for that field of `the`.
        #[manual("expressions/asset#A.sum", "expressions/asset#A.select")]
        "name.field" {
            if "Γ(p) = field j in z";
            "Φ* = the fields of the type of z";
            ---
            "Γ ⊢ p : type(Φ*[j])" builds cx.term(Composite::Component(j), [read(cx, Variable::Local(z))])
        }

        /// A constant of the context, such as `caller` or `now`, has its own type. A lambda names none.
        #[manual("expressions/constants#caller")]
        "name.context" {
            if "τ = context(x) ∧ x ∉ Γ";
            "¬(in lambda ∈ Γ)" else "a lambda cannot capture `{x}`: pass it as an argument";
            "the code needs the chain";
            ---
            "Γ ⊢ x : τ" builds cx.term(Chain::Context(context_key(&x.text)), [])
        }

        /// A name that is used as a value is a variable, a constant, a constructor or an asset in scope.
        #[manual("declarations/identifier#keywords")]
        #[otherwise]
        "name.unknown": "Γ ⊢ p : _" rejected "`{p}` is not a variable or a constant in scope";
    }

    /// A parameter is known before deployment, and the other stored names are not.
    #[context]
    function effect "the code names the stored x" {
        "the code names the stored x" if "Γ(hiding x) = _";
        "the code names the stored metadata" with "the code needs the chain", "the metadata is kept";
        "the code names the stored x" if "x ∈ {state, operations}" with "the code needs the chain";
        "the code names the stored _";
    }

    /// A call without types.
    #[alias]
    form phrase "p(e*)"
        match Expr { kind: ExprKind::Call { function: p, types, arguments: e_seq }, .. } if types.is_empty();

    /// A value of this type has a method of this name. Assets have their own rules for theirs.
    function condition "τ has the method m" {
        "τ has the method m" if "τ had the method m";
        "option<_> has the method m ⇔ m ∈ {is_some, is_none}";
        "list<_> has the method m ⇔ m ∈ {length, contains, prepend, reverse, concat, nth, head, tail}";
        "set<_> has the method m ⇔ m ∈ {length, contains, add, remove, update}";
        "any_map<_, _> has the method m ⇔ m ∈ {length, contains, put, remove, update}";
        "assets<_> has the method _";
    }

    rules applications for expression {
        /// A call is of a declared function or a constructor, or else of the builtin of that name.
        #[manual("declarations/function#return", "declarations/compositetypes#enum"; observed)]
        "expression.call" {
            if "Γ(p) = function";
            "Γ ⊢ function p(e*) : τ";
            ---
            "Γ ⊢ p<_*>(e*) : τ" builds call_tree
        } or {
            if "Γ(p) = constructor j of g";
            "E = type(g)";
            "Γ ⊢ p(e*) makes constructor j of E";
            ---
            "Γ ⊢ p<_*>(e*) : E" builds made_tree
        } or {
            if "p is about the chain";
            for each "T" { "Γ ⊢ T is τ" }
            "Γ ⊢ chain p<τ*>(e*) : τ′";
            ---
            "Γ ⊢ p<T*>(e*) : τ′" builds call_tree
        } or {
            if "e = p<T*>(e*)";
            "Γ ⊢ builtin e : τ expecting τ₀?";
            ---
            "Γ ⊢ e : τ expecting τ₀?" builds e_tree
        }

        /// A method of assets is a query. A method of a container or an option is the builtin of that name.
        #[manual("asset#api", "basics/container#list"; observed)]
        "expression.method" {
            "Γ ⊢ e : τ₀";
            "τ₀ has the method m" else at m.span, "`{tau0}` has no method `{m}`";
            "Γ ⊢ (e : τ₀).m(e*) : τ";
            ---
            "Γ ⊢ e.m(e*) : τ" builds e_tree
        }
    }

    /// A method of a value of the first type gives the second.
    #[auxiliary]
    judgement query "Γ ⊢ (e : τ₀).m(e*) : τ", gives "τ", takes e: Term, yields e: Term;

    rules builtin_methods for query {
        /// On a container or an option, `c.m(x)` is `m(c, x)`.
        #[manual("basics/container#list"; observed)]
        "expression.method.builtin" {
            if "τ₀ ≠ assets<_>";
            "Γ ⊢ m(e : τ₀, e*) : τ";
            ---
            "Γ ⊢ (e : τ₀).m(e*) : τ" builds e_tree
        }
    }

    #[last]
    rules no_value for expression {
        /// An instruction has no value.
        #[manual("expressions/controls#if-then-else")]
        #[otherwise]
        "expression.instruction": "Γ ⊢ s : _" rejected "this is an instruction, where an expression is needed";
    }
}

/// The constants that read the chain.
const CONTEXT: [(&str, ContextKey); 10] = [
    ("caller", ContextKey::Caller),
    ("source", ContextKey::Source),
    ("self_address", ContextKey::SelfAddress),
    ("transferred", ContextKey::Transferred),
    ("balance", ContextKey::Balance),
    ("now", ContextKey::Now),
    ("level", ContextKey::Level),
    ("self_chain_id", ContextKey::ChainId),
    ("min_block_time", ContextKey::MinBlockTime),
    ("total_voting_power", ContextKey::TotalVotingPower),
];

pub(super) fn context_key(name: &str) -> ContextKey {
    CONTEXT.iter().find(|(known, _)| *known == name).expect("the constant has a type").1
}

fn read(cx: &Checker, variable: Variable) -> Term {
    cx.term(Access::Read(variable), [])
}
