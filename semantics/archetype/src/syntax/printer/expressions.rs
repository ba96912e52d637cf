//! Expressions and instructions.

use super::super::tree::{Arm, Expr, ExprKind, Item, Level, Literal, Operator, Path, Type, UnaryOperator};
use super::words::{self, name};
use super::{Doc, INDENT, Printer};
use pretty::DocAllocator;
use stepwright_kernel::limits::with_stack;

/// What follows an expression. A form that is open to the right needs parentheses if it would swallow that.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Next {
    Closing,
    Semicolon,
    Else,
    Colon,
    Operator(Level),
}

/// Whether a call is one of the grammar's own forms, and not that of a function whose name is an escaped keyword.
fn is_keyword_call(function: &Path, types: &[Type], arguments: &[Expr]) -> bool {
    let arrow = matches!(arguments.last(), Some(Expr { kind: ExprKind::Arrow { .. }, .. }));
    let fixed = matches!(
        (function.name.text.as_str(), arguments.len()),
        ("none", 0) | ("some" | "fail" | "fail_expr" | "fail_some", 1) | ("do_require" | "do_fail_if", 2)
    );
    function.module.is_none() && (fixed || arrow || !types.is_empty())
}

fn is_simple(kind: &ExprKind) -> bool {
    use ExprKind::*;
    match kind {
        Call { function, types, arguments } => {
            let instructions = ["fail", "fail_expr", "fail_some", "do_require", "do_fail_if", "emit"];
            !(instructions.contains(&function.name.text.as_str()) && is_keyword_call(function, types, arguments))
        }
        Literal(_) | Name(_) | Brackets(_) | Braces { .. } | With(..) | Field(..) | OptionalField(..) => true,
        Index(..) | Method { .. } | SelfEntry(_) | SelfCall(..) | MichelsonLambda { .. } | Match { .. } => true,
        Sequence(_) => true,
        _ => false,
    }
}

fn needs_parentheses(kind: &ExprKind, level: Level, next: Next) -> bool {
    use ExprKind::*;
    let operator_follows = matches!(next, Next::Operator(_));
    match kind {
        Binary(operator, ..) => operator.level() < level,
        Chain(..) => Level::Order < level,
        Ternary(..) => Level::Ternary < level || operator_follows,
        Assign(..) | AssignSome { .. } => Level::Assignment < level || operator_follows,
        Unary(UnaryOperator::Negate, _) => next == Next::Operator(Level::Product),
        // `none < a` would start a type.
        Call { function, arguments, .. } => {
            function.name.text == "none" && arguments.is_empty() && next == Next::Operator(Level::Order)
        }
        If(_, _, None) if next == Next::Else => true,
        Declare { unwrap: true, error: None, .. } if next == Next::Colon => true,
        Let { .. } => next != Next::Closing,
        Unary(..) | Tuple(_) => false,
        _ => operator_follows && !is_simple(kind),
    }
}

/// Whether a `-` before the expression would become the sign of a literal such as `3fr`.
fn starts_with_scalar(mut expression: &Expr) -> bool {
    use ExprKind::{Binary, Field, Index, Method, OptionalField};
    while let Binary(_, first, _)
    | Field(first, _)
    | OptionalField(first, _)
    | Index(first, _)
    | Method { receiver: first, .. } = &expression.kind
    {
        expression = first;
    }
    matches!(expression.kind, ExprKind::Literal(Literal::Scalar(_)))
}

fn assignment_symbol(operator: Option<Operator>) -> &'static str {
    Operator::ASSIGNMENTS.iter().find(|(known, _)| *known == operator).map_or(":=", |(_, symbol)| symbol)
}

