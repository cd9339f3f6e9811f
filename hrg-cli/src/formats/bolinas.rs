//! The graphs of Bolinas, one a line. The analysis reads them, since its rules have the same notation.

use hrg::NodeId;
use hrg::dynamic::Graph;

use crate::input::Malformed;

/// Reads one graph.
pub fn read(text: &str) -> Result<Graph, Malformed> {
    let read =
        hrg_analysis::bolinas::read_graph(text).map_err(|error| Malformed::new(error.span.start, error.message))?;
    let read = read.ok_or_else(|| Malformed::expected(0, "a graph", text))?;
    let mut graph = Graph::new();
    let ids: Vec<NodeId> = read.nodes.iter().map(|name| graph.node(name)).collect();
    for (label, nodes) in &read.edges {
        graph.add_edge(label, &nodes.iter().map(|&node| ids[node]).collect::<Vec<_>>());
    }
    Ok(graph)
}
