//! Calls and their results. Each waiter of a call meets each of its results exactly once, whichever comes first.

use super::memo::mix;
use super::state::{Call, Head, Outcome, Slot, Task, Waiter, hash_slots};
use super::{Goal, Next, Search};
use crate::forest::Piece;
use crate::general::kinds::SetId;
use crate::general::plan::{Argument, Pass, Step};
use crate::general::rejection::Miss;
use crate::ids::NONE;

impl<'a> Search<'a> {
    #[inline]
    pub(super) fn call(&mut self, procedure: usize, arguments: &[Argument]) -> Next {
        self.scratch.clear();
        for argument in arguments {
            self.scratch.push(self.port(argument));
        }
        let known = self.find_call(procedure);
        let call = known.unwrap_or(self.chart.calls.len() - 1);
        self.spell(Piece::NOTHING);
        let waiter = self.chart.waiters.len() as u32;
        let earlier = core::mem::replace(&mut self.chart.calls[call].waiter, waiter);
        let slots = self.chart.store(&self.slots);
        self.chart.waiters.push(Waiter { head: self.head, slots, length: self.slots.len() as u32, earlier });
        if known.is_some() {
            self.offer_results(waiter, self.chart.calls[call].result)
        } else {
            self.begin(call, procedure)
        }
    }

    /// What a call is told about one node. It owes the node if the caller does and can leave nothing for later.
    #[inline]
    fn port(&self, argument: &Argument) -> Slot {
        let slot = self.slots[argument.after.slot];
        let may_owe = argument.pass == Pass::Duty && slot.is_owed();
        if argument.pass == Pass::Nothing || !slot.is_known() {
            return if may_owe && argument.contested == SetId::EMPTY { Slot::NEW } else { Slot::UNKNOWN };
        }
        // Most calls stay within a component, and would gain nothing by knowing which others are read.
        let idle = || slot.node == self.graph.world() && !self.has_unused(slot, argument.may);
        if may_owe && !self.has_unused(slot, argument.contested) && !idle() {
            return slot.with_pivot(None);
        }
        let mut port = Slot::UNKNOWN.with_pivot(self.due_pivot(slot, &argument.after));
        port.node = slot.node;
        port
    }

    /// The call of a procedure with the ports in `scratch`, or else `None`, and it is then the last one.
    #[inline]
    pub(super) fn find_call(&mut self, procedure: usize) -> Option<usize> {
        let (ports, procedure) = (&self.scratch, procedure as u32);
        let bucket = ports.iter().find(|port| port.is_known()).map_or(self.graph.void(), |port| port.node);
        let (calls, stored) = (&self.chart.calls, &self.chart.slots);
        let same =
            |call: usize| calls[call].procedure == procedure && stored[calls[call].ports as usize..].starts_with(ports);
        let known = self.chart.call_memo.find_or_add(bucket as usize, hash_slots(mix(0, procedure, 0), ports), same);
        if known.is_none() {
            let before = if self.chart.calls.is_empty() { 0 } else { self.progress() };
            let ports = self.chart.store(ports);
            self.chart.calls.push(Call { procedure, ports, waiter: NONE, result: NONE, before });
            self.chart.result_memo.add_bucket();
        }
        known
    }

    /// Takes up a new call, whose ports are in `scratch`.
    #[inline]
    pub(super) fn begin(&mut self, call: usize, procedure: usize) -> Next {
        core::mem::swap(&mut self.slots, &mut self.scratch);
        self.head = Head::start(call as u32);
        self.choose_pivot(procedure)
    }

    #[inline]
    pub(super) fn finish(&mut self) -> Next {
        let Head { call, extent, .. } = self.head;
        let ports = &self.slots[..self.plan.procedures[self.chart.calls[call as usize].procedure as usize].ports];
        let hash = hash_slots(mix(u64::from(extent.isolated), call, extent.edges), ports);
        let (results, stored) = (&self.chart.results, &self.chart.slots);
        let same = |result: usize| {
            let result = &results[result];
            (result.call, result.extent.edges, result.extent.isolated) == (call, extent.edges, extent.isolated)
                && stored[result.ports as usize..].starts_with(ports)
        };
        if let Some(result) = self.chart.result_memo.find_or_add(call as usize, hash, same) {
            self.add_to_item(self.chart.results[result].piece);
            return Next::Stop;
        }
        let (result, ports) = (self.chart.results.len() as u32, self.chart.store(ports));
        let earlier = core::mem::replace(&mut self.chart.calls[call as usize].result, result);
        let piece = self.new_item();
        self.chart.results.push(Outcome { call, ports, extent, piece, earlier });
        if call == 0 {
            if (extent.edges, extent.isolated) != (self.graph.edge_count(), self.graph.isolated) {
                self.misses.note_whole(extent.edges);
            } else {
                self.root = Some(piece);
                if self.goal <= Goal::First {
                    self.chart.tasks.clear();
                    return Next::Stop;
                }
            }
        }
        self.offer_to_waiters(self.chart.calls[call as usize].waiter, result)
    }

