//! Sets of the tentacles of a *hub*: a node with too many for a slot to have a bit for each. A set also holds its slot's
//! pivot, which it loses when that tentacle is added.
//!
//! A set is a trie and one word that is newer than the trie. A hub's tentacles are mostly read in their order, so most
//! steps copy no branch. Equal sets get one name only when they are about to be compared.

use super::memo::mix;
use super::slot::{HubId, Shape, SubsetId};
use super::tries::{self, Trie, Tries, WORD_BITS, missing_bit};
use alloc::vec::Vec;
use core::ops::Range;
use hashbrown::HashTable;
use hrg_runtime::ids::NONE;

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
    name: SubsetId,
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
    name: SubsetId::EMPTY,
};

/// The hubs of one input, and all sets of their tentacles so far.
#[derive(Debug, Default)]
pub(super) struct Hubs {
    hubs: Vec<Hub>,
    runs: Vec<Run>,
    sets: Vec<Set>,
    /// How many of them may be in more than one slot, as may all that have a name. The others can change.
    shared: usize,
    tries: Tries,
    /// Each name with its hub and hash.
    names: HashTable<(SubsetId, HubId, u32)>,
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
        let sets = size_of_val(&self.sets[..])
            + size_of_val(&self.tries.branches[..])
            + self.names.len() * size_of::<(SubsetId, HubId, u32)>();
        sets + size_of_val(&self.hubs[..]) + size_of_val(&self.runs[..])
    }

    /// Adds a hub whose tentacles have these kinds, which are in order.
    pub fn add(
        &mut self,
        kinds: impl ExactSizeIterator<Item = u32>,
        row: impl FnOnce(&[Run]) -> Option<Shape>,
    ) -> HubId {
        let degree = kinds.len() as u32;
        let first = self.runs.len();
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
        HubId::new(self.hubs.len() - 1)
    }

    pub fn degree(&self, hub: HubId) -> u32 {
        self.hubs[hub.index()].degree
    }

    #[inline]
    pub fn runs(&self, hub: HubId) -> &[Run] {
        &self.runs[self.hubs[hub.index()].runs.clone()]
    }

    /// The hub's row if it has one, a bit for each run that is wholly in a set, and the run of the set's pivot.
    #[inline(always)]
    pub fn summary(&self, set: SubsetId, hub: impl Fn() -> HubId) -> Option<(Shape, u32, Option<u32>)> {
        let Set { row, spent, pivot, pivot_run, .. } = self.sets[set.index()];
        Some((row.or_else(|| self.hubs[hub().index()].row)?, spent, (pivot != NONE).then_some(pivot_run)))
    }

    /// Which of the hub's runs has a tentacle.
    #[inline]
    fn run_of(&self, hub: HubId, index: u32) -> u32 {
        self.runs(hub).iter().take_while(|run| run.indices.end <= index).count() as u32
    }

    /// The runs that are not wholly in a set.
    #[inline]
    pub fn open_runs(&self, hub: HubId, set: SubsetId) -> impl Iterator<Item = &Run> {
        let spent = self.sets[set.index()].spent;
        let is_open = move |&(nth, run): &(u32, &Run)| match spent.checked_shr(nth) {
            Some(spent) => spent & 1 == 0,
            None => self.next_missing(hub, set, run.indices.clone()).is_some(),
        };
        (0..).zip(self.runs(hub)).filter(is_open).map(|(_, run)| run)
    }

    #[inline]
    fn word(&self, hub: HubId, set: &Set, index: u32) -> u32 {
        if set.base == word_base(index) {
            set.word
        } else {
            self.tries.word(set.trie, self.hubs[hub.index()].span, index)
        }
    }

    fn contains(&self, hub: HubId, set: SubsetId, index: u32) -> bool {
        self.word(hub, &self.sets[set.index()], index) >> (index % WORD_BITS) & 1 != 0
    }

    /// The first 32 tentacles, a bit each.
    pub fn first_word(&self, hub: HubId, set: SubsetId) -> u32 {
        self.word(hub, &self.sets[set.index()], 0)
    }

    #[inline]
    pub fn pivot(&self, set: SubsetId) -> Option<u32> {
        Some(self.sets[set.index()].pivot).filter(|&pivot| pivot != NONE)
    }

    /// The first of some indices that is not in a set.
    #[inline]
    pub fn next_missing(&self, hub: HubId, set: SubsetId, mut indices: Range<u32>) -> Option<u32> {
        let set = &self.sets[set.index()];
        if (set.filled[0]..set.filled[1]).contains(&indices.start) {
            indices.start = set.filled[1];
        }
        if word_base(indices.start) == set.base && set.word >> (indices.start % WORD_BITS) & 1 == 0 {
            return indices.next();
        }
        self.search(hub, set, indices)
    }

    #[inline(never)]
    fn search(&self, hub: HubId, set: &Set, mut indices: Range<u32>) -> Option<u32> {
        let span = self.hubs[hub.index()].span;
        while !indices.is_empty() {
            let mut index = self.tries.next_missing(set.trie, span, indices.start)?;
            if word_base(index) == set.base {
                let Some(bit) = missing_bit(set.word, index % WORD_BITS) else {
                    indices.start = set.base + WORD_BITS;
                    continue;
                };
                index = set.base + bit;
            }
            return indices.contains(&index).then_some(index);
        }
        None
    }
}

