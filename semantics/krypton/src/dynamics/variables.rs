//! Chapter 3: the life of a variable.

use super::machine::Frame;
use crate::statics::typed::{Block, Statement, StatementKind, Term};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form term "x" match Term::Variable(x);
    form command "α;" match StatementKind::Declare(..) | StatementKind::Assign(..) if let alpha = it, make alpha;

    /// A declaration or an assignment. With a `;` it is a statement, and without one it is a part of a `For`.
    sort write "α": &'p Statement, matched &it.node;
    /// A `Let` runs as a `Var` does.
    form write "Var x = e" match StatementKind::Declare(x, e);
    form write "x = e" match StatementKind::Assign(x, e);

    form frame "Var x = □;" = Frame::Declare(x);
    form frame "x = □;" = Frame::Assign(x);
    /// A scope whose first variable is `x`.
    form frame "scope x { □ }" = Frame::Scope(x);

    /// A block.
    sort body_block "B": &'p Block;
    form body_block "{ s* }" match Block { statements: s_seq, .. };

    /// The first variable that a block itself declares, if it declares any.
    partial primitive local "first(B)" = B.first;

    /// Runs a block. One that declares nothing needs no scope.
    #[context]
    #[inline]
    function control "enter B" {
        "enter B = scope x { run s* }" if "B = { s* }", "x = first(B)";
        "enter { s* } = run s*";
    }

    rules reads for evaluate {
        /// A variable gives the value that it holds now.
        #[manual("2_Expressions#221-variables", "3_Variables#3-variables")]
        "variables.read": "x ⟶ ρ(x)";
    }

    rules writes for execute {
        /// A declaration evaluates its initial value, each time that it is reached.
        #[manual("3_Variables#33-assigned-value", "5_Statements#52-variable-declaration-statements")]
        "variables.declare": "Var x = e; ⟶ (Var x = □;)[e]";

        /// An assignment evaluates the new value.
        #[manual("5_Statements#53-variable-assignment-statements")]
        "variables.assign": "x = e; ⟶ (x = □;)[e]";
    }

    rules updates for resume {
        /// The new variable holds its initial value.
        #[manual("3_Variables#3-variables", "3_Variables#33-assigned-value")]
        "variables.declare.bind": "Var x = v; ⟶ done" with "ρ(x) := v";

        /// The new value replaces the old, in that variable alone.
        #[manual("3_Variables#34-var-vs-let")]
        "variables.assign.update": "x = v; ⟶ done" with "ρ(x) := v";

        /// The variables of a scope end with it, however it is left.
        #[manual("3_Variables#35-scope")]
        "variables.scope.close": "scope x { r } ⟶ r" with "ρ := ρ before x";
    }
}
