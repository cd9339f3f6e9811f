//! The formats of graphs.

/// A format of files that hold graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Graph text: `root(a) holds(a, b);`
    Text,
    /// The DOT language of Graphviz.
    Dot,
    /// PENMAN, the notation of Abstract Meaning Representations.
    Penman,
    /// The graphs of Bolinas. This needs the feature `dynamic`.
    Bolinas,
    /// BPMN 2.0 XML. This needs the feature `xml`.
    Bpmn,
    /// GraphML, with the labels of yEd. This needs the feature `xml`.
    GraphMl,
    /// Node-link JSON, as networkx and d3 have it. This needs the feature `json`.
    Json,
    /// A list of edges, with commas, semicolons, tabs or bars between its columns. This needs the feature `csv`.
    Csv,
}

/// Whether the nodes of a format are elements of their own, with a label and attributes, and not just ends of edges.
#[inline]
pub fn lists_nodes(format: Format) -> bool {
    !matches!(format, Format::Text | Format::Penman | Format::Bolinas)
}
