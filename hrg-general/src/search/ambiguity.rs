//! A short cut for the join that makes up nearly all of a large forest: one that ends a rule, and only derives a result
//! of the caller in one more way. It is worked out from the two records, without waking the waiter.
//!
//! It is written for rules over two nodes, such as series and parallel composition, and so has no loops.

use super::cells::Cell;
use super::memo::SPILLED;
use super::slot::{Slot, can_overlay};
use super::state::{Call, Outcome, Waiter};
use super::{Goal, Search};
use crate::forest::Piece;

const PORTS: usize = 2;

/// A waiter at the last literal of its rule, with all that does not depend on the result.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    waiter: Waiter,
    ports: [Cell; PORTS],
    /// For each port of the literal: the slot and its index.
    slots: [(Slot, usize); PORTS],
    /// For each of those that is no port of the rule: the tentacles that the result has to read.
    open: [u32; PORTS],
}

impl Search<'_> {
    #[inline(always)]
    pub(super) fn ending(&self, at: u32) -> Option<Ending> {
        let waiter: Waiter = self.chart.stack.get(at);
        if !self.has_many_results(waiter.call) {
            return None;
        }
        let site = self.site(waiter);
        let (Some(PORTS), [first, second]) = (site.finishes, &site.arguments[..]) else { return None };
        let kept = self.chart.stack.run(at - site.kept as u32, site.kept);
        let mut ending =
            Ending { waiter, ports: *kept.first_chunk()?, slots: [(Slot::NEW, 0); PORTS], open: [0; PORTS] };
        for (port, check) in [&first.after, &second.after].into_iter().enumerate() {
            let slot = Slot::from_cell(*kept.get(check.slot)?);
            ending.slots[port] = (slot, check.slot);
            if check.slot >= PORTS {
                let has_edges = slot.has_masks() && !self.is_isolated(slot);
                ending.open[port] = has_edges.then(|| self.unused(slot, check.forbidden[1]))?;
            }
        }
        Some(ending)
    }

    /// Tells whether the join is of that sort, and then it is done. If not, nothing has changed.
    #[inline(always)]
    pub(super) fn derives_again(&mut self, ending: &Ending, result: u32) -> bool {
        let mut ports = ending.ports;
        for (port, &cell) in self.chart.table.after::<Outcome>(result, PORTS).iter().enumerate() {
            let (slot, index) = ending.slots[port];
            let Some(slot) = slot.joined(Slot::from_cell(cell)).filter(|slot| slot.unused(ending.open[port]) == 0)
            else {
                return false;
            };
            ports = core::array::from_fn(|port| if port == index { slot.cell() } else { ports[port] });
        }
        self.add_if_known(ending.waiter, result, ports)
    }

    /// The same for a waiter that is [`Waiter::PARALLEL`], which needs no preparation.
    #[inline(always)]
    pub(super) fn derives_again_in_parallel(&mut self, at: u32, result: u32) -> bool {
        let waiter: Waiter = self.chart.stack.get(at);
        let (own, added) =
            (self.chart.stack.run(at - PORTS as u32, PORTS), self.chart.table.after::<Outcome>(result, PORTS));
        can_overlay(own[0], added[0]) & can_overlay(own[1], added[1])
            && self.has_many_results(waiter.call)
            && self.add_if_known(waiter, result, [own[0] | added[0], own[1] | added[1]])
    }

    /// A call with few results has few such joins.
    #[inline(always)]
    pub(super) fn has_many_results(&self, call: u32) -> bool {
        self.chart.table.get::<Call>(call).tasks == SPILLED
    }

    /// The ports need no check if there is such a result, since it has passed the same ones.
    #[inline(always)]
    fn add_if_known(&mut self, waiter: Waiter, result: u32, ports: [Cell; PORTS]) -> bool {
        let outcome: Outcome = self.chart.table.get(result);
        let (edges, isolated) = (waiter.edges + outcome.edges, waiter.isolated + outcome.isolated);
        let Ok(known) = self.find_result(waiter.call, SPILLED, edges, isolated, &ports) else { return false };
        let item = Piece::from_bits(self.chart.table.get::<Outcome>(known).piece).as_item();
        if let Some(item) = item.filter(|_| self.goal >= Goal::Best) {
            self.chart.packed.add_pair(item, [waiter.piece, outcome.piece].map(Piece::from_bits));
        }
        true
    }
}
