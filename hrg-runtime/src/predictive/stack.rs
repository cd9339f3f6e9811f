//! The parse stack, and what a parser writes: a derivation, or a log for the actions.
//!
//! It works on pointers, since with indices into a vector `parse` takes 15 to 20% more instructions in `benches/figures`.
//! An unoptimised build does not inline these methods, or a large parser's frame would have room for every call.

#![allow(unsafe_code)]

use super::forecast::Forecast;
use crate::derivation::Part;
use alloc::vec::Vec;
use core::mem::{ManuallyDrop, MaybeUninit};

const BALANCED: &str = "what is popped has been pushed";

/// The memory of a [`Stack`].
pub type Memory = Vec<MaybeUninit<u32>>;

/// A stack that grows down from the end of some memory, while the output grows up from its beginning. Where a graph is
/// deep, the output thus takes the room that the stack gives up.
///
/// It owns the memory during a parse, so that the compiler can keep its fields in registers.
///
/// The invariant: `start <= written <= top <= end` all point into `memory`, which is touched in no other way until it grows or
/// is given up. The words from `start` to `written` and from `top` to `end` are initialised.
#[derive(Debug)]
pub struct Stack {
    memory: Memory,
    start: *mut u32,
    written: *mut u32,
    top: *mut u32,
    end: *mut u32,
    forecast: Forecast,
}

#[inline(always)]
fn distance(from: *mut u32, to: *mut u32) -> usize {
    (to.addr() - from.addr()) / size_of::<u32>()
}

/// Larger memory, with the same words at the beginning and the last `depth` at its end.
#[cold]
#[inline(never)]
fn grown(mut memory: Memory, written: usize, depth: usize, needed: usize, forecast: Forecast) -> Memory {
    let old_size = memory.len();
    let size = old_size.max(forecast.size(old_size, written, depth)) + needed;
    memory.reserve_exact(size - old_size);
    // SAFETY: there is room, and these words need no value.
    unsafe { memory.set_len(size) };
    memory.copy_within(old_size - depth..old_size, size - depth);
    memory
}

impl Stack {
    /// The first `written` words of the memory and the last `depth` must be initialised, and must not overlap.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_memory(mut memory: Memory, written: usize, depth: usize, forecast: Forecast) -> Self {
        let start = memory.as_mut_ptr().cast::<u32>();
        let end = start.wrapping_add(memory.len());
        Self { memory, start, written: start.wrapping_add(written), top: end.wrapping_sub(depth), end, forecast }
    }

    /// An empty stack that borrows the memory of an earlier one, until [`release`](Self::release).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(memory: &mut Memory) -> Self {
        Self::in_memory(core::mem::take(memory), 0, 0, Forecast::NO_OUTPUT)
    }

    /// One for the derivation of a graph with this many edges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn for_derivation(edges: usize) -> Self {
        Self::in_memory(Memory::new(), 0, 0, Forecast::of_derivation(edges))
    }

    /// One for its log.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn for_log(edges: usize) -> Self {
        Self::in_memory(Memory::new(), 0, 0, Forecast::of_log(edges))
    }

    /// Its memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn release(self) -> Memory {
        self.memory
    }

    /// Makes sure of so many words between the output and the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reserve(&mut self, needed: usize) {
        if self.top.addr() < self.written.addr() + needed * size_of::<u32>() {
            let written = distance(self.start, self.written);
            let depth = distance(self.top, self.end);
            let memory = grown(core::mem::take(&mut self.memory), written, depth, needed, self.forecast);
            // The memory that was taken has left nothing to drop.
            core::mem::forget(core::mem::replace(self, Self::in_memory(memory, written, depth, self.forecast)));
        }
    }

    /// Pushes words, the first one on top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<const N: usize>(&mut self, words: [u32; N]) {
        self.reserve(N);
        // SAFETY: the `N` words below `top` are in the memory, and free.
        unsafe {
            self.top = self.top.sub(N);
            self.top.cast::<[u32; N]>().write(words);
        }
    }

    /// The words, the top one first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn words(&self) -> &[u32] {
        // SAFETY: they are initialised, and only `&mut self` changes them.
        unsafe { core::slice::from_raw_parts(self.top, distance(self.top, self.end)) }
    }

    /// The words on top, the top one first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek<const N: usize>(&self) -> [u32; N] {
        *self.words().first_chunk().expect(BALANCED)
    }

    /// Pops words, the top one first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop<const N: usize>(&mut self) -> [u32; N] {
        let words = self.peek();
        self.discard(N);
        words
    }

    /// Pops words unseen.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn discard(&mut self, count: usize) {
        assert!(count <= self.words().len(), "{BALANCED}");
        self.top = self.top.wrapping_add(count);
    }

    /// The same on a condition that the processor could not predict.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn discard_if(&mut self, condition: bool, count: usize) {
        let top = self.top;
        self.discard(count);
        self.top = core::hint::select_unpredictable(condition, self.top, top);
    }

    /// The top word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> u32 {
        self.peek::<1>()[0]
    }

    /// Appends to the output, and gives the number of that as a [`Part`]. Of a record's parts, `terminals` are edges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write<const N: usize>(&mut self, words: [u32; N], terminals: usize) -> u32 {
        self.reserve(N);
        let record = Part::record(distance(self.start, self.written));
        // SAFETY: the `N` words from `written` on are in the memory, and free.
        unsafe {
            self.written.cast::<[u32; N]>().write(words);
            self.written = self.written.add(N);
        }
        self.forecast.recorded += terminals;
        record.0
    }

    /// What has been written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn into_output(self) -> Vec<u32> {
        let mut memory = ManuallyDrop::new(self.memory);
        // SAFETY: the two types of word have one layout, and so many are initialised.
        unsafe {
            Vec::from_raw_parts(memory.as_mut_ptr().cast(), distance(self.start, self.written), memory.capacity())
        }
    }
}
