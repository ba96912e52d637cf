//! `prose`, on pages where each example is preceded by what must be said of it.

use crate::support::Scratch;
use serde_json::json;
use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;

const WRONG: &str = "# Lamps\n\n```krypton\nLet lamps = 1;\nlamps = 2;\n```\n";
const FINE: &str = "```krypton\nVar lamps = 1;\n```\n";

/// A comment `<!-- must be STATUS: PART OF THE MESSAGE -->` stands before each example of a page under `pages/`.
fn holds_to_its_comments(name: &str, options: &[&str]) {
    let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/pages").join(name)).unwrap();
    let expected = page.lines().filter_map(|line| line.trim().strip_prefix("<!-- must be ")?.strip_suffix(" -->"));
    let expected: Vec<_> = expected.map(|it| it.split_once(": ").unwrap_or((it, ""))).collect();
    let found = Scratch::new().write(name, &page).run(&[&["prose", "--json", name], options].concat()).lines();
    assert_eq!(found.len(), expected.len());
    let fits = |line: &serde_json::Value, status, part| {
        line["status"] == status && line["message"].as_str().unwrap().contains::<&str>(part)
    };
    let misfits = found.iter().zip(expected).filter(|(line, (status, part))| !fits(line, *status, part));
    let misfits: Vec<_> = misfits.map(|(line, expected)| format!("{expected:?}, but {line}")).collect();
    assert!(misfits.is_empty(), "{}", misfits.join("\n"));
}

#[test]
fn archetype_fragments() {
    holds_to_its_comments("archetype-fragments.mdx", &[]);
}

#[test]
fn archetype_claims() {
    holds_to_its_comments("archetype-claims.md", &[]);
}

#[test]
fn fate_shortcodes() {
    holds_to_its_comments("fate.md", &[]);
}

#[test]
fn krypton_bare_fences() {
    holds_to_its_comments("krypton.md", &["--lang", "krypton"]);
}

#[test]
fn claims_in_each_language() {
    holds_to_its_comments("claims.md", &[]);
}

/// A page of `pages/slips/` has `⟦TRUE¦SLIP⟧` at each place where an author could slip. Gives it with the slip of this
/// number planted in each section, and the lines of the sections that have one.
fn planted(page: &str, number: Option<usize>) -> (String, Vec<RangeInclusive<u64>>) {
    let (mut text, mut sections) = (String::new(), Vec::new());
    for section in page.split_inclusive("\n## ") {
        let (mut parts, first) = (section.split(['⟦', '⟧']), text.lines().count() as u64);
        text.extend(parts.next());
        for (index, pair) in parts.collect::<Vec<_>>().chunks(2).enumerate() {
            let (truth, slip) = pair[0].split_once('¦').unwrap();
            text.extend([if Some(index) == number { slip } else { truth }, pair[1]]);
        }
        let has_slip = number.is_some_and(|number| number < section.matches('⟦').count());
        sections.extend(has_slip.then(|| first..=text.lines().count() as u64));
    }
    (text, sections)
}

/// The places that a report finds fault with.
fn faults(name: &str, page: &str) -> Vec<(u64, String)> {
    let options = if name.contains("bare") { &["--lang", "krypton"][..] } else { &[] };
    let lines = Scratch::new().write(name, page).run(&[&["prose", "--json", name], options].concat()).lines();
    assert!(!lines.is_empty(), "{name} has no example");
    let wrong = lines.iter().filter(|line| line["status"] == "wrong");
    let places = wrong.flat_map(|line| {
        let claims = line["claims"].as_array().unwrap().iter().filter(|claim| claim["result"] == "false");
        claims.chain([&line["at"]]).map(|it| (it["line"].as_u64().unwrap(), line["message"].to_string()))
    });
    places.collect()
}

fn catches_each_slip_and_nothing_else(language: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/pages/slips");
    let names = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: Vec<String> = names.filter(|name| name.starts_with(language)).collect();
    assert!(!names.is_empty());
    for name in names {
        let page = fs::read_to_string(folder.join(&name)).unwrap();
        assert_eq!(faults(&name, &planted(&page, None).0), [], "false alarms in {name}");
        for (text, sections) in (0..).map(|number| planted(&page, Some(number))).take_while(|it| !it.1.is_empty()) {
            let found = faults(&name, &text);
            let missed: Vec<_> =
                sections.iter().filter(|it| !found.iter().any(|(line, _)| it.contains(line))).collect();
            assert!(missed.is_empty(), "slips are missed in lines {missed:?} of {name}:\n{text}");
        }
    }
}

#[test]
fn slips_in_archetype() {
    catches_each_slip_and_nothing_else("archetype");
}

#[test]
fn slips_in_fate() {
    catches_each_slip_and_nothing_else("fate");
}

#[test]
fn slips_in_krypton() {
    catches_each_slip_and_nothing_else("krypton");
}

#[test]
fn slips_in_michelson() {
    catches_each_slip_and_nothing_else("michelson");
}

#[test]
fn what_is_not_understood_is_listed_apart_and_fails_a_strict_check() {
    let scratch = Scratch::new();
    scratch
        .write("page.md", format!("{FINE}\nHere `lamps` is 1. Twice `lamps` makes a tidy 7.\n"))
        .write("fine.md", FINE);
    let shown = ["line 5: holds: `lamps` is 1", "were not understood:\n  page.md:5: Twice", "1 claim checked, 1 not"];
    scratch.run(&["prose", "page.md"]).expect(0, &shown);
    scratch.run(&["prose", "--strict", "page.md"]).expect(1, &["0 ok, 1 sketch, 0 wrong"]);
    scratch.run(&["prose", "--strict", "--github", "page.md"]).expect(1, &["::error file=page.md,line=1"]);
    scratch.run(&["prose", "--strict", "fine.md"]).expect(0, &["1 ok"]);
    let line = &scratch.run(&["prose", "--json", "page.md"]).lines()[0];
    assert_eq!(line["claims"], json!([{"line": 5, "claim": "`lamps` is 1", "result": "holds"}]));
    assert_eq!(line["unread"], json!([{"line": 5, "text": "Twice `lamps` makes a tidy 7."}]));
}

