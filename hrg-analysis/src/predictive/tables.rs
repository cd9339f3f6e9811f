//! The states of a parser as text, for people who want to see them.

use super::attempt::Attempt;
use super::control::{Item, State};
use super::explain::summary;
use super::pattern::param_name;
use super::report::{conflicts, show_rule};
use super::{reading::Reading, triggers};
use crate::grammar::node_names;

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

pub fn states(attempt: &mut Attempt<'_>) -> Vec<StateReport> {
    let conflicts = conflicts(attempt);
    let Attempt { reading, control, futures, decisions, .. } = attempt;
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
                shown.dedup();
                shown
            });
            MoveReport { action: summary(grammar, state, trigger), follow, follow_star }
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

fn show_item(reading: &Reading<'_>, item: &Item) -> String {
    let nodes = reading.grammar.rules[item.rule].nodes.iter().zip(item.bind.iter());
    let mapping: Vec<_> =
        nodes.filter_map(|(node, param)| Some(format!("{}/{}", node.text, param_name((*param)?)))).collect();
    let mapping = if mapping.is_empty() { String::new() } else { format!("  [{}]", mapping.join(", ")) };
    let names = node_names(&reading.grammar.rules[item.rule]);
    let literals = reading.rest(item.rule, 0).map(|(_, literal)| reading.grammar.show_literal(literal, &names));
    let mut literals: Vec<_> = literals.collect();
    literals.insert(item.dot, "·".to_string());
    show_rule(reading.grammar, item.rule, &literals) + &mapping
}
