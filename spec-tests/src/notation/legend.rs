//! How to read a rule, for the front of the book and of the LaTeX document.

use stepwright_kernel::notation::Piece;

pub(crate) const INTRODUCTION: &str = "When all the premises above a bar hold, so does the conclusion below it. Premises \
    are established in reading order. A rule may have several cases, and one without premises has no bar. Where several \
    rules, cases or equations match, the first decides; a rule marked “otherwise” is for whatever is left. \
    Metavariables are in italics, the language's own syntax is in `monospace`, and the words of the notation are in \
    roman. Each judgement and function links to its definition.";

/// Under each heading, examples and what they mean. Metavariables stand in braces, and syntax between backticks.
pub(crate) const SECTIONS: &[(&str, &[(&str, &str)])] = &[
    (
        "Metavariables",
        &[
            (
                "{e}, {τ₁}, {τ′}",
                "Anything of one sort. The letter gives the sort, as the language's grammar lists. Twice in one case, it is the same thing.",
            ),
            (
                "{x*}",
                "A sequence of none or more. Commas, or the language's own separators, join members and sequences, and ⟨ ⟩ may enclose them.",
            ),
            ("{x?}", "An option: one, or none."),
            ("ε", "The empty sequence, or the option that is absent."),
            ("_", "Anything at all."),
            ("|{x*}|, {x*}[{j}]", "The length of a sequence, and its member at a position, counted from 0."),
            (
                "⟨{t} for each {x} at {j} if {φ}⟩",
                "A sequence with one member for each member of another that meets the condition. The position and the condition are optional.",
            ),
        ],
    ),
    (
        "Typing",
        &[
            (
                "{Γ} ⊢ {e} : {τ}",
                "A judgement: in the context Γ, this expression has this type. Each language lists its own judgements. A program is accepted if its judgement can be derived.",
            ),
            ("{Γ} ⊢ {s} ⊣ {Γ′}", "The instruction is well formed, and Γ′ is Γ with what it declares."),
            (
                "{τ} = `list<`{τ₁}`>`",
                "The two sides are equal. A metavariable that is new here takes whatever makes them so.",
            ),
            ("{τ} ≠ `list<`_`>`", "The left side does not have the shape of the right."),
            ("¬ ∧ ∨ ∈", "Not, and, or, and is one of."),
            (
                "for each {x}, {τ}: {φ}",
                "It holds for every member of the sequences of those names, which go together. What is found for each member makes a sequence. With “in turn”, each starts from the context that the one before left.",
            ),
            ("for some {x}: {φ}", "It holds for at least one member of the sequence of that name."),
            (
                "if {T} is given: {φ}",
                "If the option of that name is there, it must hold; if not, there is nothing to check. What is found makes an option.",
            ),
            (
                "{φ} else ✗",
                "A check: the program is rejected if it does not hold. Any other premise only chooses among the rules, finds a value, or records something in the checker, such as a declaration.",
            ),
            ("✗ rejected", "A program that has what this conclusion is about is rejected."),
            (
                "{t} ≜ {u}",
                "The construct on the left does exactly what the one on the right does. A typing rule shows the definition that it unfolds to.",
            ),
        ],
    ),
    (
        "Reduction",
        &[
            (
                "{r} ⟶ {C}",
                "One step of the machine, which goes on with the right side in place of the left. A rule shows only the part of the configuration that it touches.",
            ),
            ("□`;` {s}", "A frame: what is left to do, with a hole □ for the value that is being computed."),
            (
                "{F}[{C}]",
                "The frame with this in its hole. On the left of an arrow, the value has arrived; on the right, the frame waits for one. The hole may also be filled in place.",
            ),
            (
                "{r} ⟶ {C} with ρ({x}) := {v}",
                "The step also has these effects, in order, before its right side is computed.",
            ),
        ],
    ),
    (
        "Functions",
        &[
            (
                "f({x}) = {t} if {φ}",
                "A function is defined by equations, and the first that applies decides. Where none does, the premise that uses the function does not hold.",
            ),
            ("{φ₁} ⇔ {φ₂}", "An equation for a condition. One with no right side just holds."),
            ("primitive", "An operation on plain data, which its sentence defines."),
            ("vocabulary", "One of the few operations that read or change the context or the configuration."),
            ("observed", "The manual is silent, and the rule follows the released compiler."),
        ],
    ),
];

/// An example as a formula.
pub(crate) fn pieces(mut example: &'static str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some(start) = example.find(['{', '`'])
        && let Some((inside, rest)) = example[start + 1..].split_once(['}', '`'])
    {
        let marked = if example[start..].starts_with('{') { Piece::Variable(inside) } else { Piece::Syntax(inside) };
        pieces.extend([Piece::Plain(&example[..start]), marked]);
        example = rest;
    }
    pieces.push(Piece::Plain(example));
    pieces
}
