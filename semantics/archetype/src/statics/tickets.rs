//! A ticket is used at most once. This is judged on the typed tree, where the order of evaluation is plain.

use super::context::Checker;
use super::typed::{
    Access, AssetOp, Binder, Builtin, Composite, Container, Flow, Function, Node, Op, Slot, Term, Variable,
};
use stepwright_kernel::notation::semantics;
use stepwright_kernel::{Map, Set, Span};

/// A variable, or a part of one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Part {
    slot: Slot,
    /// The position of each component on the way down.
    path: Vec<usize>,
    stored: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Moves {
    gone: Set<Part>,
    origins: Map<Slot, Part>,
    /// The storage variables that have given a ticket away, on any path.
    taken_from: Set<Slot>,
    second_round: bool,
}

semantics! {
    in statics;

    /// A piece of the typed tree, as far as tickets go.
    sort use_of_tickets "r": &'a Term, matched &**it, shown cx.program.text(it.span);
    #[alias]
    form term "r" match r;
    form use_of_tickets "z" match Node { op: Op::Access(Access::Read(Variable::Local(z) | Variable::Stored(z))), .. };
    /// A component or a field.
    form use_of_tickets "r[j]"
        match Node { op: Op::Composite(Composite::Component(j)), operands, .. } if let [r] = &operands[..];
    /// A record or a tuple with one part replaced, which is about to be written back.
    form use_of_tickets "{… with r}"
        match Node { op: Op::Composite(Composite::Replace(_)), operands, .. } if let [_, r] = &operands[..];
    form use_of_tickets "var z* = r"
        match Node { op: Op::Access(Access::Bind(z_seq)), operands, .. } if let [r] = &operands[..];
    form use_of_tickets "z := r"
        match Node { op: Op::Access(Access::Assign(Variable::Local(z) | Variable::Stored(z))), operands, .. }
        if let [r] = &operands[..];
    form use_of_tickets "begin r* end" match Node { op: Op::Flow(Flow::Sequence(r_seq)), .. };
    form use_of_tickets "r₁ and r₂" | "r₁ or r₂" match Node { op: Op::Flow(Flow::And(r2) | Flow::Or(r2)), operands, .. }
        if let [r1] = &operands[..];
    form use_of_tickets "fail(r)" | "return r"
        match Node { op: Op::Flow(Flow::Fail(_)) | Op::Function(Function::Return), operands, .. }
        if let [r] = &operands[..];
    form use_of_tickets "if r then r₁ else r₂"
        match Node { op: Op::Flow(Flow::If(r1, r2)), operands, .. } if let [r] = &operands[..];
    form use_of_tickets "match r with br* end"
        match Node { op: Op::Flow(Flow::Match(br_seq)), operands, .. } if let [r] = &operands[..];
    form use_of_tickets "while r do r′ done"
        match Node { op: Op::Flow(Flow::While(r_p)), operands, .. } if let [r] = &operands[..];
    form use_of_tickets "for z* in r do r′ done"
        match Node { op: Op::Flow(Flow::For(Binder { slots: z_seq, body: r_p })), operands, .. }
        if let [r] = &operands[..];
    /// `iter`, `fold` or `map`.
    form use_of_tickets "loop(r*, z* -> r′)"
        match Node { op: Op::Flow(Flow::Iter(body) | Flow::Fold(body) | Flow::Map(body)), operands: r_seq, .. }
        if let Binder { slots: z_seq, body: r_p } = body;
    /// `read_ticket`, `is_some`, `is_none`, `contains`, `length`, `m[k]`, or the keys of assets.
    form use_of_tickets "reading(r*)" match Node {
        op: Op::Builtin(Builtin::ReadTicket | Builtin::IsSome | Builtin::IsNone)
            | Op::Container(Container::Contains | Container::Length | Container::Get)
            | Op::Asset(_, AssetOp::Keys),
        operands: r_seq,
        ..
    };
    /// Any operator, builtin or call, with its operands.
    form use_of_tickets "operator(r*)" match Node { operands: r_seq, .. };

    /// An arm of a `match`, with the variables that it binds.
    sort arm_of_tickets "br": &'a Binder, separator " | ";
    form arm_of_tickets "z* -> r" match Binder { slots: z_seq, body: r };

    /// A variable, or a component of one at any depth.
    sort part "pt": Part, shown &cx.slots[it.slot].name;

    /// The parts whose tickets are gone, at some point of the code. It also has the part that each name bound by a
    /// `match` or a loop was taken from.
    sort moves "Θ": Moves, shown gone(cx, it);
    /// No ticket is gone.
    form moves "all in place" make Moves::default();

    /// The part that is read, if this is a variable or a component of one.
    partial primitive part "part(r)" = part(r);

    /// The part that the variable of this part was taken from, if it was.
    partial primitive part "the origin of pt in Θ" = Theta.origins.get(&pt.slot).cloned();

    /// This part is gone, or one that it is in, or one that is in it.
    primitive condition "pt is gone in Θ" = Theta.gone.iter().any(|gone| overlap(gone, pt));

    /// Some part of the variable is gone.
    primitive condition "some of z is gone in Θ" = Theta.gone.iter().any(|gone| gone.slot == z);

    /// The part is gone too.
    primitive moves "Θ + pt" = {
        let mut after = Theta.clone();
        after.gone.insert(pt.clone());
        if pt.stored {
            after.taken_from.insert(pt.slot);
        }
        after
    };

    /// No part of these variables is gone.
    primitive moves "Θ ∖ z*" =
        Moves { gone: Theta.gone.iter().filter(|it| !z_seq.contains(&it.slot)).cloned().collect(), ..Theta.clone() };

    /// Nothing is gone.
    primitive moves "Θ emptied" = Moves { gone: Set::new(), ..Theta.clone() };

    /// What is gone in any of them.
    primitive moves "⋃(Θ*)" = Moves {
        gone: Set::unions(Theta_seq.iter().map(|moves| moves.gone.clone())),
        taken_from: Set::unions(Theta_seq.iter().map(|moves| moves.taken_from.clone())),
        ..Theta_seq.first().cloned().unwrap_or_default()
    };

    /// The variables are taken from this part.
    primitive moves "Θ with z* from pt" = Moves {
        origins: z_seq.iter().fold(Theta.origins.clone(), |origins, slot| origins.update(*slot, pt.clone())),
        ..Theta.clone()
    };

    /// The same parts are gone in both.
    primitive condition "Θ₁ ≡ Θ₂" = Theta1.gone == Theta2.gone;

    /// The same, in the second round of a loop.
    primitive moves "Θ again" = Moves { second_round: true, ..Theta.clone() };

    /// It is in the second round of some loop.
    primitive condition "Θ is a second round" = Theta.second_round;

    /// The storage variables that have given a ticket away, on any path.
    primitive variable* "the storage that Θ took from" = Theta.taken_from.iter().copied().collect();

    /// The types of the parts of a tuple, a record, an asset or a ticket.
    function type* "the components in τ" {
        "the components in ∏(τ*) = τ*";
        "the components in ticket<τ> = address, τ, nat";
        "the components in τ = ⟨type(Φ) for each Φ⟩" if "Φ* = the fields of τ";
    }

    /// The type of a variable, or of a component of one.
    #[context]
    function type "the type in r" {
        "the type in z = the type of z";
        "the type in r[j] = τ*[j]" if "τ* = the components in the type in r";
    }

    /// It reads a part that holds a ticket. A variable that a definition makes up does not count: it is read twice
    /// where the program reads once.
    #[context]
    function condition "r names tickets" {
        r#"r names tickets ⇔ (the type in r) holds a ticket ∧ the name of (the variable in part(r)) ≠ """#;
    }

    /// The variable that a part is of.
    primitive variable "the variable in pt" = pt.slot;

    /// A part is gone, and so is whatever it was taken from.
    function moves "Θ without pt" {
        "Θ without pt = (Θ + pt) without pt′" if "pt′ = the origin of pt in Θ";
        "Θ without pt = Θ + pt";
    }

    /// The body of a function or an entrypoint uses no ticket twice, and at its end these are gone.
    #[auxiliary]
    judgement linear "Γ ⊢ t is linear, and leaves Θ", gives "Θ";

    rules linear_code for linear {
        /// Code starts with every ticket in its place.
        #[manual("types#ticket"; observed)]
        "ticket.code" {
            if "with tickets ∈ Γ";
            "all in place ⊢ r ⊣ Θ";
            ---
            "Γ ⊢ r is linear, and leaves Θ"
        } or "Γ ⊢ _ is linear, and leaves all in place";
    }

    /// The storage variable has all its tickets at the end of an entrypoint.
    judgement refilled "Θ leaves z whole", at cx.taken.get(&z).copied().unwrap_or_default();

    rules stored_tickets for refilled {
        /// A storage variable whose ticket was taken is given another value before the end. `detach` does both.
        #[manual("instructions/localvariable#detach-as")]
        "ticket.stored" {
            "¬(some of z is gone in Θ)"
                else "this takes a ticket that `{}` still holds: use `detach`", cx.slots[z].name;
            ---
            "Θ leaves z whole"
        }
    }

    /// The tickets of the part that this reads are there.
    #[auxiliary]
    judgement present "Θ ⊢ r is there", at r.span;

    rules presence for present {
        /// A ticket is not used after it has been passed on. Reading it does not pass it on.
        #[manual("types#ticket"; observed)]
        "ticket.linear" {
            "pt = part(r)";
            "¬(pt is gone in Θ)" else "the ticket in `{}` has been passed on already", cx.slots[pt.slot].name;
            ---
            "Θ ⊢ r is there"
        }
    }
}

fn part(mut term: &Term) -> Option<Part> {
    let mut path = Vec::new();
    while let Op::Composite(Composite::Component(index)) = term.op {
        path.insert(0, index);
        term = &term.operands[0];
    }
    let Op::Access(Access::Read(variable @ (Variable::Local(slot) | Variable::Stored(slot)))) = term.op else {
        return None;
    };
    Some(Part { slot, path, stored: matches!(variable, Variable::Stored(_)) })
}

fn overlap(a: &Part, b: &Part) -> bool {
    a.slot == b.slot && a.path.iter().zip(&b.path).all(|(a, b)| a == b)
}

fn gone(cx: &Checker, moves: &Moves) -> String {
    format!("{{{}}}", Vec::from_iter(moves.gone.iter().map(|part| cx.slots[part.slot].name.as_str())).join(", "))
}

impl Checker<'_> {
    /// Keeps the place at which the variable behind this part last gave a ticket away.
    pub(super) fn note_taken<'m>(&mut self, moves: &'m Moves, mut part: &'m Part, place: Span) {
        while let Some(origin) = moves.origins.get(&part.slot) {
            part = origin;
        }
        self.taken.insert(part.slot, place);
    }
}
