//! Reading an edge.

use super::Search;
use super::bits::{members, only};
use super::slot::Slot;
use crate::forest::Piece;
use crate::incidence::{End, Place, Tentacle};
use crate::plan::{Argument, Check, Read};
use crate::rejection::Miss;
use hrg_runtime::ids::NONE;

/// An edge to read, and its tentacle at one port.
#[derive(Clone, Copy)]
struct Candidate {
    edge: u32,
    port: usize,
    end: End,
}

#[inline(always)]
pub(super) fn next_port(port: usize, arity: usize) -> usize {
    if port + 1 == arity { 0 } else { port + 1 }
}

impl<'a> Search<'a> {
    /// Reads the first edge that fits from candidate `from` on, and leaves the others for later.
    #[inline(always)]
    pub(super) fn read(&mut self, read: &'a Read, from: u32) -> bool {
        match &read.arguments[..] {
            [first, second] if read.is_pair => self.read_pair(read, first, second, from),
            _ => self.read_any(read, from),
        }
    }

    /// The commonest case on its own: an edge between two nodes, of which one has a single candidate.
    #[inline(never)]
    fn read_pair(&mut self, read: &'a Read, mut near: &'a Argument, mut far: &'a Argument, from: u32) -> bool {
        let (mut here, mut there) = (self.slot(near.after.slot), self.slot(far.after.slot));
        let backwards = !here.has_masks() && self.pivot(here).is_none();
        if backwards {
            (near, far, here, there) = (far, near, there, here);
        }
        if self.pivot(there).is_some() {
            return self.read_any(read, from);
        }
        let candidate = if here.has_masks() {
            let due = self.due_pivot(here, &near.after).map_or(u32::MAX, |pivot| 1 << pivot);
            only(self.unused(here, near.may) & due)
        } else {
            self.due_at_hub(here, near)
        };
        let Some(index) = candidate else { return self.read_any(read, from) };
        let Tentacle { edge, next, .. } = self.tentacle(here, index);
        if there.is_known() && there.place != next.place {
            return self.lacks_edge(read);
        }
        self.count(edge);
        let Some(mut there) = self.mark(there, next) else { return false };
        let Some(mut here) = self.mark(here, End { place: here.place, index }) else { return false };
        if backwards {
            (near, far, here, there) = (far, near, there, here);
        }
        self.pass(here, &near.after) && self.pass(there, &far.after) && self.move_on(edge)
    }

    /// A hub's pivot, if this is the edge that must read it.
    #[inline(always)]
    fn due_at_hub(&self, slot: Slot, argument: &Argument) -> Option<u32> {
        let (pivot, (row, like)) = (self.pivot(slot)?, self.likeness(slot)?);
        let has_pivot = |kinds| like.pivot().is_some_and(|run| self.chart.shapes.mask(row, kinds) >> run & 1 != 0);
        (has_pivot(argument.may) && !has_pivot(argument.after.rest(slot.is_owed()))).then_some(pivot)
    }

    #[inline(never)]
    fn read_any(&mut self, read: &'a Read, from: u32) -> bool {
        self.candidate(read, from).is_some_and(|candidate| self.take(candidate, read))
    }

    #[inline(always)]
    fn candidate(&mut self, read: &Read, from: u32) -> Option<Candidate> {
        let (arguments, arity) = (&read.arguments[..], read.arity);
        let (mut nearest, mut known) = (None, 0);
        for (port, argument) in arguments.iter().enumerate() {
            let slot = self.slot(argument.after.slot);
            if let Some(index) = self.due_pivot(slot, &argument.after) {
                let pivot = self.tentacle(slot, index);
                return match pivot.kind.wrapping_sub(self.first_kind[read.label as usize]) as usize {
                    port if port < arity => {
                        Some(Candidate { edge: pivot.edge, port, end: End { place: slot.place, index } })
                    }
                    port => (port == arity).then_some(Candidate { edge: pivot.edge, port: 0, end: pivot.next }),
                };
            }
            known += usize::from(slot.is_known());
            if port < arity && slot.has_masks() {
                nearest = nearest.or(Some((port, slot)));
            }
        }
        let found = match nearest {
            Some((port, slot)) => {
                let mut rest = members(self.unused(slot, arguments[port].may) >> from << from);
                let next = |_: &Self| rest.next().map(|index| End { place: slot.place, index });
                self.first_of(next, port, &arguments[..arity], known > 1)
            }
            None => self.candidate_without_masks(read, from),
        };
        if found.is_none() {
            self.lacks_edge(read);
        }
        found
    }

