//! Reading an edge.

use super::bits::{members, only};
use super::hand::Hand;
use super::nodes::Nodes;
use super::scans::Scans;
use super::slot::Slot;
use crate::forest::Piece;
use crate::incidence::{End, Tentacle};
use core::mem::swap;
use hrg_runtime::ids::NONE;
use hrg_tables::general::{Argument, Check, Read};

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

/// Reads the first edge that fits from candidate `from` on, and leaves the others for later.
#[inline(always)]
pub(super) fn read<'a>(hand: &mut Hand<'a>, scans: &mut Scans, read: &'a Read, from: u32) -> bool {
    let done = match &read.arguments[..] {
        [first, second] if read.is_pair => read_pair(hand, read, first, second),
        _ => None,
    };
    done.unwrap_or_else(|| read_any(hand, scans, read, from))
}

/// The commonest case on its own: an edge between two nodes, of which one has a single candidate.
#[inline(never)]
fn read_pair<'a>(hand: &mut Hand<'a>, read: &Read, mut near: &'a Argument, mut far: &'a Argument) -> Option<bool> {
    let nodes = &hand.nodes;
    let mut here = hand.slot(near.after.slot);
    let mut there = hand.slot(far.after.slot);
    let backwards = !here.has_masks() && nodes.pivot(here).is_none();
    if backwards {
        swap(&mut near, &mut far);
        swap(&mut here, &mut there);
    }
    if nodes.pivot(there).is_some() {
        return None;
    }
    let index = if here.has_masks() {
        let due = nodes.due_pivot(here, &near.after).map_or(u32::MAX, |pivot| 1 << pivot);
        only(nodes.unused(here, near.may) & due)?
    } else {
        due_at_hub(nodes, here, near)?
    };
    let Tentacle { edge, next, .. } = nodes.tentacle(here, index);
    if there.is_known() && there.place != next.place {
        lacks_edge(hand, read);
        return Some(false);
    }
    count(hand, edge);
    let Some(mut there) = mark(hand, there, next) else { return Some(false) };
    let Some(mut here) = mark(hand, here, End { place: here.place, index }) else { return Some(false) };
    if backwards {
        swap(&mut near, &mut far);
        swap(&mut here, &mut there);
    }
    Some(hand.pass(here, &near.after) && hand.pass(there, &far.after) && move_on(hand, edge))
}

/// A hub's pivot, if this is the edge that must read it.
#[inline(always)]
fn due_at_hub(nodes: &Nodes<'_>, slot: Slot, argument: &Argument) -> Option<u32> {
    let pivot = nodes.pivot(slot)?;
    let (row, like) = nodes.likeness(slot)?;
    let has_pivot = |kinds| like.pivot().is_some_and(|run| nodes.shapes.mask(row, kinds) >> run & 1 != 0);
    (has_pivot(argument.may) && !has_pivot(argument.after.rest(slot.is_owed()))).then_some(pivot)
}

#[inline(never)]
fn read_any<'a>(hand: &mut Hand<'a>, scans: &mut Scans, read: &'a Read, from: u32) -> bool {
    candidate(hand, scans, read, from).is_some_and(|candidate| take(hand, candidate, read))
}

#[inline(always)]
fn candidate(hand: &mut Hand<'_>, scans: &mut Scans, read: &Read, from: u32) -> Option<Candidate> {
    let arity = read.arity;
    let mut nearest = None;
    let mut known = 0;
    for (port, argument) in read.arguments.iter().enumerate() {
        let slot = hand.slot(argument.after.slot);
        if let Some(index) = hand.nodes.due_pivot(slot, &argument.after) {
            let Tentacle { kind, edge, next } = hand.nodes.tentacle(slot, index);
            return match kind.wrapping_sub(hand.first_kind[read.label as usize]) as usize {
                port if port < arity => Some(Candidate { edge, port, end: End { place: slot.place, index } }),
                // The world's tentacle leads to the first port.
                port => (port == arity).then_some(Candidate { edge, port: 0, end: next }),
            };
        }
        known += usize::from(slot.is_known());
        if port < arity && slot.has_masks() {
            nearest = nearest.or(Some((port, slot)));
        }
    }
    let found = match nearest {
        Some((port, slot)) => {
            let mut rest = members(hand.nodes.unused(slot, read.arguments[port].may) >> from << from);
            let next = |_: &Nodes<'_>| rest.next().map(|index| End { place: slot.place, index });
            first_of(hand, next, port, &read.arguments[..arity], known > 1)
        }
        None => candidate_without_masks(hand, scans, read, from),
    };
    if found.is_none() {
        lacks_edge(hand, read);
    }
    found
}

