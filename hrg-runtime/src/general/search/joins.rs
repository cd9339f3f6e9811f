//! Moves a waiter over a result of its call.

use super::state::{Slot, Task};
use super::subsets::SMALL;
use super::{Next, Search};
use crate::general::plan::{Site, Step};
use crate::general::rejection::Miss;
use crate::ids::NONE;

impl<'a> Search<'a> {
    /// Goes on with the first result that suits the waiter, and leaves the earlier ones for later.
    #[inline]
    pub(super) fn offer_results(&mut self, waiter: u32, mut result: u32, grouped: bool) -> Next {
        while result != NONE {
            let earlier = self.chart.results[result as usize].earlier[usize::from(grouped)];
            if self.passes_gate(waiter, result) && self.join(waiter, result) {
                if earlier != NONE {
                    self.chart.tasks.push(Task::Results { waiter, result: earlier, grouped });
                }
                return self.proceed_if(true);
            }
            result = earlier;
        }
        Next::Stop
    }

    /// Goes on with the first waiter that the result suits, and leaves the earlier ones for later.
    #[inline]
    pub(super) fn offer_to_waiters(&mut self, mut waiter: u32, result: u32) -> Next {
        while waiter != NONE {
            let earlier = self.chart.waiters[waiter as usize].earlier;
            if self.passes_gate(waiter, result) && self.join(waiter, result) {
                if earlier != NONE {
                    self.chart.tasks.push(Task::Waiters { waiter: earlier, result });
                }
                return self.proceed_if(true);
            }
            waiter = earlier;
        }
        Next::Stop
    }

    #[inline(always)]
    fn passes_gate(&mut self, waiter: u32, result: u32) -> bool {
        self.work += 1;
        self.chart.waiters[waiter as usize].gate & self.chart.results[result as usize].gate == 0
    }

    #[inline(always)]
    fn site(&self, step: u32) -> &'a Site {
        match &self.plan.steps[step as usize] {
            Step::Call(site) => site,
            _ => unreachable!("a waiter stands at a call"),
        }
    }

    /// Makes the waiter with the result the match in hand, and tells whether it can go on.
    #[inline(never)]
    fn join(&mut self, waiter: u32, result: u32) -> bool {
        let (waiter, result) = (&self.chart.waiters[waiter as usize], self.chart.results[result as usize]);
        let site = self.site(waiter.head.step);
        self.head = waiter.head;
        self.slots.clear();
        self.slots.extend_from_slice(&self.chart.slots[waiter.slots as usize..][..waiter.length as usize]);
        if site.round && !self.slots.iter().any(|slot| slot.is_owed() && slot.pivot().is_some()) {
            if result.extent.least < self.head.floor {
                return false;
            }
            self.head.floor = result.extent.least.saturating_add(1);
        }
        let extent = &mut self.head.extent;
        extent.edges += result.extent.edges;
        extent.isolated += result.extent.isolated;
        extent.least = extent.least.min(result.extent.least);
        self.head.trace[1] = result.piece;
        for (index, argument) in (result.ports as usize..).zip(&site.arguments) {
            let check = &argument.after;
            let Some(slot) = self.add_port(self.slots[check.slot], self.chart.slots[index]) else { return false };
            if !self.fits(slot, check) {
                self.fail(self.progress(), slot, check);
                return false;
            }
            self.head.extent.isolated += u32::from(check.closes && self.is_isolated(slot));
            self.slots[check.slot] = if check.closes { Slot::NEW } else { slot };
        }
        self.head.forked |= site.arguments.is_empty();
        if self.head.extent.isolated > self.graph.isolated {
            self.misses.note(self.progress(), Miss::LacksIsolated);
            return false;
        }
        // This is what ends a match that goes round and round a cycle of the input.
        self.head.extent.edges <= self.graph.edge_count()
    }

    /// A caller's slot with what a result has read at its node, unless the two clash.
    #[inline(always)]
    fn add_port(&mut self, mut slot: Slot, port: Slot) -> Option<Slot> {
        // A call that owes all its nodes, and is told them, has one result.
        self.head.forked |= !(port.is_owed() && slot.is_known());
        if !port.is_known() {
            return Some(slot);
        }
        if !slot.is_known() {
            (slot.node, slot.row, slot.used) = (port.node, port.row, port.used);
            return Some(slot);
        }
        if slot.node != port.node {
            self.misses.note(self.progress(), Miss::Apart { wanted: slot.node, found: port.node });
            return None;
        }
        let degree = if slot.row.has_masks() { SMALL } else { self.graph.at(slot.node).len() };
        slot.used = if port.is_owed() { port.used } else { self.chart.subsets.unite(slot.used, port.used, degree)? };
        let read = slot.pivot().is_some_and(|pivot| self.chart.subsets.contains(slot.used, degree, pivot));
        Some(if read { slot.with_pivot(None) } else { slot })
    }
}
