//! Graphs whose edges are a generated enum.

use crate::keys::NameIndex;
use crate::names::{Interner, Names};
use crate::text::patterns::{self, Pattern, Pick, Survey};
use crate::text::{self, Name, Reader, TextError};
use crate::{EdgeId, Input, Label, NodeId, NodeKeys};
use alloc::{borrow::Cow, format, string::String, vec::Vec};
use core::{fmt, hash::Hash, str::FromStr};

/// The `Edge` enum of any grammar. Use it as a bound. Only the macro implements it.
///
/// ```
/// fn lines<E: hrg::Terminal>(graph: &hrg::Graph<E>) -> String {
///     graph.to_string().replace(") ", ")\n")
/// }
///
/// hrg::hr_grammar! { grammar route; Z() -> road(x, y) road(y, z); }
/// assert_eq!(lines::<route::Edge>(&"road(a, b) road(b, c)".parse()?), "road(a, b)\nroad(b, c)");
/// # Ok::<(), hrg::TextError>(())
/// ```
pub trait Terminal {
    /// The terminals, in the order of the variants.
    #[doc(hidden)]
    const LABELS: &'static [Label];
    /// What the terminals take in a file, if that is more than their spellings.
    #[doc(hidden)]
    const PATTERNS: &'static [Pattern] = &[];
    /// The variant's index.
    #[doc(hidden)]
    fn label(&self) -> u32;
    /// The node at a port below the arity.
    #[doc(hidden)]
    fn node(&self, port: usize) -> NodeId;
}

/// The `Edge` enum of a grammar without payloads, whose graphs can be read from graph text. Use it as a bound. Only
/// the macro implements it.
///
/// ```
/// fn size<E: hrg::FromParts>(text: &str) -> Option<usize> {
///     Some(text.parse::<hrg::Graph<E>>().ok()?.edge_count())
/// }
///
/// hrg::hr_grammar! { grammar route; Z() -> road(x, y); }
/// assert_eq!(size::<route::Edge>("road(a, b)"), Some(1));
/// ```
pub trait FromParts: Terminal + Sized {
    /// The edge with this label, if it has that many nodes.
    #[doc(hidden)]
    fn from_parts(label: u32, nodes: &[NodeId]) -> Option<Self>;
}

/// A hypergraph with edges of type `E`. Each grammar's module has it as `Graph`, with `E` filled in.
///
/// It displays as graph text, without payloads, and can be read from graph text where no terminal has one.
///
/// ```
/// hrg::hr_grammar! { grammar pair; Z() -> link(x, y); }
///
/// let mut graph = pair::Graph::new();
/// let a = graph.add_node();
/// let b = graph.add_node();
/// graph.add_edge(pair::Edge::Link(a, b));
/// assert_eq!(graph.to_string(), "link(0, 1)");
///
/// let graph: pair::Graph = "link(here, there)".parse()?;
/// assert_eq!(graph.node_name(b), Some("there"));
/// # Ok::<(), hrg::TextError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph<E> {
    nodes: usize,
    edges: Vec<E>,
    names: Names,
    by_name: NameIndex,
}

impl<E> Graph<E> {
    /// A graph without nodes or edges.
    #[must_use]
    pub const fn new() -> Self {
        Self { nodes: 0, edges: Vec::new(), names: Names::new(), by_name: NameIndex::new() }
    }

    /// An empty graph with room for that many nodes and edges.
    #[must_use]
    pub fn with_capacity(nodes: usize, edges: usize) -> Self {
        // A node is only a number, so nodes need no room.
        let _ = nodes;
        Self { edges: Vec::with_capacity(edges), ..Self::new() }
    }

    /// Builds a graph over your own node keys. `edge` turns each item into an edge, and gets the nodes from the keys.
    ///
    /// Errors and graph text name each node as `Debug` prints its key, a string without its quotes.
    ///
    /// ```
    /// hrg::hr_grammar! { grammar route; Z() -> road(x, y) road(y, z); }
    ///
    /// let roads = [("Ghent", "Lille"), ("Lille", "Paris")];
    /// let (graph, _keys) =
    ///     route::Graph::from_edges(roads, |(from, to), keys| route::Edge::Road(keys.node(from), keys.node(to)));
    /// assert_eq!(graph.to_string(), "road(Ghent, Lille) road(Lille, Paris)");
    /// ```
    pub fn from_edges<T, K: Hash + Eq + fmt::Debug>(
        items: impl IntoIterator<Item = T>,
        mut edge: impl FnMut(T, &mut NodeKeys<K>) -> E,
    ) -> (Self, NodeKeys<K>) {
        let mut keys = NodeKeys::new();
        let edges = items.into_iter().map(|item| edge(item, &mut keys)).collect();
        (named(keys.names(), edges), keys)
    }

