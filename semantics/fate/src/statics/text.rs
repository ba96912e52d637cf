//! Strings, texts and their effects.

use super::typed::Term;
use super::{Checker, extent};
use crate::syntax::{Form, Node, Number, Shape, number};
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// One word that has these with a space between each two, if all are words.
    partial primitive node "sentence(e*)" =
        sentence(e_seq).map(|words| word(&words, extent(e_seq, Span::default())));

    /// None of the nodes is a list.
    #[inline]
    function condition "e* are all words" { "e* are all words ⇔ for each e: e = w" }

    rules texts for computation {
        /// `string` makes one string of its words, even if they are numbers or the names of variables.
        #[manual("computations-basics#string", "notations#value")]
        "text.string": "Γ ⊢ (string e*) : string" if "e* ≠ ε", "e* are all words" builds cx.sentence(e_seq);

        /// `text` makes one text of its words and computations.
        #[manual("computations#text", "computations-basics#text", "computations-text#text")]
        "text.text" {
            "Γ ⊢ e* make a text" as text;
            ---
            "Γ ⊢ (text e*) : text" builds text_tree
        }

        /// `(newline)` is the text of a line break.
        #[manual("computations-text#new-line")]
        "text.newline": "Γ ⊢ (newline) : text" builds cx.string("\n");

        /// `join_text` takes a collection of texts, and the text to put between them.
        #[manual("computations-text#join")]
        "text.join.type" {
            "Γ ⊢ e₁ is a (_ τ)";
            "τ <: text" else at e1.span, "expected a collection of texts, found {}", e1_tree.ty();
            "Γ ⊢ e₂ : text";
            ---
            "Γ ⊢ (join_text e₁ e₂) : text" builds cx.call(Form::Join, [e1_tree, e2_tree])
        }

        /// An effect is declared before it is used, and is given an argument for each of its parameters.
        #[manual("computations-text#add-text-effect", "text_effects#text-effects")]
        "text.effect.type" {
            if "applied(ω, d) = w e₁*";
            "Γ(effect w) = (lambda _ (τ*))" else at d.span, "no text effect `{w}` is declared before this point";
            "Γ ⊢ e₁* are arguments for τ*" given (d.span);
            "Γ ⊢ e* make a text" as text;
            ---
            "Γ ⊢ (ω d e*) : text" builds cx.call(Form::Effect, e1_trees.into_iter().chain([text_tree]))
        }

        /// `string` takes one word or more, and nothing else.
        #[manual("computations-basics#string")]
        #[formerly("text.malformed")]
        "text.string.only_words": "Γ ⊢ (string d*) : _" if "d* = ε ∨ for some d: d ≠ w" rejected "{}", cx.usage(span);

        /// `newline` takes no operand, and `join_text` two.
        #[manual("computations-text#new-line", "computations-text#join")]
        #[formerly("text.malformed")]
        "text.operand_count": "Γ ⊢ (newline d d*) : _" rejected "{}", cx.usage(span)
            or "Γ ⊢ (join_text d*) : _" if "|d*| ≠ 2" rejected "{}", cx.usage(span);

        /// A text effect starts with its name.
        #[manual("computations-text#add-text-effect")]
        #[formerly("text.malformed")]
        "text.effect.needs_name": "Γ ⊢ (ω d*) : _"
            if "ω ∈ {text_effect, add_text_effect}", "¬(d* = d e* ∧ applied(ω, d) = w e₁*)"
            rejected "{}", cx.usage(span);
    }

    /// The name of an effect, and then its arguments. `text_effect` has them in parentheses only if there are any.
    #[inline]
    function node* "applied(ω, d)" {
        "applied(add_text_effect, (d*)) = d*";
        "applied(text_effect, (d*)) = d*" if "|d*| ≥ 2";
        "applied(text_effect, x) = x";
    }

    /// Words and computations side by side are one text.
    #[auxiliary]
    judgement paragraph "Γ ⊢ e* make a text", yields e_seq: Term, at extent(e_seq, cx.derivation.here());

    /// A word that spells an `int` in its shortest spelling, or any other node as it is.
    primitive node "respelt(e)" = match e.word().and_then(number) {
        Some(Number::Int(int)) => Node::new(e.span, e.spaced, Shape::Word(int.to_string().into())),
        _ => e.clone(),
    };

    /// The text has a space before the node at this position.
    #[inline]
    function condition "e* has a space at j" {
        "e* has a space at j ⇔ e₂ is spaced ∧ e₁ ≠ (newline _*) ∧ e₂ ≠ (newline _*)" if "e₁ = e*[j − 1]", "e₂ = e*[j]";
    }

    /// The nodes with a space before those at these positions, and with each stretch of words and spaces as one word.
    primitive node* "e* with spaces at j*" = with_spaces(e_seq, j_seq);

    rules paragraphs for paragraph {
        /// One word or computation, or more side by side, are a text. Separators become one space, or none beside a
        /// `(newline)`. A word that is an `int` stands for its number, so `007` shows as 7.
        #[manual("types#texts-and-strings", "notations#notations", "notations#literals"; observed)]
        "text.paragraph.type" {
            "e* ≠ ε" else "a text is needed here, of one word or computation at least";
            "j* = ⟨j for each e at j if e* has a space at j⟩";
            "d* = ⟨respelt(e) for each e⟩ with spaces at j*";
            for each "d" { "Γ ⊢ d stands in a text" }
            ---
            "Γ ⊢ e* make a text" builds cx.call(Form::Text, d_trees)
        }
    }

    /// A word or a computation is a piece of a text.
    #[auxiliary]
    judgement piece "Γ ⊢ e stands in a text", yields e: Term, at e.span;

    rules pieces for piece {
        /// In a text a word stands for itself, even the name of a variable. A list is a computation of a string, a
        /// text, a number or a Boolean.
        #[manual("types#texts-and-strings", "notations#notations"; observed)]
        #[formerly("text.paragraph.unspellable")]
        "text.piece": "Γ ⊢ w stands in a text" builds cx.string(w)
        or {
            "Γ ⊢ e : τ reading strings";
            "base(τ) ∈ {string, text, int, float, bool}"
                else "a text cannot show {tau}, only strings, numbers and Booleans; does an instruction lack its `!`?";
            ---
            "Γ ⊢ e stands in a text" builds e_tree
        }
    }
}

