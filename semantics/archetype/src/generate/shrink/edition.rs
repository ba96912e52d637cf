//! The printer and the shrinker on the syntax of edition 1.2, whose verification is never generated.

use crate::Archetype;
use crate::syntax::{parse_any_contract, print_contract};
use serde_json::json;
use stepwright_kernel::{Coverage, Language, Program, Sample, Silent};

const DEPOT: &str = r#"archetype depot
enum stage = | Packed initial with { s1 : true } | Sent
variable n : nat = 0 with { v1 : n >= 0 }
variable prices : map<nat, nat> = [(1, 2)]
asset parcel { id : nat; weight : nat } shadow { seen : nat = 0 } with { a1 : weight > seen } with states stage
function heavy(k : pkey<parcel>) : bool { specification { h1 : result = true } effect { return (parcel[k].weight > 9) } }
transition send() on (k : pkey<parcel>) { refuse transfer failif { f1 with "heavy" : heavy(k) } from Packed to Sent }
entry count(%is : nat) {
  specification {
    fails { f2 with NotFound(why : string) : why <> ""; }
    assert counted { n > 0 }
    postcondition p1 { forall x in parcel, x.id = 0 -> false invariant for each { at(start).n <= n } }
  }
  require { r1 otherwise "zero" : %is > 0 }
  effect {
    label start;
    parcel.addupdate(1, { weight = 3 });
    for : each k in parcel do n += prices[k] done;
    assert counted;
    dorequire(length(emptylist<nat>()) = 0, "long")
  }
}
specification asset parcel { a2 : id >= 0 }
security { g1 : only_in_entry(add(parcel), [count or send]) }
"#;

fn program(source: &str) -> Program {
    let mut program = Program::new(source);
    program.edition = Some("1.2".into());
    program
}

fn depot() -> Sample {
    let calls = json!([{"entry": "count", "arg": {"int": "1"}}, {"entry": "send", "arg": {"int": "1"}}]);
    Sample { source: DEPOT.into(), input: json!({"calls": calls}) }
}

#[test]
fn a_printed_contract_is_the_same_tree_and_runs_the_same() {
    let tree = parse_any_contract(DEPOT).unwrap();
    let printed = print_contract(&tree);
    assert!(parse_any_contract(&printed).unwrap() == tree, "{printed}");
    let run = |source| Archetype.run(&program(source), &depot().input, 2000, &mut Silent).unwrap();
    assert_eq!(run(&printed), run(DEPOT));
}

#[test]
fn shrinking_keeps_the_older_form_that_matters_and_no_verification_syntax() {
    for (rule, kept) in [("edition.map.get", "prices["), ("edition.states.transition", " on (")] {
        let fires = |sample: &Sample| {
            let mut coverage = Coverage::default();
            let ran = Archetype.run(&program(&sample.source), &sample.input, 2000, &mut coverage);
            ran.is_ok() && coverage.ids().contains(rule)
        };
        let steps = std::iter::successors(Some(depot()), |sample| Archetype.shrink(sample).find(fires));
        let smallest = steps.last().unwrap().source;
        let left = ["specification", "security", "shadow", "with {", "assert", "label"].map(|it| smallest.contains(it));
        assert!(left == [false; 6] && smallest.len() < 200, "{smallest}");
        assert!(smallest.contains(kept), "{smallest}");
    }
}
