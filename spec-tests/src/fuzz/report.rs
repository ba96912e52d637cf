//! What people are told of a group and of a campaign.

use super::exhaustive::Extent;
use super::filing;
use super::group::{Group, Pair};
use super::ledger::{Ledger, Subject, Tally};
use super::second_opinion::Opinion;
use crate::languages;
use crate::protocol::messages::Request;
use crate::report::diagnostic::describe_refusal;
use crate::report::text::{abridge, count, excerpt, printable};
use crate::suite::compare::show_output;
use crate::suite::finding::Disagreement as Kind;
use crate::suite::write;
use anyhow::{Result, ensure};
use serde_json::Value as Json;
use std::path::Path;

/// A case that passes on the oracle and fails on the implementation.
pub(crate) fn case_file(group: &Group) -> Result<String> {
    ensure!(group.symptom.kind != Kind::Stepwright, "the oracle is at fault");
    let mut case = write::record(&group.name, &group.request)?;
    case.about = Some(headline(group));
    if case.rejected.is_none() && !group.rules.is_empty() {
        case.rules = group.rules.clone();
    }
    write::case_file(&[case])
}

fn fault(kind: Kind) -> &'static str {
    match kind {
        Kind::Output => "Wrong result",
        Kind::Rejects => "A valid program is rejected",
        Kind::Accepts => "An invalid program is accepted",
        Kind::Code => "Wrong error code",
        Kind::Error => "Internal error",
        Kind::Crash => "Crash",
        Kind::Timeout => "No answer in time",
        Kind::Stepwright => "A bug in Stepwright itself",
    }
}

/// The fault, the construct and what shows it. `quote` sets off what others wrote.
fn title(group: &Group, quote: fn(&str) -> String) -> String {
    let place = match (&group.construct, group.rules.first()) {
        (Some(construct), _) => format!(" in {}", code(construct)),
        (None, Some(rule)) if *rule != group.symptom.detail => format!(" near {}", quote(rule)),
        (None, _) => String::new(),
    };
    let detail = match group.symptom.kind {
        // Their details are masked.
        Kind::Rejects | Kind::Error | Kind::Crash if !group.reply.messages().is_empty() => group.reply.messages(),
        _ => group.symptom.detail.clone(),
    };
    let detail = if detail.is_empty() { detail } else { format!(": {}", quote(&excerpt(&detail, 100))) };
    format!("{}{place}{detail}", fault(group.symptom.kind))
}

/// One line on what is wrong.
pub(crate) fn headline(group: &Group) -> String {
    printable(&excerpt(&title(group, str::to_owned), 200))
}

/// One sentence on whether PyTezos confirms it, if that is a question.
pub(crate) fn opinion(group: &Group) -> Option<String> {
    Some(match group.pytezos.as_ref()? {
        Opinion::Confirms => "PyTezos confirms it.".to_owned(),
        Opinion::Differs { .. } => "PyTezos does not confirm it, so the fault may be a runner's.".to_owned(),
        Opinion::Undecided { why } => format!("PyTezos cannot tell: {}.", code(why.lines().next().unwrap_or_default())),
        Opinion::NotInstalled => "PyTezos was not asked: `--runner pytezos` installs it on first use.".to_owned(),
    })
}

/// A report for an issue tracker. `no_case` is why there is no case file beside it, if there is none.
pub(super) fn markdown(group: &Group, subject: &Subject, no_case: Option<anyhow::Error>) -> String {
    let Group { name, request, symptom, .. } = group;
    let mut parts = vec![
        format!("# {}", title(group, code)),
        format!(
            "Found in {} by Stepwright {}, and shrunk from the program {}.",
            code(&format!("{} {}", subject.implementation, subject.version)),
            code(&subject.stepwright),
            code(request.id.as_str().unwrap_or("given"))
        ),
    ];
    parts.extend(group.finding.iter().map(|finding| format!("It fits the known finding {}.", code(finding))));
    parts.extend(opinion(group));
    if group.cut_short {
        parts.push("Shrinking was cut short: `stepwright reduce` on the case takes it further.".to_owned());
    }
    if !group.steady {
        parts.push("The answer was another when the program was sent again.".to_owned());
    }
    parts.push("## Program".to_owned());
    parts.extend(filing::files(request));
    parts.extend(input_of(request.input.as_ref()));
    if symptom.kind != Kind::Stepwright {
        let expected = crate::oracle(request);
        parts.extend(["## Expected".to_owned(), filing::expectation(group, &expected)]);
        parts.extend(filing::section(group));
        parts.push(fenced("text", &answer(request, &expected)));
    }
    parts.extend(["## Actual".to_owned(), fenced("text", &answer(request, &group.reply))]);
    if symptom.kind == Kind::Output {
        let first = group.difference.lines().next().unwrap_or_default();
        parts.push(format!("The first difference: {}", code(first)));
    }
    if let Some(Opinion::Differs { reply }) = &group.pytezos {
        parts.extend(["## With PyTezos".to_owned(), fenced("text", &answer(request, reply))]);
    }
    parts.extend(rules(group));
    parts.extend(group.pair.iter().flat_map(|pair| equivalence(request, pair)));
    parts.push("## To reproduce".to_owned());
    if let Some(commands) = filing::compiler_commands(request, subject).filter(|_| symptom.kind != Kind::Stepwright) {
        parts.extend(["With the compiler alone:".to_owned(), commands, "With Stepwright:".to_owned()]);
    }
    parts.push(match no_case {
        None => fenced("sh", &format!("stepwright test {name}.toml --against IMPL")),
        Some(_) if symptom.kind == Kind::Stepwright => fenced("sh", &format!("stepwright serve < {name}.json")),
        Some(why) => {
            let command = fenced("sh", &format!("stepwright serve --against IMPL < {name}.json"));
            format!("No case could be written: {}\n\n{command}", code(&format!("{why:#}")))
        }
    });
    parts.join("\n\n") + "\n"
}

