//! Calls. Each waiter of a call meets each of its results at most once, whichever comes first.

use super::bits::only;
use super::cells::{Record, same};
use super::memo::{Vacancy, mix, mix_cells};
use super::slot::Slot;
use super::state::{Call, Group, Head, Origin, Outcome, Rules, Waiter};
use super::verdicts::every;
use super::{Goal, Search};
use crate::forest::Piece;
use crate::incidence::{Note, Place};
use crate::kinds::SetId;
use crate::plan::{Argument, Pass, Procedure, Site};
use crate::rejection::Miss;
use alloc::vec::Vec;
use core::mem::replace;
use hrg_runtime::ids::NONE;

/// The call of the start symbol.
pub(super) const ROOT: u32 = 0;

impl<'a> Search<'a> {
    pub(super) fn call_root(&mut self) -> bool {
        self.chart.table.push(Call { procedure: 0, next: NONE, waiter: NONE, result: NONE, before: 0, tasks: 0 });
        if self.plan.world {
            let world = self.with_place(Slot::NEW, self.graph.world());
            self.chart.table.0.push(world.cell());
        }
        self.begin(ROOT, self.world, Vacancy::Chain);
        self.choose_rule(0, Origin::Call(ROOT), Rules::ALL)
    }

    #[inline(never)]
    pub(super) fn call(&mut self, site: &'a Site) -> bool {
        let unknown = !site.doubtful.is_empty()
            && site.doubtful.iter().any(|&port| !self.slot(site.arguments[port].after.slot).is_known());
        let procedure = site.procedures[usize::from(unknown)][usize::from(self.goal < Goal::All)] as u32;

        // The call is written as if it were new, and taken back if it is not.
        let Procedure { entries, leaves, .. } = &self.plan.procedures[procedure as usize];
        let (call, mut bucket) = (self.chart.table.top(), self.world);
        let mut allowed = (*leaves != 0 && self.goal <= Goal::First).then(|| every(entries));
        self.chart.table.0.extend_from_slice(&[0; Call::CELLS as usize]);
        for (index, argument) in site.arguments.iter().enumerate() {
            let port = self.port(argument);
            allowed = allowed.map(|allowed| allowed & self.allowed_by(port, index, entries));
            bucket = bucket.min(port.place);
            self.chart.table.0.push(port.cell());
        }
        if let Some(leaf) = allowed.filter(|rules| rules & leaves != 0).and_then(only)
            && let Some(fits) = self.call_leaf(site, &entries[leaf as usize], call + Call::CELLS)
        {
            self.chart.table.cut(call);
            return fits;
        }
        self.spell(Piece::NOTHING);
        self.leave_trace();

        let (table, first) = (&self.chart.table, self.graph.note(bucket, Note::Calls));
        let ports = table.from(call + Call::CELLS);
        let gate = match (ports.first(), site.arguments.first()) {
            (Some(&port), Some(first)) if !Slot::from_cell(port).is_owed() => self.gate(self.slot(first.after.slot)),
            _ => 0,
        };
        let is_same = |at, old: Call| old.procedure == procedure && same(table.after::<Call>(at, ports.len()), ports);
        match self.chart.calls.find(table, first, is_same, || mix_cells(procedure.into(), ports)) {
            Ok(known) => {
                self.chart.table.cut(call);
                self.call_again(site, known, gate)
            }
            Err(vacancy) => {
                let (waiter, before, tasks) = (self.next_waiter(site), self.progress(), self.chart.tasks.len() as u32);
                let new = Call { procedure, next: first, waiter, result: NONE, before, tasks };
                self.chart.table.update(call, |call| *call = new);
                self.wait(site, gate, NONE);
                self.begin(call, bucket, vacancy);
                self.choose_rule(procedure, Origin::Call(call), allowed.map_or(Rules::ALL, Rules))
            }
        }
    }

