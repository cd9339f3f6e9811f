//! Finds the record that is equal to a new one.
//!
//! Records fall into buckets that the search has at hand anyway, such as a node. Nearly all buckets hold a few records,
//! in a chain that is close by in memory. Only fuller ones go to a hash table.

use super::cells::{Cell, Cells, Record, Word, cell};
use alloc::{vec, vec::Vec};
use hrg_runtime::ids::NONE;

const LONGEST_CHAIN: u32 = 6;
/// A bucket is [`NONE`], the first record of its chain, or this once its records are in the hash table.
pub(super) const SPILLED: u32 = NONE - 1;

const FIRST_ENTRIES: usize = 256;
const CACHED_ENTRIES: usize = 1 << 12;
const FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

/// Adds some cells to a hash, whose upper half is the better one.
#[inline(always)]
pub(super) fn mix_cells(hash: u64, cells: &[Cell]) -> u64 {
    cells.iter().fold(hash, |hash, cell| (hash.rotate_left(29) ^ cell).wrapping_mul(FACTOR))
}

/// Adds two words.
#[inline(always)]
pub(super) fn mix(hash: u64, a: u32, b: u32) -> u64 {
    mix_cells(hash, &[cell(b, a)])
}

#[inline(always)]
fn upper(hash: u64) -> u32 {
    // The table takes the low bits, and the highest are mixed best.
    ((hash >> 32) as u32).swap_bytes()
}

pub(super) trait Chained: Record {
    /// What its bucket was when it was added.
    fn next(self) -> Self::Id;
}

/// Where a record belongs that was not found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Vacancy {
    Chain,
    /// In the hash table, and with it the rest of its chain.
    FullChain,
    Table,
}

/// Where the first record of a chain belongs, if the chain has grown without a look at its length.
pub(super) fn vacancy<R: Chained>(table: &Cells, first: R::Id) -> Vacancy {
    let mut chain = core::iter::successors(table.find(first), |record: &R| table.find(record.next()));
    if chain.nth(LONGEST_CHAIN as usize).is_none() { Vacancy::Chain } else { Vacancy::FullChain }
}

/// The records of the full buckets, in a table with linear probing that is at most half full. A look-up is most of a
/// join in a large forest, and `hashbrown`'s took more than twice the instructions.
#[derive(Debug, Default)]
pub(super) struct Memo {
    /// A record and its hash, or [`NONE`]. The length is a power of two.
    entries: Vec<(u32, u32)>,
    count: usize,
}

impl Memo {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.count = 0;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
    }

    /// The record for which `same` holds, which has this `hash`.
    #[inline(always)]
    pub fn find<R: Chained>(
        &self,
        table: &Cells,
        bucket: u32,
        same: impl Fn(R::Id, R) -> bool,
        hash: impl Fn() -> u64,
    ) -> Result<R::Id, Vacancy> {
        if bucket == SPILLED {
            let wanted = upper(hash());
            let mut index = wanted as usize;
            loop {
                let (at, hash) = self.entries[index & (self.entries.len() - 1)];
                if at == NONE {
                    return Err(Vacancy::Table);
                }
                let at = R::Id::from_word(at);
                if hash == wanted && same(at, table.get(at)) {
                    return Ok(at);
                }
                index += 1;
            }
        }
        let mut at = R::Id::from_word(bucket);
        let mut length = 0;
        while let Some(record) = table.find(at) {
            if same(at, record) {
                return Ok(at);
            }
            at = record.next();
            length += 1;
        }
        Err(if length < LONGEST_CHAIN { Vacancy::Chain } else { Vacancy::FullChain })
    }

    /// Adds a record that was not found, and gives its bucket's new value.
    #[inline(always)]
    pub fn add<R: Chained>(
        &mut self,
        table: &Cells,
        at: R::Id,
        vacancy: Vacancy,
        hash: impl Fn(R::Id, R) -> u64,
    ) -> u32 {
        if vacancy == Vacancy::Chain { at.word() } else { self.spill(table, at, vacancy, hash) }
    }

    #[inline(never)]
    fn spill<R: Chained>(
        &mut self,
        table: &Cells,
        mut at: R::Id,
        vacancy: Vacancy,
        hash: impl Fn(R::Id, R) -> u64,
    ) -> u32 {
        while let Some(record) = table.find(at) {
            self.count += 1;
            // While the table is in the cache, a second probe or a move costs more than room does.
            let slack = if self.count < CACHED_ENTRIES { 4 } else { 2 };
            if slack * self.count > self.entries.len() {
                let larger = vec![(NONE, 0); FIRST_ENTRIES.max(slack * self.entries.len())];
                let old = core::mem::replace(&mut self.entries, larger);
                old.into_iter().filter(|entry| entry.0 != NONE).for_each(|entry| self.insert(entry));
            }
            self.insert((at.word(), upper(hash(at, record))));
            at = if vacancy == Vacancy::Table { R::Id::from_word(NONE) } else { record.next() };
        }
        SPILLED
    }

    fn insert(&mut self, entry: (u32, u32)) {
        let mask = self.entries.len() - 1;
        let mut index = entry.1 as usize;
        while self.entries[index & mask].0 != NONE {
            index += 1;
        }
        self.entries[index & mask] = entry;
    }
}
