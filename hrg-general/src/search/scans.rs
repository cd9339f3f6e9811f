//! Searches of the whole input, for a rule that has no node to start from.

use super::hand::Hand;
use super::memo::mix;
use super::nodes::Nodes;
use super::slot::Slot;
use crate::incidence::Note;
use crate::misses::Miss;
use alloc::{vec, vec::Vec};
use hrg_runtime::ids::NONE;
use hrg_tables::general::{Check, Guess, Scan};

/// The most candidates for a node that is guessed only if there are few.
const FEW: usize = 3;
/// The logarithm of how many shapes are remembered while nodes are sifted.
const RECENT_BITS: u32 = 6;

/// A component, and a node or edge in it.
type Candidate = (u32, u32);

/// By [`Scan::list`], once asked for: the candidates in order.
pub(super) struct Scans(Vec<Option<Vec<Candidate>>>);

impl Scans {
    pub fn new(lists: usize) -> Self {
        Self(vec![None; lists])
    }

    /// Gives a slot the first node that fits from candidate `from` on, and leaves the others for later.
    #[inline(never)]
    pub fn guess(&mut self, hand: &mut Hand<'_>, guess: &Guess, from: u32) -> bool {
        let Guess { check, only_if_few, scan } = guess;
        let slot = hand.slot(check.slot);
        if !slot.is_known() {
            let all = self.list(hand, *scan, &|nodes| nodes_that_fit(nodes, check));
            if !only_if_few || all.len() <= FEW {
                let Some(node) = pick(hand, all, *scan, from) else {
                    hand.miss(Miss::NoStart { kinds: check.later });
                    return false;
                };
                let Some(slot) = hand.bind(slot, hand.nodes.graph.place(node)) else { return false };
                hand.stack.set_slot(check.slot, slot);
            }
        }
        hand.stack.head.advance();
        true
    }

    /// An edge with this label, likewise.
    #[inline(never)]
    pub fn edge(&mut self, hand: &mut Hand<'_>, scan: Scan, from: u32, label: u32) -> Option<u32> {
        let all = self.list(hand, scan, &|Nodes { graph, .. }| {
            graph.with_label(label as usize).iter().map(|&edge| (graph.component(edge), edge)).collect()
        });
        pick(hand, all, scan, from)
    }

    fn list(&mut self, hand: &mut Hand<'_>, scan: Scan, find: &dyn Fn(&Nodes<'_>) -> Vec<Candidate>) -> &[Candidate] {
        self.0[scan.list].get_or_insert_with(|| {
            let mut found = find(&hand.nodes);
            found.sort_unstable();
            hand.work += found.len() as u64;
            found
        })
    }
}

fn nodes_that_fit(nodes: &Nodes<'_>, check: &Check) -> Vec<Candidate> {
    let graph = &*nodes.graph;
    // Nodes of one shape fit alike.
    let mut recent = [(NONE, false); 1 << RECENT_BITS];
    let mut found = Vec::new();
    for (node, shape) in (0..).zip(graph.notes(Note::Shape)) {
        let (known, fits) = &mut recent[(mix(0, 0, shape) >> (u64::BITS - RECENT_BITS)) as usize];
        if *known != shape {
            *known = shape;
            *fits = nodes.fits(nodes.with_place(Slot::NEW, graph.place(node)), check);
        }
        if *fits {
            let void = (node == graph.node_count() && graph.isolated > 0).then_some(NONE);
            let component = graph.at(node).next().map(|tentacle| graph.component(tentacle.edge));
            found.extend(component.or(void).map(|component| (component, node)));
        }
    }
    found
}

/// The candidate at `from` or after it, with the later ones left for later. A connected rule that must read an edge of
/// some component looks only there.
fn pick(hand: &mut Hand<'_>, all: &[Candidate], scan: Scan, from: u32) -> Option<u32> {
    let nodes = &hand.nodes;
    let world = hand.stack.slots().find(|slot| slot.place == nodes.world);
    let world = world.filter(|world| scan.connected[usize::from(world.is_owed())]);
    let within = world.and_then(|world| Some(nodes.graph.component(nodes.tentacle(world, nodes.pivot(world)?).edge)));
    let from = (from as usize).max(within.map_or(0, |within| all.partition_point(|&(other, _)| other < within)));
    let at = |index: usize| all.get(index).filter(|&&(component, _)| within.is_none_or(|within| within == component));
    let &(_, found) = at(from)?;
    if at(from + 1).is_some() {
        hand.put_off_step(from as u32 + 1);
    }
    Some(found)
}
