//! Sets of the tentacles of a *hub*: a node with too many for a slot to have a bit for each. A set also holds its slot's
//! pivot, which it loses when that tentacle is added.
//!
//! A set is a trie and one word that is newer than the trie. A hub's tentacles are mostly read in their order, so most
//! steps copy no branch. Equal sets get one name only when they are about to be compared.

mod changes;
mod tries;

use super::slot::Shape;
use alloc::vec::Vec;
use core::ops::Range;
use hashbrown::HashTable;
use hrg_runtime::ids::NONE;
use tries::{Trie, Tries, missing_bit};

/// The tentacles of one kind.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub kind: u32,
    pub indices: Range<u32>,
}

#[derive(Debug)]
struct Hub {
    degree: u32,
    span: u32,
    runs: Range<usize>,
    /// Masks that have a bit for each run, unless there are too many.
    row: Option<Shape>,
}

#[derive(Clone, Copy, Debug)]
struct Set {
    /// A copy of the hub's row, once a tentacle has been added. It spares a check two loads in a chain.
    row: Option<Shape>,
    trie: Trie,
    /// The first index of the newer word, or [`NONE`] if the trie is up to date.
    base: u32,
    word: u32,
    /// The latest stretch of members that were added one after another.
    filled: [u32; 2],
    /// The sum of the members' hashes.
    sum: u32,
    /// A bit for each of the first runs that is wholly in the set.
    spent: u32,
    /// A tentacle that is no member, or [`NONE`], and its run.
    pivot: u32,
    pivot_run: u32,
    /// The one name of the sets with these members and this pivot, or [`NONE`] until it is asked for.
    name: u32,
}

const EMPTY: Set = Set {
    row: None,
    trie: Trie::EMPTY,
    base: NONE,
    word: 0,
    filled: [0; 2],
    sum: 0,
    spent: 0,
    pivot: NONE,
    pivot_run: 0,
    name: 0,
};

/// Hubs and sets are named by numbers. Set 0 is the empty set of every hub.
#[derive(Debug, Default)]
pub(super) struct Hubs {
    hubs: Vec<Hub>,
    runs: Vec<Run>,
    sets: Vec<Set>,
    /// How many of them may be in more than one slot, as may all that have a name. The others can change.
    shared: usize,
    tries: Tries,
    /// Each name with its hub and hash.
    names: HashTable<[u32; 3]>,
}

impl Hubs {
    pub fn clear(&mut self) {
        self.hubs.clear();
        self.runs.clear();
        self.sets.clear();
        self.shared = 0;
        self.tries.branches.clear();
        self.names.clear();
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.hubs.is_empty()
    }

    pub fn bytes(&self) -> usize {
        let sets = size_of_val(&self.sets[..]) + size_of_val(&self.tries.branches[..]) + 16 * self.names.len();
        sets + size_of_val(&self.hubs[..]) + size_of_val(&self.runs[..])
    }

    /// Adds a hub whose tentacles have these kinds, which are in order.
    pub fn add(&mut self, kinds: impl ExactSizeIterator<Item = u32>, row: impl FnOnce(&[Run]) -> Option<Shape>) -> u32 {
        let (degree, first) = (kinds.len() as u32, self.runs.len());
        for (index, kind) in (0..).zip(kinds) {
            match self.runs[first..].last_mut() {
                Some(run) if run.kind == kind => run.indices.end += 1,
                _ => self.runs.push(Run { kind, indices: index..index + 1 }),
            }
        }
        if self.sets.is_empty() {
            self.sets.push(EMPTY);
        }
        self.hubs.push(Hub {
            degree,
            span: tries::span(degree),
            runs: first..self.runs.len(),
            row: row(&self.runs[first..]),
        });
        self.hubs.len() as u32 - 1
    }

    pub fn degree(&self, hub: u32) -> u32 {
        self.hubs[hub as usize].degree
    }

    #[inline]
    pub fn runs(&self, hub: u32) -> &[Run] {
        &self.runs[self.hubs[hub as usize].runs.clone()]
    }

    /// The hub's row if it has one, a bit for each run that is wholly in a set, and the run of the set's pivot.
    #[inline(always)]
    pub fn summary(&self, set: u32, hub: impl Fn() -> u32) -> Option<(Shape, u32, Option<u32>)> {
        let Set { row, spent, pivot, pivot_run, .. } = self.sets[set as usize];
        Some((row.or_else(|| self.hubs[hub() as usize].row)?, spent, (pivot != NONE).then_some(pivot_run)))
    }

    /// Which of the hub's runs has a tentacle.
    #[inline]
    fn run_of(&self, hub: u32, index: u32) -> u32 {
        self.runs(hub).iter().take_while(|run| run.indices.end <= index).count() as u32
    }

    /// The runs that are not wholly in a set.
    #[inline]
    pub fn open_runs(&self, hub: u32, set: u32) -> impl Iterator<Item = &Run> {
        let spent = self.sets[set as usize].spent;
        let is_open = move |&(nth, run): &(u32, &Run)| match spent.checked_shr(nth) {
            Some(spent) => spent & 1 == 0,
            None => self.next_missing(hub, set, run.indices.clone()).is_some(),
        };
        (0..).zip(self.runs(hub)).filter(is_open).map(|(_, run)| run)
    }

    #[inline]
    fn word(&self, hub: u32, set: &Set, index: u32) -> u32 {
        if set.base == index & !31 { set.word } else { self.tries.word(set.trie, self.hubs[hub as usize].span, index) }
    }

    fn contains(&self, hub: u32, set: u32, index: u32) -> bool {
        self.word(hub, &self.sets[set as usize], index) >> (index % 32) & 1 != 0
    }

    /// The first 32 tentacles, a bit each.
    pub fn first_word(&self, hub: u32, set: u32) -> u32 {
        self.word(hub, &self.sets[set as usize], 0)
    }

    #[inline]
    pub fn pivot(&self, set: u32) -> Option<u32> {
        Some(self.sets[set as usize].pivot).filter(|&pivot| pivot != NONE)
    }

    /// The first of some indices that is not in a set.
    #[inline]
    pub fn next_missing(&self, hub: u32, set: u32, mut indices: Range<u32>) -> Option<u32> {
        let set = &self.sets[set as usize];
        if (set.filled[0]..set.filled[1]).contains(&indices.start) {
            indices.start = set.filled[1];
        }
        if indices.start & !31 == set.base && set.word >> (indices.start % 32) & 1 == 0 {
            return indices.next();
        }
        self.search(hub, set, indices)
    }

    #[inline(never)]
    fn search(&self, hub: u32, set: &Set, mut indices: Range<u32>) -> Option<u32> {
        let span = self.hubs[hub as usize].span;
        while !indices.is_empty() {
            let mut index = self.tries.next_missing(set.trie, span, indices.start)?;
            if index & !31 == set.base {
                let Some(bit) = missing_bit(set.word, index % 32) else {
                    indices.start = set.base + 32;
                    continue;
                };
                index = set.base + bit;
            }
            return indices.contains(&index).then_some(index);
        }
        None
    }
}
