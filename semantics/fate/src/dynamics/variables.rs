//! Variables: their first values, and reading them.

use super::machine::{Control, Frame};
use crate::statics::typed::{Home, Op, Term, Variable};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The default value of a type: zero, false or empty, part by part.
    function value "initial(τ)" {
        "initial(int) = 0";
        "initial(float) = 0.0";
        "initial(bool) = false";
        r#"initial(τ) = """# if "τ ∈ {string, text, (extra _)}";
        "initial(τ) = null" if "τ ∈ {(ptr _), (lambda _ (_*)), (sequence (_*))}";
        "initial((K _)) = K[ε]";
        "initial((cons τ₁ τ₂)) = (initial(τ₁) . initial(τ₂))";
        "initial((structure _ (τ*))) = (structure ⟨initial(τ) for each τ⟩)";
        "initial((alias _ τ)) = initial(τ)";
    }

    /// The globals and the externals that still need their first values. A narrative starts with all of them.
    form control "start x*" = Control::Start(x_seq);

    /// One step before the narrative starts.
    relation start "start x* ⟶ C", gives "C";

    /// The variable is declared by `global`, and not by `external`.
    primitive condition "x is global" = x.home == Home::Global;

    /// The instructions at the top level of all files.
    vocabulary code "the top level" = &cx.script.main;

    /// The input gives nothing for this external.
    #[context]
    #[inline]
    function condition "there is no input for x" { "there is no input for x ⇔ ¬(the input for x = _)" }

    rules starting for start {
        /// Before the narrative starts, each global has the default value of its type.
        #[manual("variables#global-variable"; observed)]
        "variables.global": "start x x* ⟶ start x*" if "x is global" with "σ(ρ(x)) := initial(type(x))"
            metered filling(&x.ty);

        /// Each external has the value that the input gives it.
        #[manual("variables#external-variable")]
        "variables.external": "start x x* ⟶ start x*" if "A = the input for x", "v = A read as type(x)"
            with "σ(ρ(x)) := v";

        /// The narrative fails if the input has no value for an external.
        #[manual("variables#external-variable")]
        "variables.external.missing": "start x x* ⟶ failed: x is missing" if "there is no input for x";

        /// It also fails if that value is not of the external's type.
        #[manual("variables#external-variable")]
        #[otherwise]
        "variables.external.mistyped": "start x x* ⟶ failed: x is mistyped";

        /// Then the top level runs, as a context of its own.
        #[manual("index#fate-language", "variables#variables")]
        "variables.ready": "start ε ⟶ (return □ to ε)[the top level]";
    }

    form code "(var x)" match Term { op: Op::Read(x), .. };
    /// A variable that stands as a reference.
    form code "&x" match Term { op: Op::Address(x), .. };
    form code "(local x)" match Term { op: Op::Declare(x, None), .. };
    form code "(local x e)" match Term { op: Op::Declare(x, Some(e)), .. };
    form code "(let (b*) e)" match Term { op: Op::Let(b_seq, e), .. };

    /// A name of a `let`, with its computation.
    sort binding "b": &'p (Variable, Term), separator " ";
    form binding "(x e)" match (x, e);

    form frame "(local x □)" = Frame::Local(x);
    form frame "(let ((x □) b*) e)" = Frame::Let(x, b_seq, e);

    rules variables for evaluate {
        /// A variable has the value last given to it. Each run of a sequence or a lambda has its own locals.
        #[manual("variables#variables", "computations#variable-reference")]
        "variables.read": "(var x) ⟶ σ(ρ(x))";

        /// As a reference, a variable stands for its address.
        #[manual("computations#variable-reference")]
        "variables.address": "&x ⟶ ρ(x)";

        /// Each time that it is reached, `local` gives its variable the default value of its type.
        #[manual("variables#local-variable"; observed)]
        "variables.local": "(local x) ⟶ ()" with "σ(ρ(x)) := initial(type(x))" metered filling(&x.ty);

        /// A `local` with a value evaluates it.
        #[manual("variables#local-variable"; observed)]
        "variables.local.value": "(local x e) ⟶ (local x □)[e]";

        /// `let` evaluates its values in order.
        #[manual("computations#temporary-variables")]
        "variables.let": "(let ((x e₁) b*) e) ⟶ (let ((x □) b*) e)[e₁]" or "(let () e) ⟶ e";
    }

    rules next_binding for resume {
        /// A local starts with the value that it is given.
        #[manual("variables#local-variable"; observed)]
        "variables.local.bind": "(local x v) ⟶ ()" with "σ(ρ(x)) := v";

        /// Each name of a `let` takes its value, and after the last comes the result.
        #[manual("computations#temporary-variables")]
        "variables.let.bind": "(let ((x v) (x₁ e₁) b*) e) ⟶ (let ((x₁ □) b*) e)[e₁]" with "σ(ρ(x)) := v"
            or "(let ((x v)) e) ⟶ e" with "σ(ρ(x)) := v";
    }
}
