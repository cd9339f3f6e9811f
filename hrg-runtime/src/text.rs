//! Writes a graph as graph text, which `hrg-text` reads.

pub use hrg_text::{Name, Reader, TextError, patterns, unescape, unquote};

use crate::input::{Input, nodes_of, show_edge, show_node};
use alloc::vec;
use core::fmt;

/// Which nodes have an edge.
pub fn attached_nodes(graph: &(impl Input + ?Sized)) -> vec::Vec<bool> {
    let mut attached = vec![false; graph.node_count()];
    for node in (0..graph.edge_count() as u32).flat_map(|edge| nodes_of(graph, edge)) {
        if let Some(attached) = attached.get_mut(node as usize) {
            *attached = true;
        }
    }
    attached
}

/// Writes the edges in order, and then the nodes that have none.
pub fn write_graph(out: &mut impl fmt::Write, graph: &impl Input) -> fmt::Result {
    let mut gap = "";
    for edge in 0..graph.edge_count() as u32 {
        write!(out, "{}{}", core::mem::replace(&mut gap, " "), show_edge(graph, edge))?;
    }
    for (node, _) in (0..).zip(attached_nodes(graph)).filter(|&(_, attached)| !attached) {
        write!(out, "{}{}", core::mem::replace(&mut gap, " "), show_node(graph, node))?;
    }
    Ok(())
}
