//! Large inputs. A budget of so many steps an edge shows that the work is linear, without a clock.

use super::harness::{Plain, Subject, replay};
use super::random::{Seeded, member, near_miss, shuffle};
use super::shapes;
use hrg::{Budget, ErrorKind};

const EDGES: usize = 2_000;

fn with_steps(mut subject: Subject, steps: usize) -> Subject {
    subject.parser.budget = Budget::default().with_steps(steps as u64);
    subject
}

fn grammar(rules: &str) -> Subject {
    Subject::read(&format!("grammar g; {rules}")).unwrap()
}

/// Derives the graph, and decides some near misses of it, each in a linear number of steps.
fn assert_linear(name: &str, subject: Subject, mut graph: Plain) {
    assert!(graph.edges.len() >= EDGES - 10, "{name}");
    let mut subject = with_steps(subject, 150 * graph.edges.len());
    let mut dice = Seeded(11);
    shuffle(&mut graph, &mut dice);
    let (derivation, table) = subject.derive(&graph).unwrap_or_else(|error| panic!("{name}: {error}"));
    replay(table, &derivation, &graph);
    for _ in 0..6 {
        let verdict = subject.parser.recognize(&near_miss(graph.clone(), &mut dice));
        assert!(verdict.err().is_none_or(|error| error.is_rejection()), "{name}");
    }
}

#[test]
fn the_corpus_takes_linear_work() {
    for name in super::corpus().iter().filter(|name| *name != "series_parallel") {
        let subject = Subject::corpus(name);
        let graph = member(&subject, EDGES, &mut Seeded(3)).unwrap();
        assert_linear(name, subject, graph);
    }
}

#[test]
fn long_and_deep_flowcharts_take_linear_work() {
    assert_linear("line", Subject::corpus("flowcharts"), shapes::straight_line(EDGES));
    assert_linear("loops", Subject::corpus("flowcharts"), shapes::branches_of_loops(EDGES));
    assert_linear("nest", Subject::corpus("flowcharts"), shapes::nested_branches(EDGES));
}

#[test]
fn a_node_of_high_degree_takes_linear_work() {
    for rules in [
        "T(x) -> T(x) e(x, y) T(y) | ();",
        "T(x) -> (e(x, y) T(y))*;",
        "T(x) -> e(x, y) | e(x, y) T(x);",
        "T(x) -> T(x) T(x) | e(x, y) T(y) | ();",
        "T(x) -> Child(x) T(x) | (); Child(x) -> #[weight(0.5)] e(x, y) T(y);",
    ] {
        assert_linear(rules, grammar(&format!("Z() -> T(x); {rules}")), shapes::star(0, EDGES));
    }
}

#[test]
fn many_components_take_linear_work() {
    let pairs = Plain { nodes: 2 * EDGES, edges: (0..EDGES).map(|edge| (0, vec![2 * edge, 2 * edge + 1])).collect() };
    for rules in ["Z() -> e(x, y)*;", "Z() -> T(x) Z() | (); T(x) -> e(x, y) T(y) T(x) | ();"] {
        assert_linear(rules, grammar(rules), pairs.clone());
    }
}

