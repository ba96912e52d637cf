//! The tree that holds code, types and data alike. The typing rules say which trees are which.

use super::{Macro, Prim};
use crate::data::{Bytes, Text};
use std::fmt;
use std::rc::Rc;
use stepwright_kernel::limits::{self, with_stack};
use stepwright_kernel::notation::Printer;
use stepwright_kernel::{Int, Refusal, Span};
use stepwright_tezos::chain::Opaque;
use stepwright_tezos::{Micheline, parse_placed};

/// A node of Micheline, with its place. It is cloned in O(1).
#[derive(Clone)]
pub(crate) struct Node(Rc<Parts>);

struct Parts {
    head: Head,
    arguments: Vec<Node>,
    annotations: Vec<String>,
    span: Span,
}

#[derive(Clone)]
pub(crate) enum Head {
    Int(Int),
    String(Text),
    Bytes(Bytes),
    Seq,
    Prim(Prim),
    Macro(Macro),
    /// A name that Michelson does not have. Unit tests give some of these a meaning.
    Word(String),
    /// A lambda or an operation that another contract has made.
    Opaque(Opaque),
}

impl Node {
    /// Reads text that starts where `origin` does.
    pub fn parse(text: &str, origin: Span) -> Result<Node, Refusal> {
        let start = origin.start as usize;
        let place = |bytes: std::ops::Range<usize>| Span::new(origin.file, start + bytes.start..start + bytes.end);
        let (tree, places) = parse_placed(text)
            .map_err(|(at, why)| limits::unreadable(place(at..text.ceil_char_boundary(at + 1)), why))?;
        Ok(Node::placed(&tree, &mut places.into_iter().map(place)))
    }

    /// A tree whose every node has this one place. The default span is nowhere.
    pub fn of(tree: &Micheline, span: Span) -> Node {
        Node::placed(tree, &mut std::iter::repeat(span))
    }

    fn placed(tree: &Micheline, places: &mut dyn Iterator<Item = Span>) -> Node {
        let span = places.next().unwrap_or_default();
        let (head, arguments, annotations) = match tree {
            Micheline::Int(number) => (Head::Int(number.clone()), &[][..], Vec::new()),
            Micheline::String(text) => (Head::String(text.clone().into()), &[][..], Vec::new()),
            Micheline::Bytes(bytes) => (Head::Bytes(bytes.clone().into()), &[][..], Vec::new()),
            Micheline::Opaque(opaque) => (Head::Opaque(opaque.clone()), &[][..], Vec::new()),
            Micheline::Seq(items) => (Head::Seq, &items[..], Vec::new()),
            Micheline::Prim { name, args, annots } => (Head::named(name, !args.is_empty()), &args[..], annots.clone()),
        };
        let arguments = with_stack(|| arguments.iter().map(|argument| Node::placed(argument, places)).collect());
        Node(Rc::new(Parts { head, arguments, annotations, span }))
    }

    pub fn new(head: Head, arguments: Vec<Node>, span: Span) -> Node {
        Node(Rc::new(Parts { head, arguments, annotations: Vec::new(), span }))
    }

    pub fn apply<const N: usize>(name: Prim, arguments: [Node; N], span: Span) -> Node {
        Node::new(Head::Prim(name), arguments.into(), span)
    }

    pub fn number(count: usize, span: Span) -> Node {
        Node::new(Head::Int(count.into()), Vec::new(), span)
    }

    pub fn annotated(&self, annotations: Vec<String>) -> Node {
        let Parts { head, arguments, span, .. } = &*self.0;
        Node(Rc::new(Parts { head: head.clone(), arguments: arguments.clone(), annotations, span: *span }))
    }

    pub fn parts(&self) -> (&Head, &[Node]) {
        (&self.0.head, &self.0.arguments)
    }

    pub fn arguments(&self) -> &[Node] {
        &self.0.arguments
    }

