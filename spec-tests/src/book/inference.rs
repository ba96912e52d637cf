//! Typesets formulas, rules and equations as HTML. All text is escaped.

use super::links;
use super::site::prose;
use crate::notation::formula::{self, Variable, around_arrow, around_sign};
use crate::notation::{self, Notation, role_name};
use crate::report::inference;
use minijinja::HtmlEscape;
use stepwright_kernel::Rule;
use stepwright_kernel::notation::{Case, Declaration, Formula, Part, Piece};

/// Sets formulas for one page.
#[derive(Clone, Copy)]
pub(super) struct Setter<'a> {
    pub notation: &'a Notation,
    /// The way from the page to the top of the site.
    pub root: &'a str,
}

impl Setter<'_> {
    /// A rule's cases, and the definitions that they unfold to.
    pub(super) fn rule(self, rule: &Rule) -> String {
        if rule.cases.is_empty() {
            return format!("<pre>{}</pre>", HtmlEscape(&inference::rule(rule)));
        }
        let cases: String = rule.cases.iter().map(|case| self.case(rule, case)).collect();
        let unfolding = |definition: &Declaration| {
            let (root, href) = (self.root, links::declaration(self.notation, definition));
            let (sentence, equations) = (prose(definition.sentence), self.equations(definition));
            format!("<div class=unfolds><p><a href=\"{root}{href}\">Unfolds</a>: {sentence}</p>{equations}</div>")
        };
        let definitions: String = self.notation.definitions(rule).into_iter().map(unfolding).collect();
        let layout = if rule.cases.iter().all(|case| case.premises.is_empty()) { "axioms" } else { "inferences" };
        format!("<div class=\"math {layout}\">{cases}</div>{definitions}")
    }

    fn case(self, rule: &Rule, case: &Case) -> String {
        let part = notation::part(rule);
        let premise = |premise: &Formula| {
            let check =
                if notation::is_check(rule, *premise) { " <small class=check>else&nbsp;✗</small>" } else { "" };
            format!("<div>{}{check}</div>", self.formula(*premise, part))
        };
        let above = match case.premises.iter().map(premise).collect::<String>() {
            none if none.is_empty() => none,
            premises => format!("<div class=premises role=group aria-label=premises>{premises}</div>"),
        };
        let mut below = self.halves(around_arrow(case.conclusion), part) + &self.clause("with", case.effects, part);
        if case.rejects {
            below += " <span><b class=\"tag rejected\">✗ rejected</b></span>";
        }
        format!(
            "<div class=inference>{above}<div class=conclusion role=group aria-label=conclusion>{below}</div></div>"
        )
    }

    pub(super) fn equations(self, function: &Declaration) -> String {
        let part = function.part;
        let equation = |case: &Case| {
            let (conditions, effects) =
                (self.clause("if", case.premises, part), self.clause("with", case.effects, part));
            format!("<li>{}{conditions}{effects}</li>", self.halves(around_sign(case.conclusion), part))
        };
        match function.equations.iter().map(equation).collect::<String>() {
            none if none.is_empty() => none,
            equations => format!("<ol class=\"math equations\">{equations}</ol>"),
        }
    }

    /// The ways to write a judgement or a function, which do not link to it.
    pub(super) fn templates(self, declaration: &Declaration) -> String {
        let face = if formula::is_construct(declaration) { Piece::Syntax } else { Piece::Plain };
        let unlinked = |piece| if let Piece::Name { text, .. } = piece { face(text) } else { piece };
        let set = |template: &Formula| self.pieces(&Vec::from_iter(template.pieces().map(unlinked)), declaration.part);
        Vec::from_iter(declaration.templates.iter().map(set)).join(" <small class=or>or</small> ")
    }

    pub(super) fn formula(self, formula: Formula, part: Part) -> String {
        self.pieces(&formula::pieces(formula), part)
    }

    fn halves(self, halves: [Vec<Piece>; 2], part: Part) -> String {
        let halves = halves.iter().filter(|half| !half.is_empty());
        Vec::from_iter(halves.map(|half| format!("<span>{}</span>", self.pieces(half, part)))).join(" ")
    }

    fn clause(self, word: &str, formulas: &[Formula], part: Part) -> String {
        let set = |(index, formula): (usize, &Formula)| {
            let opening = if index == 0 { format!("<b class=word>{word}</b> ") } else { String::new() };
            let comma = if index + 1 < formulas.len() { "," } else { "" };
            format!(" <span>{opening}{}{comma}</span>", self.formula(*formula, part))
        };
        formulas.iter().enumerate().map(set).collect()
    }

    fn pieces(self, pieces: &[Piece], part: Part) -> String {
        let mut linked = Vec::new();
        let set = |piece: &Piece| match *piece {
            Piece::Variable(text) => variable(text, self.notation.sort_of(text, part).map(|sort| sort.name)),
            Piece::Name { text, key } if let Some(it) = self.notation.get(key) => {
                // A name in several pieces is one stop for the keyboard.
                let stop = if linked.contains(&key) { " tabindex=-1" } else { "" };
                linked.push(key);
                let title =
                    HtmlEscape(&format!("{}: {}", role_name(it.role), it.sentence.replace('`', ""))).to_string();
                let (root, href) = (self.root, links::declaration(self.notation, it));
                // An underline would turn one sign into another.
                let class = if text.contains(char::is_alphabetic) { "" } else { " class=bare" };
                format!("<a href=\"{root}{href}\" title=\"{title}\"{class}{stop}>{}</a>", name(text, it))
            }
            piece => unlinked(piece),
        };
        pieces.iter().map(set).collect()
    }
}

/// A piece that belongs to no language.
pub(super) fn unlinked(piece: Piece) -> String {
    match piece {
        Piece::Variable(text) => variable(text, None),
        Piece::Syntax(text) => format!("<code>{}</code>", HtmlEscape(text)),
        piece => signs(piece.text()),
    }
}

fn name(text: &'static str, of: &Declaration) -> String {
    unlinked(if formula::is_construct(of) { Piece::Syntax(text) } else { Piece::Plain(text) })
}

/// Text fonts have few of the signs of mathematics, and those that they have do not match the rest.
fn signs(text: &str) -> String {
    let set = |c: char| match HtmlEscape(c.encode_utf8(&mut [0; 4])).to_string() {
        sign if ('\u{2190}'..='\u{2BFF}').contains(&c) || "()[]{}<>|".contains(c) => {
            format!("<span class=sign>{sign}</span>")
        }
        other => other,
    };
    text.chars().map(set).collect()
}

fn variable(text: &'static str, sort: Option<&str>) -> String {
    let Variable { letters, subscript, primes, mark } = Variable::read(text);
    let tagged = |tag: &str, text: &str| if text.is_empty() { String::new() } else { format!("<{tag}>{text}</{tag}>") };
    let title = sort.map_or(String::new(), |sort| format!(" title=\"{}\"", HtmlEscape(&sort.replace('_', " "))));
    let (subscript, primes, mark) = (tagged("sub", &subscript), "′".repeat(primes), tagged("sup", mark));
    format!("<var{title}>{}{subscript}{primes}{mark}</var>", HtmlEscape(letters))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_piece_has_its_markup_and_is_escaped() {
        assert_eq!(unlinked(Piece::Variable("τ₁′*")), "<var>τ<sub>1</sub>′<sup>*</sup></var>");
        assert_eq!(unlinked(Piece::Syntax("list<")), "<code>list&lt;</code>");
        assert_eq!(unlinked(Piece::Plain(" & ∧")), " &amp; <span class=sign>∧</span>");
    }
}
