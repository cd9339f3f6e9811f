//! How much memory a parser's stack and output will need. Doubling instead would make the peak up to twice that.

/// The memory grows by at least this many words.
const FIRST_WORDS: usize = 256;
/// More words for an edge than this mean that many edges are still on the stack, so the rate says nothing yet.
const MOST_RATE: f64 = 16.0;
/// The words that are then expected for an edge: a record with two nodes and three parts, and an empty one.
const TAPE_RATE: f64 = 8.0;
/// Few grammars log more words than this for an edge.
const LOG_RATE: f64 = 2.0;
/// Room beyond the estimate, so that a steady rate needs no further growth.
const MARGIN: f64 = 1.02;
/// A derivation's memory grows by at most this many times its size, since a rate from few records is not trusted far.
const MOST_GROWTH: usize = 256;
/// The memory grows by at least one part in this many, which keeps the time for growing linear.
const LEAST_GROWTH: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Forecast {
    edges: usize,
    /// How many of them the output accounts for. A log does not count them.
    pub recorded: usize,
    is_log: bool,
}

impl Forecast {
    pub const NO_OUTPUT: Self = Self::of_log(0);

    #[inline]
    pub const fn of_derivation(edges: usize) -> Self {
        Self { edges, recorded: 0, is_log: false }
    }

    #[inline]
    pub const fn of_log(edges: usize) -> Self {
        Self { edges, recorded: 0, is_log: true }
    }

    /// The next size, in words, for memory that an output and a stack of this depth have filled.
    pub fn size(self, old_size: usize, written: usize, depth: usize) -> usize {
        let at_rate = |rate: f64| (rate * MARGIN * (self.edges - self.recorded) as f64) as usize;
        let to_come = if self.is_log {
            at_rate(LOG_RATE)
        } else {
            let rate = written as f64 / self.recorded as f64;
            at_rate(if rate <= MOST_RATE { rate } else { TAPE_RATE }).min(old_size * MOST_GROWTH)
        };
        (written + to_come).max(old_size + (depth / 2).max(old_size / LEAST_GROWTH)) + FIRST_WORDS
    }
}
