//! The grammars and graphs of Bolinas. `docs/bolinas.md` describes the format and how it becomes hypergraphs.
//!
//! ```text
//! scanner -> fragment -> graph
//!                     -> rules -> lower -> warnings -> grammar
//! ```

mod fragment;
mod grammar;
mod graph;
mod labels;
mod lower;
mod rules;
mod scanner;
mod warnings;

pub use grammar::{looks_like_grammar, read_grammar, read_grammar_with};
pub use graph::{Graph, read_graph};
pub use labels::NodeLabels;
pub use rules::Weights;
