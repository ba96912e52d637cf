//! The notation of the files in `forms/`.
//!
//! `[topic needed…] weight` starts a topic. Each line after it is a form:
//!
//! ```text
//! weight sort type… | premise; premise… | text  # rule…
//! ```
//!
//! The sort is `do` for an instruction, nothing for an expression, or any other word by which holes ask for it. The
//! text is Archetype with holes between back quotes, each a sort with its types or one of the words of `holes`. `$x` is
//! what a premise chose, or else a new name. Premises are the words of `premises`; if one cannot be met, another form
//! is tried. Types are `patterns`, with no spaces in them.
//!
//! After `where` come declarations that the text needs, and after `where imported` those of the imported file. `$X`,
//! with a capital, is a new name for one of them.
//!
//! The rules are those that the form can fire, its own first, by which an `Order` steers. A weight of `?` marks what the compiler is
//! known to miscompile, and `!` what it refuses or crashes on. Such a form carries the rule of its finding. To avoid
//! that rule is to avoid such forms alone, so that the rest of what the rule covers is still tested.

use super::edition;
use super::patterns::{Assignment, Pattern};
use crate::statics::ty::Type;
use std::collections::BTreeSet;
use std::sync::LazyLock;
use stepwright_kernel::Dice;

const FILES: [&str; 12] = [
    include_str!("forms/core.txt"),
    include_str!("forms/scalars.txt"),
    include_str!("forms/data.txt"),
    include_str!("forms/code.txt"),
    include_str!("forms/assets.txt"),
    include_str!("forms/chain.txt"),
    include_str!("forms/files.txt"),
    include_str!("forms/hazards.txt"),
    include_str!("forms/borders.txt"),
    include_str!("forms/older.txt"),
    include_str!("forms/aims.txt"),
    include_str!("forms/faults.txt"),
];

pub(super) static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| {
    let mut topics: Vec<Topic> = Vec::new();
    for line in FILES.iter().flat_map(|file| file.lines()).filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let is_older = topics.last().is_some_and(|topic| topic.name == "older");
        let is_newer = !is_older && edition::is_newer(line.get(1..).unwrap_or(line));
        let (line, rules) = line.split_once('#').unwrap_or((line, ""));
        let (line, rules) = (line.trim_end(), rules.split_whitespace().collect());
        let read = match line.strip_prefix('[') {
            Some(heading) => Topic::read(heading, rules).map(|topic| topics.push(topic)),
            None => {
                topics.last_mut().zip(Form::read(line, rules, is_newer)).map(|(topic, form)| topic.forms.push(form))
            }
        };
        assert!(read.is_some(), "a built-in form is malformed: {line}");
    }
    topics
});

/// The rules whose known bugs have forms of their own.
static PINPOINTED: LazyLock<BTreeSet<&str>> = LazyLock::new(|| {
    let risky = TOPICS.iter().flat_map(|topic| &topic.forms).filter(|form| form.risk > Risk::None);
    risky.flat_map(|form| &form.rules).chain(&DARED).copied().collect()
});

/// The rules whose known bugs lie in no one form, but in what `Generator::dares` to write.
const DARED: [&str; 9] = [
    "asset.add-update",
    "asset.changes",
    "declaration.enum",
    "function.effects",
    "asset.initial.literals",
    "asset.sort",
    "function.arguments",
    "import.function",
    "set.make",
];

/// What may stand before a parenthesis or a type in an initial value.
const EARLY: &str = "abs ceil concat floor int_to_date length max min slice some none left right lambda \
    lambda_michelson make_list make_set make_map emptylist";

/// Nor can it have one of these.
const LATE: [&str; 10] = ["if ", " ? ", "match ", "let ", "<=>", "<<|", "|>>", " xor ", "not `int", "`bytes` "];

fn is_late(text: &str) -> bool {
    let is_sign = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    let words = text.split('`').step_by(2).flat_map(|text| text.split_inclusive(is_sign));
    let mut called = words.filter_map(|word| word.strip_suffix(['(', '<']));
    called.any(|word| word.len() > 1 && !EARLY.split(' ').any(|early| early == word))
        || LATE.iter().any(|part| text.contains(part))
}

/// Whether all that can fire this rule is to be left out.
pub(super) fn is_shunned(dice: &Dice, rule: &str) -> bool {
    dice.avoids(rule) && !PINPOINTED.contains(rule)
}

