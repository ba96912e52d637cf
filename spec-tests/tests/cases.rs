//! One test for each case file and each finding, run on the oracle.

use std::path::Path;

fn file(path: &Path) -> datatest_stable::Result<()> {
    stepwright::test_file(path).map_err(|report| {
        eprintln!("{report}");
        "a case does not pass".into()
    })
}

datatest_stable::harness! {
    { test = file, root = ".", pattern = r"^(cases|findings)/.*\.toml$" },
}
