//! Simple expressions: those that stand anywhere without parentheses.

use super::super::lexer::Kind;
use super::super::literal::literal;
use super::super::tree::{Arm, Expr, ExprKind, Item, Literal, Name, Path, Pattern, Quoted, Type};
use super::{Parsed, Parser};
use crate::tezos::parse_michelson;
use std::ops::RangeInclusive;
use stepwright_kernel::{Diagnostic, Span, limits};

const NEEDS_PARENTHESES: &str = "the grammar takes only a simple expression here: put this one in parentheses";

impl Parser<'_> {
    /// A simple expression, in a place where the grammar takes no other.
    pub(super) fn simple(&mut self) -> Parsed<Expr> {
        let compound = ["-", "not", "if", "let", "fail_expr"].contains(&self.peek().text) && !self.at_freed_name();
        let simple = if compound { None } else { Some(self.nested(Self::postfix)?) };
        simple.filter(|_| self.operator().is_none() && !self.at("?")).map_or_else(|| self.error(NEEDS_PARENTHESES), Ok)
    }

    pub(super) fn boxed_simple(&mut self) -> Parsed<Box<Expr>> {
        self.simple().map(Box::new)
    }

    pub(super) fn postfix(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        let atom = self.atom()?;
        self.suffixes(start, atom)
    }

    pub(super) fn suffixes(&mut self, start: Span, mut left: Expr) -> Parsed<Expr> {
        loop {
            let kind = if self.at("[") {
                ExprKind::Index(Box::new(left), self.between("[", Self::boxed, "]")?)
            } else if self.eat("?.") {
                ExprKind::OptionalField(Box::new(left), self.path()?.name)
            } else if self.at(".") && (self.ahead(1).text == "::" || self.ahead(2).text == "::") {
                ExprKind::Field(Box::new(left), self.qualified_field()?)
            } else if let Some(name) = self.after(".", Self::name)? {
                match self.at("(") {
                    true => ExprKind::Method { receiver: Box::new(left), name, arguments: self.arguments()? },
                    false => ExprKind::Field(Box::new(left), name),
                }
            } else {
                return Ok(left);
            };
            left = self.node(start, kind)?;
        }
    }

    /// `.module::field`. The record's type says whose field it is, so the module leaves no trace.
    fn qualified_field(&mut self) -> Parsed<Name> {
        self.advance();
        let field = self.path()?.name;
        if self.assignment_operator().is_some() {
            self.error("a field with `::` cannot be assigned")
        } else {
            Ok(field)
        }
    }

    /// What stands in parentheses: one expression, or the parts of a tuple.
    pub(super) fn parenthesised(&mut self) -> Parsed<Vec<Expr>> {
        let start = self.peek().span;
        if self.eat("( )") {
            return Ok(vec![self.node(start, ExprKind::Literal(Literal::Nothing))?]);
        }
        self.between("(", |p| p.separated(",", Self::block), ")")
    }

    fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        self.open_list(["(", ",", ")"], Self::expression)
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        if let Some(literal) = literal(self.peek())? {
            self.advance();
            return self.node(start, ExprKind::Literal(literal));
        }
        if let Some(older) = self.older_atom()? {
            return self.node(start, older);
        }
        let kind = match self.peek().text {
            "(" if self.ahead(1).text == ")" => return self.error("`()` is not a simple expression: write `Unit`"),
            "(" => {
                let only = <[Expr; 1]>::try_from(self.parenthesised()?).map(|[only]| only);
                let message = "a tuple needs a second pair of parentheses here";
                return only.map_err(|_| Diagnostic::syntax(self.since(start), message).into());
            }
            "begin" => return self.between("begin", Self::block, "end"),
            "[" => ExprKind::Brackets(self.list(["[", ";", "]"], Self::expression)?),
            "{" => self.braces(None)?,
            "match" | "match_detach" => self.match_with()?,
            "any" => ExprKind::Name(self.keyword()),
            "self" if self.eat("self .") => match self.name()? {
                name if self.at("(") => ExprKind::SelfCall(name, self.arguments()?),
                name => ExprKind::SelfEntry(name),
            },
            "none" => {
                let function = self.keyword();
                let types = if self.at("<") { vec![self.between("<", Self::ty, ">")?] } else { Vec::new() };
                ExprKind::Call { function: function.into(), types, arguments: Vec::new() }
            }
            "some" => {
                let function = self.keyword();
                ExprKind::Call {
                    function: function.into(),
                    types: Vec::new(),
                    arguments: vec![self.between("(", Self::simple, ")")?],
                }
            }
            "map" | "fold" | "lambda" => self.call_with_arrow()?,
            "lambda_michelson" if self.eat("lambda_michelson") => ExprKind::MichelsonLambda {
                types: self.type_arguments()?,
                code: self.between("(", Self::michelson_code, ")")?.into(),
            },
            "michelson" if self.eat("michelson") => self.michelson()?,
            "left" | "right" => self.injection()?,
            "emit" | "unpack" | "make_set" | "make_list" | "address_to_contract" | "global_constant" => {
                self.keyword_call(1..=1, 1)?
            }
            "make_map" | "make_big_map" => self.keyword_call(2..=2, 1)?,
            "make_asset" | "make_event" | "get_entrypoint" => self.keyword_call(1..=1, 2)?,
            "call_view" | "require_entrypoint" => self.keyword_call(1..=1, 3)?,
            "::" if ["{", "["].contains(&self.ahead(1).text) => {
                self.advance();
                return self.atom();
            }
            // A module before brackets changes nothing.
            _ if self.at_name() && self.ahead(1).text == "::" && self.ahead(2).text == "[" => {
                self.next += 2;
                return self.atom();
            }
            _ if self.at_name() && self.ahead(1).text == "::" && self.ahead(2).text == "{" => {
                let module = self.word();
                self.advance();
                self.braces(Some(module))?
            }
            _ if self.at_name() || self.at("::") => match self.path()? {
                function if self.at("(") => {
                    ExprKind::Call { function: function.into(), types: vec![], arguments: self.arguments()? }
                }
                path => ExprKind::Name(path),
            },
            _ => return self.expected("an expression"),
        };
        self.node(start, kind)
    }

    fn keyword(&mut self) -> Path {
        Path { module: None, name: self.word() }
    }

    /// `keyword<types>(arguments)`, with as many of each as the grammar fixes.
    pub(super) fn keyword_call(&mut self, type_count: RangeInclusive<usize>, arity: usize) -> Parsed<ExprKind> {
        let function = self.keyword();
        let types = match *type_count.end() {
            0 => Vec::new(),
            _ if takes_lists(&function) => self.filled_list(["<", ",", ">"], Self::ty)?,
            _ => self.type_arguments()?,
        };
        self.counted_call(function, types, type_count, arity)
    }

    /// `left<L, R>(e)` or `right<L, R>(e)`. The type of `e` itself may be left out, or written `_`.
    fn injection(&mut self) -> Parsed<ExprKind> {
        let left = self.at("left");
        let function = self.keyword();
        self.expect("<")?;
        let types = if left && self.eat("_ ,") { vec![self.ty()?] } else { self.injected_types(left)? };
        self.expect(">")?;
        self.counted_call(function, types, 1..=2, 1)
    }

    fn injected_types(&mut self, left: bool) -> Parsed<Vec<Type>> {
        let first = self.ty()?;
        let second = if !left && self.eat(", _") { None } else { self.after(",", Self::ty)? };
        Ok([first].into_iter().chain(second).collect())
    }

    fn counted_call(
        &mut self,
        function: Path,
        types: Vec<Type>,
        type_count: RangeInclusive<usize>,
        arity: usize,
    ) -> Parsed<ExprKind> {
        let arguments =
            if takes_lists(&function) { self.arguments()? } else { self.list(["(", ",", ")"], Self::expression)? };
        let miscounted = match () {
            () if !type_count.contains(&types.len()) => {
                format!("{} between `<` and `>`", count(*type_count.end(), "type"))
            }
            () if arguments.len() != arity => count(arity, "argument"),
            () => return Ok(ExprKind::Call { function: function.into(), types, arguments }),
        };
        Err(Diagnostic::syntax(self.since(function.name.span), format!("`{function}` takes {miscounted}")).into())
    }

    /// `map(e, x -> body)`, `fold(e, x -> body)` or `lambda<R>((x : T) -> body)`.
    fn call_with_arrow(&mut self) -> Parsed<ExprKind> {
        let lambda = self.at("lambda");
        let function = self.keyword();
        let types = if lambda && self.at("<") { vec![self.between("<", Self::ty, ">")?] } else { Vec::new() };
        let mut arguments =
            if lambda { self.expect("(").map(|()| vec![])? } else { vec![self.between("(", Self::expression, ",")?] };
        let start = self.peek().span;
        let (parameter, ty) = match lambda && self.eat("(") {
            true => (self.name()?, Some(self.between(":", Self::ty, ")")?)),
            false => (self.name()?, None),
        };
        self.expect("->")?;
        let body = self.boxed()?;
        arguments.push(self.node(start, ExprKind::Arrow { parameter, ty: ty.map(Box::new), body })?);
        self.expect(")").map(|()| ExprKind::Call { function: function.into(), types, arguments })
    }

    fn braces(&mut self, module: Option<Name>) -> Parsed<ExprKind> {
        self.expect("{")?;
        let mut items = if self.at("}") { Vec::new() } else { self.separated(";", Self::item)? };
        let kind = match items.as_slice() {
            [Item { name: None, .. }] if module.is_none() && self.eat("with") => {
                ExprKind::With(Box::new(items.remove(0).value), self.separated(";", Self::copied_field)?)
            }
            _ => ExprKind::Braces { module, items },
        };
        self.expect("}").map(|()| kind)
    }

    fn item(&mut self) -> Parsed<Item> {
        let sign = self.ahead(1).text;
        let assignment = super::super::tree::Operator::ASSIGNMENTS.iter().find(|(_, symbol)| *symbol == sign);
        let name = (self.at_name() && (sign == "=" || assignment.is_some())).then(|| (self.word(), self.advance()).0);
        let operator = assignment.filter(|_| name.is_some()).and_then(|(operator, _)| *operator);
        Ok(Item { name, operator, value: self.simple()? })
    }

    fn copied_field(&mut self) -> Parsed<Item> {
        let name = Some(self.name()?);
        self.expect("=")?;
        Ok(Item { name, operator: None, value: self.simple()? })
    }

    fn match_with(&mut self) -> Parsed<ExprKind> {
        let detach = self.advance().text == "match_detach";
        let subject = self.boxed()?;
        self.expect("with")?;
        let arms = self.between("|", |p| p.separated("|", Self::arm), "end")?;
        Ok(ExprKind::Match { detach, subject, arms })
    }

    fn arm(&mut self) -> Parsed<Arm> {
        let patterns = self.separated("|", Self::pattern)?;
        self.expect("->")?;
        Ok(Arm { patterns, body: self.sequence()? })
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.peek().span;
        if self.eat("[ ]") {
            return Ok(Pattern { constructor: Name { text: "[]".into(), span: self.since(start) }, binders: vec![] });
        }
        if !self.at_name() && !["_", "some", "none", "left", "right"].contains(&self.peek().text) {
            return self.expected("a pattern");
        }
        let first = self.word();
        Ok(match self.peek().text {
            "::" => Pattern { constructor: self.word(), binders: vec![first, self.name()?] },
            "(" => Pattern { constructor: first, binders: self.names()? },
            _ => Pattern { constructor: first, binders: self.at_name().then(|| self.word()).into_iter().collect() },
        })
    }

    pub(super) fn michelson_code(&mut self) -> Parsed<Quoted> {
        if self.peek().kind != Kind::Michelson {
            return self.expected("Michelson between braces");
        }
        let token = self.advance();
        parse_michelson(token.text).map(|tree| Quoted { tree, span: token.span }).map_err(|(offset, message)| {
            let at = token.span.start as usize + offset;
            limits::unreadable(Span::new(token.span.file, at..at), message)
        })
    }
}

/// Whether the types and the arguments after this keyword are lists, which may end in a comma. The grammar spells out
/// those of the others.
fn takes_lists(keyword: &Path) -> bool {
    let name = keyword.name.text.as_str();
    name.starts_with("make_") || ["address_to_contract", "global_constant"].contains(&name)
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
