//! Micheline in its three spellings. The first byte picks a type, and the rest is a value: packed if it starts with
//! 0x05, JSON if it parses as such, and otherwise Michelson's text.

#![no_main]

use serde_json::{Value as Json, json};
use stepwright_archetype::Archetype;
use stepwright_fuzz::run;
use stepwright_kernel::{Language, Program};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [pick, value @ ..] = bytes else { return };
    let types: Vec<&str> = include_str!("../types.txt").lines().collect();
    let ty = types[usize::from(*pick) % types.len()];
    let contract = |entry: &str| Program::new(format!("archetype t variable res : option<{ty}> = none {entry}"));
    let call = |argument: Json| json!({"calls": [{"entry": "e", "arg": argument}]});
    if value.starts_with(&[5]) {
        let hex: String = value.iter().map(|byte| format!("{byte:02x}")).collect();
        let unpacks = contract(&format!("entry e(b : bytes) {{ res := unpack<{ty}>(b) }}"));
        run(&Archetype, &unpacks, &call(json!({"bytes": hex})));
    } else if let Ok(argument) = serde_json::from_slice(value) {
        let repacks = contract(&format!("entry e(x : {ty}) {{ res := unpack<{ty}>(pack(x)) }}"));
        let output = run(&Archetype, &repacks, &call(argument)).unwrap_or_default();
        assert_ne!(output["calls"][0]["storage"]["res"]["prim"], "None", "`unpack` refuses what `pack` made");
    } else {
        let text = String::from_utf8_lossy(value);
        let inlines = contract(&format!("entry e() {{ res := some(michelson<{ty}> {text} []) }}"));
        if Archetype.check(&inlines, &mut stepwright_kernel::Silent).is_ok() {
            run(&Archetype, &inlines, &call(json!({"prim": "Unit"})));
        }
    }
});
