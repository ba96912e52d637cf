//! Records, events, enumerations and states. Each is judged when it is first needed.

use super::ty::{Enum, Field, Layout, Named, Record, Type};
use crate::syntax::tree::{self, Declaration, Expr, Name, Variant};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A record or an event. What follows `as` is its layout.
    #[alias]
    form declaration "record or event x {q*} as e?"
        match Declaration::Record(tree::Record { name: x, fields: q_seq, layout: e_opt, .. });
    form declaration "record x {q*}"
        match Declaration::Record(tree::Record { event: false, name: x, fields: q_seq, .. });
    form declaration "event x {q*}" match Declaration::Record(tree::Record { event: true, name: x, fields: q_seq, .. });
    form declaration "enum x = ctor*" match Declaration::Enum { name: x, variants: ctor_seq };
    form declaration "states = ctor*" match Declaration::States { variants: ctor_seq, .. };

    /// A constructor of an enumeration, or a state, as it is declared.
    sort variant "ctor": &'a Variant, separator " | ";
    form variant "x initial" match Variant { name: x, initial: true, .. };
    form variant "x<T*>" match Variant { name: x, arguments: T_seq, .. };

    form declared "type number j" make j;

    /// The name that is declared. That of the states is `states`.
    primitive name "name(D)" = D.name().clone();

    /// The declarations of types are well formed, and each sees them all.
    #[auxiliary]
    judgement together "Γ ⊢ D* together ⊣ Γ′", gives "Γ′";

    rules types_together for together {
        /// All the names that declarations of types bring are declared before any of the types is judged.
        #[manual("declarations/compositetypes#record"; observed)]
        "declaration.together" {
            for each "D" in turn {
                "g = type number |Σ|";
                "Σ(g) := waiting D";
                "Σ(the text of g) := Σ(g)";
                "Γ ⊢ name(D) ↦ type g ⊣ Γ₁";
                "Γ₁ ⊢ the parts of D are of g ⊣ Γ₂";
            }
            for each "g" { "Γ₂ ⊢ type g is _" }
            ---
            "Γ ⊢ D* together ⊣ Γ₂"
        }
    }

    /// The fields or the constructors of a declared type are declared.
    #[auxiliary]
    judgement type_parts "Γ ⊢ the parts of D are of g ⊣ Γ′", gives "Γ′";

    rules names_of_parts for type_parts {
        /// The name of a field or of a constructor is declared for the whole contract.
        #[manual("declarations/compositetypes#record", "declarations/compositetypes#enum"; observed)]
        "declaration.parts" {
            if "q* = the fields in D";
            for each "q" in turn { "q = x : _"; "Γ ⊢ x ↦ field of g ⊣ Γ′" }
            ---
            "Γ ⊢ the parts of D are of g ⊣ Γ′"
        } or {
            "ctor* = the constructors in D";
            for each "ctor at j" in turn { "ctor = x<_*>"; "Γ ⊢ x ↦ constructor j of g ⊣ Γ′" }
            ---
            "Γ ⊢ the parts of D are of g ⊣ Γ′"
        }
    }

    /// The fields of a record, an event or an asset.
    function member* "the fields in D" {
        "the fields in record or event _ {q*} as _? = q*";
        "the fields in asset _ {q*} = q*";
    }

    /// The constructors of an enumeration, or the states.
    function variant* "the constructors in D" {
        "the constructors in (enum _ = ctor*) = ctor*";
        "the constructors in (states = ctor*) = ctor*";
    }

    rules names_taken_over for global {
        /// An event's field takes its name from whatever had it. A constructor takes it from the language, from a
        /// constructor of another enumeration, or from an enumeration, which can still be written as a type.
        #[manual("declarations/compositetypes#event", "declarations/compositetypes#enum"; observed)]
        "name.taken-over": "Γ ⊢ x ↦ field of g ⊣ Γ, x ↦ field of g"
                if "Σ(g) = waiting event _ {_*}", "Γ(x) = _ ∨ x is built in"
            or "Γ ⊢ x ↦ constructor j of g ⊣ Γ, x ↦ constructor j of g"
                if "x is built in ∨ x = operations", "¬(Γ(x) = constructor _ of _)"
            or "Γ ⊢ x ↦ constructor j of g ⊣ Γ, x ↦ constructor j of g, hiding x ↦ type g′"
                if "Γ(x) = type g′", "Σ(g′) = waiting enum _ = _*"
            or "Γ ⊢ x ↦ constructor j of g ⊣ Γ, x ↦ constructor j of g" if "Γ(x) = constructor _ of g′", "g′ ≠ g";
    }

    /// What a declared type is, once it has been judged, and `never` until then.
    #[context]
    function type "type(g)" {
        "type(g) = τ" if "Σ(g) = type τ";
        "type(_) = never";
    }

    rules declared_types for named_type {
        /// A declared type is judged once, when it is first needed.
        #[manual("declarations/compositetypes#record"; observed)]
        "declaration.once": "Γ ⊢ type g is τ" if "Σ(g) = type τ" or {
            if "Σ(g) = waiting D";
            "Σ(g) := started name(D)";
            "Γ ⊢ D makes τ";
            "τ is within the limits";
            "Σ(g) := type τ";
            ---
            "Γ ⊢ type g is τ"
        }

        /// No declared type holds itself.
        #[manual("declarations/compositetypes#record", "declarations/compositetypes#enum")]
        "declaration.recursive": "Γ ⊢ type g is _" if "Σ(g) = started x" rejected "`{x}` is defined in terms of itself";
    }

    /// The declaration is well formed, and makes this type.
    judgement type_declaration "Γ ⊢ D makes τ", gives "τ", at D.name().span;

    /// A field with this name, type and default, which is in no key.
    primitive field "field x : τ = d?" = Field { name: x.text.clone(), ty: tau.clone(), default: d_opt, in_key: false };

    /// A new type, equal to no other, for this record or event.
    primitive type "a new record D of Φ* as lay" = Type::Record(Named::new(Record {
        name: D.name().text.clone(),
        event: matches!(D, Declaration::Record(record) if record.event),
        fields: Phi_seq.to_vec(),
        layout: lay.clone(),
    }));

    /// A new type, equal to no other, with these constructors.
    primitive type "a new enum x of K*" =
        Type::Enum(Named::new(Enum { name: x.text.clone(), variants: K_seq.to_vec() }));

    rules type_declarations for type_declaration {
        /// A record or an event has distinct fields, none of them an asset. They are paired in a right comb, unless
        /// `as` gives another shape with a distinct name for each.
        #[manual(
            "declarations/compositetypes#record", "declarations/compositetypes#event", "basics/composite#record",
            "declarations/compositetypes#michelson-representation"
        )]
        "declaration.record" {
            if "D = record or event x {q*} as e?";
            "⟨f for each q if q = f : _⟩ are distinct" else "`{x}` has a field twice";
            for each "q" { "q = f : _"; "Γ ⊢ field q : τ with default d?"; "Φ = field f : τ = d?" }
            "for each τ: τ ≠ asset<_>" else "a field of `{x}` cannot be an asset";
            "the names in e? are distinct" else "the layout of `{x}` has a name twice";
            if given "e" { "e is a layout" else "a layout is made of names and tuples" }
            "e? = ε ∨ |the names in e?| = |q*|" else "the layout must name all {} fields of `{x}`", q_seq.len();
            "lay = the layout e? of |q*|";
            ---
            "Γ ⊢ D makes a new record D of Φ* as lay"
        }

        /// An enumeration has one constructor or more, each with its arguments.
        #[manual("declarations/compositetypes#enum", "basics/composite#enum")]
        "declaration.enum" {
            "ctor* ≠ ε" else "`{x}` needs a constructor";
            for each "ctor" { "ctor = y<T*>"; for each "T" { "Γ ⊢ T is τ" } "K = y(τ*)" }
            ---
            "Γ ⊢ enum x = ctor* makes a new enum x of K*"
        }

        /// The states are constructors without arguments, of which one at most is marked `initial`.
        #[manual("declarations/compositetypes#states", "statemachine#states")]
        "declaration.states" {
            "ctor* ≠ ε" else "`states` needs a state";
            "for each ctor: ctor = _<>" else "a state takes no argument";
            "|⟨j for each ctor at j if ctor = _ initial⟩| ≤ 1" else "only one state can be `initial`";
            ---
            "Γ ⊢ states = ctor* makes a new enum states of ⟨y() for each ctor if ctor = y<>⟩"
        }

        /// An asset declaration makes the type of its assets.
        #[manual("declarations/storage#asset", "asset#introduction")]
        "declaration.asset" {
            if "D = asset _ {_*}";
            "Γ ⊢ D makes the asset τ";
            ---
            "Γ ⊢ D makes τ"
        }
    }

    rules declared_fields for declared_field {
        /// A field has a type, and perhaps a default, which is judged once every global name is declared.
        #[manual("declarations/compositetypes#default-value")]
        "declaration.field" {
            "Γ ⊢ T is τ";
            if given "e" { "d = the default x : τ = e, for later" }
            ---
            "Γ ⊢ field x : T = e? : τ with default d?"
        }
    }

    /// How the fields of a record are paired in Michelson. They keep their order.
    sort layout "lay": Layout, shown format!("{it:?}");
    form layout "one field" make Layout::Field;
    form layout "comb(lay*)" make Layout::Comb(lay_seq);

    /// All the names that are written in the expression, if there is one.
    primitive name* "the names in e?" = e_opt.into_iter().flat_map(labels).cloned().collect();

    /// A right comb of so many fields.
    primitive layout "a comb of ℓ" = Layout::Comb(vec![Layout::Field; ell]);

    /// It is a name, or a tuple of layouts.
    function condition "e is a layout" {
        "x is a layout";
        "(e*) is a layout ⇔ for each e: e is a layout";
    }

    /// The layout that is written, or else that of so many fields.
    function layout "the layout e? of ℓ" {
        "the layout ε of ℓ = a comb of ℓ";
        "the layout x of _ = one field";
        "the layout (e*) of _ = comb(the pairs of e* after 0)";
    }

    /// The layouts of the parts of a tuple, after so many names. Names that stand side by side are paired among
    /// themselves first, as the compiler does it.
    function layout* "the pairs of e* after j" {
        "the pairs of x, e* after j = the pairs of e* after next(j)";
        "the pairs of ε after 0 = ε";
        "the pairs of e, e* after 0 = the layout e of 0, ⟨the pairs of e* after 0⟩";
        "the pairs of e* after 1 = one field, ⟨the pairs of e* after 0⟩";
        "the pairs of e* after j = a comb of j, ⟨the pairs of e* after 0⟩";
    }
}

fn labels(layout: &Expr) -> Vec<&Name> {
    layout.as_name().into_iter().chain(layout.kind.children().into_iter().flat_map(labels)).collect()
}
