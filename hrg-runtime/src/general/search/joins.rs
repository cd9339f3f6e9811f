//! Moves a waiter over a result of its call.

use super::state::{Slot, Task};
use super::subsets::{SMALL, Subsets};
use super::{Next, Search};
use crate::general::incidence::Incidence;
use crate::general::plan::{Site, Step};
use crate::general::rejection::Miss;
use crate::ids::NONE;

/// What the budget is charged for joining at a node whose sets are trees, so that steps take about the same time.
const TREE_STEPS: u64 = 8;

impl<'a> Search<'a> {
    /// Goes on with the first result that suits the waiter, and leaves the earlier ones for later.
    #[inline]
    pub(super) fn offer_results(&mut self, waiter: u32, mut result: u32, grouped: bool) -> Next {
        while result != NONE {
            let earlier = self.chart.results[result as usize].earlier[usize::from(grouped)];
            if self.passes_gate(waiter, result) && self.resume(waiter, result) {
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
            if self.passes_gate(waiter, result) && self.resume(waiter, result) {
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

    /// Makes a waiter the match in hand, and gives the call at which it stands.
    #[inline(always)]
    pub(super) fn wake(&mut self, waiter: u32) -> &'a Site {
        let waiter = &self.chart.waiters[waiter as usize];
        self.head = waiter.head;
        self.slots.clear();
        self.slots.extend_from_slice(&self.chart.waiting[waiter.slots as usize..][..waiter.length as usize]);
        match &self.plan.steps[waiter.head.step as usize] {
            Step::Call(site) => site,
            _ => unreachable!("a waiter stands at a call"),
        }
    }

    #[inline(always)]
    fn resume(&mut self, waiter: u32, result: u32) -> bool {
        let site = self.wake(waiter);
        self.join(site, result)
    }

    /// Moves the match in hand over a result of the call at which it stands, and tells whether it can go on.
    #[inline(always)]
    pub(super) fn join(&mut self, site: &'a Site, result: u32) -> bool {
        let (result, head) = (&self.chart.results[result as usize], &mut self.head);
        if site.round && !self.slots.iter().any(|slot| slot.is_owed() && slot.pivot().is_some()) {
            if result.extent.least < head.floor {
                return false;
            }
            head.floor = result.extent.least.saturating_add(1);
        }
        head.extent.edges += result.extent.edges;
        head.extent.isolated += result.extent.isolated;
        head.extent.least = head.extent.least.min(result.extent.least);
        head.trace[1] = result.piece;
        head.forked |= site.arguments.is_empty();
        for (&port, argument) in self.chart.slots[result.ports as usize..].iter().zip(&site.arguments) {
            let check = &argument.after;
            let mut slot = self.slots[check.slot];
            // A call that owes all its nodes, and is told them, has one result.
            self.head.forked |= !(port.is_owed() && slot.is_known());
            if !slot.is_known() {
                (slot.node, slot.row, slot.used) = (port.node, port.row, port.used);
            } else if slot.node == port.node {
                self.work += if slot.row.has_masks() { 0 } else { TREE_STEPS };
                let Some(both) = add_port(slot, port, &mut self.chart.subsets, self.graph) else { return false };
                slot = both;
            } else if port.is_known() {
                self.misses.note(self.progress(), Miss::Apart { wanted: slot.node, found: port.node });
                return false;
            }
            if !self.fits(slot, check) {
                self.fail(self.progress(), slot, check);
                return false;
            }
            if check.closes {
                self.head.extent.isolated += u32::from(self.is_isolated(slot));
                slot = Slot::NEW;
            }
            self.slots[check.slot] = slot;
        }
        if self.head.extent.isolated > self.graph.isolated {
            self.misses.note(self.progress(), Miss::LacksIsolated);
            return false;
        }
        // This is what ends a match that goes round and round a cycle of the input.
        self.head.extent.edges <= self.graph.edge_count()
    }
}

/// A caller's slot with what a result has read at the same node, unless both have read one tentacle.
#[inline(always)]
fn add_port(mut slot: Slot, port: Slot, subsets: &mut Subsets, graph: &Incidence) -> Option<Slot> {
    let degree = if slot.row.has_masks() { SMALL } else { graph.at(slot.node).len() };
    slot.used = if port.is_owed() { port.used } else { subsets.unite(slot.used, port.used, degree)? };
    let read = slot.pivot().is_some_and(|pivot| subsets.contains(slot.used, degree, pivot));
    Some(if read { slot.with_pivot(None) } else { slot })
}
