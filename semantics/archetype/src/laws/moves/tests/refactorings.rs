//! Refactorings as people make them.

use super::both;
use crate::Archetype;
use crate::laws::Laws;
use stepwright_kernel::laws::trial::steps;
use stepwright_kernel::{Language, Program, Silent};

/// Each title, with the laws that its proof must use and its two programs.
fn refactorings() -> impl Iterator<Item = (&'static str, &'static str, [Program; 2])> {
    include_str!("refactorings.txt").split("\n=== ").skip(1).map(|text| {
        let (heading, text) = text.split_once('\n').unwrap();
        let ((title, laws), mut texts) = (heading.split_once(": ").unwrap(), text.split("\nfile "));
        let mut programs = both(texts.next().unwrap());
        for (name, text) in texts.map(|file| file.split_once('\n').unwrap()) {
            programs.iter_mut().for_each(|program| drop(program.files.insert(name.into(), text.into())));
        }
        (title, laws, programs)
    })
}

#[test]
fn everyday_refactorings_are_proved_in_both_directions() {
    let mut faults = Vec::new();
    for (title, laws, [before, after]) in refactorings() {
        for (a, b) in [(&before, &after), (&after, &before)] {
            let chain = steps(&Laws, a, b).unwrap_or_default();
            let used = Vec::from_iter(chain.iter().map(|step| step.law));
            if !laws.split(' ').all(|law| used.contains(&law)) {
                faults.push(format!("{title}: {used:?}"));
                continue;
            }
            assert_eq!(chain.last().map(|step| step.source.clone()), Archetype.reprint(b).ok(), "{title}");
            for step in chain {
                let mut program = a.clone();
                program.source = step.source;
                assert!(Archetype.check(&program, &mut Silent).is_ok(), "{title}\n{}", program.source);
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_proof_leaves_alone_what_the_two_share() {
    let [a, b] = both(
        "archetype c constant k : nat = 1 + 1 variable n : nat = 0 function f(x : nat) : nat { return (x + k) }
        entry e(a : nat) { const y = f(a); «const w = y * 2; ¦»n := «w¦y * 2» + k }",
    );
    assert_eq!(Vec::from_iter(steps(&Laws, &a, &b).unwrap().iter().map(|step| step.law)), ["local.extract"]);
}

#[test]
fn an_import_of_one_name_with_another_text_is_not_the_same() {
    let [a, b] = ["1", "2"].map(|value| {
        let mut program = Program::new(r#"archetype c import "m.arl" variable n : nat = 0 entry e() { n := m::k }"#);
        program.files.insert("m.arl".into(), format!("archetype m constant k : nat = {value}"));
        program
    });
    assert_eq!(steps(&Laws, &a, &b), None);
}

/// Each function calls the one before it twice, so the last stands for a billion nodes.
#[test]
fn a_contract_that_is_huge_when_inlined_is_left_to_the_patterns() {
    let function = |at: usize| format!("function f{}(x : nat) : nat {{ return (f{at}(x) + f{at}(x)) }} ", at + 1);
    let functions = String::from_iter((0..30).map(function));
    let [a, b] = both(&format!(
        "archetype c variable n : nat = 0 function f0(x : nat) : nat {{ return x }} {functions}
        entry e() {{ n := f30(1); «n += 1¦n := n + 1» }}"
    ));
    assert_eq!(steps(&Laws, &a, &b).map(|chain| chain.len()), Some(1));
}
