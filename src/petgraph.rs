//! Parsing [petgraph](https://docs.rs/petgraph)'s graphs. Needs the feature `petgraph`.

use ::petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef};
use alloc::{format, vec, vec::Vec};
use core::fmt::Debug;
use hrg_runtime::{EdgeId, Graph, NodeId, names::Names};

/// A petgraph graph as a grammar's [`Graph`], with the way back to its node indices `N` and edge indices `I`.
///
/// It takes `Graph`, `StableGraph`, `GraphMap` and adaptors such as `NodeFiltered`. Every node becomes a node, which
/// errors name by its index. An undirected edge runs from the node that petgraph calls its source.
///
/// ```
/// use hrg::petgraph::{Converted, Origin};
///
/// hrg::hr_grammar! { grammar route; Z() -> home(x) road(x, y)*; }
///
/// let mut map = petgraph::Graph::<&str, ()>::new();
/// let [home, shop, park] = ["home", "shop", "park"].map(|name| map.add_node(name));
/// map.add_edge(home, shop, ());
/// let stray = map.add_edge(shop, park, ());
///
/// let converted = Converted::with_node_edges(
///     &map,
///     |(_, name), node| (*name == "home").then_some(route::Edge::Home(node)),
///     |_, from, to| route::Edge::Road(from, to),
/// );
/// let error = route::recognize(converted.graph()).unwrap_err();
/// assert_eq!(error.to_string(), "1 edge is left over: `road(1, 2)`");
/// assert_eq!(converted.edge(error.edges()[0]), Some(Origin::Edge(stray)));
/// ```
#[derive(Clone, Debug)]
pub struct Converted<E, N, I> {
    graph: Graph<E>,
    nodes: Vec<N>,
    origins: Vec<Origin<N, I>>,
}

/// What an edge of a [`Converted`] graph was made from.
///
/// ```
/// # use hrg::petgraph::Origin;
/// let origin: Origin<u32, u32> = Origin::Node(3);
/// assert!(matches!(origin, Origin::Node(3)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin<N, I> {
    /// The node with this index.
    Node(N),
    /// The edge with this index.
    Edge(I),
}

impl<E, N: Copy + Debug, I: Copy> Converted<E, N, I> {
    /// Converts a graph. `label` gets each edge with its source and target, and makes the grammar's edge.
    ///
    /// ```
    /// hrg::hr_grammar! { grammar path; Z() -> e(x, y) e(y, z); }
    ///
    /// let graph = petgraph::Graph::<(), ()>::from_edges([(0, 1), (1, 2)]);
    /// let converted = hrg::petgraph::Converted::new(&graph, |_, from, to| path::Edge::E(from, to));
    /// assert_eq!(converted.graph().to_string(), "e(0, 1) e(1, 2)");
    /// ```
    pub fn new<G>(source: G, label: impl FnMut(G::EdgeRef, NodeId, NodeId) -> E) -> Self
    where
        G: IntoNodeReferences<NodeId = N, EdgeId = I> + IntoEdgeReferences + NodeIndexable,
    {
        Self::with_node_edges(source, |_, _| None, label)
    }

    /// The same, but `node_edges` also makes any number of edges for each node, such as one for its kind.
    /// These come first in the graph.
    pub fn with_node_edges<G, U: IntoIterator<Item = E>>(
        source: G,
        mut node_edges: impl FnMut(G::NodeRef, NodeId) -> U,
        mut label: impl FnMut(G::EdgeRef, NodeId, NodeId) -> E,
    ) -> Self
    where
        G: IntoNodeReferences<NodeId = N, EdgeId = I> + IntoEdgeReferences + NodeIndexable,
    {
        let mut names = Names::new();
        let mut nodes = Vec::new();
        let mut edges = Vec::new();
        let mut origins = Vec::new();
        // Indices can have gaps, as after a removal from a `StableGraph`.
        let mut ids = vec![NodeId::new(usize::MAX); source.node_bound()];
        for node in source.node_references() {
            let index = node.id();
            let id = NodeId::new(nodes.len());
            ids[source.to_index(index)] = id;
            nodes.push(index);
            push_name(&mut names, index);
            edges.extend(node_edges(node, id));
            origins.resize(edges.len(), Origin::Node(index));
        }
        for edge in source.edge_references() {
            origins.push(Origin::Edge(edge.id()));
            edges.push(label(edge, ids[source.to_index(edge.source())], ids[source.to_index(edge.target())]));
        }
        Self { graph: hrg_runtime::graph::named(names, edges), nodes, origins }
    }

    /// The graph to parse.
    #[must_use]
    pub fn graph(&self) -> &Graph<E> {
        &self.graph
    }

    /// Your index for a node of a derivation, an action or an error. `None` if the node is not of this graph.
    #[must_use]
    pub fn node(&self, node: NodeId) -> Option<N> {
        self.nodes.get(node.index()).copied()
    }

    /// What an edge of a derivation or an error was made from. `None` if the edge is not of this graph.
    #[must_use]
    pub fn edge(&self, edge: EdgeId) -> Option<Origin<N, I>> {
        self.origins.get(edge.index()).copied()
    }
}

/// `NodeIndex(3)` is named `3`, and a `GraphMap`'s node by its key.
fn push_name(names: &mut Names, index: impl Debug) {
    let shown = format!("{index:?}");
    let name = shown.strip_prefix("NodeIndex(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(&shown);
    names.push(hrg_runtime::text::unquote(name).as_deref().unwrap_or(name));
}
