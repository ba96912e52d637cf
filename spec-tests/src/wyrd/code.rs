//! The file that the compiler writes.

use crate::protocol::lines;
use anyhow::Result;
use serde::{Deserialize, Deserializer};
use serde_json::Value as Json;

#[derive(Deserialize)]
pub(crate) struct Story {
    pub(super) code: Vec<Line>,
    /// The globals and the externals.
    #[serde(default)]
    pub(super) variables: Vec<Typed>,
    /// Each comes after those that it contains.
    #[serde(default)]
    pub(super) structure_types: Vec<Structure>,
}

impl Story {
    pub(crate) fn read(file: &[u8]) -> Result<Story> {
        lines::interpret(lines::parse(file)?)
    }

    /// Only that the code never initializes it tells an external from a global.
    pub(super) fn is_external(&self, variable: &Typed) -> bool {
        !self.code.iter().any(|line| match &line.0 {
            Ok(Instruction::Initialize { target: Computation::Address { value_or_target }, .. }) => {
                matches!(&**value_or_target, Computation::Constant { value, .. } if *value == variable.name)
            }
            _ => false,
        })
    }
}

#[derive(Deserialize)]
pub(super) struct Typed {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
}

#[derive(Deserialize)]
pub(super) struct Structure {
    pub name: String,
    pub fields: Vec<Typed>,
}

/// An instruction, or why the line is none. That matters only if the line is reached.
pub(super) struct Line(pub Result<Instruction, serde_json::Error>);

impl<'de> Deserialize<'de> for Line {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Line, D::Error> {
        Json::deserialize(reader).map(serde_json::from_value).map(Line)
    }
}

#[derive(Deserialize)]
#[serde(tag = "category", rename_all = "snake_case")]
pub(super) enum Instruction {
    AddEventOption {
        parameters: Vec<Computation>,
    },
    AddTextOption {
        value: Computation,
    },
    Assert {
        condition: Computation,
        message: Computation,
    },
    Display {
        value: Computation,
    },
    End {},
    Initialize {
        #[serde(rename = "type")]
        ty: String,
        target: Computation,
    },
    PromptCommand(Prompt),
    PromptFloat(Prompt),
    PromptInteger(Prompt),
    PromptString(Prompt),
    Remove {
        target: Computation,
    },
    ResolveChoice {},
    SetPc {
        value: Computation,
    },
    SetRandom {
        min: Computation,
        max: Computation,
        target: Computation,
    },
    SetValue {
        target: Computation,
        value: Computation,
    },
    #[serde(rename = "extra_instruction")]
    Extra {
        name: String,
    },
}

#[derive(Deserialize)]
pub(super) struct Prompt {
    pub min: Computation,
    pub max: Computation,
    pub target: Computation,
    pub message: Computation,
}

#[derive(Deserialize)]
#[serde(tag = "category", rename_all = "snake_case")]
pub(super) enum Computation {
    AddTextEffect {
        parameters: Vec<Computation>,
        values: Vec<Computation>,
    },
    Address {
        value_or_target: Box<Computation>,
    },
    Cast {
        from: String,
        to: String,
        /// The manual calls it `content`.
        #[serde(alias = "content")]
        value: Box<Computation>,
    },
    Constant {
        #[serde(rename = "type")]
        ty: String,
        value: String,
    },
    GetAllocableAddress {},
    IfElse {
        condition: Box<Computation>,
        if_true: Box<Computation>,
        if_false: Box<Computation>,
    },
    LastChoiceIndex {},
    Newline {},
    Operation {
        operator: Operator,
        x: Box<Computation>,
        y: Option<Box<Computation>>,
    },
    RelativeAddress {
        target: Box<Computation>,
        extra: Box<Computation>,
    },
    Size {
        target: Box<Computation>,
    },
    Text {
        values: Vec<Computation>,
    },
    ValueOf {
        target: Box<Computation>,
        /// What the compiler expects there, if it says.
        #[serde(default, rename = "type")]
        ty: Json,
    },
    #[serde(rename = "extra_computation")]
    Extra {
        name: String,
    },
}

impl Computation {
    /// The spelling of a float constant that is made a string. The compiler takes the `3.` of `Go to room 3.` for one.
    pub(super) fn written_float(&self) -> Option<&str> {
        let Computation::Cast { to, value, .. } = self else { return None };
        match &**value {
            Computation::Constant { ty, value } if ty == "float" && ["string", "text"].contains(&&**to) => Some(value),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Operator {
    Divide,
    Minus,
    Plus,
    Power,
    Times,
    Modulo,
    And,
    Not,
    LessThan,
    Equals,
}
