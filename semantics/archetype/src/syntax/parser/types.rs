//! Types.

use super::super::lexer::Kind;
use super::super::tree::{Path, Type, TypeKind};
use super::{Parsed, Parser};
use stepwright_kernel::Diagnostic;

/// The keywords that take one type between `<` and `>`.
const CONSTRUCTORS: &str =
    "option list set contract ticket aggregate partition asset_view asset_key asset_value asset_container";

impl Parser<'_> {
    /// Any type, a bare product among them.
    pub(super) fn ty(&mut self) -> Parsed<Type> {
        let start = self.peek().span;
        let mut factors = self.separated("*", |p| p.factor(true))?;
        if factors.len() > 1 && factors.iter().any(|factor| matches!(factor.kind, TypeKind::Annotated(..))) {
            return Err(Diagnostic::syntax(self.since(start), "a factor of a product cannot be annotated").into());
        }
        Ok(match factors.len() {
            1 => factors.remove(0),
            _ => Type { kind: TypeKind::Tuple(factors), span: self.since(start) },
        })
    }

    /// A type where a product must be in parentheses.
    pub(super) fn simple_type(&mut self) -> Parsed<Type> {
        let ty = self.factor(false)?;
        if self.at("*") { self.error("a tuple type needs parentheses here") } else { Ok(ty) }
    }

    pub(super) fn type_arguments(&mut self) -> Parsed<Vec<Type>> {
        self.between("<", |p| p.separated(",", Self::ty), ">")
    }

    fn factor(&mut self, annotated: bool) -> Parsed<Type> {
        let start = self.peek().span;
        let kind = self.nested(|p| match p.peek().text {
            "(" => p.between("(", |p| p.parenthesised_type(annotated), ")"),
            "sapling_state" | "sapling_transaction" => Ok(TypeKind::Sized(p.word(), p.between("(", Self::size, ")")?)),
            "map" | "big_map" | "iterable_big_map" | "or" | "lambda" => {
                let path = Path { module: None, name: p.word() };
                let first = p.between("<", Self::ty, ",")?;
                let second = p.simple_type()?;
                p.expect(">").map(|()| TypeKind::Named(path, vec![first, second]))
            }
            _ if p.at_older_type() => p.older_type(),
            word if p.peek().kind == Kind::Keyword
                && CONSTRUCTORS.split_ascii_whitespace().any(|constructor| constructor == word) =>
            {
                Ok(TypeKind::Named(Path { module: None, name: p.word() }, p.type_arguments()?))
            }
            _ if p.at_name() || p.at("::") => Ok(TypeKind::Named(p.path()?, Vec::new())),
            _ => p.expected("a type"),
        })?;
        Ok(Type { kind, span: self.since(start) })
    }

    fn parenthesised_type(&mut self, annotated: bool) -> Parsed<TypeKind> {
        let inner = self.ty()?;
        let labelled = annotated && self.peek().kind == Kind::Escaped;
        Ok(if labelled { TypeKind::Annotated(Box::new(inner), self.word()) } else { inner.kind })
    }

    fn size(&mut self) -> Parsed<u16> {
        let Ok(size) = self.peek().text.parse() else { return self.expected("a memo size from 0 to 65535") };
        self.advance();
        Ok(size)
    }
}
