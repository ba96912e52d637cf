//! Tells a misspelt name from one that the page leaves undeclared.

/// A known name that is nearly the one written.
pub(super) struct Near {
    pub name: String,
    /// The two differ as a slip of the hand does, and not as two names of one family do.
    pub is_a_slip: bool,
}

pub(super) fn nearest<'k>(written: &str, known: impl IntoIterator<Item = &'k str>) -> Option<Near> {
    let near = |name: &'k str| Some((!is_a_slip(written, name)?, name.len().abs_diff(written.len()), name));
    let (is_doubtful, _, name) = known.into_iter().filter(|name| *name != written).filter_map(near).min()?;
    Some(Near { name: name.to_owned(), is_a_slip: !is_doubtful })
}

/// `None` if the two are not alike at all.
fn is_a_slip(written: &str, known: &str) -> Option<bool> {
    let plain = |name: &str| name.replace('_', "").to_lowercase();
    if plain(written) == plain(known) {
        return Some(written.len() >= 3);
    }
    let (a, b): (Vec<char>, Vec<char>) = (written.chars().collect(), known.chars().collect());
    let start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let end = a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (ours, theirs, length) = (&a[start..a.len() - end], &b[start..b.len() - end], a.len().max(b.len()));
    // `x1` and `x2`, or `price_a` and `price_b`.
    let is_an_index = ours.iter().chain(theirs).any(char::is_ascii_digit)
        || start > 0 && a[start - 1] == '_' && (end == 0 || a[a.len() - end] == '_');
    let is_slip = match (ours, theirs) {
        _ if length < 3 => return None,
        ([p, q], [r, s]) if p == s && q == r => true,
        // `owner` and `owners`, `stake` and `staked`, `mount` and `amount`.
        ([letter], []) => {
            length >= 4 && start > 0 && (end > 0 || !"sdrny".contains(*letter) || a[start - 1] == *letter)
        }
        ([], [letter]) => {
            length >= 4 && start > 0 && (end > 0 || b[start - 1] == *letter || length >= 5 && !"sd".contains(*letter))
        }
        ([_], [_]) if length >= 4 => length >= 5 && start > 0,
        _ if length >= 7 && ours.len().max(theirs.len()) <= 3 && ours.len().min(theirs.len()) >= 2 => {
            let sorted = |letters: &[char]| letters.iter().copied().collect::<std::collections::BTreeSet<_>>();
            (sorted(ours) == sorted(theirs)).then_some(true)?
        }
        _ => return None,
    };
    Some(is_slip && !is_an_index)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_of_the_hand_is_told_from_another_name() {
        for (written, known) in [("totl", "total"), ("lenght", "length"), ("sett!", "set!"), ("output", "Output")] {
            assert_eq!(is_a_slip(written, known), Some(true), "{written}");
        }
        for (written, known) in [("owners", "owner"), ("item2", "item1"), ("price_b", "price_a"), ("lower", "power")] {
            assert_eq!(is_a_slip(written, known), Some(false), "{written}");
        }
        for (written, known) in [("x", "y"), ("min_bid", "max_bid"), ("ledger", "total")] {
            assert_eq!(is_a_slip(written, known), None, "{written}");
        }
    }
}
