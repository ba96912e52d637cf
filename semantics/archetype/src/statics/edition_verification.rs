//! The verification syntax of edition 1.2, which has no effect on a run. Only its names are checked.

use crate::syntax::tree::{Declaration, Entry, EntryKind, Expr, ExprKind, Item, Mention, Name, Verification};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A `specification` or a `security` block, some invariants `with {…}`, or some shadow fields.
    sort specification "spec": copy (&'a Verification, &'a Declaration), shown &it.0.keyword;
    /// `m` is `entry`, `getter`, `function`, `asset` or `variable`.
    form specification "specification m x(q*) {…}" match (Verification { subject: Some((m, x, q_seq)), .. }, _);
    /// With the declaration that it stands in, or is.
    form specification "verification in D" match (_, D);

    /// A name that verification syntax takes from outside itself.
    sort mention "men": &'a Mention, shown cx.program.text(it.span());
    form mention "the value x" match Mention::Value(x);
    /// In an `assert`, or in the invariant of a loop.
    form mention "the value x in the code" match Mention::ValueInCode(x);
    form mention "x := …" match Mention::Assigned(x);
    form mention "….f" match Mention::Field(f);
    form mention "x.m(…)" match Mention::Method(x, m);
    form mention "the type T" match Mention::Type(T);
    form mention "fails with m(… : T)" match Mention::Failure(m, T);
    form mention "at(x)" match Mention::Label("label", x);
    form mention "invariant for x" match Mention::Label("for", x);
    form mention "assert x {…}" match Mention::Label("assert", x);
    /// In a security predicate.
    form mention "the entry x" match Mention::Entry(x);

    /// Under this name, which no program can write, Γ has what only verification syntax sees as `x`.
    form name "shadow x" make tagged("shadow", &x);
    /// Likewise for a local, in the code that is specified.
    form name "inner x" make tagged("inner", &x);
    /// Likewise for `label x`.
    form name "label x" make tagged("label", &x);
    /// Likewise for a loop with this label.
    form name "loop x" make tagged("loop", &x);
    /// Likewise for any label, even that of an `assert`.
    form name "marker x" make tagged("marker", &x);

    #[alias]
    form declaration "some getter" match Declaration::Entry(Entry { kind: EntryKind::Getter { .. }, .. });
    /// Also `label x`.
    form phrase "assert x" match Expr { kind: ExprKind::Marker(_, x), .. };
    /// `for : x`, `while : x` or `iter : x`, and the rest of that loop.
    form phrase "s labelled x" match Expr { kind: ExprKind::Labelled(x, s), .. };

    /// The pieces of verification syntax that the declarations are or hold.
    primitive specification* "the verification in D*" = D_seq.iter().flat_map(|it| it.verification()).collect();

    /// The variables, definitions, predicates and shadow fields that it declares.
    primitive name* "the shadows of spec*" = spec_seq.iter().flat_map(|it| &it.0.names.shadows).cloned().collect();

    /// The names that it does not bind itself, in the order of the text.
    primitive mention* "the mentions in spec" = &spec.0.names.mentions[..];

    /// The arguments of a function or an entrypoint, without one after `on`. Any other declaration has none.
    primitive member* "the arguments in D" = match D {
        Declaration::Function(function) => &function.arguments[..],
        Declaration::Entry(entry) => &entry.arguments[..entry.arguments.len() - usize::from(entry.on_asset)],
        _ => &[],
    };

    /// `shadow x` for each argument of the code, `inner x` for each of its locals, and `label x`, `loop x` and
    /// `marker x` for its labels.
    primitive name* "the names inside D" = names_inside(D);

    /// The declaration is of the kind that the word names.
    function condition "D is of the kind m" {
        "some getter is of the kind m ⇔ m = getter";
        "D is of the kind entry ⇔ the sections of D = _*";
        "function _(_*) : _? {_} is of the kind function";
        "asset _ {_*} is of the kind asset";
        "D is of the kind variable ⇔ D ∈ {variable _, constant _}";
    }

    /// The verification syntax of a contract with these declarations is well formed.
    #[auxiliary]
    judgement verified "Γ ⊢ the verification of D* is well formed";

    rules verified_contracts for verified {
        /// Edition 1.5 has no verification syntax.
        #[manual("core/instructions#older-names"; observed)]
        "contract.unverified": "Γ ⊢ the verification of _* is well formed" if "¬(older edition ∈ Γ)";

        /// In edition 1.2, specifications, security predicates, invariants and shadow fields declare nothing that code
        /// can name, and do nothing. Each name in them is declared, but their formulas are neither typed nor proved.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification" {
            "spec* = the verification in D*";
            "x* = the shadows of spec*";
            for each "x" in turn { "Γ₁ = Γ, shadow x ↦ taken" }
            for each "spec" {
                "Γ₁ ⊢ spec among D* specifies y*";
                "Γ₁ ⊢ spec sees y*";
            }
            ---
            "Γ ⊢ the verification of D* is well formed"
        }
    }

    /// The piece is about one of these declarations, which has these names inside it.
    judgement specified "Γ ⊢ spec among D* specifies y*", gives "y*", at spec.0.keyword.span;

    rules subjects for specified {
        /// A `specification` that stands apart from what it specifies names something of that kind, with its arguments.
        /// One of a variable may name a parameter.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.subject":
            "Γ ⊢ specification variable x(_*) {…} among _* specifies ε" if "Γ(x) = stored _ _" or {
            "⟨D for each D if name(D) = x ∧ D is of the kind m⟩ = ⟨D′, _*⟩"
                else at x.span, "there is no {m} `{x}` to specify";
            "q′* = the arguments in D′";
            for each "q" { "q = y : T"; "Γ ⊢ T is τ" }
            for each "q′" { "q′ = y′ : T′"; "Γ ⊢ T′ is τ′" }
            "y* = y′* ∧ τ* = τ′*" else at x.span, "`{x}` is declared with other arguments";
            ---
            "Γ ⊢ specification m x(q*) {…} among D* specifies the names inside D′"
        }

        /// Any other piece is about the declaration that it stands in.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.inline": "Γ ⊢ verification in D among _* specifies the names inside D";
    }

    /// With these names too, all that the piece mentions is declared.
    #[auxiliary]
    judgement seeing "Γ ⊢ spec sees y*";

    rules sights for seeing {
        /// Verification syntax sees the contract's names, those of all verification syntax, and those inside the code
        /// that it specifies.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.scope" {
            for each "y" in turn { "Γ′ = Γ, y ↦ taken" }
            "men* = the mentions in spec";
            for each "men" { "Γ′ ⊢ men is declared" }
            ---
            "Γ ⊢ spec sees y*"
        }
    }

    /// A formula may name this value wherever it stands.
    #[context]
    function condition "x can be in a formula" {
        "x can be in a formula" if "Γ(x) = δ", "δ ≠ taken";
        "x can be in a formula" if "shadow x is in scope";
        "x can be in a formula" if "context(x) = _ ∨ the new constant for x = _ ∨ x ∈ {the, result, state, metadata}";
    }

    /// The type of the value that a failure of the language has.
    function type "the type of the failure m" {
        "the type of the failure InvalidCondition = ∏(string, string)";
        "the type of the failure OutOfBound = ∏(string, nat)";
        "the type of the failure _ = string";
    }

    /// What is mentioned is declared, as that kind of thing.
    judgement mentioned "Γ ⊢ men is declared", at men.span();

    rules mentions for mentioned {
        /// A formula names values of the contract, of the language or of verification syntax, and the arguments of the
        /// code that it specifies. Only an `assert` and the invariant of a loop see that code's locals.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.value" {
            "x can be in a formula" else "`{x}` is not a value that this formula can name";
            ---
            "Γ ⊢ the value x is declared"
        } or {
            "x can be in a formula ∨ inner x is in scope ∨ x ∈ {iterated, toiterate}"
                else "`{x}` is not a value that this formula can name";
            ---
            "Γ ⊢ the value x in the code is declared"
        }

        /// A `shadow effect` assigns no variable of the storage.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.assigned" {
            "shadow x is in scope ∨ ¬(Γ(x) = variable _ initially _)" else "a shadow effect cannot assign `{x}`";
            ---
            "Γ ⊢ x := … is declared"
        }

        /// A field in a formula is declared, perhaps as a shadow field.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.field" {
            "f is in scope ∨ shadow f is in scope" else "nothing has a field `{f}`";
            ---
            "Γ ⊢ ….f is declared"
        }

        /// In verification syntax, a collection has its instructions and queries, and those of a set.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.method" {
            if "_ = the asset called x";
            "m ∈ {add, addupdate, clear, contains, count, head, nth, remove, removeall, removeif, select, sort, sum}
                ∨ m ∈ {tail, update, diff, empty, inter, isempty, singleton, subsetof, union}"
                else "assets have no method `{m}`";
            ---
            "Γ ⊢ x.m(…) is declared"
        } or "Γ ⊢ _.m(…) is declared";

        /// A type in verification syntax is declared. In `fails`, a failure of the language has its own type.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.type" {
            "Γ ⊢ T is _";
            ---
            "Γ ⊢ the type T is declared"
        } or {
            "Γ ⊢ T is τ";
            "τ′ = the type of the failure m";
            "τ = τ′" else at T.span, "`{m}` fails with a `{tau_p}`";
            ---
            "Γ ⊢ fails with m(… : T) is declared"
        }

        /// `at` names a `label` of the code, `invariant for` a loop, and `assert` any label.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.label" {
            "label x is in scope" else "the code has no `label {x}`";
            ---
            "Γ ⊢ at(x) is declared"
        } or {
            "loop x is in scope" else "no loop of the code is labelled `{x}`";
            ---
            "Γ ⊢ invariant for x is declared"
        } or {
            "marker x is in scope ∨ Γ(x) = taken" else "the code has no `assert {x}`";
            ---
            "Γ ⊢ assert x {…} is declared"
        }

        /// A security predicate names entrypoints of the contract.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.entry" {
            "entry x is in scope" else "there is no entry `{x}`";
            ---
            "Γ ⊢ the entry x is declared"
        }
    }

    /// The items of an asset, if the last of them give its shadow fields, without those.
    partial primitive item* "ι* before the shadows of D" = before_the_shadows(iota_seq, D);

    #[first]
    rules initial_shadows for field_values {
        /// An initial asset may go on to its shadow fields, whose values are not looked at.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.initial" {
            if "older edition ∈ Γ ∧ initial ∈ Γ ∧ τ = asset<A> ∧ Γ(the name of A) = type g";
            if "Σ(the text of g) = waiting D ∧ ι′* = ι* before the shadows of D";
            "Γ ⊢ ι′* fill the fields Φ* of τ";
            ---
            "Γ ⊢ ι* fill the fields Φ* of τ" builds values_tree
        }
    }

    #[first]
    rules verification_instructions for instruction {
        /// In edition 1.2, `assert` and `label` mark a place for a specification, and do nothing.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.marker": "Γ ⊢ assert _ ⊣ Γ" builds cx.nothing();

        /// In edition 1.2, a loop may have a label for its invariants, which changes nothing.
        #[manual("core/instructions#older-names"; observed)]
        "edition.verification.loop" {
            "Γ ⊢ s ⊣ Γ′";
            ---
            "Γ ⊢ s labelled _ ⊣ Γ′" builds s_tree
        }
    }
}

