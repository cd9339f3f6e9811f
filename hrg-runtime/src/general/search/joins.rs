//! Moves a waiter over a result of its call.

use super::Search;
use super::cells::Record;
use super::slot::Slot;
use super::state::{Outcome, Task, Waiter};
use crate::forest::Piece;
use crate::general::plan::{Check, Site};
use crate::general::rejection::Miss;
use crate::ids::NONE;

/// What the budget is charged for joining at a node whose sets are trees, so that steps take about the same time.
const TREE_STEPS: u64 = 8;

impl<'a> Search<'a> {
    /// Goes on with the first result that suits the waiter, and leaves the earlier ones for later.
    #[inline(never)]
    pub(super) fn offer_results(&mut self, waiter: u32, mut result: u32, grouped: bool) -> bool {
        let gate = self.chart.stack.get::<Waiter>(waiter).gate;
        while result != NONE {
            let outcome: Outcome = self.chart.table.get(result);
            let earlier = if grouped { outcome.earlier_in_group } else { outcome.earlier };
            self.work += 1;
            if gate & outcome.gate == 0 && self.resume(waiter, result) {
                if earlier != NONE {
                    self.chart.tasks.push(Task::Results { waiter, result: earlier, grouped });
                }
                return true;
            }
            result = earlier;
        }
        false
    }

    /// Goes on with the first waiter that the result suits, and leaves the earlier ones for later.
    #[inline(never)]
    pub(super) fn offer_to_waiters(&mut self, mut waiter: u32, result: u32) -> bool {
        let gate = self.chart.table.get::<Outcome>(result).gate;
        while waiter != NONE {
            let Waiter { gate: its_gate, earlier, .. } = self.chart.stack.get(waiter);
            self.work += 1;
            if gate & its_gate == 0 && self.resume(waiter, result) {
                if earlier != NONE {
                    self.chart.tasks.push(Task::Waiters { waiter: earlier, result });
                }
                return true;
            }
            waiter = earlier;
        }
        false
    }

    /// In an ambiguous grammar, most joins end a rule and give a result that is known. They are done with here.
    #[inline(never)]
    fn resume(&mut self, waiter: u32, result: u32) -> bool {
        let site = self.wake(waiter);
        self.join(site, result) && site.finishes.is_none_or(|ports| self.add_to_result(ports).is_err())
    }

    /// Moves the match in hand over a result of the call at which it stands.
    #[inline(always)]
    pub(super) fn join(&mut self, site: &'a Site, result: u32) -> bool {
        let Outcome { edges, isolated, least, piece, .. } = self.chart.table.get(result);
        if site.round && !self.is_next_round(least) {
            return false;
        }
        let head = &mut self.head;
        head.edges += edges;
        head.isolated += isolated;
        head.least = head.least.min(least);
        head.trace[1] = Piece::from_bits(piece);
        head.forked |= site.arguments.is_empty();
        head.step += 1;
        for (argument, at) in site.arguments.iter().zip((result + Outcome::CELLS) as usize..) {
            if !self.join_port(&argument.after, Slot::from_cell(self.chart.table.0[at])) {
                return false;
            }
        }
        if self.head.isolated > self.isolated {
            self.misses.note(self.progress(), Miss::LacksIsolated);
            return false;
        }
        // This is what ends a match that goes round and round a cycle of the input.
        self.head.edges <= self.edges
    }

    /// Whether a repetition may go on with a round that has this least edge.
    fn is_next_round(&mut self, least: u32) -> bool {
        if self.slots().any(|slot| slot.is_owed() && self.pivot(slot).is_some()) {
            return true;
        }
        least >= core::mem::replace(&mut self.head.floor, least.saturating_add(1))
    }

    #[inline(always)]
    fn join_port(&mut self, after: &'a Check, port: Slot) -> bool {
        let slot = self.slot(after.slot);
        // A call that owes all its nodes, and is told them, has one result.
        self.head.forked |= !(port.is_owed() && slot.is_known());
        let joined = if !slot.is_known() {
            slot.filled_from(port)
        } else if slot.place == port.place && slot.has_masks() {
            if !port.is_owed() && slot.used() & port.used() != 0 {
                return false;
            }
            slot.with_used(port.used())
        } else {
            let Some(joined) = self.join_without_masks(slot, port) else { return false };
            joined
        };
        if !self.pass(joined, after) {
            return false;
        }
        self.head.isolated += u32::from(after.closes && self.is_isolated(joined));
        true
    }

    /// A caller's slot with what a result has read, unless that is at another node, or both have read one tentacle.
    #[inline(never)]
    fn join_without_masks(&mut self, slot: Slot, port: Slot) -> Option<Slot> {
        if !port.is_known() {
            return Some(slot);
        }
        if slot.place != port.place {
            self.misses.note(self.progress(), Miss::Apart { wanted: slot.place, found: port.place });
            return None;
        }
        let (hub, hubs) = (self.shape(slot.place).hub(), &mut self.chart.shapes.hubs);
        self.work += if hubs.degree(hub) > u32::BITS { TREE_STEPS } else { 0 };
        let set = if port.is_owed() {
            hubs.replace(hub, slot.set(), port.set())
        } else {
            hubs.unite(hub, slot.set(), port.set())?
        };
        Some(slot.with_set(set))
    }
}
