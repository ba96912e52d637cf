//! A language's notation, arranged for `explain`, the book and the LaTeX document.

pub(crate) mod formula;
pub(crate) mod grammar;
#[cfg(test)]
mod honesty;
pub(crate) mod legend;
pub(crate) mod search;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use stepwright_kernel::notation::{Case, Declaration, Formula, Part, Piece, Role};
use stepwright_kernel::{Language, Rule, RuleKind};

pub(crate) struct Notation {
    pub language: &'static dyn Language,
    /// By part, then what all its chapters share, then as they are written. The judgements with the most rules lead.
    pub declarations: Vec<&'static Declaration>,
    by_key: HashMap<&'static str, &'static Declaration>,
    /// The sorts that have each metavariable. The statics and the dynamics may each have one.
    sorts: HashMap<String, Vec<&'static Declaration>>,
    /// The chapter of each function that has one.
    homes: HashMap<&'static str, &'static str>,
}

impl Notation {
    pub(crate) fn of(language: &'static dyn Language) -> Notation {
        let mut declarations = Vec::from_iter(language.notation());
        let rules = |it: &Declaration| language.rules().iter().filter(|rule| is_rule_of(rule, it)).count();
        declarations
            .sort_by_cached_key(|it| (it.part, Reverse(rules(it)), !it.place.0.contains("notation"), it.place, it.key));
        let by_key = declarations.iter().map(|it| (it.key, *it)).collect();
        let mut sorts: HashMap<_, Vec<_>> = HashMap::new();
        for sort in declarations.iter().filter(|it| it.role == Role::Sort) {
            sort.templates.iter().for_each(|letter| sorts.entry(letter.to_string()).or_default().push(*sort));
        }
        let mut notation = Notation { language, declarations, by_key, sorts, homes: HashMap::new() };
        notation.homes = notation.find_homes();
        notation
    }

    pub(crate) fn get(&self, key: &str) -> Option<&'static Declaration> {
        self.by_key.get(key).copied()
    }

    pub(crate) fn with_role(&self, test: impl Fn(Role) -> bool) -> impl Iterator<Item = &'static Declaration> {
        self.declarations.iter().copied().filter(move |it| test(it.role))
    }

    /// The sort of a metavariable, as this part reads it.
    pub(crate) fn sort_of(&self, variable: &'static str, part: Part) -> Option<&'static Declaration> {
        let sorts = self.sorts.get(formula::Variable::read(variable).letters)?;
        sorts.iter().copied().find(|sort| [part, Part::Common].contains(&sort.part))
    }

    /// The chapter in which a function is defined. `None` for one that the chapters share.
    pub(crate) fn home(&self, function: &Declaration) -> Option<&'static str> {
        self.homes.get(function.key).copied()
    }

    /// The function whose equations say what a case's construct does.
    pub(crate) fn definition(&self, case: &Case) -> Option<&'static Declaration> {
        self.get(case.definition?)
    }

    /// The definitions that a rule's cases unfold to, each once.
    pub(crate) fn definitions(&self, rule: &Rule) -> Vec<&'static Declaration> {
        distinct(rule.cases.iter().filter_map(|case| self.definition(case)))
    }

    /// The judgements and functions that some cases name or unfold to, in reading order.
    pub(crate) fn named_by<'c>(&self, cases: impl IntoIterator<Item = &'c Case>) -> Vec<&'static Declaration> {
        distinct(cases.into_iter().flat_map(keys).filter_map(|key| self.get(key)))
    }

    /// The keys of all that some rules name, directly or through equations.
    pub(crate) fn reached_from<'r>(&self, rules: impl IntoIterator<Item = &'r Rule>) -> BTreeSet<&'static str> {
        self.reached_by(rules.into_iter().flat_map(|rule| rule.cases))
    }

    fn reached_by<'c>(&self, cases: impl Iterator<Item = &'c Case>) -> BTreeSet<&'static str> {
        let mut waiting = Vec::from_iter(cases.flat_map(keys));
        let mut reached = BTreeSet::new();
        while let Some(key) = waiting.pop() {
            if reached.insert(key) {
                waiting.extend(self.get(key).iter().flat_map(|it| it.equations).flat_map(keys));
            }
        }
        reached
    }

    /// The rules of a judgement or a relation, or those that name a function, as they are written.
    pub(crate) fn rules_of(&self, declaration: &Declaration) -> Vec<&'static Rule> {
        let belongs = |rule: &&Rule| match declaration.role {
            Role::Judgement | Role::Relation => is_rule_of(rule, declaration),
            _ => rule.cases.iter().flat_map(keys).any(|key| key == declaration.key),
        };
        let mut rules = Vec::from_iter(self.language.rules().iter().filter(belongs));
        rules.sort_by_cached_key(|rule| rule.source_order());
        rules
    }

    /// A function goes with the rules of its own file, and with those that use it if it can. One in a file without
    /// rules goes to the only chapter that uses it. The vocabulary stays together.
    fn find_homes(&self) -> HashMap<&'static str, &'static str> {
        let rules = Vec::from_iter(self.language.rules().iter().map(|rule| (rule, self.reached_from([rule]))));
        let home = |function: &'static Declaration| {
            let mut votes: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
            let mut users = BTreeSet::new();
            for (rule, reached) in &rules {
                let uses = reached.contains(function.key);
                users.extend(uses.then(|| rule.chapter()));
                if rule.file() == function.place.0 {
                    let (using, beside) = votes.entry(rule.chapter()).or_default();
                    (*using, *beside) = (*using + usize::from(uses), *beside + 1);
                }
            }
            let beside = votes.into_iter().max_by_key(|(_, votes)| *votes).map(|(chapter, _)| chapter);
            Some((function.key, beside.or(users.first().copied().filter(|_| users.len() == 1))?))
        };
        self.with_role(|role| matches!(role, Role::Function | Role::Primitive)).filter_map(home).collect()
    }
}

