//! The parse stack, and the recording of a derivation.
//!
//! An unoptimised build does not inline these methods, or a large parser's frame would have room for every call.

use super::rounds;
use crate::derivation::{Derivation, Part, RuleInfo, Tape};
use crate::error::{ParseError, too_large};
use crate::ids::MAX_IDS;
use alloc::vec::Vec;

/// A stack grows by at least this many words.
const SPARE_WORDS: usize = 64;
/// A tape grows by at least this many words.
const FIRST_WORDS: usize = 256;
/// More words for an edge than this mean that many edges are still on the stack, so the rate says nothing yet.
const MOST_RATE: f64 = 16.0;
/// The words that are then expected for an edge: a record with two nodes and three parts, and an empty one.
const USUAL_RATE: f64 = 8.0;
/// Room beyond the estimate, so that a steady rate needs no further growth.
const MARGIN: f64 = 1.02;
/// A tape grows by at most this many times its size.
const MOST_GROWTH: usize = 256;
/// A tape grows by at least one part in this many, which keeps the time for growing linear.
const LEAST_GROWTH: usize = 8;
/// Few grammars log more than this for the actions, so most logs never grow.
const LOG_WORDS_PER_EDGE: usize = 2;

const BALANCED: &str = "what is popped has been pushed";

/// A stack of words. It owns its memory during a parse, so that the compiler can keep its fields in registers.
#[derive(Debug)]
pub struct Stack {
    words: Vec<u32>,
}

#[cold]
#[inline(never)]
fn grown(mut words: Vec<u32>, needed: usize) -> Vec<u32> {
    words.reserve_exact(words.len() / 2 + needed + SPARE_WORDS);
    words
}

impl Stack {
    /// An empty stack that borrows the memory of an earlier one, until [`release`](Self::release).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(memory: &mut Vec<u32>) -> Self {
        memory.clear();
        Self { words: core::mem::take(memory) }
    }

    /// An empty log for the actions, for a graph with this many edges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn log(edges: usize) -> Self {
        Self { words: Vec::with_capacity(LOG_WORDS_PER_EDGE * edges + SPARE_WORDS) }
    }

    /// Its memory, with the words that are left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn release(self) -> Vec<u32> {
        self.words
    }

    /// Pushes words, the last one on top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<const N: usize>(&mut self, words: [u32; N]) {
        if self.words.capacity() - self.words.len() < N {
            self.words = grown(core::mem::take(&mut self.words), N);
            // This tells the compiler that `extend_from_slice` never grows the vector, which would need its address.
            assert!(self.words.capacity() - self.words.len() >= N);
        }
        self.words.extend_from_slice(&words);
    }

    /// The words on top, the top one last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek<const N: usize>(&self) -> [u32; N] {
        *self.words.last_chunk().expect(BALANCED)
    }

    /// As [`peek`](Self::peek), for a number that is not a constant.
    #[inline]
    pub fn peek_slice(&self, count: usize) -> &[u32] {
        &self.words[self.words.len() - count..]
    }

    /// Pops words, the top one last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop<const N: usize>(&mut self) -> [u32; N] {
        let words = self.peek();
        self.discard(N);
        words
    }

    /// Pops words unseen.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn discard(&mut self, count: usize) {
        self.words.truncate(self.words.len() - count);
    }

    /// The top word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> u32 {
        self.peek::<1>()[0]
    }

    /// Adds one to the top word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn increment(&mut self) {
        *self.words.last_mut().expect(BALANCED) += 1;
    }
}

/// Writes a derivation as its rules complete.
#[derive(Debug)]
pub struct Recorder {
    /// The edges and records of the rules that are under way, in reading order.
    pub parts: Stack,
    words: Vec<u32>,
    edges: usize,
    /// How many edges the records hold.
    recorded: usize,
}

/// Makes room for what the rest of the graph is likely to need at the rate so far. Doubling instead would make
/// the peak of memory up to twice the derivation.
#[cold]
#[inline(never)]
fn extended(mut words: Vec<u32>, needed: usize, recorded: usize, edges: usize) -> Vec<u32> {
    let used = words.len();
    let remaining = edges - recorded;
    let rate = Some(used as f64 / recorded.max(1) as f64).filter(|&rate| rate <= MOST_RATE).unwrap_or(USUAL_RATE);
    let likely = (rate * MARGIN * remaining as f64) as usize;
    // A rate from few records is not trusted far.
    words.reserve_exact(likely.min(used * MOST_GROWTH).max(used / LEAST_GROWTH) + needed + FIRST_WORDS);
    words
}

impl Recorder {
    /// Starts the derivation of a graph with this many edges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(memory: &mut Vec<u32>, edges: usize) -> Self {
        Self { parts: Stack::new(memory), words: Vec::new(), edges, recorded: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reserve(&mut self, needed: usize, terminals: usize) -> Part {
        // As a loop, this tells the compiler that no later check of the capacity can fail.
        while self.words.capacity() - self.words.len() < needed {
            self.words = extended(core::mem::take(&mut self.words), needed, self.recorded, self.edges);
        }
        self.recorded += terminals;
        Part::record(self.words.len())
    }

    /// Appends a whole record, of whose parts `terminals` are edges, and pushes it as a part.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn record<const N: usize>(&mut self, record: [u32; N], terminals: usize) {
        let part = self.reserve(N, terminals);
        self.words.extend_from_slice(&record);
        self.parts.push([part.0]);
    }

    /// Replaces a rule's parts by its record. `reading` has each written literal's place in reading order.
    #[inline]
    pub fn reduce(&mut self, rule: u32, nodes: impl ExactSizeIterator<Item = u32>, reading: &[u16], terminals: usize) {
        let part = self.reserve(1 + nodes.len() + reading.len(), terminals);
        let parts = self.parts.peek_slice(reading.len());
        self.words.push(rule);
        self.words.extend(nodes);
        self.words.extend(reading.iter().map(|&place| parts[usize::from(place)]));
        self.parts.discard(reading.len());
        self.parts.push([part.0]);
    }

    /// The derivation of a parse that has ended with this verdict. The rounds of the `unsorted` rules are put in order.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<'g, R>(
        mut self,
        verdict: Result<(), ParseError>,
        memory: &mut Vec<u32>,
        rules: &'g [RuleInfo],
        unsorted: &[u32],
    ) -> Result<Derivation<'g, R>, ParseError> {
        let root = verdict.map(|()| Part(self.parts.top()));
        *memory = self.parts.release();
        if self.words.len() > MAX_IDS {
            return Err(too_large("words in a derivation"));
        }
        let root = root?;
        if !unsorted.is_empty() {
            rounds::sort(&mut self.words, rules, unsorted);
        }
        Ok(Tape::new(self.words).finish(root, rules))
    }
}
