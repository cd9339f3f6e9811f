//! The threaded grammar (PTD paper, Definition 8): a state for each nonterminal and profile that is used.

use super::control::{ContextId, Control, Item, State, StateId, Transition, Trigger, call_bindings, start_bindings};
use super::pattern::{End, Param, Pattern};
use super::problem::Problem;
use super::reading::Reading;
use crate::grammar::{NonterminalId, RuleId};
use crate::work::Work;
use crate::{index::Numbering, limits};

/// Builds the states. Each has the context of the same number.
pub fn build(reading: &Reading<'_>, work: &Work) -> Result<Control, Problem> {
    if let Some(cycle) = left_recursion(reading) {
        return Err(Problem::LeftRecursion(cycle));
    }
    let mut profiles = Numbering::default();
    let mut states = Vec::new();
    profiles.number(Pattern::new(None, (0..reading.start_nodes.len() as Param).map(End::Param).collect()));
    while let Some(profile) = profiles.values.get(states.len()) {
        if states.len() == limits::STATES {
            return Err(Problem::TooManyStates);
        }
        let bindings = if states.is_empty() { start_bindings(reading) } else { call_bindings(reading, profile) };
        let mut state = State { params: profile.keys().count(), ..State::default() };
        for (rule, bind) in bindings {
            work.spend((10 + bind.len()) * (1 + reading.grammar.rules[rule].literals.len()))?;
            state.triggers.push(Trigger::Expand(state.items.len()));
            let first =
                Item { rule, dot: 0, bind: bind.into(), context: ContextId::new(states.len()), transition: None };
            thread(reading, first, &mut state, &mut profiles);
        }
        states.push(state);
    }
    Ok(Control { contexts: states.len(), states, top_down: true })
}

/// Adds an item for every position of a rule. Each node becomes the next parameter when it is read.
fn thread(reading: &Reading<'_>, mut item: Item, state: &mut State, profiles: &mut Numbering<Pattern>) {
    let mut params = state.params as Param..;
    for (dot, literal) in reading.rest(item.rule, 0) {
        let mut transition = None;
        if literal.callee().is_some() {
            let pattern = Pattern::of(literal.symbol, &literal.nodes, &item.bind);
            let mut known = 0..;
            let rename = |&end| if let End::Param(_) = end { known.next().map_or(end, End::Param) } else { end };
            let target = profiles.number(Pattern::new(pattern.symbol, pattern.ends.iter().map(rename).collect()));
            let sources = pattern.keys().collect();
            let callee = Some(ContextId::new(target));
            transition = Some(state.transitions.len());
            let symbol = literal.symbol;
            let target = StateId::new(target);
            state.transitions.push(Transition { symbol, pattern, target, sources, items: Vec::new(), callee });
        }
        let mut bind = item.bind.to_vec();
        for &node in &literal.nodes {
            bind[usize::from(node)] = bind[usize::from(node)].or_else(|| params.next());
        }
        state.items.push(Item { transition, ..item.clone() });
        item = Item { dot: dot + 1, bind: bind.into(), ..item };
    }
    state.items.push(item);
}

/// A cycle of calls, each a rule and a dot, before none of which an edge must be read.
fn left_recursion(reading: &Reading<'_>) -> Option<Vec<(RuleId, usize)>> {
    let grammar = reading.grammar;
    let calls = |symbol: NonterminalId| {
        let mut calls = Vec::new();
        for &rule in &grammar.nonterminals[symbol].rules {
            let nullable = reading.rest(rule, 0).take_while(|(_, literal)| reading.is_nullable(literal)).count();
            let first = reading.rest(rule, 0).take(nullable + 1);
            calls.extend(first.filter_map(|(dot, literal)| Some((rule, dot, literal.callee()?))));
        }
        calls.into_iter()
    };
    let mut is_open = vec![None; grammar.nonterminals.len()];
    for (root, _) in grammar.reachable().into_iter().enumerate().filter(|&(_, reachable)| reachable) {
        let mut path = vec![(root, calls(NonterminalId::new(root)), (RuleId(0), 0))];
        is_open[root] = Some(true);
        while let Some((symbol, remaining, taken)) = path.last_mut() {
            let Some((rule, dot, callee)) = remaining.next() else {
                is_open[*symbol] = Some(false);
                path.pop();
                continue;
            };
            *taken = (rule, dot);
            match is_open[callee.index()] {
                Some(true) => {
                    return Some(path.iter().skip_while(|step| step.0 != callee.index()).map(|step| step.2).collect());
                }
                Some(false) => {}
                None => {
                    is_open[callee.index()] = Some(true);
                    path.push((callee.index(), calls(callee), (rule, dot)));
                }
            }
        }
    }
    None
}
