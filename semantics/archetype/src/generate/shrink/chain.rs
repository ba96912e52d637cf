//! Smaller chains. A sample has one source, so the files of a chain travel in its input, as `chain.files`.

use serde_json::{Value as Json, json};
use stepwright_kernel::Sample;

/// Fewer steps first, then fewer files and keys, and then a smaller contract.
pub(super) fn smaller(sample: &Sample) -> impl Iterator<Item = Sample> + use<> {
    let Sample { source, input } = sample.clone();
    let chain = &input["chain"];
    let cuts = fewer_steps(chain.clone()).chain(fewer_keys(chain.clone())).chain(smaller_files(chain.clone()));
    cuts.map(move |chain| Sample { source: source.clone(), input: json!({"chain": chain}) })
}

fn count_steps(chain: &Json) -> usize {
    chain["steps"].as_array().map_or(0, Vec::len)
}

/// Drops runs of steps, the longest and the last first. One step is always left.
fn fewer_steps(chain: Json) -> impl Iterator<Item = Json> {
    let count = count_steps(&chain);
    let lengths = std::iter::successors(Some(count / 2), |length| Some(length / 2)).take_while(|length| *length > 0);
    let runs = lengths.flat_map(move |length| (length..=count).rev().step_by(length).map(move |end| end - length..end));
    runs.filter_map(move |run| {
        let mut chain = chain.clone();
        chain["steps"].as_array_mut()?.drain(run);
        Some(chain)
    })
}

/// Drops a file, an account, a name, or one key of a step.
fn fewer_keys(chain: Json) -> impl Iterator<Item = Json> {
    let tables = ["/files", "/accounts", "/paths", "/names"].map(str::to_owned).into_iter();
    let tables = tables.chain((0..count_steps(&chain)).map(|step| format!("/steps/{step}/context")));
    let keys_of = |table: String| {
        let keys = chain.pointer(&table).and_then(Json::as_object).into_iter().flat_map(|it| it.keys());
        keys.map(move |key| (table.clone(), key.clone()))
    };
    let mut places = Vec::from_iter(tables.flat_map(keys_of));
    // A name that a step still uses makes the case easier to read.
    let used = json!([chain["steps"], chain["accounts"], chain["paths"], chain["bakers"]]).to_string();
    places.retain(|(table, address)| table != "/names" || !used.contains(address));
    let payers =
        (0..count_steps(&chain)).flat_map(|step| ["call", "originate"].map(|it| format!("/steps/{step}/{it}")));
    places.extend(payers.map(|action| (action, "amount".to_owned())));
    places.into_iter().filter_map(move |(table, key)| {
        chain.pointer(&table)?.get(&key)?;
        let mut chain = chain.clone();
        chain.pointer_mut(&table)?.as_object_mut()?.shift_remove(&key);
        Some(chain)
    })
}

/// Makes one cut in one of the Archetype files under the key `files`.
pub(super) fn smaller_files(chain: Json) -> impl Iterator<Item = Json> {
    chain["files"].as_object().cloned().into_iter().flatten().flat_map(move |(name, text)| {
        let (alone, chain) =
            (Sample { source: text.as_str().unwrap_or_default().into(), input: json!({}) }, chain.clone());
        super::smaller_contracts(&alone).map(move |cut| {
            let mut chain = chain.clone();
            chain["files"][&name] = cut.source.into();
            chain
        })
    })
}
