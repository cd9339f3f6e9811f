//! Calls and their results. Each waiter of a call meets each of its results at most once, whichever comes first.

use super::memo::mix;
use super::state::{Call, Extent, Group, Head, Latest, Outcome, Slot, Task, Waiter, hash_slots, same_slots};
use super::{Goal, Next, Search};
use crate::forest::Piece;
use crate::general::kinds::SetId;
use crate::general::plan::{Argument, Pass, Site};
use crate::general::rejection::Miss;
use crate::ids::NONE;
use core::mem::replace;

impl<'a> Search<'a> {
    #[inline(never)]
    pub(super) fn call(&mut self, site: &'a Site) -> Next {
        let unknown = site.doubtful.iter().any(|&port| !self.slots[site.arguments[port].after.slot].is_known());
        let procedure = site.procedures[usize::from(unknown)][usize::from(self.goal < Goal::All)];
        self.scratch.clear();
        for argument in &site.arguments {
            self.scratch.push(self.port(argument));
        }
        let known = self.find_call(procedure);
        let call = known.unwrap_or(self.chart.calls.len() - 1);
        self.spell(Piece::NOTHING);
        if self.chart.calls[call].settled {
            let fits = self.join(site, self.chart.calls[call].latest.result);
            return self.proceed_if(fits);
        }
        let (waiter, key) = (self.chart.waiters.len() as u32, known.and(self.plan.procedures[procedure].key));
        let key = key.map_or(NONE, |key| self.slots[site.arguments[key].after.slot].node);
        let latest = if key == NONE { &mut self.chart.calls[call].latest } else { self.group(call as u32, key) };
        let (earlier, result) = (replace(&mut latest.waiter, waiter), latest.result);
        let slots = self.chart.waiting.len() as u32;
        self.chart.waiting.extend_from_slice(&self.slots);
        let first = site.arguments.first().filter(|_| !self.scratch[0].is_owed());
        let gate = first.map_or(0, |first| self.slots[first.after.slot].gate());
        self.chart.waiters.push(Waiter { head: self.head, slots, length: self.slots.len() as u32, gate, earlier });
        if known.is_some() { self.offer_results(waiter, result, key != NONE) } else { self.begin(call, procedure) }
    }

    /// What a call is told about one node. It owes the node if the caller does and can leave nothing for later.
    #[inline(always)]
    fn port(&self, argument: &Argument) -> Slot {
        let slot = self.slots[argument.after.slot];
        let may_owe = argument.pass == Pass::Duty && slot.is_owed();
        if argument.pass == Pass::Nothing || !slot.is_known() {
            return if may_owe && argument.contested == SetId::EMPTY { Slot::NEW } else { Slot::UNKNOWN };
        }
        let has_unused = |kinds| self.nth_unused_of(slot, kinds, 0).is_some();
        // Most calls stay within a component, and would gain nothing by knowing which others are read.
        if may_owe && !has_unused(argument.contested) && (slot.node != self.graph.world() || has_unused(argument.may)) {
            return slot.with_pivot(None);
        }
        let mut port = Slot::UNKNOWN.with_pivot(self.due_pivot(slot, &argument.after));
        (port.node, port.row) = (slot.node, slot.row);
        port
    }

    /// The call of a procedure with the ports in `scratch`, or else `None`, and it is then the last one.
    #[inline(always)]
    pub(super) fn find_call(&mut self, procedure: usize) -> Option<usize> {
        let (ports, procedure) = (&self.scratch[..], procedure as u32);
        let bucket = ports.iter().fold(self.graph.world(), |bucket, port| bucket.min(port.node));
        let (calls, stored, procedures) = (&self.chart.calls, &self.chart.slots, &self.plan.procedures);
        let same = |call: usize| calls[call].procedure == procedure && same_slots(stored, calls[call].ports, ports);
        let hash = |call: Option<usize>| {
            let (procedure, ports) = call.map_or((procedure, ports), |call| {
                let Call { procedure, ports, .. } = calls[call];
                (procedure, &stored[ports as usize..][..procedures[procedure as usize].ports])
            });
            hash_slots(mix(0, procedure, 0), ports)
        };
        let known = self.chart.call_memo.find_or_add(&mut self.chart.shapes.places[bucket as usize].calls, same, hash);
        if known.is_none() {
            let ports = self.chart.store(ports);
            let tasks = self.chart.tasks.len() as u32;
            self.chart.calls.push(Call { procedure, ports, latest: Latest::NONE, bucket: NONE, tasks, settled: false });
        }
        known
    }

