//! The readers for Bolinas. The last line is a graph and the rest a grammar. Errors must point into the text, and a
//! derivation must rebuild the graph.

#![no_main]
#![allow(dead_code)]

#[path = "../../tests/general/harness.rs"]
mod harness;

use harness::{Plain, Subject, replay};
use hrg_analysis::{Diagnostic, bolinas};
use hrg_general::budget::Budget;

fn check_place(text: &str, diagnostic: &Diagnostic) {
    assert!(text.get(diagnostic.span.range()).is_some(), "{diagnostic:?}");
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (rules, line) = text.trim_end().rsplit_once('\n').unwrap_or((text, text));
    let graph = bolinas::read_graph(line).map_err(|error| check_place(line, &error));
    let (grammar, warnings) = match bolinas::read_grammar(rules) {
        Ok(read) => read,
        Err(errors) => return check_place(rules, &errors[0]),
    };
    warnings.iter().for_each(|warning| check_place(rules, warning));
    let Ok(Some(graph)) = graph else { return };
    let mut subject = Subject::new(grammar);
    subject.parser.budget = Budget::default().with_steps(100_000);
    let edges = graph.edges.into_iter().map(|(label, nodes)| (subject.label(&label, nodes.len()), nodes)).collect();
    let graph = Plain { nodes: graph.nodes.len(), edges };
    if let Ok((derivation, table)) = subject.derive(&graph) {
        replay(table, &derivation, &graph);
    }
    if let Ok((forest, table)) = subject.forest(&graph) {
        assert!(!forest.total_log_weight().is_nan());
        forest.ranked().take(3).for_each(|(_, derivation)| _ = replay(table, &derivation, &graph));
    }
});
