//! Graphviz's DOT language.

mod allowance;
mod charset;
mod clusters;
mod entities;
mod graph;
mod label;
mod lexer;
mod scopes;
mod split;
mod statements;
mod tokens;

use crate::input::Malformed;
use crate::model::Draft;
pub use charset::charset;
use graph::Graph;
pub use lexer::begins_graph;
pub use split::Graphs;

/// Reads one graph, or its top-level clusters.
pub fn read(text: &str, by_clusters: bool) -> Vec<Draft> {
    let mut parts = None;
    let whole = Draft::read(|draft| {
        let mut graph = Graph::new(text, draft);
        let scopes = statements::read(text, &mut graph)?;
        graph.show_labels()?;
        if by_clusters && scopes.clusters.is_empty() {
            graph.draft.warnings.push(Malformed::new(0, "this graph has no cluster, so it is read whole"));
        } else if by_clusters {
            parts = Some(clusters::split(graph.draft, &scopes, &mut graph.allowance)?);
        }
        Ok(())
    });
    parts.unwrap_or_else(|| vec![whole])
}
