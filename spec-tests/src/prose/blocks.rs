//! Finds the code blocks, hidden comments and headings of a page.
//!
//! A CommonMark parser does not serve here: MDX has fences at any indentation and inside tags, where CommonMark sees
//! indented code or raw HTML, and Hugo's shortcodes are plain text to it.

use std::ops::Range;
use stepwright_kernel::examples::Excerpt;

pub(super) struct Block {
    pub bytes: Range<usize>,
    pub kind: Kind,
}

pub(super) enum Kind {
    /// `info` is what follows the opening fence.
    Code {
        info: String,
        code: Excerpt,
        closed: bool,
    },
    /// What an HTML or MDX comment holds.
    Comment(Range<usize>),
    Heading,
}

fn line_end(page: &str, at: usize) -> usize {
    page[at..].find('\n').map_or(page.len(), |length| at + length)
}

pub(super) fn blocks(page: &str) -> Vec<Block> {
    let mut found: Vec<Block> = Vec::new();
    let mut at = 0;
    while at < page.len() {
        let end = line_end(page, at);
        let starts_line = at == 0 || page[..at].ends_with('\n');
        let whole_line = starts_line.then(|| fenced(page, at..end).or_else(|| heading(page, at..end))).flatten();
        match whole_line.or_else(|| inline(page, at..end)) {
            Some(block) => {
                at = block.bytes.end;
                found.push(block);
            }
            None => at = end + 1,
        }
    }
    found
}

fn heading(page: &str, line: Range<usize>) -> Option<Block> {
    let text = &page[line.clone()];
    let is_underline = pattern!(r"^(===+|---+)\s*$").is_match(text) && !page[..line.start].ends_with("\n\n");
    let is_heading = is_underline || pattern!(r"^ {0,3}(#{1,6}(\s|$)|<h[1-6][ >])").is_match(text);
    is_heading.then_some(Block { bytes: line, kind: Kind::Heading })
}

fn fenced(page: &str, line: Range<usize>) -> Option<Block> {
    let opening = pattern!(r"^((?:[\s>]|[-*+:]\s|\d+[.)]\s)*)(?:(`{3,})([^`]*)|(~{3,})(.*))$");
    let parts = opening.captures(&page[line.clone()])?;
    let (margin, fence, info) = (&parts[1], parts.get(2).or(parts.get(4))?.as_str(), parts.get(3).or(parts.get(5))?);
    let quotes = margin.matches('>').count();
    let (mut lines, mut end, mut closed) = (Vec::new(), line.end, false);
    while end < page.len() {
        let next = end + 1..line_end(page, end + 1);
        let unquote = |text: &'_ str| text.trim_start().strip_prefix('>').map(str::len);
        let mut lengths = std::iter::successors(Some(next.len()), |length| unquote(&page[next.end - length..next.end]));
        let Some(length) = lengths.nth(quotes) else {
            closed = true;
            break;
        };
        let text = &page[next.end - length..next.end];
        if text.trim_start().starts_with(fence) {
            closed = text.trim().bytes().all(|byte| byte == fence.as_bytes()[0]);
            if closed {
                end = next.end;
                break;
            }
            // The author forgot to close this block, and opens the next.
            if !info.as_str().trim().is_empty() && text.trim()[fence.len()..].trim() == info.as_str().trim() {
                break;
            }
        }
        lines.push(Excerpt::of_page(page, next.end - length..(next.end + 1).min(page.len())));
        end = next.end;
    }
    let kind = Kind::Code { info: info.as_str().trim().to_owned(), code: lines.into_iter().collect(), closed };
    Some(Block { bytes: line.start + margin.len()..end, kind })
}

/// The first comment or shortcode that opens in a line, outside its inline code.
fn inline(page: &str, line: Range<usize>) -> Option<Block> {
    let opening =
        pattern!(r"``.*?``|`[^`]*`|(<!--)|(\{/\*)|", r#"\{\{[<%]\s*(?:(fate)code|highlight\s+"?(\w+))[^}]*[>%]\}\}"#);
    let parts = opening.captures_iter(&page[line.clone()]).find(|parts| !parts[0].starts_with('`'))?;
    let opened = parts.get(0)?.range();
    let (start, inside) = (line.start + opened.start, line.start + opened.end);
    let Some(language) = parts.get(3).or(parts.get(4)) else {
        let closing = if parts.get(1).is_some() { pattern!("-->") } else { pattern!(r"\*/\s*\}") };
        // One that is never closed must not hide the examples after it.
        let end = closing.find_at(page, inside).map_or(inside..inside, |found| found.range());
        return Some(Block { bytes: start..end.end, kind: Kind::Comment(inside..end.start) });
    };
    let next = pattern!(r"\{\{[<%]\s*(/?)\s*(?:fatecode|highlight)[^}]*[>%]\}\}").captures_at(page, inside);
    let closed = next.as_ref().is_some_and(|parts| !parts[1].is_empty());
    let end = next.and_then(|parts| parts.get(0)).map_or(page.len()..page.len(), |found| found.range());
    let kind =
        Kind::Code { info: language.as_str().to_owned(), code: Excerpt::of_page(page, inside..end.start), closed };
    Some(Block { bytes: start..if closed { end.end } else { end.start }, kind })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn codes(page: &str) -> Vec<String> {
        let shown = |block: Block| match block.kind {
            Kind::Code { info, code, closed } => Some(format!("{info}|{}|{closed}", code.trim())),
            _ => None,
        };
        blocks(page).into_iter().filter_map(shown).collect()
    }

    #[test]
    fn fences_are_found_in_lists_quotes_and_tags() {
        let page = "1. ```a\n   one\n   ```\n> ~~~b\n> two\n> ~~~\n<Tab>\n        ```c x\n        three\n        ```\n";
        assert_eq!(codes(page), ["a|one|true", "b|two|true", "c x|three|true"]);
    }

    #[test]
    fn what_does_not_render_as_code_is_not_found() {
        let page = "<!--\n```a\nno\n```\n-->\n`{{< fatecode >}}` and ```a b```\n````md\n```a\nno\n```\n````";
        assert_eq!(codes(page), ["md|```a\nno\n```|true"]);
    }

    #[test]
    fn a_block_that_is_never_closed_does_not_hide_the_next() {
        assert_eq!(codes("```a\none\n```a\ntwo"), ["a|one|false", "a|two|false"]);
        let page = "{{< fatecode >}}one {{< fatecode >}}two{{< /fatecode >}} {{<fatecode>}}three{{</fatecode>}}";
        assert_eq!(codes(page), ["fate|one|false", "fate|two|true", "fate|three|true"]);
    }
}
