//! Edition 1.2, as `edition.txt` and the topic `older` tell it from the default one.

use super::names::respelt;
use crate::statics::ty::Type;
use std::sync::LazyLock;

pub(super) const OLDER: &str = "1.2";

/// The lines of the file, each as its first word and the rest.
static LINES: LazyLock<Vec<(&str, &str)>> =
    LazyLock::new(|| include_str!("edition.txt").lines().filter_map(|line| line.split_once(' ')).collect());

fn listed(heading: &str) -> impl Iterator<Item = &'static str> {
    LINES.iter().filter(move |(first, _)| *first == heading).flat_map(|(_, items)| items.split(", "))
}

/// Whether it has nothing of this topic.
pub(super) fn lacks(topic: &str) -> bool {
    listed("topics").any(|name| name == topic)
}

/// Whether this line of the forms, or this literal, has something that it lacks or types otherwise.
pub(super) fn is_newer(text: &str) -> bool {
    static ABSENT: LazyLock<Vec<&str>> = LazyLock::new(|| listed("absent").collect());
    ABSENT.iter().any(|part| text.contains(part))
}

/// Whether a value of this type can surely be written. A container cannot, where nothing tells its type.
pub(super) fn has_literal(ty: &Type) -> bool {
    let is_container = |ty: &Type| matches!(ty, Type::List(_) | Type::Set(_) | Type::Map(..));
    !ty.holds(&|part| match part {
        Type::Or(..) => part.holds(&is_container),
        Type::Lambda(_, result) => result.holds(&is_container),
        _ => false,
    })
}

pub(super) fn in_older_words(draft: &str) -> String {
    static RENAMED: LazyLock<Vec<(&str, &str)>> =
        LazyLock::new(|| listed("renamed").filter_map(|pair| pair.split_once(" was ")).collect());
    respelt(draft, |word| RENAMED.iter().find(|(newer, _)| *newer == word).map(|(_, older)| *older))
}
