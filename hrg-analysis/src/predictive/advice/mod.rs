//! Cures for a grammar that is refused. None is offered unless it has been tried, and has made the grammar pass.

mod draft;
mod edits;
mod help;
mod rewrites;
mod trials;

pub use help::{Refusal, add};
