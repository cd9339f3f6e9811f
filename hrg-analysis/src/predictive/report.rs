//! Facts about a parser that its user is told: its size, and the rules that it reads in another order.

use super::attempt::Attempt;
use super::problem::Problem;
use super::reading::Reading;
use crate::grammar::{Grammar, RuleId, Symbol, TerminalId, node_names};
use hrg_runtime::text::Name;

/// The size of a shift-reduce automaton, counted as in the PSR paper's Table 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AutomatonReport {
    /// How many states it has.
    pub states: usize,
    /// How many items they have in all.
    pub items: usize,
    /// How many transitions it has.
    pub transitions: usize,
    /// The states that have a conflict.
    pub conflicts: Vec<usize>,
}

/// The states that have a conflict.
pub fn conflicts(attempt: &Attempt<'_>) -> Vec<usize> {
    let state = |problem: &Problem| if let Problem::Conflict(state, _) = problem { Some(state.index()) } else { None };
    attempt.problems.iter().filter_map(state).collect()
}

pub fn automaton(attempt: &Attempt<'_>) -> Option<AutomatonReport> {
    let states = &attempt.control.states;
    (!attempt.control.top_down && !states.is_empty()).then(|| AutomatonReport {
        states: states.len(),
        items: states.iter().map(|state| state.items.len()).sum(),
        transitions: states.iter().map(|state| state.transitions.len()).sum(),
        conflicts: conflicts(attempt),
    })
}

/// The rules that are read in another order than written, each in that order.
pub fn reordered(reading: &Reading<'_>) -> Vec<String> {
    let mut shown = Vec::new();
    for rule in reading.grammar.rule_ids().filter(|rule| !reading.orders[rule.index()].is_sorted()) {
        // The copies of a rule for several profiles look the same.
        let text = show_reading(reading, rule, None);
        if !shown.contains(&text) {
            shown.push(text);
        }
    }
    shown
}

/// A rule in reading order, with a dot if one is given.
pub fn show_reading(reading: &Reading<'_>, rule: RuleId, dot: Option<usize>) -> String {
    let names = node_names(&reading.grammar.rules[rule]);
    let mut literals: Vec<_> =
        reading.rest(rule, 0).map(|(_, literal)| reading.grammar.show_literal(literal, &names)).collect();
    if let Some(dot) = dot {
        literals.insert(dot, "·".to_string());
    }
    format!("{} -> {}", reading.grammar.show_left_side(rule, &names), literals.join(" "))
}

/// An edge as graph text, with its label as the user spelled it. A port that a lowering has dropped is `_`.
pub fn spell_edge(grammar: &Grammar, label: TerminalId, nodes: &[String]) -> String {
    let terminal = &grammar.terminals[label];
    if let Some(origin) = &terminal.origin
        && let Symbol::Terminal(source) = origin.id
    {
        let name = |node: &Option<u16>| node.map_or("_", |node| &nodes[usize::from(node)]).to_string();
        return spell_edge(&origin.grammar, source, &origin.nodes.iter().map(name).collect::<Vec<_>>());
    }
    format!("{}({})", Name(&terminal.spelling), nodes.join(", "))
}
