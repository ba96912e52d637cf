//! `book`, as far as its files show. `tests/book/browser.js` tests its pages in a browser.

use crate::support::{Outcome, Scratch};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, os};
use walkdir::WalkDir;

const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/book/fixture");

fn small_book(scratch: &Scratch, more: &[&str]) -> Outcome {
    scratch.run(&[&["book", FIXTURE, "--out", "site"], more].concat())
}

fn files(folder: &Path) -> BTreeMap<PathBuf, String> {
    let files = WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file());
    files.map(|path| (path.canonicalize().unwrap(), fs::read_to_string(&path).unwrap())).collect()
}

#[test]
fn every_rule_has_its_anchor_and_every_link_leads_somewhere() {
    let scratch = Scratch::new();
    scratch.run(&["test", "--lang", "krypton", "--report", "oracle.json"]).expect(0, &[]);
    let written = scratch.run(&["book", "--out", "site", "--report", "oracle.json", "--json"]).expect(0, &[]).lines();
    let (root, site) = (scratch.path("site").canonicalize().unwrap(), files(&scratch.path("site")));
    let rules = scratch.run(&["rules", "--json"]).lines();
    assert_eq!(written[0]["rules"], rules.len());
    assert_eq!(written[0]["cases"], fs::read_dir(root.join("traces")).unwrap().count());
    for rule in rules {
        let (language, id) = (rule["language"].as_str().unwrap(), rule["id"].as_str().unwrap());
        let page = &site[&root.join(format!("{language}/rules/{}.html", id.split('.').next().unwrap()))];
        let (_, card) = page.split_once(&format!(" id=\"{id}\"")).unwrap();
        assert_eq!(rule["observed"], card.split_once("</h3>").unwrap().0.contains(">observed<"), "{id}");
    }
    let ids =
        |page: &String| page.split(" id=\"").skip(1).map(|rest| rest.split('"').next().unwrap().to_owned()).collect();
    let anchors: BTreeMap<&PathBuf, BTreeSet<String>> = site.iter().map(|(path, page)| (path, ids(page))).collect();
    for (language, id) in include_str!("../released-rules.txt").lines().filter_map(|line| line.split_once(' ')) {
        let page = root.join(format!("{language}/rules/{}.html", id.split('.').next().unwrap()));
        assert!(anchors[&page].contains(id), "{id} has lost its address");
    }
    for (path, page) in site.iter().filter(|(path, _)| path.extension().is_some_and(|it| it == "html")) {
        let addresses = page.split(" href=\"").skip(1).chain(page.split(" src=\"").skip(1));
        for address in addresses.map(|rest| rest.split('"').next().unwrap().replace("&#x2f;", "/")) {
            let (file, anchor) = address.split_once('#').unwrap_or((&address, ""));
            let (target, anchor) = match file.split_once('?') {
                _ if file == "data:," => continue,
                Some((_, query)) if let Some(case) = query.strip_prefix("case=") => {
                    (root.join(format!("traces/{case}.js")), "")
                }
                Some((file, _)) => (path.with_file_name(file), ""),
                None if file.is_empty() => (path.clone(), anchor),
                None => (path.with_file_name(file), anchor),
            };
            let target = target.canonicalize().ok().and_then(|target| anchors.get(&target));
            let is_there = target.is_some_and(|anchors| anchor.is_empty() || anchors.contains(anchor));
            assert!(is_there, "{address} in {}", path.display());
        }
    }
}

#[test]
fn markup_in_cases_findings_and_reports_is_escaped() {
    let scratch = Scratch::new();
    scratch.run(&["test", FIXTURE, "--against", scratch.mock("<img src=x>", ""), "--report", "<img>.json"]);
    small_book(&scratch, &["--report", "<img>.json"]).expect(0, &["7 cases, 1 finding, 1 report"]);
    let mut pages = files(&scratch.path("site"));
    pages.retain(|path, _| path.extension().is_some_and(|it| it == "html"));
    assert!(pages.values().all(|page| !page.contains("<img")));
    for name in ["krypton/cases/demo.html", "krypton/rules/statements.html", "findings.html", "conformance.html"] {
        assert!(scratch.read(&format!("site/{name}")).contains("&lt;img src=x"), "{name}");
    }
}

#[test]
fn writing_again_gives_the_same_site_and_touches_only_the_books_own_files() {
    let scratch = Scratch::new();
    small_book(scratch.write("site/CNAME", "mine").write("site/traces/notes.txt", "mine"), &[]).expect(0, &[]);
    let first = files(&scratch.path("site"));
    scratch.rejections(&["other"]).run(&["book", "krypton", "--out", "site"]).expect(0, &["1 case,"]);
    assert!(!scratch.path("site/krypton/cases/demo.html").exists());
    small_book(&scratch, &[]).expect(0, &[]);
    assert!(files(&scratch.path("site")) == first);
    assert_eq!([scratch.read("site/CNAME"), scratch.read("site/traces/notes.txt")], ["mine", "mine"]);
}

#[test]
fn a_foreign_file_in_the_way_stops_it_before_anything_is_written() {
    for name in ["index.html", "traces"] {
        let scratch = Scratch::new();
        small_book(scratch.write(&format!("site/{name}"), "mine"), &[]).expect(2, &[name, "did not write it"]);
        assert_eq!(Vec::from_iter(files(&scratch.path("site")).into_values()), ["mine"]);
    }
    small_book(Scratch::new().write("site", "mine"), &[]).expect(2, &["not a folder"]);
}

#[test]
fn neither_a_link_nor_a_tampered_list_leads_it_out_of_its_folder() {
    let scratch = Scratch::new();
    small_book(scratch.write("outside", "mine"), &[]).expect(0, &[]);
    fs::remove_file(scratch.path("site/index.html")).unwrap();
    os::unix::fs::symlink("../outside", scratch.path("site/index.html")).unwrap();
    small_book(&scratch, &[]).expect(2, &["index.html is in the way"]);
    scratch.write("site/.stepwright-book.json", r#"{"format": 1, "files": ["../outside"]}"#);
    small_book(&scratch, &[]).expect(2, &["not inside the folder"]);
    assert_eq!(scratch.read("outside"), "mine");
}

#[test]
fn what_is_no_report_is_named() {
    let scratch = Scratch::new();
    let bad =
        [("{\n[", "line 2"), ("[]", "no `format`"), (r#"{"format": 2}"#, "is 2"), (r#"{"format": 1}"#, "missing")];
    for (text, cause) in bad {
        small_book(scratch.write("saved/a.json", text), &["--report", "saved"]).expect(2, &["saved/a.json", cause]);
    }
    small_book(&scratch, &["--report", "absent.json"]).expect(2, &["cannot read absent.json"]);
    small_book(scratch.write("none/a.txt", ""), &["--report", "none"]).expect(2, &["no report (*.json) in none"]);
    small_book(&scratch, &["--lang", "fate"]).expect(2, &["no case or finding is in fate"]);
    assert!(!scratch.path("site").exists());
}
