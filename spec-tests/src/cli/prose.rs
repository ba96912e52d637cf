//! `prose`: checks the examples in a manual.

use super::options::Against;
use super::output::{print, print_json, progress};
use super::{Exit, complain};
use crate::languages;
use crate::prose::{Outcome, Page, Status, Verdict, report, second_opinion, verdicts};
use crate::report::text::{count, printable};
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use stepwright_kernel::Language;
use walkdir::{DirEntry, WalkDir};

const EXTENSIONS: [&str; 3] = ["md", "mdx", "markdown"];

#[derive(clap::Args)]
pub(super) struct Prose {
    /// Pages, or folders of them; `-` is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The language of the fences that name none
    #[arg(long, alias = "language", value_name = "LANGUAGE", value_parser = languages::named)]
    lang: Option<&'static dyn Language>,
    /// The edition that the manual describes, such as 1.2 for Archetype
    #[arg(long)]
    edition: Option<String>,
    /// List the examples that are ok too
    #[arg(long, short)]
    verbose: bool,
    /// Also fail on a sketch, and on a sentence that looks like a claim and was not understood
    #[arg(long)]
    strict: bool,
    /// Print a line of JSON for each example
    #[arg(long)]
    json: bool,
    /// Print GitHub annotations for the wrong examples, and with --verbose for the sketches
    #[arg(long, conflicts_with = "json")]
    github: bool,
    #[command(flatten)]
    against: Against,
}

impl Prose {
    pub(super) fn execute(self) -> Result<Exit> {
        if let Some(edition) = &self.edition {
            let is_known = languages::LANGUAGES.iter().any(|it| it.editions().contains(&edition.as_str()));
            ensure!(is_known, "no language has an edition `{edition}`");
        }
        let mut exit = Exit::Success;
        let read = |path: PathBuf| Page::read(&path, self.lang).map_err(|error| exit = complain(error)).ok();
        let pages: Vec<Page> = files(&self.paths)?.into_iter().filter_map(read).collect();
        pages.iter().filter(|page| page.count() == 0).for_each(note_no_examples);
        let total = pages.iter().map(Page::count).sum();
        if total == 0 {
            bail!("no example was found, so nothing was checked");
        }
        let mut other = self.against.against.is_some().then(|| self.against.start()).transpose()?;
        let (bar, mut statuses, mut unread, mut checked) = (progress(total), Vec::new(), Vec::new(), 0);
        for page in &pages {
            for mut verdict in verdicts(page, self.edition.as_deref()) {
                if let Some(Err(error)) = other.as_mut().map(|other| second_opinion(&mut verdict, other)) {
                    exit = bar.suspend(|| complain(error.context(page.name.clone())));
                }
                bar.suspend(|| self.show(page, &verdict));
                bar.inc(1);
                statuses.push(verdict.status());
                unread.extend(report::unread(page, &verdict));
                checked += verdict.claims.iter().filter(|claim| claim.outcome != Outcome::Unchecked).count();
            }
        }
        bar.finish_and_clear();
        let [ok, sketch, wrong] = [Status::Ok, Status::Sketch, Status::Wrong]
            .map(|status| statuses.iter().filter(|it| **it == status).count());
        if !unread.is_empty() && !self.json && !self.github {
            print(format!("\nThese look like claims, and were not understood:\n{}\n", unread.concat()));
        }
        let claims = format!("{} checked, {} not understood", count(checked, "claim"), unread.len());
        let summary = format!("{claims}\n{}: {ok} ok, {sketch} sketch, {wrong} wrong\n", count(total, "example"));
        if self.json {
            eprint!("{summary}")
        } else {
            print(summary)
        }
        Ok(exit.max(if statuses.into_iter().any(|status| self.fails_on(status)) {
            Exit::Failure
        } else {
            Exit::Success
        }))
    }

    fn fails_on(&self, status: Status) -> bool {
        status == Status::Wrong || self.strict && status == Status::Sketch
    }

    fn show(&self, page: &Page, verdict: &Verdict) {
        match verdict.status() {
            _ if self.json => print_json(&report::as_json(page, verdict)),
            Status::Ok if self.github || !self.verbose => {}
            Status::Sketch if self.github && !self.verbose && !self.strict => {}
            _ if self.github => print(report::as_annotation(page, verdict, self.fails_on(verdict.status()))),
            _ => print(report::for_people(page, verdict, console::colors_enabled())),
        }
    }
}

fn note_no_examples(page: &Page) {
    let advice = match page.bare {
        0 => String::new(),
        bare => format!("; give --lang to check its {}", count(bare, "bare fence")),
    };
    eprintln!("{}: no marked examples{advice}", printable(&page.name));
}

/// The pages at or under some paths, each once.
fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let is_kept = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !name.starts_with('.') && name != "node_modules"
    };
    let is_page =
        |path: &Path| path.extension().is_some_and(|it| EXTENSIONS.iter().any(|ours| it.eq_ignore_ascii_case(ours)));
    let mut all = Vec::new();
    for path in paths {
        if !path.is_dir() {
            all.push(path.clone());
            continue;
        }
        let before = all.len();
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_kept) {
            let file = entry.with_context(|| format!("cannot read {}", path.display()))?.into_path();
            all.extend((is_page(&file) && !file.is_dir()).then_some(file));
        }
        if all.len() == before {
            eprintln!("{}: no pages (*.{})", printable(&path.to_string_lossy()), EXTENSIONS.join(", *."));
        }
    }
    let mut seen = BTreeSet::new();
    all.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    Ok(all)
}
