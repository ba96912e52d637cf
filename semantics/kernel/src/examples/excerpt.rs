//! Text that remembers where in a page each of its bytes was written.

use std::ops::Range;

/// Code from a page, perhaps with text of our own around it and in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Excerpt {
    text: String,
    /// For each byte, its offset in the page. Our own text has none.
    origins: Vec<Option<u32>>,
}

impl From<&str> for Excerpt {
    fn from(text: &str) -> Excerpt {
        Excerpt { text: text.to_owned(), origins: vec![None; text.len()] }
    }
}

impl From<String> for Excerpt {
    fn from(text: String) -> Excerpt {
        text.as_str().into()
    }
}

impl FromIterator<Excerpt> for Excerpt {
    fn from_iter<I: IntoIterator<Item = Excerpt>>(parts: I) -> Excerpt {
        let mut whole = Excerpt::default();
        parts.into_iter().for_each(|part| whole.replace(whole.len()..whole.len(), &part));
        whole
    }
}

impl std::ops::Deref for Excerpt {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl Excerpt {
    pub fn of_page(page: &str, bytes: Range<usize>) -> Excerpt {
        Excerpt { text: page[bytes.clone()].to_owned(), origins: bytes.map(|at| Some(at as u32)).collect() }
    }

    pub fn part(&self, bytes: Range<usize>) -> Excerpt {
        Excerpt { text: self.text[bytes.clone()].to_owned(), origins: self.origins[bytes].to_vec() }
    }

    pub fn between(&self, before: &str, after: &str) -> Excerpt {
        [before.into(), self.clone(), after.into()].into_iter().collect()
    }

    pub fn replace(&mut self, bytes: Range<usize>, with: &Excerpt) {
        self.text.replace_range(bytes.clone(), &with.text);
        self.origins.splice(bytes, with.origins.iter().copied());
    }

    /// Writes spaces over all but the line ends.
    pub fn blank(&mut self, bytes: Range<usize>) {
        let spaces: String = self.text[bytes.clone()].bytes().map(|it| if it == b'\n' { '\n' } else { ' ' }).collect();
        self.text.replace_range(bytes, &spaces);
    }

    /// Whether the page has any of these bytes.
    pub fn is_quoted(&self, bytes: Range<usize>) -> bool {
        self.origins.get(bytes).unwrap_or_default().iter().any(Option::is_some)
    }

    /// Where these bytes are in the page. Our own text is placed after the last code before it.
    pub fn origin(&self, bytes: Range<usize>) -> Range<usize> {
        let (start, end) = (bytes.start.min(self.len()), bytes.end.min(self.len()));
        let mut inside = self.origins[start..end.max(start)].iter().flatten().map(|at| *at as usize);
        if let Some(first) = inside.next() {
            return first..inside.next_back().unwrap_or(first).max(first) + 1;
        }
        let before = self.code().rfind(|(at, _)| *at < start).map(|(_, origin)| origin + 1);
        let place = before.or_else(|| self.code().next().map(|(_, origin)| origin)).unwrap_or(0);
        place..place
    }

    /// The offset that follows the last code that comes from these bytes of the page.
    pub fn end_of(&self, page: Range<usize>) -> Option<usize> {
        self.code().filter(|(_, origin)| page.contains(origin)).max_by_key(|(_, origin)| *origin).map(|(at, _)| at + 1)
    }

    /// The offset and origin of each byte from the page that is not white space.
    fn code(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let bytes = self.text.bytes().zip(&self.origins).enumerate();
        bytes
            .filter(|(_, (byte, _))| !byte.is_ascii_whitespace())
            .filter_map(|(at, (_, it))| Some((at, (*it)? as usize)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_survive_wrapping_and_edits() {
        let mut draft = Excerpt::of_page("see: ab + cd", 5..12).between("f(", " );");
        draft.replace(2..4, &"zero".into());
        assert_eq!(&*draft, "f(zero + cd );");
        assert_eq!(draft.origin(9..11), 10..12);
        assert_eq!(draft.origin(12..13), 12..12);
        assert_eq!(draft.end_of(5..10), Some(8));
        assert!(!draft.is_quoted(2..6));
    }
}
