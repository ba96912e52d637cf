//! Fate's side of `scripts/compare-release`.

#[path = "../../../scripts/comparison/probe.rs"]
mod probe;

fn main() -> std::io::Result<()> {
    probe::main(&stepwright_fate::Fate)
}
