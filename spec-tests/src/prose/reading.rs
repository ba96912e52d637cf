//! Reads an example's code past its comments and the parts that it leaves out.

use super::desk::Desk;
use crate::protocol::oracle::guarded;
use std::ops::Range;
use stepwright_kernel::examples::{Excerpt, Fragment, HOLE, Shape, Unread};
use stepwright_kernel::{Phase, Refusal};

/// A syntax error is laid to one of this many gaps before it.
const GAPS_TRIED: usize = 2;

pub(super) struct Reading {
    /// As it was parsed: without comments, and with its gaps filled.
    pub code: Excerpt,
    pub fragment: Result<Fragment, Unread>,
    /// The places in the page where code is left out.
    pub elisions: Vec<Range<usize>>,
    /// It does not parse, at a place where something is left out.
    pub breaks_at_gap: bool,
}

/// A place that may stand for code.
struct Gap {
    bytes: Range<usize>,
    /// It is an ellipsis or a placeholder. Any other gap is one only if the code does not parse without it.
    is_certain: bool,
    is_comment: bool,
    filler: Option<String>,
}

impl Reading {
    pub fn of(desk: &Desk, written: &Excerpt) -> Reading {
        let (code, mut gaps) = gaps(desk, written);
        let mut reading = attempt(desk, &code, &gaps);
        while let Some(stop) = reading.stop() {
            let is_next_to = |gap: &Gap| touches(&code, &gap.bytes, stop);
            let open = (0..gaps.len()).rev().filter(|index| {
                let gap = &gaps[*index];
                gap.filler.is_none()
                    && (is_next_to(gap) || !gap.is_comment && code.origin(gap.bytes.clone()).start <= stop)
            });
            let mut best: Option<(usize, String, Reading)> = None;
            for index in open.take(GAPS_TRIED).collect::<Vec<_>>() {
                // A remark can stand for the body of a block, but not for a missing separator.
                let choices = if gaps[index].is_certain || !gaps[index].is_comment { usize::MAX } else { 1 };
                for filler in desk.manual.fillers().iter().take(choices).map(|filler| filled(filler)) {
                    gaps[index].filler = Some(filler.clone());
                    let tried = attempt(desk, &code, &gaps);
                    if tried.reach() > best.as_ref().map_or(stop, |(.., best)| best.reach()) {
                        best = Some((index, filler, tried));
                    }
                }
                gaps[index].filler = None;
            }
            let Some((index, filler, further)) = best else {
                let is_cut_short = stop + 1 >= code.origin(0..code.trim_end().len()).end;
                let is_to_blame = |gap: &Gap| is_cut_short || touches(&code, &gap.bytes, stop);
                reading.breaks_at_gap = gaps.iter().filter(|gap| gap.is_certain || !gap.is_comment).any(is_to_blame);
                break;
            };
            (gaps[index].filler, reading) = (Some(filler), further);
        }
        reading.hold_to_edition(desk);
        reading
    }

    /// A fragment is read in the syntax of any edition, but must be in that of the page.
    fn hold_to_edition(&mut self, desk: &Desk) {
        let (Ok(fragment), [_, _, ..]) = (&self.fragment, desk.language.editions()) else { return };
        let draft = match fragment.shape {
            Shape::Program => self.code.clone(),
            _ => desk.manual.assemble(&Vec::from_iter(&fragment.pieces)),
        };
        if let Err(Refusal::Rejected(why)) = desk.check(&draft)
            && why.phase == Phase::Syntax
            && why.span.file == 0
            && draft.is_quoted(why.span.range())
        {
            self.fragment = Err((draft, Refusal::Rejected(why)));
        }
    }

    /// The place in the page of the syntax error.
    pub fn stop(&self) -> Option<usize> {
        let Err((draft, Refusal::Rejected(why))) = &self.fragment else { return None };
        Some(draft.origin(why.span.range()).start)
    }

    fn reach(&self) -> usize {
        self.stop().unwrap_or(if self.fragment.is_ok() { usize::MAX } else { 0 })
    }
}

/// A `_` that starts a pattern is the language's own.
fn filled(filler: &str) -> String {
    filler.rsplit_once('_').map_or(filler.to_owned(), |(before, after)| format!(" {before}{HOLE}{after} "))
}

/// Whether only separators stand between a gap and a place in the page.
fn touches(code: &Excerpt, gap: &Range<usize>, place: usize) -> bool {
    let is_separator = |character: char| character.is_whitespace() || ";,|".contains(character);
    let start = code[..gap.start].trim_end_matches(is_separator).len();
    let end = code.len() - code[gap.end..].trim_start_matches(is_separator).len();
    let around = code.origin(start..end);
    around.start <= place && place <= around.end
}

/// The code with its comments and ellipses blanked, and its gaps in order.
fn gaps(desk: &Desk, written: &Excerpt) -> (Excerpt, Vec<Gap>) {
    let (mut code, mut gaps) = (written.clone(), Vec::new());
    let mut masked = desk.masked(written);
    for aside in desk.manual.asides(written) {
        let Some(says) = aside.comment.map(|says| written[says].trim()) else { continue };
        let mut bytes = aside.bytes;
        // Where `...` opens a comment, `{ ... }` is still an ellipsis.
        let is_dots = written[bytes.clone()].starts_with("...") && pattern!(r"^($|[;,)}{])").is_match(says);
        if is_dots {
            bytes.end = bytes.start + "...".len();
        }
        let is_certain = is_dots || pattern!(r"^(\.\.\.|…)|^[\w ]{0,30}(\.\.\.|…)$").is_match(says);
        code.blank(bytes.clone());
        gaps.push(Gap { bytes, is_certain, is_comment: true, filler: None });
        if is_dots {
            masked = desk.masked(&code);
        }
    }
    for (bytes, filler) in desk.manual.placeholders(&masked) {
        masked.replace_range(bytes.clone(), &" ".repeat(bytes.len()));
        gaps.push(Gap { bytes, is_certain: true, is_comment: false, filler: Some(filler) });
    }
    for found in pattern!(r"(\.{3,}|…)|(?:^|[\s(])(<[A-Za-z][\w -]*>)").captures_iter(&masked) {
        let Some(bytes) = found.get(1).or(found.get(2)).map(|it| it.range()) else { continue };
        let is_certain = found.get(1).is_some();
        // In a language of words, dots that end one are part of a text.
        if is_certain && desk.manual.fillers().is_empty() && !masked[..bytes.start].ends_with([' ', '\n', '\t', '(']) {
            continue;
        }
        if is_certain {
            code.blank(bytes.clone());
        }
        gaps.push(Gap { bytes, is_certain, is_comment: false, filler: None });
    }
    gaps.sort_by_key(|gap| gap.bytes.start);
    (code, gaps)
}

fn attempt(desk: &Desk, code: &Excerpt, gaps: &[Gap]) -> Reading {
    let left_out = gaps.iter().filter(|gap| gap.is_certain || gap.filler.is_some());
    let elisions = left_out.map(|gap| code.origin(gap.bytes.clone())).collect();
    let mut code = code.clone();
    for (gap, filler) in gaps.iter().rev().filter_map(|gap| Some((gap, gap.filler.as_deref()?))) {
        code.replace(gap.bytes.clone(), &filler.into());
    }
    let fragment = guarded(|| Ok(desk.manual.read(&code))).unwrap_or_else(|refusal| Err((code.clone(), refusal)));
    Reading { code, fragment, elisions, breaks_at_gap: false }
}
