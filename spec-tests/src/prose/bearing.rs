//! Which examples a sentence of the page may be about.

use super::Page;
use super::english::errors::Stance;
use super::example::Passage;
use super::judge::Study;

/// How many examples back a name is looked for.
const REACH: usize = 30;

/// An example that a sentence may be about.
#[derive(Clone, Copy)]
pub(super) struct Bearing {
    pub example: usize,
    pub is_ahead: bool,
    pub stance: Stance,
    /// The sentence is in the paragraph next to it, or points at it.
    pub is_close: bool,
}

/// The examples on either side that the sentence of this index may be about, the likeliest first.
pub(super) fn neighbours(page: &Page, index: usize) -> Vec<Bearing> {
    let Passage { sentence, before, section, follows, precedes } = &page.prose[index];
    let text = pattern!(r#"`[^`]*`|"[^"]*""#).replace_all(&sentence.text, "");
    let is_between = |other: &&Passage| other.before == *before && other.section == *section;
    let (earlier, later) = (page.prose[..index].iter().rev(), page.prose[index + 1..].iter());
    let first = earlier.take_while(is_between).last().map(|it| &it.sentence);
    let last = later.take_while(|it| is_between(it) && it.precedes).last().map(|it| &it.sentence);
    let points_back = pattern!(r"(?i)\b(above|previous|preceding|earlier)\b").is_match(&text);
    let points_on = sentence.listing.is_none()
        && pattern!(r"(?i)\b(following|below|next (example|snippet|program|one))\b").is_match(&text);
    let back = before.checked_sub(1).filter(|it| *follows && page.examples[*it].section == *section || points_back);
    let back = back.map(|example| Bearing {
        example,
        is_ahead: false,
        stance: if first.is_none() { Stance::Sequel } else { Stance::Near },
        is_close: points_back
            || first.is_none_or(|it| it.paragraph == sentence.paragraph)
            || sentence.listing.is_some(),
    });
    let ahead = precedes.then(|| Bearing {
        example: *before,
        is_ahead: true,
        stance: if last.is_none() { Stance::Lead } else { Stance::Near },
        is_close: points_on || last.is_none_or(|it| it.paragraph == sentence.paragraph),
    });
    let (Some(back), Some(ahead)) = (back, ahead) else { return back.or(ahead).into_iter().collect() };
    let brings_in = last.is_none() && text.ends_with(':') && sentence.listing.is_none();
    match () {
        _ if points_back && brings_in => vec![ahead, back],
        _ if points_back && !points_on || sentence.listing.is_some() || !ahead.is_close => vec![back],
        _ if points_on && !points_back => vec![ahead],
        _ if back.is_close
            && !brings_in
            && pattern!(
                r"^(So|Afterwards|After (this|that)|At this point|That|Thus|Hence|As a result|As you can see)\b"
            )
            .is_match(&text) =>
        {
            vec![back]
        }
        _ if brings_in || !back.is_close => vec![ahead, back],
        _ if last.is_none_or(|it| !it.text.ends_with(':')) && speaks_ahead(page, *before) => vec![ahead, back],
        _ => vec![back, ahead],
    }
}

/// Whether the author of a section says nothing after its last example, and so writes before each.
fn speaks_ahead(page: &Page, example: usize) -> bool {
    let section = page.examples[example].section;
    let end = example + page.examples[example..].iter().take(REACH).take_while(|it| it.section == section).count();
    let next = page.prose.get(page.prose.partition_point(|it| it.before < end));
    next.is_none_or(|it| it.section != section)
}

/// The neighbours that have the names in a sentence, or else the last example before it that has one.
pub(super) fn bearings(page: &Page, index: usize, studies: &[Study]) -> Vec<Bearing> {
    let (passage, mut near) = (&page.prose[index], neighbours(page, index));
    let spans = pattern!(r"`([^`]*)`").captures_iter(&passage.sentence.text);
    let words: Vec<&str> = spans
        .filter_map(|it| it.get(1))
        .flat_map(|it| pattern!(r"\w+").find_iter(it.as_str()))
        .map(|it| it.as_str())
        .collect();
    let has = |example: usize| words.iter().any(|word| studies[example].lexicon.own.contains(*word));
    let numbered =
        pattern!(r"(?i)\b(first|second|third) (example|snippet|program|listing|fence|block|script|version)\b");
    if let Some(parts) = numbered.captures(&passage.sentence.text) {
        let nth = ["first", "second", "third"].iter().position(|it| it.eq_ignore_ascii_case(&parts[1])).unwrap_or(0);
        let of_section = page.examples.partition_point(|it| it.section < passage.section);
        let meant = [of_section + nth, passage.before.saturating_sub(2) + nth, nth]
            .into_iter()
            .filter(|it| *it < passage.before);
        let meant = meant.map(|example| Bearing { example, is_ahead: false, stance: Stance::Near, is_close: true });
        near.splice(0..0, meant.collect::<Vec<_>>());
    }
    let is_far = pattern!(r"(?i)\b(earlier|back|recall|remember|at the (top|start) of|section)\b")
        .is_match(&passage.sentence.text);
    let mut earlier = (0..passage.before).rev().take(REACH).filter(|it| has(*it));
    let far = |example: usize| {
        let is_close = is_far || page.examples[example].section == passage.section;
        Bearing { example, is_ahead: false, stance: Stance::Near, is_close }
    };
    if near.iter().any(|it| has(it.example)) {
        near.retain(|it| has(it.example) || it.stance == Stance::Sequel && passage.sentence.listing.is_some());
        near.sort_by_key(|it| !has(it.example));
        near.extend(earlier.filter(|_| is_far).take(3).map(far));
    } else if let Some(example) = earlier.next() {
        // The example above may do something to a name that it only borrows.
        let borrows = |it: &Bearing| {
            !it.is_ahead && it.is_close && words.iter().any(|word| studies[it.example].lexicon.names.contains(*word))
        };
        let is_second = passage.sentence.listing.is_some() || near.first().is_some_and(borrows) && !is_far;
        near.insert(if is_second { near.len() } else { 0 }, far(example));
    } else if near.is_empty() && !page.examples.is_empty() {
        // Code that stands by itself, such as `7 / 2`, can be tried in any example.
        near.push(Bearing { is_close: false, ..far(passage.before.saturating_sub(1)) });
    }
    near
}
