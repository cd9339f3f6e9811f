//! The addresses in a state, as a finite automaton over daughter numbers (Definition 7 and Lemma 8).

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};

use super::SlotId;
use super::regex;

/// Past this many states the addresses of a closure are not told apart. That costs only precision in pictures.
const MAX_SUBSETS: usize = 64;

/// A prediction: the slot, and the daughter that it belongs to, counted from 1. The start symbol is daughter 0 of
/// nothing, and adds no step to an address.
pub type Call = (usize, SlotId);

/// The slots that a kernel predicts or resumes, with their addresses.
#[derive(Clone, Debug)]
pub struct Closure {
    /// Each slot, in ascending order, with a number that is the same for slots of the same set of addresses.
    pub slots: Vec<(SlotId, usize)>,
    /// For each state of the automaton, the slots at the addresses that lead to it. State 0 is the address ε.
    subsets: Vec<Vec<SlotId>>,
    /// For each state, the next by daughter. Empty if there are too many states.
    moves: Vec<Vec<(usize, usize)>>,
}

impl Closure {
    /// Closes the calls of a kernel. `below` has the calls with which the segments of each slot begin.
    pub fn new(kernel: &[Call], below: &[Vec<Call>]) -> Self {
        let mut subsets: Vec<Vec<SlotId>> = vec![kernel.iter().filter(|call| call.0 == 0).map(|call| call.1).collect()];
        let mut numbers: HashMap<Vec<SlotId>, usize> = HashMap::new();
        let mut moves = Vec::new();
        while let Some(subset) = subsets.get(moves.len()) {
            if subsets.len() > MAX_SUBSETS {
                return Self::undivided(kernel, below);
            }
            let own = kernel.iter().filter(|call| moves.is_empty() && call.0 > 0);
            let mut targets: BTreeMap<usize, Vec<SlotId>> = BTreeMap::new();
            for &(daughter, slot) in own.chain(subset.iter().flat_map(|slot| &below[slot.index()])) {
                targets.entry(daughter).or_default().push(slot);
            }
            let row = targets.into_iter().map(|(daughter, mut target)| {
                target.sort_unstable();
                target.dedup();
                let number = *numbers.entry(target).or_insert_with_key(|target| {
                    subsets.push(target.clone());
                    subsets.len() - 1
                });
                (daughter, number)
            });
            moves.push(row.collect());
        }
        // Two slots have the same addresses if they are in the same states.
        let mut states: BTreeMap<SlotId, u64> = BTreeMap::new();
        for (number, subset) in subsets.iter().enumerate() {
            subset.iter().for_each(|&slot| *states.entry(slot).or_default() |= 1 << number);
        }
        let mut classes: HashMap<u64, usize> = HashMap::new();
        let slots = states.into_iter().map(|(slot, states)| {
            let next = classes.len();
            (slot, *classes.entry(states).or_insert(next))
        });
        Self { slots: slots.collect(), subsets, moves }
    }

    fn undivided(kernel: &[Call], below: &[Vec<Call>]) -> Self {
        let (mut pending, mut seen) = (kernel.to_vec(), HashSet::new());
        while let Some((_, slot)) = pending.pop() {
            if seen.insert(slot) {
                pending.extend(&below[slot.index()]);
            }
        }
        let mut slots: Vec<_> = seen.into_iter().map(|slot| (slot, 0)).collect();
        slots.sort_unstable();
        Self { slots, subsets: Vec::new(), moves: Vec::new() }
    }

    /// A regular expression for the addresses of `slots`, together with ε if `kernel` is set.
    pub fn address(&self, kernel: bool, slots: &[SlotId]) -> String {
        if slots.is_empty() {
            return regex::EMPTY.into();
        } else if self.moves.is_empty() {
            return regex::TOO_LONG.into();
        }
        let holds = |subset: &Vec<SlotId>| slots.iter().any(|slot| subset.binary_search(slot).is_ok());
        let mut accepting: Vec<bool> = self.subsets.iter().map(holds).collect();
        accepting[0] |= kernel;
        regex::of_automaton(&self.moves, &accepting)
    }
}
