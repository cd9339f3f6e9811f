//! Any graph at all gives a verdict, and a rejection says what is wrong.

use hrg::ErrorKind::{self, IsolatedNodes, LeftOverEdges, MissingEdge, NoStartNode, NodeOutOfRange, SeveralStartNodes};
use hrg::{EdgeId, NodeId, hr_grammar};

hr_grammar!("grammars/trees.hrg");
hr_grammar!("grammars/rooted_trees.hrg");
hr_grammar!("grammars/palindromes.hrg");
hr_grammar!("tests/grammars/by_two_nodes.hrg");

macro_rules! rejects {
    ($grammar:ident, $text:literal, $kind:expr, $message:literal) => {
        let error = $grammar::recognize(&$text.parse().unwrap()).unwrap_err();
        assert_eq!((error.kind(), error.to_string().as_str()), ($kind, $message));
    };
}

#[test]
fn each_fault_has_its_message() {
    rejects!(
        rooted_trees,
        "",
        MissingEdge,
        "expected `root(_)`, where `_` is a node not read yet; the graph has 0 nodes and no edges"
    );
    rejects!(rooted_trees, "root(a) e(a, a)", LeftOverEdges, "1 edge is left over: `e(a, a)`");
    rejects!(rooted_trees, "root(a) e(a, b) e(a, b)", LeftOverEdges, "1 edge is left over: `e(a, b)`");
    rejects!(rooted_trees, "root(a) e(a, b) e(b, c) e(c, a)", LeftOverEdges, "1 edge is left over: `e(c, a)`");
    rejects!(rooted_trees, "root(a) b \"c d\"", IsolatedNodes, "nodes `b` and `\"c d\"` have no edge");
    rejects!(
        rooted_trees,
        "root(a) root(b) e(b, c)",
        LeftOverEdges,
        "2 edges are left over: `root(b)` and `e(b, c)`, with no connection to the rest of the graph"
    );
    rejects!(trees, "", NoStartNode, "the graph has no start node: a node `x` with no `e(_, x)`");
    rejects!(trees, "e(a, b) e(b, a)", NoStartNode, "the graph has no start node: a node `x` with no `e(_, x)`");
    rejects!(
        trees,
        "e(a, b) e(c, b)",
        SeveralStartNodes,
        "`a` and `c` could each be the start, but there must be just one node `x` with no `e(_, x)`"
    );
    rejects!(trees, "z e(a, b)", IsolatedNodes, "node `z` has no edge");
    rejects!(
        palindromes,
        "a(1, 2) b(2, 3)",
        MissingEdge,
        "expected `a(2, 3)` or `a(_, 3)`, where `_` is a node not read yet"
    );
    assert!(trees::recognize(&"alone".parse().unwrap()).is_ok());
}

#[test]
fn programs_get_the_same_as_ids() {
    hr_grammar! { grammar two_steps; Z() -> from(x) e(x, y) e(y, z); }
    let error = two_steps::recognize(&"from(a) e(a, b) e(b, a)".parse().unwrap()).unwrap_err();
    assert!(error.to_string().ends_with("; `e(b, a)` does not fit, because `a` has been read already"), "{error}");
    assert_eq!(
        (error.nodes(), error.edges(), error.is_rejection()),
        (&[NodeId::new(1)][..], &[EdgeId::new(2)][..], true)
    );
}

#[test]
fn a_long_list_is_cut_in_the_message_only() {
    let text: String = (0..100).map(|node| format!("e({node}, {node}) ")).collect();
    let error = rooted_trees::recognize(&format!("root(0) {text}").parse().unwrap()).unwrap_err();
    assert!(error.to_string().ends_with("`e(7, 7)` and 92 more"), "{error}");
    assert_eq!(error.edges().len(), 100);
}

#[test]
fn a_node_out_of_range_is_named_at_any_port_of_any_index() {
    fn kind<E: hrg::__private::graph::FromParts>(
        text: &str,
        bad: NodeId,
        parse: fn(&hrg::Graph<E>) -> Result<(), hrg::ParseError>,
    ) -> Vec<ErrorKind> {
        let good: hrg::Graph<E> = text.parse().unwrap();
        let ports = good
            .edges()
            .iter()
            .enumerate()
            .flat_map(|(edge, value)| (0..E::LABELS[value.label() as usize].arity).map(move |port| (edge, port)));
        let kinds = ports.map(|broken| {
            let mut graph = hrg::Graph::new();
            (0..good.node_count()).for_each(|_| _ = graph.add_node());
            for (index, edge) in good.edges().iter().enumerate() {
                let nodes = (0..E::LABELS[edge.label() as usize].arity)
                    .map(|port| if (index, port) == broken { bad } else { edge.node(port) });
                graph.add_edge(E::from_parts(edge.label(), &nodes.collect::<Vec<_>>()).unwrap());
            }
            parse(&graph).unwrap_err().kind()
        });
        kinds.collect()
    }
    for bad in [4, 1 << 31, u32::MAX as usize, usize::MAX].map(NodeId::new) {
        assert_eq!(kind("e(a, b) e(b, c) e(a, d)", bad, trees::recognize), [NodeOutOfRange; 6]);
        assert_eq!(kind("a(1, 2) b(2, 3) a(3, 4)", bad, palindromes::recognize), [NodeOutOfRange; 6]);
        assert_eq!(
            kind("pair(a, b) t(a, b, c) t(a, b, d) again(c, c) mark(a, b)", bad, by_two_nodes::recognize),
            [NodeOutOfRange; 12]
        );
    }
}

#[test]
fn a_parser_forgets_the_graph_before() {
    let mut parser = by_two_nodes::Parser::new();
    let graphs = [
        "pair(a, b) t(a, b, c) t(b, c, d) mark(b, c)",
        "pair(a, b) t(b, a, c)",
        "pair(a, b)",
        "",
        "pair(a, b) t(a, b, c)",
    ];
    for graph in graphs.repeat(2).into_iter().map(|text| text.parse().unwrap()) {
        assert_eq!(parser.derive(&graph), by_two_nodes::derive(&graph));
        assert_eq!(parser.recognize(&graph), by_two_nodes::recognize(&graph));
    }
}
