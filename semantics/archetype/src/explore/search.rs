//! The search itself: tries calls, mends those that fail, and keeps those that do something new.

use super::cast::Maker;
use super::hints::Change;
use super::parts::{Typed, edit, from_number, is_of, number, pack, same_scalar};
use super::sequences::{Sequence, covering};
use super::stage::{Call, Stage, State};
use super::watch::{FEATURES, Trace, mix, shape};
use crate::boundary::input::CONTEXT;
use crate::dynamics::Value;
use crate::statics::ty::Type;
use crate::statics::typed::ContextKey;
use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;
use stepwright_kernel::explore::{Branch, Search};
use stepwright_kernel::{Dice, Order, Refusal};

/// The calls that may be tried, for each branch and in all, unless the user says.
const EFFORT_PER_BRANCH: u64 = 150;
const EFFORT: [u64; 2] = [1500, 40_000];
/// How often one call is mended, unless that leads to something new.
const MENDS: usize = 6;
const LONGEST: usize = 30;
/// Storage of a new shape is gone on from, until there are this many states.
const STATES: usize = 300;
/// The search ends with so many walks of so many calls, in which values build up as they do in use.
const WALKS: [usize; 2] = [4, 40];
/// How many deployments are tried before it is given up.
const DEPLOYMENTS: usize = 50;

pub(super) struct Searcher<'s> {
    stage: &'s Stage<'s>,
    dice: Dice<'s>,
    /// For each feature: 0 if no call has had it, 1 if only calls that failed, and otherwise 2.
    seen: Vec<u8>,
    taken: HashSet<Branch>,
    shapes: HashSet<usize>,
    /// Those to go on from.
    states: Vec<Rc<State>>,
    /// Those whose last call did something new.
    kept: Vec<Rc<State>>,
    /// For each target, how often it is chosen.
    weights: Vec<usize>,
    spent: u64,
    obstacles: BTreeSet<String>,
}

impl<'s> Searcher<'s> {
    pub fn new(stage: &'s Stage<'s>, order: &'s Order) -> Self {
        let (taken, shapes, states, kept, obstacles) = Default::default();
        let (dice, seen, weights) = (Dice::new(order), vec![0; FEATURES], vec![1; stage.outline.targets.len()]);
        Searcher { stage, dice, seen, taken, shapes, states, kept, weights, spent: 0, obstacles }
    }

    /// The user's own calls come first. It also gives what was in its way.
    pub fn run(mut self, search: &Search) -> Result<(Vec<Sequence>, Vec<String>), Refusal> {
        let first = (1..DEPLOYMENTS).fold(self.deployment(), |made, _| made.or_else(|_| self.deployment()))?;
        let mut sequences = vec![Sequence { setting: first.setting.clone(), calls: self.stage.seeds.clone() }];
        self.states.push(first.clone());
        let mut state = first;
        for call in &self.stage.seeds {
            if let Some((next, _)) = self.attempt(&state, call) {
                state = next.settled().clone();
                self.states.push(state.clone());
            }
        }
        if self.weights.is_empty() {
            return Ok((sequences, Vec::new()));
        }
        let branches = self.stage.outline.branches().len();
        let effort = search.effort.unwrap_or((branches as u64 * EFFORT_PER_BRANCH).clamp(EFFORT[0], EFFORT[1]));
        let mut last_news = 0;
        // Once every branch is taken, it is enough to go on for as long as new things turn up.
        while self.spent < effort && (self.taken.len() < branches || self.spent < last_news + EFFORT[0] / 5) {
            let kept = self.kept.len();
            self.round();
            last_news = if self.kept.len() > kept { self.spent } else { last_news };
            (search.progress)(self.spent.min(effort), effort);
        }
        let walks = Vec::from_iter((0..WALKS[0]).filter(|_| effort > 0).map(|_| self.walk()));
        sequences.retain(|own| !own.calls.is_empty() || self.kept.is_empty());
        sequences.extend(covering(&walks, &self.kept));
        Ok((sequences, self.obstacles.into_iter().collect()))
    }

