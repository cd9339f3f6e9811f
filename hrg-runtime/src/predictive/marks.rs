//! What has been read of a graph.

use super::checks::{Check, passes};
use super::hold::Hold;
use super::word::Word;

/// The mark of an edge that has been read.
const READ: u8 = u8::MAX;
/// The first label that does not fit in an edge's mark.
pub const MARKED_LABELS: u32 = READ as u32 - 1;

/// What a lookup can ask about an edge and its nodes.
#[derive(Debug)]
pub struct Marks<'a> {
    pub(super) nodes: &'a mut [u8],
    /// [`READ`], or else 0 or what [`mark_label`](Self::mark_label) has put there.
    pub(super) edges: &'a mut [u8],
    /// The columns, node by node.
    pub(super) columns: &'a [Word],
    pub(super) width: usize,
}

impl Marks<'_> {
    /// Whether the graph has this node, and it has not been read.
    #[inline(always)]
    pub fn is_new(&self, node: u32) -> bool {
        self.nodes.get(node as usize) == Some(&0)
    }

    /// Whether the edge has not been read.
    #[inline(always)]
    pub fn is_unread(&self, edge: u32) -> bool {
        self.edges.get(edge as usize).is_some_and(|&mark| mark != READ)
    }

    /// Whether the edge has not been read, and was [marked](Self::mark_label) with this label. The marks are far smaller
    /// than the edges, and so mostly in the cache.
    #[inline(always)]
    pub fn is_unread_with(&self, edge: u32, label: u32) -> bool {
        self.edges.get(edge as usize) == Some(&(label as u8 + 1))
    }

    /// Whether the graph has this node, and its edges pass the checks.
    #[inline(always)]
    pub fn has_looks(&self, node: u32, checks: &[Check]) -> bool {
        let cells =
            (node as usize).checked_mul(self.width).and_then(|first| self.columns.get(first..)?.get(..self.width));
        cells.is_some_and(|cells| passes(checks, cells))
    }

    /// Notes an edge's label in its mark. The label is below [`MARKED_LABELS`].
    #[inline(always)]
    pub fn mark_label(&mut self, edge: u32, label: u32) {
        self.edges[edge as usize] = label as u8 + 1;
    }

    #[inline(always)]
    pub(super) fn read_edge(&mut self, edge: u32) {
        self.edges[edge as usize] = READ;
    }

    /// Marks a node as read.
    #[inline(always)]
    pub fn read_node(&mut self, node: u32) {
        self.nodes[node as usize] = 1;
    }
}

/// Tests an edge against a lookup.
pub trait Fits: FnMut(&Marks<'_>, Hold) -> bool {}

impl<F: FnMut(&Marks<'_>, Hold) -> bool> Fits for F {}
