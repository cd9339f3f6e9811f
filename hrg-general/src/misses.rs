//! What stopped the matches that had read the most edges.

use crate::incidence::Place;
use alloc::vec::Vec;
use hrg_tables::general::SetId;

/// What stopped a match.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Miss {
    /// The node has too few tentacles of these kinds left.
    Lacks { place: Place, kinds: SetId },
    /// There is no edge with this label and these nodes, which start at this index of [`Misses::places`].
    LacksEdge { label: u32, places: u32 },
    /// The rule makes a node without an edge.
    LacksIsolated,
    /// Nothing can read this edge here. The rule is `satisfied` if it needs other edges here, and has them.
    Stray { place: Place, edge: u32, satisfied: bool },
    /// A part of the graph ends at one node where the rule needs another.
    Apart { wanted: Place, found: Place },
    /// An edge leads to a node of the rule where a new one is needed.
    Again { place: Place },
    /// No node has only tentacles of these kinds.
    NoStart { kinds: SetId },
}

#[derive(Debug, Default)]
pub(crate) struct Misses {
    /// How many edges those matches had read.
    pub progress: u32,
    pub furthest: Vec<Miss>,
    pub places: Vec<Place>,
    /// The most edges in a derivation from the start symbol that is not the whole input.
    pub whole: Option<u32>,
}

impl Misses {
    pub const KEPT: usize = 32;

    /// Whether a miss would be kept.
    #[inline]
    pub fn has_room(&mut self, progress: u32) -> bool {
        if progress > self.progress {
            self.progress = progress;
            self.furthest.clear();
            self.places.clear();
        }
        progress == self.progress && self.furthest.len() < Self::KEPT
    }

    #[inline]
    pub fn note(&mut self, progress: u32, miss: Miss) {
        if self.has_room(progress) {
            self.furthest.push(miss);
        }
    }

    #[inline]
    pub fn note_edge(&mut self, progress: u32, label: u32, places: impl Iterator<Item = Place>) {
        if self.has_room(progress) {
            self.furthest.push(Miss::LacksEdge { label, places: self.places.len() as u32 });
            self.places.extend(places);
        }
    }
}