pub(crate) fn is_function(role: Role) -> bool {
    matches!(role, Role::Function | Role::Primitive | Role::Vocabulary)
}

pub(crate) fn is_judgement(role: Role) -> bool {
    matches!(role, Role::Judgement | Role::Relation)
}

pub(crate) fn role_name(role: Role) -> &'static str {
    match role {
        Role::Context => "context",
        Role::Sort => "sort",
        Role::Form => "form",
        Role::Judgement => "judgement",
        Role::Relation => "relation",
        Role::Function => "function",
        Role::Primitive => "primitive",
        Role::Vocabulary => "vocabulary",
    }
}

/// The part whose metavariables a rule uses.
pub(crate) fn part(rule: &Rule) -> Part {
    match rule.kind {
        RuleKind::Static => Part::Statics,
        RuleKind::Dynamic => Part::Dynamics,
    }
}

/// A case's formulas, in reading order.
pub(crate) fn formulas(case: &Case) -> impl Iterator<Item = Formula> {
    case.premises.iter().chain([&case.conclusion]).chain(case.effects).copied()
}

/// The keys that a case names, then that of its definition.
pub(crate) fn keys(case: &Case) -> impl Iterator<Item = &'static str> {
    let key = |piece| if let Piece::Name { key, .. } = piece { Some(key) } else { None };
    formulas(case).flat_map(Formula::pieces).filter_map(key).chain(case.definition)
}

/// Whether a premise of the rule rejects the program if it does not hold, or has one inside it that does.
pub(crate) fn is_check(rule: &Rule, premise: Formula) -> bool {
    let is_block = premise.0.starts_with("for each ") || premise.0.starts_with("if ");
    rule.checks.iter().any(|check| check.0 == premise.0 || (is_block && premise.0.contains(check.0)))
}

fn is_rule_of(rule: &Rule, judgement: &Declaration) -> bool {
    is_judgement(judgement.role) && rule.relation == judgement.name && part(rule) == judgement.part
}

fn distinct(declarations: impl Iterator<Item = &'static Declaration>) -> Vec<&'static Declaration> {
    let mut seen = BTreeSet::new();
    declarations.filter(|it| seen.insert(it.key)).collect()
}
