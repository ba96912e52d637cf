//! What an author tells the checker in comments that do not render: `<!-- stepwright: WORD … -->`.

use super::english::{self, Lexicon};
use crate::suite;
use anyhow::{Context, Result, bail, ensure};
use serde_json::{Map, Value as Json};
use std::ops::Range;
use stepwright_kernel::examples::Excerpt;

/// All that is said of one example, each with the place where it is said.
#[derive(Default)]
pub(super) struct Directives {
    pub context: Vec<Excerpt>,
    pub skip: Option<String>,
    pub edition: Option<String>,
    /// With the rule that must reject it, if one is named.
    pub rejected: Option<(Range<usize>, Option<String>)>,
    pub accepted: bool,
    /// Its comments and the sentences near it claim no value, output or failure.
    pub unclaimed: bool,
    pub expect: Vec<Range<usize>>,
    pub equivalent: Option<Range<usize>>,
    pub runs: Vec<(Range<usize>, Map<String, Json>)>,
    /// Where the first of them is.
    pub first: Option<usize>,
}

impl Directives {
    /// Takes in a comment, if it is addressed to the checker.
    pub fn read(&mut self, page: &str, comment: Range<usize>) -> Result<()> {
        let form = pattern!(r"(?s)^\s*(?i:stepwright)\s*:\s*(\w*)\s*(.*?)\s*$");
        let Some(parts) = form.captures(&page[comment.clone()]) else { return Ok(()) };
        let (word, rest) = (&parts[1], parts.get(2).map_or(0..0, |it| it.range()));
        let rest = comment.start + rest.start..comment.start + rest.end;
        let text = &page[rest.clone()];
        ensure!(!text.is_empty() || !["context", "edition", "expect", "run"].contains(&word), "`{word}` is empty");
        ensure!(
            text.is_empty() || !["accepted", "equivalent", "unclaimed"].contains(&word),
            "nothing follows `{word}`"
        );
        self.first.get_or_insert(comment.start);
        match word {
            "context" => self.context.push(Excerpt::of_page(page, rest)),
            "skip" => self.skip = Some(text.to_owned()),
            "edition" => self.edition = Some(text.to_owned()),
            "rejected" => self.rejected = Some((comment, Some(text.to_owned()).filter(|rule| !rule.is_empty()))),
            "accepted" => self.accepted = true,
            "unclaimed" => self.unclaimed = true,
            "equivalent" => self.equivalent = Some(comment),
            "expect" if english::expectations(text, &Lexicon { prints: true, ..Lexicon::default() }).is_empty() => {
                bail!("`expect` takes a claim such as `total is 3`")
            }
            "expect" => self.expect.push(rest),
            "run" => self.runs.push((rest, suite::to_json(&text.parse().context("`run` takes the keys of a case")?))),
            _ => bail!(
                "unknown directive `{word}`: expected context, expect, run, rejected, accepted, equivalent, unclaimed, \
                 edition or skip"
            ),
        }
        Ok(())
    }
}