/// The first index of the word that has the bit of an index.
#[inline(always)]
fn word_base(index: u32) -> u32 {
    index - index % WORD_BITS
}

fn spread(hub: HubId, hash: u32) -> u64 {
    mix(0, hub.0, hash).rotate_left(32)
}

/// Making new sets, and naming them.
impl Hubs {
    /// Takes note that the sets so far may be in more than one slot.
    #[inline]
    pub fn share(&mut self) {
        self.shared = self.sets.len();
    }

    /// A set to change in place of one that its slot gives up. That is the same one if no other slot can have it.
    #[inline(always)]
    fn own(&mut self, set: SubsetId) -> SubsetId {
        if set.index() >= self.shared && self.sets[set.index()].name == SubsetId::NONE {
            return set;
        }
        self.sets.push(Set { name: SubsetId::NONE, ..self.sets[set.index()] });
        SubsetId::new(self.sets.len() - 1)
    }

    #[inline]
    pub fn with_pivot(&mut self, hub: HubId, set: SubsetId, pivot: Option<u32>) -> SubsetId {
        if self.pivot(set) == pivot {
            return set;
        }
        let pivot_run = pivot.map_or(0, |pivot| self.run_of(hub, pivot));
        self.sets.push(Set { pivot: pivot.unwrap_or(NONE), pivot_run, name: SubsetId::NONE, ..self.sets[set.index()] });
        SubsetId::new(self.sets.len() - 1)
    }

    /// A set that its slot gives up, with the first tentacle that a run has left as its pivot, if there is such a run.
    #[inline(always)]
    pub fn pivot_in(&mut self, hub: HubId, set: SubsetId, run: u32) -> Option<SubsetId> {
        let pivot = self.next_missing(hub, set, self.runs(hub).get(run as usize)?.indices.clone())?;
        let new = self.own(set);
        let set = &mut self.sets[new.index()];
        set.pivot = pivot;
        set.pivot_run = run;
        Some(new)
    }

    /// The members of `new`, with the pivot of `old` unless that is one of them.
    pub fn replace(&mut self, hub: HubId, old: SubsetId, new: SubsetId) -> SubsetId {
        let Some(pivot) = self.pivot(old).filter(|&pivot| !self.contains(hub, new, pivot)) else { return new };
        self.update_trie(hub, new);
        self.named(hub, |hubs| Some(hubs.with_pivot(hub, new, Some(pivot)))).unwrap_or(new)
    }

    /// A set that its slot gives up, with one more tentacle, unless it has that one already.
    #[inline]
    pub fn insert(&mut self, hub: HubId, set: SubsetId, index: u32) -> Option<SubsetId> {
        let base = word_base(index);
        let bit = 1 << (index % WORD_BITS);
        let word = self.word(hub, &self.sets[set.index()], index);
        if word & bit != 0 {
            return None;
        }
        if self.sets[set.index()].base != base {
            self.update_trie(hub, set);
        }
        let new = self.own(set);
        let set = &mut self.sets[new.index()];
        set.row = self.hubs[hub.index()].row;
        set.base = base;
        set.word = word | bit;
        set.filled = [if set.filled[1] == index { set.filled[0] } else { index }, index + 1];
        set.sum = set.sum.wrapping_add((mix(mix(0, 0, index + 1), 0, index) >> 32) as u32);
        let nth = if set.pivot == index {
            set.pivot = NONE;
            set.pivot_run
        } else {
            self.run_of(hub, index)
        } as usize;
        // Nearly always the word itself shows that the run has a tentacle left.
        let indices = &self.runs(hub)[nth].indices;
        if missing_bit(word | bit, indices.start.saturating_sub(base)).is_none_or(|bit| base + bit >= indices.end) {
            self.find_spent(hub, new, nth..nth + 1);
        }
        Some(new)
    }

    /// The same, by its one name. A search that comes to a set again and again then takes no more memory.
    pub fn insert_named(&mut self, hub: HubId, set: SubsetId, index: u32) -> Option<SubsetId> {
        self.update_trie(hub, set);
        self.share();
        self.named(hub, |hubs| hubs.insert(hub, set, index))
    }

