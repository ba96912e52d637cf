//! The forms that only edition 1.2 has, but for its verification syntax.

use super::super::edition::is_newer_keyword;
use super::super::lexer::Kind;
use super::super::tree::{Expr, ExprKind, Field, Name, Path, Section, SectionKind, TypeKind};
use super::{Parsed, Parser};

impl Parser<'_> {
    /// Whether the next token is a name here, though edition 1.5 would start a form with it.
    pub(super) fn at_freed_name(&self) -> bool {
        self.older && self.peek().kind == Kind::Word && is_newer_keyword(self.peek().text)
    }

    pub(super) fn older_atom(&mut self) -> Parsed<Option<ExprKind>> {
        Ok(Some(match self.peek().text {
            _ if !self.older => return Ok(None),
            "emptylist" => self.keyword_call(1..=1, 0)?,
            "entrypoint" => self.keyword_call(1..=1, 2)?,
            "callview" => self.keyword_call(1..=1, 3)?,
            _ if self.at_freed_name() => match (Path { module: None, name: self.word() }) {
                function if self.at("(") => {
                    let arguments = self.list(["(", ",", ")"], Self::expression)?;
                    ExprKind::Call { function: function.into(), types: Vec::new(), arguments }
                }
                path => ExprKind::Name(path),
            },
            _ => return self.formula_atom(),
        }))
    }

    pub(super) fn at_older_type(&self) -> bool {
        self.older && (self.at("pkey") || self.at("view"))
    }

    /// `pkey<A>` or `view<A>`.
    pub(super) fn older_type(&mut self) -> Parsed<TypeKind> {
        Ok(TypeKind::Named(Path { module: None, name: self.word() }, self.type_arguments()?))
    }

    pub(super) fn at_older_section(&self) -> bool {
        self.older && ["specification", "refuse transfer", "failif"].iter().any(|opening| self.at_phrase(opening))
    }

    /// An item of `require` or `failif` that has its error before its condition.
    pub(super) fn older_condition(
        &mut self,
        name: Name,
        kind: fn(Expr) -> SectionKind,
        before_error: &str,
    ) -> Parsed<Section> {
        let error = Some(self.between(before_error, Self::expression, ":")?);
        Ok(Section { kind: kind(self.expression()?), name, error })
    }

    /// `on (k : pkey<A>)`, after the arguments of a transition.
    pub(super) fn transition_key(&mut self) -> Parsed<Option<Field>> {
        if self.older { self.after("on", |p| p.between("(", Self::argument, ")")) } else { Ok(None) }
    }

    /// `with states E`, after the fields of an asset.
    pub(super) fn asset_states(&mut self) -> Parsed<Option<Name>> {
        if self.older { self.after("with states", Self::name) } else { Ok(None) }
    }
}
