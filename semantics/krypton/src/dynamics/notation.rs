//! What every chapter of the reductions uses: controls, frames, and the vocabulary that touches the machine.

use super::machine::{Configuration, Control, Environment, Frame, Outcome, Signal};
use super::value::Value;
use crate::statics::typed::{Expr, Function, Slot, Statement};
use stepwright_kernel::notation::{Printer, semantics};

semantics! {
    in dynamics;

    /// A configuration is a control inside a stack of frames, with the variables ρ of the running function, and the
    /// output so far. A rule shows only what it touches.
    context "⟨F₁[… Fₙ[C]], ρ, output⟩": Configuration<'p>;

    /// An expression, with its names resolved and its conversions written out.
    sort term "e": &'p Expr, matched &it.term;

    /// A statement, with its names resolved and its conversions written out.
    sort command "s": &'p Statement, separator " ", matched &it.node;

    /// One declared variable. No two are the same, even if they have one name.
    sort local "x": copy Slot, shown &cx.script.variables[it].name;

    /// How an expression or a statement has finished.
    sort signal "r": Signal;
    form signal "v" = Signal::Value(v);
    /// A statement has reached its end.
    form signal "done" = Signal::Done;

    /// What the machine goes on with.
    sort control "C": Control<'p>;
    form control "e" = Control::Evaluate(e);
    form control "s" = Control::Execute(s);
    form control "r" match Control::Resume(r), make Control::Resume(r);
    /// The value, and not its literal.
    form control "b" make Control::Resume(Signal::Value(Value::Bool(b)));
    form control "o" = Control::Halt(o);

    /// How a script ends.
    sort outcome "o": copy Outcome, shown it;
    form outcome "end" = Outcome::Ended;
    form outcome "fail(μ)" make Outcome::Failed(mu);

    /// Why a script fails.
    sort reason "μ": copy &'static str, shown it;
    form reason "#string" make string;

    /// What is left to do once the hole □ has finished.
    sort frame "F": Frame<'p>;

    /// A frame whose hole has finished. It is written with the signal in the hole.
    sort resumption "Φ": copy (&'a Frame<'p>, &'a Signal), printed {
        let signal = Printer::show(|out| Self::show_signal(cx, it.1, out));
        out.write(Printer::plug(signal, |out| Self::show_frame(cx, it.0, out)))
    };
    #[plug]
    form resumption "F[r]" match (F, r);

    /// The first step of an expression.
    relation evaluate "e ⟶ C", gives "C";

    /// The first step of a statement.
    relation execute "s ⟶ C", gives "C";

    /// The step of a frame whose hole has finished.
    relation resume "Φ ⟶ C", gives "C";

    /// Goes on with the control, inside one more frame. It is also written as the frame with the control in its hole.
    #[plug]
    vocabulary control "F[C]" = cx.continuation.push((F, cx.place));

    /// The value of a variable.
    partial vocabulary value "ρ(x)" = cx.environment.get(&x).cloned();

    /// Gives a variable its value.
    vocabulary effect "ρ(x) := v" = drop(cx.environment.insert(x, v.clone()));

    /// Forgets a variable, and all those that were declared after it.
    vocabulary effect "ρ := ρ before x" = cx.forget_from(x);

    /// The variables of one call, each with its value. A trace lists only those of the running function.
    sort environment "η": Environment, shown "its caller";

    /// The variables of the running function.
    vocabulary environment "ρ" = cx.environment.clone();

    /// Replaces all the variables.
    vocabulary effect "ρ := η" = cx.environment = eta.clone();

    /// The parameters and the body of a function.
    sort definition "D": &'p Function;
    form definition "Func(x*) B" match Function { parameters: x_seq, body: B };

    /// The script's declaration of a function.
    partial vocabulary definition "declaration(f)" = f.callee.index().map(|index| &cx.script.functions[index]);

    /// Adds one string to the output.
    vocabulary effect "output := output, w" = cx.output.push(w.clone());
}
