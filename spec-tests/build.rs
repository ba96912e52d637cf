//! Embeds the cases, findings and adapters, so that an installed binary is complete.

use std::path::{Path, PathBuf};
use std::{env, fs};
use walkdir::WalkDir;

/// Each folder, and how deep its files lie. What is below an adapter's top level is not needed to run it.
const FOLDERS: [(&str, usize); 3] = [("cases", usize::MAX), ("findings", usize::MAX), ("adapters", 2)];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut table = String::from("&[\n");
    for (folder, depth) in FOLDERS {
        println!("cargo::rerun-if-changed={folder}");
        if !Path::new(folder).exists() {
            continue;
        }
        let walk = WalkDir::new(folder).max_depth(depth).sort_by_file_name().into_iter();
        for entry in walk.filter_entry(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
            let entry = entry?;
            if entry.file_type().is_file() {
                let name = entry.path().to_string_lossy();
                table +=
                    &format!("({name:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {name:?}))),\n");
            }
        }
    }
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("embedded.rs"), table + "]\n")?;
    Ok(())
}
