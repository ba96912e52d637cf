//! Judges a draft to its end: each rejection is the example's fault, is claimed, or is excused and mended.

use super::Page;
use super::claims::{Confidence, ErrorClaim};
use super::context::{Context, Offer, Position, Source, is_elided};
use super::desk::Desk;
use super::reading::Reading;
use super::spelling::{Near, nearest};
use crate::protocol::oracle::guarded;
use std::collections::BTreeSet;
use std::ops::Range;
use stepwright_kernel::examples::{Blame, Excerpt, Fragment, HOLE, Mend, Piece, Place, Shape};
use stepwright_kernel::{Diagnostic, Refusal, Span};

/// Each mend judges the whole draft again.
const MOST_MENDS: usize = 100;

/// The place of a doubt that bears on no value.
const AFTER_ALL: Range<usize> = usize::MAX..usize::MAX;
/// The place of a doubt about the values that a run starts with. The draft is still whole.
pub(super) const BEFORE_ALL: Range<usize> = 0..0;

/// An example in its context.
#[derive(Clone, Copy)]
pub(super) struct Case<'c> {
    pub desk: &'c Desk,
    pub context: &'c Context,
    pub reading: &'c Reading,
    pub fragment: &'c Fragment,
    /// Where the example is in the page.
    pub bytes: &'c Range<usize>,
    pub errors: &'c [ErrorClaim],
    pub page: &'c Page,
    pub position: Position,
}

/// A rejection, with its span in the page, and the draft that it is of.
#[derive(Clone)]
pub(super) struct Rejection {
    pub why: Diagnostic,
    pub draft: String,
    pub blame: Blame,
}

#[derive(Default)]
pub(super) struct Mended {
    pub draft: Excerpt,
    /// The draft is well formed now.
    pub is_accepted: bool,
    pub fault: Option<Rejection>,
    /// For each claim of an error, the rejections at its place.
    pub confirmed: Vec<Vec<Rejection>>,
    /// The name that an unknown one is nearly.
    pub suggestion: Option<String>,
    /// What could not be checked, each with its place in the page.
    pub doubts: Vec<(Range<usize>, String)>,
    /// The names whose types are not known.
    pub obscure: BTreeSet<String>,
}

impl Mended {
    pub fn of(draft: Excerpt) -> Mended {
        Mended { draft, ..Mended::default() }
    }
}

pub(super) fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start <= b.end && b.start <= a.end
}

/// What a rejection depends on. One that no rule made is of a name that the oracle does not know.
pub(super) fn blame(desk: &Desk, draft: &str, why: &Diagnostic) -> Blame {
    match why.rule {
        Some(_) => desk.manual.blame(draft, why),
        None => Blame::Undeclared(draft.get(why.span.range()).unwrap_or_default().to_owned()),
    }
}

fn is_placeholder(name: &str) -> bool {
    name == HOLE || pattern!(r"^(?i:instr|intr|expr|stmt|instruction|expression|statement)_?(\d+|n|N)$").is_match(name)
}

