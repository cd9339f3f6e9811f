//! The memory of a parser, kept from graph to graph.

use super::run::Indices;
use alloc::vec::Vec;

/// Only its capacity outlasts a parse: each part is emptied by what takes it into use.
#[derive(Clone, Debug, Default)]
pub struct Buffers {
    /// For a [`Run`](super::Run).
    pub indices: Indices,
    /// For the [`Stack`](super::Stack) of frames.
    pub frames: Vec<u32>,
    /// For that of parts, which a [`Recorder`](super::Recorder) has too.
    pub parts: Vec<u32>,
}
