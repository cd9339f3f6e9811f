//! Looks at the tentacles that a node has left.

use super::Search;
use super::state::Slot;
use super::subsets::SMALL;
use crate::general::kinds::SetId;
use crate::general::plan::{Argument, Check};
use crate::general::rejection::Miss;

impl Search<'_> {
    /// Shows `stop` the index and kind of unused tentacles until it returns true. Of each kind it is
    /// shown at least the first `enough`.
    #[inline]
    pub(super) fn find_unused(&self, slot: Slot, enough: u32, mut stop: impl FnMut(u32, u32) -> bool) -> Option<u32> {
        let tentacles = self.graph.at(slot.node);
        if tentacles.len() <= SMALL {
            let mut unused = !slot.used.0 & ((1_u64 << tentacles.len()) - 1) as u32;
            while unused != 0 {
                let index = unused.trailing_zeros();
                if stop(index, tentacles[index as usize].kind) {
                    return Some(index);
                }
                unused &= unused - 1;
            }
            return None;
        }
        let (mut from, mut run) = (0, (u32::MAX, 0));
        while let Some(index) = self.chart.subsets.next_missing(slot.used, tentacles.len(), from) {
            let kind = tentacles[index as usize].kind;
            if stop(index, kind) {
                return Some(index);
            }
            run = (kind, if run.0 == kind { run.1 + 1 } else { 1 });
            from = if run.1 < enough { index + 1 } else { self.first_of_kind(slot.node, kind + 1) };
        }
        None
    }

    /// The index of the node's first tentacle of this kind or a later one.
    #[inline]
    pub(super) fn first_of_kind(&self, node: u32, kind: u32) -> u32 {
        match self.graph.at(node) {
            [first, ..] if first.kind >= kind => 0,
            [_, second, ..] if second.kind >= kind => 1,
            all @ [.., last] if last.kind < kind => all.len() as u32,
            all => all.partition_point(|tentacle| tentacle.kind < kind) as u32,
        }
    }

    #[inline]
    pub(super) fn has_unused(&self, slot: Slot, kinds: SetId) -> bool {
        kinds != SetId::EMPTY && self.find_unused(slot, 1, |_, kind| self.plan.sets.has(kinds, kind)).is_some()
    }

    /// The slot's pivot, if nothing after the check can read it.
    #[inline]
    pub(super) fn due_pivot(&self, slot: Slot, check: &Check) -> Option<u32> {
        let rest = if slot.is_owed() { check.round } else { check.later };
        slot.pivot().filter(|&pivot| !self.plan.sets.has(rest, self.graph.at(slot.node)[pivot as usize].kind))
    }

    /// Why the slot fails the check, if it does.
    #[inline]
    pub(super) fn misfit(&self, slot: Slot, check: &Check) -> Option<Miss> {
        if !slot.is_known() {
            return None;
        }
        let (sets, allowed) = (&self.plan.sets, check.allowed[usize::from(slot.is_owed())]);
        let most = if slot.is_owed() { check.most } else { u32::MAX };
        let (mut count, mut stray) = (0, None);
        self.find_unused(slot, check.least.max(most.wrapping_add(1)), |index, kind| {
            let wanted = sets.has(check.later, kind);
            count += u32::from(wanted);
            if count > most || !(wanted || sets.has(allowed, kind)) {
                stray = Some(index);
            }
            false
        });
        let edge = |index: u32| self.graph.at(slot.node)[index as usize].edge;
        if count < check.least {
            return Some(Miss::Lacks { node: slot.node, kinds: check.later });
        }
        let stray = stray.or_else(|| self.due_pivot(slot, check))?;
        Some(Miss::Stray { node: slot.node, edge: edge(stray), satisfied: check.least > 0 })
    }

    #[inline]
    pub(super) fn miss(&mut self, miss: Miss) {
        self.misses.note(self.progress(), miss);
    }

    /// Checks the nodes of a literal that has just been matched, and closes those that are done with.
    #[inline]
    pub(super) fn settle(&mut self, arguments: &[Argument]) -> bool {
        for Argument { after, .. } in arguments {
            let mut slot = self.slots[after.slot];
            if slot
                .pivot()
                .is_some_and(|pivot| self.chart.subsets.contains(slot.used, self.graph.at(slot.node).len(), pivot))
            {
                slot = slot.with_pivot(None);
                self.slots[after.slot] = slot;
            }
            if let Some(miss) = self.misfit(slot, after) {
                self.miss(miss);
                return false;
            }
            self.close(after);
        }
        self.within_input()
    }

    /// Forgets a node that has passed its last check.
    #[inline]
    pub(super) fn close(&mut self, check: &Check) {
        if check.closes {
            let slot = core::mem::replace(&mut self.slots[check.slot], Slot::NEW);
            self.head.extent.isolated += u32::from(!slot.is_known() || slot.node == self.graph.void());
        }
    }

    /// Whether the match has derived no more than there is. This is what ends a match that goes round a cycle.
    #[inline]
    pub(super) fn within_input(&mut self) -> bool {
        if self.head.extent.isolated > self.graph.isolated {
            self.miss(Miss::LacksIsolated);
            return false;
        }
        self.head.extent.edges <= self.graph.edge_count()
    }

    /// Gives a slot its node, unless it has another, or another slot has this one.
    #[inline]
    pub(super) fn bind(&mut self, slot: usize, node: u32) -> bool {
        if self.slots[slot].is_known() {
            return self.slots[slot].node == node;
        }
        if self.slots.iter().any(|other| other.node == node) && node != self.graph.void() {
            self.miss(Miss::Again { node });
            return false;
        }
        self.slots[slot].node = node;
        true
    }
}
