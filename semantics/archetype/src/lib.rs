//! An executable semantics of Archetype, a smart-contract language for Tezos.
//!
//! ```
//! use serde_json::json;
//! use stepwright_archetype::Archetype;
//! use stepwright_kernel::{Language, Program, Silent};
//!
//! let program = Program::new("archetype count variable n : nat = 0 entry up() { iter i to 4 do n += 1 done }");
//! let output = Archetype.run(&program, &json!({"calls": [{"entry": "up"}]}), 1000, &mut Silent).unwrap();
//! assert_eq!(output["calls"][0]["storage"]["n"], json!({"int": "4"}));
//! ```

mod boundary;
mod dynamics;
mod examples;
mod explore;
mod generate;
mod language;
mod laws;
mod notation;
mod statics;
mod syntax;

pub use language::Archetype;
use stepwright_tezos as tezos;

stepwright_kernel::rule_book!(ARCHETYPE_RULES);
stepwright_kernel::notation_book!(ARCHETYPE_NOTATION);
