//! One graph of a file, once it is read.

use std::sync::Arc;

use hrg_runtime::NodeId;
use hrg_runtime::names::Interner;

use super::draft::Draft;
use super::element::{Contents, Element, Origin, Which};
use crate::error::Error;
use crate::format::Format;

/// One graph of a file: nodes and edges with labels, attributes and places.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) contents: Contents,
    name: Option<String>,
    offset: usize,
    warnings: Vec<Error>,
}

impl Document {
    /// Finishes a draft that has no fault.
    pub(crate) fn new(draft: Draft, origin: Arc<Origin>) -> Document {
        let Draft { name, offset, names, elements, warnings, .. } = draft;
        let warnings = warnings.into_iter().map(|warning| origin.error(warning.offset, warning.message)).collect();
        let names = Arc::new(Interner::from(names.into_names()));
        Document { contents: Contents { origin, names, elements }, name, offset, warnings }
    }

    /// The id of the process, or the name of the graph or cluster.
    #[must_use]
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The line on which it begins, counted from 1.
    #[must_use]
    pub fn line(&self) -> u64 {
        self.contents.origin.places.of(self.offset).line
    }

    /// What is odd about it, though not wrong.
    #[must_use]
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// Its nodes, if its format lists them, and then its edges.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        let contents = &self.contents;
        let nodes = (0..contents.elements.nodes.len()).map(|node| Which::Node(NodeId::new(node)));
        let edges = (0..contents.elements.edges.len()).map(Which::Edge);
        nodes.chain(edges).map(move |which| Element { contents, which })
    }

    /// An error about the graph as a whole.
    pub(super) fn error(&self, message: String) -> Error {
        self.contents.origin.error(self.offset, message)
    }
}

/// The format that a document was read from.
pub fn format_of(document: &Document) -> Format {
    document.contents.origin.format
}
