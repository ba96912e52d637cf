//! The rules as one document for `pdflatex`, with the grammar, judgements and functions that they use.

mod characters;
mod inference;

use crate::notation::grammar::{self, PARTS, Production};
use crate::notation::{self, Notation, is_judgement, legend, role_name};
use inference::{anchor, code, prose, template};
use std::collections::BTreeSet;
use stepwright_kernel::notation::{Declaration, Formula, Piece, Role};
use stepwright_kernel::{Language, Rule, RuleKind};

/// The rules come language by language.
pub(crate) fn document(rules: &[(&'static dyn Language, &'static Rule)]) -> String {
    let volumes = rules.chunk_by(|(one, _), (other, _)| one.name() == other.name());
    let volumes =
        Vec::from_iter(volumes.map(|rules| Volume::new(rules[0].0, rules.iter().map(|(_, rule)| *rule).collect())));
    let names = Vec::from_iter(volumes.iter().map(Volume::name));
    let title = match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    };
    let mut text = format!(
        "{}\n\\title{{The rules of {title}}}\n\\author{{Stepwright {}}}\n\\date{{}}\n\n\
         \\begin{{document}}\n\\maketitle\n\\tableofcontents\n{}",
        include_str!("preamble.tex"),
        env!("CARGO_PKG_VERSION"),
        how_to_read()
    );
    text.extend(volumes.iter().map(Volume::write));
    text + "\n\\end{document}\n"
}

fn how_to_read() -> String {
    let mut text = heading("section", "How to read a rule") + &prose(legend::INTRODUCTION) + "\n";
    for (title, entries) in legend::SECTIONS {
        text += &heading("subsubsection", title);
        for (example, meaning) in *entries {
            let example: String = legend::pieces(example).into_iter().map(inference::unlinked).collect();
            text += &format!("\\beside{{{example}}}{{{}}}\n", prose(meaning));
        }
    }
    text
}

fn heading(level: &str, title: &str) -> String {
    format!("\n\\{level}{{{}}}\n", prose(title).replace("-{}", "-"))
}

/// A heading over some entries, or nothing if there are none.
fn section(level: &str, title: &str, entries: impl IntoIterator<Item = String>) -> String {
    match entries.into_iter().collect::<String>() {
        none if none.is_empty() => none,
        entries => heading(level, title) + &entries,
    }
}

/// Some rules of one language.
struct Volume {
    notation: Notation,
    /// By chapter, and then as they are tried.
    rules: Vec<&'static Rule>,
    /// The keys of the declarations that they need.
    needed: BTreeSet<&'static str>,
}

impl Volume {
    fn new(language: &'static dyn Language, mut rules: Vec<&'static Rule>) -> Volume {
        rules.sort_by_key(|rule| (rule.chapter(), rule.kind, rule.source_order()));
        let notation = Notation::of(language);
        let needed = match rules.len() == language.rules().len() {
            true => notation.declarations.iter().map(|it| it.key).collect(),
            false => needs(&notation, &rules),
        };
        Volume { notation, rules, needed }
    }

    fn name(&self) -> String {
        let mut letters = self.notation.language.name().chars();
        letters.next().iter().flat_map(|first| first.to_uppercase()).chain(letters).collect()
    }

    fn write(&self) -> String {
        let of_role = |test: fn(Role) -> bool| self.notation.with_role(test).filter(|it| self.needed.contains(it.key));
        let chapters = BTreeSet::from_iter(self.rules.iter().map(|rule| rule.chapter()));
        // The function of a chapter that is left out goes with those that are shared.
        let functions = |chapter: Option<&'static str>| {
            let is_here = |it: &&Declaration| self.notation.home(it).filter(|home| chapters.contains(home)) == chapter;
            let all = of_role(|role| matches!(role, Role::Function | Role::Primitive));
            Vec::from_iter(all.filter(is_here).map(|it| self.declaration(it)))
        };
        let grammar = PARTS.map(|(part, title)| {
            let sorts = grammar::productions(&self.notation, part).into_iter();
            section("subsubsection", title, sorts.filter(|it| self.needed.contains(it.sort.key)).map(production))
        });
        let contexts = of_role(|role| role == Role::Context).chain(of_role(|role| role == Role::Vocabulary));

