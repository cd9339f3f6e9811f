hrg::hr_grammar! {
    grammar g;

    Z() -> root(x) e(x, y) T(y);
    T(y) -> e(y, z, w) | ();
}

fn main() {
    let mut graph = g::Graph::new();
    let node = graph.add_node();
    graph.add_edge(g::Edge::Root(node));
    let _ = (g::parse(&graph), g::Parser::new().derive(&graph), g::Rule::Z0);
}
