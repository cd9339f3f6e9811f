hrg::hr_grammar! {
    grammar g;

    Z(): u32 -> root(x) n:T(x) => { n };
    T(x): u32 -> e(x, y) n:T(y) => { n + 1 } | () => { "none" };
}

fn main() {
    let mut graph = g::Graph::new();
    let node = graph.add_node();
    graph.add_edge(g::Edge::Root(node));
    let _ = (g::parse(&graph), g::Parser::new().derive(&graph), g::Rule::Z0);
}
