//! Sets of kinds of tentacle. A *tentacle* is an edge's hold on one node, and its *kind* is the label and port.

use super::wire::{wired, wired_ids};
use crate::ids;
use alloc::vec::Vec;

ids! {
    /// A set among those of a plan.
    SetId;
}

impl SetId {
    /// Every plan has the empty set first.
    pub const EMPTY: Self = Self(0);
}

wired_ids!(SetId);

wired! {
    /// A set of kinds.
    #[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
    pub struct KindSet {
        /// Some kinds, in rising order.
        pub listed: Vec<u32>,
        /// Whether the set has all other kinds instead.
        pub inverted: bool,
    }
}

impl KindSet {
    /// Whether it has a kind.
    #[inline]
    pub fn has(&self, kind: u32) -> bool {
        self.listed.binary_search(&kind).is_ok() != self.inverted
    }
}
