//! Looks at the tentacles that a node has left: by masks where it has them, and else kind by kind.

use super::Search;
use super::state::Slot;
use crate::general::kinds::SetId;
use crate::general::plan::Check;
use crate::general::rejection::{Miss, Misses};
use core::ops::Range;

impl<'a> Search<'a> {
    #[inline(always)]
    pub(super) fn with_node(&self, mut slot: Slot, node: u32) -> Slot {
        (slot.node, slot.row) = (node, self.chart.shapes.row(node));
        slot
    }

    /// Whether a node that is closed now has no edge.
    #[inline(always)]
    pub(super) fn is_isolated(&self, slot: Slot) -> bool {
        !slot.is_known() || slot.node == self.graph.void()
    }

    #[inline(always)]
    fn unused(&self, slot: Slot, kinds: SetId) -> u32 {
        self.chart.shapes.mask(slot.row, kinds) & !slot.used.0
    }

    /// The kinds of a node's tentacles, each with the indices that have it.
    #[inline]
    fn runs(&self, node: u32) -> impl Iterator<Item = (u32, Range<u32>)> {
        let mut start = 0;
        core::iter::from_fn(move || {
            let kind = self.graph.at(node).get(start as usize)?.kind;
            let end = self.first_of_kind(node, kind + 1);
            Some((kind, core::mem::replace(&mut start, end)..end))
        })
    }

    #[inline]
    fn unused_in(&self, slot: Slot, mut run: Range<u32>) -> impl Iterator<Item = u32> {
        let degree = self.graph.at(slot.node).len();
        core::iter::from_fn(move || {
            let index =
                self.chart.subsets.next_missing(slot.used, degree, run.next()?).filter(|&index| index < run.end)?;
            run.start = index + 1;
            Some(index)
        })
    }

    #[inline]
    fn unused_of(&self, slot: Slot, kinds: SetId) -> impl Iterator<Item = u32> {
        let runs = self.runs(slot.node).filter(move |&(kind, _)| self.plan.sets.has(kinds, kind));
        runs.flat_map(move |(_, run)| self.unused_in(slot, run))
    }

    /// The index of the node's first tentacle of this kind or a later one.
    fn first_of_kind(&self, node: u32, kind: u32) -> u32 {
        match self.graph.at(node) {
            [first, ..] if first.kind >= kind => 0,
            [_, second, ..] if second.kind >= kind => 1,
            all @ [.., last] if last.kind < kind => all.len() as u32,
            all @ [.., second_last, _] if second_last.kind < kind => all.len() as u32 - 1,
            all => all.partition_point(|tentacle| tentacle.kind < kind) as u32,
        }
    }

    /// The first unused tentacle of a kind from `from` on. `only` is the set of just that kind.
    #[inline(always)]
    pub(super) fn next_unused(&self, slot: Slot, only: SetId, kind: u32, from: u32) -> Option<u32> {
        if slot.row.has_masks() {
            let rest = u64::from(self.unused(slot, only)) >> from;
            return (rest != 0).then(|| from + rest.trailing_zeros());
        }
        let (tentacles, from) =
            (self.graph.at(slot.node), if from == 0 { self.first_of_kind(slot.node, kind) } else { from });
        self.chart
            .subsets
            .next_missing(slot.used, tentacles.len(), from)
            .filter(|&index| tentacles[index as usize].kind == kind)
    }

    /// The unused tentacle of these kinds that has `nth` others before it.
    #[inline(always)]
    pub(super) fn nth_unused_of(&self, slot: Slot, kinds: SetId, nth: u32) -> Option<u32> {
        if slot.row.has_masks() {
            let rest = (0..nth).fold(self.unused(slot, kinds), |rest, _| rest & rest.wrapping_sub(1));
            return (rest != 0).then(|| rest.trailing_zeros());
        }
        if kinds == SetId::EMPTY || !slot.is_known() { None } else { self.nth_unused_by_kinds(slot, kinds, nth) }
    }

    fn nth_unused_by_kinds(&self, slot: Slot, kinds: SetId, nth: u32) -> Option<u32> {
        self.unused_of(slot, kinds).nth(nth as usize)
    }

    /// The slot's pivot, if nothing after the check can read it.
    #[inline(always)]
    pub(super) fn due_pivot(&self, slot: Slot, check: &Check) -> Option<u32> {
        let (pivot, rest) = (slot.pivot()?, if slot.is_owed() { check.round } else { check.later });
        let can_wait = if slot.row.has_masks() {
            self.chart.shapes.mask(slot.row, rest) >> pivot & 1 != 0
        } else {
            self.plan.sets.has(rest, self.graph.at(slot.node)[pivot as usize].kind)
        };
        (!can_wait).then_some(pivot)
    }

    #[inline(always)]
    pub(super) fn fits(&self, slot: Slot, check: &Check) -> bool {
        if !slot.row.has_masks() {
            return !slot.is_known() || self.misfit(slot, check).is_none();
        }
        let later = self.unused(slot, check.later);
        let count = || if later & later.wrapping_sub(1) == 0 { u32::from(later != 0) } else { later.count_ones() };
        let enough = if later == 0 { check.least == 0 } else { check.least <= 1 || count() >= check.least };
        enough
            && self.unused(slot, check.forbidden[usize::from(slot.is_owed())]) == 0
            && (check.most == u32::MAX || !slot.is_owed() || count() <= check.most)
            && self.due_pivot(slot, check).is_none()
    }

    /// Why a slot with a node fails a check, if it does.
    #[inline(never)]
    fn misfit(&self, slot: Slot, check: &Check) -> Option<Miss> {
        let (sets, forbidden) = (&self.plan.sets, check.forbidden[usize::from(slot.is_owed())]);
        let most = if slot.is_owed() { check.most } else { u32::MAX };
        let (mut count, mut stray, enough) = (0, None, check.least.max(most.wrapping_add(1)));
        for (kind, run) in self.runs(slot.node) {
            if sets.has(forbidden, kind) {
                stray = stray.or_else(|| self.unused_in(slot, run).next());
            } else if sets.has(check.later, kind) {
                for index in self.unused_in(slot, run).take((enough - count) as usize) {
                    count += 1;
                    stray = stray.or((count > most).then_some(index));
                }
            }
        }
        if count < check.least {
            return Some(Miss::Lacks { node: slot.node, kinds: if count == 0 { check.first } else { check.later } });
        }
        let edge = self.graph.at(slot.node)[stray.or_else(|| self.due_pivot(slot, check))? as usize].edge;
        Some(Miss::Stray { node: slot.node, edge, satisfied: check.least > 0 })
    }

    /// Keeps a failed check if no match has come further.
    #[inline]
    pub(super) fn fail(&mut self, progress: u32, slot: Slot, check: &'a Check) {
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
    pub fn misses(&mut self) -> &Misses {
        self.note_lonely_groups();
        for (progress, slot, check) in core::mem::take(&mut self.failed) {
            if let Some(miss) = self.misfit(slot, check) {
                self.misses.note(progress, miss);
            }
        }
        &self.misses
    }
}
