//! Recursive descent, with precedence climbing for operators.

use super::lexer::{Token, tokens};
use super::tree::*;
use super::{at_place, literals, numbered};
use stepwright_kernel::{Diagnostic, Program, Refusal, Span, limits, memory};

type Parsed<T> = Result<T, Refusal>;

pub(crate) fn parse(program: &Program) -> Parsed<Script> {
    limits::check_size(program)?;
    let mut parser = Parser { text: &program.source, tokens: tokens(&program.source)?, next: 0, depth: 0 };
    parser.located(|parser| {
        let mut items = Vec::new();
        while parser.peek() != Token::End {
            memory::poll();
            items.push(parser.item()?);
        }
        items.shrink_to_fit();
        Ok(items)
    })
}

struct Parser<'t> {
    text: &'t str,
    tokens: Vec<(Token, Span)>,
    next: usize,
    /// The blocks, operators and parentheses that are open.
    depth: usize,
}

/// Declarations and statements.
impl Parser<'_> {
    fn item(&mut self) -> Parsed<Item> {
        Ok(if self.eat(Token::Func) {
            Item::Function(self.function()?)
        } else if self.eat(Token::Const) {
            Item::Constant(self.constant()?)
        } else {
            Item::Statement(self.located(Self::statement)?)
        })
    }

    fn function(&mut self) -> Parsed<Function> {
        let name = self.name()?;
        self.expect(Token::Open, None, "`(`")?;
        let parameters = self.list(|parser| {
            let name = parser.name()?;
            parser.expect(Token::As, None, "`As` and the type of the parameter")?;
            Ok((name, parser.name()?))
        })?;
        Ok(Function { name, parameters, returns: self.after(Token::As, Self::name)?, body: self.block()? })
    }

    fn constant(&mut self) -> Parsed<Constant> {
        let (name, annotation) = (self.name()?, self.after(Token::As, Self::name)?);
        match annotation {
            Some(_) => self.expect(Token::Equals, None, "`=`")?,
            None => self.expect(Token::Equals, Some("102"), "`As` or `=`")?,
        }
        let value = self.located(Self::constant_value)?;
        self.expect(Token::Semicolon, Some("101"), "`;` after the one literal of a constant")?;
        Ok(Constant { name, annotation, value })
    }

    /// A literal. A number may have a sign, and a real one an imaginary part, as in `-1.5 + 2i`.
    fn constant_value(&mut self) -> Parsed<ExprKind> {
        let (start, is_negative) = (self.span(), self.eat(Token::Infix(Operator::Subtract)));
        let is_real = |literal: &Literal| matches!(literal, Literal::Int(_) | Literal::Rational(_));
        let is_imaginary = |literal: &Literal| matches!(literal, Literal::Imaginary(_));
        let mut first = match is_negative {
            true => self.literal_that(|literal| is_real(literal) || is_imaginary(literal), "a number")?,
            false => self.literal_that(|_| true, "a literal")?,
        };
        let may_go_on = matches!(&first.node, ExprKind::Literal(literal) if is_real(literal));
        if is_negative {
            first = Expr { node: ExprKind::Unary(Operator::Negate, first.into()), span: self.since(start) };
        }
        match self.peek() {
            Token::Infix(sign @ (Operator::Add | Operator::Subtract)) if may_go_on => {
                let second =
                    self.skip().literal_that(is_imaginary, "the imaginary part of a constant, such as `2i`")?;
                Ok(ExprKind::Binary(sign, first.into(), second.into()))
            }
            _ => Ok(first.node),
        }
    }

    fn literal_that(&mut self, fits: impl Fn(&Literal) -> bool, what: &str) -> Parsed<Expr> {
        let (span, unfit) = (self.span(), self.expected(None, what));
        Ok(Expr { node: ExprKind::Literal(self.literal()?.filter(fits).ok_or(unfit)?), span })
    }

    fn block(&mut self) -> Parsed<Block> {
        self.located(|parser| {
            parser.expect(Token::OpenBrace, None, "`{`")?;
            let mut statements = Vec::new();
            while !matches!(parser.peek(), Token::CloseBrace | Token::End) {
                statements.push(parser.nested(|parser| parser.located(Self::statement))?);
            }
            parser.expect(Token::CloseBrace, None, "`}`")?;
            statements.shrink_to_fit();
            Ok(statements)
        })
    }

    fn statement(&mut self) -> Parsed<StatementKind> {
        Ok(match self.peek() {
            Token::Block => StatementKind::Block(self.skip().block()?),
            Token::If => self.skip().conditional()?,
            Token::While => StatementKind::While(self.skip().expression()?, self.block()?),
            Token::For => StatementKind::For(Box::new(self.skip().for_loop()?)),
            Token::Else => return Err(numbered("301", self.span(), "this `Else` follows no `If` or `Else If` part")),
            Token::Func | Token::Const => {
                let message = format!("`{}` declares at the top level only, outside every block", self.lexeme());
                return Err(Diagnostic::syntax(self.span(), message).into());
            }
            _ => {
                let statement = self.single_statement()?;
                self.expect(Token::Semicolon, Some("101"), "`;`")?;
                statement
            }
        })
    }

    fn single_statement(&mut self) -> Parsed<StatementKind> {
        let second = self.tokens.get(self.next + 1).map(|(token, _)| *token);
        Ok(match (self.peek(), second) {
            (Token::Var, _) => StatementKind::Declare(self.skip().declaration(Binder::Var)?),
            (Token::Let, _) => StatementKind::Declare(self.skip().declaration(Binder::Let)?),
            (Token::Leave, _) => self.skip().jump(Jump::Leave)?,
            (Token::Continue, _) => self.skip().jump(Jump::Continue)?,
            (Token::Return, Some(Token::Semicolon | Token::CloseBrace | Token::End)) => {
                self.skip();
                StatementKind::Return(None)
            }
            (Token::Return, _) => StatementKind::Return(Some(self.skip().expression()?)),
            (Token::Name, Some(Token::Equals)) => StatementKind::Assign(self.assignment()?),
            (Token::Name, Some(Token::CompoundEquals)) => {
                return Err(self.skip().expected(None, "`=` (Krypton has no compound assignment)"));
            }
            (first, _) => match self.expression()? {
                Expr { node: ExprKind::Call(call), .. } if first == Token::Name => StatementKind::Call(call),
                Expr { span, .. } => return Err(numbered("104", span, "only a call can stand as a statement")),
            },
        })
    }

    /// A `Let` without a value is left for its typing rule to reject.
    fn declaration(&mut self, binder: Binder) -> Parsed<Declaration> {
        let (name, annotation) = (self.name()?, self.after(Token::As, Self::name)?);
        let value = self.after(Token::Equals, Self::expression)?;
        match (binder, &annotation, &value, self.peek()) {
            (_, _, Some(_), _) | (_, Some(_), _, Token::Semicolon) | (Binder::Let, _, _, Token::Semicolon) => {
                Ok(Declaration { binder, name, annotation, value })
            }
            (_, None, None, _) => Err(self.expected(Some("102"), "`As` or `=`")),
            (_, Some(_), None, _) => Err(self.expected(Some("103"), "`=` or `;`")),
        }
    }

    fn assignment(&mut self) -> Parsed<Assignment> {
        let name = self.name()?;
        self.expect(Token::Equals, None, "the `=` of an assignment")?;
        Ok(Assignment { name, value: self.expression()? })
    }

    fn jump(&mut self, jump: Jump) -> Parsed<StatementKind> {
        let count = if self.peek() == Token::Integer { self.literal()? } else { None };
        Ok(StatementKind::Jump(jump, if let Some(Literal::Int(count)) = count { Some(count) } else { None }))
    }

    fn conditional(&mut self) -> Parsed<StatementKind> {
        let mut parts = Vec::new();
        loop {
            parts.push((self.expression()?, self.block()?));
            if !self.eat(Token::Else) {
                return Ok(StatementKind::If(parts, None));
            } else if !self.eat(Token::If) {
                return Ok(StatementKind::If(parts, Some(self.block()?)));
            }
        }
    }

    fn for_loop(&mut self) -> Parsed<For> {
        let (declares, name) = (self.eat(Token::Var), self.name()?);
        let counter = if declares {
            let annotation = self.after(Token::As, Self::name)?;
            self.expect(Token::Equals, annotation.is_none().then_some("102"), "`=` and the first value")?;
            Counter::Declared(Declaration { binder: Binder::Var, name, annotation, value: Some(self.expression()?) })
        } else if self.eat(Token::Equals) {
            Counter::Assigned(Assignment { name, value: self.expression()? })
        } else {
            Counter::Kept(name)
        };
        let condition = self.after(Token::While, Self::expression)?;
        Ok(For { counter, condition, step: self.after(Token::With, Self::assignment)?, body: self.block()? })
    }
}

