//! A small part of Michelson, for inline code. Its stack holds data in binary spelling, so it knows no types.

use super::machine::{Frame, unsupported};
use super::meter;
use super::sequences::Pile;
use crate::statics::typed::InlineMichelson;
use crate::tezos::Micheline;
use stepwright_kernel::limits;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    form data "n" = Micheline::Int(n);
    form data "w" = Micheline::String(w);
    form data "b" = Micheline::Bytes(b);
    form data "{d*}" = Micheline::Seq(d_seq);
    /// A word with no arguments, such as `ADD`, `True` or `nat`.
    form data "#word" match data if data.as_prim() == Some((word, &[])), make Micheline::prim(word, vec![]);
    /// `True` if the condition holds, and otherwise `False`.
    form data "Bool(φ)" make Micheline::prim(if phi { "True" } else { "False" }, vec![]);
    form data "Some d" make Micheline::prim("Some", vec![d]);
    form data "Pair d₁ d₂" match data if let Some(("Pair", [d1, d2])) = data.as_prim(),
        make Micheline::prim("Pair", vec![d1, d2]);
    form data "PUSH d₁ d₂" match data if let Some(("PUSH", [d1, d2])) = data.as_prim();
    form data "IF I₁ I₂" match data if let Some(("IF", [I1, I2])) = data.as_prim();

    /// Inline Michelson.
    sort script "β": std::rc::Rc<InlineMichelson>, shown &it.code;
    /// With the types of the stack that it starts on, and of the one that it must leave. The top comes first.
    form script "I : [τ₁*] → [τ₂*]" match inline
        if let InlineMichelson { code: I, stack: tau1_seq, results: tau2_seq } = &**inline;

    /// The Michelson instructions that are still to be run.
    sort instructions "K": Pile<Micheline>, printed out.each(it.iter(), "; ", |out, next| out.write(next));
    form instructions "ε" match rest if rest.len() == 0, make Pile::default();
    form instructions "I; K" match rest if let Some((I, K)) = rest.split(), make K.pushed(I);
    /// Those of a block, and then the others.
    form instructions "I* ++ K" make I_seq.into_iter().rfold(K, Pile::pushed);

    /// A Michelson stack, with its top on the left.
    sort stack "T": Pile<Micheline>, printed { out.write("["); Self::show_instructions(cx, it, out); out.write("]") };
    form stack "d :: T" match stack if let Some((d, T)) = stack.split(), make T.pushed(d);
    form stack "[d*]" view Some(Vec::from_iter(it.iter().cloned())),
        make d_seq.into_iter().rfold(Pile::default(), Pile::pushed);

    /// Michelson that is running, with the types of the stack that it must leave.
    #[placed]
    form frame "□; michelson {K} on T to [τ*]" match Frame::Michelson(_, state) if let (K, T, tau_seq) = &**state,
        make Frame::Michelson(span, Box::new((K, T, tau_seq)));

    /// With no verdict on the program.
    form control "stop at the instruction I" make unsupported(
        &format!("the Michelson instruction `{}` on this stack", I.as_prim().map_or("", |(name, _)| name))
    );

    /// The type is packable, and has no lambda, contract, amount, date, address, key or BLS value in it.
    primitive condition "τ is plain data" = tau.is_plain_data();

    /// The top two values are within the oracle's limit on nesting, counting a unit for each node and each 8 bytes.
    /// Without a bound, `DUP; PAIR` again and again would double the data each time.
    primitive condition "T has small operands" = T.iter().take(2).map(meter::size).sum::<usize>() <= limits::NESTING;

    /// Starts inline Michelson on a stack of these values. With no types on the stack, an amount or a date could not be
    /// told from an integer.
    #[context]
    function control "run β on v*" {
        "run (I : [τ*] → [τ′*]) on v* = (); michelson {I; ε} on [⟨D for each D⟩] to [τ′*]"
            if "for each τ: τ is plain data", "D* = ⟨binary_data(v : τ) for each v, τ⟩" metered encodable(D_seq);
        r#"run β on v* = stop at "inline Michelson on anything but integers, strings, bytes and what is made of them""#;
    }

    /// The value of this type that is laid out as the data, if there is one.
    function value "d as τ" { "d as τ = v" if "v = d read as τ" }

    /// The stack that an instruction on data leaves.
    function stack "I / T" {
        "PUSH d₁ d₂ / T = d₂ :: T" if "d₁ ∈ {nat, int, string, bytes}", "d₂ ∈ {n, w, b}";
        "PUSH bool d / T = d :: T";
        "UNIT / T = Unit :: T";
        "DROP / d :: T = T";
        "DUP / d :: T = d :: d :: T";
        "SWAP / d₁ :: d₂ :: T = d₂ :: d₁ :: T";
        "PAIR / d₁ :: d₂ :: T = Pair d₁ d₂ :: T";
        "UNPAIR / Pair d₁ d₂ :: T = d₁ :: d₂ :: T";
        "CAR / Pair d₁ d₂ :: T = d₁ :: T";
        "CDR / Pair d₁ d₂ :: T = d₂ :: T";
        "SOME / d :: T = Some d :: T";
        "ADD / n₁ :: n₂ :: T = n₁ + n₂ :: T";
        "SUB / n₁ :: n₂ :: T = n₁ − n₂ :: T";
        "MUL / n₁ :: n₂ :: T = n₁ × n₂ :: T";
        "NEG / n :: T = −n :: T";
        "ABS / n :: T = |n| :: T";
        "INT / n :: T = n :: T";
        "COMPARE / n₁ :: n₂ :: T = order(n₁, n₂) :: T";
        "EQ / n :: T = Bool(n = 0) :: T";
        "NEQ / n :: T = Bool(n ≠ 0) :: T";
        "LT / n :: T = Bool(n < 0) :: T";
        "LE / n :: T = Bool(n ≤ 0) :: T";
        "GT / n :: T = Bool(n > 0) :: T";
        "GE / n :: T = Bool(n ≥ 0) :: T";
        "SIZE / w :: T = |w| :: T";
        "SIZE / b :: T = |b| :: T";
        "SIZE / {d*} :: T = |d*| :: T";
        "CONCAT / w₁ :: w₂ :: T = w₁ ++ w₂ :: T";
        "CONCAT / b₁ :: b₂ :: T = b₁ ++ b₂ :: T";
        "PACK / d :: T = b :: T" if "b = packed(d)", "|b| > 0";
        "BLAKE2B / b :: T = BLAKE2b-256(b) :: T";
        "SHA256 / b :: T = SHA-256(b) :: T";
        "SHA3 / b :: T = SHA3-256(b) :: T";
    }

    rules running_michelson for resume {
        /// When Michelson code is done, what it leaves on the stack is its result.
        #[manual("expressions/builtins#michelson")]
        "michelson.finish": "_; michelson {ε} on [d*] to [τ*] ⟶ ∏(v*)" if "v* = ⟨d as τ for each d, τ⟩"
            metered growing();

        /// A Michelson block runs its instructions in order.
        #[manual("expressions/builtins#michelson")]
        "michelson.block": "_; michelson {{I*}; K} on T to [τ*] ⟶ (); michelson {I* ++ K} on T to [τ*]";

        /// `IF` takes a boolean off the stack, and runs one of its blocks.
        #[manual("instructions/sequence#michelson")]
        "michelson.if": "_; michelson {IF I₁ I₂; K} on True :: T to [τ*] ⟶ (); michelson {I₁; K} on T to [τ*]"
            or "_; michelson {IF I₁ I₂; K} on False :: T to [τ*] ⟶ (); michelson {I₂; K} on T to [τ*]";

        /// `FAILWITH` fails with the top of the stack.
        #[manual("instructions/sequence#michelson")]
        "michelson.fail": "_; michelson {FAILWITH; K} on d :: T to [τ*] ⟶ failed with d";

        /// A Michelson instruction on data replaces its operands on the stack by its results.
        #[manual("expressions/builtins#michelson", "expressions/builtins#lambda_michelson")]
        "michelson.data": "_; michelson {I; K} on T to [τ*] ⟶ (); michelson {K} on T′ to [τ*]"
            if "T has small operands", "T′ = I / T" metered burning(meter::pushed(T, T_p));

        /// Michelson beyond the few instructions that the oracle knows, or that leaves the wrong stack, is unsupported.
        #[manual("expressions/builtins#michelson")]
        #[otherwise]
        "michelson.unsupported": "_; michelson {I; K} on T to [τ*] ⟶ stop at the instruction I"
            or r#"_; michelson {ε} on T to [τ*] ⟶ stop at "Michelson that leaves such a stack""#;
    }
}
