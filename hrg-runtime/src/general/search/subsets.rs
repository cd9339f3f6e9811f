//! Sets of one node's tentacles, each in a single word that is equal exactly when the sets are.
//!
//! Up to 32 tentacles are a bit each. More form a tree of such words that shares its branches with the sets it was
//! made from, so a step at a node of any degree takes logarithmic time and space. Only the roots are made unique.

use super::memo::mix;
use alloc::vec::Vec;
use hashbrown::HashTable;

/// A set of tentacles. Its meaning depends on the degree of the node, which every operation is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Subset(pub u32);

impl Subset {
    pub const EMPTY: Self = Self(0);
    const FULL: Self = Self(u32::MAX);
}

/// The greatest degree whose sets are plain bits.
pub(super) const SMALL: usize = 32;
const FAN_BITS: u32 = 3;
const FAN: usize = 1 << FAN_BITS;

type Branch = [Subset; FAN];

#[derive(Debug, Default)]
pub(super) struct Subsets {
    /// The branch of `Subset(n)` is at `n - 1`.
    branches: Vec<Branch>,
    /// By branch, if it is a root: the sum of its members' hashes.
    sums: Vec<u32>,
    /// Each root with its sum and span.
    roots: HashTable<(Subset, u32, u32)>,
}

/// The base-2 logarithm of the number of tentacles that the root of a node's sets covers.
#[inline]
fn span(degree: usize) -> u32 {
    let bits = usize::BITS - (degree.max(SMALL) - 1).leading_zeros();
    5 + (bits - 5).div_ceil(FAN_BITS) * FAN_BITS
}

impl Subsets {
    pub fn clear(&mut self) {
        self.branches.clear();
        self.sums.clear();
        self.roots.clear();
    }

    pub fn bytes(&self) -> usize {
        self.branches.len() * (size_of::<Branch>() + 4) + self.roots.len() * 16
    }

    #[inline]
    fn open(&self, set: Subset) -> Branch {
        self.branches.get(set.0.wrapping_sub(1) as usize).copied().unwrap_or([set; FAN])
    }

    fn close(&mut self, branch: Branch) -> Subset {
        if branch == [Subset::EMPTY; FAN] || branch == [Subset::FULL; FAN] {
            return branch[0];
        }
        self.branches.push(branch);
        self.sums.push(0);
        Subset(self.branches.len() as u32)
    }

    fn sum(&self, root: Subset) -> u32 {
        self.sums.get(root.0.wrapping_sub(1) as usize).copied().unwrap_or(0)
    }

    /// Makes a root with `build`, and gives the earlier one instead if there is an equal one.
    fn root(&mut self, span: u32, sum: u32, build: impl FnOnce(&mut Self) -> Option<Subset>) -> Option<Subset> {
        let before = self.branches.len();
        let built = build(self);
        let Some(new) = built.filter(|new| (before + 1..=self.branches.len()).contains(&(new.0 as usize))) else {
            self.truncate(before);
            return built;
        };
        let spread = |sum: u32| u64::from(sum) << 32 | u64::from(sum);
        let same = |&(old, old_sum, old_span): &(Subset, u32, u32)| {
            (old_sum, old_span) == (sum, span) && self.equal(old, new, span)
        };
        if let Some(&(old, ..)) = self.roots.find(spread(sum), same) {
            self.truncate(before);
            return Some(old);
        }
        self.roots.insert_unique(spread(sum), (new, sum, span), |&(_, sum, _)| spread(sum));
        self.sums[new.0 as usize - 1] = sum;
        Some(new)
    }

    fn truncate(&mut self, branches: usize) {
        self.branches.truncate(branches);
        self.sums.truncate(branches);
    }

    fn equal(&self, a: Subset, b: Subset, span: u32) -> bool {
        a == b
            || (span > 5 && self.open(a).into_iter().zip(self.open(b)).all(|(a, b)| self.equal(a, b, span - FAN_BITS)))
    }

    #[inline]
    pub fn contains(&self, mut set: Subset, degree: usize, index: u32) -> bool {
        let mut span = span(degree);
        while span > 5 {
            span -= FAN_BITS;
            set = self.open(set)[(index >> span) as usize % FAN];
        }
        set.0 >> (index % 32) & 1 != 0
    }

    /// The set with one more tentacle, unless it has that one already.
    #[inline]
    pub fn insert(&mut self, set: Subset, degree: usize, index: u32) -> Option<Subset> {
        if degree <= SMALL { insert_bit(set, index) } else { self.insert_large(set, span(degree), index) }
    }

