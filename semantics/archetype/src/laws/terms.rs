//! Expressions and instructions as terms, with what the checker found in them.
//!
//! A template that is not a simple expression has its own parentheses, so any term can fill any hole.

use crate::boundary::escaped;
use crate::statics::marks;
use crate::syntax::tree::{
    self, Arm, Contract, Declaration, Expr, ExprKind, Item, Literal, Name, Operator, Path, Pattern,
};
use crate::syntax::{print_expression, print_type};
use std::collections::BTreeSet;
use stepwright_kernel::laws::{Notes, Term};
use stepwright_kernel::limits::with_stack;

/// The calls that the grammar does not count as simple.
const KEYWORD_CALLS: [&str; 6] = ["fail", "fail_expr", "fail_some", "do_require", "do_fail_if", "emit"];

/// A template and its children, as they are put together.
#[derive(Default)]
pub(super) struct Form {
    template: String,
    children: Vec<Term>,
}

impl Form {
    /// Adds words, with a child for each `_` among them.
    pub fn and(mut self, words: &str, children: impl IntoIterator<Item = Term>) -> Form {
        self.template += &words.replace('_', &Term::HOLE.to_string());
        self.children.extend(children);
        self
    }

    /// Adds words in which `_` is no hole.
    pub fn text(mut self, words: &str) -> Form {
        self.template += words;
        self
    }

    pub fn maybe(self, words: &str, child: Option<Term>) -> Form {
        if child.is_some() { self.and(words, child) } else { self }
    }

    pub fn list(self, [open, between, close]: [&str; 3], children: impl IntoIterator<Item = Term>) -> Form {
        let children = Vec::from_iter(children);
        self.and(&format!("{open}{}{close}", vec!["_"; children.len()].join(between)), children)
    }

    pub fn end(self, words: &str) -> Term {
        Term::new(&(self.template + words), self.children)
    }
}

pub(super) fn form(words: &str, children: impl IntoIterator<Item = Term>) -> Form {
    Form::default().and(words, children)
}

/// Empty for a fragment, which is not judged.
#[derive(Default)]
pub(super) struct Reader {
    pub notes: Notes,
    /// A declared constructor hides the builtin of its name, even one that is a keyword.
    constructors: BTreeSet<String>,
}

impl Reader {
    pub fn new(notes: Notes, contract: &Contract) -> Reader {
        let variants = contract.declarations.iter().flat_map(|declaration| match declaration {
            Declaration::Enum { variants, .. } | Declaration::States { variants, .. } => &variants[..],
            _ => &[],
        });
        Reader { notes, constructors: variants.map(|variant| variant.name.text.clone()).collect() }
    }

    pub fn name(&self, name: &Name) -> Term {
        self.notes.on(name.span, Term::leaf(escaped(&name.text)))
    }

    /// A space tells a declared function from a builtin of its name that a law is about.
    pub fn function_name(&self, name: &Name) -> Term {
        let is_in_a_law =
            super::tables::patterns().iter().any(|law| law.left.contains(&name.text) || law.right.contains(&name.text));
        self.notes.on(name.span, Term::leaf(escaped(&name.text) + if is_in_a_law { " " } else { "" }))
    }

    pub fn ty(&self, ty: &tree::Type) -> Term {
        match ty.kind {
            tree::TypeKind::Tuple(_) => Term::leaf(format!("({})", print_type(ty))),
            _ => Term::leaf(print_type(ty)),
        }
    }

    /// What stands between a `begin` and an `end`.
    pub fn body(&self, e: &Expr) -> Term {
        match &e.kind {
            ExprKind::Sequence(all) => Term::sequence(&self.all(all)),
            _ => self.term(e),
        }
    }

    fn all(&self, all: &[Expr]) -> Vec<Term> {
        all.iter().map(|e| self.term(e)).collect()
    }

    pub fn term(&self, e: &Expr) -> Term {
        self.notes.on(e.span, with_stack(|| self.expression(e)))
    }

