//! Nodes of high degree are kept in another way, which the enumeration's tiny graphs never reach. So the grammar and the
//! graph are both padded with edges that change no count, and the enumeration judges them without.

use super::enumeration::Enumeration;
use super::harness::{Plain, Subject};
use super::random::{self, Dice, Seeded};
use hrg_general::{Engines, Literal, Parser, Rule, Table};
use hrg_runtime::Label;

/// Lets each new node have any number of edges with a new label, which has that node at so many ports.
fn padded(mut table: Table, ports: usize) -> Table {
    let label = table.labels.len();
    let round = table.arities.len();
    let list = table.arities.len() + 1;
    let call = |symbol, node| Literal { terminal: false, symbol, nodes: vec![node] };
    let rule = |symbol, literals, repeats| Rule { symbol, nodes: 1, literals, log_weight: 0.0, repeats };
    for rule in &mut table.rules {
        rule.literals.extend((table.arities[rule.symbol]..rule.nodes).map(|node| call(list, node)));
    }
    table.labels.push(Label { text: "pad".into(), arity: ports });
    table.arities.extend([1, 1]);
    table.rules.extend([
        rule(round, vec![Literal { terminal: true, symbol: label, nodes: vec![0; ports] }], false),
        rule(list, vec![call(round, 0), call(list, 0)], true),
        rule(list, Vec::new(), false),
    ]);
    table
}

/// Pads most of the nodes that have an edge, some to just below the degree of a hub.
fn pad(mut graph: Plain, label: usize, ports: usize, dice: &mut Seeded) -> Plain {
    for node in 0..graph.nodes {
        if graph.edges.iter().any(|edge| edge.1.contains(&node)) {
            let count = dice.pick(&[0_usize, 23, 26, 31, 40]).div_ceil(ports);
            graph.edges.extend(vec![(label, vec![node; ports]); count]);
        }
    }
    random::shuffle(&mut graph, dice);
    graph
}

#[test]
fn hubs_agree_with_enumeration() {
    let mut dice = Seeded(9);
    let mut accepted = 0;
    let mut rejected = 0;
    let budget = hrg::Budget::default().with_steps(20_000);
    let mut hopeless = 0;
    while accepted < random::cases(100) {
        let Some(subject) = Subject::read(&random::grammar(&mut dice)) else { continue };
        // A hub has few kinds of tentacle, too many for its checks to be remembered, or too many for masks.
        let ports = dice.pick(&[1, 1, 1, 26, 33]);
        let mut parser = Parser::new(hrg_analysis::general::program(padded(subject.table.clone(), ports)));
        parser.budget = budget;
        parser.engines = Engines::Search;
        let Some(member) = random::member(&subject, 1 + dice.below(4), &mut dice) else { continue };
        for graph in [random::near_miss(member.clone(), &mut dice), member] {
            let is_small = (1..=4).contains(&graph.edges.len()) && graph.nodes <= 5;
            let Some(expected) = is_small.then(|| Enumeration::new(&subject.table, &graph, 5_000)).flatten() else {
                continue;
            };
            let graph = pad(graph, subject.table.labels.len(), ports, &mut dice);
            let count = expected.accepts().then(|| expected.count().map_or("infinite".into(), |n| n.to_string()));
            let forest = parser.forest::<usize>(&graph, &[]).map(|forest| forest.count().to_string());
            let verdict = parser.recognize(&graph);
            // Where a rule cannot say who reads a node's padding, every subset of it is tried.
            if [forest.as_ref().err(), verdict.as_ref().err()].into_iter().flatten().any(|error| !error.is_rejection())
            {
                hopeless += 1;
                continue;
            }
            *if count.is_some() { &mut accepted } else { &mut rejected } += 1;
            assert_eq!((verdict.is_ok(), forest.ok()), (count.is_some(), count), "{:?} {graph:?}", subject.table);
        }
    }
    assert!(rejected > accepted / 10 && hopeless < accepted / 3, "{rejected} {hopeless}");
}
