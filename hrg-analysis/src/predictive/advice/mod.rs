//! Cures for a grammar that is refused. None is offered unless it has been tried, and has made the grammar pass.

mod draft;
mod edits;
mod help;
mod lone;
mod rewrites;
mod trials;

pub use help::{Refusal, add};
pub use lone::add_guards;
#[cfg(feature = "loading")]
pub use lone::is_taken;
