//! Constants, initial values and defaults. Declarations come in any order, so each is judged when it is first needed.

use super::context::{Checker, Deed, Module};
use super::ty::Type;
use super::typed::{Access, Slot, Term};
use crate::syntax::tree::{Declaration, Expr, Name};
use std::rc::Rc;
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    /// A definition or a declared type.
    Numbered(usize),
    File(u32),
    /// The declaration of the type with this number, and the key of that asset.
    Text(usize),
    Key(usize),
    Variable(Slot),
    Metadata,
    Storage,
    Partitioned(Slot),
}

/// Every look at Σ copies one, so their parts are shared.
#[derive(Clone)]
pub(crate) enum Status {
    WaitingValue(Rc<(Kind, Name, Type, Expr)>),
    WaitingType(Rc<Declaration>),
    /// With the place of the value, if it is a definition.
    Started(Rc<(Name, Option<Span>)>),
    Value(Rc<(Name, Type, Term, Vec<Deed>)>),
    Type(Type),
    Contract(Rc<Module>),
    Variable(String, Type),
    Holds(bool),
    Variables(Vec<Slot>),
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Initial,
    Constant,
    Default,
}

semantics! {
    in statics;

    /// Something that the checker keeps a record of, outside every scope.
    sort subject "θ": copy Subject, shown "θ";
    form subject "d" make Subject::Numbered(d);
    form subject "g" make Subject::Numbered(g);
    form subject "z" make Subject::Variable(z);
    form subject "storing the metadata" make Subject::Metadata;
    form subject "the declared storage" make Subject::Storage;
    form subject "partitioning A" make Subject::Partitioned(A.slot);

    /// What is known of a subject.
    sort status "ξ": Status;
    form status "waiting β x : τ = e" match Status::WaitingValue(it) if let (beta, x, tau, e) = &**it,
        make Status::WaitingValue(Rc::new((beta, x, tau, e.clone())));
    form status "waiting D" match Status::WaitingType(written) if let D = &**written,
        make Status::WaitingType(Rc::new(D.clone()));
    /// It is being judged.
    form status "started x" match Status::Started(it) if let (x, _) = &**it, make Status::Started(Rc::new((x, None)));
    /// It is being judged, with this value. It also counts as `started x`.
    form status "started x = e" make Status::Started(Rc::new((x, Some(e.span))));
    form status "x : τ = t that η*" match Status::Value(it) if let (x, tau, t, eta_seq) = &**it,
        make Status::Value(Rc::new((x, tau, t, eta_seq)));
    form status "type τ" = Status::Type(tau);
    form status "contract P" = Status::Contract(P);
    /// What a variable was declared with. One that a definition makes up has the empty name.
    form status "variable w : τ" = Status::Variable(w, tau);
    form status "variables z*" = Status::Variables(z_seq);
    form status "yes" = Status::Holds(true);
    form status "no" = Status::Holds(false);

    /// What a definition is.
    sort definition_kind "β": copy Kind;
    form definition_kind "initial value" = Kind::Initial;
    form definition_kind "constant" = Kind::Constant;
    form definition_kind "default" = Kind::Default;

    /// What is recorded of the subject, if anything is. Σ is no part of Γ: it lasts until the whole program is judged.
    partial vocabulary status "Σ(θ)" = match theta {
        Subject::Variable(z) => Some(Status::Variable(cx.slots[z].name.clone(), cx.slots[z].ty.clone())),
        _ => cx.records.get(&theta).cloned(),
    };

    /// Records this of the subject, in place of what was recorded.
    vocabulary effect "Σ(θ) := ξ" = drop(cx.records.insert(theta, xi.clone()));

    /// The number of records, those of variables aside. A new definition or type takes it as its own number.
    vocabulary count "|Σ|" = cx.records.len();

    /// The type that a variable was declared with.
    #[context]
    #[inline]
    function type "the type of z" { "the type of z = τ" if "Σ(z) = variable _ : τ" }

    /// The name that a variable was declared with.
    #[context]
    function text "the name of z" { "the name of z = w" if "Σ(z) = variable w : _" }

    /// Some partition holds assets of this collection.
    #[context]
    function condition "A is in some partition" { "A is in some partition ⇔ Σ(partitioning A) = yes" }

    /// From now on, some partition holds assets of this collection.
    #[context]
    function effect "A is put in some partition" { "A is put in some partition" with "Σ(partitioning A) := yes" }

    form definition "value number j" make j;

    /// The numbers from 0 that are less than this one.
    primitive count* "the numbers below ℓ" = (0..ell).collect();

    /// A new definition, which waits to be judged.
    #[context]
    function definition "the β x : τ = e, for later" {
        "the β x : τ = e, for later = d" if "d = value number |Σ|" with "Σ(d) := waiting β x : written(τ) = e";
    }

    /// Every definition so far is well formed.
    #[auxiliary]
    judgement all_values "Γ ⊢ the waiting values are well formed";

    rules unused_values for all_values {
        /// A value that nothing has needed is judged all the same, in the order of the declarations.
        #[manual("declarations/inlined#constant"; observed)]
        "contract.value.unused" {
            "j* = the numbers below |Σ|";
            "d* = ⟨d for each j if d = value number j ∧ Σ(d) = waiting _ _ : _ = _⟩";
            for each "d" { "Γ ⊢ d is judged" }
            ---
            "Γ ⊢ the waiting values are well formed"
        }
    }

    rules uses_of_values for inlined {
        /// Code that uses a constant, an initial value or a default does whatever that value does.
        #[manual("declarations/inlined#constant")]
        "contract.value.use" {
            "Γ ⊢ d is judged";
            "Σ(d) = x : τ = t that η*";
            "x, which η*, can be used here";
            "for each η: the code η";
            ---
            "Γ ⊢ value d : τ" builds cx.term(Access::Constant(t.clone().folded_if(false)), []).folded_if(t.folded)
        }
    }

    /// Σ has the type and the value of the definition.
    #[auxiliary]
    judgement judged_value "Γ ⊢ d is judged", at cx.place_of(d);

    /// The typed tree of an expression that has been judged.
    primitive term "⟦e⟧", takes e: Term = { let _ = e; e_tree };

    rules values for judged_value {
        /// A value is judged once.
        #[manual("declarations/inlined#constant"; observed)]
        "contract.value.known": "Γ ⊢ d is judged" if "Σ(d) = _ : _ = _ that _*";

        /// No constant, initial value or default depends on itself.
        #[manual("declarations/inlined#constant"; observed)]
        "contract.value.circular": "Γ ⊢ d is judged" if "Σ(d) = started x"
            rejected "the value of `{x}` depends on itself";

        /// An initial value has its variable's type, and is known before deployment.
        #[manual("declarations/storage#variable"; observed)]
        "contract.value.initial" {
            if "Σ(d) = waiting initial value x : τ = e";
            "Σ(d) := started x = e";
            "Γ ⊢ at the top, initial, e : τ that η*";
            "needs the chain ∉ η*" else "the initial value of `{x}` must be known before deployment";
            "Σ(d) := x : τ = ⟦e⟧ that η*";
            ---
            "Γ ⊢ d is judged"
        }

        /// A constant or a default has its declared type, and is evaluated wherever it is used. In a constant, a
        /// storage variable stands for its initial value.
        #[manual("declarations/inlined#constant", "declarations/compositetypes#default-value"; observed)]
        "contract.value.inlined" {
            if "Σ(d) = waiting constant x : τ = e";
            "Σ(d) := started x = e";
            "Γ ⊢ at the top, initial, e : τ that η*";
            "Σ(d) := x : τ = ⟦e⟧ that η*";
            ---
            "Γ ⊢ d is judged"
        } or {
            if "Σ(d) = waiting default x : τ = e";
            "Σ(d) := started x = e";
            "Γ ⊢ at the top, apart, e : τ that η*";
            "Σ(d) := x : τ = ⟦e⟧ that η*";
            ---
            "Γ ⊢ d is judged"
        }
    }

    /// Outside all code, and under this mark, the expression has this type and does these things.
    #[auxiliary]
    judgement top_value "Γ ⊢ at the top, μ, e : τ that η*", gives "η*", yields e: Term;

    rules values_at_the_top for top_value {
        /// A value sees the types, constants and storage of its contract, but no event, function or local.
        #[manual("declarations/inlined#constant"; observed)]
        "contract.value.scope" {
            "Γ(::) = contract P";
            "Γ′ = the context of P, μ";
            "Γ′ ⊢ e : τ′ expecting τ";
            "e : τ′ converts to τ" as converted;
            "η* = deeds(Γ′)";
            ---
            "Γ ⊢ at the top, μ, e : τ that η*" builds converted_tree.folded_if(e_tree.folded)
        }
    }
}

impl Checker<'_> {
    fn place_of(&self, definition: usize) -> Span {
        match self.records.get(&Subject::Numbered(definition)) {
            Some(Status::WaitingValue(waiting)) => waiting.3.span,
            Some(Status::Started(started)) if let (_, Some(place)) = **started => place,
            _ => self.here(),
        }
    }

    /// The value of a definition that has been judged.
    pub(super) fn inlined(&self, definition: usize) -> Option<Term> {
        match self.records.get(&Subject::Numbered(definition))? {
            Status::Value(judged) => Some(self.term(Access::Constant(judged.2.clone()), [])),
            _ => None,
        }
    }

    /// What a definition or a declared type is called.
    pub(super) fn name_of(&self, number: usize) -> String {
        match self.records.get(&Subject::Numbered(number)) {
            Some(Status::WaitingValue(waiting)) => waiting.1.to_string(),
            Some(Status::Started(started)) => started.0.to_string(),
            Some(Status::Value(judged)) => judged.0.to_string(),
            Some(Status::WaitingType(written)) => written.name().to_string(),
            Some(Status::Type(ty)) => ty.to_string(),
            _ => String::new(),
        }
    }
}
