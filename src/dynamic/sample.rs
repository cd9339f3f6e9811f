//! Random members of a grammar's language.

use super::grammar::Grammar;
use super::graph::Graph;
use hrg_analysis::grammar::example_label;
use hrg_runtime::NodeId;
use hrg_runtime::text::patterns::Pick;
use std::fmt;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

/// Makes random graphs of a grammar's language, for property tests. `hrg sample` prints the same ones.
///
/// Among the alternatives that can have the wanted size, one is chosen by weight. So every derivation of a size can
/// occur, but they are not equally likely.
///
/// ```
/// use hrg::dynamic::{Grammar, Options, Sampler};
///
/// hrg::hr_grammar! { grammar tree; Z() -> root(x) T(x); T(x) -> e(x, y) T(y) T(x) | (); }
///
/// let text = "grammar tree; Z() -> root(x) T(x); T(x) -> e(x, y) T(y) T(x) | ();";
/// let grammar = Grammar::load(text, &Options::new())?;
/// let mut sampler = Sampler::new(&grammar, 7);
/// for edges in 1..50 {
///     // Graph text carries a sample over to a compiled grammar.
///     let graph: tree::Graph = sampler.sample(edges)?.to_string().parse()?;
///     assert_eq!(graph.edge_count(), edges);
///     tree::recognize(&graph)?;
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sampler<'g> {
    grammar: &'g hrg_analysis::Grammar,
    /// For each terminal, a label that its pattern takes.
    labels: Vec<Option<String>>,
    inner: hrg_analysis::sample::Sampler<'g>,
}

/// A sampler for a grammar that has not been analysed.
pub fn sampler(grammar: &hrg_analysis::Grammar, seed: u64) -> Sampler<'_> {
    let terminals = (0..).zip(&grammar.terminals);
    let labels = terminals.map(|(number, it)| example_label(&grammar.header.patterns, number, &it.spelling, it.arity));
    Sampler { grammar, labels: labels.collect(), inner: hrg_analysis::sample::Sampler::new(grammar, seed) }
}

impl<'g> Sampler<'g> {
    /// The same seed gives the same series of graphs, on every platform. A new version of `hrg` may give others.
    #[must_use]
    pub fn new(grammar: &'g Grammar, seed: u64) -> Self {
        sampler(&grammar.loaded.source, seed)
    }

    /// A member with about so many edges. Where the language has none of that size, it is a near one.
    ///
    /// # Errors
    ///
    /// If the member would have more than 100 million edges, or pass another limit.
    pub fn sample(&mut self, edges: usize) -> Result<Graph, SampleError> {
        let sample = self.inner.sample(edges).map_err(SampleError)?;
        let patterns = &self.grammar.header.patterns;
        let mut graph = Graph::for_picks(Arc::default(), patterns);
        for _ in 0..sample.nodes {
            graph.add_node();
        }
        let (mut ports, mut nodes) = (sample.ports.iter(), Vec::new());
        for label in sample.labels {
            let terminal = &self.grammar.terminals[label];
            nodes.clear();
            nodes.extend(ports.by_ref().take(terminal.arity).map(|&node| NodeId::new(node as usize)));
            let pick = (!patterns.is_empty()).then_some(Pick::Terminal(label.0));
            graph.add_picked(self.labels[label.index()].as_ref().unwrap_or(&terminal.spelling), pick, &nodes);
        }
        Ok(graph)
    }
}

/// The limit that a sample would pass.
///
/// ```
/// use hrg::dynamic::{Grammar, Options, Sampler};
///
/// let grammar = Grammar::load("grammar star; Z() -> hub(x) spoke(x, y)*;", &Options::new())?;
/// let error = Sampler::new(&grammar, 0).sample(usize::MAX).unwrap_err();
/// assert!(error.to_string().ends_with("the limit is 100000000"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SampleError(String);

impl fmt::Display for SampleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for SampleError {}