    /// What a call is told about one node. It owes the node if the caller does and can leave nothing for later.
    #[inline(always)]
    fn port(&mut self, argument: &Argument) -> Slot {
        let slot = self.slot(argument.after.slot);
        let may_owe = argument.pass == Pass::Duty && slot.is_owed();
        if argument.pass == Pass::Nothing || !slot.is_known() {
            return if may_owe && argument.contested == SetId::EMPTY { Slot::NEW } else { Slot::UNKNOWN };
        }
        // Most calls stay within a component, and would gain nothing by knowing which others are read.
        let is_idle_world = || slot.place == self.world && !self.has_unused(slot, argument.may);
        let port = if may_owe && !self.has_unused(slot, argument.contested) && !is_idle_world() {
            self.with_pivot(slot, None)
        } else {
            self.with_pivot(slot.fresh(), self.due_pivot(slot, &argument.after))
        };
        self.named(port)
    }

    /// Takes up the new call on top of the table.
    #[inline(always)]
    fn begin(&mut self, call: u32, bucket: Place, vacancy: Vacancy) {
        let (table, procedures) = (&self.chart.table, &self.plan.procedures);
        let hash = |at, Call { procedure, .. }| {
            mix_cells(procedure.into(), table.after::<Call>(at, procedures[procedure as usize].ports))
        };
        *self.graph.note_mut(bucket, Note::Calls) = self.chart.calls.add(table, call, vacancy, hash);
        self.chart.stack.extend(table.from(call + Call::CELLS));
        self.head = Head::start(call);
    }

    #[inline(never)]
    fn call_again(&mut self, site: &'a Site, call: u32, gate: u32) -> bool {
        let Call { procedure, result, tasks, .. } = self.chart.table.get(call);
        if tasks == Call::SETTLED {
            return self.join(site, result);
        }
        let (key, waiter) = (self.plan.procedures[procedure as usize].key, self.next_waiter(site));
        let key = key.map_or(Place::NONE, |key| self.slot(site.arguments[key].after.slot).place);
        let group = if key == Place::NONE { NONE } else { self.group(call, key) };
        let (earlier, result) = if group == NONE {
            (self.chart.table.update(call, |call: &mut Call| replace(&mut call.waiter, waiter)), result)
        } else {
            self.chart.table.update(group, |found: &mut Group| {
                if found.waiter == NONE && found.result == NONE {
                    found.earlier = replace(&mut self.awaited, group);
                }
                (replace(&mut found.waiter, waiter), found.result)
            })
        };
        self.wait(site, gate, earlier);
        result != NONE && self.offer_results(waiter, result, group)
    }

    /// The group of a call and a node, which is made if it is new.
    #[inline]
    pub(super) fn group(&mut self, call: u32, place: Place) -> u32 {
        let (table, bucket, place) = (&mut self.chart.table, self.graph.note_mut(place, Note::Groups), place.0);
        let is_same = |_, old: Group| (old.call, old.place) == (call, place);
        self.chart.groups.find(table, *bucket, is_same, || mix(0, call, place)).unwrap_or_else(|vacancy| {
            let group = table.push(Group { call, place, waiter: NONE, result: NONE, next: *bucket, earlier: NONE });
            *bucket = self.chart.groups.add(table, group, vacancy, |_, old: Group| mix(0, old.call, old.place));
            group
        })
    }

    /// Notes the waiters that met no result, because those of their call end at other nodes.
    pub(super) fn note_lonely_groups(&mut self) {
        let table = &self.chart.table;
        let awaited = core::iter::successors(table.find(self.awaited), |group: &Group| table.find(group.earlier));
        for group in awaited.filter(|group| group.result == NONE).collect::<Vec<_>>().into_iter().rev() {
            let Call { procedure, result, .. } = table.get(group.call);
            let Some(key) = self.plan.procedures[procedure as usize].key.filter(|_| result != NONE) else { continue };
            let waiter: Waiter = self.chart.stack.get(group.waiter);
            let found = Slot::from_cell(table.after::<Outcome>(result, key + 1)[key]).place;
            let edges = waiter.edges + table.get::<Outcome>(result).edges;
            let progress = table.get::<Call>(waiter.call).before.wrapping_add(edges);
            self.misses.note(progress, Miss::Apart { wanted: Place(group.place), found });
        }
    }
}
