//! `fold` and `map`, whose code is written in place.

use super::machine::Frame;
use super::show;
use crate::statics::typed::{AssetOp, Binder, Flow, Op, Term};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The code that is written in a `fold`, a `map` or a `select`.
    sort inlined "γ": &'p Term;
    form inlined "x* -> e" match term
        if let Op::Flow(Flow::Fold(code) | Flow::Map(code)) | Op::Asset(_, AssetOp::Select(code)) = &term.op
        && let Binder { slots: x_seq, body: e } = code;

    form redex "fold(v, γ)" match (Op::Flow(Flow::Fold(_)), [v]) if let gamma = it.0;
    form frame "fold(□, γ)" make Frame::Only(gamma);
    form redex "map(v, γ)" match (Op::Flow(Flow::Map(_)), [v]) if let gamma = it.0;
    /// Its code has run on every element, with these results.
    form redex "map(v, γ) giving L" match (Op::Flow(Flow::Map(_)), [v, super::Value::List(L)]) if let gamma = it.0;

    /// Code that is going through the elements of `v`, with its results so far and the elements that are left. When
    /// none is left, the operator that has the code is a redex again, now `giving` the list of the results.
    form frame "[V; □; γ on each of Q] from v" match Frame::Gather(gamma, state) if let (v, V, Q) = &**state,
        make Frame::Gather(gamma, Box::new((v, V, Q))), printed show::gathering(cx, gamma, (v, V, Q), out);

    /// Runs the code on one value.
    #[context]
    #[inline]
    function control "γ(v)" { "γ(v) = e[x* ↦ v]" if "γ = x* -> e" }

    /// Runs the code on each element of a container that has some.
    #[context]
    #[inline]
    function control "γ on each of v" as gather {
        "γ on each of v = [ε; γ(v₁); γ on each of Q] from v" if "elements(v) = v₁, Q";
    }

    rules folds_and_maps for step {
        /// `fold` runs its code on a `left`, and goes on with the result.
        #[manual("expressions/builtins#fold")]
        "builtin.fold.left": "fold(left(v), γ) ⟶ fold(γ(v), γ)";

        /// `fold` ends with the content of a `right`.
        #[manual("expressions/builtins#fold")]
        "builtin.fold.right": "fold(right(v), γ) ⟶ v";

        /// `map` of `none` or of an empty container is that.
        #[manual("expressions/builtins#map/option")]
        "builtin.map.empty": "map(v, γ) ⟶ v" if "elements(v) = ε";

        /// `map` runs its code on each element; for a map, on the pair of key and value.
        #[manual("expressions/builtins#map")]
        "builtin.map.start": "map(v, γ) ⟶ γ on each of v";

        /// `map` of a list is the list of the results.
        #[manual("expressions/builtins#map/list")]
        "builtin.map.list": "map(L, γ) giving L′ ⟶ L′";

        /// `map` of `some` value is `some` result.
        #[manual("expressions/builtins#map/option")]
        "builtin.map.option": "map(some(v), γ) giving [v′] ⟶ some(v′)";

        /// `map` of a map has the results under the same keys.
        #[manual("expressions/builtins#map/map")]
        "builtin.map.map": "map(M, γ) giving [v*] ⟶ map[⟨(k, v) for each k, v⟩]" if "keys(M) = [k*]";
    }

    rules next_element for resume {
        /// Inlined code runs on the elements in their order.
        #[manual("expressions/builtins#map", "expressions/asset#A.select")]
        "order.element": "[V; v′; γ on each of v₁, Q] from v ⟶ [(V; v′); γ(v₁); γ on each of Q] from v";
    }
}
