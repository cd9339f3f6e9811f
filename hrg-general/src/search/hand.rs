//! What every step works with: the match in hand, the parts around it, and the few moves that involve several of them.

use super::backlog::{Backlog, Origin, Rules, Task, Traces};
use super::chart::Chart;
use super::nodes::Nodes;
use super::records::{Gate, WaiterId};
use super::slot::Slot;
use super::stack::Stack;
use crate::forest::{Packed, Piece};
use crate::incidence::Place;
use crate::misses::{Miss, Misses};
use crate::options::{Purpose, Shortcuts};
use alloc::vec::Vec;
use hrg_tables::general::{Check, Plan, Site};

pub(super) struct Hand<'a> {
    pub plan: &'a Plan,
    /// The kind of each label's first port.
    pub first_kind: &'a [u32],
    pub purpose: Purpose,
    pub shortcuts: Shortcuts,
    pub nodes: Nodes<'a>,
    pub stack: Stack,
    pub backlog: Backlog,
    pub chart: Chart,
    /// The derivations, unless only a verdict is wanted.
    pub packed: Packed,
    pub misses: Misses,
    /// The failed checks among the misses, each with its progress. They are put into words only if the search fails.
    pub failed: Vec<(u32, Slot, &'a Check)>,
    /// Work that is not charged to the meter yet.
    pub work: u64,
}

impl<'a> Hand<'a> {
    #[inline(always)]
    pub fn slot(&self, index: usize) -> Slot {
        self.stack.slot(index)
    }

    /// How many edges the match in hand and its first callers have read.
    #[inline]
    pub fn progress(&self) -> u32 {
        self.chart.progress(self.stack.head.call, self.stack.head.edges)
    }

    #[inline]
    pub fn miss(&mut self, miss: Miss) {
        self.misses.note(self.progress(), miss);
    }

    /// Gives a slot its new state if that fits, or frees it if the rule is done with its node.
    #[inline(always)]
    pub fn pass(&mut self, slot: Slot, check: &'a Check) -> bool {
        if !self.nodes.fits(slot, check) {
            self.fail(slot, check);
            return false;
        }
        self.stack.set_slot(check.slot, if check.closes { Slot::NEW } else { slot });
        true
    }

    /// Keeps a failed check if no match has come further.
    #[inline(never)]
    pub fn fail(&mut self, slot: Slot, check: &'a Check) {
        let progress = self.progress();
        if self.misses.has_room(progress) {
            if self.failed.first().is_some_and(|&(earlier, ..)| earlier < progress) {
                self.failed.clear();
            }
            if self.failed.len() < Misses::KEPT {
                self.failed.push((progress, slot, check));
            }
        }
    }

    /// Whether the match has made no more nodes without an edge than the input has.
    #[inline(always)]
    pub fn has_enough_isolated(&mut self) -> bool {
        let is_enough = self.stack.head.isolated <= self.nodes.isolated;
        if !is_enough {
            self.miss(Miss::LacksIsolated);
        }
        is_enough
    }

    /// An unknown slot with a node, unless another slot has that one.
    #[inline(always)]
    pub fn bind(&mut self, slot: Slot, place: Place) -> Option<Slot> {
        if self.stack.slots().any(|other| other.place == place) && place != self.nodes.void {
            self.miss(Miss::Again { place });
            return None;
        }
        Some(self.nodes.with_place(slot, place))
    }

    /// Gives all slots the form in which equal ones are the same.
    #[inline(always)]
    pub fn name_slots(&mut self) {
        if !self.nodes.hubs().is_empty() {
            for index in 0..self.stack.all().len() {
                let slot = self.nodes.named(self.slot(index));
                self.stack.set_slot(index, slot);
            }
        }
    }

    /// Makes the match in hand a waiter.
    #[inline(always)]
    pub fn wait(&mut self, site: &Site, gate: Gate, earlier: WaiterId) {
        self.stack.wait(site, gate, earlier);
        self.nodes.shapes.hubs.share();
    }

    #[inline]
    fn save(&mut self) {
        self.nodes.shapes.hubs.share();
        self.backlog.save(&self.stack);
    }

    /// Leaves the step's candidates from this one on for later.
    pub fn put_off_step(&mut self, from: u32) {
        self.save();
        self.backlog.tasks.push(Task::Step { from, traces: self.backlog.traces });
        self.stack.head.forked = true;
    }

    #[inline(always)]
    pub fn put_off_rules(&mut self, origin: Origin, rules: Rules) {
        if let Origin::Saved(_) = origin {
            self.save();
        }
        self.backlog.tasks.push(Task::Rules { origin, rules, traces: self.backlog.traces });
        self.stack.head.forked = true;
    }

    /// Takes note that the match in hand was put off when there were so many traces. If there are no more now, the
    /// matches that parted from it have failed where no other can come.
    #[inline(always)]
    pub fn resume_after(&mut self, traces: Traces) {
        // Sparing a visit can change which of several derivations comes first, so only a verdict does without.
        self.stack.head.forked |= traces != self.backlog.traces || self.purpose > Purpose::Verdict;
    }

    /// Appends to the tokens of the match in hand.
    #[inline]
    pub fn spell(&mut self, piece: Piece) {
        if self.purpose > Purpose::Verdict {
            self.stack.head.trace = [self.packed.join(self.stack.head.trace), piece];
        }
    }

    /// Makes the tokens of the match in hand the first alternative of a new item.
    #[inline]
    pub fn new_item(&mut self) -> Piece {
        if self.purpose == Purpose::Verdict {
            return Piece::NOTHING;
        }
        let item = self.packed.item();
        self.packed.add_pair(item, self.stack.head.trace);
        Piece::item(item)
    }

    /// Makes them a further alternative of an item.
    #[inline]
    pub fn add_to_item(&mut self, piece: Piece) {
        if let Some(item) = piece.as_item().filter(|_| self.purpose >= Purpose::Best) {
            self.packed.add_pair(item, self.stack.head.trace);
        }
    }
}
