//! The contract's header and its declarations.

use super::super::tree::{
    Asset, Backing, Contract, Declaration, Entry, EntryKind, Expr, Field, Function, FunctionKind, InitialAssets,
    Metadata, Name, Record, Section, SectionKind, Target, Variant, Verification,
};
use super::expressions::Next;
use super::words::{self, name};
use super::{Doc, Printer};
use pretty::DocAllocator;
use std::mem::discriminant;

impl<'a> Printer<'a> {
    pub(super) fn contract(&self, contract: &Contract) -> Doc<'a> {
        let parameters = contract.parameters.iter().map(|parameter| {
            let default = parameter.field.value.as_ref().map(|value| self.text(" = ") + self.simple(value));
            self.text(if parameter.constant { "const " } else { "" }) + typed(&parameter.field) + default
        });
        let parameters = (!contract.parameters.is_empty()).then(|| self.list(["(", ",", ")"], parameters));
        let metadata = contract.metadata.as_ref().map(|metadata| match metadata {
            Metadata::Uri(uri) => format!(" with metadata {}", words::string(uri)),
            Metadata::Json(json) => format!(" with metadata `{json}`"),
        });
        let mut printed = self.text(format!("archetype {}", name(&contract.name))) + parameters + metadata;
        // Data stands together; code is set apart.
        let mut after_data = false;
        for declaration in &contract.declarations {
            let data = !matches!(declaration, Declaration::Function(_) | Declaration::Entry(_));
            let gap = (!(data && after_data)).then(|| self.0.hardline());
            printed += self.0.hardline() + gap + self.declaration(declaration);
            after_data = data;
        }
        printed + self.0.hardline()
    }

    fn declaration(&self, declaration: &Declaration) -> Doc<'a> {
        match declaration {
            Declaration::Import { alias, path } => {
                let alias = alias.as_ref().map_or_else(String::new, |alias| name(alias) + " from ");
                self.text(format!("import {alias}{}", words::string(&path.text)))
            }
            Declaration::Constant(field) => self.text("constant ") + self.field(field, Next::Closing),
            Declaration::Variable(field) => self.text("variable ") + self.field(field, Next::Closing),
            Declaration::Enum { name: declared, variants } => {
                self.text(format!("enum {}", name(declared))) + self.variants(variants)
            }
            Declaration::States { variants, .. } => self.text("states") + self.variants(variants),
            Declaration::Record(Record { event, name: declared, fields, layout }) => {
                self.text(format!("{} {} ", if *event { "event" } else { "record" }, name(declared)))
                    + self.fields(fields)
                    + layout.as_ref().map(|layout| self.text(" as ") + self.closed(layout).parens())
            }
            Declaration::Asset(asset) => self.asset(asset),
            Declaration::Function(function) => self.function(function),
            Declaration::Entry(entry) => self.entry(entry),
            Declaration::Verification(verification) => self.verification(verification),
        }
    }

    fn verification(&self, verification: &Verification) -> Doc<'a> {
        self.text(verification.text.clone())
    }

    fn field(&self, field: &Field, next: Next) -> Doc<'a> {
        self.text(typed(field)) + field.value.as_ref().map(|value| self.text(" = ") + self.before(value, next))
    }

    fn fields(&self, fields: &[Field]) -> Doc<'a> {
        self.braces(fields.iter().map(|field| self.field(field, Next::Semicolon)))
    }

    fn variants(&self, variants: &[Variant]) -> Option<Doc<'a>> {
        let lines = variants.iter().map(|Variant { name: declared, arguments, initial, invariants }| {
            let arguments =
                if arguments.is_empty() { String::new() } else { format!("<{}>", words::product(arguments)) };
            self.text(format!("| {}{arguments}{}", name(declared), if *initial { " initial" } else { "" }))
                + invariants.as_ref().map(|invariants| self.0.space() + self.verification(invariants))
        });
        (!variants.is_empty())
            .then(|| self.text(" =") + self.indented(self.0.intersperse(lines, self.0.line())).group())
    }

    fn asset(&self, asset: &Asset) -> Doc<'a> {
        let mut head = format!("asset {} ", name(&asset.name));
        if !asset.identified_by.is_empty() {
            head += &format!("identified by {} ", words::names(&asset.identified_by, " "));
        }
        head.extend(asset.sorted_by.iter().map(|field| format!("sorted by {} ", name(field))));
        head += match asset.backing {
            Backing::Map => "",
            Backing::BigMap => "to big_map ",
            Backing::IterableBigMap => "to iterable_big_map ",
        };
        let initial = asset.initial.as_ref().map(|initial| match initial {
            InitialAssets::Literals(all) => self.braces(all.iter().map(|literal| self.simple(literal))),
            InitialAssets::Parameter(parameter) => self.text(name(parameter)),
        });
        self.text(head)
            + self.fields(&asset.fields)
            + self.0.concat(asset.verification.iter().map(|part| self.0.space() + self.verification(part)))
            + asset.states.as_ref().map(|states| format!(" with states {}", name(states)))
            + initial.map(|initial| self.text(" initialized by ") + initial)
    }

    fn signature(&self, keyword: &str, declared: &Name, arguments: &[Field]) -> Doc<'a> {
        self.text(format!("{keyword} {}", name(declared)))
            + self.list(["(", ",", ")"], arguments.iter().map(|argument| self.text(typed(argument))))
    }

    fn braced(&self, block: &Expr) -> Doc<'a> {
        self.around(" {", self.block(block), "}")
    }

    fn function(&self, function: &Function) -> Doc<'a> {
        let keyword = match function.kind {
            FunctionKind::Function => "function",
            FunctionKind::View { onchain: false, offchain: false } => "view",
            FunctionKind::View { onchain: true, offchain: false } => "onchain view",
            FunctionKind::View { onchain: false, offchain: true } => "offchain view",
            FunctionKind::View { onchain: true, offchain: true } => "onchain offchain view",
        };
        self.signature(keyword, &function.name, &function.arguments)
            + function.result.as_ref().map(|result| format!(" : {}", words::ty(result)))
            + match &function.specification {
                Some(specification) => {
                    let effect = self.text("effect") + self.braced(&function.body);
                    self.around(" {", self.verification(specification) + self.0.hardline() + effect, "}")
                }
                None => self.braced(&function.body),
            }
    }

    fn entry(&self, entry: &Entry) -> Doc<'a> {
        let head = |keyword| match entry.arguments.split_last().filter(|_| entry.on_asset) {
            Some((key, others)) => self.signature(keyword, &entry.name, others) + format!(" on ({})", typed(key)),
            None => self.signature(keyword, &entry.name, &entry.arguments),
        };
        let same_kind = |a: &Section, b: &Section| discriminant(&a.kind) == discriminant(&b.kind);
        let mut lines = Vec::from_iter(entry.specification.iter().map(|it| self.verification(it)));
        lines.extend(entry.sections.chunk_by(same_kind).map(|run| self.sections(run)));
        let head = match &entry.kind {
            EntryKind::Entry => head("entry"),
            EntryKind::Getter { result } => head("getter") + format!(" : {}", words::ty(result)),
            EntryKind::Transition { from, targets } => {
                lines.push(self.text("from ") + self.simple(from));
                lines.extend(targets.iter().map(|target| self.target(target)));
                head("transition")
            }
        };
        if lines.is_empty() {
            return head + entry.effect.as_ref().map_or_else(|| self.text(" {}"), |effect| self.braced(effect));
        }
        lines.extend(entry.effect.as_ref().map(|effect| self.text("effect") + self.braced(effect)));
        head + self.around(" {", self.0.intersperse(lines, self.0.hardline()), "}")
    }

    fn target(&self, target: &Target) -> Doc<'a> {
        self.text(format!("to {}", name(&target.state)))
            + target.guard.as_ref().map(|guard| self.around(" when {", self.closed(guard), "}"))
            + target.effect.as_ref().map(|effect| self.text(" with effect") + self.braced(effect))
    }

    /// A run of sections of one kind.
    fn sections(&self, run: &[Section]) -> Doc<'a> {
        let each = run.iter().map(|section| self.section(section));
        match run[0].kind {
            SectionKind::Constant(_) => self.text("constant ") + self.braces(each),
            SectionKind::Require(_) => self.text("require ") + self.braces(each),
            SectionKind::FailIf(_) => self.text(if self.1 { "failif " } else { "fail if " }) + self.braces(each),
            _ => self.0.intersperse(each, self.0.hardline()),
        }
    }

    fn section(&self, Section { kind, name: label, error }: &Section) -> Doc<'a> {
        let check = |head: Doc<'a>| head + error.as_ref().map(|error| self.text(" otherwise ") + self.simple(error));
        let item = |sign, value, before_error: &str| {
            self.text(format!("{} {sign} ", name(label)))
                + self.before(value, Next::Semicolon)
                + error.as_ref().map(|error| self.text(before_error) + self.before(error, Next::Semicolon))
        };
        match kind {
            SectionKind::AcceptTransfer => check(self.text("accept transfer")),
            SectionKind::NoTransfer => check(self.text(if self.1 { "refuse transfer" } else { "no transfer" })),
            SectionKind::SourcedBy(who) => check(self.text("sourced by ") + self.closed(who)),
            SectionKind::CalledBy(who) => check(self.text("called by ") + self.closed(who)),
            SectionKind::StateIs(state) => check(self.text(format!("state is {}", name(state)))),
            SectionKind::Constant(value) => item(if error.is_some() { "?is" } else { "is" }, value, " otherwise "),
            SectionKind::Require(condition) => item(":", condition, " otherwise "),
            SectionKind::FailIf(condition) => item(":", condition, " with "),
            SectionKind::Function(function) => self.declaration(function),
        }
    }
}

fn typed(field: &Field) -> String {
    format!("{} : {}", name(&field.name), words::ty(&field.ty))
}
