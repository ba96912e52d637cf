//! Spells any text in ASCII that `pdflatex` takes, with only the Computer Modern and AMS fonts.

use std::collections::HashMap;
use std::sync::LazyLock;

/// Each word is a character, then its spelling in mathematics.
const MATHEMATICS: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa λ\lambda μ\mu µ\mu
    ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
    ΑA ΒB Γ\Gamma Δ\Delta ΕE ΖZ ΗH Θ\Theta ΙI ΚK Λ\Lambda ΜM ΝN Ξ\Xi ΟO Π\Pi ΡP Σ\Sigma ΤT Υ\Upsilon Φ\Phi ΧX Ψ\Psi Ω\Omega
    ℓ\ell ℵ\aleph ℘\wp ℏ\hbar ∂\partial ∇\nabla ∞\infty 𝔹\mathbb{B} ℂ\mathbb{C} ℕ\mathbb{N} ℙ\mathbb{P} ℚ\mathbb{Q}
    ℝ\mathbb{R} ℤ\mathbb{Z} 𝔽\mathbb{F} 𝔾\mathbb{G} 𝒫\mathcal{P} ℰ\mathcal{E} ℱ\mathcal{F} ℒ\mathcal{L} ℳ\mathcal{M} ℛ\mathcal{R}
    ⊢\vdash ⊣\dashv ⊨\vDash ⊩\Vdash ⊬\nvdash ⊭\nvDash ⊤\top ⊥\bot ¬\neg ∧\wedge ∨\vee ⊻\veebar ⊼\barwedge ∀\forall ∃\exists
    ∄\nexists ∴\therefore ∵\because ⋀\bigwedge ⋁\bigvee
    ∈\in ∉\notin ∋\ni ∌\not\ni ∅\emptyset ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊄\not\subset ⊈\nsubseteq ⊉\nsupseteq
    ⊊\subsetneq ∪\cup ∩\cap ⊎\uplus ∖\setminus ⋃\bigcup ⋂\bigcap ⊔\sqcup ⊓\sqcap ⨆\bigsqcup ⊏\sqsubset ⊐\sqsupset
    ⊑\sqsubseteq ⊒\sqsupseteq ⋢\not\sqsubseteq ∁\complement
    ≠\neq ≤\leq ≥\geq ⩽\leqslant ⩾\geqslant ≮\nless ≯\ngtr ≰\nleq ≱\ngeq ≪\ll ≫\gg ≺\prec ≻\succ ≼\preccurlyeq ≽\succcurlyeq
    ⪯\preceq ⪰\succeq ≲\lesssim ≳\gtrsim ≶\lessgtr ≷\gtrless ⋚\lesseqgtr ⋖\lessdot ⋗\gtrdot ≡\equiv ≢\not\equiv ≈\approx
    ≉\not\approx ∼\sim ≁\nsim ≃\simeq ≄\not\simeq ≅\cong ≍\asymp ≐\doteq ≜\triangleq ≝\stackrel{\mathrm{def}}{=}
    ≟\stackrel{?}{=} ≔:= ⩴::= ∷:: ∝\propto ∣\mid ∤\nmid ∥\parallel ‖\| ⋈\bowtie
    −- ±\pm ∓\mp ×\times ÷\div ∕/ ⁄/ ·\cdot ⋅\cdot ∗\ast ⋆\star ★\bigstar ∘\circ ◦\circ •\bullet ∙\bullet √\surd ∏\prod
    ∐\coprod ∑\sum ∫\int ⊕\oplus ⊖\ominus ⊗\otimes ⊘\oslash ⊙\odot ⊚\circledcirc ⊛\circledast ⊝\circleddash ⊞\boxplus
    ⊟\boxminus ⊠\boxtimes ⊡\boxdot ⨁\bigoplus ⨂\bigotimes ∔\dotplus ∸\dot{-} ⧺+\!\!+ ⋉\ltimes ⋊\rtimes ≀\wr
    →\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ↕\updownarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow
    ⇑\Uparrow ⇓\Downarrow ⟶\longrightarrow ⟵\longleftarrow ⟷\longleftrightarrow ⟹\Longrightarrow ⟸\Longleftarrow
    ⟺\Longleftrightarrow ↦\mapsto ⟼\longmapsto ↪\hookrightarrow ↩\hookleftarrow ⇝\rightsquigarrow ↝\rightsquigarrow
    ⤳\rightsquigarrow ⟿\rightsquigarrow ↠\twoheadrightarrow ↣\rightarrowtail ⇀\rightharpoonup ↼\leftharpoonup ↾\upharpoonright
    ⇉\rightrightarrows ⇄\rightleftarrows ⇢\dashrightarrow ↛\nrightarrow ⇏\nRightarrow ↗\nearrow ↘\searrow ↙\swarrow ↖\nwarrow
    ↺\circlearrowleft ↻\circlearrowright ⊸\multimap ↵\hookleftarrow ⏎\hookleftarrow
    ⟨\langle ⟩\rangle 〈\langle 〉\rangle ⟪\langle\!\langle ⟫\rangle\!\rangle ⟦[\![ ⟧]\!] ⦃\{\!| ⦄|\!\} ⦇(\!| ⦈|\!) ⌊\lfloor
    ⌋\rfloor ⌈\lceil ⌉\rceil ⌜\ulcorner ⌝\urcorner ⌞\llcorner ⌟\lrcorner «\ll »\gg ‹\langle ›\rangle
    □\square ◻\square ■\blacksquare ∎\blacksquare ◇\Diamond ⋄\diamond ◊\lozenge ◆\blacklozenge ○\bigcirc ●\bullet △\triangle
    ▽\triangledown ▷\triangleright ◁\triangleleft ▹\triangleright ◃\triangleleft ⊳\rhd ⊲\lhd ⊵\unrhd ⊴\unlhd
    ▶\blacktriangleright ▸\blacktriangleright ◀\blacktriangleleft ◂\blacktriangleleft ✓\checkmark ✗\times ♯\sharp ♭\flat
    ♮\natural †\dagger ‡\ddagger §\mathsection ¶\mathparagraph …\ldots ⋯\cdots ⋮\vdots ─- │| °{}^\circ ␣\sqcup
    ′{}' ″{}'' ‴{}^{\prime\prime\prime} ⁰{}^0 ¹{}^1 ²{}^2 ³{}^3 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8 ⁹{}^9 ⁺{}^+ ⁻{}^- ⁼{}^= ⁽{}^( ⁾{}^) ⁱ{}^i ʲ{}^j ᵏ{}^k
    ᵐ{}^m ⁿ{}^n ᵉ{}^e ˣ{}^x ᵀ{}^T ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 ₊{}_+ ₋{}_- ₌{}_= ₍{}_( ₎{}_) ₐ{}_a
    ₑ{}_e ₕ{}_h ᵢ{}_i ⱼ{}_j ₖ{}_k ₗ{}_l ₘ{}_m ₙ{}_n ₒ{}_o ₚ{}_p ᵣ{}_r ₛ{}_s ₜ{}_t ᵤ{}_u ᵥ{}_v ₓ{}_x ½\frac12 ¼\frac14 ¾\frac34
    £\mathsterling ¥\yen
