//! Holds a parser against the oracle. The fuzzer uses this too.

use crate::support::{dice::Dice, graphs::Plain, model::Model, oracle};
use hrg::__private::derivation::{Part, postorder, record};
use hrg::dynamic::{Derivation, Grammar, Graph};
use hrg_analysis::grammar::Symbol;

/// The most forms that the oracle tries for one graph.
const PATIENCE: usize = 20_000;

/// Members and near misses, each with whether it is in the language.
pub fn samples(model: &Model, count: usize, dice: &mut impl Dice) -> Vec<(Plain, bool)> {
    let mut samples = Vec::new();
    for size in (0..count).map(|nth| 1 + nth % 4 * 3 + nth / 4) {
        let Some(member) = Plain::member(model, size, dice) else { continue };
        for miss in [member.clone().near_miss(dice), member.clone().near_miss(dice)] {
            // The oracle gives up where many edges can trade places.
            if miss.edges.len() <= 8
                && let Some(verdict) = oracle::decide_within(model, &miss, PATIENCE)
            {
                samples.push((miss, verdict));
            }
        }
        samples.push((member, true));
    }
    samples
}

/// Members that are too large for the oracle. A parser that chooses wrongly may get small ones right by luck.
pub fn large_members(model: &Model, dice: &mut impl Dice) -> Vec<(Plain, bool)> {
    let members = [20, 20, 40, 60, 120].into_iter().filter_map(|size| Plain::member(model, size, dice));
    members.map(|member| (member, true)).collect()
}

/// Checks each graph, and that one parser which is used for them all, there and back, answers as new ones do.
pub fn check_all(grammar: &Grammar, text: &str, graphs: &[(Plain, bool)]) {
    let mut answers = Vec::new();
    for (plain, is_member) in graphs {
        check(grammar, text, plain, *is_member);

        let graph: Graph = plain.to_string().parse().unwrap();
        answers.push((grammar.derive(&graph), graph));
    }
    let mut reused = grammar.parser();
    for (answer, graph) in answers.iter().chain(answers.iter().rev()) {
        assert_eq!(reused.derive(graph), *answer, "{text}\n{graph}");
        assert_eq!(reused.recognize(graph).err().as_ref(), answer.as_ref().err(), "{text}\n{graph}");
    }
}

/// Checks the verdicts, and that a derivation rebuilds the graph.
pub fn check<'g>(grammar: &'g Grammar, text: &str, plain: &Plain, is_member: bool) -> Option<Derivation<'g>> {
    let graph: Graph = plain.to_string().parse().unwrap();
    let method = grammar.method();
    let verdict = grammar.recognize(&graph);
    let derived = grammar.derive(&graph);
    assert_eq!(verdict.is_ok(), is_member, "{method}: {text}\n{plain}\n{verdict:?}");
    assert_eq!(verdict.as_ref().err(), derived.as_ref().err(), "{method}: {text}\n{plain}");
    let derivation = derived.ok()?;
    let checked = hrg::__private::loading::checked(grammar);
    assert_eq!(
        straightened(checked, replay(checked, &derivation)),
        straightened(checked, plain.clone()),
        "{method}: {text}"
    );
    Some(derivation)
}

/// With the lower node of each undirected edge first.
fn straightened(grammar: &hrg_analysis::Grammar, mut graph: Plain) -> Plain {
    let is_undirected = |label: &str| grammar.terminals.iter().any(|each| each.undirected && each.spelling == label);
    graph.edges.iter_mut().filter(|edge| is_undirected(&edge.0)).for_each(|edge| edge.1.sort_unstable());
    graph
}

/// The graph that a derivation's rules make.
fn replay(grammar: &hrg_analysis::Grammar, derivation: &Derivation<'_>) -> Plain {
    let mut edges = Vec::new();
    let mut created = Vec::<u32>::new();
    for step in postorder(derivation) {
        let rule = &grammar.rules[step.rule as usize];
        created.extend(&step.nodes[grammar.nonterminals[rule.symbol].arity..]);
        for (literal, &part) in rule.literals.iter().zip(step.parts) {
            let nodes: Vec<_> = literal.nodes.iter().map(|&node| step.nodes[usize::from(node)]).collect();
            if let Symbol::Terminal(label) = literal.symbol {
                edges.push((
                    part,
                    (grammar.terminals[label].spelling.clone(), nodes.iter().map(|&node| node as usize).collect()),
                ));
            } else {
                let child = record(derivation, Part(part));
                assert_eq!(Some(grammar.rules[child.rule as usize].symbol), literal.callee());
                assert_eq!(child.nodes[..nodes.len()], nodes);
            }
        }
    }
    created.sort_unstable();
    edges.sort();
    assert!(created.iter().copied().eq(0..created.len() as u32), "each node is made once");
    assert!(edges.iter().map(|edge| edge.0).eq(0..edges.len() as u32), "each edge is made once");
    Plain { nodes: created.len(), edges: edges.into_iter().map(|edge| edge.1).collect() }
}
