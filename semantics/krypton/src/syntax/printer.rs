//! Prints a tree so that parsing the text gives the same tree.

use super::tree::*;
use pretty::{Arena, DocAllocator, DocBuilder};
use stepwright_kernel::limits::with_stack;

const WIDTH: usize = 100;
const INDENT: isize = 4;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

pub(crate) fn print(script: &Script) -> String {
    let arena = Arena::new();
    let printer = Printer(&arena);
    let items = script.node.iter().map(|item| printer.item(item) + arena.hardline());
    arena.concat(items).pretty(WIDTH).to_string()
}

struct Printer<'a>(&'a Arena<'a>);

impl<'a> Printer<'a> {
    fn text(&self, text: impl ToString) -> Doc<'a> {
        self.0.text(text.to_string())
    }

    fn item(&self, item: &Item) -> Doc<'a> {
        match item {
            Item::Statement(statement) => self.statement(statement),
            Item::Constant(Constant { name, annotation, value }) => {
                self.text(format!("Const {name}"))
                    + self.annotation(annotation)
                    + " = "
                    + self.expression(value, 0)
                    + ";"
            }
            Item::Function(Function { name, parameters, returns, body }) => {
                let parameters = parameters.iter().map(|(name, datatype)| self.text(format!("{name} As {datatype}")));
                self.text(format!("Func {name}")) + self.list(parameters) + self.annotation(returns) + self.block(body)
            }
        }
    }

    fn annotation(&self, datatype: &Option<Name>) -> Option<String> {
        datatype.as_ref().map(|datatype| format!(" As {datatype}"))
    }

    fn list(&self, elements: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        self.0.intersperse(elements, self.text(",") + self.0.line()).nest(INDENT).group().parens()
    }

    fn block(&self, block: &Block) -> Doc<'a> {
        if block.node.is_empty() {
            return self.text(" { }");
        }
        let lines = block.node.iter().map(|statement| self.0.hardline() + with_stack(|| self.statement(statement)));
        self.text(" {") + self.0.concat(lines).nest(INDENT) + self.0.hardline() + "}"
    }

    fn statement(&self, statement: &Statement) -> Doc<'a> {
        match &statement.node {
            StatementKind::Declare(declaration) => self.declaration(declaration) + ";",
            StatementKind::Assign(assignment) => self.assignment(assignment) + ";",
            StatementKind::Call(call) => self.call(call) + ";",
            StatementKind::Return(value) => self.text("Return") + self.after(" ", value) + ";",
            StatementKind::Jump(jump, None) => self.text(format!("{jump:?};")),
            StatementKind::Jump(jump, Some(loops)) => self.text(format!("{jump:?} {loops};")),
            StatementKind::Block(block) => self.text("Block") + self.block(block),
            StatementKind::While(condition, body) => self.guarded("While ", condition, body),
            StatementKind::For(for_loop) => self.for_loop(for_loop),
            StatementKind::If(parts, otherwise) => {
                let parts = parts.iter().map(|(condition, body)| self.guarded("If ", condition, body));
                let otherwise = otherwise.as_ref().map(|body| self.text(" Else") + self.block(body));
                self.0.intersperse(parts, " Else ") + otherwise
            }
        }
    }

    fn guarded(&self, keyword: &str, condition: &Expr, body: &Block) -> Doc<'a> {
        self.text(keyword) + self.expression(condition, 0) + self.block(body)
    }

    fn for_loop(&self, For { counter, condition, step, body }: &For) -> Doc<'a> {
        let counter = match counter {
            Counter::Declared(declaration) => self.declaration(declaration),
            Counter::Assigned(assignment) => self.assignment(assignment),
            Counter::Kept(name) => self.text(name),
        };
        let step = step.as_ref().map(|step| self.text(" With ") + self.assignment(step));
        self.text("For ") + counter + self.after(" While ", condition) + step + self.block(body)
    }

    fn declaration(&self, Declaration { binder, name, annotation, value }: &Declaration) -> Doc<'a> {
        self.text(format!("{binder:?} {name}")) + self.annotation(annotation) + self.after(" = ", value)
    }

    fn assignment(&self, Assignment { name, value }: &Assignment) -> Doc<'a> {
        self.text(name) + " = " + self.expression(value, 0)
    }

    fn after(&self, words: &str, expression: &Option<Expr>) -> Option<Doc<'a>> {
        expression.as_ref().map(|expression| self.text(words) + self.expression(expression, 0))
    }

    fn call(&self, Call { callee, arguments }: &Call) -> Doc<'a> {
        self.text(callee) + self.list(arguments.iter().map(|argument| self.expression(argument, 0)))
    }

    /// In parentheses, if its precedence is below `least`.
    fn expression(&self, expression: &Expr, least: u8) -> Doc<'a> {
        let printed = with_stack(|| match &expression.node {
            ExprKind::Literal(literal) => self.text(literal),
            ExprKind::Name(name) => self.text(name),
            ExprKind::Default(None) => self.text("Default"),
            ExprKind::Default(Some(datatype)) => self.text(format!("Default({datatype})")),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Property(owner, name) => self.expression(owner, Operator::TIGHTEST) + format!(".{name}"),
            ExprKind::Unary(operator, operand) => {
                self.text(operator.before_operand()) + self.expression(operand, operator.precedence())
            }
            ExprKind::Binary(operator, left, right) => {
                let (for_left, for_right) = operator.operand_precedences();
                let rest = self.0.line() + format!("{operator} ") + self.expression(right, for_right);
                self.expression(left, for_left) + rest.nest(INDENT).group()
            }
        });
        match &expression.node {
            ExprKind::Unary(operator, _) | ExprKind::Binary(operator, ..) if operator.precedence() < least => {
                printed.parens()
            }
            _ => printed,
        }
    }
}
