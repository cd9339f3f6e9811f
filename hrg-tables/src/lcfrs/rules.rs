//! Rules as flat arrays, which the macro writes as constants and the run-time loader owns.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

/// An array of numbers.
pub(super) type Numbers = Cow<'static, [u32]>;

/// A list of lists of numbers.
#[derive(Clone, Debug)]
pub struct Lists {
    /// Where each list begins in `data`, and where the last ends.
    pub offsets: Numbers,
    /// The lists, end to end.
    pub data: Numbers,
}

impl Lists {
    /// The list at `index`.
    #[inline]
    pub fn get(&self, index: u32) -> &[u32] {
        &self.data[between(&self.offsets, index)]
    }
}

impl<L: IntoIterator<Item = u32>> FromIterator<L> for Lists {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut offsets = alloc::vec![0];
        let mut data = Vec::new();
        for list in lists {
            data.extend(list);
            offsets.push(data.len() as u32);
        }
        Self { offsets: offsets.into(), data: data.into() }
    }
}

/// The range from one offset to the next.
#[inline]
pub(super) fn between(offsets: &[u32], index: u32) -> Range<usize> {
    offsets[index as usize] as usize..offsets[index as usize + 1] as usize
}

/// The shapes of a set of rules.
///
/// A *segment* is one component of one rule's left side. Segments are numbered rule by rule, and a rule's variables
/// child by child.
#[derive(Clone, Debug)]
pub struct Rules {
    /// The first segment of each rule, and then the number of segments.
    pub first_segment: Numbers,
    /// The rule of each segment.
    pub rule: Numbers,
    /// The symbols of each segment: a variable's number, or `NONE` for a word.
    pub symbols: Lists,
    /// For each rule, the first variable of each child, and then the number of variables.
    pub variables: Lists,
    /// The written rule that each rule stands for, or `NONE` for a helper cut out of a longer rule.
    pub origin: Numbers,
    /// For each rule, the place of each child in the written rule, or `NONE` for a helper.
    pub places: Lists,
}

impl Rules {
    /// The segments of `rule`.
    #[inline]
    pub fn segments(&self, rule: u32) -> Range<u32> {
        self.first_segment[rule as usize]..self.first_segment[rule as usize + 1]
    }

    /// The number of symbols of `segment`.
    #[inline]
    pub fn length(&self, segment: u32) -> usize {
        between(&self.symbols.offsets, segment).len()
    }

    /// The number of variables of `rule`.
    #[inline]
    pub fn variable_count(&self, rule: u32) -> usize {
        self.variables.get(rule).last().map_or(0, |&count| count as usize)
    }

    /// The variables of each child of `rule`.
    #[inline]
    pub fn children(&self, rule: u32) -> impl DoubleEndedIterator<Item = Range<usize>> + ExactSizeIterator {
        self.variables.get(rule).windows(2).map(|pair| pair[0] as usize..pair[1] as usize)
    }
}
