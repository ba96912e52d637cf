//! The notation of the reductions: code, frames, and the vocabulary that touches the machine.

use super::machine::{Context, Control, Event, Frame, Machine};
use super::value::Value;
use crate::Semantics;
use crate::statics::Type;
use crate::statics::typed::{Op, Script, Term, Variable};
use crate::syntax::Operator;
use serde_json::Value as Json;
use stepwright_kernel::notation::{Printer, semantics};

/// An operator whose operands are values.
#[derive(Clone, Copy)]
pub(crate) struct Redex<'a, 'p> {
    pub operator: Operator,
    pub operands: &'a [Value],
    pub term: &'p Term,
    pub script: &'p Script,
}

semantics! {
    in dynamics;

    /// A configuration is a control inside a stack of frames, with the context κ that is running, the store σ, and what
    /// has passed between the narrative and its interpreter. A rule shows only what it touches.
    context "⟨F₁[… Fₙ[C]], κ, σ⟩": Machine<'p>;

    /// A computation or an instruction that is still to be evaluated.
    sort code "e c s": &'p Term, separator " ";
    form code "(ω e*)" match Term { op: Op::Apply(omega, e_seq), .. };

    /// One declaration of a variable. No two are the same, even if they have one name.
    sort variable "x": &'p Variable, separator " ", shown &it.name;

    /// The type that the variable is declared with.
    primitive type "type(x)" = Type::clone(&x.ty);

    /// An operator whose operands are values.
    sort redex "r": copy Redex<'a, 'p>, matched (it.operator, it.operands);
    form redex "(ω v*)" match (omega, v_seq);

    /// What is left to do once the hole □ has its value.
    sort frame "F": Frame<'p>;

    /// A value that has reached its frame.
    sort resumption "Φ": copy (&'a Frame<'p>, &'a Value),
        shown Printer::plug(cx.sketch(it.1), |out| Semantics::show_frame(cx, it.0, out));
    #[plug]
    form resumption "F[v]" match (F, v);

    /// What the machine goes on with.
    sort control "C": Control<'p>;
    form control "e" = Control::Eval(e);
    form control "v" match Control::Return(v), make Control::Return(v);
    form control "(ω v*)" = Control::Apply(omega, v_seq);

    /// One step into some code.
    relation evaluate "e ⟶ C", gives "C";

    /// One step of an operator whose operands are known.
    relation step "r ⟶ C", gives "C";

    /// One step of a frame that has its value.
    relation resume "Φ ⟶ C", gives "C";

    /// Goes on with the control, inside one more frame.
    #[plug]
    vocabulary control "F[C]" = cx.continuation.push((cx.focus, F));

    /// The newest frame, which is dropped.
    partial vocabulary frame "the popped frame" = cx.continuation.pop().map(|(_, frame)| frame);

    /// The address of a variable. That of a local is in the context that is running.
    vocabulary pointer "ρ(x)" = cx.address(x);

    /// The value at an address, if there is one.
    partial vocabulary value "σ(p)" = cx.store.load(p).cloned();

    /// Puts a value at an address.
    vocabulary effect "σ(p) := v" = cx.store.write(p, v.clone());

    /// What owns variables: one run of the top level, of a sequence or of a lambda, or one allocation.
    sort activation "κ": copy Context, shown format_args!("#{}", it.owner);

    /// The context that is running.
    vocabulary activation "this context" = cx.context;

    /// A context that there has never been, called from another or from none.
    vocabulary activation "new context under κ?" = cx.new_context(kappa_opt);

    /// Makes a context the one that is running.
    vocabulary effect "switch to κ" = cx.context = kappa;

    /// Ends a context, so that its variables leave the store.
    vocabulary effect "release κ" = cx.release(kappa);

    /// What passes between a narrative and its interpreter.
    sort event "E": Event<'p>;
    form event "display t" = Event::Displayed(t);
    /// The text of an assertion that does not hold.
    form event "report t" = Event::Reported(t);
    form event "offer o" = Event::Offered(o);
    /// The next answer is used up, and the offers lapse.
    form event "answered" = Event::Answered;

    /// The event takes place.
    vocabulary effect "signal E" = cx.signal(E.clone());

    /// Some JSON from the input.
    sort json "A": &'p Json, shown it;

    /// The value of this type that the JSON stands for. Pointers, lambdas and sequences have no JSON.
    partial primitive value "A read as τ" = super::input::decode(A, tau);

    /// What the input gives for an external, or else the next answer.
    partial vocabulary json "the input for x?" | "the next answer" = match x_opt {
        Some(external) => cx.input.external(&external.name),
        None => cx.input.answers.get(cx.answered),
    };
}