fn equivalence(request: &Request, Pair { right, wrong, files, input, laws }: &Pair) -> Vec<String> {
    let laws: Vec<String> = laws.iter().map(|law| code(law)).collect();
    let mut parts = vec!["## An equivalent program is treated correctly".to_owned(), fenced(&request.language, right)];
    if *wrong == request.source {
        parts.push(format!("These laws lead from it to the program above: {}.", laws.join(", ")));
    } else {
        parts.push(format!("These laws lead from it to the program before shrinking: {}.", laws.join(", ")));
        parts.push(fenced(&request.language, wrong));
        parts.extend(input_of(input.as_ref()));
    }
    let unshown = files.iter().filter(|(name, text)| request.files.get(*name) != Some(text));
    parts.extend(unshown.map(|(name, text)| format!("With {}:\n\n{}", code(name), fenced(&request.language, text))));
    parts
}

fn input_of(input: Option<&Json>) -> Option<String> {
    let input = input.filter(|input| input.as_object().is_some_and(|keys| !keys.is_empty()))?;
    Some(format!("Its input:\n\n{}", fenced("json", &input.to_string())))
}

pub(super) fn answer(request: &Request, reply: &crate::Reply) -> String {
    let shown = match &reply.output {
        Some(output) => show_output(request, output).unwrap_or_else(|| output.to_string()),
        None => {
            format!("{}\n{}", crate::protocol::messages::word(reply.verdict), describe_refusal(request, reply, false))
        }
    };
    if shown.trim().is_empty() { "(no output)".to_owned() } else { abridge(&shown) }
}

fn rules(group: &Group) -> Option<String> {
    let language = languages::named(&group.request.language).ok()?;
    let line = |id: &String| {
        let rule = *crate::ids::resolve(language, id).first()?;
        let source = rule.manual.first().map_or(String::new(), |section| format!(" ({})", code(section)));
        Some(format!("- {}: {}{source}", code(id), rule.sentence()))
    };
    let lines: Vec<String> = group.rules.iter().filter_map(line).collect();
    (!lines.is_empty()).then(|| format!("## The most distinctive rules\n\n{}", lines.join("\n")))
}

/// More backticks in a row than a text has, and at least `least`.
fn ticks(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(|run| run.len() + 1).fold(least, usize::max))
}

pub(super) fn fenced(language: &str, text: &str) -> String {
    let fence = ticks(text, 3);
    format!("{fence}{}\n{}\n{fence}", language.replace(|c: char| !c.is_alphanumeric(), ""), printable(text.trim_end()))
}

pub(super) fn code(text: &str) -> String {
    let (text, ticks) = (printable(&excerpt(text, 500)), ticks(text, 1));
    if text.contains('`') { format!("{ticks} {text} {ticks}") } else { format!("`{text}`") }
}

/// The groups and totals of a campaign, for a terminal.
pub(crate) fn summary(ledger: &Ledger, folder: &Path) -> String {
    let hits = |name: &str| count(ledger.hits.get(name).copied().unwrap_or(0) as usize, "hit");
    let findings: Vec<&String> = ledger.hits.keys().filter(|name| !ledger.groups.contains_key(*name)).collect();
    let mut lines: Vec<String> = findings.iter().map(|id| format!("known  {id} ({})", hits(id))).collect();
    for group in ledger.unexplained() {
        let report = folder.join(group.shelf()).join(&group.name).with_extension("md");
        let label = if group.symptom.kind == Kind::Stepwright { "BUG" } else { "new" };
        lines.push(format!("{label:7}{} ({})\n       {}", headline(group), hits(&group.name), report.display()));
        lines.extend(opinion(group).map(|opinion| format!("       {opinion}")));
    }
    let Tally { programs, ill_typed, variants, agreed, disagreed, passed_over, undecided, unsupported } = ledger.tally;
    let Subject { implementation, version, .. } = &ledger.subject;
    lines.extend(Extent::of(ledger).map(|extent| format!("tested {extent}")));
    lines.push(format!(
        "{} (with {ill_typed} ill-typed and {}) on {implementation} {version}: {agreed} agreed, \
         {disagreed} disagreed, {undecided} undecided, {unsupported} unsupported",
        count(programs as usize, "program"),
        count(variants as usize, "variant"),
    ));
    if passed_over > 0 {
        lines.push(format!("{} of other kinds not looked into", count(passed_over as usize, "disagreement")));
    }
    lines.push(format!(
        "{}, {}",
        count(ledger.unexplained().count(), "new group"),
        count(findings.len(), "known finding")
    ));
    printable(&(lines.join("\n") + "\n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use pulldown_cmark::{Event, Parser};

    #[test]
    fn any_text_stays_text() {
        for text in ["```\n<b>bold</b>\n````\n# title", "`<i>`", "a ``<i>`` b", "<i>\n\n<b>"] {
            let page = format!("{}\n\n{}", fenced("text", text), code(text));
            let is_markup = |event: Event| matches!(event, Event::Html(_) | Event::InlineHtml(_));
            assert!(!Parser::new(&page).any(is_markup), "{page}");
            assert!(Parser::new(&page).any(|event| event == Event::Text(format!("{text}\n").into())), "{page}");
        }
    }
}
