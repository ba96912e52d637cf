//! Named rules, derivations and the step driver that Stepwright's languages share.
//!
//! A language writes its typing rules with [`judgements!`] and its reduction rules with [`reductions!`], implements
//! [`Machine`] for its configurations, and offers all of it through [`Language`].

mod derivation;
mod diagnostic;
#[doc(hidden)]
pub mod examples;
#[doc(hidden)]
pub mod explore;
mod generate;
mod int;
mod judgements;
mod knife;
mod language;
#[doc(hidden)]
pub mod laws;
pub mod limits;
mod machine;
#[doc(hidden)]
pub mod memory;
#[doc(hidden)]
pub mod notation;
mod observer;
mod reductions;
mod rule;
mod scopes;
mod source;
#[doc(hidden)]
pub mod specimens;
mod stack;
mod tracing;

pub use derivation::{Derivation, Judgement};
pub use diagnostic::{Diagnostic, Phase, Refusal};
pub use generate::{Dice, Order, Sample};
pub use int::Int;
pub use language::{Language, Scenario, check_keys};
pub use laws::{Counterexample, Equivalence, Law, Step, Variant};
pub use machine::{Fired, Fuel, Inspect, Machine, Snapshot, Stop, drive};
pub use observer::{Coverage, Observer, Silent};
pub use rule::{Rule, RuleKind};
pub use scopes::Scopes;
pub use source::{Program, Span, line_and_column, noting_pasted, stray_character};
pub use stack::Stack;

#[doc(hidden)]
pub use knife::Knife;
#[doc(hidden)]
pub use linkme;
#[doc(hidden)]
pub use tracing::{Redex, Steps, assert_tracing_changes_nothing};

/// A persistent ordered map. A run stays on one thread, so its nodes are counted without atomics.
pub type Map<K, V> = imbl::GenericOrdMap<K, V, imbl::shared_ptr::RcK>;
/// A persistent ordered set.
pub type Set<T> = imbl::GenericOrdSet<T, imbl::shared_ptr::RcK>;
/// A persistent sequence.
pub type Vector<T> = imbl::GenericVector<T, imbl::shared_ptr::RcK>;
