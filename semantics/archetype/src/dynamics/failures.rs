//! Failures, and the checks that lead to them.

use crate::statics::typed::{Flow, Guard, Op};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form redex "fail(v : τ)" match (Op::Flow(Flow::Fail(tau)), [v]);
    form redex "fail_some(v : option<τ>)" match (Op::Flow(Flow::FailSome(tau)), [v]);
    form redex "do_require(v, f)" match (Op::Flow(Flow::Guard(Guard::DoRequire, f)), [v]);
    form redex "do_fail_if(v, f)" match (Op::Flow(Flow::Guard(Guard::DoFailIf, f)), [v]);
    form redex "no transfer: v otherwise f" match (Op::Flow(Flow::Guard(Guard::NoTransfer, f)), [v]);
    form redex "sourced by: v otherwise f" match (Op::Flow(Flow::Guard(Guard::SourcedBy, f)), [v]);
    form redex "called by: v otherwise f" match (Op::Flow(Flow::Guard(Guard::CalledBy, f)), [v]);
    form redex "state is: v otherwise f" match (Op::Flow(Flow::Guard(Guard::StateIs, f)), [v]);
    form redex "require v otherwise f" match (Op::Flow(Flow::Guard(Guard::Require, f)), [v]);
    form redex "fail if v with f" match (Op::Flow(Flow::Guard(Guard::FailIf, f)), [v]);
    form redex "to v in X" match (Op::Flow(Flow::Transition(X)), [v]);

    rules failures for step {
        /// `fail` ends the call with its value. The storage and the operations of the call are dropped.
        #[manual("instructions/divergent#fail")]
        "divergent.fail": "fail(v : τ) ⟶ failed with v : τ";

        /// `fail_some` on `some(e)` fails with `e`.
        #[manual("instructions/divergent#fail_some")]
        "divergent.fail-some.some": "fail_some(some(v) : option<τ>) ⟶ failed with v : τ";

        /// `fail_some` on `none` does nothing.
        #[manual("instructions/divergent#fail_some")]
        "divergent.fail-some.none": "fail_some(none : option<τ>) ⟶ ()";

        /// `do_require` fails on `false`.
        #[manual("instructions/divergent#do_require")]
        "divergent.require": "do_require(false, f) ⟶ fail(f)";

        /// `do_fail_if` fails on `true`.
        #[manual("instructions/divergent#do_fail_if")]
        "divergent.fail-if": "do_fail_if(true, f) ⟶ fail(f)";

        /// `do_require` on `true` and `do_fail_if` on `false` do nothing, and do not evaluate their error.
        #[manual("instructions/divergent#do_require", "instructions/divergent#do_fail_if")]
        "divergent.pass": "do_require(true, f) ⟶ ()" or "do_fail_if(false, f) ⟶ ()";

        /// `no transfer` fails if an amount is transferred, by default with `"NO_TRANSFER"`.
        #[manual("declarations/entrypoint#no-transfer")]
        "entry.no-transfer": "no transfer: false otherwise f ⟶ fail(f)";

        /// `sourced by` fails for any other source, by default with `"INVALID_SOURCE"`.
        #[manual("declarations/entrypoint#sourced-by")]
        "entry.sourced-by": "sourced by: false otherwise f ⟶ fail(f)";

        /// `called by` fails for any other caller, by default with `"INVALID_CALLER"`.
        #[manual("declarations/entrypoint#called-by")]
        "entry.called-by": "called by: false otherwise f ⟶ fail(f)";

        /// `state is` and `from` fail in any other state, by default with `"INVALID_STATE"`.
        #[manual("declarations/entrypoint#state-is", "declarations/entrypoint#from")]
        "entry.state-is": "state is: false otherwise f ⟶ fail(f)";

        /// A requirement that is false fails, by default with `"INVALID_CONDITION"` and its label.
        #[manual("declarations/entrypoint#require")]
        "entry.require": "require false otherwise f ⟶ fail(f)";

        /// A failing condition that is true fails, by default with `"INVALID_CONDITION"` and its label.
        #[manual("declarations/entrypoint#fail-if")]
        "entry.fail-if": "fail if true with f ⟶ fail(f)";

        /// After a section whose check passes, the call goes on to the next.
        #[manual("declarations/entrypoint#sections")]
        "entry.pass": "no transfer: true otherwise f ⟶ ()"
            or "sourced by: true otherwise f ⟶ ()"
            or "called by: true otherwise f ⟶ ()"
            or "state is: true otherwise f ⟶ ()"
            or "require true otherwise f ⟶ ()"
            or "fail if false with f ⟶ ()";

        /// A transition ends by setting the state.
        #[manual("declarations/entrypoint#to", "statemachine#transitions")]
        "entry.transition": "to v in X ⟶ ()" with "σ(X) := v";

        /// What is typed but beyond the oracle stops the run here, with no verdict on the program.
        #[manual(
            "instructions/sequence#michelson", "expressions/builtins#open_chest",
            "expressions/builtins#global_constant", "expressions/builtins#sapling_verify_update",
            "instructions/operation#sandbox_exec"
        )]
        "builtin.unsupported": "unsupported(U) ⟶ stop at U";
    }
}
