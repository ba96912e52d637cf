//! The operators, with their overloads and promotions.

use super::typed::{Arithmetic, Flow, Term};
use crate::syntax::tree::{Expr, ExprKind, UnaryOperator};
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A unary operator.
    sort prefix "uop": copy UnaryOperator;
    form prefix "-" = UnaryOperator::Negate;
    form prefix "not" = UnaryOperator::Not;

    /// An expression that stands in a chain of comparisons.
    sort compared "ζ": copy &'a Expr, shown cx.program.text(it.span);
    form phrase "ζ" make zeta;

    form phrase "uop e" match Expr { kind: ExprKind::Unary(uop, e), .. };
    form phrase "e₁ op e₂" match Expr { kind: ExprKind::Binary(op, e1, e2), .. };
    /// `a < b <= c` is the chain of `a, b, c` by `<, <=`.
    form phrase "the chain of ζ* by op*" view match &it.kind {
        ExprKind::Chain(_, links) => Some((it.kind.children(), links.iter().map(|(op, _)| *op).collect())),
        _ => None,
    };

    /// The position after this one.
    primitive count "next(j)" = j + 1;

    rules operators for expression {
        /// `a < b < c` is `a < b and b < c`.
        #[manual("operators/arithmetic#a<b<c")]
        "operator.chain" {
            for each "ζ" { "Γ ⊢ ζ : τ" as operand }
            for each "op at j" {
                "ℓ = next(j)";
                "(ζ*[j] : τ*[j]) op (ζ*[ℓ] : τ*[ℓ]) : _"
                    given (operand_trees[j].clone(), operand_trees[ell].clone()) as test
            }
            ---
            "Γ ⊢ the chain of ζ* by op* : bool" unfolds chained(&test_trees)
        }

        /// The divisor of `/` is not a literal zero.
        #[manual("operators/arithmetic#a/b"; observed)]
        "operator.literal-zero": "Γ ⊢ e₁ / e₂ : _" if r#"e₂ ∈ {0, 0"i", 0 with _ decimals}"#
            rejected at e2.span, "this divides by zero";

        /// A binary operator is chosen by the types of its operands, which are inferred on their own.
        #[manual("operators/arithmetic#a+b")]
        "operator.binary" {
            "Γ ⊢ e₁ : τ₁";
            "Γ ⊢ e₂ : τ₂";
            "(e₁ : τ₁) op (e₂ : τ₂) : τ";
            ---
            "Γ ⊢ e₁ op e₂ : τ" builds e1_tree
        }

        /// A unary operator is chosen by the type of its operand, which is inferred on its own.
        #[manual("operators/arithmetic#-a")]
        "operator.unary" {
            "Γ ⊢ e : τ₀";
            "uop (e : τ₀) : τ";
            ---
            "Γ ⊢ uop e : τ" builds e_tree
        }
    }

    /// A chain holds if each of its comparisons does. An operand that two of them share is evaluated for each.
    #[context]
    function term "chain(t*)" as chained {
        "chain(t) ≜ t";
        "chain(t, u*) ≜ t and chain(u*)";
    }

    /// The operator applies to an operand of the first type, and gives the second.
    judgement unary "uop (e : τ₀) : τ", gives "τ", takes e: Term, yields e: Term;

    rules unary_operators for unary {
        /// The opposite of a natural is an integer. Other numbers, durations and BLS values keep their type.
        #[manual("operators/arithmetic#-a")]
        "operator.negate": "-(e : nat) : int" unfolds opposite(&e_tree)
            or "-(e : τ) : τ" if "τ ∈ {int, rational, duration, bls12_381_fr, bls12_381_g1, bls12_381_g2}"
            unfolds opposite(&e_tree);

        /// `not` takes a boolean and gives one, or takes a natural or an integer and gives an integer.
        #[manual("operators/arithmetic#not-a")]
        "operator.not": "not (e : bool) : bool" builds cx.term(Arithmetic::Not, [e_tree])
            or "not (e : τ) : int" if "τ ∈ {nat, int}" builds cx.term(Arithmetic::Not, [e_tree]);

        /// `not` takes bytes and gives bytes.
        #[manual("operators/arithmetic#not-a"; observed)]
        "operator.not.bytes": "not (e : bytes) : bytes" builds cx.term(Arithmetic::Not, [e_tree]);

        /// `-` and `not` apply only to the types that they have an overload for.
        #[manual("operators/arithmetic#-a", "operators/arithmetic#not-a")]
        #[otherwise]
        "operator.unary.none": "uop (e : τ) : _"
            rejected "`{}` does not apply to `{tau}`", if uop == UnaryOperator::Not { "not" } else { "-" };
    }

    /// The operator applies to operands of these types, and gives that one.
    judgement binary "(e₁ : τ₁) op (e₂ : τ₂) : τ", gives "τ", takes e1: Term, takes e2: Term, yields e1: Term;

    /// The type at which two values are compared, if they can be.
    function type "common(τ₁, τ₂)" {
        "common(τ₁, τ₂) = τ" if "τ = τ₁ ⊔ τ₂", "τ = τ₂ ⊔ τ₁", "τ is comparable";
    }

    /// For their order, though not for their equality, a duration and an integer are compared too.
    function type "common(τ₁, τ₂) for op" {
        "common(duration, τ) for op = int" if "τ ∈ {nat, int}", "op ∉ {=, <>}";
        "common(τ, duration) for op = int" if "τ ∈ {nat, int}", "op ∉ {=, <>}";
        "common(τ₁, τ₂) for _ = common(τ₁, τ₂)";
    }

    /// `<=>` gives an integer, and the other comparisons a boolean.
    function type "the result of op" {
        "the result of <=> = int";
        "the result of op = bool" if "op ∈ {=, <>, <, <=, >, >=}";
    }

    rules binary_operators for binary {
        /// `/` on numbers, or `+`, `-` or `*` with a rational, gives a rational: in lowest terms if it is all literals.
        #[manual("operators/arithmetic#a/b", "operators/arithmetic#a+b")]
        "operator.rationals" {
            if "τ₁ ∈ {nat, int, rational} ∧ τ₂ ∈ {nat, int, rational}";
            if "op ∈ {/} ∨ (op ∈ {+, -, *} ∧ τ₁ ⊔ τ₂ = rational)";
            "e₁ : τ₁ converts to rational";
            "e₂ : τ₂ converts to rational";
            ---
            "(e₁ : τ₁) op (e₂ : τ₂) : rational" unfolds on_rationals(&e1_tree, op, &e2_tree)
        }

        /// The ratio of two durations or of two amounts is a rational.
        #[manual("operators/arithmetic#a/b")]
        "operator.ratio": "(e₁ : τ) / (e₂ : τ) : rational" if "τ ∈ {duration, tez}"
            unfolds ratio(&e1_tree, &e2_tree, tau);

        /// In a sum or a difference with an integer, a scalar counts as an integer.
        #[manual("operators/arithmetic#a+b")]
        "operator.scalar.as-integer" {
            if "op ∈ {+, -}";
            if "(τ₁ = bls12_381_fr ∧ τ₂ ∈ {nat, int}) ∨ (τ₁ ∈ {nat, int} ∧ τ₂ = bls12_381_fr)";
            "e₁ : τ₁ converts to int";
            "e₂ : τ₂ converts to int";
            ---
            "(e₁ : τ₁) op (e₂ : τ₂) : int" builds cx.term(Arithmetic::Binary(op), [e1_tree, e2_tree])
        }

        /// On booleans, `and` and `or` look at their second operand only if they must.
        #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b")]
        "operator.shortcut": "(e₁ : bool) and (e₂ : bool) : bool" builds cx.term(Flow::And(e2_tree), [e1_tree])
            or "(e₁ : bool) or (e₂ : bool) : bool" builds cx.term(Flow::Or(e2_tree), [e1_tree]);

        /// Two values of one comparable type, or two numbers, are compared. `<=>` gives an integer.
        #[manual("operators/arithmetic#a=b", "operators/arithmetic#a<b", "basics/types#properties/comparable")]
        "operator.comparison" {
            if "τ = the result of op";
            if "τ′ = common(τ₁, τ₂) for op";
            "e₁ : τ₁ converts to τ′";
            "e₂ : τ₂ converts to τ′";
            ---
            "(e₁ : τ₁) op (e₂ : τ₂) : τ" builds cx.term(Arithmetic::Binary(op), [e1_tree, e2_tree])
        }

        /// Any other use of an operator takes its operands as they are, and needs an overload for their types.
        #[manual("operators/arithmetic#a+b")]
        "operator.overloaded" {
            "τ₁ op τ₂ : τ";
            ---
            "(e₁ : τ₁) op (e₂ : τ₂) : τ" builds cx.term(Arithmetic::Binary(op), [e1_tree, e2_tree])
        }
    }

    /// The operator has an overload from these two types to that one.
    #[auxiliary]
    judgement overload "τ₁ op τ₂ : τ", gives "τ";

    rules overloads for overload {
        /// The sum, the product and the quotient of naturals are natural.
        #[manual("operators/arithmetic#a+b", "operators/arithmetic#a*b", "operators/arithmetic#a-div-b")]
        "operator.naturals": "nat op nat : nat" if "op ∈ {+, *, div}";

        /// `+`, `-`, `*` and `div` give an integer if an operand is one, and `-` does so for two naturals too.
        #[manual("operators/arithmetic#a-b")]
        "operator.integers": "τ₁ op τ₂ : int" if "op ∈ {+, -, *, div}", "τ₁ ∈ {nat, int}", "τ₂ ∈ {nat, int}";

        /// `%` on naturals, integers or durations gives a natural.
        #[manual("operators/arithmetic#a%b")]
        "operator.remainder": "τ₁ % τ₂ : nat" if "τ₁ ∈ {nat, int, duration}", "τ₂ ∈ {nat, int, duration}";

        /// `/%` gives an option of the quotient and the remainder.
        #[manual("operators/arithmetic#a/%b")]
        "operator.divmod": "nat /% nat : option<nat * nat>"
            or "τ₁ /% τ₂ : option<int * nat>" if "τ₁ ∈ {nat, int, duration}", "τ₂ ∈ {nat, int, duration}"
            or "tez /% nat : option<tez * tez>"
            or "tez /% tez : option<nat * tez>";

        /// Amounts are added, subtracted, scaled, divided by a natural, and have a remainder.
        #[manual("operators/arithmetic#a*b", "operators/arithmetic#a-div-b", "types#tez")]
        "operator.tez": "tez op tez : tez" if "op ∈ {+, -, %}"
            or "τ * tez : tez" if "τ ∈ {nat, int, rational}"
            or "tez div nat : tez";

        /// A natural that scales an amount may also stand on the right of `*`.
        #[manual("operators/arithmetic#a*b"; observed)]
        "operator.tez.scaled-right": "tez * nat : tez";

        /// One amount goes into another a natural number of times.
        #[manual("operators/arithmetic#a-div-b"; observed)]
        "operator.tez.quotient": "tez div tez : nat";

        /// Durations are added, subtracted, scaled and divided by an integer, and the difference of two dates is one.
        #[manual("operators/arithmetic#a-b", "operators/arithmetic#a*b", "operators/arithmetic#a-div-b")]
        "operator.duration": "duration op duration : duration" if "op ∈ {+, -}"
            or "τ * duration : duration" if "τ ∈ {nat, int}"
            or "duration div τ : duration" if "τ ∈ {nat, int}"
            or "date - date : duration";

        /// A number of seconds is added to or taken from a duration, which is also scaled by a rational or a duration.
        #[manual("operators/arithmetic#a+b", "operators/arithmetic#a*b"; observed)]
        "operator.duration.mixed": "duration op τ : duration" if "op ∈ {+, -}", "τ ∈ {nat, int}"
            or "τ op duration : duration" if "op ∈ {+, -}", "τ ∈ {nat, int}"
            or "τ * duration : duration" if "τ ∈ {rational, duration}"
            or "duration * rational : duration";

        /// A duration goes into another, or into a number of seconds, an integer number of times.
        #[manual("operators/arithmetic#a-div-b")]
        "operator.duration.quotient": "τ div duration : int" if "τ ∈ {nat, int, duration}";

        /// A duration moves a date.
        #[manual("operators/arithmetic#a+b")]
        "operator.date": "date op duration : date" if "op ∈ {+, -}" or "duration + date : date";

        /// `+` concatenates strings.
        #[manual("operators/arithmetic#a+b")]
        "operator.strings": "string + string : string";

        /// BLS values of one kind are added and subtracted, and each is multiplied by a scalar.
        #[manual("operators/arithmetic#a+b", "operators/arithmetic#a-b", "operators/arithmetic#a*b")]
        "operator.curve": "τ op τ : τ" if "op ∈ {+, -}", "τ ∈ {bls12_381_fr, bls12_381_g1, bls12_381_g2}"
            or "τ * bls12_381_fr : τ" if "τ ∈ {bls12_381_fr, bls12_381_g1, bls12_381_g2}";

        /// The product of a scalar and an integer is a scalar.
        #[manual("operators/arithmetic#a*b")]
        "operator.scalar": "bls12_381_fr * τ : bls12_381_fr" if "τ ∈ {nat, int}"
            or "τ * bls12_381_fr : bls12_381_fr" if "τ ∈ {nat, int}";

        /// `xor` takes two booleans. `and`, `or` and `xor` take two naturals, and `and` an integer and a natural.
        #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a-or-b", "operators/arithmetic#a-xor-b")]
        "operator.bitwise": "bool xor bool : bool"
            or "nat op nat : nat" if "op ∈ {and, or, xor}"
            or "int and nat : nat";

        /// `<<|` and `|>>` take two naturals and give one.
        #[manual("operators/arithmetic#a<<|b", "operators/arithmetic#a|>>b")]
        "operator.shift": "nat op nat : nat" if "op ∈ {<<|, |>>}";

        /// `and`, `or` and `xor` take two bytes, and the shifts take bytes and a natural. All give bytes.
        #[manual("operators/arithmetic#a-and-b", "operators/arithmetic#a<<|b"; observed)]
        "operator.bytes": "bytes op bytes : bytes" if "op ∈ {and, or, xor}"
            or "bytes op nat : bytes" if "op ∈ {<<|, |>>}";

        /// A binary operator applies only to the pairs of types that it has an overload for.
        #[manual("operators/arithmetic#a+b")]
        #[otherwise]
        "operator.binary.none": "τ₁ op τ₂ : _" rejected "`{}` does not apply to `{tau1}` and `{tau2}`", op.symbol();
    }
}
