//! The steps that look at the input: reading an edge and guessing a node.

use super::state::{Resume, Slot};
use super::{Next, Search};
use crate::forest::Piece;
use crate::general::plan::{Argument, Check, Scan};
use crate::general::rejection::Miss;
use crate::ids::NONE;
use alloc::vec::Vec;

impl Search<'_> {
    /// Reads the first edge that fits from candidate `from` on, and leaves the others for later.
    #[inline]
    pub(super) fn read(&mut self, label: u32, arguments: &[Argument], arity: usize, scan: Scan, from: u32) -> Next {
        let first_kind = self.first_kind[label as usize];
        let mut nearest: Option<(Slot, u32, usize)> = None;
        for (kind, argument) in (first_kind..).zip(arguments) {
            let slot = self.slots[argument.after.slot];
            if !slot.is_known() {
                continue;
            }
            let tentacles = self.graph.at(slot.node);
            if let Some(pivot) = self.due_pivot(slot, &argument.after) {
                let pivot = tentacles[pivot as usize];
                return if pivot.kind == kind { self.take(pivot.edge, arguments) } else { Next::Stop };
            }
            if ((kind - first_kind) as usize) < arity && nearest.is_none_or(|(_, _, degree)| tentacles.len() < degree) {
                nearest = Some((slot, kind, tentacles.len()));
            }
        }
        let Some((slot, kind, _)) = nearest else {
            return match self.scan(scan, from, |search| search.edges_of(label)) {
                Some(edge) => self.take(edge, arguments),
                None => self.lacks_edge(label, &arguments[..arity]),
            };
        };
        let from = if from == 0 { self.first_of_kind(slot.node, kind) } else { from };
        let Some(index) = self.next_edge(slot, kind, &arguments[..arity], from) else {
            return self.lacks_edge(label, &arguments[..arity]);
        };
        if let Some(from) = self.next_edge(slot, kind, &arguments[..arity], index + 1) {
            self.save(Resume::Step { from });
        }
        self.take(self.graph.at(slot.node)[index as usize].edge, arguments)
    }

    /// The slot's next unused tentacle of a kind whose edge has the known nodes.
    #[inline]
    fn next_edge(&mut self, slot: Slot, kind: u32, arguments: &[Argument], mut from: u32) -> Option<u32> {
        let tentacles = self.graph.at(slot.node);
        loop {
            let index = self.chart.subsets.next_missing(slot.used, tentacles.len(), from)?;
            let tentacle = Some(tentacles[index as usize]).filter(|tentacle| tentacle.kind == kind)?;
            let mut ends = self.graph.ends(tentacle.edge).iter().zip(arguments);
            if ends.all(|(end, argument)| [NONE, end.node].contains(&self.slots[argument.after.slot].node)) {
                return Some(index);
            }
            self.work += 1;
            from = index + 1;
        }
    }

    #[inline]
    fn take(&mut self, edge: u32, arguments: &[Argument]) -> Next {
        let ends = self.graph.ends(edge);
        for (end, argument) in ends.iter().zip(arguments) {
            if !(self.bind(argument.after.slot, end.node) && self.mark(argument.after.slot, end.index)) {
                return Next::Stop;
            }
        }
        if let Some(world) = arguments.get(ends.len()) {
            let anchor = self.graph.anchors[edge as usize];
            if anchor != NONE && !self.mark(world.after.slot, anchor) {
                return Next::Stop;
            }
        }
        self.head.extent.edges += 1;
        self.head.extent.least = self.head.extent.least.min(edge);
        let fits = self.settle(arguments);
        if fits {
            self.spell(Piece::word(edge));
        }
        self.proceed_if(fits)
    }

    /// Uses a tentacle, unless it is used already.
    #[inline]
    fn mark(&mut self, slot: usize, index: u32) -> bool {
        let slot = &mut self.slots[slot];
        let used = self.chart.subsets.insert(slot.used, self.graph.at(slot.node).len(), index);
        used.map(|used| slot.used = used).is_some()
    }

    fn lacks_edge(&mut self, label: u32, arguments: &[Argument]) -> Next {
        let nodes = arguments.iter().map(|argument| self.slots[argument.after.slot].node);
        self.misses.note_edge(self.progress(), label, nodes);
        Next::Stop
    }

    pub(super) fn guess(&mut self, check: &Check, only_if_unique: bool, scan: Scan, from: u32) -> Next {
        let nodes = |search: &Self| search.nodes_that_fit(check);
        if self.slots[check.slot].is_known() || (only_if_unique && self.candidates(scan, nodes).len() > 1) {
            return self.proceed_if(true);
        }
        let Some(node) = self.scan(scan, from, nodes) else {
            self.miss(Miss::NoStart { kinds: check.later });
            return Next::Stop;
        };
        let bound = self.bind(check.slot, node);
        self.proceed_if(bound)
    }

    fn edges_of(&self, label: u32) -> Vec<(u32, u32)> {
        self.graph.with_label(label as usize).iter().map(|&edge| (self.graph.component(edge), edge)).collect()
    }

    fn nodes_that_fit(&self, check: &Check) -> Vec<(u32, u32)> {
        let fits = |node: u32| {
            let mut slot = Slot::NEW;
            slot.node = node;
            self.misfit(slot, check).is_none()
        };
        let attached = (0..self.graph.void()).filter(|&node| fits(node));
        let attached =
            attached.filter_map(|node| Some((self.graph.component(self.graph.at(node).first()?.edge), node)));
        let void = Some(self.graph.void()).filter(|&void| self.graph.isolated > 0 && fits(void));
        attached.chain(void.map(|void| (NONE, void))).collect()
    }

    fn candidates(&mut self, scan: Scan, find: impl Fn(&Self) -> Vec<(u32, u32)>) -> &[(u32, u32)] {
        if self.chart.candidates[scan.list].is_none() {
            let mut found = find(self);
            found.sort_unstable();
            self.work += found.len() as u64;
            self.chart.candidates[scan.list] = Some(found);
        }
        self.chart.candidates[scan.list].as_deref().unwrap_or_default()
    }

    /// The candidate at `from` or after it, with the later ones left for later. A connected rule that must read an
    /// edge of some component looks only there.
    fn scan(&mut self, scan: Scan, from: u32, find: impl Fn(&Self) -> Vec<(u32, u32)>) -> Option<u32> {
        let world = self.slots.iter().find(|slot| slot.node == self.graph.world());
        let pivot = world.filter(|world| scan.connected[usize::from(world.is_owed())]).and_then(|world| world.pivot());
        let within = pivot.map(|pivot| self.graph.component(self.graph.at(self.graph.world())[pivot as usize].edge));
        let all = self.candidates(scan, find);
        let from = (from as usize).max(within.map_or(0, |within| all.partition_point(|&(other, _)| other < within)));
        let at =
            |index: usize| all.get(index).filter(|&&(component, _)| within.is_none_or(|within| within == component));
        let (&(_, found), more) = (at(from)?, at(from + 1).is_some());
        if more {
            self.save(Resume::Step { from: from as u32 + 1 });
        }
        Some(found)
    }
}