    fn insert_large(&mut self, set: Subset, span: u32, index: u32) -> Option<Subset> {
        let hash = (mix(mix(0, index, 1), 0, index) >> 32) as u32;
        self.root(span, self.sum(set).wrapping_add(hash), |sets| sets.insert_below(set, span, index))
    }

    fn insert_below(&mut self, set: Subset, span: u32, index: u32) -> Option<Subset> {
        if span == 5 {
            return insert_bit(set, index % 32);
        }
        let (mut branch, span) = (self.open(set), span - FAN_BITS);
        let child = &mut branch[(index >> span) as usize % FAN];
        *child = self.insert_below(*child, span, index)?;
        Some(self.close(branch))
    }

    /// The union, unless the sets overlap.
    #[inline]
    pub fn unite(&mut self, a: Subset, b: Subset, degree: usize) -> Option<Subset> {
        if degree <= SMALL { unite_bits(a, b) } else { self.unite_large(a, b, span(degree)) }
    }

    fn unite_large(&mut self, a: Subset, b: Subset, span: u32) -> Option<Subset> {
        self.root(span, self.sum(a).wrapping_add(self.sum(b)), |sets| sets.unite_below(a, b, span))
    }

    fn unite_below(&mut self, a: Subset, b: Subset, span: u32) -> Option<Subset> {
        if span == 5 || a == Subset::EMPTY || b == Subset::EMPTY {
            return unite_bits(a, b);
        }
        let mut branch = self.open(a);
        for (child, other) in branch.iter_mut().zip(self.open(b)).filter(|&(_, other)| other != Subset::EMPTY) {
            *child = self.unite_below(*child, other, span - FAN_BITS)?;
        }
        Some(self.close(branch))
    }

    /// The first tentacle from `from` on that is not in the set.
    #[inline]
    pub fn next_missing(&self, set: Subset, degree: usize, from: u32) -> Option<u32> {
        if from as usize >= degree {
            return None;
        }
        let found = if degree <= SMALL { missing_bit(set, from) } else { self.missing_below(set, span(degree), from) };
        found.filter(|&index| (index as usize) < degree)
    }

    fn missing_below(&self, set: Subset, span: u32, from: u32) -> Option<u32> {
        if span == 5 {
            return missing_bit(set, from);
        }
        let Some(branch) = self.branches.get(set.0.wrapping_sub(1) as usize) else {
            return (set == Subset::EMPTY).then_some(from);
        };
        let span = span - FAN_BITS;
        (from >> span..FAN as u32).filter(|&child| branch[child as usize] != Subset::FULL).find_map(|child| {
            Some(
                (child << span)
                    + self.missing_below(branch[child as usize], span, from.saturating_sub(child << span))?,
            )
        })
    }
}

#[inline]
fn insert_bit(set: Subset, index: u32) -> Option<Subset> {
    unite_bits(set, Subset(1 << index))
}

#[inline]
fn unite_bits(a: Subset, b: Subset) -> Option<Subset> {
    (a.0 & b.0 == 0).then_some(Subset(a.0 | b.0))
}

#[inline]
fn missing_bit(set: Subset, from: u32) -> Option<u32> {
    let missing = !set.0 >> from;
    (missing != 0).then(|| from + missing.trailing_zeros())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_list_of_flags_and_names_equal_sets_alike() {
        for degree in [1, 31, 32, 33, 256, 257, 2_100] {
            let (mut sets, mut flags) = (Subsets::default(), alloc::vec![false; degree]);
            let (mut whole, mut halves) = (Subset::EMPTY, [Subset::EMPTY; 2]);
            for step in 0..degree {
                let index = (step * 1_009 % degree) as u32;
                assert!(!sets.contains(whole, degree, index));
                whole = sets.insert(whole, degree, index).unwrap();
                halves[step % 2] = sets.insert(halves[step % 2], degree, index).unwrap();
                flags[index as usize] = true;
                assert!(sets.contains(whole, degree, index));
                assert_eq!(sets.insert(whole, degree, index), None);
                assert_eq!(sets.unite(halves[0], halves[1], degree), Some(whole));
                assert_eq!(sets.unite(halves[0], whole, degree), None);
                let expected = (step / 2..degree).find(|&index| !flags[index]).map(|index| index as u32);
                assert_eq!(sets.next_missing(whole, degree, step as u32 / 2), expected);
            }
        }
    }
}
