//! The verification syntax of edition 1.2: specifications, security predicates, invariants, labels and shadows.

use super::super::tree::{Expr, ExprKind, Field, Level, Literal, Mention, Name, Path, TENSES, Verification};
use super::{Parsed, Parser};
use stepwright_kernel::Diagnostic;

/// The failures that an item of `fails` can name.
const FAILURES: &str = "DivByZero InvalidCaller InvalidCondition InvalidState KeyExists KeyExistsOrNotFound \
    NatAssign NoTransfer NotFound OutOfBound";

/// What a name in an argument of a security predicate stands for.
type Kind = fn(Name) -> Mention;

/// The predicates of `security`, each with what its arguments name: a change to an asset, a role, or entries.
const PREDICATES: [(&str, &[Kind]); 9] = {
    use Mention::{Entry, Value};
    [
        ("no_storage_fail", &[Entry]),
        ("not_by_role", &[Value, Value]),
        ("not_by_role_in_entry", &[Value, Value, Entry]),
        ("not_in_entry", &[Value, Entry]),
        ("only_by_role", &[Value, Value]),
        ("only_by_role_in_entry", &[Value, Value, Entry]),
        ("only_in_entry", &[Value, Entry]),
        ("transferred_by", &[Value]),
        ("transferred_to", &[Value]),
    ]
};

