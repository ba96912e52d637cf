//! An executable semantics of Krypton, a small imperative language with exact rational and complex numbers.
//!
//! ```
//! use stepwright_kernel::{Language, Program, Silent};
//! use stepwright_krypton::Krypton;
//!
//! let program = Program::new("Let z = 1 + 2i; Output(z * z);");
//! let output = Krypton.run(&program, &serde_json::json!({}), 1000, &mut Silent).unwrap();
//! assert_eq!(output["text"][0], "-3 + 4i");
//! ```

mod dynamics;
mod examples;
mod generate;
mod language;
mod laws;
mod notation;
mod statics;
mod syntax;

pub use language::Krypton;

stepwright_kernel::rule_book!(KRYPTON_RULES);
stepwright_kernel::notation_book!(KRYPTON_NOTATION);
