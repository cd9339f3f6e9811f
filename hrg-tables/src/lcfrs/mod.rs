//! The tables of the parsers for string grammars, which the analysis makes and `hrg-lcfrs` runs.

mod cover;
mod language;
mod rules;
pub mod shape;
mod table;

pub use cover::{Cover, START, Step, Steps, has};
pub use language::{Engine, Language};
pub use rules::{Lists, Rules};
pub use table::{Action, FIRST_STATE, Table};
