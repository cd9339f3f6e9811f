//! Holds a parser against the oracle. The fuzzer uses this too.

use crate::support::{dice::Dice, graphs::Plain, model::Model, oracle};
use hrg::__private::derivation::{Part, postorder, record};
use hrg::dynamic::{Derivation, Grammar, Graph};
use hrg_analysis::grammar::Symbol;

/// Members and near misses, each with whether it is in the language.
pub fn samples(model: &Model, count: usize, dice: &mut impl Dice) -> Vec<(Plain, bool)> {
    let mut samples = Vec::new();
    for size in (0..count).map(|nth| 1 + nth % 4 * 3 + nth / 4) {
        let Some(member) = Plain::member(model, size, dice) else { continue };
        for miss in [member.clone().near_miss(dice), member.clone().near_miss(dice)] {
            if miss.edges.len() <= 8 {
                let verdict = oracle::decide(model, &miss).expect("a predictive grammar has no idle cycles");
                samples.push((miss, verdict));
            }
        }
        samples.push((member, true));
    }
    samples
}

/// Checks the verdicts, and that a derivation rebuilds the graph.
pub fn check<'g>(grammar: &'g Grammar, text: &str, plain: &Plain, is_member: bool) -> Option<Derivation<'g>> {
    let (graph, method): (Graph, _) = (plain.to_string().parse().unwrap(), grammar.method());
    let (verdict, derived) = (grammar.recognize(&graph), grammar.derive(&graph));
    assert_eq!(verdict.is_ok(), is_member, "{method}: {text}\n{plain}\n{verdict:?}");
    assert_eq!(verdict.as_ref().err(), derived.as_ref().err(), "{method}: {text}\n{plain}");
    let derivation = derived.ok()?;
    assert_eq!(replay(hrg::__private::loading::checked(grammar), &derivation), *plain, "{method}: {text}");
    Some(derivation)
}

/// The graph that a derivation's rules make.
fn replay(grammar: &hrg_analysis::Grammar, derivation: &Derivation<'_>) -> Plain {
    let (mut edges, mut created) = (Vec::new(), Vec::<u32>::new());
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
