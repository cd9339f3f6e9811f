//! Searches of the whole input, for a rule that has no node to start from.

use super::Search;
use super::memo::mix;
use super::slot::Slot;
use crate::incidence::{End, Note};
use crate::plan::{Check, Scan};
use crate::rejection::Miss;
use alloc::vec::Vec;
use hrg_runtime::ids::NONE;

/// The most candidates for a node that is guessed only if there are few.
const FEW: usize = 3;

impl Search<'_> {
    #[inline(never)]
    pub(super) fn guess(&mut self, check: &Check, only_if_few: bool, scan: Scan, from: u32) -> bool {
        let nodes = |search: &Self| search.nodes_that_fit(check);
        if !(self.slot(check.slot).is_known() || (only_if_few && self.candidates(scan, nodes).len() > FEW)) {
            let Some(place) = self.scan(scan, from, nodes).map(|node| self.graph.place(node)) else {
                self.misses.note(self.progress(), Miss::NoStart { kinds: check.later });
                return false;
            };
            let Some(slot) = self.bind(self.slot(check.slot), place) else { return false };
            self.set_slot(check.slot, slot);
        }
        self.head.step += 1;
        true
    }

    /// An edge with this label.
    #[inline(never)]
    pub(super) fn scan_edges(&mut self, scan: Scan, from: u32, label: u32) -> Option<u32> {
        self.scan(scan, from, |Self { graph, .. }| {
            graph.with_label(label as usize).iter().map(|&edge| (graph.component(edge), edge)).collect()
        })
    }

    fn nodes_that_fit(&self, check: &Check) -> Vec<(u32, u32)> {
        // Nodes of one shape fit alike.
        let (graph, mut recent, mut found) = (&*self.graph, [(NONE, false); 64], Vec::new());
        for (node, shape) in (0..).zip(graph.notes(Note::Shape)) {
            let recent = &mut recent[(mix(0, 0, shape) >> 58) as usize];
            if recent.0 != shape {
                *recent = (shape, self.fits(self.with_place(Slot::NEW, graph.place(node)), check));
            }
            if recent.1 {
                let void = (node == graph.node_count() && graph.isolated > 0).then_some(NONE);
                let component = graph.at(node).next().map(|tentacle| graph.component(tentacle.edge));
                found.extend(component.or(void).map(|component| (component, node)));
            }
        }
        found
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
        let world = self.slots().find(|slot| slot.place == self.world);
        let pivot =
            world.filter(|world| scan.connected[usize::from(world.is_owed())]).and_then(|world| self.pivot(world));
        let within =
            pivot.map(|pivot| self.graph.component(self.graph.tentacle(End { place: self.world, index: pivot }).edge));
        let all = self.candidates(scan, find);
        let from = (from as usize).max(within.map_or(0, |within| all.partition_point(|&(other, _)| other < within)));
        let at =
            |index: usize| all.get(index).filter(|&&(component, _)| within.is_none_or(|within| within == component));
        let (&(_, found), more) = (at(from)?, at(from + 1).is_some());
        if more {
            self.put_off_step(from as u32 + 1);
        }
        Some(found)
    }
}
