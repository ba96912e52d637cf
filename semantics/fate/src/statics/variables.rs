//! Declaring, reading and setting variables.

use super::typed::{Literal, Op, Term, Variable};
use super::{Checker, Judged};
use crate::syntax::{Collection, Form, Maths, Operator};
use std::rc::Rc;
use stepwright_kernel::notation::semantics;
use stepwright_kernel::{Span, limits};

semantics! {
    in statics;

    rules variable_instructions for instruction {
        /// `local` declares a variable of one fixed type, for the rest of its level.
        #[manual("variables#variables", "variables#local-variable")]
        "variables.local.type" {
            "Γ ⊢ T is τ";
            "Γ ⊢ local x : τ ⊣ Γ′";
            ---
            "Γ ⊢ (local T x) ⊣ Γ′" builds cx.term(Op::Declare(Rc::new(x_tree)))
        }

        /// `global` declares a variable of one fixed type, for the rest of the program.
        #[manual("variables#variables", "variables#global-variable")]
        "variables.global.type" {
            "Γ ⊢ global x : T is declared";
            ---
            "Γ ⊢ (global T x) ⊣ Γ" builds cx.block(Vec::new())
        }

        /// `external` declares a global whose first value comes from outside.
        #[manual("variables#external-variable")]
        "variables.external.type" {
            "Γ ⊢ external x : T is declared";
            ---
            "Γ ⊢ (external T x) ⊣ Γ" builds cx.block(Vec::new())
        }

        /// `set!` gives a reference a value of its own type, since the type of a variable never changes.
        #[manual("variables#variables", "instructions#set-value")]
        "variables.set.type" {
            if "e* ≠ ε";
            "Γ ⊢ e refers to τ";
            "|e*| = 1 ∨ τ <: text" else "{}", cx.usage(span);
            "Γ ⊢ e* together : τ′ reading words(τ)" as value;
            "τ′ <: τ" else at value_tree.span, "expected {tau}, the type of what is set, found {tau_p}";
            ---
            "Γ ⊢ (set! e e*) ⊣ Γ" builds cx.call(Form::Set, [e_tree, value_tree])
        }

        /// `increment!` and `decrement!` add 1 or -1 to a number, in place.
        #[manual("compiler-names#instructions"; observed)]
        "variables.increment" {
            if "ω ∈ {increment!, decrement!}";
            "Γ ⊢ e refers to τ";
            "τ is numeric" else at e_tree.span, "expected a number, found {tau}";
            ---
            "Γ ⊢ (ω e) ⊣ Γ" unfolds stepped(omega, &e_tree, tau)
        }

        /// A declaration of a variable takes a type and a name. `set!` takes a reference and a value, which may be
        /// several words, and `increment!` and `decrement!` take a reference.
        #[manual("variables#local-variable", "instructions#set-value")]
        "variables.malformed":
            "Γ ⊢ (ω d*) ⊣ _" if "ω ∈ {local, global, external}", "|d*| ≠ 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (set! d*) ⊣ _" if "|d*| < 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (ω d*) ⊣ _" if "ω ∈ {increment!, decrement!}", "|d*| ≠ 1" rejected "{}", cx.usage(span);
    }

    /// Adds a number to what is at an address.
    #[placed]
    form term "(+! t₁ t₂)" make Term::new(span, Op::Apply(Operator::InPlace(Form::Maths(Maths::Add)), [t1, t2].into()));
    #[placed]
    form term "1" make Term::new(span, Op::Literal(Literal::Int(1)));
    #[placed]
    form term "-1" make Term::new(span, Op::Literal(Literal::Int(-1)));
    #[placed]
    form term "1.0" make Term::new(span, Op::Literal(Literal::Float(1.0)));
    #[placed]
    form term "-1.0" make Term::new(span, Op::Literal(Literal::Float(-1.0)));

    /// An increment or a decrement of a reference to this type is an addition in place.
    #[context]
    function term "(ω t) on τ" as stepped {
        "(increment! t) on τ ≜ (+! 1 t)" if "τ <: int";
        "(decrement! t) on τ ≜ (+! -1 t)" if "τ <: int";
        "(increment! t) on τ ≜ (+! 1.0 t)" if "τ <: float";
        "(decrement! t) on τ ≜ (+! -1.0 t)" if "τ <: float";
    }

    rules variable_computations for computation {
        /// `var` stands for a variable, or for the part of it that follows a dot.
        #[manual("computations#variable-reference", "computations-basics#variable-reference")]
        "variables.var" {
            if "x = w";
            "Γ ⊢ w names τ" given (Some(x.span));
            ---
            "Γ ⊢ (var x) : τ" builds w_tree
        }

        /// `let` opens a level, and each of its names is a local for the later ones and for the result.
        #[manual("computations#temporary-variables", "computations-basics#temporary-variables")]
        "variables.let.type" {
            for each "d" in turn { "Γ ⊢ d binds ⊣ Γ′" }
            "Γ′ ⊢ e : τ reading β?";
            ---
            "Γ ⊢ (let (d*) e) : τ reading β?" builds cx.term(Op::Let(d_trees.into(), Rc::new(e_tree)))
        }

        /// `var` takes one word, and `let` a list of bindings and a result.
        #[manual("computations#variable-reference", "computations#temporary-variables")]
        #[formerly("variables.malformed")]
        "variables.malformed.value": "Γ ⊢ (var d*) : _" if "d* ≠ w" rejected "{}", cx.usage(span)
            or "Γ ⊢ (let d*) : _" if "d* ≠ (d₁*) e" rejected "{}", cx.usage(span);
    }

    /// A local is declared.
    #[auxiliary]
    judgement local "Γ ⊢ local x : τ ⊣ Γ′", gives "Γ′", yields x: Variable, at x.span;

    rules locals for local {
        /// A local may hide a global, but not another local, even one of an outer level.
        #[manual("variables#variables"; observed)]
        "variables.local.fresh" {
            "x is the name w";
            "local w ∉ Γ" else "there is already a local `{w}` here";
            ---
            "Γ ⊢ local x : τ ⊣ Γ, local x : τ" builds x_tree
        }
    }

    /// A global or an external is declared.
    #[auxiliary]
    judgement global "Γ ⊢ N x : T is declared";

    rules globals for global {
        /// A global is declared once, and outside every sequence.
        #[manual("variables#variables", "files#file-management")]
        "variables.global.fresh" {
            "in routine ∉ Γ" else "`{}` cannot stand in a sequence; use `local`, or move it out", cx.spelt(span);
            "Γ ⊢ T is τ";
            "x is the name w";
            "global w ∉ Γ" else at x.span, "there is already a global `{w}`";
            "declare N x : τ";
            ---
            "Γ ⊢ N x : T is declared"
        }
    }

    /// One binding of a `let` declares its name.
    judgement binding "Γ ⊢ d binds ⊣ Γ′", gives "Γ′", yields d: (Variable, Term), at d.span;

    rules bindings for binding {
        /// A name of a `let` has the type of its value.
        #[manual("computations#temporary-variables")]
        "variables.let.binding" {
            "d = (x e)" else "expected `(NAME VALUE)`";
            "Γ ⊢ e : τ reading either";
            "Γ ⊢ local x : τ ⊣ Γ′";
            ---
            "Γ ⊢ d binds ⊣ Γ′" builds (x_tree, e_tree)
        }
    }

    /// A word that has a dot, cut at the last one.
    form word "w₁.w₂" match path if let Some((w1, w2)) = path.rsplit_once('.');

    /// What stands before the first dot of the word, or all of it.
    primitive word "root(w)" = w.split('.').next().unwrap_or(w);

    /// The word starts with the name of a variable, even one that this context cannot see.
    #[context]
    #[inline]
    function condition "w starts with a variable" {
        "w starts with a variable ⇔ local root(w) ∈ Γ ∨ global root(w) ∈ Γ ∨ outer root(w) ∈ Γ";
    }

    /// The word stands for a variable of this type, or for such a part of one.
    judgement name "Γ ⊢ w names τ", gives "τ", takes whole: Option<Span>, yields w: Term,
        at cx.place_of_path(w, whole)?, noted tree.record_type(tau);

    rules names for name {
        /// A `.` takes a part of what stands before it, and looks through pointers.
        #[manual("computations#variable-reference", "computations#structure-field-access")]
        "variables.name.part" {
            "Γ ⊢ w₁ names τ₁" given (None);
            "τ₁ leads to τ₂" given (w1_tree);
            "τ₂ has the part w₂ : τ" given (whole_tree);
            ---
            "Γ ⊢ w₁.w₂ names τ" builds whole_tree
        }

        /// A name stands for the local in scope, which hides any global.
        #[manual("variables#variables")]
        "variables.name.local": "Γ ⊢ w names τ" if "τ = Γ(local w)" builds cx.read(w_tree);

        /// Where no local has the name, it stands for the global.
        #[manual("variables#variables")]
        "variables.name.global": "Γ ⊢ w names τ" if "τ = Γ(global w)" builds cx.read(w_tree);

        /// A sequence or a lambda sees no local from outside it.
        #[manual("variables#variables")]
        "variables.name.outer": "Γ ⊢ w names _" if "outer w ∈ Γ"
            rejected "`{w}` is a local of another context; pass it as an argument, or make it global";

        /// A variable is known only after its declaration, and a local only within its level.
        #[manual("variables#variables")]
        #[otherwise]
        "variables.name.unknown": "Γ ⊢ w names _" rejected "no variable `{w}` is in scope here";
    }

    /// What follows a `.` names a part of a value of the first type, and the part has the second.
    #[auxiliary]
    judgement part "τ₁ has the part w : τ₂", gives "τ₂", takes whole: Term, yields whole: Term;

    rules parts for part {
        /// After a collection, `.` and a number stand for the member at that index.
        #[manual("computations-collections#access-constant-index")]
        "collections.index" {
            "w spells an int" else "the index `{w}` of {} is not an integer", whole.ty();
            ---
            "(K τ) has the part w : τ" builds cx.member(w, whole)
        }

        /// After a structure, `.` and a name stand for that field.
        #[manual("computations#structure-field-access", "computations-basics#structure-field-access")]
        "structures.dot" {
            "τ′ = field w of τ" else "{tau} has no field `{w}`";
            ---
            "τ has the part w : τ′" builds cx.apply(Operator::Field(w_tree), [whole])
        }
    }

    /// The instructions are well formed, and what they declare ends with them.
    #[auxiliary]
    judgement level "Γ ⊢ s* form a level", yields s_seq: Term, at super::extent(s_seq, cx.derivation.here());

    rules levels for level {
        /// A branch or the body of a loop is a level: it sees the locals around it, and its own end with it.
        #[manual("variables#variables", "instructions-conditionals#conditionals", "instructions-loops#loops")]
        "variables.level" {
            "Γ ⊢ s* in turn ⊣ _";
            ---
            "Γ ⊢ s* form a level" builds cx.block(s_trees)
        }
    }
}

impl Checker<'_> {
    /// Holds a whole word to the limit on nesting. What stands before one of its dots has the same place.
    fn place_of_path(&self, word: &str, whole: Option<Span>) -> Judged<Span> {
        let Some(span) = whole else { return Ok(self.derivation.here()) };
        limits::check_nesting(word.matches('.').count(), self.program.file(span.file).1, span).map(|()| span)
    }

    fn member(&self, index: &str, whole: Term) -> Term {
        let index = self.literal(Literal::Int(index.parse().unwrap_or_default()));
        self.call(Form::Collection(Collection::Access), [index, whole])
    }
}
