//! Applying a lambda along collections, one call at a time.

use super::cost;
use super::machine::{
    Control::{self, Return, Traverse},
    Frame, Machine,
};
use super::members::Members;
use super::value::Value;
use crate::statics::Kind;
use crate::statics::typed::{Flow, Operator, Traversal};
use crate::syntax::{
    Side::Left,
    Walk::{self, *},
};
use stepwright_kernel::reductions;

/// A traversal under way.
#[derive(Clone)]
pub(super) struct Progress {
    how: Traversal,
    function: Value,
    /// Each collection, with its default member if it has one.
    sources: Vec<(Value, Option<Value>)>,
    pub index: usize,
    length: usize,
    /// What the lambda has given, the result so far of a fold, or the members that are already sorted.
    results: Members,
    /// Among the sorted members, the bounds of the place of the next.
    window: (usize, usize),
}

reductions! {
    pub(super) fn apply<'p>(walk: Walk, operands: &[Value]; how: Traversal) -> Control<'p>;

    /// `map`, `filter`, `partition` and `sort` go through all the members of one collection.
    #[manual("computations-collections#filter-elements", "instructions-collections#sort")]
    "traversals.start": (Map | Filter | Partition | Sort, [function, whole]) =>
        start(how, function, &[(whole, None)], whole.length(), None);

    /// A fold starts from its first result.
    #[manual("computations-collections#fold-over-collection")]
    "traversals.fold": (Fold(_), [function, first, whole]) =>
        start(how, function, &[(whole, None)], whole.length(), Some(first));

    /// `merge` goes as far as the shorter collection.
    #[manual("computations-collections#merge-collections", "computations-collections#merge-collections-indexed")]
    "traversals.merge": (Merge, [function, a, b]) =>
        start(how, function, &[(a, None), (b, None)], a.length().min(b.length()), None);

    /// `safe_merge` goes as far as the longer, with a default for each member that the shorter lacks.
    #[manual("computations-collections#safe-merge-collections",
        "computations-collections#safe-merge-collections-indexed")]
    "traversals.safe_merge": (SafeMerge, [function, a, x, b, y]) =>
        start(how, function, &[(a, Some(x)), (b, Some(y))], a.length().max(b.length()), None);
}

reductions! {
    pub(super) fn advance<'p>(p: Box<Progress>; m: &mut Machine<'p>) -> Control<'p>;

    /// `sort` compares its next member with the middle one of the sorted members among which it belongs.
    #[manual("instructions-collections#sort")]
    "traversals.sort.compare": p,
        if p.how.walk == Sort, if p.window.0 < p.window.1, if let Some(next) = p.member(p.index) =>
        call(m, vec![p.result(p.middle()), next], p);

    /// Once its place is known, the member goes there, after any that are equal to it.
    #[manual("instructions-collections#sort")]
    "traversals.sort.place": p, if p.how.walk == Sort, if let Some(next) = p.member(p.index) =>
        Traverse(p.placed(next));

    /// `foldl` gives the lambda the result so far and each member from the first, and `foldr` from the last.
    #[manual("computations-collections#fold-over-collection")]
    "traversals.fold.next": p, if let Fold(side) = p.how.walk, if p.index < p.length,
        if let Some(next) = p.member(if side == Left { p.index } else { p.length - 1 - p.index }) =>
        call(m, vec![p.result(0), next], p);

    /// The others give it the members at each index in turn, after that index if they are indexed.
    #[manual("computations-collections#filter-elements-indexed", "computations-collections#merge-collections-indexed")]
    "traversals.next": p, if p.index < p.length => call(m, p.arguments(), p);

    /// A fold is its last result.
    #[manual("computations-collections#fold-over-collection")]
    "traversals.fold.end": p, if let Fold(_) = p.how.walk => Return(p.result(0));

    /// `filter` keeps the members that passed the test.
    #[manual("computations-collections#filter-elements", "instructions-collections#filter-elements",
        "instructions-collections#filter-elements-indexed")]
    "traversals.filter": p, if p.how.walk == Filter => Return(p.those(true));

    /// `partition` pairs the members that passed with those that did not.
    #[manual("computations-collections#partition", "computations-collections#partition-indexed")]
    "traversals.partition": p, if p.how.walk == Partition => Return(Value::pair(p.those(true), p.those(false)));

    /// `sort` is the list of the sorted members.
    #[manual("instructions-collections#sort")]
    "traversals.sort": p, if p.how.walk == Sort => Return(Value::ordered(Kind::List, p.results));

    /// A map or a merge gathers its results into a list or a set.
    #[manual("computations-collections#merge-collections", "compiler-names#computations")]
    "traversals.gather": p => Return(Value::extended(p.how.into, Members::new(), p.results.iter().cloned()));
}

