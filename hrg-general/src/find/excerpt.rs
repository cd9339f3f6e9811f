//! Some edges of a graph, as a graph of their own.

use alloc::{borrow::Cow, vec::Vec};
use hrg_runtime::Input;
use hrg_runtime::ids::NONE;

/// The buffers of an [`Excerpt`].
#[derive(Default)]
pub(super) struct Selection {
    /// The input's edges, and its nodes.
    pub edges: Vec<u32>,
    pub nodes: Vec<u32>,
    /// For each of the input's nodes its number here, or [`NONE`].
    numbers: Vec<u32>,
}

/// After the selected edges come the markers, one on each of the first nodes.
pub(super) struct Excerpt<'a> {
    input: &'a dyn Input,
    selection: &'a Selection,
    markers: core::ops::Range<u32>,
}

impl Selection {
    /// Selects some nodes, and then some edges with theirs.
    pub fn select(&mut self, input: &dyn Input, nodes: impl Iterator<Item = u32>, edges: impl Iterator<Item = u32>) {
        self.numbers.resize(input.node_count(), NONE);
        self.nodes.drain(..).for_each(|node| self.numbers[node as usize] = NONE);
        self.edges.clear();
        self.edges.extend(edges);
        for node in nodes.chain(self.edges.iter().flat_map(|&edge| hrg_runtime::input::nodes_of(input, edge))) {
            if self.numbers[node as usize] == NONE {
                self.numbers[node as usize] = self.nodes.len() as u32;
                self.nodes.push(node);
            }
        }
    }

    /// The graph of the selection, with markers of these labels.
    pub fn excerpt<'a>(&'a self, input: &'a dyn Input, markers: core::ops::Range<u32>) -> Excerpt<'a> {
        Excerpt { input, selection: self, markers }
    }
}

impl Excerpt<'_> {
    /// The input's edge, or else which marker it is.
    fn source(&self, edge: u32) -> Result<u32, u32> {
        let edges = &self.selection.edges;
        edges.get(edge as usize).copied().ok_or_else(|| edge - edges.len() as u32)
    }
}

impl Input for Excerpt<'_> {
    fn node_count(&self) -> usize {
        self.selection.nodes.len()
    }

    fn edge_count(&self) -> usize {
        self.selection.edges.len() + self.markers.len()
    }

    fn label(&self, edge: u32) -> u32 {
        self.source(edge).map_or_else(|marker| self.markers.start + marker, |edge| self.input.label(edge))
    }

    fn label_text(&self, edge: u32) -> &str {
        self.source(edge).map_or("", |edge| self.input.label_text(edge))
    }

    fn arity(&self, edge: u32) -> usize {
        self.source(edge).map_or(1, |edge| self.input.arity(edge))
    }

    fn node(&self, edge: u32, port: usize) -> u32 {
        let number = |edge| self.selection.numbers[self.input.node(edge, port) as usize];
        self.source(edge).map_or_else(|marker| marker, number)
    }

    fn node_name(&self, node: u32) -> Cow<'_, str> {
        self.input.node_name(self.selection.nodes[node as usize])
    }
}
