//! Michelson as the chain and other languages use it, and a test that well-typed code is never stuck.

use std::rc::Rc;
use stepwright_kernel::{Fuel, Language, Program, Refusal, Silent, Span};
use stepwright_michelson::Michelson;
use stepwright_michelson::internal::{Checked, Dialect, Sequence, Source, check_data, lambda};
use stepwright_tezos::chain::{Code, Context, Directory, Lambda, Opaque, Pause, Run, Started};
use stepwright_tezos::{Id, Identity, Micheline, originated_address, parse_michelson};

struct Nobody;

impl Directory for Nobody {
    fn takes(&self, _: &str, _: &str, _: &Micheline) -> bool {
        false
    }

    fn fresh_address(&self) -> Rc<Id> {
        Id::binary(Identity::Address, &originated_address(0)).unwrap()
    }
}

fn context() -> Context {
    Context::usual(Rc::new(Nobody))
}

fn tree(text: &str) -> Micheline {
    parse_michelson(text).unwrap()
}

fn text(code: &str) -> Source<'_> {
    Source::Text(code, Span::default())
}

fn sequence(code: &str, stack: &[Micheline]) -> Result<Sequence, Refusal> {
    Sequence::new(text(code), stack, None, Dialect::Current, &mut Silent)
}

fn resume(run: &mut dyn Run, answer: Option<&str>) -> Pause {
    run.resume(answer.map(tree).as_ref(), &mut Fuel::new(1_000_000), &mut Silent).unwrap()
}

struct Foreign;

impl Lambda for Foreign {
    fn execute(&self, _: &Micheline, _: &Context) -> Started<'_> {
        Ok(None)
    }

    fn code(&self) -> Option<Micheline> {
        None
    }
}

#[test]
fn a_foreign_lambda_is_applied_here_run_by_its_owner_and_given_back_intact() {
    let foreign = Micheline::Opaque(Opaque::Lambda(Rc::new(Foreign)));
    let code = "{ DUP ; PUSH nat 1 ; APPLY ; PUSH nat 2 ; EXEC ; NEG }";
    let typed = sequence(code, &[tree("lambda (pair nat nat) nat")]).unwrap();
    let mut run = typed.start(std::slice::from_ref(&foreign), &context()).unwrap();
    assert!(matches!(resume(&mut *run, None), Pause::Executes(_, argument) if argument == tree("Pair 1 2")));
    let left = Micheline::Seq(vec![tree("-7"), foreign]);
    assert!(matches!(resume(&mut *run, Some("7")), Pause::Returned(stack) if stack == left));
}

#[test]
fn a_lambda_runs_outside_its_contract_and_comes_back_as_itself() {
    let int = tree("int");
    let square = lambda(text("{ DUP ; MUL }"), (&int, &int), Dialect::Current, &mut Silent).0.unwrap();
    let mut run = square.execute(&tree("-3"), &context()).unwrap().unwrap();
    assert!(matches!(resume(&mut *run, None), Pause::Returned(result) if result == tree("9")));
    assert!(square.execute(&tree("Unit"), &context()).unwrap().is_none());
    assert_eq!(square.code(), Some(tree("{ DUP ; MUL }")));
    let typed = sequence("{ PUSH int 4 ; EXEC }", &[tree("lambda int int")]).unwrap();
    let mut run = typed.start(&[Micheline::Opaque(Opaque::Lambda(square.clone()))], &context()).unwrap();
    assert!(matches!(resume(&mut *run, None), Pause::Returned(stack) if stack == tree("{ 16 }")));
}

#[test]
fn a_copy_of_an_operation_is_the_same_one_and_an_equal_one_is_not() {
    let script = "parameter unit ; storage unit ; code { CDR ; NIL operation ; UNIT ; EMIT ; CONS ; \
                  UNIT ; EMIT ; DUP ; DUG 2 ; CONS ; SWAP ; CONS ; PAIR }";
    let contract =
        Checked::new(text(script), Dialect::Current, &mut Silent).unwrap().with_storage(&tree("Unit")).unwrap();
    let mut run = contract.call("default", &tree("Unit"), &context()).unwrap().unwrap();
    let Pause::Committed(_, made) = resume(&mut *run, None) else { panic!("the call does not end well") };
    assert!(Rc::ptr_eq(&made[0], &made[1]) && !Rc::ptr_eq(&made[1], &made[2]));
}

