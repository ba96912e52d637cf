//! Sequences, conditionals and loops.

use super::machine::Frame;
use super::show;
use crate::statics::typed::{Binder, Flow, Op, Term};
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form redex "begin s* end" match (Op::Flow(Flow::Sequence(s_seq)), _);
    form redex "if v then s₁ else s₂" match (Op::Flow(Flow::If(s1, s2)), [v]),
        printed show::conditional(cx, it.1, [s1, s2], out);
    #[operator]
    form redex "v and e" match (Op::Flow(Flow::And(e)), [v]);
    #[operator]
    form redex "v or e" match (Op::Flow(Flow::Or(e)), [v]);
    form redex "while c is v do s done" match (Op::Flow(Flow::While(s)), [v]) if let c = it.0,
        printed { show::listed(["while ", "", " do "], it.1, out); show::term(cx, s, out); out.write(" done") };
    form redex "iter x from v₁ to v₂ do s done" match (Op::Flow(Flow::Iter(Binder { slots, body: s })), [v1, v2])
        if let [x] = &slots[..];
    form redex "for x* in v do s done" match (Op::Flow(Flow::For(Binder { slots: x_seq, body: s })), [v]);
    /// It has one arm for each constructor, in the order `none some`, `left right`, `[] ::`, or as declared.
    form redex "match v with α* end" match (Op::Flow(Flow::Match(alpha_seq)), [v]),
        printed show::arms(cx, it, alpha_seq, out);

    #[alias]
    form redex "match v with none -> s₁ | some(x*) -> s₂ end" | "match v with [] -> s₁ | ::(x*) -> s₂ end"
        match (Op::Flow(Flow::Match(arms)), [v])
        if let [Binder { body: s1, .. }, Binder { slots: x_seq, body: s2 }] = &arms[..];
    #[alias]
    form redex "match v with left(x*) -> s₁ | right(y*) -> s₂ end" match (Op::Flow(Flow::Match(arms)), [v])
        if let [Binder { slots: x_seq, body: s1 }, Binder { slots: y_seq, body: s2 }] = &arms[..];

    /// Some code, with names for a value.
    sort branch "α": &'p Binder, separator " | ";
    form branch "x* -> s" match Binder { slots: x_seq, body: s };

    /// The condition of a `while`, which is evaluated before each round.
    sort condition_of_while "c": &'p Term, printed show::term(cx, &it.operands[0], out);

    form frame "□; s*" = Frame::Rest(s_seq);
    form frame "□; while c do s done" make Frame::Rest(std::slice::from_ref(c));
    form frame "□; iter x after i to n do s done" match Frame::Count(x, s, bounds) if let [i, n] = &**bounds,
        make Frame::Count(x, s, Box::new([i, n]));
    form frame "□; for x* in Q do s done" match Frame::Each(s, rounds) if let (x_seq, Q) = &**rounds,
        make Frame::Each(s, Box::new((x_seq, Q))), printed show::rounds(cx, x_seq, Q, s, out);

    #[inline(always)]
    rules flow for step {
        /// A sequence starts with its first instruction.
        #[manual("instructions/sequence#top")]
        "sequence.first": "begin s; s* end ⟶ (□; s*)[s]";

        /// `if` on `true` takes its first branch.
        #[manual("instructions/control#if", "expressions/controls#if-then-else")]
        "control.if.true": "if true then s₁ else s₂ ⟶ s₁";

        /// `if` on `false` takes its second branch, which does nothing if it is not written.
        #[manual("instructions/control#if", "expressions/controls#if-then-else")]
        "control.if.false": "if false then s₁ else s₂ ⟶ s₂";

        /// `while` on `true` runs its body, and then itself again. Only fuel bounds it.
        #[manual("instructions/control#while")]
        "control.while.true": "while c is true do s done ⟶ s; while c do s done";

        /// `while` on `false` ends.
        #[manual("instructions/control#while")]
        "control.while.false": "while c is false do s done ⟶ ()";

        /// `true and b` and `false or b` are `b`.
        #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b")]
        "logic.second": "true and e ⟶ e" or "false or e ⟶ e";

        /// `false and b` and `true or b` do not evaluate `b`.
        #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b")]
        "logic.shortcut": "false and e ⟶ false" or "true or e ⟶ true";
    }

    rules selections for step {
        /// `match` on `none` takes the arm that covers it.
        #[manual("instructions/control#option", "expressions/controls#a?b:c/option")]
        "control.match.none": "match none with none -> s₁ | some(x*) -> s₂ end ⟶ s₁";

        /// `match` on `some(v)` takes the arm that covers it, with `v`.
        #[manual("instructions/control#option", "expressions/controls#a?b:c/option")]
        "control.match.some": "match some(v) with none -> s₁ | some(x*) -> s₂ end ⟶ s₂[x* ↦ v]";

        /// `match` on `left(v)` takes the arm that covers it, with `v`.
        #[manual("instructions/control#or")]
        "control.match.left": "match left(v) with left(x*) -> s₁ | right(y*) -> s₂ end ⟶ s₁[x* ↦ v]";

        /// `match` on `right(v)` takes the arm that covers it, with `v`.
        #[manual("instructions/control#or")]
        "control.match.right": "match right(v) with left(x*) -> s₁ | right(y*) -> s₂ end ⟶ s₂[y* ↦ v]";

        /// `match` on a list that has a head takes the `::` arm, with the head and the tail.
        #[manual("instructions/control#list")]
        "control.match.cons": "match v :: L with [] -> s₁ | ::(x*) -> s₂ end ⟶ s₂[x* ↦ (v, L)]";

        /// `match` on the empty list takes the `[]` arm.
        #[manual("instructions/control#list")]
        "control.match.empty": "match [] with [] -> s₁ | ::(x*) -> s₂ end ⟶ s₁";

        /// `match` on a state or a constructor takes the arm that covers it, with its arguments.
        #[manual("instructions/control#states", "instructions/control#enumeration")]
        "control.match.variant": "match constructor j (v) with α* end ⟶ s[x* ↦ v]" if "α*[j] = x* -> s";
    }

    rules loops for step {
        /// `for` goes through a list from its head, and through assets in the order of their keys or of their view.
        #[manual("instructions/control#list", "instructions/control#asset")]
        "control.for.list": "for x* in L do s done ⟶ (); for x* in elements(L) do s done"
            metered going_through(L.len());

        /// `for` goes through a set in ascending order.
        #[manual("instructions/control#set")]
        "control.for.set": "for x* in S do s done ⟶ (); for x* in elements(S) do s done" metered going_through(S.len());

        /// `for` goes through an iterable big map in the map's own order.
        #[manual("types#iterable_big_map"; observed)]
        "control.for.iterable": "for x* in M do s done ⟶ (); for x* in elements(M) do s done"
            if "M has its own order" metered going_through(M.len());

        /// `for` goes through a map in the ascending order of the keys.
        #[manual("instructions/control#map")]
        "control.for.map": "for x* in M do s done ⟶ (); for x* in elements(M) do s done" metered going_through(M.len());

        /// `iter` does nothing if its first bound is above its second.
        #[manual("instructions/control#iter")]
        "control.iter.empty": "iter x from i to n do s done ⟶ ()" if "i > n";

        /// `iter` evaluates its bounds once, and starts at the first, which is 1 if it is not written.
        #[manual("instructions/control#iter")]
        "control.iter.first": "iter x from i to n do s done ⟶ s[x ↦ i]; iter x after i to n do s done"
            if "i ≤ n" metered burning(i.bits() / 512);
    }

    #[inline(always)]
    rules rest_of_sequence for resume {
        /// The last instruction of a sequence takes its place.
        #[manual("instructions/sequence#top")]
        "sequence.last": "_; s ⟶ s";

        /// An instruction of a sequence runs before those after it.
        #[manual("instructions/sequence#top")]
        "sequence.next": "_; s; s* ⟶ (□; s*)[s]";
    }

    rules next_round for resume {
        /// `iter` ends after the round for its second bound.
        #[manual("instructions/control#iter")]
        "control.iter.done": "_; iter x after n to n do s done ⟶ ()";

        /// `iter` goes up by one for its next round.
        #[manual("instructions/control#iter")]
        "control.iter.next": "_; iter x after i to n do s done ⟶ s[x ↦ i + 1]; iter x after i + 1 to n do s done"
            if "i < n" metered burning(i.bits() / 512);

        /// `for` ends after its last element. What the body does to the container does not change the loop.
        #[manual("instructions/control#for")]
        "control.for.done": "_; for x* in ε do s done ⟶ ()";

        /// `for` binds the next element, and runs its body.
        #[manual("instructions/control#for")]
        "control.for.next": "_; for x* in v, Q do s done ⟶ s[x* ↦ v]; for x* in Q do s done";
    }
}
