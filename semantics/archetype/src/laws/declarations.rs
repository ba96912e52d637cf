//! A contract as a term. Only its code is taken apart: every other declaration is one leaf.
//!
//! Each section of an entry has all that follows it as its last child, so a law can join it with the effect.

use super::terms::{Form, Reader, form};
use crate::syntax::tree::{
    Contract, Declaration, Entry, EntryKind, Field, Function, FunctionKind, Name, Section, SectionKind,
};
use crate::syntax::{parse_contract, print_contract};
use std::mem::discriminant;
use stepwright_kernel::Span;
use stepwright_kernel::laws::Term;

const NAME: &str = "it";

impl Reader {
    /// Nothing on the chain shows the contract's name, so it is a local.
    pub fn contract(&self, contract: &Contract) -> Term {
        let printed = |parameters, metadata, declarations| {
            let name = Name { text: NAME.into(), span: Span::default() };
            let text = print_contract(&Contract { name, parameters, metadata, declarations, older: contract.older });
            text.split_once(NAME).map_or(String::new(), |(_, rest)| rest.trim().to_owned())
        };
        // A `michelson` instruction works on the compiler's stack, where every local shows.
        let sees_locals = |part: &Term| part.ty.is_none() && part.template.starts_with("(michelson");
        let declarations = contract.declarations.iter().map(|declaration| {
            let code = match declaration {
                Declaration::Function(function) => Some(self.function(function)),
                Declaration::Entry(entry) => Some(self.entry(entry)),
                _ => None,
            };
            let code = code.filter(|code| !code.parts().any(sees_locals));
            let text = || printed(Vec::new(), None, vec![declaration.clone()]);
            let code = code.filter(|_| !contract.older || super::edition::obeys_the_laws(&text()));
            code.unwrap_or_else(|| Term::leaf(text()))
        });
        let header = Term::leaf(printed(contract.parameters.clone(), contract.metadata.clone(), Vec::new()) + " ");
        let name = Term { local: Some(usize::MAX), ..self.name(&contract.name) };
        form("archetype _ _", [name, header]).list(["\n", "\n", ""], declarations).end("")
    }

    fn signature(&self, keyword: &str, name: Term, arguments: &[Field]) -> Form {
        let arguments = arguments.iter().map(|it| Term::node("_ : _", [self.name(&it.name), self.ty(&it.ty)]));
        Form::default().text(keyword).and(" _", [name]).list(["(", ", ", ")"], arguments)
    }

    fn function(&self, Function { kind, name, arguments, result, body, .. }: &Function) -> Term {
        let keyword = match *kind {
            FunctionKind::Function => "function".to_owned(),
            FunctionKind::View { onchain, offchain } => {
                format!("{}{}view", if onchain { "onchain " } else { "" }, if offchain { "offchain " } else { "" })
            }
        };
        self.signature(&keyword, self.function_name(name), arguments)
            .maybe(" : _", result.as_ref().map(|result| self.ty(result)))
            .and(" { _", [self.body(body)])
            .end(" }")
    }

    fn entry(&self, entry: &Entry) -> Term {
        let (keyword, result) = match &entry.kind {
            EntryKind::Entry => ("entry", None),
            EntryKind::Getter { result } => ("getter", Some(self.ty(result))),
            EntryKind::Transition { .. } => ("transition", None),
        };
        let signature = self.signature(keyword, self.name(&entry.name), &entry.arguments);
        signature.maybe(" : _", result).and(" { _", [self.sections(entry)]).end(" }")
    }

    fn sections(&self, entry: &Entry) -> Term {
        let mut last = Form::default();
        if let EntryKind::Transition { from, targets } = &entry.kind {
            last = targets.iter().fold(form("from _ ", [self.term(from)]), |form, target| {
                form.and("to _ ", [self.name(&target.state)])
                    .maybe("when { _ } ", target.guard.as_ref().map(|guard| self.term(guard)))
                    .maybe("with effect { _ } ", target.effect.as_ref().map(|effect| self.body(effect)))
            });
        }
        let last = last.maybe("effect { _ }", entry.effect.as_ref().map(|effect| self.body(effect))).end(" ");
        let groups = entry.sections.chunk_by(|a, b| discriminant(&a.kind) == discriminant(&b.kind));
        groups.rfold(last, |rest, group| {
            let items = || Term::sequence(&group.iter().map(|item| self.item(item)).collect::<Vec<_>>());
            let check = |form: Form| form.maybe(" otherwise _", group[0].error.as_ref().map(|error| self.term(error)));
            let section = match &group[0].kind {
                SectionKind::AcceptTransfer => check(form("accept transfer", [])),
                SectionKind::NoTransfer => check(form("no transfer", [])),
                SectionKind::SourcedBy(allowed) => check(form("sourced by _", [self.term(allowed)])),
                SectionKind::CalledBy(allowed) => check(form("called by _", [self.term(allowed)])),
                SectionKind::StateIs(state) => check(form("state is _", [self.name(state)])),
                SectionKind::Constant(_) => form("constant { _ }", [items()]),
                SectionKind::Require(_) => form("require { _ }", [items()]),
                SectionKind::FailIf(_) => form("fail if { _ }", [items()]),
                SectionKind::Function(_) => Form::default().list(["", " ", ""], group.iter().map(|it| self.item(it))),
            };
            section.and(" _", [rest]).end("")
        })
    }

    fn item(&self, Section { kind, name, error }: &Section) -> Term {
        let (words, before_error, value) = match kind {
            SectionKind::Constant(value) if error.is_some() => ("_ ?is _", " otherwise _", value),
            SectionKind::Constant(value) => ("_ is _", "", value),
            SectionKind::Require(test) => ("_ : _", " otherwise _", test),
            SectionKind::FailIf(test) => ("_ : _", " with _", test),
            SectionKind::Function(declared) if let Declaration::Function(function) = &**declared => {
                return self.function(function);
            }
            _ => return self.name(name),
        };
        let item = form(words, [self.name(name), self.term(value)]);
        item.maybe(before_error, error.as_ref().map(|error| self.term(error))).end("")
    }

    /// The sections and the effect of an entry, or one item of a section. `s` first in a section stands for any items.
    pub fn sections_fragment(&self, text: &str) -> Option<Term> {
        let sign = if text.starts_with("constant") { "is" } else { ":" };
        let text =
            text.replacen("{ s;", &format!("{{ s {sign} s;"), 1).replacen("{ s }", &format!("{{ s {sign} s }}"), 1);
        let parsed = |inside: String| match parse_contract(&format!("archetype it entry it() {{ {inside} }}"), 0)
            .ok()?
            .declarations
            .pop()?
        {
            Declaration::Entry(entry) => Some(entry),
            _ => None,
        };
        let item = |section| parsed(format!("{section} {{ {text} }}")).map(|entry| self.item(&entry.sections[0]));
        let term = parsed(text.clone()).map(|entry| self.sections(&entry));
        let term = term.or_else(|| item("require")).or_else(|| item("fail if")).or_else(|| item("constant"))?;
        let is_any = |part: &Term| part.children.len() == 2 && part.children.iter().all(|child| child.is("s"));
        Some(term.replacing(&|part| is_any(part).then(|| Term::leaf("s"))))
    }
}
