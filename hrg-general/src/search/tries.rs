//! Sets of numbers as trees of 32-bit words. A tree shares its branches with those that it was made from, so a change
//! takes logarithmic time and space.

use alloc::vec::Vec;

/// A set, whose meaning depends on its *span*: the base-2 logarithm of how many numbers it covers. One with the span of
/// a word is its own bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Trie(u32);

impl Trie {
    pub const EMPTY: Self = Self(0);
    const FULL: Self = Self(u32::MAX);
}

pub(super) const WORD_BITS: u32 = u32::BITS;
const WORD_SPAN: u32 = WORD_BITS.ilog2();
const FAN_BITS: u32 = 3;
const FAN: usize = 1 << FAN_BITS;

type Branch = [Trie; FAN];

/// The span of the sets of numbers below a bound.
pub(super) fn span(bound: u32) -> u32 {
    let bits = u32::BITS - (bound.max(u32::BITS) - 1).leading_zeros();
    WORD_SPAN + (bits - WORD_SPAN).next_multiple_of(FAN_BITS)
}

/// The first number of a word, from `from` on, that is not in it.
#[inline]
pub(super) fn missing_bit(word: u32, from: u32) -> Option<u32> {
    let missing = !word >> from;
    (missing != 0).then(|| from + missing.trailing_zeros())
}

#[derive(Debug, Default)]
pub(super) struct Tries {
    /// The branch of `Trie(n)` is at `n - 1`.
    pub branches: Vec<Branch>,
}

impl Tries {
    #[inline]
    fn branch(&self, set: Trie) -> Option<&Branch> {
        self.branches.get(set.0.wrapping_sub(1) as usize)
    }

    #[inline]
    fn open(&self, set: Trie) -> Branch {
        self.branch(set).copied().unwrap_or([set; FAN])
    }

    fn close(&mut self, branch: Branch) -> Trie {
        if branch == [Trie::EMPTY; FAN] || branch == [Trie::FULL; FAN] {
            return branch[0];
        }
        self.branches.push(branch);
        Trie(self.branches.len() as u32)
    }

    pub fn equal(&self, a: Trie, b: Trie, span: u32) -> bool {
        let children = || self.open(a).into_iter().zip(self.open(b));
        a == b || (span > WORD_SPAN && children().all(|(a, b)| self.equal(a, b, span - FAN_BITS)))
    }

    /// The word that has the bit of a number.
    pub fn word(&self, mut set: Trie, mut span: u32, number: u32) -> u32 {
        while span > WORD_SPAN {
            span -= FAN_BITS;
            set = self.branch(set).map_or(set, |branch| branch[(number >> span) as usize % FAN]);
        }
        set.0
    }

    /// The set with another word in the place of that one.
    pub fn with_word(&mut self, set: Trie, span: u32, number: u32, word: u32) -> Trie {
        if span == WORD_SPAN {
            return Trie(word);
        }
        let mut branch = self.open(set);
        let span = span - FAN_BITS;
        let child = &mut branch[(number >> span) as usize % FAN];
        *child = self.with_word(*child, span, number, word);
        self.close(branch)
    }

    /// The union, unless the sets overlap.
    pub fn unite(&mut self, a: Trie, b: Trie, span: u32) -> Option<Trie> {
        if span == WORD_SPAN || a == Trie::EMPTY || b == Trie::EMPTY {
            return (a.0 & b.0 == 0).then_some(Trie(a.0 | b.0));
        }
        let mut branch = self.open(a);
        for (child, other) in branch.iter_mut().zip(self.open(b)).filter(|&(_, other)| other != Trie::EMPTY) {
            *child = self.unite(*child, other, span - FAN_BITS)?;
        }
        Some(self.close(branch))
    }

    /// The first number from `from` on that is not in the set. `from` is within the span.
    pub fn next_missing(&self, set: Trie, span: u32, from: u32) -> Option<u32> {
        if span == WORD_SPAN {
            return missing_bit(set.0, from);
        }
        let Some(branch) = self.branch(set) else { return (set == Trie::EMPTY).then_some(from) };
        let span = span - FAN_BITS;
        (from >> span..FAN as u32).filter(|&child| branch[child as usize] != Trie::FULL).find_map(|child| {
            let start = child << span;
            Some(start + self.next_missing(branch[child as usize], span, from.saturating_sub(start))?)
        })
    }
}
