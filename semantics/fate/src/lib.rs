//! An executable semantics of the Fate narrative language.
//!
//! ```
//! use stepwright_fate::Fate;
//! use stepwright_kernel::{Language, Program, Silent};
//!
//! let program = Program::new("(fate_version 1) (external int lamps) I count (+ lamps 1) lamps.");
//! let input = serde_json::json!({ "externals": { "lamps": 2 } });
//! assert_eq!(Fate.run(&program, &input, 1_000, &mut Silent).unwrap()["text"][0], "I count 3 lamps.");
//! ```

mod dynamics;
mod examples;
mod generate;
mod language;
mod laws;
mod notation;
mod statics;
mod syntax;

pub use language::Fate;

stepwright_kernel::rule_book!(FATE_RULES);
stepwright_kernel::notation_book!(FATE_NOTATION);
