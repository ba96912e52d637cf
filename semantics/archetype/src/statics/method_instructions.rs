//! Methods that stand as instructions, and those of them that change a container in a variable.

use super::places::Place;
use super::typed::Term;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules method_instructions for instruction {
        /// A method changes assets, or the variable that holds a container.
        #[manual(
            "asset#api", "instructions/containers#set", "instructions/containers#list", "instructions/containers#map"
        )]
        "sequence.method" {
            "Γ ⊢ e : τ";
            "Γ ⊢ (e : τ).m(e*) is an instruction";
            ---
            "Γ ⊢ e.m(e*) ⊣ Γ" builds e_tree
        }
    }

    /// The method is an instruction on a receiver of this type.
    #[auxiliary]
    judgement method_instruction "Γ ⊢ (e : τ).m(e*) is an instruction", takes e: Term, yields e: Term;

    rules receivers for method_instruction {
        /// A method of an aggregate or a partition `A[k].f` changes that field, and one of other assets changes them.
        #[manual("asset#api")]
        "sequence.method.assets" {
            if "τ ∈ {aggregate<_>, partition<_>} ∧ e = x[b].f ∧ A = the asset called x";
            "Γ ⊢ the code may write";
            "Γ ⊢ m is now m′";
            "Γ ⊢ (e : τ).m′(e*) changes the field" given (Place::new(cx, e_tree), m.clone());
            ---
            "Γ ⊢ (e : τ).m(e*) is an instruction" builds e_tree
        } or {
            if "τ = assets<_>";
            "Γ ⊢ the code may write";
            "Γ ⊢ m is now m′";
            "Γ ⊢ (e : τ).m′(e*) changes the assets" given (e_tree, m.clone());
            ---
            "Γ ⊢ (e : τ).m(e*) is an instruction" builds e_tree
        }

        /// A method of anything else changes the variable that holds it.
        #[manual("instructions/containers#set", "instructions/containers#list", "instructions/containers#map")]
        "sequence.method.container" {
            "Γ ⊢ (e : τ).m(e*) changes the container" given (Place::new(cx, e_tree));
            ---
            "Γ ⊢ (e : τ).m(e*) is an instruction" builds e_tree
        }
    }

    /// The method is an instruction on a container of this type.
    judgement container_instruction "Γ ⊢ (e : τ).m(e*) changes the container", takes place: Place, yields e: Term;

    /// The builtins that are also instructions on a container of this type.
    function condition "τ has the instruction m" {
        "set<_> has the instruction m ⇔ m ∈ {add, remove, update}";
        "list<_> has the instruction m ⇔ m ∈ {prepend, reverse, concat}";
        "iterable_big_map<_, _> has the instruction m ⇔ m ∈ {put, remove}";
        "any_map<_, _> has the instruction m ⇔ m ∈ {put, remove, update}";
    }

    /// The place is a variable or a field of an asset, or else a field of either.
    #[context]
    function condition "e is at most one field deep" {
        "p is at most one field deep";
        "p.f is at most one field deep";
        "x[e].f is at most one field deep" if "A = the asset called x";
        "x[e].f₁.f₂ is at most one field deep" if "A = the asset called x";
    }

    rules container_instructions for container_instruction {
        /// `c.m(x)` is `c := m(c, x)`, where `c` is a set, a list or a map in a variable or in a field of one.
        #[manual(
            "instructions/containers#S.add", "instructions/containers#S.remove", "instructions/containers#S.update",
            "instructions/containers#L.prepend", "instructions/containers#L.reverse",
            "instructions/containers#L.concat", "instructions/containers#M.put", "instructions/containers#M.remove",
            "instructions/containers#M.update"
        )]
        "container.instruction" {
            "Γ ⊢ e : _ is a place";
            "τ has the instruction m" else at m.span, "`{tau}` has no instruction `{m}`";
            "e is at most one field deep" else "`{m}` changes a variable or a field of one, and no other part";
            "Γ ⊢ m(e : τ, e*) : τ′" given (place.read.clone());
            "e : τ′ converts to τ";
            "t = ⟦m(e, e*)⟧";
            ---
            "Γ ⊢ (e : τ).m(e*) changes the container" unfolds change_container(&place, m, t)
        }
    }

    /// The typed tree of a call of a builtin that has been judged.
    primitive term "⟦m(e, e*)⟧", takes e: Term = { let _ = (m, e, e_seq); e_tree };

    /// An instruction on a container assigns it what the builtin of that name makes of it.
    #[context]
    function term "Y.m(…), which assigns t" as change_container { "Y.m(…), which assigns t ≜ Y := t" }

    /// An expression that is known to be well typed is a place of this type, which a method may change.
    judgement receiver "Γ ⊢ e : τ is a place", gives "τ", at e.span;

    rules receiving_places for receiver {
        /// A method may change any local, even a constant or an argument.
        #[manual("instructions/localvariable#const"; observed)]
        #[formerly("assignment.place.local")]
        "container.place.local": "Γ ⊢ p : the type of z is a place" if "Γ(p) = _ z";

        /// A method may change what can be assigned in the storage.
        #[manual("declarations/storage#variable", "declarations/inlined#constant")]
        #[formerly("assignment.place.stored")]
        "container.place.stored" {
            "z = the writable p" else "`{p}` is read-only";
            "Γ ⊢ the code may write";
            ---
            "Γ ⊢ p : the type of z is a place"
        }

        /// A method may change a field of an asset.
        #[manual("instructions/asset#A.update")]
        #[formerly("assignment.place.asset")]
        "container.place.asset" {
            if "A = the asset called x";
            "Φ = the field f of asset_value<A>";
            "Γ ⊢ the code may write";
            ---
            "Γ ⊢ x[_].f : type(Φ) is a place"
        }

        /// A method reaches into a place through the fields of records.
        #[manual("instructions/assignment#a:=b/record")]
        #[formerly("assignment.place.field")]
        "container.place.field" {
            "Γ ⊢ e : τ is a place";
            "τ = R" else "`{tau}` is not a record";
            "Φ = the field f of R";
            ---
            "Γ ⊢ e.f : type(Φ) is a place"
        }

        /// A dimension of a tuple is a place, and an entry of a map is not.
        #[manual("instructions/assignment#a:=b/tuple")]
        #[formerly("assignment.place.component")]
        "container.place.component" {
            "Γ ⊢ e : τ is a place";
            "τ = ∏(τ*)" else "`{tau}` is not a tuple";
            "b = n ∧ j = n as a count";
            ---
            "Γ ⊢ e[b] : τ*[j] is a place"
        }

        /// A method that is an instruction is not called on the result of an expression.
        #[manual("instructions/assignment#a:=b")]
        #[formerly("assignment.place.none")]
        #[otherwise]
        "container.place.none": "Γ ⊢ e : _ is a place" rejected "this is not a variable, or a part of one";
    }
}
