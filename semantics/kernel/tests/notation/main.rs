//! Runs and prints the rules of a small language, to see that one text does both.

mod language;

use language::Term::{self, Let, Name, Number, Tuple};
use language::{Checker, Control, Machine, Type};
use stepwright_kernel::notation::{Piece, Printer, Role};
use stepwright_kernel::{Derivation, Diagnostic, Refusal, Rule};

stepwright_kernel::rule_book!(TOY_RULES);
stepwright_kernel::notation_book!(TOY_NOTATION);

fn sum(left: Term, right: Term) -> Term {
    Term::Sum(left.into(), right.into())
}

fn rejection(term: &Term) -> Diagnostic {
    match Semantics::infer(&mut Checker::default(), term) {
        Err(Refusal::Rejected(why)) => *why,
        other => panic!("not rejected: {other:?}"),
    }
}

fn rule(id: &str) -> &'static Rule {
    RULES.iter().find(|rule| rule.ids().any(|known| known == id)).unwrap()
}

#[test]
fn a_context_is_threaded_in_turn_and_ends_with_its_premise() {
    let pair = || Let(vec!["a", "b"], vec![Number(1), Tuple(vec![Name("a")])], Name("b").into());
    assert_eq!(Semantics::infer(&mut Checker::default(), &pair()).unwrap(), Type::Tuple(vec![Type::Nat]));
    let why = rejection(&Tuple(vec![pair(), Name("a")]));
    assert_eq!((why.message.as_str(), why.code, why.rule), ("`a` is unknown", Some("7"), Some(rule("toy.variable"))));
}

#[test]
fn a_diagnostic_has_the_programs_own_terms() {
    let why = rejection(&Let(vec!["a", "b"], vec![Number(1)], Number(2).into()));
    assert_eq!((why.premise, why.instance.as_deref(), why.check), (Some("|x*| = |e*|"), Some("|a, b| = |1|"), Some(0)));
    let why = rejection(&sum(Number(1), Tuple(vec![sum(sum(Number(2), Number(3)), Number(4))])));
    assert_eq!((why.rule, why.instance.as_deref()), (Some(rule("toy.differ")), Some("Γ ⊢ [(2 + 3) + 4] : nat")));
}

#[test]
fn a_derivation_shows_each_judgement() {
    let mut cx = Checker { derivation: Derivation::new(true), ..Checker::default() };
    Semantics::infer(&mut cx, &Tuple(vec![Number(5)])).unwrap();
    let shown = cx.derivation.judgements().iter().map(|node| (node.depth, node.conclusion.as_deref().unwrap()));
    assert_eq!(Vec::from_iter(shown), [(0, "Γ ⊢ [5] : [nat]"), (1, "Γ ⊢ 5 : nat")]);
}

#[test]
fn equations_apply_in_order_and_may_leave_a_function_undefined() {
    let ty = Type::Tuple(vec![Type::Nat, Type::Tuple(vec![Type::Nat, Type::Nat]), Type::Nat]);
    assert_eq!((Semantics::size(&ty), Semantics::numbers(&ty)), (Some(4), Some(vec![0, 2])));
    assert_eq!(Semantics::numbers(&Type::Nat), None);
}

/// Each configuration of a run, until it is final or stuck.
fn run(term: &Term) -> Vec<String> {
    let (mut machine, mut control, mut shown) = (Machine::default(), Control::Eval(term), Vec::new());
    loop {
        let inner = Printer::show(|out| Semantics::show_control(&machine, control, out));
        let plug = |inner, frame: &_| Printer::plug(inner, |out| Semantics::show_frame(&machine, *frame, out));
        shown.push(machine.frames.iter().rev().fold(inner, plug));
        let fired = match control {
            Control::Eval(term) => Semantics::eval(&mut machine, term),
            Control::Value(n) => machine.frames.pop().and_then(|frame| Semantics::resume(&mut machine, (frame, n))),
        };
        let Some(fired) = fired else { return shown };
        control = fired.next;
    }
}

#[test]
fn a_frame_is_syntax_with_a_hole() {
    assert_eq!(run(&sum(Number(1), Number(2))), ["⟦1 + 2⟧", "⟦1⟧ + 2", "1 + 2", "1 + ⟦2⟧", "1 + 2", "3"]);
    assert_eq!(run(&sum(Number(99), Number(1))).last().unwrap(), "99 + 1");
}

#[test]
fn a_rule_prints_as_it_is_written() {
    let binding = rule("toy.let");
    assert_eq!(
        binding.premises(),
        ["|x*| = |e*|", "for each x, e in turn: (Γ ⊢ e : τ, Γ′ = Γ, x : τ)", "Γ′ ⊢ e′ : τ′"]
    );
    assert_eq!(binding.conclusion(), "Γ ⊢ let x* = e* in e′ : τ′");
    assert_eq!(rule("toy.differ").premises(), ["otherwise"]);
    assert!(binding.can_reject && !rule("toy.sum").can_reject && rule("toy.tuple").observed);
}

#[test]
fn a_function_in_a_rule_leads_to_its_declaration() {
    let named = rule("toy.add").cases[0].premises[0].pieces().find_map(|piece| match piece {
        Piece::Name { text: "⊕", key } => NOTATION.iter().find(|declaration| declaration.key == key),
        _ => None,
    });
    assert_eq!(named.map(|declaration| (declaration.role, declaration.sentence)), Some((Role::Primitive, "The sum.")));
}
