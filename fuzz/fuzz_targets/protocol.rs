//! Whatever the bytes, `serve` answers each line with one JSON object.

#![no_main]

use serde_json::Value as Json;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut output = Vec::new();
    stepwright::serve(bytes, &mut output).unwrap();
    let replies: Vec<&str> = str::from_utf8(&output).unwrap().lines().collect();
    assert_eq!(replies.len(), bytes.split_inclusive(|byte| *byte == b'\n').count());
    for line in replies {
        let mut reader = serde_json::Deserializer::from_str(line);
        reader.disable_recursion_limit();
        let reply: Json = reader.into_iter().next().unwrap().unwrap();
        assert!(reply["verdict"].is_string() || reply["protocol"] == 1, "{line}");
    }
});
