//! Making new sets, and naming them.

use super::tries::{Trie, missing_bit};
use super::{EMPTY, Hubs, Set};
use crate::search::memo::mix;
use core::ops::Range;
use hrg_runtime::ids::NONE;

fn spread(hub: u32, hash: u32) -> u64 {
    mix(0, hub, hash).rotate_left(32)
}

impl Hubs {
    /// Takes note that the sets so far may be in more than one slot.
    #[inline]
    pub fn share(&mut self) {
        self.shared = self.sets.len();
    }

    /// A set to change in place of one that its slot gives up. That is the same one if no other slot can have it.
    #[inline(always)]
    fn own(&mut self, set: u32) -> u32 {
        if set as usize >= self.shared && self.sets[set as usize].name == NONE {
            return set;
        }
        self.sets.push(Set { name: NONE, ..self.sets[set as usize] });
        self.sets.len() as u32 - 1
    }

    #[inline]
    pub fn with_pivot(&mut self, hub: u32, set: u32, pivot: Option<u32>) -> u32 {
        if self.pivot(set) == pivot {
            return set;
        }
        let pivot_run = pivot.map_or(0, |pivot| self.run_of(hub, pivot));
        self.sets.push(Set { pivot: pivot.unwrap_or(NONE), pivot_run, name: NONE, ..self.sets[set as usize] });
        self.sets.len() as u32 - 1
    }

    /// A set that its slot gives up, with the first tentacle that a run has left as its pivot, if there is such a run.
    #[inline(always)]
    pub fn pivot_in(&mut self, hub: u32, set: u32, run: u32) -> Option<u32> {
        let pivot = self.next_missing(hub, set, self.runs(hub).get(run as usize)?.indices.clone())?;
        let new = self.own(set);
        let set = &mut self.sets[new as usize];
        (set.pivot, set.pivot_run) = (pivot, run);
        Some(new)
    }

    /// The members of `new`, with the pivot of `old` unless that is one of them.
    pub fn replace(&mut self, hub: u32, old: u32, new: u32) -> u32 {
        let Some(pivot) = self.pivot(old).filter(|&pivot| !self.contains(hub, new, pivot)) else { return new };
        self.update_trie(hub, new);
        self.named(hub, |hubs| Some(hubs.with_pivot(hub, new, Some(pivot)))).unwrap_or(new)
    }

    /// A set that its slot gives up, with one more tentacle, unless it has that one already.
    #[inline]
    pub fn insert(&mut self, hub: u32, set: u32, index: u32) -> Option<u32> {
        let (base, bit) = (index & !31, 1 << (index % 32));
        let word = self.word(hub, &self.sets[set as usize], index);
        if word & bit != 0 {
            return None;
        }
        if self.sets[set as usize].base != base {
            self.update_trie(hub, set);
        }
        let new = self.own(set);
        let set = &mut self.sets[new as usize];
        (set.row, set.base, set.word) = (self.hubs[hub as usize].row, base, word | bit);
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
    pub fn insert_named(&mut self, hub: u32, set: u32, index: u32) -> Option<u32> {
        self.update_trie(hub, set);
        self.share();
        self.named(hub, |hubs| hubs.insert(hub, set, index))
    }

    /// The union, unless the sets overlap. The second has no pivot.
    pub fn unite(&mut self, hub: u32, a: u32, b: u32) -> Option<u32> {
        if a == 0 || b == 0 {
            return Some(a | b);
        }
        let pivot = self.pivot(a).filter(|&pivot| !self.contains(hub, b, pivot)).unwrap_or(NONE);
        let [a, b] = [a, b].map(|set| self.update_trie(hub, set));
        self.named(hub, |hubs| {
            let trie = hubs.tries.unite(a.trie, b.trie, hubs.hubs[hub as usize].span)?;
            hubs.sets.push(Set {
                trie,
                sum: a.sum.wrapping_add(b.sum),
                spent: a.spent | b.spent,
                pivot,
                pivot_run: a.pivot_run,
                name: NONE,
                ..EMPTY
            });
            let union = hubs.sets.len() as u32 - 1;
            hubs.find_spent(hub, union, 0..hubs.runs(hub).len());
            Some(union)
        })
    }

    /// The one name of all the sets that have the same members and pivot.
    pub fn name(&mut self, hub: u32, set: u32) -> u32 {
        if self.sets[set as usize].name == NONE {
            let (Set { trie, sum, pivot, .. }, span) = (self.update_trie(hub, set), self.hubs[hub as usize].span);
            if trie == Trie::EMPTY && pivot == NONE {
                return 0;
            }
            let hash = sum.wrapping_add(pivot);
            let same = |&[name, its_hub, its_hash]: &[u32; 3]| {
                let old = &self.sets[name as usize];
                (its_hub, its_hash, old.pivot) == (hub, hash, pivot) && self.tries.equal(old.trie, trie, span)
            };
            let entry = self.names.entry(spread(hub, hash), same, |&[_, hub, hash]| spread(hub, hash));
            self.sets[set as usize].name = entry.or_insert([set, hub, hash]).get()[0];
        }
        self.sets[set as usize].name
    }

    /// Names the set that `build` makes, and drops it if it is not the first with its members. `build` must leave the
    /// earlier sets as they are.
    fn named(&mut self, hub: u32, build: impl FnOnce(&mut Self) -> Option<u32>) -> Option<u32> {
        let (sets, branches) = (self.sets.len(), self.tries.branches.len());
        let name = build(self).map(|set| self.name(hub, set));
        if name != Some(sets as u32) {
            self.sets.truncate(sets);
            self.tries.branches.truncate(branches);
        }
        name
    }

    fn update_trie(&mut self, hub: u32, set: u32) -> Set {
        let set = &mut self.sets[set as usize];
        if set.base != NONE {
            set.trie = self.tries.with_word(set.trie, self.hubs[hub as usize].span, set.base, set.word);
            set.base = NONE;
        }
        *set
    }

    #[inline(never)]
    fn find_spent(&mut self, hub: u32, set: u32, runs: Range<usize>) {
        let mut spent = self.sets[set as usize].spent;
        for nth in runs.start..runs.end.min(32) {
            if spent >> nth & 1 == 0 && self.next_missing(hub, set, self.runs(hub)[nth].indices.clone()).is_none() {
                spent |= 1 << nth;
            }
        }
        self.sets[set as usize].spent = spent;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_list_of_flags_and_names_equal_sets_alike() {
        let degrees = [1, 31, 32, 33, 256, 257, 2_100].into_iter();
        for (degree, stride, run) in degrees.flat_map(|d| [(d, 1, 50), (d, 1_009, 5), (d, 1_009, 3_000)]) {
            let (mut hubs, mut flags) = (Hubs::default(), alloc::vec![false; degree as usize]);
            let hub = hubs.add((0..degree).map(|index| index / run), |_| None);
            let (mut whole, mut lazy, mut halves) = (0, 0, [0; 2]);
            for step in 0..degree {
                let (index, half) = (step * stride % degree, step as usize % 2);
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
