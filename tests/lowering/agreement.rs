//! What every method's answer for one graph must meet.

use crate::support::graphs::Plain;
use hrg::dynamic::{Derivation, Grammar, Graph, Method, Options};
use hrg::{EdgeId, NodeId};
use hrg_analysis::grammar::{Demand, Role};
use hrg_analysis::{lower, predictive::passes};
use hrg_runtime::derivation::{Part, postorder, record};
use std::collections::HashSet;
use std::sync::Arc;

/// The grammar under each method that takes it, the general one first.
pub fn methods(text: &str) -> Vec<Grammar> {
    let Ok((checked, _)) = hrg_analysis::Grammar::read(text) else { return Vec::new() };
    let Ok(lowered) = lower::for_methods(&Arc::new(checked)) else { return Vec::new() };
    // To load a grammar that is refused would also search for its cures, which takes far longer.
    let predictive = [Method::Psr, Method::Ptd].into_iter().filter(|&method| passes(&lowered.grammar, method, false));
    let load = |method| Grammar::load(text, &Options::new().method(method)).expect(text);
    [Method::General].into_iter().chain(predictive).map(load).collect()
}

/// Holds each method's verdict, derivation and error against what is known of the graph.
pub fn check(text: &str, methods: &[Grammar], plain: &Plain, is_member: bool) {
    let graph: Graph = plain.to_string().parse().unwrap();
    for grammar in methods {
        let context = format!("{} on {plain}\n{text}", grammar.method());
        assert_eq!(grammar.recognize(&graph).is_ok(), is_member, "{context}");
        match grammar.derive(&graph) {
            Ok(derivation) => replay(grammar, &graph, &derivation, &context),
            Err(error) => {
                assert!(!is_member && error.is_rejection(), "{error}: {context}");
                assert!(error.edges().iter().all(|edge| edge.index() < graph.edge_count()), "{error}: {context}");
            }
        }
    }
}

/// Each record must be an instance of a rule as it was written, and together they must read each edge once.
pub fn replay(grammar: &Grammar, graph: &Graph, derivation: &Derivation<'_>, context: &str) {
    let written = hrg::__private::loading::checked(grammar);
    let is_edge = |edge: u32, label: hrg_analysis::grammar::TerminalId, nodes: Vec<u32>| {
        let edge = EdgeId::new(edge as usize);
        let terminal = &written.terminals[label];
        let ends = || graph.nodes(edge).map(|node| node.index() as u32);
        graph.label(edge) == Some(&terminal.spelling)
            && (ends().eq(nodes.iter().copied()) || (terminal.undirected && ends().eq(nodes.into_iter().rev())))
    };
    for step in postorder(derivation) {
        let rule = &written.rules[step.rule as usize];
        let images = |nodes: &[u16]| nodes.iter().map(|&node| step.nodes[usize::from(node)]).collect::<Vec<_>>();
        for (literal, &part) in rule.literals.iter().zip(step.parts) {
            match literal.label() {
                Some(label) => assert!(is_edge(part, label, images(&literal.nodes)), "{context}"),
                None => {
                    let child = record(derivation, Part(part));
                    assert_eq!(Some(written.rules[child.rule as usize].symbol), literal.callee(), "{context}");
                    assert_eq!(child.nodes[..literal.nodes.len()], images(&literal.nodes), "{context}");
                }
            }
        }
        for (condition, &edge) in rule.conditions().zip(step.conditions) {
            assert!(is_edge(edge, condition.label().unwrap(), images(&condition.nodes)), "{context}");
        }
        for aside in &rule.asides {
            if let Demand::Merge(nodes, _) = aside.demand {
                assert_eq!(images(&nodes[..1]), images(&nodes[1..]), "{context}");
            }
        }
    }
    let mut edges: Vec<_> = derivation.steps().flat_map(|step| step.edges()).map(EdgeId::index).collect();
    edges.sort_unstable();
    assert!(edges.into_iter().eq(0..graph.edge_count()), "{context}");
    let is_written = |rule: usize| written.nonterminals[written.rules[rule].symbol].role == Role::Written;
    assert!(derivation.steps().all(|step| is_written(step.rule())), "{context}");
    let nodes: HashSet<_> =
        postorder(derivation).flat_map(|step| step.nodes).map(|&node| NodeId::new(node as usize)).collect();
    assert_eq!(nodes.len(), graph.node_count(), "{context}");
}