    /// The union, unless the sets overlap. The second has no pivot.
    pub fn unite(&mut self, hub: HubId, a: SubsetId, b: SubsetId) -> Option<SubsetId> {
        if a == SubsetId::EMPTY || b == SubsetId::EMPTY {
            return Some(a.max(b));
        }
        let pivot = self.pivot(a).filter(|&pivot| !self.contains(hub, b, pivot)).unwrap_or(NONE);
        let [a, b] = [a, b].map(|set| self.update_trie(hub, set));
        self.named(hub, |hubs| {
            let trie = hubs.tries.unite(a.trie, b.trie, hubs.hubs[hub.index()].span)?;
            hubs.sets.push(Set {
                trie,
                sum: a.sum.wrapping_add(b.sum),
                spent: a.spent | b.spent,
                pivot,
                pivot_run: a.pivot_run,
                name: SubsetId::NONE,
                ..EMPTY
            });
            let union = SubsetId::new(hubs.sets.len() - 1);
            hubs.find_spent(hub, union, 0..hubs.runs(hub).len());
            Some(union)
        })
    }

    /// The one name of all the sets that have the same members and pivot.
    pub fn name(&mut self, hub: HubId, set: SubsetId) -> SubsetId {
        if self.sets[set.index()].name == SubsetId::NONE {
            let Set { trie, sum, pivot, .. } = self.update_trie(hub, set);
            let span = self.hubs[hub.index()].span;
            if trie == Trie::EMPTY && pivot == NONE {
                return SubsetId::EMPTY;
            }
            let hash = sum.wrapping_add(pivot);
            let same = |&(name, its_hub, its_hash): &(SubsetId, HubId, u32)| {
                let old = &self.sets[name.index()];
                (its_hub, its_hash, old.pivot) == (hub, hash, pivot) && self.tries.equal(old.trie, trie, span)
            };
            let entry = self.names.entry(spread(hub, hash), same, |&(_, hub, hash)| spread(hub, hash));
            self.sets[set.index()].name = entry.or_insert((set, hub, hash)).get().0;
        }
        self.sets[set.index()].name
    }

    /// Names the set that `build` makes, and drops it if it is not the first with its members. `build` must leave the
    /// earlier sets as they are.
    fn named(&mut self, hub: HubId, build: impl FnOnce(&mut Self) -> Option<SubsetId>) -> Option<SubsetId> {
        let sets = self.sets.len();
        let branches = self.tries.branches.len();
        let name = build(self).map(|set| self.name(hub, set));
        if name != Some(SubsetId::new(sets)) {
            self.sets.truncate(sets);
            self.tries.branches.truncate(branches);
        }
        name
    }

    fn update_trie(&mut self, hub: HubId, set: SubsetId) -> Set {
        let set = &mut self.sets[set.index()];
        if set.base != NONE {
            set.trie = self.tries.with_word(set.trie, self.hubs[hub.index()].span, set.base, set.word);
            set.base = NONE;
        }
        *set
    }

    #[inline(never)]
    fn find_spent(&mut self, hub: HubId, set: SubsetId, runs: Range<usize>) {
        let mut spent = self.sets[set.index()].spent;
        for nth in runs.start..runs.end.min(WORD_BITS as usize) {
            if spent >> nth & 1 == 0 && self.next_missing(hub, set, self.runs(hub)[nth].indices.clone()).is_none() {
                spent |= 1 << nth;
            }
        }
        self.sets[set.index()].spent = spent;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_list_of_flags_and_names_equal_sets_alike() {
        let degrees = [1, 31, 32, 33, 256, 257, 2_100].into_iter();
        for (degree, stride, run) in degrees.flat_map(|d| [(d, 1, 50), (d, 1_009, 5), (d, 1_009, 3_000)]) {
            let mut hubs = Hubs::default();
            let mut flags = alloc::vec![false; degree as usize];
            let hub = hubs.add((0..degree).map(|index| index / run), |_| None);
            let mut whole = SubsetId::EMPTY;
            let mut lazy = SubsetId::EMPTY;
            let mut halves = [SubsetId::EMPTY; 2];
            for step in 0..degree {
                let index = step * stride % degree;
                let half = step as usize % 2;
                assert!(!hubs.contains(hub, lazy, index));
                lazy = hubs.insert(hub, lazy, index).unwrap();
                whole = hubs.insert_named(hub, whole, index).unwrap();
                halves[half] = hubs.insert(hub, halves[half], index).unwrap();
                flags[index as usize] = true;
                let missing = (step / 2..degree).find(|&index| !flags[index as usize]);
                let open = (0..).zip(flags.chunks(run as usize)).filter(|(_, flags)| flags.contains(&false));
                let union = hubs.unite(hub, halves[0], halves[1]).unwrap();
                for set in [lazy, whole, union] {
                    assert!(hubs.contains(hub, set, index));
                    assert_eq!(hubs.insert(hub, set, index), None);
                    assert_eq!(hubs.next_missing(hub, set, step / 2..degree), missing);
                    assert!(hubs.open_runs(hub, set).map(|run| run.kind).eq(open.clone().map(|(kind, _)| kind)));
                }
                assert_eq!(hubs.name(hub, union), whole);
                assert_eq!(hubs.unite(hub, halves[0], whole), None);
            }
            assert_eq!(hubs.name(hub, lazy), whole);
        }
    }
}
