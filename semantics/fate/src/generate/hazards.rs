//! The forms that the oracle takes and that Tonkadur refuses, crashes on or compiles wrongly.
//!
//! Generated programs have none, and neither shrinking nor the laws may bring one in: the disagreement would be a known
//! bug's. They are told from the syntax alone, so in doubt a form counts as one. Those that no cut or law can make, such
//! as a comment or a keyword for a name, are not looked for.

use crate::syntax::{Call, Collection, Form, Kind, Logic, Node, Order, Prompt, Role, Walk, number};
use std::collections::BTreeSet;
use stepwright_kernel::limits::with_stack;

/// The kinds of hazard in a file.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Hazards(pub(super) BTreeSet<&'static str>);

impl Hazards {
    pub fn of(file: &[Node]) -> Hazards {
        let mut search = Search::default();
        search.instructions(file);
        Hazards(search.found)
    }

    /// Whether a file that is made from this one has no other kind.
    pub fn cover(&self, file: &[Node]) -> bool {
        Hazards::of(file).0.is_subset(&self.0)
    }
}

/// Where a computation stands. The branches of a conditional and the body of a `let` stand where the whole does.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// Where a conditional is known to work: under arithmetic, logic or `cons`, as a condition, or as a new value.
    Plain,
    Paragraph,
    LambdaBody,
    LetValue,
    Other,
}

#[derive(Default)]
struct Search<'n> {
    found: BTreeSet<&'static str>,
    locals: BTreeSet<&'n str>,
    in_sequence: bool,
}

impl<'n> Search<'n> {
    fn note(&mut self, is_there: bool, hazard: &'static str) {
        self.found.extend(is_there.then_some(hazard));
    }

    fn declare(&mut self, name: Option<&'n Node>) {
        let is_repeated = name.and_then(Node::word).is_some_and(|name| !self.locals.insert(name));
        self.note(is_repeated, "a local that may hide another");
    }

    fn instructions(&mut self, nodes: &'n [Node]) {
        let mut in_paragraph = false;
        for node in nodes {
            match (Call::of(node), node.group()) {
                (Some(call), _) if call.role != Role::Computation => {
                    let may_join = call.form == Form::If || call.role == Role::Conditional;
                    self.note(in_paragraph && may_join, "a conditional straight after a text");
                    with_stack(|| self.instruction(call));
                    in_paragraph = false;
                }
                (_, Some(items)) => {
                    with_stack(|| self.instructions(items));
                    in_paragraph &= items.iter().all(|item| item.word().is_some());
                }
                _ => {
                    self.computation(node, Place::Paragraph);
                    in_paragraph = true;
                }
            }
        }
    }

    fn instruction(&mut self, call: Call<'n>) {
        self.form(call);
        match (call.form, call.operands) {
            (Form::If | Form::While | Form::DoWhile, [test, body @ ..]) => {
                self.computation(test, Place::Plain);
                self.instructions(body);
            }
            (Form::IfElse, [test, first @ .., second]) => {
                self.computation(test, Place::Plain);
                self.instructions(first);
                self.instructions(std::slice::from_ref(second));
            }
            (Form::Cond, arms) => arms.iter().for_each(|arm| self.arm(arm, Form::Cond, None)),
            (Form::Switch, [target, arms @ .., default]) => {
                self.computation(target, Place::Other);
                arms.iter().for_each(|arm| self.arm(arm, Form::Switch, None));
                self.instructions(std::slice::from_ref(default));
            }
            (Form::For, [first, test, rest @ ..]) => {
                self.instructions(std::slice::from_ref(first));
                self.computation(test, Place::Plain);
                self.instructions(rest);
            }
            (Form::ForEach, [collection, name, body @ ..]) => {
                self.computation(collection, Place::Other);
                self.declare(Some(name));
                self.instructions(body);
            }
            (Form::DefineSequence, [_, _, body @ ..]) => {
                self.in_sequence = true;
                self.instructions(body);
                self.in_sequence = false;
            }
            (Form::Choice, choices) => self.instructions(choices),
            (Form::Option | Form::Event, [label, body @ ..]) => {
                self.note(label.opens_with_keyword(), "a label without its parentheses");
                self.computations(label.items().unwrap_or_default(), Place::Paragraph);
                self.instructions(body);
            }
            (Form::Local | Form::Global, [ty, name, value @ ..]) => {
                self.note(value.is_empty() && is_pair(ty), "a pair that is never set");
                self.declare(Some(name));
                self.computations(value, Place::Other);
            }
            (Form::Set, [target, value]) => {
                self.note(is(value, Form::Lambda), "a lambda that may outlive a turn of its loop");
                self.computation(target, Place::Other);
                self.computation(value, Place::Plain);
            }
            (Form::Assert, [test, message @ ..]) => {
                self.computation(test, Place::Plain);
                self.computations(message, Place::Paragraph);
            }
            _ if call.role == Role::Declaration => {}
            (_, operands) => self.computations(operands, Place::Other),
        }
    }

