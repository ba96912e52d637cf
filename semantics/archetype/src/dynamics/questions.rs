//! What a machine pauses for: a view on a chain, or the result of code that it cannot run itself.

use super::machine::{Configuration, Control, Outcome, halt};
use super::{Closure, Code, Value};
use crate::boundary::{language_of, michelson_type};
use crate::statics::ty::Type;
use crate::statics::typed::{Access, Op, Variable};
use crate::tezos::chain::{Context, Directory, Lambda, Pause, ViewCall};
use std::rc::Rc;
use stepwright_kernel::Refusal;
use stepwright_kernel::notation::{Printer, semantics};

/// Why a machine has paused, and the type of what it waits for.
pub(crate) struct Question {
    pub pause: Pause,
    pub answer: Type,
}

semantics! {
    in dynamics;

    /// The accounts and contracts of a chain.
    sort chain "H": Rc<dyn Directory>, shown "this chain";

    /// The chain that the contract is on. It is undefined for a contract that runs alone.
    partial vocabulary chain "this chain" = cx.chain.clone();

    /// The chain has an entrypoint of this name and Michelson type at the account.
    primitive condition "H has w : d at w₀" = H.takes(w0, w, d);

    /// Code that another machine runs: Michelson, or a lambda that has been outside its contract.
    sort visitor "λ": Rc<dyn Lambda>, shown "Lambda";
    form value "λ from τ₁ to τ₂" match Value::Lambda(closure)
        if let Closure::Code(Code::Foreign(lambda, tau1, tau2)) = &**closure;

    /// The machine keeps its frames, and goes on with the chain's answer: `some` result of the view, or `none`.
    form control "ask the chain for z.w(d : τ₁) : τ₂" make {
        let (takes, gives) = (michelson_type(&tau1), michelson_type(&tau2));
        let view = ViewCall { address: z, name: w, argument: d, takes, gives };
        ask(Pause::Views(view.into()), Type::Option(tau2.into()))
    };
    /// The code runs by the rules of its own language, in the context of this call and on its fuel. This machine keeps
    /// its frames, and goes on with the result. If the code fails, so does the call.
    form control "await λ(d) : τ" make ask(Pause::Executes(lambda, d), tau);

    rules questions for step {
        /// On a chain, every view is run by the chain, even one of this contract.
        #[manual("expressions/builtins#call_view", "declarations/external-contract#view")]
        "view.call.chain": "call_view<τ₂>(z, w, v : τ₁) ⟶ ask the chain for z.w(D : τ₁) : τ₂"
            if "H = this chain", "D = data(v : τ₁)" metered encoding(D);

        /// `exec_lambda` hands a lambda that has come from outside back to the language that made it.
        #[manual("expressions/builtins#exec_lambda")]
        "lambda.execute.foreign": "exec_lambda(λ from τ₁ to τ₂, v) ⟶ await λ(D) : τ₂" if "D = data(v : τ₁)"
            metered encoding(D);
    }
}

fn ask<'p>(pause: Pause, answer: Type) -> Control<'p> {
    halt(Outcome::Asks(Rc::new(Question { pause, answer })))
}

impl Configuration<'_> {
    /// The same machine, on the chain of this context.
    pub(crate) fn on(mut self, context: &Context) -> Self {
        self.chain = Some(context.directory.clone());
        self
    }

    pub(crate) fn go_on_with(&mut self, answer: Value) {
        self.control = Control::Value(answer);
    }

    /// A lambda can reach the storage through a function, but leaves it behind when it leaves its contract.
    pub(crate) fn lacking_storage(&self) -> Option<Refusal> {
        let Control::Eval(term) = self.control else { return None };
        let Op::Access(Access::Read(Variable::Stored(slot))) = &term.op else { return None };
        let name = &self.contract.slots[*slot].name;
        Some(Refusal::Unsupported(format!("a lambda that has left its contract reads that contract's `{name}`")))
    }
}

impl std::fmt::Debug for Question {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &self.pause {
            Pause::Views(view) => write!(f, "ask the chain for the view {} of {}", view.name, view.address.text),
            Pause::Executes(lambda, argument) => f.write_str(&Printer::show(|out| {
                out.write(format_args!("await {}({argument})", language_of(&**lambda)))
            })),
            _ => f.write_str("await"),
        }
    }
}
