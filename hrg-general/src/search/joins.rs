//! Moves a waiter over a result of its call.

use super::Search;
use super::cells::Record;
use super::slot::Slot;
use super::state::Outcome;
use crate::forest::Piece;
use crate::plan::{Check, Site};
use crate::rejection::Miss;

/// What the budget is charged for joining at a node whose sets are trees, so that steps take about the same time.
const TREE_STEPS: u64 = 8;

impl<'a> Search<'a> {
    #[inline(never)]
    pub(super) fn resume(&mut self, waiter: u32, result: u32) -> bool {
        let site = self.wake(waiter);
        self.join(site, result)
    }

    /// Moves the match in hand over a result of the call at which it stands.
    #[inline(always)]
    pub(super) fn join(&mut self, site: &'a Site, result: u32) -> bool {
        self.join_ports(site, self.chart.table.get(result), result + Outcome::CELLS)
    }

    /// The same, for a result whose ports are anywhere in the table.
    #[inline(always)]
    pub(super) fn join_ports(&mut self, site: &'a Site, result: Outcome, ports: u32) -> bool {
        let Outcome { edges, isolated, least, piece, .. } = result;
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
        for (argument, at) in site.arguments.iter().zip(ports as usize..) {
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
        let otherwise = || self.join_otherwise(slot, port).map(|state| Slot { state, ..slot });
        let Some(joined) = slot.joined(port).or_else(otherwise) else { return false };
        if !self.pass(joined, after) {
            return false;
        }
        self.head.isolated += u32::from(after.closes && self.is_isolated(joined));
        true
    }

    /// What [`Slot::joined`] leaves: an unknown port, another node, a clash, or a hub. Gives the slot's new state.
    #[inline(never)]
    fn join_otherwise(&mut self, slot: Slot, port: Slot) -> Option<u32> {
        if !port.is_known() {
            return Some(slot.state);
        }
        if slot.place != port.place {
            self.misses.note(self.progress(), Miss::Apart { wanted: slot.place, found: port.place });
            return None;
        }
        if slot.has_masks() {
            return None;
        }
        let (hub, hubs) = (self.hub(slot), &mut self.chart.shapes.hubs);
        self.work += if hubs.degree(hub) > u32::BITS { TREE_STEPS } else { 0 };
        let set = if port.is_owed() {
            hubs.replace(hub, slot.set(), port.set())
        } else {
            hubs.unite(hub, slot.set(), port.set())?
        };
        Some(slot.with_set(set).state)
    }
}
