//! The parts of a report that a compiler's maintainer needs, who has never heard of Stepwright.

use super::group::Group;
use super::ledger::Subject;
use super::report::{answer, code, fenced};
use crate::protocol::messages::{Reply, Request};
use crate::suite::compare::locate_difference;
use crate::suite::finding::Disagreement as Kind;
use crate::{embedded, ids, languages};
use serde_json::Value as Json;

/// Each file of the program, by its name.
pub(super) fn files(request: &Request) -> Vec<String> {
    let main = Some((main_file(request), &request.source)).filter(|(_, source)| !source.is_empty());
    let files = main.into_iter().chain(request.files.iter().map(|(name, text)| (name.clone(), text)));
    files.map(|(name, text)| format!("{}:\n\n{}", code(&name), fenced(&request.language, text))).collect()
}

fn main_file(request: &Request) -> String {
    let extension = languages::named(&request.language).map_or("txt", |language| language.extension());
    request.path.clone().filter(|_| !request.files.is_empty()).unwrap_or(format!("main.{extension}"))
}

/// What the oracle's reply asks for, and what was done instead, in a sentence or two.
pub(super) fn expectation(group: &Group, expected: &Reply) -> String {
    let outputs = expected.output.as_ref().zip(group.reply.output.as_ref());
    match (expected.diagnostics.first(), outputs.and_then(|(wanted, got)| locate_difference(wanted, got))) {
        (Some(why), _) => {
            let line = why.line.map_or(String::new(), |line| format!(" at line {line}"));
            let number = why.code.as_ref().map_or(String::new(), |number| format!(" with the code {}", code(number)));
            format!("The program is invalid, and should be rejected{line}{number}: {}.", code(&why.message))
        }
        (None, Some((path, _))) if group.symptom.kind == Kind::Output => {
            let [wanted, got] = [expected, &group.reply].map(|reply| answer(&group.request, reply));
            let [wanted, got] = first_lines_apart(&wanted, &got).map(|line| line.map_or("nothing more".into(), code));
            format!("The program is valid. {} should give {wanted}, and gives {got}.", occasion(&path))
        }
        _ => "The program is valid, and should be compiled to code that runs.".to_owned(),
    }
}

/// The part of a run that a path such as `output.calls[0].storage` leads into.
fn occasion(path: &str) -> String {
    let numbered = |(key, noun): (&str, &str)| {
        let index: usize = path.strip_prefix(key)?.split(']').next()?.parse().ok()?;
        Some(format!("{noun} {}", index + 1))
    };
    let other = if path.starts_with("output.storage") { "Deploying it" } else { "Running it" };
    [("output.calls[", "Call"), ("output.steps[", "Step")].into_iter().find_map(numbered).unwrap_or(other.to_owned())
}

fn first_lines_apart<'a>(one: &'a str, other: &'a str) -> [Option<&'a str>; 2] {
    let shared = one.lines().zip(other.lines()).take_while(|(one, other)| one == other).count();
    [one, other].map(|text| text.lines().nth(shared).map(str::trim))
}

/// Where the manual speaks of the rule that is blamed.
pub(super) fn section(group: &Group) -> Option<String> {
    let rule = *ids::resolve(languages::answering(&group.request).ok()?, group.rules.first()?).first()?;
    let section = code(rule.manual.first()?);
    Some(match rule.observed {
        true => format!("The nearest section of the manual is {section}, which leaves this open."),
        false => format!("The manual's section is {section}."),
    })
}

/// The commands that compile the program without Stepwright, for a compiler whose adapter is built in.
pub(super) fn compiler_commands(request: &Request, subject: &Subject) -> Option<String> {
    let contracts = request.files.keys().filter(|name| request.has_chain() && name.ends_with(".arl")).cloned();
    let files = contracts.chain((!request.source.is_empty()).then(|| main_file(request)));
    let files = Vec::from_iter(files.map(|name| format!("'./{}'", name.replace('\'', r"'\''"))));
    let commands: Vec<String> = match subject.implementation.as_str() {
        "tonkadur" => files.iter().map(|file| format!("java -jar tonkadur.jar -o main.json {file}")).collect(),
        "archetype" => {
            let script = r#"'require("@completium/archetype").compile(process.argv[1], { target: process.argv[2] })'"#;
            let targets = files.iter().flat_map(|file| ["michelson", "michelson-storage"].map(|target| (file, target)));
            let install = npm_version(&subject.version).map(|it| format!("npm install @completium/archetype@{it}"));
            install
                .into_iter()
                .chain(targets.map(|(file, target)| format!("node -p {script} {file} {target}")))
                .collect()
        }
        _ => return None,
    };
    Some(fenced("sh", &commands.join("\n")))
}

/// The version of the npm package that holds a release of the Archetype compiler.
fn npm_version(release: &str) -> Option<String> {
    let (_, table) = embedded::under("adapters/archetype").find(|(path, _)| path.ends_with("/releases.json"))?;
    Some(serde_json::from_slice::<Json>(table).ok()?["releases"][release].as_str()?.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_command_installs_the_release_and_quotes_the_file() {
        let [implementation, version] = ["archetype", "1.2.14"].map(str::to_owned);
        let subject = Subject { language: implementation.clone(), implementation, version, stepwright: String::new() };
        let mut request = Request { path: Some("a; b.arl".into()), ..Request::check("archetype", "archetype a") };
        request.files.insert("lib.arl".into(), "archetype lib".into());
        let commands = compiler_commands(&request, &subject).unwrap();
        assert!(commands.contains("npm install @completium/archetype@0.3.16\n"), "{commands}");
        assert!(commands.contains(" './a; b.arl' michelson\n") && !commands.contains("lib.arl"), "{commands}");
    }
}