/// Where a formula holds, as far as its names go.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    Assertion,
    Loop,
}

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
        let text = self.source[self.since(keyword.span).range()].to_owned();
        Ok(Some(Verification { keyword, subject, names: std::mem::take(&mut self.naming), text }))
    }

    /// `specification` or `security`, as a declaration.
    pub(super) fn verification_declaration(&mut self) -> Parsed<Option<Verification>> {
        if self.at("security") {
            let item = |p: &mut Self| p.label().and_then(|()| p.security_predicate());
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
            "assert" | "label" => ExprKind::Marker(self.word().into(), self.name()?),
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

    /// `name : T`, for a name that the verification syntax binds.
    fn typed_name(&mut self) -> Parsed<Name> {
        let Field { name, ty, .. } = self.argument()?;
        self.naming.ty(&ty);
        Ok(name)
    }

    fn shadow_variable(&mut self) -> Parsed<()> {
        let name = self.typed_name()?;
        self.naming.shadows.push(name);
        self.expect("=")?;
        self.formula(&[])
    }

    fn labelled_formulas(&mut self) -> Parsed<()> {
        self.open_list(["{", ";", "}"], |p| p.label().and_then(|()| p.formula(&[]))).map(drop)
    }

    /// What is between the braces of a `specification`: of some code, or else of the whole contract.
    fn specification_items(&mut self, of_code: bool) -> Parsed<()> {
        if self.ahead(2).text == ":" {
            return self.labelled_formulas();
        }
        self.expect("{")?;
        while let Some(name) = self.after("definition", Self::name)? {
            self.naming.shadows.push(name);
            let member = self.between("{", Self::typed_name, "|")?;
            self.formula(&[member])?;
            self.expect("}")?;
        }
        while let Some(name) = self.after("predicate", Self::name)? {
            self.naming.shadows.push(name);
            let arguments = self.open_list(["(", ",", ")"], Self::typed_name)?;
            self.between("{", |p| p.formula(&arguments), "}")?;
        }
        if self.eat("fails") {
            self.between("{", Self::failures, "}")?;
        }
        while let Some(name) = self.after("variable", Self::typed_name)? {
            self.naming.shadows.push(name);
            self.after("=", |p| p.formula(&[]))?;
        }
        if of_code && let Some(effect) = self.after("shadow effect", Self::braced_block)? {
            self.naming.formula(&effect, [].iter(), false);
        }
        while self.eat("assert") {
            self.property(Place::Assertion)?;
        }
        while self.eat(if of_code { "postcondition" } else { "contract invariant" }) {
            self.property(Place::Outside)?;
        }
        if self.eat("}") {
            return Ok(());
        }
        let rest =
            if of_code { "`shadow effect`, `assert`, `postcondition`" } else { "`assert`, `contract invariant`" };
        self.expected(&format!("`}}` or, in this order, `definition`, `predicate`, `fails`, `variable`, {rest}"))
    }

    /// `name { formula invariant for loop { formula; … } use : name …; }`
    fn property(&mut self, place: Place) -> Parsed<()> {
        let name = self.name()?;
        self.naming.mentions.extend((place == Place::Assertion).then_some(Mention::Label("assert", name)));
        self.expect("{")?;
        self.formula_at(place, &[])?;
        while self.eat("invariant for") {
            // The compiler does not look for the loops of an assertion.
            let label = self.name()?;
            self.naming.mentions.extend((place == Place::Outside).then_some(Mention::Label("for", label)));
            self.open_list(["{", ";", "}"], |p| p.formula_at(Place::Loop, &[]))?;
        }
        if self.eat("use :") {
            self.name()?;
            while !self.eat(";") {
                self.name()?;
            }
        }
        self.expect("}")
    }

    fn failures(&mut self) -> Parsed<()> {
        self.failure()?;
        while !self.at("}") {
            self.failure()?;
        }
        Ok(())
    }

    /// `label with Failure(x : T) : formula;`
    fn failure(&mut self) -> Parsed<()> {
        self.name()?;
        self.expect("with")?;
        if !self.at("(") && !FAILURES.split_ascii_whitespace().any(|failure| self.at(failure)) {
            return self.expected("the name of a failure, such as `InvalidCaller`");
        }
        let failure = (!self.at("(")).then(|| self.word());
        let Field { name, ty, .. } = self.between("(", Self::argument, ")")?;
        match failure {
            Some(failure) => self.naming.mentions.push(Mention::Failure(failure, ty)),
            None => self.naming.ty(&ty),
        }
        self.between(":", |p| p.formula(&[name]), ";")
    }

    fn security_predicate(&mut self) -> Parsed<()> {
        let written = self.peek().text.trim_start_matches('%');
        let Some((_, arguments)) = PREDICATES.iter().find(|(name, _)| *name == written) else {
            return self.expected("a security predicate, such as `only_by_role`");
        };
        self.advance();
        for (position, kind) in arguments.iter().enumerate() {
            self.expect(if position == 0 { "(" } else { "," })?;
            self.security_argument(*kind)?;
        }
        self.expect(")")
    }

    /// `anyentry`, a name, a change such as `remove(A)`, or `[a or b]`.
    fn security_argument(&mut self, kind: Kind) -> Parsed<()> {
        self.nested(|p| {
            if p.eat("[") {
                p.separated("or", |p| p.security_argument(kind))?;
                p.expect("]")
            } else if p.at("(") {
                p.between("(", |p| p.security_argument(kind), ")")
            } else {
                let name = p.name()?;
                if p.at("(") {
                    return p.list(["(", ",", ")"], |p| p.security_argument(kind)).map(drop);
                }
                p.naming.mentions.extend((name.text != "anyentry").then(|| kind(name)));
                Ok(())
            }
        })
    }

    fn formula(&mut self, given: &[Name]) -> Parsed<()> {
        self.formula_at(Place::Outside, given)
    }

    /// An expression in which quantifiers, implications and tenses may stand too, but not `sort`. Only the invariant
    /// of a loop can look back to a label. The `given` names are bound around it.
    fn formula_at(&mut self, place: Place, given: &[Name]) -> Parsed<()> {
        let first = self.next;
        let outside = std::mem::replace(&mut self.in_formula, true);
        let formula = self.expression();
        self.in_formula = outside;
        self.naming.formula(&formula?, given.iter(), place != Place::Outside);
        self.tokens[first..self.next].windows(2).try_for_each(|pair| {
            let message = match [pair[0].text, pair[1].text] {
                ["at", "("] if place != Place::Loop => "`at` stands only in the invariant of a loop",
                [".", "sort"] => "a formula has no `sort`",
                _ => return Ok(()),
            };
            Err(Diagnostic::syntax(pair[0].span.to(pair[1].span), message).into())
        })
    }

    /// In a formula, reads any `-> f` and `<-> f`. Only its names are kept, so a sequence will do for its tree.
    pub(super) fn implications(&mut self, first: Expr) -> Parsed<Expr> {
        if !self.in_formula || !(self.at("->") || self.at("<->")) {
            return Ok(first);
        }
        let (start, mut all) = (first.span, vec![first]);
        while self.eat("->") || self.eat("<->") {
            all.push(self.operation(Level::Assignment)?);
        }
        self.node(start, ExprKind::Sequence(all))
    }

    /// A form that only a formula has. The tree of a quantifier declares its names, and that of `at(l)` is a marker.
    pub(super) fn formula_atom(&mut self) -> Parsed<Option<ExprKind>> {
        match self.peek().text {
            _ if !self.in_formula => Ok(None),
            "forall" | "exists" => {
                self.advance();
                let mut all = if self.at("(") { Vec::new() } else { vec![self.quantified()?] };
                while self.at("(") {
                    all.push(self.between("(", Self::quantified, ")")?);
                }
                self.expect(",")?;
                all.push(self.expression()?);
                Ok(Some(ExprKind::Sequence(all)))
            }
            "at" => Ok(Some(ExprKind::Marker(self.word().into(), self.between("(", Self::name, ")")?))),
            tense if TENSES.contains(&tense) && self.ahead(1).text == "." => {
                Ok(Some(ExprKind::Name(Path { module: None, name: self.word() })))
            }
            _ => Ok(None),
        }
    }

    /// `x : T` or `x in e`, with one name or more.
    fn quantified(&mut self) -> Parsed<Expr> {
        let (start, mut names) = (self.peek().span, vec![self.name()?]);
        names.extend(std::iter::from_fn(|| self.at_name().then(|| self.word())));
        let (ty, value) = match self.after("in", Self::boxed)? {
            Some(collection) => (None, collection),
            None => {
                self.expect(":")?;
                (Some(self.ty()?), Box::new(self.node(start, ExprKind::Literal(Literal::Nothing))?))
            }
        };
        self.node(
            start,
            ExprKind::Declare { constant: true, names, ty: ty.map(Box::new), value, unwrap: false, error: None },
        )
    }
}
