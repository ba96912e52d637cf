//! What a checker finds at each place in the source. The laws go by it, and never work out a type themselves.

use super::Term;
use crate::Span;
use std::collections::HashMap;
use std::fmt::Display;
use std::rc::Rc;

/// The first note about a place stands. By default no note is kept.
#[derive(Debug, Default)]
pub struct Notes {
    kept: bool,
    types: HashMap<Span, Rc<str>>,
    locals: HashMap<Span, usize>,
}

impl Notes {
    pub fn kept() -> Notes {
        Notes { kept: true, ..Notes::default() }
    }

    pub fn note_type(&mut self, span: Span, ty: &dyn Display) {
        if self.kept {
            self.types.entry(span).or_insert_with(|| ty.to_string().into());
        }
    }

    /// The name here declares this local, or is bound to it.
    pub fn note_local(&mut self, span: Span, local: usize, ty: &dyn Display) {
        if self.kept {
            self.locals.entry(span).or_insert(local);
            self.note_type(span, ty);
        }
    }

    /// The term for a place, with what was found there.
    pub fn on(&self, span: Span, term: Term) -> Term {
        let local = self.locals.get(&span).copied().filter(|_| term.is_leaf());
        Term { ty: self.types.get(&span).cloned(), local, ..term }
    }
}
