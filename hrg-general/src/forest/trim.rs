//! Removes the alternatives that have no string.

use super::order::Order;
use super::packed::{Item, Packed, Piece};
use alloc::{vec, vec::Vec};

impl Packed {
    /// Removes the alternatives that have no string, and tells whether `root` has one.
    pub fn trim(&mut self, root: Item) -> bool {
        let order = Order::new(self, root);
        let mut alive = vec![false; self.len()];
        let lives = |alive: &[bool], pieces: [Piece; 2]| pieces.iter().filter_map(|p| p.index()).all(|i| alive[i]);
        for group in order.groups() {
            let mut changed = true;
            while core::mem::take(&mut changed) {
                for item in group.items() {
                    if !alive[item] && self.alternatives(item).any(|(_, pieces)| lives(&alive, pieces)) {
                        alive[item] = true;
                        changed = group.cyclic;
                    }
                }
            }
        }
        let mut kept = Vec::new();
        for item in order.groups().flat_map(|group| group.items()) {
            kept.clear();
            kept.extend(self.alternatives(item).filter(|&(_, pieces)| lives(&alive, pieces)).map(|(id, _)| id));
            self.keep(item, &kept);
        }
        alive[root.0 as usize]
    }
}
