//! Plans for the general parser.
//!
//! A grammar becomes a `table`, and the `study` of that has a plan for each of the parser's two engines: the `search`
//! and the `split`ter. `cliffs` says where neither is sure to take polynomial time.

mod cliffs;
mod descriptions;
mod facts;
mod finding;
mod search;
mod split;
mod study;
mod table;

pub use cliffs::{Cliff, cliffs};
pub use finding::rules_for_finding;
pub use study::{program, program_bytes};
pub use table::rules;
