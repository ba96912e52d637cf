//! For each side condition of each move, two contracts that break it alone.

use super::both;
use crate::laws::moves::Condition::SameMeaning;
use crate::laws::moves::check::Expressions;
use crate::laws::moves::edits::{self, declarations, declared_locals, functions, imports, values};
use crate::laws::moves::names::Words;
use crate::laws::moves::{Draft, Proposal, add_update};
use crate::laws::tables::moves::LAWS;
use crate::laws::{Laws, statics};
use crate::syntax::tree::ExprKind;
use crate::{Archetype, syntax};
use stepwright_kernel::laws::trial::steps;
use stepwright_kernel::{Equivalence, Language, Program};

const STORAGE: &str = r#"archetype c
    variable n : nat = 1 variable z : int = 0 variable r : rational = 0.5 variable t : tez = 1tz
    variable s : string = "s" variable seen : bytes = 0x00 variable m : map<nat, nat> = [(1, 2); (2, 7)]
    asset car { vin : nat; km : nat = 0; age : nat = 0; wear : rational = 0.5 }
        initialized by { { 1; 5; 9; 0.5 }; { 2; 6; 8; 0.5 } }
    function tick() : nat { n += 1; return n }"#;

/// From some declarations and, after `|>`, the code of an entry.
fn contracts(text: &str) -> [Program; 2] {
    let (declarations, code) = text.split_once("|>").unwrap_or(("", text));
    both(&format!("{STORAGE} {declarations} entry e(a : nat, p : bool, o : option<nat>) {{ {code} }}"))
}

const BROKEN: &str = include_str!("broken.txt");
const REFUSED: &str = include_str!("refused.txt");

/// The law, the side condition and the text of each pair in a file.
fn pairs(file: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    file.split("\n=== ").skip(1).flat_map(|group| {
        let (heading, texts) = group.split_once('\n').unwrap();
        let (law, condition) = heading.split_once(' ').unwrap();
        texts.split("\n---\n").map(move |text| (law, condition, text))
    })
}

fn name(condition: &str) -> &str {
    condition.split('(').next().unwrap()
}

/// All that the edits can make of a draft, with these names.
fn proposals(draft: &Draft, names: &[&str]) -> Vec<Proposal> {
    let (mut all, expressions, count) = (Vec::new(), Expressions::of(draft), draft.tree.declarations.len());
    for new in names {
        all.extend(
            declarations::globals(&draft.tree)
                .iter()
                .map(|(law, old)| declarations::rename(draft, law, &old.text, new)),
        );
        all.push(declarations::rename_local(draft, count - 1, "v", new));
    }
    for (host, declaration) in draft.tree.declarations.iter().enumerate() {
        all.push(declarations::leave_out(draft, host));
        let mut order = Vec::from_iter(0..count);
        order.swap(host, host.saturating_sub(1));
        all.push(declarations::reorder(draft, &order));
        all.extend(
            declared_locals(declaration).iter().filter_map(|it| values::inline_local(draft, host, it.name.span)),
        );
        for part in declaration.parts() {
            all.extend(functions::inline(draft, host, part));
            all.extend(values::compute(draft, part.span, values::spellings(&expressions, part)));
            all.extend(
                [values::inline_constant, values::label, add_update::spell_out].iter().filter_map(|it| it(draft, part)),
            );
            if let ExprKind::Sequence(items) = &part.kind {
                all.extend(items.windows(2).map(|run| edits::swap(draft, run, 1)));
            }
        }
    }
    all
}

/// The side conditions that keep a law from leading from the first contract to the second.
fn unmet(law: &str, [a, b]: &[Program; 2]) -> Result<Vec<&'static str>, String> {
    let goal = statics::parse(b).map_err(|why| why.to_string())?;
    statics::survey(a).map_err(|why| why.to_string())?;
    let draft = Draft::read(a.clone()).ok_or("no draft")?;
    let words = Words::of_contract(&goal);
    let names = words.declared.union(&words.bound).map(String::as_str);
    let names = Vec::from_iter(names.filter(|name| b.source.matches(name).count() > a.source.matches(name).count()));
    let proposal = proposals(&draft, &names).into_iter().find(|it| it.law.id == law && it.tree == goal);
    let unmet = draft.attempt(proposal.ok_or("no such edit")?).err().unwrap_or_default();
    Ok(unmet.into_iter().map(|condition| name(condition.text())).collect())
}