    fn group(&mut self, call: u32, node: u32) -> &mut Latest {
        let groups = &mut self.chart.groups;
        let key = |group: usize| (groups[group].call, groups[group].node);
        let hash = |group: Option<usize>| {
            let (call, node) = group.map_or((call, node), key);
            mix(0, call, node)
        };
        let known = self.chart.group_memo.find_or_add(
            &mut self.chart.shapes.places[node as usize].groups,
            |group| key(group) == (call, node),
            hash,
        );
        let group = known.unwrap_or_else(|| {
            groups.push(Group { call, node, latest: Latest::NONE });
            groups.len() - 1
        });
        &mut groups[group].latest
    }

    /// Notes the waiters that met no result, because those of their call end at other nodes.
    pub(super) fn note_lonely_groups(&mut self) {
        for group in self.chart.groups.iter().filter(|group| group.latest.result == NONE) {
            let call = &self.chart.calls[group.call as usize];
            let key = self.plan.procedures[call.procedure as usize].key;
            let (Some(result), Some(key)) = (self.chart.results.get(call.latest.result as usize), key) else {
                continue;
            };
            let head = self.chart.waiters[group.latest.waiter as usize].head;
            let found = self.chart.slots[result.ports as usize + key].node;
            let progress = head.before.wrapping_add(head.extent.edges + result.extent.edges);
            self.misses.note(progress, Miss::Apart { wanted: group.node, found });
        }
    }

    /// Takes up a new call, whose ports are in `scratch`.
    #[inline]
    pub(super) fn begin(&mut self, call: usize, procedure: usize) -> Next {
        core::mem::swap(&mut self.slots, &mut self.scratch);
        self.head = Head::start(call as u32, self.progress());
        self.choose_pivot(procedure)
    }

    #[inline(never)]
    pub(super) fn finish(&mut self) -> Next {
        let Head { call, extent, .. } = self.head;
        let procedure = &self.plan.procedures[self.chart.calls[call as usize].procedure as usize];
        let (ports, results, stored) = (&self.slots[..procedure.ports], &self.chart.results, &self.chart.slots);
        let content =
            |result: usize| (results[result].extent, &stored[results[result].ports as usize..][..ports.len()]);
        let same = |result: usize| {
            results[result].extent == extent
                && results[result].call == call
                && same_slots(stored, results[result].ports, ports)
        };
        let hash = |result: Option<usize>| {
            let (extent, ports) = result.map_or((extent, ports), content);
            hash_slots(mix(u64::from(extent.isolated), call, extent.edges), ports)
        };
        if let Some(result) =
            self.chart.result_memo.find_or_add(&mut self.chart.calls[call as usize].bucket, same, hash)
        {
            self.add_to_item(self.chart.results[result].piece);
            return Next::Stop;
        }
        let gate = ports.first().map_or(0, |port| port.gate());
        let (result, ports) = (self.chart.results.len() as u32, self.chart.store(ports));
        let made = &mut self.chart.calls[call as usize];
        let (waiter, mut earlier) = (made.latest.waiter, [replace(&mut made.latest.result, result), NONE]);
        // With no task and no waiter left since it began, nothing can bring the call a further result.
        let alone = self
            .chart
            .waiters
            .get(waiter as usize..)
            .is_some_and(|since| matches!(since, [only] if only.earlier == NONE));
        let settled = alone && earlier[0] == NONE && made.tasks as usize == self.chart.tasks.len();
        made.settled = settled;
        if let Some(key) = procedure.key.filter(|_| !settled) {
            let latest = self.group(call, self.slots[key].node);
            earlier[1] = replace(&mut latest.result, result);
            let waiter = latest.waiter;
            if waiter != NONE {
                self.chart.tasks.push(Task::Waiters { waiter, result });
            }
        }
        let piece = self.new_item();
        self.chart.results.push(Outcome { call, ports, extent, piece, gate, earlier });
        if settled {
            return self.release(waiter, result);
        }
        if call == 0 && self.reach_root(extent, piece) {
            self.chart.tasks.clear();
            return Next::Stop;
        }
        self.offer_to_waiters(waiter, result)
    }

    /// Gives the last waiter the only result of its call, and forgets that it waited.
    #[inline]
    fn release(&mut self, waiter: u32, result: u32) -> Next {
        let site = self.wake(waiter);
        self.chart.waiters.pop();
        self.chart.waiting.truncate(self.chart.waiting.len() - self.slots.len());
        let fits = self.join(site, result);
        self.proceed_if(fits)
    }

    /// Takes a result of the start symbol, and tells whether the search is over.
    fn reach_root(&mut self, extent: Extent, piece: Piece) -> bool {
        if (extent.edges, extent.isolated) != (self.graph.edge_count(), self.graph.isolated) {
            self.misses.note_whole(extent.edges);
            return false;
        }
        self.root = Some(piece);
        self.goal <= Goal::First
    }
}
