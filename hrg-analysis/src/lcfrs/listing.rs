//! What the command line's tables, traces and pictures say of an automaton, beyond what an error needs.

use super::addresses::Closure;
use super::automaton::{Automaton, State, Transition};
use super::regex;
use super::segments::{SegmentId, SlotId};
use super::show::Names;

impl Automaton {
    /// The slots that a state predicts or resumes. Each has an item for each of its segments.
    pub fn predicted(&self, state: &State) -> impl Iterator<Item = SlotId> {
        self.closures[state.closure].slots.iter().map(|&(slot, _)| slot)
    }

    /// The number of items, with `ε : S` and `ε : S•`.
    pub fn item_count(&self) -> usize {
        let items_of = |state: &State| {
            let predicted: usize = self.predicted(state).map(|slot| self.segments.by_slot[slot.index()].len()).sum();
            predicted + state.kernel.items.len() + usize::from(state.kernel.accepts)
        };
        1 + self.states.iter().map(items_of).sum::<usize>()
    }

    /// The addresses of the items of a predicted slot, as a regular expression.
    pub fn slot_address(&self, state: &State, slot: SlotId) -> String {
        address(&self.closures[state.closure], false, &[slot])
    }

    /// The addresses on an edge out of `state`, as a regular expression.
    pub fn edge_address(&self, state: &State, edge: &Transition) -> String {
        address(&self.closures[state.closure], edge.from_kernel, &edge.from_slots)
    }
}

/// A regular expression for the addresses of `slots`, and perhaps for the kernel's, which is ε.
fn address(closure: &Closure, with_kernel: bool, slots: &[SlotId]) -> String {
    if slots.is_empty() {
        return regex::EMPTY.into();
    }
    let Some(addresses) = &closure.addresses else { return regex::TOO_LONG.into() };
    let holds = |subset: &Vec<SlotId>| slots.iter().any(|slot| subset.binary_search(slot).is_ok());
    let mut accepting: Vec<bool> = addresses.subsets.iter().map(holds).collect();
    accepting[0] |= with_kernel;
    regex::of_automaton(&addresses.moves, &accepting)
}

impl Names<'_> {
    /// The step of an address that leads to a daughter, counted from 1.
    pub fn daughter(number: usize) -> String {
        regex::step(number)
    }

    /// The name of the written rule that a segment comes from, as in `Rule`.
    pub fn rule_name(&self, segment: SegmentId) -> &str {
        &self.grammar.outline.rules[self.origin(segment)].name.text
    }
}
