//! Applying an operator in place: load, compute, store.

use super::machine::{Access, Control, Frame, Machine};
use super::notations::with;
use super::value::Value::{self, Tuple};
use crate::statics::typed::{Operator, Traversal};
use crate::syntax::{
    Collection::{AddAll, Pop},
    Walk::Partition,
};
use stepwright_kernel::reductions;

reductions! {
    pub(super) fn update<'p>(operator: Operator, operands: &[Value]; m: &mut Machine<'p>) -> Control<'p>;

    /// `pop_left!` and `pop_right!` load their collection.
    #[manual("instructions-collections#pop-element")]
    "updates.pop": (Operator::Collection(Pop(_)), [holder, target]) =>
        load(m, operator, &[], target, Frame::Popped(target.clone(), holder.clone()));

    /// `partition!` loads its first collection.
    #[manual("instructions-collections#partition", "instructions-collections#partition-indexed")]
    "updates.partition": (Operator::Traversal(Traversal { walk: Partition, .. }), [test, others, target]) =>
        load(m, operator, std::slice::from_ref(test), target, Frame::Parted(target.clone(), others.clone()));

    /// Any other instruction that changes a reference first loads it.
    #[manual("instructions-collections#collections")]
    "updates.load": (_, [others @ .., target]) => load(m, operator, others, target, Frame::StoreAt(target.clone()));
}

reductions! {
    pub(super) fn resume<'p>(frame: Frame<'p>, value: Value; m: &mut Machine<'p>) -> Control<'p>;

    /// The computation of the same name is applied to what was loaded.
    #[manual("instructions-collections#collections")]
    "updates.compute": (Frame::Loaded(operator, others), loaded) => m.apply(operator, with(others, loaded));

    /// Its result is stored back.
    #[manual("instructions-collections#collections")]
    "updates.store": (Frame::StoreAt(target), result) => store(target, &result);

    /// After a pop the collection keeps the other members, and the second reference takes the one that left.
    #[manual("instructions-collections#pop-element")]
    "updates.pop.store": (Frame::Popped(target, holder), Tuple(halves)) =>
        m.then(Frame::Then(Box::new(store(holder, &halves[0]))), store(target, &halves[1]));

    /// After a partition the first collection keeps the members that passed, and the rest are added to the second.
    #[manual("instructions-collections#partition", "instructions-collections#partition-indexed")]
    "updates.partition.store": (Frame::Parted(target, others), Tuple(halves)) => {
        let moved = Control::Update(Operator::Collection(AddAll), vec![halves[1].clone(), others]);
        m.then(Frame::Then(Box::new(moved)), store(target, &halves[0]))
    };

    /// The second reference changes after the first.
    #[manual("instructions-collections#pop-element", "instructions-collections#partition")]
    "updates.second": (Frame::Then(next), _) => *next;
}

fn load<'p>(
    m: &mut Machine<'p>,
    operator: Operator,
    others: &[Value],
    target: &Value,
    after: Frame<'p>,
) -> Control<'p> {
    let loading = m.then(after, Control::Access(target.clone(), Access::Load));
    m.then(Frame::Loaded(operator, others.to_vec()), loading)
}

pub(super) fn store<'p>(target: Value, value: &Value) -> Control<'p> {
    Control::Access(target, Access::Store(value.clone()))
}
