//! The checks of the tentacles that a node has left, and why they fail.

use super::Search;
use super::slot::Slot;
use crate::plan::Check;
use crate::rejection::{Miss, Misses};

impl<'a> Search<'a> {
    /// The slot's pivot, if nothing after the check can read it.
    #[inline(always)]
    pub(super) fn due_pivot(&self, slot: Slot, check: &Check) -> Option<u32> {
        let pivot = self.pivot(slot)?;
        let rest = check.rest(slot.is_owed());
        let can_wait = if slot.has_masks() {
            self.unused(slot, rest) >> pivot & 1 != 0
        } else {
            self.plan.sets.has(rest, self.tentacle(slot, pivot).kind)
        };
        (!can_wait).then_some(pivot)
    }

    #[inline(always)]
    pub(super) fn fits(&self, slot: Slot, check: &Check) -> bool {
        if !slot.has_masks() {
            return !slot.is_known() || self.fits_at_hub(slot, check);
        }
        self.chart.shapes.fits(self.shape(slot.place), slot, check)
    }

    /// Gives a slot its new state if that fits, or frees it if the rule is done with its node.
    #[inline(always)]
    pub(super) fn pass(&mut self, slot: Slot, check: &'a Check) -> bool {
        if !self.fits(slot, check) {
            self.fail(slot, check);
            return false;
        }
        self.set_slot(check.slot, if check.closes { Slot::NEW } else { slot });
        true
    }

    #[inline(never)]
    fn fits_at_hub(&self, slot: Slot, check: &Check) -> bool {
        match self.likeness(slot).filter(|_| !check.counts(slot.is_owed())) {
            Some((row, like)) => self.chart.shapes.fits(row, like, check),
            None => self.misfit(slot, check).is_none(),
        }
    }

    /// Why a slot with a node fails a check, if it does.
    #[inline(never)]
    fn misfit(&self, slot: Slot, check: &Check) -> Option<Miss> {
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

    /// Keeps a failed check if no match has come further.
    #[inline(never)]
    pub(super) fn fail(&mut self, slot: Slot, check: &'a Check) {
        let progress = self.progress();
        if self.misses.has_room(progress) {
            if self.failed.first().is_some_and(|&(earlier, ..)| earlier < progress) {
                self.failed.clear();
            }
            if self.failed.len() < Misses::KEPT {
                self.failed.push((progress, slot, check));
            }
        }
    }

    /// What stopped the matches that came furthest.
    pub fn take_misses(&mut self) -> Misses {
        self.note_lonely_groups();
        for (progress, slot, check) in core::mem::take(&mut self.failed) {
            if let Some(miss) = self.misfit(slot, check) {
                self.misses.note(progress, miss);
            }
        }
        core::mem::take(&mut self.misses)
    }
}
