//! A script as a term, with what the checker found in it.

use crate::syntax::tree::*;
use stepwright_kernel::laws::{Notes, Term};
use stepwright_kernel::limits::with_stack;

/// Empty for a fragment, which is not judged.
#[derive(Default)]
pub(super) struct Findings(pub Notes);

impl Findings {
    pub fn script(&self, script: &Script) -> Term {
        Term::sequence(&script.node.iter().map(|item| self.item(item)).collect::<Vec<_>>())
    }

    fn item(&self, item: &Item) -> Term {
        match item {
            Item::Statement(statement) => self.statement(statement),
            Item::Constant(Constant { name, annotation, value }) => {
                let annotation = annotation.as_ref().map(|datatype| format!(" As {datatype}")).unwrap_or_default();
                Term::leaf(format!("Const {name}{annotation} = {};", spelt(value)))
            }
            Item::Function(Function { name, parameters, returns, body }) => {
                let list: Vec<String> = parameters.iter().map(|(_, ty)| format!("{} As {ty}", Term::HOLE)).collect();
                let returns = returns.as_ref().map(|datatype| format!(" As {datatype}")).unwrap_or_default();
                let template = format!("Func {name}({}){returns} {{ {} }}", list.join(", "), Term::HOLE);
                Term::new(&template, parameters.iter().map(|(name, _)| self.name(name)).chain([self.block(body)]))
            }
        }
    }

    fn block(&self, block: &Block) -> Term {
        with_stack(|| Term::sequence(&block.node.iter().map(|statement| self.statement(statement)).collect::<Vec<_>>()))
    }

    fn statement(&self, statement: &Statement) -> Term {
        match &statement.node {
            StatementKind::Declare(declaration) => Term::node("_;", [self.declaration(declaration)]),
            StatementKind::Assign(assignment) => Term::node("_;", [self.assignment(assignment)]),
            StatementKind::Call(call) => Term::node("_;", [self.call(call)]),
            StatementKind::Return(None) => Term::leaf("Return;"),
            StatementKind::Return(Some(value)) => Term::node("Return _;", [self.expression(value)]),
            StatementKind::Jump(jump, None) => Term::leaf(format!("{jump:?};")),
            StatementKind::Jump(jump, Some(loops)) => Term::leaf(format!("{jump:?} {loops};")),
            StatementKind::Block(body) => Term::node("Block { _ }", [self.block(body)]),
            StatementKind::While(test, body) => Term::node("While _ { _ }", [self.expression(test), self.block(body)]),
            StatementKind::For(for_loop) => self.for_loop(for_loop),
            // An `Else If` is a term of its own, so that the laws of `If` apply to it.
            StatementKind::If(parts, otherwise) => {
                let last = otherwise.as_ref().map(|body| ("If _ { _ } Else { _ }", self.block(body)));
                let whole = parts.iter().rfold(last, |rest, (test, body)| {
                    let form = rest.as_ref().map_or("If _ { _ }", |(form, _)| form);
                    let own = [self.expression(test), self.block(body)];
                    Some(("If _ { _ } Else _", Term::node(form, own.into_iter().chain(rest.map(|(_, rest)| rest)))))
                });
                whole.map_or(Term::sequence(&[]), |(_, term)| term)
            }
        }
    }

    fn for_loop(&self, For { counter, condition, step, body }: &For) -> Term {
        let counter = match counter {
            Counter::Declared(declaration) => self.declaration(declaration),
            Counter::Assigned(assignment) => self.assignment(assignment),
            Counter::Kept(name) => self.name(name),
        };
        let optional = [
            condition.as_ref().map(|test| (" While _", self.expression(test))),
            step.as_ref().map(|step| (" With _", self.assignment(step))),
        ];
        let (words, parts): (String, Vec<Term>) = optional.into_iter().flatten().unzip();
        Term::node(&format!("For _{words} {{ _ }}"), [vec![counter], parts, vec![self.block(body)]].concat())
    }

    fn declaration(&self, Declaration { binder, name, annotation, value }: &Declaration) -> Term {
        let optional = [
            annotation.as_ref().map(|datatype| (" As _", Term::leaf(datatype))),
            value.as_ref().map(|value| (" = _", self.expression(value))),
        ];
        let (words, parts): (String, Vec<Term>) = optional.into_iter().flatten().unzip();
        Term::node(&format!("{binder:?} _{words}"), [vec![self.name(name)], parts].concat())
    }

    fn assignment(&self, Assignment { name, value }: &Assignment) -> Term {
        Term::node("_ = _", [self.name(name), self.expression(value)])
    }

    fn call(&self, Call { callee, arguments }: &Call) -> Term {
        let holes = vec![Term::HOLE.to_string(); arguments.len()].join(", ");
        Term::new(&format!("{callee}({holes})"), arguments.iter().map(|argument| self.expression(argument)))
    }

    fn name(&self, name: &Name) -> Term {
        self.0.on(name.span, Term::leaf(name))
    }

    fn expression(&self, expression: &Expr) -> Term {
        let term = with_stack(|| match &expression.node {
            ExprKind::Literal(literal) => Term::leaf(literal),
            ExprKind::Name(name) => self.name(name),
            ExprKind::Default(None) => Term::leaf("Default"),
            ExprKind::Default(Some(datatype)) => Term::node("Default(_)", [Term::leaf(datatype)]),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Property(owner, name) => Term::node("(_)._", [self.expression(owner), Term::leaf(name)]),
            ExprKind::Unary(operator, operand) => Term::node(&format!("({operator} _)"), [self.expression(operand)]),
            ExprKind::Binary(operator, left, right) => {
                Term::node(&format!("(_ {operator} _)"), [self.expression(left), self.expression(right)])
            }
        });
        Term { local: term.local, ..self.0.on(expression.span, term) }
    }
}

/// The value of a constant, which no law may rewrite and no parenthesis may enclose.
fn spelt(value: &Expr) -> String {
    match &value.node {
        ExprKind::Literal(literal) => literal.to_string(),
        ExprKind::Unary(sign, number) => format!("{sign}{}", spelt(number)),
        ExprKind::Binary(sign, real, imaginary) => format!("{} {sign} {}", spelt(real), spelt(imaginary)),
        _ => unreachable!("the parser lets nothing else into a constant"),
    }
}
