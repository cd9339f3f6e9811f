//! The rounds of a star can come in any order, so the search says which tentacle the next one must read.

use super::Search;
use super::slot::Slot;
use super::state::{Origin, Rules};
use crate::plan::{Pivot, Procedure};

impl Search<'_> {
    /// Gives the match in hand the first of the procedure's pivots that it has a tentacle for.
    #[inline(never)]
    pub(super) fn choose_pivot(&mut self, procedure: &Procedure, origin: Origin) {
        for pivot in &procedure.pivots {
            let slot = self.slot(pivot.slot);
            if !slot.is_owed() || !slot.is_known() {
                continue;
            }
            if (pivot.spare == 0 || self.put_off_spares(slot, pivot, origin))
                && let Some(state) = self.with_first(slot, pivot)
            {
                return self.set_slot(pivot.slot, Slot { state, ..slot });
            }
        }
    }

    /// The slot's state with its first unused tentacle of the pivot's kinds.
    #[inline(always)]
    fn with_first(&mut self, slot: Slot, pivot: &Pivot) -> Option<u32> {
        if !slot.has_masks()
            && let Some((row, like)) = self.likeness(slot)
        {
            let run = like.unused(self.chart.shapes.mask(row, pivot.kinds)).trailing_zeros();
            return self
                .chart
                .shapes
                .hubs
                .pivot_in(self.hub(slot), slot.set(), run)
                .map(|set| slot.with_set(set).state);
        }
        self.nth_unused(slot, pivot.kinds, 0).map(|first| self.with_pivot(slot, Some(first)).state)
    }

    /// Where the end of the star may read some of the first tentacles, leaves the ones after the first to be tried later.
    /// Tells whether there are enough of them.
    #[inline(never)]
    fn put_off_spares(&mut self, slot: Slot, pivot: &Pivot, origin: Origin) -> bool {
        for nth in (1..=pivot.spare).rev() {
            let Some(tentacle) = self.nth_unused(slot, pivot.kinds, nth) else { return false };
            let other = self.with_pivot(slot, Some(tentacle));
            self.set_slot(pivot.slot, other);
            self.put_off_rules(origin, Rules::ALL);
        }
        true
    }
}
