//! The table by which a part is found.

use super::table::rules;
use crate::Grammar;
use hrg_runtime::Label;
use hrg_tables::general::{Literal, Table};

/// The table of a grammar from [`for_finding`](crate::lower::for_finding). Each node of a start rule gets a marker, so
/// that a graph with markers is derived only with its ports in their places.
pub fn rules_for_finding(grammar: &Grammar) -> Table {
    let mut table = rules(grammar);
    let first = table.labels.len();
    let mut markers = 0;
    for rule in table.rules.iter_mut().filter(|rule| rule.symbol == table.start) {
        markers = markers.max(rule.nodes);
        rule.literals.extend((0..rule.nodes).map(|node| Literal {
            terminal: true,
            symbol: first + node,
            nodes: vec![node],
        }));
    }
    table.labels.resize(first + markers, Label { text: "".into(), arity: 1 });
    Table { is_for_finding: true, ..table }
}
