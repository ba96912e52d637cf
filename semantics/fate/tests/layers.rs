//! Imports go one way: syntax, then statics, then dynamics.

use std::fs;
use std::path::Path;

/// Each folder, with the later ones that it must not name. The shared notation is about types, so it is with statics.
const LAYERS: [(&str, &[&str]); 3] = [
    ("syntax", &["notation", "statics", "dynamics", "Semantics"]),
    ("statics", &["dynamics"]),
    ("notation", &["dynamics"]),
];

#[test]
fn no_layer_names_a_later_one() {
    for (folder, later) in LAYERS {
        for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder)).unwrap() {
            let file = entry.unwrap().path();
            let text = fs::read_to_string(&file).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            let mut words = code.flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric() && letter != '_'));
            assert_eq!(words.find(|word| later.contains(word)), None, "in {}", file.display());
        }
    }
}
