//! The order of the nodes in memory.
//!
//! The search goes from edge to edge, and in a large graph whose nodes are numbered at random each step would wait for
//! memory. A walk over two words for each node is much quicker, and puts neighbours side by side.

use alloc::vec::Vec;
use hrg_runtime::ids::NONE;

/// So many nodes stay in the cache, in whatever order.
const FEW: u32 = 1 << 14;
/// Nodes whose numbers differ by more than this are far apart.
const FAR: u32 = FEW / 16;
const SAMPLES: usize = 64;

/// The nodes of all edges.
#[derive(Clone, Copy)]
pub(crate) struct Edges<'a> {
    /// Where each edge's nodes start, and last their number.
    pub offsets: &'a [u32],
    pub nodes: &'a [u32],
}

impl Edges<'_> {
    /// Whether there are many nodes, and edges that follow each other mostly have ones that are far apart.
    pub fn is_scattered(self, node_count: u32) -> bool {
        let edges = self.offsets.windows(2).step_by(self.offsets.len().div_ceil(SAMPLES));
        let last_node = |end: u32| self.nodes.get((end as usize).wrapping_sub(1)).copied().unwrap_or(0);
        node_count > FEW
            && 2 * edges.filter(|ends| last_node(ends[0]).abs_diff(last_node(ends[1])) > FAR).count() > SAMPLES
    }

    /// Places nodes depth first, each with a cell and one more for each tentacle, and tells how many cells that makes.
    /// The `places` begin as [`NONE`], and so does `onward`, which is room for two nodes that follow each node on an edge.
    pub fn place_along(self, degrees: &[u32], places: &mut [u32], onward: &mut [[u32; 2]]) -> u32 {
        for ports in self.offsets.windows(2) {
            for pair in self.nodes[ports[0] as usize..ports[1] as usize].windows(2) {
                let next = &mut onward[pair[0] as usize];
                *next = [pair[1], next[0]];
            }
        }
        let mut pending = Vec::new();
        let mut next = 0;
        for start in 0..places.len() {
            let mut node = Some(start);
            while let Some(here) = node {
                node = if places.get(here) == Some(&NONE) {
                    places[here] = next;
                    next += 1 + degrees[here];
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