    #[inline]
    pub(super) fn offer_results(&mut self, waiter: u32, mut result: u32) -> Next {
        while result != NONE {
            let (this, earlier) = (result, self.chart.results[result as usize].earlier);
            if self.agree(waiter, this) {
                if earlier != NONE {
                    self.chart.tasks.push(Task::Results { waiter, result: earlier });
                }
                return self.resume(waiter, this);
            }
            result = earlier;
        }
        Next::Stop
    }

    #[inline]
    pub(super) fn offer_to_waiters(&mut self, mut waiter: u32, result: u32) -> Next {
        while waiter != NONE {
            let (this, earlier) = (waiter, self.chart.waiters[waiter as usize].earlier);
            if self.agree(this, result) {
                if earlier != NONE {
                    self.chart.tasks.push(Task::Waiters { waiter: earlier, result });
                }
                return self.resume(this, result);
            }
            waiter = earlier;
        }
        Next::Stop
    }

    /// The arguments of the call at which a waiter stands, and whether it is the round of a repetition.
    #[inline]
    fn arguments(&self, waiter: &Waiter) -> (&'a [Argument], bool) {
        match &self.plan.steps[waiter.head.step as usize] {
            Step::Call { arguments, round, .. } => (arguments, *round),
            _ => (&[], false),
        }
    }

    /// Whether a result has the nodes that the waiter knows and did not pass on.
    #[inline]
    fn agree(&mut self, waiter: u32, result: u32) -> bool {
        self.work += 1;
        let (waiter, result) = (&self.chart.waiters[waiter as usize], &self.chart.results[result as usize]);
        let (slots, ports) = (&self.chart.slots[waiter.slots as usize..], &self.chart.slots[result.ports as usize..]);
        for (argument, port) in self.arguments(waiter).0.iter().zip(ports) {
            let slot = slots[argument.after.slot];
            if slot.node != port.node && slot.is_known() && port.is_known() {
                let before = self.chart.calls[waiter.head.call as usize].before;
                let progress = before.saturating_add(waiter.head.extent.edges + result.extent.edges);
                self.misses.note(progress, Miss::Apart { wanted: slot.node, found: port.node });
                return false;
            }
        }
        true
    }

    /// Takes up a waiter and moves it over a result.
    #[inline]
    fn resume(&mut self, waiter: u32, result: u32) -> Next {
        let (waiter, result) = (&self.chart.waiters[waiter as usize], self.chart.results[result as usize]);
        let (arguments, round) = self.arguments(waiter);
        self.head = waiter.head;
        self.slots.clear();
        self.slots.extend_from_slice(&self.chart.slots[waiter.slots as usize..][..waiter.length as usize]);
        if round && !self.slots.iter().any(|slot| slot.is_owed() && slot.pivot().is_some()) {
            if result.extent.least < self.head.floor {
                return Next::Stop;
            }
            self.head.floor = result.extent.least.saturating_add(1);
        }
        let extent = &mut self.head.extent;
        extent.edges += result.extent.edges;
        extent.isolated += result.extent.isolated;
        extent.least = extent.least.min(result.extent.least);
        for (index, argument) in (result.ports as usize..).zip(arguments) {
            let (port, at) = (self.chart.slots[index], argument.after.slot);
            if !port.is_known() {
                continue;
            }
            let used = if port.is_owed() {
                Some(port.used)
            } else {
                self.chart.subsets.unite(self.slots[at].used, port.used, self.graph.at(port.node).len())
            };
            match used {
                Some(used) if self.bind(at, port.node) => self.slots[at].used = used,
                _ => return Next::Stop,
            }
        }
        self.head.trace[1] = result.piece;
        let fits = self.settle(arguments);
        self.proceed_if(fits)
    }
}
