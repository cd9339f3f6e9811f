//! The steps that look at the input: reading an edge and guessing a node.

use super::state::{Resume, Slot};
use super::subsets::SMALL;
use super::{Next, Search};
use crate::forest::Piece;
use crate::general::incidence::{End, Tentacle};
use crate::general::plan::{Argument, Check, Scan};
use crate::general::rejection::Miss;
use crate::ids::NONE;
use alloc::vec::Vec;

/// The most candidates for a node that is guessed only if there are few.
const FEW: usize = 3;

impl<'a> Search<'a> {
    /// Reads the first edge that fits from candidate `from` on, and leaves the others for later.
    #[inline(never)]
    pub(super) fn read(&mut self, label: u32, arguments: &'a [Argument], arity: usize, scan: Scan, from: u32) -> Next {
        let (mut nearest, mut known): (Option<usize>, _) = (None, 0);
        for (port, argument) in arguments.iter().enumerate() {
            let slot = self.slots[argument.after.slot];
            if !slot.is_known() {
                continue;
            }
            if let Some(pivot) = self.due_pivot(slot, &argument.after) {
                let (pivot, kinds) =
                    (self.tentacle(slot, pivot), self.first_kind[label as usize]..self.first_kind[label as usize + 1]);
                if !kinds.contains(&pivot.kind) {
                    return Next::Stop;
                }
                return self.take(pivot.edge, self.graph.ends_of(pivot, arity), arguments);
            }
            known += 1;
            let is_nearer = |other: usize| {
                let other = self.slots[arguments[other].after.slot];
                !other.row.has_masks() && self.graph.at(slot.node).len() < self.graph.at(other.node).len()
            };
            if port < arity && nearest.is_none_or(is_nearer) {
                nearest = Some(port);
            }
        }
        let Some(port) = nearest else {
            return match self.scan(scan, from, |search| search.edges_of(label)) {
                Some(edge) => self.take(edge, self.graph.ends(edge), arguments),
                None => self.lacks_edge(label, &arguments[..arity]),
            };
        };
        let (slot, kind) = (self.slots[arguments[port].after.slot], self.first_kind[label as usize] + port as u32);

        let (mut found, mut from) = (None, from);
        while let Some(index) = self.next_unused(slot, arguments[port].may, kind, from) {
            let tentacle = self.tentacle(slot, index);
            let ends = self.graph.ends_of(tentacle, arity);
            if known == 1 || self.has_known_nodes(ends, arguments) {
                if found.is_some() {
                    self.save(Resume::Step { from: index });
                    break;
                }
                found = Some((tentacle.edge, ends));
            }
            self.work += 1;
            from = index + 1;
        }
        match found {
            Some((edge, ends)) => self.take(edge, ends, arguments),
            None => self.lacks_edge(label, &arguments[..arity]),
        }
    }

    #[inline]
    fn tentacle(&self, slot: Slot, index: u32) -> Tentacle {
        let places = &self.chart.shapes.places;
        let tentacle = self.graph.tentacle(places[slot.node as usize].start + index);
        // In a large graph the edge's ends, the next node's place and its tentacles each miss the cache. Asking for
        // the last two now makes the three waits one.
        core::hint::black_box(places[tentacle.ahead as usize].start ^ self.graph.touch(tentacle.ahead_start));
        tentacle
    }

    #[inline]
    fn has_known_nodes(&self, ends: &[End], arguments: &[Argument]) -> bool {
        ends.iter().zip(arguments).all(|(end, argument)| {
            let slot = self.slots[argument.after.slot];
            !slot.is_known() || slot.node == end.node
        })
    }

    #[inline(never)]
    fn take(&mut self, edge: u32, ends: &[End], arguments: &'a [Argument]) -> Next {
        self.head.extent.edges += 1;
        self.head.extent.least = self.head.extent.least.min(edge);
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
        for Argument { after, .. } in arguments {
            let slot = self.slots[after.slot];
            if !self.fits(slot, after) {
                self.fail(self.progress(), slot, after);
                return Next::Stop;
            }
            if after.closes {
                self.slots[after.slot] = Slot::NEW;
            }
        }
        self.spell(Piece::word(edge));
        self.proceed_if(self.head.extent.edges <= self.graph.edge_count())
    }

    /// Gives a slot its node, unless it has another, or another slot has this one.
    #[inline(always)]
    fn bind(&mut self, at: usize, node: u32) -> bool {
        let slot = self.slots[at];
        if slot.is_known() {
            return slot.node == node;
        }
        if self.slots.iter().any(|other| other.node == node) && node != self.graph.void() {
            self.misses.note(self.progress(), Miss::Again { node });
            return false;
        }
        self.slots[at] = self.with_node(slot, node);
        true
    }

    /// Uses a tentacle, unless it is used already.
    #[inline(always)]
    fn mark(&mut self, at: usize, index: u32) -> bool {
        let slot = &mut self.slots[at];
        let degree = if slot.row.has_masks() { SMALL } else { self.graph.at(slot.node).len() };
        let Some(used) = self.chart.subsets.insert(slot.used, degree, index) else { return false };
        slot.used = used;
        if slot.pivot() == Some(index) {
            *slot = slot.with_pivot(None);
        }
        true
    }

    fn lacks_edge(&mut self, label: u32, arguments: &[Argument]) -> Next {
        let nodes = arguments.iter().map(|argument| self.slots[argument.after.slot].node);
        self.misses.note_edge(self.progress(), label, nodes);
        Next::Stop
    }

    pub(super) fn guess(&mut self, check: &Check, only_if_few: bool, scan: Scan, from: u32) -> Next {
        let nodes = |search: &Self| search.nodes_that_fit(check);
        if self.slots[check.slot].is_known() || (only_if_few && self.candidates(scan, nodes).len() > FEW) {
            return self.proceed_if(true);
        }
        let Some(node) = self.scan(scan, from, nodes) else {
            self.misses.note(self.progress(), Miss::NoStart { kinds: check.later });
            return Next::Stop;
        };
        let bound = self.bind(check.slot, node);
        self.proceed_if(bound)
    }

    fn edges_of(&self, label: u32) -> Vec<(u32, u32)> {
        self.graph.with_label(label as usize).iter().map(|&edge| (self.graph.component(edge), edge)).collect()
    }

    fn nodes_that_fit(&self, check: &Check) -> Vec<(u32, u32)> {
        let fits = |node: u32| self.fits(self.with_node(Slot::NEW, node), check);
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
