//! Grammar analysis for `hrg`: text → syntax → checked grammar → analysis → plan, or diagnostics.
//!
//! This crate is a part of `hrg` and has no stable interface of its own. Depend on `hrg` instead.
//! It runs unoptimised inside the macros, which is why it prefers numbers and tables to hashing.

mod bits;
#[cfg(feature = "loading")]
pub mod bolinas;
pub mod components;
pub mod diagnostic;
pub mod general;
pub mod grammar;
pub mod index;
pub mod lcfrs;
pub mod limits;
pub mod lint;
pub mod looks;
pub mod lower;
mod partition;
pub mod ports;
pub mod predictive;
pub mod read;
#[cfg(feature = "loading")]
pub mod sample;
pub mod syntax;
pub mod work;

pub use diagnostic::{Diagnostic, Span};
pub use grammar::Grammar;
pub use syntax::Method;