    /// As [`from_edges`](Self::from_edges), but `edges` makes any number of edges for an item, and may fail.
    ///
    /// ```
    /// use stock::Edge::{Count, Holds};
    /// hrg::hr_grammar! { grammar stock; terminal count(_): u32; Z() -> holds(x, y) count(y); }
    ///
    /// let read = |rows: &[[&'static str; 3]]| {
    ///     stock::Graph::try_from_edges(rows, |&[shelf, item, count], keys| {
    ///         count.parse().map(|count| [Holds(keys.node(shelf), keys.node(item)), Count(keys.node(item), count)])
    ///     })
    /// };
    /// assert_eq!(read(&[["top", "nails", "40"]])?.0.to_string(), "holds(top, nails) count(nails)");
    /// assert!(read(&[["top", "nails", "some"]]).is_err());
    /// # Ok::<(), std::num::ParseIntError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first that `edges` gives. No later item is taken.
    pub fn try_from_edges<T, K: Hash + Eq + fmt::Debug, I: IntoIterator<Item = E>, X>(
        items: impl IntoIterator<Item = T>,
        mut edges: impl FnMut(T, &mut NodeKeys<K>) -> Result<I, X>,
    ) -> Result<(Self, NodeKeys<K>), X> {
        let mut keys = NodeKeys::new();
        let mut all = Vec::new();
        for item in items {
            all.extend(edges(item, &mut keys)?);
        }
        Ok((named(keys.names(), all), keys))
    }

    /// The node of this name, which is added if the graph has none. Errors and graph text show the name.
    ///
    /// ```
    /// hrg::hr_grammar! { grammar route; Z() -> road(x, y) road(y, z); }
    ///
    /// let mut graph: route::Graph = "road(Ghent, Lille)".parse()?;
    /// let road = route::Edge::Road(graph.node("Lille"), graph.node("Paris"));
    /// graph.add_edge(road);
    /// assert_eq!(graph.to_string(), "road(Ghent, Lille) road(Lille, Paris)");
    /// # Ok::<(), hrg::TextError>(())
    /// ```
    pub fn node(&mut self, name: &str) -> NodeId {
        if let Some(node) = self.by_name.find(&self.names, name) {
            return node;
        }
        self.names.skip_to(self.nodes);
        self.names.push(name);
        self.add_node()
    }

    /// Adds a node.
    #[inline]
    pub fn add_node(&mut self) -> NodeId {
        self.nodes += 1;
        NodeId::new(self.nodes - 1)
    }

    /// Appends an edge. Nothing is checked: a parser rejects an edge whose node the graph lacks.
    #[inline]
    pub fn add_edge(&mut self, edge: E) -> EdgeId {
        self.edges.push(edge);
        EdgeId::new(self.edges.len() - 1)
    }

    /// The number of nodes.
    #[must_use]
    pub fn node_count(&self) -> usize {
        self.nodes
    }

    /// The number of edges.
    #[must_use]
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The edges in the order in which they were added, so that [`EdgeId::index`] finds one.
    #[must_use]
    pub fn edges(&self) -> &[E] {
        &self.edges
    }

    /// The name that a node got from graph text, from its key or from [`node`](Self::node).
    #[must_use]
    pub fn node_name(&self, node: NodeId) -> Option<&str> {
        self.names.get(node.index())
    }
}

