//! A bound on how far a short DOT text can expand, through `{…} -> {…}` and through what many elements share.

use crate::input::Malformed;

/// How many edges a graph may have beyond two for each byte of its text.
const MAX_EXPANSION: usize = 4_000_000;

/// Keeps the number of the edges' ends within 32 bits.
const MAX_ALLOWANCE: usize = i32::MAX as usize;

/// A text that is used again costs as much as an edge for each so many bytes.
const BYTES_PER_EDGE: usize = 64;

/// What is left, in edges.
pub struct Allowance(usize);

impl Allowance {
    pub fn new(text: &str) -> Allowance {
        Allowance(text.len().saturating_mul(2).saturating_add(MAX_EXPANSION).min(MAX_ALLOWANCE))
    }

    /// `offset` is the place to blame.
    #[inline]
    pub fn spend(&mut self, edges: usize, offset: usize) -> Result<(), Malformed> {
        self.0 = self.0.checked_sub(edges).ok_or_else(|| exceeded(offset))?;
        Ok(())
    }

    #[inline]
    pub fn spend_on(&mut self, text: &str, offset: usize) -> Result<(), Malformed> {
        self.spend(text.len() / BYTES_PER_EDGE, offset)
    }

    /// The longest text that can still be paid for.
    pub fn bytes(&self) -> usize {
        self.0.saturating_mul(BYTES_PER_EDGE)
    }
}

pub fn exceeded(offset: usize) -> Malformed {
    let what = "subgraphs and shared labels expand this graph";
    Malformed::new(offset, format!("{what} by more than the limit of {MAX_EXPANSION} edges"))
}
