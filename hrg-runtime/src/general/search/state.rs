//! A partial match, and the tables in which matches are shared.

use super::memo::{Memo, mix};
use super::shapes::{Row, Shapes};
use super::subsets::{Subset, Subsets};
use crate::forest::{Packed, Piece};
use crate::ids::NONE;
use alloc::vec::Vec;

/// What a match knows about one node of its rule.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    /// The input's node, or [`NONE`] while it is unknown.
    pub node: u32,
    /// The tentacles that are read.
    pub used: Subset,
    /// Bit 0 is `owed`, and the others hold the pivot plus one.
    duty: u32,
    /// The node's shape.
    pub row: Row,
}

impl PartialEq for Slot {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.node ^ other.node) | (self.used.0 ^ other.used.0) | (self.duty ^ other.duty) == 0
    }
}

impl Slot {
    pub const UNKNOWN: Self = Self { node: NONE, used: Subset::EMPTY, duty: 0, row: Row::UNKNOWN };
    /// A new node of a rule, before it is found.
    pub const NEW: Self = Self { duty: 1, ..Self::UNKNOWN };

    #[inline]
    pub fn is_known(self) -> bool {
        self.node != NONE
    }

    /// Whether the match must read every tentacle here of a kind that it can read. Then `used` also has what the
    /// callers have read. A slot that is not owed knows nothing of them, and so its results serve any caller.
    #[inline]
    pub fn is_owed(self) -> bool {
        self.duty & 1 != 0
    }

    /// A tentacle that must be read: by the next round of a star if the slot is owed, else by the end of the call.
    #[inline]
    pub fn pivot(self) -> Option<u32> {
        (self.duty >> 1).checked_sub(1)
    }

    /// The used tentacles as bits, or none if they are not kept so. Most clashes show here, before any copying.
    #[inline]
    pub fn gate(self) -> u32 {
        if self.row.has_masks() { self.used.0 } else { 0 }
    }

    #[inline]
    pub fn with_pivot(self, pivot: Option<u32>) -> Self {
        Self { duty: self.duty & 1 | pivot.map_or(0, |pivot| (pivot + 1) << 1), ..self }
    }
}

/// Whether the stored slots from `start` on begin with these.
#[inline(always)]
pub(super) fn same_slots(stored: &[Slot], start: u32, slots: &[Slot]) -> bool {
    stored[start as usize..].iter().zip(slots).all(|(a, b)| a == b)
}

#[inline]
pub(super) fn hash_slots(seed: u64, slots: &[Slot]) -> u64 {
    slots.iter().fold(seed, |hash, slot| mix(hash, slot.node, slot.used.0 ^ slot.duty.rotate_right(11)))
}

/// What a match has derived, beyond what its slots say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Extent {
    pub edges: u32,
    /// How many nodes without an edge.
    pub isolated: u32,
    /// The least edge, or [`NONE`].
    pub least: u32,
}

/// A partial match without its slots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Head {
    pub call: u32,
    pub step: u32,
    pub extent: Extent,
    /// In a repetition, the next round without a pivot may have no edge below this.
    pub floor: u32,
    /// How many edges were read when the call was first made.
    pub before: u32,
    /// Whether another match may have parted from this one since it was last compared with the others.
    pub forked: bool,
    /// The tokens so far.
    pub trace: [Piece; 2],
}

impl Head {
    pub fn start(call: u32, before: u32) -> Self {
        Self {
            call,
            step: 0,
            extent: Extent { edges: 0, isolated: 0, least: NONE },
            floor: 0,
            before,
            forked: false,
            trace: [Piece::NOTHING; 2],
        }
    }
}

/// A procedure with its ports. It runs once, whoever calls it.
#[derive(Debug)]
pub(super) struct Call {
    pub procedure: u32,
    /// Where the ports are in [`Chart::slots`].
    pub ports: u32,
    pub latest: Latest,
    /// The bucket of its results in [`Chart::result_memo`].
    pub bucket: u32,
    /// How many tasks there were when it began.
    pub tasks: u32,
    /// Whether it is known to have exactly one result, now and for ever. It then needs no waiters.
    pub settled: bool,
}

/// The ends of two lists: of waiters, and of results.
#[derive(Clone, Copy, Debug)]
pub(super) struct Latest {
    pub waiter: u32,
    pub result: u32,
}

impl Latest {
    pub const NONE: Self = Self { waiter: NONE, result: NONE };
}

/// The results of a call that have one node at its key, and the waiters that want only those.
#[derive(Debug)]
pub(super) struct Group {
    pub call: u32,
    pub node: u32,
    pub latest: Latest,
}

