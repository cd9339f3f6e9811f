//! Graphs whose labels are text.

use crate::{EdgeId, NodeId, TextError};
use core::{fmt, str::FromStr};
use hrg_runtime::names::Interner;
use hrg_runtime::text::patterns::{Pattern, Pick};
use hrg_runtime::text::{Reader, write_graph};
use hrg_runtime::{Cow, Input, ids};
use std::collections::HashMap;
use std::sync::Arc;
use std::{format, vec::Vec};

/// How many nodes fit in a row.
pub(super) const INLINE: usize = 3;

/// An edge in 16 bytes. If it has more nodes than fit, its words say where they are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    /// Its label and arity, as a position in [`Graph::kinds`].
    pub kind: u32,
    words: [u32; INLINE],
}

impl Row {
    /// The node at a port of an edge whose nodes fit.
    #[inline(always)]
    pub fn node(&self, port: u8) -> u32 {
        self.words[usize::from(port)]
    }
}

/// A hypergraph with any labels. It displays as graph text, and can be read from it.
///
/// ```
/// let mut graph = hrg::dynamic::Graph::new();
/// let [a, b] = ["a", "b"].map(|name| graph.node(name));
/// let edge = graph.add_edge("is next to", &[a, b]);
/// assert_eq!(graph.to_string(), r#""is next to"(a, b)"#);
/// assert_eq!(graph.label(edge), Some("is next to"));
/// assert!(graph.nodes(edge).eq([a, b]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: usize,
    /// Shared with the document that the graph comes from, if any.
    names: Arc<Interner>,
    labels: Interner,
    /// Each label and arity that occurs.
    pub(super) kinds: Vec<(u32, usize)>,
    /// For each kind, what the patterns in `picked_by` have made of its edges, if they were asked when the edges
    /// still had their attributes. Edges of one label and arity differ in kind if they differ here.
    picks: Vec<Option<Pick>>,
    picked_by: Option<Arc<[Pattern]>>,
    /// For each label, the kind that it had first.
    usual_kinds: Vec<u32>,
    other_kinds: HashMap<(u32, usize, Option<Pick>), u32>,
    pub(super) rows: Vec<Row>,
    /// The nodes of the edges that have too many for a row.
    spilled: Vec<u32>,
}

impl Graph {
    /// A graph without nodes or edges.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node that has no name.
    pub fn add_node(&mut self) -> NodeId {
        self.nodes += 1;
        NodeId::new(self.nodes - 1)
    }

    /// The node with this name, which is added if the name is new.
    pub fn node(&mut self, name: &str) -> NodeId {
        let names = Arc::make_mut(&mut self.names);
        names.skip_to(self.nodes);
        let node = names.intern(name);
        self.nodes = self.nodes.max(node as usize + 1);
        ids::node(node)
    }

    /// Appends an edge. Nothing is checked: a parser rejects an edge whose label the grammar lacks, or whose node
    /// the graph lacks.
    pub fn add_edge(&mut self, label: &str, nodes: &[NodeId]) -> EdgeId {
        self.add_picked(label, None, nodes)
    }

    /// A graph with these nodes and no edge, for the edges that some patterns pick.
    pub(super) fn for_picks(names: Arc<Interner>, patterns: &Arc<[Pattern]>) -> Self {
        let picked_by = (!patterns.is_empty()).then(|| patterns.clone());
        Self { nodes: names.names().count(), names, picked_by, ..Self::default() }
    }

    /// What these patterns are known to make of each kind of edge.
    pub(super) fn picks(&self, patterns: &Arc<[Pattern]>) -> &[Option<Pick>] {
        let is_same = |own: &Arc<[Pattern]>| Arc::ptr_eq(own, patterns) || own == patterns;
        if self.picked_by.as_ref().is_some_and(is_same) { &self.picks } else { &[] }
    }

    #[inline]
    pub(super) fn add_picked(&mut self, label: &str, pick: Option<Pick>, nodes: &[NodeId]) -> EdgeId {
        let kind = self.kind(label, nodes.len(), pick);
        self.add_of_kind(kind, nodes)
    }

