//! Choosing a rule, at the start of a call or after a jump.

use super::bits::members;
use super::cells::{Cell, same};
use super::memo::{mix, mix_cells};
use super::slot::Slot;
use super::state::{Call, Head, Origin, Rules, Task, Visit};
use super::verdicts::BATCH;
use super::{Goal, Search};
use crate::forest::Piece;
use crate::incidence::Note;
use crate::plan::{Entry, Plan, Step};
use crate::rejection::Miss;

#[inline(always)]
fn hash_visit(visit: Visit, slots: &[Cell]) -> u64 {
    mix_cells(mix(mix(visit.floor.into(), visit.call, visit.point), visit.edges, visit.isolated), slots)
}

/// How many slots the visits of a point have.
fn slots_at(plan: &Plan, point: u32) -> usize {
    match plan.steps.get(point as usize) {
        Some(&Step::Merge { kept }) => kept,
        _ => plan.procedures[!point as usize].slots,
    }
}

impl<'a> Search<'a> {
    #[inline(never)]
    pub(super) fn jump(&mut self, procedure: u32, sources: &[usize], advances: bool) -> bool {
        let (slots, base) = (self.plan.procedures[procedure as usize].slots, self.base as usize);
        let stack = &mut self.chart.stack.0;
        match *sources {
            [] => {}
            [first] => stack[base + slots - 1] = stack[base + first],
            [first, second] => {
                [stack[base + slots - 2], stack[base + slots - 1]] = [stack[base + first], stack[base + second]]
            }
            _ => {
                // A source may be the slot of another moved port, so they all go by way of the top.
                let top = stack.len();
                sources.iter().for_each(|&source| stack.push(stack[base + source]));
                stack.copy_within(top.., base + slots - sources.len());
            }
        }
        stack.truncate(base + slots);
        self.leave_trace();
        // A match that has had no choice cannot multiply, and one that reads an edge does not run on the spot.
        if advances && !self.head.forked {
            return self.choose_rule(procedure, Origin::Saved(procedure), Rules::ALL);
        }
        self.visit(!procedure, slots).is_some_and(|visit| self.choose_rule(procedure, Origin::Visit(visit), Rules::ALL))
    }

    /// Makes a visit of the match in hand, if it is the first in its state at this point.
    #[inline(never)]
    pub(super) fn visit(&mut self, point: u32, slots: usize) -> Option<u32> {
        self.leave_trace();
        self.name_slots();
        let Head { call, edges, isolated, least, floor, .. } = self.head;
        let bucket = self.slots().rfind(|slot| slot.is_known()).map_or(self.void, |slot| slot.place);
        let new =
            Visit { call, point, edges, isolated, least, floor, piece: 0, next: self.graph.note(bucket, Note::Visits) };
        let (table, cells) = (&self.chart.table, self.chart.stack.run(self.base, slots));
        let is_same = |at, old: Visit| {
            (old.edges, old.isolated, old.call, old.point, old.floor) == (edges, isolated, call, point, floor)
                && same(table.after::<Visit>(at, slots), cells)
        };
        let vacancy = match self.chart.visits.find(table, new.next, is_same, || hash_visit(new, cells)) {
            Ok(visit) => {
                self.add_to_item(table.get::<Visit>(visit).piece);
                return None;
            }
            Err(vacancy) => vacancy,
        };
        let (piece, table) = (self.new_item(), &mut self.chart.table);
        let visit = table.push(Visit { piece: piece.to_bits(), ..new });
        table.extend(self.chart.stack.run(self.base, slots));
        let hash = |at, old: Visit| hash_visit(old, table.after::<Visit>(at, slots_at(self.plan, old.point)));
        *self.graph.note_mut(bucket, Note::Visits) = self.chart.visits.add(table, visit, vacancy, hash);
        (self.head.trace, self.head.forked) = ([piece, Piece::NOTHING], false);
        Some(visit)
    }

    /// Goes on with a procedure's rules. The `origin` says where the match in hand can be found again.
    #[inline(always)]
    pub(super) fn choose_rule(&mut self, index: u32, mut origin: Origin, mut rules: Rules) -> bool {
        let procedure = &self.plan.procedures[index as usize];
        // Once a round of a repetition had no pivot, the rest are ordered by their least edges.
        if !procedure.pivots.is_empty() && (self.goal < Goal::All || procedure.repeats) && self.head.floor == 0 {
            (origin, rules) = (Origin::Saved(index), Rules::ALL);
            self.choose_pivot(procedure, origin);
        }
        self.enter(&procedure.entries, rules, origin)
    }

