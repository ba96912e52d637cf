//! The notation of the typing rules: the source tree, the context, and the judgements that every chapter uses.

use super::context::{Checker, Mark, Namespace};
use super::typed::{Op, Term, Variable};
use super::{Judged, Type};
use crate::syntax::{Node, Operator, Shape};
use stepwright_kernel::notation::semantics;
use stepwright_kernel::{Refusal, Span};

/// What a bare word that is no number stands for, where that is not simply a variable.
#[derive(Clone, Copy)]
pub(crate) enum Reading {
    String,
    Either,
}

semantics! {
    in statics;

    /// Γ gives each name in scope its type, and has marks that say where the code that is being judged stands.
    context "Γ": Checker<'p>;

    /// A word or a list, as it is written. By habit `e` and `c` are computations, `s` is an instruction, `x` a name,
    /// and `d` any other part of a form.
    sort node "e c s x d": Node, separator " ", shown cx.program.text(it.span);
    form node "w" match Node { shape: Shape::Word(w), .. };
    /// A list whose operator is built in.
    #[placed]
    form node "(ω e*)"
        match Node { built_in: Some(omega), shape: Shape::List(items), .. } if let e_seq = &items[1..],
        make Node::applying(omega, e_seq, span);
    /// One whose operator is spelt with the prefix `list:` or `set:`.
    #[placed]
    form node "(K:ω e*)"
        match Node { built_in: Some(omega), prefix: Some(K), shape: Shape::List(items), .. } if let e_seq = &items[1..],
        make Node { prefix: Some(K), ..Node::applying(omega, e_seq, span) };
    /// A list with any operator, which is a word that touches the opening parenthesis.
    form node "(w e*)" match list if let Some((w, e_seq)) = list.operator();
    /// A list with no operator: it is empty, or starts with a separator or with another list.
    form node "(␣ e*)" match list if let Some(e_seq) = list.group();
    /// Any list.
    form node "(e*)" match Node { shape: Shape::List(e_seq), .. };

    /// A type, as it is written.
    sort written "T": Node, separator " ", shown cx.program.text(it.span);
    form node "T" = T;
    form node* "T*" match T_seq;

    /// What a name is the name of. Each has names of its own, but an external is a global.
    sort namespace "N": copy Namespace;
    form namespace "local" = Namespace::Local;
    /// A local of the innermost level.
    form namespace "level" = Namespace::Level;
    /// A local of a context around this one.
    form namespace "outer" = Namespace::Outer;
    form namespace "global" = Namespace::Global;
    form namespace "external" = Namespace::External;
    /// A global that is declared anywhere in the program, even further on.
    form namespace "any global" = Namespace::AnyGlobal;
    form namespace "type" = Namespace::Type;
    form namespace "sequence" = Namespace::Sequence;
    /// A text effect. It has the type of a lambda from its parameters to a text.
    form namespace "effect" = Namespace::Effect;
    /// An input event. It has the type of a sequence, and so has an instruction of either kind.
    form namespace "event" = Namespace::Event;
    form namespace "instruction" = Namespace::Instruction;
    form namespace "extra instruction" = Namespace::ExtraInstruction;
    /// A computation of either kind has the type of a lambda.
    form namespace "computation" = Namespace::Computation;
    form namespace "extra computation" = Namespace::ExtraComputation;

    /// The type of a name, if it is declared.
    partial vocabulary type "Γ(N w)", yields w: usize = cx.look_up(N, w);

    /// The name is declared.
    #[context]
    #[inline]
    function condition "N w ∈ Γ" { "N w ∈ Γ ⇔ Γ(N w) = _" }

    /// The context with one more local.
    vocabulary context "Γ, local x : τ", yields x: Variable = cx.declare_local(x, tau);

    /// Adds a name to the context of all that is judged from now on, whatever level ends.
    vocabulary effect "declare N x : τ" = cx.declare(N, x, tau);

    /// Where some code stands.
    sort mark "μ": Mark;
    /// In a sequence or a lambda. With this mark every local becomes an outer one, and no loop or choice is around.
    form mark "in routine" = Mark::InRoutine;
    /// With this mark, the innermost level has no local yet.
    form mark "new level" = Mark::NewLevel;
    form mark "in loop" = Mark::InLoop(true);
    form mark "outside loops" = Mark::InLoop(false);
    form mark "among choices" = Mark::AmongChoices(true);
    form mark "outside choices" = Mark::AmongChoices(false);

    /// The context with one more mark, in place of its opposite.
    vocabulary context "Γ, μ" = cx.mark(mu);

    /// The context has the mark.
    vocabulary condition "μ ∈ Γ" = cx.has_mark(mu);

    /// The oracle gives no verdict on the program.
    vocabulary effect "the program is unsupported", takes why: String = Err(Refusal::Unsupported(why))?;

    /// What a bare word that is no number is read as.
    sort reading "β": copy Reading;
    form reading "strings" = Reading::String;
    /// A variable if there is one of that name, and otherwise a string.
    form reading "either" = Reading::Either;
    /// This is meant where a premise names no reading.
    form reading? "variables" match None, make None;

    /// How a bare word is read where this type is expected.
    #[inline]
    function reading? "words(τ)" {
        "words(τ) = strings" if "base(τ) ∈ {string, text}";
        "words(_) = variables";
    }

    /// The computation has this type. Unless a premise says otherwise, a bare word is read as a variable.
    judgement computation "Γ ⊢ e : τ" | "Γ ⊢ e : τ reading β?", gives "τ", yields e: Term, at e.span,
        noted cx.computed(e, tau, tree)?;

    /// With a type that is known beforehand: the computation has a type that fits it.
    judgement check "Γ ⊢ e : τ", yields e: Term, at e.span;

    /// The instruction is well formed, and the locals that it declares are in Γ′.
    judgement instruction "Γ ⊢ s ⊣ Γ′", gives "Γ′", yields s: Term, at s.span;

    /// A computation or an instruction that has been judged, so that its names are resolved.
    sort term "t": Term, separator " ", shown cx.program.text(it.span);
    form term "(h t*)" match Term { op: Op::Apply(operator, t_seq), span, .. } if let h = (*operator, *span),
        make Term::new(h.1, Op::Apply(h.0, t_seq.into()));

    /// An operator, at one place in the program.
    sort head "h": copy (Operator, Span);
    #[placed]
    form head "ω" match (omega, _), make (omega, span);

    /// Instructions that run one after another.
    #[placed]
    form term "(␣ t*)" make Term::new(span, Op::Block(t_seq.into()));

    /// The term that an earlier premise has judged.
    primitive term "⟦e⟧", takes e: Term = e_tree;

    /// The type that was found for the term.
    primitive type "type(t)" = t.ty().clone();
}

impl Checker<'_> {
    /// Records what a judgement concluded, and holds the type to the limits.
    fn computed(&mut self, node: &Node, ty: &Type, term: &Term) -> Judged<()> {
        term.record_type(ty);
        if node.is_written() {
            ty.size()?;
            self.note_computation(node, term);
        }
        Ok(())
    }
}
