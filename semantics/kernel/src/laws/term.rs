//! A program of any language, as a tree of templates.

use crate::limits::with_stack;
use std::rc::Rc;

/// A piece of program: source text with a [`HOLE`](Term::HOLE) for each child.
#[derive(Clone, Debug)]
pub struct Term {
    pub template: Rc<str>,
    pub children: Rc<[Term]>,
    /// The type that the checker gave it, as the language writes it.
    pub ty: Option<Rc<str>>,
    /// For the name of a local, at its declaration or at a use: a number that tells it from all other locals.
    pub local: Option<usize>,
}

/// The positions of the children to follow from a root.
pub(super) type Path = Vec<usize>;

impl Term {
    pub const HOLE: char = '\u{1}';
    /// The template of one instruction after another. How these nest does not show in the text.
    const THEN: &str = "\u{2}";

    pub fn new(template: &str, children: impl IntoIterator<Item = Term>) -> Term {
        Term { template: template.into(), children: children.into_iter().collect(), ty: None, local: None }
    }

    /// A node whose template is written with `_` for each hole.
    pub fn node(form: &str, children: impl IntoIterator<Item = Term>) -> Term {
        Term::new(&form.replace('_', "\u{1}"), children)
    }

    pub fn leaf(text: impl ToString) -> Term {
        Term::new(&text.to_string(), [])
    }

    /// Instructions in a row. The tree is balanced, so that a long row is not a deep one.
    pub fn sequence(items: &[Term]) -> Term {
        match items {
            [] => Term::leaf(""),
            [only] => only.clone(),
            _ => Term::new(Term::THEN, [&items[..items.len() / 2], &items[items.len() / 2..]].map(Term::sequence)),
        }
    }

    pub fn typed(self, ty: Option<impl ToString>) -> Term {
        Term { ty: ty.map(|ty| ty.to_string().into()), ..self }
    }

    pub fn with_children(&self, children: impl IntoIterator<Item = Term>) -> Term {
        Term { children: children.into_iter().collect(), ..self.clone() }
    }

    /// The type, or nothing for an instruction or where it is not known.
    pub fn type_name(&self) -> &str {
        self.ty.as_deref().unwrap_or("")
    }

    /// Whether the template is this one, written with `_` for each hole.
    pub fn is(&self, form: &str) -> bool {
        self.template.chars().map(|letter| if letter == Term::HOLE { '_' } else { letter }).eq(form.chars())
    }

    pub fn is_leaf(&self) -> bool {
        self.children.is_empty()
    }

    pub fn is_sequence(&self) -> bool {
        &*self.template == Term::THEN && !self.is_leaf()
    }

    /// The instructions of a sequence, or else the term alone.
    pub fn items(&self) -> Vec<Term> {
        match self.is_sequence() {
            true => with_stack(|| self.children.iter().flat_map(Term::items).collect()),
            false => Vec::from_iter((!self.template.is_empty()).then(|| self.clone())),
        }
    }

    /// The term and all that is in it, in source order.
    pub fn parts(&self) -> impl Iterator<Item = &Term> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|term| waiting.extend(term.children.iter().rev())))
    }

    /// Whether a name is written anywhere in it.
    pub fn mentions(&self, name: &str) -> bool {
        self.parts().any(|part| part.is_leaf() && &*part.template == name)
    }

    /// Replaces each outermost part for which there is a replacement.
    pub fn replacing(&self, replacement: &impl Fn(&Term) -> Option<Term>) -> Term {
        let inside = || self.with_children(self.children.iter().map(|child| child.replacing(replacement)));
        replacement(self).unwrap_or_else(|| with_stack(inside))
    }

    /// Whether the two are written alike.
    pub fn same_text(&self, other: &Term) -> bool {
        self.agrees(other, &mut |a, b| a.template == b.template)
    }

    /// Whether the two have one shape, however their sequences nest, and each pair of nodes is alike.
    pub(super) fn agrees(&self, other: &Term, alike: &mut impl FnMut(&Term, &Term) -> bool) -> bool {
        let (ours, theirs): (Rc<[Term]>, Rc<[Term]>) = match self.is_sequence() || other.is_sequence() {
            true => (self.items().into(), other.items().into()),
            false if alike(self, other) => (self.children.clone(), other.children.clone()),
            false => return false,
        };
        ours.len() == theirs.len() && with_stack(|| ours.iter().zip(&*theirs).all(|(a, b)| a.agrees(b, alike)))
    }

    /// Whether the two are one tree, down to how their sequences nest.
    pub(super) fn same_tree(&self, other: &Term) -> bool {
        let shape = |term: &Term| (term.template.clone(), term.children.len());
        self.parts().map(shape).eq(other.parts().map(shape))
    }

    /// Whether it has no more nodes than this.
    pub(super) fn fits(&self, nodes: usize) -> bool {
        self.parts().nth(nodes).is_none()
    }

    /// This term, with its sequences nested as they are, and with what the checker found in one of the same text.
    pub(super) fn annotated(&self, judged: &Term) -> Option<Term> {
        let mut found = judged.parts().filter(|part| !part.is_sequence() && !part.template.is_empty());
        self.same_text(judged).then(|| self.annotated_from(&mut found))
    }

    fn annotated_from<'t>(&self, found: &mut impl Iterator<Item = &'t Term>) -> Term {
        let own = if self.is_sequence() || self.template.is_empty() { None } else { found.next() };
        with_stack(|| own.unwrap_or(self).with_children(self.children.iter().map(|child| child.annotated_from(found))))
    }

    pub(super) fn at(&self, path: &[usize]) -> Option<&Term> {
        path.iter().try_fold(self, |term, index| term.children.get(*index))
    }

    /// The paths of the outermost parts that are wanted.
    pub(super) fn find(&self, wanted: &impl Fn(&Term) -> bool) -> Vec<Path> {
        if wanted(self) {
            return vec![Path::new()];
        }
        let inside = |(index, child): (usize, &Term)| {
            with_stack(|| child.find(wanted)).into_iter().map(move |path| [vec![index], path].concat())
        };
        self.children.iter().enumerate().flat_map(inside).collect()
    }

    pub(super) fn with_part(&self, path: &[usize], part: Term) -> Term {
        let Some((index, deeper)) = path.split_first() else { return part };
        let mut children = self.children.to_vec();
        children[*index] = with_stack(|| children[*index].with_part(deeper, part));
        self.with_children(children)
    }

    /// The source text, given what opens, separates and closes a sequence.
    pub(super) fn write(&self, marks: [&str; 3], text: &mut String) {
        let (children, pieces): (Vec<Term>, Vec<&str>) = if self.is_sequence() {
            let items = self.items();
            let between = std::iter::repeat_n(marks[1], items.len().saturating_sub(1));
            (items, [marks[0]].into_iter().chain(between).chain([marks[2]]).collect())
        } else {
            (self.children.to_vec(), self.template.splitn(self.children.len() + 1, Term::HOLE).collect())
        };
        for (index, piece) in pieces.into_iter().enumerate() {
            text.push_str(piece);
            children.get(index).into_iter().for_each(|child| with_stack(|| child.write(marks, text)));
        }
    }
}
