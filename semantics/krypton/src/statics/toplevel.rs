//! Chapter 8: a whole script.

use super::typed::Script;
use crate::syntax::tree::{Item, Statement};
use std::mem::take;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// What a script is a sequence of.
    sort item "I": copy &'a Item, separator " ";
    form item "K" match Item::Constant(K);
    form item "F" match Item::Function(F);
    form item "t" match Item::Statement(t);

    /// A statement of the top level.
    sort top_level_statement "t": copy &'a Statement, separator " ", printed Self::show_statement(cx, it, out);
    form statement "t" make t;

    /// The script is well formed. Γ is empty.
    #[auxiliary]
    judgement script "Γ ⊢ script I*", yields script: Script;

    rules scripts for script {
        /// Constants and functions are known everywhere, even before their declarations. The statements between them
        /// are one sequence, in one scope.
        #[manual("8_TopLevelCode#8-top-level-code", "8_TopLevelCode#81-scope",
                 "9_IdentifierBinding#9-identifier-binding")]
        "toplevel.script" {
            "K* = ⟨K for each I if I = K⟩";
            "F* = ⟨F for each I if I = F⟩";
            "t* = ⟨t for each I if I = t⟩";
            for each "K" { "Γ ⊢ K is declared" }
            for each "F" { "F is declared" }
            for each "t" in turn { "Γ ⊢ t ⊣ Γ′" as t }
            for each "F" { "Γ′ ⊢ F" }
            ---
            "Γ ⊢ script I*"
                builds Script { statements: t_trees, functions: F_trees, variables: take(&mut cx.variables) }
        }
    }
}
