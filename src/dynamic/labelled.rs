//! A graph as one grammar sees it.

use super::graph::Graph;
use hrg_runtime::{Cow, Input, input::Original};

/// A graph whose labels are numbered as the terminals of a grammar.
#[derive(Clone, Copy)]
pub(super) struct Labelled<'a> {
    pub graph: &'a Graph,
    /// The terminal of each kind.
    pub terminals: &'a [u32],
    /// The user's graph, if this is its projection.
    pub original: Option<&'a dyn Original>,
}

impl Input for Labelled<'_> {
    fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    fn label(&self, edge: u32) -> u32 {
        self.terminals[Input::label(self.graph, edge) as usize]
    }

    fn label_text(&self, edge: u32) -> &str {
        self.graph.label_text(edge)
    }

    fn arity(&self, edge: u32) -> usize {
        self.graph.arity(edge)
    }

    fn node(&self, edge: u32, port: usize) -> u32 {
        Input::node(self.graph, edge, port)
    }

    fn node_name(&self, node: u32) -> Cow<'_, str> {
        self.original.map_or(self.graph as &dyn Input, Original::graph).node_name(node)
    }

    fn original(&self) -> Option<&dyn Original> {
        self.original
    }
}