/// Expressions. Each comes with its height, because a chain of operators deepens the tree without any recursion here.
impl Parser<'_> {
    fn expression(&mut self) -> Parsed<Expr> {
        Ok(self.operation(0)?.0)
    }

    /// An expression whose operators all have at least this precedence.
    fn operation(&mut self, least: u8) -> Parsed<(Expr, usize)> {
        let start = self.span();
        let (mut left, mut height) = self.nested(Self::operand)?;
        loop {
            limits::check_nesting(self.depth + height, self.text, self.span())?;
            let node = match self.peek() {
                Token::Dot => ExprKind::Property(Box::new(left), self.skip().name()?),
                Token::Infix(operator) if operator.precedence() >= least => {
                    let (right, below) = self.skip().nested(|p| p.operation(operator.operand_precedences().1))?;
                    height = height.max(below);
                    ExprKind::Binary(operator, Box::new(left), Box::new(right))
                }
                _ => return Ok((left, height)),
            };
            (left, height) = (Expr { node, span: self.since(start) }, height + 1);
        }
    }

    fn operand(&mut self) -> Parsed<(Expr, usize)> {
        let start = self.span();
        let (node, height) = match self.peek() {
            Token::Prefix(operator) => self.skip().unary(operator)?,
            Token::Infix(Operator::Subtract) => self.skip().unary(Operator::Negate)?,
            Token::Open => {
                let (inner, height) = self.skip().operation(0)?;
                self.expect(Token::Close, Some("202"), "`)`")?;
                (inner.node, height)
            }
            Token::Default => {
                let datatype = self.skip().after(Token::Open, Self::name)?;
                if datatype.is_some() {
                    self.expect(Token::Close, Some("202"), "`)`")?;
                }
                (ExprKind::Default(datatype), 0)
            }
            Token::Name => self.name_or_call()?,
            _ => (ExprKind::Literal(self.literal()?.ok_or_else(|| self.expected(Some("201"), "an expression"))?), 0),
        };
        Ok((Expr { node, span: self.since(start) }, height))
    }

    fn unary(&mut self, operator: Operator) -> Parsed<(ExprKind, usize)> {
        let (operand, height) = self.operation(operator.precedence())?;
        Ok((ExprKind::Unary(operator, Box::new(operand)), height + 1))
    }

    fn name_or_call(&mut self) -> Parsed<(ExprKind, usize)> {
        let name = self.name()?;
        if !self.eat(Token::Open) {
            return Ok((ExprKind::Name(name), 0));
        }
        let (arguments, heights): (Vec<_>, Vec<_>) = self.list(|parser| parser.operation(0))?.into_iter().unzip();
        Ok((ExprKind::Call(Call { callee: name, arguments }), heights.into_iter().max().unwrap_or(0) + 1))
    }

    fn literal(&mut self) -> Parsed<Option<Literal>> {
        let literal = literals::literal(self.peek(), self.lexeme(), self.span()).map_err(|why| self.placed(why))?;
        self.next += usize::from(literal.is_some());
        Ok(literal)
    }

    fn name(&mut self) -> Parsed<Name> {
        let name = Name { node: self.lexeme().into(), span: self.span() };
        if self.peek() != Token::Name && name.node.starts_with(char::is_alphabetic) {
            return Err(numbered("105", name.span, format!("expected a name, found the reserved word `{name}`")));
        }
        self.expect(Token::Name, Some("105"), "a name")?;
        Ok(name)
    }
}

