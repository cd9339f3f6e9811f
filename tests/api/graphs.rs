//! Building, reading and printing graphs.

use hrg::hr_grammar;

hr_grammar!("grammars/rooted_trees.hrg");
use rooted_trees::{Edge, Graph};

fn reprinted(text: &str) -> String {
    let printed = text.parse::<Graph>().unwrap().to_string();
    assert_eq!(printed.parse::<Graph>().unwrap().to_string(), printed);
    printed
}

#[test]
fn graph_text_is_read_as_people_write_it() {
    assert_eq!(
        reprinted("\u{feff}root( a ),\r\n  \"e\" (a,1.5,) # note; \"\r e(a, é) // more\nlone;  \n"),
        "root(a) e(a, 1.5) e(a, é) lone"
    );
    assert_eq!(reprinted(r#"e("a b", "q\"\\;#\n\u{7}") e("", "7")"#), r#"e("a b", "q\"\\;#\n\u{7}") e("", 7)"#);
}

#[test]
fn malformed_text_is_an_error_at_its_place() {
    for (text, expected) in [
        ("root(a)\n e(a, \"b)\ne(a, c)", "line 2, column 7: this quote is not closed on its line"),
        ("root(a) e(a, b", "line 1, column 10: this `(` is never closed"),
        ("root(é))", "line 1, column 8: expected an edge or a node, found `)`"),
        ("e(a,, b)", "line 1, column 5: expected a node, found `,`"),
        ("\r\n\re(a)", "line 3, column 1: `e` takes 2 nodes, but this edge has 1"),
        ("f(a)", "line 1, column 1: the grammar has no terminal `f`"),
        (r#"root("a\q")"#, r"line 1, column 8: unknown escape: write `\\` for a backslash"),
        ("root(“a”)", "line 1, column 6: expected a node, found `“`; a name with it needs straight double quotes"),
        ("root(a); root(b)", "line 1, column 10: a second graph begins here, but only one was expected"),
    ] {
        assert_eq!(text.parse::<Graph>().unwrap_err().to_string(), expected);
    }
}

#[test]
fn the_graphs_after_a_malformed_one_are_read() {
    let graphs = Graph::read_all("root(\"a); root(b);\nroot(]; ; root(c) // the end");
    let found: Vec<_> = graphs
        .map(|graph| graph.map(|graph| graph.to_string()).map_err(|error| (error.line(), error.column())))
        .collect();
    assert_eq!(found, [Err((1, 6)), Ok("root(b)".into()), Err((2, 6)), Ok(String::new()), Ok("root(c)".into())]);
}

#[test]
fn a_node_without_a_name_is_never_printed_as_a_named_one() {
    let mut graph: Graph = "e(2, _2)".parse().unwrap();
    graph.add_node();
    assert_eq!(graph.to_string(), "e(2, _2) __2");

    let mut graph = hrg::dynamic::Graph::new();
    let nodes = [graph.add_node(), graph.node("0"), graph.add_node(), graph.node("b"), graph.node("0")];
    graph.add_edge("five", &nodes);
    assert_eq!((graph.to_string().as_str(), graph.node_name(nodes[2])), ("five(_0, 0, _2, b, 0)", None));
}

#[test]
fn errors_name_the_users_keys() {
    let steps = [((0, 0), (0, 1)), ((0, 1), (0, 0))];
    let (mut graph, keys) = Graph::from_edges(steps, |(from, to), keys| Edge::E(keys.node(from), keys.node(to)));
    graph.add_edge(Edge::Root(keys.get(&(0, 0)).unwrap()));
    assert_eq!(
        rooted_trees::recognize(&graph).unwrap_err().to_string(),
        r#"1 edge is left over: `e("(0, 1)", "(0, 0)")`"#
    );
}

#[test]
fn what_users_hold_can_cross_threads() {
    fn shared<T: Send + Sync>() {}
    fn error<T: core::error::Error + Send + Sync + 'static>() {}
    shared::<(Graph, rooted_trees::Derivation, rooted_trees::Parser, hrg::NodeKeys<String>, hrg::Forest<'static, usize>)>(
    );
    shared::<(hrg::dynamic::Grammar, hrg::dynamic::Graph, hrg::dynamic::Parser<'static>)>();
    let _ = (error::<hrg::ParseError>, error::<hrg::TextError>, error::<hrg::dynamic::Diagnostics>);
    let graph: Graph = "root(a) e(a, b)".parse().unwrap();
    assert_eq!(
        std::thread::scope(|scope| scope.spawn(|| rooted_trees::derive(&graph)).join().unwrap()),
        rooted_trees::derive(&graph)
    );
}

#[test]
#[ignore = "needs HRG_DATA"]
fn every_dutch_tree_is_accepted() {
    let data = std::env::var_os("HRG_DATA").expect("HRG_DATA names the folder of outside data");
    let text = std::fs::read_to_string(std::path::Path::new(&data).join("dutch/trees.graphs")).unwrap();
    let verdicts = Graph::read_all(&text).map(|graph| rooted_trees::recognize(&graph.unwrap()));
    assert_eq!(verdicts.collect::<Vec<_>>(), vec![Ok(()); 1314]);
}
