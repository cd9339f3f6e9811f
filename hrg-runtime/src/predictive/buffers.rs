//! The memory of a parser, kept from graph to graph.

use super::run::Indices;
use super::stack::Memory;

/// Only its capacity outlasts a parse: each part is emptied by what takes it into use.
#[derive(Clone, Debug, Default)]
pub struct Buffers {
    /// For a [`Run`](super::Run).
    pub indices: Indices,
    /// For the [`Stack`](super::Stack) of frames.
    pub frames: Memory,
}
