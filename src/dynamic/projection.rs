//! The projection of a graph that has references, in the form that the interpreter reads.

use super::graph::Graph;
use super::labelled::Labelled;
use hrg_lowered::{Projector, References};
use hrg_runtime::{Input, NodeId, ParseError, ids, input::nodes_of};
use std::{string::String, string::ToString, vec::Vec};

/// The graph without its references, and with a marker on each shared part.
pub(super) struct Projection {
    graph: Graph,
    /// The lowered terminal of each kind of edge.
    terminals: Vec<u32>,
    /// A spelling for each lowered terminal, which only keeps their kinds apart. Messages show the user's graph.
    spellings: Vec<String>,
}

impl Projection {
    /// `labels` is how many terminals the lowered grammar has.
    pub fn new(
        input: Labelled<'_>,
        tables: &References,
        labels: usize,
        projector: &mut Projector<'_>,
    ) -> Result<Self, ParseError> {
        let spellings = (0..labels).map(|label| label.to_string()).collect();
        let mut this = Self { graph: Graph::new(), terminals: Vec::new(), spellings };
        for _ in 0..input.node_count() {
            this.graph.add_node();
        }
        let mut nodes = Vec::new();
        let mut kept = Vec::new();
        for edge in 0..input.edge_count() as u32 {
            let projection = tables.projections.get(input.label(edge) as usize).ok_or_else(|| projector.fault(edge))?;
            nodes.clear();
            nodes.extend(nodes_of(&input, edge));
            let label = projector.edge(projection, &nodes).ok_or_else(|| projector.fault(edge))?;
            kept.clear();
            kept.extend(projection.kept.iter().map(|&port| ids::node(nodes[port])));
            this.add(label, &kept);
        }
        for (kind, node) in projector.markers() {
            this.add(tables.shared[kind].marker, &[ids::node(node)]);
        }
        Ok(this)
    }

    fn add(&mut self, label: u32, nodes: &[NodeId]) {
        let edge = self.graph.add_edge(&self.spellings[label as usize], nodes);
        if Input::label(&self.graph, edge.index() as u32) as usize == self.terminals.len() {
            self.terminals.push(label);
        }
    }

    pub fn labelled<'a>(&'a self, projector: &'a Projector<'_>) -> Labelled<'a> {
        Labelled { graph: &self.graph, terminals: &self.terminals, original: Some(projector) }
    }
}
