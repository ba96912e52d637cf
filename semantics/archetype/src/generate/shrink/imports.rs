//! Smaller contracts with imports. A sample has one source, so what that imports travels in its input, as `files`.

use serde_json::Value as Json;
use stepwright_kernel::Sample;

/// A file fewer first, then a smaller contract, and then a smaller file.
pub(super) fn smaller(sample: &Sample) -> impl Iterator<Item = Sample> + use<> {
    let mut alone = sample.clone();
    let files = alone.input.as_object_mut().and_then(|input| input.shift_remove("files")).unwrap_or_default();
    let names = Vec::from_iter(files.as_object().into_iter().flat_map(|files| files.keys().cloned()));
    let whole = sample.input.clone();
    let fewer = names.into_iter().filter_map(move |name| {
        let mut input = whole.clone();
        input["files"].as_object_mut()?.shift_remove(&name).map(|_| input)
    });
    let with_source = |source: String| move |input: Json| Sample { source: source.clone(), input };
    let contracts = super::smaller_contracts(&alone).map(move |mut cut| {
        cut.input["files"] = files.clone();
        cut
    });
    let smaller_files = super::chain::smaller_files(sample.input.clone());
    fewer.map(with_source(alone.source.clone())).chain(contracts).chain(smaller_files.map(with_source(alone.source)))
}
