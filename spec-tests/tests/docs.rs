//! The manual points only at what exists, and the check of its commands can fail.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use walkdir::WalkDir;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The text of each element of a page that `choose` picks, with what it makes of the element's tag.
fn elements<T>(page: &Path, choose: impl Fn(&Tag) -> Option<T>) -> Vec<(T, String)> {
    let markdown = fs::read_to_string(page).unwrap();
    let mut found: Vec<(T, String)> = Vec::new();
    let mut open: Option<TagEnd> = None;
    for event in Parser::new_ext(&markdown, Options::ENABLE_TABLES) {
        match event {
            Event::Start(tag) if let Some(chosen) = choose(&tag) => {
                found.push((chosen, String::new()));
                open = Some(tag.to_end());
            }
            Event::End(end) if open == Some(end) => open = None,
            Event::Text(text) | Event::Code(text) if open.is_some() => found.last_mut().unwrap().1 += &text,
            _ => {}
        }
    }
    found
}

fn links(page: &Path) -> Vec<(String, String)> {
    elements(page, |tag| match tag {
        Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => Some(dest_url.to_string()),
        _ => None,
    })
}

/// The anchors that GitHub gives a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let is_kept = |character: &char| character.is_alphanumeric() || "-_".contains(*character);
    let headings = elements(page, |tag| matches!(tag, Tag::Heading { .. }).then_some(()));
    headings.iter().map(|((), text)| text.to_lowercase().replace(' ', "-").chars().filter(is_kept).collect()).collect()
}

fn files(under: &str, extension: &'static str) -> impl Iterator<Item = PathBuf> {
    let files = WalkDir::new(root().join(under)).into_iter().map(|entry| entry.unwrap().into_path());
    files.filter(move |path| path.extension().is_some_and(|it| it == extension))
}

fn pages(under: &str) -> impl Iterator<Item = PathBuf> {
    files(under, "md")
}

#[test]
fn every_relative_link_resolves() {
    let mut broken = Vec::new();
    for page in ["README.md", "docs", "examples"].into_iter().flat_map(pages) {
        for (link, _) in links(&page).into_iter().filter(|(link, _)| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            if !target.exists() || !(anchor.is_empty() || anchors(&target).iter().any(|it| it == anchor)) {
                broken.push(format!("{}: {link}", page.file_name().unwrap().display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_index_lists_every_page() {
    let index = root().join("docs/README.md");
    let listed: Vec<_> = links(&index).into_iter().map(|(link, _)| root().join("docs").join(link)).collect();
    let unlisted: Vec<_> = pages("docs").filter(|page| *page != index && !listed.contains(page)).collect();
    assert!(unlisted.is_empty(), "{unlisted:#?}");
}

#[test]
fn the_rules_that_pages_quote_are_in_the_sources() {
    let unspaced = |text: &str| String::from_iter(text.split_whitespace());
    let sources = files("semantics", "rs").map(|file| unspaced(&fs::read_to_string(file).unwrap()));
    let sources = String::from_iter(sources);
    let is_rust = |tag: &Tag| matches!(tag, Tag::CodeBlock(CodeBlockKind::Fenced(info)) if **info == *"rust");
    let quoted = pages("docs").flat_map(|page| elements(&page, |tag| is_rust(tag).then_some(())));
    let quoted = String::from_iter(quoted.map(|((), code)| code));
    let stale: Vec<_> = quoted.lines().filter(|line| !sources.contains(&unspaced(line))).collect();
    assert!(!quoted.is_empty() && stale.is_empty(), "{stale:#?}");
}

#[test]
fn the_readme_has_the_speed_that_was_measured() {
    let figure = |page: &str, line_has: &str| {
        let markdown = fs::read_to_string(root().join(page)).unwrap();
        let line = markdown.lines().find(|line| line.contains(line_has)).unwrap();
        line.split("**").nth(1).unwrap().to_owned()
    };
    assert_eq!(figure("README.md", "×**"), figure("docs/performance.md", "×** `serve --against archetype`"));
}

#[test]
fn the_check_of_commands_reports_each_slip_and_nothing_else() {
    let page = root().join("spec-tests/tests/slipped-commands.md");
    let mut script = Command::new(root().join("scripts/test-docs"));
    let output = script.arg(env!("CARGO_BIN_EXE_stepwright")).arg(&page).output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    let places = report.split("slipped-commands.md:").skip(1);
    let reported: Vec<usize> = places.map(|rest| rest.split(':').next().unwrap().parse().unwrap()).collect();
    let markdown = fs::read_to_string(page).unwrap();
    let slips = (1..).zip(markdown.lines()).filter(|(_, line)| line.contains("SLIP")).map(|(number, _)| number);
    assert_eq!(reported, Vec::from_iter(slips), "{report}{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn each_cell_of_the_table_of_variables_names_a_case_of_its_language() {
    let page = root().join("docs/variables.md");
    let markdown = fs::read_to_string(&page).unwrap();
    let rows: Vec<_> = markdown.lines().filter(|line| line.starts_with('|')).skip(2).collect();
    assert!(!rows.is_empty());
    for row in rows {
        for (column, language) in [(2, "archetype"), (3, "fate"), (4, "krypton")] {
            let cell = row.split('|').nth(column).unwrap();
            assert!(cell.contains(&format!("](../spec-tests/cases/{language}/")), "no {language} case in: {row}");
        }
    }
    for (file, name) in links(&page).into_iter().filter(|(link, _)| link.ends_with(".toml")) {
        let cases: toml::Table = fs::read_to_string(root().join("docs").join(&file)).unwrap().parse().unwrap();
        let is_named = |case: &toml::Value| case["name"].as_str() == Some(&name);
        assert!(cases["case"].as_array().unwrap().iter().any(is_named), "{file} has no case `{name}`");
    }
}

#[test]
fn every_package_carries_the_licence() {
    let licence = fs::read_to_string(root().join("LICENSE")).unwrap();
    let semantics = fs::read_dir(root().join("semantics")).unwrap().map(|entry| entry.unwrap().path());
    for package in semantics.chain([root().join("spec-tests")]) {
        assert_eq!(fs::read_to_string(package.join("LICENSE")).ok().as_ref(), Some(&licence), "{}", package.display());
    }
}
