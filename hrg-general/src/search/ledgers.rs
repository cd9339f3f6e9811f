//! A short cut: an index of a long list of waiters or results by their gates.
//!
//! With k parallel branches there are 2^k of each, and only 3^k of their 4^k pairs do not clash. A ledger finds those
//! among 64 records at a time, in the order of the list.

use super::bits::members;
use super::slot::{SMALL, USED};
use alloc::vec::Vec;
use hrg_runtime::ids::NONE;

const BLOCK: usize = u64::BITS as usize;
/// The search works on few lists at a time, so it keeps only so many ledgers.
const KEPT: usize = 17;

#[derive(Debug, Default)]
pub(super) struct Ledgers([Ledger; KEPT]);

#[derive(Debug, Default)]
struct Ledger {
    list: u32,
    /// Oldest first, which is also the order of their names.
    records: Vec<u32>,
    /// For each block of records and each bit of a gate, the records that have it.
    blocks: Vec<[u64; SMALL as usize]>,
}

/// What is left of a search of one ledger.
pub(super) struct Cursor {
    ledger: usize,
    gate: u32,
    block: usize,
    passing: u64,
}

impl Ledgers {
    pub fn bytes(&self) -> usize {
        self.0.iter().map(|ledger| size_of_val(&ledger.records[..]) + size_of_val(&ledger.blocks[..])).sum()
    }

    /// Starts a search of a list, from the record `first` back, for the records that have no bit of a gate. `link` gives
    /// a record's gate and the record before it.
    pub fn open(
        &mut self,
        list: u32,
        first: u32,
        gate: u32,
        link: impl Fn(u32) -> (u32, u32),
        work: &mut u64,
    ) -> Cursor {
        let ledger = &mut self.0[list as usize % KEPT];
        if ledger.list != list {
            ledger.start(list);
        }
        *work += ledger.catch_up(first, link) as u64;
        let latest = ledger.records.len() - 1;
        let position = if ledger.records[latest] == first {
            latest
        } else {
            ledger.records.partition_point(|&record| record < first)
        };
        let passing = ledger.passing(position / BLOCK, gate) & u64::MAX >> (BLOCK - 1 - position % BLOCK);
        Cursor { ledger: list as usize % KEPT, gate, block: position / BLOCK, passing }
    }

    #[inline(always)]
    pub fn next(&self, cursor: &mut Cursor, work: &mut u64) -> Option<u32> {
        let ledger = &self.0[cursor.ledger];
        *work += 1;
        while cursor.passing == 0 {
            cursor.block = cursor.block.checked_sub(1)?;
            cursor.passing = ledger.passing(cursor.block, cursor.gate);
            *work += 1;
        }
        let bit = cursor.passing.ilog2() as usize;
        cursor.passing ^= 1 << bit;
        Some(ledger.records[cursor.block * BLOCK + bit])
    }
}

impl Ledger {
    fn start(&mut self, list: u32) {
        self.list = list;
        self.records.clear();
        self.blocks.clear();
    }

    /// Enters the records up to `latest`, and tells how many were new.
    fn catch_up(&mut self, latest: u32, link: impl Fn(u32) -> (u32, u32)) -> usize {
        let known = self.records.len();
        let last = self.records.last().copied();
        let list =
            core::iter::successors(Some(latest), |&record| Some(link(record).1).filter(|&record| record != NONE));
        self.records.extend(list.take_while(|&record| Some(record) > last));
        self.records[known..].reverse();
        self.blocks.resize(self.records.len().div_ceil(BLOCK), [0; SMALL as usize]);
        for (position, &record) in self.records.iter().enumerate().skip(known) {
            let block = &mut self.blocks[position / BLOCK];
            members(link(record).0 & USED).for_each(|bit| block[bit as usize] |= 1 << (position % BLOCK));
        }
        self.records.len() - known
    }

    #[inline(always)]
    fn passing(&self, block: usize, gate: u32) -> u64 {
        let block = &self.blocks[block];
        !members(gate & USED).fold(0, |clashing, bit| clashing | block[bit as usize])
    }
}
