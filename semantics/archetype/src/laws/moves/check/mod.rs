//! The check of one move. It makes the move on the typed tree of one program, where the order of evaluation and each
//! read, write and failure are explicit, and requires the result to be the typed tree of the other.

mod actions;
mod calls;
mod code;
mod footprint;
mod locals;
mod lowering;

use super::Draft;
use super::edits::declared_locals;
use crate::boundary::{run, sketch};
use crate::dynamics::Value;
use crate::statics::ty::Type;
use crate::statics::typed::Checked;
use crate::syntax::tree::{Declaration, ExprKind};
use code::{Code, Kind, footprint_of};
use std::collections::{BTreeSet, HashMap};
use stepwright_kernel::Span;
use stepwright_kernel::limits::with_stack;

/// The steps in which a closed expression must have its value.
const FUEL: u64 = 10_000;

/// The side conditions. docs/laws.md says when each holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::laws) enum Condition {
    SameInterface,
    SameMeaning,
    SameValue,
    NeverAssigned,
    Undisturbed,
    Reached,
    InTurn,
    Once,
    Disjoint,
    OneFailure,
    NoReturn,
    QuietKey,
    Plain,
    Uncaptured,
}

impl Condition {
    pub const fn text(self) -> &'static str {
        match self {
            Condition::SameInterface => "same_interface",
            Condition::SameMeaning => "same_meaning",
            Condition::SameValue => "evaluates_to(a, v)",
            Condition::NeverAssigned => "never_assigned(x)",
            Condition::Undisturbed => "undisturbed(a)",
            Condition::Reached => "reached(a)",
            Condition::InTurn => "in_turn(a)",
            Condition::Once => "once(a)",
            Condition::Disjoint => "disjoint(s, t)",
            Condition::OneFailure => "one_failure(s, t)",
            Condition::NoReturn => "no_return(s, t)",
            Condition::QuietKey => "changes_nothing(k)",
            Condition::Plain => "plain(c)",
            Condition::Uncaptured => "uncaptured(c)",
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Unmet(BTreeSet<Condition>);

impl Unmet {
    pub fn require(&mut self, condition: Condition, holds: bool) {
        self.0.extend((!holds).then_some(condition));
    }
}

/// How the next program is said to come from a draft. Places are in the draft.
#[derive(Clone)]
pub(super) enum Claim {
    /// They have one typed tree.
    Same,
    /// They have one typed tree, once each closed part is computed.
    Computed,
    /// Two runs of instructions change places.
    Swapped(Span, Span),
    /// The local with this name is inlined.
    Local(Span),
    Call(Inlining),
    /// The draft is the next program with the only local of this name inlined.
    NewLocal(String),
    /// Likewise for the only call of this function.
    NewFunction(String),
    /// The edit is the law itself, and has looked at its own side conditions.
    Defined(Unmet),
}

#[derive(Clone)]
pub(super) struct Inlining {
    pub call: Span,
    /// The positions of the arguments that get no local.
    pub in_place: Vec<usize>,
    pub landing: Landing,
}

/// Where the body of a function goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Landing {
    InPlace,
    /// Its result goes in the place of the call, and the rest before the instruction that has the call.
    Before,
    /// The instruction that has the call goes in the place of each `return`.
    Around,
}

/// All that a run of a contract can show.
pub(super) struct Meaning {
    /// Its parameters, storage, entries and views.
    pub interface: String,
    code: Code,
    /// The number of nodes in its code.
    pub size: usize,
}

/// The side conditions that do not hold. The typed trees are compared only if the law's own conditions do.
pub(super) fn unmet(draft: &Draft, claim: &Claim, next: &Draft) -> Vec<Condition> {
    if draft.meaning.interface != next.meaning.interface {
        return vec![Condition::SameInterface];
    }
    let (ours, mut unmet) = (draft.meaning.code.clone(), Unmet::default());
    let backwards =
        |claim: Option<Claim>| claim.map_or(vec![Condition::SameMeaning], |it| self::unmet(next, &it, draft));
    let expected = match claim {
        Claim::Same => Some(ours),
        Claim::Swapped(first, second) => swapped(ours, *first, *second, &mut unmet),
        Claim::Local(name) => without_local(ours, *name, &mut unmet),
        Claim::Call(inlining) => {
            let mut expansion = calls::Expansion { inlining, unmet: &mut unmet, calls: 0 };
            expansion.expand(ours).filter(|_| expansion.calls > 0).map(|(_, code)| code)
        }
        Claim::Computed => {
            let theirs = computed(next.meaning.code.clone(), &next.checked);
            return Vec::from_iter((!alike(computed(ours, &draft.checked), theirs)).then_some(Condition::SameValue));
        }
        Claim::NewLocal(name) => return backwards(the_local(next, name)),
        Claim::NewFunction(name) => return backwards(the_call(next, name)),
        Claim::Defined(unmet) => return Vec::from_iter(unmet.0.clone()),
    };
    if unmet.0.is_empty() {
        unmet.require(Condition::SameMeaning, expected.is_some_and(|it| alike(it, next.meaning.code.clone())));
    }
    Vec::from_iter(unmet.0)
}

fn alike(ours: Code, theirs: Code) -> bool {
    let (Some(ours), Some(theirs)) = (ours.canonical(), theirs.canonical()) else { return false };
    let plainer = |code| locals::without_temporaries(code).canonical();
    ours == theirs || plainer(ours).zip(plainer(theirs)).is_some_and(|(ours, theirs)| ours == theirs)
}

fn the_local(draft: &Draft, name: &str) -> Option<Claim> {
    let mut all = draft.tree.declarations.iter().flat_map(declared_locals);
    all.find(|local| local.name.text == name).map(|local| Claim::Local(local.name.span))
}

fn the_call(draft: &Draft, name: &str) -> Option<Claim> {
    draft.tree.declarations.iter().flat_map(Declaration::parts).find_map(|call| match &call.kind {
        ExprKind::Call { function, arguments, .. } if function.name.text == name => {
            let in_place = Vec::from_iter(0..arguments.len());
            Some(Claim::Call(Inlining { call: call.span, in_place, landing: Landing::InPlace }))
        }
        _ => None,
    })
}

/// Changes the items of each sequence. `None` if none was changed, as in code that nothing calls.
fn in_sequences(code: Code, mut change: impl FnMut(&mut Vec<Code>) -> Option<()>) -> Option<Code> {
    let mut changed = false;
    let code = code.mapped(&mut |mut code| {
        changed |= code.kind == Kind::Sequence && change(&mut code.parts).is_some();
        code
    });
    changed.then_some(code)
}

fn swapped(code: Code, first: Span, second: Span, unmet: &mut Unmet) -> Option<Code> {
    in_sequences(code, |items| {
        let run = |start: usize, span| start + items[start..].iter().take_while(|item| item.is_within(span)).count();
        let start = items.iter().position(|item| item.is_within(first))?;
        let middle = run(start, first);
        let end = Some(run(middle, second)).filter(|end| *end > middle)?;
        let (s, t) = (footprint_of(&items[start..middle]), footprint_of(&items[middle..end]));
        unmet.require(Condition::Disjoint, s.is_disjoint(&t));
        unmet.require(Condition::OneFailure, s.fails_like(&t));
        unmet.require(Condition::NoReturn, !s.cuts_off(&t) && !t.cuts_off(&s));
        items[start..end].rotate_left(middle - start);
        Some(())
    })
}

fn without_local(code: Code, name: Span, unmet: &mut Unmet) -> Option<Code> {
    let declares = |item: &Code| {
        item.kind == Kind::Bind && matches!(item.locals[..], [only] if only.declared == Some((name.file, name.start)))
    };
    in_sequences(code, |items| items.iter().position(declares).map(|position| locals::inline(items, position, unmet)))
}

/// The value that the machine gives to closed code, unless it is too long to write.
fn value_of(code: &Code, checked: &Checked) -> Option<Value> {
    (!matches!(code.kind, Kind::Scope | Kind::Quote) && code.footprint().is_closed()).then_some(())?;
    run::closed_value(checked, &code.origin, FUEL).filter(|value| !sketch(value).ends_with('…'))
}

fn computed(mut code: Code, checked: &Checked) -> Code {
    if code.kind != Kind::Value
        && let Some(value) = value_of(&code, checked)
    {
        return Code::value(&value, &code.origin);
    }
    for children in [&mut code.operands, &mut code.parts] {
        *children = std::mem::take(children).into_iter().map(|it| with_stack(|| computed(it, checked))).collect();
    }
    code
}

/// The code of each expression of a draft that some run can reach.
pub(super) struct Expressions<'d>(HashMap<Span, &'d Code>, &'d Checked);

impl<'d> Expressions<'d> {
    pub fn of(draft: &'d Draft) -> Expressions<'d> {
        let mut found = HashMap::new();
        for code in draft.meaning.code.nodes().filter(|code| code.kind != Kind::Scope && code.origin.ty.get().is_some())
        {
            found.entry(code.origin.span).or_insert(code);
        }
        Expressions(found, &draft.checked)
    }

    /// Its value and type, if it is closed.
    pub fn value(&self, span: Span) -> Option<(Value, &'d Type)> {
        let code = self.0.get(&span)?;
        Some((value_of(code, self.1)?, code.origin.ty.get()?))
    }

    pub fn changes_nothing(&self, span: Span) -> bool {
        self.0.get(&span).is_some_and(|code| code.footprint().writes.is_empty())
    }
}