    fn deployment(&mut self) -> Result<Rc<State>, Refusal> {
        let stage = self.stage;
        let mut choices = Vec::new();
        for (position, ty) in stage.choices.iter().enumerate() {
            let parameter = stage.open.get(position);
            let is_left_out = parameter.is_some_and(|it| it.default.is_some()) && self.dice.chance(50);
            let value = ty.element().filter(|_| !is_left_out).and_then(|ty| self.value(&[], &ty));
            if let (Some(parameter), None) = (parameter.filter(|it| it.default.is_none()), &value) {
                let slot = &stage.contract.slots[parameter.slot];
                let message = format!("no `{}` can be made up for the parameter `{}`", slot.ty, slot.name);
                return Err(Refusal::Unsupported(message));
            }
            choices.push(value.into());
        }
        self.spent += 1;
        stage.deploy(Value::tuple(choices))
    }

    fn value(&mut self, pool: &[Typed], ty: &Type) -> Option<Value> {
        Maker::new(self.stage, pool, &mut self.dice).value(ty)
    }

    /// A recent one as often as any.
    fn some_of(dice: &mut Dice, states: &[Rc<State>]) -> Option<Rc<State>> {
        let from = if dice.chance(40) { states.len().saturating_sub(10) } else { 0 };
        dice.pick(&states[from..]).cloned()
    }

    fn round(&mut self) {
        self.spent += 1;
        let deployed = (!self.stage.choices.is_empty() && self.dice.chance(6)).then(|| self.deployment().ok());
        let Some(mut state) = deployed.flatten().or_else(|| Self::some_of(&mut self.dice, &self.states)) else {
            return;
        };
        let target = self.target();
        let is_like = |kept: &&Rc<State>| kept.last.as_ref().is_some_and(|(_, call)| call.target == target);
        let earlier = Vec::from_iter(self.kept.iter().filter(is_like).cloned());
        let earlier = Self::some_of(&mut self.dice, &earlier).and_then(|it| it.last.clone());
        let call = match (self.dice.below(10), earlier) {
            (0..2, Some((_, call))) => Some(call),
            (2..4, Some(earlier)) => {
                state = earlier.0;
                Some(earlier.1)
            }
            (4..6, Some((before, call))) => {
                let Some((before, call)) = self.changed(&before, &call, None) else { return };
                state = before;
                Some(call)
            }
            _ => self.call(&state, target),
        };
        // What follows a call that succeeds often needs it, even if that call was nothing new.
        let mut reached = call.and_then(|call| self.pursue(state, call, true));
        while let Some(state) = reached.filter(|it| it.moved && it.depth < LONGEST && self.dice.chance(45)) {
            let target = self.target();
            reached = self.call(&state, target).and_then(|call| self.pursue(state, call, true));
        }
    }

    fn target(&mut self) -> usize {
        let mut left = self.dice.below(self.weights.iter().sum());
        self.weights.iter().position(|weight| left.checked_sub(*weight).map(|rest| left = rest).is_none()).unwrap_or(0)
    }

    fn call(&mut self, state: &Rc<State>, target: usize) -> Option<Call> {
        let (stage, pool) = (self.stage, self.stage.pool(state));
        let mut context = state.last.as_ref().map_or(&stage.usual, |(_, call)| &call.context).clone();
        context[ContextKey::Transferred as usize] = Value::Tez(0);
        for key in stage.varied() {
            if self.dice.chance(30) {
                context[key] = self.value(pool, &CONTEXT[key].1)?;
            }
        }
        let mut call = Call { target, argument: Value::Unit, context };
        let takes = stage.takes(&call);
        let Some(argument) = (0..3).find_map(|_| self.value(pool, &takes)) else {
            let name = &stage.outline.targets[target].routine.name;
            self.obstacles.insert(format!("`{name}` takes `{takes}`, which could not be made up"));
            return None;
        };
        call.argument = argument;
        Some(stage.plausible(call))
    }