    #[inline(always)]
    pub(super) fn put_off_rules(&mut self, origin: Origin, rules: Rules) {
        if let Origin::Saved(_) = origin {
            self.save();
        }
        self.chart.tasks.push(Task::Rules { origin, rules, traces: self.traces });
        self.head.forked = true;
    }

    /// Takes up the rules that were put off.
    #[inline(always)]
    pub(super) fn resume_rules(&mut self, origin: Origin, rules: Rules, traces: u32) -> bool {
        let (procedures, table, stack) = (&self.plan.procedures, &self.chart.table, &mut self.chart.stack);
        stack.cut(self.base);
        let procedure = match origin {
            Origin::Call(call) => {
                let procedure = &procedures[table.get::<Call>(call).procedure as usize];
                stack.extend(table.after::<Call>(call, procedure.slots));
                self.head = Head::start(call);
                procedure
            }
            Origin::Visit(visit) => {
                let Visit { call, point, edges, isolated, least, floor, piece, .. } = table.get(visit);
                let (procedure, trace) = (&procedures[!point as usize], [Piece::from_bits(piece), Piece::NOTHING]);
                stack.extend(table.after::<Visit>(visit, procedure.slots));
                self.head = Head { edges, isolated, least, floor, trace, ..Head::start(call) };
                procedure
            }
            Origin::Saved(procedure) => {
                self.restore();
                &procedures[procedure as usize]
            }
        };
        self.resume_after(traces);
        self.enter(&procedure.entries, rules, origin)
    }

    /// Starts the first of some rules that the ports allow, and leaves the others for later.
    #[inline(never)]
    fn enter(&mut self, entries: &'a [Entry], rules: Rules, origin: Origin) -> bool {
        let (first, rest) =
            if entries.len() <= BATCH { self.first_of_few(entries, rules) } else { self.first_of_many(entries, rules) };
        let Some(entry) = entries.get(first) else { return self.lacks_rule(entries) };
        if rest != 0 {
            self.put_off_rules(origin, Rules(rest));
        }
        self.widen(entry.slots);
        self.spell(Piece::rule(entry.reading));
        self.head.step = entry.step;
        entry.unmentioned.is_empty() || self.close_unmentioned(entry)
    }

    /// The first rule to try, which is past the last if there is none, and a bit for each of the others.
    #[inline(always)]
    fn first_of_few(&mut self, entries: &[Entry], rules: Rules) -> (usize, u32) {
        let mut rest = if rules == Rules::ALL { self.allowed(entries) } else { rules.0 };
        loop {
            let first = rest.trailing_zeros() as usize;
            rest &= rest.wrapping_sub(1);
            if rest == 0 || !entries[first].probe.as_ref().is_some_and(|probe| self.falls_short(probe)) {
                return (first, rest);
            }
            self.resume_after(self.traces);
        }
    }

    /// The first rule to try, likewise, and the second or else 0.
    #[inline(never)]
    fn first_of_many(&mut self, entries: &[Entry], rules: Rules) -> (usize, u32) {
        let from = rules.0 as usize;
        let mut allowed = entries.chunks(BATCH).enumerate().skip(from / BATCH).flat_map(|(nth, batch)| {
            self.work += 1;
            members(self.allowed(batch)).map(move |bit| nth * BATCH + bit as usize)
        });
        (allowed.find(|&index| index >= from).unwrap_or(entries.len()), allowed.next().unwrap_or(0) as u32)
    }

    #[inline(never)]
    fn close_unmentioned(&mut self, entry: &Entry) -> bool {
        for check in &entry.unmentioned {
            self.head.isolated += u32::from(self.is_isolated(self.slot(check.slot)));
            self.set_slot(check.slot, Slot::NEW);
        }
        if self.head.isolated > self.isolated {
            self.misses.note(self.progress(), Miss::LacksIsolated);
        }
        self.head.isolated <= self.isolated
    }

    #[inline(never)]
    fn lacks_rule(&mut self, entries: &'a [Entry]) -> bool {
        for entry in entries {
            if !self.misses.has_room(self.progress()) {
                break;
            }
            if let Some(check) = entry.checks.iter().find(|check| !self.fits(self.slot(check.slot), check)) {
                self.fail(self.slot(check.slot), check);
            }
        }
        false
    }
}
