//! Smaller scripts. Each is the original with one cut, and cuts are made only as they are asked for.

use crate::syntax::{self, tree::*};
use stepwright_kernel::limits::with_stack;
use stepwright_kernel::{Int, Knife, Program, Sample};

/// The kinds of cut, the boldest first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Drops this many neighbouring items or statements.
    Drop(usize),
    /// Puts one of a statement's blocks in its place, or leaves out one of its parts.
    Flatten,
    /// Puts one of an expression's operands in its place.
    Operand,
    /// Puts a short literal in an expression's place.
    Literal,
}

pub(crate) fn shrink(sample: &Sample) -> impl Iterator<Item = Sample> + use<> {
    let input = sample.input.clone();
    let sources = syntax::parse(&Program::new(&*sample.source)).into_iter().flat_map(smaller);
    sources.map(move |source| Sample { source, input: input.clone() })
}

fn smaller(script: Script) -> impl Iterator<Item = String> {
    // Every candidate is strictly shorter, so shrinking comes to an end.
    let size = |source: &str| source.bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
    let before = size(&syntax::print(&script));
    let runs = std::iter::successors(Some(script.node.len().max(4) / 2), |run| Some(run / 2).filter(|run| *run > 0));
    let kinds = runs.map(Kind::Drop).chain([Kind::Flatten, Kind::Operand, Kind::Literal]);
    let cuts = kinds.flat_map(move |kind| {
        let script = script.clone();
        (0..).map_while(move |skip| {
            let mut script = script.clone();
            Cutter { kind, knife: Knife::new(skip) }.script(&mut script).then(|| syntax::print(&script))
        })
    });
    cuts.filter(move |source| size(source) < before)
}

/// Walks a tree, and offers the knife each cut of one kind. Each method says whether it made the cut.
struct Cutter {
    kind: Kind,
    knife: Knife,
}

impl Cutter {
    fn drop_run<T>(&mut self, list: &mut Vec<T>) -> bool {
        let Kind::Drop(run) = self.kind else { return false };
        self.knife.among(list.len() / run).map(|index| list.drain(index * run..(index + 1) * run)).is_some()
    }

    fn script(&mut self, script: &mut Script) -> bool {
        let as_statement: fn(&Item) -> Option<&Statement> =
            |item| if let Item::Statement(statement) = item { Some(statement) } else { None };
        self.drop_run(&mut script.node)
            || self.flatten(&mut script.node, as_statement, Item::Statement)
            || self.inline(&mut script.node)
            || script.node.iter_mut().any(|item| match item {
                Item::Statement(statement) => self.statement(statement),
                Item::Function(function) => self.block(&mut function.body),
                Item::Constant(_) => false,
            })
    }

    /// Keeps only the constants and one function's body, with its parameters as variables.
    fn inline(&mut self, items: &mut Vec<Item>) -> bool {
        let functions: Vec<&Function> =
            items.iter().filter_map(|item| if let Item::Function(f) = item { Some(f) } else { None }).collect();
        let count = if self.kind == Kind::Flatten { functions.len() } else { 0 };
        let Some(Function { parameters, body, .. }) = self.knife.among(count).map(|chosen| functions[chosen].clone())
        else {
            return false;
        };
        let variables = parameters.into_iter().map(|(name, datatype)| {
            let declaration = Declaration { binder: Binder::Var, name, annotation: Some(datatype), value: None };
            StatementKind::Declare(declaration).into()
        });
        let body = body.node.into_iter().map(|statement| match statement.node {
            StatementKind::Return(Some(value)) => output(&value),
            _ => statement,
        });
        items.retain(|item| matches!(item, Item::Constant(_)));
        items.extend(variables.chain(body).map(Item::Statement));
        true
    }

    fn block(&mut self, block: &mut Block) -> bool {
        self.drop_run(&mut block.node)
            || self.flatten(&mut block.node, |statement| Some(statement), |statement| statement)
            || block.node.iter_mut().any(|statement| with_stack(|| self.statement(statement)))
    }

    fn flatten<T>(&mut self, list: &mut Vec<T>, open: fn(&T) -> Option<&Statement>, wrap: fn(Statement) -> T) -> bool {
        self.kind == Kind::Flatten
            && (0..list.len()).any(|index| {
                let mut flatter = open(&list[index]).map(flatter).unwrap_or_default();
                let chosen = self.knife.among(flatter.len()).map(|chosen| flatter.swap_remove(chosen));
                chosen.map(|statements| list.splice(index..=index, statements.into_iter().map(wrap))).is_some()
            })
    }

