//! A law, and the notation that it is written in.

use super::Term;
use crate::rule::one_line;
use std::collections::BTreeMap;

/// Two pieces of program that can stand for each other. The text that is printed is the text that is matched.
#[derive(Debug)]
pub struct Law {
    /// A dotted name that never changes meaning.
    pub id: &'static str,
    /// The section of the manual that claims the law, or that defines what it is about, as `page#heading`.
    pub manual: &'static str,
    /// In the language's own syntax, where a single letter, `body`, `yes` and `no` stand for any part.
    pub left: &'static str,
    pub right: &'static str,
    #[doc(hidden)]
    pub doc: &'static [&'static str],
    #[doc(hidden)]
    pub conditions: &'static [Condition],
    /// The locals that only one side declares.
    #[doc(hidden)]
    pub fresh: &'static [&'static str],
    /// How to make each other part that only one side has.
    #[doc(hidden)]
    pub supplies: &'static [Supply],
}

/// What each variable of a law stands for.
#[doc(hidden)]
pub type Instance = BTreeMap<String, Term>;
#[doc(hidden)]
pub type Condition = (&'static str, fn(&Instance) -> Option<bool>);
#[doc(hidden)]
pub type Supply = (&'static str, fn(&Instance) -> Option<Term>);

impl Law {
    /// What the law says, in English.
    pub fn sentence(&self) -> String {
        one_line(&self.doc.join(" "))
    }

    /// The side conditions, all of which must hold.
    pub fn conditions(&self) -> Vec<String> {
        self.conditions.iter().map(|(text, _)| one_line(text)).collect()
    }

    /// The positions of the side conditions that do not hold.
    pub(super) fn unmet(&self, instance: &Instance) -> impl Iterator<Item = usize> {
        (0..self.conditions.len()).filter(|index| self.conditions[*index].1(instance) != Some(true))
    }
}

/// Writes a table of [`Law`]s.
///
/// A law is its sentence, its manual section, its id and its two sides. Then may come `fresh(u)` for a local that one
/// side declares, `with d = make(v)` for another part that only one side has, and `if` with the side conditions. Each
/// of these is a function of the [`Term`]s that the variables stand for.
#[macro_export]
macro_rules! laws {
    ($(
        $(#[doc = $doc:literal])+
        #[manual($section:literal)]
        $id:literal: $left:literal <=> $right:literal
        $(, fresh($($fresh:ident),+))?
        $(, with $part:ident = $make:ident($($from:ident),*))*
        $(, if $($test:ident($($of:ident),+))&&+)?;
    )+) => {
        &[$($crate::Law {
            id: $id,
            manual: $section,
            left: $left,
            right: $right,
            doc: &[$($doc),+],
            conditions: &[$($((
                concat!(stringify!($test), "(", stringify!($($of),+), ")"),
                |instance| Some($test($(instance.get(stringify!($of))?),+)),
            )),+)?],
            fresh: &[$($(stringify!($fresh)),+)?],
            supplies: &[$((stringify!($part), |_instance| $make($(_instance.get(stringify!($from))?),*))),*],
        }),+]
    };
}