        let mut text = format!("\n\\clearpage{}", heading("section", &self.name()));
        text += &section("subsection", "Grammar", grammar);
        text +=
            &section("subsection", "Judgements and relations", of_role(is_judgement).map(|it| self.declaration(it)));
        text += &section("subsection", "Context and configuration", contexts.map(|it| self.declaration(it)));
        text += &section("subsection", "Shared functions", functions(None));
        for chapter in &chapters {
            text += &heading("subsection", chapter);
            for (kind, title) in [(RuleKind::Static, "Typing"), (RuleKind::Dynamic, "Reduction")] {
                let rules = self.rules.iter().filter(|rule| rule.chapter() == *chapter && rule.kind == kind);
                text += &section("subsubsection", title, rules.map(|rule| self.rule(rule)));
            }
            text += &section("subsubsection", "Functions", functions(Some(chapter)));
        }
        text
    }

    fn rule(&self, rule: &Rule) -> String {
        let (manual, observed) = (prose(&rule.manual.join(", ")), if rule.observed { "; observed" } else { "" });
        let (id, sentence, figure) = (code(rule.id), prose(&rule.sentence()), inference::rule(&self.notation, rule));
        format!(
            "\n% {}\n\\entry{{{id}\\joint\\quad\\remark{{{manual}{observed}}}}}{{{sentence}}}\n{figure}",
            rule.id.escape_default()
        )
    }

    fn declaration(&self, it: &Declaration) -> String {
        let templates = Vec::from_iter(it.templates.iter().copied().map(template)).join(r"\joint\remark{or}\quad ");
        let head = format!(r"\anchor{{{}}}{templates}", anchor(&self.notation, it.key));
        let sentence = prose(it.sentence);
        match it.role {
            Role::Function => format!(
                "\\entry{{{head}}}{{{sentence}}}\\nopagebreak\n{}\\medskip\n",
                inference::equations(&self.notation, it)
            ),
            Role::Primitive | Role::Vocabulary => {
                format!("\\beside{{{head}}}{{{sentence} \\remark{{{}}}}}\n", role_name(it.role))
            }
            _ => format!("\\beside{{{head}}}{{{sentence}}}\n"),
        }
    }
}

fn production(Production { sort, rows }: Production) -> String {
    let letters = Vec::from_iter(sort.templates.iter().copied().map(template)).join(", ");
    let name = prose(&sort.name.replace('_', " "));
    let mut text = format!("\\entry{{\\textbf{{{name}}}\\quad {letters}}}{{{}}}\n", prose(sort.sentence));
    let mut signs = std::iter::once("::=").chain(std::iter::repeat("|"));
    for row in rows {
        let forms = row
            .templates
            .iter()
            .zip(&mut signs)
            .map(|((form, _), sign)| format!(r"\alternative{{{sign}}}{}", template(*form)));
        let forms = Vec::from_iter(forms).join(r"\joint");
        text += &match row.sentence {
            "" => format!("\\forms{{{forms}}}\n"),
            sentence => format!("\\beside{{{forms}}}{{{}}}\n", prose(sentence)),
        };
    }
    text
}

/// The contexts, all that some rules name, and the sorts of the metavariables in any of that or in those sorts' forms.
fn needs(notation: &Notation, rules: &[&'static Rule]) -> BTreeSet<&'static str> {
    let mut needed = notation.reached_from(rules.iter().copied());
    needed.extend(notation.with_role(|role| role == Role::Context).map(|it| it.key));
    let mut waiting: Vec<(Formula, _)> = Vec::new();
    for rule in rules {
        waiting.extend(rule.cases.iter().flat_map(notation::formulas).map(|formula| (formula, notation::part(rule))));
    }
    for it in needed.iter().filter_map(|key| notation.get(key)) {
        let formulas = it.templates.iter().copied().chain(it.equations.iter().flat_map(notation::formulas));
        waiting.extend(formulas.map(|formula| (formula, it.part)));
    }
    while let Some((formula, part)) = waiting.pop() {
        for piece in formula.pieces() {
            if let Piece::Variable(variable) = piece
                && let Some(sort) = notation.sort_of(variable, part)
                && needed.insert(sort.key)
            {
                waiting.extend(grammar::rows(notation, sort).into_iter().flat_map(|row| row.templates));
            }
        }
    }
    needed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages;

    #[test]
    fn every_character_of_every_language_has_a_spelling() {
        let rules = languages::books().flat_map(|language| language.rules().iter().map(move |rule| (language, rule)));
        let text = document(&Vec::from_iter(rules));
        let codes = text.split(characters::UNKNOWN).skip(1).filter_map(|rest| rest.split('}').next());
        let unknown = BTreeSet::from_iter(codes.filter_map(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?)));
        assert!(unknown.is_empty(), "add {unknown:?} to a table in latex/characters.rs");
        assert!(text.is_ascii());
    }
}
