//! Finds the record that is equal to a new one.
//!
//! Records fall into buckets that the search has at hand anyway, such as a node. Nearly all buckets hold a few records,
//! in a chain that is close by in memory. Only fuller ones go to a hash table.

use super::cells::{Cell, Cells, Record, cell};
use crate::ids::NONE;
use hashbrown::HashTable;

const LONGEST_CHAIN: u32 = 6;
/// A bucket is [`NONE`], the first record of its chain, or this once its records are in the hash table.
pub(super) const SPILLED: u32 = NONE - 1;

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
    (hash >> 32) as u32
}

#[inline(always)]
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(FACTOR).rotate_left(32)
}

pub(super) trait Chained: Record {
    /// What its bucket was when it was added.
    fn next(self) -> u32;
}

/// Where a record belongs that was not found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Vacancy {
    Chain,
    /// In the hash table, and with it the rest of its chain.
    FullChain,
    Table,
}

/// Each record of the full buckets, with its hash.
#[derive(Debug, Default)]
pub(super) struct Memo(HashTable<(u32, u32)>);

impl Memo {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn bytes(&self) -> usize {
        12 * self.0.len()
    }

    /// The record for which `same` holds, which has this `hash`.
    #[inline(always)]
    pub fn find<R: Chained>(
        &self,
        table: &Cells,
        bucket: u32,
        same: impl Fn(u32, R) -> bool,
        hash: impl Fn() -> u64,
    ) -> Result<u32, Vacancy> {
        if bucket == SPILLED {
            let wanted = upper(hash());
            let found = self.0.find(spread(wanted), |&(at, hash)| hash == wanted && same(at, table.get(at)));
            return found.map(|&(at, _)| at).ok_or(Vacancy::Table);
        }
        let (mut at, mut length) = (bucket, 0);
        while at != NONE {
            let record = table.get(at);
            if same(at, record) {
                return Ok(at);
            }
            (at, length) = (record.next(), length + 1);
        }
        Err(if length < LONGEST_CHAIN { Vacancy::Chain } else { Vacancy::FullChain })
    }

    /// Adds a record that was not found, and gives its bucket's new value.
    #[inline(always)]
    pub fn add<R: Chained>(&mut self, table: &Cells, at: u32, vacancy: Vacancy, hash: impl Fn(u32, R) -> u64) -> u32 {
        if vacancy == Vacancy::Chain { at } else { self.spill(table, at, vacancy, hash) }
    }

    #[inline(never)]
    fn spill<R: Chained>(&mut self, table: &Cells, mut at: u32, vacancy: Vacancy, hash: impl Fn(u32, R) -> u64) -> u32 {
        while at != NONE {
            let record = table.get(at);
            let hash = upper(hash(at, record));
            self.0.insert_unique(spread(hash), (at, hash), |&(_, hash)| spread(hash));
            at = if vacancy == Vacancy::Table { NONE } else { record.next() };
        }
        SPILLED
    }
}
