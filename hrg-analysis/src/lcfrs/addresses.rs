//! The addresses in a state, as a finite automaton over daughter numbers (Definition 7 and Lemma 8).
//!
//! A kernel predicts slots at its daughters, those predict more at theirs, and so on, often without end. The subset
//! construction makes that finite: each of its states is the set of slots at the addresses that lead to it.

use super::order::{pair, sort};
use super::segments::SlotId;
use crate::index::Numbering;

/// A set of the subsets, with a bit for each.
type Subsets = u64;

/// Past this many subsets the addresses of a closure are not told apart. That costs only precision in pictures.
const MAX_SUBSETS: usize = Subsets::BITS as usize;

/// A prediction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Call {
    /// The daughter that the slot belongs to, counted from 1.
    pub daughter: usize,
    pub slot: SlotId,
}

impl Call {
    /// The start symbol is nobody's daughter, and adds no step to an address.
    pub const START: Self = Self { daughter: 0, slot: SlotId::START };

    /// Sorts by daughter and slot, and keeps each call once.
    pub fn make_set(calls: &mut Vec<Self>) {
        sort(calls, |call| pair(call.daughter, call.slot.index()));
        calls.dedup();
    }
}

/// The slots that a kernel predicts or resumes, with their addresses.
#[derive(Clone, Debug)]
pub(super) struct Closure {
    /// Each slot, in ascending order, with a class that is the same for slots of the same set of addresses.
    pub slots: Vec<(SlotId, usize)>,
    /// The addresses themselves, unless they need too many subsets.
    #[cfg_attr(not(feature = "loading"), expect(dead_code, reason = "only listings spell addresses out"))]
    pub addresses: Option<Addresses>,
}

/// The deterministic automaton over daughter numbers.
#[derive(Clone, Debug)]
pub(super) struct Addresses {
    /// For each state, its slots in ascending order. State 0 is the address ε, and no move leads back to it.
    pub subsets: Vec<Vec<SlotId>>,
    /// For each state, each daughter with the next state.
    pub moves: Vec<Vec<(usize, usize)>>,
}

impl Closure {
    /// Closes the calls of a kernel. `below` has the calls with which the segments of each slot begin.
    pub fn new(kernel: &[Call], below: &[Vec<Call>]) -> Self {
        let addresses = Addresses::new(kernel, below);
        let slots = match &addresses {
            Some(addresses) => addresses.classes(),
            None => in_one_class(kernel, below),
        };
        Self { slots, addresses }
    }
}

impl Addresses {
    fn new(kernel: &[Call], below: &[Vec<Call>]) -> Option<Self> {
        let is_start = kernel == [Call::START];
        let at_root = if is_start { vec![SlotId::START] } else { Vec::new() };
        let mut found = Self { subsets: vec![at_root], moves: Vec::new() };
        while let Some(subset) = found.subsets.get(found.moves.len()) {
            let mut calls = if found.moves.is_empty() && !is_start { kernel.to_vec() } else { Vec::new() };
            for slot in subset {
                calls.extend_from_slice(&below[slot.index()]);
            }
            Call::make_set(&mut calls);
            let mut row = Vec::new();
            for calls in calls.chunk_by(|a, b| a.daughter == b.daughter) {
                row.push((calls[0].daughter, found.state_of(calls.iter().map(|call| call.slot).collect())?));
            }
            found.moves.push(row);
        }
        Some(found)
    }

    /// The state of a subset below the root, unless that would be one too many.
    fn state_of(&mut self, subset: Vec<SlotId>) -> Option<usize> {
        let known = (1..self.subsets.len()).find(|&state| self.subsets[state] == subset);
        let state = known.unwrap_or(self.subsets.len());
        if known.is_none() {
            self.subsets.push(subset);
        }
        (state < MAX_SUBSETS).then_some(state)
    }

    /// Two slots have the same addresses if they are in the same subsets.
    fn classes(&self) -> Vec<(SlotId, usize)> {
        let mut members = Vec::new();
        for (state, subset) in self.subsets.iter().enumerate() {
            for &slot in subset {
                members.push((slot, state));
            }
        }
        sort(&mut members, |(slot, _)| slot.0.into());
        let mut classes = Numbering::<Subsets>::default();
        let mut slots = Vec::new();
        for of_slot in members.chunk_by(|a, b| a.0 == b.0) {
            let subsets = of_slot.iter().fold(0, |subsets, (_, state)| subsets | 1 << state);
            slots.push((of_slot[0].0, classes.number(subsets)));
        }
        slots
    }
}

fn in_one_class(kernel: &[Call], below: &[Vec<Call>]) -> Vec<(SlotId, usize)> {
    let mut pending = kernel.to_vec();
    let mut seen = vec![false; below.len()];
    let mut slots = Vec::new();
    while let Some(Call { slot, .. }) = pending.pop() {
        if !std::mem::replace(&mut seen[slot.index()], true) {
            slots.push((slot, 0));
            pending.extend_from_slice(&below[slot.index()]);
        }
    }
    sort(&mut slots, |(slot, _)| slot.0.into());
    slots
}
