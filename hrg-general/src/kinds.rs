//! Sets of kinds of tentacle. A *tentacle* is an edge's hold on one node, and its *kind* is the label and port.

use alloc::{vec, vec::Vec};
use core::hash::{Hash, Hasher};

/// A set of kinds, while a plan is made. Most grammars have at most 64, and then a set needs no allocation.
#[derive(Clone, Debug, Eq)]
pub(super) struct Kinds {
    first: u64,
    rest: Vec<u64>,
}

/// The derived one would call `memcmp` on the empty vectors, whose dangling pointers make it very slow with AVX-512.
impl PartialEq for Kinds {
    fn eq(&self, other: &Self) -> bool {
        self.first == other.first && self.rest.iter().eq(&other.rest)
    }
}

impl Hash for Kinds {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.words().for_each(|word| state.write_u64(word));
    }
}

impl Kinds {
    /// The empty set, among `count` kinds.
    pub fn none(count: usize) -> Self {
        Self { first: 0, rest: vec![0; count.saturating_sub(1) / 64] }
    }

    fn words(&self) -> impl Iterator<Item = u64> {
        [self.first].into_iter().chain(self.rest.iter().copied())
    }

    pub fn insert(&mut self, kind: usize) {
        *(kind / 64).checked_sub(1).map_or(&mut self.first, |word| &mut self.rest[word]) |= 1 << (kind % 64);
    }

    pub fn contains(&self, kind: usize) -> bool {
        (kind / 64).checked_sub(1).map_or(self.first, |word| self.rest[word]) >> (kind % 64) & 1 != 0
    }

    pub fn is_empty(&self) -> bool {
        self.words().all(|word| word == 0)
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.words().zip(other.words()).all(|(a, b)| a & !b == 0)
    }

    /// Adds the other's kinds, and tells whether any was new.
    pub fn absorb(&mut self, other: &Self) -> bool {
        let mut new = other.first & !self.first;
        self.first |= other.first;
        for (word, other) in self.rest.iter_mut().zip(&other.rest) {
            new |= other & !*word;
            *word |= other;
        }
        new != 0
    }

    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let rest = self.rest.iter().zip(&other.rest).map(|(&a, &b)| operation(a, b)).collect();
        Self { first: operation(self.first, other.first), rest }
    }

    pub fn or(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a | b)
    }

    pub fn and(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & b)
    }

    /// All other kinds, and some numbers that are no kind.
    pub fn complement(&self) -> Self {
        self.combine(self, |a, _| !a)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }
}

/// A set of kinds in a [`KindSets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SetId(pub u32);

impl SetId {
    pub const EMPTY: Self = Self(0);
}

/// The distinct sets of a plan, side by side.
#[derive(Debug)]
pub(super) struct KindSets {
    words: Vec<u64>,
    /// The number of words of each.
    width: usize,
    ids: hashbrown::HashMap<Kinds, SetId>,
}

impl KindSets {
    pub fn new(count: usize) -> Self {
        let mut sets = Self { words: Vec::new(), width: count.div_ceil(64).max(1), ids: hashbrown::HashMap::new() };
        sets.intern(&Kinds::none(count));
        sets
    }

    pub fn intern(&mut self, kinds: &Kinds) -> SetId {
        if let Some(&id) = self.ids.get(kinds) {
            return id;
        }
        let id = SetId(self.ids.len() as u32);
        self.words.extend(kinds.words());
        self.ids.insert(kinds.clone(), id);
        id
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    #[inline]
    pub fn has(&self, set: SetId, kind: u32) -> bool {
        self.words[set.0 as usize * self.width + kind as usize / 64] >> (kind % 64) & 1 != 0
    }
}