    /// One of a `cond` or a `switch`. It has instructions unless the whole is a value, which has a place.
    fn arm(&mut self, arm: &'n Node, of: Form, place: Option<Place>) {
        let Some([label, branch @ ..]) = arm.items() else { return };
        self.note(of == Form::Switch && is_name(label), "a bare name as a case");
        self.computation(label, if of == Form::Cond { Place::Plain } else { Place::Other });
        let Some(place) = place else { return self.instructions(branch) };
        self.note(of == Form::Cond && branch.iter().any(is_name), "a bare word as a branch of `cond`");
        self.computations(branch, place);
    }

    fn computations(&mut self, nodes: &'n [Node], place: Place) {
        nodes.iter().for_each(|node| self.computation(node, place));
    }

    fn computation(&mut self, node: &'n Node, place: Place) {
        if let Some(word) = node.word() {
            let digits = word.strip_prefix('-').unwrap_or(word);
            let is_plain = digits.split('.').all(|part| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit()));
            self.note(place != Place::Paragraph && number(word).is_some() && !is_plain, "a number in Java's spelling");
            self.note(matches!(place, Place::LambdaBody | Place::LetValue) && is_name(node), "a bare name as a value");
            return;
        }
        with_stack(|| match Call::of(node) {
            Some(call) => self.operation(call, place),
            None => self.computations(node.items().unwrap_or_default(), Place::Other),
        })
    }

    fn operation(&mut self, call: Call<'n>, place: Place) {
        self.form(call);
        let is_conditional = call.role == Role::Conditional || call.form == Form::IfElseValue;
        self.note(is_conditional && !matches!(place, Place::Plain | Place::LambdaBody), "a conditional as an operand");
        match (call.form, call.operands) {
            (Form::IfElse | Form::IfElseValue, [test, branches @ ..]) => {
                self.computation(test, Place::Plain);
                self.computations(branches, place);
            }
            (Form::Cond, arms) => arms.iter().for_each(|arm| self.arm(arm, Form::Cond, Some(place))),
            (Form::Switch, [target, arms @ .., default]) => {
                self.computation(target, Place::Other);
                arms.iter().for_each(|arm| self.arm(arm, Form::Switch, Some(place)));
                self.computation(default, place);
            }
            (Form::Let, [bindings, body]) => {
                for binding in bindings.items().unwrap_or_default().iter().filter_map(Node::items) {
                    self.declare(binding.first());
                    self.computations(binding.get(1..).unwrap_or_default(), Place::LetValue);
                }
                self.computation(body, place);
            }
            (Form::Lambda, [_, body]) => self.computation(body, Place::LambdaBody),
            (Form::Maths(_) | Form::Logic(_) | Form::Connective(_) | Form::Cons, operands) => {
                self.computations(operands, Place::Plain)
            }
            (Form::Text | Form::String | Form::Effect, pieces) => self.computations(pieces, Place::Paragraph),
            (Form::Default, _) => {}
            (_, operands) => self.computations(operands, Place::Other),
        }
    }

    /// What is a hazard wherever it stands.
    fn form(&mut self, call: Call) {
        use Collection::*;
        let is_update = call.role == Role::Instruction;
        let hazard = match (call.form, call.operands) {
            (Form::Logic(Logic::Order(Order::AtLeast)), _) => "`>=`",
            (Form::Collection(Slice | IndexOf | RemoveEach | RemoveAll | RemoveAt), _) => "a miscompiled search or cut",
            (Form::Collection(Remove), _) if call.node.prefix != Some(Kind::Set) => "a miscompiled search or cut",
            (Form::Collection(Pop(_)), _) if !is_update => "a pop as a value",
            (Form::Collection(Push(_)), _) if call.node.prefix == Some(Kind::Set) => "a push onto a set",
            (Form::Collection(IsEmpty), [operand]) if is_name(operand) => "`is_empty` of a bare name",
            (Form::Collection(Add | AddAt | Push(_)), [values @ .., target])
                if is_update && variable(target).is_some_and(|name| values.iter().any(|it| mentions(it, name))) =>
            {
                "a value that is read from the list it is added to"
            }
            (Form::Walk(Walk::Sort | Walk::Partition) | Form::IndexedWalk(Walk::Partition), _) => {
                "`sort` or `partition`"
            }
            (Form::Walk(Walk::SafeMerge(_)) | Form::IndexedWalk(Walk::SafeMerge(_)), [lambda, ..])
                if merges_two_types(lambda) =>
            {
                "a safe merge of two types"
            }
            (Form::Cast, [ty, _]) if ty.word().is_none() => "a cast to a compound type",
            (Form::DeclareAlias, [ty, _]) if ty.word().is_none() => "an alias of a compound type",
            (Form::Default, [ty]) if is_pair(ty) => "a pair that is never set",
            (Form::Allocate | Form::Free, _) => "`allocate!` or `free!`",
            (Form::Prompt(Prompt::Float), _) => "`prompt_float!`",
            (Form::Prompt(_), [target, ..]) if !is(target, Form::Ptr) => "a prompt without `ptr`",
            (Form::Visit | Form::Jump, [callee, ..]) if callee.word().is_none() => "a call of a sequence value",
            (Form::Jump | Form::Done, _) if !self.in_sequence => "a return at the top level",
            (Form::DefineInstruction | Form::DefineComputation, _) => "a defined instruction or computation",
            (Form::AddEffect, _) => "a name that only the manual has",
            (Form::Field, _) if !call.name.starts_with("struct:") => "a name that only the manual has",
            (Form::Set | Form::End | Form::Done | Form::Visit | Form::Jump, _) if !call.name.ends_with('!') => {
                "a name that only the manual has"
            }
            _ => return,
        };
        self.found.insert(hazard);
    }
}

fn is(node: &Node, form: Form) -> bool {
    Call::of(node).is_some_and(|call| call.form == form)
}

fn is_name(node: &Node) -> bool {
    node.word().is_some_and(|word| number(word).is_none())
}

fn is_pair(ty: &Node) -> bool {
    is(ty, Form::Cons)
}

/// The variable that a reference such as `l`, `s.l` or `(var l)` starts from.
fn variable(reference: &Node) -> Option<&str> {
    let word = reference.word().or_else(|| reference.items()?.last()?.word());
    word?.split('.').next()
}

fn mentions(node: &Node, name: &str) -> bool {
    match node.items() {
        Some(items) => with_stack(|| items.iter().any(|item| mentions(item, name))),
        None => variable(node) == Some(name),
    }
}

fn merges_two_types(lambda: &Node) -> bool {
    let Some(Call { form: Form::Lambda, operands: [parameters, _], .. }) = Call::of(lambda) else { return true };
    let types: Vec<&Node> =
        parameters.items().unwrap_or_default().iter().filter_map(|it| it.items()?.first()).collect();
    let (first, second) = types.split_at(types.len() / 2);
    first != second
}
