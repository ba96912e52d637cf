//! Cuts a stretch of Markdown into sentences, each at its place in the page. A list's item and a table's row are
//! sentences too.

use super::tables;
use std::ops::Range;

#[derive(Clone, Default)]
pub(super) struct Sentence {
    pub at: Range<usize>,
    /// On one line, with code spans and without other markup.
    pub text: String,
    /// Where its paragraph starts. A list or a table is part of the paragraph that brings it in.
    pub paragraph: usize,
    /// The lines of the block that it brings in, if that is not an example.
    pub listing: Option<Vec<String>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Text,
    Item,
    Quote,
    Indented,
    Row,
}

/// Whether a sentence ends by announcing what is printed or what results, and leaves that to the next block.
pub(super) fn announces(text: &str) -> bool {
    !text.ends_with('.') && pattern!(
        r"(?i)\b(outputs?|prints?|printed|displays?|displayed|shows?|writes|produces?|gives?|yields?|results?|sees?|",
        r"get|reports?|says|reads?|evaluates to|returns|fails with|console|screen|terminal|transcript)\b",
        r"( (is|are|will|would|be|then|now|out|this|these|the|following|as|follows|like|looks|lines?|text|output|in|",
        r"order|exactly|just|only|you|two|three|four|five))*( of [^:,]* is)?(, [^:,]*)?:?$",
    )
    .is_match(text)
}

pub(super) fn sentences(page: &str, prose: Range<usize>) -> Vec<Sentence> {
    let hidden =
        pattern!(r"(?s)<!--.*?-->|\{/\*.*?\*/\s*\}|(?m:^[ \t]*:::[^\n]*$|^[ \t]*</?[A-Za-z][^>\n]*>[ \t\r]*$)");
    let spaces = |found: &regex_lite::Captures| -> String {
        found[0].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
    };
    let text = hidden.replace_all(&page[prose.clone()], spaces);
    let mut all: Vec<Sentence> = Vec::new();
    let blocks = blocks(&text);
    for run in blocks.chunk_by(|a, b| a.0 == b.0 && a.0 != Kind::Text) {
        let (kind, placed) = (run[0].0, |bytes: &Range<usize>| prose.start + bytes.start..prose.start + bytes.end);
        let lead = all.last_mut().filter(|last| last.text.ends_with(':') && last.listing.is_none());
        let paragraph = lead.as_ref().filter(|_| kind != Kind::Text).map_or(placed(&run[0].1).start, |it| it.paragraph);
        let written = run.iter().map(|(_, bytes)| &text[bytes.clone()]);
        match (kind, lead) {
            (Kind::Row, _) => {
                let rows: Vec<_> = run.iter().map(|(_, bytes)| (placed(bytes), &text[bytes.clone()])).collect();
                let row = |(at, text)| Sentence { at, text, paragraph, listing: None };
                all.extend(tables::sentences(&rows).into_iter().map(row));
            }
            (Kind::Quote | Kind::Indented, Some(lead)) if announces(&lead.text) => {
                let lines = written.flat_map(str::lines).map(|line| line.trim_start_matches(['>', ' ', '\t']));
                lead.listing = Some(lines.map(|line| line.trim_end().trim_matches(['`', '*']).to_owned()).collect());
            }
            (Kind::Item, Some(lead)) if announces(&lead.text) && written.clone().all(|it| listed(it).is_some()) => {
                lead.listing = Some(written.filter_map(listed).collect());
            }
            _ => {
                for (_, block) in run {
                    for bytes in split(&text[block.clone()]) {
                        let bytes = block.start + bytes.start..block.start + bytes.end;
                        let (at, text) = (placed(&bytes), plain(&text[bytes]));
                        let sentence = Sentence { at, text, paragraph, listing: None };
                        all.extend(sentence.text.contains(char::is_alphanumeric).then_some(sentence));
                    }
                }
            }
        }
    }
    all
}

