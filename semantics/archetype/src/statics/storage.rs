//! Parameters, variables, constants and metadata, and what the storage starts with.

use super::typed::{Slot, Term};
use crate::dynamics::Value;
use crate::syntax::tree::{self, Metadata, Name};
use stepwright_kernel::Map;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A parameter of a contract.
    sort parameter "par": &'a tree::Parameter;
    form parameter "q" match tree::Parameter { constant: false, field: q };
    form parameter "const q" match tree::Parameter { constant: true, field: q };

    /// The metadata of a contract.
    sort metadata "meta": &'a Metadata;
    form metadata "with metadata w" match Metadata::Uri(w);
    form metadata "with metadata `w`" match Metadata::Json(w);

    /// An element of the storage. A parameter has no initial value in the contract.
    sort element "elt": (Slot, Option<Term>);
    form element "z" make (z, None);
    form element "z starting as t" make (z, Some(t)), match (z, Some(t));

    /// A parameter is declared as this variable.
    judgement parameter "Γ ⊢ parameter par is z ⊣ Γ′", gives "z Γ′", yields par: (Slot, bool, Option<usize>),
        at par.field.name.span;

    rules parameters for parameter {
        /// A parameter is a storage variable whose value is given at deployment.
        #[manual("declarations/contract#variable", "declarations/storage#contract-parameter")]
        "contract.parameter" {
            "Γ ⊢ T is τ, which can be stored";
            if given "e" { "d = the initial value x : τ = e, for later" }
            "z = fresh(x : τ)";
            "Γ ⊢ x names the parameter stored var z ⊣ Γ′";
            ---
            "Γ ⊢ parameter x : T = e? is z ⊣ Γ′" builds (z, false, d_opt)
        }

        /// A constant parameter is given at deployment, but is not stored and cannot change.
        #[manual("declarations/contract#constant")]
        "contract.parameter.constant" {
            "Γ ⊢ T is τ, which can be passed";
            if given "e" { "d = the initial value x : τ = e, for later" }
            "z = fresh(x : τ)";
            "Γ ⊢ x names the parameter stored readonly z ⊣ Γ′";
            ---
            "Γ ⊢ parameter const x : T = e? is z ⊣ Γ′" builds (z, true, d_opt)
        }
    }

    /// A parameter takes its name.
    #[auxiliary]
    judgement parameter_name "Γ ⊢ x names the parameter δ ⊣ Γ′", gives "Γ′", at x.span;

    /// Under this name, which no program can write, Γ has the parameter that hides the language's own `x`, or the
    /// enumeration that the constructor `x` hides.
    form name "hiding x" make Name { text: format!("hiding {x}"), span: x.span };

    rules parameter_names for parameter_name {
        /// A parameter may have a name that belongs to the language, such as `metadata` or `balance`, and then hides
        /// that. Any other name is fresh.
        #[manual("declarations/contract#parameters"; observed)]
        "contract.parameter.name": "Γ ⊢ x names the parameter δ ⊣ Γ, x ↦ δ, hiding x ↦ δ"
            if "x is built in ∨ x = operations", "hiding x ∉ Γ" or {
            "Γ ⊢ x ↦ δ ⊣ Γ′";
            ---
            "Γ ⊢ x names the parameter δ ⊣ Γ′"
        }
    }

    /// The Sapling state that has no transaction in it.
    form value "the empty Sapling state" = Value::SaplingState;

    /// A new definition. Only that of a Sapling state can do without an expression: it is then the empty state.
    #[context]
    function definition "the β x : τ = e?, if it has a value" {
        "the β x : τ = e, if it has a value = the β x : τ = e, for later";
        "the _ x : τ = ε, if it has a value = d" if "τ = sapling_state(_)", "d = value number |Σ|"
            with "Σ(d) := x : τ = the empty Sapling state that ε";
    }

    rules storage_declarations for declaration {
        /// A storage variable has a storable type and an initial value, which a Sapling state may leave out.
        #[manual("declarations/storage#variable")]
        "contract.variable" {
            "Γ ⊢ T is τ, which can be stored";
            "d = the initial value x : τ = e?, if it has a value" else "`{x}` needs an initial value";
            "Γ ⊢ x ↦ variable fresh(x : τ) initially d ⊣ Γ′";
            ---
            "Γ ⊢ declaration variable x : T = e? ⊣ Γ′" builds None
        }

        /// A constant has a storable type and a value, but is not stored.
        #[manual("declarations/inlined#constant")]
        "contract.constant" {
            "Γ ⊢ T is τ, which can be stored";
            "d = the constant x : τ = e?, if it has a value" else "`{x}` needs a value";
            "Γ ⊢ x ↦ constant d ⊣ Γ′";
            ---
            "Γ ⊢ declaration constant x : T = e? ⊣ Γ′" builds None
        }

        /// A contract with states has a variable `state`, which is stored as `_state` and cannot be assigned.
        #[manual("declarations/compositetypes#states", "statemachine#state-constant")]
        "contract.state" {
            "Γ(states) = type g";
            r#"x = name "state""# given (span);
            "Γ ⊢ x ↦ stored readonly fresh(_state : type(g)) ⊣ Γ′";
            ---
            "Γ ⊢ declaration states = _* ⊣ Γ′" builds None
        }
    }

    /// The name with this text.
    primitive name "name w", takes place: stepwright_kernel::Span = Name { text: w.to_owned(), span: place };

    /// The variable `metadata` is declared, and starts with this value.
    judgement metadata_variable "Γ ⊢ meta? declares z = v ⊣ Γ′", gives "z v Γ′";

    /// The map that has, under each of the first texts, the bytes of the second that goes with it.
    primitive value "the map from w₁* to the bytes of w₂*" = {
        let entries = w1_seq.iter().zip(w2_seq);
        let entries = entries.map(|(key, text)| (Value::from(key.as_str()), Value::from(text.as_bytes().to_vec())));
        entries.collect::<Map<Value, Value>>().into()
    };

    /// `metadata` is a variable that code can assign.
    #[context]
    function variable "a variable for the metadata" {
        "a variable for the metadata = fresh(metadata : big_map<string, bytes>)";
    }

    rules metadata_maps for metadata_variable {
        /// `with metadata` stores a big map that holds the given URI under the empty key.
        #[manual("declarations/contract#metadata", "expressions/variables#metadata")]
        "contract.metadata.uri" {
            "z = a variable for the metadata";
            r#"v = the map from "" to the bytes of w"#;
            "the metadata is kept";
            ---
            "Γ ⊢ with metadata w declares z = v ⊣ Γ, metadata ↦ stored var z"
        }

        /// Without `with metadata`, the `metadata` map starts empty. It is stored only if the code names it, or a view
        /// is off-chain.
        #[manual("expressions/variables#metadata"; observed)]
        "contract.metadata.none" {
            "z = a variable for the metadata";
            "v = the map from ε to the bytes of ε";
            "Σ(storing the metadata) := no";
            ---
            "Γ ⊢ ε declares z = v ⊣ Γ, metadata ↦ stored var z"
        }

        /// Metadata between back quotes is stored under `here`, with a URI that points to it.
        #[manual("declarations/contract#metadata"; observed)]
        "contract.metadata.json" {
            "z = a variable for the metadata";
            r#"v = the map from "", "here" to the bytes of "tezos-storage:here", w"#;
            "the metadata is kept";
            ---
            "Γ ⊢ with metadata `w` declares z = v ⊣ Γ, metadata ↦ stored var z"
        }
    }

    /// The contract has `with metadata` or an off-chain view, or its code names `metadata`.
    #[context]
    function effect "the metadata is kept" { "the metadata is kept" with "Σ(storing the metadata) := yes" }

    /// The storage has the parameters that are not constant, what is declared, and the metadata if it is kept.
    #[context]
    function element* "the storage of par* as z*, then elt*, then elt" {
        "the storage of par* as z*, then elt*, then elt = ⟨z for each par, z if par ≠ const _⟩, elt*, elt"
            if "Σ(storing the metadata) = yes";
        "the storage of par* as z*, then elt*, then _ = ⟨z for each par, z if par ≠ const _⟩, elt*";
    }

    /// These declarations put these elements in the storage.
    #[auxiliary]
    judgement storage "Γ ⊢ D* store elt*", gives "elt*";

    rules storage_order for storage {
        /// Variables, assets and the state are stored in the order of their declarations.
        #[manual("declarations/storage#michelson-representation")]
        "contract.storage" {
            "D′* = ⟨D for each D if D ∈ {variable _, asset _ {_*}, states = _*}⟩";
            for each "D′" { "Γ ⊢ D′ stores elt" }
            "Σ(the declared storage) := variables ⟨the variable of elt for each elt⟩";
            ---
            "Γ ⊢ D* store elt*"
        }
    }

    /// The declaration puts this element in the storage.
    judgement element "Γ ⊢ D stores elt", gives "elt";

    /// The variable of the storage that holds the collection.
    primitive variable "the collection of A" = A.slot;

    /// The position of the first state.
    function count "the first of ctor*" {
        "the first of ctor* = j" if "⟨j′ for each ctor at j′ if ctor = _ initial⟩ = j";
        "the first of _* = 0";
    }

    rules elements for element {
        /// A variable starts with its initial value, and a collection with its initial assets. The state starts as the
        /// one that is marked `initial`, or else as the first.
        #[manual("declarations/storage#variable", "declarations/storage#initial-collection", "statemachine#states")]
        "contract.storage.initial" {
            "Γ(x) = variable z initially d";
            "Γ ⊢ value d : _";
            ---
            "Γ ⊢ variable x : _ stores z starting as ⟦d⟧"
        } or {
            if "D = asset x {_*}";
            "A = the asset called x";
            "Γ ⊢ D starts A";
            ---
            "Γ ⊢ D stores the collection of A starting as ⟦D⟧"
        } or {
            "Γ(state) = stored _ z";
            ---
            "Γ ⊢ states = ctor* stores z starting as constructor the first of ctor* (())"
        }
    }

    /// The typed tree of a definition that has been judged.
    primitive term "⟦d⟧", takes d: Term = { let _ = d; d_tree };

    /// The typed tree of the initial assets that have been judged.
    primitive term "⟦D⟧", takes D: Term = { let _ = D; D_tree };
}
