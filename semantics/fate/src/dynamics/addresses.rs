//! Pointers, and reading and writing through them.

use super::machine::{Access, Context, Control};
use super::value::Pointer;
use crate::statics::typed::Home;
use crate::syntax::Operator;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A use of the memory, through a pointer.
    sort access "M": Access;
    form access "load v" = Access::Load(v);
    form access "store v₁ at v₂" = Access::Store(v1, v2);
    form access "free v" = Access::Free(v);
    /// A load, a store or a release through this pointer.
    form access "any use of v" match Access::Load(v) | Access::Store(_, v) | Access::Free(v);
    form control "M" = Control::Access(M);

    /// One step of a use of the memory.
    relation access "M ⟶ C", gives "C";

    /// The address of the field or the member at a position.
    form pointer "p.j"
        view it.path.split_last().map(|(j, path)| (Pointer { path: path.to_vec(), ..*it }, *j)),
        make { let mut part = p; part.path.push(j); part };
    /// The address of a variable of this context.
    form pointer "x in κ" make Pointer::to(x, kappa.owner);

    /// With the variable that stands for what it makes.
    form redex "(allocate! x v)" match (Operator::Allocate(index), [v]) if let x = &it.script.variables[index];

    /// The address is that of a local, or of a part of one.
    primitive condition "p is in a local" = p.home == Home::Local;

    /// The allocation, if the address is that of all of one.
    partial primitive activation "the allocation at p" =
        (p.home == Home::Heap && p.path.is_empty()).then_some(Context { owner: p.cell.owner, depth: 0, exposed: true });

    /// The context that the address is in has been released.
    vocabulary condition "p is dead" = cx.store.death(p).is_some();

    rules addresses for step {
        /// `set!` stores a copy of its value at the address of its reference.
        #[manual("instructions#set-value")]
        "variables.set": "(set! v₁ v₂) ⟶ store v₂ at v₁";

        /// `at` loads what its pointer points to.
        #[manual("computations-addresses#value-access")]
        "addresses.at": "(at v) ⟶ load v";

        /// `ptr` is the address of its reference.
        #[manual("computations-addresses#address")]
        "addresses.ptr" {
            note cx.expose(v);
            ---
            "(ptr v) ⟶ v"
        }

        /// A field has an address within its structure.
        #[manual("computations#structure-field-access")]
        "addresses.field": "(&struct:field j p) ⟶ p.j";

        /// A member has an address within its collection.
        #[manual("computations-collections#access-constant-index")]
        "addresses.member": "(&list:access j p) ⟶ p.j" if "σ(p) = K[Q]", "j < |Q|";

        /// What is done at the address of an index that the collection lacks is left to the interpreter.
        #[manual("computations-collections#access-constant-index"; observed)]
        #[otherwise]
        "addresses.member.out_of_range": "(&list:access i p) ⟶ undefined: no index i among |Q|" if "σ(p) = K[Q]";

        /// To take a part of what a pointer does not reach is as wrong as to load it.
        #[manual("variables#variables", "computations-addresses#value-access")]
        #[otherwise]
        "addresses.part.unreachable": "(&struct:field j v) ⟶ load v" or "(&list:access i v) ⟶ load v";

        /// `allocate!` makes a new element, with the default value of its type, and stores its address.
        #[manual("instructions-addresses#allocation")]
        "addresses.allocate": "(allocate! x v) ⟶ store p at v" if "p = x in new context under ε"
            with "σ(p) := initial(type(x))" metered filling(&x.ty);

        /// `free!` releases what its pointer points to.
        #[manual("instructions-addresses#de-allocation")]
        "addresses.free": "(free! v) ⟶ free v";
    }

    rules uses for access {
        /// A load gives the value at the address.
        #[manual("computations-addresses#value-access", "types#pointers")]
        "addresses.load": "load p ⟶ v" if "v = σ(p)";

        /// A set keeps its own order, so there is no meaning in replacing one of its members.
        #[manual("types#collections", "computations-collections#access-constant-index")]
        "addresses.store.set_member": r#"store v at p.j ⟶ undefined: "a member of a set is replaced in place""#
            if "σ(p) = set[Q]";

        /// A store replaces the value at the address, and nothing else.
        #[manual("instructions#set-value")]
        "addresses.store": "store v at p ⟶ ()" if "σ(p) = _" with "σ(p) := v";

        /// An allocated element that is released leaves the memory.
        #[manual("instructions-addresses#de-allocation")]
        "addresses.release": "free p ⟶ ()" if "κ = the allocation at p", "σ(p) = _" with "release κ";

        /// A local lives as long as its context. After that, a pointer to it has no meaning.
        #[manual("variables#variables")]
        "variables.lifetime": "any use of p ⟶ undefined: p is used after its end" if "p is in a local", "p is dead";

        /// A pointer to what was freed has no meaning.
        #[manual("instructions-addresses#de-allocation")]
        "addresses.freed": "any use of p ⟶ undefined: p is used after its end" if "p is dead";

        /// Only what `allocate!` made can be freed, and only whole.
        #[manual("instructions-addresses#de-allocation")]
        #[otherwise]
        "addresses.release.foreign": r#"free p ⟶ undefined: "what is freed was not made by `allocate!`""#;

        /// A pointer to a member has no meaning once its collection is too short to have that index.
        #[manual("computations-addresses#addresses")]
        #[otherwise]
        "addresses.stale": r#"any use of p ⟶ undefined: "a pointer to a member is used after its collection shrank""#;

        /// The default pointer points to nothing.
        #[manual("types#pointers")]
        "addresses.null": r#"any use of null ⟶ undefined: "a pointer is used before it is given an address""#;
    }
}