impl Checker<'_> {
    /// The literal that some words spell.
    pub(super) fn sentence(&self, words: &[Node]) -> Term {
        self.string(&sentence(words).unwrap_or_default())
    }
}

/// The string that some nodes spell, if all are words.
pub(super) fn sentence(nodes: &[Node]) -> Option<String> {
    Some(nodes.iter().map(Node::word).collect::<Option<Vec<_>>>()?.join(" "))
}

fn word(letters: &str, span: Span) -> Node {
    Node::new(span, false, Shape::Word(letters.into()))
}

/// The positions are in ascending order.
fn with_spaces(nodes: &[Node], positions: &[usize]) -> Vec<Node> {
    let (mut pieces, mut positions) = (Vec::new(), positions.iter().peekable());
    let mut stretch: Option<(String, Span)> = None;
    for (index, node) in nodes.iter().enumerate() {
        let gap = positions.next_if_eq(&&index).is_some();
        if gap || node.word().is_some() {
            let (letters, span) = stretch.get_or_insert((String::new(), node.span));
            letters.extend(gap.then_some(" ").into_iter().chain(node.word()));
            *span = if node.word().is_some() { span.to(node.span) } else { *span };
        }
        if node.word().is_none() {
            pieces.extend(stretch.take().map(|(letters, span)| word(&letters, span)));
            pieces.push(node.clone());
        }
    }
    pieces.extend(stretch.map(|(letters, span)| word(&letters, span)));
    pieces
}
