//! The calls, results, groups and visits so far. Each is stored once, and found again by a [`Memo`].

use super::cells::{Address, Cell, Cells, Record, Word, same};
use super::memo::{Memo, SPILLED, Vacancy, mix, mix_cells, vacancy};
use super::records::{Call, CallId, Group, GroupId, Outcome, ResultId, Stage, Visit, VisitId, WaiterId};
use super::stack::Head;
use crate::incidence::Place;
use hrg_runtime::ids::NONE;
use hrg_tables::general::{Plan, ProcedureId, Step};

pub(super) struct Chart {
    pub table: Cells,
    calls: Memo,
    results: Memo,
    groups: Memo,
    visits: Memo,
    /// The latest group that a waiter made.
    pub awaited: GroupId,
}

impl Default for Chart {
    fn default() -> Self {
        let memo = Memo::default;
        Self {
            table: Cells::default(),
            calls: memo(),
            results: memo(),
            groups: memo(),
            visits: memo(),
            awaited: GroupId::NONE,
        }
    }
}

#[inline(always)]
fn hash_result(call: CallId, edges: u32, isolated: u32, ports: &[Cell]) -> u64 {
    mix_cells(mix(isolated.into(), call.0, edges), ports)
}

#[inline(always)]
fn hash_visit(visit: Visit, slots: &[Cell]) -> u64 {
    mix_cells(mix(mix(visit.floor.into(), visit.call.0, visit.point.0), visit.edges, visit.isolated), slots)
}

impl Chart {
    pub fn clear(&mut self) {
        self.table.cut(0);
        [&mut self.calls, &mut self.results, &mut self.groups, &mut self.visits].into_iter().for_each(Memo::clear);
        self.awaited = GroupId::NONE;
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes() + self.calls.bytes() + self.groups.bytes() + self.results.bytes() + self.visits.bytes()
    }

    /// Begins to write a call, whose ports are then pushed. It is taken back if it turns out not to be new.
    #[inline(always)]
    pub fn draft_call(&mut self) -> CallId {
        let draft = CallId(self.table.top());
        self.table.0.extend_from_slice(&[0; Call::CELLS as usize]);
        draft
    }

    /// The call in a bucket that has the ports of the draft.
    #[inline(always)]
    pub fn find_call(&self, draft: CallId, procedure: ProcedureId, bucket: u32) -> Result<CallId, Vacancy> {
        let ports = self.table.from(draft.end());
        let is_same = |at, old: Call| old.procedure == procedure && same(self.table.after(at, ports.len()), ports);
        self.calls.find(&self.table, bucket, is_same, || mix_cells(procedure.0.into(), ports))
    }

    /// Keeps a draft, and gives its bucket's new value.
    #[inline(always)]
    pub fn add_call(&mut self, draft: CallId, call: Call, vacancy: Vacancy, plan: &Plan) -> u32 {
        self.table.update(draft, |blank| *blank = call);
        let hash = |at, Call { procedure, .. }| {
            mix_cells(procedure.0.into(), self.table.after(at, plan.procedures[procedure.index()].ports))
        };
        self.calls.add(&self.table, draft, vacancy, hash)
    }

    /// The group of a call and a node, which is made if it is new. The node has the bucket.
    #[inline]
    pub fn group(&mut self, call: CallId, Place(place): Place, bucket: &mut u32) -> GroupId {
        let is_same = |_, old: Group| old.call == call && old.place == place;
        self.groups.find(&self.table, *bucket, is_same, || mix(0, call.0, place)).unwrap_or_else(|vacancy| {
            let next = GroupId(*bucket);
            let new =
                Group { call, place, waiter: WaiterId::NONE, result: ResultId::NONE, next, earlier: GroupId::NONE };
            let group = self.table.push(new);
            *bucket = self.groups.add(&self.table, group, vacancy, |_, old: Group| mix(0, old.call.0, old.place));
            group
        })
    }

    /// The visit that is equal to a new one with these slots.
    #[inline(always)]
    pub fn find_visit(&self, new: Visit, slots: &[Cell]) -> Result<VisitId, Vacancy> {
        let key = |visit: Visit| (visit.edges, visit.isolated, visit.call, visit.point, visit.floor);
        let is_same = |at, old: Visit| key(old) == key(new) && same(self.table.after(at, slots.len()), slots);
        self.visits.find(&self.table, new.next.0, is_same, || hash_visit(new, slots))
    }

    /// Adds a visit, and gives its bucket a new value.
    #[inline(always)]
    pub fn add_visit(
        &mut self,
        new: Visit,
        slots: &[Cell],
        vacancy: Vacancy,
        bucket: &mut u32,
        plan: &Plan,
    ) -> VisitId {
        let visit = self.table.push(new);
        self.table.extend(slots);
        let hash = |at, old: Visit| {
            let count = match plan.steps.get(old.point.step().index()) {
                Some(&Step::Merge(kept)) => kept,
                _ => plan.procedures[old.point.procedure().index()].slots,
            };
            hash_visit(old, self.table.after(at, count))
        };
        *bucket = self.visits.add(&self.table, visit, vacancy, hash);
        visit
    }

    /// Whether a match has more edges than all results of its call so far, or fewer, and so is none of them. That is how
    /// the stretches of a long sequence come.
    #[inline(always)]
    pub fn keeps_direction(&self, head: &Head, latest: ResultId) -> bool {
        let latest = self.table.get(latest);
        let direction = head.edges.cmp(&latest.edges);
        direction.is_ne()
            && self.table.find(latest.earlier).is_none_or(|before| latest.edges.cmp(&before.edges) == direction)
    }

    /// The result that a finished match with these ports is equal to, among those of a call that has some.
    #[inline(always)]
    pub fn find_result(&mut self, head: &Head, ports: &[Cell]) -> Result<ResultId, Vacancy> {
        let Head { call, edges, isolated, .. } = *head;
        let Call { result: latest, mut stage, .. } = self.table.get(call);
        if stage == Stage::MONOTONE {
            stage = self.index_result(latest, vacancy::<Outcome>(&self.table, latest), ports.len());
            self.table.update(call, |call| call.stage = stage);
        }
        let is_same = |at, old: Outcome| {
            (old.edges, old.isolated, old.call) == (edges, isolated, call)
                && same(self.table.after(at, ports.len()), ports)
        };
        let bucket = if stage == Stage::SPILLED { SPILLED } else { latest.word() };
        self.results.find(&self.table, bucket, is_same, || hash_result(call, edges, isolated, ports))
    }

    /// Lets a result be looked up, and gives the new stage of its call.
    #[inline(always)]
    pub fn index_result(&mut self, result: ResultId, vacancy: Vacancy, ports: usize) -> Stage {
        let hash = |at, old: Outcome| hash_result(old.call, old.edges, old.isolated, self.table.after(at, ports));
        if self.results.add(&self.table, result, vacancy, hash) == SPILLED { Stage::SPILLED } else { Stage::CHAINED }
    }

    /// How many edges a match of a call has read, together with the call's first callers.
    #[inline(always)]
    pub fn progress(&self, call: CallId, edges: u32) -> u32 {
        self.table.get(call).before.wrapping_add(edges)
    }
}

// An empty bucket reads as the address of no record.
const _: () = assert!(CallId::NONE.0 == NONE);