    /// Makes a call, and then others that its clues suggest. It gives the last that succeeded.
    /// If it is not `roaming`, it stops at the first, and never changes what came before.
    fn pursue(&mut self, state: Rc<State>, call: Call, roaming: bool) -> Option<Rc<State>> {
        let (mut current, mut trace) = self.attempt(&state, &call)?;
        let mut success = Some(current.clone()).filter(|it| it.succeeded);
        let mut mends = MENDS;
        while mends > 0 && (success.is_none() || roaming && self.dice.chance(65)) {
            mends -= 1;
            let (state, call) = current.last.as_ref()?;
            // A call that fails does so at one of its last checks.
            let back = match current.succeeded || self.dice.chance(15) {
                true => self.dice.below(trace.clues.len()),
                false => (0..).take_while(|_| self.dice.chance(30)).count(),
            };
            let clue = trace.clues.iter().rev().nth(back);
            let changes = clue.map_or(Vec::new(), |clue| clue.changes(self.stage, &mut self.dice));
            let is_wide = roaming && self.dice.chance(12);
            let mut changed =
                changes.iter().filter(|_| !is_wide).find_map(|it| self.changed_call(state, call, Some(it)));
            if changed.is_none() && roaming && (is_wide || self.dice.chance(40)) {
                changed = changes.iter().find_map(|change| self.changed_history(state, call, Some(change)));
            }
            let Some((state, call)) = changed.or_else(|| self.changed_call(state, call, None)) else { break };
            let kept = self.kept.len();
            let Some((next, further)) = self.attempt(&state, &call) else { continue };
            success = Some(next.clone()).filter(|it| it.succeeded).or(success);
            let is_new = self.kept.len() > kept;
            if is_new || next.succeeded || !current.succeeded && further.branches.len() >= trace.branches.len() {
                let is_further = !current.succeeded && further.branches.len() > trace.branches.len();
                mends = if is_new || is_further { MENDS } else { mends };
                (current, trace) = (next, further);
            }
        }
        success
    }

    /// Makes one call, and keeps it if it does something new.
    fn attempt(&mut self, from: &Rc<State>, call: &Call) -> Option<(Rc<State>, Trace)> {
        let (reached, trace) = self.stage.call(from, call);
        self.spent += trace.cost();
        let targets = &self.stage.outline.targets;
        let name = &targets[call.target].routine.name;
        let reached =
            reached.map_err(|why| self.obstacles.insert(format!("a call of `{name}` was dropped: {why}"))).ok()?;
        let level = 1 + u8::from(reached.succeeded);
        let is_new = reached.features.iter().any(|feature| self.seen[*feature] < level);
        if is_new {
            reached.features.iter().for_each(|feature| self.seen[*feature] = self.seen[*feature].max(level));
            self.taken.extend(&trace.branches);
            self.kept.push(reached.clone());
            for (number, target) in targets.iter().enumerate() {
                let left = target.branches.iter().filter(|branch| !self.taken.contains(branch)).count();
                self.weights[number] = 2 + left.min(12) + if self.seen[number] < 2 { 3 } else { 0 };
            }
        }
        let has_room = reached.moved && self.states.len() < STATES;
        let is_new_shape = has_room && self.shapes.insert(mix(reached.store.values().map(shape)));
        if reached.moved && reached.depth < LONGEST && (is_new || is_new_shape) {
            self.states.push(reached.clone());
        }
        Some((reached, trace))
    }

    fn changed(&mut self, state: &Rc<State>, call: &Call, change: Option<&Change>) -> Option<(Rc<State>, Call)> {
        if self.dice.chance(35) {
            self.changed_history(state, call, change)
        } else {
            self.changed_call(state, call, change)
        }
    }

    /// The call with a change, or with one part made up anew. `None` if the change is about no part of it.
    fn changed_call(&mut self, state: &Rc<State>, call: &Call, change: Option<&Change>) -> Option<(Rc<State>, Call)> {
        let edited = self.edited(self.parts(call), self.stage.pool(state), change)?;
        Some((state.clone(), self.with_parts(call, &edited)))
    }

