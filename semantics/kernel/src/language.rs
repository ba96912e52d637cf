//! All that the tools know of a language.

use crate::explore::{Exploration, Search};
use crate::{Equivalence, Law, Observer, Order, Program, Refusal, Rule, Sample, Variant};
use serde_json::{Map, Value as Json, json};

/// What a program is given and what it must do, in the protocol's terms.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    /// The `input` of a `run` request.
    pub input: Json,
    /// Part of the reply's `output`. A key that is left out of an object is not compared; arrays are compared element
    /// by element, and `{"$exactly": VALUE}` stands for a value that is compared whole.
    pub expected: Json,
}

/// An executable semantics. It is pure: no files, processes, clock or ambient randomness.
pub trait Language: Sync {
    /// The name in the protocol, such as `archetype`.
    fn name(&self) -> &'static str;

    /// The extension of a source file, without its dot.
    fn extension(&self) -> &'static str;

    /// The editions, the default first. Empty for a language that has only one.
    fn editions(&self) -> &'static [&'static str] {
        &[]
    }

    /// Every rule, in no particular order.
    fn rules(&self) -> &'static [Rule];

    /// The sorts, forms, judgements and functions that the rules are written with, in no particular order.
    #[doc(hidden)]
    fn notation(&self) -> &'static [crate::notation::Declaration] {
        &[]
    }

    /// The manual's table of contents: one `page#heading` on each line, as rules cite them. A section that needs no
    /// rule is followed by ` -- ` and the reason.
    fn manual(&self) -> &'static str;

    /// The files that a source text imports, as it writes them. A caller with a disk loads them into the program.
    fn imports(&self, _source: &str) -> Vec<String> {
        Vec::new()
    }

    /// Judges a program.
    fn check(&self, program: &Program, observer: &mut dyn Observer) -> Result<(), Refusal>;

    /// Judges and runs a program, from the protocol's `input` to its `output`. Each call or script gets `fuel` steps.
    fn run(&self, program: &Program, input: &Json, fuel: u64, observer: &mut dyn Observer) -> Result<Json, Refusal>;

    /// Parses a program and prints it again.
    fn reprint(&self, program: &Program) -> Result<String, Refusal>;

    /// A random program that ends, with its input.
    fn generate(&self, _order: &Order) -> Result<Sample, Refusal> {
        Err(Refusal::Unsupported(format!("there is no generator for {}", self.name())))
    }

    /// Its programs of several files and other editions, its pairs and its small programs, if it has them.
    #[doc(hidden)]
    fn explorer(&self) -> Option<&'static dyn crate::specimens::Explorer> {
        None
    }

    /// Smaller samples, the boldest cuts first. They parse, but the caller judges whether they still type-check.
    fn shrink(&self, _sample: &Sample) -> Box<dyn Iterator<Item = Sample>> {
        Box::new(std::iter::empty())
    }

    /// Inputs that take a program down as many of its branches as the search can find.
    #[doc(hidden)]
    fn explore(&self, _program: &Program, _search: &Search) -> Result<Exploration, Refusal> {
        Err(Refusal::Unsupported(format!("no calls can be made up for a program in {}", self.name())))
    }

    /// Every law, in the order of the manual.
    fn laws(&self) -> Vec<&'static Law> {
        Vec::new()
    }

    /// A few other programs that the laws make from a well-typed sample. The same seed gives the same variants.
    fn variants(&self, _sample: &Sample, _seed: u64) -> Vec<Variant> {
        Vec::new()
    }

    /// Likewise for a whole program, with its input. A variant may have more files.
    #[doc(hidden)]
    fn vary(&self, program: &Program, input: &Json, seed: u64) -> Vec<crate::laws::Varied> {
        let sample = Sample { source: program.source.clone(), input: input.clone() };
        let is_sample = program.files.is_empty() && program.edition.is_none();
        let varied =
            |Variant { source, laws }| crate::laws::Varied { program: Program { source, ..program.clone() }, laws };
        is_sample.then(|| self.variants(&sample, seed)).into_iter().flatten().map(varied).collect()
    }

    /// Proves by the laws that two programs do the same, or finds an input on which they do not. It is refused if
    /// either program is.
    fn equivalent(&self, _a: &Program, _b: &Program) -> Result<Equivalence, Refusal> {
        Err(Refusal::Unsupported(format!("there are no laws for {}", self.name())))
    }

    /// How the examples of its manual are read. Without this they are not checked.
    #[doc(hidden)]
    fn examples(&self) -> Option<&'static dyn crate::examples::Examples> {
        None
    }

    /// The keys that the protocol's `input` can have. A request may have others, but a person's typing may not.
    fn input_keys(&self) -> &'static [&'static str] {
        &[]
    }

    /// The keys that the protocol's `output` can have.
    fn output_keys(&self) -> &'static [&'static str] {
        &["status", "text", "message"]
    }

    /// Reads the keys of a case that belong to the language. A key that it does not know is an error.
    ///
    /// By default they are `input` and `output`, spelt as in the protocol.
    fn read_scenario(&self, _program: &Program, written: &Map<String, Json>) -> Result<Scenario, Refusal> {
        if let Some(key) = written.keys().find(|key| !["input", "output"].contains(&key.as_str())) {
            return Err(Refusal::Error(format!("unknown key `{key}`: expected `input` or `output`")));
        }
        let part = |name, known| match written.get(name) {
            Some(part) => check_keys(name, part, known).map(|()| part.clone()),
            None => Ok(json!({})),
        };
        Ok(Scenario { input: part("input", self.input_keys())?, expected: part("output", self.output_keys())? })
    }

    /// Writes a run as the keys of a case: the inverse of [`read_scenario`](Language::read_scenario).
    fn write_scenario(&self, _program: &Program, input: &Json, output: &Json) -> Result<Map<String, Json>, Refusal> {
        let parts = [("input", input), ("output", output)];
        let given = parts.into_iter().filter(|(_, part)| part.as_object().is_some_and(|keys| !keys.is_empty()));
        Ok(given.map(|(key, part)| (key.to_owned(), part.clone())).collect())
    }

    /// Shows an `output`, which may be another implementation's, in the language's own notation.
    ///
    /// By default that is its lines of `text` and failed assertions, then any status but `ok`.
    fn show_output(&self, _program: &Program, _input: &Json, output: &Json) -> String {
        let strings = |key: &str| output[key].as_array().into_iter().flatten().filter_map(Json::as_str);
        let mut lines: Vec<String> = strings("text").map(str::to_owned).collect();
        lines.extend(strings("failed_assertions").map(|message| format!("failed assertion: {message}")));
        match (output["status"].as_str(), output["message"].as_str()) {
            (Some("ok") | None, _) => {}
            (Some(status), None) => lines.push(status.to_owned()),
            (Some(status), Some(message)) => lines.push(format!("{status}: {message}")),
        }
        lines.iter().map(|line| format!("{line}\n")).collect()
    }
}

/// Refuses a `part`, which messages call `name`, unless it is an object with none but `known` keys.
pub fn check_keys(name: &str, part: &Json, known: &[&str]) -> Result<(), Refusal> {
    let keys = part.as_object().ok_or_else(|| Refusal::Error(format!("`{name}` must be a table, not `{part}`")))?;
    let Some(key) = keys.keys().find(|key| !known.contains(&key.as_str())) else { return Ok(()) };
    let expected = match known {
        [] => "it has none in this language".to_owned(),
        _ => format!("expected one of `{}`", known.join("`, `")),
    };
    Err(Refusal::Error(format!("unknown key `{key}` in `{name}`: {expected}")))
}
