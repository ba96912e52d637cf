//! Files, and the order in which a program is judged: its declarations, then all else.

use super::context::{Content, Mark, Part};
use super::typed::{Op, Term};
use super::{extent, text};
use crate::syntax::{Call, Form, Node, parse};
use stepwright_kernel::Span;
use stepwright_kernel::notation::semantics;

semantics! {
    in statics;

    /// A file of the program.
    sort file "F": copy u32, shown if it == super::MAIN { "the main file" } else { cx.program.file(it).0 };
    form mark "loading F" = Mark::Loading(F);
    /// A file keeps this mark for good, once it has had the mark `loading`.
    form mark "loaded F" = Mark::Loaded(F);

    /// The file at this path beside the one that is being loaded, or else the one with the path as its name.
    partial vocabulary file "file(w)" = cx.program.resolve_import(cx.file(), w);

    /// No file is found at this path.
    #[context]
    #[inline]
    function condition "there is no file(w)" { "there is no file(w) ⇔ ¬(file(w) = _)" }

    /// The words and lists of a file.
    vocabulary node* "contents(F)" = cx.read_file(F)?;

    /// Instructions that are judged once every declaration is known.
    sort part "π": Part, shown cx.program.text(it.span);
    #[placed]
    form part "(instructions s*)" match Part { content: Content::Instructions(s_seq), .. },
        make Part::new(span, Content::Instructions(s_seq));
    /// The first value of a global.
    #[placed]
    form part "(global w e)" match Part { content: Content::Value(w, e), .. },
        make Part::new(span, Content::Value(w.into(), e));
    /// The body of a sequence, or of an instruction that the program defines.
    #[placed]
    form part "(define N w (x* : τ*) s*)" match Part { content: Content::Body(namespace, w, x_seq, tau_seq, s_seq), .. }
        if let N = *namespace, make Part::new(span, Content::Body(N, w.into(), x_seq, tau_seq, s_seq));
    /// With only the globals, types, effects, events and extensions that were declared when the part was postponed.
    form mark "as before π" make Mark::At(pi.declared);

    /// Sets a part aside.
    vocabulary effect "postpone π" = cx.postpone(pi);

    /// The parts that were set aside, in order.
    vocabulary part* "the postponed parts" = std::mem::take(&mut cx.postponed);

    /// The program that starts from this file is well formed.
    #[auxiliary]
    judgement program "Γ ⊢ F is the program", yields F: Term;

    rules programs for program {
        /// The declarations of all files are judged first, so that a sequence can be used before its definition. The
        /// instructions and the bodies of sequences follow, in the order in which they are written.
        #[manual("index#fate-language", "sequences#sequences-and-procedures")]
        "files.program" {
            "Γ, loading F ⊢ contents(F) make a file";
            "π* = the postponed parts";
            for each "π" in turn { "Γ, as before π ⊢ π at last ⊣ Γ′" }
            ---
            "Γ ⊢ F is the program" builds cx.term(Op::Block(pi_trees.into_iter().flatten().collect()))
        }
    }

    /// A part that was postponed is well formed, and the locals that it declares for the top level are in Γ′.
    #[auxiliary]
    judgement postponed "Γ ⊢ π at last ⊣ Γ′", gives "Γ′", yields pi: Vec<Term>, at pi.span;

    rules top_level for postponed {
        /// The instructions at the top level of all files are one level, whatever declarations stand between them.
        #[manual("index#fate-language", "variables#variables")]
        "files.instructions" {
            "Γ ⊢ s* in turn ⊣ Γ′";
            ---
            "Γ ⊢ (instructions s*) at last ⊣ Γ′" builds s_trees
        }
    }

    /// The words and lists are a well formed file.
    #[auxiliary]
    judgement file "Γ ⊢ d* make a file", at extent(&d_seq[..d_seq.len().min(1)], Span::new(cx.file(), 0..0));

    /// What a node at the top level does to a run of instructions.
    function link "link(s)" {
        "link((ignore_error! w s)) = link(s)";
        "link((ω _*)) = ends" if "ω declares";
        "link(_) = starts";
    }

    rules files for file {
        /// A file starts with `(fate_version 1)`.
        #[manual("files#file-management", "index#fate-language")]
        "files.version" {
            "d* = (fate_version e*) s*" else "a file must start with `(fate_version 1)`";
            r#"e* = "1""# else "the only version of Fate is 1";
            "d₁* = s* gathered under instructions by ⟨link(s) for each s⟩";
            for each "d₁" { "Γ ⊢ d₁ at top level" }
            ---
            "Γ ⊢ d* make a file"
        }
    }

    /// The path that `require` or `include` names.
    #[inline]
    function node "path(d)" { "path((ω e*)) = sentence(e*)" if "ω ∈ {require, include}", "e* ≠ ε" }

    rules inclusions for declaration {
        /// Instructions at the top level wait until every declaration is known.
        #[manual("index#fate-language")]
        "files.postpone" {
            "postpone (instructions s*)";
            ---
            "Γ ⊢ (instructions s*) at top level"
        }

        /// `ignore_error!` and `ignore_warning!` change nothing in a declaration.
        #[manual("index#fate-language"; observed)]
        "files.ignore_error" {
            "Γ ⊢ d at top level";
            ---
            "Γ ⊢ (ignore_error! w d) at top level"
        }

        /// A path is one word or more.
        #[manual("files#file-management")]
        #[formerly("files.malformed")]
        "files.needs_path": "Γ ⊢ (ω d*) at top level" if "ω ∈ {require, include}", "d* = ε ∨ for some d: d ≠ w"
            rejected "{}", cx.usage(span);

        /// The file is looked for beside the one that names it, then by the name as written. If it is not found, the
        /// program is rejected.
        #[manual("files#file-management")]
        "files.missing": "Γ ⊢ d at top level" if "w = path(d)", "there is no file(w)"
            rejected "there is no file `{w}`";

        /// A file cannot load itself, even through others.
        #[manual("files#file-management")]
        "files.cycle": "Γ ⊢ d at top level" if "w = path(d)", "F = file(w)", "loading F ∈ Γ"
            rejected "these files load each other: {}", cx.cycle(F);

        /// `require` does nothing if its file is already loaded.
        #[manual("files#file-management")]
        "files.require.again":
            "Γ ⊢ d at top level" if "d = (require _*)", "w = path(d)", "F = file(w)", "loaded F ∈ Γ";

        /// Otherwise it loads the file in its place.
        #[manual("files#file-management")]
        #[otherwise]
        "files.require" {
            if "d = (require _*) ∧ w = path(d) ∧ F = file(w)";
            "Γ, loading F ⊢ contents(F) make a file";
            ---
            "Γ ⊢ d at top level"
        }

        /// `include` loads its file in its place, each time.
        #[manual("files#file-management")]
        "files.include" {
            if "d = (include _*) ∧ w = path(d) ∧ F = file(w)";
            "Γ, loading F ⊢ contents(F) make a file";
            ---
            "Γ ⊢ d at top level"
        }
    }
}

/// The files that a source text loads, as it writes them.
pub(crate) fn imports(source: &str) -> Vec<String> {
    let path = |mut node: &Node| loop {
        match Call::of(node)? {
            Call { form: Form::Require | Form::Include, operands: words @ [_, ..], .. } => {
                return text::sentence(words);
            }
            Call { form: Form::Ignore, operands: [_, inner], .. } => node = inner,
            _ => return None,
        }
    };
    parse(super::MAIN, source).unwrap_or_default().iter().filter_map(path).collect()
}