#[test]
fn a_misspelt_name_comes_with_the_rule_and_a_suggestion() {
    let scratch = Scratch::new();
    scratch.write("page.md", format!("{FINE}```krypton\nlmaps = 2;\n```\n"));
    let line = &scratch.run(&["prose", "--json", "page.md"]).lines()[1];
    assert_eq!([&line["status"], &line["rule"], &line["suggestion"]], ["wrong", "binding.unbound", "lamps"]);
}

/// Words, signs and markup in any order, around and inside an example of each language.
#[test]
fn no_text_brings_it_down() {
    let words = "`x` x is now prints fails with \"a\" 3 ` \" ' ( ) [ , : . ; | - => é “ ” … \n \n\n \n> \n-\x20 \n|-|-|\n after \
        `f(1)` f calling twice times and if would not error 601 type `nat` the from to stack storage `x=1` one ** # $ it";
    let (words, mut dice): (Vec<_>, _) = (words.split(' ').collect(), fastrand::Rng::with_seed(1));
    let mut text = |length| Vec::from_iter((0..length).map(|_| words[dice.usize(..words.len())])).join(" ");
    let examples = [
        ("archetype", "variable x : nat = 1\nentry f(n : nat) { x += n } //"),
        ("krypton", "Var x = 1; Output(x); ..."),
        ("fate", "(local int x) (set! x 1) ;;"),
        ("michelson", "PUSH nat 1 #"),
    ];
    let mut page = String::new();
    for (language, code) in examples.repeat(25) {
        page += &format!("```{language}\n{code} {}\n```\n\n{}\n\n", text(5).replace('\n', ""), text(40));
    }
    assert_eq!(Scratch::new().write("page.md", page).run(&["prose", "--json", "page.md"]).lines().len(), 100);
}

#[test]
fn a_wrong_example_is_shown_at_its_place_with_the_rule() {
    let scratch = Scratch::new();
    scratch.write("docs/a, b.md", WRONG).write("docs/deep/fine.MDX", FINE).write("docs/node_modules/x.md", WRONG);
    let shown =
        ["docs/a, b.md:5:1", "5 | lamps = 2;", "rule: variables.mutable", "2 examples: 1 ok, 0 sketch, 1 wrong"];
    scratch.run(&["prose", "docs"]).expect(1, &shown);
    let annotation = "::error file=docs/a%2C b.md,line=5,col=1,title=variables.mutable::";
    scratch.run(&["prose", "--github", "docs"]).expect(1, &[annotation]);
    let lines = scratch.run(&["prose", "--json", "docs", "docs/a, b.md"]).lines();
    let places: Vec<_> = lines.iter().map(|it| (it["file"].as_str().unwrap(), it["line"].as_u64().unwrap())).collect();
    assert_eq!(places, [("docs/a, b.md", 3), ("docs/deep/fine.MDX", 1)]);
}

#[test]
fn a_page_without_marked_examples_says_so() {
    let scratch = Scratch::new();
    scratch.write("bare.md", "```\nVar a = 1;\n```\n").write("fine.md", FINE);
    scratch.run(&["prose", "bare.md"]).expect(2, &["bare.md: no marked examples; give --lang", "nothing was checked"]);
    scratch.run(&["prose", "bare.md", "fine.md"]).expect(0, &["bare.md: no marked examples", "1 example: 1 ok"]);
    scratch.run(&["prose", "absent.md", "fine.md"]).expect(2, &["cannot read absent.md", "1 ok"]);
}

#[test]
fn a_directive_is_never_dropped() {
    for (page, why) in [
        (format!("\n<!-- stepwright: expcet a is 1 -->\n{FINE}"), "page.md:2: unknown directive `expcet`"),
        (format!("<!-- stepwright: expect the best -->\n{FINE}"), "takes a claim"),
        (format!("{FINE}<!-- stepwright: rejected -->"), "page.md:4: no example follows"),
    ] {
        Scratch::new().write("page.md", page).run(&["prose", "page.md"]).expect(2, &[why]);
    }
}

#[test]
fn a_page_reads_the_same_however_it_is_saved() {
    let windows = format!("\u{FEFF}{}", WRONG.replace('\n', "\r\n"));
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = [b"# Caf\xE9", &WRONG.as_bytes()[7..]].concat();
    let lines = |saved: &[u8]| Scratch::new().write("page.md", saved).run(&["prose", "--json", "page.md"]).lines();
    let clean = lines(WRONG.as_bytes());
    assert_eq!(clean[0]["at"]["line"], 5);
    for saved in [windows.as_bytes(), &wide, &legacy, WRONG.trim_end().as_bytes()] {
        assert_eq!(lines(saved), clean);
    }
}

#[test]
fn another_implementation_is_held_to_the_page() {
    let scratch = Scratch::new();
    let rejects_all = scratch.write("fine.md", FINE).write("wrong.md", WRONG).mock("1", "");
    scratch.run(&["prose", "fine.md", "--against", rejects_all]).expect(1, &["but mock 1 rejects it"]);
    scratch.run(&["prose", "wrong.md", "--against", rejects_all]).expect(1, &["mock 1 agrees"]);
    let crashes = scratch.mock("1", "*lamps*) exit 3 ;;");
    scratch.run(&["prose", "fine.md", "--against", crashes]).expect(2, &["mock 1 gave no answer"]);
}
