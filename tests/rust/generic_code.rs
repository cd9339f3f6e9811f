//! Code that serves any grammar, and building graphs from data in memory.

use hrg::{Derivation, FromParts, Graph, RuleSet, Terminal};

hrg::hr_grammar! { grammar path; Z() -> start(x) P(x); P(x) -> e(x, y) P(y) | (); }

fn normalised<E: FromParts>(text: &str) -> String {
    fn shown<E: Terminal>(graph: &Graph<E>) -> String {
        graph.to_string()
    }
    shown(&text.parse::<Graph<E>>().unwrap())
}

fn rules<R: RuleSet>(derivation: &Derivation<'_, R>) -> Vec<R> {
    derivation.steps().map(|step| step.rule()).collect()
}

#[test]
fn the_traits_in_signatures_have_names() {
    assert_eq!(normalised::<path::Edge>("start( a )e(a,b)"), "start(a) e(a, b)");
    assert_eq!(rules(&path::derive(&"start(a)".parse().unwrap()).unwrap()), [path::Rule::Z0, path::Rule::P1]);
}

#[test]
fn named_and_unnamed_nodes_mix() {
    let mut graph: path::Graph = "start(a)".parse().unwrap();
    let untouched = graph.clone();
    let a = graph.node("a");
    assert_eq!(graph, untouched, "finding a node changes nothing");

    let unnamed = graph.add_node();
    let [one, empty] = ["1", ""].map(|name| graph.node(name));
    graph.extend([path::Edge::E(a, unnamed), path::Edge::E(unnamed, one), path::Edge::E(one, empty)]);
    assert_eq!([a, unnamed, one, empty].map(|node| graph.node_name(node)), [Some("a"), None, Some("1"), Some("")]);
    assert_eq!(["a", "1", ""].map(|name| graph.node(name)), [a, one, empty]);
    assert_eq!(graph.to_string().parse::<path::Graph>().unwrap().node_count(), 4);

    let many: Vec<_> = (0..1000).map(|number| graph.node(&format!("n{number}"))).collect();
    assert!((0..1000).all(|number| graph.node(&format!("n{number}")) == many[number]));
    assert_eq!(graph.node_count(), 1004);
}

#[test]
fn an_item_makes_any_number_of_edges_or_fails() {
    let mut taken = 0;
    let mut build = |lines: &[&'static str]| {
        path::Graph::try_from_edges(lines.iter().copied(), |line, keys| {
            taken += 1;
            let nodes: Vec<_> = line.split('-').map(|name| keys.node(name)).collect();
            let edges: Vec<_> = nodes.windows(2).map(|pair| path::Edge::E(pair[0], pair[1])).collect();
            if line.is_empty() { Err("an empty line") } else { Ok(edges) }
        })
    };
    let (graph, keys) = build(&["a-b-c", "d"]).unwrap();
    assert_eq!((graph.edge_count(), graph.node_count()), (2, 4));
    assert_eq!(graph.node_name(keys.get("d").unwrap()), Some("d"));
    assert_eq!(build(&["", "a-b"]).err(), Some("an empty line"));
    assert_eq!(taken, 3);
}
