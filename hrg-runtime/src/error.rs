//! Why a parse failed.

use crate::ids;
use crate::ids::{MAX_IDS, NONE};
use crate::input::{Input, Label, nodes_of, show_edge, show_node};
use crate::text::{Name, attached_nodes};
use crate::{EdgeId, NodeId};
use alloc::{boxed::Box, format, string::String, string::ToString, vec, vec::Vec};
use core::fmt::{self, Display};

/// The kinds of [`ParseError`].
///
/// ```
/// hrg::hr_grammar! { grammar pair; Z() -> link(x, y); }
///
/// let error = pair::recognize(&pair::Graph::new()).unwrap_err();
/// assert_eq!(error.kind(), hrg::ErrorKind::MissingEdge);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The grammar needs an edge that the graph lacks. The error has the nodes at which it was expected, and the
    /// edges that nearly fit.
    MissingEdge,
    /// The grammar has no place for the error's edges.
    LeftOverEdges,
    /// The error's nodes have no edge, and the grammar has no place for them.
    IsolatedNodes,
    /// No node looks like the one at which every graph of the language begins.
    NoStartNode,
    /// The error's nodes all look like the one at which every graph of the language begins.
    SeveralStartNodes,
    /// The error's edge has a node that was not added to this graph.
    NodeOutOfRange,
    /// The error's edge has a label, or its token a spelling, that the grammar lacks.
    UnknownLabel,
    /// A sentence cannot go on with the token at the error's position, or ends there too early.
    UnexpectedToken,
    /// The parts of a sentence are each well formed, but do not come from the same rules.
    ComponentsDisagree,
    /// The parser gave up when its budget was spent. The input may or may not be in the language.
    BudgetExceeded,
    /// The input is past a limit on size. It may or may not be in the language.
    TooLarge,
    /// The shared parts at the error's nodes lead back to themselves, through its edges.
    Cycle,
    /// The error's edge refers to the error's node, which no rule makes.
    DanglingReference,
}

/// Why a graph or sentence was not accepted. It displays in your own node names, and gives the same as ids.
///
/// ```
/// hrg::hr_grammar! { grammar pair; Z() -> from(x) link(x, y); }
///
/// let graph: pair::Graph = "from(a) link(b, a)".parse()?;
/// let error = pair::recognize(&graph).unwrap_err();
/// assert_eq!(error.to_string(), "expected `link(a, _)`, where `_` is a node not read yet");
/// assert_eq!(graph.node_name(error.nodes()[0]), Some("a"));
/// # Ok::<(), hrg::TextError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseError(Box<Report>);

impl ParseError {
    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether the input is known not to be in the language. If not, the parser gave up at a limit.
    #[must_use]
    pub fn is_rejection(&self) -> bool {
        !matches!(self.0.kind, ErrorKind::BudgetExceeded | ErrorKind::TooLarge)
    }

    /// The nodes concerned. Each [`ErrorKind`] says which they are.
    #[must_use]
    pub fn nodes(&self) -> &[NodeId] {
        &self.0.nodes
    }

    /// The edges concerned, even those that the message leaves out. Each [`ErrorKind`] says which they are.
    #[must_use]
    pub fn edges(&self) -> &[EdgeId] {
        &self.0.edges
    }

    /// In a sentence, the position of the token concerned, counted from 0.
    #[must_use]
    pub fn position(&self) -> Option<usize> {
        self.0.position
    }
}

impl Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl core::error::Error for ParseError {}

/// The contents of a [`ParseError`], open for parsers to fill in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// What went wrong.
    pub kind: ErrorKind,
    /// The same for people.
    pub message: String,
    /// The nodes concerned.
    pub nodes: Vec<NodeId>,
    /// The edges concerned.
    pub edges: Vec<EdgeId>,
    /// The token concerned.
    pub position: Option<usize>,
}

impl Report {
    /// A report that names no node, edge or token yet.
    pub fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message, nodes: Vec::new(), edges: Vec::new(), position: None }
    }

    /// The error for users.
    pub fn finish(self) -> ParseError {
        ParseError(Box::new(self))
    }
}

