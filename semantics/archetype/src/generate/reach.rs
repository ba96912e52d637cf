//! What generation reaches: shared names, several files, edition 1.2, pairs, and every small program.

use super::pairs::{TABLE, section};
use super::specimen::attempt;
use crate::Archetype;
use crate::syntax::parse_contract;
use crate::syntax::tree::{Declaration, Expr, ExprKind};
use serde_json::{Value as Json, json};
use std::collections::BTreeSet;
use std::sync::LazyLock;
use stepwright_kernel::specimens::{Explorer, Setting, Specimen};
use stepwright_kernel::{
    Coverage, Dice, Inspect, Language, Observer, Order, Program, Refusal, Rule, RuleKind, Sample, Span,
};

/// Made once for all the tests.
static SPECIMENS: LazyLock<Vec<Specimen>> = LazyLock::new(|| first_drafts(0..250, |_| Setting::default()));

/// Each is well typed. Those whose initial values fail are left out.
fn first_drafts(seeds: std::ops::Range<u64>, setting: impl Fn(u64) -> Setting) -> Vec<Specimen> {
    let first = |seed| {
        let order = Order { seed, ..Order::default() };
        let drafted = attempt(&mut Dice::new(&order), &order, &setting(seed));
        drafted.inspect_err(|why| assert!(matches!(why, Refusal::Error(_)), "seed {seed}: {why}")).ok()
    };
    seeds.filter_map(first).collect()
}

fn run(Specimen { program, input }: &Specimen, observer: &mut dyn Observer) -> Json {
    let output = Archetype.run(program, input, 100_000, observer);
    output.unwrap_or_else(|why| panic!("{why}\n{program:?}\n{input}"))
}

