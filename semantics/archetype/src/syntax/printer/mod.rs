//! Prints a tree so that parsing the text gives the same tree, with only the parentheses that the grammar needs.

mod declarations;
mod expressions;
mod words;

use super::tree::{Contract, Expr, Type};
use pretty::{Arena, DocAllocator, DocBuilder};

const WIDTH: usize = 100;
const INDENT: isize = 2;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

pub(crate) fn print_contract(contract: &Contract) -> String {
    Printer(&Arena::new(), contract.older).contract(contract).pretty(WIDTH).to_string()
}

/// An expression, or a sequence of instructions.
pub(crate) fn print_expression(expression: &Expr) -> String {
    Printer(&Arena::new(), false).block(expression).pretty(WIDTH).to_string()
}

pub(crate) fn print_type(ty: &Type) -> String {
    words::ty(ty)
}

/// With whether the edition is 1.2.
struct Printer<'a>(&'a Arena<'a>, bool);

impl<'a> Printer<'a> {
    fn text(&self, text: impl Into<String>) -> Doc<'a> {
        self.0.text(text.into())
    }

    /// Items between brackets that hug them: on one line, or else one on each line.
    fn list(&self, [open, separator, close]: [&'a str; 3], items: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        let items = self.0.intersperse(items, self.text(separator) + self.0.line());
        (self.text(open) + (self.0.line_() + items).nest(INDENT) + self.0.line_() + close).group()
    }

    /// Items between braces, with `;` between them.
    fn braces(&self, items: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        let mut items = items.into_iter().peekable();
        if items.peek().is_none() {
            return self.text("{}");
        }
        self.around("{", self.0.intersperse(items, self.text(";") + self.0.line()), "}")
    }

    /// `open inside close` on one line, or else with `inside` indented on lines of its own.
    fn around(&self, open: &'a str, inside: Doc<'a>, close: &'a str) -> Doc<'a> {
        (self.text(open) + self.indented(inside) + self.0.line() + close).group()
    }

    fn indented(&self, inside: Doc<'a>) -> Doc<'a> {
        (self.0.line() + inside).nest(INDENT)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{parse_contract, parse_expression};
    use super::*;

    #[test]
    fn needed_parentheses_stay_and_others_go() {
        let kept = [
            "(a + b) * c - (d - e)",
            "(-a) * b + -c * d",
            "a * (-b) * c",
            "- 3fr",
            "(a = b) = (c <> d)",
            "(a < b) < c <= d",
            "(none) < a",
            "not (a and b) or not c",
            "(a ? b : c) ? d : (e and f)",
            "some(((1, 2)))",
            "{ a = (b + 1); c += (-1) }",
            "((1, 2))[0] + (if a then b else c) + 1",
            "if a then (if b then c()) else d()",
            "transfer (a + b) to c call %to<nat * option<(int %i)>>(d + 1)",
            "var x : (nat * int) ?= (var y ?= z) : 1",
            "%left(left<nat>(1), %_a, \"\\\"\\\\\\n\", 0.05, 1w2s, 0s, 1500mtz, 2020-02-29T01:00:00Z)",
        ];
        let dropped = [("((a) + (b * c))", "a + b * c"), ("f((a, b), (not c))", "f((a, b), not c)"), ("5%", "0.05")];
        for (written, printed) in kept.iter().map(|text| (*text, *text)).chain(dropped) {
            assert_eq!(print_expression(&parse_expression(written).unwrap()), printed);
        }
    }

    #[test]
    fn a_contract_is_laid_out_and_read_back() {
        let text = r#"archetype shop(const fee : tez = 1tz, owner : address) with metadata "uri"

states = | Open initial | Shut
enum shape = | Dot | Box<nat * nat> | Pair<(nat * nat)>
record point { x : nat; y : nat = 0 } as ((y, x))
asset item identified by id to big_map { id : nat; tags : map<nat, (nat * int)> }

transition shut(n : nat) {
  called by owner otherwise "no"
  require { r1 : n > 0 otherwise 1; r2 : true }
  from Open
  to Shut when { n > 1 } with effect { item.remove(n) }
}

entry count(l : list<nat>) {
  (let k = 1 in f(k));
  if true then begin
    f(1);
    f(2)
  end else match l with | h :: t -> f(h) | [] -> () end
}
"#;
        assert_eq!(print_contract(&parse_contract(text, 0).unwrap()), text);
    }
}