#[test]
fn each_side_condition_is_all_that_stops_a_wrong_proof() {
    let mut faults = Vec::new();
    for (law, condition, text) in pairs(BROKEN) {
        let [a, b] = &contracts(text);
        let found = unmet(law, &[a.clone(), b.clone()]);
        let is_refuted = matches!(Archetype.equivalent(a, b), Ok(Equivalence::Refuted(_)));
        if found != Ok(vec![condition]) || !is_refuted || meet(a, b) || meet(b, a) {
            faults.push(format!("{text}\n  {found:?}, refuted: {is_refuted}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Whether moves alone make a chain.
fn meet(a: &Program, b: &Program) -> bool {
    crate::laws::moves::approaches(a, b).is_ok_and(|found| found.iter().any(|approach| approach.gap.is_none()))
}

#[test]
fn a_layout_is_kept_and_a_rejected_contract_is_no_step() {
    for (law, condition, text) in pairs(REFUSED) {
        assert_eq!(unmet(law, &contracts(text)), Ok(vec![condition]), "{text}");
    }
    let [a, b] = contracts(pairs(REFUSED).nth(1).unwrap().2);
    assert!(matches!(Archetype.equivalent(&a, &b), Ok(Equivalence::Unknown(why)) if why.contains("the order of")));
}

/// The library's `max` is the builtin, which the contract hides.
#[test]
fn a_declaration_is_not_moved_to_where_its_names_mean_something_else() {
    let [mut a, _] = contracts(
        r#"function max(x : nat, y : nat) : nat { return 0 } import "lib.arl" |> n := lib::most(a) + max(a, a)"#,
    );
    a.files.insert("lib.arl".into(), "archetype lib function most(x : nat) : nat { return max(x, 1) }".into());
    let draft = Draft::read(a.clone()).unwrap();
    let pulled = imports::pull(&draft, draft.tree.declarations.len() - 2).remove(0);
    let mut b = a.clone();
    b.source = syntax::print_contract(&pulled.tree);
    assert_eq!(draft.attempt(pulled).err(), Some(vec![SameMeaning]));
    assert!(matches!(Archetype.equivalent(&a, &b), Ok(Equivalence::Refuted(_))));
    assert_eq!(steps(&Laws, &a, &b), None);
}

#[test]
fn every_side_condition_has_such_a_pair_and_every_law_a_section() {
    let tested = pairs(BROKEN).chain(pairs(REFUSED)).map(|(law, condition, _)| (law, condition));
    let tested = Vec::from_iter(tested.chain([("declaration.import", SameMeaning.text())]));
    for law in LAWS {
        assert!(law.conditions.iter().all(|(condition, _)| tested.contains(&(law.id, name(condition)))), "{}", law.id);
        assert!(Archetype.manual().lines().any(|line| line.split(" -- ").next() == Some(law.manual)), "{}", law.id);
        assert_eq!(Archetype.laws().iter().filter(|other| other.id == law.id).count(), 1, "{}", law.id);
    }
}

#[test]
fn code_that_no_call_of_the_contract_runs_is_not_taken_for_unused() {
    let library = both("archetype lib constant fee : nat = «1¦2»");
    let offchain = contracts("constant k : nat = 2 offchain view half() : rational { return («k¦2» / 4) } |> n := a");
    for [a, b] in [library, offchain] {
        assert_eq!(steps(&Laws, &a, &b), None, "{}", a.source);
    }
    let [a, b] = contracts("«constant k : nat = 2¦» offchain view more() : nat { return («k¦2» + n) } |> n := a");
    assert!(meet(&a, &b));
}
