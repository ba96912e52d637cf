//! Makes the code of two declarations of one name alike.

use super::Pair;
use super::likeness::{blurred, counterpart, disorders, numbered};
use crate::laws::moves::check::Expressions;
use crate::laws::moves::edits::{self, declared_locals, functions, values};
use crate::laws::moves::{Draft, Proposal, add_update};
use crate::syntax::tree::{Declaration, Expr, ExprKind, FunctionKind, Name};

/// What is inlined, spelt out or computed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// What the other side does not have.
    Unshared,
    All,
}

/// A declaration, with its counterpart on the other side.
struct View<'v> {
    draft: &'v Draft,
    host: usize,
    reach: Reach,
    /// The two with the names of their locals blurred. Ours has its parts at the same places as the declaration.
    ours: Declaration,
    theirs: Declaration,
}

/// The proposals for one place, after so many places whose proposals were refused.
type Tactic = fn(&View, usize) -> Option<Vec<Proposal>>;

const TACTICS: [Tactic; 7] = [
    |view, refused| {
        let function = |part: &Expr| functions::callee(view.draft, part).map(|function| function.name.clone());
        Some(functions::inline(view.draft, view.host, view.surplus(function).get(refused)?))
    },
    |view, refused| {
        let constant = |part: &Expr| values::constant_in(view.draft, part).map(|constant| constant.name.clone());
        Some(Vec::from_iter(values::inline_constant(view.draft, view.surplus(constant).get(refused)?)))
    },
    |view, refused| {
        let collection = |part: &Expr| match &part.kind {
            ExprKind::Method { receiver, name, .. } if name.text == "add_update" => receiver.as_name().cloned(),
            _ => None,
        };
        Some(Vec::from_iter(add_update::spell_out(view.draft, view.surplus(collection).get(refused)?)))
    },
    |view, refused| {
        let expressions = Expressions::of(view.draft);
        let is_literal = |part: &Expr| view.reach == Reach::All && matches!(part.kind, ExprKind::Literal(_));
        let computable = view.ours.parts().filter(|part| !values::is_data(part) || is_literal(part));
        let spelt = computable.map(|part| (part, values::spellings(&expressions, part)));
        let (part, spellings) = spelt.filter(|(part, it)| !it.is_empty() && view.is_within_reach(part)).nth(refused)?;
        Some(values::compute(view.draft, part.span, spellings))
    },
    |view, refused| {
        let mut theirs =
            Vec::from_iter(declared_locals(&view.theirs).into_iter().filter(|_| view.reach == Reach::Unshared));
        let mut unshared = declared_locals(&view.ours).into_iter().filter(|ours| {
            theirs.iter().position(|other| other.value == ours.value).map(|at| theirs.remove(at)).is_none()
        });
        Some(Vec::from_iter(values::inline_local(view.draft, view.host, unshared.nth(refused)?.name.span)))
    },
    |view, refused| {
        let labels = |part: &Expr| match &part.kind {
            ExprKind::Braces { items, .. } => Some(Vec::from_iter(items.iter().map(|item| item.name.clone()))),
            _ => None,
        };
        let proposals = view.surplus(labels).into_iter().filter_map(|braces| values::label(view.draft, braces));
        proposals.skip(refused).map(|proposal| vec![proposal]).next()
    },
    |view, refused| {
        let (run, cut) = *disorders(&view.ours, &view.theirs).get(refused)?;
        let run = run.iter().map(|item| view.original(item).cloned()).collect::<Option<Vec<_>>>()?;
        Some(vec![edits::swap(view.draft, &run, cut)])
    },
];

impl View<'_> {
    /// A part as it is written, given as it is blurred.
    fn original(&self, blurred: &Expr) -> Option<&Expr> {
        self.draft.tree.declarations[self.host].parts().find(|part| part.span == blurred.span)
    }

    fn is_shared(&self, part: &Expr) -> bool {
        self.theirs.parts().any(|other| other == part)
    }

    fn is_within_reach(&self, part: &Expr) -> bool {
        self.reach == Reach::All || !self.is_shared(part)
    }

    /// Our parts of each class of which we have more than they do, first those that they do not have.
    fn surplus<T: PartialEq>(&self, class: impl Fn(&Expr) -> Option<T>) -> Vec<&Expr> {
        let [ours, theirs] = [&self.ours, &self.theirs].map(|it| Vec::from_iter(it.parts().filter_map(&class)));
        let count = |all: &[T], class: &T| all.iter().filter(|other| *other == class).count();
        let is_surplus = |class: T| self.reach == Reach::All || count(&ours, &class) > count(&theirs, &class);
        let mut found = Vec::from_iter(self.ours.parts().filter(|part| class(part).is_some_and(is_surplus)));
        found.sort_by_cached_key(|part| self.is_shared(part));
        found.into_iter().filter_map(|part| self.original(part)).collect()
    }
}