    #[inline]
    pub(super) fn add_of_kind(&mut self, kind: u32, nodes: &[NodeId]) -> EdgeId {
        let mut row = Row { kind, words: [0; INLINE] };
        let numbers = nodes.iter().map(|&node| ids::number(node));
        if nodes.len() <= row.words.len() {
            row.words.iter_mut().zip(numbers).for_each(|(word, node)| *word = node);
        } else {
            let start = self.spilled.len() as u64;
            row.words = [start as u32, (start >> 32) as u32, 0];
            self.spilled.extend(numbers);
        }
        self.rows.push(row);
        EdgeId::new(self.rows.len() - 1)
    }

    /// The kind of the edges with this label, arity and pick, which is added if it is new.
    #[inline]
    pub(super) fn kind(&mut self, label: &str, arity: usize, pick: Option<Pick>) -> u32 {
        let label = self.labels.intern(label);
        let next = self.kinds.len() as u32;
        let kind = match self.usual_kinds.get(label as usize) {
            Some(&usual) if self.kinds[usual as usize].1 == arity && self.picks[usual as usize] == pick => usual,
            Some(_) => *self.other_kinds.entry((label, arity, pick)).or_insert(next),
            None => {
                self.usual_kinds.push(next);
                next
            }
        };
        if kind == next {
            self.kinds.push((label, arity));
            self.picks.push(pick);
        }
        kind
    }

    /// The number of nodes.
    #[must_use]
    pub fn node_count(&self) -> usize {
        self.nodes
    }

    /// The number of edges.
    #[must_use]
    pub fn edge_count(&self) -> usize {
        self.rows.len()
    }

    /// A node's name, if it has one.
    #[must_use]
    pub fn node_name(&self, node: NodeId) -> Option<&str> {
        self.names.names().get(node.index())
    }

    /// An edge's label, if the graph has the edge.
    #[must_use]
    pub fn label(&self, edge: EdgeId) -> Option<&str> {
        self.rows.get(edge.index()).map(|row| self.spelling(row.kind))
    }

    /// An edge's nodes, port by port. There are none if the graph lacks the edge.
    pub fn nodes(&self, edge: EdgeId) -> impl ExactSizeIterator<Item = NodeId> {
        let nodes = self.rows.get(edge.index()).map(|row| self.numbers(row, self.kinds[row.kind as usize].1));
        nodes.unwrap_or_default().iter().map(|&node| ids::node(node))
    }

    pub(super) fn spelling(&self, kind: u32) -> &str {
        self.labels.names().get(self.kinds[kind as usize].0 as usize).unwrap_or_default()
    }

    /// The nodes of a row whose arity is known.
    #[inline(always)]
    pub(super) fn numbers<'a>(&'a self, row: &'a Row, arity: usize) -> &'a [u32] {
        let start = || (u64::from(row.words[1]) << 32 | u64::from(row.words[0])) as usize;
        row.words.get(..arity).unwrap_or_else(|| &self.spilled[start()..][..arity])
    }
}

/// Reads the next graph of a text.
pub fn read_graph(reader: &mut Reader<'_>) -> Result<Graph, TextError> {
    let mut graph = Graph::new();
    let mut names = Interner::default();
    reader.graph(&mut names, |label, nodes| {
        if graph.add_edge(label, nodes).index() < ids::MAX_IDS {
            Ok(())
        } else {
            Err(format!("the limit is {} edges", ids::MAX_IDS))
        }
    })?;
    Ok(Graph { nodes: names.names().count(), names: Arc::new(names), ..graph })
}

impl FromStr for Graph {
    type Err = TextError;

    fn from_str(text: &str) -> Result<Self, TextError> {
        let mut reader = Reader::new(text);
        let graph = read_graph(&mut reader)?;
        reader.finish().map(|()| graph)
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_graph(f, self)
    }
}

/// The labels are numbered by kind, and not as any grammar's terminals.
impl Input for Graph {
    fn node_count(&self) -> usize {
        self.nodes
    }

    fn edge_count(&self) -> usize {
        self.rows.len()
    }

    fn label(&self, edge: u32) -> u32 {
        self.rows[edge as usize].kind
    }

    fn label_text(&self, edge: u32) -> &str {
        self.spelling(self.rows[edge as usize].kind)
    }

    fn arity(&self, edge: u32) -> usize {
        self.kinds[self.rows[edge as usize].kind as usize].1
    }

    fn node(&self, edge: u32, port: usize) -> u32 {
        self.numbers(&self.rows[edge as usize], self.arity(edge))[port]
    }

    fn node_name(&self, node: u32) -> Cow<'_, str> {
        self.names.names().get_or_number(node as usize)
    }
}
