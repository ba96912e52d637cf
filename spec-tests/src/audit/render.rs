//! An audit's report for people, and as the annotations of a GitHub workflow.

use super::report::{Difference, Known, Place, Report};
use crate::report::text::{count, printable};
use crate::suite::finding::Class;
use console::style;

const NEW: &str = "no finding explains it, so the bug is new";

/// For a name, which must not start a line of its own.
pub(crate) fn one_line(text: &str) -> String {
    printable(text).replace('\n', "\\n")
}

fn harm(difference: &Difference) -> &'static str {
    match difference.class {
        Class::WrongResult => "wrong result",
        Class::IllTypedCode => "ill-typed code",
        Class::Crash => "compiler crash",
        Class::ValidProgramRefused => "valid contract refused",
        Class::InvalidProgramAccepted => "invalid contract accepted",
    }
}

fn title(difference: &Difference) -> String {
    format!("{}: {}", harm(difference), difference.finding.as_ref().map_or(NEW, |finding| &finding.title))
}

fn located(Place { file, line, source }: &Place) -> String {
    one_line(&format!("{file}:{line}: {source}"))
}

fn labelled(label: &str, lines: &[String]) -> String {
    let labels = [label].into_iter().chain(std::iter::repeat(""));
    labels.zip(lines).map(|(label, line)| format!("  {label:12}{}\n", one_line(line))).collect()
}

fn advice(finding: &Known) -> String {
    labelled("finding", std::slice::from_ref(&finding.id)) + &labelled("way around", finding.workaround.as_slice())
}

fn details(difference: &Difference) -> String {
    let Difference { deployment, calls, expected, got, finding, .. } = difference;
    let parts = [("deploy with", deployment), ("call", calls), ("expected", expected), ("compiled", got)];
    parts.map(|(label, lines)| labelled(label, lines)).concat() + &finding.as_ref().map_or(String::new(), advice)
}

pub(crate) fn for_people(report: &Report) -> String {
    let mut sections = Vec::new();
    for difference in &report.differences {
        let place = difference.place.as_ref().map_or(one_line(&report.file), located);
        let heading = style(one_line(&title(difference))).red().bold();
        sections.push(format!("{heading}\n  {place}\n{}", details(difference)));
    }
    for suspects in report.suspects.chunk_by(|one, other| one.finding.id == other.finding.id) {
        let finding = &suspects[0].finding;
        let heading = style(format!("only matches a trigger: {}", one_line(&finding.title))).yellow().bold();
        let places: String = suspects.iter().map(|suspect| format!("  {}\n", located(&suspect.place))).collect();
        sections.push(format!("{heading}\n{places}{}", advice(finding)));
    }
    let mut list = |heading: &str, lines: Vec<String>| {
        let lines: String = lines.iter().map(|line| format!("  {line}\n")).collect();
        sections.extend((!lines.is_empty()).then(|| format!("{}\n{lines}", style(heading).bold())));
    };
    list("never reached", report.unreached.iter().map(located).collect());
    let untaken = report.untaken.iter().map(|it| format!("{}  ({})", located(&it.place), it.never));
    list("reached, but not in every way", untaken.collect());
    list("notes", report.notes.iter().map(|note| one_line(note)).collect());
    sections.push(summary(report));
    sections.join("\n")
}

fn summary(Report { file, compiler, calls, branches, differences, finished, .. }: &Report) -> String {
    let reached = format!("{} of {} branches reached", branches.reached, branches.total);
    let outcome = match compiler {
        None => format!("nothing compared; {reached}"),
        Some(compiler) => {
            let found =
                if differences.is_empty() { "no difference".into() } else { count(differences.len(), "difference") };
            let compared = count(calls.compared, "call");
            format!("{found} on {} {}; {compared} compared, {reached}", compiler.name, compiler.version)
        }
    };
    let line = style(one_line(&format!("{file}: {outcome}")));
    let line = match differences.is_empty() {
        true if *finished && compiler.is_some() => line.green(),
        true => line.yellow(),
        false => line.red(),
    };
    format!("{line}\n")
}

/// An error for each difference, a warning for each trigger, and a notice for each run of lines never reached.
pub(crate) fn for_github(report: &Report) -> String {
    let mut text = String::new();
    for difference in &report.differences {
        let (file, line) = difference.place.as_ref().map_or((&report.file, 1), |it| (&it.file, it.line));
        text += &annotation("error", file, [line; 2], &title(difference), &details(difference));
    }
    for suspect in &report.suspects {
        let (Place { file, line, .. }, finding) = (&suspect.place, &suspect.finding);
        let title = format!("only matches a trigger: {}", finding.title);
        text += &annotation("warning", file, [*line; 2], &title, &advice(finding));
    }
    for run in report.unreached.chunk_by(|one, next| one.file == next.file && one.line + 1 == next.line) {
        let lines = [run[0].line, run[run.len() - 1].line];
        text += &annotation("notice", &run[0].file, lines, "never reached", "No call of the audit ran this code.");
    }
    text
}

pub(crate) fn annotation(level: &str, file: &str, [line, end]: [usize; 2], title: &str, message: &str) -> String {
    let data = |text: &str| printable(text).replace('%', "%25").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let (file, title, message) = (property(file), property(title), data(message.trim_end()));
    format!("::{level} file={file},line={line},endLine={end},title={title}::{message}\n")
}
