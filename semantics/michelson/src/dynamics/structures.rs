//! Unit, pairs, options and unions.

use crate::data::Value;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// The right comb of these values.
    partial primitive value "comb(V)" = V.iter().cloned().reduce(|rest, first| Value::pair(first, rest));

    /// The stack with the j members of a right comb on it, the first on top.
    function stack "spread(j, v, S)" {
        "spread(1, v, S) = v : S";
        "spread(j, Pair v₁ v₂, S) = v₁ : spread(j − 1, v₂, S)";
    }

    /// Node j of a right comb. The even nodes are the comb and its tails, and the odd ones are its members.
    function value "node(j, v)" {
        "node(0, v) = v";
        "node(1, Pair v _) = v";
        "node(j, Pair _ v) = node(j − 2, v)";
    }

    /// The right comb v, with v′ in place of its node j.
    function value "replace(j, v, v′)" {
        "replace(0, _, v′) = v′";
        "replace(1, Pair _ v₂, v′) = Pair v′ v₂";
        "replace(j, Pair v₁ v₂, v′) = Pair v₁ replace(j − 2, v₂, v′)";
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    rules pairs for step {
        /// `PAIR` pairs the two values on top.
        #[manual("instructions#PAIR")]
        "pair.make": "PAIR / v₁ : v₂ : S ⟶ Pair v₁ v₂ : S";

        /// `UNPAIR` gives both sides of a pair, the first on top.
        #[manual("instructions#UNPAIR")]
        "pair.unpair": "UNPAIR / Pair v₁ v₂ : S ⟶ v₁ : v₂ : S";

        /// `CAR` gives the first side of a pair, and `CDR` the second.
        #[manual("instructions#CAR", "instructions#CDR")]
        "pair.side": "CAR / Pair v₁ v₂ : S ⟶ v₁ : S" or "CDR / Pair v₁ v₂ : S ⟶ v₂ : S";

        /// `PAIR n` makes the right comb of the first n values.
        #[manual("instructions#PAIRN")]
        "pair.comb": "PAIR j / S ⟶ comb(top(j, S)) : below(j, S)" metered burning(j as u64);

        /// `UNPAIR n` gives the n members of a right comb, the first on top.
        #[manual("instructions#UNPAIRN")]
        "pair.uncomb": "UNPAIR j / v : S ⟶ spread(j, v, S)" metered burning(j as u64 / 2);

        /// `UNIT` gives `Unit`.
        #[manual("instructions#UNIT")]
        "unit.make": "UNIT / S ⟶ Unit : S";
    }

    rules nodes for step {
        /// `GET n` gives node n of a right comb.
        #[manual("instructions#GETN")]
        "pair.get": "GET j / v : S ⟶ node(j, v) : S" metered burning(j as u64 / 4);

        /// `UPDATE n` replaces node n of a right comb.
        #[manual("instructions#UPDATEN")]
        "pair.update": "UPDATE j / v′ : v : S ⟶ replace(j, v, v′) : S" metered burning(j as u64 / 2);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    rules unions for step {
        /// `SOME` and `NONE` make options.
        #[manual("instructions#SOME", "instructions#NONE")]
        "option.make": "SOME / v : S ⟶ Some v : S" or "NONE / S ⟶ None : S";

        /// `IF_NONE` runs its first branch on `None`.
        #[manual("instructions#IF_NONE")]
        "option.if.none": "IF_NONE c₁ c₂ / None : S ⟶ c₁ / S";

        /// `IF_NONE` runs its second branch on what is in a `Some`.
        #[manual("instructions#IF_NONE")]
        "option.if.some": "IF_NONE c₁ c₂ / Some v : S ⟶ c₂ / v : S";

        /// `LEFT` and `RIGHT` make unions.
        #[manual("instructions#LEFT", "instructions#RIGHT")]
        "or.make": "LEFT / v : S ⟶ Left v : S" or "RIGHT / v : S ⟶ Right v : S";

        /// `IF_LEFT` runs its first branch on what is in a `Left`.
        #[manual("instructions#IF_LEFT")]
        "or.if.left": "IF_LEFT c₁ c₂ / Left v : S ⟶ c₁ / v : S";

        /// `IF_LEFT` runs its second branch on what is in a `Right`.
        #[manual("instructions#IF_LEFT")]
        "or.if.right": "IF_LEFT c₁ c₂ / Right v : S ⟶ c₂ / v : S";
    }
}
