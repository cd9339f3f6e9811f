//! Questions about a slot's node and changes to its tentacles. Its masks serve for them if it has any, and else its hub.

use super::hubs::Hubs;
use super::records::Gate;
use super::shapes::Shapes;
use super::slot::{HubId, Shape, Slot, SubsetId, USED};
use crate::incidence::{End, Incidence, Note, Place, Tentacle};
use crate::misses::Miss;
use hrg_tables::general::{Check, KindSet, SetId};

pub(super) struct Nodes<'a> {
    pub graph: &'a mut Incidence,
    pub shapes: Shapes,
    sets: &'a [KindSet],
    /// What the graph says of itself, kept at hand.
    pub edges: u32,
    pub isolated: u32,
    pub void: Place,
    pub world: Place,
}

impl<'a> Nodes<'a> {
    pub fn new(graph: &'a mut Incidence, sets: &'a [KindSet], mut shapes: Shapes) -> Self {
        shapes.find(graph, sets);
        Self {
            edges: graph.edge_count(),
            isolated: graph.isolated,
            void: graph.void(),
            world: graph.world(),
            graph,
            shapes,
            sets,
        }
    }

    #[inline(always)]
    pub fn hubs(&self) -> &Hubs {
        &self.shapes.hubs
    }

    #[inline(always)]
    pub fn shape(&self, place: Place) -> Shape {
        Shape(self.graph.note(place, Note::Shape))
    }

    /// An unknown slot, given its node.
    #[inline(always)]
    pub fn with_place(&self, slot: Slot, place: Place) -> Slot {
        slot.at(place, self.shape(place))
    }

    #[inline(always)]
    pub fn hub(&self, slot: Slot) -> HubId {
        self.shape(slot.place).hub()
    }

    #[inline(always)]
    pub fn tentacle(&self, slot: Slot, index: u32) -> Tentacle {
        self.graph.tentacle(End { place: slot.place, index })
    }

    /// Whether a node that is closed now has no edge.
    #[inline(always)]
    pub fn is_isolated(&self, slot: Slot) -> bool {
        slot.place >= self.void
    }

    /// A hub's row, and the slot of a node that has only one tentacle of each of its kinds. The two pass the same checks,
    /// but for those that count.
    #[inline(always)]
    pub fn likeness(&self, slot: Slot) -> Option<(Shape, Slot)> {
        let (row, spent, pivot) = self.hubs().summary(slot.set(), || self.hub(slot))?;
        Some((row, slot.with_masks(spent).with_pivot(pivot)))
    }

    /// The slot in the form that is equal to all others that mean the same.
    #[inline(always)]
    pub fn named(&mut self, slot: Slot) -> Slot {
        if !slot.is_hub() {
            return slot;
        }
        let hub = self.hub(slot);
        slot.with_set(self.shapes.hubs.name(hub, slot.set()))
    }

    #[inline(always)]
    pub fn gate(&self, slot: Slot) -> Gate {
        Gate(if slot.is_hub() { self.hubs().first_word(self.hub(slot), slot.set()) & USED } else { slot.used() })
    }

    /// For a slot with masks: a bit for each unused tentacle of these kinds.
    #[inline(always)]
    pub fn unused(&self, slot: Slot, kinds: SetId) -> u32 {
        slot.unused(self.shapes.mask(self.shape(slot.place), kinds))
    }

    /// The unused tentacle of these kinds that has `nth` others before it.
    #[inline(always)]
    pub fn nth_unused(&self, slot: Slot, kinds: SetId, nth: u32) -> Option<u32> {
        if slot.has_masks() {
            let rest = (0..nth).fold(self.unused(slot, kinds), |rest, _| rest & rest.wrapping_sub(1));
            return (rest != 0).then(|| rest.trailing_zeros());
        }
        if kinds == SetId::EMPTY || !slot.is_known() { None } else { self.nth_unused_at_hub(slot, kinds, nth) }
    }

    #[inline(never)]
    fn nth_unused_at_hub(&self, slot: Slot, kinds: SetId, mut nth: u32) -> Option<u32> {
        let hub = self.hub(slot);
        for run in self.hubs().open_runs(hub, slot.set()).filter(|run| self.sets[kinds.index()].has(run.kind)) {
            let mut indices = run.indices.clone();
            while let Some(index) = self.hubs().next_missing(hub, slot.set(), indices.clone()) {
                let Some(fewer) = nth.checked_sub(1) else { return Some(index) };
                nth = fewer;
                indices.start = index + 1;
            }
        }
        None
    }