";

/// Likewise, in roman text.
const TEXT: &str = r#"
    “`` ”'' ‘` ’' –-- —--- ‑- ¡!` ¿?` ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O å\aa Å\AA á\'a à\`a â\^a ä\"a ã\~a ç\c{c} Ç\c{C} é\'e
    è\`e ê\^e ë\"e É\'E È\`E í\'\i ì\`\i î\^\i ï\"\i ñ\~n ó\'o ò\`o ô\^o ö\"o õ\~o ú\'u ù\`u û\^u ü\"u ÿ\"y Ä\"A Ö\"O Ü\"U
    €EUR ꜩtz
"#;

fn table(words: &'static str) -> HashMap<char, &'static str> {
    let entry = |word: &'static str| word.chars().next().map(|c| (c, &word[c.len_utf8()..]));
    words.split_whitespace().filter_map(entry).collect()
}

static SIGNS: LazyLock<HashMap<char, &str>> = LazyLock::new(|| table(MATHEMATICS));
static LETTERS: LazyLock<HashMap<char, &str>> = LazyLock::new(|| table(TEXT));

/// Starts what stands for a character that has no spelling.
pub(super) const UNKNOWN: &str = r"\fbox{U+";

/// The longest run of characters in which a line cannot be broken.
const LONGEST_WORD: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Face {
    Sentence,
    /// The words and signs of the notation.
    Formula,
    Monospace,
}

pub(super) fn spell(text: &str, face: Face) -> String {
    let (mut spelt, mut run) = (String::new(), 0);
    for (at, c) in text.char_indices() {
        run = if c.is_whitespace() { 0 } else { run + 1 };
        if run > LONGEST_WORD {
            spelt += r"\lastresort{}";
        }
        let is_hyphen = face == Face::Sentence || text[..at].ends_with(char::is_alphabetic);
        spelt += &match (c, face) {
            _ if c.is_whitespace() => " ".to_owned(),
            _ if !c.is_ascii_graphic() => foreign(c),
            ('#' | '%' | '&', _) => format!(r"\{c}"),
            ('\'', Face::Monospace) => r"{\char13}".to_owned(),
            ('`', Face::Monospace) => r"{\char18}".to_owned(),
            ('$', _) | ('\\' | '{' | '}' | '_' | '^' | '~', Face::Monospace) => format!(r"{{\char{}}}", c as u32),
            (_, Face::Monospace) => c.to_string(),
            ('"' | '`' | '^' | '~' | '\\', _) => format!(r"\code{{{}}}", spell(&c.to_string(), Face::Monospace)),
            ('{' | '}', _) => format!(r"$\{c}$"),
            ('_', _) => r"\_".to_owned(),
            ('-', _) if is_hyphen => "-{}".to_owned(),
            ('<' | '>' | '|' | '-', _) | ('*', Face::Formula) => format!("${{{c}}}$"),
            _ => c.to_string(),
        };
    }
    spelt
}