    fn statement(&mut self, statement: &mut Statement) -> bool {
        match &mut statement.node {
            StatementKind::Declare(Declaration { value, .. }) | StatementKind::Return(value) => self.all(value),
            StatementKind::Assign(assignment) => self.expression(&mut assignment.value),
            StatementKind::Call(call) => self.all(&mut call.arguments),
            StatementKind::Block(body) => self.block(body),
            StatementKind::While(condition, body) => self.expression(condition) || self.block(body),
            StatementKind::If(parts, otherwise) => {
                parts.iter_mut().any(|(condition, body)| self.expression(condition) || self.block(body))
                    || otherwise.iter_mut().any(|body| self.block(body))
            }
            StatementKind::For(f) => {
                let step = f.step.as_mut().map(|step| &mut step.value);
                self.all(f.condition.iter_mut().chain(step)) || self.block(&mut f.body)
            }
            StatementKind::Jump(..) => false,
        }
    }

    fn all<'e>(&mut self, expressions: impl IntoIterator<Item = &'e mut Expr>) -> bool {
        expressions.into_iter().any(|expression| self.expression(expression))
    }

    fn expression(&mut self, expression: &mut Expr) -> bool {
        let replacement = match self.kind {
            Kind::Drop(_) | Kind::Flatten => return false,
            Kind::Operand => {
                let operands = operands(expression);
                self.knife.among(operands.len()).map(|chosen| operands[chosen].clone())
            }
            Kind::Literal => {
                let literals = short_literals();
                self.knife.among(literals.len()).map(|chosen| ExprKind::Literal(literals[chosen].clone()).into())
            }
        };
        replacement.map(|smaller| *expression = smaller).is_some() || with_stack(|| self.all(operands(expression)))
    }
}

fn operands(expression: &mut Expr) -> Vec<&mut Expr> {
    match &mut expression.node {
        ExprKind::Unary(_, operand) | ExprKind::Property(operand, _) => vec![operand],
        ExprKind::Binary(_, left, right) => vec![left, right],
        ExprKind::Call(call) => call.arguments.iter_mut().collect(),
        ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Default(_) => Vec::new(),
    }
}

/// Some of each type, since the tree does not say which one is needed.
fn short_literals() -> [Literal; 9] {
    [
        Literal::Int(Int::ZERO),
        Literal::Int(Int::ONE),
        Literal::Int(2.into()),
        Literal::Bool(true),
        Literal::Bool(false),
        Literal::Rational(Decimal { digits: 5.into(), scale: 10.into() }),
        Literal::Imaginary(Decimal { digits: Int::ONE, scale: Int::ONE }),
        Literal::String("".into()),
        Literal::Char('a'),
    ]
}

/// What can stand in the place of a statement that has parts.
fn flatter(statement: &Statement) -> Vec<Vec<Statement>> {
    match &statement.node {
        StatementKind::Block(body) => vec![body.node.clone()],
        StatementKind::While(condition, body) => vec![body.node.clone(), vec![output(condition)]],
        StatementKind::For(f) => {
            let start = match &f.counter {
                Counter::Declared(declaration) => Some(StatementKind::Declare(declaration.clone()).into()),
                Counter::Assigned(assignment) => Some(StatementKind::Assign(assignment.clone()).into()),
                Counter::Kept(_) => None,
            };
            vec![start.into_iter().chain(f.body.node.iter().cloned()).collect()]
        }
        StatementKind::If(parts, otherwise) => {
            let bodies = parts.iter().map(|(_, body)| body).chain(otherwise).map(|body| body.node.clone());
            let alone = parts.iter().map(|part| vec![StatementKind::If(vec![part.clone()], None).into()]);
            bodies.chain(parts.iter().map(|(condition, _)| vec![output(condition)])).chain(alone).collect()
        }
        StatementKind::Declare(Declaration { value: Some(value), .. }) => vec![vec![output(value)]],
        StatementKind::Call(call) => call.arguments.iter().map(|argument| vec![output(argument)]).collect(),
        _ => Vec::new(),
    }
}

/// Showing a value at once lets the variable or the function that carried it be dropped.
fn output(value: &Expr) -> Statement {
    let callee = Name { node: "Output".into(), span: value.span };
    StatementKind::Call(Call { callee, arguments: vec![value.clone()] }).into()
}
