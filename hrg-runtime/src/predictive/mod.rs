//! What PSR and PTD parsers run on, compiled or interpreted.

mod reject;
mod run;
mod stack;
mod start;

pub use reject::{ANY, NEW, Stuck, Vocabulary};
pub use run::{Indices, Layout, Marks, Run};
pub use stack::{Recorder, Stack};
pub use start::{Check, MANY, ONE, StartNode, ZERO};

/// The terminal of an edge.
#[inline(always)]
pub fn label_of(edges: &[impl crate::graph::Terminal], edge: u32) -> u32 {
    edges[edge as usize].label()
}

/// The memory of a parser, kept from graph to graph.
#[derive(Clone, Debug, Default)]
pub struct Buffers {
    /// For a [`Run`].
    pub indices: Indices,
    /// For the [`Stack`] of frames.
    pub frames: alloc::vec::Vec<u32>,
    /// For the [`Recorder`].
    pub parts: alloc::vec::Vec<u32>,
}
