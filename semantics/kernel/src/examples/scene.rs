//! What the prose says is done with an example, and the runs that may stand for it.

use serde_json::{Map, Value as Json};

/// Values are in the language's own notation, as the author wrote them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scene {
    /// What the run starts with, by name: parameters, externals, a storage.
    pub given: Vec<(String, String)>,
    pub calls: Vec<Call>,
    /// What a player picks: the text of an option, or its index.
    pub answers: Vec<Json>,
    /// The prose says who calls, in words that name no address.
    pub has_people: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Call {
    pub name: String,
    pub arguments: Vec<String>,
    /// The amount that is sent with it.
    pub amount: Option<String>,
    pub caller: Option<String>,
}

/// Something that can be called from outside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Routine {
    pub name: String,
    pub arguments: Vec<String>,
}

/// The ways to play a scene. A claim may hold of any.
#[derive(Default)]
pub struct Staging {
    /// Each in the keys of a case.
    pub runs: Vec<Map<String, Json>>,
    /// The scene leaves out nothing that the runs depend on, so a claim that holds of none is false.
    pub is_settled: bool,
}

impl Scene {
    pub fn given(&self, name: &str) -> Option<&str> {
        self.given.iter().rfind(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }
}
