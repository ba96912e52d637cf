//! The names that are written in a declaration.

use super::Draft;
use crate::syntax::tree::{
    Contract, Declaration, EntryKind, Expr, ExprKind, Field, Name, Path, SectionKind, Type, TypeKind, Variant, roots,
    walk,
};
use std::collections::BTreeSet;
use stepwright_kernel::limits::with_stack;

pub(super) enum Mention<'m> {
    /// It is declared for the whole contract.
    Declared(&'m mut Name),
    /// A local or an argument is declared.
    Bound(&'m mut Name),
    /// A value, a function or a type is named.
    Used(&'m mut Path),
    /// A field, or a constructor that its place lets go without its module.
    Member(&'m mut Name),
    /// The module before some braces, and their first label.
    Braces(&'m mut Option<Name>, Option<&'m str>),
}

type Visit<'v> = &'v mut dyn FnMut(Mention);

impl<'m> Mention<'m> {
    /// The name, unless it is another file's.
    pub fn own(self) -> Option<&'m mut Name> {
        match self {
            Mention::Declared(name) | Mention::Bound(name) | Mention::Member(name) => Some(name),
            Mention::Used(Path { module, name }) => module.as_ref().is_none_or(|it| it.text.is_empty()).then_some(name),
            Mention::Braces(..) => None,
        }
    }
}

pub(super) fn in_contract(contract: &mut Contract, visit: Visit) {
    for parameter in &mut contract.parameters {
        in_fields(std::slice::from_mut(&mut parameter.field), visit);
        parameter.field.value.iter_mut().for_each(|default| in_expression(default, visit));
    }
    contract.declarations.iter_mut().for_each(|declaration| in_declaration(declaration, visit));
}

pub(super) fn in_declaration(declaration: &mut Declaration, visit: Visit) {
    in_heading(declaration, visit);
    roots(declaration).into_iter().for_each(|root| in_expression(root, visit));
}

fn in_heading(declaration: &mut Declaration, visit: Visit) {
    match declaration {
        Declaration::Import { .. } | Declaration::Verification(_) => {}
        Declaration::Constant(field) | Declaration::Variable(field) => in_fields(std::slice::from_mut(field), visit),
        Declaration::Enum { name, variants } => {
            visit(Mention::Declared(name));
            in_variants(variants, visit);
        }
        Declaration::States { variants, .. } => in_variants(variants, visit),
        Declaration::Record(record) => {
            visit(Mention::Declared(&mut record.name));
            in_fields(&mut record.fields, visit);
            record.layout.iter_mut().for_each(|layout| in_expression(layout, visit));
        }
        Declaration::Asset(asset) => {
            visit(Mention::Declared(&mut asset.name));
            in_fields(&mut asset.fields, visit);
            asset.identified_by.iter_mut().chain(&mut asset.sorted_by).for_each(|field| visit(Mention::Member(field)));
        }
        Declaration::Function(function) => {
            in_signature(&mut function.name, &mut function.arguments, visit);
            function.result.iter_mut().for_each(|result| in_type(result, visit));
        }
        Declaration::Entry(entry) => {
            in_signature(&mut entry.name, &mut entry.arguments, visit);
            for section in &mut entry.sections {
                match &mut section.kind {
                    SectionKind::Constant(_) => visit(Mention::Bound(&mut section.name)),
                    SectionKind::Require(_) | SectionKind::FailIf(_) => visit(Mention::Declared(&mut section.name)),
                    SectionKind::StateIs(state) => visit(Mention::Member(state)),
                    SectionKind::Function(function) => in_heading(function, visit),
                    _ => {}
                }
            }
            match &mut entry.kind {
                EntryKind::Entry => {}
                EntryKind::Getter { result } => in_type(result, visit),
                EntryKind::Transition { targets, .. } => {
                    targets.iter_mut().for_each(|target| visit(Mention::Member(&mut target.state)));
                }
            }
        }
    }
}

fn in_fields(fields: &mut [Field], visit: Visit) {
    for field in fields {
        visit(Mention::Declared(&mut field.name));
        in_type(&mut field.ty, visit);
    }
}

fn in_variants(variants: &mut [Variant], visit: Visit) {
    for variant in variants {
        visit(Mention::Declared(&mut variant.name));
        variant.arguments.iter_mut().for_each(|ty| in_type(ty, visit));
    }
}

fn in_signature(name: &mut Name, arguments: &mut [Field], visit: Visit) {
    visit(Mention::Declared(name));
    for argument in arguments {
        visit(Mention::Bound(&mut argument.name));
        in_type(&mut argument.ty, visit);
    }
}

fn in_type(ty: &mut Type, visit: Visit) {
    with_stack(|| match &mut ty.kind {
        TypeKind::Named(path, arguments) if arguments.is_empty() => visit(Mention::Used(path)),
        TypeKind::Named(_, all) | TypeKind::Tuple(all) => all.iter_mut().for_each(|ty| in_type(ty, visit)),
        TypeKind::Annotated(inner, _) => in_type(inner, visit),
        TypeKind::Sized(..) => {}
    })
}

pub(super) fn in_expression(root: &mut Expr, visit: Visit) {
    walk(root, &mut |expression| {
        in_node(&mut expression.kind, visit);
        false
    });
}

fn in_node(node: &mut ExprKind, visit: Visit) {
    use ExprKind::*;
    match node {
        Name(path) => visit(Mention::Used(path)),
        Call { function, .. } => visit(Mention::Used(function)),
        Braces { module, items } => {
            visit(Mention::Braces(module, items.first().and_then(|first| Some(&*first.name.as_ref()?.text))));
            items.iter_mut().flat_map(|item| &mut item.name).for_each(|label| visit(Mention::Member(label)));
        }
        With(_, items) => items.iter_mut().flat_map(|item| &mut item.name).for_each(|it| visit(Mention::Member(it))),
        Field(_, field) | OptionalField(_, field) => visit(Mention::Member(field)),
        Arrow { parameter: name, .. } | Let { name, .. } | Detach { name, .. } | Iter { name, .. } => {
            visit(Mention::Bound(name));
        }
        Declare { names, .. } | For { names, .. } => names.iter_mut().for_each(|name| visit(Mention::Bound(name))),
        Match { arms, .. } => {
            for pattern in arms.iter_mut().flat_map(|arm| &mut arm.patterns) {
                visit(Mention::Member(&mut pattern.constructor));
                pattern.binders.iter_mut().for_each(|name| visit(Mention::Bound(name)));
            }
        }
        _ => {}
    }
    match node {
        Call { types, .. } | MichelsonLambda { types, .. } => types.iter_mut().for_each(|ty| in_type(ty, visit)),
        Arrow { ty: Some(ty), .. } | Let { ty: Some(ty), .. } | Declare { ty: Some(ty), .. } => in_type(ty, visit),
        SelfContract(_, ty) | TransferCall { ty, .. } | Michelson { result: Some(ty), .. } => in_type(ty, visit),
        _ => {}
    }
}

/// The names in some declarations, by what they do there.
#[derive(Default)]
pub(super) struct Words {
    pub declared: BTreeSet<String>,
    pub bound: BTreeSet<String>,
    /// Those of this file, and the language's own.
    pub used: BTreeSet<String>,
    /// Each module with a name that is taken from it.
    pub imported: BTreeSet<(String, String)>,
}

impl Words {
    pub fn of(declaration: &Declaration) -> Words {
        let mut words = Words::default();
        in_declaration(&mut declaration.clone(), &mut |mention| words.add(mention));
        words
    }

    pub fn of_contract(contract: &Contract) -> Words {
        let mut words = Words::default();
        in_contract(&mut contract.clone(), &mut |mention| words.add(mention));
        words
    }

    fn add(&mut self, mention: Mention) {
        match mention {
            Mention::Declared(name) => self.declared.insert(name.text.clone()),
            Mention::Bound(name) => self.bound.insert(name.text.clone()),
            Mention::Used(Path { module: Some(module), name }) if !module.text.is_empty() => {
                self.imported.insert((module.text.clone(), name.text.clone()))
            }
            Mention::Used(Path { name, .. }) | Mention::Member(name) => self.used.insert(name.text.clone()),
            Mention::Braces(Some(module), label) => {
                self.imported.insert((module.text.clone(), label.unwrap_or_default().to_owned()))
            }
            Mention::Braces(None, _) => false,
        };
    }

    /// A name like this one that is not among them, and now is.
    pub fn fresh(&mut self, stem: &str) -> String {
        let is_taken = |name: &String| {
            [&self.declared, &self.bound, &self.used].iter().any(|names| names.contains(name))
                || self.imported.iter().any(|(module, _)| module == name)
        };
        let mut names = std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem}_{number}")));
        let name = names.find(|name| !is_taken(name)).unwrap_or_default();
        self.used.insert(name.clone());
        name
    }
}

impl Draft {
    /// The name, if it declares a local or stands for one. The later patterns of an arm have no note.
    pub(super) fn local_in<'m>(&self, mention: Mention<'m>) -> Option<&'m mut Name> {
        match mention {
            Mention::Bound(name) => Some(name),
            Mention::Used(Path { name, .. }) => self.local(name).map(|_| name),
            _ => None,
        }
    }

    /// The name, if it is neither a local's nor another file's.
    pub(super) fn global_in<'m>(&self, mention: Mention<'m>) -> Option<&'m mut Name> {
        match mention {
            Mention::Bound(_) => None,
            Mention::Used(path) if self.local(&path.name).is_some() => None,
            other => other.own(),
        }
    }
}