impl<E: FromParts> Graph<E> {
    /// Reads graph text that holds any number of graphs, each ended by `;`. After a malformed one it goes on
    /// with the next.
    ///
    /// ```
    /// hrg::hr_grammar! { grammar pair; Z() -> link(x, y); }
    ///
    /// let graphs = pair::Graph::read_all("link(a, b); link(a; link(b, c)");
    /// assert_eq!(graphs.map(|graph| graph.is_ok()).collect::<Vec<_>>(), [true, false, true]);
    /// ```
    pub fn read_all(text: &str) -> impl Iterator<Item = Result<Self, TextError>> {
        let mut reader = Reader::new(text);
        core::iter::from_fn(move || (!reader.at_end()).then(|| Self::read(&mut reader)))
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, TextError> {
        let mut names = Interner::default();
        let mut edges = Vec::new();
        let mut ignored = Vec::new();
        reader.graph(&mut names, |label, nodes| {
            match pick::<E>(nodes.len(), Some(label), |name| (name == patterns::LABEL).then_some(label)) {
                Pick::Terminal(terminal) => edges.extend(E::from_parts(terminal, nodes)),
                Pick::Ignored => ignored.extend_from_slice(nodes),
                Pick::Nothing => return Err(untaken::<E>(label, nodes.len())),
            }
            Ok(())
        })?;
        let graph = named(names.into_names(), edges);
        Ok(if ignored.is_empty() { graph } else { graph.without_bare(ignored) })
    }

    /// The graph without those nodes of ignored edges that have no other.
    fn without_bare(self, ignored: Vec<NodeId>) -> Self {
        let mut survey = Survey::new(self.nodes);
        survey.edge(ignored, true);
        self.edges.iter().for_each(|edge| survey.edge(ends(edge), false));
        let numbers = survey.finish();
        let renumbered = |edge: &E| {
            E::from_parts(edge.label(), &ends(edge).filter_map(|node| numbers.get(node)).collect::<Vec<_>>())
        };
        named(numbers.names(&self.names), self.edges.iter().filter_map(renumbered).collect())
    }
}

fn ends<E: Terminal>(edge: &E) -> impl Iterator<Item = NodeId> {
    (0..E::LABELS[edge.label() as usize].arity).map(|port| edge.node(port))
}

/// What a grammar makes of an element of a file. `attribute` gives the value for a name.
#[inline]
pub fn pick<'a, E: Terminal>(arity: usize, label: Option<&str>, attribute: impl Fn(&str) -> Option<&'a str>) -> Pick {
    if !E::PATTERNS.is_empty() {
        return patterns::pick(E::PATTERNS, arity, label, attribute);
    }
    let terminal = E::LABELS.iter().position(|known| known.arity == arity && Some(&*known.text) == label);
    terminal.map_or(Pick::Nothing, |terminal| Pick::Terminal(terminal as u32))
}

/// Why no terminal takes an edge.
pub fn untaken<E: Terminal>(label: &str, arity: usize) -> String {
    match E::LABELS.iter().find(|known| known.text == label) {
        Some(known) if known.arity == arity => format!("the pattern of `{}` does not take this edge", Name(label)),
        Some(known) => {
            let wanted = crate::error::counted(known.arity, "node");
            format!("`{}` takes {wanted}, but this edge has {arity}", Name(label))
        }
        None => format!("the grammar has no terminal `{}`", Name(label)),
    }
}

/// A graph with a node for each name.
pub fn named<E>(names: Names, edges: Vec<E>) -> Graph<E> {
    Graph { nodes: names.count(), edges, names, by_name: NameIndex::new() }
}

impl<E> Default for Graph<E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<E> Extend<E> for Graph<E> {
    fn extend<I: IntoIterator<Item = E>>(&mut self, edges: I) {
        self.edges.extend(edges);
    }
}

impl<E: FromParts> FromStr for Graph<E> {
    type Err = TextError;

    fn from_str(text: &str) -> Result<Self, TextError> {
        let mut reader = Reader::new(text);
        let graph = Self::read(&mut reader)?;
        reader.finish().map(|()| graph)
    }
}

impl<E: Terminal> fmt::Display for Graph<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::write_graph(f, self)
    }
}

impl<E: Terminal> Input for Graph<E> {
    fn node_count(&self) -> usize {
        self.nodes
    }

    fn edge_count(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    fn label(&self, edge: u32) -> u32 {
        self.edges[edge as usize].label()
    }

    fn label_text(&self, edge: u32) -> &str {
        &E::LABELS[self.label(edge) as usize].text
    }

    #[inline]
    fn arity(&self, edge: u32) -> usize {
        E::LABELS[self.label(edge) as usize].arity
    }

    #[inline]
    fn node(&self, edge: u32, port: usize) -> u32 {
        crate::ids::number(self.edges[edge as usize].node(port))
    }

    fn node_name(&self, node: u32) -> Cow<'_, str> {
        self.names.get_or_number(node as usize)
    }
}
