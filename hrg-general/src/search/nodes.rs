//! Questions about a slot's node, which its masks answer if it has them, and else its hub.

use super::Search;
use super::slot::{Shape, Slot, USED};
use crate::incidence::{End, Note, Place, Tentacle};
use crate::kinds::SetId;

impl Search<'_> {
    #[inline(always)]
    pub(super) fn shape(&self, place: Place) -> Shape {
        Shape(self.graph.note(place, Note::Shape))
    }

    /// An unknown slot, given its node.
    #[inline(always)]
    pub(super) fn with_place(&self, slot: Slot, place: Place) -> Slot {
        slot.at(place, self.shape(place))
    }

    #[inline(always)]
    pub(super) fn hub(&self, slot: Slot) -> u32 {
        self.shape(slot.place).hub()
    }

    #[inline(always)]
    pub(super) fn pivot(&self, slot: Slot) -> Option<u32> {
        if slot.has_masks() {
            slot.pivot()
        } else if slot.is_known() {
            self.chart.shapes.hubs.pivot(slot.set())
        } else {
            None
        }
    }

    /// A hub's row, and the slot of a node that has only one tentacle of each of its kinds. The two pass the same checks,
    /// but for those that count.
    #[inline(always)]
    pub(super) fn likeness(&self, slot: Slot) -> Option<(Shape, Slot)> {
        let (row, spent, pivot) = self.chart.shapes.hubs.summary(slot.set(), || self.hub(slot))?;
        Some((row, slot.with_masks(spent).with_pivot(pivot)))
    }

    /// A slot that has a node, with another pivot.
    #[inline(always)]
    pub(super) fn with_pivot(&mut self, slot: Slot, pivot: Option<u32>) -> Slot {
        if slot.has_masks() {
            slot.with_pivot(pivot)
        } else {
            slot.with_set(self.chart.shapes.hubs.with_pivot(self.hub(slot), slot.set(), pivot))
        }
    }

    /// The slot in the form that is equal to all others that mean the same.
    #[inline(always)]
    pub(super) fn named(&mut self, slot: Slot) -> Slot {
        if slot.is_hub() { slot.with_set(self.chart.shapes.hubs.name(self.hub(slot), slot.set())) } else { slot }
    }

    /// Gives all slots of the match in hand that form.
    #[inline(always)]
    pub(super) fn name_slots(&mut self) {
        if !self.chart.shapes.hubs.is_empty() {
            for index in 0..self.chart.stack.from(self.base).len() {
                let slot = self.named(self.slot(index));
                self.set_slot(index, slot);
            }
        }
    }

    /// Some of the used tentacles as bits. Most clashes of a waiter and a result show here, before any copying.
    #[inline(always)]
    pub(super) fn gate(&self, slot: Slot) -> u32 {
        if slot.is_hub() { self.chart.shapes.hubs.first_word(self.hub(slot), slot.set()) & USED } else { slot.used() }
    }

    #[inline(always)]
    pub(super) fn tentacle(&self, slot: Slot, index: u32) -> Tentacle {
        self.graph.tentacle(End { place: slot.place, index })
    }

    /// Whether a node that is closed now has no edge.
    #[inline(always)]
    pub(super) fn is_isolated(&self, slot: Slot) -> bool {
        slot.place >= self.void
    }

    /// For a slot with masks: a bit for each unused tentacle of these kinds.
    #[inline(always)]
    pub(super) fn unused(&self, slot: Slot, kinds: SetId) -> u32 {
        slot.unused(self.chart.shapes.mask(self.shape(slot.place), kinds))
    }

    /// The unused tentacle of these kinds that has `nth` others before it.
    #[inline(always)]
    pub(super) fn nth_unused(&self, slot: Slot, kinds: SetId, nth: u32) -> Option<u32> {
        if slot.has_masks() {
            let rest = (0..nth).fold(self.unused(slot, kinds), |rest, _| rest & rest.wrapping_sub(1));
            return (rest != 0).then(|| rest.trailing_zeros());
        }
        if kinds == SetId::EMPTY || !slot.is_known() { None } else { self.nth_unused_at_hub(slot, kinds, nth) }
    }

    #[inline(never)]
    fn nth_unused_at_hub(&self, slot: Slot, kinds: SetId, mut nth: u32) -> Option<u32> {
        let (hub, hubs) = (self.hub(slot), &self.chart.shapes.hubs);
        for run in hubs.open_runs(hub, slot.set()).filter(|run| self.plan.sets.has(kinds, run.kind)) {
            let mut indices = run.indices.clone();
            while let Some(index) = hubs.next_missing(hub, slot.set(), indices.clone()) {
                let Some(fewer) = nth.checked_sub(1) else { return Some(index) };
                (nth, indices.start) = (fewer, index + 1);
            }
        }
        None
    }

    /// Whether a slot with a node has an unused tentacle of these kinds.
    #[inline(always)]
    pub(super) fn has_unused(&self, slot: Slot, kinds: SetId) -> bool {
        if kinds == SetId::EMPTY || slot.has_masks() {
            return kinds != SetId::EMPTY && self.unused(slot, kinds) != 0;
        }
        self.chart.shapes.hubs.open_runs(self.hub(slot), slot.set()).any(|run| self.plan.sets.has(kinds, run.kind))
    }
}