/// A match that stands at a call.
#[derive(Debug)]
pub(super) struct Waiter {
    pub head: Head,
    /// Where its slots are in [`Chart::waiting`].
    pub slots: u32,
    pub length: u32,
    /// A result is of no use if its gate has a bit of this one.
    pub gate: u32,
    pub earlier: u32,
}

/// A subgraph that a call derives.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outcome {
    pub call: u32,
    pub ports: u32,
    pub extent: Extent,
    pub piece: Piece,
    pub gate: u32,
    /// The result before it of its call, and of its group.
    pub earlier: [u32; 2],
}

/// A state that a match has been in. Others that reach it only add their tokens.
#[derive(Debug)]
pub(super) struct Visit {
    /// The call, the place in the plan, the edges, the isolated nodes and the floor.
    pub key: [u32; 5],
    pub slots: u32,
    pub length: u32,
    pub piece: Piece,
}

/// How to go on with a saved match.
#[derive(Clone, Copy, Debug)]
pub(super) enum Resume {
    /// With the procedure's rules from this one on.
    Rules { procedure: u32, from: u32 },
    /// With the step's candidates from this one on.
    Step { from: u32 },
}

/// Work that is put off.
#[derive(Clone, Copy, Debug)]
pub(super) enum Task {
    /// Go on with the match on top of [`Chart::saved`].
    Saved(Resume),
    /// Give a new waiter this result and the earlier ones of its call, or of its group.
    Results { waiter: u32, result: u32, grouped: bool },
    /// Give a new result to this waiter and the earlier ones.
    Waiters { waiter: u32, result: u32 },
}

/// All the buffers of a search.
#[derive(Debug, Default)]
pub(in crate::general) struct Chart {
    pub(super) shapes: Shapes,
    pub(super) subsets: Subsets,
    pub(super) slots: Vec<Slot>,
    pub(super) calls: Vec<Call>,
    pub(super) call_memo: Memo,
    pub(super) groups: Vec<Group>,
    pub(super) group_memo: Memo,
    pub(super) waiters: Vec<Waiter>,
    /// The waiters' slots.
    pub(super) waiting: Vec<Slot>,
    pub(super) results: Vec<Outcome>,
    pub(super) result_memo: Memo,
    pub(super) visits: Vec<Visit>,
    pub(super) visit_memo: Memo,
    pub(super) tasks: Vec<Task>,
    /// Saved matches, each with where its slots start in `saved_slots`.
    pub(super) saved: Vec<(Head, u32)>,
    pub(super) saved_slots: Vec<Slot>,
    /// By [`Scan::list`](crate::general::plan::Scan::list), once asked for: component and node or edge, in order.
    pub(super) candidates: Vec<Option<Vec<(u32, u32)>>>,
    pub packed: Packed,
}

impl Chart {
    pub(super) fn reset(&mut self, edges: usize, lists: usize) {
        self.subsets.clear();
        self.slots.clear();
        self.calls.clear();
        self.call_memo.clear();
        self.groups.clear();
        self.group_memo.clear();
        self.waiters.clear();
        self.waiting.clear();
        self.results.clear();
        self.result_memo.clear();
        self.visits.clear();
        self.visit_memo.clear();
        self.tasks.clear();
        self.saved.clear();
        self.saved_slots.clear();
        self.candidates.clear();
        self.candidates.resize(lists, None);
        self.packed.clear();
        // What a typical search needs. Growing to it would copy the tables, and touch twice as much new memory.
        let edges = edges.min(1 << 18);
        self.slots.reserve(8 * edges);
        self.waiting.reserve(8 * edges);
        self.calls.reserve(2 * edges);
        self.waiters.reserve(2 * edges);
        self.results.reserve(2 * edges);
    }

    pub(super) fn bytes(&self) -> usize {
        let memos = self.call_memo.bytes() + self.result_memo.bytes() + self.visit_memo.bytes();
        let matches = size_of_val(&self.calls[..]) + size_of_val(&self.waiters[..]) + size_of_val(&self.results[..]);
        let agenda = size_of_val(&self.tasks[..]) + size_of_val(&self.saved[..]) + size_of_val(&self.saved_slots[..]);
        let rest = size_of_val(&self.slots[..]) + size_of_val(&self.waiting[..]) + size_of_val(&self.visits[..]);
        let groups = size_of_val(&self.groups[..]) + self.group_memo.bytes();
        groups + self.shapes.bytes() + memos + matches + agenda + rest + self.subsets.bytes() + self.packed.bytes()
    }

    /// Keeps some slots for good, and tells where.
    #[inline]
    pub(super) fn store(&mut self, slots: &[Slot]) -> u32 {
        self.slots.extend_from_slice(slots);
        (self.slots.len() - slots.len()) as u32
    }
}
