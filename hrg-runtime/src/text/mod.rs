//! Graph text: `root(a) holds(a, b) file(b)`.

mod name;
mod reader;

pub use name::{Name, unescape, unquote};
pub use reader::Reader;

use crate::input::{Input, nodes_of, show_edge, show_node};
use alloc::{string::String, vec};
use core::fmt;

/// Graph text that cannot be read.
///
/// ```
/// hrg::hr_grammar! { grammar pair; Z() -> link(x, y); }
///
/// let error = "link(a b)".parse::<pair::Graph>().unwrap_err();
/// assert_eq!((error.line(), error.column()), (1, 8));
/// assert_eq!(error.message(), "expected `,` or `)`, found `b`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextError {
    line: usize,
    column: usize,
    message: String,
}

impl TextError {
    /// The line, counted from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }

    /// The cause, without the place.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)
    }
}

impl core::error::Error for TextError {}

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
