//! Sequences, conditionals, loops, failure, lambdas, and the call of a script.

use super::machine::{Halt, Question};
use crate::data::{Definition, Function, Operands, Script};
use crate::syntax::Prim;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A sequence among other instructions, or what a macro stands for.
    form command "{ c }" match (_, Operands::Nested(c));

    #[cfg_attr(not(debug_assertions), inline(always))]
    rules branching for step {
        /// `LOOP` runs its body and then itself again, for as long as it finds `True`.
        #[manual("instructions#LOOP")]
        "control.loop.next": "LOOP c / True : S ⟶ c ; LOOP c / S";

        /// `LOOP` ends when it finds `False`.
        #[manual("instructions#LOOP")]
        "control.loop.end": "LOOP c / False : S ⟶ S";

        /// `IF` runs its first branch on `True`.
        #[manual("instructions#IF")]
        "control.if.true": "IF c₁ c₂ / True : S ⟶ c₁ / S";

        /// `IF` runs its second branch on `False`.
        #[manual("instructions#IF")]
        "control.if.false": "IF c₁ c₂ / False : S ⟶ c₂ / S";

        /// A sequence in braces runs its instructions in order.
        #[manual("instructions#SEQ", "instructions#NOOP")]
        "control.sequence": "{ c } / S ⟶ c / S";

        /// `LOOP_LEFT` runs its body on what is in a `Left`, and then itself again.
        #[manual("instructions#LOOP_LEFT")]
        "control.loop_left.next": "LOOP_LEFT c / Left v : S ⟶ c ; LOOP_LEFT c / v : S";

        /// `LOOP_LEFT` ends with what is in a `Right`.
        #[manual("instructions#LOOP_LEFT")]
        "control.loop_left.end": "LOOP_LEFT c / Right v : S ⟶ v : S";

        /// `FAILWITH` ends the run, with the top of the stack as the reason.
        #[manual("instructions#FAILWITH", "michelson#failures")]
        "control.failwith": "FAILWITH τ / v : S ⟶ stop failed(v, τ)";
    }

    /// The code of a lambda, with the types that it takes and gives.
    sort definition "λ": Rc<Definition>;
    form definition "τ₁ τ₂ c" match all if let (tau1, tau2, c) = &**all;

    form command "LAMBDA λ" match (Prim::LAMBDA, Operands::Lambda(lambda));
    form command "LAMBDA_REC λ" match (Prim::LAMBDA_REC, Operands::Lambda(lambda));
    form value "Lambda λ" match value if let Some(Function::Plain(lambda)) = value.function(),
        make Function::Plain(lambda).into();
    form value "Lambda_rec λ" match value if let Some(Function::Recursive(lambda)) = value.function(),
        make Function::Recursive(lambda).into();
    /// The lambda f on pairs, with v as the first half of its argument. If f is recursive, `PACK` writes it as
    /// `LAMBDA_REC … ; SWAP ; EXEC`.
    form value "{ PUSH τ v ; PAIR ; f }" match value if let Some(Function::Applied(tau, v, f)) = value.function(),
        make Function::Applied(tau, v, f).into();

    /// The lambda is written in another language.
    primitive condition "f is foreign" = matches!(f.function(), Some(Function::Foreign(..)));

    /// The run waits while the owner of a foreign lambda runs it, and goes on with its result on this stack.
    partial vocabulary control "await f(v) / S" = match f.function() {
        Some(Function::Foreign(_, gives, lambda)) => {
            let (lambda, argument, gives) = (lambda.clone(), v.clone(), gives.clone());
            cx.halt(Halt::Asking(Question::Execute { lambda, argument, gives }));
            Some(S.into())
        }
        _ => None,
    };

    rules lambdas for step {
        /// `LAMBDA` and `LAMBDA_REC` push their code, as a value.
        #[manual("instructions#LAMBDA", "michelson#example-contract-with-recursive-lambda")]
        "lambda.make": "LAMBDA λ / S ⟶ Lambda λ : S" or "LAMBDA_REC λ / S ⟶ Lambda_rec λ : S";

        /// `EXEC` runs a lambda's code on the argument. Its type keeps it from seeing the rest of the stack. A lambda
        /// of another language is run by its owner.
        #[manual("instructions#EXEC")]
        "lambda.exec": "EXEC / v : Lambda τ₁ τ₂ c : S ⟶ c / v : S" metered entering(S)
            or "EXEC / v : f : S ⟶ await f(v) / S" if "f is foreign";

        /// `EXEC` runs a recursive lambda's code with the lambda itself under the argument.
        #[manual("instructions#EXEC", "michelson#example-contract-with-recursive-lambda")]
        "lambda.exec.recursive": "EXEC / v : f : S ⟶ c / v : f : S" if "f = Lambda_rec τ₁ τ₂ c" metered entering(S);

        /// `EXEC` gives a lambda that `APPLY` has made the pair of what that captured and the argument.
        #[manual("instructions#EXEC", "instructions#APPLY")]
        "lambda.exec.applied": "EXEC / v₂ : { PUSH τ v₁ ; PAIR ; f } : S ⟶ EXEC / Pair v₁ v₂ : f : S";

        /// `APPLY` makes a lambda that pairs the value with its own argument, and goes on as the given one.
        #[manual("instructions#APPLY")]
        "lambda.apply": "APPLY τ / v : f : S ⟶ { PUSH τ v ; PAIR ; f } : S";
    }

    /// A script that has been typed.
    sort program "p": Rc<Script>, shown "{ … }";
    form program "{ parameter t ; code c }" match script if let (t, c) = (&script.parameter.0, &script.code);

    /// The start of a call to an entrypoint of a script. It is in no program.
    form command "CALL w p" match (_, Operands::Call(w, p));

    /// The argument of the branch with this label, inside the `Left` and `Right` that lead there.
    function value "inject(w, t, v)" {
        "inject(w, t, v) = v" if "label(t) = w";
        "inject(w, or t₁ _, v) = Left v′" if "v′ = inject(w, t₁, v)";
        "inject(w, or _ t₂, v) = Right v′" if "v′ = inject(w, t₂, v)";
    }

    rules calls for step {
        /// A call to a labelled entrypoint wraps its argument as that branch of the parameter, and runs the code on
        /// the pair of that and the storage.
        #[manual("michelson#defining-and-calling-entrypoints", "michelson#smart-contract-call-semantics")]
        "entrypoint.call": "CALL w { parameter t ; code c } / v₁ : v₂ : S ⟶ c / Pair v v₂ : S"
            if "v = inject(w, t, v₁)";

        /// Where no branch is labelled "default", a call to that entrypoint gives the whole parameter.
        #[manual("michelson#the-default-entrypoint")]
        #[otherwise]
        "entrypoint.call.default": r#"CALL "default" { parameter t ; code c } / v₁ : v₂ : S ⟶ c / Pair v₁ v₂ : S"#;
    }
}
