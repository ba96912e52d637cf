//! The verification syntax of edition 1.2: specifications, security predicates, invariants, labels and shadows.

use super::super::tree::{Expr, ExprKind, Field, Level, Literal, Name, Path, Verification};
use super::{Parsed, Parser};
use stepwright_kernel::Diagnostic;

/// The failures that an item of `fails` can name.
const FAILURES: &str = "DivByZero Invalid InvalidCaller InvalidCondition InvalidState KeyExists KeyExistsOrNotFound \
    NatAssign NoTransfer NotFound OutOfBound";

/// What stands before `.x` in a formula, for `x` at another time or for how it has changed.
const TENSES: [&str; 4] = ["before", "added", "removed", "unmoved"];

impl Parser<'_> {
    /// If edition 1.2 has `opening` here, what starts with it. `rest` reads from after its first word.
    fn verification(
        &mut self,
        opening: &str,
        rest: impl FnOnce(&mut Self) -> Parsed<Option<(Name, Name, Vec<Field>)>>,
    ) -> Parsed<Option<Verification>> {
        if !self.older || !self.at_phrase(opening) {
            return Ok(None);
        }
        let keyword = self.word();
        let subject = rest(self)?;
        Ok(Some(Verification { text: self.source[self.since(keyword.span).range()].to_owned(), keyword, subject }))
    }

    /// `specification` or `security`, as a declaration.
    pub(super) fn verification_declaration(&mut self) -> Parsed<Option<Verification>> {
        if self.at("security") {
            let item = |p: &mut Self| p.label().and_then(|()| p.security_term());
            return self.verification("security", |p| p.open_list(["{", ";", "}"], item).map(|_| None));
        }
        self.verification("specification", |p| match p.peek().text {
            "asset" | "variable" => {
                let subject = (p.word(), p.name()?, Vec::new());
                p.labelled_formulas().map(|()| Some(subject))
            }
            "entry" | "getter" | "function" => {
                let subject = (p.word(), p.name()?, p.open_list(["(", ",", ")"], Self::argument)?);
                p.specification_items(true).map(|()| Some(subject))
            }
            _ => p.specification_items(false).map(|()| None),
        })
    }

    /// The `specification` that the body of an entry or a function starts with.
    pub(super) fn specification(&mut self) -> Parsed<Option<Verification>> {
        self.verification("specification", |p| p.specification_items(true).map(|()| None))
    }

    /// `with { label : formula; … }`, after a variable, a constant, a constructor or an asset.
    pub(super) fn invariants(&mut self) -> Parsed<Option<Verification>> {
        self.verification("with {", |p| p.labelled_formulas().map(|()| None))
    }

    /// `shadow { field : T = default; … }`, after the fields of an asset.
    pub(super) fn shadow_fields(&mut self) -> Parsed<Option<Verification>> {
        self.verification("shadow", |p| p.open_list(["{", ";", "}"], Self::shadow_variable).map(|_| None))
    }

    /// `assert l`, `label l`, or a loop with `: l` after its keyword.
    pub(super) fn verification_instruction(&mut self) -> Parsed<Option<ExprKind>> {
        let start = self.peek().span;
        Ok(Some(match self.peek().text {
            _ if !self.older => return Ok(None),
            "assert" | "label" => ExprKind::Marker(self.word(), self.name()?),
            keyword @ ("for" | "while" | "iter") if self.ahead(1).text == ":" => {
                self.next += 2;
                let label = self.name()?;
                let repeated = self.instruction_after(keyword)?;
                ExprKind::Labelled(label, Box::new(self.node(start, repeated)?))
            }
            _ => return Ok(None),
        }))
    }

    fn label(&mut self) -> Parsed<()> {
        self.name().and_then(|_| self.expect(":"))
    }

    fn shadow_variable(&mut self) -> Parsed<()> {
        self.argument()?;
        self.expect("=")?;
        self.formula()
    }

    fn labelled_formulas(&mut self) -> Parsed<()> {
        self.open_list(["{", ";", "}"], |p| p.label().and_then(|()| p.formula())).map(drop)
    }

    /// What is between the braces of a `specification`: of some code, or else of the whole contract.
    fn specification_items(&mut self, of_code: bool) -> Parsed<()> {
        if self.ahead(2).text == ":" {
            return self.labelled_formulas();
        }
        self.expect("{")?;
        while !self.eat("}") {
            if self.eat("definition") {
                self.name()?;
                self.between("{", Self::argument, "|")?;
                self.formula()?;
                self.expect("}")?;
            } else if self.eat("predicate") {
                self.name()?;
                self.open_list(["(", ",", ")"], Self::argument)?;
                self.between("{", Self::formula, "}")?;
            } else if self.eat("variable") {
                self.argument()?;
                self.after("=", Self::formula)?;
            } else if self.eat("assert") || self.eat(if of_code { "postcondition" } else { "contract invariant" }) {
                self.property()?;
            } else if of_code && self.eat("shadow effect") {
                self.braced_block()?;
            } else if self.eat("fails") {
                self.open_list(["{", ";", "}"], Self::failure)?;
            } else {
                let own = if of_code { "`postcondition`, `shadow effect`" } else { "`contract invariant`" };
                return self.expected(&format!("{own}, `assert`, `definition`, `predicate`, `variable` or `fails`"));
            }
        }
        Ok(())
    }

    /// `name { formula invariant for loop { formula; … } use : name …; }`
    fn property(&mut self) -> Parsed<()> {
        self.name()?;
        self.expect("{")?;
        self.formula()?;
        while self.eat("invariant for") {
            self.name()?;
            self.open_list(["{", ";", "}"], |p| p.formula_with(true))?;
        }
        if self.eat("use :") {
            self.name()?;
            while !self.eat(";") {
                self.name()?;
            }
        }
        self.expect("}")
    }

    /// `label with Failure(x : T) : formula`
    fn failure(&mut self) -> Parsed<()> {
        self.name()?;
        self.expect("with")?;
        if !self.at("(") && !FAILURES.split_ascii_whitespace().any(|failure| self.eat(failure)) {
            return self.expected("the name of a failure, such as `InvalidCaller`");
        }
        self.between("(", Self::argument, ")")?;
        self.expect(":")?;
        self.formula()
    }

    /// A predicate of `security`, or one of its arguments.
    fn security_term(&mut self) -> Parsed<()> {
        self.nested(|p| {
            loop {
                if p.eat("[") {
                    p.separated("or", Self::security_term)?;
                    p.expect("]")?;
                } else if p.at("(") {
                    p.between("(", Self::security_term, ")")?;
                } else {
                    p.name()?;
                    p.at("(").then(|| p.list(["(", ",", ")"], Self::security_term)).transpose()?;
                }
                if !(p.eat("but") || p.eat("to")) {
                    return Ok(());
                }
            }
        })
    }

    fn formula(&mut self) -> Parsed<()> {
        self.formula_with(false)
    }

    /// An expression in which quantifiers, implications and tenses may stand too, but not `sort`. Only the invariant
    /// of a loop can look back to a label.
    fn formula_with(&mut self, labels: bool) -> Parsed<()> {
        let first = self.next;
        let outside = std::mem::replace(&mut self.in_formula, true);
        let formula = self.expression();
        self.in_formula = outside;
        formula?;
        self.tokens[first..self.next].windows(2).try_for_each(|pair| {
            let message = match [pair[0].text, pair[1].text] {
                ["at", "("] if !labels => "`at` stands only in the invariant of a loop",
                [".", "sort"] => "a formula has no `sort`",
                _ => return Ok(()),
            };
            Err(Diagnostic::syntax(pair[0].span.to(pair[1].span), message).into())
        })
    }

    /// In a formula, reads any `-> f` and `<-> f`.
    pub(super) fn implications(&mut self, first: Expr) -> Parsed<Expr> {
        while self.in_formula && (self.eat("->") || self.eat("<->")) {
            self.operation(Level::Assignment)?;
        }
        Ok(first)
    }

    /// A form that only a formula has. Formulas are not kept, so any tree will do for it.
    pub(super) fn formula_atom(&mut self) -> Parsed<Option<ExprKind>> {
        match self.peek().text {
            _ if !self.in_formula => Ok(None),
            "forall" | "exists" => {
                self.advance();
                if !self.at("(") {
                    self.quantified()?;
                }
                while self.at("(") {
                    self.between("(", Self::quantified, ")")?;
                }
                self.expect(",")?;
                self.expression().map(|_| Some(ExprKind::Literal(Literal::Bool(true))))
            }
            "at" if self.eat("at") => {
                self.between("(", Self::name, ")").map(|name| Some(ExprKind::Name(Path { module: None, name })))
            }
            tense if TENSES.contains(&tense) && self.ahead(1).text == "." => {
                Ok(Some(ExprKind::Name(Path { module: None, name: self.word() })))
            }
            _ => Ok(None),
        }
    }

    /// `x : T` or `x in e`, with one name or more.
    fn quantified(&mut self) -> Parsed<()> {
        self.name()?;
        while self.at_name() {
            self.advance();
        }
        if self.eat("in") { self.expression().map(drop) } else { self.expect(":").and_then(|()| self.ty()).map(drop) }
    }
}
