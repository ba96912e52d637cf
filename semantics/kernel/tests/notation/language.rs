//! A small language, stated in the notation.

use stepwright_kernel::notation::{Scoped, semantics};
use stepwright_kernel::{Derivation, Scopes};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Nat,
    Tuple(Vec<Type>),
}

pub enum Term {
    Number(usize),
    Name(&'static str),
    Tuple(Vec<Term>),
    Sum(Box<Term>, Box<Term>),
    /// `let x* = e* in e`, where each value sees the names before it.
    Let(Vec<&'static str>, Vec<Term>, Box<Term>),
}

#[derive(Default)]
pub struct Checker {
    pub derivation: Derivation,
    pub names: Scopes<Type>,
}

impl Scoped for Checker {
    type Saved = Scopes<Type>;

    fn save(&self) -> Scopes<Type> {
        self.names.clone()
    }

    fn restore(&mut self, saved: &Scopes<Type>) {
        self.names = saved.clone();
    }
}

#[derive(Default)]
pub struct Machine<'p> {
    pub frames: Vec<Frame<'p>>,
}

#[derive(Clone, Copy)]
pub enum Frame<'p> {
    Left(&'p Term),
    Right(usize),
}

#[derive(Clone, Copy)]
pub enum Control<'p> {
    Eval(&'p Term),
    Value(usize),
}

semantics! {
    in common;

    /// A number.
    sort count "n": copy usize, shown it;
    form count "#number" match n if n == number as usize, make number as usize;

    /// The sum.
    primitive count "n₁ ⊕ n₂" = n1 + n2;

    /// A name.
    sort name "x": copy &'static str, shown it;

    /// A term.
    sort term "e": &'p Term;
    form term "n" match Term::Number(n);
    form term "x" match Term::Name(x);
    form term "[e*]" match Term::Tuple(e_seq);
    #[operator]
    form term "e₁ + e₂" match Term::Sum(e1, e2);
    form term "let x* = e* in e" match Term::Let(x_seq, e_seq, e);

    /// A type.
    sort type "τ": Type;
    form type "nat" = Type::Nat;
    form type "[τ*]" = Type::Tuple(tau_seq);

    /// The numbers in a value of this type.
    function count "size(τ)" as size {
        "size(nat) = 1";
        "size([]) = 0";
        "size([τ, τ*]) = size(τ) ⊕ size([τ*])";
    }

    /// The positions of the numbers among the parts of a tuple.
    function count* "numbers(τ)" as numbers { "numbers([τ*]) = ⟨n for each τ at n if τ = nat⟩" }
}

semantics! {
    in statics;

    /// The type of each name.
    context "Γ": Checker;

    /// The type of a name.
    partial vocabulary type "Γ(x)" = cx.names.get(x).cloned();

    /// With one more name.
    vocabulary context "Γ, x : τ" = cx.names.declare(x, tau.clone());

    /// The term has the type.
    judgement infer "Γ ⊢ e : τ", gives "τ";

    /// The term has a type that is known.
    judgement check "Γ ⊢ e : τ";

    rules inference for infer {
        /// A number is a `nat`.
        #[manual("toy#numbers")]
        "toy.number": "Γ ⊢ n : nat";

        /// A name has its type.
        #[manual("toy#names")]
        #[formerly("toy.variable")]
        "toy.name" { "τ = Γ(x)" else code "7", "`{x}` is unknown"; --- "Γ ⊢ x : τ" }

        /// A tuple has the types of its parts.
        #[manual("toy#tuples"; observed)]
        "toy.tuple" { for each "e" { "Γ ⊢ e : τ" } --- "Γ ⊢ [e*] : [τ*]" }

        /// Only numbers are added.
        #[manual("toy#numbers")]
        "toy.sum" { "Γ ⊢ e₁ : nat"; "Γ ⊢ e₂ : nat"; --- "Γ ⊢ e₁ + e₂ : nat" }

        /// Each name is in scope after its value, to the end of the `let`.
        #[manual("toy#names")]
        "toy.let" {
            "|x*| = |e*|" else "each name has one value";
            for each "x, e" in turn { "Γ ⊢ e : τ"; "Γ′ = Γ, x : τ" }
            "Γ′ ⊢ e′ : τ′";
            ---
            "Γ ⊢ let x* = e* in e′ : τ′"
        }
    }

    rules checking for check {
        /// The type that is found is the one that is expected.
        #[manual("toy#numbers")]
        "toy.expected" { "Γ ⊢ e : τ′"; "τ′ is τ"; --- "Γ ⊢ e : τ" }
    }

    /// The types are one.
    #[auxiliary]
    judgement same "τ₁ is τ₂";

    rules sameness for same {
        /// A type is itself.
        #[manual("toy#numbers")]
        "toy.same": "τ is τ";

        /// It is no other.
        #[manual("toy#numbers")]
        #[otherwise]
        "toy.differ": "τ₁ is τ₂" rejected "the types differ";
    }
}

semantics! {
    in dynamics;

    /// The frames.
    context "F*": Machine<'p>;

    /// What waits for a number.
    sort frame "F": copy Frame<'p>;
    form frame "□ + e" = Frame::Left(e);
    form frame "n + □" = Frame::Right(n);

    /// What the machine is at.
    sort control "C": copy Control<'p>;
    form control "⟦e⟧" = Control::Eval(e);
    form control "n" = Control::Value(n);

    /// A number in its frame.
    sort resumption "R": copy (Frame<'p>, usize), shown it.1;
    #[plug]
    form resumption "F[n]" match (F, n);

    /// Goes on inside one more frame.
    #[plug]
    vocabulary control "F[C]" = cx.frames.push(F);

    /// A step on a term.
    relation eval "⟦e⟧ ⟶ C", gives "C";

    /// A step of a frame.
    relation resume "R ⟶ C", gives "C";

    rules evaluation for eval {
        /// A number is its value.
        #[manual("toy#numbers")]
        "toy.value": "⟦n⟧ ⟶ n";

        /// A sum starts on the left.
        #[manual("toy#numbers")]
        "toy.left": "⟦e₁ + e₂⟧ ⟶ ⟦e₁⟧ + e₂";
    }

    rules resumptions for resume {
        /// It goes on to the right.
        #[manual("toy#numbers")]
        "toy.right": "n + e ⟶ n + ⟦e⟧";

        /// Then it adds, up to 99.
        #[manual("toy#numbers")]
        "toy.add": "n₁ + n₂ ⟶ n" if "n = n₁ ⊕ n₂", "n < 100";
    }
}
