//! Operators, and the expressions that cannot stand where a simple one is needed.

use super::super::tree::{Expr, ExprKind, Level, Operator, Path, UnaryOperator};
use super::{Parsed, Parser};

impl Parser<'_> {
    /// One expression or instruction, with no `;` outside brackets.
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.operation(Level::Assignment).and_then(|first| self.implications(first))
    }

    pub(super) fn boxed(&mut self) -> Parsed<Box<Expr>> {
        self.expression().map(Box::new)
    }

    /// An expression with no operator looser than `level`.
    pub(super) fn operation(&mut self, level: Level) -> Parsed<Expr> {
        self.nested(|p| {
            let start = p.peek().span;
            let mut left = p.operand()?;
            loop {
                let kind = if let Some(operator) = p.operator().filter(|operator| operator.level() >= level) {
                    p.binary(operator, Box::new(left))?
                } else if level <= Level::Ternary && p.eat("?") {
                    let then = p.boxed()?;
                    p.expect(":")?;
                    ExprKind::Ternary(Box::new(left), then, Box::new(p.operation(Level::Shift)?))
                } else if level == Level::Assignment && (p.at("?:=") || p.assignment_operator().is_some()) {
                    if matches!(&left.kind, ExprKind::Name(Path { module: Some(own), .. }) if own.text.is_empty()) {
                        return p.error("a name with `::` cannot be assigned");
                    }
                    p.assignment(Box::new(left))?
                } else {
                    return Ok(left);
                };
                left = p.node(start, kind)?;
            }
        })
    }

    pub(super) fn operator(&self) -> Option<Operator> {
        Operator::ALL
            .iter()
            .find(|(_, symbol, _)| self.may_be_at(symbol) && self.at(symbol))
            .map(|(operator, ..)| *operator)
    }

    fn binary(&mut self, operator: Operator, left: Box<Expr>) -> Parsed<ExprKind> {
        let level = operator.level();
        self.advance();
        let mut links = vec![(operator, self.operation(level.tighter())?)];
        while let Some(next) = self.operator().filter(|next| next.level() == level) {
            match level {
                Level::Equality => return self.error("`=` and `<>` do not chain: add parentheses"),
                Level::Order => self.advance(),
                _ => break,
            };
            links.push((next, self.operation(level.tighter())?));
        }
        Ok(match links.len() {
            1 => ExprKind::Binary(operator, left, Box::new(links.remove(0).1)),
            _ => ExprKind::Chain(left, links),
        })
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        let kind = match self.peek().text {
            _ if self.at_freed_name() => return self.postfix(),
            "(" => return self.tuple_or_simple(),
            "-" if self.eat("-") => ExprKind::Unary(UnaryOperator::Negate, Box::new(self.operation(Level::Product)?)),
            "not" if self.eat("not") => ExprKind::Unary(UnaryOperator::Not, Box::new(self.operation(Level::Not)?)),
            "if" if self.eat("if") => {
                let condition = self.boxed()?;
                self.expect("then")?;
                ExprKind::If(condition, self.boxed()?, self.after("else", Self::boxed)?)
            }
            "let" if self.eat("let") => self.let_in()?,
            "self_contract" if self.eat("self_contract") => {
                ExprKind::SelfContract(self.after(".", Self::name)?, self.between("<", Self::ty, ">")?.into())
            }
            "fail" | "fail_expr" | "fail_some" => self.keyword_call(0..=0, 1)?,
            "do_require" | "do_fail_if" => self.keyword_call(0..=0, 2)?,
            _ => match self.instruction()? {
                Some(instruction) => instruction,
                None => return self.postfix(),
            },
        };
        self.node(start, kind)
    }

    fn tuple_or_simple(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        let mut parts = self.parenthesised()?;
        if parts.len() > 1 { self.node(start, ExprKind::Tuple(parts)) } else { self.suffixes(start, parts.remove(0)) }
    }

    fn let_in(&mut self) -> Parsed<ExprKind> {
        let optional = self.eat("some");
        let (name, ty) = (self.name()?, self.after(":", Self::simple_type)?);
        let value = self.between("=", Self::boxed, "in")?;
        let body = Box::new(self.sequence()?);
        let otherwise = optional.then(|| self.expect("otherwise").and_then(|()| self.boxed())).transpose()?;
        Ok(ExprKind::Let { name, ty: ty.map(Box::new), value, body, otherwise })
    }

    pub(super) fn michelson(&mut self) -> Parsed<ExprKind> {
        let result = self.at("<").then(|| self.between("<", Self::ty, ">")).transpose()?;
        let code = self.michelson_code()?;
        let stack = match result {
            Some(_) => self.filled_list(["[", ":", "]"], Self::simple)?,
            None => Vec::new(),
        };
        Ok(ExprKind::Michelson { result: result.map(Box::new), code: code.into(), stack })
    }
}
