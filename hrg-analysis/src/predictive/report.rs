//! The states of a parser as text, for people who want to see them.

use super::attempt::Attempt;
use super::control::{Item, State};
use super::explain::moves;
use super::pattern::param_name;
use super::problem::Problem;
use super::{reading::Reading, triggers};
use crate::grammar::node_names;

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

/// A state. With PTD it is a nonterminal with the ports that are known when it is called.
#[derive(Clone, Debug)]
pub struct StateReport {
    /// `Q3(a, b)` or `T(a, -)`.
    pub name: String,
    /// Its dotted rules, with their parameter mappings.
    pub items: Vec<String>,
    /// Its transitions or calls, each with its target.
    pub transitions: Vec<(String, usize)>,
    /// Its moves, in the order of trying if there is one.
    pub moves: Vec<MoveReport>,
    /// Whether the moves have no such order.
    pub conflict: bool,
}

/// A move with its lookahead sets.
#[derive(Clone, Debug)]
pub struct MoveReport {
    /// What it does.
    pub action: String,
    /// The edges that can be read next.
    pub follow: Vec<String>,
    /// The edges that can be read at all.
    pub follow_star: Vec<String>,
}

fn conflicts(attempt: &Attempt<'_>) -> Vec<usize> {
    let state = |problem: &Problem| if let Problem::Conflict(state, _) = problem { Some(state.index()) } else { None };
    attempt.problems.iter().filter_map(state).collect()
}

pub(super) fn automaton(attempt: &Attempt<'_>) -> Option<AutomatonReport> {
    let states = &attempt.control.states;
    (!attempt.control.top_down && !states.is_empty()).then(|| AutomatonReport {
        states: states.len(),
        items: states.iter().map(|state| state.items.len()).sum(),
        transitions: states.iter().map(|state| state.transitions.len()).sum(),
        conflicts: conflicts(attempt),
    })
}

pub(super) fn states(attempt: &mut Attempt<'_>) -> Vec<StateReport> {
    let (conflicts, Attempt { reading, control, futures, decisions, .. }) = (conflicts(attempt), attempt);
    let (grammar, Some(futures)) = (reading.grammar, futures) else { return Vec::new() };
    let reports = control.states.iter().zip(decisions).enumerate().map(|(index, (state, decision))| {
        let conflict = conflicts.contains(&index);
        let order: Vec<_> = if conflict {
            (0..state.triggers.len()).collect()
        } else {
            decision.triggers.iter().map(|each| each.trigger).collect()
        };
        let moves = order.into_iter().map(|trigger| &state.triggers[trigger]).map(|trigger| {
            let [follow, follow_star] = [true, false].map(|first_only| {
                let patterns = triggers::follow(reading, futures, state, trigger, first_only);
                let mut shown: Vec<_> =
                    patterns.into_iter().map(|pattern| futures.flow.patterns.get(pattern).show(grammar)).collect();
                shown.sort();
                shown
            });
            MoveReport { action: moves::summary(grammar, state, trigger), follow, follow_star }
        });
        StateReport {
            name: if control.top_down { profile(reading, state) } else { format!("Q{index}{}", parameters(state)) },
            items: state
                .items
                .iter()
                .filter(|item| !control.top_down || item.dot == 0)
                .map(|item| show_item(reading, item))
                .collect(),
            transitions: state
                .transitions
                .iter()
                .map(|each| (each.pattern.show(grammar), each.target.index()))
                .collect(),
            moves: moves.collect(),
            conflict,
        }
    });
    reports.collect()
}

fn parameters(state: &State) -> String {
    let names: Vec<_> = (0..state.params as u16).map(param_name).collect();
    if names.is_empty() { String::new() } else { format!("({})", names.join(", ")) }
}

fn profile(reading: &Reading<'_>, state: &State) -> String {
    let names: Vec<_> =
        state.items[0].bind.iter().map(|param| param.map_or_else(|| "-".to_string(), param_name)).collect();
    reading.grammar.show_left_side(state.items[0].rule, &names)
}

/// A rule in reading order, with a dot if one is given.
pub(super) fn show_reading(reading: &Reading<'_>, rule: crate::grammar::RuleId, dot: Option<usize>) -> String {
    let names = node_names(&reading.grammar.rules[rule]);
    let mut literals: Vec<_> =
        reading.rest(rule, 0).map(|(_, literal)| reading.grammar.show_literal(literal, &names)).collect();
    if let Some(dot) = dot {
        literals.insert(dot, "·".to_string());
    }
    format!("{} -> {}", reading.grammar.show_left_side(rule, &names), literals.join(" "))
}

fn show_item(reading: &Reading<'_>, item: &Item) -> String {
    let nodes = reading.grammar.rules[item.rule].nodes.iter().zip(item.bind.iter());
    let mapping: Vec<_> =
        nodes.filter_map(|(node, param)| Some(format!("{}/{}", node.text, param_name((*param)?)))).collect();
    let mapping = if mapping.is_empty() { String::new() } else { format!("  [{}]", mapping.join(", ")) };
    show_reading(reading, item.rule, Some(item.dot)) + &mapping
}
