//! How each construct passes tickets on.

use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// If the tickets of Θ are gone before this is evaluated, it uses none of them, and those of Θ′ are gone after it.
    #[auxiliary]
    judgement moving "Θ ⊢ r ⊣ Θ′", gives "Θ′", at r.span;

    rules moves for moving {
        /// To use a variable, or a part of one, passes its tickets on.
        #[manual("types#ticket"; observed)]
        "ticket.use" {
            if "r names tickets";
            "Θ ⊢ r is there";
            "pt = part(r)";
            note cx.note_taken(Theta, pt, span);
            ---
            "Θ ⊢ r ⊣ Θ without pt"
        } or "Θ ⊢ r ⊣ Θ" if "the type in r = _";

        /// A variable that is given a value has its tickets again.
        #[manual("types#ticket"; observed)]
        "ticket.assign" {
            "Θ ⊢ r ⊣ Θ′";
            ---
            "Θ ⊢ var z* = r ⊣ Θ′ ∖ z*"
        } or {
            "Θ ⊢ r ⊣ Θ′";
            ---
            "Θ ⊢ z := r ⊣ Θ′ ∖ z"
        }

        /// To write one part of a record or a tuple does not use the others.
        #[manual("types#ticket"; observed)]
        "ticket.replace" {
            "Θ ⊢ r ⊣ Θ′";
            ---
            "Θ ⊢ {… with r} ⊣ Θ′"
        }

        /// The operators `and` and `or`, like a sequence, use their tickets from left to right.
        #[manual("types#ticket"; observed)]
        "ticket.sequence" {
            "Θ ⊢ r* from the left ⊣ Θ′";
            ---
            "Θ ⊢ begin r* end ⊣ Θ′"
        } or {
            "Θ ⊢ r₁ ⊣ Θ₁";
            "Θ₁ ⊢ r₂ ⊣ Θ₂";
            ---
            "Θ ⊢ r₁ and r₂ ⊣ Θ₂"
        }

        /// Nothing runs after `fail` or `return`, so no ticket is missed there.
        #[manual("types#ticket"; observed)]
        "ticket.leave" {
            "Θ ⊢ r ⊣ Θ′";
            ---
            "Θ ⊢ fail(r) ⊣ Θ′ emptied"
        }

        /// A ticket is gone after a choice if it is gone after any branch. A `match` only looks at its subject.
        #[manual("types#ticket"; observed)]
        "ticket.choice" {
            "Θ ⊢ r ⊣ Θ′";
            "Θ′ ⊢ r₁ ⊣ Θ₁";
            "Θ′ ⊢ r₂ ⊣ Θ₂";
            ---
            "Θ ⊢ if r then r₁ else r₂ ⊣ ⋃(Θ₁, Θ₂)"
        } or {
            "Θ ⊢ a look at r ⊣ Θ₁";
            for each "br" { "br = z* -> r′"; "Θ₁ binding z* to r ⊢ r′ ⊣ Θ₂" }
            ---
            "Θ ⊢ match r with br* end ⊣ ⋃(Θ₂*)"
        }

        /// A loop may run its body any number of times. `for` only looks at its collection.
        #[manual("types#ticket"; observed)]
        "ticket.loop" {
            "Θ ⊢ r ⊣ Θ₁";
            "Θ₁ ⊢ rounds of r′, with ε from r ⊣ Θ₂";
            ---
            "Θ ⊢ while r do r′ done ⊣ Θ₂"
        } or {
            "Θ ⊢ a look at r ⊣ Θ₁";
            "Θ₁ ⊢ rounds of r′, with z* from r ⊣ Θ₂";
            ---
            "Θ ⊢ for z* in r do r′ done ⊣ Θ₂"
        } or {
            if "r* = r, _*";
            "Θ ⊢ r* from the right ⊣ Θ₁";
            "Θ₁ ⊢ rounds of r′, with z* from r ⊣ Θ₂";
            ---
            "Θ ⊢ loop(r*, z* -> r′) ⊣ Θ₂"
        }

        /// `read_ticket`, `is_some`, `is_none`, `contains`, `length` and `m[k]` only look at their first operand.
        #[manual("types#ticket"; observed)]
        "ticket.look.operand" {
            if "r′* = r, r*";
            "Θ ⊢ r* from the right ⊣ Θ₁";
            "Θ₁ ⊢ a look at r ⊣ Θ₂";
            ---
            "Θ ⊢ reading(r′*) ⊣ Θ₂"
        }

        /// Any other operator, builtin or call passes on the tickets of its operands, from right to left.
        #[manual("types#ticket"; observed)]
        "ticket.operands" {
            "Θ ⊢ r* from the right ⊣ Θ′";
            ---
            "Θ ⊢ operator(r*) ⊣ Θ′"
        }
    }

    /// The names that a `match` or a loop binds have their tickets. To pass one on takes it from the subject too.
    #[context]
    function moves "Θ binding z* to r" {
        "Θ binding z* to r = (Θ ∖ z*) with z* from part(r)" if "r names tickets";
        "Θ binding z* to _ = Θ ∖ z*";
    }

    /// This is evaluated only to be looked at.
    #[auxiliary]
    judgement looking "Θ ⊢ a look at r ⊣ Θ′", gives "Θ′", at r.span;

    rules looks for looking {
        /// To look at a variable, or at a part of one, needs its tickets but leaves them there.
        #[manual("types#ticket"; observed)]
        "ticket.look" {
            if "r names tickets";
            "Θ ⊢ r is there";
            ---
            "Θ ⊢ a look at r ⊣ Θ"
        } or {
            "Θ ⊢ r ⊣ Θ′";
            ---
            "Θ ⊢ a look at r ⊣ Θ′"
        }
    }

    /// These are evaluated from the first to the last.
    #[auxiliary]
    judgement moving_forwards "Θ ⊢ r* from the left ⊣ Θ′", gives "Θ′";

    rules moves_forwards for moving_forwards {
        /// Each step finds the tickets that those on its left have left.
        #[manual("types#ticket"; observed)]
        "ticket.steps": "Θ ⊢ ε from the left ⊣ Θ" or {
            "Θ ⊢ r ⊣ Θ₁";
            "Θ₁ ⊢ r* from the left ⊣ Θ₂";
            ---
            "Θ ⊢ r, r* from the left ⊣ Θ₂"
        }
    }

    /// These are evaluated from the last to the first.
    #[auxiliary]
    judgement moving_backwards "Θ ⊢ r* from the right ⊣ Θ′", gives "Θ′";

    rules moves_backwards for moving_backwards {
        /// Each operand finds the tickets that those on its right have left.
        #[manual("types#ticket"; observed)]
        "ticket.operand": "Θ ⊢ ε from the right ⊣ Θ" or {
            "Θ ⊢ r ⊣ Θ₁";
            "Θ₁ ⊢ r* from the right ⊣ Θ₂";
            ---
            "Θ ⊢ r*, r from the right ⊣ Θ₂"
        }
    }

    /// The body of a loop, whose variables come from the second piece, is evaluated any number of times.
    #[auxiliary]
    judgement rounds "Θ ⊢ rounds of r′, with z* from r ⊣ Θ′", gives "Θ′";

    /// The first round of a loop, from Θ, has left Θ₁. The rounds after it leave Θ₂.
    #[auxiliary]
    judgement more_rounds "Θ, Θ₁ ⊢ more rounds of r′, with z* from r ⊣ Θ₂", gives "Θ₂";

    rules first_round for rounds {
        /// After a loop, a ticket is gone if it was before, or if some round passes it on.
        #[manual("types#ticket"; observed)]
        "ticket.round" {
            "Θ binding z* to r ⊢ r′ ⊣ Θ₁";
            "Θ, Θ₁ ⊢ more rounds of r′, with z* from r ⊣ Θ₂";
            ---
            "Θ ⊢ rounds of r′, with z* from r ⊣ ⋃(Θ, Θ₂)"
        }
    }

    rules second_round for more_rounds {
        /// If one round of a loop passes on a ticket, a second round shows whether it is used again. The loops inside
        /// that one have had their own second round already.
        #[manual("types#ticket"; observed)]
        "ticket.round.second": "Θ, Θ₁ ⊢ more rounds of _, with _* from _ ⊣ Θ₁" if "Θ ≡ Θ₁ ∨ Θ is a second round" or {
            "(Θ₁ again) binding z* to r ⊢ r′ ⊣ Θ₂";
            ---
            "_, Θ₁ ⊢ more rounds of r′, with z* from r ⊣ Θ₂"
        }
    }
}
