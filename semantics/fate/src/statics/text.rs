//! Strings, texts and their effects.

use super::typed::Term;
use super::{Checker, extent};
use crate::syntax::{Form, Node, Shape};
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
        "text.string": "Γ ⊢ (string e*) : string" if "e* are all words" builds cx.sentence(e_seq);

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
            if "e* ≠ ε";
            "Γ ⊢ e is a (_ τ)";
            "τ <: text" else at e_tree.span, "expected a collection of texts, found {}", e_tree.ty();
            "Γ ⊢ e* make a text" as between;
            ---
            "Γ ⊢ (join_text e e*) : text" builds cx.call(Form::Join, [e_tree, between_tree])
        }

        /// An effect is declared before it is used, and is given an argument for each of its parameters.
        #[manual("computations-text#add-text-effect", "text_effects#text-effects")]
        "text.effect.type" {
            if "applied(d) = w e₁*";
            "Γ(effect w) = (lambda _ (τ*))" else at d.span, "no text effect `{w}` is declared before this point";
            "Γ ⊢ e₁* are arguments for τ*" given (d.span);
            "Γ ⊢ e* make a text" as text;
            ---
            "Γ ⊢ (text_effect d e*) : text" builds cx.call(Form::Effect, e1_trees.into_iter().chain([text_tree]))
        }

        /// `string` takes only words, and `newline` nothing. `join_text` takes a collection and a text. `text_effect`
        /// starts with the name of an effect, alone or in a list with its arguments.
        #[manual("computations-text#text")]
        "text.malformed": "Γ ⊢ (string d*) : _" if "for some d: d ≠ w" rejected "{}", cx.usage(span)
            or "Γ ⊢ (newline d*) : _" if "d* ≠ ε" rejected "{}", cx.usage(span)
            or "Γ ⊢ (join_text d*) : _" if "|d*| < 2" rejected "{}", cx.usage(span)
            or "Γ ⊢ (text_effect d*) : _" if "¬(d* = d e* ∧ applied(d) = w e₁*)" rejected "{}", cx.usage(span);
    }

    /// The name of an effect, and then its arguments. With none, the parentheses may be left out.
    #[inline]
    function node* "applied(d)" {
        "applied((d*)) = d*";
        "applied(x) = x";
    }

    /// Words and computations side by side are one text.
    #[auxiliary]
    judgement paragraph "Γ ⊢ e* make a text", yields e_seq: Term, at extent(e_seq, cx.derivation.here());

    /// A separator stands before the node.
    primitive condition "e is spaced" = e.spaced;

    /// The text has a space before the node at this position.
    #[inline]
    function condition "e* has a space at j" {
        "e* has a space at j ⇔ e₂ is spaced ∧ e₁ ≠ (newline _*) ∧ e₂ ≠ (newline _*)" if "e₁ = e*[j − 1]", "e₂ = e*[j]";
    }

    /// The nodes with a space before those at these positions, and with each stretch of words and spaces as one word.
    primitive node* "e* with spaces at j*" = with_spaces(e_seq, j_seq);

    rules paragraphs for paragraph {
        /// Words and computations side by side are a text. Separators become one space, or none beside a `(newline)`.
        #[manual("types#texts-and-strings", "notations#notations")]
        "text.paragraph.type" {
            "j* = ⟨j for each e at j if e* has a space at j⟩";
            "d* = e* with spaces at j*";
            for each "d" { "Γ ⊢ d stands in a text" }
            ---
            "Γ ⊢ e* make a text" builds cx.call(Form::Text, d_trees)
        }
    }

    /// A word or a computation is a piece of a text.
    #[auxiliary]
    judgement piece "Γ ⊢ e stands in a text", yields e: Term, at e.span;

    rules pieces for piece {
        /// In a text a word stands for itself, even a number or the name of a variable. A list is a computation.
        #[manual("types#texts-and-strings", "notations#notations")]
        "text.piece": "Γ ⊢ w stands in a text" builds cx.string(w)
        or {
            "Γ ⊢ e : _ reading strings";
            ---
            "Γ ⊢ e stands in a text" builds e_tree
        }
    }

    /// A value that may be written as several words and computations has this type.
    #[auxiliary]
    judgement phrase "Γ ⊢ e* together : τ reading β?", gives "τ", yields e_seq: Term,
        at extent(e_seq, cx.derivation.here()), noted tree.record_type(tau);

    rules phrases for phrase {
        /// As the value of `set!` or of an arm, one node is a computation. Several are a string if all are words, and
        /// otherwise a text.
        #[manual("instructions#set-value", "types#texts-and-strings"; observed)]
        "text.phrase" {
            "Γ ⊢ e : τ reading β?";
            ---
            "Γ ⊢ e together : τ reading β?" builds e_tree
        } or "Γ ⊢ e* together : string reading _?" if "e* are all words" builds cx.sentence(e_seq)
        or {
            "Γ ⊢ e* make a text" as text;
            ---
            "Γ ⊢ e* together : text reading _?" builds text_tree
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