#[test]
fn nothing_recurses_on_the_input() {
    let run = || {
        let mut subject = Subject::corpus("flowcharts");
        let graph = shapes::nested_branches(20_000);
        let (forest, table) = subject.forest(&graph).unwrap();
        assert_eq!((forest.count().to_u64(), forest.total_log_weight(), forest.ranked().count()), (Some(1), 0.0, 1));
        replay(table, &forest.best(), &graph);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

/// Past 16,384 nodes, those of a shuffled graph are put in another order, which must not show.
#[test]
fn a_large_graph_keeps_its_nodes() {
    let mut subject = Subject::corpus("flowcharts");
    let mut graph = shapes::branches_of_loops(20_000);
    shuffle(&mut graph, &mut Seeded(6));
    let (derivation, table) = subject.derive(&graph).unwrap();
    replay(table, &derivation, &graph);
    drop(derivation);

    let mut line = shapes::straight_line(20_000);
    shuffle(&mut line, &mut Seeded(6));
    let end = line.edges.iter().position(|edge| edge.0 == subject.label("end", 1)).unwrap();
    let last = line.edges.swap_remove(end).1[0];
    let error = subject.parser.recognize(&line).unwrap_err();
    assert_eq!(error.nodes(), [hrg::NodeId::new(last)], "{error}");
}

#[test]
fn eight_parallel_branches_are_decided() {
    let mut subject = with_steps(Subject::corpus("series_parallel"), 10_000_000);
    let mut dice = Seeded(1);
    for mut graph in [shapes::series_parallel(1_000, 8, &mut dice), shapes::bundles(1_000, 8, &mut dice)] {
        subject.parser.recognize(&graph).unwrap();
        // A bridge, with its four nodes, hung in the place of one edge.
        let ends = graph.edges.pop().unwrap().1;
        let new = graph.nodes;
        let bridge = [[ends[0], new], [ends[0], new + 1], [new, new + 1], [new, ends[1]], [new + 1, ends[1]]];
        graph.edges.extend(bridge.map(|nodes| (0, nodes.to_vec())));
        graph.nodes += 2;
        assert!(subject.parser.recognize(&graph).unwrap_err().is_rejection());
    }
}

#[test]
fn a_spent_budget_is_no_rejection() {
    let mut subject = Subject::corpus("series_parallel");
    let bundle = Plain { nodes: 2, edges: vec![(0, vec![0, 1]); 40] };
    for (budget, unit) in
        [(Budget::default().with_steps(50_000), "50000 steps"), (Budget::default().with_bytes(100_000), "100000 bytes")]
    {
        subject.parser.budget = budget;
        let error = subject.forest(&bundle).unwrap_err();
        assert_eq!((error.kind(), error.is_rejection()), (ErrorKind::BudgetExceeded, false));
        assert!(error.to_string().contains(unit), "{error}");
        subject.parser.recognize(&shapes::path(5)).unwrap();
    }
}

#[test]
fn a_derivation_too_long_to_write_spends_the_budget() {
    let doubling: String = (0..60).map(|n| format!("A{n}() -> A{0}() A{0}();", n + 1)).collect();
    let mut subject = with_steps(grammar(&format!("{doubling} A60() -> ();")), 100_000);
    subject.parser.recognize(&Plain::default()).unwrap();
    assert_eq!(subject.derive(&Plain::default()).unwrap_err().kind(), ErrorKind::BudgetExceeded);
    assert_eq!(subject.forest(&Plain::default()).unwrap_err().kind(), ErrorKind::BudgetExceeded);
}

#[test]
fn a_lexicon_and_a_long_chain_of_rules_are_no_burden() {
    let words: String = (0..5_000).map(|n| format!("Word(x, y) -> w{n}(x, y);")).collect();
    let chain: String = (0..2_000).rev().map(|n| format!("A{n}(x, y) -> A{}(x, y);", n + 1)).collect();
    let mut subject = grammar(&format!("Z() -> A0(x, y)+; {chain} A2000(x, y) -> Word(x, z) Word(z, y); {words}"));
    let mut graph = Plain { nodes: 3, edges: vec![(4_999, vec![0, 1]), (17, vec![1, 2])] };
    for _ in 0..2 {
        let (derivation, table) = subject.derive(&graph).unwrap();
        replay(table, &derivation, &graph);
        graph
            .edges
            .extend([(graph.nodes, vec![graph.nodes, graph.nodes + 1]), (17, vec![graph.nodes + 1, graph.nodes + 2])]);
        graph.nodes += 3;
    }
    graph.edges[0].1.reverse();
    assert!(subject.parser.recognize(&graph).unwrap_err().is_rejection());
}

/// Past 25 tentacles a node is a hub, and its sets get another level past 32 and past 256.
#[test]
fn fans_share_a_hub_of_any_degree() {
    let mut subject = grammar("Z() -> F(h, p) F(h, q); F(h, p) -> spoke(h, p) | spoke(h, p) rim(p, q) F(h, q);");
    for spokes in [25, 26, 32, 33, 256, 257, 300] {
        let mut graph = shapes::star(0, spokes);
        graph.edges.extend((1..spokes).filter(|&node| node != 20).map(|node| (1, vec![node, node + 1])));
        let mut one_fan = graph.clone();
        let mut three_fans = graph.clone();
        let mut doubled = graph.clone();
        one_fan.edges.push((1, vec![20, 21]));
        three_fans.edges.remove(spokes + 5);
        doubled.edges.push((0, vec![0, spokes]));
        shuffle(&mut graph, &mut Seeded(2));
        let (forest, table) = subject.forest(&graph).unwrap();
        assert!(forest.ranked().map(|(_, derivation)| replay(table, &derivation, &graph)).eq([0.0; 2]));
        drop(forest);
        for graph in [one_fan, three_fans, doubled] {
            assert!(subject.parser.recognize(&graph).unwrap_err().is_rejection());
        }
    }
}
