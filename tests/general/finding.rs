//! Finding parts, against brute force over all sets of edges, and on large graphs.

use super::agreement::Case;
use super::enumeration::{Enumeration, sequences};
use super::harness::{Plain, Subject, made};
use super::random::{self, Dice, Seeded};
use hrg::{Budget, ErrorKind};
use hrg_general::Engines;

const MOST_EDGES: usize = 7;

/// The edges of each match. Asserts that its derivation fits the graph, and that its inner nodes have no other edge.
pub fn matches(subject: &mut Subject, graph: &Plain) -> Vec<Vec<usize>> {
    let mut degrees = vec![0; graph.nodes];
    graph.edges.iter().flat_map(|edge| &edge.1).for_each(|&node| degrees[node] += 1);
    let check = |derivation| {
        let made = made(&subject.table, derivation, graph);
        assert!(made.nodes.is_sorted_by(|a, b| a < b) && made.edges.is_sorted_by(|a, b| a < b));
        let ports = hrg_runtime::derivation::postorder(derivation).last().unwrap().nodes;
        let is_inner = |node: &&usize| !ports.contains(&(**node as u32));
        let own = made.edges.iter().flat_map(|&edge| &graph.edges[edge].1).filter(is_inner).count();
        assert_eq!(own, made.nodes.iter().filter(is_inner).map(|&node| degrees[node]).sum());
        made.edges
    };
    subject.parser.find::<usize>(graph, &subject.rules).unwrap().iter().map(check).collect()
}

/// Whether a set of edges is an occurrence, unless that is too much for the enumeration.
fn is_occurrence(subject: &Subject, graph: &Plain, set: u32) -> Option<bool> {
    let table = &subject.table;
    let touches =
        |set: u32, node| (0..).zip(&graph.edges).any(|(at, edge)| set >> at & 1 != 0 && edge.1.contains(&node));
    let boundary: Vec<_> = (0..graph.nodes).filter(|&node| touches(set, node) && touches(!set, node)).collect();
    for rule in table.rules.iter().filter(|rule| rule.symbol == table.start) {
        let all = sequences(rule.nodes, |taken| (0..graph.nodes).filter(|node| !taken.contains(node)).collect());
        for ports in all.into_iter().filter(|ports| boundary.iter().all(|node| ports.contains(node))) {
            for lonely in 0..=(0..graph.nodes).filter(|&node| !touches(!0, node) && !ports.contains(&node)).count() {
                let goal = (rule.literals[0].symbol, ports.clone(), set, lonely);
                if Enumeration::of_goal(table, graph, goal, 2_000)?.accepts() {
                    return Some(true);
                }
            }
        }
    }
    Some(false)
}

/// Holds the matches against their definition, and tells how many there are.
fn compare(subject: &mut Subject, graph: &Plain) -> Option<usize> {
    // A set comes after all that hold it.
    let mut largest: Vec<u32> = Vec::new();
    for set in (1..1 << graph.edges.len()).rev() {
        if largest.iter().all(|other| set & !other != 0) && is_occurrence(subject, graph, set)? {
            largest.push(set);
        }
    }
    let mut count = 0;
    for (engines, glances) in [(Engines::Both, true), (Engines::Both, false), (Engines::Search, false)] {
        subject.parser.engines = engines;
        subject.parser.shortcuts.glances = glances;
        let found: Vec<u32> =
            matches(subject, graph).iter().map(|edges| edges.iter().map(|edge| 1 << edge).sum()).collect();
        assert!(found.iter().all(|set| largest.contains(set)), "{found:?} among {largest:?}");
        assert_eq!(found.iter().sum::<u32>(), found.iter().fold(0, |all, set| all | set));
        assert!(found.is_sorted_by_key(|set| set.trailing_zeros()));
        let yields = |set: &u32| found.iter().any(|own| own & set != 0 && own.trailing_zeros() <= set.trailing_zeros());
        assert!(largest.iter().all(yields), "{found:?} among {largest:?}");
        count = found.len();
    }
    Some(count)
}

/// Some small members that are glued together, perhaps with a change and an edge that the grammar does not know.
fn patchwork(subject: &Subject, dice: &mut Seeded) -> Plain {
    let mut graph = Plain::default();
    for _ in 0..4 {
        let Some(patch) = random::member(subject, 1 + dice.below(5), dice) else { continue };
        if graph.edges.len() + patch.edges.len() <= MOST_EDGES {
            let mut unused: Vec<_> = (0..graph.nodes).collect();
            dice.shuffle(&mut unused);
            unused.truncate(dice.below(3));
            let nodes: Vec<_> = (0..patch.nodes).map(|_| unused.pop().unwrap_or_else(|| graph.fresh())).collect();
            graph
                .edges
                .extend(patch.edges.iter().map(|(label, own)| (*label, own.iter().map(|&at| nodes[at]).collect())));
        }
    }
    if dice.below(2) == 0 {
        graph = random::near_miss(graph, dice);
    }
    if dice.below(4) == 0 && graph.nodes > 0 {
        graph.edges.push((usize::MAX, vec![dice.below(graph.nodes)]));
    }
    random::shuffle(&mut graph, dice);
    graph
}

/// Tells how many graphs had several matches.
fn compare_on(text: &str, part: &str, graphs: usize, dice: &mut Seeded) -> Option<usize> {
    let mut subject = Subject::for_finding(text, part)?;
    let mut several = 0;
    for _ in 0..graphs {
        let graph = patchwork(&subject, dice);
        if graph.edges.len() <= MOST_EDGES && graph.nodes <= MOST_EDGES + 1 {
            let _case = Case(text, &graph);
            several += usize::from(compare(&mut subject, &graph) > Some(1));
        }
    }
    Some(several)
}

