//! Chapter 5: `While`, `For`, `Leave` and `Continue`.

use super::machine::{Frame, Loop, Signal};
use crate::statics::typed::{Statement, StatementKind};
use crate::syntax::tree::Jump;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form command "L" match StatementKind::Loop(e, step, B) if let L = (e, step.as_deref(), B);
    /// A `For` that declares or assigns its iteration variable.
    form command "For α R" match StatementKind::For(_, Some(alpha), R);
    /// A `For` that takes its iteration variable as it is.
    form command "For x R" match StatementKind::For(x, None, R);
    form command "κ n;" match StatementKind::Jump(kappa, n);

    /// A `While`, or what is left of a `For` once its variable has its first value.
    sort loop "L": copy Loop<'p>;
    form loop "While e B" match (e, None, B), make (e, None, B);
    form loop "While e With α B" match (e, Some(alpha), B), make (e, Some(alpha), B);

    /// The rest of a `For`, which is a loop `While e With α B`. Typing has written out a part that was missing.
    sort rest_of_for "R": &'p Statement, printed Self::show_command(cx, it, out);
    form command "R" make R;

    /// The condition of a loop is being evaluated.
    form frame "if □ repeat L" = Frame::Test(L);
    /// The body of a loop is running.
    form frame "□ then L" = Frame::Round(L);
    /// The `With` part of a loop is running.
    form frame "□ then test L" = Frame::Step(L);

    /// A `Leave` on its way to the `n`th loop around it.
    form signal "leaving n" = Signal::Jump(Jump::Leave, n);
    /// A `Continue` on its way to the `n`th loop around it.
    form signal "continuing n" = Signal::Jump(Jump::Continue, n);

    rules loops for execute {
        /// A `For` gives its variable the first value, if it names one, and then loops.
        #[manual("5_Statements#58-for-statements")]
        "statements.for": "For α R ⟶ scope x { α; R }" if "α = (Var x = e)"
            or "For α R ⟶ α; R" if "α = (x = e)"
            or "For x R ⟶ R";

        /// A loop evaluates its condition before the first round.
        #[manual("5_Statements#57-while-statements", "5_Statements#58-for-statements")]
        "statements.loop": "While e B ⟶ if e repeat While e B"
            or "While e With α B ⟶ if e repeat While e With α B";

        /// `Leave n` makes for the `n`th loop around it.
        #[manual("5_Statements#59-leave-statements")]
        "statements.leave": "Leave n; ⟶ leaving n";

        /// `Continue n` makes for the `n`th loop around it.
        #[manual("5_Statements#510-continue-statements")]
        "statements.continue": "Continue n; ⟶ continuing n";
    }

    rules rounds for resume {
        /// While its condition is `True`, a loop runs its body in a new scope.
        #[manual("5_Statements#57-while-statements", "5_Statements#58-for-statements")]
        "statements.loop.true": "if True repeat While e B ⟶ enter B then While e B"
            or "if True repeat While e With α B ⟶ enter B then While e With α B";

        /// A loop ends when its condition is `False`.
        #[manual("5_Statements#57-while-statements", "5_Statements#58-for-statements")]
        "statements.loop.false": "if False repeat L ⟶ done";

        /// After a round, a `While` evaluates its condition again.
        #[manual("5_Statements#57-while-statements")]
        "statements.while.again": "done then While e B ⟶ if e repeat While e B";

        /// After a round, a `For` runs its `With` part, which by default adds 1.
        #[manual("5_Statements#58-for-statements")]
        "statements.for.step": "done then While e With α B ⟶ α; then test While e With α B";

        /// After its `With` part, a `For` evaluates the whole of its condition again.
        #[manual("5_Statements#58-for-statements")]
        "statements.for.again": "done then test While e With α B ⟶ if e repeat While e With α B";

        /// `Leave` ends the loop that it has reached.
        #[manual("5_Statements#59-leave-statements")]
        "statements.leave.reached": "leaving 1 then L ⟶ done";

        /// `Continue` ends the round of the loop that it has reached, so a `For` still runs its `With` part.
        #[manual("5_Statements#510-continue-statements", "5_Statements#58-for-statements")]
        "statements.continue.reached": "continuing 1 then L ⟶ done then L";

        /// A `Leave` or `Continue` ends each loop on the way to its own.
        #[manual("5_Statements#59-leave-statements", "5_Statements#510-continue-statements")]
        "statements.jump.outward": "leaving n then L ⟶ leaving (n − 1)" if "n > 1"
            or "continuing n then L ⟶ continuing (n − 1)" if "n > 1";

        /// `Return` ends every loop around it.
        #[manual("5_Statements#54-return-statements")]
        "statements.return.outward": "returning v then L ⟶ returning v" or "returning then L ⟶ returning";
    }
}
