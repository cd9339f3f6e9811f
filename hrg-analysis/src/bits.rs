//! Sets of small numbers.

use crate::index::slot;

const WORD: usize = u64::BITS as usize;

/// A set of small numbers.
#[derive(Clone, Debug, Default)]
pub struct Bits(Vec<u64>);

impl Bits {
    /// Whether the number is in the set.
    pub fn contains(&self, bit: usize) -> bool {
        self.word(bit / WORD) >> (bit % WORD) & 1 == 1
    }

    /// Adds or removes a number.
    pub fn set(&mut self, bit: usize, present: bool) {
        let word = slot(&mut self.0, bit / WORD);
        *word = (*word & !(1 << (bit % WORD))) | (u64::from(present) << (bit % WORD));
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

    /// Keeps only what another set has too, and tells whether any was lost.
    pub fn restrict(&mut self, other: &Self) -> bool {
        let mut shrank = false;
        for (index, own) in self.0.iter_mut().enumerate() {
            shrank |= *own & !other.word(index) != 0;
            *own &= other.word(index);
        }
        shrank
    }

    /// The numbers, in rising order.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len() * WORD).filter(|&bit| self.contains(bit))
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        if index < self.0.len() { self.0.as_slice()[index] } else { 0 }
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(bits: I) -> Self {
        let mut set = Self::default();
        bits.into_iter().for_each(|bit| set.set(bit, true));
        set
    }
}