impl<'a> Printer<'a> {
    /// Instructions up to a closing word or bracket.
    pub(super) fn block(&self, block: &Expr) -> Doc<'a> {
        if let ExprKind::Sequence(all) = &block.kind { self.sequence(all) } else { self.closed(block) }
    }

    fn sequence(&self, all: &[Expr]) -> Doc<'a> {
        let next = |index| if index + 1 < all.len() { Next::Semicolon } else { Next::Closing };
        let lines = all.iter().enumerate().map(|(index, line)| self.before(line, next(index)));
        self.0.intersperse(lines, self.text(";") + self.0.hardline())
    }

    pub(super) fn closed(&self, expression: &Expr) -> Doc<'a> {
        self.before(expression, Next::Closing)
    }

    pub(super) fn before(&self, expression: &Expr, next: Next) -> Doc<'a> {
        self.operand(expression, Level::Assignment, next)
    }

    pub(super) fn simple(&self, expression: &Expr) -> Doc<'a> {
        let printed = self.closed(expression);
        if is_simple(&expression.kind) { printed } else { printed.parens() }
    }

    fn operand(&self, expression: &Expr, level: Level, next: Next) -> Doc<'a> {
        with_stack(|| match needs_parentheses(&expression.kind, level, next) {
            true => self.bare(&expression.kind, Next::Closing).parens(),
            false => self.bare(&expression.kind, next),
        })
    }

    fn arguments(&self, arguments: &[Expr]) -> Doc<'a> {
        match arguments {
            [only] => self.closed(only).parens(),
            _ => self.list(["(", ",", ")"], arguments.iter().map(|argument| self.closed(argument))),
        }
    }

    fn bare(&self, kind: &ExprKind, next: Next) -> Doc<'a> {
        use ExprKind::*;
        match kind {
            Literal(literal) => self.text(words::literal(literal)),
            Name(Path { module: None, name }) if name.text == "any" => self.text("any"),
            Name(path) => self.text(words::path(path)),
            Tuple(parts) => self.arguments(parts),
            Brackets(all) => self.list(["[", ";", "]"], all.iter().map(|one| self.before(one, Next::Semicolon))),
            Braces { module, items } => {
                let module = module.as_ref().map_or_else(String::new, |module| name(module) + "::");
                self.text(module) + self.braces(items.iter().map(|item| self.item(item)))
            }
            With(record, items) => {
                let items =
                    self.0.intersperse(items.iter().map(|item| self.item(item)), self.text(";") + self.0.line());
                self.around("{", self.simple(record) + " with " + items, "}")
            }
            Unary(UnaryOperator::Negate, operand) => {
                self.text(if starts_with_scalar(operand) { "- " } else { "-" })
                    + self.operand(operand, Level::Product, next)
            }
            Unary(UnaryOperator::Not, operand) => self.text("not ") + self.operand(operand, Level::Not, next),
            Binary(operator, left, right) => self.operation(left, &[(*operator, right)], next),
            Chain(first, rest) => self.operation(
                first,
                &rest.iter().map(|(operator, right)| (*operator, right)).collect::<Vec<_>>(),
                next,
            ),
            Field(record, field) => self.simple(record) + format!(".{}", name(field)),
            OptionalField(record, field) => self.simple(record) + format!("?.{}", name(field)),
            Index(container, key) => self.simple(container) + self.closed(key).brackets(),
            Call { function, types, arguments } => self.call(function, types, arguments),
            Method { receiver, name: method, arguments } => {
                self.simple(receiver) + format!(".{}", name(method)) + self.arguments(arguments)
            }
            Arrow { parameter, ty: None, body } => self.text(name(parameter) + " -> ") + self.closed(body),
            Arrow { parameter, ty: Some(ty), body } => {
                self.text(format!("({} : {}) -> ", name(parameter), words::ty(ty))) + self.closed(body)
            }
            SelfEntry(entry) => self.text(format!("self.{}", name(entry))),
            SelfCall(view, arguments) => self.text(format!("self.{}", name(view))) + self.arguments(arguments),
            SelfContract(None, ty) => self.text(format!("self_contract<{}>", words::ty(ty))),
            SelfContract(Some(entry), ty) => self.text(format!("self_contract.{}<{}>", name(entry), words::ty(ty))),
            Michelson { result: None, code, .. } => self.text(format!("michelson {code}")),
            Michelson { result: Some(result), code, stack } => {
                self.text(format!("michelson<{}> {code} ", words::ty(result)))
                    + self.list(["[", " :", "]"], stack.iter().map(|value| self.simple(value)))
            }
            MichelsonLambda { types, code } => {
                self.text(format!("lambda_michelson{}({code})", words::type_arguments(types)))
            }
            Ternary(condition, then, otherwise) => {
                let then = self.0.line() + "? " + self.before(then, Next::Colon);
                let otherwise = self.0.line() + ": " + self.operand(otherwise, Level::Shift, next);
                self.operand(condition, Level::Or, Next::Operator(Level::Ternary))
                    + (then + otherwise).nest(INDENT).group()
            }
            If(condition, then, otherwise) => self.conditional(condition, then, otherwise.as_deref(), next),
            Match { detach, subject, arms } => {
                let arms = self.0.concat(arms.iter().map(|arm| self.0.line() + self.arm(arm)));
                let keyword = self.text(if *detach { "match_detach " } else { "match " });
                (keyword + self.closed(subject) + " with" + arms + self.0.line() + "end").group()
            }
            Let { name: bound, ty, value, body, otherwise } => {
                let keyword = if otherwise.is_some() { "let some" } else { "let" };
                let ty = ty.as_ref().map_or_else(String::new, |ty| format!(" : {}", words::simple_type(ty)));
                let head = self.text(format!("{keyword} {}{ty} = ", name(bound))) + self.closed(value) + " in";
                let otherwise = otherwise.as_ref().map(|other| self.0.line() + "otherwise " + self.closed(other));
                (head + self.indented(self.block(body)) + otherwise).group()
            }
            Sequence(all) => self.around("begin", self.sequence(all), "end"),
            Declare { constant, names, ty, value, unwrap, error } => {
                let keyword = if *constant { "const" } else { "var" };
                let ty = ty.as_ref().map_or_else(String::new, |ty| format!(" : {}", words::simple_type(ty)));
                let sign = if *unwrap { "?=" } else { "=" };
                self.text(format!("{keyword} {}{ty} {sign} ", words::names(names, ", ")))
                    + self.before(value, if error.is_some() { Next::Colon } else { next })
                    + error.as_ref().map(|error| self.text(" : ") + self.before(error, next))
            }
            Assign(operator, place, value) => self.assignment(place, assignment_symbol(*operator), value, next),
            AssignSome { place, value, error } => {
                self.assignment(place, "?:=", value, Next::Colon) + " : " + self.simple(error)
            }
            Detach { source, name: bound, error } => {
                self.text("detach ") + self.closed(source) + format!(" as {} : ", name(bound)) + self.simple(error)
            }
            For { .. } | While(..) | Iter { .. } => self.repetition("", kind),
            Labelled(label, repeated) => self.repetition(&format!(": {} ", name(label)), &repeated.kind),
            Marker(keyword, label) => self.text(format!("{keyword} {}", name(label))),
            Return(value) => self.text("return ") + self.simple(value),
            TransferOperation(operation) => self.transfer(operation),
            Transfer { amount, to } => self.transfer(amount) + " to " + self.simple(to),
            TransferCall { amount, to, entry, ty, argument } => {
                let call = format!(" call {}<{}>", name(entry), words::ty(ty));
                self.transfer(amount) + " to " + self.simple(to) + call + self.closed(argument).parens()
            }
            TransferEntry { amount, call } => self.transfer(amount) + " to entry " + self.entry_call(call),
        }
    }

    /// One operator, or a chain of comparisons.
    fn operation(&self, first: &Expr, rest: &[(Operator, &Expr)], next: Next) -> Doc<'a> {
        let level = rest.first().map_or(Level::Order, |(operator, _)| operator.level());
        let left = if matches!(level, Level::Equality | Level::Order) { level.tighter() } else { level };
        let links = rest.iter().enumerate().map(|(index, (operator, right))| {
            let next = if index + 1 < rest.len() { Next::Operator(level) } else { next };
            let link = self.0.line() + operator.symbol() + " " + self.operand(right, level.tighter(), next);
            link.nest(INDENT).group()
        });
        self.operand(first, left, Next::Operator(level)) + self.0.concat(links)
    }

    fn call(&self, function: &Path, types: &[Type], arguments: &[Expr]) -> Doc<'a> {
        if !is_keyword_call(function, types, arguments) {
            return self.text(words::path(function)) + self.arguments(arguments);
        }
        self.text(format!("{function}{}", words::type_arguments(types)))
            + match (function.name.text.as_str(), arguments) {
                ("none", []) => self.0.nil(),
                ("some", [value]) => self.simple(value).parens(),
                _ => self.arguments(arguments),
            }
    }

    fn item(&self, item: &Item) -> Doc<'a> {
        let sign = if item.operator.is_some() { assignment_symbol(item.operator) } else { "=" };
        let field = item.name.as_ref().map_or_else(String::new, |field| format!("{} {sign} ", name(field)));
        self.text(field) + self.simple(&item.value)
    }

    fn conditional(&self, condition: &Expr, then: &Expr, otherwise: Option<&Expr>, next: Next) -> Doc<'a> {
        let is_block = |branch: &Expr| matches!(branch.kind, ExprKind::Sequence(_));
        let branch = |branch: &Expr, next, beside| match self.before(branch, next) {
            printed if beside => self.0.space() + printed,
            printed => self.indented(printed).group(),
        };
        let then_next = if otherwise.is_some() { Next::Else } else { next };
        let otherwise = otherwise.map(|otherwise| {
            let gap = if is_block(then) { self.0.space() } else { self.0.line() };
            gap + "else" + branch(otherwise, next, is_block(otherwise) || matches!(otherwise.kind, ExprKind::If(..)))
        });
        (self.text("if ") + self.closed(condition) + " then" + branch(then, then_next, is_block(then)) + otherwise)
            .group()
    }

    fn arm(&self, arm: &Arm) -> Doc<'a> {
        let patterns: Vec<String> = arm.patterns.iter().map(words::pattern).collect();
        self.text(format!("| {} ->", patterns.join(" | "))) + self.indented(self.block(&arm.body)).group()
    }

    fn assignment(&self, place: &Expr, sign: &str, value: &Expr, next: Next) -> Doc<'a> {
        self.operand(place, Level::Or, Next::Operator(Level::Assignment))
            + format!(" {sign} ")
            + self.operand(value, Level::Ternary, next)
    }

    /// A loop, with this text after its keyword.
    fn repetition(&self, label: &str, repeated: &ExprKind) -> Doc<'a> {
        match repeated {
            ExprKind::For { names, collection, body } => {
                let listed = words::names(names, ", ");
                let listed = if names.len() == 1 { listed } else { format!("({listed})") };
                self.text(format!("for {label}{listed} in ")) + self.closed(collection) + self.loop_body(body)
            }
            ExprKind::While(condition, body) => {
                self.text(format!("while {label}")) + self.closed(condition) + self.loop_body(body)
            }
            ExprKind::Iter { name: counter, from, to, body } => {
                let from = from.as_ref().map(|from| self.text(" from ") + self.simple(from));
                let head = self.text(format!("iter {label}{}", name(counter)));
                head + from + " to " + self.closed(to) + self.loop_body(body)
            }
            // The shrinker has put something else in the place of a labelled loop.
            _ => self.around("begin", self.bare(repeated, Next::Closing), "end"),
        }
    }

    fn loop_body(&self, body: &Expr) -> Doc<'a> {
        self.around(" do", self.block(body), "done")
    }

    fn transfer(&self, what: &Expr) -> Doc<'a> {
        self.text("transfer ") + self.simple(what)
    }

    /// After `to entry`, the arguments of `self.e(…)` are simple.
    fn entry_call(&self, call: &Expr) -> Doc<'a> {
        let ExprKind::SelfCall(entry, arguments) = &call.kind else { return self.simple(call) };
        self.text(format!("self.{}", name(entry)))
            + self.list(["(", ",", ")"], arguments.iter().map(|argument| self.simple(argument)))
    }
}
