//! Sequences, and the forms that only an instruction has.

use super::super::tree::{Expr, ExprKind, Level, Operator};
use super::{Parsed, Parser, fitted};

impl Parser<'_> {
    /// Instructions up to a closing word or bracket. The last may have a `;` too.
    pub(super) fn block(&mut self) -> Parsed<Expr> {
        let block = self.sequence()?;
        self.eat(";");
        Ok(block)
    }

    /// Instructions with `;` between them.
    pub(super) fn sequence(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        let mut all = vec![self.expression()?];
        while !self.in_formula && self.at(";") && !["}", ")", "end", "done", ""].contains(&self.ahead(1).text) {
            self.advance();
            all.push(self.expression()?);
        }
        if all.len() == 1 {
            return Ok(all.remove(0));
        }
        self.node(start, ExprKind::Sequence(fitted(all)))
    }

    pub(super) fn braced_block(&mut self) -> Parsed<Expr> {
        self.between("{", Self::block, "}")
    }

    pub(super) fn instruction(&mut self) -> Parsed<Option<ExprKind>> {
        if let Some(instruction) = self.verification_instruction()? {
            return Ok(Some(instruction));
        }
        let keyword = self.peek().text;
        if !["var", "const", "detach", "for", "while", "iter", "return", "transfer"].contains(&keyword) {
            return Ok(None);
        }
        self.advance();
        self.instruction_after(keyword).map(Some)
    }

    pub(super) fn instruction_after(&mut self, keyword: &str) -> Parsed<ExprKind> {
        Ok(match keyword {
            "detach" => {
                let source = self.boxed()?;
                ExprKind::Detach { source, name: self.between("as", Self::name, ":")?, error: self.boxed_simple()? }
            }
            "for" => {
                let names = if self.at("(") { self.several_names()? } else { vec![self.name()?] };
                self.expect("in")?;
                ExprKind::For { names, collection: self.boxed()?, body: self.loop_body()? }
            }
            "while" => ExprKind::While(self.boxed()?, self.loop_body()?),
            "iter" => {
                let (name, from) = (self.name()?, self.after("from", Self::boxed_simple)?);
                self.expect("to")?;
                ExprKind::Iter { name, from, to: self.boxed()?, body: self.loop_body()? }
            }
            "return" => ExprKind::Return(self.boxed_simple()?),
            "transfer" => self.transfer()?,
            _ => self.declaration_of_local(keyword == "const")?,
        })
    }

    fn loop_body(&mut self) -> Parsed<Box<Expr>> {
        self.between("do", Self::block, "done").map(Box::new)
    }

    pub(super) fn names(&mut self) -> Parsed<Vec<super::Name>> {
        self.between("(", |p| p.separated(",", Self::name), ")")
    }

    /// Two names or more, in parentheses.
    fn several_names(&mut self) -> Parsed<Vec<super::Name>> {
        if self.ahead(2).text == ")" { self.error("one name takes no parentheses") } else { self.names() }
    }

    fn declaration_of_local(&mut self, constant: bool) -> Parsed<ExprKind> {
        let names = if self.at("(") { self.several_names()? } else { self.separated(",", Self::name)? };
        let ty = self.after(":", Self::simple_type)?;
        let unwrap = self.eat("?=");
        if !unwrap {
            self.expect("=")?;
        }
        let value = self.boxed()?;
        let error = if unwrap { self.after(":", Self::boxed)? } else { None };
        Ok(ExprKind::Declare { constant, names, ty: ty.map(Box::new), value, unwrap, error })
    }

    pub(super) fn assignment_operator(&self) -> Option<Option<Operator>> {
        Operator::ASSIGNMENTS.iter().find(|(_, symbol)| self.at(symbol)).map(|(operator, _)| *operator)
    }

    pub(super) fn assignment(&mut self, place: Box<Expr>) -> Parsed<ExprKind> {
        let operator = self.assignment_operator();
        self.advance();
        let value = Box::new(self.operation(Level::Ternary)?);
        match operator {
            Some(_) if self.assignment_operator().is_some() => self.error("assignments do not chain"),
            Some(operator) => Ok(ExprKind::Assign(operator, place, value)),
            None => {
                self.expect(":")?;
                Ok(ExprKind::AssignSome { place, value, error: self.boxed_simple()? })
            }
        }
    }

    fn transfer(&mut self) -> Parsed<ExprKind> {
        let amount = self.boxed_simple()?;
        if self.eat("to entry") {
            return Ok(ExprKind::TransferEntry { amount, call: Box::new(self.entry_call()?) });
        }
        let Some(to) = self.after("to", Self::boxed_simple)? else { return Ok(ExprKind::TransferOperation(amount)) };
        let Some(entry) = self.after("call", Self::name)? else { return Ok(ExprKind::Transfer { amount, to }) };
        let ty = self.between("<", Self::ty, ">")?;
        Ok(ExprKind::TransferCall { amount, to, entry, ty: ty.into(), argument: self.between("(", Self::boxed, ")")? })
    }

    fn entry_call(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        if self.eat("self .") {
            let call = ExprKind::SelfCall(self.name()?, self.open_list(["(", ",", ")"], Self::simple)?);
            return self.node(start, call);
        }
        if !self.at_name() || self.ahead(1).text != "(" {
            return self.expected("a call of an entry");
        }
        let call = self.simple()?;
        match matches!(call.kind, ExprKind::Call { .. }) && self.tokens[self.next - 2].text == "," {
            true => self.error("a contract value takes one argument, with no comma after it"),
            false => Ok(call),
        }
    }
}
