//! Finds an entry that is equal to a new one.
//!
//! Entries fall into buckets that the search has at hand anyway, such as a node. Nearly all buckets hold a few entries,
//! in a chain that is close by in memory. Only fuller ones go to the hash table.

use crate::ids::NONE;
use alloc::vec::Vec;
use hashbrown::HashTable;

const LONGEST_CHAIN: usize = 8;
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
    /// By entry: the next of its chain.
    links: Vec<u32>,
    spilled: HashTable<(u32, u32)>,
}

impl Memo {
    pub fn clear(&mut self) {
        self.links.clear();
        self.spilled.clear();
    }

    pub fn bytes(&self) -> usize {
        4 * self.links.len() + 12 * self.spilled.len()
    }

    /// The entry for which `same` holds, or else `None`, and the next number is then taken. `head` is the bucket, which
    /// starts as [`NONE`]. `hash` gives the hash of an entry, or of the one that is looked for.
    #[inline(always)]
    pub fn find_or_add(
        &mut self,
        head: &mut u32,
        same: impl Fn(usize) -> bool,
        hash: impl Fn(Option<usize>) -> u64,
    ) -> Option<usize> {
        let (mut entry, mut length) = (*head, 0);
        while let Some(&next) = self.links.get(entry as usize) {
            if same(entry as usize) {
                return Some(entry as usize);
            }
            (entry, length) = (next, length + 1);
        }
        if entry == SPILLED || length == LONGEST_CHAIN {
            let wanted = (hash(None) >> 32) as u32;
            let found = self.spilled.find(spread(wanted), |&(entry, other)| other == wanted && same(entry as usize));
            if let Some(&(entry, _)) = found {
                return Some(entry as usize);
            }
            self.spill(core::mem::replace(head, SPILLED), wanted, |entry| hash(Some(entry)));
            return None;
        }
        let next = core::mem::replace(head, self.links.len() as u32);
        self.links.push(next);
        None
    }

    /// Adds an entry with the hash `wanted` to the table, and with it the bucket's chain if that is still there.
    #[inline(never)]
    fn spill(&mut self, mut chain: u32, wanted: u32, hash: impl Fn(usize) -> u64) {
        let mut insert = |entry: u32, hash: u32| {
            self.spilled.insert_unique(spread(hash), (entry, hash), |&(_, hash)| spread(hash));
        };
        insert(self.links.len() as u32, wanted);
        while let Some(&next) = self.links.get(chain as usize) {
            insert(chain, (hash(chain as usize) >> 32) as u32);
            chain = next;
        }
        self.links.push(NONE);
    }
}
