//! Which code of edition 1.2 the laws hold of. They are stated for edition 1.5.

/// What means something else in edition 1.2, or is there alone.
const DIFFERENT: &str = "address_to_contract assert callview create_ticket entrypoint getopt label nth on \
    opt_get require_some specification sub_nat to_nat";

/// Whether a function or an entry, as it is printed, has no lookup, no form that the editions read differently, and
/// no text that a law could take for an error of edition 1.5.
pub(super) fn obeys_the_laws(code: &str) -> bool {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let indexes = code.match_indices('[').any(|(at, _)| code[..at].ends_with(|c| is_word(c) || c == ')' || c == ']'));
    let is_error = |word: &str| word.contains('_') && !word.contains(char::is_lowercase) && word.len() > 1;
    let differs = |word: &str| is_error(word) || DIFFERENT.split_ascii_whitespace().any(|other| other == word);
    let labels_a_loop = ["for :", "while :", "iter :"].iter().any(|opening| code.contains(opening));
    !indexes && !labels_a_loop && !code.split(|c| !is_word(c)).any(differs)
}
