//! A page, and its examples with the prose around each.

use super::blocks::{Block, Kind, blocks};
use super::directives::Directives;
use crate::{input, languages};
use anyhow::{Context, Result, bail};
use std::ops::Range;
use std::path::Path;
use stepwright_kernel::examples::{Examples, Excerpt, lines};
use stepwright_kernel::{Language, line_and_column};

pub(crate) struct Page {
    pub name: String,
    pub text: String,
    pub(super) examples: Vec<Example>,
    /// Each block that has a file's name for its title: where it starts, the name and the text.
    pub(super) files: Vec<(usize, String, String)>,
    /// The number of blocks that name no language, and were passed over.
    pub bare: usize,
}

pub(super) struct Example {
    pub language: &'static dyn Language,
    pub manual: &'static dyn Examples,
    /// From its opening fence to its closing one.
    pub bytes: Range<usize>,
    pub code: Excerpt,
    /// The block names its language itself.
    pub marked: bool,
    pub closed: bool,
    pub title: Option<String>,
    /// The prose back to the last block or heading, and on to the next.
    pub before: Range<usize>,
    pub after: Range<usize>,
    /// The number of headings above it.
    pub section: usize,
    /// No other block of code stands between it and the example before.
    pub follows: bool,
    pub directives: Directives,
}

impl Page {
    /// `bare` is the language of the blocks that name none.
    pub(crate) fn read(path: &Path, bare: Option<&'static dyn Language>) -> Result<Page> {
        let name = path.to_string_lossy().into_owned();
        let code = |text: &str| {
            let page = Page::of(String::new(), text.to_owned(), bare).ok()?;
            Some(page.examples.iter().map(Example::without_comments).collect::<Vec<_>>())
        };
        let text = input::decode(&name, &input::read_bytes(path)?, code)?;
        Page::of(name, text, bare)
    }

    pub(super) fn of(name: String, text: String, bare: Option<&'static dyn Language>) -> Result<Page> {
        let mut page = Page { name, text, examples: Vec::new(), files: Vec::new(), bare: 0 };
        let all = blocks(&page.text);
        let (mut directives, mut section, mut prose_start, mut follows) = (Directives::default(), 0, 0, false);
        for (index, Block { bytes, kind }) in all.iter().enumerate() {
            match kind {
                Kind::Comment(inside) => {
                    directives.read(&page.text, inside.clone()).with_context(|| page.place(bytes.start))?;
                    continue;
                }
                Kind::Heading => section += 1,
                Kind::Code { info, code, closed } => {
                    let (marked, title) = (language_word(info), title(info));
                    page.files.extend(title.clone().map(|title| (bytes.start, title, code.to_string())));
                    let language = match &marked {
                        Some(word) => language_called(word),
                        None => title.as_ref().and_then(|title| languages::of_file(Path::new(title))).or(bare),
                    };
                    page.bare += usize::from(marked.is_none() && language.is_none());
                    let found = language.and_then(|language| Some((language, language.examples()?)));
                    if let Some((language, manual)) = found {
                        let next = all[index + 1..].iter().find(|block| !matches!(block.kind, Kind::Comment(_)));
                        page.examples.push(Example {
                            language,
                            manual,
                            bytes: bytes.clone(),
                            code: code.clone(),
                            marked: marked.is_some(),
                            closed: *closed,
                            title,
                            before: prose_start..bytes.start,
                            after: bytes.end..next.map_or(page.text.len(), |block| block.bytes.start),
                            section,
                            follows,
                            directives: std::mem::take(&mut directives),
                        });
                    }
                    follows = found.is_some();
                }
            }
            prose_start = bytes.end;
        }
        match directives.first {
            Some(at) if !page.examples.is_empty() => bail!("{}: no example follows this directive", page.place(at)),
            _ => Ok(page),
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.examples.len()
    }

    pub(super) fn line(&self, at: usize) -> usize {
        line_and_column(&self.text, at).0
    }

    fn place(&self, at: usize) -> String {
        format!("{}:{}", self.name, self.line(at))
    }
}

impl Example {
    /// Where a fault of the whole example is shown.
    pub fn first_line(&self) -> Range<usize> {
        lines(&self.code).next().map_or(self.bytes.clone(), |line| line.origin(0..line.len()))
    }

    fn without_comments(&self) -> String {
        let mut code = self.code.clone();
        let comments = self.manual.asides(&self.code).into_iter().filter(|aside| aside.comment.is_some());
        comments.for_each(|comment| code.blank(comment.bytes));
        code.to_string()
    }
}

/// The language that an info string names, as in `fate`, `{.fate}` or `fate:intro.fate {2}`.
fn language_word(info: &str) -> Option<String> {
    let parts = pattern!(r"^\{?\s*\.?(?:language-)?([A-Za-z][\w+#-]*)(=?)").captures(info)?;
    parts[2].is_empty().then(|| parts[1].to_lowercase())
}

fn language_called(word: &str) -> Option<&'static dyn Language> {
    let word = word.strip_suffix("code").unwrap_or(word);
    languages::LANGUAGES.iter().copied().find(|language| [language.name(), language.extension()].contains(&word))
}

fn title(info: &str) -> Option<String> {
    let parts = pattern!(r#"(?:(?:title|filename|file)=["']?|^\w+:)([^\s"']+\.\w+)"#).captures(info)?;
    Some(parts[1].to_owned())
}
