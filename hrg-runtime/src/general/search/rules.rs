//! Choosing a rule, at the start of a call or after a jump.

use super::memo::mix;
use super::state::{Resume, Slot, Visit, hash_slots};
use super::{Goal, Next, Search};
use crate::forest::Piece;
use crate::general::plan::{Entry, Pivot};
use crate::general::rejection::Miss;

impl<'a> Search<'a> {
    #[inline(never)]
    pub(super) fn jump(&mut self, procedure: usize, sources: &[usize], advances: bool) -> Next {
        let ports = self.plan.procedures[procedure].ports;
        if sources.is_empty() {
            self.slots.truncate(ports);
        } else {
            self.scratch.clear();
            self.scratch.extend(sources.iter().map(|&source| self.slots[source]));
            self.slots.truncate(ports);
            self.slots.extend_from_slice(&self.scratch);
        }
        // A match that has had no choice cannot multiply, and one that reads an edge does not run on the spot.
        let alone = advances && !self.head.forked;
        if alone || self.visit(!(procedure as u32)) { self.choose_pivot(procedure) } else { Next::Stop }
    }

    /// Tells whether the match in hand is the first in its state at this place.
    pub(super) fn visit(&mut self, place: u32) -> bool {
        let key = [self.head.call, place, self.head.extent.edges, self.head.extent.isolated, self.head.floor];
        let bucket = self.slots.iter().rfind(|slot| slot.is_known()).map_or(self.graph.void(), |slot| slot.node);
        let (visits, stored, slots) = (&self.chart.visits, &self.chart.slots, &self.slots[..]);
        let state = |visit: usize| {
            (visits[visit].key, &stored[visits[visit].slots as usize..][..visits[visit].length as usize])
        };
        let hash = |visit: Option<usize>| {
            let (key, slots) = visit.map_or((key, slots), state);
            hash_slots(mix(mix(u64::from(key[4]), key[0], key[1]), key[2], key[3]), slots)
        };
        let same = |visit: usize| visits[visit].key[2] == key[2] && state(visit) == (key, slots);
        if let Some(visit) =
            self.chart.visit_memo.find_or_add(&mut self.chart.shapes.places[bucket as usize].visits, same, hash)
        {
            self.add_to_item(self.chart.visits[visit].piece);
            return false;
        }
        let (slots, piece) = (self.chart.store(&self.slots), self.new_item());
        self.chart.visits.push(Visit { key, slots, length: self.slots.len() as u32, piece });
        (self.head.trace, self.head.forked) = ([piece, Piece::NOTHING], false);
        true
    }

    /// Goes on with a procedure's rules. If it has a star, says which tentacle the next round must read.
    #[inline(never)]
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
        if slot.is_owed() { self.nth_unused_of(slot, pivot.kinds, nth) } else { None }
    }

    /// Starts the first rule from `from` on that the ports allow, and leaves the others for later.
    #[inline(never)]
    pub(super) fn enter(&mut self, procedure: u32, from: u32) -> Next {
        let plan = self.plan;
        let entries = &plan.procedures[procedure as usize].entries;
        // A rule is saved only once it has passed its checks.
        let mut chosen = (from > 0).then(|| &entries[from as usize]);
        for (index, entry) in (0..).zip(entries).skip(if from > 0 { from as usize + 1 } else { 0 }) {
            self.work += 1;
            if entry.checks.iter().all(|check| self.fits(self.slots[check.slot], check)) {
                if chosen.is_some() {
                    self.save(Resume::Rules { procedure, from: index });
                    break;
                }
                chosen = Some(entry);
            }
        }
        let Some(entry) = chosen else { return self.lacks_rule(entries) };
        self.slots.resize(entry.slots, Slot::NEW);
        for check in &entry.unmentioned {
            let slot = core::mem::replace(&mut self.slots[check.slot], Slot::NEW);
            self.head.extent.isolated += u32::from(self.is_isolated(slot));
            if self.head.extent.isolated > self.graph.isolated {
                self.misses.note(self.progress(), Miss::LacksIsolated);
                return Next::Stop;
            }
        }
        self.spell(Piece::rule(entry.reading));
        self.head.step = entry.step;
        Next::Go(Resume::Step { from: 0 })
    }

    fn lacks_rule(&mut self, entries: &'a [Entry]) -> Next {
        for entry in entries {
            if !self.misses.has_room(self.progress()) {
                break;
            }
            if let Some(check) = entry.checks.iter().find(|check| !self.fits(self.slots[check.slot], check)) {
                self.fail(self.progress(), self.slots[check.slot], check);
            }
        }
        Next::Stop
    }
}
