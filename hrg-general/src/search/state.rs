//! A partial match, and the tables in which matches are shared.

use super::cells::{Cell, Cells, records};
use super::memo::{Chained, Memo, SPILLED};
use super::shapes::Shapes;
use crate::forest::{Packed, Piece};
use alloc::vec::Vec;
use hrg_runtime::ids::NONE;

/// The most cells that are reserved ahead of need. glibc takes a block of more than 32 MiB afresh from the system each
/// time, so a larger one would be slower for a program that parses one graph after another.
const MAX_RESERVED: usize = 4_000_000;

/// A partial match without its slots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Head {
    pub call: u32,
    pub step: u32,
    /// What it has derived, beyond what its slots say: how many edges, and how many nodes without one.
    pub edges: u32,
    pub isolated: u32,
    /// The least of those edges, or [`NONE`].
    pub least: u32,
    /// In a repetition, the next round without a pivot may have no edge below this.
    pub floor: u32,
    /// The tokens so far.
    pub trace: [Piece; 2],
    /// Whether another match may have parted from this one since it was last compared with the others.
    pub forked: bool,
}

impl Head {
    #[inline]
    pub fn start(call: u32) -> Self {
        Self { call, step: 0, edges: 0, isolated: 0, least: NONE, floor: 0, trace: [Piece::NOTHING; 2], forked: false }
    }
}

// The fields that are named as in `Head` mean the same.
records! {
    /// A procedure with its ports, which follow. It runs once, whoever calls it.
    struct Call {
        procedure: u32,
        next: u32,
        /// The latest of its waiters, and of its results.
        waiter: u32,
        result: u32,
        /// How many edges were read when it began.
        before: u32,
        /// How many tasks there were then. From its first result on, this says how they are kept: by one of the
        /// constants of `Call`, or in the hash table if it is `SPILLED`.
        tasks: u32,
    }

    /// A subgraph that a call derives. Its ports follow.
    struct Outcome {
        call: u32,
        piece: u32,
        edges: u32,
        isolated: u32,
        /// The result before it of its call, and of its group.
        earlier: u32,
        earlier_in_group: u32,
        /// Some tentacles that it has read at its first port.
        gate: u32,
        least: u32,
    }

    /// The results of a call that have one node at its key, and the waiters that want only those.
    struct Group {
        call: u32,
        place: u32,
        waiter: u32,
        result: u32,
        next: u32,
        /// The group before it among those that a waiter made.
        earlier: u32,
    }

    /// A state that a match has been in, whose slots follow. Others that reach it only add their tokens.
    struct Visit {
        call: u32,
        /// The step of a merge, or the complement of a jump's procedure.
        point: u32,
        edges: u32,
        isolated: u32,
        least: u32,
        floor: u32,
        piece: u32,
        next: u32,
    }

    /// A match that stands at a call. Before it on the stack are its slots, and its floor if the call is a round.
    struct Waiter {
        call: u32,
        step: u32,
        edges: u32,
        isolated: u32,
        least: u32,
        piece: u32,
        /// A result is of no use if its gate has a bit of this one. Above the tentacles are two flags.
        gate: u32,
        earlier: u32,
    }
}

impl Call {
    /// It is known to have exactly one result, now and for ever. It then needs no waiters.
    pub const SETTLED: u32 = SPILLED + 1;
    /// Each result has had more edges than the one before, or each fewer. They are not looked up, however many they are.
    pub const MONOTONE: u32 = SPILLED - 1;
    /// They are few, and are looked up by their list.
    pub const CHAINED: u32 = SPILLED - 2;
}

impl Outcome {
    /// Nothing read, for no call.
    pub const EMPTY: Self = Self {
        call: NONE,
        piece: Piece::NOTHING.to_bits(),
        edges: 0,
        isolated: 0,
        earlier: NONE,
        earlier_in_group: NONE,
        gate: 0,
        least: NONE,
    };
}

