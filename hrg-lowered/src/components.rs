//! Disjoint sets of nodes.

use alloc::vec::Vec;

/// Each node's parent. The root of a set is its own parent.
#[derive(Clone, Debug, Default)]
pub struct Components(Vec<u32>);

impl Components {
    /// So many nodes, each on its own.
    pub fn new(nodes: usize) -> Self {
        Self((0..nodes as u32).collect())
    }

    /// Starts again with so many nodes, in the same memory.
    pub fn reset(&mut self, nodes: usize) {
        self.0.clear();
        self.0.extend(0..nodes as u32);
    }

    pub fn nodes(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn join(&mut self, a: u32, b: u32) {
        let a = self.root(a);
        let b = self.root(b);
        self.0[a.max(b) as usize] = a.min(b);
    }

    #[inline]
    pub fn root(&mut self, mut node: u32) -> u32 {
        while self.0[node as usize] != node {
            let grandparent = self.0[self.0[node as usize] as usize];
            self.0[node as usize] = grandparent;
            node = grandparent;
        }
        node
    }
}
