//! Grammars that are loaded while the program runs. This needs the feature `dynamic`.
//!
//! They take the notation of [`hr_grammar!`](crate::hr_grammar), ignore types and actions, and give the same verdicts
//! and derivations as the macro's parsers.
//!
//! ```
//! use hrg::dynamic::{Grammar, Graph, Options};
//!
//! let text = "grammar tree; Tree() -> root(x) Below(x); Below(x) -> (e(x, y) Below(y))*;";
//! let grammar = Grammar::load(text, &Options::new())?;
//! let graph: Graph = "root(a) e(a, b) e(a, c)".parse()?;
//! assert_eq!(grammar.derive(&graph)?.steps().count(), 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builtin;
mod diagnostics;
mod finder;
mod grammar;
mod graph;
mod ignoring;
mod indexing;
mod interpreter;
mod labelled;
pub mod lcfrs;
mod loaded;
mod parser;
mod program;
mod projection;
mod sample;
#[cfg(feature = "formats")]
mod selection;
mod trace;

pub use diagnostics::{Diagnostic, Diagnostics};
pub use finder::Finder;
pub use grammar::{Grammar, Options};
pub use graph::Graph;
pub use hrg_analysis::Method;
pub use parser::{Derivation, Parser};
pub use sample::{SampleError, Sampler};

/// What the command line needs beyond the public interface.
pub(crate) mod internal {
    pub use super::builtin::BUILTIN;
    pub use super::diagnostics::diagnostics;
    pub use super::grammar::{checked, from_checked};
    pub use super::graph::read_graph;
    pub use super::sample::sampler;
    #[cfg(feature = "formats")]
    pub use super::selection::{concerned, select};
    pub use super::trace::trace;
}
