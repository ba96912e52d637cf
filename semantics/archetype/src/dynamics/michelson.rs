//! Inline Michelson and Michelson lambdas, which are handed to Michelson's own machine.

use super::machine::refuse;
use super::{Closure, Code, Value};
use crate::boundary::michelson::Inline;
use crate::statics::typed::{Function, Op};
use crate::tezos::chain::Lambda;
use std::rc::Rc;
use stepwright_kernel::Refusal;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// Inline Michelson, or the code of a Michelson lambda.
    sort script "β": Rc<Inline>, shown &it.code;
    /// With the types of the stack that it starts on, and of the one that it leaves. The top comes first.
    #[alias]
    form script "code from [τ₁*] to [τ₂*]" match inline
        if let Inline { takes: tau1_seq, gives: tau2_seq, .. } = &**inline;

    /// What Michelson's typing makes of some code.
    sort typing "T": Result<Rc<dyn Lambda>, Refusal>, shown "its typing";
    form typing "well typed as λ" match Ok(lambda);
    /// The run stops with no verdict, at code that is ill typed or has a global constant.
    form control "stop at the fault in T" make T.err().map_or(super::machine::Control::Value(Value::Unit), refuse);

    /// The code, as Michelson's own rules have typed it.
    primitive typing "typed(β)" = beta.typed();

    /// Runs the code on a stack of these values. The stack crosses to Michelson, and back, as one value.
    #[context]
    function control "run β on v*" {
        "run β on v* = await λ(D) : ∏(τ′*)"
            if "typed(β) = well typed as λ", "β = code from [τ*] to [τ′*]", "D = data(∏(v*) : ∏(τ*))"
            metered encoding(D);
        "run β on _* = stop at the fault in typed(β)";
    }

    form value "lambda_michelson β" match Value::Lambda(closure)
        if let Closure::Code(Code::Michelson(beta)) = &**closure, make Closure::Code(Code::Michelson(beta)).into();
    form redex "lambda_michelson β" match (Op::Function(Function::MichelsonLambda(beta)), _);
    form redex "michelson β [v*]" match (Op::Function(Function::Michelson(beta)), v_seq);

    rules michelson for step {
        /// A lambda that is written in Michelson is a value.
        #[manual("expressions/builtins#lambda_michelson")]
        "lambda.michelson": "lambda_michelson β ⟶ value lambda_michelson β";

        /// `exec_lambda` of a Michelson lambda runs its code, by Michelson's rules, on a stack of the argument.
        #[manual("expressions/builtins#lambda_michelson")]
        #[formerly(
            "michelson.block", "michelson.data", "michelson.if", "michelson.fail", "michelson.finish",
            "michelson.unsupported"
        )]
        "lambda.execute.michelson": "exec_lambda(lambda_michelson β, v) ⟶ run β on v";

        /// Inline Michelson runs, by Michelson's rules, on a stack of its operands with the first on top.
        #[manual("expressions/builtins#michelson", "instructions/sequence#michelson")]
        #[formerly(
            "michelson.block", "michelson.data", "michelson.if", "michelson.fail", "michelson.finish",
            "michelson.unsupported"
        )]
        "michelson.start": "michelson β [v*] ⟶ run β on v*";
    }
}
