//! The verification syntax of edition 1.2. It has no effect on a run, so the tree keeps its text, and the names in it.

use super::{Declaration, Entry, EntryKind, Expr, ExprKind, Field, Name, SectionKind, Type, TypeKind};
use std::collections::BTreeSet;
use stepwright_kernel::Span;

/// A piece of verification syntax that has been parsed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Verification {
    /// The word that it starts with.
    pub keyword: Name,
    /// In `specification entry e(…)` and its like, the kind, the name and the arguments of what is specified.
    pub subject: Option<(Name, Name, Vec<Field>)>,
    pub names: Naming,
    /// All of it, as it is written.
    pub text: String,
}

/// What a piece of verification syntax declares, and what it takes from elsewhere.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Naming {
    /// Its variables, definitions, predicates and shadow fields.
    pub shadows: Vec<Name>,
    pub mentions: Vec<Mention>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Mention {
    Value(Name),
    /// A value in an `assert` or in the invariant of a loop, which stand at a place in the code.
    ValueInCode(Name),
    /// The whole of a variable, before `:=` or its like.
    Assigned(Name),
    Field(Name),
    /// A method, after the name that it is called on.
    Method(Name, Name),
    /// A type that has no parts.
    Type(Type),
    /// A failure of the language, with the type that is given to its value.
    Failure(Name, Type),
    /// A label, after the keyword that must have declared it: `label` or `for`. Any will do for `assert`.
    Label(&'static str, Name),
    Entry(Name),
}

/// What stands before `.x` in a formula, for `x` at another time or for how it has changed.
pub(crate) const TENSES: [&str; 4] = ["before", "added", "removed", "unmoved"];

impl Mention {
    pub fn span(&self) -> Span {
        use Mention::*;
        match self {
            Value(name) | ValueInCode(name) | Assigned(name) | Field(name) | Entry(name) => name.span,
            Method(_, name) | Failure(name, _) | Label(_, name) => name.span,
            Type(ty) => ty.span,
        }
    }
}

impl Naming {
    /// Notes what a formula mentions. A name that is bound anywhere in it counts as bound in all of it.
    pub fn formula<'e>(&mut self, formula: &'e Expr, given: impl Iterator<Item = &'e Name>, in_code: bool) {
        let bound = BTreeSet::from_iter(formula.parts().flat_map(Expr::binders).chain(given).map(|name| &name.text));
        let free = |part: &Expr| named(part).filter(|name| !bound.contains(&name.text)).cloned();
        for part in formula.parts() {
            let mention = match &part.kind {
                _ if named(part).is_some() => {
                    free(part).map(if in_code { Mention::ValueInCode } else { Mention::Value })
                }
                ExprKind::Field(_, field) => Some(Mention::Field(field.clone())),
                ExprKind::Method { receiver, name, .. } => free(receiver).map(|it| Mention::Method(it, name.clone())),
                ExprKind::Assign(_, place, _) => free(place).map(Mention::Assigned),
                ExprKind::Marker(keyword, label) if keyword.text == "at" => {
                    Some(Mention::Label("label", label.clone()))
                }
                ExprKind::Declare { ty: Some(ty), .. } | ExprKind::Let { ty: Some(ty), .. } => {
                    self.ty(ty);
                    None
                }
                _ => None,
            };
            self.mentions.extend(mention);
        }
    }

    /// Notes the names in a type.
    pub fn ty(&mut self, ty: &Type) {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            match &ty.kind {
                TypeKind::Named(_, parts) | TypeKind::Tuple(parts) if !parts.is_empty() => pending.extend(parts),
                TypeKind::Annotated(inner, _) => pending.push(inner),
                _ => self.mentions.push(Mention::Type(ty.clone())),
            }
        }
    }
}

/// The name that an expression is, alone or after a tense.
fn named(expression: &Expr) -> Option<&Name> {
    let is_tense = |name: &Name| TENSES.contains(&name.text.as_str());
    match &expression.kind {
        ExprKind::Field(time, name) if matches!(time.kind, ExprKind::Marker(..)) => Some(name),
        ExprKind::Field(time, name) if time.as_name().is_some_and(is_tense) => Some(name),
        _ => expression.as_name().filter(|name| !is_tense(name)),
    }
}

impl Expr {
    /// This expression and all that are in it, in source order.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.kind.children().iter().rev())))
    }

    /// The names that its outermost form binds.
    pub fn binders(&self) -> Vec<&Name> {
        use ExprKind::*;
        match &self.kind {
            Declare { names, .. } | For { names, .. } => names.iter().collect(),
            Let { name, .. } | Iter { name, .. } | Detach { name, .. } | Arrow { parameter: name, .. } => vec![name],
            Match { arms, .. } => arms.iter().flat_map(|arm| &arm.patterns).flat_map(|it| &it.binders).collect(),
            _ => Vec::new(),
        }
    }
}

impl Declaration {
    /// The verification syntax that it is or holds, each piece with the declaration that it stands in.
    pub fn verification(&self) -> Vec<(&Verification, &Declaration)> {
        let mut nested = Vec::new();
        let own: Vec<_> = match self {
            Declaration::Verification(whole) => vec![whole],
            Declaration::Asset(asset) => asset.verification.iter().collect(),
            Declaration::Enum { variants, .. } | Declaration::States { variants, .. } => {
                variants.iter().flat_map(|variant| &variant.invariants).collect()
            }
            Declaration::Function(function) => function.specification.iter().collect(),
            Declaration::Entry(entry) => {
                nested.extend(entry.functions().flat_map(Declaration::verification).map(|(piece, _)| (piece, self)));
                entry.specification.iter().collect()
            }
            _ => Vec::new(),
        };
        own.into_iter().map(|piece| (piece, self)).chain(nested).collect()
    }

    /// The arguments and the instructions of a function or an entrypoint, and of the functions inside it.
    pub fn code(&self) -> (Vec<&Field>, Vec<&Expr>) {
        match self {
            Declaration::Function(function) => (function.arguments.iter().collect(), vec![&function.body]),
            Declaration::Entry(entry) => {
                let (mut arguments, mut code) = (Vec::from_iter(&entry.arguments), Vec::from_iter(&entry.effect));
                if let EntryKind::Transition { targets, .. } = &entry.kind {
                    code.extend(targets.iter().flat_map(|target| &target.effect));
                }
                for (more_arguments, more_code) in entry.functions().map(Declaration::code) {
                    arguments.extend(more_arguments);
                    code.extend(more_code);
                }
                (arguments, code)
            }
            _ => Default::default(),
        }
    }
}

impl Entry {
    fn functions(&self) -> impl Iterator<Item = &Declaration> {
        self.sections.iter().filter_map(|it| if let SectionKind::Function(it) = &it.kind { Some(&**it) } else { None })
    }
}
