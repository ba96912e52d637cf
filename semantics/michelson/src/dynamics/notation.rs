//! What every chapter of the reductions uses: instructions, stacks, and the vocabulary that touches the machine.

use super::machine::{Halt, State};
use super::pile::{Kept, Pile};
use super::snapshot::show_stack;
use crate::data::{Block, Command, Operands, Value};
use crate::syntax::Prim;
use stepwright_kernel::notation::semantics;

semantics! {
    in dynamics;

    /// A configuration is the instructions that are still to run, the stack, and the context ρ of the call. A step
    /// rewrites the first instruction and the stack, and a rule shows only what it touches.
    context "⟨i ; … ; iₙ / S, ρ⟩": State;

    /// A sequence of instructions, which has been typed.
    sort code "c": Block, shown format_args!("{{ {it} }}");

    /// An instruction that has been typed. It keeps only the types that it needs when it runs, and may have gained
    /// some from the stack that it was typed on.
    sort command "i": Command, matched (it.name, &it.operands);
    form command "op" match (op, Operands::Bare), make Command { name: op, operands: Operands::Bare };
    form command "op j" match (op, Operands::Count(j));
    form command "op τ" match (op, Operands::Typed(tau));
    form command "op c" match (op, Operands::Code(c)), make Command { name: op, operands: Operands::Code(c) };
    form command "op c₁ c₂" match (op, Operands::Branches(c1, c2));
    form command "PUSH v" match (_, Operands::Constant(v)),
        make Command { name: Prim::PUSH, operands: Operands::Constant(v) };
    /// The instructions of the sequence, one after another.
    form command "c" make c.spliced();

    /// A stack.
    sort stack "S": copy Pile<'a>, printed show_stack(it.kept, out);
    form stack "v : S" match pile if let Some((v, S)) = pile.pop(), make S.push(v);

    /// Some values from the top of a stack.
    sort segment "V": copy &'a [Value], printed out.each(it.iter().rev(), " : ", |out, value| out.write(value));

    /// The first j values of the stack.
    partial primitive segment "top(j, S)" = S.split(j).map(|(top, _)| top);

    /// The stack without its first j values.
    partial primitive stack "below(j, S)" = S.split(j).map(|(_, rest)| rest);

    /// The stack with these values on it, in the order that they had.
    primitive stack "V ++ S" = S.extend(V);

    /// What a step leaves.
    sort control "C": copy Kept, shown format_args!("{} values", it.0);
    /// The next instruction takes this stack.
    form control "S" make S.into();

    /// This instruction is next, and takes this stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    vocabulary control "i / S" = {
        cx.schedule(i);
        S.into()
    };

    /// The first instruction is next, and then the others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    vocabulary control "i ; C" = {
        cx.schedule(i);
        C
    };

    /// How a run can end early.
    sort ending "ω": Halt, shown "an ending";
    /// With this value, of this type.
    form ending "failed(v, τ)" make Halt::Failed(v, tau);
    /// An amount is too large, or a shift too long.
    form ending "overflow" make Halt::Overflow;
    /// An amount would be negative.
    form ending "underflow" make Halt::Underflow;

    /// The run ends so, whatever is still to run.
    vocabulary control "stop ω" = cx.halt(omega.clone());

    /// One step.
    relation step "i / S ⟶ C", gives "C";

    /// An option, as a value.
    #[inline]
    function value "option(v?)" {
        "option(v) = Some v";
        "option(ε) = None";
    }

    /// Whether the condition holds.
    primitive truth "⟦φ⟧" = phi;
}