/// The positions of a declaration and of its counterpart, if they differ in more than the names of locals.
fn differing(ours: &Draft, theirs: &Draft, of: &Declaration) -> Option<(usize, usize)> {
    let (our, their) = (counterpart(ours, of)?, counterpart(theirs, of)?);
    (numbered(ours, &ours.tree.declarations[our]) != numbered(theirs, &theirs.tree.declarations[their]))
        .then_some((our, their))
}

impl Pair {
    pub(super) fn match_code(&mut self, reach: Reach) {
        let (ours, theirs) = self.seen_from(0);
        for declaration in ours.tree.declarations.iter().filter(|it| differing(&ours, &theirs, it).is_some()) {
            // Each move may allow one of an earlier tactic, which is likelier to be the one that was made.
            while TACTICS.iter().any(|tactic| self.try_tactic(*tactic, declaration, reach)) {}
        }
    }

    /// Makes one move, on the side that has more locals if it can.
    fn try_tactic(&mut self, tactic: Tactic, of: &Declaration, reach: Reach) -> bool {
        let locals = |side: usize| {
            let draft = &self.sides[side].draft;
            counterpart(draft, of).map_or(0, |host| declared_locals(&draft.tree.declarations[host]).len())
        };
        let sides = if locals(1) > locals(0) { [1, 0] } else { [0, 1] };
        sides.into_iter().any(|side| {
            let (draft, other) = self.seen_from(side);
            let Some((host, partner)) = differing(&draft, &other, of).filter(|_| self.spend(side)) else {
                return false;
            };
            let (ours, theirs) = (&draft.tree.declarations[host], &other.tree.declarations[partner]);
            let (ours, theirs) = (blurred(&draft, ours, theirs), blurred(&other, theirs, ours));
            let view = View { draft: &draft, host, reach, ours, theirs };
            let mut places = (0..).map_while(|refused| tactic(&view, refused));
            places.find_map(|it| if self.spend(side) { self.apply(side, it).then_some(true) } else { Some(false) })
                == Some(true)
        })
    }

    /// Inlines everywhere the functions and constants that still differ, and leaves them out.
    pub(super) fn dissolve_differing(&mut self) {
        let (ours, theirs) = self.seen_from(0);
        let can_be_inlined = |declaration: &&Declaration| match declaration {
            Declaration::Function(function) => function.kind == FunctionKind::Function,
            other => matches!(other, Declaration::Constant(_)),
        };
        let all = ours.tree.declarations.iter().filter(can_be_inlined);
        let names = Vec::from_iter(all.filter(|it| differing(&ours, &theirs, it).is_some()).map(Declaration::name));
        if names.is_empty() {
            return;
        }
        for side in 0..2 {
            while self.inline_one_of(side, &names) {}
            let (_, other) = self.seen_from(side);
            self.leave_out(side, |it| names.contains(&it.name()) || counterpart(&other, it).is_none());
        }
        self.match_code(Reach::Unshared);
    }

    fn inline_one_of(&mut self, side: usize, names: &[&Name]) -> bool {
        let draft = self.sides[side].draft.clone();
        let hosts = draft.tree.declarations.iter().enumerate().filter(|(_, host)| !names.contains(&host.name()));
        let mut parts = hosts.flat_map(|(host, declaration)| declaration.parts().map(move |part| (host, part)));
        parts.any(|(host, part)| match &part.kind {
            _ if self.effort_left == 0 => false,
            ExprKind::Call { function, .. } if names.contains(&&function.name) => {
                self.apply(side, functions::inline(&draft, host, part))
            }
            ExprKind::Name(path) if names.contains(&&path.name) => {
                self.apply(side, values::inline_constant(&draft, part))
            }
            _ => false,
        })
    }
}