    fn expression(&self, e: &Expr) -> Term {
        use ExprKind::*;
        let parts = || e.kind.children().into_iter().map(|child| self.term(child));
        let arguments = |form: Form, all| form.list(["(", ", ", ")"], self.all(all)).end("");
        match &e.kind {
            Literal(self::Literal::Scalar(_)) | Michelson { .. } | MichelsonLambda { .. } | SelfContract(..) => {
                self.verbatim(e)
            }
            Literal(_) | Name(_) | SelfEntry(_) => Term::leaf(print_expression(e)),
            Tuple(_) => Form::default().list(["((", ", ", "))"], parts()).end(""),
            Brackets(_) => Form::default().list(["[", "; ", "]"], parts()).end(""),
            Braces { module, items } => {
                let module = module.as_ref().map(|module| format!("{}::", escaped(&module.text))).unwrap_or_default();
                self.items(Form::default().text(&module).text("{ "), items)
            }
            With(record, items) => self.items(form("{ _ with ", [self.term(record)]), items),
            Unary(tree::UnaryOperator::Negate, _) => Term::node("(- _)", parts()),
            Unary(tree::UnaryOperator::Not, _) => Term::node("(not _)", parts()),
            Binary(operator, ..) => Term::node(&format!("(_ {} _)", operator.symbol()), parts()),
            Chain(_, links) => {
                let links = links.iter().map(|(operator, _)| format!(" {} _", operator.symbol()));
                Term::node(&format!("(_{})", links.collect::<String>()), parts())
            }
            Field(_, name) => Term::node("_._", parts().chain([self.name(name)])),
            OptionalField(_, name) => Term::node("_?._", parts().chain([self.name(name)])),
            Index(container, key) => {
                // The checker takes `A[k].f` as a whole, and gives its asset no type.
                let container = self.term(container);
                let ty = container.ty.clone().unwrap_or_else(|| format!("collection<{}>", container.template).into());
                Term::node("_[_]", [container.typed(Some(ty)), self.term(key)])
            }
            Call { function, types, arguments } => self.call(function, types, arguments),
            Method { receiver, name, arguments: all } => {
                arguments(form("_._", [self.term(receiver), self.name(name)]), all)
            }
            SelfCall(name, all) => arguments(form("self._", [self.name(name)]), all),
            Arrow { parameter, ty: None, body } => Term::node("_ -> _", [self.name(parameter), self.term(body)]),
            Arrow { parameter, ty: Some(ty), body } => {
                Term::node("(_ : _) -> _", [self.name(parameter), self.ty(ty), self.term(body)])
            }
            Ternary(..) => Term::node("(_ ? _ : _)", parts()),
            If(test, yes, no) => form("(if _ then begin _ end", [self.term(test), self.body(yes)])
                .maybe(" else begin _ end", no.as_ref().map(|no| self.body(no)))
                .end(")"),
            Match { detach, subject, arms } => {
                let start = Form::default().text(if *detach { "match_detach" } else { "match" });
                arms.iter()
                    .fold(start.and(" _ with", [self.term(subject)]), |form, arm| self.arm(form, arm))
                    .end(" end")
            }
            Let { name, ty, value, body, otherwise } => {
                form(if otherwise.is_some() { "(let some _" } else { "(let _" }, [self.name(name)])
                    .maybe(" : _", ty.as_ref().map(|ty| self.ty(ty)))
                    .and(" = _ in begin _ end", [self.term(value), self.body(body)])
                    .maybe(" otherwise _", otherwise.as_ref().map(|otherwise| self.term(otherwise)))
                    .end(")")
            }
            _ => self.instruction(e),
        }
    }

    fn instruction(&self, e: &Expr) -> Term {
        use ExprKind::*;
        let parts = || e.kind.children().into_iter().map(|child| self.term(child));
        let names = |start: &str, names: &[tree::Name]| {
            let marks = if names.len() == 1 { ["", "", ""] } else { ["(", ", ", ")"] };
            Form::default().text(start).list(marks, names.iter().map(|name| self.name(name)))
        };
        match &e.kind {
            Declare { constant, names: declared, ty, value, unwrap, error } => {
                names(if *constant { "(const " } else { "(var " }, declared)
                    .maybe(" : _", ty.as_ref().map(|ty| self.ty(ty)))
                    .and(if *unwrap { " ?= _" } else { " = _" }, [self.term(value)])
                    .maybe(" : _", error.as_ref().map(|error| self.term(error)))
                    .end(")")
            }
            Assign(operator, ..) => Term::node(&format!("(_ {} _)", assignment(*operator)), parts()),
            AssignSome { .. } => Term::node("(_ ?:= _ : _)", parts()),
            Detach { source, name, error } => {
                Term::node("(detach _ as _ : _)", [self.term(source), self.name(name), self.term(error)])
            }
            For { names: bound, collection, body } => {
                names("(for ", bound).and(" in _ do _ done", [self.term(collection), self.body(body)]).end(")")
            }
            While(test, body) => Term::node("(while _ do _ done)", [self.term(test), self.body(body)]),
            Iter { name, from, to, body } => form("(iter _", [self.name(name)])
                .maybe(" from _", from.as_ref().map(|from| self.term(from)))
                .and(" to _ do _ done", [self.term(to), self.body(body)])
                .end(")"),
            Return(_) => Term::node("(return _)", parts()),
            TransferOperation(_) => Term::node("(transfer _)", parts()),
            Transfer { .. } => Term::node("(transfer _ to _)", parts()),
            TransferEntry { .. } => Term::node("(transfer _ to entry _)", parts()),
            TransferCall { amount, to, entry, ty, argument } => Term::node(
                "(transfer _ to _ call _<_>(_))",
                [self.term(amount), self.term(to), self.name(entry), self.ty(ty), self.term(argument)],
            ),
            Sequence(_) => Term::node("begin _ end", [self.body(e)]),
            _ => self.verbatim(e),
        }
    }

