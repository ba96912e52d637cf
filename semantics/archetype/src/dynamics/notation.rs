//! The notation of the reductions: terms, frames, and the vocabulary that touches the machine.

use super::machine::{Configuration, Control, Frame, Outcome, Register, Store};
use super::{Foreign, Value, show};
use crate::statics::typed::{Checked, Flow, Op, Slot, Term};
use crate::tezos::{Id, Identity, originated_address};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A configuration is a control inside a stack of frames, with the environment ρ of the running function's locals,
    /// and the store σ of the storage and the operations. A rule shows only what it touches.
    context "⟨F₁[… Fₙ[C]], ρ, σ⟩": Configuration<'p>;

    /// An expression or an instruction that is still to be evaluated. It has the forms of a redex, with terms for
    /// operands.
    sort code "e s": &'p Term, separator "; ", printed show::term(cx, it, out);

    /// A local variable.
    sort local "x y": &'p Slot, shown show::name(cx, *it);

    /// A variable of the storage, or `operations`.
    sort stored "X": copy Slot, shown show::name(cx, it);

    /// An operator whose operands are values. What it evaluates later, or never, is still code.
    sort redex "r": copy (&'p Term, &'a [Value]), matched (&it.0.op, it.1);

    /// What is left to do once the hole □ has its value.
    sort frame "F": Frame<'p>;

    /// A value that has reached its frame.
    sort resumption "Φ": copy (&'a Frame<'p>, &'a Value), printed show::resumption(cx, it, out);
    #[plug]
    form resumption "F[v]" match (F, v);

    /// What the machine goes on with.
    sort control "C": Control<'p>;
    form control "e" = Control::Eval(e);
    form control "v" match Control::Value(v), make Control::Value(v);
    /// The value, as against the expression that is written the same way.
    form control "value v" make Control::Value(v);
    /// A function's result on its way out of it.
    form control "returning v" = Control::Return(v);
    /// The end of the call. If it has failed, its changes to the storage and its operations are dropped.
    form control "o" = Control::Halt(o);

    /// How a call ends.
    sort outcome "o": Outcome, shown it;
    /// With an amount that 63 bits cannot hold, or a shift that is too long.
    form outcome "overflow" = Outcome::Overflow;
    /// With one of the compiler's own errors.
    form control "failed with w" make super::machine::fail(&[&w]);
    /// With one of the compiler's own errors, and the name of what it is about.
    form control "failed with (w₁, w₂)" make super::machine::fail(&[&w1, &w2]);

    /// The error of a construct, which is evaluated only if that fails.
    sort error "f": &'p Term, printed out.each(&it.operands, ", ", |out, error| show::term(cx, error, out));
    form control "fail(f)" make Control::Eval(f);

    /// One step of an operator whose operands are known.
    relation step "r ⟶ C" | "r ≜ C", gives "C";

    /// One step of a frame that has its value.
    relation resume "Φ ⟶ C", gives "C";

    /// Goes on with the control, inside one more frame. It is also written as the frame with the control in its hole.
    #[plug]
    #[inline(always)]
    vocabulary control "F[C]" = cx.frames.push(F);

    /// The value of a local.
    #[inline(always)]
    partial vocabulary value "ρ(x)" = cx.locals.get(x).map(Value::copied);

    /// The value of a variable of the storage.
    #[inline(always)]
    partial vocabulary value "σ(X)" = cx.store.get(&X).map(Value::copied);

    /// Gives a local its value.
    #[inline(always)]
    vocabulary effect "ρ(x) := v" = super::machine::assign(&mut cx.locals, *x, v.copied());

    /// Gives a variable of the storage its value.
    #[inline(always)]
    vocabulary effect "σ(X) := v" = super::machine::assign(&mut cx.store, X, v.copied());

    /// Names with their values: an environment, a store or a context.
    sort store "Σ": Store, printed show::names(cx, it.iter(), out);
    form store "∅" make Store::new();

    /// A part of the configuration, as a whole.
    sort register "Z": copy Register;
    /// The locals of the function that is running.
    form register "ρ" = Register::Locals;
    /// The storage and the operations.
    form register "σ" = Register::Store;
    /// The storage as the call found it.
    form register "σ₀" = Register::Committed;
    /// The values of `caller`, `now` and the other constants of the context.
    form register "context" = Register::Context;

    /// What is in a part of the configuration.
    vocabulary store "Z" = cx.register(Z).clone();

    /// Replaces a part of the configuration.
    vocabulary effect "Z := Σ" = *cx.register(Z) = Sigma.clone();

    /// A contract that has been accepted.
    sort program "P": &'p Checked, shown "this contract";

    /// The contract that is running.
    vocabulary program "this contract" = cx.contract;

    /// Another contract, as the input describes it.
    sort foreign "W": &'p Foreign, shown "another contract";

    /// The contract that the input has at this address.
    partial vocabulary foreign "world(w)" = cx.world.get(w);

    /// The address of a contract that no origination has had: on the chain or, without one, in this call.
    partial vocabulary identity "fresh address" = {
        cx.originations += 1;
        cx.fuel.burn(super::meter::BASE58);
        let alone = || Id::binary(Identity::Address, &originated_address(cx.originations - 1));
        cx.chain.as_ref().map(|chain| chain.fresh_address()).or_else(alone)
    };

    /// Names take a value: one takes it whole, and several take its parts.
    #[context]
    #[inline(always)]
    function effect "x* ↦ v" as bind_names {
        "x ↦ v" with "ρ(x) := v";
        "ε ↦ _";
        "x* ↦ (v*)" with "for each x, v: ρ(x) := v";
    }

    /// Goes on with some code, in which the names have this value.
    #[context]
    #[inline(always)]
    function control "s[x* ↦ v]" { "s[x* ↦ v] = s" with "x* ↦ v" }

    /// What the oracle cannot run.
    sort feature "U": copy &'static str, shown it;
    form feature "#string" make string;
    form redex "unsupported(U)" match (Op::Flow(Flow::Unsupported(U)), _);
    /// With no verdict on the program.
    form control "stop at U" make super::machine::unsupported(U);
}
