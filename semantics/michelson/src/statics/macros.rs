//! Macros, and the instructions that they stand for.

use crate::syntax::{Head, Macro, Node, Shape, Side};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A letter in the name of a macro such as `CADR`.
    sort side "δ": copy Side, separator " ";
    form side "A" = Side::First;
    form side "D" = Side::Second;

    /// The letters in the name of a macro such as `PAPAIR`, but for its last.
    sort shape "π": Shape, shown it;
    form shape "A" = Shape::Left;
    form shape "I" = Shape::Right;
    form shape "P π₁ π₂" = Shape::Pair(pi1, pi2);

    /// What is in square brackets is part of the name: `CMP[EQ]` is written `CMPEQ`.
    form instruction "CMP[op]" match (Head::Macro(Macro::Compare(op)), []);
    form instruction "IF[op] c₁ c₂" match (Head::Macro(Macro::If(op)), [c1, c2]);
    form instruction "IFCMP[op] c₁ c₂" match (Head::Macro(Macro::IfCompare(op)), [c1, c2]);
    #[placed]
    form instruction "FAIL" match (Head::Macro(Macro::Fail), []),
        make Node::new(Head::Macro(Macro::Fail), Vec::new(), span);
    form instruction "ASSERT" match (Head::Macro(Macro::Assert), []);
    form instruction "ASSERT_[op]" match (Head::Macro(Macro::AssertTest(op)), []);
    form instruction "ASSERT_CMP[op]" match (Head::Macro(Macro::AssertCompare(op)), []);
    form instruction "ASSERT_NONE" match (Head::Macro(Macro::AssertNone), []);
    form instruction "ASSERT_SOME" match (Head::Macro(Macro::AssertSome), []);
    form instruction "ASSERT_LEFT" match (Head::Macro(Macro::AssertLeft), []);
    form instruction "ASSERT_RIGHT" match (Head::Macro(Macro::AssertRight), []);
    form instruction "IF_SOME c₁ c₂" match (Head::Macro(Macro::IfSome), [c1, c2]);
    form instruction "IF_RIGHT c₁ c₂" match (Head::Macro(Macro::IfRight), [c1, c2]);
    form instruction "CAR j" match (Head::Macro(Macro::Member), [n]) if let Some(j) = n.count();
    form instruction "CDR j" match (Head::Macro(Macro::Rest), [n]) if let Some(j) = n.count();
    form instruction "C[δ*]R" match (Head::Macro(Macro::Access(delta_seq)), []);
    #[placed]
    form instruction "SET_C[δ*]R" match (Head::Macro(Macro::Set(delta_seq)), []),
        make Node::new(Head::Macro(Macro::Set(delta_seq)), Vec::new(), span);
    #[placed]
    form instruction "MAP_C[δ*]R c" match (Head::Macro(Macro::Map(delta_seq)), [c]) if c.is_sequence(),
        make Node::new(Head::Macro(Macro::Map(delta_seq)), vec![c], span);
    form instruction "[π]R" match (Head::Macro(Macro::Pair(pi)), []);
    form instruction "UN[π]R" match (Head::Macro(Macro::Unpair(pi)), []);
    /// `DUUP` and its like, with j times the letter.
    form instruction "D[U × j]P" match (Head::Macro(Macro::Dup(j)), []);
    /// `DIIP` and its like, with j times the letter.
    form instruction "D[I × j]P c" match (Head::Macro(Macro::Dip(j)), [c]);
    /// The instruction, with these annotations.
    form instruction "i with α" make i.annotated(alpha);

    /// Its name is that of a macro.
    primitive condition "i is a macro" = matches!(i.parts().0, Head::Macro(_));

    /// Twice the count.
    primitive count "2 × j" = 2 * j;

    /// Twice the count, and one more.
    primitive count "2 × j + 1" = 2 * j + 1;

    /// The variable annotations among these.
    primitive annotations "variables(α)" = alpha.iter().filter(|it| it.starts_with('@')).cloned().collect();

    /// The instruction that takes one side of a pair.
    function operator "side(δ)" {
        "side(A) = CAR";
        "side(D) = CDR";
    }

    /// The branch of an assertion that holds. It names the value, if there are annotations.
    #[context]
    function instruction "naming(α)" {
        "naming(α) ≜ {}" if "α is empty";
        "naming(α) ≜ { RENAME with α }";
    }

    /// The instructions that build nested pairs of this shape from the stack.
    #[context]
    function instruction* "pairing(π)" {
        "pairing(A) ≜ ε";
        "pairing(P π I) ≜ pairing(π) ; PAIR";
        "pairing(P π₁ π₂) ≜ pairing(π₁) ; DIP { pairing(π₂) } ; PAIR";
    }

    /// The instructions that take nested pairs of this shape apart onto the stack.
    #[context]
    function instruction* "unpairing(π)" {
        "unpairing(A) ≜ ε";
        "unpairing(P π I) ≜ UNPAIR ; unpairing(π)";
        "unpairing(P π₁ π₂) ≜ UNPAIR ; DIP { unpairing(π₂) } ; unpairing(π₁)";
    }

    /// The sequence that a macro with these annotations stands for.
    #[context]
    function instruction "⟦i, α⟧" as expansion {
        "⟦CMP[op], α⟧ ≜ { COMPARE ; op with α }";
        "⟦IF[op] c₁ c₂, α⟧ ≜ { op ; (IF c₁ c₂) with α }";
        "⟦IFCMP[op] c₁ c₂, α⟧ ≜ { COMPARE ; op ; (IF c₁ c₂) with α }";
        "⟦FAIL, α⟧ ≜ { UNIT ; FAILWITH with α }";
        "⟦ASSERT, α⟧ ≜ { (IF {} { FAIL }) with α }";
        "⟦ASSERT_[op], α⟧ ≜ { op ; (IF {} { FAIL }) with α }";
        "⟦ASSERT_CMP[op], α⟧ ≜ { { COMPARE ; op } ; (IF {} { FAIL }) with α }";
        "⟦ASSERT_NONE, α⟧ ≜ { (IF_NONE {} { FAIL }) with α }";
        "⟦ASSERT_SOME, α⟧ ≜ { IF_NONE { FAIL } naming(α) }";
        "⟦ASSERT_LEFT, α⟧ ≜ { IF_LEFT naming(α) { FAIL } }";
        "⟦ASSERT_RIGHT, α⟧ ≜ { IF_LEFT { FAIL } naming(α) }";
        "⟦IF_SOME c₁ c₂, α⟧ ≜ { (IF_NONE c₂ c₁) with α }";
        "⟦IF_RIGHT c₁ c₂, α⟧ ≜ { (IF_LEFT c₂ c₁) with α }";
        "⟦CAR j, α⟧ ≜ { (GET (2 × j + 1)) with α }";
        "⟦CDR j, α⟧ ≜ { (GET (2 × j)) with α }";
        "⟦C[δ* δ′]R, α⟧ ≜ { ⟨side(δ) for each δ⟩ ; side(δ′) with α }";
        "⟦SET_C[A]R, α⟧ ≜ { CDR ; SWAP ; PAIR with α }";
        "⟦SET_C[D]R, α⟧ ≜ { CAR ; PAIR with α }";
        "⟦SET_C[A δ*]R, α⟧ ≜ { DUP ; DIP { CAR ; SET_C[δ*]R } ; CDR ; SWAP ; PAIR with α }";
        "⟦SET_C[D δ*]R, α⟧ ≜ { DUP ; DIP { CDR ; SET_C[δ*]R } ; CAR ; PAIR with α }";
        "⟦MAP_C[A]R c, α⟧ ≜ { DUP ; CDR ; DIP { CAR ; c } ; SWAP ; PAIR with α }";
        "⟦MAP_C[D]R c, α⟧ ≜ { DUP ; CDR ; c ; SWAP ; CAR ; PAIR with α }";
        "⟦MAP_C[A δ*]R c, α⟧ ≜ { DUP ; DIP { CAR ; MAP_C[δ*]R c } ; CDR ; SWAP ; PAIR with α }";
        "⟦MAP_C[D δ*]R c, α⟧ ≜ { DUP ; DIP { CDR ; MAP_C[δ*]R c } ; CAR ; PAIR with α }";
        "⟦[π]R, α⟧ ≜ { i* ; PAIR with variables(α) }" if "pairing(π) = ⟨i* ; PAIR⟩";
        "⟦UN[π]R, _⟧ ≜ { unpairing(π) }";
        "⟦D[U × j]P, α⟧ ≜ { (DUP j) with α }";
        "⟦D[I × j]P c, α⟧ ≜ { (DIP j c) with α }";
    }

    #[first]
    rules macro_types for instruction {
        /// A macro is typed, run and packed as the sequence that it stands for.
        #[manual("michelson#macros", "michelson#compare", "michelson#fail", "michelson#assertion-macros",
                 "michelson#syntactic-conveniences", "michelson#annotations-and-macros")]
        "macro.expand" {
            if "i is a macro";
            "c = ⟦i, annotations(i)⟧" else "{} is not an instruction: the macro takes other arguments", i.brief();
            "Γ ⊢ c :: S ⇒ S′";
            ---
            "Γ ⊢ i :: S ⇒ S′" builds c_tree
        }
    }
}
