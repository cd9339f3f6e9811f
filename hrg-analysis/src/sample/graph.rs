//! A sample.

use crate::grammar::TerminalId;

/// The most edges of a sample. It may have twice as many nodes.
pub const MAX_SIZE: usize = 100_000_000;

/// A graph over a grammar's terminals.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    /// How many nodes it has.
    pub nodes: u32,
    /// The label of each edge.
    pub labels: Vec<TerminalId>,
    /// The nodes of all edges, one edge after another.
    pub ports: Vec<u32>,
}