reductions! {
    pub(super) fn resume<'p>(p: Box<Progress>, value: Value; m: &mut Machine<'p>) -> Control<'p>;

    /// A positive answer puts the next member before the middle one, and any other puts it after.
    #[manual("instructions-collections#sort")]
    "traversals.sort.narrow": (mut p, order), if p.how.walk == Sort => {
        if order > Value::Int(0.into()) { p.window.1 = p.middle() } else { p.window.0 = p.middle() + 1 }
        Traverse(p)
    };

    /// The answer of a fold's lambda is its new result.
    #[manual("computations-collections#fold-over-collection")]
    "traversals.fold.result": (mut p, result), if let Fold(_) = p.how.walk =>
        { p.results.remove(0); p.noted(m, result) };

    /// Any other answer is kept, in order.
    #[manual("computations-collections#filter-elements", "computations-collections#merge-collections")]
    "traversals.result": (p, result) => p.noted(m, result);
}

fn start<'p>(
    how: Traversal,
    function: &Value,
    sources: &[(&Value, Option<&Value>)],
    length: usize,
    first: Option<&Value>,
) -> Control<'p> {
    let sources = sources.iter().map(|(whole, default)| (Value::clone(whole), default.cloned())).collect();
    let results = first.into_iter().cloned().collect();
    Traverse(Box::new(Progress { how, function: function.clone(), sources, index: 0, length, results, window: (0, 0) }))
}

fn call<'p>(m: &mut Machine<'p>, mut arguments: Vec<Value>, progress: Box<Progress>) -> Control<'p> {
    arguments.insert(0, progress.function.clone());
    m.then(Frame::Traverse(progress), Control::Apply(Operator::Flow(Flow::Eval), arguments))
}

impl Progress {
    fn member(&self, index: usize) -> Option<Value> {
        self.sources[0].0.part(index).cloned()
    }

    /// A safe merge has an index for each collection, which stays at its size once it runs out.
    fn arguments(&self) -> Vec<Value> {
        let mut arguments = Vec::new();
        for (whole, default) in &self.sources {
            if self.how.indexed && (arguments.is_empty() || default.is_some()) {
                arguments.push(Value::Int(self.index.min(whole.length()).into()));
            }
            arguments.extend(whole.part(self.index).or(default.as_ref()).cloned());
        }
        arguments
    }

    fn noted<'p>(mut self: Box<Self>, m: &mut Machine, result: Value) -> Control<'p> {
        if self.how.into == Kind::Set && matches!(self.how.walk, Map | Merge | SafeMerge) {
            m.fuel.burn(cost::of_comparing(&result, m.fuel.left()));
        }
        self.results.push(result);
        self.index += 1;
        Traverse(self)
    }

    fn result(&self, index: usize) -> Value {
        self.results.get(index).cloned().unwrap_or(Value::Nothing)
    }

    fn middle(&self) -> usize {
        self.window.0.midpoint(self.window.1)
    }

    fn placed(mut self: Box<Self>, member: Value) -> Box<Self> {
        self.results.insert(self.window.0, member);
        self.index += 1;
        self.window = (0, self.index);
        self
    }

    /// The members for which the test gave this answer.
    fn those(&self, answer: bool) -> Value {
        let Value::Collection(kind, members) = &self.sources[0].0 else { return Value::Nothing };
        let tested = members.iter().zip(self.results.iter()).filter(|(_, result)| result.is_true() == answer);
        Value::ordered(*kind, tested.map(|(member, _)| member.clone()).collect())
    }
}
