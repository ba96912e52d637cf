//! The contract's header and its declarations.

use super::super::lexer::Kind;
use super::super::literal::unescape;
use super::super::tree::{
    Asset, Backing, Contract, Declaration, Entry, EntryKind, Expr, Field, Function, FunctionKind, InitialAssets,
    Metadata, Name, Parameter, Record, Section, SectionKind, Target, TypeKind, Variant,
};
use super::{Parsed, Parser};
use stepwright_kernel::Diagnostic;

const SECTION_OPENINGS: [&str; 9] =
    ["accept transfer", "no transfer", "sourced", "called", "state is", "constant", "require", "fail if", "effect"];

impl Parser<'_> {
    pub(super) fn contract(&mut self) -> Parsed<Contract> {
        self.expect("archetype")?;
        let name = self.name()?;
        let parameters = self.at("(").then(|| self.filled_list(["(", ",", ")"], Self::parameter));
        let parameters = parameters.transpose()?.unwrap_or_default();
        let metadata = self.after("with metadata", |p| match p.peek().kind {
            Kind::BackQuoted => Ok(Metadata::Json(p.advance().text.trim_matches('`').replace("\r\n", "\n"))),
            _ => Ok(Metadata::Uri(p.string()?.text)),
        })?;
        let mut declarations = Vec::new();
        while self.peek().kind != Kind::End {
            let declaration = self.declaration()?;
            let has_value = matches!(declaration, Declaration::Variable(_) | Declaration::Constant(_));
            declarations.push(declaration);
            declarations.extend(if has_value { self.invariants()?.map(Declaration::Verification) } else { None });
        }
        Ok(Contract { name, parameters, metadata, declarations, older: self.older })
    }

    fn parameter(&mut self) -> Parsed<Parameter> {
        let constant = self.eat("const");
        let argument = self.argument()?;
        Ok(Parameter { constant, field: Field { value: self.after("=", Self::simple)?, ..argument } })
    }

    fn string(&mut self) -> Parsed<Name> {
        if self.peek().kind != Kind::String {
            return self.expected("a string");
        }
        let token = self.advance();
        Ok(Name { text: unescape(token.text), span: token.span })
    }

    pub(super) fn argument(&mut self) -> Parsed<Field> {
        let name = self.name()?;
        self.expect(":")?;
        Ok(Field { name, ty: self.ty()?, value: None })
    }

    fn field(&mut self) -> Parsed<Field> {
        let argument = self.argument()?;
        Ok(Field { value: self.after("=", Self::expression)?, ..argument })
    }

    fn fields(&mut self) -> Parsed<Vec<Field>> {
        if self.at("{") { self.open_list(["{", ";", "}"], Self::field) } else { Ok(Vec::new()) }
    }

    fn declaration(&mut self) -> Parsed<Declaration> {
        if let Some(verification) = self.verification_declaration()? {
            return Ok(Declaration::Verification(verification));
        }
        Ok(match self.peek().text {
            "import" if self.eat("import") => {
                let alias = self.at_name().then(|| self.word());
                alias.iter().try_for_each(|_| self.expect("from"))?;
                Declaration::Import { alias, path: self.string()? }
            }
            "constant" if self.eat("constant") => Declaration::Constant(self.field()?),
            "variable" if self.eat("variable") => Declaration::Variable(self.field()?),
            "enum" if self.eat("enum") => Declaration::Enum { name: self.name()?, variants: self.variants()? },
            "states" => Declaration::States { keyword: self.word(), variants: self.variants()? },
            "record" | "event" => Declaration::Record(Record {
                event: self.advance().text == "event",
                name: self.name()?,
                fields: self.fields()?,
                layout: self.after("as", |p| p.between("(", Self::expression, ")"))?,
            }),
            "asset" if self.eat("asset") => Declaration::Asset(self.asset()?),
            "function" | "view" | "onchain" | "offchain" => Declaration::Function(self.function()?),
            "entry" | "getter" | "transition" => Declaration::Entry(self.entry()?),
            _ => return self.expected("a declaration"),
        })
    }

    fn variants(&mut self) -> Parsed<Vec<Variant>> {
        let variants = self.after("=", |p| p.expect("|").and_then(|()| p.separated("|", Self::variant)))?;
        Ok(variants.unwrap_or_default())
    }

    fn variant(&mut self) -> Parsed<Variant> {
        let name = self.name()?;
        let grouped = self.ahead(1).text == "(";
        let arguments = match self.at("<").then(|| self.between("<", Self::ty, ">")).transpose()? {
            Some(ty) if matches!(ty.kind, TypeKind::Annotated(..)) => {
                return Err(Diagnostic::syntax(ty.span, "the argument of a constructor cannot be annotated").into());
            }
            // `<a * b>` is two arguments, and `<(a * b)>` is one.
            Some(ty) => match ty.kind {
                TypeKind::Tuple(factors) if !grouped || factors[0].span.start == ty.span.start => factors,
                _ => vec![ty],
            },
            None => Vec::new(),
        };
        Ok(Variant { name, arguments, initial: self.eat("initial"), invariants: self.invariants()? })
    }

    fn asset(&mut self) -> Parsed<Asset> {
        let name = self.name()?;
        let (mut identified_by, mut sorted_by, mut backing) = (Vec::new(), Vec::new(), Backing::Map);
        loop {
            if self.eat("identified by") {
                identified_by.push(self.name()?);
                identified_by.extend(std::iter::from_fn(|| self.at_name().then(|| self.word())));
            } else if self.eat("sorted by") {
                sorted_by.push(self.name()?);
            } else if self.eat("to") {
                backing = match self.peek().text {
                    "map" => Backing::Map,
                    "big_map" => Backing::BigMap,
                    "iterable_big_map" => Backing::IterableBigMap,
                    _ => return self.expected("`map`, `big_map` or `iterable_big_map`"),
                };
                self.advance();
            } else {
                break;
            }
        }
        let fields = self.fields()?;
        let verification = Vec::from_iter(self.shadow_fields()?);
        let mut asset =
            Asset { name, identified_by, sorted_by, backing, fields, initial: None, states: None, verification };
        loop {
            let before = self.next;
            asset.verification.extend(self.invariants()?);
            if asset.states.is_none() {
                asset.states = self.asset_states()?;
            }
            if asset.initial.is_none() {
                asset.initial = self.initial_assets()?;
            }
            if self.next == before {
                return Ok(asset);
            }
        }
    }

    /// Several lists of assets count as one.
    fn initial_assets(&mut self) -> Parsed<Option<InitialAssets>> {
        let mut literals = Vec::new();
        while self.eat("initialized by") || self.eat("initialized with") {
            if literals.is_empty() && !self.at("{") {
                return self.name().map(InitialAssets::Parameter).map(Some);
            }
            literals.extend(self.between("{", |p| p.separated(";", Self::initial_asset), "}")?);
        }
        Ok((!literals.is_empty()).then_some(InitialAssets::Literals(literals)))
    }

    fn initial_asset(&mut self) -> Parsed<Expr> {
        let opening = [0, 1].into_iter().find(|at| self.ahead(*at).text == "::").map_or(0, |at| at + 1);
        if self.ahead(opening).text == "{" { self.simple() } else { self.expected("an asset between braces") }
    }

    fn function(&mut self) -> Parsed<Function> {
        let kind = match self.eat("function") {
            true => FunctionKind::Function,
            false => {
                let kind = FunctionKind::View { onchain: self.eat("onchain"), offchain: self.eat("offchain") };
                self.expect("view").map(|()| kind)?
            }
        };
        let (name, arguments) = (self.name()?, self.open_list(["(", ",", ")"], Self::argument)?);
        let result = self.after(":", Self::ty)?;
        self.expect("{")?;
        let specification = self.specification()?;
        let body = match specification {
            Some(_) => self.expect("effect").and_then(|()| self.braced_block())?,
            None => self.sequence()?,
        };
        self.expect("}").map(|()| Function { kind, name, arguments, result, specification, body })
    }

    fn entry(&mut self) -> Parsed<Entry> {
        let keyword = self.advance().text;
        let (name, arguments) = (self.name()?, self.open_list(["(", ",", ")"], Self::argument)?);
        let mut entry = Entry {
            kind: EntryKind::Entry,
            name,
            arguments,
            on_asset: false,
            specification: None,
            sections: Vec::new(),
            effect: None,
        };
        if keyword == "transition"
            && let Some(key) = self.transition_key()?
        {
            entry.arguments.push(key);
            entry.on_asset = true;
        }
        if keyword == "getter" {
            self.expect(":")?;
            entry.kind = EntryKind::Getter { result: self.ty()? };
        } else if keyword == "entry" && !self.at("{") {
            return Ok(entry);
        }
        self.expect("{")?;
        let has_sections = self.at("function") || SECTION_OPENINGS.iter().any(|opening| self.at_phrase(opening));
        if keyword == "transition" || self.at("}") || has_sections || self.at_older_section() {
            entry.specification = self.specification()?;
            entry.sections = self.sections()?;
            if keyword == "transition" {
                entry.kind = self.transition()?;
            }
            entry.effect = self.after("effect", Self::braced_block)?;
        } else {
            entry.effect = Some(self.block()?);
        }
        self.expect("}").map(|()| entry)
    }

    fn transition(&mut self) -> Parsed<EntryKind> {
        let from = self.between("from", Self::simple, "to")?;
        let targets = self.separated("to", |p| {
            let state = p.name()?;
            let guard = p.after("when", |p| p.between("{", Self::expression, "}"))?;
            Ok(Target { state, guard, effect: p.after("with effect", Self::braced_block)? })
        })?;
        Ok(EntryKind::Transition { from, targets })
    }

    /// The sections before the effect, in the only order that they may have.
    fn sections(&mut self) -> Parsed<Vec<Section>> {
        let transfer = match self.at("accept") {
            true => self.check("accept transfer", |_| Ok(SectionKind::AcceptTransfer))?,
            false if self.older && self.at("refuse") => {
                self.check("refuse transfer", |_| Ok(SectionKind::NoTransfer))?
            }
            false => self.check("no transfer", |_| Ok(SectionKind::NoTransfer))?,
        };
        let mut sections = Vec::from_iter(transfer);
        sections.extend(self.check("sourced by", |p| p.expression().map(SectionKind::SourcedBy))?);
        sections.extend(self.check("called by", |p| p.expression().map(SectionKind::CalledBy))?);
        sections.extend(self.check("state is", |p| p.name().map(SectionKind::StateIs))?);
        sections.extend(self.items("constant", Self::constant)?);
        sections.extend(self.items("require", |p| p.condition(SectionKind::Require, "otherwise"))?);
        let fail_if = if self.older && self.at("failif") { "failif" } else { "fail if" };
        sections.extend(self.items(fail_if, |p| p.condition(SectionKind::FailIf, "with"))?);
        while self.at("function") {
            let function = Box::new(Declaration::Function(self.function()?));
            sections.push(Section {
                name: function.name().clone(),
                kind: SectionKind::Function(function),
                error: None,
            });
        }
        if SECTION_OPENINGS[..8].iter().any(|opening| self.at_phrase(opening)) {
            let order = SECTION_OPENINGS[1..].join(", ").replace("ed,", "ed by,");
            return self.error(format!("sections come once each, in this order: {order}"));
        }
        Ok(sections)
    }

    fn check(&mut self, phrase: &str, kind: fn(&mut Self) -> Parsed<SectionKind>) -> Parsed<Option<Section>> {
        let name = Name { text: phrase.to_owned(), span: self.peek().span.to(self.ahead(1).span) };
        self.after(phrase, |p| Ok(Section { kind: kind(p)?, name, error: p.after("otherwise", Self::simple)? }))
    }

    fn items(&mut self, phrase: &str, item: fn(&mut Self) -> Parsed<Section>) -> Parsed<Vec<Section>> {
        Ok(self.after(phrase, |p| p.open_list(["{", ";", "}"], item))?.unwrap_or_default())
    }

    fn constant(&mut self) -> Parsed<Section> {
        let name = self.name()?;
        let (value, error) = match self.at("?is") {
            true => (self.between("?is", Self::expression, "otherwise")?, Some(self.expression()?)),
            false => (self.expect("is").and_then(|()| self.expression())?, None),
        };
        Ok(Section { kind: SectionKind::Constant(value), name, error })
    }

    fn condition(&mut self, kind: fn(Expr) -> SectionKind, before_error: &str) -> Parsed<Section> {
        let name = self.name()?;
        if self.older && self.at(before_error) {
            return self.older_condition(name, kind, before_error);
        }
        self.expect(":")?;
        Ok(Section { kind: kind(self.expression()?), name, error: self.after(before_error, Self::expression)? })
    }
}
