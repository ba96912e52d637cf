//! References, pointers and allocation.

use super::Type;
use super::typed::{Home, Op, Term, Variable};
use crate::syntax::{Form, Operator, Side};
use std::rc::Rc;
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// The computation is a reference to something of this type. It stands for its address.
    judgement reference "Γ ⊢ e refers to τ", gives "τ", yields e: Term, at e.span,
        noted tree.record_type(&Type::pointer(tau.clone()));

    rules references for reference {
        /// A reference is a variable, what a pointer points to, or a part of a reference. A temporary is one too.
        #[manual("computations#variable-reference", "computations-addresses#value-access"; observed)]
        "addresses.reference" {
            "Γ ⊢ e : τ";
            "⟦e⟧ has an address" else "expected a variable, a part of one or `(at POINTER)`";
            ---
            "Γ ⊢ e refers to τ" unfolds address_of(&e_tree)
        }
    }

    /// One use of a variable.
    sort mention "y": (Rc<Variable>, Span), shown &it.0.name;
    form term "(var y)" view if let Op::Read(read) = &it.op { Some((read.clone(), it.span)) } else { None };
    form term "&y" make Term::new(y.1, Op::Address(y.0));
    form term "(let ((y t₁)) t₂)" make Term::new(y.1, Op::Let([(Variable::clone(&y.0), t1)].into(), Rc::new(t2)));
    /// The operator that gives the address of a part, from the address of the whole.
    form head "&h" make (addressing(h.0), h.1);

    /// A new local, which no name stands for, of the type of the term.
    vocabulary mention "temporary(t)" = (cx.temporary(t), t.span);

    /// The address of what a term reads. Any other value is first put in a temporary.
    #[context]
    function term "&t" as address_of {
        "&(var y) ≜ &y";
        "&(at t) ≜ t";
        "&(h t* t) ≜ (&h t* &t)" if "h ∈ {struct:field _, list:access, car, cdr}";
        "&t ≜ (let ((y t)) &y)" if "y = temporary(t)";
    }

    /// The term is a `let`.
    primitive condition "t binds names" = matches!(t.op, Op::Let(..));

    /// The term reads a variable or what a pointer points to, or has a temporary of its own, or is a part of those.
    function condition "t has an address" {
        "(var y) has an address";
        "(h t* t) has an address ⇔ t has an address" if "h ∈ {struct:field _, list:access, car, cdr}";
        "(ω t*) has an address ⇔ ω ∈ {at, cons, default, struct:set_fields} ∨ ω is worked out beforehand";
        "t has an address ⇔ t binds names";
    }

    /// A value of the first type stands for one of the second where a part is taken from it.
    #[auxiliary]
    judgement pointed "τ₁ leads to τ₂", gives "τ₂", takes whole: Term, yields whole: Term, at whole.span,
        noted tree.record_type(tau2);

    rules pointers for pointed {
        /// `.`, `access` and `struct:field` look through any number of pointers.
        #[manual("computations#structure-field-access", "computations-collections#access"; observed)]
        "addresses.through": "τ leads to target(τ)" unfolds followed(&whole, tau);
    }

    /// The type behind any number of pointers.
    function type "target(τ)" {
        "target((ptr τ)) = target(τ)";
        "target(τ) = τ";
    }

    /// What a term of this type points to, through any number of pointers.
    #[context]
    function term "follow(t : τ)" as followed {
        "follow(t : (ptr τ)) ≜ follow((at t) : τ)";
        "follow(t : _) ≜ t";
    }

    rules address_computations for computation {
        /// `at` takes a pointer, and has the type that it points to.
        #[manual("computations-addresses#value-access")]
        "addresses.at.type" {
            "Γ ⊢ e : (ptr τ)" else "expected a pointer, found {found}";
            ---
            "Γ ⊢ (at e) : τ" builds cx.call(Form::At, [e_tree])
        }

        /// `ptr` takes a reference, and is a pointer to its type.
        #[manual("computations-addresses#address", "computations-addresses#addresses")]
        "addresses.ptr.type" {
            "Γ ⊢ e refers to τ";
            ---
            "Γ ⊢ (ptr e) : (ptr τ)" builds cx.call(Form::Ptr, [e_tree])
        }

        /// `at` and `ptr` take one operand.
        #[manual("computations-addresses#addresses")]
        #[formerly("addresses.malformed")]
        "addresses.one_operand": "Γ ⊢ (ω d*) : _" if "ω ∈ {at, ptr}", "|d*| ≠ 1" rejected "{}", cx.usage(span);
    }

    rules address_instructions for instruction {
        /// `allocate!` takes a reference that holds a pointer.
        #[manual("instructions-addresses#allocation")]
        "addresses.allocate.type" {
            "Γ ⊢ e refers to (ptr τ)" else "expected a reference to a pointer, found one to {found}";
            ---
            "Γ ⊢ (allocate! e) ⊣ Γ" builds {
                let allocation = cx.new_variable("allocation", tau, span, Home::Heap);
                cx.apply(Operator::Allocate(allocation), [e_tree])
            }
        }

        /// `free!` takes a pointer.
        #[manual("instructions-addresses#de-allocation")]
        "addresses.free.type" {
            "Γ ⊢ e : (ptr _)" else "expected a pointer, found {found}";
            ---
            "Γ ⊢ (free! e) ⊣ Γ" builds cx.call(Form::Free, [e_tree])
        }

        /// `allocate!` and `free!` take one operand.
        #[manual("instructions-addresses#allocation", "instructions-addresses#de-allocation")]
        #[formerly("addresses.malformed", "addresses.malformed.instruction")]
        "addresses.one_operand.instruction":
            "Γ ⊢ (ω d*) ⊣ _" if "ω ∈ {allocate!, free!}", "|d*| ≠ 1" rejected "{}", cx.usage(span);
    }
}

fn addressing(part: Operator) -> Operator {
    match part {
        Operator::Field(position) => Operator::FieldAddress(position),
        Operator::Plain(Form::Half(side)) => Operator::FieldAddress(usize::from(side == Side::Right)),
        _ => Operator::MemberAddress,
    }
}