/// Moving through the tokens.
impl<'t> Parser<'t> {
    fn peek(&self) -> Token {
        self.tokens[self.next].0
    }

    fn span(&self) -> Span {
        self.tokens[self.next].1
    }

    fn lexeme(&self) -> &'t str {
        &self.text[self.span().range()]
    }

    /// From `start` to the end of the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.next.saturating_sub(1)].1)
    }

    fn skip(&mut self) -> &mut Self {
        self.next += 1;
        self
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, token: Token, code: Option<&'static str>, what: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(code, what)) }
    }

    fn expected(&self, code: Option<&'static str>, what: &str) -> Refusal {
        let message = match self.peek() {
            Token::End => format!("expected {what}, found the end of the script"),
            Token::String => format!("expected {what}, found a string"),
            _ => format!("expected {what}, found `{:.40}`", self.lexeme()),
        };
        let mut diagnostic = Diagnostic::syntax(self.span(), message);
        diagnostic.code = code;
        diagnostic.into()
    }

    /// Adds the place of the next token to a refusal that has none.
    fn placed(&self, mut refusal: Refusal) -> Refusal {
        if let Refusal::Error(message) | Refusal::Unsupported(message) = &mut refusal {
            *message = at_place(message, self.text, self.span());
        }
        refusal
    }

    /// What follows `token`, if that comes next.
    fn after<T>(&mut self, token: Token, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.eat(token).then(|| part(self)).transpose()
    }

    /// The rest of a list in parentheses.
    fn list<T>(&mut self, mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        while !self.eat(Token::Close) {
            if !elements.is_empty() {
                self.expect(Token::Comma, Some("203"), "`,` or `)`")?;
            }
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    fn located<T>(&mut self, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Located<T>> {
        let start = self.span();
        Ok(Located { node: part(self)?, span: self.since(start) })
    }

    fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        limits::check_nesting(self.depth, self.text, self.span())?;
        let parsed = limits::with_stack(|| part(self));
        self.depth -= 1;
        parsed
    }
}
