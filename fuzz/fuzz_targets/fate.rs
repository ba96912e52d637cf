#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stepwright_fuzz::exercise(&stepwright_fate::Fate, bytes));
