//! Tuples, records, options, unions and enumerations.

use super::show;
use crate::statics::typed::{Composite, Op};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A tuple, a record or an asset.
    form redex "(v*)" match (Op::Composite(Composite::Tuple), v_seq), printed show::tuple(cx, it, out);
    /// A dimension or a field, by its position.
    form redex "v[j]" match (Op::Composite(Composite::Component(j)), [v]),
        printed show::component(cx, (it.0, v), ".", j, out);
    form redex "{v with j = v′}" match (Op::Composite(Composite::Replace(j)), [v, v_p]),
        printed show::copy(cx, it, j, out);
    form redex "v ?.j" match (Op::Composite(Composite::OptionalComponent(j)), [v]),
        printed show::component(cx, (it.0, v), "?.", j, out);
    form redex "constructor j (v*)" match (Op::Composite(Composite::Variant(j)), v_seq),
        printed show::variant(cx, it, j, out);
    form redex "some(v)" match (Op::Composite(Composite::Some), [v]);
    form redex "left(v)" match (Op::Composite(Composite::Left), [v]);
    form redex "right(v)" match (Op::Composite(Composite::Right), [v]);
    /// A conversion between two types of one layout, which is not written.
    form redex "v : τ₁ as τ₂" match (Op::Composite(Composite::Relabel(types)), [v]) if let [tau1, tau2] = &**types;

    rules composite_values for step {
        /// A tuple, a record or an asset is made of its parts.
        #[manual("declarations/compositetypes#tuple", "declarations/compositetypes#record")]
        "tuple.make": "(v*) ⟶ value (v*)";

        /// A dimension or a field is read by its position.
        #[manual("operators/access#a[b]/tuple", "operators/access#a.b")]
        "tuple.component": "(v*)[j] ⟶ v*[j]";

        /// To assign a dimension or a field is to make a copy that differs there.
        #[manual("instructions/assignment#a:=b/tuple", "instructions/assignment#a:=b/record", "operators/copy#{with}")]
        "tuple.replace": "{v with j = v′} ⟶ v[j ↦ v′]";

        /// `?.` reads a field of `some` asset value.
        #[manual("expressions/asset#A[k]?.f")]
        "asset.optional-field.some": "some((v*))?.j ⟶ some(v*[j])";

        /// `?.` is `none` if there is no asset.
        #[manual("expressions/asset#A[k]?.f")]
        "asset.optional-field.none": "none?.j ⟶ none";

        /// A constructor holds its arguments.
        #[manual("declarations/compositetypes#enum")]
        "enum.make": "constructor j (v*) ⟶ value constructor j (∏(v*))";

        /// `some` holds its argument.
        #[manual("expressions/builtins#some")]
        "option.some": "some(v) ⟶ value some(v)";

        /// `left` holds its argument.
        #[manual("expressions/builtins#left")]
        "or.left": "left(v) ⟶ value left(v)";

        /// `right` holds its argument.
        #[manual("expressions/builtins#right")]
        "or.right": "right(v) ⟶ value right(v)";

        /// A parameter becomes the collection that the chain would see as the same data.
        #[manual("declarations/storage#initial-collection/constant-parameter")]
        "asset.initial.given": "v : τ₁ as τ₂ ⟶ v : τ₁ reread as τ₂";
    }
}
