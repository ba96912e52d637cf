//! Calls of functions and lambdas, and the ways out of them.

use super::machine::{Frame, Outcome};
use super::{Closure, Code, Value, show};
use crate::statics::typed::{Function, Op, Routine};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A function, a view or an entrypoint.
    sort callee "h": &'p Routine, shown &it.name;

    /// The body of a function, under the names of its arguments.
    primitive branch "code(h)" = &h.code;

    /// The product of the types of a function's arguments.
    primitive type "parameter(h)" = crate::statics::ty::Type::product(h.arguments.clone());

    /// The type of a function's result.
    primitive type "result(h)" = h.result.clone();

    /// The body of the contract's lambda at this position, under the name of its argument.
    primitive branch "lambda j of P" = &P.lambdas[j];

    /// The contract's lambda at this position.
    form value "lambda j" match Value::Lambda(closure) if let Closure::Code(Code::Archetype(j)) = &**closure,
        make Closure::Code(Code::Archetype(j)).into();
    /// A lambda from a pair, with the pair's first part.
    form value "applied(v, v₁)" match Value::Lambda(closure) if let Closure::Applied(v, v1) = &**closure,
        make Closure::Applied(v, v1).into();

    form redex "h(v*)" match (Op::Function(Function::Call(h)), v_seq);
    form redex "return v" match (Op::Function(Function::Return), [v]);
    form redex "lambda j" match (Op::Function(Function::Lambda(j)), _),
        printed { out.write("("); Self::show_branch(cx, &cx.contract.lambdas[j], out); out.write(")") };
    form redex "apply_lambda(v, v₁)" match (Op::Function(Function::Apply), [v, v1]);
    form redex "exec_lambda(v, v₁)" match (Op::Function(Function::Execute), [v, v1]);
    #[alias]
    form redex "ω(v*)" match (_, v_seq) if let omega = it.0;
    form head "exec_lambda" match term if let Op::Function(Function::Execute) = term.op;

    /// The body of a function, and the locals of its caller.
    #[placed]
    form frame "□ called from Σ" match Frame::Caller(_, Sigma), make Frame::Caller(span, Box::new(Sigma)),
        printed show::called(cx, it, Sigma, out);
    /// The body of the entrypoint or the view that the chain has called, or an initial value.
    form frame "□ called by the chain" match Frame::Top(_);
    /// With the storage and the operations as they are.
    form outcome "done with v" = Outcome::Done(v);

    rules calls for step {
        /// A call runs the function's body, in an environment that has only its arguments.
        #[manual("declarations/function#return", "declarations/function#function-as-instruction")]
        "function.call": "h(v*) ⟶ s[x* ↦ ∏(v*)] called from Σ" if "code(h) = x* -> s", "Σ = ρ" with "ρ := ∅"
            metered entering();

        /// `return` leaves the function at once.
        #[manual("declarations/function#return")]
        "function.return": "return v ⟶ returning v";

        /// A lambda is a value. It captures nothing.
        #[manual("types#lambda")]
        "lambda.value": "lambda j ⟶ value lambda j";

        /// `apply_lambda` keeps the first part of the argument with the lambda.
        #[manual("expressions/builtins#apply_lambda")]
        "lambda.apply": "apply_lambda(v, v₁) ⟶ applied(v, v₁)";

        /// `exec_lambda` of a partly applied lambda executes the original on the pair of both arguments.
        #[manual("expressions/builtins#apply_lambda")]
        "lambda.execute.applied": "ω(applied(v, v₁), v₂) ⟶ ω(v, (v₁, v₂))" if "ω = exec_lambda";

        /// `exec_lambda` of an Archetype lambda runs its body on the argument.
        #[manual("expressions/builtins#exec_lambda")]
        "lambda.execute": "exec_lambda(lambda j, v) ⟶ s[x* ↦ v] called from Σ"
            if "lambda j of this contract = x* -> s", "Σ = ρ" with "ρ := ∅" metered entering();
    }

    /// One step of a result that is being returned, at the frame that it has reached.
    relation unwind "F[returning v] ⟶ C", gives "C";

    rules unwinding for unwind {
        /// A result that is being returned stops at the caller.
        #[manual("declarations/function#return")]
        "function.return.arrive": "F[returning v] ⟶ F[v]" if "F ∈ {□ called from _, □ called by the chain}";

        /// A result that is being returned drops what the function had left to do, loops included.
        #[manual("declarations/function#return")]
        "function.return.unwind": "F[returning v] ⟶ returning v" if "F ∉ {□ called from _, □ called by the chain}";
    }

    rules leaving for resume {
        /// The caller goes on with the result, its own locals, and the storage as the function left it.
        #[manual("declarations/function#return", "declarations/function#inlining-strategy")]
        "function.leave": "v called from Σ ⟶ v" with "ρ := Σ" metered leaving();

        /// When nothing is left to do, the call has succeeded with this storage and these operations.
        #[manual("declarations/entrypoint#entry")]
        "entry.finish": "v called by the chain ⟶ done with v";
    }
}
