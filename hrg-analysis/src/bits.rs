//! Sets of small numbers.

use crate::index::slot;
use std::hash::{Hash, Hasher};

const WORD: usize = u64::BITS as usize;

/// A set of small numbers. Most sets fit in the first word, and so are made and copied without allocating.
#[derive(Clone, Debug, Default)]
pub struct Bits {
    first: u64,
    rest: Vec<u64>,
}

impl Bits {
    /// Whether the number is in the set.
    pub fn contains(&self, bit: usize) -> bool {
        self.word(bit / WORD) >> (bit % WORD) & 1 == 1
    }

    /// Adds or removes a number.
    pub fn set(&mut self, bit: usize, present: bool) {
        let word = self.word_mut(bit / WORD);
        *word = (*word & !(1 << (bit % WORD))) | (u64::from(present) << (bit % WORD));
    }

    /// Adds all of another set, and tells whether any was new.
    pub fn absorb(&mut self, other: &Self) -> bool {
        let mut grew = false;
        for index in 0..=other.rest.len() {
            let own = self.word_mut(index);
            grew |= other.word(index) & !*own != 0;
            *own |= other.word(index);
        }
        grew
    }

    /// Keeps only what another set has too, and tells whether any was lost.
    pub fn restrict(&mut self, other: &Self) -> bool {
        let mut shrank = false;
        for index in 0..=self.rest.len() {
            let own = self.word_mut(index);
            shrank |= *own & !other.word(index) != 0;
            *own &= other.word(index);
        }
        shrank
    }

    /// The numbers, in rising order.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let mut index = 0;
        let mut unseen = self.first;
        std::iter::from_fn(move || {
            while unseen == 0 {
                unseen = *self.rest.get(index)?;
                index += 1;
            }
            let lowest = unseen.trailing_zeros() as usize;
            unseen &= unseen - 1;
            Some(index * WORD + lowest)
        })
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        match index {
            0 => self.first,
            _ if index <= self.rest.len() => self.rest.as_slice()[index - 1],
            _ => 0,
        }
    }

    #[inline(always)]
    fn word_mut(&mut self, index: usize) -> &mut u64 {
        if index == 0 { &mut self.first } else { slot(&mut self.rest, index - 1) }
    }
}

/// Words of zeros at the end make no difference.
impl PartialEq for Bits {
    fn eq(&self, other: &Self) -> bool {
        (0..=self.rest.len().max(other.rest.len())).all(|index| self.word(index) == other.word(index))
    }
}

impl Eq for Bits {}

impl Hash for Bits {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.first);
        self.rest.iter().enumerate().filter(|&(_, &word)| word != 0).for_each(|word| word.hash(hasher));
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(bits: I) -> Self {
        let mut set = Self::default();
        bits.into_iter().for_each(|bit| set.set(bit, true));
        set
    }
}
