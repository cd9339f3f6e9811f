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

mod diagnostics;
mod grammar;
mod graph;
mod indexing;
mod interpreter;
mod labelled;
pub mod lcfrs;
mod parser;
mod program;
mod sample;
mod trace;

pub use diagnostics::{Diagnostic, Diagnostics};
pub use grammar::{Grammar, Options};
pub use graph::Graph;
pub use hrg_analysis::Method;
pub use parser::Parser;
pub use sample::{SampleError, Sampler};

/// A derivation that names each rule by its position among the grammar's alternatives, counted from 0.
///
/// ```
/// let grammar = hrg::dynamic::Grammar::load("grammar g; Z() -> a(x) | b(x);", &Default::default())?;
/// let derivation: hrg::dynamic::Derivation<'_> = grammar.derive(&"b(n)".parse()?)?;
/// assert_eq!((derivation.root().rule(), derivation.root().name()), (1, "Z1"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Derivation<'g> = crate::Derivation<'g, usize>;

/// What the command line needs beyond the public interface.
pub(crate) mod internal {
    pub use super::diagnostics::diagnostics;
    pub use super::grammar::{checked, from_checked};
    pub use super::graph::read_graph;
    pub use super::sample::sampler;
    pub use super::trace::trace;
}
