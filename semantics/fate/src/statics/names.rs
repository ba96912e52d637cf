//! What the name of a variable stands for, with the parts that follow its dots.

use super::typed::{Literal, Term};
use super::{Checker, Judged};
use crate::syntax::{Collection, Form, Operator};
use stepwright_kernel::notation::semantics;
use stepwright_kernel::{Span, limits};

semantics! {
    in statics;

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
        /// A `.` at the end of a word is ignored.
        #[manual("computations#variable-reference"; observed)]
        "variables.name.full_stop" {
            if r#"w₂ = """#;
            "Γ ⊢ w₁ names τ" given (None);
            ---
            "Γ ⊢ w₁.w₂ names τ" builds w1_tree
        }

        /// Any other `.` takes a part of what stands before it, and looks through pointers.
        #[manual("computations#variable-reference", "computations#structure-field-access")]
        "variables.name.part" {
            "Γ ⊢ w₁ names τ₁" given (None);
            "τ₁ leads to τ₂" given (w1_tree);
            "τ₂ has the part w₂ : τ" given (whole_tree);
            ---
            "Γ ⊢ w₁.w₂ names τ" builds whole_tree
        }

        /// A name stands for the local in scope, which hides any global and any local of an outer level.
        #[manual("variables#variables")]
        "variables.name.local": "Γ ⊢ w names τ" if "τ = Γ(local w)" builds cx.read(w_tree);

        /// Where no local has the name, it stands for the global.
        #[manual("variables#variables")]
        "variables.name.global": "Γ ⊢ w names τ" if "τ = Γ(global w)" builds cx.read(w_tree);

        /// A word that is passed to a sequence may name a global that is declared further on.
        #[manual("instructions#visit-sequence"; observed)]
        "variables.name.later": "Γ ⊢ w names τ" if "passing a word ∈ Γ", "τ = Γ(any global w)" builds cx.read(w_tree);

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
