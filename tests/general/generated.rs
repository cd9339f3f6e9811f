//! `#[parser(general)]` as users meet it.

use hrg::{Budget, ErrorKind, NodeId};

hrg::hr_grammar! { #[parser(general)] grammar flowcharts = "grammars/flowcharts.hrg"; }
hrg::hr_grammar! { #[parser(general)] grammar trees = "grammars/trees.hrg"; }
hrg::hr_grammar! { #[parser(general)] grammar two_kinds = "grammars/two_kinds.hrg"; }
hrg::hr_grammar! { #[parser(general)] grammar cycles = "grammars/cycles.hrg"; }

hrg::hr_grammar! {
    #[parser(general)]
    grammar sums;
    terminal num(_, _): i32;
    Top(): String -> all:Sum(x, y) => { all };
    Sum(x, y): String -> n:num(x, y) => { n.to_string() }
        | #[weight(0.5)] a:Sum(x, z) b:Sum(z, y) => { format!("({a} {b})") }
        | #[weight(0.9)] a:num(x, z) b:num(z, y) => { format!("{a}{b}") };
}

hrg::hr_grammar! {
    #[parser(general)]
    grammar lists;
    terminal item(_, _): char;
    Top(): Vec<String> -> root(x) all:(c:item(x, y) below:item(y, z)* => {
        [c].into_iter().chain(below).collect::<String>()
    })+ => { all };
}

hrg::hr_grammar! { #[parser(general)] grammar losing; Z() -> #[weight(0.5)] Z() | #[weight(0.25)] a(x); }
hrg::hr_grammar! { #[parser(general)] grammar gaining; Z() -> #[weight(2.0)] Z() | a(x); }
hrg::hr_grammar! { #[parser(general)] grammar critical; Z() -> #[weight(0.5)] Z() Z() | #[weight(0.5)] (); }

#[test]
fn parse_evaluates_the_heaviest_derivation() {
    let (graph, _) =
        sums::Graph::from_edges([2, 0, 3, 1], |n, keys| sums::Edge::Num(keys.node(n), keys.node(n + 1), n));
    assert_eq!(sums::parse(&graph).unwrap(), "(01 23)");
    let weights: Vec<_> =
        sums::forest(&graph).unwrap().ranked().map(|(weight, _)| format!("{:.3}", weight.exp())).collect();
    assert_eq!(weights, [&["0.405"][..], &["0.225"; 6], &["0.125"; 5]].concat());
}

#[test]
fn a_repetition_is_one_derivation_with_its_items_in_input_order() {
    let items = [(3, 6, 'z'), (0, 1, 'a'), (0, 2, 'b'), (1, 4, 'y'), (0, 3, 'c'), (1, 5, 'x')];
    let (mut graph, keys) =
        lists::Graph::from_edges(items, |(from, to, c), keys| lists::Edge::Item(keys.node(from), keys.node(to), c));
    graph.add_edge(lists::Edge::Root(keys.get(&0).unwrap()));
    assert_eq!(lists::parse(&graph).unwrap(), ["ayx", "b", "cz"]);
    let forest = lists::forest(&graph).unwrap();
    assert_eq!((forest.count().to_u64(), forest.best()), (Some(1), lists::derive(&graph).unwrap()));
}

#[test]
fn where_any_edge_will_do_the_first_comes_first() {
    let graph = "e(r, a) e(r, b) e(r, c)".parse().unwrap();
    let derivation = trees::derive(&graph).unwrap();
    // The rule is left-recursive, so the outermost step is written last.
    assert!(derivation.steps().flat_map(|step| step.edges()).map(|edge| edge.index()).eq([2, 1, 0]));
    let forest = trees::forest(&graph).unwrap();
    assert_eq!((forest.count().to_u64(), forest.best()), (Some(6), derivation));

    let derivation = two_kinds::derive(&"b(r, p) a(r, q) b(r, s) root(r)".parse().unwrap()).unwrap();
    assert!(derivation.steps().flat_map(|step| step.edges()).map(|edge| edge.index()).eq([3, 0, 1, 2]));
}

#[test]
fn cycles_of_rules_are_summed() {
    let forest = losing::forest(&"a(x)".parse().unwrap()).unwrap();
    assert_eq!(forest.count().to_string(), "infinite");
    assert!((forest.total_log_weight().exp() - 0.5).abs() < 1e-12);
    assert!(forest.ranked().take(50).map(|(_, derivation)| derivation.steps().count()).eq(1..=50));

    let forest = gaining::forest(&"a(x)".parse().unwrap()).unwrap();
    assert_eq!((forest.best_log_weight(), forest.total_log_weight()), (f64::INFINITY, f64::INFINITY));
    assert_eq!(forest.best().steps().last().unwrap().rule(), gaining::Rule::Z1);

    // The least solution of x = x²/2 + 1/2, to which plain iteration creeps for ever.
    assert!(critical::forest(&critical::Graph::new()).unwrap().total_log_weight().abs() < 1e-6);
}

#[test]
fn rejections_say_what_and_where() {
    let flowchart = |text: &str| flowcharts::recognize(&text.parse().unwrap()).unwrap_err();
    let tree = |text: &str| trees::recognize(&text.parse().unwrap()).unwrap_err();
    let cycle = |text: &str| cycles::recognize(&text.parse().unwrap()).unwrap_err();
    let errors = [
        flowchart(""),
        flowchart("begin(a) act(a, b) act(c, d) end(d)"),
        flowchart("begin(a) pred(a, b, c) act(b, d) act(c, e) end(d)"),
        flowchart("begin(a) act(a, b) end(b) act(c, d)"),
        flowchart("begin(a) act(a, b) end(b) c"),
        flowchart("begin(a) act(a, b) act(a, b) end(b)"),
        tree("e(a, b) e(b, a)"),
        tree("e(a, b) e(a, c) e(b, d) e(c, d)"),
        cycle("e(a, b) e(b, a) e(c, d) e(d, c)"),
    ];
    let shown: Vec<_> = errors.iter().map(|error| format!("{:?}: {error}", error.kind())).collect();
    let expected = [
        "MissingEdge: expected `begin(_)`",
        "MissingEdge: expected `act(b, _)`, `end(b)` or `pred(b, _, _)`",
        "MissingEdge: `e` has `act(c, e)` but no `end(e)`, `act(e, _)` or `pred(e, _, _)`",
        "LeftOverEdges: 1 edge is left over: `act(c, d)`",
        "IsolatedNodes: node `c` has no edge",
        "LeftOverEdges: `act(a, b)` is left over at node `a`",
        "NoStartNode: no node can be the start: expected an `x` with no edges but `e(x, _)`",
        "LeftOverEdges: `e(c, d)` is left over at node `d`",
        "LeftOverEdges: 2 edges are left over: `e(c, d)` and `e(d, c)`",
    ];
    assert_eq!(shown, expected);
    assert_eq!((errors[7].nodes(), errors[7].edges()), (&[NodeId::new(3)][..], &[hrg::EdgeId::new(3)][..]));
}

#[test]
fn a_node_out_of_range_and_a_spent_budget_have_their_own_kinds() {
    let mut graph = trees::Graph::new();
    let node = graph.add_node();
    graph.add_edge(trees::Edge::E(node, NodeId::new(7)));
    assert_eq!(trees::recognize(&graph).unwrap_err().kind(), ErrorKind::NodeOutOfRange);

    let mut parser = trees::Parser::new().with_budget(Budget::default().with_steps(3));
    assert_eq!(parser.parse(&"e(a, b) e(b, c)".parse().unwrap()).unwrap_err().kind(), ErrorKind::BudgetExceeded);
}
