//! Reads rules in a language's own syntax, and expands each to the code that runs and to the entry that prints.
//!
//! `docs/notation.md` is the manual. The work goes one way: `source` reads one use of the macro, `index` gathers the
//! headings of all its uses in the crate, `grammar` makes productions of them, `parser` reads each formula by those,
//! and `emit` writes the code.

mod emit;
mod grammar;
mod heading;
mod index;
mod lexer;
mod marks;
mod parser;
mod source;
mod term;
#[cfg(test)]
mod tests;

/// States a part of a semantics: sorts, forms, functions, judgements and rules.
#[proc_macro]
pub fn semantics(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expand = |chapter: source::Chapter| {
        let file = proc_macro::Span::call_site().local_file();
        // Without an index, another use of the macro is malformed, and says so itself.
        Ok(index::headings_around(file.as_deref())?.map(|all| emit::chapter(&chapter, &all)).unwrap_or_default())
    };
    syn::parse(input).and_then(expand).unwrap_or_else(syn::Error::into_compile_error).into()
}