/// Looks at the smallest hub, or else everywhere.
#[inline(never)]
fn candidate_without_masks(hand: &mut Hand<'_>, scans: &mut Scans, read: &Read, from: u32) -> Option<Candidate> {
    let arguments = &read.arguments[..read.arity];
    let hubs = hand.nodes.hubs();
    let slots = arguments.iter().map(|argument| hand.slot(argument.after.slot)).enumerate();
    let smallest = slots.filter(|(_, slot)| slot.is_known()).min_by_key(|&(_, slot)| hubs.degree(hand.nodes.hub(slot)));
    let Some((port, slot)) = smallest else {
        let edge = scans.edge(hand, read.scan, from, read.label)?;
        return Some(Candidate { edge, port: 0, end: hand.nodes.graph.first_end(edge) });
    };
    let hub = hand.nodes.hub(slot);
    let kind = hand.first_kind[read.label as usize] + port as u32;
    let run = hubs.runs(hub).binary_search_by_key(&kind, |run| run.kind).ok()?;
    let mut indices = hubs.runs(hub)[run].indices.clone();
    indices.start = indices.start.max(from);
    let next = |nodes: &Nodes<'_>| {
        let index = nodes.hubs().next_missing(hub, slot.set(), indices.clone())?;
        indices.start = index + 1;
        Some(End { place: slot.place, index })
    };
    first_of(hand, next, port, arguments, true)
}

/// The first of some tentacles at a port whose edge has the nodes that are known, if there are `others`.
#[inline(always)]
fn first_of(
    hand: &mut Hand<'_>,
    mut next: impl FnMut(&Nodes<'_>) -> Option<End>,
    port: usize,
    arguments: &[Argument],
    others: bool,
) -> Option<Candidate> {
    let mut found = None;
    while let Some(end) = next(&hand.nodes) {
        if others && !has_known_nodes(hand, end, port, arguments) {
            hand.work += 1;
        } else if found.is_none() {
            found = Some(end);
        } else {
            hand.put_off_step(end.index);
            break;
        }
    }
    found.map(|end| Candidate { edge: hand.nodes.graph.tentacle(end).edge, port, end })
}

#[inline(always)]
fn has_known_nodes(hand: &Hand<'_>, mut end: End, mut port: usize, arguments: &[Argument]) -> bool {
    (1..arguments.len()).all(|_| {
        end = hand.nodes.graph.tentacle(end).next;
        port = next_port(port, arguments.len());
        let slot = hand.slot(arguments[port].after.slot);
        !slot.is_known() || slot.place == end.place
    })
}

#[inline(always)]
fn take<'a>(hand: &mut Hand<'a>, Candidate { edge, mut port, mut end }: Candidate, read: &'a Read) -> bool {
    count(hand, edge);
    for _ in 0..read.arity {
        if !mark_in_place(hand, &read.arguments[port].after, end) {
            return false;
        }
        end = hand.nodes.graph.tentacle(end).next;
        port = next_port(port, read.arity);
    }
    if let Some(world) = read.arguments.get(read.arity) {
        let anchor = End { place: hand.nodes.world, index: hand.nodes.graph.anchors[edge as usize] };
        if anchor.index != NONE && !mark_in_place(hand, &world.after, anchor) {
            return false;
        }
    }
    read.arguments.iter().all(|Argument { after, .. }| hand.pass(hand.slot(after.slot), after)) && move_on(hand, edge)
}

#[inline(always)]
fn count(hand: &mut Hand<'_>, edge: u32) {
    let head = &mut hand.stack.head;
    head.edges += 1;
    head.least = head.least.min(edge);
}

#[inline(always)]
fn move_on(hand: &mut Hand<'_>, edge: u32) -> bool {
    hand.spell(Piece::word(edge));
    hand.stack.head.advance();
    hand.stack.head.edges <= hand.nodes.edges
}

#[inline(always)]
fn mark_in_place(hand: &mut Hand<'_>, check: &Check, end: End) -> bool {
    mark(hand, hand.slot(check.slot), end).map(|slot| hand.stack.set_slot(check.slot, slot)).is_some()
}

/// A slot with one more tentacle used, unless it is used already or the slot cannot have its node.
#[inline(always)]
fn mark(hand: &mut Hand<'_>, mut slot: Slot, End { place, index }: End) -> Option<Slot> {
    if slot.place != place {
        slot = if slot.is_known() { return None } else { hand.bind(slot, place)? };
    }
    if !slot.has_masks() {
        return hand.nodes.mark_at_hub(slot, index, hand.stack.head.forked).map(|set| slot.with_set(set));
    }
    (slot.unused(1 << index) != 0).then(|| slot.with_used(1 << index))
}

#[inline(never)]
fn lacks_edge(hand: &mut Hand<'_>, read: &Read) {
    let progress = hand.progress();
    let places = read.arguments[..read.arity].iter().map(|argument| hand.stack.slot(argument.after.slot).place);
    hand.misses.note_edge(progress, read.label, places);
}