    /// Looks at the smallest hub, or else everywhere.
    #[inline(never)]
    fn candidate_without_masks(&mut self, read: &Read, from: u32) -> Option<Candidate> {
        let (arguments, hubs) = (&read.arguments[..read.arity], &self.chart.shapes.hubs);
        let slots = arguments.iter().map(|argument| self.slot(argument.after.slot)).enumerate();
        let Some((port, slot)) =
            slots.filter(|(_, slot)| slot.is_known()).min_by_key(|&(_, slot)| hubs.degree(self.hub(slot)))
        else {
            let edge = self.scan_edges(read.scan, from, read.label)?;
            return Some(Candidate { edge, port: 0, end: self.graph.first_end(edge) });
        };
        let (hub, kind) = (self.hub(slot), self.first_kind[read.label as usize] + port as u32);
        let run = hubs.runs(hub).binary_search_by_key(&kind, |run| run.kind).ok()?;
        let mut indices = hubs.runs(hub)[run].indices.clone();
        indices.start = indices.start.max(from);
        let next = |search: &Self| {
            let index = search.chart.shapes.hubs.next_missing(hub, slot.set(), indices.clone())?;
            indices.start = index + 1;
            Some(End { place: slot.place, index })
        };
        self.first_of(next, port, arguments, true)
    }

    /// The first of some tentacles at a port whose edge has the nodes that are known, if there are `others`.
    #[inline(always)]
    fn first_of(
        &mut self,
        mut next: impl FnMut(&Self) -> Option<End>,
        port: usize,
        arguments: &[Argument],
        others: bool,
    ) -> Option<Candidate> {
        let mut found = None;
        while let Some(end) = next(self) {
            if others && !self.has_known_nodes(end, port, arguments) {
                self.work += 1;
            } else if found.is_none() {
                found = Some(end);
            } else {
                self.put_off_step(end.index);
                break;
            }
        }
        found.map(|end| Candidate { edge: self.graph.tentacle(end).edge, port, end })
    }

    #[inline(always)]
    fn has_known_nodes(&self, mut end: End, mut port: usize, arguments: &[Argument]) -> bool {
        (1..arguments.len()).all(|_| {
            (end, port) = (self.graph.tentacle(end).next, next_port(port, arguments.len()));
            let slot = self.slot(arguments[port].after.slot);
            !slot.is_known() || slot.place == end.place
        })
    }

    #[inline(always)]
    fn take(&mut self, Candidate { edge, mut port, mut end }: Candidate, read: &'a Read) -> bool {
        self.count(edge);
        for _ in 0..read.arity {
            if !self.mark_in_place(&read.arguments[port].after, end) {
                return false;
            }
            (end, port) = (self.graph.tentacle(end).next, next_port(port, read.arity));
        }
        if let Some(world) = read.arguments.get(read.arity) {
            let anchor = End { place: self.world, index: self.graph.anchors[edge as usize] };
            if anchor.index != NONE && !self.mark_in_place(&world.after, anchor) {
                return false;
            }
        }
        read.arguments.iter().all(|Argument { after, .. }| self.pass(self.slot(after.slot), after))
            && self.move_on(edge)
    }

    #[inline(always)]
    fn count(&mut self, edge: u32) {
        self.head.edges += 1;
        self.head.least = self.head.least.min(edge);
    }

    #[inline(always)]
    fn move_on(&mut self, edge: u32) -> bool {
        self.spell(Piece::word(edge));
        self.head.step += 1;
        self.head.edges <= self.edges
    }

    #[inline(always)]
    fn mark_in_place(&mut self, check: &Check, end: End) -> bool {
        self.mark(self.slot(check.slot), end).map(|slot| self.set_slot(check.slot, slot)).is_some()
    }

    /// A slot with one more tentacle used, unless it is used already or the slot cannot have its node.
    #[inline(always)]
    fn mark(&mut self, mut slot: Slot, End { place, index }: End) -> Option<Slot> {
        if slot.place != place {
            slot = if slot.is_known() { return None } else { self.bind(slot, place)? };
        }
        if !slot.has_masks() {
            return self.mark_at_hub(slot, index).map(|set| slot.with_set(set));
        }
        (slot.unused(1 << index) != 0).then(|| slot.with_used(1 << index))
    }

    #[inline(never)]
    fn mark_at_hub(&mut self, slot: Slot, index: u32) -> Option<u32> {
        let (hub, hubs) = (self.hub(slot), &mut self.chart.shapes.hubs);
        if self.head.forked { hubs.insert_named(hub, slot.set(), index) } else { hubs.insert(hub, slot.set(), index) }
    }

    /// An unknown slot with a node, unless another slot has that one.
    #[inline(always)]
    pub(super) fn bind(&mut self, slot: Slot, place: Place) -> Option<Slot> {
        if self.slots().any(|other| other.place == place) && place != self.void {
            self.misses.note(self.progress(), Miss::Again { place });
            return None;
        }
        Some(self.with_place(slot, place))
    }

    #[inline(never)]
    fn lacks_edge(&mut self, read: &Read) -> bool {
        let (progress, slots) = (self.progress(), self.chart.stack.from(self.base));
        let places =
            read.arguments[..read.arity].iter().map(|argument| Slot::from_cell(slots[argument.after.slot]).place);
        self.misses.note_edge(progress, read.label, places);
        false
    }
}