#[test]
fn agrees_with_brute_force_on_random_grammars() {
    let wanted = random::cases(12);
    let dice = &mut Seeded(1);
    let mut several = 0;
    while several < wanted {
        several += compare_on(&random::grammar(dice), "N1", 3, dice).unwrap_or(0);
    }
}

#[test]
fn agrees_with_brute_force_on_common_parts() {
    let mut total = 0;
    for rules in [
        "P(a, z) -> e(a, z) | e(a, m) P(m, z);",
        "P(a, z) -> e(a, m) e(m, z) | P(a, m) P(m, z);",
        "P(a, z) -> e(a, m) f(m, z);",
        "P(a, z) -> B(a, z) B(a, z)+; B(a, z) -> e(a, z) | e(a, m) B(m, z);",
        "P(a, z) -> e(a, f) B(f, z) B(f, z); B(a, z) -> e(a, z) | e(a, m) e(m, z);",
        "P(a, z) -> a = z | e(a, m) u(m) P(m, z);",
        "P(a, z) -> S(a, z) | S(a, m) P(m, z); S(a, z) -> e(a, z) | P(a, z) P(a, z) | e(a, b) P(b, a) e(a, z);",
        "#[undirected] terminal r(_, _); P(a, z) -> r(a, z) | P(a, m) P(m, z) | P(a, z) P(a, z);",
        "P(a) -> (e(a, b) P(b))*;",
        "P(a) -> e(a, b) e(a, c);",
        "P(a, b, c) -> e(a, b) e(b, c) | t(a, b, m) P(m, b, c);",
        "P() -> e(a, b) e(b, a) | u(a);",
        "P(a, z) -> u(a) e(z, b)+;",
    ] {
        let text = format!("grammar g; {}", rules.replacen("P(", "#[find] P(", 1));
        let several = compare_on(&text, "P", random::cases(3), &mut Seeded(3));
        total += several.unwrap();
    }
    assert!(total > 4, "{total}");
}

/// The sizes of the matches in a shuffled graph, in rising order. They are found in so many steps an edge.
fn sizes(rules: &str, text: &str, steps: u64) -> Vec<usize> {
    let mut subject = Subject::for_finding(&format!("grammar g; {rules}"), "P").unwrap();
    let mut graph = subject.graph(text);
    random::shuffle(&mut graph, &mut Seeded(4));
    subject.parser.budget = Budget::default().with_steps(steps * graph.edges.len() as u64);
    let mut sizes: Vec<_> = matches(&mut subject, &graph).iter().map(Vec::len).collect();
    sizes.sort_unstable();
    sizes
}

fn repeat(count: usize, text: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|n| text(n, n + 1) + " ").collect()
}

#[test]
fn a_long_chain_is_one_match_in_linear_work() {
    let chain = |length| repeat(length, |n, next| format!("e({n}, {next})"));
    for rules in [
        "#[find] P(a, z) -> e(a, z) | e(a, m) P(m, z);",
        "#[find] P(a, z) -> e(a, z) | P(a, m) e(m, z);",
        "#[find] P(a, z) -> e(a, z) | P(a, m) P(m, z);",
        "#[undirected] terminal e(_, _); #[find] P(a, z) -> e(a, z) | e(a, m) P(m, z);",
    ] {
        assert_eq!(sizes(rules, &format!("{} f(0, x) f(3000, x)", chain(3_000)), 400), [3_000], "{rules}");
    }
    assert_eq!(sizes("#[find] P(a, z) -> e(a, m) e(m, z) | e(a, m) e(m, n) P(n, z);", &chain(3_001), 400), [3_000]);
}

#[test]
fn the_blocks_of_a_network_are_found_in_linear_work() {
    let block =
        |n, next| format!("e({n}, a{n}) op(a{n}) e(a{n}, b{n}) op(b{n}) e(b{n}, {next}) e({n}, {next}) op({next})");
    let network = format!("input(0) {}", repeat(400, block));
    for branch in ["e(a, z) | e(a, m) op(m) B(m, z)", "S(a, z) | S(a, m) op(m) B(m, z); S(a, z) -> e(a, z) | P(a, z)"] {
        assert_eq!(
            sizes(&format!("#[find] P(a, z) -> B(a, z) B(a, z)+; B(a, z) -> {branch};"), &network, 1_200),
            [6; 400]
        );
    }
}

#[test]
fn a_wide_block_is_found_with_all_its_sound_branches() {
    let branches = repeat(500, |n, _| format!("e(a, {n}) {}({n}) e({n}, z)", if n % 10 == 0 { "odd" } else { "op" }));
    let rules = "#[find] P(a, z) -> B(a, z) B(a, z)+; B(a, z) -> e(a, m) op(m) e(m, z);";
    assert_eq!(sizes(rules, &format!("e(in, a) {branches} e(z, out)"), 2_000), [3 * 450]);
}

#[test]
fn finding_has_a_budget_and_refuses_a_node_that_does_not_exist() {
    let mut subject = Subject::for_finding("grammar g; #[find] P(a) -> e(a, b) e(a, c) e(a, d) e(a, f);", "P").unwrap();
    subject.parser.budget = Budget::default().with_steps(100_000);
    let mut star = subject.graph(&repeat(200, |n, _| format!("e(hub, {n})")));
    let error = subject.parser.find::<usize>(&star, &[]).unwrap_err();
    assert_eq!((error.kind(), error.nodes()), (ErrorKind::BudgetExceeded, &[hrg::NodeId::new(0)][..]));
    star.nodes -= 1;
    assert_eq!(subject.parser.find::<usize>(&star, &[]).unwrap_err().kind(), ErrorKind::NodeOutOfRange);
}
