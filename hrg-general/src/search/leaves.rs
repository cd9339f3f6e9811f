//! A short cut for a call whose ports allow only one rule, which is empty or one edge between the ports. Such a *leaf*
//! costs less to work out again than to remember, and it has at most one result, so it needs no waiter.

use super::Search;
use super::bits::only;
use super::reading::next_port;
use super::slot::{Shape, Slot};
use super::state::Outcome;
use crate::forest::Piece;
use crate::incidence::{End, Note};
use crate::plan::{Entry, Read, Site, Step};
use hrg_runtime::ids::NONE;

impl<'a> Search<'a> {
    /// Moves the match in hand over a leaf, whose ports are on top of the table from `ports` on. Gives `None` if the
    /// edge is not the only candidate or does not fit, and an ordinary call then finds the others or says why.
    #[inline(always)]
    pub(super) fn call_leaf(&mut self, site: &'a Site, entry: &Entry, ports: u32) -> Option<bool> {
        let Step::Read(read) = &self.plan.steps[entry.step as usize] else {
            return Some(self.join_leaf(site, entry, Outcome::EMPTY, ports));
        };
        let (edge, ports) = self.read_between(read, ports)?;
        let result = Outcome { edges: 1, least: edge, piece: Piece::word(edge).to_bits(), ..Outcome::EMPTY };
        Some(self.join_leaf(site, entry, result, ports))
    }

    #[inline(always)]
    fn join_leaf(&mut self, site: &'a Site, entry: &Entry, result: Outcome, ports: u32) -> bool {
        self.spell(Piece::rule(entry.reading));
        self.spell(Piece::NOTHING);
        self.join_ports(site, result, ports)
    }

    /// Gives the edge, and where on top of the table it has put the ports with that edge read.
    #[inline(always)]
    fn read_between(&mut self, read: &Read, ports: u32) -> Option<(u32, u32)> {
        let (arguments, top) = (&read.arguments[..], self.chart.table.top());
        let given = self.chart.table.from(ports);
        let slots = arguments.iter().map(|argument| Slot::from_cell(given[argument.after.slot]));
        let (mut port, slot) = slots.enumerate().find(|(_, slot)| slot.has_masks())?;
        let index = only(self.unused(slot, arguments[port].may))?;
        self.chart.table.repeat(ports);
        let (given, graph, shapes) = (&mut self.chart.table.0[top as usize..], &*self.graph, &self.chart.shapes);
        let (mut end, mut edge) = (End { place: slot.place, index }, NONE);
        let is_there = (0..arguments.len()).all(|_| {
            let (after, shape) = (&arguments[port].after, Shape(graph.note(end.place, Note::Shape)));
            let mut slot = Slot::from_cell(given[after.slot]);
            if !slot.is_known() && given.iter().all(|&other| Slot::from_cell(other).place != end.place) {
                slot = slot.at(end.place, shape);
            }
            if slot.place != end.place || !slot.has_masks() || slot.unused(1 << end.index) == 0 {
                return false;
            }
            let (slot, tentacle) = (slot.with_used(1 << end.index), graph.tentacle(end));
            given[after.slot] = slot.cell();
            (end, edge, port) = (tentacle.next, tentacle.edge, next_port(port, arguments.len()));
            slot.pivot().is_none() && slot.unused(shapes.mask(shape, after.forbidden[usize::from(slot.is_owed())])) == 0
        });
        if !is_there {
            self.chart.table.cut(top);
        }
        is_there.then_some((edge, top))
    }
}
