//! Asks the oracle about the drafts of one example.

use super::{Example, Page};
use crate::protocol::messages::Request;
use crate::protocol::oracle::{admit, guarded};
use serde_json::Value as Json;
use std::collections::BTreeSet;
use stepwright_kernel::examples::{Examples, Excerpt};
use stepwright_kernel::{Language, Program, Refusal, Silent};

/// An example that runs for longer than this is taken not to end.
const FUEL: u64 = 1_000_000;

pub(super) struct Desk {
    pub language: &'static dyn Language,
    pub manual: &'static dyn Examples,
    /// The edition, and the files of the page.
    setting: Program,
}

impl Desk {
    pub fn new(page: &Page, example: &Example, edition: Option<&str>) -> Desk {
        let mut setting = Program::default();
        // Of the blocks with one title, the last before the example counts, or else the first after it.
        let (earlier, later): (Vec<_>, Vec<_>) = page.files.iter().partition(|(at, ..)| *at < example.bytes.start);
        let files = later.into_iter().rev().chain(earlier).filter(|(_, name, _)| Some(name) != example.title.as_ref());
        setting.files = files.map(|(_, name, text)| (name.clone(), text.clone())).collect();
        setting.path = example.title.clone();
        let edition = edition.filter(|edition| example.language.editions().contains(edition));
        setting.edition = example.directives.edition.as_deref().or(edition).map(str::to_owned);
        Desk { language: example.language, manual: example.manual, setting }
    }

    pub fn program(&self, source: &str) -> Program {
        let mut program = self.setting.clone();
        program.source = source.to_owned();
        program
    }

    pub fn check(&self, source: &str) -> Result<(), Refusal> {
        let program = self.program(source);
        guarded(|| admit(self.language, &program).and_then(|()| self.language.check(&program, &mut Silent)))
    }

    pub fn run(&self, source: &str, input: &Json) -> Result<Json, Refusal> {
        guarded(|| self.language.run(&self.program(source), input, FUEL, &mut Silent))
    }

    /// A run if there is an input, and otherwise a check.
    pub fn request(&self, source: &str, input: Option<Json>) -> Request {
        let fuel = input.is_some().then_some(FUEL);
        Request { id: "example".into(), fuel, ..Request::about(self.language.name(), self.program(source), input) }
    }

    /// The input that runs a draft's own instructions.
    pub fn input(&self, draft: &str) -> Option<Json> {
        self.manual.inputs(draft, draft.trim_end().len().saturating_sub(1)).into_iter().next()
    }

    /// The code with spaces in place of its comments, and of what its strings hold.
    pub fn masked(&self, code: &str) -> String {
        let mut masked = Excerpt::from(code);
        for aside in self.manual.asides(code) {
            let quote = usize::from(aside.comment.is_none());
            masked.blank(aside.bytes.start + quote..aside.bytes.end - quote);
        }
        masked.to_string()
    }

    pub fn without_comments(&self, code: &str) -> String {
        let mut plain = Excerpt::from(code);
        self.manual.asides(code).into_iter().filter(|it| it.comment.is_some()).for_each(|it| plain.blank(it.bytes));
        plain.to_string()
    }

    /// The words of some code, each once and in order.
    pub fn names(&self, code: &str) -> Vec<String> {
        let (masked, mut seen) = (self.masked(code), BTreeSet::new());
        let words = masked.split(|character| !self.manual.is_letter(character));
        words.filter(|word| !word.is_empty() && seen.insert(*word)).map(str::to_owned).collect()
    }
}
