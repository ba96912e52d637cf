//! The files of the site, as they are made.

use super::folder;
use crate::report::text::{count, printable};
use anyhow::{Context, Result};
use minijinja::value::Serde;
use minijinja::{Environment, HtmlEscape, Value};
use serde_json::Value as Json;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

macro_rules! embed {
    ($folder:literal: $($name:literal),+) => {
        &[$(($name, include_str!(concat!($folder, "/", $name)))),+]
    };
}

const ASSETS: &[(&str, &str)] = embed!("assets": "book.css", "common.js", "changes.js", "search.js", "step.js");
const TEMPLATES: &[(&str, &str)] = embed!("templates":
    "base.html", "parts.html", "index.html", "language.html", "rules.html", "cases.html", "step.html", "search.html",
    "findings.html", "conformance.html", "report.html", "functions.html"
);

pub(crate) struct Site {
    templates: Environment<'static>,
    /// The text of each file, by its path under the root.
    files: Mutex<BTreeMap<String, String>>,
}

impl Site {
    pub(super) fn new(languages: &[&str]) -> Result<Site> {
        let mut templates = Environment::new();
        for (name, source) in TEMPLATES {
            templates.add_template(name, source)?;
        }
        templates.add_global("languages", Value::from(Serde(languages)));
        templates.add_global("version", env!("CARGO_PKG_VERSION"));
        templates.add_filter("prose", |text: &str| Value::from_safe_string(prose(text)));
        templates.add_filter("printable", printable);
        templates.add_filter("counted", count);
        let assets = ASSETS.iter().map(|(name, text)| (format!("assets/{name}"), (*text).to_owned()));
        Ok(Site { templates, files: Mutex::new(assets.collect()) })
    }

    /// Adds a page. Its template also gets its own `path`, and the way from there to the `root`.
    pub(super) fn page(&self, path: &str, template: &str, mut context: Json) -> Result<()> {
        (context["path"], context["root"]) = (path.into(), "../".repeat(path.matches('/').count()).into());
        let page = self.templates.get_template(template)?.render(Serde(&context));
        let page = page.with_context(|| format!("cannot make {path}; this is a bug in Stepwright"))?;
        self.files().insert(path.to_owned(), page);
        Ok(())
    }

    /// Adds a script that hands `data` to `load` in `common.js`.
    pub(super) fn data(&self, path: &str, data: &Json) {
        let script = format!("document.currentScript.dispatchEvent(new CustomEvent(\"data\",{{detail:{data}}}));\n");
        self.files().insert(path.to_owned(), script);
    }

    pub(crate) fn write(&self, out: &Path) -> Result<()> {
        folder::replace(out, &self.files())
    }

    fn files(&self) -> MutexGuard<'_, BTreeMap<String, String>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A sentence as HTML. Its only markup is `code` between backticks.
pub(super) fn prose(text: &str) -> String {
    let (mut html, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('`')
        && let Some((code, after)) = after.split_once('`')
    {
        html += &format!("{}<code>{}</code>", HtmlEscape(before), HtmlEscape(code));
        rest = after;
    }
    format!("{html}{}", HtmlEscape(rest))
}

#[cfg(test)]
mod tests {
    #[test]
    fn prose_marks_code_and_escapes_all_else() {
        assert_eq!(super::prose("<i> `a < b` & `odd"), "&lt;i&gt; <code>a &lt; b</code> &amp; `odd");
    }
}
