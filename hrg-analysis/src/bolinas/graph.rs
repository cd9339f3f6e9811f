//! An input graph is written like the right side of a rule, without nonterminals or external nodes.

use super::fragment::Fragment;
use super::labels::label_edge;
use super::scanner::{Scanner, error};
use crate::Diagnostic;

/// An input graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// The name of each node, all different. The first is the root.
    pub nodes: Vec<String>,
    /// Each edge's label and nodes, in written order. A node's label `boy` is an edge `.boy` after these.
    pub edges: Vec<(String, Vec<usize>)>,
}

/// Reads the one graph of a text, usually a line. There is none if it has only white space and comments.
///
/// # Errors
/// The first mistake in the text.
pub fn read_graph(text: &str) -> Result<Option<Graph>, Box<Diagnostic>> {
    let mut scanner = Scanner::new(text);
    if scanner.next_mark().is_none() {
        return Ok(None);
    }
    let fragment = Fragment::read(&mut scanner, false)?;
    if scanner.next_mark().is_some() {
        return scanner.unexpected("the end of the line after the graph");
    }
    if let Some(external) = fragment.nodes.iter().find_map(|node| node.external) {
        return error(external.span, "only a rule has external nodes, and a label with a `*` needs quotes");
    }
    let nodes = fragment.node_names();
    let labels =
        fragment.nodes.iter().enumerate().filter_map(|(index, node)| Some((label_edge(&node.label)?, vec![index])));
    let edges = fragment.edges.into_iter().map(|edge| (edge.label, edge.nodes)).chain(labels).collect();
    Ok(Some(Graph { nodes, edges }))
}