    pub fn annotations(&self) -> &[String] {
        &self.0.annotations
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn is_sequence(&self) -> bool {
        matches!(self.0.head, Head::Seq)
    }

    /// Itself if it is a sequence, and otherwise the sequence of it alone.
    pub fn braced(&self) -> Node {
        if self.is_sequence() { self.clone() } else { Node::new(Head::Seq, vec![self.clone()], self.span()) }
    }

    pub fn primitive(&self) -> Option<Prim> {
        if let Head::Prim(name) = self.0.head { Some(name) } else { None }
    }

    /// The name of a primitive, whether or not Michelson has it.
    pub fn word(&self) -> Option<&str> {
        match &self.0.head {
            Head::Prim(name) => Some(name.name()),
            Head::Word(name) => Some(name),
            _ => None,
        }
    }

    /// A natural number. One that is too large to count anything is read as the largest that the rules compute with.
    pub fn count(&self) -> Option<usize> {
        let Head::Int(number) = &self.0.head else { return None };
        (!number.is_negative()).then(|| number.to_usize().unwrap_or(usize::MAX).min(i32::MAX as usize))
    }

    pub fn text(&self) -> Option<&Text> {
        if let Head::String(text) = &self.0.head { Some(text) } else { None }
    }

    /// The name in its first field annotation, unless that is empty.
    pub fn label(&self) -> Option<&str> {
        self.annotations().iter().find_map(|annotation| annotation.strip_prefix('%')).filter(|name| !name.is_empty())
    }

    /// The first node in it, or itself, that satisfies the test.
    pub fn find(&self, test: &dyn Fn(&Node) -> bool) -> Option<&Node> {
        if test(self) { Some(self) } else { with_stack(|| self.arguments().iter().find_map(|part| part.find(test))) }
    }

    /// As it is written, with its macros.
    pub fn written(&self) -> Micheline {
        self.written_with(with_stack(|| self.arguments().iter().map(Node::written).collect()))
    }

    pub fn written_with(&self, args: Vec<Micheline>) -> Micheline {
        match &self.0.head {
            Head::Int(number) => Micheline::Int(number.clone()),
            Head::String(text) => Micheline::String(text.to_string()),
            Head::Bytes(bytes) => Micheline::Bytes(bytes.to_vec()),
            Head::Seq => Micheline::Seq(args),
            Head::Opaque(opaque) => Micheline::Opaque(opaque.clone()),
            name => Micheline::Prim { name: name.to_string(), args, annots: self.annotations().to_vec() },
        }
    }

    /// Whether it stands in parentheses as an argument.
    pub fn is_application(&self) -> bool {
        !self.is_sequence() && self.arguments().len() + self.annotations().len() > 0
    }

    /// For a message: cut short if it is long.
    pub fn brief(&self) -> String {
        Printer::show(|out| out.write(self))
    }
}

impl Head {
    fn named(name: &str, has_arguments: bool) -> Head {
        match Prim::named(name) {
            Some(Prim::CAR) if has_arguments => Head::Macro(Macro::Member),
            Some(Prim::CDR) if has_arguments => Head::Macro(Macro::Rest),
            Some(name) => Head::Prim(name),
            None => Macro::named(name).map_or_else(|| Head::Word(name.to_owned()), Head::Macro),
        }
    }
}

impl fmt::Display for Head {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Head::Int(number) => number.fmt(f),
            Head::String(text) => Micheline::String(text.to_string()).fmt(f),
            Head::Bytes(bytes) => {
                f.write_str("0x").and_then(|()| bytes.iter().try_for_each(|it| write!(f, "{it:02x}")))
            }
            Head::Seq => f.write_str("{}"),
            Head::Prim(name) => name.fmt(f),
            Head::Macro(name) => name.fmt(f),
            Head::Word(name) => f.write_str(name),
            Head::Opaque(opaque) => f.write_str(opaque.name()),
        }
    }
}

/// On one line.
impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        with_stack(|| match self.parts() {
            (Head::Seq, [first, rest @ ..]) => {
                write!(f, "{{ {first}")?;
                rest.iter().try_for_each(|item| write!(f, " ; {item}"))?;
                f.write_str(" }")
            }
            (head, arguments) => {
                head.fmt(f)?;
                self.annotations().iter().try_for_each(|annotation| write!(f, " {annotation}"))?;
                arguments
                    .iter()
                    .try_for_each(|it| if it.is_application() { write!(f, " ({it})") } else { write!(f, " {it}") })
            }
        })
    }
}
