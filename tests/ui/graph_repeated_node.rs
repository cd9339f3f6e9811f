hrg::hr_grammar! {
    grammar g;

    Z() -> root(x) Link(x, y);
    Link(x, x) -> e(x, x);
}

fn main() {
    let mut graph = g::Graph::new();
    let node = graph.add_node();
    graph.add_edge(g::Edge::Root(node));
    let _ = (g::parse(&graph), g::Parser::new().derive(&graph), g::Rule::Z0);
}
