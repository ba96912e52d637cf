//! Scripts: their sections, entrypoints and views.

use super::Dialect;
use crate::data::{Block, Script, Text, Type, View};
use crate::syntax::{Head, Node, Prim};
use std::collections::BTreeSet;
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A script: its sections, in any order. A file leaves out the braces.
    sort script "p": Node, shown it, matched it.parts();
    form script "{ s* }" match (Head::Seq, s_seq);

    /// A section of a script.
    sort section "s": Node, shown it, separator " ; ", matched it.parts();
    form section "parameter t" match (Head::Prim(Prim::parameter), [t]);
    form section "storage t" match (Head::Prim(Prim::storage), [t]);
    /// Here and in a view, one instruction needs no braces.
    form section "code c" view if let (Head::Prim(Prim::code), [c]) = it.parts() { Some(c.braced()) } else { None };
    form section "view w t₁ t₂ c" view match it.parts() {
        (Head::Prim(Prim::view), [w, t1, t2, c]) => w.text().map(|w| (w.clone(), t1.clone(), t2.clone(), c.braced())),
        _ => None,
    };

    /// The annotations of a section.
    primitive annotations "annotations(s)" = s.annotations().to_vec();

    /// No two of the texts are the same.
    primitive condition "w* are distinct" = BTreeSet::from_iter(w_seq).len() == w_seq.len();

    /// The script is well typed, and this is the type of its storage.
    judgement script "Γ ⊢ p stores τ", gives "τ", yields p: Rc<Script>, at p.span();

    rules scripts for script {
        /// A script has one parameter, one storage, one code and any views. The code turns the pair of a parameter and
        /// a storage into that of a list of operations and a storage.
        #[manual("michelson#main-program-structure", "michelson#smart-contract-call-semantics", "views#declaration")]
        "script.type" {
            for each "s" {
                "s ∈ {parameter _, storage _, code _, view _ _ _ _}" else at s.span(),
                    "expected `parameter TYPE`, `storage TYPE`, `code {{ … }}` or `view \"NAME\" TYPE TYPE {{ … }}`";
                "legacy ∨ annotations(s) is empty" else at s.span(), "unexpected annotation: a section has none";
            }
            "⟨t for each s if s = parameter t⟩ = ⟨t₁⟩" else "a script needs exactly one `parameter`";
            "⟨t for each s if s = storage t⟩ = ⟨t₂⟩" else "a script needs exactly one `storage`";
            "⟨c for each s if s = code c⟩ = ⟨c₀⟩" else "a script needs exactly one `code`";
            "t₁ denotes the parameter τ₁";
            "t₂ denotes τ₂";
            "τ₂ is storable" else at t2.span(), "{} is not storable: it holds an operation or a contract", tau2.brief();
            "Γ in the code of t₁, τ₁ ⊢ c₀ turns pair τ₁ τ₂ : [] into pair (list operation) τ₂";
            "s′* = ⟨s for each s if s = view _ _ _ _⟩";
            for each "s′" { "Γ in a view ⊢ s′ looks at τ₂" }
            "⟨w for each s′ if s′ = view w _ _ _⟩ are distinct" else "two views have the same name";
            ---
            "Γ ⊢ { s* } stores τ₂"
                builds assembled(s_seq, [(t1, tau1), (t2, tau2)], c0_tree, s_p_trees, cx.dialect)
        }
    }

    /// The names of the entrypoints in a nest of `or`.
    function text* "labels(t)" as labels {
        "labels(t) = w, inner(t)" if "w = label(t)";
        "labels(t) = inner(t)";
    }

    /// The names of the entrypoints in the branches of a type.
    function text* "inner(t)" {
        "inner(or t₁ t₂) = labels(t₁), labels(t₂)";
        "inner(_) = ε";
    }

    /// Each leaf of a nest of `or` has a label, or is within a branch that has one.
    function condition "t is reachable" {
        "t is reachable" if "w = label(t)";
        "or t₁ t₂ is reachable ⇔ t₁ is reachable ∧ t₂ is reachable";
    }

    /// What is written can be a script's parameter, and is this type.
    judgement parameter "t denotes the parameter τ", gives "τ", at t.span();

    rules parameters for parameter {
        /// A parameter is passable. Its entrypoints have different names. If one of them is "default", which then no
        /// longer stands for the whole, each leaf must be within some entrypoint.
        #[manual("michelson#defining-and-calling-entrypoints", "michelson#the-default-entrypoint")]
        "entrypoint.parameter.type" {
            "unlabelled(t) denotes the passable τ";
            "w* = labels(t)";
            "w* are distinct" else "two entrypoints have the same name";
            r#""default" ∉ w* ∨ t is reachable"# else "with an entrypoint `default`, some branch cannot be reached";
            ---
            "t denotes the parameter τ"
        }
    }

    /// The view is well typed, in a script whose storage is of this type.
    judgement view "Γ ⊢ s looks at τ", yields s: View, at s.span();

    rules view_types for view {
        /// A view turns the pair of its argument and the storage into its result.
        #[manual("views#declaration", "michelson#views")]
        "view.declare.type" {
            "w names a view";
            "t₁ denotes the viewable τ₁";
            "t₂ denotes the viewable τ₂";
            "Γ ⊢ c turns pair τ₁ τ : [] into τ₂";
            ---
            "Γ ⊢ view w t₁ t₂ c looks at τ" builds declared(w, tau1, tau2, c_tree)
        }
    }

    /// It has only letters, digits and `_ . % @`.
    primitive condition "w is a word" = w.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.%@".contains(&byte));

    /// The text can be the name of a view.
    judgement view_name "w names a view";

    rules view_names for view_name {
        /// The name of a view has 31 characters at most, which are letters, digits and `_ . % @`.
        #[manual("views#declaration")]
        "view.name.type" {
            "|w| ≤ 31 ∧ w is a word" else "the name of a view has at most 31 letters, digits and `_ . % @`";
            ---
            "w names a view"
        }
    }

    /// What is written is this type, which a view can take or give.
    judgement viewable "t denotes the viewable τ", gives "τ", at t.span();

    rules viewable_types for viewable {
        /// A view takes and gives no ticket, operation, big map or Sapling state.
        #[manual("views#forbidden-types")]
        "view.value.type" {
            "t denotes τ";
            "τ is packable" else "a view cannot take or give {}", tau.brief();
            ---
            "t denotes the viewable τ"
        }
    }
}

fn declared(name: &Text, takes: &Type, gives: &Type, code: Block) -> View {
    View { name: name.clone(), takes: takes.clone(), gives: gives.clone(), code }
}

fn assembled(
    sections: &[Node],
    types: [(&Node, &Type); 2],
    code: Block,
    views: Vec<View>,
    dialect: Dialect,
) -> Rc<Script> {
    let [parameter, storage] = types.map(|(written, ty)| (written.clone(), ty.clone()));
    let mut bodies = views.iter().map(|view| view.code.clone());
    let with_code = |section: &Node| match section.primitive() {
        Some(Prim::code) => (section.clone(), Some(code.clone())),
        Some(Prim::view) => (section.clone(), bodies.next()),
        _ => (section.clone(), None),
    };
    Rc::new(Script { sections: sections.iter().map(with_code).collect(), parameter, storage, code, views, dialect })
}
