//! A whole contract: its names, and the order in which its declarations are judged.

use super::context::{Module, OPERATIONS};
use super::typed::{Interface, Parameter, Routine, Slot};
use crate::syntax::tree::{self, Contract, Declaration};
use std::rc::Rc;
use stepwright_kernel::notation::semantics;

/// What a file holds.
#[derive(Clone)]
pub(crate) enum Source {
    Archetype(Rc<Contract>),
    Michelson(tree::Quoted),
}

semantics! {
    in statics;

    /// A contract as it is written, in Archetype or in Michelson.
    sort source "C": Source;
    form source "archetype x(par*) meta? D*" view match it {
        Source::Archetype(it) =>
            Some((it.name.clone(), &it.parameters[..], it.metadata.as_ref(), Vec::from_iter(&it.declarations))),
        Source::Michelson(_) => None,
    };
    form source "the script N" = Source::Michelson(N);

    /// A declaration.
    sort declaration "D": copy &'a Declaration, shown it.name();
    form declaration "variable q" match Declaration::Variable(q);
    form declaration "constant q" match Declaration::Constant(q);
    form declaration "asset x {q*}" match Declaration::Asset(tree::Asset { name: x, fields: q_seq, .. });

    /// A contract that has been judged: its names, its parameters, its storage and its code.
    sort contract "P": Rc<Module>, shown "contract";

    /// The list of the operations that a call has made.
    form variable "the operations" match OPERATIONS, make OPERATIONS;

    /// The contract with this storage, and with the parameters, views and entrypoints that have been judged.
    primitive contract "P storing elt*", takes interface: Interface =
        Rc::new(Module { interface: Rc::new(Interface { storage: elt_seq.to_vec(), ..interface }), ..(**P).clone() });

    /// The contract is well formed.
    judgement contract "Γ ⊢ C is P", gives "P", takes place: stepwright_kernel::Span, at place;

    rules contracts for contract {
        /// A contract is its imports, its data and its code, each of which sees those before it.
        #[manual(
            "declarations/contract#parameters", "basics/comments#top", "declarations/function#inlining-strategy";
            observed
        )]
        "contract.scope" {
            "Γ, operations ↦ stored var the operations ⊢ the imports of D* in order ⊣ Γ₁";
            "Γ₁ ⊢ meta? declares z′ = v ⊣ Γ₂";
            "Γ₂ ⊢ the data of par* and D*, with parameters z* and storage elt* ⊣ Γ₃";
            "Γ₃ ⊢ the code of D* ⊣ Γ₄";
            "elt′* = the storage of par* as z*, then elt*, then z′ starting as v";
            "P = names(Γ₄) storing elt′*" given (interface(cx, parameters_tree, code_tree));
            ---
            "Γ ⊢ archetype _(par*) meta? D* is P"
        }
    }

    /// The types, parameters, variables and constants of a contract are well formed.
    #[auxiliary]
    judgement contract_data "Γ ⊢ the data of par* and D*, with parameters z* and storage elt* ⊣ Γ′",
        gives "z* elt* Γ′", yields parameters: Vec<(Slot, bool, Option<usize>)>;

    rules contracts_data for contract_data {
        /// A contract's types, parameters, variables and constants are all declared before any of their values is
        /// judged, so a value can name one that is written after it.
        #[manual("declarations/contract#parameters"; observed)]
        "contract.data" {
            "Γ ⊢ the types of D* together ⊣ Γ₁";
            for each "par" in turn { "Γ₁ ⊢ parameter par is z ⊣ Γ₂" }
            "Γ₂ ⊢ the variables and constants of D* in order ⊣ Γ₃";
            "P = names(Γ₃)";
            "Γ₄ = the context of P";
            "Γ₄ ⊢ the waiting values are well formed";
            "Γ₄ ⊢ D* store elt*";
            ---
            "Γ ⊢ the data of par* and D*, with parameters z* and storage elt* ⊣ Γ₄" builds par_trees
        }
    }

    /// The events, functions, views and entrypoints of a contract are well formed.
    #[auxiliary]
    judgement contract_code "Γ ⊢ the code of D* ⊣ Γ′", gives "Γ′", yields code: [Vec<Rc<Routine>>; 2];

    rules contracts_code for contract_code {
        /// Events are in scope in all code. A function or a view sees those declared before it. An entrypoint sees them
        /// all, and the entrypoints before it.
        #[manual("declarations/function#inlining-strategy"; observed)]
        "contract.code" {
            "Γ ⊢ the events of D* together ⊣ Γ₁";
            "Γ₁ ⊢ the waiting values are well formed";
            "Γ₁ ⊢ the functions and views of D* in order ⊣ Γ₂" as views;
            "Γ₂ ⊢ the entrypoints of D* in order ⊣ Γ₃" as entries;
            "Γ₃ ⊢ the verification of D* is well formed";
            ---
            "Γ ⊢ the code of D* ⊣ Γ₃" builds [entries_tree, views_tree]
        }
    }

    /// The imports among some declarations.
    function declaration* "the imports of D*" { "the imports of D* = ⟨D for each D if D = import _? from _⟩" }

    /// The declarations of the types that are in scope everywhere.
    function declaration* "the types of D*" {
        "the types of D* = ⟨D for each D if D ∈ {record _ {_*}, enum _ = _*, states = _*, asset _ {_*}}⟩";
    }

    /// The variables and the constants. The states count, for the variable `state`.
    function declaration* "the variables and constants of D*" {
        "the variables and constants of D* = ⟨D for each D if D ∈ {variable _, constant _, states = _*}⟩";
    }

    /// The events among some declarations.
    function declaration* "the events of D*" { "the events of D* = ⟨D for each D if D = event _ {_*}⟩" }

    /// The functions and the views among some declarations.
    function declaration* "the functions and views of D*" {
        "the functions and views of D* = ⟨D for each D if D ∈ {function _(_*) : _? {_}, view _(_*) : _? {_}}⟩";
    }

    /// The entries, getters and transitions among some declarations.
    function declaration* "the entrypoints of D*" {
        "the entrypoints of D* = ⟨D for each D if the sections of D = _*⟩";
    }

    /// The declaration is well formed, and what it declares is in Γ′.
    judgement declaration "Γ ⊢ declaration D ⊣ Γ′", gives "Γ′", yields D: Option<Rc<Routine>>, at D.name().span;

    /// Each declaration sees those before it.
    #[auxiliary]
    judgement in_order "Γ ⊢ D* in order ⊣ Γ′", gives "Γ′", yields routines: Vec<Rc<Routine>>;

    rules declarations_in_order for in_order {
        /// Declarations of one kind are judged in the order in which they are written.
        #[manual("declarations/function#inlining-strategy"; observed)]
        "contract.order" {
            for each "D" in turn { "Γ ⊢ declaration D ⊣ Γ′" }
            ---
            "Γ ⊢ D* in order ⊣ Γ′" builds D_trees.into_iter().flatten().collect()
        }
    }

    /// A name is declared for the whole contract.
    #[auxiliary]
    judgement global "Γ ⊢ x ↦ δ ⊣ Γ′", gives "Γ′", at x.span;

    #[last]
    rules global_names for global {
        /// Variables, constants, types, fields, constructors, functions, entrypoints, labels and imports share one
        /// namespace.
        #[manual("declarations/identifier#top"; observed)]
        "name.global" {
            "Γ ⊢ x is fresh";
            ---
            "Γ ⊢ x ↦ δ ⊣ Γ, x ↦ δ"
        }
    }
}

fn interface(
    cx: &super::context::Checker,
    parameters: Vec<(Slot, bool, Option<usize>)>,
    [entries, views]: [Vec<Rc<Routine>>; 2],
) -> Interface {
    let parameter = |(slot, constant, default): (_, _, Option<usize>)| Parameter {
        slot,
        constant,
        default: default.and_then(|default| cx.inlined(default)),
    };
    Interface { parameters: parameters.into_iter().map(parameter).collect(), storage: Vec::new(), entries, views }
}