    /// Whether a slot with a node has an unused tentacle of these kinds.
    #[inline(always)]
    pub fn has_unused(&self, slot: Slot, kinds: SetId) -> bool {
        if kinds == SetId::EMPTY || slot.has_masks() {
            return kinds != SetId::EMPTY && self.unused(slot, kinds) != 0;
        }
        self.hubs().open_runs(self.hub(slot), slot.set()).any(|run| self.sets[kinds.index()].has(run.kind))
    }

    /// A hub's set with one more tentacle, unless it has that one. A match that has `forked` may come to the same set
    /// again and again, so it gets the set's one name.
    #[inline(never)]
    pub fn mark_at_hub(&mut self, slot: Slot, index: u32, forked: bool) -> Option<SubsetId> {
        let hub = self.hub(slot);
        let hubs = &mut self.shapes.hubs;
        if forked { hubs.insert_named(hub, slot.set(), index) } else { hubs.insert(hub, slot.set(), index) }
    }

    #[inline(always)]
    pub fn pivot(&self, slot: Slot) -> Option<u32> {
        if slot.has_masks() {
            slot.pivot()
        } else if slot.is_known() {
            self.hubs().pivot(slot.set())
        } else {
            None
        }
    }

    /// A slot that has a node, with another pivot.
    #[inline(always)]
    pub fn with_pivot(&mut self, slot: Slot, pivot: Option<u32>) -> Slot {
        if slot.has_masks() {
            return slot.with_pivot(pivot);
        }
        let hub = self.hub(slot);
        slot.with_set(self.shapes.hubs.with_pivot(hub, slot.set(), pivot))
    }

    /// The slot with its first unused tentacle of these kinds as its pivot.
    #[inline(always)]
    pub fn with_first_as_pivot(&mut self, slot: Slot, kinds: SetId) -> Option<Slot> {
        if !slot.has_masks()
            && let Some((row, like)) = self.likeness(slot)
        {
            let run = like.unused(self.shapes.mask(row, kinds)).trailing_zeros();
            let hub = self.hub(slot);
            return self.shapes.hubs.pivot_in(hub, slot.set(), run).map(|set| slot.with_set(set));
        }
        self.nth_unused(slot, kinds, 0).map(|first| self.with_pivot(slot, Some(first)))
    }

    /// The slot's pivot, if nothing after the check can read it.
    #[inline(always)]
    pub fn due_pivot(&self, slot: Slot, check: &Check) -> Option<u32> {
        let pivot = self.pivot(slot)?;
        let rest = check.rest(slot.is_owed());
        let can_wait = if slot.has_masks() {
            self.unused(slot, rest) >> pivot & 1 != 0
        } else {
            self.sets[rest.index()].has(self.tentacle(slot, pivot).kind)
        };
        (!can_wait).then_some(pivot)
    }

    #[inline(always)]
    pub fn fits(&self, slot: Slot, check: &Check) -> bool {
        if !slot.has_masks() {
            return !slot.is_known() || self.fits_at_hub(slot, check);
        }
        self.shapes.fits(self.shape(slot.place), slot, check)
    }

    #[inline(never)]
    fn fits_at_hub(&self, slot: Slot, check: &Check) -> bool {
        match self.likeness(slot).filter(|_| !check.counts(slot.is_owed())) {
            Some((row, like)) => self.shapes.fits(row, like, check),
            None => self.misfit(slot, check).is_none(),
        }
    }

    /// Why a slot with a node fails a check, if it does.
    #[inline(never)]
    pub fn misfit(&self, slot: Slot, check: &Check) -> Option<Miss> {
        let later = |nth| self.nth_unused(slot, check.later, nth);
        if check.least > 0 && later(check.least - 1).is_none() {
            let kinds = if later(0).is_none() { check.first } else { check.later };
            return Some(Miss::Lacks { place: slot.place, kinds });
        }
        let forbidden = self.nth_unused(slot, check.forbidden[usize::from(slot.is_owed())], 0);
        let surplus = if slot.is_owed() && check.most != u32::MAX { later(check.most) } else { None };
        let stray = forbidden.into_iter().chain(surplus).min().or_else(|| self.due_pivot(slot, check))?;
        Some(Miss::Stray { place: slot.place, edge: self.tentacle(slot, stray).edge, satisfied: check.least > 0 })
    }
}