impl Waiter {
    /// Its call [is parallel](crate::plan::Site::is_parallel).
    pub const PARALLEL: u32 = 1 << 30;
    pub const FORKED: u32 = 1 << 31;
}

macro_rules! chained {
    ($($record:ident.$next:ident),*) => {$(
        impl Chained for $record {
            #[inline(always)]
            fn next(self) -> u32 {
                self.$next
            }
        }
    )*};
}
chained!(Call.next, Outcome.earlier, Group.next, Visit.next);

/// Some rules of a procedure: a bit for each if it has only one batch, and else those from this index on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rules(pub u32);

impl Rules {
    /// All that the ports allow.
    pub const ALL: Self = Self(0);
}

/// Where to find a match that was put off.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    /// It is the start of this call.
    Call(u32),
    /// It is this visit of a jump.
    Visit(u32),
    /// It is on top of [`Chart::saved`], and stands at the start of this procedure.
    Saved(u32),
}

/// Work that is put off. `traces` is what the search's count of them was at the time.
#[derive(Clone, Copy, Debug)]
pub(super) enum Task {
    /// Go on with a match, and with these rules of its procedure.
    Rules { origin: Origin, rules: Rules, traces: u32 },
    /// Go on with the match on top of [`Chart::saved`], and with its step's candidates from this one on.
    Step { from: u32, traces: u32 },
    /// Give a new waiter this result and the earlier ones of its call, or of the group unless that is [`NONE`].
    Results { waiter: u32, result: u32, group: u32 },
    /// Give a new result to this waiter and the earlier ones, likewise.
    Waiters { waiter: u32, result: u32, group: u32 },
}

/// All the buffers of a search.
#[derive(Debug, Default)]
pub(crate) struct Chart {
    pub(super) shapes: Shapes,
    /// Calls, results, groups and visits, and the memo of each.
    pub(super) table: Cells,
    pub(super) calls: Memo,
    pub(super) results: Memo,
    pub(super) groups: Memo,
    pub(super) visits: Memo,
    /// The waiters, and on top the slots of the match in hand.
    pub(super) stack: Cells,
    pub(super) tasks: Vec<Task>,
    /// Saved matches, each with where its slots start in `saved_slots`.
    pub(super) saved: Vec<(Head, u32)>,
    pub(super) saved_slots: Cells,
    /// By [`Scan::list`](crate::plan::Scan::list), once asked for: component and node or edge, in order.
    pub(super) candidates: Vec<Option<Vec<(u32, u32)>>>,
    pub packed: Packed,
}

impl Chart {
    pub(super) fn reset(&mut self, lists: usize) {
        [&mut self.table, &mut self.stack, &mut self.saved_slots].into_iter().for_each(|cells| cells.cut(0));
        [&mut self.calls, &mut self.results, &mut self.groups, &mut self.visits].into_iter().for_each(Memo::clear);
        self.tasks.clear();
        self.saved.clear();
        self.candidates.clear();
        self.candidates.resize(lists, None);
        self.packed.clear();
    }

    /// Gives the two large arrays what a typical search of so many edges needs, within `room` bytes, once they are seen
    /// to grow. Doubling up to that would copy them, and touch twice as much new memory.
    pub(super) fn make_room(&mut self, edges: usize, room: usize) {
        for (cells, per_edge) in [(&mut self.table.0, 40), (&mut self.stack.0, 20)] {
            let wanted = (per_edge * edges.min(MAX_RESERVED / per_edge)).min(room / 2 / size_of::<Cell>());
            if cells.len() > 256 {
                cells.reserve_exact(wanted.saturating_sub(cells.len()));
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let memos = self.calls.bytes() + self.groups.bytes() + self.results.bytes() + self.visits.bytes();
        let agenda = size_of_val(&self.tasks[..]) + size_of_val(&self.saved[..]);
        let cells = [&self.table, &self.stack, &self.saved_slots].map(|cells| size_of_val(&cells.0[..]));
        memos + agenda + cells.iter().sum::<usize>() + self.shapes.bytes() + self.packed.bytes()
    }
}