#[test]
fn ticket_gave_no_option_before_lima() {
    let stack = [tree("unit"), tree("nat")];
    let leaves = |dialect| Sequence::new(text("TICKET"), &stack, None, dialect, &mut Silent).unwrap().leaves();
    assert_eq!(leaves(Dialect::BeforeLima), Some(vec![tree("ticket unit")]));
    assert_eq!(leaves(Dialect::Legacy), Some(vec![tree("option (ticket unit)")]));
}

#[test]
fn a_printed_script_is_laid_out_as_the_parser_requires() {
    let branch = (0..30)
        .fold("UNIT ; DROP".to_owned(), |inner, _| format!("PUSH @a_long_name bool True ; IF {{ {inner} }} {{}}"));
    let parameter = format!("(pair{})", " (option %field (list nat))".repeat(12));
    let source = format!("parameter {parameter} ; storage unit ; code {{ {branch} ; CDR ; NIL operation ; PAIR }}");
    let printed = Program::new(Michelson.reprint(&Program::new(&source)).unwrap());
    assert!(printed.source.lines().count() > 30);
    Michelson.check(&printed, &mut Silent).unwrap();
    assert_eq!(tree(&printed.source), tree(&source));
}

const LITERALS: &str = r#"{ _ nat 0 ; _ nat 300 ; _ int -18446744073709551616 ; _ mutez 0 ; _ mutez 9223372036854775807 ;
    _ timestamp 7 ; _ bool True ; _ string "abc" ; _ bytes 0x ; _ bytes 0x80ff ; _ bls12_381_fr 2 ; _ (list string) { "a" } ;
    _ (list nat) {} ; _ (set nat) { 0 } ; _ (map nat nat) { Elt 0 1 } ; _ (option nat) None ; _ (or nat nat) (Left 1) ;
    _ (pair nat nat) (Pair 1 2) ; _ (lambda (pair nat nat) nat) { CAR } }"#;

const INSTRUCTIONS: &str = "UNPAIR | UNPAIR 2 | CAR | GET 2 | UPDATE 1 | IF_NONE { FAIL } {} | IF_LEFT {} {} | \
    IF_CONS { DROP 2 } {} | CONS | SIZE | MEM | GET | ITER { DROP } | MAP { SOME } | LOOP_LEFT { RIGHT nat } | EXEC | \
    APPLY | ADD | SUB | SUB_MUTEZ | MUL | EDIV | ABS | NEG | ISNAT | INT | NAT | BYTES | AND | OR | XOR | NOT | LSL | \
    LSR | COMPARE | LT | CONCAT | PACK | UNPACK nat | SHA256 | TICKET";

#[test]
fn a_well_typed_instruction_steps_to_a_stack_of_its_type() {
    let Micheline::Seq(literals) = tree(LITERALS) else { panic!("they are a sequence") };
    let literals = Vec::from_iter(literals.iter().map(|literal| literal.as_prim().unwrap().1));
    // Whether the instruction is well typed on this stack.
    let attempt = |instruction: &str, stack: &[&[Micheline]]| {
        let [types, values] = [0, 1].map(|part| Vec::from_iter(stack.iter().map(|literal| literal[part].clone())));
        let Ok(typed) = sequence(instruction, &types) else { return false };
        if let Pause::Returned(Micheline::Seq(left)) = resume(&mut *typed.start(&values, &context()).unwrap(), None) {
            let types = typed.leaves().unwrap();
            assert_eq!(left.len(), types.len(), "{instruction} on {values:?}");
            for (value, ty) in left.iter().zip(&types) {
                assert!(check_data(value, ty, Dialect::Current).is_ok(), "{instruction} leaves {value} as {ty}");
            }
        }
        true
    };
    for instruction in INSTRUCTIONS.split(" | ") {
        let on = |top| match attempt(instruction, &[top]) {
            true => 1,
            false => literals.iter().filter(|second| attempt(instruction, &[top, second])).count(),
        };
        assert!(literals.iter().copied().map(on).sum::<usize>() > 0, "{instruction} is never well typed");
    }
}
