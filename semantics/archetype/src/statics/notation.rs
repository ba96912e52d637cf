//! The notation of the typing rules: the source tree, the context, and the judgements that every chapter uses.

use super::context::{Binding, Checker, Role};
use super::typed::{Slot, Term, Variable};
use crate::syntax::tree::{self, Expr, ExprKind, Name, Path};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// Γ gives each name in scope its binding, and has marks that say what kind of code is being judged.
    context "Γ": Checker<'p>;

    /// An expression or an instruction, as it is written. The grammar has one sort for both.
    sort phrase "e b c s": &'a Expr, shown cx.program.text(it.span);
    form phrase "p" match Expr { kind: ExprKind::Name(p), .. };

    /// An identifier.
    sort name "x y f m": Name, shown it;
    form name "#word" match name if name.text == word, make Name { text: word.into(), span: Default::default() };
    form text "x" make x.text;

    /// A name, perhaps of an imported contract.
    sort path "p": Path, shown it;
    form path "x" match Path { module: None, name: x }, make Path { module: None, name: x };

    /// A type, as it is written.
    sort written "T": &'a tree::Type, shown cx.program.text(it.span);

    /// How a local was declared.
    sort role "ρ": copy Role;
    form role "var" = Role::Mutable;
    form role "const" = Role::Constant;
    /// An argument, or a name that a pattern or a loop binds.
    form role "bound" = Role::Bound;

    /// What a name stands for.
    sort binding "δ": Binding;
    form binding "ρ z" match Binding::Variable(Variable::Local(z), rho);

    /// One declaration of a variable. No two are the same, even if they have one name.
    sort variable "z": copy Slot, shown &cx.slots[it].name;

    /// What a name stands for, if it is in scope.
    partial vocabulary binding "Γ(p)" = cx.lookup(p);

    /// The context with one more local, which hides any other meaning of its name.
    vocabulary context "Γ, ρ x : τ", yields x: Slot = cx.bind(x, tau.clone(), rho)?;

    /// The context of the body of a function, a loop or an arm, where the compiler keeps values of its own on the stack.
    vocabulary context "Γ, nested" = cx.body.nested = true;

    /// The expression has this type. One that is expected gives a type to `none`, `[]`, braces and lambdas; it passes
    /// through tuples, but not through branches.
    judgement expression "Γ ⊢ e : τ" | "Γ ⊢ e : τ expecting τ₀?", gives "τ", yields e: Term, at e.span,
        noted cx.note_expression(e, &super::bridge::typed((tau.clone(), tree.clone()))),
        bridged super::expressions::unported(cx, e, tau0_opt).map(super::bridge::untyped);

    /// With a type that is known beforehand: the expression has that type, or converts to it.
    judgement check "Γ ⊢ e : τ", yields e: Term, at e.span;

    /// The instruction is well formed, and what it declares is in Γ′.
    judgement instruction "Γ ⊢ s ⊣ Γ′", gives "Γ′", yields s: Term, at s.span, noted cx.reached = s.span.end,
        bridged super::instructions::unported(cx, s);

    /// A written type is well formed, and stands for this type.
    judgement written_type "Γ ⊢ T is τ", gives "τ", bridged super::types::written_type(cx, T);

    /// An error that is written after `:` or in `fail` has a packable type.
    judgement failure "Γ ⊢ e is an error", yields e: Term, bridged super::instructions::failure(cx, e);

    /// A variable or an argument can have this type.
    judgement first_class "x can hold τ", bridged super::types::suited(cx, tau, super::types::Purpose::Local, x.span);

    /// A place that `detach` can take from has this type.
    judgement detachable "Γ ⊢ e is a variable of type τ", gives "τ", yields e: Option<Variable>,
        bridged super::assignment::place(cx, e, super::assignment::Change::Method).map(|it| (it.current.ty.clone(), it.variable()));

    /// A piece of the typed tree, in which names, overloads and conversions are resolved.
    sort term "t u": Term, separator "; ", shown cx.program.text(it.span);
}