    /// Text that no law takes apart, around the arguments of inline Michelson if it has any.
    fn verbatim(&self, e: &Expr) -> Term {
        let ExprKind::Michelson { result: result @ Some(_), code, stack } = &e.kind else {
            return Term::leaf(format!("({})", print_expression(e)));
        };
        let bare = ExprKind::Michelson { result: result.clone(), code: code.clone(), stack: Vec::new() };
        let bare = print_expression(&Expr::new(bare, e.span));
        let start = Form::default().text("(").text(bare.trim_end_matches([']', '[', ' ']));
        start.list([" [", " : ", "]"], self.all(stack)).end(")")
    }

    fn call(&self, function: &Path, types: &[tree::Type], arguments: &[Expr]) -> Term {
        if let Some(declared) = self.declared_callee(function).filter(|_| types.is_empty()) {
            return form("_", [declared]).list(["(", ", ", ")"], self.all(arguments)).end("");
        }
        // `none` alone is all of its call, whose type is not that of its name.
        let is_none = function.to_string() == "none" && arguments.is_empty();
        let callee =
            if is_none { Term::leaf(function) } else { self.notes.on(function.name.span, Term::leaf(function)) };
        let callee = match &function.module {
            None if callee.type_name().starts_with(marks::FUNCTION) => self.function_name(&function.name),
            None if callee.ty.is_some() => self.name(&function.name),
            _ => callee,
        };
        let is_keyword = callee.ty.is_none() && KEYWORD_CALLS.contains(&&*callee.template);
        let mut call = form(if is_keyword { "(_" } else { "_" }, [callee]);
        if !types.is_empty() {
            call = call.list(["<", ", ", " >"], types.iter().map(|ty| self.ty(ty)));
        }
        if is_none { call } else { call.list(["(", ", ", ")"], self.all(arguments)) }.end(if is_keyword {
            ")"
        } else {
            ""
        })
    }

    /// The name of a constructor or of an imported function, written so that it cannot be taken for a builtin.
    fn declared_callee(&self, Path { module, name }: &Path) -> Option<Term> {
        let text = match module {
            Some(module) => format!("{}::{}", escaped(&module.text), escaped(&name.text)),
            None if self.constructors.contains(&name.text) => escaped(&name.text) + " ",
            None => return None,
        };
        Some(self.notes.on(name.span, Term::leaf(text)))
    }

    fn items(&self, start: Form, items: &[Item]) -> Term {
        let add = |form: Form, (index, item): (usize, &Item)| {
            let label = format!("_ {} ", item.operator.map_or("=", |operator| assignment(Some(operator))));
            form.text(if index == 0 { "" } else { "; " })
                .maybe(&label, item.name.as_ref().map(|name| self.name(name)))
                .and("_", [self.term(&item.value)])
        };
        items.iter().enumerate().fold(start, add).end(" }")
    }

    fn arm(&self, start: Form, arm: &Arm) -> Form {
        let add = |form: Form, Pattern { constructor, binders }: &Pattern| {
            let (form, names) = (form.text(" | "), binders.iter().map(|name| self.name(name)));
            let word = match constructor.text.as_str() {
                "::" => return form.and("_ :: _", names),
                built_in @ ("_" | "[]" | "some" | "none" | "left" | "right") => built_in.to_owned(),
                declared => escaped(declared),
            };
            if binders.is_empty() { form.text(&word) } else { form.text(&word).list(["(", ", ", ")"], names) }
        };
        arm.patterns.iter().fold(start, add).and(" -> begin _ end", [self.body(&arm.body)])
    }
}

fn assignment(operator: Option<Operator>) -> &'static str {
    Operator::ASSIGNMENTS.iter().find(|(known, _)| *known == operator).map_or(":=", |(_, symbol)| symbol)
}
