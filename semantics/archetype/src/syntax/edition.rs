//! The words of edition 1.2.

use super::lexer::{Kind, Token};
use stepwright_kernel::Span;

/// The keywords of compiler 1.2.14 that are names in edition 1.5.
const OLDER_KEYWORDS: &str = "added assert at before but callview definition emptylist entrypoint exists extension \
    failif fails forall invariant label on pkey postcondition predicate ref removed security shadow specification \
    unmoved use";

/// The keywords of edition 1.5 that are names to compiler 1.2.14.
const NEWER_KEYWORDS: &str = "address_to_contract asset_container asset_key asset_value asset_view call_view detach \
    do_fail_if do_require fail_expr fail_some get_entrypoint global_constant import is iterable_big_map \
    lambda_michelson make_asset make_big_map make_event make_list make_map make_set match_detach michelson offchain \
    onchain self_contract";

pub(super) fn is_older_keyword(word: &str) -> bool {
    OLDER_KEYWORDS.split_ascii_whitespace().any(|keyword| keyword == word)
}

pub(super) fn is_newer_keyword(word: &str) -> bool {
    NEWER_KEYWORDS.split_ascii_whitespace().any(|keyword| keyword == word)
}

/// The tokens as edition 1.2 reads them: it has its own keywords, `<->`, and no annotations that start with `:`.
pub(super) fn older_tokens(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let mut older: Vec<Token> = Vec::with_capacity(tokens.len());
    for mut token in tokens {
        if token.kind == Kind::Annotation && token.text.starts_with(':') {
            let colon = Span { end: token.span.start + 1, ..token.span };
            older.push(Token { kind: Kind::Symbol, text: ":", span: colon });
            let text = &token.text[1..];
            let kind = if super::is_reserved(text) { Kind::Keyword } else { Kind::Word };
            token = Token { kind, text, span: Span { start: colon.end, ..token.span } };
        }
        match token.kind {
            Kind::Word if is_older_keyword(token.text) => token.kind = Kind::Keyword,
            Kind::Keyword if is_newer_keyword(token.text) => token.kind = Kind::Word,
            _ => {}
        }
        match older.last_mut() {
            Some(last) if (last.text, token.text) == ("<", "->") && last.span.end == token.span.start => {
                (last.text, last.span) = ("<->", last.span.to(token.span));
            }
            _ => older.push(token),
        }
    }
    older
}

#[cfg(test)]
mod tests {
    use super::super::{parse_any_contract, parse_contract, print_contract};

    #[test]
    fn older_forms_are_printed_and_read_back() {
        let text = r#"archetype depot

enum stage = | Packed initial with { s1 : true } | Sent
variable n : nat = 0
with { v1 : n >= 0 }
asset parcel { id : nat } shadow { seen : nat = 0 } with { a1 : id > 0 } with states stage
security { g1 : no_storage_fail(anyentry) }

function one(%label : pkey<parcel>) : nat {
  specification { f1 : result = 1 }
  effect { return 1 }
}

transition send(%is : nat) on (k : pkey<parcel>) {
  specification { postcondition p1 { forall x in parcel, x.id = 0 -> false } }
  refuse transfer
  failif { f2 : %is = 0 with "zero" }
  from Packed
  to Sent
}

entry count() {
  label start;
  for : each k in emptylist<nat>() do assert here done
}
"#;
        assert!(parse_contract(text, 0).is_err());
        assert_eq!(print_contract(&parse_any_contract(text).unwrap()), text);
    }
}
