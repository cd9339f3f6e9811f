//! Finds a short sentence of the language on which the parser meets a conflict.
//!
//! A path through the automaton is not enough, since it need not extend to a sentence whose components agree. So this
//! grows small derivations around the rules in conflict, and replays them.

use hrg_tables::lcfrs::{Action, Table};

use super::automaton::{Automaton, StateId};
use super::grower::Grower;
use super::plan::Plan;
use super::run::{self, Move};
use super::segments::{Label, SegmentId, Segments};
use super::system::ProductionId;
use super::table::Conflict;

/// How many derivations are grown.
const ATTEMPTS: usize = 1_500;

/// The attempts take turns at every number of detours below this.
const DETOURS: usize = 8;

/// Where a conflict shows. The order only breaks ties between those of one length.
#[derive(PartialEq, PartialOrd)]
pub(super) struct Witness {
    /// A sentence, or if there is no `right` action, the symbols that lead to the conflict's state.
    pub labels: Vec<Label>,
    /// How many of them are read when the parser must choose.
    pub position: usize,
    pub conflict: Conflict,
    /// The action that leads to acceptance, if a sentence was found. There may be none if only the coarseness of
    /// Follow makes the conflict.
    pub right: Option<Action>,
}

/// The shortest example found for any conflict of a plan that has some.
pub(super) fn example(plan: &Plan, automaton: &Automaton, table: &Table) -> Witness {
    let segments = &automaton.segments;
    let mut grower = Grower::new(&plan.normal.system);
    let mut best: Option<Witness> = None;
    for attempt in 0..ATTEMPTS {
        let seeds = rules_in(plan.conflicts[grower.pick(plan.conflicts.len())], automaton, table);
        let seed = seeds[grower.pick(seeds.len())];
        let Some(root) = grower.grow(seed, attempt % DETOURS) else { continue };
        let moves = run::moves(&plan.normal.system, segments, &grower.nodes, root);
        if plan.language.gaps && !has_gaps(segments, &moves, grower.nodes.len()) {
            continue;
        }
        if let Some(found) = first_conflict(&plan.conflicts, table, segments, &moves)
            && best.as_ref().is_none_or(|best| (found.labels.len(), &found) < (best.labels.len(), best))
        {
            best = Some(found);
        }
    }
    best.unwrap_or_else(|| {
        let conflict = plan.conflicts[0];
        let labels = path_to(automaton, conflict.state);
        Witness { position: labels.len(), labels, conflict, right: None }
    })
}

/// The rules that a conflict's cell ends, and then all that are under way in its state.
fn rules_in(Conflict { state, lookahead }: Conflict, automaton: &Automaton, table: &Table) -> Vec<ProductionId> {
    let mut rules = Vec::new();
    for action in table.all_actions(state.0, lookahead) {
        if let Action::Reduce(segment) = action {
            rules.push(automaton.segments[SegmentId(segment)].production);
        }
    }
    for item in &automaton.states[state].kernel.items {
        rules.push(automaton.segments[item.segment].production);
    }
    rules
}

/// The first of the sorted `conflicts` that the moves of a derivation meet.
fn first_conflict(conflicts: &[Conflict], table: &Table, segments: &Segments, moves: &[Move]) -> Option<Witness> {
    let witness = |conflict: Conflict, position, right| {
        conflicts.binary_search(&conflict).ok()?;
        let labels = run::sentence(moves).into_iter().map(Label::Word).collect();
        Some(Witness { labels, position, conflict, right: Some(right) })
    };
    let played = run::replay((table, segments), moves);
    let mut position = 0;
    for played in &played {
        let right = match played.step {
            Move::Shift(_) => Action::Shift(played.target.0),
            Move::Reduce(segment, _) => Action::Reduce(segment.0),
        };
        if let Some(found) = witness(Conflict { state: played.state, lookahead: played.lookahead }, position, right) {
            return Some(found);
        }
        position += usize::from(matches!(played.step, Move::Shift(_)));
    }
    witness(Conflict { state: played.last()?.target, lookahead: table.end() }, position, Action::Accept)
}

/// Whether a word stands between any two components of a node.
fn has_gaps(segments: &Segments, moves: &[Move], nodes: usize) -> bool {
    // Where each symbol on the stack starts, and where the latest component of each node ends.
    let mut starts = Vec::new();
    let mut ends = vec![None; nodes];
    let mut position = 0_usize;
    for &step in moves {
        match step {
            Move::Shift(_) => {
                starts.push(position);
                position += 1;
            }
            Move::Reduce(segment, node) => {
                starts.truncate(starts.len() + 1 - segments[segment].labels.len());
                if node.is_some_and(|node| ends[node].replace(position) == starts.last().copied()) {
                    return false;
                }
            }
        }
    }
    true
}

/// The labels on a shortest path to `goal`.
fn path_to(automaton: &Automaton, goal: StateId) -> Vec<Label> {
    let mut came_from = vec![None; automaton.states.len()];
    let mut reached = vec![StateId::FIRST];
    let mut done = 0;
    while let Some(&state) = reached.get(done) {
        done += 1;
        for edge in &automaton.states[state].transitions {
            if came_from[edge.target.index()].is_none() {
                came_from[edge.target.index()] = Some((state, edge.label));
                reached.push(edge.target);
            }
        }
    }
    let mut labels = Vec::new();
    let mut state = goal;
    while let Some((before, label)) = came_from[state.index()] {
        labels.push(label);
        state = before;
    }
    labels.reverse();
    labels
}
