//! An executable semantics of Michelson, the language of Tezos's smart contracts.
//!
//! ```
//! use serde_json::json;
//! use stepwright_kernel::{Language, Program, Silent};
//! use stepwright_michelson::Michelson;
//!
//! let program = Program::new("parameter int ; storage int ; code { UNPAIR ; ADD ; NIL operation ; PAIR }");
//! let input = json!({"storage": {"int": "1"}, "calls": [{"arg": {"int": "2"}}]});
//! let output = Michelson.run(&program, &input, 1000, &mut Silent).unwrap();
//! assert_eq!(output["calls"][0]["storage"]["storage"], json!({"int": "3"}));
//! ```

mod boundary;
mod data;
mod dynamics;
mod examples;
mod language;
mod notation;
mod statics;
mod syntax;

pub use language::Michelson;

/// What Stepwright's other crates need. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::boundary::{Checked, Outline, Sequence, Source, applied, check_data, lambda, packed_code, script};
    pub use crate::statics::Dialect;
}

stepwright_kernel::rule_book!(MICHELSON_RULES);
stepwright_kernel::notation_book!(MICHELSON_NOTATION);
