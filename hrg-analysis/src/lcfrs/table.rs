//! Reads the parse table off the automaton (Definition 10, with the lookaheads of section 4.5).

use hashbrown::HashMap;
use hrg_lcfrs::{Action, Table};

use super::StateId;
use super::automaton::{Automaton, State};
use super::segments::Label;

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
    let (lookaheads, slots) = (automaton.lookaheads.count, automaton.segments.slots.len());
    let mut actions = vec![0; automaton.states.len() * lookaheads];
    let mut gotos = vec![0; automaton.states.len() * slots];
    let (mut conflicts, mut lists, mut forks) = (Vec::new(), Shared::default(), Shared::default());
    lists.number(Vec::new());
    for (id, state) in automaton.states.iter().enumerate() {
        for cell in entries(automaton, state).chunk_by(|a, b| a.0 == b.0) {
            let lookahead = cell[0].0;
            actions[id * lookaheads + lookahead] = if let [(_, action)] = cell {
                action.encode()
            } else {
                conflicts.push(Conflict { state: StateId::new(id), lookahead: lookahead as u32 });
                lists.number(cell.iter().map(|(_, action)| action.encode()).collect()) << 2
            };
        }
        let mut edges: Vec<_> = state.transitions.iter().collect();
        edges.sort_by_key(|edge| edge.label);
        for edges in edges.chunk_by(|a, b| a.label == b.label) {
            let Label::Slot(slot) = edges[0].label else { continue };
            gotos[id * slots + slot.index()] = if let [edge] = edges {
                edge.target.0 << 1
            } else {
                let mut row = vec![0; lookaheads];
                edges.iter().for_each(|edge| edge.next.iter().for_each(|next| row[next] = edge.target.0));
                (forks.number(row) * lookaheads as u32) << 1 | 1
            };
        }
    }
    let table = Table {
        lookaheads: lookaheads as u32,
        slots: slots as u32,
        slot: automaton.segments.all.iter().map(|segment| segment.slot.0).collect(),
        actions: actions.into(),
        conflicts: lists.rows.into_iter().collect(),
        gotos: gotos.into(),
        forks: forks.rows.concat().into(),
    };
    (table, conflicts)
}

/// A state's actions with their lookaheads, in ascending order.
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
    entries.extend(state.kernel.accepts.then_some((automaton.lookaheads.count - 1, Action::Accept)));
    entries.sort_unstable();
    entries
}

/// Rows that are kept once however often they occur.
#[derive(Default)]
struct Shared {
    rows: Vec<Vec<u32>>,
    numbers: HashMap<Vec<u32>, u32>,
}

impl Shared {
    fn number(&mut self, row: Vec<u32>) -> u32 {
        *self.numbers.entry(row).or_insert_with_key(|row| {
            self.rows.push(row.clone());
            self.rows.len() as u32 - 1
        })
    }
}
