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
    /// Also `::x`, which is a name of this contract or of the language.
    form path "x" match Path { module, name: x } if module.as_ref().is_none_or(|module| module.text.is_empty()),
        make Path { module: None, name: x };

    /// A type, as it is written.
    sort written "T": &'a tree::Type, shown cx.program.text(it.span);

    /// How a local was declared.
    sort role "ρ": copy Role;
    form role "var" = Role::Mutable;
    form role "const" = Role::Constant;
    /// An argument, or a name that a pattern or a loop binds.
    form role "bound" = Role::Bound;
    /// `state`, or a constant parameter.
    form role "readonly" = Role::ReadOnly;

    /// What a name stands for.
    sort binding "δ": Binding;
    /// A local.
    form binding "ρ z" match Binding::Variable(Variable::Local(z), rho);
    /// A parameter, `state`, `metadata` or `operations`.
    form binding "stored ρ z" match Binding::Variable(Variable::Stored(z), rho),
        make Binding::Variable(Variable::Stored(z), rho);
    /// A storage variable, with its initial value.
    form binding "variable z initially d" = Binding::Storage(z, d);
    form binding "constant d" = Binding::Constant(d);
    /// A record, an event, an enumeration, the states or an asset.
    form binding "type g" = Binding::Type(g);
    /// The constructor at this position of an enumeration, or of the states.
    form binding "constructor j of g" = Binding::Variant(g, j);
    /// A field of a record, an event or an asset.
    form binding "field of g" = Binding::Field(g);
    /// In a predicate or an update, the field at this position of the asset in `the`.
    form binding "field j in z" = Binding::Implicit(z, j);
    /// An entrypoint, a view, a label or an import. It is no value.
    form binding "taken" = Binding::Reserved;
    /// Any declared function.
    #[alias]
    form binding "function" match Binding::Function(..);

    /// A constant's value, a variable's initial value or a field's default. It is judged when it is first needed.
    sort definition "d": copy usize, shown cx.name_of(it);

    /// A declared type. It is judged when it is first needed.
    sort declared "g": copy usize, shown cx.name_of(it);

    /// A field, an argument, a parameter, a variable or a constant, as it is declared.
    sort member "q": &'a tree::Field, separator "; ";
    form member "x : T = e?" | "x : T" match tree::Field { name: x, ty: T, value: e_opt };

    /// One declaration of a variable. No two are the same, even if they have one name.
    sort variable "z": copy Slot, shown &cx.slots[it].name;

    /// What a name stands for, if it is in scope. `::x` is what `x` is outside all code, where no local hides it.
    partial vocabulary binding "Γ(p)" = cx.lookup(p);

    /// The context with one more local, which hides any other meaning of its name.
    vocabulary context "Γ, ρ x : τ", yields x: Slot = cx.bind(x, tau.clone(), rho)?;

    /// The context in which the name has this binding, whatever it had before.
    vocabulary context "Γ, x ↦ δ" = cx.scope.declare(&x.text, delta.clone());

    /// A kind of code.
    sort mark "μ": copy Mark;
    /// Here the compiler puts a value of its own on the stack, such as the bound of `iter`.
    form mark "nested" = Mark::Nested;
    /// A context has this mark if the local was declared before its last mark `nested`.
    form mark "covering z" = Mark::Covered(z);
    /// Here the compiler puts on the stack the next ℓ locals, with the first on top, and nothing else.
    form mark "stacking ℓ" = Mark::Binding(ell);
    /// A context has this mark if the local is the first after a mark `stacking 2`.
    form mark "stacking z first" = Mark::FirstOfTwo(z);
    form mark "in view" = Mark::View;
    form mark "in predicate" = Mark::Predicate;
    /// An initial value or a constant, which the compiler computes itself.
    form mark "initial" = Mark::Initial;
    form mark "in lambda" = Mark::Lambda;
    /// The argument of `sum`.
    form mark "in sum" = Mark::Sum;
    /// A context has this mark if the local was declared outside the nearest lambda or argument of `sum`.
    form mark "beyond z" = Mark::Beyond(z);
    /// Every context has this mark in edition 1.2.
    form mark "older edition" = Mark::OlderEdition;
    /// Every context has this mark once some variable has been declared whose type holds a ticket.
    form mark "with tickets" = Mark::Tickets;
    /// A part of some code, whose deeds are counted from none. They are also deeds of the code around it.
    form mark "watched" = Mark::Watched;
    /// Code that does not run where it stands. It has none of the marks before this one, and its deeds are its own.
    form mark "apart" = Mark::Apart;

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
    vocabulary effect "the code η" = cx.did(eta);

    /// What has been done so far by the code that is judged in this context, since it was `watched` or set `apart`.
    vocabulary deed* "deeds(Γ)" = cx.ledger[cx.body.code].0.clone();

    /// The expression has this type. One that is expected gives a type to `none`, `[]`, braces and lambdas; it passes
    /// through tuples, but not through branches.
    judgement expression "Γ ⊢ e : τ" | "Γ ⊢ e : τ expecting τ₀?", gives "τ", yields e: Term, at e.span,
        noted cx.note_expression(e, tau, tree);

    /// With a type that is known beforehand: the expression has that type, or converts to it.
    judgement check "Γ ⊢ e : τ", yields e: Term, at e.span;

    /// The instruction is well formed, and what it declares is in Γ′.
    judgement instruction "Γ ⊢ s ⊣ Γ′", gives "Γ′", yields s: Term, at s.span, noted cx.reached = s.span.end;

    /// A written type is well formed, and stands for this type.
    judgement written_type "Γ ⊢ T is τ", gives "τ", at T.span;

    /// An error that is written after `:` or in `fail` has a packable type.
    judgement failure "Γ ⊢ e is an error", yields e: Term;

    /// A definition is used here, and has this type.
    judgement inlined "Γ ⊢ value d : τ", gives "τ", yields d: Term;

    /// A declared type is well formed, and is this one.
    judgement named_type "Γ ⊢ type g is τ", gives "τ";

    /// A field is declared with this type, and perhaps a default.
    judgement declared_field "Γ ⊢ field q : τ with default d?", gives "τ d?";

    /// The code may change the storage or make an operation, and does.
    judgement writing "Γ ⊢ the code may write";

    /// An instruction or a method that is written with this name has that one in the current edition.
    judgement current_name "Γ ⊢ x is now y", gives "y", at x.span;

    /// The name is accepted, though the current edition has the text in its place.
    judgement older_name "Γ ⊢ x is older than w", at x.span;

    /// A declared function is called for its result, which has this type.
    judgement function_call "Γ ⊢ function p(e*) : τ", gives "τ", yields call: Term;

    /// What is called by this name is given arguments of these types.
    judgement arguments "Γ ⊢ x(e*) takes τ*", yields e_seq: Vec<Term>;

    /// A lambda is from one type to another. Its argument's and its result's may be written, or the whole expected.
    judgement lambda "Γ ⊢ lambda<T₂?>((x : T₁?) -> e) : τ expecting τ₀?", gives "τ", yields lambda: Term;

    /// A call of a builtin that is about the chain has this type.
    judgement chain_builtin "Γ ⊢ chain p<τ*>(e*) : τ′", gives "τ′", yields call: Term;

    /// A piece of the typed tree, in which names, overloads and conversions are resolved.
    sort term "t u": Term, separator "; ", shown cx.program.text(it.span);
}
