//! What every chapter of the typing rules uses: the context, and the vocabulary that touches it.

use super::context::{Body, Checker, Meaning};
use super::typed::{Expr, Slot};
use crate::syntax::tree::{Binder, Name};
use stepwright_kernel::Refusal;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// Γ has the variables in scope, the loops around this place, and the body that it is in. The functions and the
    /// constants are the same everywhere, so they are declared in a table of their own.
    context "Γ": Checker;

    /// An identifier.
    sort name "x y f": Name, shown it;
    form name "#word" match x if &*x.node == word;

    /// How a variable is declared.
    sort binder "β": copy Binder;
    form binder "Var" = Binder::Var;
    form binder "Let" = Binder::Let;

    /// What a name is bound to. It is written as a declaration without the name.
    sort binding "δ": Meaning;
    form binding "β As τ" match Meaning::Variable(beta, tau, _);
    /// A constant, built in or declared.
    form binding "Const As τ" match Meaning::Constant(tau, _);
    /// A function, built in or declared.
    form binding "Func(τ*) As τ₀?" | "Func(τ*)" match Meaning::Function(tau_seq, tau0_opt, _);

    /// What a `Return` would end.
    sort body "π": copy Body;
    form body "the top level" = Body::TopLevel;
    form body "Func As τ" match Body::Function(Some(tau));
    /// A function without a return type.
    form body "Func" match Body::Function(None);

    /// The variable of this name, if one is in scope.
    partial vocabulary binding "Γ(x)" = cx.scope.variables.get(&x.node).cloned();

    /// The context with one more variable.
    vocabulary context "Γ, β x As τ", yields x: Slot = cx.add_variable(beta, x, tau);

    /// The context with one more loop around it.
    vocabulary context "Γ, loop" = cx.enter_loop(None);

    /// The same, for a loop that may have a variable of its own.
    vocabulary context "Γ, loop owning x?" = cx.enter_loop(x_opt);

    /// A loop around this place has this variable for its own.
    vocabulary condition "a loop of Γ owns x" = cx.scope.counters.get(&x.node).is_some();

    /// The number of loops around this place.
    vocabulary integer "loops(Γ)" = cx.scope.loops.into();

    /// The context in which the body of a function with this return type starts. It has no loops and no variables:
    /// those of Γ are hidden.
    vocabulary context "Γ inside Func As τ?" = cx.enter_function(tau_opt);

    /// A variable of this name is hidden.
    vocabulary condition "x is hidden in Γ" = cx.scope.hidden.get(&x.node).is_some();

    /// The body that this place is in.
    vocabulary body "body(Γ)" = cx.scope.body;

    /// The function or the constant of this name, if the script has declared one.
    partial vocabulary binding "declared(x)" = cx.declared.get(&x.node).cloned();

    /// Declares a constant.
    vocabulary effect "declare Const x As τ", takes value: Expr = cx.add_constant(x, tau, value);

    /// Declares a function.
    vocabulary effect "declare Func f(τ*) As τ₀?" = cx.add_function(f, tau_seq, tau0_opt);

    /// The specification's examples use this name and its library does not define it, so the script is neither
    /// accepted nor rejected.
    vocabulary binding "unspecified(x)" = Err(Refusal::Unsupported(format!(
        "`{x}` is used in the specification's examples, but its library does not define it"
    )))?;
}
