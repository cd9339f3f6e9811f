//! The grammar that the chart reads first: a context-free rule for each segment, cut into steps of two symbols.

use alloc::borrow::Cow;

use super::rules::{Lists, Numbers, between};

/// The symbol of the start symbol's slot.
pub const START: u32 = 0;

/// `parent -> first rest`, filed under `first`.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// A slot, or the rest of a segment.
    pub parent: u32,
    /// The second symbol, or `NONE`.
    pub rest: u32,
    /// The segment that the step completes, or `NONE`.
    pub segment: u32,
}

/// Steps, grouped by their first symbol. The words are numbered after the symbols.
#[derive(Clone, Debug)]
pub struct Steps {
    /// Where each group begins, and where the last ends.
    pub offsets: Numbers,
    /// The groups, end to end.
    pub steps: Cow<'static, [Step]>,
}

impl Steps {
    /// The steps that begin with `first`.
    #[inline]
    pub fn after(&self, first: u32) -> &[Step] {
        &self.steps[between(&self.offsets, first)]
    }
}

/// A context-free grammar whose language covers the real one, and whose costs never exceed the real ones.
#[derive(Clone, Debug)]
pub struct Cover {
    /// The number of symbols. Symbol 0 is the start symbol's slot.
    pub symbols: u32,
    /// The steps with one symbol.
    pub units: Steps,
    /// The steps with two.
    pub pairs: Steps,
    /// For each symbol, the symbols that can be first in its steps.
    pub corners: Lists,
    /// Each segment's share of its rule's cost, the negated log weight. No cycle of units has a negative cost.
    pub costs: Cow<'static, [f64]>,
    /// The class of each word, and last that of the end of the sentence.
    pub class: Numbers,
    /// For each class, a bit for each symbol that can begin with it.
    pub begins: Lists,
    /// For each class, a bit for each symbol that can come right before it.
    pub precedes: Lists,
}

impl Cover {
    /// The lookahead at the end of the sentence.
    #[inline]
    pub fn end(&self) -> u32 {
        self.class.len() as u32 - 1
    }
}

/// Whether a bit is set.
#[inline]
pub fn has(bits: &[u32], symbol: u32) -> bool {
    bits[(symbol / u32::BITS) as usize] >> (symbol % u32::BITS) & 1 == 1
}
