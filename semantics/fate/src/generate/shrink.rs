//! Smaller programs: with items dropped, with a list replaced by a part of it, or with a number made plain.
//! None has a kind of hazard that the whole lacks.

use super::Hazards;
use crate::syntax::{Call, Form, Node, Number, Shape, number, parse, print};
use stepwright_kernel::{Sample, Span, limits::with_stack};

type Candidates<T> = Box<dyn Iterator<Item = T>>;

pub(crate) fn shrink(sample: &Sample) -> Candidates<Sample> {
    let Ok(file) = parse(0, &sample.source) else { return Box::new(std::iter::empty()) };
    let (input, source) = (sample.input.clone(), sample.source.clone());
    let hazards = Hazards::of(&file);
    let files = rows(file).filter(move |smaller| hazards.cover(smaller));
    let programs = files.map(move |file| Sample { source: print(&file), input: input.clone() });
    Box::new(programs.filter(move |smaller| smaller.source != source).chain(inputs(sample)))
}

/// The first item is the version of a file or the operator of a list, and stays.
fn rows(items: Vec<Node>) -> Candidates<Vec<Node>> {
    let (length, kept) = (items.len(), usize::from(items.first().is_some_and(is_head)));
    let sizes = std::iter::successors(Some(length - kept), |size| Some(size / 2)).take_while(|size| *size > 0);
    let cuts =
        sizes.flat_map(move |size| (kept..length).step_by(size).map(move |start| start..length.min(start + size)));
    let whole = items.clone();
    let dropped = cuts.map(move |cut| [&whole[..cut.start], &whole[cut.end..]].concat());
    let replaced = (kept..length).flat_map(move |index| {
        let items = items.clone();
        with_stack(|| replacements(&items[index]))
            .map(move |with| [&items[..index], &with[..], &items[index + 1..]].concat())
    });
    Box::new(dropped.chain(replaced))
}

fn is_head(node: &Node) -> bool {
    (node.word().is_some() && !node.spaced) || matches!(node.operator(), Some(("fate_version", _)))
}

/// What may stand in place of a node.
fn replacements(node: &Node) -> Candidates<Vec<Node>> {
    let (spaced, padded) = (node.spaced, node.padded);
    let with_shape = move |shape| vec![Node::new(Span::default(), spaced, shape)];
    let words = move |words: &'static [&str]| words.iter().map(move |word| with_shape(Shape::Word((*word).into())));
    match &node.shape {
        Shape::Word(word) => Box::new(words(match number(word) {
            Some(Number::Int(0)) | Some(Number::Float(0.0)) | None => &[],
            Some(Number::Int(1)) => &["0"],
            Some(Number::Int(_)) => &["0", "1"],
            Some(_) => &["0.0"],
        })),
        Shape::List(items) => {
            let operands = node.operator().map_or(&items[..], |(_, operands)| operands);
            let parts: Vec<Node> = operands.iter().map(|part| Node { spaced: true, ..part.clone() }).collect();
            let unwrapped = node.group().map(|_| parts.clone());
            // What is left of a list of instructions or of a sequence may need a separator at its end.
            let smaller = rows(items.to_vec()).flat_map(move |items| {
                let list = Node::new(Span::default(), spaced, Shape::List(items.into()));
                let is_bare =
                    matches!(Call::of(&list), Some(Call { form: Form::DefineSequence, operands: [_, _], .. }));
                let unpadded = (!padded).then(|| vec![list.clone()]);
                let may_need_it = padded || is_bare || list.items().is_some_and(<[Node]>::is_empty);
                unpadded.into_iter().chain(may_need_it.then(|| vec![Node { padded: true, ..list }]))
            });
            let hoisted = parts.into_iter().map(move |part| vec![Node { spaced, ..part }]);
            Box::new(hoisted.chain(unwrapped).chain(words(&["0"])).chain(smaller))
        }
    }
}

/// The same program with one answer or one external fewer.
fn inputs(sample: &Sample) -> Vec<Sample> {
    let edited = |edit: &dyn Fn(&mut serde_json::Value) -> Option<serde_json::Value>| {
        let mut smaller = sample.clone();
        edit(&mut smaller.input).map(|_| smaller)
    };
    let answers = 0..sample.input["answers"].as_array().map_or(0, Vec::len);
    let externals = sample.input["externals"].as_object().into_iter().flat_map(|externals| externals.keys());
    let answers = answers.filter_map(|index| edited(&|input| Some(input["answers"].as_array_mut()?.remove(index))));
    answers
        .chain(externals.filter_map(|name| edited(&|input| input["externals"].as_object_mut()?.shift_remove(name))))
        .collect()
}
