//! What the macro refuses. What it accepts is run by the kernel's `tests/notation`.

use crate::emit;
use crate::source::Chapter;

const DECLARED: &str = r#"
    in statics;
    /// Names.
    context "Γ": Checker;
    /// A type.
    sort type "τ": Type;
    form type "nat" = Type::Nat;
    form type "τ₁ * τ₂" = Type::Pair(tau1, tau2);
    form type "any" match _;
    /// A term.
    sort term "e": &'a Term, shown it;
    form term "succ(e)" match Term::Successor(e);
    /// Whether it is known.
    vocabulary condition "e ∈ Γ" = cx.knows(e);
    /// Its size.
    primitive type "size(τ)" = tau.size();
    /// It has the type.
    judgement typed "Γ ⊢ e : τ", gives "τ";
"#;

/// The errors in the expansion of some items after `DECLARED`.
fn errors(items: &str) -> String {
    let expand = |chapter: Chapter| emit::chapter(&chapter, &Vec::from_iter(chapter.headings()));
    let code = syn::parse_str(&format!("{DECLARED}{items}")).map_or_else(syn::Error::into_compile_error, expand);
    let code = code.to_string();
    code.split("compile_error").skip(1).filter_map(|error| error.split(" }").next()).collect()
}

fn rule(body: &str) -> String {
    errors(&format!("rules all for typed {{\n/// A rule.\n#[manual(\"page#top\")] \"id\" {{ {body} }} }}"))
}

#[track_caller]
fn assert_says(errors: String, expected: &str) {
    assert!(errors.contains(expected), "expected `{expected}` in: {errors}");
}

#[test]
fn a_sound_rule_is_not_refused() {
    assert_eq!(rule(r#""Γ ⊢ e : τ"; "τ = nat" else "no"; --- "Γ ⊢ succ(e) : τ * nat""#), "");
}

#[test]
fn rust_is_no_formula() {
    assert_says(rule(r#""e.iter().any(|x| x)" else "no"; --- "Γ ⊢ e : nat""#), "no declared notation reads this");
    assert_says(rule(r#"require e.is_zero(); --- "Γ ⊢ e : nat""#), "expected string literal");
}

#[test]
fn an_unreadable_formula_is_shown_by_its_readable_pieces() {
    assert_says(rule(r#"--- "Γ ⊢ succ(e) : list<nat>""#), "`succ(e)` is term");
}

#[test]
fn a_formula_has_one_reading() {
    assert_says(rule(r#"--- "Γ ⊢ e : nat * nat * nat""#), "`nat * nat * nat` can be read in two ways");
    assert_eq!(rule(r#"--- "Γ ⊢ e : nat * (nat * nat)""#), "");
}

#[test]
fn a_metavariable_and_a_context_are_given_before_they_are_used() {
    assert_says(rule(r#"--- "Γ ⊢ e : τ""#), "`τ` has no value here");
    assert_says(rule(r#""Γ′ ⊢ e : τ"; --- "Γ ⊢ succ(e) : τ""#), "no premise gives the context `Γ′`");
}

#[test]
fn only_forms_are_patterns_and_only_some_are_built() {
    assert_says(rule(r#""Γ ⊢ e : size(τ)" else "no"; --- "Γ ⊢ succ(e) : τ""#), "`size(τ)` is no pattern");
    assert_says(rule(r#"--- "Γ ⊢ e : any""#), "`any` is declared only as a pattern");
}

#[test]
fn a_premise_has_an_else_exactly_if_it_can_reject() {
    assert_says(rule(r#""e ∈ Γ"; --- "Γ ⊢ e : nat""#), "this premise can fail");
    assert_says(rule(r#""τ = nat" else "no"; --- "Γ ⊢ e : τ""#), "this premise cannot fail");
    assert_says(rule(r#""Γ ⊢ e : τ"; if "τ = nat"; --- "Γ ⊢ succ(e) : τ""#), "comes before the other premises");
}

#[test]
fn no_meaning_hides_in_bookkeeping_or_in_a_plain_function() {
    assert_says(rule(r#"note cx.judge(e)?; --- "Γ ⊢ e : nat""#), "bookkeeping is not printed");
    let plain = "/// Known.\nfunction condition \"known(e)\" { \"known(e) ⇔ e ∈ Γ\" }";
    assert_says(errors(plain), "mark this function `#[context]`");
    assert_says(errors("/// Known.\nprimitive condition \"Γ has e\" = true;"), "only the vocabulary");
}

#[test]
fn the_book_gets_a_sentence_and_a_source_for_everything() {
    assert_says(errors(r#"primitive type "twice(τ)" = tau.twice();"#), "the book needs a sentence");
    assert_says(errors("rules all for typed {\n/// A rule.\n\"id\": \"Γ ⊢ e : nat\"; }"), "a rule needs `#[manual");
    assert_says(errors("/// A name.\nsort name \"x\": Name;"), "nothing shows this sort");
    assert_says(errors("/// A name.\nsort name \"e\": Name, shown it;"), "the sort `term` has one of these");
}
