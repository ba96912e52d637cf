//! `create_contract`, and the first storage of the contract that it makes.

use super::context::Module;
use super::typed::{Blueprint, Chain, Parameter, Term};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    rules originations for chain_builtin {
        /// `create_contract` takes a contract, a delegate, an amount, and what the first storage needs.
        #[manual("expressions/builtins#create_contract")]
        "operation.origination.type" {
            if "|b*| ≤ 1";
            "Γ ⊢ e₀ names the contract P?";
            "P? = P" else at e0.span, "expected an import, the path of a `.tz` file, or a Michelson contract";
            "Γ ⊢ e₁ : option<key_hash>";
            "Γ ⊢ e₂ : tez";
            "b? = the first of b*, if any";
            "Γ ⊢ b? gives P its first storage, of type τ" as storage;
            "the code needs the chain";
            ---
            "Γ ⊢ chain create_contract<>(e₀, e₁, e₂, b*) : ∏(operation, address)"
                builds cx.term(Chain::Origination(blueprint(P), tau.clone().into()), [e1_tree, e2_tree, storage_tree])
        }
    }

    /// The first expression, if there is one.
    function phrase? "the first of e*, if any" {
        "the first of e, _*, if any = e";
        "the first of ε, if any = ε";
    }

    /// The first argument of `create_contract` names this contract, or none.
    #[auxiliary]
    judgement created "Γ ⊢ e names the contract P?", gives "P?";

    rules created_contracts for created {
        /// `create_contract` names an import, gives the path of a `.tz` file, or has a whole script after `michelson`.
        /// Only a file can have views.
        #[manual("expressions/builtins#create_contract"; observed)]
        "operation.origination.contract" {
            if "e = “w”";
            if "y = name w" given (e.span);
            if r#"y ends with ".tz""#;
            "Γ ⊢ file y is P";
            ---
            "Γ ⊢ e names the contract P"
        } or {
            if "P = the interface of the script N";
            "¬(N mentions view)" else at N.span,
                "a script after `michelson` cannot have views: put it in a `.tz` file";
            ---
            "Γ ⊢ michelson N names the contract P"
        } or "Γ ⊢ m names the contract P" if "Γ(m::) = contract P" or "Γ ⊢ _ names the contract ε";
    }

    /// With this last argument of `create_contract`, or with none, a new copy of the contract has a storage.
    judgement first_storage "Γ ⊢ e? gives P its first storage, of type τ", gives "τ", yields storage: Term,
        at e_opt.map_or(cx.here(), |e| e.span);

    /// The type of the storage, if it is a Michelson contract.
    partial primitive type "the Michelson storage of P" = P.michelson_storage.clone();

    /// A parameter of a contract that has been judged.
    sort known_parameter "prm": Parameter;
    form known_parameter "ρ z = t?" match Parameter { slot: z, constant, default: t_opt }
        if let rho = super::context::Role::declared(*constant);

    /// The parameters of an Archetype contract.
    primitive known_parameter* "the parameters of P" = P.interface.parameters.clone();

    /// The storage of an Archetype contract.
    primitive element* "the storage of P" = P.interface.storage.clone();

    /// What stands between the braces. Without the argument, nothing does.
    function item* "the items of e?" {
        "the items of {ι*} = ι*";
        "the items of ε = ε";
    }

    /// The value of the first item with this label, if there is one.
    primitive phrase? "the value for w in ι*" =
        iota_seq.iter().find(|item| item.name.as_ref().is_some_and(|label| label.text == w)).map(|item| &item.value);

    rules first_storages for first_storage {
        /// `create_contract` gives a Michelson contract its whole storage, as any value of that layout.
        #[manual("expressions/builtins#create_contract")]
        "operation.origination.michelson" {
            if "τ₀ = the Michelson storage of P";
            "e? = e" else "a Michelson contract needs its first storage";
            "Γ ⊢ e : τ, laid out as τ₀";
            ---
            "Γ ⊢ e? gives P its first storage, of type τ" builds e_tree
        }

        /// `create_contract` gives an Archetype contract its parameters between braces, each once.
        #[manual("expressions/builtins#create_contract")]
        "operation.origination.archetype" {
            "ι* = the items of e?" else "expected the contract's parameters between braces";
            "prm* = the parameters of P";
            "ι* are labelled from ⟨name(prm) for each prm⟩" else "the contract's parameters are: {}",
                Vec::from_iter(prm_seq.iter().map(|it| cx.slots[it.slot].name.as_str())).join(", ");
            "the labels of ι* are distinct" else "a parameter is given twice";
            for each "prm" { "Γ ⊢ the value for name(prm) in ι* is given for prm" }
            "elt* = the storage of P";
            ---
            "Γ ⊢ e? gives P its first storage, of type ∏(⟨the type of (the variable of elt) for each elt⟩)"
                unfolds deployed(elt_seq, &Vec::from_iter(prm_seq.iter().map(|it| it.slot)), &prm_trees)
        }
    }

    /// The name of a parameter.
    #[context]
    function text "name(prm)" { "name(_ z = _?) = the name of z" }

    /// Each item has a label, which is one of these.
    function condition "ι* are labelled from w*" {
        "ι* are labelled from w* ⇔ |x*| = |ι*| ∧ (for each x: w = x ∧ w ∈ w*)" if "x* = the labels of ι*";
    }

    /// The variable that an element of the storage is.
    primitive variable "the variable of elt" = elt.0;

    /// The first storage of an Archetype contract is its initial values, once its parameters are set.
    #[context]
    function term "elt* once z* are t*" as deployed {
        "elt* once z* are t* ≜
            begin ⟨storage.z := t for each z, t⟩; (⟨the first value of elt for each elt⟩ as one value) end";
    }

    /// An element starts with its initial value, and a parameter with what it was set to.
    #[context]
    function term "the first value of elt" {
        "the first value of (_ starting as t) ≜ t";
        "the first value of elt ≜ storage.(the variable of elt)";
    }

    /// The parameter has a value, with this expression or with none.
    judgement given_parameter "Γ ⊢ e? is given for prm", yields prm: Term;

    /// The expression is a literal, or a tuple, an option, a union or a container of literals.
    primitive condition "e is made of literals", takes e: Term = { let _ = e; is_literal(&e_tree) };

    rules given_parameters for given_parameter {
        /// `create_contract` gives exactly the parameters that have no default. A constant one is given as a literal.
        #[manual("expressions/builtins#create_contract"; observed)]
        "operation.origination.parameter" {
            "w = the name of z";
            if given "e" {
                "Γ ⊢ e : the type of z";
                "t? = ε" else "`{w}` has a default, so it is not given";
                "ρ = var ∨ e is made of literals" else "`{w}` is constant, so it takes a literal";
            }
            "e? ≠ ε ∨ t? ≠ ε" else "parameter `{w}` needs a value";
            ---
            "Γ ⊢ e? is given for ρ z = t?" builds e_tree.or(t_opt.cloned()).unwrap()
        }
    }
}

fn blueprint(contract: &Module) -> Blueprint {
    contract.script.clone().map_or_else(|| Blueprint::Archetype(contract.interface.clone()), Blueprint::Michelson)
}

fn is_literal(term: &Term) -> bool {
    term.builds_data() && term.operands.iter().all(is_literal)
}
