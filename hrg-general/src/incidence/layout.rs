//! The order of the nodes in memory.
//!
//! The search goes from edge to edge, and in a large graph whose nodes are numbered at random each step would wait for
//! memory. A walk over two words for each node is much quicker, and puts neighbours side by side.

use super::Incidence;
use alloc::vec::Vec;
use hrg_runtime::ids::NONE;

/// So many nodes stay in the cache, in whatever order.
const FEW: u32 = 1 << 14;
const SAMPLES: usize = 64;

impl Incidence {
    /// Gives each node its place, and makes the cells.
    pub(super) fn lay_out(&mut self) {
        self.places.clear();
        self.places.resize(self.degrees.len(), NONE);
        let mut next = if self.node_count() > FEW && self.is_scattered() { self.place_along_edges() } else { 0 };
        for (place, degree) in self.places.iter_mut().zip(&self.degrees).filter(|(place, _)| **place == NONE) {
            (*place, next) = (next, next + 1 + degree);
        }
        self.cells.clear();
        self.cells.resize(next as usize, [NONE; 4]);
    }

    /// Whether edges that follow each other mostly have nodes that are far apart.
    fn is_scattered(&self) -> bool {
        let edges = self.offsets.windows(2).step_by(self.offsets.len().div_ceil(SAMPLES));
        let last_node = |end: u32| self.nodes.get((end as usize).wrapping_sub(1)).copied().unwrap_or(0);
        2 * edges.filter(|ends| last_node(ends[0]).abs_diff(last_node(ends[1])) > FEW / 16).count() > SAMPLES
    }

    /// Places the input's nodes depth first, and tells how many cells they take.
    fn place_along_edges(&mut self) -> u32 {
        // For each node, up to two that follow it on an edge. The cells have room for that until they are written.
        let count = self.node_count() as usize;
        self.cells.clear();
        self.cells.reserve(self.degrees.len() + self.nodes.len());
        self.cells.resize(count.div_ceil(2), [NONE; 4]);
        let (onward, _) = self.cells.as_flattened_mut().as_chunks_mut::<2>();
        for ports in self.offsets.windows(2) {
            for pair in self.nodes[ports[0] as usize..ports[1] as usize].windows(2) {
                let next = &mut onward[pair[0] as usize];
                *next = [pair[1], next[0]];
            }
        }
        let (places, degrees) = (&mut self.places[..count], &self.degrees[..count]);
        let (mut pending, mut next) = (Vec::new(), 0);
        for start in 0..count as u32 {
            let mut node = Some(start as usize);
            while let Some(here) = node {
                node = if places.get(here) == Some(&NONE) {
                    (places[here], next) = (next, next + 1 + degrees[here]);
                    let [first, second] = onward[here];
                    pending.extend((second != NONE).then_some(second as usize));
                    Some(first as usize)
                } else {
                    pending.pop()
                };
            }
        }
        next
    }
}
