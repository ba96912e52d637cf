//! Chapter 5: statements, other than loops.

use super::typed::{self, Else, StatementKind as Typed};
use crate::syntax::tree::{Block, Call, Expr, Statement, StatementKind};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A statement, as it is written.
    sort statement "s": &'a Statement, separator " ", matched &it.node;
    form statement "f(e*);" match StatementKind::Call(Call { callee: f, arguments: e_seq });
    form statement "d;" match StatementKind::Declare(d);
    form statement "α;" match StatementKind::Assign(alpha);
    form statement "Return e?;" | "Return;" match StatementKind::Return(e_opt);
    form statement "Block { s* }" match StatementKind::Block(Block { node: s_seq, .. });
    form statement "If e { s* } ω*" view parts_of_if(it);

    /// A part of an `If` after the first. Only the last can be an `Else`.
    sort alternative "ω": copy Alternative<'a>, separator " ";
    form alternative "Else If e { s* }" match (Some(e), Block { node: s_seq, .. });
    form alternative "Else { s* }" match (None, Block { node: s_seq, .. });

    /// The statement is well formed, and what it declares is in Γ′.
    judgement statement "Γ ⊢ s ⊣ Γ′", gives "Γ′", yields s: typed::Statement, at s.span;

    rules statement_types for statement {
        /// A call is a statement, whether or not its function returns a value.
        #[manual("5_Statements#51-function-call-statements")]
        "statements.call.type" {
            "Γ ⊢ f(e*) returns τ?";
            ---
            "Γ ⊢ f(e*); ⊣ Γ" builds Typed::Call(call_tree).at(span)
        }

        /// A declaration is a statement.
        #[manual("5_Statements#52-variable-declaration-statements", "3_Variables#3-variables")]
        "statements.declare.type" {
            "Γ ⊢ d ⊣ Γ′";
            ---
            "Γ ⊢ d; ⊣ Γ′" builds d_tree.at(span)
        }

        /// An assignment is a statement.
        #[manual("5_Statements#53-variable-assignment-statements")]
        "statements.assign.type" {
            "Γ ⊢ α";
            ---
            "Γ ⊢ α; ⊣ Γ" builds alpha_tree.node.at(span)
        }

        /// A `Return` must suit the body that it ends.
        #[manual("5_Statements#54-return-statements")]
        "statements.return.type" {
            "Γ ⊢ Return e? suits body(Γ)";
            ---
            "Γ ⊢ Return e?; ⊣ Γ" builds Typed::Return(e_tree).at(span)
        }

        /// `Block` opens a scope.
        #[manual("5_Statements#55-block-statements")]
        "statements.block.type" {
            "Γ ⊢ { s* }";
            ---
            "Γ ⊢ Block { s* } ⊣ Γ" builds Typed::Block(block_tree).at(span)
        }

        /// Each part of an `If` has a scope, and each but the `Else` has a condition.
        #[manual("5_Statements#56-if-statements")]
        "statements.if.type" {
            "Γ ⊢ e is a condition";
            "Γ ⊢ { s* }";
            for each "ω" { "Γ ⊢ ω" }
            ---
            "Γ ⊢ If e { s* } ω* ⊣ Γ" builds Typed::If(e_tree, block_tree, omega_trees).at(span)
        }
    }

    /// The part of an `If` is well formed.
    judgement alternative "Γ ⊢ ω", yields omega: Else, at omega.1.span;

    rules alternatives for alternative {
        /// An `Else If` part has a condition and a scope.
        #[manual("5_Statements#562-else-if-part")]
        "statements.if.next.type" {
            "Γ ⊢ e is a condition";
            "Γ ⊢ { s* }";
            ---
            "Γ ⊢ Else If e { s* }" builds Else::If(e_tree, block_tree)
        }

        /// An `Else` part has a scope.
        #[manual("5_Statements#563-else-part")]
        "statements.if.else.type" {
            "Γ ⊢ { s* }";
            ---
            "Γ ⊢ Else { s* }" builds Else::Otherwise(block_tree)
        }
    }

    /// The expression can decide an `If` or a loop.
    judgement condition "Γ ⊢ e is a condition", yields e: typed::Expr, at e.span;

    rules conditions for condition {
        /// A condition is a `Bool`.
        #[manual("5_Statements#561-if-part", "5_Statements#562-else-if-part", "5_Statements#57-while-statements")]
        "statements.condition" {
            "Γ ⊢ e : τ";
            "e : τ converts to Bool" else "a condition must be of type Bool, not {tau}";
            ---
            "Γ ⊢ e is a condition" builds e_tree
        }
    }
}

type Alternative<'a> = (Option<&'a Expr>, &'a Block);

fn parts_of_if(statement: &Statement) -> Option<(Expr, &[Statement], Vec<Alternative<'_>>)> {
    let StatementKind::If(parts, otherwise) = &statement.node else { return None };
    let ((condition, body), later) = parts.split_first()?;
    let later = later.iter().map(|(condition, body)| (Some(condition), body));
    Some((condition.clone(), &body.node, later.chain(otherwise.iter().map(|body| (None, body))).collect()))
}
