//! What is known of a rule, besides its running code.

use crate::notation::{Case, Formula};

/// Whether a rule judges a program or runs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RuleKind {
    /// A typing or scoping judgement.
    Static,
    /// A step of the machine.
    Dynamic,
}

/// The printed form of a rule, expanded from the same text as its code.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rule {
    /// A dotted name that never changes meaning. Its first part is the rule's chapter.
    pub id: &'static str,
    pub kind: RuleKind,
    /// The sections of the manual that the rule comes from, each as `page#heading`.
    pub manual: &'static [&'static str],
    /// The manual is silent, and the rule follows the released compiler.
    pub observed: bool,
    /// A premise of the rule can reject a program.
    pub can_reject: bool,
    /// The judgement or relation that the rule belongs to.
    pub relation: &'static str,
    /// Earlier ids that also count as fired when this rule does: it was split from those rules, or renamed.
    pub formerly: &'static [&'static str],
    /// The rule in its language's notation. Empty for one that `judgements!` or `reductions!` wrote.
    #[doc(hidden)]
    pub cases: &'static [Case],
    /// Each premise that can reject a program, and each conclusion that does.
    #[doc(hidden)]
    pub checks: &'static [Formula],
    doc: &'static [&'static str],
    subject: &'static str,
    premises: &'static [&'static str],
    conclusion: &'static str,
    /// The file and line of its relation, and the ids of that relation's rules in order.
    place: (&'static str, u32, &'static [&'static str]),
}

impl Rule {
    #[doc(hidden)]
    pub const fn written(
        (id, kind, relation): (&'static str, RuleKind, &'static str),
        (doc, manual, observed): (&'static [&'static str], &'static [&'static str], bool),
        (subject, premises, conclusion): (&'static str, &'static [&'static str], &'static str),
        can_reject: bool,
        place: (&'static str, u32, &'static [&'static str]),
    ) -> Rule {
        let (formerly, cases, checks) = (&[], &[], &[]);
        Rule {
            id,
            kind,
            manual,
            observed,
            can_reject,
            relation,
            formerly,
            cases,
            checks,
            doc,
            subject,
            premises,
            conclusion,
            place,
        }
    }

    #[doc(hidden)]
    pub const fn stated(
        name: (&'static str, RuleKind, &'static str),
        origin: (&'static [&'static str], &'static [&'static str], bool),
        formerly: &'static [&'static str],
        (subject, cases, checks): (&'static str, &'static [Case], &'static [Formula]),
        place: (&'static str, u32, &'static [&'static str]),
    ) -> Rule {
        Rule { formerly, cases, checks, ..Rule::written(name, origin, (subject, &[], ""), !checks.is_empty(), place) }
    }

    /// Its id, and then those that it had before.
    pub fn ids(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.id).chain(self.formerly.iter().copied())
    }

    /// The source file that it is written in.
    #[doc(hidden)]
    pub fn file(&self) -> &'static str {
        self.place.0
    }

    /// A key that sorts rules as they are written. Within a relation, that is the order in which they are tried.
    pub fn source_order(&self) -> impl Ord + use<> {
        let (file, line, ids) = self.place;
        (file, line, ids.iter().position(|id| *id == self.id))
    }

    /// The first part of the id.
    pub fn chapter(&self) -> &'static str {
        self.id.split('.').next().unwrap_or(self.id)
    }

    /// What the rule says, in English.
    pub fn sentence(&self) -> String {
        one_line(&self.doc.join(" "))
    }

    /// The pattern that the rule applies to.
    pub fn subject(&self) -> String {
        one_line(self.subject)
    }

    /// What stands above the line, in the order it is established. Of a rule with several cases, the first.
    pub fn premises(&self) -> Vec<String> {
        match self.cases.first() {
            Some(case) => case.premises.iter().map(Formula::to_string).collect(),
            None => self.premises.iter().map(|premise| one_line(premise)).collect(),
        }
    }

    /// What stands below the line. Of a rule with several cases, the first.
    pub fn conclusion(&self) -> String {
        match self.cases.first() {
            Some(Case { rejects: true, .. }) => "rejected".to_owned(),
            Some(case) => case.conclusion.to_string(),
            None => one_line(self.conclusion),
        }
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Rule) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Rule {}

pub(crate) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Declares `RULES` at the root of a language's crate. Every rule written in the crate joins it at link time, so none
/// can be left out of the rule book.
///
/// The linker tells rule books apart by name alone, so each language gives a name of its own: `rule_book!(FATE_RULES)`.
#[macro_export]
macro_rules! rule_book {
    ($name:ident) => {
        #[$crate::linkme::distributed_slice]
        #[linkme(crate = $crate::linkme)]
        static $name: [$crate::Rule];
        use $name as RULES;
    };
}

/// Adds one rule to the calling crate's `RULES`, and evaluates to it. `RULE_IDS` lists those of its relation.
#[doc(hidden)]
#[macro_export]
#[allow(clippy::crate_in_macro_def, reason = "each language has a rule book of its own")]
macro_rules! register_rule {
    ($($argument:expr),*) => {{
        #[$crate::linkme::distributed_slice(crate::RULES)]
        #[linkme(crate = $crate::linkme)]
        static RULE: $crate::Rule = $crate::Rule::written($($argument),*, (file!(), line!(), RULE_IDS));
        &RULE
    }};
}

#[doc(hidden)]
#[macro_export]
macro_rules! is_observed {
    () => {
        false
    };
    (observed) => {
        true
    };
}
