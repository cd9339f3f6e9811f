//! Choosing a rule, at the start of a call or after a jump.

use super::memo::mix;
use super::state::{Resume, Slot, Visit, hash_slots};
use super::{Goal, Next, Search};
use crate::forest::Piece;
use crate::general::plan::{Entry, Pivot};

impl Search<'_> {
    #[inline]
    pub(super) fn jump(&mut self, procedure: usize, sources: &[usize]) -> Next {
        let ports = self.plan.procedures[procedure].ports;
        self.scratch.clear();
        self.scratch.extend(sources.iter().map(|&source| self.slots[source]));
        self.slots.truncate(ports);
        self.slots.extend(self.scratch.iter().copied());
        if self.visit(!(procedure as u32)) { self.choose_pivot(procedure) } else { Next::Stop }
    }

    /// Tells whether the match in hand is the first in its state at this place.
    #[inline]
    pub(super) fn visit(&mut self, place: u32) -> bool {
        let key = [self.head.call, place, self.head.extent.edges, self.head.extent.isolated, self.head.floor];
        let hash = hash_slots(mix(mix(u64::from(key[4]), key[0], key[1]), key[2], key[3]), &self.slots);
        let bucket = self.slots.iter().rfind(|slot| slot.is_known()).map_or(self.graph.void(), |slot| slot.node);
        let (visits, stored) = (&self.chart.visits, &self.chart.slots);
        let same =
            |visit: usize| visits[visit].key == key && stored[visits[visit].slots as usize..].starts_with(&self.slots);
        if let Some(visit) = self.chart.visit_memo.find_or_add(bucket as usize, hash, same) {
            self.add_to_item(self.chart.visits[visit].piece);
            return false;
        }
        let (slots, piece) = (self.chart.store(&self.slots), self.new_item());
        self.chart.visits.push(Visit { key, slots, piece });
        self.head.trace = [piece, Piece::NOTHING];
        true
    }

    /// Goes on with a procedure's rules. If it has a star, says which tentacle the next round must read.
    #[inline]
    pub(super) fn choose_pivot(&mut self, index: usize) -> Next {
        let (procedure, rules) = (&self.plan.procedures[index], Resume::Rules { procedure: index as u32, from: 0 });
        // Once a round of a repetition had no pivot, the rest are ordered by their least edges.
        if (self.goal == Goal::All && !procedure.repeats) || self.head.floor > 0 {
            return Next::Go(rules);
        }
        for pivot in &procedure.pivots {
            let slot = self.slots[pivot.slot];
            let Some(last) = self.nth_unused(slot, pivot, pivot.spare) else { continue };
            let mut tentacle = last;
            for nth in (0..pivot.spare).rev() {
                self.slots[pivot.slot] = slot.with_pivot(Some(tentacle));
                self.save(rules);
                tentacle = self.nth_unused(slot, pivot, nth).unwrap_or(last);
            }
            self.slots[pivot.slot] = slot.with_pivot(Some(tentacle));
            break;
        }
        Next::Go(rules)
    }

    #[inline]
    fn nth_unused(&self, slot: Slot, pivot: &Pivot, nth: u32) -> Option<u32> {
        if !(slot.is_known() && slot.is_owed()) {
            return None;
        }
        let mut seen = 0;
        self.find_unused(slot, nth + 1, |_, kind| {
            seen += u32::from(self.plan.sets.has(pivot.kinds, kind));
            seen > nth
        })
    }

    /// Starts the first rule from `from` on that the ports allow, and leaves the others for later.
    #[inline]
    pub(super) fn enter(&mut self, procedure: u32, from: u32) -> Next {
        let entries = &self.plan.procedures[procedure as usize].entries;
        // A rule is saved only once it has passed its checks.
        let first = if from == 0 { self.next_rule(entries, 0) } else { Some(from) };
        let Some(first) = first else { return Next::Stop };
        if let Some(from) = self.next_rule(entries, first + 1) {
            self.save(Resume::Rules { procedure, from });
        }
        let entry = &entries[first as usize];
        self.slots.resize(entry.slots, Slot::NEW);
        entry.checks.iter().for_each(|check| self.close(check));
        self.spell(Piece::rule(entry.reading));
        self.head.step = entry.step;
        if self.within_input() { Next::Go(Resume::Step { from: 0 }) } else { Next::Stop }
    }

    #[inline]
    fn next_rule(&mut self, entries: &[Entry], from: u32) -> Option<u32> {
        for (index, entry) in (from..).zip(&entries[from as usize..]) {
            self.work += 1;
            match entry.checks.iter().find_map(|check| self.misfit(*self.slots.get(check.slot)?, check)) {
                Some(miss) => self.miss(miss),
                None => return Some(index),
            }
        }
        None
    }
}
