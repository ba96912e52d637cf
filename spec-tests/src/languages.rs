//! The languages that the tools know. A new one is one line here.

use anyhow::{Result, anyhow};
use std::path::Path;
use stepwright_kernel::Language;

#[rustfmt::skip]
pub(crate) static LANGUAGES: &[&dyn Language] = &[
    &stepwright_krypton::Krypton,
];

pub(crate) fn names() -> Vec<&'static str> {
    LANGUAGES.iter().map(|language| language.name()).collect()
}

pub(crate) fn named(name: &str) -> Result<&'static dyn Language> {
    let found = LANGUAGES.iter().copied().find(|language| language.name() == name);
    found.ok_or_else(|| anyhow!("unknown language `{name}`: the languages are {}", names().join(", ")))
}

/// The language that a file's extension names, in either case.
pub(crate) fn of_file(path: &Path) -> Option<&'static dyn Language> {
    let extension = path.extension()?;
    LANGUAGES.iter().copied().find(|language| extension.eq_ignore_ascii_case(language.extension()))
}
