#![no_main]

use stepwright_michelson::Michelson;

// The same text is also tried as a unit test.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    stepwright_fuzz::exercise(&Michelson, bytes);
    let mut test = stepwright_kernel::Program::new(String::from_utf8_lossy(bytes));
    test.path = Some("test.tzt".to_owned());
    stepwright_fuzz::run(&Michelson, &test, &serde_json::Value::Null);
});
