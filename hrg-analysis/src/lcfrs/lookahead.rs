//! First, Follow and Next (section 4.5). A lookahead is a word's number, or the number of words for the end.

use std::collections::VecDeque;

use super::bits::Bits;
use super::segments::{Label, Segment, Segments, SlotId};

/// The lookahead sets of each slot.
#[derive(Clone, Debug)]
pub struct Lookaheads {
    /// The number of lookaheads.
    pub count: usize,
    first: Vec<Bits>,
    /// What can come right after each slot.
    pub follow: Vec<Bits>,
}

impl Lookaheads {
    /// The sets for a grammar of `words` terminals.
    pub fn new(segments: &Segments, words: usize) -> Self {
        let empty = vec![Bits::new(words + 1); segments.slots.len()];
        let mut sets = Self { count: words + 1, first: empty.clone(), follow: empty };
        // First flows from a slot to those that begin with it, and then Follow from a slot to those that it ends with.
        let mut flows = vec![Vec::new(); segments.slots.len()];
        for segment in &segments.all {
            match segment.labels[0] {
                Label::Word(word) => _ = sets.first[segment.slot.index()].insert(word.index()),
                Label::Slot(slot) => flows[slot.index()].push(segment.slot.index()),
            }
        }
        propagate(&mut sets.first, &flows);

        flows.iter_mut().for_each(Vec::clear);
        sets.follow[SlotId::START.index()].insert(words);
        for segment in &segments.all {
            for (dot, label) in segment.labels.iter().enumerate() {
                let Label::Slot(slot) = *label else { continue };
                match segment.labels.get(dot + 1) {
                    Some(Label::Word(word)) => _ = sets.follow[slot.index()].insert(word.index()),
                    Some(Label::Slot(next)) => _ = sets.follow[slot.index()].unite(&sets.first[next.index()]),
                    None => flows[segment.slot.index()].push(slot.index()),
                }
            }
        }
        propagate(&mut sets.follow, &flows);
        sets
    }

    /// The lookahead at the end of the sentence.
    pub fn end(&self) -> usize {
        self.count - 1
    }

    /// Adds to `set` what can come after a dot.
    pub fn add_next(&self, set: &mut Bits, segment: &Segment, dot: usize) {
        match segment.labels.get(dot) {
            Some(Label::Word(word)) => set.insert(word.index()),
            Some(Label::Slot(slot)) => set.unite(&self.first[slot.index()]),
            None => set.unite(&self.follow[segment.slot.index()]),
        };
    }
}

/// Lets each set flow into those that `flows` lists for it, until nothing changes.
fn propagate(sets: &mut [Bits], flows: &[Vec<usize>]) {
    let mut pending: VecDeque<usize> = (0..sets.len()).collect();
    let mut queued = vec![true; sets.len()];
    while let Some(source) = pending.pop_front() {
        queued[source] = false;
        let set = sets[source].clone();
        for &target in &flows[source] {
            if sets[target].unite(&set) && !std::mem::replace(&mut queued[target], true) {
                pending.push_back(target);
            }
        }
    }
}
