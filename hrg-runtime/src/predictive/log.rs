//! The log that a parser writes for the actions: an entry `[rule, words..]` for each, in the order in which they run.

use super::stack::Stack;
use alloc::vec::Vec;

/// Few grammars log more than this, so most logs never grow.
const WORDS_PER_EDGE: usize = 2;
/// Room for the entries of the start symbol and of the last empty rules.
const SPARE_WORDS: usize = 32;

/// Writes a log as rules complete.
#[derive(Debug)]
pub struct Logger {
    /// The edges and the numbers of rounds that the rules under way will need, in reading order.
    pub parts: Stack,
    words: Vec<u32>,
}

#[cold]
#[inline(never)]
fn extended(mut words: Vec<u32>, needed: usize) -> Vec<u32> {
    words.reserve_exact(words.len() / 2 + needed);
    words
}

impl Logger {
    /// Starts the log for a graph with this many edges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(memory: &mut Vec<u32>, edges: usize) -> Self {
        Self { parts: Stack::new(memory), words: Vec::with_capacity(WORDS_PER_EDGE * edges + SPARE_WORDS) }
    }

    /// Appends an entry.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn log<const N: usize>(&mut self, entry: [u32; N]) {
        // As a loop, this tells the compiler that no later check of the capacity can fail.
        while self.words.capacity() - self.words.len() < N {
            self.words = extended(core::mem::take(&mut self.words), N);
        }
        self.words.extend_from_slice(&entry);
    }

    /// Adds one to the number of rounds on top of the parts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn count_round(&mut self) {
        let [rounds] = self.parts.pop();
        self.parts.push([rounds + 1]);
    }

    /// The log. Gives the memory of the parts back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(self, memory: &mut Vec<u32>) -> Vec<u32> {
        self.parts.release(memory);
        self.words
    }
}

/// Takes the words of an entry from the front of what is left of a log.
#[inline]
pub fn entry<const N: usize>(log: &mut &[u32]) -> [u32; N] {
    let (words, rest) = log.split_first_chunk().expect("a log has whole entries");
    *log = rest;
    *words
}
