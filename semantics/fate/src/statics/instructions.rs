//! Instructions side by side, and the texts among them.

use super::extent;
use super::typed::{Op, Term};
use crate::syntax::{Form, Node, Operator};
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

/// What a node does to a run of nodes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Link {
    Starts,
    Continues,
    Ends,
}

semantics! {
    in statics;

    /// The operator stands only at the top level of a file.
    #[inline]
    function condition "ω declares" {
        "ω declares ⇔ ω ∈ {fate_version, require, include, require_extension, global, external, define_sequence,
            define_instruction, define_computation, declare_alias_type, declare_structure_type, declare_text_effect,
            declare_event, declare_extra_type, declare_extra_instruction, declare_extra_computation}";
    }

    /// The operator has no value.
    #[inline]
    function condition "ω is an instruction" {
        "ω is an instruction ⇔ ω ∈ {display, set!, local, _!, increment!, decrement!, allocate!, free!, if, while,
            do_while, for, for_each, break!, visit!, jump_to!, done!, end!, assert!, player_choice!, option, event,
            prompt_integer!, prompt_float!, prompt_string!, prompt_command!}";
    }

    /// The operator is a computation or an instruction, as its branches are.
    #[inline]
    function condition "ω is conditional" { "ω is conditional ⇔ ω ∈ {if_else, cond, switch}" }

    /// Among instructions, a word or a computation starts a text, unless it can be read as an instruction.
    #[inline]
    function condition "s starts a text" {
        "w starts a text";
        "(ω _*) starts a text ⇔ ¬(ω is an instruction ∨ ω is conditional ∨ ω declares)";
        "(w _*) starts a text ⇔ w ≠ w₁!";
    }

    /// A text that has begun takes in all that can be read as a computation.
    function condition "s continues a text" {
        "(if_else c s₁ s₂) continues a text ⇔ s₁ continues a text ∧ s₂ continues a text";
        "(switch e d* s) continues a text ⇔ (for each d: d has a value) ∧ s continues a text";
        "(cond d*) continues a text ⇔ for each d: d has a value";
        "(␣ s*) continues a text ⇔ s* ≠ ε ∧ s* are all words";
        "s continues a text ⇔ s starts a text";
    }

    /// The branch of an arm is one computation.
    #[inline]
    function condition "d has a value" { "(c s) has a value ⇔ s continues a text" }

    /// What a node does to a run of nodes that belong together.
    sort link "θ": copy Link;
    /// It goes on with the run before it, or else starts one.
    form link "starts" = Link::Starts;
    /// It goes on with the run before it, or else stands alone.
    form link "continues" = Link::Continues;
    /// It stands alone.
    form link "ends" = Link::Ends;

    /// The nodes, with each run that their links make gathered into one list that has this operator.
    primitive node* "s* gathered under ω by θ*" = gathered(s_seq, omega, theta_seq);

    /// What the node at this position among instructions does to a text.
    #[inline]
    function link "link(s, j)" {
        "link(s, _) = starts" if "s starts a text";
        "link(s, j) = continues" if "j > 0", "s continues a text";
        "link(_, _) = ends";
    }

    /// The instructions that some words and lists are. Each text among them is one instruction, to display it.
    function node* "instructions(s*)" {
        "instructions(s*) = s* gathered under display by ⟨link(s, j) for each s at j⟩";
    }

    /// Instructions are well formed one after another, and the locals that they declare are in Γ′.
    #[auxiliary]
    judgement in_turn "Γ ⊢ s* in turn ⊣ Γ′", gives "Γ′", yields s_seq: Vec<Term>,
        at extent(s_seq, cx.derivation.here());

    rules turns for in_turn {
        /// Each instruction sees what those before it declare.
        #[manual("instructions#instructions", "instructions#instruction-list")]
        "instructions.in_turn" {
            "d* = instructions(s*)";
            note cx.note_instructions(d_seq);
            for each "d" in turn { "Γ ⊢ d ⊣ Γ′" }
            ---
            "Γ ⊢ s* in turn ⊣ Γ′" builds d_trees.into_iter().filter(|term| !term.is_empty_block()).collect()
        }
    }

    rules basics for instruction {
        /// A list of instructions opens no level: what it declares is still in scope after it. A separator follows its
        /// parenthesis, unless it is a list of choices.
        #[manual("instructions#instruction-list", "variables#variables"; observed)]
        "instructions.list.type" {
            if "s₀ = (␣ s*)";
            "s₀ opens with a separator ∨ among choices ∈ Γ" else "a list of instructions needs a space after its `(`";
            "Γ ⊢ s* in turn ⊣ Γ′";
            ---
            "Γ ⊢ s₀ ⊣ Γ′" builds cx.block(s_trees)
        }

        /// `ignore_error!` and `ignore_warning!` take a word and one instruction, in which they change nothing.
        #[manual("instructions#instructions"; observed)]
        "instructions.ignore_error" {
            "d* = w s* ∧ s₁ = instructions(s*)" else "{}", cx.usage(span);
            "Γ ⊢ s₁ in turn ⊣ Γ′" as only;
            ---
            "Γ ⊢ (ignore_error! d*) ⊣ Γ′" builds cx.block(only_tree)
        }

        /// Words and computations that stand together among instructions are one text, to be displayed.
        #[manual("instructions#instructions", "sequences#sequences-and-procedures")]
        "instructions.display.type" {
            "Γ ⊢ e* make a text" as text;
            ---
            "Γ ⊢ (display e*) ⊣ Γ" builds cx.apply(Operator::Display, [text_tree])
        }

        /// `assert!` takes a Boolean and a text.
        #[manual("instructions#assert")]
        "instructions.assert.type" {
            "Γ ⊢ c : bool";
            "Γ ⊢ e* make a text" as text;
            ---
            "Γ ⊢ (assert! c e*) ⊣ Γ" builds cx.term(Op::Assert(Rc::new((c_tree, text_tree))))
        }

        /// `end!` can stand wherever an instruction can.
        #[manual("instructions#end")]
        "instructions.end.type": "Γ ⊢ (end!) ⊣ Γ" builds cx.call(Form::End, []);

        /// `assert!` starts with a Boolean.
        #[manual("instructions#assert")]
        #[formerly("instructions.malformed")]
        "instructions.assert.needs_condition": "Γ ⊢ (assert!) ⊣ _" rejected "{}", cx.usage(span);

        /// `end!` takes no operand.
        #[manual("instructions#end")]
        #[formerly("instructions.malformed")]
        "instructions.end.no_operand": "Γ ⊢ (end! d d*) ⊣ _" rejected "{}", cx.usage(span);

        /// Only `local` can be nested. All else is declared, and files are loaded, directly at the top level of a file.
        #[manual("index#fate-language", "variables#variables", "files#file-management"; observed)]
        #[formerly("variables.global.fresh")]
        "files.top_level": "Γ ⊢ (ω _*) ⊣ _" if "ω declares"
            rejected "`{}` cannot stand in a sequence, a branch or a list; move it to the top level", cx.spelt(span);
    }
}

fn gathered(nodes: &[Node], operator: Operator, links: &[Link]) -> Vec<Node> {
    let (mut all, mut start) = (Vec::new(), 0);
    while let Some(first) = nodes.get(start) {
        if links[start] == Link::Starts {
            let run = &nodes[start..][..links[start..].iter().take_while(|link| **link != Link::Ends).count()];
            all.push(Node::applying(operator, run.iter().cloned(), extent(run, first.span)));
            start += run.len();
        } else {
            all.push(first.clone());
            start += 1;
        }
    }
    all
}