fn tagged(tag: &str, name: &Name) -> Name {
    Name { text: format!("{tag} {name}"), span: name.span }
}

fn names_inside(declaration: &Declaration) -> Vec<Name> {
    let (arguments, code) = declaration.code();
    let mut names = Vec::from_iter(arguments.iter().map(|argument| tagged("shadow", &argument.name)));
    for part in code.into_iter().flat_map(Expr::parts) {
        names.extend(part.binders().into_iter().map(|local| tagged("inner", local)));
        match &part.kind {
            ExprKind::Marker(keyword, label) => names.extend([tagged(&keyword.text, label), tagged("marker", label)]),
            ExprKind::Labelled(label, _) => names.extend([tagged("loop", label), tagged("marker", label)]),
            _ => {}
        }
    }
    names
}

fn before_the_shadows<'i>(items: &'i [Item], declaration: &Declaration) -> Option<&'i [Item]> {
    let Declaration::Asset(asset) = declaration else { return None };
    let shadows = &asset.verification.first()?.names.shadows;
    let kept = match items.first()?.name {
        Some(_) => items.iter().rposition(|item| item.name.as_ref().is_none_or(|it| !shadows.contains(it)))? + 1,
        None if items.len() == asset.fields.len() + shadows.len() => asset.fields.len(),
        None => return None,
    };
    (kept < items.len()).then(|| &items[..kept])
}