    /// Likewise for the setting and the calls before it, which are then made again.
    fn changed_history(
        &mut self,
        state: &Rc<State>,
        call: &Call,
        change: Option<&Change>,
    ) -> Option<(Rc<State>, Call)> {
        let (stage, calls) = (self.stage, (state.depth <= LONGEST).then(|| state.calls())?);
        let choices = (state.setting.choices.clone(), Type::Tuple(stage.choices.clone().into()));
        let (values, types): (Vec<_>, Vec<_>) =
            [choices].into_iter().chain(calls.iter().map(|it| self.parts(it))).unzip();
        let edited = self.edited((Value::tuple(values), Type::Tuple(types.into())), stage.pool(state), change)?;
        let (choices, parts) = edited.parts().split_first()?;
        self.spent += 2;
        let mut state = stage.deploy(choices.clone()).ok()?;
        for (call, parts) in calls.iter().zip(parts) {
            state = self.attempt(&state, &self.with_parts(call, parts))?.0.settled().clone();
        }
        Some((state, call.clone()))
    }

    /// All that can be changed in a call, as one tuple.
    fn parts(&self, call: &Call) -> Typed {
        let context = self.stage.varied().map(|key| (call.context[key].clone(), CONTEXT[key].1.clone()));
        let (values, types): (Vec<_>, Vec<_>) =
            context.chain([(call.argument.clone(), self.stage.takes(call))]).unzip();
        (Value::tuple(values), Type::Tuple(types.into()))
    }

    fn with_parts(&self, call: &Call, parts: &Value) -> Call {
        let (mut call, mut parts) = (call.clone(), parts.parts().iter().cloned());
        self.stage.varied().zip(&mut parts).for_each(|(key, value)| call.context[key] = value);
        call.argument = parts.next().unwrap_or(Value::Unit);
        self.stage.plausible(call)
    }

    /// Changes one of the parts that a change is about, or all of them.
    fn edited(&mut self, (value, ty): Typed, pool: &[Typed], change: Option<&Change>) -> Option<Value> {
        let packed = &self.stage.outline.packed;
        let concerns = |part: &Value, ty: &Type| match change {
            Some(change) => change.concerns(part, ty),
            None => !matches!(part, Value::Tuple(_) | Value::Unit),
        };
        let mut count = 0;
        edit(&value, &ty, packed, &mut |part, ty| {
            count += usize::from(concerns(part, ty));
            None
        });
        let all = matches!(change, Some(Change::Swap(pairs)) if pairs.len() > 1 || self.dice.chance(40));
        let (chosen, mut position) = ((count > 0).then(|| self.dice.below(count))?, 0);
        edit(&value, &ty, packed, &mut |part, ty| {
            concerns(part, ty).then(|| position += 1).filter(|()| all || position == chosen + 1)?;
            match change {
                Some(Change::Swap(pairs)) => {
                    let fits = |(from, to): &&(Value, Value)| same_scalar(from, part) && is_of(to, ty);
                    pairs.iter().find(fits).map(|(_, to)| to.clone())
                }
                Some(Change::Pack(_, content)) => pack(&self.value(pool, content)?, content),
                Some(Change::Shift(_, by)) => from_number(&number(part)? + by, ty),
                Some(Change::Vary(_)) | None => {
                    (0..4).find_map(|_| self.value(pool, ty).filter(|other| !same_scalar(other, part)))
                }
            }
        })
    }

    fn walk(&mut self) -> Rc<State> {
        let mut state = self.states[self.dice.below(self.states.len())].clone();
        for _ in 0..WALKS[1] {
            let target = self.dice.below(self.weights.len());
            if let Some(next) = self.call(&state, target).and_then(|call| self.pursue(state.clone(), call, false)) {
                state = next;
            }
        }
        state
    }
}
