//! `fold` and `map`, whose code is written in place.

use super::Value::{self, List};
use super::machine::{Configuration, Control, Frame, Gathering, give};
use crate::statics::typed::Flow::{self, *};
use crate::statics::typed::{Binder, Term};
use stepwright_kernel::{self as kernel, Vector, reductions};

reductions! {
    pub(super) fn inlined<'p>(op: &'p Flow, operands: &[Value]; term: &'p Term, m: &mut Configuration<'p>) -> Control<'p>;

    /// `fold` runs its code on a `left`, and goes on with the result.
    #[manual("expressions/builtins#fold")]
    "builtin.fold.left": (Fold(code), [Value::Left(content)]) => {
        m.frames.push(Frame::Only(term));
        m.enter(code, (**content).clone())
    };

    /// `fold` ends with the content of a `right`.
    #[manual("expressions/builtins#fold")]
    "builtin.fold.right": (Fold(_), [Value::Right(content)]) => give((**content).clone());

    /// `map` of `none` or of an empty container is that.
    #[manual("expressions/builtins#map/option")]
    "builtin.map.empty": (Map(_), [empty]), if empty.elements().is_empty() => give(empty.clone());

    /// `map` runs its code on each element; for a map, on the pair of key and value.
    #[manual("expressions/builtins#map")]
    "builtin.map.start": (Map(code), [container]) => m.gather(term, code, container);

    /// `map` of a list is the list of the results.
    #[manual("expressions/builtins#map/list")]
    "builtin.map.list": (Map(_), [List(_), results]) => give(results.clone());

    /// `map` of `some` value is `some` result.
    #[manual("expressions/builtins#map/option")]
    "builtin.map.option": (Map(_), [Value::Some(_), List(results)]) => give(results.front().cloned());

    /// `map` of a map has the results under the same keys.
    #[manual("expressions/builtins#map/map")]
    "builtin.map.map": (Map(_), [Value::Map(table), List(results)]) => {
        let keys = table.iter().map(|(key, _)| key.clone());
        give(keys.zip(results.iter().cloned()).collect::<kernel::Map<Value, Value>>())
    };
}

reductions! {
    pub(super) fn next_element<'p>(frame: Frame<'p>, value: Value; m: &mut Configuration<'p>) -> Control<'p>;

    /// Inlined code runs on the elements in their order.
    #[manual("expressions/builtins#map", "expressions/asset#A.select")]
    "order.element": (Frame::Gather(term, code, mut gathering), result) => {
        gathering.results.push_back(result);
        m.gather_next(term, code, gathering)
    };
}

impl<'p> Configuration<'p> {
    /// Runs code on each element of a container that has some. Its operator then gets the container and the results.
    pub(super) fn gather(&mut self, term: &'p Term, code: &'p Binder, source: &Value) -> Control<'p> {
        let gathering = Gathering { source: source.clone(), pending: source.elements(), results: Vector::new() };
        self.gather_next(term, code, Box::new(gathering))
    }

    fn gather_next(&mut self, term: &'p Term, code: &'p Binder, mut gathering: Box<Gathering>) -> Control<'p> {
        let element = gathering.pending.pop_front().unwrap_or(Value::Unit);
        self.frames.push(Frame::Gather(term, code, gathering));
        self.enter(code, element)
    }
}
