//! A short cut for the join that makes up nearly all of a large forest: one that ends a rule, and only derives a result
//! of the caller in one more way. It is worked out from the two records, without waking the waiter.
//!
//! The work is in the number of ports, and a copy of the code for each number has no loops. Rules over two nodes, such as
//! series and parallel composition, have one.

use super::cells::Cell;
use super::memo::SPILLED;
use super::slot::Slot;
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
        // A call with few results has few such joins.
        if self.chart.table.get::<Call>(waiter.call).tasks != SPILLED {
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
        let (table, Ending { waiter, mut ports, .. }) = (&self.chart.table, *ending);
        let outcome: Outcome = table.get(result);
        for (port, &cell) in table.after::<Outcome>(result, PORTS).iter().enumerate() {
            let (slot, index) = ending.slots[port];
            let Some(slot) = slot.joined(Slot::from_cell(cell)).filter(|slot| slot.unused(ending.open[port]) == 0)
            else {
                return false;
            };
            ports = core::array::from_fn(|port| if port == index { slot.cell() } else { ports[port] });
        }
        // The ports need no check if there is such a result, since it has passed the same ones.
        let (edges, isolated) = (waiter.edges + outcome.edges, waiter.isolated + outcome.isolated);
        let Ok(known) = self.find_result(waiter.call, SPILLED, edges, isolated, &ports) else { return false };
        if let Some(item) =
            Piece::from_bits(table.get::<Outcome>(known).piece).as_item().filter(|_| self.goal >= Goal::Best)
        {
            self.chart.packed.add_pair(item, [waiter.piece, outcome.piece].map(Piece::from_bits));
        }
        true
    }
}
