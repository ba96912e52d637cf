//! Reads what a sentence or a comment claims of an example.
//!
//! A text becomes a [`Skeleton`], in which each value and each piece of code is one sign. The readers of [`scenes`],
//! [`effects`], [`outputs`] and [`links`] then take the signs that they understand, and [`moods`] tells how firmly each
//! claim is made. What is left over may still look like a claim, and is then reported as not understood.

mod effects;
pub(super) mod errors;
mod links;
mod literals;
mod moments;
mod moods;
mod outputs;
mod phrases;
mod scenes;
mod skeleton;
mod stacks;
mod subjects;
mod words;

pub(super) use literals::{is_constant, items, unquoted};

use super::claims::{Claim, Fact, Moment, Mood};
use skeleton::Skeleton;
use std::collections::BTreeSet;
use std::ops::Range;
use stepwright_kernel::examples::{Routine, Scene};

/// A longer text is not read, since each of its values would be set against all of it.
const LONGEST: usize = 1500;

/// What a text may refer to in one example.
#[derive(Default)]
pub(super) struct Lexicon {
    /// The example's code, without white space.
    pub code: String,
    /// The names that it declares or can borrow.
    pub names: BTreeSet<String>,
    /// Those of them that it has itself.
    pub own: BTreeSet<String>,
    /// The latest first.
    pub routines: Vec<Routine>,
    pub types: &'static [&'static str],
    pub prints: bool,
    pub has_stack: bool,
}

/// What is read, and where it stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Text<'t> {
    pub words: &'t str,
    pub listing: Option<&'t [String]>,
    pub is_comment: bool,
    /// It is in the paragraph right under the example.
    pub is_sequel: bool,
    /// What the line of a comment sets or shows.
    pub subject: Option<&'t str>,
    /// That line prints.
    pub displays: bool,
    /// The routine that was last called, for "calling it again".
    pub routine: Option<&'t str>,
    /// What the last sentence was about, for "it".
    pub topic: Option<&'t str>,
    /// The mood that the sentences before it have set.
    pub mood: Mood,
}

/// All that a text says.
#[derive(Default)]
pub(super) struct Gist {
    pub claims: Vec<Claim>,
    pub scene: Scene,
    /// Its calls come after those of earlier sentences.
    pub goes_on: bool,
    pub starts_afresh: bool,
    /// It speaks of a caller who may be turned away.
    pub has_outsider: bool,
    /// It speaks of a second call, which may be the first that it names.
    pub repeats: bool,
    /// The mood that it leaves for the next sentence or item.
    pub sets: Mood,
    /// Each of its calls has all its arguments.
    pub is_playable: bool,
    /// Some of it looks like a claim, and was not understood.
    pub has_more: bool,
}

struct Reader<'r> {
    text: Text<'r>,
    lexicon: &'r Lexicon,
    skeleton: &'r Skeleton,
    /// The skeleton's text, with `_` over each part that is understood.
    left: String,
    /// The place of each call of the scene.
    calls: Vec<usize>,
    /// Each claim with its place, and the mood that its own words give it.
    found: Vec<(Range<usize>, Fact, Mood)>,
    gist: Gist,
}

impl Lexicon {
    pub fn quotes(&self, code: &str) -> bool {
        let code: String = code.split_whitespace().collect();
        let is_letter = |it: char| it.is_alphanumeric() || it == '_';
        self.code.match_indices(code.trim_end_matches(';')).any(|(at, found)| {
            let is_number = found.starts_with(|it: char| it.is_ascii_digit());
            let (before, after) = (&self.code[..at], &self.code[at + found.len()..]);
            !is_number
                || !before.ends_with(|it: char| it.is_ascii_digit())
                    && !after.starts_with(|it| is_letter(it) && it <= '9')
        })
    }

    fn routine(&self, name: &str) -> Option<&Routine> {
        self.routines.iter().find(|routine| routine.name == name.trim_start_matches('%'))
    }
}

pub(super) fn read(text: Text, lexicon: &Lexicon) -> Gist {
    if text.words.len() > LONGEST {
        return Gist { has_more: text.words.contains('`'), ..Gist::default() };
    }
    if let Some(claims) = stacks::remark(text, lexicon) {
        return Gist { claims, ..Gist::default() };
    }
    let skeleton = &Skeleton::of(text, lexicon);
    let (left, calls, found) = (skeleton.text.clone(), Vec::new(), Vec::new());
    let mut reader = Reader { text, lexicon, skeleton, left, calls, found, gist: Gist::default() };
    reader.read_scene();
    reader.read_effects();
    reader.read_links();
    reader.guess_output();
    reader.conclude()
}

/// The claims of an `expect` directive, in which any word before a verb is a name.
pub(super) fn expectations(words: &str, lexicon: &Lexicon) -> Vec<Claim> {
    let subject = pattern!(r"(^|, |; | and )([A-Za-z_%][\w.]*)( is | ?==? ?| equals | holds | has )");
    let marked = subject.replace_all(words, |it: &regex_lite::Captures| match &it[2] {
        "it" => it[0].to_owned(),
        name => format!("{}`{name}`{}", &it[1], &it[3]),
    });
    let mut claims = read(Text { words: &marked, is_comment: true, ..Text::default() }, lexicon).claims;
    for claim in &mut claims {
        if let Fact::Value(value) = &mut claim.fact {
            value.moment = Moment::End;
        }
    }
    claims
}

impl Reader<'_> {
    fn take(&mut self, bytes: Range<usize>) {
        self.left.replace_range(bytes.clone(), &"_".repeat(bytes.len()));
    }

    fn claim(&mut self, bytes: Range<usize>, fact: Fact, mood: Mood) {
        self.take(bytes.clone());
        self.found.push((bytes, fact, mood));
    }

    fn conclude(mut self) -> Gist {
        self.found.sort_by_key(|(bytes, ..)| bytes.start);
        for (index, (bytes, fact, mood)) in self.found.iter().enumerate() {
            let Some(around) = self.mood_at(bytes, fact) else { continue };
            let next = self.found.get(index + 1).map_or(self.left.len(), |(next, ..)| next.start);
            let calls = self.calls_before(bytes, next.max(bytes.end));
            self.gist.claims.push(Claim { fact: fact.clone(), mood: around.max(*mood), calls });
        }
        (self.gist.sets, self.gist.has_more) = (self.mood_left(), self.looks_like_a_claim());
        self.gist.is_playable = self.has_whole_calls();
        self.gist
    }
}