/// A metavariable's letters, for use in mathematics.
pub(super) fn letters(text: &str) -> String {
    let letter = |c: char| match SIGNS.get(&c) {
        Some(sign) => format!("{{{sign}}}"),
        None if c.is_ascii_alphanumeric() => c.to_string(),
        None => format!(r"\mbox{{{}}}", spell(&c.to_string(), Face::Formula)),
    };
    let spelt: String = text.chars().map(letter).collect();
    if text.chars().count() > 1 { format!(r"\mathit{{{spelt}}}") } else { spelt }
}

fn foreign(c: char) -> String {
    match (SIGNS.get(&c), LETTERS.get(&c)) {
        (Some(sign), _) => format!("${{{sign}}}$"),
        (_, Some(letter)) => format!(r"\textrm{{{letter}}}"),
        _ => format!("{UNKNOWN}{:04X}}}", c as u32),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_means_something_to_tex_is_escaped_and_what_it_lacks_is_named() {
        assert_eq!(spell(r"\a{%}_$", Face::Monospace), r"{\char92}a{\char123}\%{\char125}{\char95}{\char36}");
        assert_eq!(spell("a<b ≤ é", Face::Formula), r"a${<}$b ${\leq}$ \textrm{\'e}");
        assert_eq!(spell("猫\u{1}", Face::Sentence), r"\fbox{U+732B}\fbox{U+0001}");
    }

    #[test]
    fn the_tables_spell_each_character_once_and_in_ascii() {
        let words = Vec::from_iter(MATHEMATICS.split_whitespace().chain(TEXT.split_whitespace()));
        assert_eq!(words.len(), SIGNS.keys().chain(LETTERS.keys()).collect::<std::collections::HashSet<_>>().len());
        assert!(SIGNS.iter().chain(&*LETTERS).all(|(c, it)| !c.is_ascii() && it.is_ascii() && !it.is_empty()));
    }
}
