//! Facts about a parser that its user is told: its size, and the rules that it reads in another order.

use super::attempt::Attempt;
use super::problem::Problem;
use super::reading::Reading;
use super::written;
use crate::grammar::{Grammar, Literal, RuleId, node_names};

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
    let grammar = reading.grammar;
    let mut shown = Vec::new();
    for rule in grammar.rule_ids().filter(|&rule| written::shared_loop(grammar, rule).is_none()) {
        let is_written = |(_, literal): &(_, &Literal)| {
            let first = literal.callee().map(|callee| grammar.nonterminals[callee].rules[0]);
            first.is_none_or(|first| written::shared_loop(grammar, first).is_none())
        };
        let literals = || reading.rest(rule, 0).filter(is_written);
        if literals().map(|(dot, _)| reading.position(rule, dot)).is_sorted() {
            continue;
        }
        let literals = literals().map(|(_, literal)| written::show_literal(grammar, rule, literal));
        let text = show_rule(grammar, rule, &literals.collect::<Vec<_>>());
        // The copies of a rule for several profiles look the same.
        if !shown.contains(&text) {
            shown.push(text);
        }
    }
    shown
}

/// The left side of a rule, and the given right side.
pub fn show_rule(grammar: &Grammar, rule: RuleId, literals: &[String]) -> String {
    format!("{} -> {}", grammar.show_left_side(rule, &node_names(&grammar.rules[rule])), literals.join(" "))
}
