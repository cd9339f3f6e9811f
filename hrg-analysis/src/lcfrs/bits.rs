//! Sets of small numbers, in words of 32 bits so that the macro can write them as they are for any target.

const WORD: usize = u32::BITS as usize;

/// A set of numbers below a fixed size, in the layout that the runtime reads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bits(pub Vec<u32>);

impl Bits {
    /// The empty set of numbers below `size`.
    pub fn new(size: usize) -> Self {
        Self(vec![0; size.div_ceil(WORD)])
    }

    /// Adds a number, and tells whether it is new.
    pub fn insert(&mut self, number: usize) -> bool {
        let word = &mut self.0[number / WORD];
        let bit = 1 << (number % WORD);
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    /// Adds the numbers of another set, and tells whether any is new.
    pub fn unite(&mut self, other: &Self) -> bool {
        let mut grown = false;
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            grown |= other & !*word != 0;
            *word |= other;
        }
        grown
    }

    /// How many numbers it has.
    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether the sets share a number.
    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    /// The numbers, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let words = self.0.iter().enumerate().filter(|&(_, &word)| word != 0);
        words.flat_map(|(at, &word)| (0..WORD).filter(move |bit| word >> bit & 1 == 1).map(move |bit| WORD * at + bit))
    }
}
