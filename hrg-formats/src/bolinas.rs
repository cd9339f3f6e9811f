//! The graphs of Bolinas, one a line. The analysis reads them, since its rules have the same notation.

use hrg_runtime::NodeId;

use crate::input::Malformed;
use crate::model::Draft;

/// Reads one graph.
pub fn read(text: &str, draft: &mut Draft) -> Result<(), Malformed> {
    let read =
        hrg_analysis::bolinas::read_graph(text).map_err(|error| Malformed::new(error.span.start, error.message))?;
    let read = read.ok_or_else(|| Malformed::expected(0, "a graph", text))?;
    let ids: Vec<NodeId> = read.nodes.iter().map(|name| draft.end(name)).collect();
    for (label, nodes) in &read.edges {
        draft.elements.add_labelled(label, &nodes.iter().map(|&node| ids[node]).collect::<Vec<_>>(), 0);
    }
    Ok(())
}
