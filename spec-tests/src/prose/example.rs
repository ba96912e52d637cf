//! A page, and its examples with the prose around each.

use super::blocks::{Block, Kind, blocks};
use super::directives::Directives;
use super::passages::{Sentence, announces, sentences};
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
    pub(super) prose: Vec<Passage>,
    /// Each block that has a file's name for its title: where it starts, the name and the text.
    pub(super) files: Vec<(usize, String, String)>,
    /// The number of blocks that name no language, and were passed over.
    pub bare: usize,
}

/// A sentence, and where it stands among the examples.
pub(super) struct Passage {
    pub sentence: Sentence,
    /// The numbers of examples and of headings above it.
    pub before: usize,
    pub section: usize,
    /// No code of another language stands between it and the example before, or the one after.
    pub follows: bool,
    pub precedes: bool,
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
    /// Its fence says `compile_fail`.
    pub is_meant_to_fail: bool,
    pub title: Option<String>,
    /// The prose back to the last block or heading, and on to the next.
    pub before: Range<usize>,
    pub after: Range<usize>,
    /// The number of headings above it, and the last of them.
    pub section: usize,
    pub heading: Range<usize>,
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
        let mut page = Page { name, text, examples: Vec::new(), prose: Vec::new(), files: Vec::new(), bare: 0 };
        let all = blocks(&page.text);
        let (mut directives, mut section, mut prose_start, mut follows) = (Directives::default(), 0, 0, false);
        let (mut is_near, mut heading, mut title_line) = (false, None, 0..0);
        for (index, Block { bytes, kind }) in all.iter().enumerate() {
            if let Kind::Comment(inside) = kind {
                directives.read(&page.text, inside.clone()).with_context(|| page.place(bytes.start))?;
                continue;
            }
            let first = heading.take().unwrap_or(page.prose.len());
            page.read_prose(prose_start..bytes.start, section, is_near);
            match kind {
                Kind::Comment(_) => {}
                Kind::Heading
                    if pattern!(r"(?i)^#+ *(expected )?(output|result):?\s*$").is_match(&page.text[bytes.clone()]) =>
                {
                    // It brings in what the example above prints.
                    page.read_prose(
                        bytes.start + page.text[bytes.clone()].find(char::is_alphabetic).unwrap_or(0)..bytes.end,
                        section,
                        is_near,
                    );
                    (prose_start, heading) = (bytes.end, Some(page.prose.len() - 1));
                    continue;
                }
                Kind::Heading => (section, title_line) = (section + 1, bytes.clone()),
                Kind::Code { info, code, .. } if is_near && page.take_listing(first, info, code, section) => {
                    follows = false
                }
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
                            heading: title_line.clone(),
                            is_meant_to_fail: pattern!(r"(?i)\b(compile[_-]?(fail|error)|does[_-]?not[_-]?compile)\b")
                                .is_match(info),
                            follows,
                            directives: std::mem::take(&mut directives),
                        });
                    }
                    follows = found.is_some();
                    is_near = follows || is_near && marked.is_none_or(|word| is_plain_text(&word));
                    page.prose[first..].iter_mut().for_each(|passage| passage.precedes = follows);
                }
            }
            prose_start = bytes.end;
        }
        page.read_prose(prose_start..page.text.len(), section, is_near);
        match directives.first {
            Some(at) if !page.examples.is_empty() => bail!("{}: no example follows this directive", page.place(at)),
            _ => Ok(page),
        }
    }

    fn read_prose(&mut self, bytes: Range<usize>, section: usize, follows: bool) {
        let before = self.examples.len();
        let passage = |sentence| Passage { sentence, before, section, follows, precedes: false };
        self.prose.extend(sentences(&self.text, bytes).into_iter().map(passage));
    }

    /// Gives a block to the sentence that brings it in, if it shows what the last example does. The sentences from
    /// `first` on stand right above it.
    fn take_listing(&mut self, first: usize, info: &str, code: &Excerpt, section: usize) -> bool {
        let (word, Some(example)) = (language_word(info), self.examples.last()) else { return false };
        let lead = self.prose[first..].last().map(|passage| &passage.sentence).filter(|it| it.listing.is_none());
        let is_next = self.prose.last().is_none_or(|it| it.before < self.examples.len()) && example.section == section;
        let is_announced = lead.map_or(is_next, |lead| announces(&lead.text));
        let shows = code.lines().any(|line| !line.trim().is_empty() && !line.starts_with("$ "));
        let is_listing = match word.as_deref() {
            Some("sh" | "bash" | "shell") => code.starts_with("$ ") && is_announced,
            Some(word) => is_plain_text(word) && example.section == section,
            None => is_announced && (lead.is_some() || example.marked) && !example.manual.resembles(code),
        };
        // A session shows the example's output only if it is one plain command.
        let commands: Vec<&str> = code.lines().filter_map(|line| line.trim().strip_prefix("$ ")).collect();
        let is_a_run = |command: &&str| !pattern!(r" -|[<>|]|\b(check|trace|install|build|test)\b").is_match(command);
        let prints = example.language.output_keys().contains(&"text");
        let is_plain = commands.len() <= usize::from(prints) && commands.iter().all(is_a_run);
        if !is_listing || !is_plain || !shows || title(info).is_some() {
            return false;
        }
        let listing = Some(code.lines().map(|line| line.trim().to_owned()).collect());
        match self.prose[first..]
            .last_mut()
            .filter(|it| it.sentence.listing.is_none() && (is_announced || it.sentence.text.ends_with(':')))
        {
            Some(lead) => lead.sentence.listing = listing,
            None => {
                let at = code.origin(0..code.trim_end().len());
                // Under prose that does not announce it, it may be something else than the output.
                let speaks =
                    |it: &Passage| pattern!(r"(?i)\b(output|print|display|result)").is_match(&it.sentence.text);
                let is_output =
                    is_announced || word.as_deref() == Some("output") || self.prose[first..].last().is_some_and(speaks);
                let text = if is_output { "Output:" } else { "A block:" }.to_owned();
                let sentence = Sentence { paragraph: at.start, at, text, listing };
                self.prose.push(Passage {
                    sentence,
                    before: self.examples.len(),
                    section,
                    follows: true,
                    precedes: false,
                });
            }
        }
        true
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

fn is_plain_text(word: &str) -> bool {
    pattern!(r"^(te?xt|plain(text)?|none|out(put)?|stdout|result|console|terminal|(sh|shell)-?session|sh|bash|shell)$")
        .is_match(word)
}

fn language_called(word: &str) -> Option<&'static dyn Language> {
    let word = word.strip_suffix("code").unwrap_or(word);
    languages::LANGUAGES.iter().copied().find(|language| [language.name(), language.extension()].contains(&word))
}

fn title(info: &str) -> Option<String> {
    let parts = pattern!(r#"(?:(?:title|filename|file)=["']?|^\w+:)([^\s"']+\.\w+)"#).captures(info)?;
    Some(parts[1].to_owned())
}
