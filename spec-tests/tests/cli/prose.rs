//! `prose`, on pages where each example is preceded by what must be said of it.

use crate::support::Scratch;
use std::fs;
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
