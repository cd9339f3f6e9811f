//! The values of shared parts, which actions borrow.

use alloc::vec::Vec;
use core::cell::OnceCell;

/// A value for each node that has a shared part of one kind. None ever moves, so a list of borrowed values can be
/// held while further parts are evaluated.
#[derive(Debug)]
pub struct Lent<T>(Vec<OnceCell<T>>);

impl<T> Lent<T> {
    /// No values yet, for a graph with so many nodes.
    pub fn new(nodes: usize) -> Self {
        Self(core::iter::repeat_with(OnceCell::new).take(nodes).collect())
    }

    /// Keeps the value of the part at a node.
    #[inline]
    pub fn keep(&self, node: u32, value: T) {
        self.0[node as usize].get_or_init(|| value);
    }

    /// The value of the part at a node.
    #[inline]
    pub fn lend(&self, node: u32) -> &T {
        self.0[node as usize].get().expect("a part that is on no cycle is evaluated before its users")
    }
}
