//! Gathers the headings of every `semantics!` in a crate, so that a notation is declared once, wherever it belongs.

use crate::heading::Heading;
use crate::source::Chapter;
use proc_macro2::{Span, TokenStream, TokenTree};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io};

type Headings = Option<Vec<Heading>>;

/// Each file's text and headings. An editor keeps the macro loaded while files change, so the text is compared.
static READ: Mutex<BTreeMap<PathBuf, (String, Headings)>> = Mutex::new(BTreeMap::new());

/// The headings under the `src` that holds `file`, or else in its folder. `None` if some use of the macro is malformed.
pub fn headings_around(file: Option<&Path>) -> syn::Result<Headings> {
    let mut root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src");
    if let Some(folder) = file.and_then(Path::parent) {
        let mut in_package = folder.ancestors().take_while(|above| !above.join("Cargo.toml").exists());
        root = in_package.find(|above| above.ends_with("src")).unwrap_or(folder).to_owned();
    }
    let unreadable = |error| syn::Error::new(Span::call_site(), format!("cannot read {}: {error}", root.display()));
    let mut files = Vec::new();
    rust_files(&root, &mut files).map_err(unreadable)?;
    files.sort();
    let each: io::Result<Vec<Headings>> = files.into_iter().map(headings_in).collect();
    Ok(each.map_err(unreadable)?.into_iter().collect::<Option<Vec<_>>>().map(|all| all.concat()))
}

fn rust_files(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            rust_files(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") && path.is_file() {
            files.push(path);
        }
    }
    Ok(())
}

fn headings_in(file: PathBuf) -> io::Result<Headings> {
    let text = fs::read_to_string(&file)?;
    if !text.contains("semantics!") {
        return Ok(Some(Vec::new()));
    }
    let mut read = READ.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if read.get(&file).is_none_or(|(known, _)| *known != text) {
        let headings = text.parse().ok().and_then(headings_of);
        read.insert(file.clone(), (text, headings));
    }
    Ok(read[&file].1.clone())
}

fn headings_of(file: TokenStream) -> Headings {
    let mut headings = Vec::new();
    for window in Vec::from_iter(file).windows(3) {
        if let [TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Group(body)] = window
            && name == "semantics"
        {
            headings.extend(syn::parse2::<Chapter>(body.stream()).ok()?.headings());
        }
    }
    Some(headings)
}
