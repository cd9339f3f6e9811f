//! The end of a rule, where the match in hand becomes a result of its call.

use super::calls::ROOT;
use super::cells::{Cell, Record, same};
use super::memo::{SPILLED, Vacancy, mix, mix_cells, vacancy};
use super::slot::Slot;
use super::state::{Call, Group, Head, Outcome, Task, Waiter};
use super::{Goal, Search};
use crate::forest::Piece;
use core::mem::replace;
use hrg_runtime::ids::NONE;

#[inline(always)]
fn hash_result(call: u32, edges: u32, isolated: u32, ports: &[Cell]) -> u64 {
    mix_cells(mix(isolated.into(), call, edges), ports)
}

impl Search<'_> {
    /// The result of a call that has so many edges and isolated nodes, and these ports.
    #[inline(always)]
    pub(super) fn find_result(
        &self,
        call: u32,
        bucket: u32,
        edges: u32,
        isolated: u32,
        ports: &[Cell],
    ) -> Result<u32, Vacancy> {
        let table = &self.chart.table;
        let is_same = |at, old: Outcome| {
            (old.edges, old.isolated, old.call) == (edges, isolated, call)
                && same(table.after::<Outcome>(at, ports.len()), ports)
        };
        self.chart.results.find(table, bucket, is_same, || hash_result(call, edges, isolated, ports))
    }

    #[inline(never)]
    pub(super) fn finish(&mut self, ports: usize) -> bool {
        let Head { call, edges, isolated, least, .. } = self.head;
        let Call { procedure, waiter, result: earlier, tasks, .. } = self.chart.table.get(call);
        self.leave_trace();
        self.name_slots();
        let is_monotone = earlier == NONE || (tasks == Call::MONOTONE && self.keeps_direction(earlier));
        let bucket = match tasks {
            _ if is_monotone => NONE,
            Call::MONOTONE => self.index_results(call, ports),
            SPILLED => SPILLED,
            _ => earlier,
        };
        let vacancy = match self.find_result(call, bucket, edges, isolated, self.chart.stack.run(self.base, ports)) {
            Ok(known) => {
                self.add_to_item(self.chart.table.get::<Outcome>(known).piece);
                return false;
            }
            Err(vacancy) => vacancy,
        };
        let (piece, gate) = (self.new_item(), if ports > 0 { self.gate(self.slot(0)) } else { 0 });
        let outcome =
            Outcome { call, piece: piece.to_bits(), edges, isolated, earlier, earlier_in_group: NONE, gate, least };
        let result = self.chart.table.push(outcome);
        self.chart.table.extend(self.chart.stack.run(self.base, ports));

        // With no task and no waiter left since it began, nothing can bring the call a further result.
        let is_alone = || self.base == waiter + Waiter::CELLS && self.chart.stack.get::<Waiter>(waiter).earlier == NONE;
        if earlier == NONE && tasks as usize == self.chart.tasks.len() && call != ROOT && is_alone() {
            self.chart.table.update(call, |call: &mut Call| (call.result, call.tasks) = (result, Call::SETTLED));
            let site = self.release(waiter);
            return self.join(site, result);
        }

        let tasks = if is_monotone { Call::MONOTONE } else { self.add_result(result, vacancy, ports) };
        self.chart.table.update(call, |call: &mut Call| (call.result, call.tasks) = (result, tasks));
        if let Some(key) = self.plan.procedures[procedure as usize].key {
            self.add_to_group(call, self.slot(key), result);
        }
        if call == ROOT && self.reach_root(piece) {
            self.chart.tasks.clear();
            return false;
        }
        self.offer_to_waiters(waiter, result, NONE)
    }

    /// Whether the match in hand has more edges than all results of its call so far, or fewer, and so is none of them.
    /// That is how the stretches of a long sequence come.
    #[inline(always)]
    fn keeps_direction(&self, latest: u32) -> bool {
        let latest: Outcome = self.chart.table.get(latest);
        let direction = self.head.edges.cmp(&latest.edges);
        let before = self.chart.table.find::<Outcome>(latest.earlier);
        direction.is_ne() && before.is_none_or(|before| latest.edges.cmp(&before.edges) == direction)
    }

    /// Makes the results of a call ready to be looked up once they are no longer monotone, and gives their bucket.
    fn index_results(&mut self, call: u32, ports: usize) -> u32 {
        let latest = self.chart.table.get::<Call>(call).result;
        let tasks = self.add_result(latest, vacancy::<Outcome>(&self.chart.table, latest), ports);
        self.chart.table.update(call, |call: &mut Call| call.tasks = tasks);
        if tasks == SPILLED { SPILLED } else { latest }
    }

    /// Adds a result to the memo, and gives the new state of its call.
    #[inline(always)]
    fn add_result(&mut self, result: u32, vacancy: Vacancy, ports: usize) -> u32 {
        let table = &self.chart.table;
        let hash = |at, old: Outcome| hash_result(old.call, old.edges, old.isolated, table.after::<Outcome>(at, ports));
        if self.chart.results.add(table, result, vacancy, hash) == SPILLED { SPILLED } else { Call::CHAINED }
    }

    #[inline(always)]
    fn add_to_group(&mut self, call: u32, key: Slot, result: u32) {
        let (group, table) = (self.group(call, key.place), &mut self.chart.table);
        let (waiter, earlier) =
            table.update(group, |group: &mut Group| (group.waiter, replace(&mut group.result, result)));
        table.update(result, |result: &mut Outcome| result.earlier_in_group = earlier);
        if waiter != NONE {
            self.chart.tasks.push(Task::Waiters { waiter, result, group });
        }
    }

    /// Takes a result of the start symbol, and tells whether the search is over.
    fn reach_root(&mut self, piece: Piece) -> bool {
        if (self.head.edges, self.head.isolated) != (self.edges, self.isolated) {
            self.misses.note_whole(self.head.edges);
            return false;
        }
        self.root = Some(piece);
        self.goal <= Goal::First
    }
}
