//! Where matches are kept: the one in hand and the waiters on the stack, and those that are put off beside it.
//!
//! A match that calls stays where it is as a waiter, and the call starts above it. If the call settles, the waiter is
//! on top again. Any other result wakes a copy.

use super::slot::Slot;
use super::state::{Head, Waiter};
use super::{Goal, Search};
use crate::forest::Piece;
use crate::plan::{Site, Step};

impl<'a> Search<'a> {
    #[inline(always)]
    pub(super) fn slot(&self, index: usize) -> Slot {
        Slot::from_cell(self.chart.stack.0[self.base as usize + index])
    }

    #[inline(always)]
    pub(super) fn set_slot(&mut self, index: usize, slot: Slot) {
        self.chart.stack.0[self.base as usize + index] = slot.cell();
    }

    #[inline(always)]
    pub(super) fn slots(&self) -> impl DoubleEndedIterator<Item = Slot> {
        self.chart.stack.from(self.base).iter().map(|&cell| Slot::from_cell(cell))
    }

    /// Adds new slots to the match in hand until it has so many.
    #[inline(always)]
    pub(super) fn widen(&mut self, slots: usize) {
        while self.chart.stack.0.len() < self.base as usize + slots {
            self.chart.stack.0.push(Slot::NEW.cell());
        }
    }

    /// The name that the match in hand will have as a waiter.
    #[inline(always)]
    pub(super) fn next_waiter(&self, site: &Site) -> u32 {
        self.base + site.kept as u32 + u32::from(site.round)
    }

    /// Makes the match in hand a waiter.
    #[inline(always)]
    pub(super) fn wait(&mut self, site: &Site, gate: u32, earlier: u32) {
        let (stack, Head { call, step, edges, isolated, least, floor, trace, forked }) =
            (&mut self.chart.stack, self.head);
        stack.cut(self.base + site.kept as u32);
        if site.round {
            stack.0.push(floor.into());
        }
        let gate = gate | if forked { Waiter::FORKED } else { 0 } | if site.is_parallel { Waiter::PARALLEL } else { 0 };
        stack.push(Waiter { call, step, edges, isolated, least, piece: trace[0].to_bits(), gate, earlier });
        self.base = stack.top();
        self.chart.shapes.hubs.share();
    }

    /// The call at which a waiter stands.
    #[inline(always)]
    pub(super) fn site(&self, waiter: Waiter) -> &'a Site {
        let Step::Call(site) = &self.plan.steps[waiter.step as usize] else {
            unreachable!("a waiter stands at a call")
        };
        site
    }

    /// Makes a waiter's head that of the match in hand. Gives the call at which it stands, and where its slots start.
    #[inline(always)]
    fn wake_head(&mut self, waiter: u32) -> (&'a Site, u32) {
        let waiting @ Waiter { call, step, edges, isolated, least, piece, gate, .. } = self.chart.stack.get(waiter);
        let site = self.site(waiting);
        let end = waiter - u32::from(site.round);
        let floor = if site.round { self.chart.stack.0[end as usize] as u32 } else { 0 };
        let (trace, forked) = ([Piece::from_bits(piece), Piece::NOTHING], gate & Waiter::FORKED != 0);
        self.head = Head { call, step, edges, isolated, least, floor, trace, forked };
        (site, end - site.kept as u32)
    }

    /// Makes a copy of a waiter the match in hand.
    #[inline(always)]
    pub(super) fn wake(&mut self, waiter: u32) -> &'a Site {
        let (site, start) = self.wake_head(waiter);
        let stack = &mut self.chart.stack;
        stack.cut(self.base);
        for at in start as usize..start as usize + site.kept {
            stack.0.push(stack.0[at]);
        }
        self.widen(site.slots);
        site
    }

    /// Makes the last waiter itself the match in hand.
    #[inline(always)]
    pub(super) fn release(&mut self, waiter: u32) -> &'a Site {
        let (site, start) = self.wake_head(waiter);
        self.base = start;
        self.chart.stack.cut(start + site.kept as u32);
        self.widen(site.slots);
        site
    }

    /// Leaves a copy of the match in hand on top of the saved ones.
    #[inline]
    pub(super) fn save(&mut self) {
        self.chart.shapes.hubs.share();
        self.chart.saved.push((self.head, self.chart.saved_slots.top()));
        self.chart.saved_slots.extend(self.chart.stack.from(self.base));
    }

    /// Makes the last saved match the one in hand.
    #[inline]
    pub(super) fn restore(&mut self) {
        let (head, start) = self.chart.saved.pop().expect("a task has saved its match");
        self.head = head;
        self.chart.stack.cut(self.base);
        self.chart.stack.extend(self.chart.saved_slots.from(start));
        self.chart.saved_slots.cut(start);
    }

    /// Takes note that the match in hand was put off when there were so many traces. If there are no more now, the
    /// matches that parted from it have failed where no other can come.
    #[inline(always)]
    pub(super) fn resume_after(&mut self, traces: u32) {
        // Sparing a visit can change which of several derivations comes first, so only a verdict does without.
        self.head.forked |= traces != self.traces || self.goal > Goal::Verdict;
    }
}
