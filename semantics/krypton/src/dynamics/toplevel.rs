//! Chapter 8: the start and the end of a script.

use super::machine::Control;
use crate::statics::typed::Script;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A script, by the statements of its top level.
    sort whole_script "S": &'p Script;
    form whole_script "script s*" match Script { statements: s_seq, .. };
    form control "S" match Control::Start(S);

    /// The first step of a run.
    relation start "S ⟶ C", gives "C";

    /// The last step of a run, when no frame is left.
    relation finish "script r ⟶ C", gives "C";

    rules first_steps for start {
        /// A script runs its top-level statements in the order they are written.
        #[manual("8_TopLevelCode#8-top-level-code")]
        "toplevel.start": "script s* ⟶ run s*";
    }

    rules last_steps for finish {
        /// A script ends after its last statement.
        #[manual("8_TopLevelCode#8-top-level-code")]
        "toplevel.end": "script done ⟶ end";

        /// A `Return` outside every function ends the script.
        #[manual("8_TopLevelCode#82-return", "5_Statements#54-return-statements")]
        "toplevel.return": "script returning ⟶ end";
    }
}
