//! The variants of generated contracts.

use crate::Archetype;
use crate::laws::tables::moves::LAWS;
use std::collections::BTreeMap;
use stepwright_kernel::specimens::{Explorer, Setting, Specimen};
use stepwright_kernel::{Language, Order, Program, Silent};

/// `STEPWRIGHT_PROGRAMS=500` varies that many.
#[test]
fn no_variant_changes_what_a_contract_does() {
    let count = std::env::var("STEPWRIGHT_PROGRAMS").map_or(16, |count| count.parse().unwrap());
    let (mut uses, mut variants, mut with_files) = (BTreeMap::<&str, usize>::new(), 0, 0);
    for seed in 0..count {
        let edition = (seed % 8 == 7).then(|| "1.2".to_owned());
        let setting = Setting { edition, turn: (seed % 2 == 0).then_some(seed), ..Setting::default() };
        let Specimen { program, input } =
            Explorer::generate(&Archetype, &Order { seed, ..Order::default() }, &setting).unwrap();
        let run = |program: &Program| Archetype.run(program, &input, 1_000_000, &mut Silent).map_err(drop);
        let expected = run(&program);
        for variant in Archetype.vary(&program, &input, seed) {
            assert_eq!(
                run(&variant.program),
                expected,
                "{:?}\n{}\n{}",
                variant.laws,
                program.source,
                variant.program.source
            );
            variant.laws.iter().for_each(|law| *uses.entry(law).or_default() += 1);
            variants += 1;
            with_files += usize::from(variant.program.files.len() > program.files.len());
        }
    }
    uses.retain(|id, _| LAWS.iter().any(|law| law.id == *id));
    println!("{variants} variants, {with_files} with a new file: {uses:?}");
    assert!(uses.len() >= 10 && with_files > 0, "{uses:?}");
}
