//! The example adapter, and what the built-in one says when it cannot be installed.

use crate::suite::greeting_case;
use crate::support::{Outcome, Scratch};

#[test]
fn the_example_adapter_passes_what_it_implements_and_skips_the_rest() {
    let example = concat!("python3 '", env!("CARGO_MANIFEST_DIR"), "/adapters/example/adapter.py'");
    let scratch = Scratch::new();
    greeting_case(&scratch);
    scratch
        .rejections(&["unknown"])
        .run(&["test", "krypton", "--against", example])
        .expect(0, &["1 passed", "1 skipped"]);
    scratch.run(&["test", "--against", example]).expect(0, &["example 1.0: "]);
    let check = scratch.write("a.krpt", "\nOutput(\"a\")").run(&["check", "a.krpt", "--against", example]);
    check.expect(1, &["expected `;`", "a.krpt:2"]);
}

#[test]
fn the_built_in_adapter_names_what_is_missing_and_installs_nothing() {
    let scratch = Scratch::new();
    let bare = |runner| {
        let mut serve = scratch.command(&["serve", "--against", "archetype", "--runner", runner]);
        Outcome::of(serve.env("PATH", "").env_remove("STEPWRIGHT_PYTHON"))
    };
    assert!(!bare("stepwright").expect(2, &["Node.js", "npm"]).stderr.contains("Python"));
    bare("pytezos").expect(2, &["Node.js", "npm", "Python 3"]);
    scratch.run(&["serve", "--against", "cat", "--runner", "pytezos"]).expect(2, &["--runner goes only with"]);
    scratch.run(&["serve", "--against", "archetype@0.1"]).expect(2, &["no release 0.1", "1.2.14"]);
    assert!(!scratch.path("cache").exists());
}

#[test]
fn a_python_of_another_version_is_named_before_anything_is_installed() {
    use std::os::unix::fs::PermissionsExt;
    let scratch = Scratch::new();
    for tool in ["bin/node", "bin/npm", "bin/python3"] {
        let path = scratch.write(tool, "#!/bin/sh\necho Python 3.14.1\n").path(tool);
        std::fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
    }
    let mut serve = scratch.command(&["serve", "--against", "archetype", "--runner", "pytezos"]);
    Outcome::of(serve.env("PATH", scratch.path("bin")).env_remove("STEPWRIGHT_PYTHON"))
        .expect(2, &["needs Python 3.11 to 3.13, but `python3` is Python 3.14.1", "STEPWRIGHT_PYTHON"]);
    assert!(!scratch.path("cache").exists());
}
