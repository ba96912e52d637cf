//! Programs as people save them, and as they paste them.

use crate::support::Scratch;

/// An extension, a program with `é` in a comment and ` X` where `7` belongs, and a file that it may import.
const PROGRAMS: [(&str, &str, &str); 3] = [
    (
        "arl",
        "archetype t\n// é\nimport \"lib.arl\"\nvariable r : nat = lib::one * X\n",
        "archetype lib\n/* é */\nconstant one : nat = 1\n",
    ),
    ("fate", "(fate_version 1)\n;; é\n(require lib.fate)\n(+ zero X)\n", "(fate_version 1)\n;; é\n(global int zero)\n"),
    ("krpt", "... é\nLet r = X;\nOutput(r);\n", ""),
];

type Save = fn(&str) -> Vec<u8>;

fn windows(text: &str) -> String {
    format!("\u{FEFF}{}", text.replace('\n', "\r\n"))
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn a_program_and_its_imports_read_the_same_however_they_were_saved() {
    let ways: [Save; 6] = [
        |text| windows(text).into(),
        |text| windows(text).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace(' ', "\t").into(),
        |text| text.trim_end().into(),
        latin1,
    ];
    let scratch = Scratch::new();
    for (extension, program, library) in PROGRAMS {
        let name = format!("mon été/A B.{}", extension.to_uppercase());
        let run = |save: Save| {
            scratch.write(&format!("mon été/lib.{extension}"), save(library));
            scratch
                .write(&name, save(&program.replace(" X", " 7")))
                .run(&["run", &name])
                .expect(0, &["7"])
                .stdout
                .clone()
        };
        let clean = run(|text| text.into());
        assert!(ways.into_iter().all(|save| run(save) == clean), "{name}");
    }
}

#[test]
fn a_code_page_that_could_change_the_meaning_is_named() {
    let outcome = Scratch::new().write("old.krpt", latin1("\nOutput(\"héllo\");")).run(&["run", "old.krpt"]);
    outcome.expect(2, &["not UTF-8", "line 2"]);
}

#[test]
fn what_was_pasted_from_a_web_page_is_named() {
    let scratch = Scratch::new();
    let pastes = [("\u{A0}7", "no-break space"), (" “7”", "curly quote"), (" \"7”", "curly quote"), (" –7", "dash")];
    for (extension, program, library) in PROGRAMS {
        let name = format!("a.{extension}");
        scratch.write(&format!("lib.{extension}"), library);
        for (pasted, cause) in pastes {
            scratch.write(&name, program.replace(" X", pasted)).run(&["check", &name]).expect(1, &[cause, "pasted"]);
        }
    }
}
