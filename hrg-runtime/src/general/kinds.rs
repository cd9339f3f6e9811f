//! Sets of kinds of tentacle. A *tentacle* is an edge's hold on one node, and its *kind* is the label and port.

use alloc::{vec, vec::Vec};

/// A set of kinds, while a plan is made.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Kinds(Vec<u64>);

impl Kinds {
    /// The empty set, among `count` kinds.
    pub fn none(count: usize) -> Self {
        Self(vec![0; count.div_ceil(64)])
    }

    pub fn insert(&mut self, kind: usize) {
        self.0[kind / 64] |= 1 << (kind % 64);
    }

    pub fn contains(&self, kind: usize) -> bool {
        self.0[kind / 64] >> (kind % 64) & 1 != 0
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    /// Adds the other's kinds, and tells whether any was new.
    pub fn absorb(&mut self, other: &Self) -> bool {
        let mut new = 0;
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            new |= other & !*word;
            *word |= other;
        }
        new != 0
    }

    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| operation(a, b)).collect())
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
        let mut sets = Self { words: Vec::new(), width: count.div_ceil(64), ids: hashbrown::HashMap::new() };
        sets.intern(&Kinds::none(count));
        sets
    }

    pub fn intern(&mut self, kinds: &Kinds) -> SetId {
        if let Some(&id) = self.ids.get(kinds) {
            return id;
        }
        let id = SetId(self.ids.len() as u32);
        self.words.extend(&kinds.0);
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