/// The contents of an error, to be changed.
pub fn into_report(error: ParseError) -> Report {
    *error.0
}

/// `1 node`, `2 nodes`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few items in backticks, the last one after `last`: "`a`, `b` or `c`".
pub fn listed(items: impl ExactSizeIterator<Item = impl Display>, last: &str) -> String {
    const SHOWN: usize = 8;
    let hidden = items.len().saturating_sub(SHOWN);
    let mut shown: Vec<String> = items.take(SHOWN).map(|item| format!("`{item}`")).collect();
    if hidden > 0 {
        shown.push(format!("{hidden} more"));
    }
    match shown.split_last() {
        Some((end, front @ [_, ..])) => format!("{} {last} {end}", front.join(", ")),
        _ => shown.concat(),
    }
}

/// Refuses a graph whose nodes or edges cannot be numbered.
#[inline]
pub fn check_size(nodes: usize, edges: usize) -> Result<(), ParseError> {
    if nodes.max(edges) > MAX_IDS { Err(too_large("nodes or edges in a graph")) } else { Ok(()) }
}

/// The error for more than [`MAX_IDS`] of something.
#[cold]
pub fn too_large(what: &str) -> ParseError {
    Report::new(ErrorKind::TooLarge, format!("the input is too large: the limit is {MAX_IDS} {what}")).finish()
}

/// The first edge with a node that the graph lacks, or with a label that the grammar lacks.
pub fn malformed(graph: &dyn Input, labels: &[Label]) -> Option<ParseError> {
    (0..graph.edge_count() as u32).find_map(|edge| {
        let shown = show_edge(graph, edge);
        let report = if let Some(node) = nodes_of(graph, edge).find(|&node| node as usize >= graph.node_count()) {
            out_of_range(graph, edge, node)
        } else if graph.label(edge) == NONE {
            let text = graph.label_text(edge);
            let reason = match labels.iter().find(|label| label.text == text) {
                Some(label) if label.arity == graph.arity(edge) => {
                    format!("the pattern of `{}` does not take this edge", Name(text))
                }
                Some(label) => format!("the grammar's `{}` takes {}", Name(text), counted(label.arity, "node")),
                None => format!("the grammar has no terminal `{}`", Name(text)),
            };
            Report::new(ErrorKind::UnknownLabel, format!("`{shown}` cannot be read: {reason}"))
        } else {
            return None;
        };
        Some(Report { edges: vec![ids::edge(edge)], ..report }.finish())
    })
}

/// The report of an edge that has a node which does not exist.
pub fn out_of_range(graph: &dyn Input, edge: u32, node: u32) -> Report {
    let size = counted(graph.node_count(), "node");
    let message = format!("`{}` is attached to node {node}, but the graph has only {size}", show_edge(graph, edge));
    Report {
        nodes: vec![ids::node(node)],
        edges: vec![ids::edge(edge)],
        ..Report::new(ErrorKind::NodeOutOfRange, message)
    }
}

/// The report of edges that the grammar has no place for.
pub fn left_over(graph: &dyn Input, edges: Vec<EdgeId>) -> Report {
    let count = if edges.len() == 1 { "1 edge is".to_string() } else { format!("{} edges are", edges.len()) };
    let message =
        format!("{count} left over: {}", listed(edges.iter().map(|edge| show_edge(graph, edge.index() as u32)), "and"));
    Report { edges, ..Report::new(ErrorKind::LeftOverEdges, message) }
}

/// The report of the nodes that have no edge, apart from those that are `excused`.
pub fn isolated(graph: &dyn Input, excused: impl Fn(u32) -> bool) -> Report {
    let lonely = (0..).zip(attached_nodes(graph)).filter(|&(node, attached)| !attached && !excused(node));
    let nodes: Vec<NodeId> = lonely.map(|(node, _)| ids::node(node)).collect();
    let names = listed(nodes.iter().map(|node| show_node(graph, ids::number(*node))), "and");
    let message =
        if nodes.len() == 1 { format!("node {names} has no edge") } else { format!("nodes {names} have no edge") };
    Report { nodes, ..Report::new(ErrorKind::IsolatedNodes, message) }
}
