//! Finds an entry that is equal to a new one.
//!
//! Entries fall into buckets that the search has at hand anyway, such as a node. Nearly all buckets hold a few entries,
//! in a chain that is close by in memory. Only fuller ones go to the hash table.

use crate::ids::NONE;
use alloc::vec::Vec;
use hashbrown::HashTable;

const LONGEST_CHAIN: usize = 6;
const SPILLED: u32 = NONE - 1;

/// Adds two words to a hash, whose upper half is the better one.
#[inline]
pub(super) fn mix(hash: u64, a: u32, b: u32) -> u64 {
    (hash.rotate_left(29) ^ (u64::from(a) << 32 | u64::from(b))).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(32)
}

/// Entries are numbered in the order in which they are added, and their contents are kept elsewhere.
#[derive(Debug, Default)]
pub(super) struct Memo {
    heads: Vec<u32>,
    /// By entry: the next of its chain, and its hash.
    links: Vec<(u32, u32)>,
    spilled: HashTable<(u32, u32)>,
}

impl Memo {
    pub fn reset(&mut self, buckets: usize) {
        self.heads.clear();
        self.heads.resize(buckets, NONE);
        self.links.clear();
        self.spilled.clear();
    }

    #[inline]
    pub fn add_bucket(&mut self) {
        self.heads.push(NONE);
    }

    pub fn bytes(&self) -> usize {
        4 * self.heads.len() + 8 * self.links.len() + 12 * self.spilled.len()
    }

    /// The entry for which `same` holds, or else `None`, and the next number is then taken. Equal entries must have the
    /// same bucket and hash.
    #[inline]
    pub fn find_or_add(&mut self, bucket: usize, hash: u64, same: impl Fn(usize) -> bool) -> Option<usize> {
        let (hash, new, head) = ((hash >> 32) as u32, self.links.len() as u32, self.heads[bucket]);
        if head == SPILLED {
            let found = self.spilled.find(spread(hash), |&(entry, other)| other == hash && same(entry as usize));
            if let Some(&(entry, _)) = found {
                return Some(entry as usize);
            }
            self.links.push((NONE, hash));
            self.spill(new);
            return None;
        }
        let (mut entry, mut length) = (head, 0);
        while let Some(&(next, other)) = self.links.get(entry as usize) {
            if other == hash && same(entry as usize) {
                return Some(entry as usize);
            }
            (entry, length) = (next, length + 1);
        }
        self.links.push((head, hash));
        self.heads[bucket] = new;
        if length == LONGEST_CHAIN {
            self.heads[bucket] = SPILLED;
            self.spill(new);
        }
        None
    }

    #[inline(never)]
    fn spill(&mut self, mut entry: u32) {
        while let Some(&(next, hash)) = self.links.get(entry as usize) {
            self.spilled.insert_unique(spread(hash), (entry, hash), |&(_, hash)| spread(hash));
            entry = next;
        }
    }
}
