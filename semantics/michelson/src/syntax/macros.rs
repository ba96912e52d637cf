//! The names of macros. What each stands for is in `statics/macros.rs`.

use super::Prim;
use std::fmt;
use std::rc::Rc;

/// No longer word is the name of a macro.
const LONGEST: usize = 255;

#[derive(Clone, PartialEq)]
pub(crate) enum Macro {
    Compare(Prim),
    If(Prim),
    IfCompare(Prim),
    AssertTest(Prim),
    AssertCompare(Prim),
    Fail,
    Assert,
    AssertNone,
    AssertSome,
    AssertLeft,
    AssertRight,
    IfSome,
    IfRight,
    /// `CAR n`
    Member,
    /// `CDR n`
    Rest,
    Access(Vec<Side>),
    Set(Vec<Side>),
    Map(Vec<Side>),
    Pair(Shape),
    Unpair(Shape),
    Dup(usize),
    Dip(usize),
}

/// `A` or `D`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    First,
    Second,
}

/// The letters of `PAPAIR` and its like.
#[derive(Clone, PartialEq)]
pub(crate) enum Shape {
    Left,
    Right,
    Pair(Rc<Shape>, Rc<Shape>),
}

const FIXED: [(&str, Macro); 8] = [
    ("FAIL", Macro::Fail),
    ("ASSERT", Macro::Assert),
    ("ASSERT_NONE", Macro::AssertNone),
    ("ASSERT_SOME", Macro::AssertSome),
    ("ASSERT_LEFT", Macro::AssertLeft),
    ("ASSERT_RIGHT", Macro::AssertRight),
    ("IF_SOME", Macro::IfSome),
    ("IF_RIGHT", Macro::IfRight),
];

impl Macro {
    pub(super) fn named(name: &str) -> Option<Macro> {
        let between = |start: &str, end: &str| name.strip_prefix(start)?.strip_suffix(end).filter(|it| !it.is_empty());
        let test = |start| {
            let tests = [Prim::EQ, Prim::NEQ, Prim::LT, Prim::GT, Prim::LE, Prim::GE];
            Prim::named(between(start, "")?).filter(|test| tests.contains(test))
        };
        let path = |start| between(start, "R")?.bytes().map(Side::of).collect::<Option<Vec<_>>>();
        let shape = |start| {
            let mut letters = between(start, "R")?.bytes();
            Shape::read(&mut letters, None).filter(|_| letters.len() == 0)
        };
        let repeated = |letter| between("D", "P").filter(|it| it.bytes().all(|it| it == letter)).map(str::len);
        if name.len() > LONGEST {
            return None;
        }
        (FIXED.into_iter().find(|(fixed, _)| *fixed == name).map(|(_, found)| found))
            .or_else(|| test("CMP").map(Macro::Compare))
            .or_else(|| test("IF").map(Macro::If))
            .or_else(|| test("IFCMP").map(Macro::IfCompare))
            .or_else(|| test("ASSERT_").map(Macro::AssertTest))
            .or_else(|| test("ASSERT_CMP").map(Macro::AssertCompare))
            .or_else(|| path("C").map(Macro::Access))
            .or_else(|| path("SET_C").map(Macro::Set))
            .or_else(|| path("MAP_C").map(Macro::Map))
            .or_else(|| shape("").map(Macro::Pair))
            .or_else(|| shape("UN").map(Macro::Unpair))
            .or_else(|| repeated(b'U').map(Macro::Dup))
            .or_else(|| repeated(b'I').map(Macro::Dip))
    }
}

impl Side {
    fn of(letter: u8) -> Option<Side> {
        match letter {
            b'A' => Some(Side::First),
            b'D' => Some(Side::Second),
            _ => None,
        }
    }
}

impl Shape {
    /// A pair, or the leaf that belongs on this side of one.
    fn read(letters: &mut std::str::Bytes, side: Option<Side>) -> Option<Shape> {
        match (letters.next()?, side) {
            (b'A', Some(Side::First)) => Some(Shape::Left),
            (b'I', Some(Side::Second)) => Some(Shape::Right),
            (b'P', _) => {
                let first = Shape::read(letters, Some(Side::First))?;
                Some(Shape::Pair(first.into(), Shape::read(letters, Some(Side::Second))?.into()))
            }
            _ => None,
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Shape::Left => f.write_str("A"),
            Shape::Right => f.write_str("I"),
            Shape::Pair(first, second) => write!(f, "P{first}{second}"),
        }
    }
}

impl fmt::Display for Macro {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let letters =
            |path: &[Side]| String::from_iter(path.iter().map(|it| if *it == Side::First { 'A' } else { 'D' }));
        match self {
            Macro::Compare(test) => write!(f, "CMP{test}"),
            Macro::If(test) => write!(f, "IF{test}"),
            Macro::IfCompare(test) => write!(f, "IFCMP{test}"),
            Macro::AssertTest(test) => write!(f, "ASSERT_{test}"),
            Macro::AssertCompare(test) => write!(f, "ASSERT_CMP{test}"),
            Macro::Member => f.write_str("CAR"),
            Macro::Rest => f.write_str("CDR"),
            Macro::Access(path) => write!(f, "C{}R", letters(path)),
            Macro::Set(path) => write!(f, "SET_C{}R", letters(path)),
            Macro::Map(path) => write!(f, "MAP_C{}R", letters(path)),
            Macro::Pair(shape) => write!(f, "{shape}R"),
            Macro::Unpair(shape) => write!(f, "UN{shape}R"),
            Macro::Dup(depth) => write!(f, "D{}P", "U".repeat(*depth)),
            Macro::Dip(depth) => write!(f, "D{}P", "I".repeat(*depth)),
            fixed => FIXED.iter().filter(|(_, known)| known == fixed).try_for_each(|(name, _)| f.write_str(name)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_printed_as_it_was_read() {
        let names = "FAIL ASSERT_LEFT CMPLE IFNEQ IFCMPGT ASSERT_EQ ASSERT_CMPGE CADDR SET_CAR MAP_CDAR PPAIPAIR \
                     UNPAPAIR DUUUP DIIP";
        for name in names.split(' ') {
            assert_eq!(Macro::named(name).map(|found| found.to_string()).as_deref(), Some(name));
        }
        for name in ["CR", "CMP", "CMPADD", "SET_CR", "PIAR", "PAPAR", "PAIIR", "AR", "DP", "DUIP"] {
            assert!(Macro::named(name).is_none(), "{name}");
        }
    }
}
