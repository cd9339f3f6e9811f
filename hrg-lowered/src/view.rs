//! A projection as generated parsers take it.

use crate::projector::Projector;
use alloc::borrow::Cow;
use hrg_runtime::graph::Terminal;
use hrg_runtime::input::{Input, Original};

/// The edges of a projection, with the graph that they stand for.
pub struct Projected<'a, E> {
    edges: &'a [E],
    nodes: usize,
    original: &'a dyn Original,
}

impl<'a, E> Projected<'a, E> {
    /// The edges must be all that the projector asks for.
    pub fn new(edges: &'a [E], projector: &'a Projector<'_>) -> Self {
        Self { edges, nodes: projector.graph().node_count(), original: projector }
    }

    /// The edges.
    #[inline]
    pub fn edges(&self) -> &[E] {
        self.edges
    }

    /// The number of nodes, which are those of the graph.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.nodes
    }
}

impl<E: Terminal> Input for Projected<'_, E> {
    fn node_count(&self) -> usize {
        self.nodes
    }

    fn edge_count(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    fn label(&self, edge: u32) -> u32 {
        self.edges[edge as usize].label()
    }

    fn label_text(&self, edge: u32) -> &str {
        &E::LABELS[self.label(edge) as usize].text
    }

    #[inline]
    fn arity(&self, edge: u32) -> usize {
        E::LABELS[self.label(edge) as usize].arity
    }

    #[inline]
    fn node(&self, edge: u32, port: usize) -> u32 {
        self.edges[edge as usize].node(port).index() as u32
    }

    fn node_name(&self, node: u32) -> Cow<'_, str> {
        self.original.graph().node_name(node)
    }

    fn original(&self) -> Option<&dyn Original> {
        Some(self.original)
    }
}
