//! What every typesetter needs to know of a formula.

use stepwright_kernel::notation::{Declaration, Formula, Piece};

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
const PRIMES: [char; 3] = ['′', '″', '‴'];

/// The parts of a metavariable such as `τ₁′*`.
#[derive(Debug, PartialEq)]
pub(crate) struct Variable {
    pub letters: &'static str,
    /// In ordinary digits.
    pub subscript: String,
    pub primes: usize,
    /// `*`, `?` or nothing.
    pub mark: &'static str,
}

impl Variable {
    pub(crate) fn read(text: &'static str) -> Variable {
        let unmarked = text.trim_end_matches(['*', '?']);
        let letters = unmarked.trim_end_matches(PRIMES).trim_end_matches(SUBSCRIPTS);
        let values = |signs: &'static [char]| {
            unmarked[letters.len()..].chars().filter_map(move |c| signs.iter().position(|sign| *sign == c))
        };
        Variable {
            letters,
            subscript: values(&SUBSCRIPTS).map(|digit| digit.to_string()).collect(),
            primes: values(&PRIMES).map(|index| index + 1).sum(),
            mark: &text[unmarked.len()..],
        }
    }
}

/// A formula's pieces. The templates that read literals are put in words.
pub(crate) fn pieces(formula: Formula) -> Vec<Piece> {
    let pieces = Vec::from_iter(formula.pieces());
    match text(&pieces).as_str() {
        "#number" => vec![Piece::Plain("a number")],
        "#string" => vec![Piece::Plain("a string in quotes")],
        "#word" => vec![Piece::Plain("a word")],
        _ => pieces,
    }
}

pub(crate) fn text(pieces: &[Piece]) -> String {
    pieces.iter().map(|piece| piece.text()).collect()
}

/// A conclusion before its arrow, and from the arrow on. Without an arrow the second half is empty.
pub(crate) fn around_arrow(conclusion: Formula) -> [Vec<Piece>; 2] {
    split(conclusion, |piece| if let Piece::Name { text, .. } = piece { text.find(['⟶', '≜']) } else { None })
}

/// Likewise an equation, at its sign. What `≜` defines is a construct, so it is set as syntax.
pub(crate) fn around_sign(equation: Formula) -> [Vec<Piece>; 2] {
    let sign = |piece| if let Piece::Plain(text) = piece { text.find(['=', '≜', '⇔']) } else { None };
    let [mut left, right] = split(equation, sign);
    if right.first().is_some_and(|sign| sign.text().starts_with('≜')) {
        left.iter_mut().filter(|it| matches!(it, Piece::Name { .. })).for_each(|it| *it = Piece::Syntax(it.text()));
    }
    [left, right]
}

/// Whether a function is a construct that `≜` defines by others, and so is set as syntax wherever it is used.
pub(crate) fn is_construct(function: &Declaration) -> bool {
    function.equations.first().is_some_and(|equation| equation.conclusion.0.contains('≜'))
}

fn split(formula: Formula, find: impl Fn(Piece) -> Option<usize>) -> [Vec<Piece>; 2] {
    let mut left = Vec::from_iter(formula.pieces());
    let Some((index, at)) = left.iter().enumerate().find_map(|(index, piece)| Some((index, find(*piece)?))) else {
        return [left, Vec::new()];
    };
    let mut right = left.split_off(index);
    let (before, after) = right[0].text().split_at(at);
    left.push(with_text(right[0], before));
    right[0] = with_text(right[0], after);
    while let Some(last) = left.pop() {
        if !last.text().trim_end().is_empty() {
            left.push(with_text(last, last.text().trim_end()));
            break;
        }
    }
    [left, right]
}

fn with_text(piece: Piece, text: &'static str) -> Piece {
    match piece {
        Piece::Plain(_) => Piece::Plain(text),
        Piece::Variable(_) => Piece::Variable(text),
        Piece::Syntax(_) => Piece::Syntax(text),
        Piece::Name { key, .. } => Piece::Name { text, key },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_metavariable_is_taken_apart() {
        assert_eq!(Variable::read("τ₁₀″*"), Variable { letters: "τ", subscript: "10".into(), primes: 2, mark: "*" });
        assert_eq!(Variable::read("op"), Variable { letters: "op", subscript: String::new(), primes: 0, mark: "" });
    }

    #[test]
    fn an_equation_is_split_at_its_own_sign_and_not_at_one_of_the_language() {
        let halves = around_sign(Formula("\u{2}var x =\u{5} _ = ⟨\u{1}x\u{5}⟩"));
        assert_eq!(halves.map(|half| text(&half)), ["var x = _", "= ⟨x⟩"]);
    }
}