impl Case<'_> {
    pub fn declares_earlier(&self, name: &str) -> bool {
        self.context.declares(name, self.position)
    }

    pub fn assemble(&self, borrowed: &[&Offer], last: Option<&Piece>) -> Excerpt {
        let pieces = borrowed.iter().map(|offer| &offer.piece).chain(&self.fragment.pieces).chain(last);
        match self.fragment.shape {
            Shape::Program => self.reading.code.clone(),
            _ => self.desk.manual.assemble(&pieces.collect::<Vec<_>>()),
        }
    }

    /// `last` is an instruction to add at the end.
    pub fn judge(&self, borrowed: &[&Offer], last: Option<&Piece>) -> Mended {
        let confirmed = self.errors.iter().map(|_| Vec::new()).collect();
        let mut state = Mended { confirmed, ..Mended::of(self.assemble(borrowed, last)) };
        self.note_gaps(borrowed, &mut state);
        for _ in 0..MOST_MENDS {
            let why = match self.desk.check(&state.draft) {
                Ok(()) => return Mended { is_accepted: true, ..state },
                Err(refusal) => self.placed(refusal, &mut state),
            };
            let Some(why) = why else { return state };
            let (draft, blame) = (&state.draft, blame(self.desk, &state.draft, &why));
            let mend = guarded(|| Ok(self.desk.manual.mend(draft, why.span, &blame))).ok().flatten();
            self.weigh(&why, &blame, mend.as_ref(), borrowed, &mut state);
            let Some(mend) = mend.filter(|_| state.fault.is_none()) else { break };
            state.draft.replace(mend.bytes, &mend.with);
            state.obscure.extend(mend.obscures);
        }
        if state.doubts.is_empty() && state.confirmed.iter().all(Vec::is_empty) {
            state.doubts.push((self.bytes.clone(), "it could not be checked to its end".to_owned()));
        }
        state
    }

    fn note_gaps(&self, borrowed: &[&Offer], state: &mut Mended) {
        let elisions = &self.reading.elisions;
        state.doubts.extend(elisions.iter().map(|gap| (gap.clone(), "part of it is left out".to_owned())));
        let own = self.fragment.pieces.iter().filter(|piece| is_elided(piece, elisions));
        let elided = own.chain(borrowed.iter().filter(|offer| offer.is_elided).map(|offer| &offer.piece));
        state.obscure.extend(elided.filter(|piece| piece.place == Place::Global).flat_map(|it| it.declares.clone()));
        state.obscure.insert(HOLE.to_owned());
        for name in self.desk.names(&self.reading.code) {
            if name != HOLE
                && is_placeholder(&name)
                && !self.fragment.binds.contains(&name)
                && !self.declares_earlier(&name)
            {
                let at = self.reading.code.find(&name).unwrap_or(0);
                state.doubts.push((self.reading.code.origin(at..at + 1), format!("`{name}` is a placeholder")));
                state.obscure.insert(name);
            }
        }
        for offer in borrowed.iter().filter(|offer| offer.source == Source::Prose) {
            state
                .doubts
                .push((BEFORE_ALL, format!("`{}` is declared only in the prose", offer.piece.declares.join("`, `"))));
        }
    }

    /// The rejection that a refusal is, if it has a place in the draft. Otherwise it is noted as a doubt.
    fn placed(&self, refusal: Refusal, state: &mut Mended) -> Option<Diagnostic> {
        let reason = match refusal {
            Refusal::Rejected(why) if why.span.file != 0 => {
                format!("a file that it imports is rejected: {}", why.message)
            }
            Refusal::Rejected(why) if why.rule.is_some() => return Some(*why),
            Refusal::Rejected(why) => format!("it could not be checked to its end: {}", why.message),
            Refusal::Unsupported(message) => {
                // The rest can be judged without the name that the oracle does not know.
                let name = message.split('`').nth(1).unwrap_or_default();
                let at = self.desk.masked(&state.draft).find(name).filter(|_| !name.is_empty());
                match at {
                    Some(at) => return Some(Diagnostic::syntax(Span::new(0, at..at + name.len()), message)),
                    None => message,
                }
            }
            Refusal::Error(message) => message,
        };
        state.doubts.push((self.bytes.clone(), reason));
        None
    }

    fn weigh(&self, why: &Diagnostic, blame: &Blame, mend: Option<&Mend>, borrowed: &[&Offer], state: &mut Mended) {
        let place = state.draft.origin(why.span.range());
        let head = mend.map_or(place.clone(), |mend| state.draft.origin(mend.head.clone()));
        let is_explained = !state.doubts.is_empty() || state.confirmed.iter().any(|all| !all.is_empty());
        if *blame == Blame::Draft || is_explained && !state.draft.is_quoted(why.span.range()) {
            return;
        }
        let near = self.near(why, blame, state).filter(|_| self.bytes.contains(&place.start));
        let is_misspelt = near.as_ref().is_some_and(|near| near.is_a_slip);
        let advice = near.as_ref().map(|near| format!("did you mean `{}`?", near.name));
        let mut excuse = self.excuse(why, blame, mend, borrowed, state).filter(|_| !is_misspelt);
        let mut located = why.clone();
        located.span = Span::new(0, place.clone());
        if let (Some(advice), Blame::Unseen(name) | Blame::Undeclared(name)) = (advice, blame) {
            located.message = format!("`{name}` is not declared: {advice}");
            excuse = excuse.map(|_| located.message.clone());
            state.suggestion = near.map(|near| near.name);
        }
        let rejection = || Rejection { why: located.clone(), draft: state.draft.to_string(), blame: blame.clone() };
        let mut is_claimed = false;
        for (claim, confirmed) in self.errors.iter().zip(&mut state.confirmed) {
            let is_there = claim.lines.as_ref().is_none_or(|lines| overlap(lines, &place) || overlap(lines, &head));
            let can_be_meant = match blame {
                Blame::Unseen(name) | Blame::Undeclared(name) if !state.obscure.contains(name) => {
                    claim.said.about_names || self.is_bound_earlier(name) || claim.said.rule.is_some()
                }
                _ => *blame == Blame::Surroundings,
            };
            let is_named = matches!(blame, Blame::Unseen(name) if claim.said.name.as_ref() == Some(name));
            let is_vague = claim.confidence == Confidence::Possible && claim.said.causes.is_empty();
            let is_meant = if is_vague {
                excuse.is_none() && !is_misspelt
            } else {
                excuse.is_none() || can_be_meant && (claim.confidence != Confidence::Possible || is_named)
            };
            if is_there && is_meant && self.bytes.contains(&place.start) {
                confirmed.push(rejection());
                is_claimed = true;
            }
        }
        match excuse {
            _ if is_claimed => {}
            Some(reason) if reason.is_empty() => {
                state.doubts.extend(state.doubts.first().map(|it| (head, it.1.clone())))
            }
            Some(reason) if mend.is_some_and(|mend| mend.keeps_values) => state.doubts.push((AFTER_ALL, reason)),
            Some(reason) => state.doubts.push((head, reason)),
            None => state.fault = Some(rejection()),
        }
    }

    fn is_bound_earlier(&self, name: &str) -> bool {
        self.context.bound.get(name).is_some_and(|first| *first < self.position.example)
    }

    /// Whether the page has a name outside this example, and so means it.
    fn is_spoken_of(&self, name: &str) -> bool {
        let is_word =
            |text: &str| text.split(|it| it == '`' || !self.desk.manual.is_letter(it)).any(|word| word == name);
        let mut spans = self.page.prose.iter().flat_map(|passage| passage.sentence.text.split('`').skip(1).step_by(2));
        let mut others = self.page.examples.iter().filter(|example| example.bytes != *self.bytes);
        self.context.binds(name) || spans.any(|span| span == name) || others.any(|example| is_word(&example.code))
    }

    /// The known name that an unknown one is nearly.
    fn near(&self, why: &Diagnostic, blame: &Blame, state: &Mended) -> Option<Near> {
        let (Blame::Unseen(name) | Blame::Undeclared(name)) = blame else { return None };
        if state.obscure.contains(name) || self.context.binds(name) || why.rule.is_none() {
            return None;
        }
        let declared = self.context.bound.iter().filter(|(_, first)| **first <= self.position.example);
        let built_in = self.desk.manual.built_in(why);
        let near = nearest(name, declared.map(|(name, _)| name).chain(&built_in).map(String::as_str))?;
        let is_built_in = built_in.contains(&near.name);
        Some(Near { is_a_slip: near.is_a_slip && (is_built_in && name.len() > 3 || !self.is_spoken_of(name)), ..near })
    }

    /// The names that are obscure, and those that are declared from one.
    fn tainted(&self, state: &Mended) -> BTreeSet<String> {
        let (mut tainted, mut seen) = (state.obscure.clone(), BTreeSet::new());
        for statement in self.desk.masked(&state.draft).split([';', '\n']) {
            let names = self.desk.names(statement);
            let is_tainted = names.iter().any(|name| tainted.contains(name));
            let fresh = names.into_iter().filter(|name| seen.insert(name.clone()) && self.context.binds(name));
            tainted.extend(fresh.filter(|_| is_tainted));
        }
        tainted
    }

    /// Why a rejection may not be the example's fault. The reason is empty if it follows from one that is known.
    fn excuse(
        &self,
        why: &Diagnostic,
        blame: &Blame,
        mend: Option<&Mend>,
        borrowed: &[&Offer],
        state: &Mended,
    ) -> Option<String> {
        let (draft, elisions) = (&state.draft, &self.reading.elisions);
        let follows = |name: &str| match state.doubts.is_empty() {
            true => format!("the declaration of `{name}` is incomplete"),
            false => String::new(),
        };
        match blame {
            Blame::Unseen(name) | Blame::Undeclared(name) if state.obscure.contains(name) => Some(follows(name)),
            _ if why.rule.is_none() => Some(why.message.clone()),
            // A whole program borrows nothing, so it can lack only what the page gives elsewhere.
            Blame::Unseen(name)
                if self.fragment.shape == Shape::Program && state.doubts.is_empty() && !self.is_spoken_of(name) =>
            {
                None
            }
            Blame::Unseen(name) | Blame::Undeclared(name)
                if !self.fragment.binds.contains(name) && !name.contains('.') =>
            {
                Some(format!("`{name}` is not declared"))
            }
            _ if !self.bytes.contains(&draft.origin(why.span.range()).start) => {
                Some(format!("it relies on earlier code, where {}", why.message))
            }
            Blame::Unseen(name)
                if self.fragment.binds.contains(name) && !self.declares_earlier(name) && elisions.is_empty() =>
            {
                None
            }
            Blame::Undeclared(file) if file.contains('.') => {
                Some(format!("no block of the page has the title `{file}`"))
            }
            Blame::Unseen(name) | Blame::Undeclared(name) => Some(format!("`{name}` is not declared")),
            Blame::Redeclared(name) => {
                let is_borrowed = borrowed.iter().any(|offer| offer.piece.declares.contains(name));
                is_borrowed.then(|| format!("`{name}` is a name in an earlier example too"))
            }
            Blame::Surroundings | Blame::Draft => Some(format!("it needs code around it: {}", why.message)),
            Blame::Whole => (!state.doubts.is_empty()).then(String::new),
            Blame::Certain => None,
            Blame::Typing if !draft.is_quoted(why.span.range()) => {
                Some(format!("it needs code around it: {}", why.message))
            }
            Blame::Typing => {
                let (head, whole) =
                    mend.map_or((why.span.range(), why.span.range()), |it| (it.head.clone(), it.bytes.clone()));
                let extent = draft.origin(whole);
                let tainted = self.tainted(state);
                let unknown = self.desk.names(&draft[head]).into_iter().find(|name| tainted.contains(name));
                let is_incomplete = elisions.iter().any(|gap| extent.contains(&gap.start));
                unknown.map(|name| follows(&name)).or(is_incomplete.then(|| follows("a name")))
            }
        }
    }
}