/// The one value that an item gives, perhaps with its reason.
fn listed(item: &str) -> Option<String> {
    let parts = pattern!(r#"^(?:`([^`]+)`|"([^"]*)"|(-?[\d.]*\d))(?:[.,;]?$|,? (?:\(|because|since|for|from))"#);
    let parts = parts.captures(item.trim())?;
    Some(parts.iter().skip(1).flatten().next()?.as_str().to_owned())
}

/// The paragraphs, items and rows of a text, without their markers.
fn blocks(text: &str) -> Vec<(Kind, Range<usize>)> {
    let (mut all, mut start, mut is_open): (Vec<(Kind, Range<usize>)>, _, _) = (Vec::new(), 0, false);
    let mut lines = text.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        let bytes = start..start + line.trim_end().len();
        start += line.len();
        let margin = pattern!(r"^([ \t>]*)([-*+] +|\d+[.)] +)?").captures(line).expect("it may be empty");
        let (inner, last) = (bytes.start + margin[0].len()..bytes.end, all.last().map(|block| block.0));
        let is_ruled = |next: &&str| pattern!(r"^[ \t>]*\|?[ :]*-+[ :]*\|[-| :]*\s*$").is_match(next);
        let kind = match () {
            _ if inner.start >= inner.end => {
                is_open = false;
                continue;
            }
            _ if line.contains('|') && (is_open && last == Some(Kind::Row) || lines.peek().is_some_and(is_ruled)) => {
                Kind::Row
            }
            _ if margin.get(2).is_some() => Kind::Item,
            _ if margin[1].contains('>') => Kind::Quote,
            _ if margin[1].len() >= 4 || margin[1].contains('\t') => Kind::Indented,
            _ => Kind::Text,
        };
        let goes_on = !matches!(kind, Kind::Item | Kind::Row) && (kind != Kind::Quote || last == Some(kind));
        match all.last_mut() {
            Some(block) if is_open && goes_on && block.0 != Kind::Row => block.1.end = inner.end,
            _ => all.push((kind, inner)),
        }
        is_open = true;
    }
    all
}

/// The sentences of a paragraph. A full stop in code or in quotes ends one only if a capital follows.
fn split(paragraph: &str) -> Vec<Range<usize>> {
    let stop =
        pattern!(r#"``.*?``|`[^`]*`|"[^"\n]*"|“[^”]*”|: \*[^*]+\*|\b(?i:e\.g|i\.e|vs|cf)\.|\.\.\.|([.!?][*_)]*)\s+"#);
    let (mut all, mut start) = (Vec::new(), 0);
    for parts in stop.captures_iter(paragraph) {
        let whole = parts.get(0).expect("a match has a whole");
        let rest = &paragraph[whole.end()..];
        let closes = pattern!(r#"[.!?]["”`*]$"#).is_match(whole.as_str()) && pattern!(r"^\s+[A-Z][a-z]").is_match(rest);
        if let Some(end) = parts.get(1).map(|it| it.end()).or(closes.then_some(whole.end())) {
            all.push(start..end);
            start = paragraph.len() - rest.trim_start().len();
        }
    }
    all.push(start..paragraph.len());
    all
}

/// A text on one line, without links and emphasis.
pub(super) fn plain(text: &str) -> String {
    let text = pattern!(r"\n[ \t>]*").replace_all(text, " ");
    let text = pattern!(r"</?(code|samp|tt)>").replace_all(&text, "`");
    let link = pattern!(r"(`[^`]*`)|\[((?:`[^`]*`|[^\]])*)\]\((?:[^()]|\([^()]*\))*\)");
    let text = link.replace_all(&text, "$1$2");
    // Emphasis is one way to quote what is printed.
    let quoted =
        pattern!(r#"(:|\b(?:prints|displays|shows|sees|reads|outputs|says)) \*{1,2}([A-Z][^*`"]* [^*`"]*)\*{1,2}"#);
    let text = quoted.replace_all(&text, "$1 \"$2\"");
    let emphasis = pattern!(r#"(`[^`]*`|"[^"]*"| \*\*? |\d\*\*?\d)|\*+|\b_+|_+\b|</?(?:b|i|u|em|strong)>"#);
    emphasis.replace_all(&text, "$1").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sentences_keep_their_places_and_lose_their_markup() {
        let page =
            "One **is** `a. B`, e.g. [this](x.md). It says \"Hi.\" Then\n> more.\n\n- an item\n  goes on\n- `2`\n";
        let all = sentences(page, 0..page.len());
        let texts: Vec<_> = all.iter().map(|it| it.text.as_str()).collect();
        assert_eq!(texts, ["One is `a. B`, e.g. this.", "It says \"Hi.\"", "Then", "more.", "an item goes on", "`2`"]);
        assert_eq!(&page[all[1].at.clone()], "It says \"Hi.\"");
    }

    #[test]
    fn a_quote_or_a_list_may_be_what_is_printed() {
        for page in ["It prints:\n\n> 1\n> 2\n", "It prints:\n\n    1\n    2\n", "It prints:\n- `1`\n- 2, since so\n"] {
            assert_eq!(sentences(page, 0..page.len())[0].listing, Some(vec!["1".into(), "2".into()]), "{page}");
        }
    }
}
