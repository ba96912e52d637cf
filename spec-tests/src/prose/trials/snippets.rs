//! Tries the claims about code that a sentence gives, by putting that code after the example.

use super::{Answer, Question, Trial};
use crate::prose::claims::{Extent, Fact, Printed, Said, named};
use crate::prose::context::{History, Needs};
use crate::prose::mending::blame;
use crate::prose::reading::Reading;
use crate::prose::rejections::departure;
use stepwright_kernel::Refusal;
use stepwright_kernel::examples::{Blame, Excerpt, Piece, Place, SHOWN};

impl Trial<'_> {
    /// The example's declarations, and then some code. A statement in a sentence often lacks its `;`.
    fn followed_by(&self, code: &str) -> Option<Excerpt> {
        let read = |code: String| Reading::of(self.desk, &code.into()).fragment.ok();
        let snippet = read(code.to_owned()).or_else(|| read(format!("{code};")))?;
        let own = self.study.reading.fragment.as_ref().ok().filter(|_| self.study.has_a_name_of(code));
        let Some(fragment) = own else { return Some(self.desk.manual.assemble(&Vec::from_iter(&snippet.pieces))) };
        let also = &self.desk.names(code);
        let needs = Needs { fragment, position: self.study.position, also, history: History::None, wary: false };
        let borrowed = self.context.lend(self.desk, needs);
        let is_kept = |piece: &&Piece| {
            let is_anew = piece.declares.iter().any(|name| snippet.binds.contains(name));
            let is_shown =
                piece.declares.is_empty() && (self.desk.manual.displays(&piece.text) || piece.text.contains(SHOWN));
            piece.place != Place::Local || !is_anew && !is_shown
        };
        let own: Vec<&Piece> =
            borrowed.iter().map(|offer| &offer.piece).chain(&fragment.pieces).filter(is_kept).collect();
        self.desk.check(&self.desk.manual.assemble(&own)).ok()?;
        Some(self.desk.manual.assemble(&own.into_iter().chain(&snippet.pieces).collect::<Vec<_>>()))
    }

    /// That the code prints or fails.
    pub(super) fn after(&self, code: &str) -> Answer {
        let Some(draft) = self.followed_by(code).filter(|draft| self.desk.check(draft).is_ok()) else {
            return Answer::Moot;
        };
        let fact = match self.question.fact {
            Fact::Prints(printed) => &Fact::Prints(Printed { extent: Extent::Part, ..printed.clone() }),
            fact => fact,
        };
        let question = Question { fact, spot: None, ..self.question };
        Trial { draft, question, ..*self }.answer_as_it_is()
    }

    pub(super) fn rejects(&self, code: &str, said: &Said) -> Answer {
        let Some(draft) = self.followed_by(code) else { return Answer::Moot };
        let (trial, topic) = (Some(Box::new(self.desk.request(&draft, None))), named(Some(code), ""));
        let why = match self.desk.check(&draft) {
            Err(Refusal::Rejected(why)) => why,
            Err(_) => return Answer::Moot,
            Ok(()) if said.about_names => return Answer::unknown("it may be an error only in another place"),
            Ok(()) => return Answer::False(format!("{topic} is said to be an error, but it is accepted"), trial),
        };
        let blame = blame(self.desk, &draft, &why);
        match departure(self.desk, said, &why, &blame) {
            _ if matches!(blame, Blame::Unseen(_) | Blame::Undeclared(_)) && !said.about_names => Answer::Moot,
            Some(how) => Answer::False(format!("{topic} is rejected, but {how}"), trial),
            None => Answer::Holds(trial),
        }
    }
}
