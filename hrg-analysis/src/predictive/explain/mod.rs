//! Puts problems into words: one error for each cause, with the smallest example.

mod conflict;
mod errors;
mod explainer;
mod graph;
mod moves;
mod witness;

pub use errors::{Cause, explain};
#[cfg(feature = "loading")]
pub use moves::summary;
