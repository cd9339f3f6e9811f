//! Reads the parse table off the automaton (Definition 10, with the lookaheads of section 4.5).

use hrg_tables::lcfrs::{Action, Table};

use super::automaton::{Automaton, State, StateId};
use super::order::sort;
use super::segments::Label;
use crate::index::Numbering;

/// A cell with more than one action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Conflict {
    /// Its row.
    pub state: StateId,
    /// Its column.
    pub lookahead: u32,
}

/// The table, and its conflicts in ascending order.
pub fn table(automaton: &Automaton) -> (Table, Vec<Conflict>) {
    let lookaheads = automaton.lookaheads.count;
    let slots = automaton.segments.slots.len();
    let mut actions = vec![Table::EMPTY; automaton.states.len() * lookaheads];
    let mut gotos = vec![Table::EMPTY; automaton.states.len() * slots];
    let mut conflicts = Vec::new();
    // Equal lists of actions are kept once, and so are equal forks. An empty cell is the first list.
    let mut lists = Numbering::<Vec<u32>>::default();
    lists.number(Vec::new());
    let mut forks = Numbering::<Vec<u32>>::default();
    for (id, state) in automaton.states.iter().enumerate() {
        for cell in entries(automaton, state).chunk_by(|a, b| a.0 == b.0) {
            let lookahead = cell[0].0;
            actions[id * lookaheads + lookahead] = if let [(_, action)] = cell {
                action.encode()
            } else {
                conflicts.push(Conflict { state: StateId::new(id), lookahead: lookahead as u32 });
                Table::conflict_cell(lists.number(cell.iter().map(|(_, action)| action.encode()).collect()) as u32)
            };
        }
        let mut edges: Vec<_> = state.transitions.iter().collect();
        sort(&mut edges, |edge| edge.label.rank() as u64);
        for edges in edges.chunk_by(|a, b| a.label == b.label) {
            let Label::Slot(slot) = edges[0].label else { continue };
            gotos[id * slots + slot.index()] = if let [edge] = edges {
                Table::goto_cell(edge.target.0)
            } else {
                // The automaton has joined all edges of one label that share a lookahead.
                let mut row = vec![Table::EMPTY; lookaheads];
                for edge in edges {
                    edge.next.iter().for_each(|next| row[next] = edge.target.0);
                }
                Table::fork_cell((forks.number(row) * lookaheads) as u32)
            };
        }
    }
    let table = Table {
        lookaheads: lookaheads as u32,
        slots: slots as u32,
        slot: automaton.segments.all.iter().map(|segment| segment.slot.0).collect(),
        actions: actions.into(),
        conflicts: lists.values.into_iter().collect(),
        gotos: gotos.into(),
        forks: forks.values.concat().into(),
    };
    (table, conflicts)
}

/// A state's actions with their lookaheads, by lookahead. Within a cell the shift is first.
fn entries(automaton: &Automaton, state: &State) -> Vec<(usize, Action)> {
    let mut entries = Vec::new();
    for edge in &state.transitions {
        if let Label::Word(word) = edge.label {
            entries.push((word.index(), Action::Shift(edge.target.0)));
        }
    }
    for item in &state.kernel.items {
        let segment = &automaton.segments[item.segment];
        if item.dot == segment.labels.len() {
            let follow = &automaton.lookaheads.follow[segment.slot.index()];
            entries.extend(follow.iter().map(|lookahead| (lookahead, Action::Reduce(item.segment.0))));
        }
    }
    entries.extend(state.kernel.accepts.then_some((automaton.lookaheads.end(), Action::Accept)));
    sort(&mut entries, |&(lookahead, _)| lookahead as u64);
    entries
}