pub(super) struct Topic {
    pub name: &'static str,
    pub needs: Vec<&'static str>,
    pub weight: usize,
    /// Those that its declarations fire.
    pub rules: Vec<&'static str>,
    pub forms: Vec<Form>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Risk {
    None,
    Miscompiled,
    Refused,
}

pub(super) struct Form {
    weight: usize,
    pub risk: Risk,
    /// Edition 1.2 cannot have it.
    pub is_newer: bool,
    /// It has what the compiler cannot work out in an initial value.
    pub is_late: bool,
    pub head: Phrase,
    pub premises: Vec<Phrase>,
    pub pieces: Vec<Piece>,
    pub rules: Vec<&'static str>,
}

/// A word and its arguments: the head of a form, a premise or a hole.
pub(super) struct Phrase {
    pub word: &'static str,
    pub arguments: Vec<Pattern>,
}

pub(super) enum Piece {
    Text(&'static str),
    Name(&'static str),
    Hole(Phrase),
    Where { imported: bool },
}

/// The sort of a phrase that is a type alone.
pub(super) const EXPRESSION: &str = "expression";

impl Topic {
    fn read(heading: &'static str, rules: Vec<&'static str>) -> Option<Topic> {
        let (names, weight) = heading.split_once("] ")?;
        let mut names = names.split(' ');
        Some(Topic { name: names.next()?, needs: names.collect(), weight: weight.parse().ok()?, rules, forms: vec![] })
    }
}

impl Form {
    fn read(line: &'static str, rules: Vec<&'static str>, is_newer: bool) -> Option<Form> {
        let (weight, line) = line.split_once(' ')?;
        let (head, line) = line.split_once('|')?;
        let (premises, text) = line.split_once('|')?;
        let (weight, risk) = match weight {
            "?" => (24, Risk::Miscompiled),
            "!" => (8, Risk::Refused),
            number => (number.parse().ok()?, Risk::None),
        };
        let premises = premises.split(';').filter(|premise| !premise.trim().is_empty()).map(Phrase::read);
        let (text, declarations) = text.split_once(" where ").map_or((text, None), |(text, rest)| (text, Some(rest)));
        let mut pieces = Piece::read(text)?;
        if let Some(declarations) = declarations {
            let imported = declarations.strip_prefix("imported ");
            pieces.push(Piece::Where { imported: imported.is_some() });
            pieces.extend(Piece::read(imported.unwrap_or(declarations))?);
        }
        Some(Form {
            weight,
            risk,
            is_newer,
            is_late: is_late(text),
            head: Phrase::read(head)?,
            premises: premises.collect::<Option<_>>()?,
            pieces,
            rules,
        })
    }

    pub fn may_match(&self, types: &[Type]) -> bool {
        self.head.arguments.iter().zip(types).all(|(pattern, ty)| pattern.may_match(ty))
    }

    /// What its variables stand for if it is to have these types.
    pub fn matched(&self, types: &[Type]) -> Option<Assignment> {
        let mut assignment = Assignment::new();
        let mut pairs = self.head.arguments.iter().zip(types);
        pairs.all(|(pattern, ty)| pattern.unify(ty, &mut assignment)).then_some(assignment)
    }

    /// Whether it has a compound assignment.
    pub fn is_compound(&self) -> bool {
        let has_one = |text: &str| ["+=", "-=", "*=", "/=", "&=", "|="].iter().any(|it| text.contains(it));
        self.pieces.iter().any(|piece| matches!(piece, Piece::Text(text) if has_one(text)))
    }

    /// `None` if it is avoided, or riskier than the contract is to be.
    pub fn weight(&self, dice: &Dice, risk: Risk) -> Option<usize> {
        let avoided = |rule: &&str| if self.risk > Risk::None { dice.avoids(rule) } else { is_shunned(dice, rule) };
        let allowed = self.risk <= risk && !self.rules.iter().any(avoided);
        allowed.then(|| self.weight * if self.rules.iter().any(|rule| dice.wants(rule)) { 8 } else { 1 })
    }
}

impl Piece {
    fn read(text: &'static str) -> Option<Vec<Piece>> {
        let mut pieces = Vec::new();
        for (index, part) in text.trim().split('`').enumerate() {
            if index % 2 == 1 {
                pieces.push(Piece::Hole(Phrase::read(part)?));
                continue;
            }
            let mut texts = part.split('$');
            pieces.extend(texts.next().map(Piece::Text));
            for (name, text) in texts.filter_map(|text| text.split_at_checked(1)) {
                pieces.extend([Piece::Name(name), Piece::Text(text)]);
            }
        }
        Some(pieces)
    }
}

impl Phrase {
    fn read(text: &'static str) -> Option<Phrase> {
        let mut words = text.split_whitespace().peekable();
        let word = words.next_if(|first| !Pattern::read(first).is_some_and(|pattern| pattern.is_type()));
        Some(Phrase { word: word.unwrap_or(EXPRESSION), arguments: words.map(Pattern::read).collect::<Option<_>>()? })
    }
}
