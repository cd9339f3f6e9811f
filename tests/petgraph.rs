//! petgraph's graphs are parsed, and the results lead back to their own indices.

use hrg::petgraph::{Converted, Origin};
use hrg::{EdgeId, ErrorKind, NodeId};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::graphmap::DiGraphMap;
use petgraph::stable_graph::StableDiGraph;
use petgraph::visit::{EdgeRef, NodeFiltered};

hrg::hr_grammar! {
    grammar tree;
    terminal e(_, _): u32;
    Z(): u32 -> root(x) sum:T(x) => { sum };
    T(x): u32 -> length:e(x, y) below:T(y) rest:T(x) => { length + below + rest } | () => { 0 };
}

fn root(is_root: bool, node: NodeId) -> Option<tree::Edge> {
    is_root.then_some(tree::Edge::Root(node))
}

#[test]
fn a_derivation_leads_back_through_the_gaps_of_a_stable_graph() {
    let mut graph = StableDiGraph::<bool, u32>::new();
    let [gone, top, left, right] = [false, true, false, false].map(|is_root| graph.add_node(is_root));
    let edges =
        [(top, gone, 1), (top, left, 20), (left, right, 300)].map(|(a, b, length)| graph.add_edge(a, b, length));
    graph.remove_node(gone);
    let converted = Converted::with_node_edges(
        &graph,
        |(_, &is_root), node| root(is_root, node),
        |edge, a, b| tree::Edge::E(a, b, *edge.weight()),
    );
    assert_eq!(converted.graph().to_string(), "root(1) e(1, 2) e(2, 3)");
    assert_eq!(tree::parse(converted.graph()), Ok(320));

    let derivation = tree::derive(converted.graph()).unwrap();
    let origins: Vec<_> = derivation.steps().flat_map(|step| step.edges()).map(|edge| converted.edge(edge)).collect();
    assert_eq!(origins, [Origin::Node(top), Origin::Edge(edges[1]), Origin::Edge(edges[2])].map(Some));
    let nodes: Vec<_> = derivation.steps().nth(2).unwrap().nodes().map(|node| converted.node(node)).collect();
    assert_eq!(nodes, [Some(left), Some(right)]);
    assert_eq!((converted.node(NodeId::new(3)), converted.edge(EdgeId::new(3))), (None, None));
}

#[test]
fn an_isolated_node_is_kept_unless_it_is_filtered_out() {
    let graph = DiGraph::<(), u32>::from_edges([(0, 2, 7)]);
    let (first, lonely) = (NodeIndex::new(0), NodeIndex::new(1));
    let label = |edge: petgraph::graph::EdgeReference<'_, u32>, a, b| tree::Edge::E(a, b, *edge.weight());
    let converted = Converted::with_node_edges(&graph, |(index, _), node| root(index == first, node), label);
    let error = tree::recognize(converted.graph()).unwrap_err();
    assert_eq!((error.kind(), converted.node(error.nodes()[0])), (ErrorKind::IsolatedNodes, Some(lonely)));

    let filtered = NodeFiltered::from_fn(&graph, |index| index != lonely);
    let converted = Converted::with_node_edges(&filtered, |(index, _), node| root(index == first, node), label);
    assert_eq!(tree::parse(converted.graph()), Ok(7));
}

#[test]
fn a_graph_map_is_named_by_its_keys() {
    let graph = DiGraphMap::<&str, u32>::from_edges([("a", "b", 1), ("b", "a", 2)]);
    let converted = Converted::with_node_edges(
        &graph,
        |(key, _), node| root(key == "a", node),
        |edge, a, b| tree::Edge::E(a, b, *edge.weight()),
    );
    let error = tree::recognize(converted.graph()).unwrap_err();
    assert!(error.to_string().contains("`e(b, a)`"), "{error}");
    assert_eq!(converted.edge(error.edges()[0]), Some(Origin::Edge(("b", "a"))));
}
