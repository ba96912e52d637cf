//! Literals, variables and assignment.

use crate::statics::typed::Variable::{Local, Stored};
use crate::statics::typed::{Access, Op};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form redex "literal v" match (Op::Access(Access::Literal(v)), _),
        printed out.write(super::show::value(v, cx.type_of(it.0).as_ref()));
    form redex "x" match (Op::Access(Access::Read(Local(x))), _);
    form redex "X" match (Op::Access(Access::Read(Stored(X))), _);
    form redex "x := v" match (Op::Access(Access::Assign(Local(x))), [v]);
    form redex "X := v" match (Op::Access(Access::Assign(Stored(X))), [v]);
    /// Also `const`.
    form redex "var x* = v" match (Op::Access(Access::Bind(x_seq)), [v]);
    /// The name of a constant, or a default, with its definition.
    form redex "constant e" match (Op::Access(Access::Constant(e)), _);
    /// The right side of `?=`, `?:=` and `detach`.
    form redex "v ?: f" match (Op::Access(Access::Unwrap(f)), [v]);
    form redex "detach x" match (Op::Access(Access::Detach(Local(x))), []);
    form redex "detach X" match (Op::Access(Access::Detach(Stored(X))), []);
    form redex "detach x[k]" match (Op::Access(Access::Detach(Local(x))), [k]);
    form redex "detach X[k]" match (Op::Access(Access::Detach(Stored(X))), [k]);

    #[inline(always)]
    rules access for step {
        /// A literal is its value.
        #[manual("basics/types#basic-types")]
        "literal.value": "literal v ⟶ v";

        /// A local variable is read from the environment.
        #[manual("instructions/localvariable#var")]
        "local.read": "x ⟶ ρ(x)";

        /// A storage variable is read from the store.
        #[manual("declarations/storage#variable")]
        "storage.read": "X ⟶ σ(X)";

        /// `:=` on a local variable changes the environment.
        #[manual("instructions/assignment#a:=b/local-variable")]
        "assignment.local": "x := v ⟶ ()" with "ρ(x) := v";

        /// `:=` on a storage variable changes the store.
        #[manual("declarations/storage#variable")]
        "assignment.storage": "X := v ⟶ ()" with "σ(X) := v";

        /// A declaration binds its name to the value, or its names to the parts.
        #[manual("instructions/localvariable#var", "instructions/localvariable#const")]
        "local.bind": "var x* = v ⟶ ()" with "x* ↦ v";

        /// A constant or a default is evaluated where it is used.
        #[manual("declarations/inlined#constant")]
        "storage.inlined": "constant e ⟶ e";

        /// `?=` on `some(v)` goes on with `v`.
        #[manual("instructions/localvariable#?=", "instructions/assignment#a?:=b:e")]
        "local.unwrap.some": "some(v) ?: f ⟶ v";

        /// `?=` on `none` fails with its error, which is evaluated only then.
        #[manual("instructions/localvariable#?=", "instructions/localvariable#explicit-error")]
        "local.unwrap.none": "none ?: f ⟶ fail(f)";

        /// Detaching an option gives it, and leaves `none` in its variable.
        #[manual("instructions/localvariable#detach-as")]
        "local.detach.option": "detach x ⟶ v" if "v = ρ(x)" with "ρ(x) := none"
            or "detach X ⟶ v" if "v = σ(X)" with "σ(X) := none";

        /// Detaching from a map gives the option under the key, and removes the key.
        #[manual("instructions/localvariable#detach-as")]
        "local.detach.entry": "detach x[k] ⟶ M[k]" if "M = ρ(x)" with "ρ(x) := M ∖ k"
            or "detach X[k] ⟶ M[k]" if "M = σ(X)" with "σ(X) := M ∖ k";
    }
}
