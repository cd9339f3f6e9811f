//! Sets of small numbers.

use crate::index::slot;

/// A set of small numbers.
#[derive(Clone, Debug, Default)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn contains(&self, bit: usize) -> bool {
        bit / 64 < self.0.len() && self.0.as_slice()[bit / 64] >> (bit % 64) & 1 == 1
    }

    pub fn set(&mut self, bit: usize, present: bool) {
        let word = slot(&mut self.0, bit / 64);
        *word = (*word & !(1 << (bit % 64))) | (u64::from(present) << (bit % 64));
    }

    /// Adds all of another set, and tells whether any was new.
    pub fn absorb(&mut self, other: &Self) -> bool {
        let mut grew = false;
        for (index, &word) in other.0.iter().enumerate() {
            let own = slot(&mut self.0, index);
            grew |= word & !*own != 0;
            *own |= word;
        }
        grew
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len() * 64).filter(|&bit| self.contains(bit))
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(bits: I) -> Self {
        let mut set = Self::default();
        bits.into_iter().for_each(|bit| set.set(bit, true));
        set
    }
}
