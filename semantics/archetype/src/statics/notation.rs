//! The notation of the typing rules: the source tree, the context, and the judgements that every chapter uses.

use super::context::{Binding, Checker, Deed, Mark, Role};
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
    /// A function, a constructor or a builtin.
    form phrase "p<T*>(e*)" match Expr { kind: ExprKind::Call { function: p, types: T_seq, arguments: e_seq }, .. };
    form phrase "e.m(e*)" match Expr { kind: ExprKind::Method { receiver: e, name: m, arguments: e_seq }, .. };
    form phrase "e.f" match Expr { kind: ExprKind::Field(e, f), .. };
    form phrase "e₁[e₂]" match Expr { kind: ExprKind::Index(e1, e2), .. };
    form phrase "(e*)" match Expr { kind: ExprKind::Tuple(e_seq), .. };
    /// A list, a set or a map, as its context decides.
    form phrase "[e*]" match Expr { kind: ExprKind::Brackets(e_seq), .. };
    /// A record, an asset, or the changes of an update.
    form phrase "x?::{ι*}" | "{ι*}" match Expr { kind: ExprKind::Braces { module: x_opt, items: iota_seq }, .. };

    /// What stands between braces.
    sort item "ι": &'a tree::Item, separator "; ";
    form item "e" match tree::Item { name: None, value: e, .. };
    /// Also written with `:=`.
    form item "f = e" match tree::Item { name: Some(f), operator: None, value: e };
    form item "f op= e" match tree::Item { name: Some(f), operator: Some(op), value: e };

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

    /// A kind of code.
    sort mark "μ": copy Mark;
    /// The body of a function, a loop or an arm, where the compiler keeps values of its own on the stack.
    form mark "nested" = Mark::Nested;
    form mark "in view" = Mark::View;
    form mark "in predicate" = Mark::Predicate;
    /// An initial value or a constant, which the compiler computes itself.
    form mark "initial" = Mark::Initial;
    form mark "in lambda" = Mark::Lambda;
    /// The argument of `sum`.
    form mark "in sum" = Mark::Sum;

    /// The context with one more mark.
    vocabulary context "Γ, μ" = cx.mark(mu);

    /// The context has the mark.
    vocabulary condition "μ ∈ Γ" = cx.has_mark(mu);

    /// Something that code can do, besides giving its value.
    sort deed "η": copy Deed;
    form deed "reads the storage" = Deed::ReadsStorage;
    /// To the storage, or to the operations.
    form deed "writes" = Deed::Writes;
    /// The compiler cannot compute it before deployment.
    form deed "needs the chain" = Deed::NeedsChain;

    /// The code that is being judged does this, and so does all the code around it.
    vocabulary effect "the code η" = cx.body.effects.add(eta);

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

    /// A place that `detach` can take from has this type.
    judgement detachable "Γ ⊢ e is detachable, of type τ", gives "τ", yields e: Option<Variable>,
        bridged super::assignment::place(cx, e, super::assignment::Change::Method).map(|it| (it.current.ty.clone(), it.variable()));

    /// A piece of the typed tree, in which names, overloads and conversions are resolved.
    sort term "t u": Term, separator "; ", shown cx.program.text(it.span);
}
