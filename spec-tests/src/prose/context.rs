//! What earlier examples offer to later ones. An example borrows only the declarations that it names.

use super::desk::Desk;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use stepwright_kernel::examples::{Fragment, Piece, Place};

/// A name this short is often used again, in another section, for something else.
const SHORT_NAME: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Example,
    /// A comment that does not render.
    Hidden,
    /// A sentence that gives a name's type, but no value.
    Prose,
}

/// Where on the page some code is.
#[derive(Clone, Copy)]
pub(super) struct Position {
    /// The number of the example that it is, or that it is given for.
    pub example: usize,
    pub section: usize,
}

pub(super) struct Offer {
    pub piece: Piece,
    pub position: Position,
    pub source: Source,
    /// Part of it is left out.
    pub is_elided: bool,
    mentions: Vec<String>,
}

/// Which earlier instructions are taken to have run. Authors differ on this, so a claim may hold of any.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum History {
    /// Only those of hidden context.
    None,
    /// Those of the examples that declare what is borrowed.
    OfDeclarers,
    /// Those of the same section, too.
    OfSection,
    All,
}

#[derive(Default)]
pub(super) struct Context {
    offers: Vec<Offer>,
    /// For each name, the offers that declare it.
    declarers: BTreeMap<String, Vec<usize>>,
    /// Every name that an example binds, in any scope, with the number of the first that does.
    pub bound: BTreeMap<String, usize>,
}

/// What an example asks of its context.
#[derive(Clone, Copy)]
pub(super) struct Needs<'n> {
    pub fragment: &'n Fragment,
    pub position: Position,
    /// Names to borrow though the example does not have them.
    pub also: &'n [String],
    pub history: History,
    /// Leave out what may be another variable of the same name.
    pub wary: bool,
}

impl Offer {
    pub fn is_doubtful(&self, here: Position) -> bool {
        let is_far = self.position.section != here.section && self.position.example + 1 < here.example;
        let is_passing =
            self.piece.place == Place::Local && self.piece.declares.iter().all(|it| it.len() <= SHORT_NAME);
        match self.source {
            Source::Example => is_far && is_passing,
            Source::Prose => self.position.section != here.section,
            Source::Hidden => false,
        }
    }
}

impl Context {
    pub fn add(&mut self, desk: &Desk, fragment: &Fragment, elisions: &[Range<usize>], from: (Source, Position)) {
        let declared: BTreeSet<_> = fragment.pieces.iter().flat_map(|piece| &piece.declares).collect();
        let inner: BTreeSet<_> = fragment.binds.iter().filter(|name| !declared.contains(name)).collect();
        for piece in &fragment.pieces {
            let mentions = desk.names(&piece.text).into_iter().filter(|name| !inner.contains(name)).collect();
            for name in &piece.declares {
                self.declarers.entry(name.clone()).or_default().push(self.offers.len());
            }
            let is_elided = is_elided(piece, elisions);
            self.offers.push(Offer { piece: piece.clone(), source: from.0, position: from.1, is_elided, mentions });
        }
        for name in &fragment.binds {
            self.bound.entry(name.clone()).or_insert(from.1.example);
        }
    }

    /// Whether the example at a position can borrow a name.
    pub fn declares(&self, name: &str, here: Position) -> bool {
        let mut offers = self.declarers.get(name).into_iter().flatten().map(|index| &self.offers[*index]);
        offers.any(|it| it.position.example < here.example + usize::from(it.source != Source::Example))
    }

    pub fn binds(&self, name: &str) -> bool {
        self.bound.contains_key(name)
    }

    /// The earlier pieces that an example needs, in the order of the page.
    pub fn lend(&self, desk: &Desk, needs: Needs) -> Vec<&Offer> {
        let own = &needs.fragment.pieces;
        let mut loan = Loan {
            context: self,
            needs,
            chosen: BTreeSet::new(),
            declared: own.iter().flat_map(|piece| &piece.declares).map(String::as_str).collect(),
        };
        for piece in own {
            loan.borrow(&desk.names(&piece.text), piece.place, needs.position.example);
        }
        loan.borrow(needs.also, Place::Local, needs.position.example);
        if own.iter().any(|piece| piece.place == Place::Local) {
            loan.replay();
        }
        loan.chosen.into_iter().map(|index| &self.offers[index]).collect()
    }
}

pub(super) fn is_elided(piece: &Piece, elisions: &[Range<usize>]) -> bool {
    let place = piece.text.origin(0..piece.text.len());
    elisions.iter().any(|gap| place.contains(&gap.start))
}

struct Loan<'c, 'n> {
    context: &'c Context,
    needs: Needs<'n>,
    chosen: BTreeSet<usize>,
    declared: BTreeSet<&'n str>,
}

impl<'c: 'n, 'n> Loan<'c, 'n> {
    /// Takes the last declaration of each name that example number `upto` can see, and all that this needs in turn.
    fn borrow(&mut self, names: &[String], user: Place, upto: usize) {
        let mut wanted: Vec<_> = names.iter().rev().map(|name| (name.clone(), user, upto)).collect();
        while let Some((name, user, upto)) = wanted.pop() {
            if self.declared.contains(name.as_str()) || self.needs.fragment.binds.contains(&name) {
                continue;
            }
            let offers = &self.context.offers;
            let is_visible = |index: &&usize| {
                let Offer { piece, position, source, .. } = &offers[**index];
                let is_earlier = position.example < self.needs.position.example || *source != Source::Example;
                is_earlier && position.example <= upto && (piece.place != Place::Local || user == Place::Local)
            };
            let Some(&index) = self.context.declarers.get(&name).and_then(|all| all.iter().rfind(is_visible)) else {
                continue;
            };
            let offer = &offers[index];
            let clashes = offer.piece.declares.iter().any(|name| self.declared.contains(name.as_str()));
            if !(clashes || self.needs.wary && offer.is_doubtful(self.needs.position)) {
                self.chosen.insert(index);
                self.declared.extend(offer.piece.declares.iter().map(String::as_str));
                // A type that is declared with this one can restrict it, as a partition does its asset.
                let together =
                    offers[index + 1..].iter().take_while(|it| it.position.example == offer.position.example);
                let related = together.filter(|it| it.piece.declares.len() > 1 && it.mentions.contains(&name));
                let names = related.map(|it| &it.piece.declares[0]).chain(&offer.mentions);
                wanted.extend(names.map(|name| (name.clone(), offer.piece.place, offer.position.example)));
            }
        }
    }

    /// Takes the instructions that come after a borrowed declaration, and name it.
    fn replay(&mut self) {
        let (offers, Needs { position: here, history, .. }) = (&self.context.offers, self.needs);
        for (index, offer) in offers.iter().enumerate().take_while(|(_, it)| it.position.example <= here.example) {
            if offer.piece.place != Place::Local || !offer.piece.declares.is_empty() {
                continue;
            }
            let is_about = |declarer: &&Offer| declarer.piece.declares.iter().any(|name| offer.mentions.contains(name));
            let mut declarers = self.chosen.range(..index).map(|index| &offers[*index]).filter(is_about);
            let has_run = declarers.any(|declarer| match history {
                _ if offer.source == Source::Hidden => offer.position.example <= here.example,
                _ if offer.position.example >= here.example => false,
                History::None => false,
                _ if declarer.position.example == offer.position.example => true,
                History::OfDeclarers => false,
                History::OfSection => offer.position.section == here.section,
                History::All => true,
            });
            if has_run {
                self.chosen.insert(index);
                self.borrow(&offer.mentions, Place::Local, offer.position.example);
            }
        }
    }
}