#[derive(Default)]
struct Steps(Option<Span>, Vec<(&'static Rule, Span)>);

impl Observer for Steps {
    fn started(&mut self, configuration: &dyn Inspect) {
        self.0 = configuration.redex_span();
    }

    fn stepped(&mut self, rule: &'static Rule, configuration: &dyn Inspect) {
        self.1.extend(std::mem::replace(&mut self.0, configuration.redex_span()).map(|span| (rule, span)));
    }
}

fn pairs_of(specimen: &Specimen) -> BTreeSet<usize> {
    let mut steps = Steps::default();
    run(specimen, &mut steps);
    Archetype.covered(&specimen.program, &steps.1).into_iter().collect()
}

#[test]
fn a_pair_is_covered_only_where_its_rule_takes_a_step() {
    let source = "archetype t variable n : nat = 2 * 3 function f(a : int) : nat { return abs(a) }
        entry e() { require { r : not false } effect { n := if n > 9 then length(\"a\") else min(f(1i), n % 4) } }";
    let specimen = Specimen { program: Program::new(source), input: json!({"calls": [{"entry": "e"}]}) };
    let pairs = Vec::from_iter(pairs_of(&specimen).into_iter().map(|number| TABLE.pairs[number]));
    let of = |id| BTreeSet::from_iter(pairs.iter().filter(|pair| pair.rule.id == id).map(|pair| pair.context));
    assert_eq!(of("arithmetic.multiply"), ["an initial value"].into());
    assert_eq!(of("builtin.abs.integer"), ["a function", "return □"].into());
    assert_eq!(of("logic.not"), ["a section"].into());
    assert_eq!(of("function.call"), ["an entry", "min(□, _)"].into());
    assert_eq!(of("arithmetic.remainder"), ["an entry", "min(_, □)"].into());
    assert_eq!(of("builtin.min"), ["an entry", "if _ then _ else □"].into());
    assert_eq!(of("container.length"), [].into());
}

#[test]
fn the_table_of_pairs_accounts_for_every_dynamic_rule() {
    let dynamic =
        BTreeSet::from_iter(Archetype.rules().iter().filter(|it| it.kind == RuleKind::Dynamic).map(|it| it.id));
    let paired = section("[[rules]]").filter_map(|line| line.split_once(": ")).flat_map(|(_, ids)| ids.split(' '));
    let (paired, unpaired) = (BTreeSet::from_iter(paired), section("[[no pairs]]").flat_map(|line| line.split(' ')));
    let unpaired = Vec::from_iter(unpaired);
    assert_eq!(Vec::from_iter(paired.difference(&dynamic)), [&""; 0]);
    let forgotten = dynamic.difference(&paired).filter(|id| !unpaired.iter().any(|prefix| id.starts_with(prefix)));
    assert_eq!(Vec::from_iter(forgotten), [&""; 0], "each belongs in `generate/pairs.txt`");
    let distinct = BTreeSet::from_iter(TABLE.pairs.iter().map(|pair| (pair.rule.id, pair.context)));
    assert_eq!(distinct.len(), TABLE.pairs.len());
}

#[test]
fn a_contract_that_aims_covers_most_of_the_pairs_of_its_turn() {
    let made = |turn| {
        let (order, setting) =
            (Order { seed: turn, ..Order::default() }, Setting { turn: Some(turn), ..Setting::default() });
        (turn, super::specimen::make(&order, &setting).unwrap())
    };
    let specimens = Vec::from_iter((0..60).map(made));
    let aimed = |(turn, specimen): &(u64, Specimen)| pairs_of(specimen).range(super::aims::pairs_of(*turn)).count();
    let hits: usize = specimens.iter().map(aimed).sum();
    assert!(hits * 100 >= 60 * 12 * 75, "{hits}");
}

#[test]
fn programs_have_imports_and_chains_whose_contracts_call_each_other() {
    let (mut coverage, mut relayed) = (Coverage::default(), 0);
    for specimen in SPECIMENS.iter().filter(|specimen| !specimen.program.files.is_empty()) {
        let steps = run(specimen, &mut coverage)["steps"].as_array().cloned().unwrap_or_default();
        assert!(steps.iter().all(|step| step["status"] != "out_of_fuel"));
        relayed += steps.iter().filter(|step| step["storage"].as_object().is_some_and(|ran| ran.len() > 1)).count();
    }
    assert!(relayed >= 5, "{relayed}");
    for rule in ["import.function", "import.value", "view.call.chain"] {
        assert!(coverage.ids().contains(rule), "{rule}");
    }
}

#[test]
fn contracts_of_edition_1_2_are_well_typed_in_it() {
    let mut coverage = Coverage::default();
    for specimen in first_drafts(0..100, |_| Setting { edition: Some("1.2".into()), ..Setting::default() }) {
        assert_eq!(specimen.program.edition.as_deref(), Some("1.2"));
        run(&specimen, &mut coverage);
    }
    assert!(coverage.ids().iter().filter(|id| id.starts_with("edition.")).count() >= 10);
}

/// The names that a file binds, each with the kind of its binder.
fn binders(text: &str) -> Vec<(&'static str, String)> {
    let mut all = Vec::new();
    for declaration in parse_contract(text, 0).unwrap().declarations {
        let (arguments, code) = declaration.code();
        all.extend(arguments.iter().map(|argument| ("argument", argument.name.text.clone())));
        for phrase in code.into_iter().flat_map(Expr::parts) {
            let kind = if matches!(phrase.kind, ExprKind::Match { .. }) { "pattern" } else { "local" };
            all.extend(phrase.binders().into_iter().map(|name| (kind, name.text.clone())));
        }
        match &declaration {
            Declaration::Record(it) => all.extend(it.fields.iter().map(|field| ("field", field.name.text.clone()))),
            Declaration::Constant(it) => all.push(("constant", it.name.text.clone())),
            Declaration::Entry(it) => all.push(("entry", it.name.text.clone())),
            _ => {}
        }
    }
    all
}

#[test]
fn binders_of_different_kinds_share_names() {
    let mut shared = BTreeSet::new();
    for Specimen { program, .. } in SPECIMENS.iter().filter(|specimen| !specimen.program.source.is_empty()) {
        let all = Vec::from_iter(program.files.values().chain([&program.source]).flat_map(|text| binders(text)));
        for (index, (kind, name)) in all.iter().enumerate() {
            shared.extend(all[..index].iter().filter(|it| it.1 == *name).map(|it| (it.0.min(*kind), it.0.max(*kind))));
        }
    }
    let wanted = [("argument", "local"), ("argument", "pattern"), ("local", "pattern"), ("argument", "entry")];
    for kinds in wanted.into_iter().chain([("constant", "constant")]) {
        assert!(shared.contains(&kinds), "{kinds:?} are not among {shared:?}");
    }
}

#[test]
fn a_case_can_be_read_back_if_its_names_start_with_an_underscore() {
    let program =
        Program::new("archetype t enum e = | %_v record r { %_a : e } variable s : r = { %_v } entry %_go() { () }");
    let input = json!({"calls": [{"entry": "_go"}]});
    let output = Archetype.run(&program, &input, 100, &mut Coverage::default()).unwrap();
    let written = Archetype.write_scenario(&program, &input, &output).unwrap();
    assert_eq!(written["storage"]["s"], "{ %_a = %_v }");
    assert_eq!(Archetype.read_scenario(&program, &written).unwrap().input["calls"][0]["entry"], "_go");
}

#[test]
fn shrinking_cuts_an_imported_file_too() {
    let library = "archetype library constant a : nat = 2 constant b : nat = 3 entry idle() { () }";
    let source = "archetype t import \"library.arl\" variable n : nat = 0 entry e() { n := 1; n += library::b }";
    let input = json!({"calls": [{"entry": "e"}], "files": {"library.arl": library, "other.arl": "archetype other"}});
    let imports_a_value = |Sample { source, input }: &Sample| {
        let (mut program, mut coverage) = (Program::new(source), Coverage::default());
        program.files = serde_json::from_value(input["files"].clone()).unwrap();
        Archetype.check(&program, &mut coverage).is_ok() && coverage.ids().contains("import.value")
    };
    let first = Sample { source: source.into(), input };
    let last = std::iter::successors(Some(first), |it| Archetype.shrink(it).find(imports_a_value)).last().unwrap();
    assert_eq!(last.input["files"], json!({"library.arl": "archetype library\n\nconstant b : nat = 0\n"}));
    assert!(!last.source.contains("n := 1"), "{}", last.source);
}

#[test]
fn small_programs_are_all_different_well_typed_and_as_many_as_is_said() {
    let by_size = &Archetype.small_programs().by_size;
    let (first, all): (u64, u64) = (by_size[..3].iter().sum(), by_size.iter().sum());
    let numbers = Vec::from_iter((0..first).chain((1..=50).map(|part| all / 50 * part - 1)));
    let specimens = Vec::from_iter(numbers.iter().map(|number| Archetype.small_program(*number).unwrap()));
    assert_eq!(BTreeSet::from_iter(specimens.iter().map(|it| &it.program.source)).len(), numbers.len());
    for specimen in specimens.iter().rev().take(50).chain(specimens.iter().step_by(5)) {
        assert!(!run(specimen, &mut Coverage::default()).to_string().contains("out_of_fuel"));
    }
    assert!(Archetype.small_program(all - 1).is_some() && Archetype.small_program(all).is_none());
}
