//! What the nodes of a grammar's members look like.

use alloc::borrow::Cow;

/// Every node of every member fits one of the boxes, so a node that fits none is a fault of its graph.
#[derive(Clone, Debug)]
pub struct Looks {
    /// For each terminal, the bit of each of its ports, unless the boxes say nothing of that port. Both ends of an
    /// undirected terminal have one bit.
    pub bits: Cow<'static, [PortBits]>,
    /// The boxes.
    pub boxes: Cow<'static, [Allowed]>,
    /// The bits of the edges that mark the nodes of shared parts. Each stands for the references to its node.
    pub markers: u128,
}

/// The bit of each port of one terminal.
pub type PortBits = Cow<'static, [Option<u8>]>;

/// For each port, as a bit, how often a node may stand there.
#[derive(Clone, Copy, Debug)]
pub struct Allowed {
    /// Never.
    pub zero: u128,
    /// Once.
    pub one: u128,
    /// More often.
    pub many: u128,
}
