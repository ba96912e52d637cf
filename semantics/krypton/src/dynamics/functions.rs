//! Chapter 6: calls and returns.

use super::machine::{Frame, Signal};
use crate::statics::typed::StatementKind;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form command "f(e*);" match StatementKind::Call(f) if let e_seq = &f.arguments;
    form command "Return e;" match StatementKind::Return(Some(e));
    form command "Return;" match StatementKind::Return(None);

    /// A call statement.
    form frame "□;" = Frame::Discard;
    form frame "Return □;" = Frame::Returning;
    /// The body of a function is running, and η has the variables of its caller.
    form frame "f { □ } back to η" = Frame::Caller(f, eta);

    /// A `Return` on its way out of its function, with its value.
    form signal "returning v" match Signal::Return(Some(v)), make Signal::Return(Some(v));
    /// A `Return` without a value, on its way out of its function or of the script.
    form signal "returning" = Signal::Return(None);

    /// The step of a call whose arguments all have their values.
    relation invoke "f(V) ⟶ C", gives "C";

    /// Each variable with the value in the same position.
    primitive environment "[x* ↦ V]" = x_seq.iter().rev().copied().zip(V.iter().cloned()).collect();

    /// The function is declared with a return type.
    primitive condition "f has a return type" = f.returns.is_some();

    rules transfers for execute {
        /// A call statement evaluates its arguments and makes the call.
        #[manual("5_Statements#51-function-call-statements")]
        "statements.call": "f(e*); ⟶ (□;)[call f(ε; e*)]";

        /// `Return` with a value first evaluates it.
        #[manual("5_Statements#54-return-statements")]
        "statements.return.value": "Return e; ⟶ (Return □;)[e]";

        /// `Return` alone makes for the end of its function, or of the script.
        #[manual("5_Statements#54-return-statements")]
        "statements.return.nothing": "Return; ⟶ returning";
    }

    rules declared_functions for invoke {
        /// A call runs the function's body with no variables but its parameters, which hold copies of the arguments.
        #[manual("6_Functions#6-functions", "6_Functions#62-parameters", "6_Functions#65-scope")]
        "functions.call": "f(V) ⟶ f { run s* } back to η" if "declaration(f) = Func(x*) { s* }", "η = ρ"
            with "ρ := [x* ↦ V]" metered calling();
    }

    rules returns for resume {
        /// A call statement throws away any value that it is given.
        #[manual("5_Statements#51-function-call-statements")]
        "statements.call.done": "(□;)[v] ⟶ done" or "(□;)[done] ⟶ done";

        /// With its value, `Return` makes for the end of its function.
        #[manual("6_Functions#64-the-return-statement")]
        "functions.return": "Return v; ⟶ returning v";

        /// The value returned is the value of the call.
        #[manual("6_Functions#64-the-return-statement", "6_Functions#63-the-return-type")]
        "functions.return.value": "f { returning v } back to η ⟶ v" with "ρ := η" metered returning();

        /// `Return` alone ends the call.
        #[manual("6_Functions#64-the-return-statement")]
        "functions.return.nothing": "f { returning } back to η ⟶ done" with "ρ := η" metered returning();

        /// A function without a return type also returns at the end of its body.
        #[manual("6_Functions#63-the-return-type")]
        "functions.end": "f { done } back to η ⟶ done" if "¬(f has a return type)" with "ρ := η" metered returning();

        /// A function with a return type fails if it reaches the end of its body.
        #[manual("6_Functions#63-the-return-type")]
        "functions.end.valueless": r#"f { done } back to η ⟶ fail("the function ended without returning a value")"#
            if "f has a return type";
    }
}
